//! Chooses the trials: fresh scripts, variations of those that reached new code, and turns at the
//! branches that have been taken least.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use scvc_core::SiteId;
use scvc_core::source::Span;
use scvc_scalars::Datum;

use super::approach::Approaches;
use super::path::Path;
use super::script::{Head, Node, Script, Term};
use super::survey::Survey;
use super::target::Identity;
use super::trial::{self, Fuel, Imagination, Report};
use super::{literal, steer};
use crate::solver::{Relation, Solver, SolverChoice, Sum};

/// The fuel of one step of a client. Most faults show at once, and many inputs never end.
const STEP_FUEL: u64 = 4_000;
/// The same, where a step checks an invariant on its way in and out.
const INVARIANT_FUEL: u64 = 20_000;
/// A trial that ran out of fuel is sometimes run again with so many times as much.
const PATIENCE: u64 = 40;
/// Running an operation more often than this is nothing new.
const MOST_TIMES: u32 = 4;
const MOST_TURNS: usize = 512;
const MOST_STEPS: usize = 12;
const CHAIN_STEPS: usize = 16;
/// So many trials try short clients only.
const FIRST_TRIALS: u64 = 50;
const MOST_TERMS: usize = 2_000;
/// Data with more containers than this is large enough.
const MOST_GRAFTED: usize = 16;

/// A script that made a check fail.
pub(super) struct Finding<'p> {
    pub(super) identity: Identity,
    pub(super) script: Script<'p>,
    pub(super) fuel: Fuel,
}

/// A trial, and the index of a branch in it whose other side is still to be tried.
type Turn<'p> = (Rc<(Script<'p>, Path)>, usize);

pub(super) struct Explorer<'p> {
    survey: &'p Survey<'p>,
    solver: Box<dyn Solver>,
    random: Rng,
    imagination: Rc<RefCell<Imagination>>,
    /// The scripts that reached new code, or ran some a new number of times.
    corpus: Vec<Script<'p>>,
    covered: FxHashSet<((SiteId, bool), u32)>,
    /// By how often that side had been taken or aimed at, and then by age.
    turns: BTreeMap<(u32, usize), Turn<'p>>,
    times_taken: FxHashMap<u64, u32>,
    approaches: Approaches<'p>,
    /// Hashes of the sequences of decisions that were made or aimed at.
    routes: FxHashSet<u64>,
    /// The fewest steps in which the program's own top level has finished.
    startup: Option<u64>,
    /// Until then, the fuel to give it.
    allowance: u64,
    /// Whether the program leaves nothing to choose, and has been run.
    exhausted: bool,
    trials: u64,
    spent: u64,
    spent_on_patience: u64,
    spent_on_turns: u64,
    spent_on_chains: u64,
    spent_without_client: u64,
}

impl<'p> Explorer<'p> {
    pub(super) fn new(survey: &'p Survey<'p>, solver: SolverChoice) -> Self {
        let imagination = Imagination { random: Rng::with_seed(1), ..Imagination::default() };
        Explorer {
            survey,
            solver: solver.start(),
            random: Rng::with_seed(2),
            imagination: Rc::new(RefCell::new(imagination)),
            corpus: Vec::new(),
            covered: FxHashSet::default(),
            turns: BTreeMap::new(),
            times_taken: FxHashMap::default(),
            approaches: Approaches::default(),
            routes: FxHashSet::default(),
            startup: None,
            allowance: 5 * STEP_FUEL,
            exhausted: false,
            trials: 0,
            spent: 0,
            spent_on_patience: 0,
            spent_on_turns: 0,
            spent_on_chains: 0,
            spent_without_client: 0,
        }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn has_invariants(&self) -> bool {
        self.imagination.borrow().has_invariants
    }

    /// Makes the client prefer the exports that lead to these places.
    pub(super) fn aim_at(&mut self, places: impl Iterator<Item = Span>) {
        self.imagination.borrow_mut().promising = self.survey.exports_reaching(places);
    }

    /// Goes on until a wanted check fails or the steps spent reach the limit.
    pub(super) fn find(&mut self, is_wanted: impl Fn(&Identity) -> bool, limit: u64) -> Option<Finding<'p>> {
        while self.spent < limit && !self.exhausted {
            let chain = self.next_chain();
            let next = if chain.is_some() { Some((Script::default(), CHAIN_STEPS)) } else { self.next_script() };
            let Some((script, new_steps)) = next else { continue };
            let per_step = if self.has_invariants() { INVARIANT_FUEL } else { STEP_FUEL };
            let startup = self.startup.map_or(self.allowance, |steps| steps + self.allowance.min(steps + STEP_FUEL));
            let mut fuel = Fuel { startup: startup.max(STEP_FUEL).min(limit - self.spent.min(limit)), per_step };
            self.imagination.borrow_mut().chain = chain;
            let mut report = self.try_script(script, new_steps, fuel);
            self.imagination.borrow_mut().chain = None;
            self.spent_on_chains += if chain.is_some() { report.cost } else { 0 };
            if report.out_of_fuel && self.spent_on_patience * 4 < self.spent && !report.script.is_empty() {
                fuel = Fuel { startup: fuel.startup + STEP_FUEL * PATIENCE, per_step: STEP_FUEL * PATIENCE };
                report = self.try_script(report.script, 0, fuel);
                self.spent_on_patience += report.cost;
            }
            let failed = report.failed.clone().filter(&is_wanted);
            let finding = failed.map(|identity| Finding { identity, script: report.script.clone(), fuel });
            self.learn(report);
            if finding.is_some() {
                return finding;
            }
        }
        None
    }

