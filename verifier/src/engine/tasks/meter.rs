//! The budget of the whole program, in steps and in memory.
//!
//! A level's findings are sound only at its fixed point, since any task that is left to run could reach any
//! check. So a level that meets the end of the budget is dropped whole, and what the levels before it proved stands.

use crate::Config;
use crate::engine::Engine;
use crate::engine::heap::Origin;

/// A program gets the steps of so many functions, and so many more for each of its expressions.
const FUNCTION_BUDGETS: u64 = 6;
const STEPS_PER_EXPRESSION: u64 = 400;
const BYTES: u64 = 200 << 20;
const BYTES_PER_EXPRESSION: u64 = 2 << 10;

/// Why a level was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfSteps,
    OutOfMemory,
    /// It is costly, and every check that was open has failed again.
    NothingToGain,
}

#[derive(Clone, Copy)]
pub struct ProgramBudget {
    /// The steps that are left for the levels to come.
    pub steps: u64,
    /// What each level may hold. It frees all before the next starts.
    pub bytes: u64,
}

impl ProgramBudget {
    pub fn new(options: &Config, expressions: usize) -> ProgramBudget {
        let (function, expressions) = (options.budget.max(Config::default().budget), expressions as u64);
        let steps = function.saturating_mul(FUNCTION_BUDGETS).saturating_add(STEPS_PER_EXPRESSION * expressions);
        ProgramBudget {
            steps: options.program_budget.unwrap_or(steps),
            bytes: options.memory_budget.unwrap_or(BYTES + BYTES_PER_EXPRESSION * expressions),
        }
    }
}

/// What the store and the finished runs do not show of a level's costs.
#[derive(Default)]
pub struct Meter {
    /// The steps and the named values of the runs that are waiting for the present one.
    pub(super) waiting_steps: u64,
    pub(super) waiting_values: usize,
    /// Whether large sets of addresses are collapsed by now.
    pub is_collapsing: bool,
    pub(super) stop: Option<Stop>,
}

impl Engine<'_> {
    /// The steps that this level has taken so far.
    pub fn level_steps(&self) -> u64 {
        self.findings.steps + self.meter.waiting_steps + self.run.steps
    }

    /// Counted from what has been allocated, so that it does not depend on the machine.
    fn bytes_held(&self) -> u64 {
        let values = self.meter.waiting_values + self.run.values.len();
        (self.store.bytes() + self.tasks.bytes() + self.termination.bytes() + values * size_of::<Origin>()) as u64
    }

    /// Whether the level has been dropped. From then on every path ends at once.
    pub fn is_stopped(&mut self) -> bool {
        if self.level_steps() > self.budget.steps {
            self.meter.stop.get_or_insert(Stop::OutOfSteps);
        } else if self.bytes_held() > self.budget.bytes {
            self.meter.stop.get_or_insert(Stop::OutOfMemory);
        }
        self.meter.stop.is_some()
    }
}
