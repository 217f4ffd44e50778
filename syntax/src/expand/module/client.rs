//! What the unknown client of open verification can use of a module.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::source::Span;
use scvc_core::{Export, Exported, Module};

use super::{Declared, Language, ModuleId, Names, Source, State};
use crate::expand::libraries::Libraries;
use crate::expand::macros::Transformer;
use crate::expand::scope::Binding;
use crate::expand::stage::Phase;
use crate::expand::{Expander, Result};
use crate::object::{Symbol, Syntax};

fn value_of(binding: &Binding) -> Option<Exported> {
    match binding.as_value() {
        Binding::Variable(variable) => Some(Exported::Variable(*variable)),
        Binding::Contracted(export) => Some(Exported::Variable(export.for_client)),
        Binding::Operator(operator, _) => Some(Exported::Operator(*operator)),
        _ => None,
    }
}

pub(super) fn export((name, phase, binding): &(Symbol, Phase, Binding)) -> Option<Export> {
    Some(Export { name: name.to_string(), value: value_of(binding).filter(|_| *phase == 0)? })
}

impl Expander<'_> {
    /// Lets the client use the exports of the current module.
    pub(super) fn expose_exports(&mut self, exports: &Names, module: &mut Module) {
        let id = self.modules.current;
        let shares_syntax = self.modules[id].found.shares_syntax
            || self.may_store_syntax()
            || exports.iter().any(|(_, phase, binding)| *phase > 0 && !is_of_library(binding));
        let bindings = exports.iter().filter(|(_, phase, _)| *phase == 0).map(|(.., binding)| binding.clone());
        let bindings = bindings.chain(std::mem::take(&mut self.modules[id].found.escaped));
        self.expose(bindings.collect(), shares_syntax, id, module);
    }

    pub(in crate::expand) fn expose_quoted(&mut self, quoted: &Syntax) {
        self.modules.current_mut().found.quoted.push(quoted.clone());
    }

    /// Lets the client use these bindings of a module.
    ///
    /// A `syntax-rules` macro gives its user whatever its templates name. A module's own compile-time code can make any name out of
    /// another, so a module that `shares_syntax` with such code has no private names left.
    ///
    /// The name of a struct type gives the constructor, through a subtype, and every field, through `match`.
    fn expose(&mut self, mut pending: Vec<Binding>, mut shares_syntax: bool, id: ModuleId, module: &mut Module) {
        let (mut macros, mut has_given_all) = (FxHashSet::default(), false);
        pending.reverse();
        loop {
            if shares_syntax && !std::mem::replace(&mut has_given_all, true) {
                pending.extend(self.all_bindings_of(id));
                self.modules.provenance.sharing_imports.extend(module.path.clone());
            }
            let Some(binding) = pending.pop() else { return };
            match binding {
                Binding::Macro(definition) if macros.insert(Rc::as_ptr(&definition)) => match &definition.transformer {
                    Transformer::Rules(rules) => {
                        pending.extend(self.mentioned_by(&rules.written));
                        shares_syntax |= self.mentions_compile_time_code(&rules.written);
                    }
                    Transformer::Evaluated(_) => shares_syntax = true,
                },
                Binding::Parameter(default) => pending.push(Binding::clone(&default)),
                Binding::Alias(target) => pending.extend(self.mentioned_by(target.as_ref())),
                Binding::Struct(info) | Binding::StructType(info) => {
                    module.reachable_structs.push(info.id);
                    pending.extend([&info.constructor, &info.predicate].into_iter().chain(&info.accessors).cloned());
                    // Compile-time code can ask a struct's name for the mutators.
                    pending.extend(info.mutators.iter().flatten().cloned());
                }
                other => module.reachable.extend(value_of(&other)),
            }
        }
    }

    /// What the names in some syntax mean at run time.
    fn mentioned_by(&mut self, all: &[Syntax]) -> Vec<Binding> {
        all.iter().flat_map(Syntax::names).filter_map(|name| self.lookup(name.name()?)).collect()
    }

    /// Whether a template may hold code for macros other than `syntax-rules`.
    fn mentions_compile_time_code(&mut self, templates: &[Syntax]) -> bool {
        let makes_syntax = |name: &str| name.contains("syntax") && name != "syntax-rules";
        let mut names = templates.iter().flat_map(Syntax::names);
        self.at_phase(1, |this| {
            names.any(|name| match this.meaning(name) {
                Some(Binding::Builtin(builtin)) => {
                    makes_syntax(builtin.name) && !builtin.name.starts_with("define-syntax")
                }
                other => other.is_some_and(|binding| !is_of_library(&binding)),
            })
        })
    }

    /// All that a module and those around it define, or quote for macros.
    fn all_bindings_of(&mut self, id: ModuleId) -> Vec<Binding> {
        let mut all = Vec::new();
        for id in self.modules.lineage(id).collect::<Vec<_>>() {
            let (defined, quoted) = (self.modules[id].found.defined.clone(), self.modules[id].found.quoted.clone());
            all.extend(defined.iter().filter(|(_, phase)| *phase == 0).filter_map(|(name, _)| self.lookup(name)));
            all.extend(self.mentioned_by(&quoted));
            if !matches!(self.modules[id].source.language, Language::Enclosing(_)) {
                break;
            }
        }
        all
    }

    /// If a submodule is not expanded, has exports, and sees the private names of a module that is, gives that
    /// module. Any other submodule can do no more than a client can by itself.
    fn exposed_by(&mut self, id: ModuleId) -> Option<ModuleId> {
        let is_inside = |&id: &ModuleId| {
            let Declared { state, source: Source { language, .. }, .. } = &self.modules[id];
            matches!((state, language), (State::Waiting, Language::Enclosing(_)))
        };
        let outer = self.modules.lineage(id).find(|id| !is_inside(id)).filter(|&outer| outer != id)?;
        let is_run_time = matches!(self.modules[outer], Declared { state: State::Done { .. }, phase: 0, .. });
        (is_run_time && self.may_provide(id)).then_some(outer)
    }

    /// Whether a submodule that is not expanded provides something, or has a macro at its top level that may.
    fn may_provide(&mut self, id: ModuleId) -> bool {
        let mut forms = self.modules[id].source.forms.clone();
        let requires_file =
            |form: &Syntax| form.head() == Some("require") && form.parts().any(|it| it.name().is_none());
        let (has_unknown_macros, mut heads) = (forms.iter().any(requires_file), Vec::new());
        while let Some(form) = forms.pop() {
            match self.builtin_head(&form) {
                Some(("begin" | "module+" | "module*", inner)) => forms.extend_from_slice(inner),
                // The submodule's own macros are not bound yet.
                Some((kind, _)) if kind.starts_with("define-syntax") => heads.extend(form.names().cloned()),
                _ => heads.extend(form.pairs().0.first().cloned()),
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(head) = heads.pop() {
            let is_in_library = |name: &str| Libraries::each().any(|(_, library)| library.export(name).is_some());
            match self.meaning(&head) {
                Some(Binding::Builtin(builtin)) if builtin.name.contains("provide") => return true,
                Some(Binding::Macro(definition)) if seen.insert(Rc::as_ptr(&definition)) => match &definition
                    .transformer
                {
                    Transformer::Rules(rules) => heads.extend(rules.written.iter().flat_map(Syntax::names).cloned()),
                    Transformer::Evaluated(_) => return true,
                },
                None if has_unknown_macros && head.symbol().is_some_and(|name| !is_in_library(name)) => return true,
                _ => {}
            }
        }
        false
    }

    pub(super) fn expand_submodules_for_clients(&mut self) -> Result<()> {
        let mut id = 0;
        while id < self.modules.all.len() {
            if self.exposed_by(id).is_some()
                && self.modules.lineage(id).all(|id| self.modules[id].source.name != "test")
            {
                self.expand_module(id, Span::default())?;
            }
            id += 1;
        }
        Ok(())
    }

    /// Such a submodule that scvc could not expand may export anything that it names.
    pub(super) fn expose_what_unseen_submodules_mention(&mut self) {
        for id in 0..self.modules.all.len() {
            let Some(outer) = self.exposed_by(id) else { continue };
            let forms = self.modules[id].source.forms.clone();
            let (mentioned, shares_syntax) = (self.mentioned_by(&forms), self.mentions_compile_time_code(&forms));
            let State::Done { module, .. } = &mut self.modules[outer].state else { continue };
            let Some(mut module) = module.take() else { continue };
            self.expose(mentioned, shares_syntax, outer, &mut module);
            if let State::Done { module: place, .. } = &mut self.modules[outer].state {
                *place = Some(module);
            }
        }
    }
}

fn is_of_library(binding: &Binding) -> bool {
    matches!(
        binding,
        Binding::Builtin(_)
            | Binding::Unsupported(_)
            | Binding::Operator(..)
            | Binding::Struct(_)
            | Binding::StructType(_)
    )
}
