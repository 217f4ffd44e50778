//! The cycles among the traced calls, and which callees may never return.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::SiteId;

use super::graph::{Edge, always_ends};
use super::{Call, Callee, Doubt};
use crate::engine::Engine;
use crate::engine::tasks::{Job, TaskId};

/// The compositions that the test of a cycle may make: so many, and so many more for each of its calls.
const FUEL: u64 = 2_000;
const FUEL_PER_CALL: u64 = 20;

impl Engine<'_> {
    /// For each callee that is no task, the tasks that it may run.
    fn tasks_behind(&self) -> FxHashMap<Callee, Vec<Callee>> {
        let mut behind = FxHashMap::<Callee, Vec<Callee>>::default();
        for &id in self.termination.runs.keys() {
            match self.job_of(id) {
                Some(Job::Guard(_)) => behind.entry(Callee::Guards).or_default().push(Callee::Task(id)),
                Some(Job::Havoc(address)) => behind.entry(Callee::Escaped(address)).or_default().push(Callee::Task(id)),
                _ => {}
            }
        }
        behind
    }

    fn job_of(&self, id: TaskId) -> Option<Job> {
        self.tasks.current_job(self.termination.runs.get(&id)?.reader)
    }

    fn call_graph(&self, callees: impl Iterator<Item = Callee>) -> DiGraph<Callee, ()> {
        let (mut calls, mut nodes, behind) = (DiGraph::new(), FxHashMap::default(), self.tasks_behind());
        let mut node =
            |calls: &mut DiGraph<_, _>, callee| *nodes.entry(callee).or_insert_with(|| calls.add_node(callee));
        callees.for_each(|callee| _ = node(&mut calls, callee));
        let mut next = 0;
        while let Some(&caller) = calls.node_weight(NodeIndex::new(next)) {
            let mut callees: Vec<Callee> = match caller {
                Callee::Task(id) => self.termination.calls_of(id).iter().map(|call| call.callee).collect(),
                _ => behind.get(&caller).cloned().unwrap_or_default(),
            };
            callees.sort_unstable();
            callees.dedup();
            for callee in callees {
                let callee = node(&mut calls, callee);
                calls.add_edge(NodeIndex::new(next), callee, ());
            }
            next += 1;
        }
        calls
    }

    /// Of these callees and all that they call, those that may never return.
    pub(super) fn endless_among(&mut self, callees: impl Iterator<Item = Callee>) -> FxHashMap<Callee, Doubt> {
        let (calls, mut endless) = (self.call_graph(callees), FxHashMap::default());
        // Callees come before their callers.
        for component in kosaraju_scc(&calls) {
            let members: Vec<Callee> = component.iter().map(|&node| calls[node]).collect();
            let mut called = component.iter().flat_map(|&node| calls.neighbors(node));
            let inherited = called.find_map(|node| endless.get(&calls[node]).copied());
            let doubt = match component.len() > 1 || calls.contains_edge(component[0], component[0]) {
                true => self.doubt_about_cycle(&members, inherited),
                false => inherited.or_else(|| self.doubt_about_callee(members[0])),
            };
            endless.extend(members.into_iter().filter_map(|member| Some((member, doubt?))));
        }
        endless
    }

    fn doubt_about_cycle(&mut self, members: &[Callee], inherited: Option<Doubt>) -> Option<Doubt> {
        let nodes: FxHashMap<Callee, usize> = members.iter().copied().zip(0..).collect();
        let functions = self.functions_on_cycle(&nodes);
        let jobs = members.iter().map(|member| member.task().and_then(|id| self.job_of(id)));
        let jobs: Vec<Option<Job>> = jobs.collect();
        let is_havoc = |(member, job): (&Callee, &Option<Job>)| {
            matches!(member, Callee::Escaped(_)) || matches!(job, Some(Job::Havoc(_)))
        };
        // Unknown code that goes round such a cycle, as along a list that it was given, is in a loop of its own.
        let is_unknown_code = functions.is_empty() && members.iter().zip(&jobs).all(is_havoc);
        let clause = jobs.iter().find_map(|job| if let Some(Job::Clause(site, _)) = *job { Some(site) } else { None });
        let doubt = inherited.or_else(|| {
            let culprit: Option<SiteId> = functions.first().copied().or(clause);
            (!is_unknown_code && !self.cycle_ends(members, &nodes)).then_some(Doubt::Cycle(culprit))
        });
        self.note_cycle(functions, doubt.filter(|_| inherited.is_none()));
        doubt
    }

    /// Whether the calls among the members of a strongly connected component always end.
    fn cycle_ends(&mut self, members: &[Callee], nodes: &FxHashMap<Callee, usize>) -> bool {
        let Some(tasks) = members.iter().map(Callee::task).collect::<Option<Vec<TaskId>>>() else { return false };
        let (mut measures, mut edges) = (Vec::new(), FxHashSet::<Edge>::default());
        self.each_call_among(&tasks, nodes, |engine, _, call| engine.propose_measures(call, &mut measures));
        self.each_call_among(&tasks, nodes, |engine, caller, call| {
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
