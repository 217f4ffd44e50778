//! The editor's questions. Each waits until the analysis has come so far that its answer can no longer change.

use std::cmp::Reverse;

use lsp_server::{ErrorCode, Request, RequestId};
use lsp_types::request::{CodeActionRequest, GotoDefinition, HoverRequest, References, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionParams, Hover, HoverContents, MarkupContent, MarkupKind, Position, Range,
    ReferenceParams, TextDocumentPositionParams, Uri,
};
use serde_json::{Value, from_value, json};

use super::client::Client;
use super::diagnostics::each_once;
use super::documents::{Document, Documents, Stage};
use super::process::{self, Launcher, Worker, WorkerId};
use crate::job::{self, Kind, Name, Remark, Task, Update};

#[derive(Default)]
pub struct Requests(Vec<Pending>);

pub struct Pending {
    pub id: RequestId,
    pub uri: Uri,
    question: Question,
    /// Present once a worker has the question.
    pub worker: Option<Worker>,
}

enum Question {
    Hover(Position),
    Definition(Position),
    References { position: Position, with_definition: bool },
    Actions { range: Range, wants_fixes: bool },
}

enum Step {
    Wait,
    Answer(Value),
    Delegate(Task),
}

impl Requests {
    pub fn add(&mut self, Request { id, method, params }: Request, documents: &mut Documents, client: &mut Client) {
        match parse(&method, params) {
            Ok(Some((uri, question))) => {
                documents.bring_to_front(&uri);
                self.0.push(Pending { id, uri, question, worker: None });
            }
            Ok(None) => client.refuse(id, ErrorCode::MethodNotFound, format!("scvc does not serve `{method}`")),
            Err(error) => client.refuse(id, ErrorCode::InvalidParams, error),
        }
    }

    /// Takes each request as far as it can go now.
    pub fn advance(&mut self, documents: &Documents, launcher: &mut Launcher, client: &mut Client) {
        for mut pending in std::mem::take(&mut self.0) {
            let step = match documents.get(&pending.uri) {
                _ if pending.worker.is_some() => Step::Wait,
                Some(document) => pending.question.step(document, &client.folders),
                None => Step::Answer(Value::Null),
            };
            match step {
                Step::Answer(answer) => client.answer(pending.id, answer),
                Step::Wait => self.0.push(pending),
                Step::Delegate(task) => {
                    pending.worker = Some(launcher.start(documents.job(&pending.uri, task)));
                    self.0.push(pending);
                }
            }
        }
    }

    pub fn cancel(&mut self, which: impl Fn(&Pending) -> bool, code: ErrorCode, client: &mut Client) {
        self.0
            .extract_if(.., |pending| which(pending))
            .for_each(|pending| client.refuse(pending.id, code, "cancelled"));
    }

    pub fn waits_for(&self, worker: WorkerId) -> bool {
        self.0.iter().any(|pending| pending.is_with(worker))
    }

    pub fn receive(&mut self, worker: WorkerId, update: Update, client: &mut Client) {
        let Some(pending) = self.0.extract_if(.., |pending| pending.is_with(worker)).next() else { return };
        match update {
            Update::Answer(answer) => client.answer(pending.id, answer),
            Update::Fault(panic) => client.refuse(pending.id, ErrorCode::InternalError, process::fault(&panic)),
            Update::Errors(_) | Update::Names { .. } | Update::Verdicts(_) => self.0.push(pending),
        }
    }

    /// A request whose worker has ended without an answer has failed.
    pub fn part_with(&mut self, worker: WorkerId, client: &mut Client) {
        for pending in self.0.extract_if(.., |pending| pending.is_with(worker)) {
            let failure = pending.worker.and_then(Worker::failure).unwrap_or_else(|| process::fault("no answer"));
            client.refuse(pending.id, ErrorCode::InternalError, failure);
        }
    }
}

impl Pending {
    fn is_with(&self, id: WorkerId) -> bool {
        self.worker.as_ref().is_some_and(|worker| worker.id == id)
    }
}

