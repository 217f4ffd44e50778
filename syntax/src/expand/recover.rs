//! Going on after a fault, so that one run reports all that a file has.
//!
//! Expansion resumes at the next expression or definition. A form that failed may have been meant to define names, so
//! complaints that those are not defined are held back.

use rustc_hash::FxHashSet;
use scvc_core::Expr;
use scvc_core::diagnostic::Diagnostic;

use super::faults::is_refusal;
use super::partial::{Blamed, PieceId};
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::{Symbol, Syntax};

/// Expansion stops at this many faults.
const MOST_FAULTS: usize = 100;

#[derive(Default)]
pub struct Faults {
    found: Vec<Diagnostic>,
    /// Also counts those that were held back or repeated.
    count: usize,
    /// Whether expansion cannot go on.
    pub is_fatal: bool,
    /// Every name in a definition that failed.
    mentioned: FxHashSet<Symbol>,
    /// What those definitions were about. Names such as those of a struct's fields are made from these.
    subjects: Vec<Symbol>,
    /// The piece that is being expanded, if the program is expanded [in part](super::partial).
    pub piece: Option<PieceId>,
    pub blamed: Blamed,
}

/// A fault that only follows from one that is reported.
pub fn consequence() -> Box<Diagnostic> {
    Box::new(Diagnostic { message: String::new(), span: None, hint: None })
}

impl Faults {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn add(&mut self, fault: Diagnostic) {
        // A name that is missing is missing everywhere, so its first place is enough.
        let is_general = is_refusal(&fault) || fault.message.ends_with("is not defined");
        let repeats = |other: &Diagnostic| other.message == fault.message && (is_general || other.span == fault.span);
        self.count += 1;
        self.blamed.push((self.piece, fault.clone()));
        if !fault.message.is_empty() && !self.found.iter().any(repeats) {
            self.found.push(fault);
        }
    }

    /// At least one, in the order of their places.
    pub fn sorted(&self) -> Vec<Diagnostic> {
        let mut found = self.found.clone();
        if found.is_empty() {
            found.push(Diagnostic {
                message: "a macro failed while it looked at its operands".into(),
                ..*consequence()
            });
        }
        found.sort_by_key(|fault| fault.span);
        found
    }

    /// Whether a definition that failed may have been meant to bind this name.
    pub fn may_explain(&self, name: &str) -> bool {
        self.mentioned.contains(name) || self.subjects.iter().any(|subject| is_made_from(name, subject))
    }
}

/// Whether `subject` is a whole word of the name, or several.
fn is_made_from(name: &str, subject: &str) -> bool {
    name.match_indices(subject).any(|(start, _)| {
        let (before, after) = (&name[..start], &name[start + subject.len()..]);
        !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
    })
}

impl Expander<'_> {
    /// Records a fault, or gives it back if expansion cannot go on.
    pub(super) fn recover(&mut self, fault: Box<Diagnostic>) -> Result<()> {
        self.faults.is_fatal |= self.faults.found.len() + 1 >= MOST_FAULTS;
        if self.faults.is_fatal {
            return Err(fault);
        }
        self.faults.add(*fault);
        Ok(())
    }

    pub(super) fn recover_from_definition(&mut self, fault: Box<Diagnostic>, form: &Syntax) -> Result<()> {
        self.recover(fault)?;
        let second = std::iter::successors(form.pairs().0.get(1), |part| part.pairs().0.first()).last();
        self.faults.subjects.extend(second.and_then(Syntax::name).map(|name| name.text.clone()));
        self.spend(form.extent().size as usize, form.span)?;
        form.each_spelling(&mut |(text, _)| _ = self.faults.mentioned.insert(text.into()));
        Ok(())
    }

    /// Expands an expression. After a fault it gives one that nothing will run.
    pub(super) fn recovering(&mut self, work: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        self.enclosed(work).or_else(|fault| self.recover(fault).map(|()| Expr::Values(Vec::new())))
    }

    /// Looks through the operands of an unknown form for what scvc lacks. They need not be expressions, so no other
    /// complaint about them can be trusted.
    pub(super) fn seek_refusals(&mut self, operands: &[Syntax]) {
        for name in operands.iter().flat_map(Syntax::names) {
            if let Some(Binding::Unsupported(_)) = self.meaning(name)
                && let Err(refusal) = self.resolve(name)
                && self.faults.found.len() + 1 < MOST_FAULTS
            {
                self.faults.add(*refusal);
            }
        }
    }

    /// Does some work, and gives its first fault instead of recording any.
    pub(super) fn all_or_nothing<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::take(&mut self.faults);
        let result = self.enclosed(work);
        let inner = std::mem::replace(&mut self.faults, outer);
        self.faults.is_fatal = inner.is_fatal;
        match inner.found.into_iter().next() {
            Some(first) if !inner.is_fatal => Err(Box::new(first)),
            None if inner.count > 0 => Err(consequence()),
            _ => result,
        }
    }
}
