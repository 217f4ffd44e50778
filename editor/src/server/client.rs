//! The editor's end of the protocol: what it can do, and the messages to and from it.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::sync::mpsc::Sender;
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self, DidChangeWatchedFiles, Notification as _, Progress, ShowMessage};
use lsp_types::request::{self, RegisterCapability, WorkDoneProgressCreate};
use lsp_types::{
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, InitializeParams, InitializeResult, MessageType,
    OneOf, ProgressParams, ProgressParamsValue, ProgressToken, Registration, RegistrationParams, ServerCapabilities,
    ServerInfo, ShowMessageParams, TextDocumentSyncKind, Uri, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams,
};
use serde::Serialize;
use serde_json::json;

use super::Event;
use crate::uri;

#[derive(Default)]
pub struct Client {
    /// The paths of the workspace's folders.
    pub folders: Vec<String>,
    can_watch_files: bool,
    can_show_progress: bool,
    /// Present while progress is shown.
    progress: Option<ProgressToken>,
    last_request: i32,
    unsent: Vec<Message>,
}

/// Reads on a thread of its own. A buffer that is not Unicode makes a bad message, and that must not end the server.
pub fn listen(events: Sender<Event>) {
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let received = std::iter::from_fn(|| match Message::read(&mut input) {
            Err(error) if error.kind() == ErrorKind::InvalidData => Some(Event::Garbled),
            other => other.ok().flatten().map(Event::Message),
        });
        received.chain([Event::InputEnded]).try_for_each(|event| events.send(event).ok())
    });
}

impl Client {
    /// Answers `initialize`.
    pub fn greet(&mut self, id: RequestId, parameters: InitializeParams) {
        #[expect(deprecated, reason = "editors with one folder still send only this")]
        let InitializeParams { capabilities, workspace_folders, root_uri, .. } = parameters;
        let folders: Vec<Uri> = workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        self.folders = folders.iter().chain(root_uri.iter().filter(|_| folders.is_empty())).map(uri::path).collect();
        let watching = capabilities.workspace.and_then(|workspace| workspace.did_change_watched_files);
        self.can_watch_files = watching.and_then(|watching| watching.dynamic_registration) == Some(true);
        self.can_show_progress = capabilities.window.and_then(|window| window.work_done_progress) == Some(true);

        let capabilities = ServerCapabilities {
            // With whole texts, a message that was lost does not put the server's copy wrong for good.
            text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(true.into()),
            ..ServerCapabilities::default()
        };
        let server_info = Some(ServerInfo { name: "scvc".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        self.answer(id, InitializeResult { capabilities, server_info });
    }

    /// Asks to hear of changes to source files that are not open.
    pub fn watch_files(&mut self) {
        if !self.can_watch_files {
            return;
        }
        let watcher = |glob: &str| FileSystemWatcher { glob_pattern: glob.to_string().into(), kind: None };
        let options =
            DidChangeWatchedFilesRegistrationOptions { watchers: ["**/*.rkt", "**/*.sch"].map(watcher).into() };
        let (id, method) = ("sources".into(), DidChangeWatchedFiles::METHOD.into());
        let registrations = vec![Registration { id, method, register_options: Some(json!(options)) }];
        self.ask::<RegisterCapability>(RegistrationParams { registrations });
    }

    pub fn show_progress(&mut self, is_busy: bool) {
        if !self.can_show_progress || is_busy == self.progress.is_some() {
            return;
        }
        let (token, step) = match self.progress.take() {
            Some(token) => (token, WorkDoneProgress::End(Default::default())),
            None => {
                let token = ProgressToken::String(format!("scvc-{}", self.last_request));
                self.ask::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() });
                let begin = WorkDoneProgressBegin { title: "verifying".into(), ..Default::default() };
                (self.progress.insert(token).clone(), WorkDoneProgress::Begin(begin))
            }
        };
        self.notify::<Progress>(ProgressParams { token, value: ProgressParamsValue::WorkDone(step) });
    }

    pub fn complain(&mut self, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
    }

    pub fn notify<N: notification::Notification>(&mut self, parameters: N::Params) {
        self.unsent.push(Notification::new(N::METHOD.into(), parameters).into());
    }

    /// Nothing depends on the editor's answer.
    fn ask<R: request::Request>(&mut self, parameters: R::Params) {
        self.last_request += 1;
        self.unsent.push(Request::new(self.last_request.into(), R::METHOD.into(), parameters).into());
    }

    pub fn answer(&mut self, id: RequestId, result: impl Serialize) {
        self.unsent.push(Response::new_ok(id, result).into());
    }

    pub fn refuse(&mut self, id: RequestId, code: ErrorCode, reason: impl Display) {
        self.unsent.push(Response::new_err(id, code as i32, reason.to_string()).into());
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.unsent.drain(..).try_for_each(|message| message.write(&mut io::stdout().lock()))
    }
}
