//! The search for counterexamples, which never widens: it runs the program on concrete values.
//!
//! A [`Script`](script::Script) says what all unknown code does: the client, each `•` and opaque name,
//! and standard input. A trial runs one on the reference evaluator and invents each missing value when
//! the program first needs it, from the contract that it is about to meet. Numbers are followed
//! symbolically, so that the solver can steer a later trial down a branch that none has taken. A value for a
//! recursive predicate is [grown](grow), or made by a chain of the module's own functions.
//!
//! None of this has to be right. A script that makes a check fail is shrunk and written out as source
//! text, and counts only if that text, expanded afresh and run, makes the same check fail.

mod act;
mod approach;
mod clue;
mod confirm;
mod explore;
mod graft;
mod grow;
mod invent;
mod literal;
mod objects;
mod path;
mod realize;
mod render;
mod script;
mod shrink;
mod sighting;
mod steer;
mod survey;
mod target;
mod trial;

use explore::{Explorer, Finding};
use scvc_core::Program;
use survey::Survey;
use target::{Proved, Targets};

use crate::{Check, Config, Counterexample, Status, Verdicts};

/// The search goes on for this share of its budget, for each open check, after its last success.
const SHARES: u64 = 8;
/// It gets at least so many where contracts check invariants, since each trial then costs far more.
const INVARIANT_SHARES: u64 = 4;

/// For a counterexample above this size, the search takes so many more steps to find a smaller one.
const READABLE: usize = 50;
const SECOND_LOOK: u64 = 100_000;

/// Turns each unproved check for which it finds a counterexample into one that fails.
pub fn search(program: &Program, options: &Config, checks: &mut [Check]) {
    let mut targets = Targets::of(program, checks);
    if targets.is_empty() {
        return;
    }
    let survey = Survey::of(program, options);
    let mut explorer = Explorer::new(&survey, options.solver);
    let (mut last_success, mut left_to_report) = (0, options.search_budget);
    while !targets.is_empty() && left_to_report > 0 {
        explorer.aim_at(targets.spans());
        let mut find = |shares: u64| {
            let limit = last_success + options.search_budget / SHARES * shares.min(SHARES);
            let found = explorer.find(|identity| targets.contains(identity), options.search_budget.min(limit));
            (found, explorer.has_invariants())
        };
        let found = match find(targets.count() as u64) {
            (None, true) => find(INVARIANT_SHARES).0,
            (found, _) => found,
        };
        let Some(finding) = found else { break };
        let identity = finding.identity.clone();
        match report(&survey, &mut explorer, finding, &mut left_to_report) {
            Some(counterexample) => {
                last_success = explorer.spent();
                for index in targets.settle(&identity) {
                    checks[index].status = Status::Fails(counterexample.clone());
                }
            }
            None => targets.note_false_lead(&identity),
        }
    }
}

/// Searches for a counterexample to a check that was proved. Finding one shows a fault in the verifier.
pub fn refute(program: &Program, options: &Config, verdicts: &Verdicts) -> Option<Counterexample> {
    let proved = Proved::of(program, verdicts);
    let survey = Survey::of(program, options);
    let mut explorer = Explorer::new(&survey, options.solver);
    let mut left_to_report = options.search_budget;
    while left_to_report > 0 {
        let finding = explorer.find(|identity| proved.contains(identity), options.search_budget)?;
        if let Some(counterexample) = report(&survey, &mut explorer, finding, &mut left_to_report) {
            return Some(counterexample);
        }
    }
    None
}

/// Shrinks and confirms a finding, or a smaller one for the same check. Takes its steps out of `left`.
fn report<'p>(
    survey: &'p Survey<'p>,
    explorer: &mut Explorer<'p>,
    finding: Finding<'p>,
    left: &mut u64,
) -> Option<Counterexample> {
    let (mut spent, limit) = (0, explorer.spent() + SECOND_LOOK.min(*left / SHARES));
    let mut best = shrink::shrink(survey, finding, &mut spent);
    while let Some(large) = best.as_ref().filter(|best| best.size() > READABLE && spent < *left / SHARES)
        && let Some(another) = explorer.find(|identity| *identity == large.identity, limit)
    {
        best = best.into_iter().chain(shrink::shrink(survey, another, &mut spent)).min_by_key(Finding::size);
    }
    let confirmed = best.and_then(|best| confirm::confirm(survey, &best, &mut spent));
    *left = left.saturating_sub(spent);
    confirmed
}
