//! Call sites with many callees. Where many sites may each call many procedures, as in an interpreter that turns
//! forms into closures, the sites share one task that makes the calls. That is sound like any summary: the task covers
//! every procedure that it is given, with all the arguments that it is given.

use rustc_hash::FxHashSet;

use super::Arguments;
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Value};
use crate::engine::tasks::Job;

/// A site with more kinds of procedure than this shares its calls, once the level is costly.
const MOST_CALLEES: usize = 8;
/// Matching arguments with the parameters of so many procedures counts as one step.
const CALLEES_PER_STEP: u64 = 4;

impl<'p> Engine<'p> {
    /// Makes the calls that can be shared. Gives their outcomes, and the path on which the callee is another.
    pub(super) fn dispatch(
        &mut self,
        path: Path,
        callee: Value,
        arguments: &Arguments<'p>,
    ) -> (Outcomes, Option<Path>) {
        let abstraction = self.abstraction(&path, callee).clone();
        let is_plain = arguments.keywords.is_empty() && arguments.more.is_none() && !arguments.is_any;
        if abstraction.member_count() <= MOST_CALLEES || !is_plain || !self.is_costly() {
            return (Vec::new(), Some(path));
        }
        let mut callees = self.store.constructors(&abstraction, Kinds::PROCEDURE);
        self.run.steps += callees.len() as u64 / CALLEES_PER_STEP;
        // The task has no site to blame for a wrong number of arguments, so it gets only what accepts them.
        callees.retain(|&made| self.signatures(made).iter().any(|signature| signature.takes(arguments)));
        let Some(first) = callees.first().and_then(|made| made.site()).filter(|_| callees.len() > MOST_CALLEES) else {
            return (Vec::new(), Some(path));
        };
        let callees: FxHashSet<Constructor> = callees.into_iter().collect();
        let shared =
            self.store.filter(&abstraction.only(Kinds::PROCEDURE), Kinds::PROCEDURE, |it| callees.contains(&it));
        let others = self.store.filter(&abstraction, Kinds::PROCEDURE, |it| !callees.contains(&it));
        let [shared, others] = self.fork(path, callee, shared, others);
        let (site, job) = (self.run.site, Job::Dispatch(first, arguments.positional.len()));
        let roots: Vec<Value> = [callee].into_iter().chain(arguments.all()).collect();
        let outcomes = shared.map(|path| self.call_task(path, job, &roots)).unwrap_or_default();
        self.run.site = site;
        (outcomes, others)
    }

    /// The roots are the callee and its arguments.
    pub(super) fn run_dispatch(&mut self, path: Path, roots: &[Value]) -> Outcomes {
        self.apply_each(path, None, roots[0], &Arguments::of(&roots[1..]))
    }
}