    fn try_script(&mut self, script: Script<'p>, new_steps: usize, fuel: Fuel) -> Report<'p> {
        let new_steps = if self.survey.has_client() { new_steps } else { 0 };
        let runs_whole = script.steps.is_empty() && new_steps == 0;
        let report = trial::run(self.survey, script, new_steps, fuel, Some(self.imagination.clone()));
        self.trials += 1;
        self.spent += report.cost;
        self.spent_without_client += if runs_whole { report.cost } else { 0 };
        report
    }

    /// The favourite export of the next trial, if that is to be a chain.
    fn next_chain(&mut self) -> Option<usize> {
        if !self.has_invariants()
            || self.survey.closed
            || self.trials <= FIRST_TRIALS
            || self.spent_on_chains * 3 > self.spent
        {
            return None;
        }
        let is_operator = |index: usize| self.survey.operators.iter().any(|operator| operator.1 == index);
        let exports =
            (0..self.survey.exports.len()).filter(|&index| self.survey.is_named(index) && !is_operator(index));
        self.random.choice(exports.collect::<Vec<_>>())
    }

    /// A script, and how many steps to add to it.
    fn next_script(&mut self) -> Option<(Script<'p>, usize)> {
        if self.trials > FIRST_TRIALS
            && let Some(script) = self.approaches.next_script(&mut self.random)
        {
            return Some((script, 0));
        }
        if self.spent_on_turns * 3 <= self.spent
            && self.random.bool()
            && let Some((_, (origin, index))) = self.turns.pop_first()
        {
            let mut cost = 0;
            let turned = steer::turn(&origin.0, &origin.1, index, &mut *self.solver, &mut cost);
            self.spent += cost;
            self.spent_on_turns += cost;
            return Some((turned?, 0));
        }
        if self.spent_without_client * 3 < self.spent && self.survey.late_modules().next().is_some() {
            return Some((Script::default(), 0));
        }
        let newer = self.random.choice(0..self.corpus.len()).max(self.random.choice(0..self.corpus.len()));
        match newer.filter(|_| self.random.f32() < 0.6) {
            Some(index) => Some(self.vary(self.corpus[index].clone())),
            None if self.trials > FIRST_TRIALS && self.random.u32(..4) == 0 => Some((Script::default(), MOST_STEPS)),
            None => Some((Script::default(), self.random.usize(1..=3))),
        }
    }

    fn vary(&mut self, mut script: Script<'p>) -> (Script<'p>, usize) {
        if !self.survey.closed && script.steps.len() < MOST_STEPS && self.random.bool() {
            // A fault in state often shows only when something is done once more.
            if let Some(index) = self.random.choice(0..script.steps.len()).filter(|_| self.random.u32(..3) == 0)
                && let Some(again) = script.copy(script.steps[index])
            {
                let again = script.add(again);
                script.steps.insert(index + 1, again);
            }
            return (script, self.random.usize(1..=3));
        }
        if self.random.bool() && self.graft(&mut script).is_some() {
            return (script, 0);
        }
        let calls = script.nodes().into_iter().flat_map(|node| match &script.terms[node] {
            Term::Form(Head::Call(_) | Head::Member(_), parts) => parts[1..].to_vec(),
            Term::Function(function) => function.cases.iter().map(|case| case.result).collect(),
            Term::Literal(Datum::Number(_)) => vec![node],
            _ => Vec::new(),
        });
        let read =
            script.input.iter().filter(|(reading, _)| *reading == scvc_eval::Reading::Datum).map(|(_, node)| *node);
        let open: Vec<_> = calls.chain(script.unknowns.values().copied()).chain(read).collect();
        if let Some(node) = self.random.choice(open) {
            script.terms[node] = match &script.terms[node] {
                Term::Literal(Datum::Number(number)) if self.random.bool() => {
                    Term::Literal(Datum::Number(literal::near(number, self.survey, &mut self.random)))
                }
                _ => Term::Hole,
            };
        }
        (script, self.random.usize(..2))
    }

    /// Puts a copy of one part of nested data in the place of another. The parts of a tree are often alike, so this
    /// gives a new tree that is likely to be valid, at no cost in tests.
    fn graft(&mut self, script: &mut Script<'p>) -> Option<()> {
        let is_form = |node: &Node| matches!(script.terms[*node], Term::Form(..));
        let arguments = script.steps.iter().flat_map(|&step| script.terms[step].children());
        let data = arguments.filter(is_form).filter(|&node| script.terms[node].children().iter().any(is_form));
        let forms: Vec<Node> = script.below(data.collect()).into_iter().filter(is_form).collect();
        let (source, holder) = (*self.random.choice(&forms)?, *self.random.choice(&forms)?);
        let parts = script.terms[holder].children().into_iter();
        let parts: Vec<Node> = parts.filter(|&part| !matches!(script.terms[part], Term::Export(_))).collect();
        let place = self.random.choice(parts).filter(|_| forms.len() < MOST_GRAFTED)?;
        script.terms[place] = script.copy(source)?;
        Some(())
    }

    fn learn(&mut self, report: Report<'p>) {
        let Report { mut script, path, coverage, gaps, .. } = report;
        self.approaches.learn(&script, &gaps, &mut self.random);
        self.startup = self.startup.into_iter().chain(report.startup).min();
        if report.out_of_fuel && self.startup.is_none() && (script.is_empty() || self.trials.is_multiple_of(8)) {
            self.allowance = self.allowance.saturating_mul(if script.is_empty() { 8 } else { 2 }).min(u32::MAX.into());
        }
        self.exhausted =
            script.is_empty() && !report.out_of_fuel && !(report.reached_client && self.survey.has_client());
        let known = self.covered.len();
        self.covered.extend(coverage.into_iter().map(|(outcome, times)| (outcome, times.min(MOST_TIMES))));
        if script.terms.len() > MOST_TERMS {
            return;
        }
        self.queue_turns(&script, path);
        if self.covered.len() > known {
            self.corpus.push(script.clone());
            if report.stumbled && script.steps.pop().is_some() && !script.steps.is_empty() {
                self.corpus.push(script);
            }
        }
    }

    fn queue_turns(&mut self, script: &Script<'p>, path: Path) {
        if path.branches.is_empty() {
            return;
        }
        let origin = Rc::new((script.clone(), path));
        let mut route = 0;
        for (index, branch) in origin.1.branches.iter().enumerate() {
            let (sum, relation) = branch.opposite();
            let (taken, other) = (side(branch.site, &branch.sum, branch.relation), side(branch.site, &sum, relation));
            if self.routes.insert(FxBuildHasher.hash_one((route, other))) {
                let times = self.times_taken.entry(other).or_default();
                self.turns.insert((*times, self.routes.len()), (origin.clone(), index));
                *times += 1;
            }
            route = FxBuildHasher.hash_one((route, taken));
            self.routes.insert(route);
            *self.times_taken.entry(taken).or_default() += 1;
        }
        while self.turns.len() > MOST_TURNS {
            self.turns.pop_last();
        }
    }
}

/// Identifies one side of a branch across scripts, whose unknowns differ.
fn side(site: Option<SiteId>, sum: &Sum, relation: Relation) -> u64 {
    let factors: Vec<_> = sum.terms.iter().map(|(factor, unknown)| (factor, unknown.integer)).collect();
    FxBuildHasher.hash_one((site, sum.constant, factors, relation))
}
