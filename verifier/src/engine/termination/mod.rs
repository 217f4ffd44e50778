//! Which checks can be left out. One that cannot fail must still run if anyone could tell: if its code may
//! raise, have a side effect, or never return. The code after such a check is analysed only for the values
//! on which it returns, so leaving it out could crash the program.
//!
//! All that runs within one task is finite, so code can go on for ever only through a cycle of tasks. Each
//! run leaves a [`Trace`] of the calls that it makes for checks. Once nothing grows, the latest run of a
//! task covers all that the task can do. Only then, and only for the cycles that a check reaches, are the
//! calls [measured](measure) and put to the [size-change test](graph).
//!
//! The same traces tell which of the user's own [`loops`] end.

mod cycles;
mod graph;
mod loops;
mod measure;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::SiteId;

pub use self::loops::{Doubt, Loops};
use crate::CheckId;
use crate::engine::Engine;
use crate::engine::heap::{Address, Path, Value};
use crate::engine::run::Run;
use crate::engine::tasks::{Job, TaskId};
use crate::level::Level;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Callee {
    Task(TaskId),
    /// Any guard of a container.
    Guards,
    /// All that unknown code can do with the objects at an address, which it has just been given.
    Escaped(Address),
    Unknown,
    /// A suspension, which can be resumed again and again without any cycle of calls.
    Continuation,
}

impl Callee {
    fn task(&self) -> Option<TaskId> {
        if let Callee::Task(id) = *self { Some(id) } else { None }
    }
}

struct Call {
    callee: Callee,
    path: Path,
    arguments: Vec<Value>,
}

/// The calls of one run that a check may be waiting for.
#[derive(Default)]
pub struct Trace {
    /// Whether the whole task may run for a check.
    is_for_a_check: bool,
    /// How many of its own checks are at work.
    open_checks: usize,
    pub roots: Vec<Value>,
    calls: Vec<Call>,
    /// Each check, with its stretch of the calls.
    checks: Vec<(CheckId, Range<usize>)>,
    /// The same for each call of a function that the level watches.
    functions: Vec<(SiteId, Range<usize>)>,
}

impl Call {
    fn without_arguments(callee: Callee) -> Call {
        Call { callee, path: Path::default(), arguments: Vec::new() }
    }
}

impl Trace {
    pub fn is_in_a_check(&self) -> bool {
        self.is_for_a_check || self.open_checks > 0
    }
}

#[derive(Default)]
pub struct Termination {
    /// The tasks that may run for a check.
    checking: FxHashSet<TaskId>,
    /// The latest run of each task that has calls in its trace.
    runs: FxHashMap<TaskId, Box<Run>>,
    bytes: usize,
    /// Whether every task is traced.
    traces_all: bool,
}

fn bytes_of(run: &Run) -> usize {
    let calls = run.trace.calls.iter().map(|call| size_of::<Call>() + call.path.bytes());
    size_of::<Run>() + size_of_val(&run.values[..]) + calls.sum::<usize>()
}

impl Termination {
    pub fn new(level: Level) -> Termination {
        Termination { traces_all: level.watches_loops, ..Termination::default() }
    }

    pub fn new_trace(&self, id: TaskId, job: Job) -> Trace {
        let is_for_a_check = self.traces_all || self.checking.contains(&id) || matches!(job, Job::Guard(_));
        Trace { is_for_a_check, ..Trace::default() }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn forget(&mut self, task: TaskId) {
        let outdated = self.runs.remove(&task);
        self.bytes = self.bytes.saturating_sub(outdated.map_or(0, |run| bytes_of(&run)));
    }

    pub fn keep(&mut self, mut run: Run) {
        self.forget(run.reader.task);
        if run.trace.calls.is_empty() {
            return;
        }
        if !run.trace.is_for_a_check {
            // No cycle that a check reaches goes through this task, so its calls will never be measured.
            run.values = Vec::new();
        }
        self.bytes += bytes_of(&run);
        self.runs.insert(run.reader.task, Box::new(run));
    }

    fn calls_of(&self, id: TaskId) -> &[Call] {
        self.runs.get(&id).map_or(&[], |run| &run.trace.calls)
    }
}

impl Engine<'_> {
    /// Runs the program's own code for a check. The check stays if that code may raise, have a side effect
    /// or never return.
    pub fn run_for_check<T>(&mut self, check: Option<CheckId>, action: impl FnOnce(&mut Self) -> T) -> T {
        let (result, effects) = self.watching(|engine| engine.wait_for_check(check, action));
        if let Some(check) = check.filter(|_| effects.is_observable()) {
            self.findings.keep_running(check);
        }
        result
    }

    /// Like [`Self::run_for_check`], for code whose effects belong to other checks.
    pub fn wait_for_check<T>(&mut self, check: Option<CheckId>, action: impl FnOnce(&mut Self) -> T) -> T {
        let Some(check) = check else { return action(self) };
        let first = self.run.trace.calls.len();
        self.run.trace.open_checks += 1;
        let result = action(self);
        let trace = &mut self.run.trace;
        trace.open_checks -= 1;
        trace.checks.extend((first < trace.calls.len()).then_some((check, first..trace.calls.len())));
        result
    }

    pub(super) fn trace_call(&mut self, path: &Path, callee: TaskId, arguments: &[Value]) {
        if self.run.trace.is_in_a_check() {
            let call = Call { callee: Callee::Task(callee), path: path.clone(), arguments: arguments.to_vec() };
            self.run.trace.calls.push(call);
            if !self.termination.traces_all && self.termination.checking.insert(callee) {
                self.tasks.schedule(callee);
            }
        }
    }

    /// Records that a value may pass the guard of a container. A guard's own way to the guards beneath it
    /// is left out: there are finitely many of those, and whoever reaches one guard is taken to reach all.
    pub(super) fn trace_guards(&mut self) {
        let is_guard = matches!(self.tasks.current_job(self.run.reader), Some(Job::Guard(_)));
        let trace = &mut self.run.trace;
        if trace.open_checks > 0 || (trace.is_for_a_check && !is_guard) {
            trace.calls.push(Call::without_arguments(Callee::Guards));
        }
    }

    /// Keeps each check that reaches a cycle of calls which is not shown to end.
    pub(super) fn keep_checks_that_may_not_end(&mut self) {
        let mut waits: Vec<(TaskId, CheckId, Callee)> = Vec::new();
        for (&id, run) in &self.termination.runs {
            for (check, calls) in run.trace.checks.iter().filter(|(check, _)| !self.findings.must_run(*check)) {
                waits.extend(run.trace.calls[calls.clone()].iter().map(|call| (id, *check, call.callee)));
            }
        }
        waits.sort_unstable();
        let endless = self.endless_among(waits.iter().map(|wait| wait.2));
        for (id, check, _) in waits.into_iter().filter(|wait| endless.contains_key(&wait.2)) {
            self.findings.keep_running(check);
            self.findings.doubts_termination = true;
            self.findings.calls.doubtful.extend(self.unit_of(id));
        }
    }
}
