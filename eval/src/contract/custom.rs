//! Contracts with a projection of the program's own, and what their blame objects do.

use scvc_scalars::Datum;

use super::blame::{Blame, Complaint};
use super::{Applied, Compound, Obligation};
use crate::{Demand, Machine, Value};

impl<'p> Machine<'p> {
    pub(super) fn project(
        &mut self,
        holder: &Obligation<'p>,
        compound: &Compound<'p>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        let [_, test, delegate, procedure, projection] = &compound.parts[..] else { unreachable!("it has five slots") };
        if blame.is_test() {
            return self.monitor(test, value, blame);
        }
        let wrapper = self.monitor(delegate, procedure.contract.clone(), blame)?;
        let arguments = vec![value.clone(), wrapper, blame.is_swapped().into()];
        if !compound.is_flat() {
            self.note_made(compound, blame);
            return Ok(self.apply(&projection.contract, arguments, Demand::Anything)?);
        }
        self.require(holder, value, blame, |machine, _| {
            Ok(machine.apply(&projection.contract, arguments, Demand::Truth)?.is_true())
        })
    }

    /// Answers a call of the wrapper inside a blame object.
    pub(super) fn delegate(
        &mut self,
        compound: &Compound<'p>,
        blame: &Blame<'p>,
        arguments: Vec<Value<'p>>,
    ) -> Applied<'p> {
        let [swaps, lines, rest @ ..] = &arguments[..] else {
            self.note_made(compound, blame);
            return Ok(self.description(blame));
        };
        let lines = lines.elements().map(|line| self.displayed(line)).collect();
        let (blame, slot) = (blame.swapped_if(swaps.is_true()).with_lines(lines), compound.parts[0].slot);
        let [contract, value] = rest else {
            return Err(self.blame(slot, &blame, Complaint::Words(self.displayed(&rest[0]))));
        };
        let contract = self.checking(slot, &blame, |it| it.computed(compound, 0, vec![contract.clone()], &[]))?;
        self.monitor(&contract, value.clone(), &blame)
    }

    fn description(&self, blame: &Blame<'p>) -> Value<'p> {
        let text = |text| Value::from_datum(&Datum::String(text), false);
        let (names, whole, lines) = self.words_for(blame);
        let names = names.into_iter().map(text).chain([self.name_of(whole)]);
        Value::list(names.chain(lines.into_iter().map(text)).collect())
    }
}
