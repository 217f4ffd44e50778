//! The verifier's part of the benchmark, in steps instead of seconds.

use scvc_syntax::expand::{self, MemoryLoader, STACK_BYTES};
use scvc_verifier::{Config, verify_with};

use crate::shapes::SHAPES;
use crate::{Cost, GROWTH, scales};

fn warnings(program: String) -> Vec<String> {
    let work = move || {
        let program = expand::load("main.rkt", &MemoryLoader::default().with("main.rkt", &program));
        let options = Config { closed: true, counterexamples: false, ..Config::default() };
        verify_with(&program.unwrap_or_else(|rejected| panic!("{rejected}")), &options).warnings
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).unwrap().join().unwrap()
}

#[test]
fn no_shape_meets_the_budget_of_the_program() {
    for shape in SHAPES {
        // A usual size of one is a large program already.
        let size = if shape.usual == 1 { 1 } else { GROWTH * shape.usual };
        assert_eq!(warnings(shape.program(size)), [""; 0], "{}", shape.name);
    }
}

#[test]
fn a_large_build_must_be_short_or_in_proportion_and_must_fit() {
    let cost = |seconds, megabytes| Cost { seconds, megabytes };
    assert!(scales(cost(1.0, 20.0), cost(15.0, 499.0)));
    assert!(scales(cost(0.01, 20.0), cost(1.9, 20.0)));
    assert!(!scales(cost(1.0, 20.0), cost(16.0, 20.0)));
    assert!(!scales(cost(1.0, 20.0), cost(1.0, 500.0)));
}
