//! The program's own contracts: `make-contract` and its relatives.
//!
//! A projection is ordinary code, which is given a blame object. That holds a procedure under a *delegate*, a contract
//! whose wrapper blames or monitors for the parties of the contract around it. So all blame still comes from steps, and
//! the verifier sees which party a projection can blame.

use super::builder::Block;
use super::{Builder, Meaning, Name, Property, Rule};
use crate::Signature;
use crate::monitor::{Call, Calls, Case, Complaint, Part, Position, Register, Step, Test, Wrap};

/// The function in the last slot takes the value, the delegate's wrapper, and whether the parties are swapped.
pub fn custom(mut builder: Builder, claims: &[Property]) -> Meaning {
    let mut block = Block::default();
    let procedure = builder.bind(&mut block, Step::Operand(3));
    let wrapper = builder.monitor(2, procedure, "");
    let [wrapper, is_swapped] = [wrapper, Step::Decide(Test::Swapped)].map(|step| builder.bind(&mut block, step));
    let call = Call { slot: 4, arguments: vec![Register::VALUE, wrapper, is_swapped], at: None };
    // A flat projection gives the value itself, so it can be left out where it neither blames nor has an effect.
    let projected = match claims.contains(&Property::Flat) {
        true => Step::Condition { call, wanted: true, complaint: Complaint::Mismatch },
        false => Step::Adapt(call),
    };
    let tested = Step::Require(Test::Passes(Part::Slot(1)), Complaint::Mismatch);
    let meaning = builder.finish("make-contract", Step::choose(Test::Testing, tested, block.end(projected)));
    let meaning = meaning.with_other_operands([0, 3, 4]).named(Name::Operand(0));
    Property::ALL.into_iter().fold(meaning, |meaning, it| meaning.with(it, Rule::always(claims.contains(&it))))
}

/// The wrapper takes three kinds of call. `swaps?` says that the user is at stake and not the supplier, and `lines` are
/// added to the way that a message shows.
///
/// - `(swaps? lines contract value)` monitors the value.
/// - `(swaps? lines text)` blames, in these words.
/// - `()` describes the monitor.
pub fn delegate(mut builder: Builder) -> Meaning {
    let at = builder.at(0, [""]);
    let [swaps, lines, contract, value] = [(); 4].map(|()| builder.register());
    let monitors = either_way([swaps, lines], &at, |at| {
        let (mut block, at) = (Block::default(), Some(at));
        let call = Call { slot: 0, arguments: vec![contract], at: at.clone() };
        let computed = builder.bind(&mut block, Step::Compute { call, requires: Vec::new(), once: false });
        block.end(Step::Monitor { contract: Part::Computed(0, computed), value, at })
    });
    let monitors = case(vec![swaps, lines, contract, value], monitors);

    let [swaps, lines, text] = [(); 3].map(|()| builder.register());
    let blames = either_way([swaps, lines], &at, |at| Step::Condition {
        call: Call { slot: 0, arguments: vec![text], at: Some(at) },
        wanted: false,
        complaint: Complaint::Answer,
    });
    let cases = vec![monitors, case(vec![swaps, lines, text], blames), case(Vec::new(), Step::Describe)];
    let wrap = Step::Wrap(Box::new(Wrap { calls: Calls::Listed(cases, at), spares: None }));
    builder.finish("%delegate", wrap).with_other_operands([0]).higher_order(false).named(Name::word("%delegate"))
}

fn either_way([swaps, lines]: [Register; 2], at: &Position, mut step: impl FnMut(Position) -> Step) -> Step {
    Step::Within(lines, Box::new(Step::choose(Test::Holds(swaps), step(at.clone().swapped()), step(at.clone()))))
}

fn case(parameters: Vec<Register>, step: Step) -> Case {
    Case { signature: Signature { required: parameters.len(), ..Signature::default() }, parameters, step }
}
