//! The operands of a primitive, viewed as the kinds that its checks have established.

use std::borrow::Cow;

use scvc_core::SiteId;
use scvc_core::table::Primitive;
use scvc_scalars::Number;

use crate::object::Object;
use crate::table::Table;
use crate::value::Sequence;
use crate::{Ending, Value};

#[derive(Clone, Copy)]
pub(super) struct Operands<'a, 'p> {
    pub(super) site: Option<SiteId>,
    pub(super) row: &'static Primitive,
    pub(super) values: &'a [Value<'p>],
}

impl<'p> std::ops::Index<usize> for Operands<'_, 'p> {
    type Output = Value<'p>;

    fn index(&self, index: usize) -> &Value<'p> {
        &self.values[index]
    }
}

impl<'a, 'p> Operands<'a, 'p> {
    pub(super) fn unchecked(&self) -> ! {
        unreachable!("the row of {} lacks a check", self.row.name)
    }

    pub(super) fn refusal(&self) -> Ending {
        Ending::Refused(format!("the evaluator cannot run {}", self.row.who))
    }

    pub(super) fn owned(self, at: usize) -> Value<'p> {
        self.values[at].clone()
    }

    pub(super) fn number(self, at: usize) -> Cow<'a, Number> {
        self.values[at].as_number().unwrap_or_else(|| self.unchecked())
    }

    /// A natural number. One that is too large for any container is `usize::MAX`.
    pub(super) fn count(self, at: usize) -> usize {
        if let Value::Small(count, _) = self.values[at] {
            usize::try_from(count).unwrap_or(usize::MAX)
        } else {
            usize::MAX
        }
    }

    pub(super) fn char(self, at: usize) -> char {
        if let Value::Char(char) = self.values[at] { char } else { self.unchecked() }
    }

    pub(super) fn chars(self, at: usize) -> &'a Sequence<char> {
        if let Value::String(chars) = &self.values[at] { chars } else { self.unchecked() }
    }

    pub(super) fn bytes(self, at: usize) -> &'a Sequence<u8> {
        if let Value::Bytes(bytes) = &self.values[at] { bytes } else { self.unchecked() }
    }

    /// The text of a string or a symbol.
    pub(super) fn text(self, at: usize) -> String {
        match &self.values[at] {
            Value::Symbol(name) => name.to_string(),
            Value::Uninterned(name) => name.to_string(),
            _ => self.chars(at).items.borrow().iter().collect(),
        }
    }

    pub(super) fn items(self, at: usize) -> Vec<Value<'p>> {
        self.values[at].elements().cloned().collect()
    }
}

impl<'p> Value<'p> {
    /// The number of elements of a vector, string, byte string or chain of pairs.
    pub fn length(&self) -> usize {
        match self.unguarded() {
            Value::Cells(cells) => cells.items.borrow().len(),
            Value::String(chars) => chars.items.borrow().len(),
            Value::Bytes(bytes) => bytes.items.borrow().len(),
            list => list.list_length().unwrap_or_else(|| list.elements().count()),
        }
    }

    /// The table behind any guards.
    pub(crate) fn table(&self) -> &Object<Table<'p>> {
        if let Value::Table(table) = self.unguarded() { table } else { unreachable!("a table is checked before use") }
    }

    pub(crate) fn keys(&self) -> Vec<Value<'p>> {
        self.table().entries().into_iter().map(|(key, _)| key).collect()
    }
}
