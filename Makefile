# `make help` lists the targets.

SCVC := target/release/scvc
SCRIPTS = $(shell git grep --files-with-matches --extended-regexp '^\#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs')

.PHONY: scvc snake package games bench-games test lint fuzz-sources library-answers z3 help

scvc: z3 ## Build target/release/scvc
	cargo build --release --locked --package scvc --bin scvc

snake: scvc ## Build Snake with -O and run it: a game on a terminal, or else a replay
	mkdir -p dist
	$(SCVC) build bench-games/snake.sch -O -o dist/snake
	if [ -t 0 ] && [ -t 1 ]; then dist/snake; else dist/snake --replay bench-games/traces/snake.txt; fi

package: scvc ## Write a release archive into dist/
	packaging/archive $(SCVC) dist

games: scvc ## Build Snake, Tetris and Zombie with -O, in dist/
	mkdir -p dist
	for game in snake tetris zombie; do $(SCVC) build bench-games/$$game.sch -O -o dist/$$game || exit; done

bench-games: scvc ## Time the games with and without contracts, beside Racket if it is installed
	bench-games/time-games $(SCVC)

test: z3 ## Run all the tests
	cargo test --workspace --locked --no-fail-fast

lint: ## Check the formatting, and run Clippy and ShellCheck
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- --deny warnings
	shellcheck $(SCRIPTS)

fuzz-sources: ## Fuzz the reader and the expander for ten minutes; needs cargo-fuzz
	fuzz/run

library-answers: ## Rewrite tests/library/*.out with what Racket prints
	cd tests/library && for topic in *.rkt; do racket "$$topic" >"$${topic%.rkt}.out" || exit; done

z3: ## Find Z3's library, or get it
	@packaging/find-z3

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' Makefile
