//! Type variables: `new-∀/c`, `new-∃/c` and `parametric->/c`.

use super::builder::{Block, is};
use super::{Builder, Meaning, Name};
use crate::monitor::{Call, Calls, Complaint, Invoke, Part, Register, Step, Test, Wrap};

/// Hides each value that flows one way, and lets only what it hid flow the other way.
pub fn seal(mut builder: Builder, per_call: bool) -> Meaning {
    let [mut block, mut opening] = [Block::default(), Block::default()];
    let hides_swapped = Test::Holds(builder.bind(&mut block, Step::Operand(1)));
    let agree =
        [Test::All(vec![Test::Swapped, hides_swapped.clone()]), Test::All(vec![!Test::Swapped, !hides_swapped])];
    builder.bind(&mut opening, Step::Require(Test::Sealed { per_call }, Complaint::Mismatch));
    let monitored = Step::choose(Test::Any(agree.into()), Step::Seal, opening.end(Step::Unseal));
    // As in Racket, a variable of `parametric->/c` passes only what it hid, so that an `or/c` can choose by it.
    let tested = if per_call { Step::Require(Test::Sealed { per_call }, Complaint::Mismatch) } else { Step::VALUE };
    let step = Step::choose(Test::Testing, tested, block.end(monitored));
    builder.finish("new-∀/c", step).with_other_operands([0, 1]).higher_order(false).named(Name::Operand(0))
}

/// Each call makes a contract with seals of its own, and goes through that.
pub fn parametric(mut builder: Builder) -> Meaning {
    let mut call = Block::default();
    let arguments = vec![builder.bind(&mut call, Step::Decide(Test::Swapped))];
    let compute = Step::Compute { call: Call { slot: 0, arguments, at: None }, requires: Vec::new(), once: false };
    let contract = Part::Computed(0, builder.bind(&mut call, compute));
    let procedure = builder.bind(&mut call, Step::Monitor { contract, value: Register::VALUE, at: None });
    let step = call.end(Step::Invoke(Box::new(Invoke { procedure, arguments: Vec::new(), results: None })));

    let mut block = Block::default();
    builder.bind(&mut block, Step::Require(is("procedure?"), Complaint::Arity(Vec::new())));
    let wrap = Step::Wrap(Box::new(Wrap { calls: Calls::Forwarded { step, any_arity: true }, spares: None }));
    let meaning = builder.finish("parametric->/c", block.end(wrap));
    meaning.with_other_operands([0]).higher_order(false).named(Name::AsWritten)
}
