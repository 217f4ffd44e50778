//! Reading and writing containers, through the contracts that guard them.

use scvc_core::Contract;

use super::Combinator;
use super::blame::{Blame, Position};
use crate::object::Object;
use crate::{Machine, Result, Value};

pub struct Guard<'p> {
    pub(crate) inner: Value<'p>,
    pub(super) contract: Object<Combinator<'p>>,
    pub(super) blame: Blame<'p>,
    /// The immutable fields of a struct, as monitored once and for all.
    pub(super) fields: Vec<(usize, Value<'p>)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Out,
    In,
}

const KEYS: usize = 0;
const VALUES: usize = 1;

impl<'p> Machine<'p> {
    /// The container must have a cell with this index.
    pub fn read(&mut self, container: &Value<'p>, index: usize) -> Result<'p> {
        match container {
            Value::Cells(cells) => Ok(cells.get(index)),
            Value::Guarded(guard) => match guard.fields.iter().find(|(field, _)| *field == index) {
                Some((_, field)) => Ok(field.clone()),
                None => {
                    let item = self.deeper(|machine| machine.read(&guard.inner, index))?;
                    self.pass(guard, index, item, Flow::Out)
                }
            },
            _ => unreachable!("a container is checked before it is read"),
        }
    }

    pub(crate) fn write(&mut self, container: &Value<'p>, index: usize, item: Value<'p>) -> Result<'p> {
        match container {
            Value::Cells(cells) => {
                self.note_write(cells.serial());
                self.note_store(cells);
                cells.items.borrow_mut()[index] = item;
                Ok(Value::Void)
            }
            Value::Guarded(guard) => {
                let item = self.pass(guard, index, item, Flow::In)?;
                self.deeper(|machine| machine.write(&guard.inner, index, item))
            }
            _ => unreachable!("a container is checked before it is written"),
        }
    }

    /// Gives [`Value::Absent`] for a key that the table lacks.
    pub(crate) fn table_read(&mut self, table: &Value<'p>, key: Value<'p>) -> Result<'p> {
        let Value::Guarded(guard) = table else {
            return Ok(self.look_up(table.table(), &key).unwrap_or(Value::Absent));
        };
        let key = self.pass(guard, KEYS, key, Flow::In)?;
        match self.deeper(|machine| machine.table_read(&guard.inner, key))? {
            Value::Absent => Ok(Value::Absent),
            found => self.pass(guard, VALUES, found, Flow::Out),
        }
    }

    /// Sets or removes a key.
    pub(crate) fn table_write(&mut self, table: &Value<'p>, key: Value<'p>, value: Option<Value<'p>>) -> Result<'p> {
        let Value::Guarded(guard) = table else {
            self.note_write(table.table().serial());
            self.note_store(table.table());
            self.update(table.table(), key, value);
            return Ok(Value::Void);
        };
        let key = self.pass(guard, KEYS, key, Flow::In)?;
        let value = value.map(|value| self.pass(guard, VALUES, value, Flow::In)).transpose()?;
        self.deeper(|machine| machine.table_write(&guard.inner, key, value))
    }

    /// A key of the table behind the guards, as the table's user sees it listed.
    pub(crate) fn listed_key(&mut self, table: &Value<'p>, key: Value<'p>) -> Result<'p> {
        self.listed(table, KEYS, key)
    }

    /// The same for a value. Looking up its key would not do, since a key that has changed finds nothing.
    pub(crate) fn listed_value(&mut self, table: &Value<'p>, value: Value<'p>) -> Result<'p> {
        self.listed(table, VALUES, value)
    }

    fn listed(&mut self, table: &Value<'p>, cell: usize, item: Value<'p>) -> Result<'p> {
        let Value::Guarded(guard) = table else { return Ok(item) };
        let item = self.deeper(|machine| machine.listed(&guard.inner, cell, item))?;
        self.pass(guard, cell, item, Flow::Out)
    }

    /// Monitors what goes into or comes out of a cell. A table has two: its keys and its values.
    fn pass(&mut self, guard: &Guard<'p>, index: usize, item: Value<'p>, flow: Flow) -> Result<'p> {
        let (part, position) = match guard.contract.form {
            Contract::Box(_) => (0, Position::Content),
            Contract::VectorOf(_) => (0, Position::Element),
            Contract::Hash(..) => (index, if index == KEYS { Position::Keys } else { Position::Values }),
            Contract::Struct(kind, _) => match self.program[*kind].fields.get(index) {
                Some(field) => (index, Position::Field(&field.name)),
                None => return Ok(item),
            },
            _ => (index, Position::Nth(index)),
        };
        let blame = guard.blame.inside(position);
        self.monitor(&guard.contract.parts[part], item, &if flow == Flow::In { blame.swapped() } else { blame })
    }
}
