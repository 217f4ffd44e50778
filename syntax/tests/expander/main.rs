//! Tests of reading and expanding. What programs mean is tested by the programs in `tests/language`.

mod files;
mod libraries;
mod limits;
mod manual;
mod messages;
mod prelude;
mod shapes;

use std::path::Path;

use scvc_core::Program;
use scvc_syntax::eval;
use scvc_syntax::expand::{Entry, MemoryLoader, STACK_BYTES, load_entry, load_text};

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn expand(source: &str) -> Program {
    let program = load_text("test.sch", source).unwrap_or_else(|rejected| panic!("{rejected}"));
    program.validate().unwrap();
    program
}

/// The messages for a program that must be refused.
fn refusal(source: &str) -> String {
    let loader = MemoryLoader::default().with("test.sch", source);
    on_large_stack(|| load_entry("test.sch", Entry::Main, &loader).map(drop).expect_err(source).to_string())
}

/// Standard output, then standard error.
fn run(program: &Program) -> String {
    let outcome = eval::run(program, &eval::Settings::default());
    outcome.output + &outcome.errors
}

/// Compares a file of the repository with what it should hold. `BLESS=1` rewrites it instead.
fn assert_holds(path: &Path, expected: &str) {
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(path, expected).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap();
    for (line, (stored, expected)) in stored.lines().zip(expected.lines()).enumerate() {
        assert_eq!(stored, expected, "{}:{} is out of date; BLESS=1 rewrites it", path.display(), line + 1);
    }
    assert_eq!(stored.len(), expected.len(), "{} is out of date; BLESS=1 rewrites it", path.display());
}
