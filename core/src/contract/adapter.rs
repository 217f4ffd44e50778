//! The contracts that the prelude writes for its own kinds of data, such as `stream/c`.
//!
//! A value that passes a flat contract is given to a function of the library, together with a procedure under a
//! function contract. The function makes a new value, which sends its elements through that procedure.

use super::builder::Block;
use super::{Builder, Meaning, Name, Property, Rule};
use crate::monitor::{Call, Register, Step, Test};

pub fn adapter(mut builder: Builder, is_chaperone: bool) -> Meaning {
    let [mut block, mut adapting] = [Block::default(), Block::default()];
    let test = builder.monitor(0, Register::VALUE, "");
    builder.bind(&mut block, test);
    let procedure = builder.bind(&mut adapting, Step::Operand(2));
    let monitor = builder.monitor(1, procedure, "");
    let arguments = vec![Register::VALUE, builder.bind(&mut adapting, monitor)];
    let adapted = adapting.end(Step::Adapt(Call { slot: 3, arguments, at: None }));
    let meaning = builder.finish("%adapter", block.end(Step::choose(Test::Testing, Step::VALUE, adapted)));
    let meaning = meaning.with_other_operands([2, 3]).higher_order(is_chaperone);
    meaning.with(Property::List, Rule::always(false)).named(Name::AsWritten)
}
