//! What one level finds. A check that it never saw fail is proved.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{ContractCheck, MonitorId, Program, SiteId};

use super::contract::is_of_group;
use super::facts::Observations;
use super::heap::{Address, Constructor, Path, Thresholds, Value};
use super::reach::Reach;
use super::tasks::CallGraph;
use super::unknown::blames_named_file;
use super::{Engine, Loops};
use crate::domain::{AbstractValue, Kinds, Member};
use crate::{CheckId, report};

const OUT_OF_BUDGET: &str = "the budget ran out";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Failure {
    /// The reason to think that the check may fail.
    pub reason: String,
    /// Whether it fails only when the client calls a required file itself.
    pub is_direct: bool,
}

pub struct Findings {
    /// The checks that may fail.
    pub failing: FxHashMap<CheckId, Failure>,
    /// The contract checks that may be made.
    pub seen: FxHashSet<ContractCheck>,
    /// The contract checks whose code may raise, have a side effect or never return, or whose wrappers may be seen.
    pub must_run: FxHashSet<ContractCheck>,
    /// The checks at which a contract could not be followed. Nothing is known of their monitors.
    pub lost: FxHashSet<ContractCheck>,
    /// The assertions whose tests may do so.
    pub must_run_assertions: FxHashSet<SiteId>,
    /// Whether some check must run only because it was not shown to end.
    pub doubts_termination: bool,
    /// Whether no level has come to its end, so that any check may fail.
    pub is_unexplored: bool,
    pub loops: Loops,
    pub reach: Reach,
    pub calls: CallGraph,
    pub observations: Observations,
    pub steps: u64,
    /// Whether the level cost so much that it analysed everything coarsely in the end.
    pub is_overrun: bool,
    /// Whether it collapsed some set of addresses.
    pub(super) has_collapsed: bool,
    pub(super) thresholds: Thresholds,
}

impl Findings {
    pub(super) fn new(program: &Program, observes: bool) -> Findings {
        Findings {
            failing: FxHashMap::default(),
            seen: FxHashSet::default(),
            must_run: FxHashSet::default(),
            lost: FxHashSet::default(),
            must_run_assertions: FxHashSet::default(),
            doubts_termination: false,
            is_unexplored: false,
            observations: if observes { Observations::of(program) } else { Observations::default() },
            loops: Loops::default(),
            reach: Reach::new(program),
            calls: CallGraph::default(),
            steps: 0,
            is_overrun: false,
            has_collapsed: false,
            thresholds: Thresholds::default(),
        }
    }

    pub fn unexplored(program: &Program) -> Findings {
        Findings { is_unexplored: true, ..Findings::new(program, false) }
    }

    /// The reason to think that a check may fail, if there is one.
    pub fn doubt(&self, check: CheckId) -> Option<&str> {
        let reason = self.failing.get(&check).map(|failure| failure.reason.as_str());
        reason.or(self.is_unexplored.then_some(OUT_OF_BUDGET))
    }

    pub(super) fn add_threshold(&mut self, at: f64) {
        const MOST_THRESHOLDS: usize = 300;
        self.thresholds.add(at, MOST_THRESHOLDS);
    }

    pub(super) fn add_failure(&mut self, check: CheckId, failure: Failure) {
        if self.failing.get(&check).is_none_or(|known| known.is_direct && !failure.is_direct) {
            self.failing.insert(check, failure);
        }
    }

    /// Whether a check is the duty of unknown code, or fails only in what a client does to a required file.
    pub fn is_assumed(&self, program: &Program, check: CheckId) -> bool {
        let is_direct = self.failing.get(&check).is_some_and(|failure| failure.is_direct);
        report::is_assumed(program, check) || (is_direct && !blames_named_file(program, check))
    }

    /// The checks that a report would list as not proved.
    pub fn open_checks(&self, program: &Program) -> impl Iterator<Item = CheckId> {
        self.failing
            .keys()
            .copied()
            .filter(|&check| report::is_open(program, check) && !self.is_assumed(program, check))
    }

    /// Makes a check stay at run time even if it cannot fail.
    pub(super) fn keep_running(&mut self, check: CheckId) {
        match check {
            CheckId::Contract(check) => self.must_run.insert(check),
            CheckId::Primitive(site, _) => self.must_run_assertions.insert(site),
        };
    }

    pub fn must_run(&self, check: CheckId) -> bool {
        match check {
            CheckId::Contract(check) => self.must_run.contains(&check),
            CheckId::Primitive(site, _) => self.must_run_assertions.contains(&site),
        }
    }

    /// Whether some check that cannot fail must still run.
    pub fn keeps_proved_checks(&self) -> bool {
        let assertions = self.must_run_assertions.iter().map(|&site| CheckId::Primitive(site, 0));
        self.must_run.iter().copied().map(CheckId::Contract).chain(assertions).any(|it| !self.failing.contains_key(&it))
    }

