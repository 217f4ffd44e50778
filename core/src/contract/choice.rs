//! `or/c` and `first-or/c`.

use super::builder::Block;
use super::{Builder, Meaning, Property, Rule};
use crate::monitor::{Complaint, Part, Register, Select, Step, Test};

fn is_flat(slot: usize) -> Test {
    Test::Has(Part::Slot(slot), Property::Flat)
}

fn passes(slot: usize) -> Test {
    Test::Passes(Part::Slot(slot))
}

pub fn or(mut builder: Builder, in_order: bool) -> Meaning {
    let (who, slots) = (if in_order { "first-or/c" } else { "or/c" }, builder.indices());
    let those = |flat: bool| {
        let is_wanted = move |slot| if flat { is_flat(slot) } else { !is_flat(slot) };
        slots.clone().map(move |slot| Test::All(vec![is_wanted(slot), passes(slot)]))
    };
    let any_passes = Test::Any(match in_order {
        true => slots.clone().map(passes).collect(),
        false => those(true).chain(those(false)).collect(),
    });
    let unmatched = Step::fail(Complaint::Says(format!(";\n none of the branches of the {who} matched")));
    let monitored = match in_order {
        true => first_that_passes(&builder, unmatched),
        false => Step::choose(Test::Any(those(true).collect()), Step::VALUE, sole_that_passes(&mut builder, unmatched)),
    };
    let only_tests = Test::Any(vec![Test::Testing, Builder::are_flat(slots.clone())]);
    let step = Step::choose(only_tests, Step::Require(any_passes, Complaint::Mismatch), monitored);
    builder.finish(who, step).with(Property::List, Rule::All(slots.collect()))
}

fn first_that_passes(builder: &Builder, otherwise: Step) -> Step {
    let arm = |slot| {
        let monitored = builder.monitor(slot, Register::VALUE, "a part of the first-or/c of");
        (passes(slot), Step::choose(is_flat(slot), Step::VALUE, monitored))
    };
    Step::Select(Box::new(Select { arms: builder.indices().map(arm).collect(), overlap: None, otherwise }))
}

/// Monitors with the one part that is not flat and passes its test. If only one is not flat, it is not tested.
fn sole_that_passes(builder: &mut Builder, otherwise: Step) -> Step {
    let mut block = Block::default();
    let is_alone = Test::ExactlyOne(builder.indices().map(|slot| !is_flat(slot)).collect());
    let alone = builder.bind(&mut block, Step::Decide(is_alone));
    let arm = |slot| {
        let applies = Test::All(vec![!is_flat(slot), Test::Any(vec![Test::Holds(alone), passes(slot)])]);
        (applies, builder.monitor(slot, Register::VALUE, "a part of the or/c of"))
    };
    let overlap = Some(Step::fail(Complaint::Says("\n  two of the clauses in the or/c might both match".into())));
    block.end(Step::Select(Box::new(Select { arms: builder.indices().map(arm).collect(), overlap, otherwise })))
}
