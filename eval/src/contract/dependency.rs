//! Parts of a contract that depend on the values of other parts.

use scvc_core::{Condition, Described, Property, Wording};

use super::blame::{Blame, Complaint};
use super::{Applied, Compound, Obligation};
use crate::{Demand, Machine, Value};

/// An argument, a result or a field, as those that depend on it need it.
#[derive(Clone)]
pub struct Crossing<'p> {
    pub original: Value<'p>,
    pub blame: Blame<'p>,
    /// Its contract, once that is known, if those who depend on it are to get it monitored.
    pub contract: Option<Obligation<'p>>,
}

impl<'p> Machine<'p> {
    /// What the function in a slot is handed: each value monitored once more, with the contract's author as its user.
    fn handed(
        &mut self,
        function: &Obligation<'p>,
        values: &[Crossing<'p>],
        needs: &[usize],
    ) -> Applied<'p, Vec<Value<'p>>> {
        let author = self.program[function.slot].party;
        let hand = |&need: &usize| match &values[need] {
            Crossing { original, blame, contract: Some(contract) }
                if !contract.contract.is_flat() && !blame.is_test() =>
            {
                self.monitor(contract, original.clone(), &blame.used_by_author(author))
            }
            Crossing { original, .. } => Ok(original.clone()),
        };
        needs.iter().map(hand).collect()
    }

    /// The contract of the value with this number.
    pub(super) fn contract_of(
        &mut self,
        compound: &Compound<'p>,
        (part, number): (&Described, usize),
        values: &[Crossing<'p>],
        requires: Option<Property>,
    ) -> Applied<'p, Obligation<'p>> {
        let own = &compound.parts[part.slot];
        let Some(needs) = &part.depends_on else { return Ok(own.clone()) };
        let arguments = self.handed(own, values, needs)?;
        let compute = |machine: &mut Self| machine.computed(compound, part.slot, arguments, requires.as_slice());
        Ok(self.checking(own.slot, &values[number].blame, compute)?)
    }

    /// Monitors the value with this number, unless it is absent.
    pub(super) fn cross(
        &mut self,
        compound: &Compound<'p>,
        (part, number): (&Described, usize),
        values: &mut [Crossing<'p>],
        requires: Option<Property>,
    ) -> Applied<'p> {
        if matches!(values[number].original, Value::Absent) {
            return Ok(Value::Absent);
        }
        let contract = match values[number].contract.clone() {
            Some(early) => early,
            None => self.contract_of(compound, (part, number), values, requires)?,
        };
        let value = &mut values[number];
        value.original = self.decided(value.original.clone(), Demand::Contract(&contract))?;
        let monitored = self.monitor(&contract, value.original.clone(), &value.blame)?;
        value.contract = Some(contract);
        Ok(monitored)
    }

    pub(super) fn test_condition(
        &mut self,
        compound: &Compound<'p>,
        (condition, keyword): (&Condition, &'static str),
        values: &[Crossing<'p>],
        blame: &Blame<'p>,
    ) -> Applied<'p, ()> {
        let function = &compound.parts[condition.slot];
        let arguments = self.handed(function, values, &condition.depends_on)?;
        let answer =
            self.checking(function.slot, blame, |machine| machine.apply(&function.contract, arguments, Demand::Truth))?;
        if answer.is_true() == (condition.wording == Wording::Computed) {
            return Err(self.blame(function.slot, blame, Complaint::Condition(keyword)));
        }
        Ok(())
    }
}
