//! The open documents, what is known of each, and whose turn it is to be analysed.

use std::thread;

use lsp_types::Uri;

use super::process::{self, Launcher, Worker, WorkerId};
use crate::job::{self, Job, Kind, Name, Remark, Task, Update};
use crate::uri;

/// The one that the user has worked on last comes first.
#[derive(Default)]
pub struct Documents(Vec<Document>);

/// Each is analysed as a program of its own, as by `scvc verify`.
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    text: String,
    pub stage: Stage,
    worker: Option<Worker>,
    /// The real paths that the analysis rests on. Until they are known, it may rest on any.
    files: Option<Vec<String>>,
    pub names: Vec<Name>,
    /// While it is analysed again, it keeps its remarks on the files that have not changed.
    pub remarks: Vec<Remark>,
    /// Whether `remarks` are from the present texts. Until then the editor keeps what it shows, and does not flicker.
    pub has_news: bool,
    had_errors: bool,
}

/// How far the analysis of the present texts has come.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Stage {
    Begun,
    Indexed,
    /// The search for counterexamples may still go on.
    Verified,
    Done,
}

impl Documents {
    pub fn all(&self) -> &[Document] {
        &self.0
    }

    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.iter().find(|document| document.uri == *uri)
    }

    pub fn is_busy(&self) -> bool {
        self.0.iter().any(|document| document.stage < Stage::Done)
    }

    /// Opens a document, or gives it a new text.
    pub fn set(&mut self, uri: Uri, version: i32, text: String) {
        let file = uri::real_path(&uri);
        let mut document = self.remove(&uri).unwrap_or_else(|| Document::new(uri));
        (document.version, document.text) = (version, text);
        document.start_over(&file);
        self.changed(&file);
        self.0.insert(0, document);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.remove(uri);
        self.changed(&uri::real_path(uri));
    }

    pub fn changed_on_disk(&mut self, file: &str) {
        if self.0.iter().all(|document| uri::real_path(&document.uri) != file) {
            self.changed(file);
        }
    }

    pub fn bring_to_front(&mut self, uri: &Uri) {
        self.remove(uri).into_iter().for_each(|document| self.0.insert(0, document));
    }

    fn remove(&mut self, uri: &Uri) -> Option<Document> {
        self.0.iter().position(|document| document.uri == *uri).map(|index| self.0.remove(index))
    }

    fn changed(&mut self, file: &str) {
        for document in &mut self.0 {
            if document.files.as_ref().is_none_or(|files| files.iter().any(|other| other == file)) {
                document.start_over(file);
            }
        }
    }

    pub fn job(&self, uri: &Uri, task: Task) -> Job {
        let texts = self.0.iter().map(|document| (document.uri.clone(), document.text.clone())).collect();
        Job { task, uri: uri.clone(), texts }
    }

    /// Gives a core to each of the first documents that need one, and takes it from any behind them.
    pub fn schedule(&mut self, launcher: &mut Launcher) {
        let unfinished: Vec<usize> = (0..self.0.len()).filter(|&index| self.0[index].stage < Stage::Done).collect();
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let (due, later) = unfinished.split_at(cores.min(unfinished.len()));
        later.iter().for_each(|&index| self.0[index].worker = None);
        for &index in due {
            if self.0[index].worker.is_none() {
                self.0[index].worker = Some(launcher.start(self.job(&self.0[index].uri, Task::Analyse)));
            }
        }
    }

    fn served_by(&mut self, id: WorkerId) -> Option<&mut Document> {
        self.0.iter_mut().find(|document| document.worker.as_ref().is_some_and(|worker| worker.id == id))
    }

    pub fn receive(&mut self, worker: WorkerId, update: Update) {
        if let Some(document) = self.served_by(worker) {
            document.receive(update);
        }
    }

    pub fn part_with(&mut self, worker: WorkerId) {
        if let Some(document) = self.served_by(worker) {
            document.worker.take().and_then(Worker::failure).into_iter().for_each(|failure| document.fail(failure));
            document.stage = Stage::Done;
        }
    }
}

impl Document {
    fn new(uri: Uri) -> Document {
        let (version, text, worker, files, names, remarks, has_news, had_errors) = Default::default();
        Document { uri, version, text, stage: Stage::Begun, worker, files, names, remarks, has_news, had_errors }
    }

    /// Drops the work on the document, because `file` has changed.
    fn start_over(&mut self, file: &str) {
        (self.stage, self.worker, self.files, self.has_news) = (Stage::Begun, None, None, false);
        self.names.clear();
        self.remarks.retain(|remark| remark.location.uri != self.uri && uri::real_path(&remark.location.uri) != file);
    }

    fn receive(&mut self, update: Update) {
        match update {
            Update::Errors(errors) => {
                let had_errors = std::mem::replace(&mut self.had_errors, !errors.is_empty());
                if had_errors || self.had_errors {
                    (self.remarks, self.has_news) = (errors, true);
                }
            }
            Update::Names { names, files } => {
                (self.names, self.files, self.stage) = (names, Some(files), Stage::Indexed)
            }
            Update::Verdicts(remarks) => (self.remarks, self.has_news, self.stage) = (remarks, true, Stage::Verified),
            Update::Fault(panic) => self.fail(process::fault(&panic)),
            Update::Answer(_) => {}
        }
    }

    /// What the analysis had found by then stands.
    fn fail(&mut self, message: String) {
        if !std::mem::replace(&mut self.has_news, true) {
            self.remarks.clear();
        }
        self.remarks.push(Remark::plain(Kind::Error, job::start_of(&self.uri), message));
    }
}
