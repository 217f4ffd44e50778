//! Budgets. Each function has its own, counted in steps over all its contexts.
//!
//! One that has used a share of it is analysed more coarsely. One that has used it all falls to the
//! *floor*: its arguments are handed to unknown code, and it is analysed with nothing known of them.
//! That covers every call, so its checks are kept unless they hold for any argument.
//!
//! A level as a whole gives up precision too as its steps mount, so that the [program's budget](super::meter) is
//! rarely met.

use rustc_hash::FxHashSet;
use scvc_core::SiteId;

use super::{Job, Stop, TaskId};
use crate::CheckId;
use crate::engine::Engine;
use crate::level::Level;

/// A function turns coarse at this share of its budget.
const COARSE_SHARE: u64 = 16;
/// So does every function, once a later level has taken half a budget and up to this many times the steps of the first.
const OVERRUN: u64 = 6;
/// A level is costly once it has taken this share of a budget.
const COSTLY_SHARE: u64 = 8;
/// The first level collapses sets of addresses after a further budget for every so many expressions.
const EXPRESSIONS_PER_BUDGET: u64 = 20_000;
/// A later level does so after half a budget and this many times the steps of the first.
const COLLAPSE_OVERRUN: u64 = 4;
/// A set may then have one address of each kind for so many steps of a budget.
const STEPS_PER_ADDRESS: u64 = 40_000;

#[derive(Default)]
pub struct Account {
    steps: u64,
    /// How many contexts it has been given: for other calls, and for direct ones.
    pub contexts: [usize; 2],
    pub messages: Vec<(usize, u32)>,
    /// Whether it is at the floor whatever its steps.
    pub is_given_up: bool,
}

/// The checks that the level before left open, and those of them that this one may still prove.
pub struct Prospects {
    count: usize,
    left: FxHashSet<CheckId>,
}

impl Prospects {
    pub fn of(open: impl Iterator<Item = CheckId>) -> Prospects {
        let left: FxHashSet<CheckId> = open.collect();
        Prospects { count: left.len(), left }
    }

    pub fn rule_out(&mut self, check: CheckId) {
        self.left.remove(&check);
    }

    /// The fewer checks are left to prove, the fewer of some steps they are worth.
    fn share_of(&self, steps: u64) -> u64 {
        steps / (self.count as u64 + 1) * (self.left.len() as u64 + 1)
    }
}

impl Engine<'_> {
    pub(super) fn spent(&self, job: Job) -> u64 {
        self.tasks.accounts.get(&job).map_or(0, |account| account.steps)
    }

    pub(super) fn charge(&mut self, job: Job, steps: u64) {
        self.tasks.accounts.entry(job).or_default().steps += steps;
        self.findings.steps += steps;
        if let Some(unit) = self.unit(job) {
            *self.findings.calls.steps.entry(unit).or_default() += steps;
        }
    }

    pub(super) fn is_coarse(&self, job: Job) -> bool {
        self.spent(job) > self.options.budget / COARSE_SHARE || self.findings.is_overrun
    }

    /// Whether this level or the first has taken so many steps that work must be shared.
    pub fn is_costly(&self) -> bool {
        let steps = self.level_steps().max(self.earlier.map_or(0, |earlier| earlier.steps));
        steps > self.options.budget / COSTLY_SHARE
    }

    /// Gives up precision for the whole level once that has cost too much.
    pub(super) fn mind_level(&mut self) {
        let (steps, budget) = (self.level_steps(), self.options.budget);
        let collapses = match self.earlier {
            None => {
                steps
                    > budget / COSTLY_SHARE + (budget / EXPRESSIONS_PER_BUDGET).saturating_mul(self.outline.size as u64)
            }
            Some(earlier) => earlier.has_collapsed || steps > budget / 2 + COLLAPSE_OVERRUN * earlier.steps,
        };
        if collapses && !self.meter.is_collapsing {
            self.start_collapsing();
        }
        let Some(earlier) = self.earlier else { return };
        let worth = self.prospects.share_of((OVERRUN * earlier.steps).min(budget.saturating_add(earlier.steps)));
        self.findings.is_overrun |= steps > budget / 2 + worth;
        if self.prospects.left.is_empty() && !earlier.doubts_termination && self.is_costly() {
            self.meter.stop.get_or_insert(Stop::NothingToGain);
        }
    }

    /// How many addresses of one kind a cell or a summary may list while sets are collapsed.
    pub fn most_addresses(&self) -> usize {
        1 + (self.options.budget / STEPS_PER_ADDRESS) as usize
    }

    /// Takes a step, unless the level has been dropped. One run can be long, so it turns coarse on the way.
    pub fn take_step(&mut self) -> bool {
        self.run.steps += 1;
        if self.run.steps > self.options.budget / COARSE_SHARE && !self.run.level.is_coarse {
            self.run.level = self.level.coarse();
            self.run.allowance = self.run.level.width;
        }
        !self.is_stopped()
    }

    /// Code that no earlier level ran by itself is in focus if its first caller is.
    fn is_focused(&mut self, id: TaskId) -> bool {
        if id == TaskId::NONE || self.earlier.is_none() {
            return true;
        }
        let known = self.tasks[id].is_focused.or_else(|| self.focus.includes(self.unit(self.tasks[id].job)?));
        let is_focused = known.unwrap_or_else(|| self.is_focused(self.tasks[id].parent));
        *self.tasks[id].is_focused.insert(is_focused)
    }

    pub(super) fn level_of(&mut self, id: TaskId) -> Level {
        match self.is_focused(id) {
            _ if self.is_coarse(self.tasks[id].job) => self.level.coarse(),
            true => self.level,
            false => Level::BACKGROUND,
        }
    }

    /// The site of the function, if the job is a clause that is at the floor.
    pub(super) fn floored(&self, job: Job) -> Option<SiteId> {
        let Job::Clause(site, _) = job else { return None };
        self.tasks
            .accounts
            .get(&job)
            .filter(|account| account.is_given_up || account.steps > self.options.budget)
            .map(|_| site)
    }

    /// Whether the running task has lost precision for want of steps.
    pub fn is_out_of_budget(&self) -> bool {
        self.tasks.current_job(self.run.reader).is_some_and(|job| self.spent(job) > self.options.budget)
    }
}
