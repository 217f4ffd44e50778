//! Editing the source text.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use scvc_core::Program;
use scvc_core::source::{FileId, Span};
use scvc_syntax::read::{Syntax, read_forms, read_header};
use scvc_verifier::Status;

use crate::report::Finding;

/// Every file of the program, with `any/c` for each of `finished` and a comment for each open check.
pub fn text(program: &Program, finished: &[Span], checks: &[Finding]) -> String {
    let files = program.sources.files();
    let section = |number: usize| {
        let heading = if files.len() > 1 { format!(";;; {}\n", files[number].name) } else { String::new() };
        heading + &edited(program, FileId(number as u32), finished, checks)
    };
    (0..files.len()).map(section).collect::<Vec<_>>().join("\n")
}

fn edited(program: &Program, file: FileId, finished: &[Span], checks: &[Finding]) -> String {
    let source = &program.sources.file(file).text;
    let mut finished: Vec<_> = finished.iter().filter(|span| span.file == file).collect();
    finished.sort_by_key(|span| (span.start, Reverse(span.end)));
    let mut notes: BTreeMap<usize, BTreeSet<String>> = BTreeMap::new();
    for check in checks.iter().filter(|check| check.span.file == file && check.status != Status::Proved) {
        notes.entry(check.span.start as usize).or_default().insert(check.brief());
    }
    let mut out = Output { text: String::new(), notes, waiting: Vec::new(), quoted: quoted_line_ends(source, file) };
    let mut copied = 0;
    for span in finished {
        if span.start as usize >= copied {
            out.copy(source, copied..span.start as usize);
            out.text.push_str("any/c");
            copied = span.end as usize;
        }
    }
    out.copy(source, copied..source.len());
    if !out.text.ends_with('\n') {
        out.end_line();
    }
    out.text
}

/// The offsets of the line ends inside strings and symbols.
fn quoted_line_ends(source: &str, file: FileId) -> BTreeSet<usize> {
    let mut input = scvc_scalars::read::Text::new(source);
    let forms = read_header(&mut input, file).and_then(|_| read_forms(&mut input, file)).unwrap_or_default();
    let mut pending: Vec<&Syntax> = forms.iter().collect();
    let mut ends = BTreeSet::new();
    while let Some(form) = pending.pop() {
        pending.extend(form.parts());
        if form.parts().next().is_none() {
            let start = form.span.start as usize;
            ends.extend(source[start..form.span.end as usize].match_indices('\n').map(|(at, _)| start + at));
        }
    }
    ends
}

/// Text that is copied from the source, with notes added at the ends of its lines.
struct Output {
    text: String,
    /// By the offset that they are about.
    notes: BTreeMap<usize, BTreeSet<String>>,
    waiting: Vec<String>,
    /// The offsets of the line ends that a comment must not go before.
    quoted: BTreeSet<usize>,
}

impl Output {
    fn copy(&mut self, source: &str, range: Range<usize>) {
        for (offset, character) in source[range.clone()].char_indices() {
            while let Some(due) = self.notes.first_entry().filter(|notes| *notes.key() <= range.start + offset) {
                self.waiting.extend(due.remove());
            }
            match character {
                '\n' if !self.quoted.contains(&(range.start + offset)) => self.end_line(),
                _ => self.text.push(character),
            }
        }
    }

    fn end_line(&mut self) {
        if !self.waiting.is_empty() {
            self.waiting.dedup();
            self.text += &format!(" ; checks {}", self.waiting.join(", "));
            self.waiting.clear();
        }
        self.text.push('\n');
    }
}