fn parse(method: &str, parameters: Value) -> serde_json::Result<Option<(Uri, Question)>> {
    let at = |place: TextDocumentPositionParams, ask: &dyn Fn(Position) -> Question| {
        (place.text_document.uri, ask(place.position))
    };
    Ok(Some(match method {
        HoverRequest::METHOD => at(from_value(parameters)?, &Question::Hover),
        GotoDefinition::METHOD => at(from_value(parameters)?, &Question::Definition),
        References::METHOD => {
            let ReferenceParams { text_document_position, context, .. } = from_value(parameters)?;
            let with_definition = context.include_declaration;
            at(text_document_position, &|position| Question::References { position, with_definition })
        }
        CodeActionRequest::METHOD => {
            let CodeActionParams { text_document, range, context, .. } = from_value(parameters)?;
            let wants_fixes = context.only.is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
            (text_document.uri, Question::Actions { range, wants_fixes })
        }
        _ => return Ok(None),
    }))
}

impl Question {
    fn step(&self, document: &Document, folders: &[String]) -> Step {
        match *self {
            Question::Definition(_) if document.stage < Stage::Indexed => Step::Wait,
            Question::Definition(cursor) => {
                let mut places: Vec<_> = names_at(document, cursor).map(|(name, _)| &name.definition).collect();
                places.dedup();
                Step::Answer(json!(places))
            }
            Question::References { position, with_definition } => {
                Step::Delegate(Task::References { position, with_definition, folders: folders.into() })
            }
            Question::Hover(cursor) => {
                let checks = innermost(checks_in(document, |range| range.start <= cursor && cursor < range.end));
                if is_settled(document, &checks) {
                    Step::Answer(json!(hover(document, cursor, &checks)))
                } else {
                    Step::Wait
                }
            }
            Question::Actions { wants_fixes: false, .. } => Step::Answer(json!([])),
            Question::Actions { range, .. } => {
                let checks = checks_in(document, |other| other.start <= range.end && range.start <= other.end);
                let mut examples: Vec<_> = checks.iter().filter_map(|check| check.example.clone()).collect();
                examples.dedup();
                match examples.is_empty() {
                    _ if !is_settled(document, &checks) => Step::Wait,
                    true => Step::Answer(json!([])),
                    false => Step::Delegate(Task::Tests(examples)),
                }
            }
        }
    }
}

/// The search for counterexamples changes only verdicts of `unproved`.
fn is_settled(document: &Document, checks: &[&Remark]) -> bool {
    let may_change = checks.iter().any(|check| check.kind == Kind::Unproved);
    document.stage >= if may_change { Stage::Done } else { Stage::Verified }
}

fn checks_in(document: &Document, is_wanted: impl Fn(Range) -> bool) -> Vec<&Remark> {
    let checks = document.remarks.iter().filter(|remark| remark.kind.verdict().is_some());
    each_once(checks.filter(|check| check.location.uri == document.uri && is_wanted(check.location.range)).collect())
}

/// Of checks that nest, those at the smallest place, the worst first.
fn innermost(mut checks: Vec<&Remark>) -> Vec<&Remark> {
    let smallest =
        checks.iter().map(|check| check.location.range).max_by_key(|range| (range.start, Reverse(range.end)));
    checks.retain(|check| Some(check.location.range) == smallest);
    checks.sort_by_key(|check| Reverse(check.kind));
    checks
}

fn names_at(document: &Document, cursor: Position) -> impl Iterator<Item = (&Name, Range)> {
    let mentions = document.names.iter().flat_map(|name| name.mentions.iter().map(move |range| (name, *range)));
    mentions.filter(move |(_, range)| job::touches(*range, cursor))
}

/// It is plain text, since it quotes the user's code.
fn hover(document: &Document, cursor: Position, checks: &[&Remark]) -> Option<Hover> {
    let (mut paragraphs, mut range) = (Vec::new(), None);
    for (name, mention) in names_at(document, cursor).filter(|(name, _)| !name.contracts.is_empty()) {
        paragraphs.extend(name.contracts.iter().map(|contract| format!("{}: {contract}", name.text)));
        range = Some(mention);
    }
    paragraphs.extend(checks.iter().filter_map(|check| Some(format!("{}: {}", check.kind.verdict()?, check.message))));
    let range = range.or(checks.first().map(|check| check.location.range))?;
    let text = MarkupContent { kind: MarkupKind::PlainText, value: paragraphs.join("\n\n") };
    Some(Hover { contents: HoverContents::Markup(text), range: Some(range) })
}
