//! `any/c`, `none/c`, `and/c`, `not/c`, and a contract under another name.

use super::builder::{Block, ordinal};
use super::{Builder, Meaning, Name, Property, Rule};
use crate::monitor::{Complaint, Part, Register, Step, Test};

pub fn anything(builder: Builder) -> Meaning {
    builder.finish("any/c", Step::Require(Test::always(true), Complaint::Mismatch)).named(Name::word("any/c"))
}

pub fn nothing(builder: Builder) -> Meaning {
    let step = Step::fail(Complaint::Says(";\n none/c allows no values".into()));
    builder.finish("none/c", step).named(Name::word("none/c"))
}

/// Monitors with each part in turn.
pub fn and(mut builder: Builder) -> Meaning {
    let slots = builder.indices();
    let mut in_turn = |line: fn(usize) -> String| {
        let mut block = Block::default();
        let last = builder.indices().fold(Register::VALUE, |value, slot| {
            let step = builder.monitor(slot, value, line(slot));
            builder.bind(&mut block, step)
        });
        block.end(Step::Give(last))
    };
    let flat = in_turn(|_| "an and/c case of".into());
    let other = in_turn(|slot| format!("the {} conjunct of", ordinal(slot + 1)));
    let step = Step::choose(Test::Any(vec![Test::Testing, Builder::are_flat(slots.clone())]), flat, other);
    builder.finish("and/c", step).with(Property::List, Rule::Any(slots.collect()))
}

/// It only tests, so it is flat whatever it holds.
pub fn not(builder: Builder) -> Meaning {
    let meaning = builder.finish("not/c", Step::Require(!Test::Passes(Part::Slot(0)), Complaint::Mismatch));
    meaning.with(Property::Flat, Rule::always(true)).with(Property::Chaperone, Rule::always(true))
}

/// A flat contract fails as a whole under its new name.
pub fn named(builder: Builder) -> Meaning {
    let contract = Part::Slot(1);
    let step = Step::choose(
        Test::Has(contract, Property::Flat),
        Step::Require(Test::Passes(contract), Complaint::Mismatch),
        Step::Monitor { contract, value: Register::VALUE, at: None },
    );
    let meaning = builder.finish("flat-named-contract", step).with_other_operands([0]);
    meaning.named(Name::Operand(0)).with(Property::List, Rule::All(vec![1]))
}
