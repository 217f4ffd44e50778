//! What the verifier tells its callers beyond the verdicts, which the programs under `tests/` cover.

mod budget;
mod clients;
mod loops;
mod properties;
mod reach;
mod sharing;
mod termination;
mod twins;

use scvc_syntax::expand::{self, MemoryLoader, STACK_BYTES};
use scvc_verifier::{Config, Verdicts, verify_with};

/// Verifies the first of some files, each given by its name and its text after the `#lang` line.
fn verdicts_of_files(files: &[(&str, &str)], options: Config) -> Verdicts {
    let work = || {
        let with =
            |loader: MemoryLoader, (name, text): &(&str, &str)| loader.with(name, &format!("#lang racket\n{text}"));
        let program = expand::load(files[0].0, &files.iter().fold(MemoryLoader::default(), with));
        verify_with(
            &program.unwrap_or_else(|rejected| panic!("{rejected}")),
            &Config { counterexamples: false, ..options },
        )
    };
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        worker.expect("there is room for a stack").join().expect("the verifier does not panic")
    })
}

fn closed() -> Config {
    Config { closed: true, ..Config::default() }
}

fn verdicts(text: &str, options: Config) -> Verdicts {
    verdicts_of_files(&[("main.rkt", text)], options)
}
