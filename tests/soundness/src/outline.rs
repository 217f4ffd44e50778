//! The nesting of a source text, for tools that edit it in place.

use std::ops::Range;

use scvc_scalars::Datum;
use scvc_scalars::read::{self, Builder, Equality, Text};

pub(crate) struct Form {
    pub(crate) range: Range<usize>,
    pub(crate) parts: Vec<Form>,
}

impl Form {
    /// The whole text as one form, as far as it can be read.
    pub(crate) fn of(text: &str) -> Form {
        // Each `#lang` line becomes a comment of the same length.
        let readable = text.replace("#lang ", ";lang ");
        let mut input = Text::new(&readable);
        let parts = std::iter::from_fn(|| read::read(&mut input, &mut Outliner).ok().flatten()).collect();
        Form { range: 0..text.len(), parts }
    }

    pub(crate) fn text<'t>(&self, source: &'t str) -> &'t str {
        &source[self.range.clone()]
    }

    /// The source with something else in the place of this form.
    pub(crate) fn replaced(&self, source: &str, replacement: &str) -> String {
        [&source[..self.range.start], replacement, &source[self.range.end..]].concat()
    }

    /// All forms inside this one, level by level.
    pub(crate) fn inner(&self) -> Vec<&Form> {
        let (mut forms, mut next) = (Vec::from_iter(&self.parts), 0);
        while let Some(&form) = forms.get(next) {
            forms.extend(&form.parts);
            next += 1;
        }
        forms
    }
}

struct Outliner;

impl Builder for Outliner {
    type Node = Form;

    fn atom(&mut self, _: Datum, range: Range<usize>) -> Form {
        Form { range, parts: Vec::new() }
    }

    fn list(&mut self, items: Vec<Form>, tail: Option<Form>, range: Range<usize>) -> Form {
        Form { range, parts: items.into_iter().chain(tail).collect() }
    }

    fn vector(&mut self, parts: Vec<Form>, range: Range<usize>) -> Form {
        Form { range, parts }
    }

    fn boxed(&mut self, content: Form, range: Range<usize>) -> Form {
        Form { range, parts: vec![content] }
    }

    fn hash(&mut self, _: Equality, parts: Vec<Form>, range: Range<usize>) -> Result<Form, String> {
        Ok(Form { range, parts })
    }
}
