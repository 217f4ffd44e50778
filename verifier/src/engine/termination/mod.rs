//! Which checks can be left out. One that cannot fail must still run if anyone could tell: if its code may
//! raise, have a side effect, or never return. The code after such a check is analysed only for the values
//! on which it returns, so leaving it out could crash the program.
//!
//! All that runs within one task is finite, so code can go on for ever only through a cycle of tasks. Each
//! run leaves a [`Trace`] of the calls that it makes for checks. Once nothing grows, the latest run of a
//! task covers all that the task can do. Only then, and only for the cycles that a check reaches, are the
//! calls [measured](measure) and put to the [size-change test](graph).

mod graph;
mod measure;

use std::ops::Range;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use self::graph::{Edge, always_ends};
use crate::CheckId;
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};
use crate::engine::run::Run;
use crate::engine::tasks::{Job, TaskId};

/// The compositions that the test of a cycle may make: so many, and so many more for each of its calls.
const FUEL: u64 = 2_000;
const FUEL_PER_CALL: u64 = 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Callee {
    Task(TaskId),
    /// Any guard of a container.
    Guards,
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
}

fn bytes_of(run: &Run) -> usize {
    let calls = run.trace.calls.iter().map(|call| size_of::<Call>() + call.path.bytes());
    size_of::<Run>() + size_of_val(&run.values[..]) + calls.sum::<usize>()
}

impl Termination {
    pub fn new_trace(&self, id: TaskId, job: Job) -> Trace {
        Trace { is_for_a_check: self.checking.contains(&id) || matches!(job, Job::Guard(_)), ..Trace::default() }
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
            if self.termination.checking.insert(callee) {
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
            trace.calls.push(Call { callee: Callee::Guards, path: Path::default(), arguments: Vec::new() });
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
        for (id, check, _) in waits.into_iter().filter(|wait| endless.contains(&wait.2)) {
            self.findings.keep_running(check);
            self.findings.doubts_termination = true;
            self.findings.calls.doubtful.extend(self.unit_of(id));
        }
    }

    fn callees_of(&self, caller: Callee) -> Vec<Callee> {
        let mut callees: Vec<Callee> = match caller {
            Callee::Task(id) => self.termination.calls_of(id).iter().map(|call| call.callee).collect(),
            Callee::Guards => {
                let is_guard = |run: &&Run| matches!(self.tasks.current_job(run.reader), Some(Job::Guard(_)));
                let runs = self.termination.runs.values().map(|run| &**run);
                runs.filter(is_guard).map(|run| Callee::Task(run.reader.task)).collect()
            }
        };
        callees.sort_unstable();
        callees.dedup();
        callees
    }

    /// Of these callees and all that they call, those that may never return.
    fn endless_among(&mut self, callees: impl Iterator<Item = Callee>) -> FxHashSet<Callee> {
        let (mut calls, mut nodes) = (DiGraph::<Callee, ()>::new(), FxHashMap::default());
        let mut node =
            |calls: &mut DiGraph<_, _>, callee| *nodes.entry(callee).or_insert_with(|| calls.add_node(callee));
        callees.for_each(|callee| _ = node(&mut calls, callee));
        let mut next = 0;
        while let Some(&caller) = calls.node_weight(NodeIndex::new(next)) {
            for callee in self.callees_of(caller) {
                let callee = node(&mut calls, callee);
                calls.add_edge(NodeIndex::new(next), callee, ());
            }
            next += 1;
        }
        let mut endless = FxHashSet::default();
        // Callees come before their callers.
        for component in kosaraju_scc(&calls) {
            let members: Vec<Callee> = component.iter().map(|&node| calls[node]).collect();
            let mut called = component.iter().flat_map(|&node| calls.neighbors(node));
            let is_cycle = component.len() > 1 || calls.contains_edge(component[0], component[0]);
            if called.any(|node| endless.contains(&calls[node])) || (is_cycle && !self.cycle_ends(&members)) {
                endless.extend(members);
            }
        }
        endless
    }

    /// Whether the calls among the members of a strongly connected component always end.
    fn cycle_ends(&mut self, members: &[Callee]) -> bool {
        let task = |member: &Callee| if let Callee::Task(id) = *member { Some(id) } else { None };
        let Some(tasks) = members.iter().map(task).collect::<Option<Vec<TaskId>>>() else { return false };
        let nodes: FxHashMap<Callee, usize> = members.iter().copied().zip(0..).collect();
        let (mut measures, mut edges) = (Vec::new(), FxHashSet::<Edge>::default());
        self.each_call_among(&tasks, &nodes, |engine, _, call| engine.propose_measures(call, &mut measures));
        self.each_call_among(&tasks, &nodes, |engine, caller, call| {
            edges.insert((caller, nodes[&call.callee], engine.size_change(call, &measures)));
        });
        // Letting any call follow any other can only add chains. That is far cheaper for a large cycle, and
        // enough if its tasks all take the same thing apart.
        let merged = edges.iter().map(|edge| (0, 0, edge.2.clone())).collect();
        let allowed = FUEL + FUEL_PER_CALL * edges.len() as u64;
        let ends = [merged, edges].into_iter().any(|edges| {
            let mut fuel = allowed;
            let ends = always_ends(edges, &mut fuel);
            self.findings.steps += allowed - fuel;
            ends
        });
        if !ends {
            let units: Vec<_> = tasks.iter().filter_map(|&id| self.unit_of(id)).collect();
            self.findings.calls.doubtful.extend(units);
        }
        ends
    }

    /// Visits the calls from some tasks to `nodes`, each with its caller's index and with that run in place.
    fn each_call_among(
        &mut self,
        tasks: &[TaskId],
        nodes: &FxHashMap<Callee, usize>,
        mut visit: impl FnMut(&mut Self, usize, &Call),
    ) {
        for (index, id) in tasks.iter().enumerate() {
            let mut run = self.termination.runs.remove(id).expect("a task on a cycle makes calls");
            let calls = std::mem::take(&mut run.trace.calls);
            std::mem::swap(&mut self.run, &mut run);
            calls.iter().filter(|call| nodes.contains_key(&call.callee)).for_each(|call| visit(self, index, call));
            std::mem::swap(&mut self.run, &mut run);
            run.trace.calls = calls;
            self.termination.runs.insert(*id, run);
        }
    }
}
