//! What one level finds. A check that it never saw fail is proved.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_syntax::core::{ContractCheck, MonitorId, Program};

use super::Engine;
use super::facts::Observations;
use super::heap::{Address, Constructor, Landmarks, Path, Value};
use crate::CheckId;
use crate::shape::{Kinds, Member};

pub struct Findings {
    /// The checks that may fail, each with the reason to think so.
    pub failing: FxHashMap<CheckId, String>,
    /// The contract checks that may be made.
    pub seen: FxHashSet<ContractCheck>,
    /// The contract checks that run code which may have an effect.
    pub noisy: FxHashSet<ContractCheck>,
    /// The monitors of which nothing is known, whatever the sets above say.
    pub lost: FxHashSet<MonitorId>,
    pub observations: Observations,
    pub steps: u64,
    pub(super) landmarks: Landmarks,
}

impl Findings {
    pub(super) fn new(program: &Program, closed: bool) -> Findings {
        Findings {
            failing: FxHashMap::default(),
            seen: FxHashSet::default(),
            noisy: FxHashSet::default(),
            lost: FxHashSet::default(),
            observations: if closed { Observations::of(program) } else { Observations::default() },
            steps: 0,
            landmarks: Landmarks::default(),
        }
    }

    pub(super) fn add_landmark(&mut self, at: f64) {
        const MOST_LANDMARKS: usize = 300;
        self.landmarks.add(at, MOST_LANDMARKS);
    }

    fn may_fail(&self, check: CheckId) -> bool {
        self.failing.contains_key(&check)
            || matches!(check, CheckId::Contract(check) if self.lost.contains(&check.monitor))
    }

    /// Each level is sound alone, so what either has shown holds.
    pub(super) fn combined_with(mut self, earlier: Option<&Findings>) -> Findings {
        let Some(earlier) = earlier else { return self };
        let is_regained =
            |check: &ContractCheck| self.lost.contains(&check.monitor) && !earlier.lost.contains(&check.monitor);
        let failing =
            earlier.failing.iter().filter(|(check, _)| matches!(check, CheckId::Contract(check) if is_regained(check)));
        self.failing.extend(failing.map(|(check, reason)| (*check, reason.clone())).collect::<Vec<_>>());
        self.noisy.extend(earlier.noisy.iter().filter(|check| is_regained(check)).collect::<Vec<_>>());
        self.noisy.retain(|check| earlier.noisy.contains(check) || earlier.lost.contains(&check.monitor));
        self.lost.retain(|monitor| earlier.lost.contains(monitor));
        self.seen.extend(&earlier.seen);
        self.observations.narrow_by(&earlier.observations);
        self.steps += earlier.steps;
        self
    }
}

impl Engine<'_> {
    /// Records that a check fails on a path, unless the path is shown to be impossible. Tells which.
    pub fn fail(&mut self, path: &Path, check: CheckId, reason: impl FnOnce(&mut Self, &Path) -> String) -> bool {
        if self.earlier.is_some_and(|earlier| !earlier.may_fail(check)) {
            return false;
        }
        if !self.findings.failing.contains_key(&check) {
            if !crate::report::is_assumed(self.program, check) && self.is_refuted(path) {
                return false;
            }
            let reason = if self.is_out_of_budget() { "the budget ran out".into() } else { reason(self, path) };
            self.findings.failing.insert(check, reason);
        }
        self.run.effects.noisy = true;
        true
    }

    /// From the paths on which a check of `value` passes and fails, the one that goes on.
    pub fn check(&mut self, check: CheckId, [passed, failed]: [Option<Path>; 2], value: Value) -> Option<Path> {
        if let Some(path) = failed {
            self.fail(&path, check, |engine, path| engine.doubt_about(path, value));
        }
        passed
    }

    /// What is known of a value on a path where it fails a check.
    pub fn doubt_about(&self, path: &Path, value: Value) -> String {
        let name = |member: Member| match member.kind() {
            Kinds::SYMBOL => Some(format!("'{}", self.constants.text(member.id))),
            Kinds::FIXED_STRING | Kinds::MUTABLE_STRING => Some(format!("{:?}", self.constants.text(member.id))),
            Kinds::STRUCT => match self.store.constructor(Address(member.id)) {
                Constructor::Struct(kind) => Some(format!("an instance of {}", self.program[kind].name)),
                _ => None,
            },
            _ => None,
        };
        format!("the value may be {}", self.shape(path, value).describe(name))
    }
}
