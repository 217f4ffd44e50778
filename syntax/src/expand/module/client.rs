//! What the unknown client of open verification can use of a module.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::source::Span;
use scvc_core::{Export, Exported, Module, Operator};

use super::{Declared, Language, Linker, ModuleId, State};
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::read::{Symbol, Syntax};

fn value_of(binding: &Binding) -> Option<Exported> {
    match binding.as_value() {
        Binding::Variable(variable) => Some(Exported::Variable(*variable)),
        Binding::Contracted(export) => Some(Exported::Variable(export.for_client)),
        Binding::Operator(operator, _) => Some(Exported::Operator(*operator)),
        _ => None,
    }
}

pub(super) fn export((name, binding): &(Symbol, Binding)) -> Option<Export> {
    Some(Export { name: name.to_string(), value: value_of(binding)? })
}

impl Expander {
    /// Lets the client use these bindings of a module. A macro gives its user whatever its templates name.
    /// The name of a struct type gives the constructor, through a subtype, and every field, through `match`.
    pub(super) fn expose(&mut self, mut pending: Vec<Binding>, module: &mut Module) {
        let mut macros = FxHashSet::default();
        pending.reverse();
        while let Some(binding) = pending.pop() {
            match binding {
                Binding::Macro(definition) if macros.insert(Rc::as_ptr(&definition)) => {
                    pending.extend(self.mentioned_by(&definition));
                }
                Binding::Struct(info) => {
                    module.reachable_structs.push(info.id);
                    pending.extend([&info.constructor, &info.predicate].into_iter().chain(&info.accessors).cloned());
                }
                other => module.reachable.extend(value_of(&other)),
            }
        }
    }
}

impl Linker<'_> {
    /// If a submodule is not expanded, has exports, and sees the private names of a module that is, gives that
    /// module. Any other submodule can do no more than a client can by itself.
    fn exposed_by(&self, id: ModuleId) -> Option<ModuleId> {
        let is_inside = |&id: &ModuleId| {
            matches!(self.modules[id], Declared { state: State::Waiting, language: Language::Enclosing, .. })
        };
        let outer = self.lineage(id).find(|id| !is_inside(id)).filter(|&outer| outer != id)?;
        (self.modules[id].provides() && matches!(self.modules[outer].state, State::Done { .. })).then_some(outer)
    }

    pub(super) fn expand_submodules_for_clients(&mut self) -> Result<()> {
        let mut id = 0;
        while id < self.modules.len() {
            if self.exposed_by(id).is_some() && self.lineage(id).all(|id| self.modules[id].name != "test") {
                self.expand(id, Span::default())?;
            }
            id += 1;
        }
        Ok(())
    }

    /// Such a submodule that scvc could not expand may export anything that it names.
    pub(super) fn expose_what_unseen_submodules_mention(&mut self) {
        for id in 0..self.modules.len() {
            let Some(outer) = self.exposed_by(id) else { continue };
            let unseen = self.lineage(id).take_while(|&id| id != outer);
            let mut pending: Vec<Syntax> = unseen.flat_map(|id| self.modules[id].forms.clone()).collect();
            let State::Done { scope, module: Some(module), .. } = &mut self.modules[outer].state else { continue };
            let mut mentioned = Vec::new();
            while let Some(syntax) = pending.pop() {
                pending.extend(syntax.parts().cloned());
                mentioned.extend(syntax.name().and_then(|name| self.expander.lookup(name, *scope)));
            }
            // `struct-out` and `contract-out` export the mutators of a type by the type's name alone.
            for binding in &mentioned {
                if let Binding::Struct(info) = binding {
                    let fields = self.expander.program[info.id].fields.iter().enumerate();
                    let setters = fields.filter(|(_, field)| field.mutable).map(|it| Operator::SetField(info.id, it.0));
                    module.reachable.extend(setters.map(Exported::Operator));
                }
            }
            self.expander.expose(mentioned, module);
        }
    }
}
