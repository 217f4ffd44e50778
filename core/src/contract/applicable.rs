//! A function contract in a program whose structs can be procedures. The expander puts this around it.

use super::builder::{Block, is};
use super::{Builder, Meaning, Name};
use crate::monitor::{Call, Part, Register, Step};

pub fn applicable(mut builder: Builder) -> Meaning {
    let monitor = |value| Step::Monitor { contract: Part::Slot(0), value, at: None };
    let mut block = Block::default();
    let procedure = builder.bind(&mut block, Step::Adapt(Call { slot: 1, arguments: vec![Register::VALUE], at: None }));
    let step = Step::choose(is("procedure?"), monitor(Register::VALUE), block.end(monitor(procedure)));
    builder.finish("->", step).with_other_operands([1]).named(Name::Of(0))
}
