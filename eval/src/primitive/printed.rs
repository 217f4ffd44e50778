//! Data as it is printed: read through its guards.

use scvc_scalars::{descriptor, print};

use crate::{Machine, Result, Value};

impl<'p> Machine<'p> {
    /// A value that the printer, which looks behind guards, shows as the program sees this one. A cycle is not read.
    pub(crate) fn as_printed(&mut self, value: Value<'p>) -> Result<'p> {
        let is_guarded = |part: &Value| matches!(part, Value::Guarded(_));
        if print::shows_any(self, value.clone(), is_guarded) { self.as_seen(&value) } else { Ok(value) }
    }

    fn as_seen(&mut self, value: &Value<'p>) -> Result<'p> {
        let stored = print::shown_parts(self, value);
        let read = match value.unguarded() {
            _ if stored.is_empty() => return Ok(value.clone()),
            Value::Table(_) => self.listed_entries(value)?.into_iter().flat_map(<[_; 2]>::from).collect(),
            Value::Cells(cells) => {
                let declared = self.declared_count(cells);
                let read = |(index, part): (usize, &Value<'p>)| {
                    if index < declared { self.read(value, index) } else { Ok(part.clone()) }
                };
                stored.iter().enumerate().map(read).collect::<Result<_>>()?
            }
            _ => stored.clone(),
        };
        let seen = read.iter().map(|part| self.deeper(|machine| machine.as_seen(part))).collect::<Result<Vec<_>>>()?;
        let is_same = seen.iter().zip(&stored).all(|(seen, stored)| self.equal(seen, stored));
        Ok(if is_same { value.clone() } else { self.with_parts(value.unguarded(), seen) })
    }

    /// For a program whose contracts have become ordinary code.
    pub(super) fn shows_proxy(&self, value: Value<'p>) -> bool {
        print::shows_any(self, value, |part| self.underlying(part).serial() != part.unwrapped().serial())
    }

    pub(super) fn with_parts(&self, value: &Value<'p>, parts: Vec<Value<'p>>) -> Value<'p> {
        match (value, &parts[..]) {
            (Value::Pair(_), [car, cdr]) => Value::cons(car.clone(), cdr.clone()),
            (Value::Table(table), _) => {
                self.table_of(table.equality, false, parts.as_chunks::<2>().0.iter().cloned().map(Into::into).collect())
            }
            (Value::Cells(cells), _) => {
                let (mut items, declared) = (cells.items.borrow().clone(), self.declared_count(cells));
                items[..declared].iter_mut().zip(parts).for_each(|(item, part)| *item = part);
                Value::cells(cells.container, true, items)
            }
            _ => value.clone(),
        }
    }

    fn declared_count(&self, cells: &crate::value::Cells<'p>) -> usize {
        cells.items.borrow().len() - self.hidden_fields(cells).map_or(0, |_| descriptor::HIDDEN_FIELDS)
    }
}
