//! What every combinator needs to write its [`Meaning`].

use std::ops::Range;

use super::{Meaning, Name, Property, Rule, Slot};
use crate::monitor::{Part, Position, Register, Step, Test};
use crate::{Operator, Program, table};

pub struct Builder<'a> {
    pub slots: &'a [Slot],
    pub program: &'a Program,
    registers: usize,
}

/// Steps that run in order, waiting for the last.
#[derive(Default)]
pub struct Block(Vec<(Register, Step)>);

impl<'a> Builder<'a> {
    pub fn new(slots: &'a [Slot], program: &'a Program) -> Self {
        Builder { slots, program, registers: Register::FIXED }
    }

    pub fn register(&mut self) -> Register {
        self.registers += 1;
        Register(self.registers - 1)
    }

    /// Adds a step to a block, and gives the register of its result.
    pub fn bind(&mut self, block: &mut Block, step: Step) -> Register {
        let register = self.register();
        block.0.push((register, step));
        register
    }

    pub fn indices(&self) -> Range<usize> {
        0..self.slots.len()
    }

    /// The way to the check of a slot, which a message shows by these lines unless the slot has its own.
    pub fn at(&self, slot: usize, lines: impl IntoIterator<Item = impl Into<String>>) -> Position {
        let Slot { site, context, .. } = &self.slots[slot];
        let lines = match context {
            Some(context) => context.lines().map(String::from).collect(),
            None => lines.into_iter().map(Into::into).filter(|line: &String| !line.is_empty()).collect(),
        };
        Position { lines, ..Position::silent(*site) }
    }

    /// Monitors a value with the contract in a slot.
    pub fn monitor(&self, slot: usize, value: Register, line: impl Into<String>) -> Step {
        Step::Monitor { contract: Part::Slot(slot), value, at: Some(self.at(slot, [line])) }
    }

    /// Whether the contracts in these slots are all flat.
    pub fn are_flat(slots: impl IntoIterator<Item = usize>) -> Test {
        Test::All(slots.into_iter().map(|slot| Test::Has(Part::Slot(slot), Property::Flat)).collect())
    }

    /// The usual meaning: every slot holds a contract, the whole is flat or a chaperone if they all are, and it is
    /// named after them. A combinator changes what is otherwise.
    pub fn finish(&self, who: &'static str, step: Step) -> Meaning {
        let all = || Rule::All(self.indices().collect());
        Meaning {
            who,
            operands: vec![Some(Vec::new()); self.slots.len()],
            name: Name::form(who, self.indices().map(Name::Of)),
            properties: [all(), all(), Rule::always(false)],
            step,
            registers: self.registers,
        }
    }
}

impl Block {
    pub fn end(self, last: Step) -> Step {
        if self.0.is_empty() { last } else { Step::Let(self.0, Box::new(last)) }
    }
}

impl Meaning {
    pub(super) fn with(mut self, property: Property, rule: Rule) -> Meaning {
        self.properties[property as usize] = rule;
        self
    }

    pub(super) fn named(self, name: Name) -> Meaning {
        Meaning { name, ..self }
    }

    /// These slots hold functions or data, and no contracts.
    pub(super) fn with_other_operands(mut self, slots: impl IntoIterator<Item = usize>) -> Meaning {
        slots.into_iter().for_each(|slot| self.operands[slot] = None);
        let contracts: Vec<usize> = (0..self.operands.len()).filter(|&slot| self.operands[slot].is_some()).collect();
        self.with(Property::Flat, Rule::All(contracts.clone())).with(Property::Chaperone, Rule::All(contracts))
    }

    /// It is neither flat nor, unless it `may_be_chaperone`, a chaperone.
    pub(super) fn higher_order(self, may_be_chaperone: bool) -> Meaning {
        let meaning = self.with(Property::Flat, Rule::always(false));
        if may_be_chaperone { meaning } else { meaning.with(Property::Chaperone, Rule::always(false)) }
    }
}

pub fn primitive(name: &str) -> Operator {
    Operator::Primitive(table::find(name).expect("the table has this row"))
}

/// Whether a primitive predicate holds of the value.
pub fn is(predicate: &str) -> Test {
    Test::Is(primitive(predicate), Register::VALUE)
}

pub fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}
