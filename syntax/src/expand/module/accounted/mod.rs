//! Modules that are expanded [in part](crate::expand::partial), with Racket's account of them.
//!
//! Guessing would be unsound: an unknown macro can assign a variable that it was not given, export a private function,
//! or rebind `abs`. So nothing here is read off the text of `require` and `provide`. The account says what each
//! [name](names) means and what is exported, and a skipped [piece](pieces) becomes a call of unknown code that is given
//! all that Racket's expansion of it mentions.

mod names;
mod pieces;

use std::sync::Arc;

pub use names::UnseenName;
use rustc_hash::FxHashMap;
use scvc_core::Module;
use scvc_core::account::{AccountedFile, ModuleName};
use scvc_core::source::{FileId, Span};
use scvc_scalars::read::Text;

use super::{Language, ModuleId, Source};
use crate::expand::faults::unsupported;
use crate::expand::partial::PieceId;
use crate::expand::scope::Binding;
use crate::expand::{Dialect, Expander, Result, prelude};
use crate::object::{ScopeSet, Syntax};
use crate::read::read_forms;

#[derive(Default)]
pub struct Accounts {
    /// In the order of the first sources. There are none unless the program is expanded in part.
    files: Arc<[AccountedFile]>,
    /// For each of them, the modules of its account.
    modules: Vec<Vec<ModuleId>>,
    /// What each piece that was expanded has defined.
    defined: FxHashMap<PieceId, Vec<Binding>>,
}

impl Accounts {
    fn module_named(&self, name: &ModuleName) -> Option<ModuleId> {
        let file = self.files.iter().position(|file| file.complete_path == name.file)?;
        Some(self.modules[file][self.files[file].account.module_at(&name.submodules)?])
    }
}

/// The module that is being expanded.
#[derive(Clone)]
struct Current {
    files: Arc<[AccountedFile]>,
    id: FileId,
    module: usize,
}

impl Current {
    fn file(&self) -> &AccountedFile {
        &self.files[self.id.0 as usize]
    }
}

impl Expander<'_> {
    /// Like [`Self::link`]. `appended` is ordinary text, such as a counterexample.
    pub(in crate::expand) fn link_accounted(
        &mut self,
        files: Arc<[AccountedFile]>,
        entry: &'static str,
        appended: &str,
    ) -> Result<Vec<Module>> {
        (self.modules.entry, self.modules.accounts.files) = (entry, files.clone());
        for (index, file) in files.iter().enumerate() {
            let modules = self.declare_accounted(file, if index == 0 { appended } else { "" })?;
            self.modules.accounts.modules.push(modules);
        }
        let starts = self.expand_with_entry(self.modules.accounts.modules[0][0])?;
        for (index, file) in files.iter().enumerate() {
            for (module, id) in file.account.modules.iter().zip(self.modules.accounts.modules[index].clone()) {
                if module.matters((index == 0).then_some(entry)) {
                    self.expand_module(id, Span::default())?;
                }
            }
        }
        Ok(self.modules.in_order(starts))
    }

    fn declare_accounted(&mut self, file: &AccountedFile, appended: &str) -> Result<Vec<ModuleId>> {
        let text = if appended.is_empty() { file.text.to_string() } else { format!("{}\n{appended}", file.text) };
        let id = self.program.sources.add(file.path.clone(), file.name.clone(), text.clone());
        self.modules.files.insert(self.modules.loader.identity(&file.path), id);
        let mut forms = read_forms(&mut Text { text: &text, offset: file.text.len() }, id)?;
        let mut declared: Vec<ModuleId> = Vec::new();
        for (index, module) in file.account.modules.iter().enumerate() {
            let inner = module.submodules.split_last();
            let parent = inner.and_then(|(_, around)| file.account.module_at(around)).map(|around| declared[around]);
            let source = Source {
                name: inner.map_or(&file.name, |(name, _)| name).clone(),
                file: id,
                dialect: Dialect::Racket,
                language: if module.is_inside { Language::Enclosing(ScopeSet::default()) } else { Language::Accounted },
                is_late: module.is_late,
                account: Some(index),
                forms: std::mem::take(&mut forms),
            };
            declared.push(self.declare(source, parent, 0)?);
        }
        Ok(declared)
    }

    fn current_account(&self) -> Option<Current> {
        let Source { file, account, .. } = self.modules.current().source;
        Some(Current { module: account?, files: self.modules.accounts.files.clone(), id: file })
    }

    pub(in crate::expand) fn is_in_installed_library(&self) -> bool {
        self.current_account().is_some_and(|current| current.file().is_library)
    }

    /// The account covers the modules and imports that stand in plain sight, and a piece that makes others is skipped.
    pub(super) fn expect_unaccounted(&self, span: Span, what: &str) -> Result<()> {
        let is_appended = |named: &AccountedFile| span.file == FileId::MAIN && span.start as usize >= named.text.len();
        match self.modules.accounts.files.first().is_none_or(is_appended) {
            true => Ok(()),
            false => Err(unsupported(span, format!("{what} inside another form, beside code that it has not seen"))),
        }
    }

    /// Refuses compile-time state if a skipped piece could change it, since scvc's macros would not notice.
    pub(in crate::expand) fn expect_no_unseen_macros(&self, span: Span) -> Result<()> {
        match self.current_account() {
            Some(_) => Err(unsupported(span, "compile-time state beside code that it has not seen")),
            None => Ok(()),
        }
    }

    /// Refuses a computed property or supertype. One from unseen code can make instances anything, such as ports.
    pub(in crate::expand) fn expect_known_property(&self, computed: &Syntax) -> Result<()> {
        match self.modules.accounts.files.is_empty() || prelude::contains(computed.span) {
            true => Ok(()),
            false => Err(unsupported(computed.span, "a property or a supertype that unseen code may have made")),
        }
    }

    /// Whether the value of some compile-time code surely holds nothing that can change.
    pub(in crate::expand) fn is_stateless(&mut self, value: &Syntax) -> bool {
        if prelude::contains(value.span) {
            return !value
                .names()
                .any(|it| !prelude::contains(it.span) && it.symbol().is_some_and(|it| it.ends_with('!')));
        }
        let head = self.at_phase(self.phase + 1, |this| this.builtin_head(value).map(|(head, _)| head));
        matches!(head, Some("lambda" | "λ" | "syntax-id-rules" | "syntax-parser" | "make-rename-transformer"))
    }
}
