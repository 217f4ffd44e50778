//! `scvc residual`. The soundness net compares many more residuals with their originals.

use scvc_test_tools::is_installed;

use crate::Desk;
use crate::common::Ran;

const BANK: &str = "#lang racket
;; Whole cents.
(struct account (balance))
(define (withdraw from amount) (account (max 0 (- (account-balance from) amount))))
(define/contract (fee amount) (-> natural? natural?) (quotient amount 100))
(define (charge from amount) (withdraw from (+ amount (fee amount))))
(provide (contract-out [struct account ([balance natural?])] ; never overdrawn
                       [withdraw (-> account? natural? account?)]
                       [charge (-> account? natural? account?)]))
";

/// Only its call of `withdraw` is proved.
const MAIN: &str = "#lang racket
(require \"lib/bank.rkt\")
(account-balance (withdraw (account 10) 3))
(charge (account 10) (- (vector-length (current-command-line-arguments)) 1))
";

fn text(desk: &Desk, name: &str) -> String {
    String::from_utf8(desk.read(name)).unwrap()
}

/// What Racket does with a file of the sources, after checking that it does the same with that of `out`.
#[track_caller]
fn under_racket(desk: &Desk, file: &str) -> Ran {
    let [original, residual] = ["src", "out"].map(|folder| desk.shell(&format!("cd {folder} && racket {file}")));
    let message = |ran: &Ran| ran.errors.split("  context...").next().unwrap().replace("/out/", "/src/");
    assert_eq!(
        (&residual.output, residual.code, message(&residual)),
        (&original.output, original.code, message(&original))
    );
    residual
}

#[test]
fn a_proved_import_goes_around_the_contract_and_the_rest_is_blamed_as_before() {
    let desk = Desk::with(&[("src/lib/bank.rkt", BANK), ("src/main.rkt", MAIN)]);
    desk.scvc(&["residual", "src", "-o", "out"])
        .exits(0)
        .says("2 files, 1 contract removed, 3 kept, 2 imports unchecked");
    let bank = text(&desk, "out/lib/bank.rkt");
    assert!(
        bank.contains(";; Whole cents.") && bank.contains("; never overdrawn") && !bank.contains("define/contract")
    );
    assert_eq!(bank.lines().count(), BANK.lines().count());
    if is_installed("racket") {
        under_racket(&desk, "main.rkt").exits(1).prints("7\n").says("charge: contract violation");
        desk.shell("echo '#lang racket (require \"lib/bank.rkt\") (withdraw 1 2)' | tee src/o.rkt >out/o.rkt").exits(0);
        under_racket(&desk, "o.rkt").says("withdraw: contract violation");
    }
}

#[test]
fn a_closed_residual_loses_each_proved_contract() {
    let desk = Desk::with(&[("src/lib/bank.rkt", BANK), ("src/main.rkt", MAIN)]);
    desk.scvc(&["residual", "src/main.rkt", "-o", "out", "--closed"]).exits(0).says("3 contracts removed, 1 kept");
    let bank = text(&desk, "out/lib/bank.rkt");
    assert!(bank.contains("(struct-out account)") && bank.contains("one whole program"), "{bank}");
    if is_installed("racket") {
        under_racket(&desk, "main.rkt").exits(1).prints("7\n").says("charge: contract violation");
    }
}

#[test]
fn a_contract_stays_if_a_thread_or_a_test_could_break_it() {
    let invert = "#lang racket (define/contract (invert n) (-> (>/c 0) any) (/ 1 n))";
    for (rest, tally) in [
        ("(define (f n) (when (> n 0) (invert n))) (provide f)", "1 contract removed"),
        ("(define n 1) (define (f) (when (> n 0) (invert n))) (define (g) (set! n 0)) (provide f g)", "1 kept"),
        ("(define (f b) (when (> (unbox b) 0) (invert (unbox b)))) (provide f)", "1 kept"),
        (
            "(struct s (n) #:mutable) (define (f b) (when (> (s-n b) 0) (invert (s-n b)))) (provide f (struct-out s))",
            "1 kept",
        ),
        ("(module+ test (invert 0))", "1 kept"),
        ("(module+ other (invert 0))", "1 kept"),
        ("(invert 1 2)", "1 kept"),
        ("(define b (box-immutable 1)) (invert (if (eq? b (contract (box/c real?) b 'p 'n)) 1 0))", "2 kept"),
        ("(invert (- 2 (string-length \"\r\n\")))", "1 kept"),
    ] {
        Desk::with(&[("a.rkt", &format!("{invert}\n{rest}"))])
            .scvc(&["residual", "a.rkt", "-o", "out"])
            .exits(0)
            .says(tally);
    }
}

#[test]
fn no_source_is_written_over_and_a_failed_run_changes_nothing() {
    let mine = "#lang racket\n; Written by `scvc residual` is what a copy of this would say.\n";
    let desk =
        Desk::with(&[("src/lib/bank.rkt", BANK), ("src/main.rkt", MAIN), ("other/main.rkt", mine), ("bad.rkt", "(")]);
    desk.scvc(&["residual", "src", "-o", "src"]).exits(2).says("it is a source file");
    desk.scvc(&["residual", "src", "-o", "new/../src"]).exits(2).says("it is a source file");
    desk.scvc(&["residual", "src", "-o", "other"]).exits(2).says("is no residual");
    desk.scvc(&["residual", "src", "bad.rkt", "-o", "out"]).exits(2).says("bad.rkt");
    assert_eq!([text(&desk, "src/main.rkt"), text(&desk, "other/main.rkt")], [MAIN, mine]);
    assert!(!desk.path("other/lib").exists() && !desk.path("out").exists());
    for _ in 0..2 {
        desk.scvc(&["residual", "src", "-o", "src/out"]).exits(0).says("2 files");
    }
}

#[test]
fn with_racket_an_import_goes_around_a_contract_unless_unseen_code_has_it() {
    if !is_installed("racket") {
        return;
    }
    let user =
        |rest: &str| format!("#lang racket\n(require file/gzip \"lib/bank.rkt\")\n(withdraw (account 10) 3)\n{rest}\n");
    let files = [
        ("src/lib/bank.rkt", BANK),
        ("src/plain.rkt", &user("(module+ test (charge (account 1) 1))")),
        ("src/passes.rkt", &user("(provide (all-from-out \"lib/bank.rkt\"))")),
        ("src/skips.rkt", &user("(define-logger l) (log-l-fatal \"~a\" (withdraw 1 2))")),
        ("src/tests.rkt", &user("(module+ test (if (zero? (random 2)) (withdraw 1 2) (account 'a)))")),
        ("src/notes.rkt", "#lang scribble/base\nA text.\n"),
    ];
    let desk = Desk::with(&files);
    desk.scvc(&["residual", "src/plain.rkt", "-o", "out"]).exits(2).says("--with-racket");
    desk.scvc(&["residual", "src", "-o", "out", "--with-racket", "--closed"]).exits(0);
    let bypassing = files.iter().filter(|(name, _)| text(&desk, &name.replace("src", "out")).contains("(except-in"));
    assert_eq!(bypassing.map(|(name, _)| *name).collect::<Vec<_>>(), ["src/plain.rkt"]);
    assert_eq!(desk.read("out/notes.rkt"), desk.read("src/notes.rkt"));
    under_racket(&desk, "plain.rkt").exits(0).prints("#<account>\n");
}

#[test]
fn line_ends_bindings_and_messages_stay_as_they_were() {
    let twice = "#lang racket (define (f) 1) (provide (contract-out [f (-> any)] [rename f g (-> any)]))";
    let desk = Desk::with(&[
        ("src/ends.rkt", "#lang racket\r\n(write \"a\nb\r\nc\")\n"),
        ("src/early.rkt", "#lang racket (define (g) (f 1)) (g) (define/contract (f x) (-> any/c any) x)"),
        ("src/twice.rkt", twice),
        ("src/both.rkt", "#lang racket (require \"twice.rkt\") (f) (g)"),
    ]);
    desk.scvc(&["residual", "src", "-o", "out", "--closed"]).exits(0);
    assert!(text(&desk, "out/ends.rkt").ends_with("gone.\r\n(write \"a\nb\r\nc\")\n"));
    assert!(text(&desk, "out/early.rkt").contains("define/contract"));
    assert!(text(&desk, "out/twice.rkt").contains("contract-out"));
}

#[test]
fn a_file_that_would_run_twice_is_refused() {
    let desk = Desk::with(&[("src/lib/bank.rkt", BANK)]);
    let whole = format!("(file {:?})", desk.path("src/lib/bank.rkt"));
    for (paths, code) in [(whole.clone(), 0), (format!("\"lib/bank.rkt\" {whole}"), 2)] {
        std::fs::write(desk.path("src/main.rkt"), format!("#lang racket (require {paths})")).unwrap();
        let ran = desk.scvc(&["residual", "src", "-o", "out"]).exits(code);
        assert_eq!(ran.errors.contains("require it in one way"), code == 2);
    }
}

#[test]
fn unseen_code_may_load_any_file_and_reach_into_it() {
    if !is_installed("racket") {
        return;
    }
    for (user, blame) in [
        ("((dynamic-require (string-append \"lib/bank\" \".rkt\") 'withdraw) 1 2)", "withdraw: contract violation"),
        ("(require rackunit) (require/expose \"lib/bank.rkt\" (fee)) (fee -1)", "fee: contract violation"),
    ] {
        let desk = Desk::with(&[("src/lib/bank.rkt", BANK), ("src/main.rkt", &format!("#lang racket {user}"))]);
        desk.scvc(&["residual", "src", "-o", "out", "--with-racket", "--closed"]).exits(0);
        under_racket(&desk, "main.rkt").exits(1).says(blame);
    }
}
