//! How a [`Question`] is put to a solver that has a stack of scopes: one for the axioms, one for the hypothesis, and one
//! for the goal.

use super::formula::{Formula, Question};

/// How many scopes are open while each is asserted.
const WITH_AXIOMS: u32 = 1;
const WITH_HYPOTHESIS: u32 = 2;
const WITH_GOAL: u32 = 3;

pub(super) trait Stack {
    fn push(&mut self);

    fn pop(&mut self, scopes: u32);

    /// Defines the formulas from this index on. Any earlier definitions of those have been popped, and from the first
    /// on they are other formulas than before.
    fn define(&mut self, formulas: &[Formula], first: usize);

    fn assert(&mut self, formula: usize, holds: bool);
}

#[derive(Default)]
pub(super) struct Scopes {
    open: u32,
    /// How many formulas are defined in the scope of the axioms, and how many in all.
    with_axioms: usize,
    defined: usize,
}

impl Scopes {
    /// Leaves the solver with assertions that are unsatisfiable just if the goal follows.
    pub(super) fn put(&mut self, question: &Question, stack: &mut impl Stack) {
        let kept = match question.setting {
            None => WITH_HYPOTHESIS,
            Some(setting) if setting.starts_afresh => 0,
            Some(_) => WITH_AXIOMS,
        };
        stack.pop(self.open - kept);
        if let Some(setting) = question.setting {
            if setting.starts_afresh {
                stack.push();
                self.with_axioms = 0;
            }
            stack.define(question.formulas, self.with_axioms);
            stack.assert(setting.axioms, true);
            self.with_axioms = question.formulas.len();
            stack.push();
            stack.assert(setting.hypothesis, true);
        } else {
            stack.define(question.formulas, self.defined);
        }
        stack.push();
        stack.assert(question.goal, false);
        (self.open, self.defined) = (WITH_GOAL, question.formulas.len());
    }
}
