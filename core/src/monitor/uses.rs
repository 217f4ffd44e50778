//! What a step does, summed up for those who need not follow it.

use super::{Aggregate, Calls, Collection, Guard, Part, Position, Step, Test};
use crate::Operator;

/// Something that a step may do, now or through a wrapper. A position of `None` is the contract's own check.
#[derive(Clone, Copy, Debug)]
pub enum Use<'m> {
    /// It may blame.
    Blame(Option<&'m Position>),
    /// It calls the function in this slot.
    Call(usize, Option<&'m Position>),
    /// The same, and the contract keeps the answer.
    CallOnce(usize),
    Monitor(Part, Option<&'m Position>),
    /// It tests the value against another contract, as its own check.
    Test(Part),
    /// It takes a part of the value.
    Project(Operator),
    /// It reads the elements of a collection.
    Visit(Collection),
    /// It puts a chaperone on a collection.
    Guard(&'m Guard),
    /// It makes a wrapper or a copy.
    Make,
    /// It gives a value that is not `equal?` to the one that it was given.
    Replace,
    /// It has these steps. They say what else it does by further uses.
    Wrap(&'m Calls),
    Results(usize),
    Rebuild(Aggregate),
    Seal,
    Describe,
}

impl Step {
    /// Whether `holds` is true of any use.
    pub fn any_use<'m>(&'m self, holds: &mut impl FnMut(Use<'m>) -> bool) -> bool {
        match self {
            Step::Give(_) | Step::Values(_) | Step::Operand(_) => false,
            Step::Let(bindings, body) => bindings.iter().any(|(_, step)| step.any_use(holds)) || body.any_use(holds),
            Step::Project(operator, _) => holds(Use::Project(*operator)),
            Step::Decide(test) => test.any_use(holds),
            Step::Select(select) => {
                select.arms.iter().any(|(test, step)| test.any_use(holds) || step.any_use(holds))
                    || select.overlap.iter().chain([&select.otherwise]).any(|step| step.any_use(holds))
            }
            Step::Require(test, _) if test.constant() == Some(true) => false,
            Step::Require(test, _) => holds(Use::Blame(None)) || test.any_use(holds),
            Step::Compute { call, once: true, .. } => holds(Use::CallOnce(call.slot)),
            Step::Condition { call, .. } | Step::Compute { call, .. } => holds(Use::Call(call.slot, call.at.as_ref())),
            Step::Monitor { contract, at, .. } => holds(Use::Monitor(*contract, at.as_ref())),
            Step::Each { of, accesses, keeps } => {
                holds(Use::Visit(*of))
                    || (keeps.constant() != Some(true) && holds(Use::Make))
                    || accesses.iter().any(|access| access.step.any_use(holds))
            }
            Step::Rebuild { of, keeps, .. } => {
                holds(Use::Rebuild(*of)) || (keeps.constant() != Some(true) && holds(Use::Make))
            }
            Step::Wrap(wrap) => holds(Use::Wrap(&wrap.calls)) || holds(Use::Make) || wrap.calls.any_use(holds),
            Step::Invoke(invoke) => invoke.results.as_ref().is_some_and(|results| {
                holds(Use::Results(results.registers.len()))
                    || holds(Use::Blame(Some(&results.count)))
                    || results.step.any_use(holds)
            }),
            Step::Guard(guard) => {
                holds(Use::Guard(guard))
                    || holds(Use::Make)
                    || guard.reads.iter().chain(&guard.writes).any(|access| access.step.any_use(holds))
            }
            Step::Seal | Step::Unseal => holds(Use::Seal) || holds(Use::Replace),
            Step::Adapt(_) => holds(Use::Replace),
            Step::Within(_, step) => step.any_use(holds),
            Step::Describe => holds(Use::Describe) || holds(Use::Replace),
        }
    }

    pub fn find_use<'m, T>(&'m self, mut pick: impl FnMut(Use<'m>) -> Option<T>) -> Option<T> {
        let mut found = None;
        self.any_use(&mut |used| {
            found = pick(used);
            found.is_some()
        });
        found
    }

    pub fn each_use<'m>(&'m self, mut visit: impl FnMut(Use<'m>)) {
        self.any_use(&mut |used| {
            visit(used);
            false
        });
    }
}

impl Calls {
    fn any_use<'m>(&'m self, holds: &mut impl FnMut(Use<'m>) -> bool) -> bool {
        match self {
            Calls::Listed(cases, others) => {
                holds(Use::Blame(Some(others))) || cases.iter().any(|case| case.step.any_use(holds))
            }
            Calls::Forwarded { step, any_arity } => (*any_arity && holds(Use::Replace)) || step.any_use(holds),
        }
    }
}

impl Test {
    pub fn any_use<'m>(&'m self, holds: &mut impl FnMut(Use<'m>) -> bool) -> bool {
        match self {
            Test::Passes(part) => holds(Use::Test(*part)),
            Test::Not(test) => test.any_use(holds),
            Test::All(tests) | Test::Any(tests) | Test::ExactlyOne(tests) => {
                tests.iter().any(|test| test.any_use(holds))
            }
            _ => false,
        }
    }
}
