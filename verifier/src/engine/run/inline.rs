//! Which calls run in their caller's path. That keeps all relations, but repeats the work.

use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};
use crate::engine::tasks::Job;

/// What running a wrapper counts for, beside the sizes of functions.
const WRAPPER_SIZE: usize = 40;

/// An argument by which a recursion may be unrolled.
#[derive(Clone, Copy, PartialEq)]
enum Count {
    Integer(i128),
    /// A list of this length.
    Length(usize),
    Unknown,
}

/// A call that is being run in its caller's path.
pub struct Inlined {
    job: Job,
    counts: Vec<Count>,
}

impl Engine<'_> {
    fn count(&self, path: &Path, value: Value) -> Count {
        let abstraction = self.abstraction(path, value);
        let known = match abstraction.kinds() {
            kinds if kinds.within(Kinds::EXACT_INTEGER) => abstraction.range().as_integer().map(Count::Integer),
            kinds if kinds.within(Kinds::LIST) => {
                abstraction.size().as_integer().map(|length| Count::Length(length as usize))
            }
            _ => None,
        };
        known.unwrap_or(Count::Unknown)
    }

    /// Takes the fuel for running a call in this path, if that is worth it.
    pub(super) fn try_inlining(&mut self, path: &Path, job: Job, parameters: &[Value]) -> Option<Inlined> {
        let (size, is_recursive) = match job {
            // Each function of the cycle would run a tree of the others, and end in their summaries all the same.
            Job::Clause(site, _) if self.outline.functions[&site].is_in_large_cycle => return None,
            Job::Clause(site, index) => {
                (self.outline.functions[&site].sizes[index], self.outline.functions[&site].recursive)
            }
            _ => (WRAPPER_SIZE, false),
        };
        let (level, depth) = (self.run.level, self.run.inlined.len());
        // Nobody else passes what unknown code does, so a summary of this call would serve no other.
        let is_havocked = matches!(job, Job::Wrapper(..)) && depth == 0 && self.is_havocking();
        if !is_havocked && (size > level.inline_size || size > self.run.fuel) {
            return None;
        }
        let counts: Vec<Count> = parameters.iter().map(|&value| self.count(path, value)).collect();
        let active: Vec<&Inlined> = self.run.inlined.iter().filter(|inlined| inlined.job == job).collect();
        let unrolls = |(index, &count): (usize, &Count)| match (count, active.last().map(|last| last.counts[index])) {
            (Count::Length(length), None) => (1..=level.unrolled_length).contains(&length),
            (Count::Length(length), Some(Count::Length(before))) => length < before && before <= level.unrolled_length,
            (Count::Integer(_), before) => {
                active.len() < level.unrolled_count && before != Some(count) && before != Some(Count::Unknown)
            }
            _ => false,
        };
        let is_wanted = if is_recursive || !active.is_empty() {
            counts.iter().enumerate().any(unrolls) || (!is_recursive && active.len() < level.havoc_depth)
        } else {
            depth < level.inline_depth && self.tasks.current_job(self.run.reader) != Some(job)
        };
        is_wanted.then(|| {
            self.run.fuel = self.run.fuel.saturating_sub(size);
            Inlined { job, counts }
        })
    }
}
