//! Reading and writing data, through the contracts that guard it.

use scvc_core::{Combinator, Impersonator};

use super::Compound;
use super::blame::Blame;
use super::container::Cell;
use crate::object::Object;
use crate::{Machine, Result, Value};

pub struct Guard<'p> {
    pub(crate) inner: Value<'p>,
    pub(super) contract: Object<Compound<'p>>,
    pub(super) blame: Blame<'p>,
    /// If present, the guard checks nothing: it stands for a struct with these in place of some immutable fields.
    pub(super) fields: Option<Vec<(usize, Value<'p>)>>,
}

const READ: bool = false;
const WRITE: bool = true;

impl<'p> Machine<'p> {
    /// The container must have a cell with this index.
    pub fn read(&mut self, container: &Value<'p>, index: usize) -> Result<'p> {
        match container {
            Value::Cells(cells) => Ok(cells.get(index)),
            Value::Guarded(guard) => match guard.fields.iter().flatten().find(|(field, _)| *field == index) {
                Some((_, field)) => Ok(field.clone()),
                None => {
                    let item = self.deeper(|machine| machine.read(&guard.inner, index))?;
                    self.pass(guard, Cell::Index(index), item, READ)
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
                let item = self.pass(guard, Cell::Index(index), item, WRITE)?;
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
        let key = self.pass(guard, Cell::Key(&false.into()), key, WRITE)?;
        match self.deeper(|machine| machine.table_read(&guard.inner, key.clone()))? {
            Value::Absent => Ok(Value::Absent),
            found => self.pass(guard, Cell::Value(&key), found, READ),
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
        let key = self.pass(guard, Cell::Key(&Value::list(value.iter().cloned().collect())), key, WRITE)?;
        let value = value.map(|value| self.pass(guard, Cell::Value(&key), value, WRITE)).transpose()?;
        self.deeper(|machine| machine.table_write(&guard.inner, key, value))
    }

    /// The keys of a table, as its user sees them.
    pub(crate) fn listed_keys(&mut self, table: &Value<'p>) -> Result<'p, Vec<Value<'p>>> {
        let list = |key| Ok(self.listed(table, key, None)?.0);
        table.keys().into_iter().map(list).collect()
    }

    /// The same with the values. Looking up each key would not do, since a key that has changed finds nothing.
    pub(crate) fn listed_entries(&mut self, table: &Value<'p>) -> Result<'p, Vec<(Value<'p>, Value<'p>)>> {
        let list =
            |(key, value)| self.listed(table, key, Some(value)).map(|(key, value)| (key, value.unwrap_or(Value::Void)));
        table.table().entries().into_iter().map(list).collect()
    }

    pub(crate) fn listed(
        &mut self,
        table: &Value<'p>,
        key: Value<'p>,
        value: Option<Value<'p>>,
    ) -> Result<'p, (Value<'p>, Option<Value<'p>>)> {
        let Value::Guarded(guard) = table else { return Ok((key, value)) };
        let (key, value) = self.deeper(|machine| machine.listed(&guard.inner, key, value))?;
        let key = self.pass(guard, Cell::Key(&false.into()), key, READ)?;
        let value = value.map(|value| self.pass(guard, Cell::Value(&key), value, READ)).transpose()?;
        Ok((key, value))
    }

    fn pass(&mut self, guard: &Guard<'p>, cell: Cell<'_, 'p>, item: Value<'p>, is_write: bool) -> Result<'p> {
        Ok(match (&guard.contract.form.combinator, cell) {
            (Combinator::Container(container), _) => {
                self.pass_element(&guard.contract, container, (cell, item), &guard.blame, is_write)?
            }
            (Combinator::Fields(fields), Cell::Index(field)) if guard.fields.is_none() => {
                self.pass_field(guard, fields, (field, item), is_write)?
            }
            (Combinator::Impersonator(Impersonator::Data(_, watched)), _) => {
                self.pass_impersonator(guard, watched, (cell, item), is_write)?
            }
            _ => item,
        })
    }
}
