//! What the names of a module mean, and what it exports, by Racket's account.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::Expr;
use scvc_core::account::{self, Meaning, ModuleName, Sort};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;

use super::Current;
use crate::expand::faults::unsupported;
use crate::expand::libraries::Libraries;
use crate::expand::module::{Names, rewriting_words};
use crate::expand::prelude::{Builtin, Kind};
use crate::expand::resolve::Rank;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Name;

#[derive(PartialEq)]
pub struct UnseenName {
    name: String,
    /// The file or the library that it comes from.
    origin: String,
    sort: Sort,
}

impl UnseenName {
    pub fn is_macro(&self) -> bool {
        self.sort == Sort::Macro
    }

    /// Whether Racket has a compile-time value for it.
    pub fn is_syntax(&self) -> bool {
        self.sort != Sort::Variable
    }

    pub fn refusal(&self, span: Span) -> Box<Diagnostic> {
        unsupported(span, format!("the macro {self}"))
    }
}

impl fmt::Display for UnseenName {
    /// A file is named by the end of its path, which is the same on every machine.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_file = self.origin.starts_with('/');
        write!(out, "`{}` of {}", self.name, self.origin.rsplit('/').next().filter(|_| is_file).unwrap_or(&self.origin))
    }
}

/// Whether scvc has nothing that a program could run for this binding.
fn is_lacking(binding: &Binding) -> bool {
    match binding {
        Binding::Builtin(Builtin { definition: Some(it), .. }) => it.is_for_macros() && it.kind != Kind::Macro,
        other => matches!(other, Binding::Unsupported(_)),
    }
}

/// See [`Expander::expect_known_property`].
fn takes_any_property(binding: &Binding) -> bool {
    matches!(binding, Binding::Builtin(Builtin { name: "make-struct-type" | "interface*", .. }))
}

impl Expander<'_> {
    pub(in crate::expand::module) fn import_by_account(&mut self) -> Result<()> {
        let Some(current) = self.current_account() else { return Ok(()) };
        let account = &current.file().account;
        let module = &account.modules[current.module];
        for required in &module.requires {
            self.accounted_exports(&required.module)?;
        }
        // Looking up a built-in name may add its struct type to the program, so only those in use are bound.
        let words: FxHashSet<&str> = account.pieces.iter().flat_map(|piece| &piece.words).map(String::as_str).collect();
        let has_appended = self.program.sources.file(current.id).text.len() > current.file().text.len();
        for name in &module.names {
            let is_implicit = name.text.starts_with("#%") || rewriting_words().any(|word| word == name.text);
            if (has_appended || is_implicit || words.contains(&*name.text))
                && let Some(binding) = self.accounted_binding(name, &current)?
            {
                self.has_implicit_forms |= matches!(&*name.text, "#%app" | "#%datum" | "#%top")
                    && !matches!(binding, Binding::Builtin(builtin) if builtin.name == name.text);
                self.bindings.bind(&self.in_module(&name.text), Some(name.phase), Rank::Import, binding);
            }
        }
        Ok(())
    }

    fn in_module(&self, text: &str) -> Name {
        Name { text: text.into(), serial: 0, scopes: self.modules.current().found.scopes.clone() }
    }

    /// There is none for a name that a piece will define.
    fn accounted_binding(&mut self, word: &account::Name, current: &Current) -> Result<Option<Binding>> {
        let sort = if word.phase == 0 { word.sort } else { Sort::Macro };
        let unseen = |name: &str, origin: &str| {
            Binding::Unseen(Rc::new(UnseenName { name: name.into(), origin: origin.into(), sort }))
        };
        Ok(Some(match &word.meaning {
            Meaning::Defined(piece) if current.file().skipped[*piece].is_none() => return Ok(None),
            Meaning::Defined(_) | Meaning::Other => unseen(&word.text, &current.file().complete_path),
            Meaning::Builtin { library, name } => {
                let export = Libraries::named(library).and_then(|it| Some((it.export(name)?, it)));
                let binding = export.map(|(name, it)| self.at_phase(word.phase, |this| this.library_export(name, it)));
                // A form that scvc lacks may still be a keyword of one that it has.
                let is_usable = |it: &Binding| !takes_any_property(it) && (sort == Sort::Macro || !is_lacking(it));
                binding.filter(is_usable).unwrap_or_else(|| unseen(name, library))
            }
            Meaning::Imported { module, name } => {
                let exports = self.accounted_exports(module)?.unwrap_or_default();
                let export = exports.iter().find(|(text, phase, _)| **text == **name && *phase == 0);
                export.map_or_else(|| unseen(name, &module.file), |(.., binding)| binding.clone())
            }
        }))
    }

    /// Makes the current module require another, if that is among those which are read.
    pub(super) fn accounted_exports(&mut self, name: &ModuleName) -> Result<Option<Rc<Names>>> {
        let Some(id) = self.modules.accounts.module_named(name) else { return Ok(None) };
        let exports = self.expand_module(id, Span::default())?;
        if !self.modules.current().requires.contains(&id) {
            self.depend_on(id, Span::default())?;
        }
        Ok(Some(exports))
    }

    /// Each use is a new unknown value, since the code that was not seen may assign the variable.
    pub(in crate::expand) fn unseen_value(&mut self, unseen: &UnseenName, span: Span) -> Result<Expr> {
        if unseen.is_macro() {
            return Err(unseen.refusal(span));
        }
        let place = self.check_span(span);
        self.program.unseen.uses.insert(place, unseen.to_string());
        Ok(self.unseen_code(span))
    }

    pub(super) fn unseen_code(&mut self, span: Span) -> Expr {
        let site = self.site(span);
        self.program.unseen.sites.insert(site);
        Expr::Unknown(site)
    }

    /// Adds the exports that no piece has made itself. What a skipped piece exports has escaped with that piece.
    pub(in crate::expand::module) fn add_accounted_exports(&mut self, exports: &mut Names) -> Result<()> {
        let Some(current) = self.current_account() else { return Ok(()) };
        let (file, mut made) = (current.file(), FxHashSet::default());
        let module = &file.account.modules[current.module];
        made.extend(exports.iter().map(|(name, ..)| name.clone()));
        self.modules.current_mut().found.shares_syntax = module.exports_any_name;
        for export in &module.exports {
            let home = file.account.pieces[export.piece].module;
            if file.skipped[export.piece].is_some() {
                self.modules.current_mut().found.shares_syntax |= export.is_macro;
            } else if !made.contains(&*export.name) && file.account.lineage(current.module).any(|it| it == home) {
                let Some(binding) = export.defined_as.as_ref().and_then(|name| self.lookup(&self.in_module(name)))
                else {
                    let span = file.span_of(current.id, export.piece);
                    self.recover(unsupported(span, format!("the way in which `{}` is exported", export.name)))?;
                    continue;
                };
                exports.push((export.name.as_str().into(), 0, binding));
            }
        }
        Ok(())
    }
}
