//! Checks that nothing reaches are told from those that hold.

use scvc_verifier::{Config, Status};

use crate::{closed, verdicts};

/// What the unreached checks expect.
fn unreached(text: &str, options: Config) -> Vec<String> {
    let mut checks = verdicts(text, options).checks;
    checks.retain(|check| !check.is_reached);
    assert!(checks.iter().all(|check| check.status == Status::Proved));
    checks.into_iter().map(|check| check.expected).collect()
}

const FIRST: &str = "(define (first-of l) (car l))";

#[test]
fn all_is_reached_in_a_function_that_is_used() {
    let text = format!("{FIRST} (provide (contract-out [first-of (-> (non-empty-listof symbol?) symbol?)]))");
    assert_eq!(unreached(&text, Config::default()), [""; 0]);
}

#[test]
fn an_export_whose_domain_no_value_meets_is_not_reached() {
    let text = format!("{FIRST} (provide (contract-out [first-of (-> (and/c pair? string?) symbol?)]))");
    assert_eq!(unreached(&text, Config::default()), ["pair?", "symbol?"]);
}

#[test]
fn an_export_that_a_closed_program_never_calls_is_not_reached() {
    let text = format!("{FIRST} (provide (contract-out [first-of (-> pair? symbol?)]))");
    assert_eq!(unreached(&text, closed()), ["pair?", "symbol?"]);
}

#[test]
fn an_export_of_a_module_that_never_finishes_is_not_reached() {
    let text = "(define n 1) (error 'main \"stop\") (provide (contract-out [n string?]))";
    assert_eq!(unreached(text, Config::default()), ["string?"]);
}

#[test]
fn code_that_only_a_later_level_rules_out_is_not_reached() {
    let text = "(define (same n) (if (> n 0) (+ 1 (same (- n 1))) 0))
                (define (f n) (unless (= (same n) n) (string-length n)))
                (provide (contract-out [f (-> natural? any)]))";
    assert_eq!(unreached(text, Config::default()), ["string?"]);
}

#[test]
fn the_end_of_a_match_counts_as_reached_if_the_match_is() {
    let text = "(define (f l) (match l ['() 0] [(cons a _) a])) (provide (contract-out [f (-> list? any)]))";
    assert_eq!(unreached(text, Config::default()), [""; 0]);
}
