//! A running `racket` that gives accounts of files.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{env, thread};

use scvc_core::account::Account;
use serde::Serialize;

use crate::report::json;

const MODULES: [&str; 4] =
    [include_str!("marks.rkt"), include_str!("pieces.rkt"), include_str!("account.rkt"), include_str!("serve.rkt")];

/// How long Racket may take over one file, unless the environment says otherwise.
const SECONDS: u64 = 120;
const SECONDS_VARIABLE: &str = "SCVC_RACKET_SECONDS";

#[derive(Serialize)]
pub struct Request<'r> {
    pub file: &'r str,
    pub text: &'r str,
    pub libraries: Vec<&'static str>,
    /// Those whose meanings are wanted even if the file does not have them.
    pub words: Vec<&'static str>,
    pub is_named: bool,
}

pub struct Process {
    child: Child,
    requests: Sender<String>,
    answers: Receiver<String>,
    /// Holds its standard error.
    complaints: File,
}

impl Process {
    pub fn start() -> Result<Process, String> {
        let cannot_start = |error: std::io::Error| format!("`racket` cannot be run: {error}");
        let complaints = tempfile::tempfile().map_err(cannot_start)?;
        let mut child = Command::new("racket")
            .args(["-I", "racket/base"])
            .args(MODULES.into_iter().chain(["(require 'scvc-serve)"]).flat_map(|code| ["-e", code]))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(complaints.try_clone().map_err(cannot_start)?)
            .spawn()
            .map_err(cannot_start)?;
        let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        // Either pipe may block for ever, so each has a thread.
        let ((requests, to_write), (to_answer, answers)) = (mpsc::channel::<String>(), mpsc::channel());
        thread::spawn(move || to_write.into_iter().try_for_each(|line| input.write_all(line.as_bytes())));
        thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|it| to_answer.send(it))
        });
        Ok(Process { child, requests, answers, complaints })
    }

    /// The outer error leaves the process unfit for more. The inner one is Racket's complaint about the file.
    pub fn ask(&mut self, request: &Request) -> Result<Result<Account, String>, String> {
        let seconds = env::var(SECONDS_VARIABLE).ok().and_then(|text| text.parse().ok()).unwrap_or(SECONDS);
        // If the process has ended, the lack of an answer shows that.
        self.requests.send(json::line(request)).ok();
        match self.answers.recv_timeout(Duration::from_secs(seconds)) {
            Ok(line) => serde_json::from_str(&line).map_err(|_| "`racket` gave an answer that makes no sense".into()),
            Err(RecvTimeoutError::Timeout) => {
                Err(format!("`racket` has not finished after {seconds} s; set {SECONDS_VARIABLE} to wait longer"))
            }
            Err(RecvTimeoutError::Disconnected) => {
                let mut said = String::new();
                self.complaints.rewind().and_then(|()| self.complaints.read_to_string(&mut said)).ok();
                Err(format!("`racket` ended without an answer\n{said}").trim_end().into())
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
