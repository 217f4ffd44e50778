//! Keeping apart the times that a [listing](super::keys) of a table's keys runs.
//!
//! A listing runs at most once in each call of its task. So a marked key is in a marked table if no marked table gets
//! out of that call, and no marked key gets into it. Once nothing grows, the marks are taken off all that can be
//! reached from what crosses in those directions, and whoever relied on them runs again.

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::domain::{Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Address, Cell, Constructor, Label, Path};
use crate::engine::tasks::TaskId;

#[derive(Default)]
pub struct Listings {
    numbers: FxHashMap<Label, u32>,
    /// The task of each, by number.
    tasks: Vec<TaskId>,
    /// Each caller with each task that it calls.
    pub calls: FxHashSet<(TaskId, TaskId)>,
}

impl Engine<'_> {
    /// The number of the listing at the present site, unless that may run twice in one call of the task. One run of a
    /// contract stands for many elements, one of an escaping function for many calls, and one of a segment for many
    /// resumptions.
    pub(super) fn begin_listing(&mut self, path: &mut Path) -> Option<u32> {
        (self.run.monitoring == 0 && self.run.havocking == 0 && !self.outline.suspends).then_some(())?;
        let label = self.label();
        let number = *self.listings.numbers.entry(label).or_insert_with(|| {
            self.listings.tasks.push(self.run.reader.task);
            self.listings.tasks.len() as u32 - 1
        });
        let before = path.listings;
        path.listings |= 1 << (number % u32::BITS);
        (path.listings != before).then_some(number)
    }

    /// Takes off the marks that may get from one call of a task to another, and tells whether there were any.
    pub fn confine_listings(&mut self) -> bool {
        let mut tasks: Vec<TaskId> = self.listings.tasks.iter().copied().filter(|&it| !self.runs_once(it)).collect();
        tasks.sort_unstable();
        tasks.dedup();
        if tasks.is_empty() {
            return false;
        }
        let calls = DiGraphMap::from_edges(&self.listings.calls);
        tasks.into_iter().filter(|&task| self.confine_to(task, &calls)).count() > 0
    }

    fn confine_to(&mut self, task: TaskId, calls: &DiGraphMap<TaskId, ()>) -> bool {
        let owners = self.listings.tasks.clone();
        let of_table = |predicate| matches!(predicate, Predicate::Listed(number) if owners[number as usize] == task);
        let of_key = |predicate| matches!(predicate, Predicate::KeyOf(number) if owners[number as usize] == task);
        let of_either = |predicate| of_table(predicate) || of_key(predicate);
        let inside: FxHashSet<TaskId> = Dfs::new(calls, task).iter(calls).collect();
        // What an inner call of the task gives back comes into the outer one.
        let is_recursive = inside.iter().any(|&caller| calls.contains_edge(caller, task));
        let of_result = |predicate| of_table(predicate) || (is_recursive && of_key(predicate));
        let (mut changed, passed) = self.unmark_entry(task, of_either);
        let (were_marked, given) = self.unmark_exits(task, of_result);
        changed |= were_marked;

        let shared = self.store.shared_cells();
        let is_read_inside = |&cell: &Cell| self.store.readers(cell).any(|reader| inside.contains(&reader));
        let read_inside = shared.iter().copied().filter(is_read_inside).collect();
        // What unknown code takes out of a pair comes back without marks.
        let escaped = self.world.escaped.keys().map(|key| key.0);
        let escaped = escaped.filter(|&address| self.store.constructor(address) != Constructor::Pair);
        changed |= self.unmark_reachable(read_inside, escaped.chain(passed).collect(), of_either);
        changed |= self.unmark_reachable(Vec::new(), given, of_result);
        changed | self.unmark_reachable(shared, Vec::new(), of_table)
    }

    fn unmark_reachable(
        &mut self,
        mut cells: Vec<Cell>,
        mut addresses: Vec<Address>,
        is_dropped: impl Fn(Predicate) -> bool,
    ) -> bool {
        const CELLS_PER_STEP: u64 = 8;
        let (mut seen, mut changed, mut visited) = (FxHashSet::default(), false, 0);
        loop {
            let unseen = addresses.drain(..).filter(|&address| seen.insert(address));
            cells.extend(unseen.flat_map(|address| self.store.cells_of(address)));
            let Some(cell) = cells.pop() else { break };
            visited += 1;
            if self.store.peek(cell).unmarked(&is_dropped) != *self.store.peek(cell) {
                self.update(cell, |_, contents| contents.unmark(&is_dropped));
                changed = true;
            }
            addresses.extend(Address::all(self.store.peek(cell), Kinds::ADDRESSED));
        }
        self.findings.steps += visited / CELLS_PER_STEP;
        changed
    }
}