    pub fn lost_monitors(&self) -> FxHashSet<MonitorId> {
        self.lost.iter().map(|check| check.monitor).collect()
    }

    /// The monitors that have a check which may fail or must run.
    pub(super) fn busy_monitors(&self) -> FxHashSet<MonitorId> {
        let failing = self
            .failing
            .keys()
            .filter_map(|check| if let CheckId::Contract(check) = check { Some(check) } else { None });
        failing.chain(&self.must_run).chain(&self.lost).map(|check| check.monitor).collect()
    }

    /// Each level is sound alone, so a check stays only if both levels keep it. Facts and the count of
    /// steps come from the first level, which alone runs every monitor.
    pub fn combined_with(mut self, earlier: Findings) -> Findings {
        let (lost_now, lost_before) = (self.lost_monitors(), earlier.lost_monitors());
        let is_in = |check: &CheckId, monitors: &FxHashSet<MonitorId>| matches!(check, CheckId::Contract(check) if monitors.contains(&check.monitor));
        let busy = earlier.busy_monitors();
        self.failing.retain(|check, failure| {
            let (before, was_lost) = (earlier.failing.get(check), is_in(check, &lost_before));
            failure.is_direct |= !was_lost && before.is_some_and(|before| before.is_direct);
            before.is_some() || was_lost
        });
        self.failing.extend(earlier.failing.into_iter().filter(|(check, _)| is_in(check, &lost_now)));
        self.must_run.retain(|check| earlier.must_run.contains(check) || lost_before.contains(&check.monitor));
        self.must_run.extend(earlier.must_run.into_iter().filter(|check| lost_now.contains(&check.monitor)));
        self.lost.retain(|check| lost_before.contains(&check.monitor));
        self.must_run_assertions.retain(|site| earlier.must_run_assertions.contains(site));
        for check in earlier.seen {
            if !busy.contains(&check.monitor) {
                self.seen.insert(check);
            } else if !self.seen.contains(&check) {
                self.reach.ruled_out.insert(check);
            }
        }
        self.reach.add_earlier(earlier.reach);
        self.calls.add_earlier(&earlier.calls);
        Findings { observations: earlier.observations, steps: earlier.steps, ..self }
    }
}

impl Engine<'_> {
    /// Records that a check fails on a path, unless the path is shown to be impossible. Tells which.
    pub fn fail(&mut self, path: &Path, check: CheckId, reason: impl FnOnce(&mut Self, &Path) -> String) -> bool {
        if self.was_proved(check) {
            return false;
        }
        let is_direct = self.run.is_direct;
        let is_assumed = self.groups.is_assumed(self.program, check)
            || (is_direct && !is_of_group(check) && !blames_named_file(self.program, check));
        if self.findings.failing.get(&check).is_none_or(|known| known.is_direct && !is_direct) {
            if !is_assumed && self.is_refuted(path) {
                return false;
            }
            let reason = if self.is_out_of_budget() { OUT_OF_BUDGET.into() } else { reason(self, path) };
            self.findings.failing.insert(check, Failure { reason, is_direct });
        }
        if !is_assumed && (is_of_group(check) || report::is_open(self.program, check)) {
            self.findings.calls.doubtful.extend(self.current_unit());
            self.prospects.rule_out(check);
        }
        self.run.effects.may_raise = true;
        true
    }

    fn was_proved(&self, check: CheckId) -> bool {
        let is_unknown = is_of_group(check)
            || matches!(check, CheckId::Contract(check) if self.lost_earlier.contains(&check.monitor));
        !is_unknown && self.earlier.is_some_and(|earlier| !earlier.failing.contains_key(&check))
    }

    /// From the paths on which a check of `value` passes and fails, the one that goes on.
    pub fn check(&mut self, check: CheckId, [passed, failed]: [Option<Path>; 2], value: Value) -> Option<Path> {
        if let Some(path) = failed {
            self.fail(&path, check, |engine, path| engine.doubt_about(path, value));
        }
        passed
    }

    pub fn doubt_about_index(&self, path: &Path, whole: Value, index: Value) -> String {
        let length = AbstractValue::number(Kinds::EXACT_INTEGER, self.abstraction(path, whole).size());
        let [index, length] =
            [self.abstraction(path, index), &length].map(|abstraction| abstraction.describe(|_| None));
        format!("the index may be {index}, and the length {length}")
    }

    /// What is known of a value on a path where it fails a check.
    pub fn doubt_about(&self, path: &Path, value: Value) -> String {
        let name = |member: Member| match member.kind() {
            Kinds::SYMBOL => Some(format!("'{}", self.constants.text(member.id))),
            kind if kind.within(Kinds::STRING) => Some(format!("{:?}", self.constants.text(member.id))),
            Kinds::STRUCT => match self.store.constructor(Address(member.id)) {
                Constructor::Struct(kind) => Some(format!("an instance of {}", self.program[kind].name)),
                _ => None,
            },
            _ => None,
        };
        format!("the value may be {}", self.abstraction(path, value).describe(name))
    }
}
