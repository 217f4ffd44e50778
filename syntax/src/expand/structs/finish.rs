//! What is left to do for struct types once the whole program has been expanded.

use scvc_core::{Exported, Expr, Form, Module, VarId};

use super::properties::Key;
use crate::expand::fill::{built_in, fill};
use crate::expand::prelude::{DEFINITIONS, NOWHERE};
use crate::expand::{Expander, Result};

impl Expander<'_> {
    /// Reaches the part of the prelude that [`Self::finish_types`] will need. That may reach further types, so this
    /// runs until nothing new is reached.
    pub(in crate::expand) fn prepare_types(&mut self) -> Result<()> {
        if self.phase > 0 {
            return Ok(());
        }
        for name in DEFINITIONS.iter().map(|it| it.name).filter(|name| name.contains("prop:")) {
            // A client can make the library use such a property of any instance that it has.
            if self.is_used(Key::Library(name)) && !self.prelude.types.for_clients.contains_key(name) {
                let reader =
                    fill!(NOWHERE, "(lambda (value) (%by-type (found $0 value) found #f))", built_in(name, NOWHERE));
                let reader = self.shared_value(name, reader);
                self.prelude.types.for_clients.insert(name, reader);
            }
        }
        self.prepare_overrides()?;
        self.prepare_answers()
    }

    /// Whether some type may have a property.
    pub(super) fn is_used(&self, key: Key) -> bool {
        self.prelude.types.properties.attached.contains_key(&key) || self.is_loose(key)
    }

    /// The first of the modules is the prelude.
    pub(in crate::expand) fn finish_types(&mut self, modules: &mut [Module]) -> Result<()> {
        let types = &mut self.prelude.types;
        modules[0].reachable_structs.append(&mut types.descriptors.given_out);
        modules[0].reachable.extend(types.for_clients.values().copied().map(Exported::Variable));
        self.answer_questions(modules)?;
        self.apply_overrides(modules);
        // The code that was added names functions and properties, so the prelude defines those first.
        let properties: Vec<VarId> =
            self.prelude.types.for_clients.keys().filter_map(|name| self.reached_global(name)).collect();
        if self.prelude.types.questions.has_lookups() || !self.prelude.types.for_clients.is_empty() {
            modules[0].body.sort_by_key(|form| match form {
                Form::Define(_, Expr::Lambda(_) | Expr::Constant(_)) => 0,
                Form::Define(variable, _) if properties.contains(variable) => 1,
                _ => 2,
            });
        }
        Ok(())
    }
}
