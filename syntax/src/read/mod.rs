//! From the bytes of a source file to its language and its forms.

mod file;

use std::ops::Range;
use std::rc::Rc;

pub use file::{Header, MAX_FILE_BYTES, decode, read_forms, read_header, skip_comments};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Span};
use scvc_scalars::Datum;
use scvc_scalars::read::{Builder, Equality, ReadError, Text};

pub use crate::object::Syntax;
use crate::object::{Node, Properties, ScopeSet};

/// Parsing a number takes time that grows with the square of its length.
const MAX_NUMBER_LENGTH: usize = 100_000;

/// Reads the next form of a file's text.
pub fn read_form(input: &mut Text, file: FileId) -> Result<Option<Syntax>, Box<Diagnostic>> {
    let start = input.offset;
    let form = scvc_scalars::read::read(input, &mut SyntaxBuilder(file, input.text));
    form.map_err(|error| Box::new(diagnose(error, input.text, start, file)))
}

fn diagnose(error: ReadError, text: &str, form_start: usize, file: FileId) -> Diagnostic {
    // A bracket in the first column almost always starts the next form.
    let next_form =
        text[error.range.start..].find("\n(").filter(|_| error.unfinished && error.range.start >= form_start);
    let hint = next_form.filter(|_| text[error.range.start..].starts_with(['(', '[', '{'])).map(|distance| {
        let line = text[..error.range.start + distance].matches('\n').count() + 2;
        format!("the indentation suggests that it is missing before line {line}")
    });
    let colours = || "the file holds a terminal's colour codes; save it as plain text".into();
    let hint = text.contains("\x1b[").then(colours).or(hint);
    let range = error.range.start..text.ceil_char_boundary(error.range.end);
    Diagnostic { message: error.message, span: Some(SyntaxBuilder(file, text).span(range)), hint }
}

fn has_huge_exact_exponent(spelling: &str) -> bool {
    let mut exponents = spelling.trim_start_matches(['#', 'e', 'b', 'o', 'd']).split(['e', 'd', 'f', 's', 'l']).skip(1);
    let is_huge = |exponent: &str| {
        exponent.trim_start_matches(['+', '-', '0']).bytes().take_while(u8::is_ascii_digit).count() > 3
    };
    spelling.contains("#e") && !spelling.contains("#x") && exponents.any(is_huge)
}

/// Makes syntax from the text of a file.
struct SyntaxBuilder<'t>(FileId, &'t str);

impl SyntaxBuilder<'_> {
    fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.0, start: range.start as u32, end: range.end as u32 }
    }
}

impl Builder for SyntaxBuilder<'_> {
    type Node = Syntax;

    fn admit_number(&mut self, spelling: &str) -> Result<(), String> {
        if spelling.len() > MAX_NUMBER_LENGTH {
            return Err(format!("this number is longer than {MAX_NUMBER_LENGTH} characters, which is scvc's limit"));
        }
        if spelling.starts_with('#') && has_huge_exact_exponent(&spelling.to_ascii_lowercase()) {
            return Err("the exponent of this exact number is above 999, which is scvc's limit; use `expt`".into());
        }
        Ok(())
    }

    fn atom(&mut self, datum: Datum, range: Range<usize>) -> Syntax {
        match datum {
            Datum::Symbol(text) => Syntax::new(Node::name(text), self.span(range)),
            Datum::Keyword(text) => Syntax::new(Node::Keyword(text.into()), self.span(range)),
            _ => Syntax::new_literal(datum, self.span(range)),
        }
    }

    fn list(&mut self, items: Vec<Syntax>, tail: Option<Syntax>, range: Range<usize>) -> Syntax {
        let bracket = self.1[range.start..].chars().next().filter(|start| matches!(start, '[' | '{'));
        let properties = Properties { bracket, ..Properties::default() };
        Syntax::assemble(Node::pairs(items, tail.as_ref()), ScopeSet::default(), properties, self.span(range))
    }

    fn vector(&mut self, items: Vec<Syntax>, range: Range<usize>) -> Syntax {
        Syntax::new(Node::Vector(items.into()), self.span(range))
    }

    fn boxed(&mut self, content: Syntax, range: Range<usize>) -> Syntax {
        Syntax::new(Node::Box(Rc::new(content)), self.span(range))
    }

    fn prefab(&mut self, items: Vec<Syntax>, range: Range<usize>) -> Result<Syntax, String> {
        if items.first().is_none_or(|key| key.parts().next().unwrap_or(key).name().is_none()) {
            return Err("a prefab struct starts with the name of its type".into());
        }
        Ok(Syntax::new(Node::Prefab(items.into()), self.span(range)))
    }

    fn hash(&mut self, keys: Equality, entries: Vec<Syntax>, range: Range<usize>) -> Result<Syntax, String> {
        if entries.iter().any(|entry| entry.pairs().0.is_empty()) {
            return Err("each entry of a hash table must be a pair, `(key . value)`".into());
        }
        Ok(Syntax::new(Node::Hash(keys, entries.into()), self.span(range)))
    }
}
