//! Large things share their descriptions, which must still cover each of them.

use scvc_verifier::{Config, Model, Status};

use crate::{closed, verdicts, verdicts_of_files};

fn each(n: usize, text: impl Fn(usize) -> String) -> String {
    (0..n).map(text).collect()
}

/// The subjects of the checks that are not proved.
fn open(text: &str, options: Config) -> Vec<String> {
    let verdicts = verdicts(text, options);
    assert_eq!(verdicts.warnings, [""; 0]);
    verdicts.checks.into_iter().filter(|check| check.status != Status::Proved).map(|check| check.subject).collect()
}

/// So small that sets of addresses are collapsed early, but no small function runs out of it.
fn collapsing() -> Config {
    Config { budget: 400, ..closed() }
}

#[test]
fn a_long_table_is_known_by_its_columns() {
    let program = |last: &str| {
        let rows = each(500, |i| format!("(k{i} {i} #(\"s{i}\"))"));
        format!("(for ([row '({rows} {last})]) (add1 (cadr row)) (string-length (vector-ref (caddr row) 0)))")
    };
    assert_eq!(open(&program("(end 0 #(\"\") more)"), closed()), [""; 0]);
    assert_eq!(open(&program("(end zero #(\"\"))"), closed()), ["add1"]);
    assert_eq!(open(&program("(end 0 #())"), closed()), ["vector-ref"]);
}

#[test]
fn a_contract_of_exponential_size_is_checked_through_summaries() {
    let program = |leaf: &str| {
        let contracts = each(40, |i| format!("(define c{} (cons/c c{i} c{i}))", i + 1));
        let values = each(40, |i| format!("(define v{} (cons v{i} v{i}))", i + 1));
        format!("(define c0 integer?) {contracts} (define v0 {leaf}) {values} (define/contract v c40 v40)")
    };
    assert_eq!(open(&program("1"), closed()), [""; 0]);
    assert!(open(&program("'one"), closed()).contains(&"v".into()));
}

#[test]
fn collapsed_pairs_keep_what_they_hold() {
    let program = |last: &str| {
        let pushes = each(200, |i| format!("(set! stack (cons {i} stack))"));
        format!("(define stack '(0)) (define (top) (add1 (car stack))) {pushes} (set! stack (cons {last} stack)) (top)")
    };
    assert_eq!(open(&program("1"), collapsing()), [""; 0]);
    assert_eq!(open(&program("'one"), collapsing()), ["add1"]);
}

#[test]
fn shared_calls_and_collapsed_procedures_are_still_made() {
    let program = |count| {
        let handlers = each(count, |_| "(set! handler (λ (x) (abs x)))".into());
        format!(
            "(define text \"\") (define handler (λ (x) (set! text x))) (when (read) {handlers})
             {} (string-length text)",
            "(handler 1)".repeat(400)
        )
    };
    assert_eq!(open(&program(100), closed()), ["string-length"]);
    let collapsed = open(&program(100), collapsing());
    assert!(collapsed.contains(&"abs".into()) && collapsed.contains(&"string-length".into()));
}

#[test]
fn a_shared_call_still_fails_for_a_callee_of_another_arity() {
    let program = |parameters: &str| {
        let handlers = each(60, |i| format!("(set! handler (λ (x) (+ x {i})))"));
        let calls = each(600, |i| format!("(handler {i})"));
        format!("(define handler (λ {parameters} 0)) (when (read) {handlers}) {calls}")
    };
    assert_eq!(open(&program("(x)"), closed()), [""; 0]);
    assert_eq!(open(&program("(x y)"), closed()), ["handler"; 600]);
}

#[test]
fn collapsed_boxes_are_still_written() {
    let program = |written: &str| {
        let boxes = each(200, |i| format!("(set! current (box {i}))"));
        format!(
            "(define first (box 0)) (define current first) (when (read) {boxes})
             (set-box! current {written}) (add1 (unbox first))"
        )
    };
    assert_eq!(open(&program("1"), closed()), [""; 0]);
    assert!(open(&program("'spoilt"), collapsing()).contains(&"add1".into()));
}

/// Enough work that sets are collapsed, and a variable that may hold any of many boxes.
fn many_boxes(first: &str) -> String {
    let pushes = each(200, |i| format!("(set! stack (cons {i} stack))"));
    let boxes = each(40, |i| format!("(when (eof-object? (read)) (set! current (box {i})))"));
    format!("(define stack '(0)) (define (top) (car stack)) {pushes} (define current (box {first})) {boxes}")
}

#[test]
fn what_a_client_puts_in_a_collapsed_box_counts_against_the_named_file() {
    let library = many_boxes("#f")
        + "(provide install! fire)
           (define (install!) (set-box! current (λ (x) (add1 x))))
           (define (fire x)
             (let ([f (unbox current)]) (when (and (procedure? f) (procedure-arity-includes? f 1)) (f x)) (void)))";
    let main = r#"(require "library.rkt") (provide go) (define (go) (fire 'a))"#;
    for budget in [400, 1500, 5000] {
        let options = Config { budget, ..Config::default() };
        let checks = verdicts_of_files(&[("main.rkt", main), ("library.rkt", &library)], options).checks;
        let check = checks.into_iter().find(|check| check.subject == "add1").expect("there is an `add1`");
        assert!(matches!(check.status, Status::Unproved(_)), "{budget}: {:?}", check.status);
    }
}

#[test]
fn the_model_of_the_paper_keeps_the_floats_of_the_program() {
    let program = many_boxes("1.5") + "(define x (unbox current)) (when (and (number? x) (inexact? x)) (cdr x))";
    assert!(open(&program, Config { model: Model::Paper, ..collapsing() }).contains(&"cdr".into()));
}
