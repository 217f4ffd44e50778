//! `if/c`.

use super::{Builder, Meaning, Property, Rule};
use crate::monitor::{Part, Register, Step, Test};

pub fn if_then_else(builder: Builder) -> Meaning {
    let [yes, no] = [1, 2].map(|slot| builder.monitor(slot, Register::VALUE, ""));
    let step = Step::choose(Test::Passes(Part::Slot(0)), yes, no);
    builder.finish("if/c", step).with(Property::List, Rule::All(vec![1, 2]))
}
