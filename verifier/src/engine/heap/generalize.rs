//! From a named value to a shape that means the same on every path, by putting its parts in the store.

use super::{Address, Cell, Label, Path, Value};
use crate::engine::Engine;
use crate::shape::{Kinds, Shape};

/// How far down into an object from the store refinements are looked for.
const DEEPEST_COPY: usize = 4;

impl Engine<'_> {
    /// An object that was made on this path goes to its own address. One that came from the store,
    /// and whose parts the path has refined, is described anew by a copy at `label`. The shape is
    /// empty if the path turns out to be impossible.
    pub fn generalize(&mut self, path: &mut Path, value: Value, label: Label) -> Shape {
        self.generalize_within(path, value, label, DEEPEST_COPY).unwrap_or_default()
    }

    pub fn put(&mut self, path: &mut Path, cell: Cell, value: Value, label: Label) {
        let shape = self.generalize(path, value, label);
        self.write(cell, &shape, self.origin(value).computed);
    }

    fn generalize_within(&mut self, path: &mut Path, value: Value, label: Label, depth: usize) -> Option<Shape> {
        self.tighten(path, value)?;
        let node = self.node(path, value);
        let may_copy = depth > 0 && node.shape.kinds().within(Kinds::PAIR | Kinds::STRUCT | Kinds::VALUES);
        if node.parts.is_empty() || !(node.unstored || may_copy) {
            return Some(node.shape.clone());
        }
        let (unstored, mut parts) = (node.unstored, node.parts.clone());
        let mut changed = unstored;
        for (index, part) in parts.iter_mut().enumerate() {
            if let Some(part) = part {
                let depth = if unstored { depth } else { depth - 1 };
                let shape = self.generalize_within(path, part.value, label.part(index), depth)?;
                changed |= self.is_worth_a_copy(&shape, &part.stored);
                part.stored = shape;
            }
        }
        let mut shape = self.shape(path, value).clone();
        if !changed {
            return Some(shape);
        }
        if !unstored {
            shape = self.copy(&shape, label, |index| parts.get(index).is_some_and(Option::is_some));
        }
        for address in Address::all(&shape, Kinds::ADDRESSED) {
            for (index, part) in parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.as_ref()?))) {
                self.write(self.store.cell(address, index), &part.stored, self.origin(part.value).computed);
            }
        }
        let node = self.node_mut(path, value);
        (node.shape, node.parts, node.unstored) = (shape.clone(), parts, false);
        node.moved |= !unstored;
        Some(shape)
    }

    /// Copies multiply addresses, so the cheapest level makes none for a narrower range alone.
    fn is_worth_a_copy(&self, refined: &Shape, stored: &Shape) -> bool {
        refined != stored
            && (self.run.level.relations
                || self.run.monitoring > 0
                || refined.kinds() != stored.kinds()
                || !refined.members(Kinds::all()).eq(stored.members(Kinds::all())))
    }

    /// The same objects at `label`, but for the cells that the caller will fill.
    pub fn copy(&mut self, shape: &Shape, label: Label, is_left_out: impl Fn(usize) -> bool) -> Shape {
        let mut copies = Vec::new();
        for address in Address::all(shape, Kinds::ADDRESSED) {
            let cells = self.store.cell_count(address);
            let copy = self.store.address(self.store.constructor(address), label, cells);
            for index in (0..cells).filter(|&index| !is_left_out(index)) {
                let contents = self.read_field(address, index).clone();
                self.write(self.store.cell(copy, index), &contents, false);
            }
            copies.push(self.store.member(copy));
        }
        shape.with_members(shape.kinds(), copies.into_iter())
    }
}
