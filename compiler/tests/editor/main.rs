//! `scvc lsp` as an editor meets it.

mod actions;
#[path = "../common/mod.rs"]
mod common;
mod diagnostics;
mod names;
mod troubles;

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use scvc_editing::Editor;
use serde_json::{Value, json};

const MEAN: &str = "#lang racket
(define (mean numbers)
  (/ (apply + numbers) (length numbers)))
(provide (contract-out [mean (-> (listof exact-integer?) real?)]))
";

/// An editor on a folder whose name has to be encoded in a URI.
struct Session {
    editor: Editor,
    folder: tempfile::TempDir,
}

impl Deref for Session {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.editor
    }
}

impl DerefMut for Session {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.editor
    }
}

impl Session {
    /// These files are on the disk, and none is open.
    fn with(files: &[(&str, &str)]) -> Session {
        let folder = tempfile::Builder::new().prefix("a λ #1 [100%] ").tempdir().unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let mut editor = Editor::start(common::scvc());
        editor.initialise(folder.path());
        Session { editor, folder }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn uri(&self, name: &str) -> String {
        scvc_editing::uri(&self.path(name))
    }

    /// Opens a file with a text that is not saved, and waits for nothing.
    fn open(&mut self, name: &str, text: &str) {
        self.editor.open(&self.uri(name), text);
    }

    fn change(&mut self, name: &str, text: &str) -> i32 {
        self.editor.change(&self.uri(name), text)
    }

    fn close(&mut self, name: &str) {
        self.editor.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The diagnostics of a file once all work is done. The server spells the URI of a closed file in its own way.
    fn settled(&mut self, name: &str) -> Vec<Value> {
        self.settle();
        let last = self.heard.iter().rfind(|heard| file_name(&heard.params["uri"]) == name);
        last.map_or(Vec::new(), |last| last.params["diagnostics"].as_array().unwrap().clone())
    }

    /// Each as its range and the first line of its message.
    fn shown(&mut self, name: &str) -> Vec<String> {
        let headline = |shown: &Value| shown["message"].as_str().unwrap().lines().next().unwrap().to_string();
        self.settled(name).iter().map(|shown| format!("{} {}", range(&shown["range"]), headline(shown))).collect()
    }

    fn at(&self, name: &str, (line, character): (usize, usize)) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}, "position": {"line": line, "character": character}})
    }

    fn hover(&mut self, name: &str, cursor: (usize, usize)) -> String {
        let hover = self.editor.ask("textDocument/hover", self.at(name, cursor));
        hover["contents"]["value"].as_str().unwrap_or_default().into()
    }
}

fn range(range: &Value) -> String {
    let [start, end] = [&range["start"], &range["end"]].map(|it| format!("{}:{}", it["line"], it["character"]));
    format!("{start}-{end}")
}

fn file_name(uri: &Value) -> String {
    uri.as_str().unwrap_or_default().rsplit('/').next().unwrap().replace("%2E", ".")
}

/// The line and the UTF-16 column of the text that follows `before`.
fn position_after(before: &str) -> (usize, usize) {
    (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count())
}

fn position_of(text: &str, part: &str) -> (usize, usize) {
    position_after(&text[..text.find(part).unwrap()])
}
