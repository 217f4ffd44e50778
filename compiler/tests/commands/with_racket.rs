//! `scvc verify --with-racket`. Each macro of `MACROS` is unknown to scvc, and each program has a twin that shows the
//! proof which the macro must undo.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use scvc_test_tools::is_installed;

use crate::Desk;
use crate::common::run;

/// The language is one that scvc does not read.
const MACROS: &str = r#"(module macros mzscheme
  (define-syntax (nothing stx) #'(void))
  (define-syntax (assign stx) (datum->syntax-object stx '(define (reset!) (set! size 0))))
  (define-syntax (assign-at-end stx)
    (syntax-local-lift-module-end-declaration (datum->syntax-object stx '(set! size 0)))
    #'(void))
  (define-syntax (export stx) (datum->syntax-object stx '(provide share)))
  (define-syntax (export-macro stx)
    (datum->syntax-object stx '(begin (define-syntax (any-name stx) (datum->syntax #'here 'share)) (provide any-name))))
  (define-syntax (call stx) (datum->syntax-object stx '(share 0)))
  (define-syntax (rebind stx) (datum->syntax-object stx '(define (abs n) -1)))
  (define-syntax (import stx) (datum->syntax-object stx '(require (only-in racket/base [- abs]))))
  (define-syntax (rebind-app stx) (datum->syntax-object stx '(define-syntax-rule (#%app f x) 0)))
  (define-syntax (same stx) (cadr (syntax->list stx)))
  (provide nothing same assign assign-at-end export export-macro call rebind import rebind-app))
"#;

/// The division is safe unless `form` does something about it.
fn dividing(form: &str) -> String {
    format!(
        "#lang racket
(require \"macros.rkt\")
(define size 4)
(define (share n) (/ 1 (+ (abs n) size -4 (if (eqv? n 0) 0 1))))
{form}
(define (even-share n) (if (eqv? n 0) 0 (share n)))
(provide (contract-out [even-share (-> (integer-in 0 4) any)]))
"
    )
}

/// For each file of a run, the status of each of its checks of `subject`.
fn statuses(desk: &Desk, subject: &str) -> BTreeMap<String, Vec<String>> {
    let output = desk.scvc(&["verify", "--with-racket", "--format=json", "."]).exits(1).output;
    let of_file = |line: &str| {
        let report: serde_json::Value = serde_json::from_str(line).unwrap();
        let checks = report["checks"].as_array().unwrap().iter().filter(|check| check["subject"] == subject);
        let file = report["file"].as_str().unwrap().trim_start_matches("./").trim_end_matches(".rkt");
        (file.to_string(), checks.map(|check| check["status"].as_str().unwrap().to_string()).collect())
    };
    output.lines().map(of_file).collect()
}

#[test]
fn no_unknown_macro_yields_a_false_proof() {
    if !is_installed("racket") {
        return;
    }
    let forms = [
        ("harmless", "(nothing)"),
        ("assigns", "(assign)"),
        ("assigns-at-end", "(assign-at-end)"),
        ("exports", "(export)"),
        ("exports-macro", "(export-macro)"),
        ("calls", "(call)"),
        ("calls-in-submodule", "(module+ more (define (f) (call)) (provide f))"),
        ("rebinds", "(rebind)"),
        ("imports", "(import)"),
        ("opens-namespace", "(define-namespace-anchor anchor)"),
        ("hands-out-namespace", "(define (here) (#%variable-reference)) (provide here)"),
        ("named-like-a-lift", "(define lifted.1 4) (same (set! lifted.1 0)) (set! size lifted.1)"),
        ("is-a-port", "(struct s () #:property prop:input-port (current-input-port)) (when (port? (s)) (set! size 0))"),
    ];
    let files = forms.map(|(name, form)| (format!("{name}.rkt"), dividing(form)));
    let files = files.iter().map(|(name, text)| (name.as_str(), text.as_str()));
    let local = "#lang racket (require \"macros.rkt\") (define (f) (rebind) (/ 1 (+ (abs 0) 1))) (f)";
    let app = "#lang racket (require \"macros.rkt\") (rebind-app) (define (f) (/ (add1 0))) (provide f)";
    let desk =
        Desk::with(&files.chain([("macros.rkt", MACROS), ("local.rkt", local), ("app.rkt", app)]).collect::<Vec<_>>());
    let mut statuses = statuses(&desk, "/");
    assert_eq!(statuses.remove("harmless").unwrap(), ["proved"]);
    for (name, _) in &forms[1..] {
        assert!(matches!(&statuses[*name][..], [only] if only != "proved"), "{name}: {statuses:?}");
    }
    assert!(statuses["local"].is_empty() && statuses["app"].is_empty(), "{statuses:?}");
}

const HOST: &str = "#lang racket
(require net/url-string file/gzip)
(define (host address) (string-length (url->string address)))
(define (initial address) (url->string (list address)))
(define (pack name) (gzip name))
(define-logger λ-packing)
(provide (contract-out [host (-> any/c natural?)] [pack (-> string? void?)]))
(define (tenth n) (/ 10 n))
(provide (contract-out [tenth (-> natural? real?)]))
";

#[test]
fn libraries_take_part_in_proofs_and_the_rest_is_skipped() {
    if !is_installed("racket") {
        return;
    }
    let desk = Desk::with(&[("host.rkt", HOST)]);
    desk.scvc(&["verify", "host.rkt"]).exits(2).says("with --with-racket");
    let report = desk.scvc(&["verify", "--with-racket", "--format=json", "host.rkt"]).exits(1).json();
    let checks = report["checks"].as_array().unwrap();
    let find = |key: &str, value: &str| checks.iter().find(|check| check[key] == value).unwrap();
    assert_eq!(find("subject", "string-length")["status"], "proved");
    assert!(checks.iter().filter(|check| check["subject"] == "host").all(|check| check["status"] != "unproved"));
    assert!(checks.iter().any(|check| check["subject"] == "host" && check["status"] == "proved"));
    let skipped = find("subject", "define-logger");
    assert_eq!((&skipped["status"], &skipped["line"]), (&"skipped".into(), &6.into()));
    assert!(skipped["reason"].as_str().unwrap().contains("`define-logger`"));
    assert_eq!(report["summary"]["skipped"], checks.iter().filter(|check| check["status"] == "skipped").count());
    assert!(find("subject", "/")["counterexample"]["client"].as_str().unwrap().contains("(tenth 0)"));
}

#[test]
fn a_missing_failing_or_endless_racket_is_a_clear_error() {
    let desk = Desk::with(&[("host.rkt", HOST), ("bin/other", "")]);
    let verify = || {
        let mut command = desk.command(&["verify", "--with-racket", "host.rkt"]);
        run(command.env("PATH", desk.path("bin")).env("SCVC_RACKET_SECONDS", "1"), "").exits(2)
    };
    verify().says("`racket` cannot be run");
    for (script, words) in [
        ("echo broken >&2; exit 1", "ended without an answer\nbroken"),
        ("echo hello; read line", "makes no sense"),
        ("exec /bin/sleep 100", "has not finished after 1 s"),
    ] {
        fs::write(desk.path("script"), format!("#!/bin/sh\n{script}\n")).unwrap();
        // A file that this process has open for writing, even in another thread's child, cannot be run.
        desk.shell("cp script bin/racket").exits(0);
        fs::set_permissions(desk.path("bin/racket"), fs::Permissions::from_mode(0o755)).unwrap();
        verify().says(words);
    }
}

#[test]
fn a_file_that_racket_refuses_gets_its_message() {
    if is_installed("racket") {
        let noisy = "#lang racket (require file/gzip) (begin-for-syntax (displayln \"{\") (read) (exit 0))";
        let desk = Desk::with(&[("a.rkt", "#lang racket (require file/gzip) (gzap 1)"), ("b.rkt", noisy)]);
        desk.scvc(&["verify", "--with-racket", "."]).exits(2).says("gzap: unbound identifier").says("called `exit`");
    }
}
