//! Every built-in name, for the manual and for tests of the whole library.

use std::collections::BTreeSet;

use scvc_core::{Program, table};

use super::forms::FORMS;
use super::libraries::{Libraries, added_in, home, public_name};
use super::prelude::{Builtin, DEFINITIONS, Kind, NOWHERE};
use super::scope::Binding;
use super::{Expander, MemoryLoader};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Sort {
    /// A row of the table of primitives.
    Primitive,
    /// A function or constant that is written in the language.
    Prelude,
    /// The same, which only the code of macros can use.
    ForMacros,
    /// A built-in form or a macro.
    Form,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// As the prelude spells it.
    pub name: &'static str,
    pub sort: Sort,
    /// The smallest library that exports it, or `paper`. Without one, only the prelude sees it.
    pub library: Option<&'static str>,
}

impl Entry {
    /// As its library spells it.
    pub fn public_name(&self) -> &'static str {
        public_name(self.name)
    }

    /// The release of Racket that added it, if that is later than 8.7.
    pub fn added_in(&self) -> Option<&'static str> {
        added_in(self.name)
    }
}

/// In alphabetical order.
pub fn entries() -> Vec<Entry> {
    let (loader, code) = (MemoryLoader::default(), typed_arena::Arena::new());
    let mut expander = Expander::new(Program::default(), &loader, &code);
    let exported = Libraries::each().flat_map(|(_, library)| library.exports());
    let own = FORMS.iter().map(|form| form.name).chain(table::all().map(|row| row.name)).chain(prelude_names());
    let entry = |name: &'static str| {
        let sort = match expander.builtin(name)? {
            Binding::Builtin(Builtin { row: Some(_), .. }) => Sort::Primitive,
            Binding::Builtin(Builtin { definition: Some(definition), .. }) if definition.kind != Kind::Macro => {
                if definition.is_for_macros() {
                    Sort::ForMacros
                } else {
                    Sort::Prelude
                }
            }
            Binding::Builtin(_) | Binding::Parameter(_) => Sort::Form,
            _ => Sort::Prelude,
        };
        Some(Entry { name, sort, library: home(name) })
    };
    exported.chain(own).collect::<BTreeSet<_>>().into_iter().filter_map(entry).collect()
}

/// Expands all of the prelude that runs at compile time, which is otherwise done only when it is first called.
pub fn faults_in_code_for_macros() -> Vec<String> {
    let (loader, code) = (MemoryLoader::default(), typed_arena::Arena::new());
    let mut expander = Expander::new(Program::default(), &loader, &code);
    let expanded = expander.at_phase(1, |this| {
        for definition in DEFINITIONS {
            match this.builtin(definition.name) {
                Some(binding) if definition.kind == Kind::Macro => drop(this.macro_of(&binding)?),
                Some(Binding::Parameter(_)) => {}
                Some(binding) if definition.is_for_macros() && this.macro_of(&binding)?.is_none() => {
                    drop(this.value_of(&binding, definition.name, NOWHERE)?)
                }
                _ => {}
            }
        }
        this.prelude_module()
    });
    let faults = expander.finish(expanded.map(|_| Vec::new())).err();
    faults.iter().flat_map(|faulty| faulty.to_string().lines().map(String::from).collect::<Vec<_>>()).collect()
}

/// The libraries of Racket's that scvc has its own version of.
pub fn library_names() -> Vec<&'static str> {
    Libraries::each().map(|(name, _)| name).collect()
}

/// The name of each definition of the prelude.
pub fn prelude_names() -> impl Iterator<Item = &'static str> {
    DEFINITIONS.iter().map(|definition| definition.name)
}
