//! From a named value to an abstract value that means the same on every path, by putting its parts in the store.

use super::{Address, Cell, Label, Path, Value};
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;

/// How far down into an object from the store refinements are looked for.
const DEEPEST_COPY: usize = 4;

impl Engine<'_> {
    /// An object that was made on this path goes to its own address. One that came from the store,
    /// and whose parts the path has refined, is described anew by a copy at `label`. The abstract value is
    /// empty if the path turns out to be impossible.
    pub fn generalize(&mut self, path: &mut Path, value: Value, label: Label) -> AbstractValue {
        self.generalize_within(path, value, label, DEEPEST_COPY).unwrap_or_default()
    }

    pub fn put(&mut self, path: &mut Path, cell: Cell, value: Value, label: Label) {
        let abstraction = self.generalize(path, value, label);
        self.write(cell, &abstraction, self.origin(value).computed);
    }

    fn generalize_within(
        &mut self,
        path: &mut Path,
        value: Value,
        label: Label,
        depth: usize,
    ) -> Option<AbstractValue> {
        self.tighten(path, value)?;
        self.align_with_parts(path, value)?;
        let node = self.node(path, value);
        let may_copy = depth > 0 && node.abstraction.kinds().within(Kinds::PAIR | Kinds::STRUCT | Kinds::VALUES);
        if node.parts.is_empty() || !(node.unstored || may_copy) {
            return Some(node.abstraction.clone());
        }
        let (unstored, mut parts) = (node.unstored, node.parts.clone());
        let mut changed = unstored;
        for (index, part) in parts.iter_mut().enumerate() {
            if let Some(part) = part {
                let depth = if unstored { depth } else { depth - 1 };
                let abstraction = self.generalize_within(path, part.value, label.part(index), depth)?;
                changed |= self.is_worth_a_copy(&abstraction, &part.stored);
                part.stored = abstraction;
            }
        }
        let mut abstraction = self.abstraction(path, value).clone();
        if !changed {
            return Some(abstraction);
        }
        if !unstored {
            abstraction = self.copy(&abstraction, label, |index| parts.get(index).is_some_and(Option::is_some));
        }
        for address in Address::all(&abstraction, Kinds::ADDRESSED) {
            for (index, part) in parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.as_ref()?))) {
                self.write(self.store.cell(address, index), &part.stored, self.origin(part.value).computed);
            }
        }
        let node = self.node_mut(path, value);
        (node.abstraction, node.parts, node.unstored) = (abstraction.clone(), parts, false);
        node.moved |= !unstored;
        Some(abstraction)
    }

    /// Copies multiply addresses, so the cheapest level makes none for a narrower range alone.
    fn is_worth_a_copy(&self, refined: &AbstractValue, stored: &AbstractValue) -> bool {
        refined != stored
            && (self.run.level.relations
                || self.run.monitoring > 0
                || refined.kinds() != stored.kinds()
                || !refined.members(Kinds::all()).eq(stored.members(Kinds::all())))
    }

    /// The same objects at `label`, but for the cells that the caller will fill.
    pub fn copy(
        &mut self,
        abstraction: &AbstractValue,
        label: Label,
        is_left_out: impl Fn(usize) -> bool,
    ) -> AbstractValue {
        let mut copies = Vec::new();
        for address in Address::all(abstraction, Kinds::ADDRESSED) {
            let cells = self.store.cell_count(address);
            let copy = self.store.address(self.store.constructor(address), label, cells);
            for index in (0..cells).filter(|&index| !is_left_out(index)) {
                let contents = self.read_field(address, index).clone();
                self.write(self.store.cell(copy, index), &contents, false);
            }
            copies.push(self.store.member(copy));
        }
        abstraction.with_members(abstraction.kinds(), copies.into_iter())
    }
}
