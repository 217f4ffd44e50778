//! What contracts on functions and on fields share: parts that depend on the values of other parts.

use super::builder::{Block, primitive};
use super::{Builder, Property};
use crate::PartyId;
use crate::monitor::{Call, Complaint, Part, Position, Register, Step, Test};

/// The contract on one argument, result or field.
#[derive(Clone, Debug)]
pub struct Described {
    pub slot: usize,
    pub name: Option<String>,
    /// If present, the slot holds a function that takes the values with these numbers and gives the contract.
    pub depends_on: Option<Vec<usize>>,
}

/// `#:pre`, `#:post` or `#:inv`. The slot holds a function of the values with these numbers.
#[derive(Clone, Debug)]
pub struct Condition {
    pub slot: usize,
    pub depends_on: Vec<usize>,
    pub wording: Wording,
}

/// What a message says of a condition that fails.
#[derive(Clone, Debug, PartialEq)]
pub enum Wording {
    Usual,
    Given(String),
    /// The function gives an objection: false if there is none, and otherwise true or the words.
    Computed,
}

impl Described {
    pub fn plain(slot: usize) -> Described {
        Described { slot, name: None, depends_on: None }
    }

    pub fn needs(&self) -> &[usize] {
        self.depends_on.as_deref().unwrap_or_default()
    }
}

/// An order of some items in which each comes as early as it can, but after those that it needs. Item `index` needs
/// the items `needs(index)`. Items on a cycle are left out.
pub fn in_dependency_order(count: usize, needs: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut order, mut is_done) = (Vec::with_capacity(count), vec![false; count]);
    let mut waiting: std::collections::VecDeque<_> = (0..count).map(|index| (index, needs(index))).collect();
    while let Some(at) = waiting.iter().position(|(_, needs)| needs.iter().all(|&need| is_done[need])) {
        let (next, _) = waiting.remove(at).expect("it was just found");
        is_done[next] = true;
        order.push(next);
    }
    order
}

/// A value that crosses the contract, as those who depend on it need it.
#[derive(Clone)]
pub struct Crossing {
    pub name: String,
    pub original: Register,
    pub at: Position,
    pub may_be_absent: bool,
    /// Its contract, once that is known, if those who depend on the value are to get it monitored.
    pub contract: Option<Part>,
}

impl Crossing {
    /// Runs the step only if the value was given.
    pub fn if_present(&self, step: Step) -> Step {
        let is_absent = Test::Is(primitive("%absent?"), self.original);
        if self.may_be_absent { Step::choose(is_absent, Step::Give(self.original), step) } else { step }
    }
}

impl Builder<'_> {
    /// What a dependent part is handed: each value monitored once more, with the contract's `author` answering for
    /// how it is used. A flat contract has nothing more to check.
    fn handed(&mut self, block: &mut Block, values: &[Crossing], needs: &[usize], author: PartyId) -> Vec<Register> {
        let hand = |&need: &usize| {
            let value = &values[need];
            let Some(contract) = value.contract else { return value.original };
            let copy = Step::Monitor { contract, value: value.original, at: Some(value.at.clone().used_by(author)) };
            let is_spared = Test::Any(vec![Test::Testing, Test::Has(contract, Property::Flat)]);
            self.bind(block, value.if_present(Step::choose(is_spared, Step::Give(value.original), copy)))
        };
        needs.iter().map(hand).collect()
    }

    /// The step that computes the contract of a dependent part.
    pub(super) fn compute(
        &mut self,
        block: &mut Block,
        (part, at): (&Described, &Position),
        values: &[Crossing],
        requires: Option<Property>,
    ) -> Step {
        let arguments = self.handed(block, values, part.needs(), self.author(part.slot));
        let call = Call { slot: part.slot, arguments, at: Some(at.clone()) };
        Step::Compute { call, requires: requires.into_iter().collect(), once: false }
    }

    /// The step that monitors the value with this number. If its contract `is_needed` again, it is left in `values`.
    pub(super) fn cross(
        &mut self,
        block: &mut Block,
        (part, number): (&Described, usize),
        values: &mut [Crossing],
        requires: Option<Property>,
        is_needed: bool,
    ) -> Step {
        let (value, mut own) = (values[number].clone(), Block::default());
        let contract = match (value.contract, &part.depends_on) {
            (Some(known), _) => known,
            (None, None) => Part::Slot(part.slot),
            (None, Some(_)) if is_needed => {
                let compute = self.compute(&mut own, (part, &value.at), values, requires);
                let computed = std::mem::take(&mut own).end(compute);
                Part::Computed(part.slot, self.bind(block, value.if_present(computed)))
            }
            (None, Some(_)) => {
                let compute = self.compute(&mut own, (part, &value.at), values, requires);
                Part::Computed(part.slot, self.bind(&mut own, compute))
            }
        };
        values[number].contract = is_needed.then_some(contract);
        value.if_present(own.end(Step::Monitor { contract, value: value.original, at: Some(value.at.clone()) }))
    }

    /// Adds the test of a condition, whose failure blames the user of the contract's value if `swaps`.
    pub(super) fn condition(
        &mut self,
        block: &mut Block,
        (condition, keyword): (&Condition, &'static str),
        values: &[Crossing],
        swaps: bool,
    ) {
        let arguments = self.handed(block, values, &condition.depends_on, self.author(condition.slot));
        let names = condition.depends_on.iter().map(|&need| values[need].name.clone());
        let description = if let Wording::Given(words) = &condition.wording { Some(words.clone()) } else { None };
        let complaint = Complaint::Condition { keyword, description, shown: names.zip(arguments.clone()).collect() };
        let at = Some(Position { swaps, ..Position::silent(self.slots[condition.slot].site) });
        let wanted = condition.wording != Wording::Computed;
        self.bind(block, Step::Condition { call: Call { slot: condition.slot, arguments, at }, wanted, complaint });
    }

    fn author(&self, slot: usize) -> PartyId {
        self.program[self.slots[slot].site].party
    }
}
