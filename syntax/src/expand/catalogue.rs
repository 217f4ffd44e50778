//! Every built-in name, for the manual and for tests of the whole library.

use std::collections::BTreeSet;

use scvc_core::{Program, table};

use super::Expander;
use super::forms::FORMS;
use super::libraries::{Libraries, added_in, home, public_name};
use super::prelude::{Builtin, DEFINITIONS, Kind};
use super::scope::{Binding, Scope};
use crate::read::{Context, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// A built-in form or a macro.
    Form,
    /// A row of the table of primitives.
    Primitive,
    /// A function or constant that is written in the language.
    Prelude,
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
    let mut expander = Expander::new(Program::default());
    let exported = Libraries::each().flat_map(|(_, library)| library.exports());
    let own = FORMS.iter().map(|form| form.name).chain(table::all().map(|row| row.name)).chain(prelude_names());
    let entry = |name: &'static str| {
        let sort = match expander.lookup(&Name { text: name.into(), context: Context::SOURCE }, Scope::PRELUDE)? {
            Binding::Builtin(Builtin { row: Some(_), .. }) => Sort::Primitive,
            Binding::Builtin(Builtin { definition: Some(definition), .. }) if definition.kind != Kind::Macro => {
                Sort::Prelude
            }
            Binding::Builtin(_) => Sort::Form,
            _ => Sort::Prelude,
        };
        Some(Entry { name, sort, library: home(name) })
    };
    exported.chain(own).collect::<BTreeSet<_>>().into_iter().filter_map(entry).collect()
}

/// The name of each definition of the prelude.
pub fn prelude_names() -> impl Iterator<Item = &'static str> {
    DEFINITIONS.iter().map(|definition| definition.name)
}
