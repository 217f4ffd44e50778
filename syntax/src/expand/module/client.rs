//! What the unknown client of open verification can use of a module.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::{Export, Exported};

use crate::expand::Expander;
use crate::expand::scope::Binding;
use crate::read::Symbol;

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
    /// A macro gives its user whatever its templates name. The name of a struct type gives the
    /// constructor, through a subtype, and every field, through `match`.
    pub(super) fn reachable_from(&mut self, exports: &[(Symbol, Binding)]) -> Vec<Exported> {
        let mut pending: Vec<Binding> = exports.iter().rev().map(|(_, binding)| binding.clone()).collect();
        let (mut reachable, mut macros) = (Vec::new(), FxHashSet::default());
        while let Some(binding) = pending.pop() {
            match binding {
                Binding::Macro(definition) if macros.insert(Rc::as_ptr(&definition)) => {
                    pending.extend(self.mentioned_by(&definition));
                }
                Binding::Struct(info) => {
                    pending.extend([&info.constructor, &info.predicate].into_iter().chain(&info.accessors).cloned());
                }
                other => reachable.extend(value_of(&other)),
            }
        }
        reachable
    }
}
