//! What a client can do through the files that the verified one requires, and whose fault that is.

use scvc_verifier::{Config, Status};

use crate::verdicts_of_files;

/// The verdict on the check of `/` when the first file is verified.
fn division(main: &str, library: &str) -> Status {
    let checks = verdicts_of_files(&[("main.rkt", main), ("library.rkt", library)], Config::default()).checks;
    checks.into_iter().find(|check| check.subject == "/").expect("there is a division").status
}

fn is_open(status: Status) -> bool {
    matches!(status, Status::Unproved(_))
}

const INVERT: &str = "(define (invert n) (/ 1 n)) (provide invert)";

#[test]
fn what_fails_only_in_a_direct_call_is_assumed() {
    assert_eq!(division(r#"(require "library.rkt") (invert 2)"#, INVERT), Status::Assumed);
}

#[test]
fn what_fails_through_the_named_file_is_open() {
    assert!(is_open(division(r#"(require "library.rkt") (define (f n) (invert n)) (provide f)"#, INVERT)));
    assert!(is_open(division(r#"(require "library.rkt") (provide invert)"#, INVERT)));
}

#[test]
fn what_fails_through_a_callback_of_the_named_file_is_open() {
    let library =
        format!("{INVERT} (define hook void) (define (hook! f) (set! hook f)) (define (go) (hook)) (provide hook! go)");
    assert!(is_open(division(r#"(require "library.rkt") (hook! (λ () (invert 0)))"#, &library)));
}

#[test]
fn direct_calls_do_not_blur_what_the_named_file_gets() {
    let library = "(define (last-of l) (if (pair? (cdr l)) (last-of (cdr l)) (car l))) (provide last-of)";
    let main = r#"(require "library.rkt") (/ 1 (last-of (make-list (+ 1 (random 9)) 5)))"#;
    assert_eq!(division(main, library), Status::Proved);
}

const USE_A_PART: &str =
    r#"(require "library.rkt") (define (f p) (/ 1 (part-size p))) (provide (contract-out [f (-> part? any)]))"#;
const PARTS: &str = "(struct part (size)) (define (unit) (part 1)) (provide unit part? part-size)";

#[test]
fn what_a_required_file_keeps_to_itself_keeps_its_facts() {
    assert_eq!(division(USE_A_PART, PARTS), Status::Proved);
    assert_eq!(division(USE_A_PART, &format!("{PARTS} (module+ test (require rackunit) (part 0))")), Status::Proved);
    assert_eq!(division(USE_A_PART, &format!("{PARTS} (module+ more (provide unit))")), Status::Proved);
}

#[test]
fn a_submodule_that_cannot_be_expanded_exposes_what_it_names() {
    for name in ["test", "more"] {
        assert!(is_open(division(
            USE_A_PART,
            &format!("{PARTS} (module+ {name} (require ffi/unsafe) (provide part))")
        )));
    }
}
