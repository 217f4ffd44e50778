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
