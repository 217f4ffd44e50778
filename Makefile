# `make help` lists the targets.

SCVC := target/release/scvc
SCRIPTS = $(shell git grep --files-with-matches --extended-regexp '^\#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs')
SEED ?= 0
PROGRAMS ?= 100000
MUTANTS ?= 1000
CALLS ?= 40
# The net links thousands of programs. `cc` finds Rust's own linker in this folder, which takes half the time.
LINKER := target/linker
NET = COMPILER_PATH="$(CURDIR)/$(LINKER)" cargo run --release --locked --package scvc-soundness -- --scvc $(SCVC) --seed $(SEED)

.PHONY: scvc snake package games bench bench-editor bench-games bench-invariants bench-library bench-residuals bench-sizes test lint fuzz fuzz-library fuzz-sources library-answers library-exports z3 help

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

bench: bench-games bench-invariants ## Time the games and the invariants, a dozen programs beside Racket and Chez Scheme, and six beside C
	cargo run --release --locked --package scvc-compare -- bench-games/programs --scvc $(SCVC)
	cargo run --release --locked --package scvc-compare -- bench-games/beside-c --beside-c --scvc $(SCVC)

bench-editor: scvc ## Time how soon errors and verdicts follow an edit in `scvc lsp`
	cargo run --release --locked --package scvc-editing -- --scvc $(SCVC) bench-games/sizes/interpreter.rkt

bench-games: scvc ## Time the games with and without contracts, beside Racket if it is installed
	bench-games/time-games $(SCVC)

bench-library: scvc ## Time the library's functions beside Racket's, at two sizes; ONLY picks some by a pattern
	bench-games/time-library $(SCVC) "$$ONLY"

bench-invariants: scvc ## Time three trees under their full invariants: monitored, with -O, and with contracts off
	bench-games/time-invariants $(SCVC)

bench-residuals: scvc ## Time the residuals of the games and the dozen programs under Racket
	bench-games/time-residuals $(SCVC)

bench-sizes: scvc ## Measure how the cost of building with -O grows with a program's size
	cargo run --release --locked --package scvc-sizes -- --scvc $(SCVC)

test: z3 ## Run all the tests
	cargo test --workspace --locked --no-fail-fast

lint: ## Check the formatting, and run Clippy and ShellCheck
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- --deny warnings
	shellcheck $(SCRIPTS)

fuzz: scvc ## Run the soundness net at length; SEED, PROGRAMS and MUTANTS change the run
	mkdir -p $(LINKER)
	ln -sf "$$(rustc --print target-libdir)/../bin/rust-lld" $(LINKER)/ld
	$(NET) generated $(PROGRAMS) --native-every 10 --all-builds-every 5 --clients-every 10 --racket-every 250 --residuals-every 250
	$(NET) generated $$(($(PROGRAMS) / 100)) --invariants --native-every 10 --all-builds-every 5 --clients-every 3 --racket-every 100
	$(NET) mutants $(MUTANTS) tests/core tests/traps tests/racket tests/contracts
	for game in snake tetris zombie; do \
		$(NET) mutants $$(($(MUTANTS) / 50)) bench-games/$$game.sch -- --replay "$(CURDIR)/bench-games/traces/$$game.txt" || exit; \
	done

fuzz-library: ## Compare the library with Racket's on generated arguments; SEED, CALLS and ONLY change the run
	SEED=$(SEED) CALLS=$(CALLS) EVERY=1 cargo test --locked --package scvc-syntax --test arguments

fuzz-sources: ## Fuzz the reader and the expander for ten minutes; needs cargo-fuzz
	fuzz/run

library-answers: ## Rewrite tests/library/*.out with what Racket prints
	cd tests/library && for topic in *.rkt; do racket "$$topic" >"$${topic%.rkt}.out" || exit; done

library-exports: ## Rewrite syntax/libraries/exports.txt with what Racket's libraries export
	exports=$$(racket syntax/libraries/exports.rkt) && printf '%s\n' "$$exports" >syntax/libraries/exports.txt

z3: ## Find Z3's library, or get it
	@packaging/find-z3

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "make %-16s %s\n", $$1, $$2 }' Makefile
