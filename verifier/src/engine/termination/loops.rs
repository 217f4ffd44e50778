//! Which of the named file's functions end, for a level that watches loops.
//!
//! Every task is traced, and each call of such a function notes its stretch of the trace. The function ends if no
//! stretch reaches a callee that may never return.
//!
//! The client's code is taken to return, as it is taken to keep its contracts. But it may call whatever it is given,
//! with any arguments, so a recursion through a callback is a cycle on which nothing gets smaller.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use scvc_core::SiteId;

use super::{Call, Callee};
use crate::engine::Engine;
use crate::engine::heap::Address;

/// Why code may never return.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// It is on a cycle of calls that fails the size-change test.
    OwnCycle,
    /// It reaches such a cycle, which may have a function to name it by.
    Cycle(Option<SiteId>),
    Continuation,
    /// It calls code that is not the client's, and of which nothing is known.
    Unknown,
}

/// What a level finds of the functions that it watches.
#[derive(Default)]
pub struct Loops {
    pub reached: BTreeSet<SiteId>,
    /// The functions on each cycle of calls.
    pub cycles: Vec<Vec<SiteId>>,
    pub doubts: BTreeMap<SiteId, Doubt>,
}

impl Engine<'_> {
    /// Runs the body of a function.
    pub fn watch_function<T>(&mut self, site: SiteId, body: impl FnOnce(&mut Self) -> T) -> T {
        if !self.level.watches_loops || !self.outline.is_written_in_named_file(self.program, site) {
            return body(self);
        }
        self.findings.loops.reached.insert(site);
        let first = self.run.trace.calls.len();
        self.run.trace.open_checks += 1;
        let result = body(self);
        let trace = &mut self.run.trace;
        trace.open_checks -= 1;
        trace.functions.extend((first < trace.calls.len()).then_some((site, first..trace.calls.len())));
        result
    }

    pub fn trace_escape(&mut self, address: Address) {
        self.trace_for_loops(Callee::Escaped(address));
    }

    pub fn trace_unknown_call(&mut self) {
        self.trace_for_loops(Callee::Unknown);
    }

    pub fn trace_suspension(&mut self) {
        self.trace_for_loops(Callee::Continuation);
    }

    /// A check needs none of these callees: each is an effect, and so keeps the check anyway.
    fn trace_for_loops(&mut self, callee: Callee) {
        if self.level.watches_loops {
            self.run.trace.calls.push(Call::without_arguments(callee));
        }
    }

    /// Why a callee that is on no cycle, and calls nothing endless, may still never return.
    pub(super) fn doubt_about_callee(&self, callee: Callee) -> Option<Doubt> {
        // Unknown code may also stand for code that was not seen, or that the engine has given up on.
        let is_the_clients = self.world.is_open && !self.world.has_stand_ins && self.program.unseen.files.is_empty();
        match callee {
            Callee::Continuation => Some(Doubt::Continuation),
            Callee::Unknown if !is_the_clients => Some(Doubt::Unknown),
            _ => None,
        }
    }

    /// The watched functions that are at work during some call from one of these callees to another.
    pub(super) fn functions_on_cycle(&self, members: &FxHashMap<Callee, usize>) -> Vec<SiteId> {
        let mut functions = BTreeSet::new();
        for run in members.keys().filter_map(|member| self.termination.runs.get(&member.task()?)) {
            for (site, stretch) in &run.trace.functions {
                if run.trace.calls[stretch.clone()].iter().any(|call| members.contains_key(&call.callee)) {
                    functions.insert(*site);
                }
            }
        }
        functions.into_iter().collect()
    }

    /// Records the functions on a cycle, with the doubt that the cycle itself raises.
    pub(super) fn note_cycle(&mut self, functions: Vec<SiteId>, doubt: Option<Doubt>) {
        let loops = &mut self.findings.loops;
        if doubt.is_some() {
            loops.doubts.extend(functions.iter().map(|&site| (site, Doubt::OwnCycle)));
        }
        loops.cycles.extend((!functions.is_empty()).then_some(functions));
    }

    pub(in crate::engine) fn doubt_loops_that_may_not_end(&mut self) {
        if !self.level.watches_loops {
            return;
        }
        let mut waits = BTreeSet::new();
        for (&id, run) in &self.termination.runs {
            for (site, stretch) in &run.trace.functions {
                waits.extend(run.trace.calls[stretch.clone()].iter().map(|call| (id, *site, call.callee)));
            }
        }
        let endless = self.endless_among(waits.iter().map(|wait| wait.2));
        for (id, site, callee) in waits {
            if let Some(&doubt) = endless.get(&callee) {
                self.findings.loops.doubts.entry(site).or_insert(doubt);
                self.findings.doubts_termination = true;
                self.findings.calls.doubtful.extend(self.unit_of(id));
            }
        }
    }
}
