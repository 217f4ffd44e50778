//! Contracts on boxes, vectors and tables.

use scvc_core::table::Kind;
use scvc_core::{Container, Elements};
use scvc_scalars::print::Equality;

use super::blame::{Blame, Position};
use super::{Applied, Compound, Guard, Obligation};
use crate::object::Object;
use crate::{Machine, Value};

/// Where in a container something is.
#[derive(Clone, Copy)]
pub enum Cell<'a, 'p> {
    Index(usize),
    /// A key of a table, and what comes with it: see [`Register::KEY`](scvc_core::monitor::Register::KEY).
    Key(&'a Value<'p>),
    /// The value that a table has for this key.
    Value(&'a Value<'p>),
}

impl<'p> Machine<'p> {
    pub(super) fn monitor_container(
        &mut self,
        holder: &Obligation<'p>,
        compound: &Object<Compound<'p>>,
        container: &Container,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        let (kind, mutable) = match container.elements {
            Elements::Box => (Kind::Box, Kind::MutableBox),
            Elements::VectorOf | Elements::Vector => (Kind::Vector, Kind::MutableVector),
            Elements::Hash | Elements::DependentHash(_) => (Kind::Hash, Kind::MutableHash),
        };
        let value = self.require_kind(holder, value, blame, kind)?;
        let (is_mutable, count) = (value.is(mutable), value.as_cells().map_or(0, |cells| cells.items.borrow().len()));
        let fits = container.immutable != Some(is_mutable)
            && (container.elements != Elements::Vector || count == compound.parts.len())
            && (kind != Kind::Hash
                || compound.parts[0].contract.is_flat()
                || value.table().equality == Equality::Equal);
        let value = self.require(holder, value, blame, |_, _| Ok(fits))?;
        if !blame.is_test() && !container.is_flat && (is_mutable || container.is_lazy) {
            let (contract, blame) = (compound.clone(), blame.clone());
            return Ok(Value::Guarded(Object::new(Guard { inner: value, contract, blame, fields: None })));
        }
        let (mut items, mut entries) = (Vec::new(), Vec::new());
        for index in 0..count {
            let item = self.read(&value, index)?;
            items.push(self.pass_element(compound, container, (Cell::Index(index), item), blame, false)?);
        }
        for (key, item) in if kind == Kind::Hash { self.listed_entries(&value)? } else { Vec::new() } {
            let key = self.pass_element(compound, container, (Cell::Key(&false.into()), key), blame, false)?;
            let item = self.pass_element(compound, container, (Cell::Value(&key), item), blame, false)?;
            entries.push((key, item));
        }
        let is_dependent = matches!(container.elements, Elements::DependentHash(_));
        let is_same = container.is_flat || (!is_dependent && compound.parts.iter().all(|part| part.contract.is_flat()));
        Ok(match value.unguarded() {
            _ if is_same || blame.is_test() => value,
            Value::Cells(cells) => Value::cells(cells.container, false, items),
            table => self.table_of(table.table().equality, false, entries),
        })
    }

    /// Monitors what comes out of a cell, or goes into it.
    pub(super) fn pass_element(
        &mut self,
        compound: &Compound<'p>,
        container: &Container,
        (cell, item): (Cell<'_, 'p>, Value<'p>),
        blame: &Blame<'p>,
        is_write: bool,
    ) -> Applied<'p> {
        let (slot, position) = match (container.elements, cell) {
            (Elements::Box, _) => (if is_write { 0 } else { compound.parts.len() - 1 }, Position::Content),
            (Elements::Vector, Cell::Index(index)) => (index, Position::Nth(index)),
            (_, Cell::Index(_)) => (0, Position::Element),
            (_, Cell::Key(_)) => (0, Position::Keys),
            (_, Cell::Value(_)) => (1, Position::Values),
        };
        let (own, blame) = (&compound.parts[slot], blame.toward(compound, slot, position).swapped_if(is_write));
        let (Elements::DependentHash(requires), Cell::Value(key)) = (container.elements, cell) else {
            return self.monitor(own, item, &blame);
        };
        let compute = |machine: &mut Self| machine.computed(compound, slot, vec![key.clone()], requires.as_slice());
        let contract = self.checking(own.slot, &blame, compute)?;
        self.monitor(&contract, item, &blame)
    }
}
