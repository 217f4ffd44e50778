//! An editor without a screen, which drives `scvc lsp` for the benchmark and the tests.
//!
//! It writes the protocol's JSON itself, so it shares no types with the server. It panics if the server misbehaves.

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

pub use lsp_server::ErrorCode;
use lsp_server::{Message, Notification, Request, RequestId, Response};
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

/// A server that says nothing for so long hangs.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Editor {
    pub server: Child,
    /// Every notification so far.
    pub heard: Vec<Notification>,
    input: ChildStdin,
    output: Receiver<Message>,
    responses: BTreeMap<RequestId, Response>,
    is_busy: bool,
    /// Numbers both requests and versions.
    serial: i32,
}

/// It encodes more than the server does, as some editors do.
pub fn uri(path: &Path) -> String {
    let encoded = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC).to_string();
    format!("file://{}", encoded.replace("%2F", "/"))
}

impl Editor {
    /// Starts the server of this `scvc`, and says nothing to it yet.
    pub fn start(mut scvc: Command) -> Editor {
        let mut server = scvc.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("scvc starts");
        let (input, pipe) = server.stdin.take().zip(server.stdout.take()).expect("both are piped");
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut pipe = BufReader::new(pipe);
            std::iter::from_fn(|| Message::read(&mut pipe).ok()?).try_for_each(|message| sender.send(message).ok())
        });
        let (heard, responses, is_busy, serial) = Default::default();
        Editor { server, heard, input, output, responses, is_busy, serial }
    }

    pub fn initialise(&mut self, folder: &Path) -> Value {
        let capabilities = json!({"window": {"workDoneProgress": true}});
        let answer = self.ask("initialize", json!({"rootUri": uri(folder), "capabilities": capabilities}));
        self.notify("initialized", json!({}));
        answer
    }

    pub fn send_bytes(&mut self, content: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", content.len());
        self.input.write_all(&[header.as_bytes(), content].concat()).expect("the server reads");
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(&mut self.input).expect("the server reads");
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters));
    }

    /// Sends a request, and gives its number.
    pub fn request(&mut self, method: &str, parameters: Value) -> i32 {
        self.serial += 1;
        self.send(Request::new(self.serial.into(), method.into(), parameters));
        self.serial
    }

    /// The result of a request, or the code of its error.
    pub fn response(&mut self, request: i32) -> Result<Value, i32> {
        self.wait_until(|editor| editor.responses.contains_key(&request.into()));
        self.responses.remove(&request.into()).expect("it has come").response_result.map_err(|error| error.code)
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        let request = self.request(method, parameters);
        self.response(request).unwrap_or_else(|code| panic!("`{method}` fails with {code}"))
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "racket", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Gives the new version.
    pub fn change(&mut self, uri: &str, text: &str) -> i32 {
        self.serial += 1;
        let document = json!({"uri": uri, "version": self.serial});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
        self.serial
    }

    pub fn wait_until(&mut self, has_come: impl Fn(&Editor) -> bool) {
        while !has_come(self) {
            match self.output.recv_timeout(PATIENCE).expect("the server goes on") {
                Message::Request(request) => self.send(Response::new_ok(request.id, ())),
                Message::Response(response) => _ = self.responses.insert(response.id.clone(), response),
                Message::Notification(notification) => {
                    if notification.method == "$/progress" {
                        self.is_busy = notification.params["value"]["kind"] != "end";
                    }
                    self.heard.push(notification);
                }
            }
        }
    }

    /// Waits until the server has read all that was sent. It refuses an unknown request at once.
    pub fn catch_up(&mut self) {
        let request = self.request("unknown", json!({}));
        self.response(request).expect_err("there is no such method");
    }

    /// Waits until the server has no work left.
    pub fn settle(&mut self) {
        self.catch_up();
        self.wait_until(|editor| !editor.is_busy);
    }

    /// The parameters of each `publishDiagnostics` for a file, the oldest first.
    pub fn publications(&self, uri: &str) -> impl DoubleEndedIterator<Item = &Value> {
        let all = self.heard.iter().filter(|heard| heard.method == "textDocument/publishDiagnostics");
        all.map(|heard| &heard.params).filter(move |parameters| parameters["uri"] == uri)
    }

    /// What the editor shows for a file now.
    pub fn diagnostics(&self, uri: &str) -> &[Value] {
        self.publications(uri).next_back().and_then(|last| last["diagnostics"].as_array()).map_or(&[], Vec::as_slice)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
