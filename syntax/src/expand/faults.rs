//! The messages that many forms share.

use scvc_core::Expr;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;

use super::forms::Use;
use super::libraries::{Libraries, missing_name};
use super::prelude::{self, Builtin};
use super::recover::consequence;
use super::resolve::Rank;
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::{Name, Syntax};

/// What word processors and web pages put for quotes and hyphens, or between letters.
const LOOK_ALIKES: [char; 10] = ['“', '”', '‘', '’', '–', '—', '−', '\u{2011}', '\u{ad}', '\u{200b}'];

const REFUSAL: &str = "scvc does not support";

pub fn fault(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic { message: message.into(), span: Some(span), hint: None })
}

/// Refuses something that Racket has.
pub fn unsupported(span: Span, what: impl std::fmt::Display) -> Box<Diagnostic> {
    fault(span, format!("{REFUSAL} {what}")).hint("this is a limit of scvc, not a mistake in the program")
}

pub fn is_refusal(fault: &Diagnostic) -> bool {
    fault.message.starts_with(REFUSAL)
}

/// The name that `syntax` must be.
pub fn expect_name<'s>(syntax: &'s Syntax, role: &str) -> Result<&'s Name> {
    syntax.name().ok_or_else(|| fault(syntax.span, format!("expected a name for {role}")))
}

/// The list that `syntax` must be.
pub fn expect_list<'s>(syntax: &'s Syntax, description: &str) -> Result<&'s [Syntax]> {
    syntax.list().ok_or_else(|| expected(syntax, description))
}

pub fn expected(syntax: &Syntax, description: &str) -> Box<Diagnostic> {
    fault(syntax.span, format!("expected {description}"))
}

impl Expander<'_> {
    /// The binding of a name that must be bound to something that scvc has.
    pub(super) fn resolve(&mut self, syntax: &Syntax) -> Result<Binding> {
        let name = expect_name(syntax, "the variable")?;
        match self.meaning(syntax) {
            Some(Binding::Unsupported(name)) => Err(unsupported(syntax.span, missing_name(name, None))),
            Some(binding) => Ok(binding),
            None => Err(self.unbound(name, syntax.span)),
        }
    }

    /// The same, where the name may be one that compile-time code defines later.
    pub(super) fn resolve_reference(&mut self, syntax: &Syntax) -> Result<Binding> {
        self.awaited_variable(syntax).map_or_else(|| self.resolve(syntax), |it| Ok(Binding::Variable(it)))
    }

    /// Refuses a head that means nothing, unless a `#%top` or `#%app` of the user's may give it a meaning.
    pub(super) fn resolve_head(&mut self, head: &Syntax) -> Result<()> {
        if self.has_implicit_forms && self.meaning(head).is_none() {
            return Ok(());
        }
        self.resolve_reference(head).map(drop)
    }

    pub(super) fn unbound(&self, name: &Name, span: Span) -> Box<Diagnostic> {
        if self.faults.may_explain(&name.text) || self.lacks_imports() {
            return consequence();
        }
        if let (1.., Err(refusal)) = (self.level(), self.expect_imports_for_macros()) {
            return refusal;
        }
        let fault = fault(span, format!("`{name}` is not defined"));
        if name.text.starts_with("struct:") {
            return unsupported(span, format!("`{name}`"));
        }
        if let Some(odd) = name.text.chars().find(|character| LOOK_ALIKES.contains(character)) {
            return fault.hint(format!("it holds the typographic character U+{:04X}; retype it", u32::from(odd)));
        }
        let is_defined_at = |phase| matches!(self.bindings.find(name, phase), Some((Rank::Definition, _)));
        if is_defined_at(self.phase - 1) {
            return fault.hint("it exists at run time, and this is the code of a macro; see `define-for-syntax`");
        }
        if is_defined_at(self.phase + 1) {
            return fault.hint("it exists only for the code of macros");
        }
        if let Some(module) = self.other_module_defining(&name.text) {
            return fault.hint(format!("`{module}` defines it; is it provided there, and required here?"));
        }
        // Words such as `id` and `expr` are more often a slip than meant to come from `syntax/parse`.
        let mut likely = Libraries::each().filter(|(library, _)| {
            self.level() > 0
                || !library.starts_with("syntax/parse")
                || name.text.contains("syntax")
                || name.text.contains("macro")
        });
        if let Some((library, _)) = likely.find(|(_, library)| library.export(&name.text).is_some()) {
            if !self.implements(&name.text) {
                return unsupported(span, missing_name(&name.text, Some(library)));
            }
            let library = if library.starts_with("racket/contract") { "racket/contract" } else { library };
            let spec = (0..self.level()).fold(library.to_string(), |spec, _| format!("(for-syntax {spec})"));
            return fault.hint(format!("it comes with `(require {spec})`"));
        }
        if Libraries::PAPER.export(&name.text).is_some() {
            return fault.hint("the paper's spelling works only in a file without a `#lang` line");
        }
        let is_racket = |other: &str| Libraries::each().any(|(_, library)| library.export(other).is_some());
        let near = self.bindings.beside(name, self.phase).filter(|other| other.len().abs_diff(name.text.len()) <= 3);
        let own = |other: &str| self.implements(other) || !is_racket(other);
        fault.suggest(&name.text, near.filter(|other| own(other)))
    }

    /// `(%unsupported "what")`, by which a macro of the prelude refuses a use.
    pub(super) fn refusal(&mut self, form: &Use) -> Result<Expr> {
        let [what] = form.parts else { return form.bad() };
        Err(unsupported(self.user_span(form.span), what.string().unwrap_or_default()))
    }

    /// A use that one of the prelude's macros does not match. The user knows only the outermost.
    pub(super) fn bad_library_form(&self, name: &str, span: Span) -> Box<Diagnostic> {
        let written = if prelude::contains(span) { "" } else { self.program.sources.text(span) };
        let head = written.split(scvc_scalars::read::is_delimiter).find(|word| !word.is_empty());
        fault(span, format!("bad syntax in `{}`", head.unwrap_or(name)))
    }

    pub(super) fn implements(&self, text: &str) -> bool {
        Builtin::find(text).is_some() || self.prelude.of_structs.contains_key(text)
    }
}
