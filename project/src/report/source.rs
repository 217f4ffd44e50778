//! Messages that quote the source, drawn by `codespan-reporting`.

use std::ops::Range;

use codespan_reporting::diagnostic::{self, Label, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Sources, Span};

/// A line longer than this many bytes is named but not quoted.
const LONGEST_QUOTED_LINE: usize = 500;

/// Whether a message is drawn with a terminal's colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Coloured,
}

impl Colour {
    /// What suits `stream`, given the `NO_COLOR` convention.
    pub fn for_stream(stream: &impl std::io::IsTerminal) -> Colour {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        if stream.is_terminal() && !refused { Colour::Coloured } else { Colour::Plain }
    }
}

/// Something to say about a place in the source.
pub(super) struct Message {
    pub severity: Severity,
    pub headline: String,
    pub span: Option<Span>,
    /// What to write under the quoted source.
    pub label: String,
    pub notes: Vec<String>,
}

/// What is wrong with a source file, as its author reads it.
pub fn rejection(sources: &Sources, diagnostic: &Diagnostic, colour: Colour) -> String {
    let message = Message {
        severity: Severity::Error,
        headline: diagnostic.message.clone(),
        span: diagnostic.span,
        label: String::new(),
        notes: diagnostic.hint.iter().cloned().collect(),
    };
    message.draw(sources, colour)
}

impl Message {
    pub(super) fn draw(self, sources: &Sources, colour: Colour) -> String {
        let mut drawn = diagnostic::Diagnostic::new(self.severity).with_message(&self.headline);
        match self.span.map(|span| (span, quotable(sources, span))) {
            Some((span, Some(range))) => drawn.labels.push(Label::primary(span.file, range).with_message(self.label)),
            Some((span, None)) => drawn.notes.push(format!("at {} {}", sources.place(span), self.label)),
            None => {}
        }
        drawn.notes.extend(self.notes);
        let mut buffer = if colour == Colour::Coloured { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &Quoted(sources), &drawn) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}\n", self.headline),
        }
    }
}

/// The part of `span` on its first line, unless that line is too long to show.
fn quotable(sources: &Sources, span: Span) -> Option<Range<usize>> {
    let text = &sources.file(span.file).text;
    let start = span.start as usize;
    let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |length| start + length);
    (line_end - line_start <= LONGEST_QUOTED_LINE).then_some(start..line_end.min(span.end as usize))
}

struct Quoted<'s>(&'s Sources);

impl<'s> Files<'s> for Quoted<'s> {
    type FileId = FileId;
    type Name = &'s str;
    type Source = &'s str;

    fn name(&'s self, file: FileId) -> Result<&'s str, files::Error> {
        Ok(&self.0.file(file).path)
    }

    fn source(&'s self, file: FileId) -> Result<&'s str, files::Error> {
        Ok(&self.0.file(file).text)
    }

    fn line_index(&'s self, file: FileId, offset: usize) -> Result<usize, files::Error> {
        Ok(self.0.place(Span { file, start: offset as u32, end: offset as u32 }).line as usize - 1)
    }

    /// Counts from 0, as Racket and the blame messages do.
    fn column_number(&'s self, file: FileId, _line: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.0.place(Span { file, start: offset as u32, end: offset as u32 }).column as usize)
    }

    fn line_range(&'s self, file: FileId, line: usize) -> Result<Range<usize>, files::Error> {
        let text = &self.0.file(file).text;
        let mut starts = files::line_starts(text).skip(line);
        Ok(starts.next().unwrap_or(text.len())..starts.next().unwrap_or(text.len()))
    }
}
