//! `scvc test`.

use super::Desk;

const PASSES: &str = "#lang racket
(define (double n) (* 2 n))
(module+ main (displayln \"main\") (eval 1))
(module+ test (require rackunit) (check-equal? (double 2) 4))
(module+ test (test-case \"zero\" (check-equal? (double 0) 0) (check-true #t)))
";

const FAILS: &str = "#lang racket
(module+ test
  (require rackunit)
  (check-equal? (+ 1 1) 3)
  (check-true #t))
";

const FAILURE: &str = "--------------------
FAILURE
name:       check-equal?
location:   fails.rkt:4:2
actual:     2
expected:   3
--------------------
";

fn with_tests(forms: &str) -> String {
    format!("#lang racket\n(module+ test (require rackunit rackunit/text-ui) {forms})")
}

#[test]
fn the_test_submodule_runs_in_the_place_of_main() {
    let desk = Desk::with(&[("passes.rkt", PASSES)]);
    let ran = desk.scvc(&["test", "passes.rkt"]).exits(0).prints("scvc test: passes.rkt\n2 tests passed\n");
    assert_eq!((&*ran.errors, desk.files()), ("", vec!["passes.rkt".to_string()]));
}

#[test]
fn a_failed_check_is_shown_and_counted() {
    let ran = Desk::with(&[("src/fails.rkt", FAILS)]).scvc(&["test", "src/fails.rkt"]).exits(1);
    assert_eq!(ran.errors, format!("{FAILURE}1/2 test failures\n"));
}

#[test]
fn only_what_the_tests_require_runs() {
    let desk = Desk::with(&[
        ("plain.rkt", "#lang racket (require rackunit \"used.rkt\") (check-true #t) (module+ main 'main)"),
        ("used.rkt", "#lang racket 'used (module+ test 'its-tests)"),
        ("apart.rkt", "#lang racket 'outer (module test racket 'apart)"),
    ]);
    desk.scvc(&["test", "-O", "plain.rkt", "apart.rkt"])
        .exits(0)
        .prints("scvc test: plain.rkt\n'used\nscvc test: apart.rkt\n'apart\n1 test passed\n");
}

#[test]
fn a_folder_stands_for_its_source_files_in_order() {
    let wrong = "(";
    let desk = Desk::with(&[
        (".top/b.rkt", &with_tests("(check-equal? (file->string \"data.txt\") \"outer\")")),
        (".top/data.txt", "outer"),
        (".top/a/z.sch", "(display (file->string \"data.txt\"))"),
        (".top/a/data.txt", "inner\n"),
        (".top/a/info.rkt", wrong),
        (".top/a/compiled/c.rkt", wrong),
        (".top/.hidden/h.rkt", wrong),
    ]);
    std::os::unix::fs::symlink(".", desk.path(".top/again.rkt")).unwrap();
    desk.scvc(&["test", ".top"])
        .exits(0)
        .prints("scvc test: .top/a/z.sch\ninner\nscvc test: .top/b.rkt\n1 test passed\n");
    std::fs::create_dir(desk.path("empty")).unwrap();
    desk.scvc(&["test", "empty"]).exits(0).prints("0 tests passed\n");
}

#[test]
fn a_file_that_is_refused_or_stops_does_not_hide_the_others() {
    let desk = Desk::with(&[
        ("refused.rkt", &with_tests("(eval 1)")),
        ("stops.rkt", &with_tests("(check-true #t) (car '()) (fail)")),
        ("fails.rkt", FAILS),
    ]);
    desk.scvc(&["test", "refused.rkt", "missing.rkt", "stops.rkt", "fails.rkt"])
        .exits(2)
        .says("scvc does not support `eval`")
        .says("cannot read `missing.rkt`")
        .says("car: contract violation")
        .says("stops.rkt: stopped with exit status: 1\n")
        .says(&format!("{FAILURE}2 files could not be tested\n2/4 test failures\n"));
    desk.scvc(&["test", "stops.rkt"]).exits(1).says("1/2 test failures\n");
}

#[test]
fn exit_ends_only_its_own_file() {
    let desk = Desk::with(&[
        ("early.rkt", &with_tests("(check-true #t) (exit) (fail)")),
        ("code.rkt", &with_tests("(exit 3)")),
        ("covered.rkt", &with_tests("(fail) (exit 0)")),
    ]);
    desk.scvc(&["test", "early.rkt"]).exits(0).prints("scvc test: early.rkt\n1 test passed\n");
    desk.scvc(&["test", "code.rkt", "early.rkt"]).exits(1).says("exit status: 3\n1/2 test failures\n");
    desk.scvc(&["test", "covered.rkt"]).exits(1).says("1/1 test failures\n");
}

#[test]
fn every_mode_keeps_the_checks_that_tests_break() {
    let library = "#lang racket
        (define (half n) (quotient n 2))
        (define (wrong n) (- n 10))
        (provide (contract-out [half (-> even? integer?)] [wrong (-> natural? natural?)]))";
    let tests = with_tests(
        "(require \"library.rkt\")
         (run-tests (test-suite \"halves\"
           (test-equal? \"even\" (half 4) 2)
           (test-exn \"odd\" exn:fail:contract:blame? (λ () (half 3)))
           (test-exn \"primitive\" #rx\"vector-ref\" (λ () (vector-ref (vector 1) (half 2))))
           (test-equal? \"broken\" (wrong 1) -9)))",
    );
    let desk = Desk::with(&[("library.rkt", library), ("tests.rkt", &tests)]);
    let monitored = desk.scvc(&["test", "tests.rkt"]).exits(1).says("wrong: broke its own contract");
    let monitored = monitored.says("3 success(es) 0 failure(s) 1 error(s) 4 test(s) run\n1/4 test failures\n");
    for flag in ["-O", "--audit"] {
        let ran = desk.scvc(&["test", flag, "tests.rkt"]).exits(1).prints(&monitored.output);
        assert_eq!(ran.errors, monitored.errors);
    }
}

#[test]
fn the_other_commands_leave_the_tests_unexpanded() {
    let desk = Desk::with(&[("main.rkt", "#lang racket 1 (module+ test (not-defined))")]);
    desk.scvc(&["run", "main.rkt"]).exits(0).prints("1\n");
    desk.scvc(&["verify", "main.rkt"]).exits(0);
    desk.scvc(&["test", "main.rkt"]).exits(2).says("`not-defined` is not defined");
}
