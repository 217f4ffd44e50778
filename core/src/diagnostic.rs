//! The one record for everything that is wrong with a source file.

use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub message: String,
    /// Absent when the fault has no place in a file, such as a main file that is missing.
    pub span: Option<Span>,
    /// What the user could do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn hint(mut self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.hint = Some(hint.into());
        self
    }

    /// Suggests the candidate that `word` is most likely a misspelling of.
    pub fn suggest<'c>(self: Box<Self>, word: &str, candidates: impl Iterator<Item = &'c str>) -> Box<Self> {
        let length = word.chars().count();
        let most = (length / 3).clamp(usize::from(length > 1), 3);
        let near =
            candidates.filter(|other| *other != word && other.len().abs_diff(word.len()) <= most && length < 200);
        let distances = near.map(|other| (strsim::osa_distance(&word.to_lowercase(), &other.to_lowercase()), other));
        match distances.filter(|(distance, _)| *distance <= most).min() {
            Some((_, meant)) => self.hint(format!("did you mean `{meant}`?")),
            None => self,
        }
    }
}
