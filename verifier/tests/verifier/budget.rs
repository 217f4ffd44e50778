//! When the program's budget ends, what is not proved yet is kept, and a warning says so.

use scvc_verifier::{CheckKind, Config, Status, Verdicts};

use crate::{closed, verdicts};

/// The first level proves the `string-length`. Only a later one proves the `vector-ref`.
const PROGRAM: &str = "
    (define/contract (total v) (-> vector? any)
      (let loop ([i 0]) (when (< i (vector-length v)) (display (vector-ref v i)) (loop (+ i 1)))))
    (define (last-of v) (let loop ([i 0] [left (vector-length v)])
      (if (<= left 0) 0 (begin (vector-ref v i) (loop (+ i 1) (- left 1))))))
    (define v (make-vector (string-length (symbol->string (gensym))) 0))
    (total v)
    (last-of v)";

fn kept(verdicts: &Verdicts) -> usize {
    verdicts.checks.iter().filter(|check| check.is_kept).count()
}

#[track_caller]
fn assert_all_kept(verdicts: &Verdicts, resource: &str) {
    let warning = format!("the verifier has used up this program's budget of {resource}, so every check is kept");
    assert_eq!(verdicts.warnings, [warning]);
    assert!(verdicts.checks.iter().any(|check| check.kind == CheckKind::Contract));
    for check in &verdicts.checks {
        assert_eq!((&check.status, check.is_kept), (&Status::Unproved("the budget ran out".into()), true));
    }
    assert!(verdicts.facts.variables.is_empty() && verdicts.facts.results.is_empty());
}

#[test]
fn the_usual_budget_proves_it_all_without_a_warning() {
    let verdicts = verdicts(PROGRAM, closed());
    assert_eq!((kept(&verdicts), verdicts.warnings), (0, Vec::new()));
}

#[test]
fn every_check_is_kept_if_the_steps_end_in_the_first_level() {
    for steps in [0, 40] {
        assert_all_kept(&verdicts(PROGRAM, Config { program_budget: Some(steps), ..closed() }), "steps");
    }
}

#[test]
fn every_check_is_kept_if_the_memory_ends_in_the_first_level() {
    assert_all_kept(&verdicts(PROGRAM, Config { memory_budget: Some(1000), ..closed() }), "memory");
}

#[test]
fn the_first_level_stands_if_the_steps_end_in_a_later_one() {
    let with = |steps| verdicts(PROGRAM, Config { program_budget: Some(steps), ..closed() });
    let mut all = (1..100).map(|hundreds| with(100 * hundreds));
    let partial = all.find(|verdicts| kept(verdicts) < verdicts.checks.len()).expect("some budget is enough");
    assert!(kept(&partial) > 0);
    assert!(partial.checks.iter().all(|check| !check.is_kept || check.subject == "vector-ref"));
    assert!(partial.warnings.concat().ends_with("so the checks not yet proved are kept"));
}

/// Unfolding the predicate along 400 choices makes a question that would take the solver minutes to read.
#[test]
fn a_question_that_is_too_large_for_the_solver_leaves_its_check_open() {
    let step = |limit| format!("[l (if (< x {limit}) (cons x l) (if (pair? l) (cdr l) l))]");
    let text = format!(
        "(define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
         (define (f x l) (let* ({}) l))
         (provide (contract-out [f (-> exact-integer? (and/c (listof exact-integer?) sorted?) sorted?)]))",
        (0..400).map(step).collect::<String>()
    );
    let checks = verdicts(&text, Config { counterexamples: false, ..Config::default() }).checks;
    let open = checks.iter().filter(|check| matches!(check.status, Status::Unproved(_)));
    assert_eq!(open.map(|check| check.expected.as_str()).collect::<Vec<_>>(), ["sorted?"]);
}
