//! Errors, verdicts and hover.

use serde_json::{Value, json};

use crate::{MEAN, Session, file_name, position_of, range};

const HALF: &str = "#lang racket
(define (half n) (quotient n 2))
(provide (contract-out [half (-> exact-integer? exact-integer?)]))
";

#[test]
fn a_verdict_comes_before_its_counterexample() {
    let mut session = Session::with(&[("mean.rkt", "the saved text is never read")]);
    session.open("mean.rkt", MEAN);
    assert_eq!(session.shown("mean.rkt"), ["2:2-2:40 `/` fails in mean.rkt"]);
    let shown: Vec<&Value> = session.publications(&session.uri("mean.rkt")).map(|it| &it["diagnostics"][0]).collect();
    let verdicts: Vec<Value> = shown.iter().map(|it| json!([it["code"], it["severity"]])).collect();
    assert_eq!(verdicts, [json!(["unproved", 2]), json!(["fails", 1])]);
    assert!(shown[1]["message"].as_str().unwrap().contains("(mean '())"), "{shown:?}");
}

#[test]
fn errors_come_and_go_with_edits() {
    let mut session = Session::with(&[]);
    session.open("new.rkt", "#lang racket\n(lenght '())\n(if)\n");
    assert_eq!(session.shown("new.rkt"), ["1:1-1:7 `lenght` is not defined", "2:0-2:4 bad syntax in `if`"]);
    assert!(session.settled("new.rkt")[0]["message"].as_str().unwrap().ends_with("did you mean `length`?"));

    session.heard.clear();
    let version = session.change("new.rkt", MEAN);
    assert_eq!(session.shown("new.rkt").len(), 1);
    let uri = session.uri("new.rkt");
    assert_eq!(session.publications(&uri).next(), Some(&json!({"uri": uri, "version": version, "diagnostics": []})));

    session.close("new.rkt");
    assert_eq!(session.shown("new.rkt"), [""; 0]);
}

#[test]
fn places_are_counted_as_the_protocol_does() {
    let mut session = Session::with(&[]);
    let cases = [
        ("#lang racket\n(list \"😀λ\"\twrong)", "1:12-1:17"),
        ("#lang racket\r\n\r\n(list \"😀\r\n😀\" wrong)\r\n", "3:4-3:9"),
        ("#lang racket\r\r(list wrong)\r", "2:6-2:11"),
        ("#lang racket\n(list\r\r\n1\r wrong)\n", "4:1-4:6"),
        ("\u{feff}#lang racket wrong\n", "0:14-0:19"),
        ("#lang racket\n(list \"\u{2028}\u{c}\" wrong)", "1:11-1:16"),
    ];
    for (text, place) in cases {
        session.open("places.rkt", text);
        assert_eq!(session.shown("places.rkt"), [format!("{place} `wrong` is not defined")], "{text:?}");
    }
}

#[test]
fn a_required_file_counts_with_its_unsaved_text() {
    let mut session = Session::with(&[("half.rkt", HALF)]);
    session.open("main.rkt", "#lang racket\n(require \"half.rkt\")\n(half 4)\n");
    assert_eq!(session.shown("main.rkt"), [""; 0]);

    session.open("half.rkt", &HALF.replace("[half (-> exact-integer?", "[half (-> (integer-in 5 9)"));
    assert_eq!(session.shown("main.rkt"), ["2:1-2:5 main.rkt breaks the contract on `half`"]);
    assert_eq!(session.shown("half.rkt"), ["2:33-2:49 main.rkt breaks the contract on `half`"]);
    let origin = &session.settled("main.rkt")[0]["relatedInformation"][0]["location"];
    assert_eq!([file_name(&origin["uri"]), range(&origin["range"])], ["half.rkt", "2:33-2:49"]);

    session.change("half.rkt", &HALF.replace("quotient", "divide"));
    assert_eq!(session.shown("main.rkt"), ["1:9-1:19 `divide` is not defined"]);
    assert_eq!(session.shown("half.rkt"), ["1:18-1:24 `divide` is not defined"]);

    session.close("half.rkt");
    assert_eq!([session.shown("main.rkt"), session.shown("half.rkt")], [[""; 0]; 2]);
}

#[test]
fn a_change_on_the_disk_is_followed() {
    let mut session = Session::with(&[]);
    session.open("main.rkt", "#lang racket\n(require \"late.rkt\")\n");
    assert!(session.shown("main.rkt")[0].starts_with("1:9-1:19 cannot read"));
    std::fs::write(session.path("late.rkt"), "#lang racket\n(car 1)\n").unwrap();
    let changes = json!({"changes": [{"uri": session.uri("late.rkt"), "type": 1}]});
    session.notify("workspace/didChangeWatchedFiles", changes);
    assert_eq!(session.shown("main.rkt"), [""; 0]);
    assert_eq!(session.shown("late.rkt"), ["1:0-1:7 `car` fails in late.rkt"]);

    session.close("main.rkt");
    assert_eq!(session.shown("late.rkt"), [""; 0]);
}

#[test]
fn a_document_need_not_be_a_file() {
    let mut session = Session::with(&[]);
    session.editor.open("untitled:Untitled-1", MEAN);
    session.settle();
    assert_eq!(session.diagnostics("untitled:Untitled-1")[0]["code"], "fails");
}

#[test]
fn hover_tells_the_verdict_and_the_contract() {
    let mut session = Session::with(&[("half.rkt", HALF)]);
    let text = format!(
        "{MEAN}(require \"half.rkt\")
(define/contract (twice n) (-> integer? integer?) (* 2 n))
(define secret (if (= (current-inexact-milliseconds) 0.25) 0 1))
(list (twice (half 2)) (quotient 1 secret))"
    );
    session.open("mean.rkt", &text);
    let mut hover = |part| session.hover("mean.rkt", position_of(&text, part));
    assert!(hover("/ (apply").starts_with("fails: `/` fails in mean.rkt\n"));
    assert!(hover("quotient").starts_with("unproved: cannot prove that `quotient` succeeds"));
    assert_eq!(hover("length"), "proved: list? in length");
    assert_eq!(hover("real?"), "proved: real? for mean, the duty of mean.rkt");
    assert!(hover("exact-integer?").starts_with("assumed: exact-integer? for mean"));
    assert_eq!(hover("mean numbers"), "mean: (-> (listof exact-integer?) real?)");
    assert!(hover("twice (half").starts_with("twice: (-> integer? integer?)\n\nproved: "));
    assert!(hover("half 2").starts_with("half: (-> exact-integer? exact-integer?)\n"));
    assert_eq!(hover("racket"), "");
    assert_eq!(session.hover("mean.rkt", (99, 99)), "");
    assert_eq!(session.hover("closed.rkt", (0, 0)), "");
}
