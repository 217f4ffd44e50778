//! Stale work, faults, bad text and bad messages.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Duration;

use scvc_editing::{Editor, ErrorCode};
use serde_json::{Value, json};

use crate::{MEAN, Session, common};

const STUCK: &str = "#lang racket\n(require \"pipe.rkt\")\n";

/// An analysis of `main.rkt` that goes on for as long as this is held, since it reads a pipe.
struct Stuck {
    _pipe: File,
    process: String,
}

impl Stuck {
    fn begin(session: &mut Session) -> Stuck {
        assert!(Command::new("mkfifo").arg(session.path("pipe.rkt")).status().unwrap().success());
        session.open("main.rkt", STUCK);
        // This returns once the worker has opened the other end.
        let _pipe = File::create(session.path("pipe.rkt")).unwrap();
        let is_child = |process: &String| {
            let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
            status.contains(&format!("\nPPid:\t{}\n", session.server.id()))
        };
        let mut processes = fs::read_dir("/proc").unwrap().flatten().flat_map(|entry| entry.file_name().into_string());
        Stuck { _pipe, process: processes.find(is_child).unwrap() }
    }

    fn is_running(&self) -> bool {
        fs::read_link(Path::new("/proc").join(&self.process).join("exe")).is_ok()
    }
}

#[test]
fn an_edit_ends_the_work_and_the_requests_that_it_makes_stale() {
    let mut session = Session::with(&[]);
    let stuck = Stuck::begin(&mut session);
    let place = session.at("main.rkt", (0, 0));
    let [cancelled, stale] = [(); 2].map(|()| session.request("textDocument/hover", place.clone()));
    session.notify("$/cancelRequest", json!({"id": cancelled}));
    assert_eq!(session.response(cancelled), Err(ErrorCode::RequestCanceled as i32));
    assert!(stuck.is_running());

    let version = session.change("main.rkt", MEAN);
    assert_eq!(session.response(stale), Err(ErrorCode::ContentModified as i32));
    assert!(!stuck.is_running());
    assert_eq!(session.shown("main.rkt"), ["2:2-2:40 `/` fails in main.rkt"]);
    assert!(session.publications(&session.uri("main.rkt")).all(|published| published["version"] == version));
}

#[test]
fn long_work_on_one_document_does_not_hold_up_another() {
    let mut session = Session::with(&[]);
    let _stuck = Stuck::begin(&mut session);
    session.open("mean.rkt", MEAN);
    assert!(session.hover("mean.rkt", (2, 3)).starts_with("fails"));
}

#[test]
fn a_crash_of_the_analysis_is_shown_and_survived() {
    let mut session = Session::with(&[]);
    let stuck = Stuck::begin(&mut session);
    assert!(Command::new("sh").args(["-c", "kill -ABRT $0", &stuck.process]).status().unwrap().success());
    assert!(session.shown("main.rkt")[0].starts_with("0:0-0:0 a fault in scvc, not in your program"));
    assert_eq!(session.hover("main.rkt", (1, 1)), "");
    session.change("main.rkt", MEAN);
    assert_eq!(session.shown("main.rkt"), ["2:2-2:40 `/` fails in main.rkt"]);
}

#[test]
fn no_worker_outlives_a_server_that_is_killed() {
    let mut session = Session::with(&[]);
    let stuck = Stuck::begin(&mut session);
    session.server.kill().unwrap();
    let mut pauses = std::iter::repeat_with(|| thread::sleep(Duration::from_millis(10))).take(30_000);
    assert!(pauses.any(|()| !stuck.is_running()));
}

#[test]
fn any_text_gets_an_ordinary_error() {
    let mut session = Session::with(&[]);
    let deep = "(".repeat(100_000);
    let texts = ["(", ")", "\"😀", "#\\", "#lang", "#lang other", "a\0b", "#|", "(require \"main.rkt\")", "#😀", &deep];
    for text in texts {
        session.open("main.rkt", text);
        let shown = session.shown("main.rkt");
        assert!(shown.len() == 1 && !shown[0].contains("a fault in scvc"), "{shown:?}");
        assert_eq!(session.hover("main.rkt", (0, 0)), "");
    }
    session.change("main.rkt", "");
    assert_eq!(session.shown("main.rkt"), [""; 0]);
}

#[test]
fn bad_messages_are_refused_and_survived() {
    let mut session = Session::with(&[]);
    session.send_bytes(b"{\"method\": \"textDocument/didOpen\", \"params\": \"\xff\"}");
    session.send_bytes(br#"{"method": "textDocument/didOpen", "params": "\ud800"}"#);
    session.notify("textDocument/didOpen", json!({"textDocument": 1}));
    let request = session.request("textDocument/hover", json!({}));
    assert_eq!(session.response(request), Err(ErrorCode::InvalidParams as i32));
    assert_eq!(session.heard.iter().filter(|heard| heard.method == "window/showMessage").count(), 3);
    session.change("main.rkt", MEAN);
    assert_eq!(session.shown("main.rkt").len(), 1);
}

#[test]
fn the_exit_code_tells_whether_there_was_a_shutdown() {
    let mut editor = Editor::start(common::scvc());
    let early = editor.request("shutdown", Value::Null);
    assert_eq!(editor.response(early), Err(ErrorCode::ServerNotInitialized as i32));
    assert_eq!(editor.initialise(Path::new("/nowhere"))["serverInfo"]["name"], "scvc");
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let abandoned = common::run(common::scvc().args(["lsp", "--stdio"]), "");
    assert_eq!((abandoned.code, &*abandoned.output, &*abandoned.errors), (Some(1), "", ""));
}
