//! Changes to a source text, which leave all else as it is.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use scvc_core::source::{FileId, Span};
use scvc_scalars::read::Text;
use scvc_syntax::read::{Syntax, skip_comments};

use super::forms;

pub struct Edits<'s> {
    source: &'s str,
    changes: Vec<Change>,
    /// By the offset that they are about.
    notes: BTreeMap<usize, BTreeSet<String>>,
}

struct Change {
    range: Range<usize>,
    text: String,
    /// Whether spaces make up for a shorter text, so that what follows keeps its line and column.
    is_padded: bool,
}

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

/// The names and literals in some forms.
fn atoms(all: &[Syntax]) -> impl Iterator<Item = Range<usize>> {
    forms::within(all).filter(|form| form.parts().next().is_none() && form.list().is_none()).map(|it| range(it.span))
}

impl<'s> Edits<'s> {
    pub fn new(source: &'s str) -> Self {
        Edits { source, changes: Vec::new(), notes: BTreeMap::new() }
    }

    /// Of two changes to nested places, only the outer one is made.
    pub fn replace(&mut self, span: Span, text: &str) {
        self.changes.push(Change { range: range(span), text: text.into(), is_padded: false });
    }

    pub fn insert(&mut self, at: u32, text: &str) {
        self.replace(Span { start: at, end: at, ..Span::default() }, text);
    }

    /// Puts `text` where a form starts, and takes out the form but for its comments and line ends.
    pub fn overwrite(&mut self, form: &Syntax, text: &str) {
        let ends: BTreeMap<usize, usize> = atoms(std::slice::from_ref(form)).map(|it| (it.start, it.end)).collect();
        let (mut input, mut text) = (Text { text: self.source, offset: form.span.start as usize }, text.to_string());
        while input.offset < form.span.end as usize {
            let start = input.offset;
            input.offset = ends.get(&start).copied().unwrap_or(0).max(self.source.ceil_char_boundary(start + 1));
            self.changes.push(Change { range: start..input.offset, text: std::mem::take(&mut text), is_padded: true });
            _ = skip_comments(&mut input, FileId::MAIN);
        }
    }

    /// Adds words to a comment at the end of the line that holds an offset.
    pub fn note(&mut self, at: usize, words: String) {
        self.notes.entry(at).or_default().insert(words);
    }

    /// Each comment starts with `opening`.
    pub fn finish(self, opening: &str) -> String {
        let Edits { source, mut changes, notes } = self;
        changes.sort_by_key(|change| (change.range.start, !change.range.is_empty(), Reverse(change.range.end)));
        let (text, waiting, quoted) = (String::new(), Vec::new(), quoted_line_ends(source));
        let (mut out, mut copied) = (Output { source, opening, text, gap: 0, notes, waiting, quoted }, 0);
        for change in changes {
            if change.range.start >= copied {
                out.copy(copied..change.range.start);
                out.change(&change);
                copied = change.range.end;
            }
        }
        out.copy(copied..source.len());
        if !out.text.ends_with('\n') {
            out.line_end(source.len());
        }
        if !out.waiting.is_empty() {
            out.line_end(usize::MAX);
        }
        out.text
    }
}

/// The offsets of the line ends inside strings and symbols, and of those that close here strings.
pub fn quoted_line_ends(source: &str) -> BTreeSet<usize> {
    let mut ends = BTreeSet::new();
    for atom in atoms(&forms::read(source).map(|(_, all)| all).unwrap_or_default()) {
        let text = &source[atom.clone()];
        ends.extend(text.match_indices('\n').map(|(at, _)| atom.start + at));
        ends.extend((text.starts_with("#<<") && !text.ends_with('\n')).then_some(atom.end));
    }
    ends
}

/// Text that is copied from the source, with notes added at the ends of its lines.
struct Output<'s> {
    source: &'s str,
    opening: &'s str,
    text: String,
    /// How many spaces the next thing on this line needs, to stand in its column.
    gap: isize,
    notes: BTreeMap<usize, BTreeSet<String>>,
    waiting: Vec<String>,
    /// The offsets of the line ends that a comment must not go before.
    quoted: BTreeSet<usize>,
}

impl Output<'_> {
    fn copy(&mut self, range: Range<usize>) {
        for (offset, character) in self.source[range.clone()].char_indices().map(|(at, it)| (range.start + at, it)) {
            match character {
                '\n' => self.line_end(offset),
                ' ' if self.gap != 0 => self.gap += 1,
                _ => {
                    let mut rest = self.source[offset..].chars().take_while(|&it| it != '\n');
                    if self.gap > 0 && rest.all(|it| ")]".contains(it)) {
                        self.gap = 0;
                    }
                    self.close_gap();
                    self.text.push(character);
                }
            }
        }
    }

    fn change(&mut self, change: &Change) {
        if !change.text.is_empty() {
            self.close_gap();
            self.text += &change.text;
        }
        if change.is_padded {
            let mut lines = self.source[change.range.clone()].rsplit('\n');
            let last = lines.next().unwrap_or_default().chars().count() as isize;
            self.gap -= change.text.chars().count() as isize;
            lines.for_each(|_| self.line_end(change.range.start));
            self.gap += last;
        }
    }

    /// Even after a text that was too long, two names must stay apart.
    fn close_gap(&mut self) {
        self.text.extend(std::iter::repeat_n(' ', if self.gap < 0 { 1 } else { self.gap as usize }));
        self.gap = 0;
    }

    fn line_end(&mut self, offset: usize) {
        while let Some(due) = self.notes.first_entry().filter(|notes| *notes.key() <= offset) {
            self.waiting.extend(due.remove());
        }
        if !self.waiting.is_empty() && !self.quoted.contains(&offset) {
            self.waiting.dedup();
            self.text += &format!(" ; {}{}", self.opening, self.waiting.join(", "));
            self.waiting.clear();
        }
        self.text.push('\n');
        self.gap = 0;
    }
}
