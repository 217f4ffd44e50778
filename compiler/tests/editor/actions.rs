//! Adding a counterexample to the tests.

use std::process::Command;

use serde_json::{Value, json};

use crate::common::{run, scvc};
use crate::{MEAN, Session, position_after};

impl Session {
    fn actions(&mut self, name: &str) -> Vec<Value> {
        let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
        let parameters =
            json!({"textDocument": {"uri": self.uri(name)}, "range": range, "context": {"diagnostics": []}});
        self.ask("textDocument/codeAction", parameters).as_array().unwrap().clone()
    }

    /// Takes the first action on the open file `main.rkt`, saves the file, and gives its new text.
    fn add_test(&mut self, text: &str) -> String {
        let edit = self.actions("main.rkt")[0]["edit"]["changes"][self.uri("main.rkt")][0].clone();
        let is_there = |offset: &usize| {
            let (line, character) = position_after(&text[..*offset]);
            let there = json!({"line": line, "character": character});
            edit["range"] == json!({"start": there, "end": there})
        };
        let offset = (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)).find(is_there).unwrap();
        let text = [&text[..offset], edit["newText"].as_str().unwrap(), &text[offset..]].concat();
        std::fs::write(self.path("main.rkt"), &text).unwrap();
        self.change("main.rkt", &text);
        text
    }

    #[track_caller]
    fn fails_under(&self, mut tool: Command, complaints: &[&str]) {
        let ran = run(tool.args(["test", "main.rkt"]).current_dir(&self.folder), "");
        let says = |complaint: &&str| ran.errors.contains(complaint) || ran.output.contains(complaint);
        assert!(ran.code == Some(1) && complaints.iter().all(says), "{ran}");
    }
}

#[test]
fn a_file_without_tests_gets_a_submodule() {
    let mut session = Session::with(&[]);
    session.open("main.rkt", MEAN);
    let added = "
(module+ test
  (require (only-in rackunit test-case))
  (test-case \"a divisor that is not zero in /\"
    (local-require (submod \"..\"))
    (mean '())))
";
    assert_eq!(session.add_test(MEAN), format!("{MEAN}{added}"));
    session.fails_under(scvc(), &["/: division by zero", "1/1 test failures"]);
    assert!(session.actions("main.rkt").is_empty());
    assert_eq!(session.shown("main.rkt"), ["2:2-2:40 `/` fails in main.rkt"]);
}

/// The test that is there breaks a contract, which it may from inside the module.
#[test]
fn each_kind_of_client_fails_beside_the_tests_that_pass() {
    let mut text = "#lang racket
(module bank racket
  (define (withdraw balance amount) (- balance amount))
  (provide (contract-out [withdraw (-> natural? natural? natural?)])))
(define (less n) (- n 1))
(define (ask) (string-length (read)))
(provide ask (contract-out [less (-> natural? natural?)]))
(module* test #f
  (require rackunit)
  (check-equal? (less -1) -2 \"😀\") ; it passes
  )"
    .replace('\n', "\r\n");
    let mut session = Session::with(&[]);
    session.open("main.rkt", &text);
    for _ in 0..3 {
        text = session.add_test(&text);
    }
    assert!(session.actions("main.rkt").is_empty() && !text.replace("\r\n", "").contains('\n'), "{text:?}");
    let complaints =
        ["withdraw: broke its own", "less: broke its own", "string-length: contract violation", "3/4 test"];
    session.fails_under(scvc(), &complaints);
    if scvc_test_tools::is_installed("raco") {
        session.fails_under(Command::new("raco"), &complaints);
    }
}

#[test]
fn what_would_not_fail_as_a_test_is_not_offered() {
    let mut session = Session::with(&[]);
    let reads_first = "#lang racket\n(define n (read)) (define (f) (when (eqv? n 0) (car n))) (provide f)";
    for text in [reads_first, "#lang racket\n(car (read))", &format!("{MEAN}(module test racket)")] {
        session.open("main.rkt", text);
        assert_eq!(session.settled("main.rkt")[0]["code"], "fails", "{text}");
        assert!(session.actions("main.rkt").is_empty(), "{text}");
    }
}
