//! The server's loop. One thread takes the messages of the editor and of the workers in turn, and waits for neither.

mod client;
mod diagnostics;
mod documents;
mod process;
mod requests;

use std::io;
use std::process::Command;
use std::sync::mpsc;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument, Exit, Initialized,
    Notification as _,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{NumberOrString, Uri};
use serde_json::Value;

use self::client::Client;
use self::diagnostics::Published;
use self::documents::Documents;
use self::process::{Launcher, WorkerId};
use self::requests::Requests;
use crate::job::Update;
use crate::uri;

enum Event {
    Message(Message),
    /// The editor sent something that is not the protocol's JSON.
    Garbled,
    InputEnded,
    Update(WorkerId, Update),
    WorkerEnded(WorkerId),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    phase: Phase,
    client: Client,
    launcher: Launcher,
    documents: Documents,
    published: Published,
    requests: Requests,
}

/// Serves on standard input and output until the editor leaves, and tells whether it asked for a shutdown first.
/// `worker` gives a command that runs [`work`](crate::worker::work).
pub fn serve(worker: fn() -> Command) -> io::Result<bool> {
    let (sender, events) = mpsc::channel();
    client::listen(sender.clone());
    let (client, documents, published, requests) = Default::default();
    let launcher = Launcher::new(worker, sender);
    let mut server = Server { phase: Phase::Starting, client, launcher, documents, published, requests };
    loop {
        // Work starts only when nothing is waiting, so a burst of edits costs one analysis.
        let event = events.try_recv().or_else(|_| {
            server.documents.schedule(&mut server.launcher);
            events.recv()
        });
        match event.expect("the launcher holds a sender") {
            Event::Message(Message::Notification(notification)) if notification.method == Exit::METHOD => break,
            Event::InputEnded => break,
            Event::Message(Message::Notification(notification)) => server.notice(notification),
            Event::Message(Message::Request(request)) => server.take(request),
            Event::Message(Message::Response(_)) => {}
            Event::Garbled => server.client.complain("scvc ignored a message that is not JSON in UTF-8".into()),
            Event::Update(worker, update) if server.requests.waits_for(worker) => {
                server.requests.receive(worker, update, &mut server.client)
            }
            Event::Update(worker, update) => server.documents.receive(worker, update),
            Event::WorkerEnded(worker) => {
                server.documents.part_with(worker);
                server.requests.part_with(worker, &mut server.client);
            }
        }
        server.published.refresh(&server.documents, &mut server.client);
        server.client.show_progress(server.documents.is_busy());
        server.requests.advance(&server.documents, &mut server.launcher, &mut server.client);
        server.client.flush()?;
    }
    Ok(server.phase == Phase::ShutDown)
}

impl Server {
    fn take(&mut self, request: Request) {
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => match serde_json::from_value(request.params) {
                Ok(parameters) => {
                    self.client.greet(request.id, parameters);
                    self.phase = Phase::Serving;
                }
                Err(error) => self.client.refuse(request.id, ErrorCode::InvalidParams, error),
            },
            (Phase::Starting, _) => self.client.refuse(request.id, ErrorCode::ServerNotInitialized, "not initialised"),
            (Phase::ShutDown, _) | (_, Initialize::METHOD) => {
                self.client.refuse(request.id, ErrorCode::InvalidRequest, "too late for this request")
            }
            (Phase::Serving, Shutdown::METHOD) => {
                self.requests.cancel(|_| true, ErrorCode::RequestCanceled, &mut self.client);
                (self.phase, self.documents, self.published) =
                    (Phase::ShutDown, Default::default(), Default::default());
                self.client.answer(request.id, Value::Null);
            }
            (Phase::Serving, _) => self.requests.add(request, &mut self.documents, &mut self.client),
        }
    }

    fn notice(&mut self, Notification { method, params }: Notification) {
        if self.phase == Phase::Serving
            && let Err(error) = self.obey(&method, params)
        {
            self.client.complain(format!("scvc ignored `{method}`: {error}"));
        }
    }

    fn obey(&mut self, method: &str, parameters: Value) -> serde_json::Result<()> {
        match method {
            Initialized::METHOD => self.client.watch_files(),
            DidOpenTextDocument::METHOD => {
                let document = parse::<DidOpenTextDocument>(parameters)?.text_document;
                self.documents.set(document.uri, document.version, document.text);
            }
            DidChangeTextDocument::METHOD => {
                let mut parameters = parse::<DidChangeTextDocument>(parameters)?;
                let Some(change) = parameters.content_changes.pop() else { return Ok(()) };
                if change.range.is_some() {
                    return Err(serde::de::Error::custom("the server asks for whole texts"));
                }
                self.drop_requests_on(&parameters.text_document.uri);
                self.documents.set(parameters.text_document.uri, parameters.text_document.version, change.text);
            }
            DidCloseTextDocument::METHOD => {
                let uri = parse::<DidCloseTextDocument>(parameters)?.text_document.uri;
                self.drop_requests_on(&uri);
                self.documents.close(&uri);
            }
            DidChangeWatchedFiles::METHOD => {
                let changes = parse::<DidChangeWatchedFiles>(parameters)?.changes;
                changes.iter().for_each(|change| self.documents.changed_on_disk(&uri::real_path(&change.uri)));
            }
            Cancel::METHOD => {
                let id = match parse::<Cancel>(parameters)?.id {
                    NumberOrString::Number(number) => RequestId::from(number),
                    NumberOrString::String(text) => RequestId::from(text),
                };
                self.requests.cancel(|pending| pending.id == id, ErrorCode::RequestCanceled, &mut self.client);
            }
            _ => {}
        }
        Ok(())
    }

    /// A request that a worker has begun rests on the text of every open document.
    fn drop_requests_on(&mut self, uri: &Uri) {
        let is_stale = |pending: &requests::Pending| pending.uri == *uri || pending.worker.is_some();
        self.requests.cancel(is_stale, ErrorCode::ContentModified, &mut self.client);
    }
}

fn parse<N: lsp_types::notification::Notification>(parameters: Value) -> serde_json::Result<N::Params> {
    serde_json::from_value(parameters)
}
