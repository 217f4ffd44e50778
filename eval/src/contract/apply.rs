//! Applying a contract to a value: monitoring it, or with [`Blame::NOBODY`], testing it.

use scvc_core::table::Kind;
use scvc_core::{Combinator, Impersonator, SiteId};
use scvc_scalars::{Datum, Number};

use super::blame::{Blame, Complaint, Position};
use super::{Applied, Compound, Guard, Halt, Obligation};
use crate::object::Object;
use crate::{Demand, Machine, Result, Value};

/// A value that a type variable hides.
pub struct Sealed<'p> {
    seal: Object<Compound<'p>>,
    content: Value<'p>,
}

impl<'p> Machine<'p> {
    pub fn test(&mut self, contract: &Value<'p>, value: &Value<'p>) -> Result<'p, bool> {
        let obligation = Obligation { slot: SiteId(0), contract: contract.clone() };
        match self.monitor_as(&obligation, contract, value.clone(), &Blame::NOBODY) {
            Ok(_) => Ok(true),
            Err(Halt::Rejected) => Ok(false),
            Err(Halt::Stop(stop)) => Err(stop),
        }
    }

    pub(super) fn monitor(&mut self, obligation: &Obligation<'p>, value: Value<'p>, blame: &Blame<'p>) -> Applied<'p> {
        let value = self.decided(value, Demand::Contract(obligation))?;
        self.monitor_as(obligation, &obligation.contract, value, blame)
    }

    /// Applies `contract`, whose own test is a check of the slot of `holder`.
    pub(super) fn monitor_as(
        &mut self,
        holder: &Obligation<'p>,
        contract: &Value<'p>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        self.deeper(|machine| {
            Ok(match contract {
                Value::Contract(compound) => machine.monitor_compound(holder, compound, value, blame),
                Value::Procedure(_) => machine.require(holder, value, blame, |machine, value| {
                    Ok(machine.apply(contract, vec![value.clone()], Demand::Truth)?.is_true())
                }),
                literal => machine.require(holder, value, blame, |machine, value| Ok(machine.matches(literal, value))),
            })
        })?
    }

    /// Runs the program's code for the check of a slot.
    pub(super) fn checking<T>(
        &mut self,
        slot: SiteId,
        blame: &Blame<'p>,
        work: impl FnOnce(&mut Self) -> Result<'p, T>,
    ) -> Result<'p, T> {
        match blame.check(slot) {
            Some(check) => self.within(check, work),
            None => work(self),
        }
    }

    /// Makes the own test of the contract in a slot.
    pub(super) fn require(
        &mut self,
        holder: &Obligation<'p>,
        value: Value<'p>,
        blame: &Blame<'p>,
        test: impl FnOnce(&mut Self, &Value<'p>) -> Result<'p, bool>,
    ) -> Applied<'p> {
        if self.checking(holder.slot, blame, |machine| test(machine, &value))? {
            return Ok(value);
        }
        Err(self.blame(holder.slot, blame, Complaint::Value(holder, &value)))
    }

    fn matches(&self, literal: &Value<'p>, value: &Value<'p>) -> bool {
        self.host.matching(literal, value);
        if let (Some(literal), Some(number)) = (literal.as_number(), value.as_number()) {
            return match *literal {
                Number::Float(float) if float.is_nan() => literal.is_eqv(&number),
                _ => literal.compare(&number) == Some(std::cmp::Ordering::Equal),
            };
        }
        match (literal, value.atom()) {
            (Value::Literal(regexp), Some(text @ (Datum::String(_) | Datum::Bytes(_)))) => regexp_matches(regexp, text),
            (Value::Literal(_), _) => false,
            _ => self.equal(literal, value),
        }
    }

    fn monitor_compound(
        &mut self,
        holder: &Obligation<'p>,
        compound: &Object<Compound<'p>>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        let parts = &compound.parts;
        let inside = |slot, position| blame.toward(compound, slot, position);
        match &compound.form.combinator {
            Combinator::Anything => Ok(value),
            Combinator::Nothing => self.require(holder, value, blame, |_, _| Ok(false)),
            Combinator::And => (0..parts.len())
                .try_fold(value, |value, slot| self.monitor(&parts[slot], value, &inside(slot, Position::AndCase))),
            Combinator::Not => {
                self.require(holder, value, blame, |machine, value| Ok(!machine.test(&parts[0].contract, value)?))
            }
            Combinator::Named if compound.is_flat() => {
                self.require(holder, value, blame, |machine, value| machine.test(&parts[1].contract, value))
            }
            Combinator::Named => self.monitor_as(holder, &parts[1].contract, value, blame),
            Combinator::Or { in_order } => {
                let mut chosen = None;
                let value = self.require(holder, value, blame, |machine, value| {
                    chosen = machine.choose(parts, value, *in_order, blame.is_test())?;
                    Ok(chosen.is_some())
                })?;
                match chosen.filter(|&slot| !blame.is_test() && !parts[slot].contract.is_flat()) {
                    Some(slot) => self.monitor(&parts[slot], value, &inside(slot, Position::OrPart)),
                    None => Ok(value),
                }
            }
            Combinator::If => {
                let holds = self.checking(holder.slot, blame, |machine| machine.test(&parts[0].contract, &value))?;
                let slot = if holds { 1 } else { 2 };
                self.monitor(&parts[slot], value, &inside(slot, Position::Silent))
            }
            Combinator::Fields(fields) => self.monitor_fields(holder, compound, fields, value, blame),
            Combinator::ListOf { non_empty } => {
                let fits = value.list_length().is_some_and(|length| length > 0 || !non_empty);
                let value = self.require(holder, value, blame, |_, _| Ok(fits))?;
                let blame = inside(0, Position::Element);
                let items = value.elements().map(|item| self.monitor(&parts[0], item.clone(), &blame));
                let items = items.collect::<Applied<_>>()?;
                Ok(if compound.is_flat() || blame.is_test() { value } else { Value::list(items) })
            }
            Combinator::Container(container) => self.monitor_container(holder, compound, container, value, blame),
            Combinator::Function(_) | Combinator::Parametric => self.wrap(holder, compound, value, blame),
            Combinator::Recursive(_) => {
                let unfolded = self.checking(holder.slot, blame, |machine| machine.unfold(compound))?;
                self.monitor_as(&Obligation { slot: holder.slot, contract: unfolded.clone() }, &unfolded, value, blame)
            }
            Combinator::Seal { per_call } => self.monitor_seal(holder, compound, *per_call, value, blame),
            Combinator::Applicable if value.is(Kind::Procedure) => {
                self.monitor_as(holder, &parts[0].contract, value, blame)
            }
            Combinator::Applicable => {
                self.note_made(compound, blame);
                let procedure = self.apply(&parts[1].contract, vec![value], Demand::Anything)?;
                self.monitor_as(holder, &parts[0].contract, procedure, blame)
            }
            Combinator::Adapter { .. } => {
                let value = self.monitor(&parts[0], value, &inside(0, Position::Silent))?;
                if blame.is_test() {
                    return Ok(value);
                }
                let through = self.monitor(&parts[1], parts[2].contract.clone(), &inside(1, Position::Silent))?;
                self.note_made(compound, blame);
                Ok(self.apply(&parts[3].contract, vec![value, through], Demand::Anything)?)
            }
            Combinator::Custom { .. } => self.project(holder, compound, value, blame),
            Combinator::Delegate | Combinator::Impersonator(Impersonator::Procedure) => {
                self.wrap(holder, compound, value, blame)
            }
            Combinator::Impersonator(Impersonator::Data(..)) => {
                let (contract, blame) = (compound.clone(), blame.clone());
                Ok(Value::Guarded(Object::new(Guard { inner: value, contract, blame, fields: None })))
            }
        }
    }

    /// The part of an `or/c` that applies. Unless they go `in_order`, the flat ones come first, and a monitor takes
    /// one of the others only if it is alone in passing, or alone.
    fn choose(
        &mut self,
        parts: &[Obligation<'p>],
        value: &Value<'p>,
        in_order: bool,
        is_test: bool,
    ) -> Result<'p, Option<usize>> {
        let (first, others): (Vec<usize>, Vec<usize>) =
            (0..parts.len()).partition(|&slot| in_order || parts[slot].contract.is_flat());
        for &slot in first.iter().chain(others.iter().filter(|_| is_test)) {
            if self.test(&parts[slot].contract, value)? {
                return Ok(Some(slot));
            }
        }
        let mut passing = Vec::new();
        for &slot in others.iter().filter(|_| !is_test) {
            if others.len() == 1 || self.test(&parts[slot].contract, value)? {
                passing.push(slot);
            }
        }
        Ok(if let [sole] = passing[..] { Some(sole) } else { None })
    }

    fn monitor_seal(
        &mut self,
        holder: &Obligation<'p>,
        seal: &Object<Compound<'p>>,
        per_call: bool,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        if blame.is_test() && !per_call {
            return Ok(value);
        }
        if !blame.is_test() && blame.is_swapped() == seal.parts[1].contract.is_true() {
            self.note_made(seal, blame);
            return Ok(Value::Sealed(Object::new(Sealed { seal: seal.clone(), content: value })));
        }
        match &value {
            Value::Sealed(sealed) if sealed.seal.serial() == seal.serial() => {
                self.note_made(seal, blame);
                Ok(if blame.is_test() { value } else { sealed.content.clone() })
            }
            _ => self.require(holder, value, blame, |_, _| Ok(false)),
        }
    }

    /// Tells the host that the run would differ without what the contract made.
    pub(super) fn note_made(&self, compound: &Compound<'p>, blame: &Blame<'p>) {
        // Inside a check that is removed whole, only what that check does can show.
        let outer = |check| self.checks.iter().any(|&outer| outer != check && self.host.is_removed(outer));
        blame.check(compound.site).into_iter().filter(|&it| !outer(it)).for_each(|check| self.host.mattered(check));
    }

    pub(super) fn require_kind(
        &mut self,
        holder: &Obligation<'p>,
        value: Value<'p>,
        blame: &Blame<'p>,
        kind: Kind,
    ) -> Applied<'p> {
        self.require(holder, value, blame, |_, value| Ok(value.is(kind)))
    }
}

fn regexp_matches(regexp: &Datum, text: Datum) -> bool {
    scvc_scalars::shared::regexp_matches(&[regexp.clone(), text]) == Ok(Datum::Boolean(true))
}
