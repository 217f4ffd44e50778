//! `scvc bench`.

use serde_json::json;

use crate::{BANK, Desk, common};

/// Sums a list from its input a hundred times, so nothing can prove that the items are numbers.
const SUMS: &str = "#lang racket
(define/contract (weigh item) (-> exact-integer? exact-integer?) (* 2 item))
(define items (read))
(for*/sum ([round 100] [item items]) (weigh item))
";

#[test]
fn the_four_modes_run_on_one_input_and_the_busy_check_is_named() {
    let desk = Desk::with(&[("sums.rkt", SUMS)]);
    let results = common::run(&mut desk.command(&["bench", "sums.rkt", "--format=json"]), "(1 2 3)").exits(0).json();
    let modes = results["modes"].as_array().unwrap();
    assert_eq!(modes.iter().map(|mode| &mode["mode"]).collect::<Vec<_>>(), ["on", "optimised", "off", "unchecked"]);
    assert!(modes.iter().all(|mode| mode["peak_bytes"].as_u64() > Some(0)), "{results:#}");
    assert_eq!(results["outputs"], "same");
    let busy = results["busiest"].as_array().unwrap().iter().find(|check| check["kind"] == "contract").unwrap();
    assert_eq!([&busy["runs"], &busy["line"], &busy["column"]], [300, 2, 34]);
    let shares: Vec<f64> =
        results["costliest"].as_array().unwrap().iter().map(|it| it["share"].as_f64().unwrap()).collect();
    assert!(!shares.is_empty() && shares.is_sorted_by(|one, next| one >= next), "{results:#}");
    assert_eq!(desk.files(), ["sums.rkt"]);
}

#[test]
fn modes_that_print_differently_are_an_error() {
    let noisy = "#lang racket\n(define/contract one (lambda (n) (display n)) 1)";
    let ran = Desk::with(&[("noisy.rkt", noisy)]).scvc(&["bench", "noisy.rkt"]).exits(1);
    assert!(ran.output.contains("DIFFER between `contracts on` and `contracts off`"), "{ran}");
}

#[test]
fn the_first_difference_is_shown_with_the_violation_that_causes_it() {
    let handles = "#lang racket
(define/contract (same n) (-> even? any) n)
(displayln 'start)
(with-handlers ([exn:fail? (λ (_) 'odd)]) (same 1))";
    let difference =
        &Desk::with(&[("a.rkt", handles)]).scvc(&["bench", "a.rkt", "--format=json"]).exits(1).json()["difference"];
    let expected = json!({"modes": ["on", "off"], "line": 2, "texts": ["'odd\n", "1\n"], "handled": "contract"});
    assert_eq!(difference, &expected);
}

#[test]
fn a_program_that_fails_is_not_measured() {
    let desk = Desk::with(&[("bank.rkt", BANK)]);
    let ran = common::run(&mut desk.command(&["bench", "bank.rkt"]), "11");
    ran.exits(1).prints("").says("blaming: bank").says("must run to its end");
}
