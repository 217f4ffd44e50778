# `make help` lists the targets.

SCVC := target/release/scvc
SCRIPTS = $(shell git grep --files-with-matches --extended-regexp '^\#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs')

.PHONY: scvc test lint z3 help

scvc: z3 ## Build target/release/scvc
	cargo build --release --locked --package scvc --bin scvc

test: z3 ## Run all the tests
	cargo test --workspace --locked --no-fail-fast

lint: ## Check the formatting, and run Clippy and ShellCheck
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- --deny warnings
	shellcheck $(SCRIPTS)

z3: ## Find Z3's library, or get it
	@packaging/find-z3

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile
