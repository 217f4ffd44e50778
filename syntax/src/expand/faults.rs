//! The messages that many forms share.

use scvc_core::Expr;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;

use super::forms::Use;
use super::libraries::{Libraries, missing_name};
use super::prelude::{self, Builtin};
use super::scope::{Binding, Scope};
use super::{Expander, Result};
use crate::read::{Context, Name, Syntax};

/// What word processors and web pages put for quotes and hyphens, or between letters.
const LOOK_ALIKES: [char; 10] = ['“', '”', '‘', '’', '–', '—', '−', '\u{2011}', '\u{ad}', '\u{200b}'];

pub fn fault(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic { message: message.into(), span: Some(span), hint: None })
}

/// Refuses something that Racket has.
pub fn unsupported(span: Span, what: impl std::fmt::Display) -> Box<Diagnostic> {
    fault(span, format!("scvc does not support {what}")).hint("this is a limit of scvc, not a mistake in the program")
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

impl Expander {
    /// The binding of a name that must be bound to something that scvc has.
    pub(super) fn resolve(&mut self, name: &Name, span: Span, scope: Scope) -> Result<Binding> {
        match self.lookup(name, scope) {
            Some(Binding::Unsupported(name)) => Err(unsupported(span, missing_name(name, None))),
            Some(binding) => Ok(binding),
            None => Err(self.unbound(name, span, scope)),
        }
    }

    pub(super) fn unbound(&self, name: &Name, span: Span, scope: Scope) -> Box<Diagnostic> {
        let fault = fault(span, format!("`{name}` is not defined"));
        if name.text.starts_with("#%") || name.text.starts_with("struct:") {
            return unsupported(span, format!("`{name}`"));
        }
        if let Some(odd) = name.text.chars().find(|character| LOOK_ALIKES.contains(character)) {
            return fault.hint(format!("it holds the typographic character U+{:04X}; retype it", u32::from(odd)));
        }
        if let Some((module, _)) = self.finished.iter().find(|(_, scope)| self.scopes.own(*scope, name).is_some()) {
            let module = &self.program[*module].name;
            return fault.hint(format!("`{module}` defines it; is it provided there, and required here?"));
        }
        if let Some((library, _)) = Libraries::each().find(|(_, library)| library.export(&name.text).is_some()) {
            if !self.implements(&name.text) {
                return unsupported(span, missing_name(&name.text, Some(library)));
            }
            let library = if library.starts_with("racket/contract") { "racket/contract" } else { library };
            return fault.hint(format!("it comes with `(require {library})`"));
        }
        if Libraries::PAPER.export(&name.text).is_some() {
            return fault.hint("the paper's spelling works only in a file without a `#lang` line");
        }
        let is_racket = |other: &str| Libraries::each().any(|(_, library)| library.export(other).is_some());
        let near = self.scopes.visible(scope).filter(|other| other.len().abs_diff(name.text.len()) <= 3);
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
        let name = Name { text: text.into(), context: Context::SOURCE };
        Builtin::find(text).is_some() || self.scopes.own(Scope::PRELUDE, &name).is_some()
    }
}
