//! Monitoring a value: blaming a party for what shows now, and wrapping what can only show later.

use scvc_core::Contract;

use super::blame::{Blame, Complaint, Position};
use super::piece::{Source, is_watched};
use super::{Combinator, Guard, Obligation, Wrapper};
use crate::object::Object;
use crate::procedure::Procedure;
use crate::{Demand, Machine, Result, Value};

impl<'p> Machine<'p> {
    pub(super) fn monitor(&mut self, obligation: &Obligation<'p>, value: Value<'p>, blame: &Blame<'p>) -> Result<'p> {
        let value = self.decided(value, Demand::Contract(obligation))?;
        self.monitor_as(obligation, &obligation.contract, value, blame)
    }

    /// Monitors with `contract`, whose own test is a check of the slot of `holder`.
    fn monitor_as(
        &mut self,
        holder: &Obligation<'p>,
        contract: &Value<'p>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p> {
        self.deeper(|machine| match contract {
            Value::Contract(combinator) => machine.monitor_combinator(holder, combinator, value, blame),
            Value::Seal(seal) => machine.monitor_seal(holder, seal, value, blame),
            flat => machine.require(holder, value, blame, |machine, value| machine.test(flat, value)),
        })
    }

    /// Makes the own test of the contract in a slot.
    pub(super) fn require(
        &mut self,
        holder: &Obligation<'p>,
        value: Value<'p>,
        blame: &Blame<'p>,
        test: impl FnOnce(&mut Self, &Value<'p>) -> Result<'p, bool>,
    ) -> Result<'p> {
        if self.within(blame.check(holder.slot), |machine| test(machine, &value))? {
            return Ok(value);
        }
        Err(self.blame(holder.slot, blame, Complaint::Value(holder, &value)))
    }

    fn monitor_combinator(
        &mut self,
        holder: &Obligation<'p>,
        combinator: &Object<Combinator<'p>>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p> {
        match combinator.form {
            Contract::Anything => Ok(value),
            Contract::Nothing | Contract::Not(_) => {
                let contract = Value::Contract(combinator.clone());
                self.require(holder, value, blame, |machine, value| machine.test(&contract, value))
            }
            Contract::And(_) => {
                let blame = blame.inside(Position::AndCase);
                combinator.parts.iter().try_fold(value, |value, part| self.monitor(part, value, &blame))
            }
            Contract::Or(_) => self.monitor_or(holder, &combinator.parts, value, blame),
            Contract::Named(..) => self.monitor_as(holder, &combinator.parts[0].contract, value, blame),
            Contract::Recursive { .. } => {
                let unfolded = self.within(blame.check(holder.slot), |machine| machine.unfold(combinator))?;
                self.monitor_as(&Obligation { slot: holder.slot, contract: unfolded.clone() }, &unfolded, value, blame)
            }
            _ => {
                let value =
                    self.require(holder, value, blame, |machine, value| Ok(machine.has_shape(combinator, value)))?;
                self.monitor_inside(combinator, value, blame)
            }
        }
    }

    fn monitor_or(
        &mut self,
        holder: &Obligation<'p>,
        parts: &[Obligation<'p>],
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p> {
        let others: Vec<_> = (0..parts.len()).filter(|&index| !parts[index].contract.is_flat()).collect();
        let mut chosen = None;
        let value = self.require(holder, value, blame, |machine, value| {
            if machine.test_choices(parts, true, value)? {
                return Ok(true);
            }
            chosen = if let [only] = others[..] { Some(only) } else { machine.sole_choice(parts, value)? };
            Ok(chosen.is_some())
        })?;
        match chosen {
            Some(index) => self.monitor(&parts[index], value, &blame.inside(Position::OrPart)),
            None => Ok(value),
        }
    }

    /// Monitors the pieces of a value that has the right shape, and wraps or rebuilds it as needed.
    fn monitor_inside(
        &mut self,
        combinator: &Object<Combinator<'p>>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p> {
        let (mut items, mut fields) = (Vec::new(), Vec::new());
        let pieces = if is_watched(combinator, &value) { Vec::new() } else { self.pieces(combinator, &value) };
        for piece in pieces {
            let item = self.fetch(&value, &piece)?;
            let item = self.monitor(&combinator.parts[piece.part], item, &blame.inside(piece.position))?;
            match (combinator.form, piece.source) {
                (Contract::Struct(..), Source::Cell(index)) => fields.push((index, item)),
                _ => items.push(item),
            }
        }
        let (contract, blame) = (combinator.clone(), blame.clone());
        let is_guarded =
            is_watched(combinator, &value) || (matches!(combinator.form, Contract::Struct(..)) && !combinator.flat);
        Ok(match combinator.form {
            Contract::Function(_) | Contract::Parametric { .. } => {
                Procedure::Monitored(Wrapper { inner: value, contract, blame }).into()
            }
            _ if is_guarded => Value::Guarded(Object::new(Guard { inner: value, contract, blame, fields })),
            _ if combinator.parts.iter().all(|part| part.contract.is_flat()) => value,
            Contract::Cons(..) => Value::cons(items[0].clone(), items[1].clone()),
            Contract::List(_) | Contract::ListOf { .. } => Value::list(items),
            Contract::SetOf(_) => value,
            _ => self.refilled(value.unguarded(), items),
        })
    }

    /// An immutable container like this one, but with other contents.
    fn refilled(&self, container: &Value<'p>, items: Vec<Value<'p>>) -> Value<'p> {
        match container {
            Value::Cells(cells) => Value::cells(cells.container, false, items),
            Value::Table(table) => {
                let entries = items.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone()));
                self.table_of(table.equality, false, entries.collect())
            }
            _ => unreachable!("only a container is refilled"),
        }
    }
}
