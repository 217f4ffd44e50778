//! Proofs by induction, for the checks that the engine leaves open: those that rest on a recursive predicate, on the
//! elements of a vector, on a polynomial, or on how some variables go together.
//!
//! The [executor](execute) turns the code that leads to those checks into Horn clauses. [Inference](infer) guesses
//! facts for their relations and drops guesses until the rest prove each other.
//!
//! **A target is proved unless something speaks against it**: an obligation that is not met, or skipped code that
//! mentions it. So the executor must come to every run of a target, and all that the solver is told must be true.
//! What merely chooses is free to be wrong: `cue`, and in inference `promise`, `explain` and all that makes guesses.
//! `docs/invariants.md` defines the terms.

mod cue;
mod execute;
mod infer;
mod logic;
mod packages;
mod private;
mod problem;
mod survey;

use scvc_core::Program;

use self::execute::Executor;
use self::infer::{Found, Helpers, Inference, Verdict};
use self::logic::Terms;
use self::survey::Survey;
use crate::Config;
use crate::engine::Findings;
use crate::outline::Outline;
use crate::solver::Solver;

/// The share of a function's budget that the executor may take, in its own steps; and the share where no contract has a
/// recursive predicate.
const EXECUTOR_SHARE: u64 = 8;
const SLIGHT_SHARE: u64 = 200;
const SECOND_ROUND_SHARE: u64 = 2;
/// For the whole program, the solver may be given a function's budget in formulas, and so many more for each expression.
const FORMULAS_PER_EXPRESSION: u64 = 300;

/// Takes the checks that it proves out of the findings, and tells whether there were any. It may also give a better
/// reason for one that stays.
pub fn prove(
    program: &Program,
    outline: &Outline,
    options: &Config,
    solver: &mut dyn Solver,
    findings: &mut Findings,
) -> bool {
    let (before, budget) =
        (findings.failing.len(), options.budget.saturating_add(FORMULAS_PER_EXPRESSION * outline.size as u64));
    let mut rounds = Rounds { program, outline, options, solver, findings, budget };
    // What a contract does not tell its caller, or the caller does not promise, may still show with the call in line.
    if rounds.run(true) == Some(true) {
        rounds.budget = rounds.budget.min(options.budget / SECOND_ROUND_SHARE);
        rounds.run(false);
    }
    findings.failing.len() < before
}

struct Rounds<'r> {
    program: &'r Program,
    outline: &'r Outline<'r>,
    options: &'r Config,
    solver: &'r mut dyn Solver,
    findings: &'r mut Findings,
    budget: u64,
}

impl Rounds<'_> {
    /// Each round is sound alone. Tells whether it has split some call at its contract, unless it has given up.
    fn run(&mut self, is_modular: bool) -> Option<bool> {
        let (terms, survey) = (Terms::new(), Survey::new(self.program, self.outline, self.findings)?);
        let mut executor = Executor::new(&terms, &survey, self.findings, self.options, is_modular);
        let share = if survey.has_measures { EXECUTOR_SHARE } else { SLIGHT_SHARE };
        executor.run_program((self.options.budget / share) as usize)?;
        let Executor { mut problem, mut measures, mut doubted, served, .. } = executor;
        packages::split_off(&terms, &mut problem);
        let helpers = Helpers::define(&terms, &mut measures);
        let mut inference = Inference::new(&terms, &measures, self.solver, [self.options.budget, self.budget]);
        let mut found = Found::default();
        for entry in &problem.entries {
            let mut attempt = inference.attempt(&problem, entry, &mut found);
            for obligation in &entry.obligations {
                if obligation.checks.iter().all(|check| doubted.contains(check)) {
                    continue;
                }
                let reason = match attempt.try_to_meet(obligation) {
                    Verdict::Met => continue,
                    Verdict::Open if is_modular => {
                        let reason = attempt.explain(self.program, obligation);
                        if attempt.learn(&helpers) && attempt.try_to_meet(obligation) == Verdict::Met {
                            continue;
                        }
                        reason
                    }
                    Verdict::Open | Verdict::NotTried => None,
                };
                for &check in obligation.checks.iter().filter(|&&check| doubted.insert(check)) {
                    if let Some((failure, reason)) = self.findings.failing.get_mut(&check).zip(reason.clone()) {
                        failure.reason = reason;
                    }
                }
            }
        }
        self.budget = inference.left();
        self.findings.failing.retain(|check, _| !survey.targets.contains(check) || doubted.contains(check));
        Some(!served.is_empty())
    }
}
