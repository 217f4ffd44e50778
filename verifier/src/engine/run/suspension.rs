//! Suspending and resuming: what continuations, generators and threads are made of.
//!
//! The store holds all that is ever written, so the code after a suspension is covered once for all the times that it
//! is resumed, if only its path forgets the contents of everything mutable. It goes on to its own callers and up to
//! its own delimiter, which so learns all that the segment can ever ask for or give. A segment is described as a pair
//! of those two, and resuming one replays them for whoever does it.

use rustc_hash::FxHashMap;

use super::Arguments;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Cell, Constructor, Outcomes, Path, Value};

/// The requests that code suspends with. Each address has one of the bits of [`Effects::requests`](super::Effects),
/// and each bit has a cell.
#[derive(Default)]
pub struct Requests {
    bits: FxHashMap<u32, usize>,
    cells: Vec<Cell>,
}

impl Requests {
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.cells.iter().copied()
    }
}

impl Engine<'_> {
    /// Records that the running code may suspend with these requests, and gives the bits of what may be written
    /// before it goes on.
    pub fn may_suspend_with(&mut self, requests: &AbstractValue) -> u64 {
        let requests = requests.only(Kinds::STRUCT);
        for member in requests.members(Kinds::STRUCT) {
            let next = self.requests.bits.len() % u64::BITS as usize;
            let bit = *self.requests.bits.entry(member.id).or_insert(next);
            if bit == self.requests.cells.len() {
                self.requests.cells.push(self.store.new_cell());
            }
            self.write(self.requests.cells[bit], &requests.retain(|other| other == member), false);
            self.run.effects.requests |= 1 << bit;
        }
        let effects = &mut self.run.effects;
        effects.add_side_effect();
        (effects.may_raise, effects.may_jump, effects.writes) = (true, true, u64::MAX);
        effects.writes
    }

    pub fn requests_among(&mut self, bits: u64) -> AbstractValue {
        let cells = self.requests.cells.clone().into_iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
        cells.fold(AbstractValue::default(), |all, (_, cell)| all.join(self.read(cell)))
    }

    pub fn suspend(&mut self, mut path: Path, request: Value) -> Outcomes {
        self.trace_suspension();
        let requests = self.generalize(&mut path, request, self.label());
        path.forget(self.may_suspend_with(&requests));
        vec![(path, Value::VOID)]
    }

    pub fn delimit(&mut self, mut path: Path, thunk: Value) -> Outcomes {
        let (label, outer) = (self.label(), self.run.effects.requests);
        let (outcomes, effects) = self.watching(|engine| engine.apply(path.clone(), None, thunk, &Arguments::of(&[])));
        self.run.effects.requests = outer;
        self.run.site.0 = label.site;
        let (mut outcomes, mut finished) = (self.limit(outcomes, self.run.allowance), Vec::new());
        for (path, result) in outcomes.drain(..) {
            finished.extend(self.spread_values(path, result, 0, true).0.into_iter().map(|(path, row)| (path, row[0])));
        }
        // The lists of results have the first parts of the label.
        let (requests, label) = (self.requests_among(effects.requests), label.part(14));
        if !requests.is_empty() {
            // False stands in for the results of a thunk that never returns.
            let results = finished.iter().fold(AbstractValue::of(Kinds::FALSE), |all, (path, results)| {
                all.join(&self.generalize(&mut path.clone(), *results, label.part(3)))
            });
            path.forget(u64::MAX);
            let [request, later, results] = [requests.clone(), requests, results].map(|it| self.fresh(it));
            let segment = self.construct(&path, Constructor::Pair, label.part(0), &[later, results]);
            let outcome = self.construct(&path, Constructor::Pair, label.part(1), &[request, segment]);
            outcomes.push((path, outcome));
        }
        for (path, results) in finished {
            let outcome = self.construct(&path, Constructor::Pair, label.part(2), &[results, Value::FALSE]);
            outcomes.push((path, outcome));
        }
        outcomes
    }

    pub fn resume(&mut self, mut path: Path, segment: Value) -> Option<Outcomes> {
        self.restrict(&mut path, segment, Kinds::PAIR)?;
        let requests = self.part(&mut path, segment, 0)?;
        let (mut path, _) = self.suspend(path, requests).pop()?;
        // What it runs may be in tail position of a wrapper's call.
        self.run.effects.reads_mark |= self.outline.reads_marks;
        self.run.effects.has_shared_effect |= !self.world.is_open;
        let results = self.part(&mut path, segment, 1)?;
        let [list, _] = self.test_list(path, results);
        Some(self.list_to_values(list?, results))
    }
}
