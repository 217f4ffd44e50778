//! Places that are assigned before they are used, such as a variable that starts as `#f`, or a vector that is filled
//! in slot by slot.
//!
//! After the first level, each cell of a mutable container has a second one, which gets all that is put there but the
//! initial contents. A path that assigns a place marks the container, and whoever has the mark reads the second cell.
//! That is sound because the mark can never become false: each later write, by any code, adds to that cell too. So it
//! travels with the container like any other mark, into calls, out of them, and through the store.

use super::FIRST_GROUP;
use super::container::{MOST_GROUPS, cells};
use crate::domain::{AbstractValue, Kinds, Predicate, Range};
use crate::engine::Engine;
use crate::engine::heap::{Address, Cell, Constructor, Path, Place, Recent, Value};
use crate::engine::numbers::Sum;

const ASSIGNABLE: Kinds = Kinds::WRITABLE.difference(Kinds::MUTABLE_HASH);

impl Engine<'_> {
    /// The second cell for the one at `index`, if it has one.
    pub(super) fn assigned_cell(&mut self, address: Address, index: usize) -> Option<Cell> {
        let is_assignable =
            matches!(self.store.constructor(address), Constructor::Container(kind, _) if kind.within(ASSIGNABLE));
        (self.level.follows_assignments && is_assignable).then(|| self.store.assigned(self.store.cell(address, index)))
    }

    /// The cell that says most of what one of some `containers` holds at `indices`.
    pub(super) fn cell_to_read(
        &mut self,
        containers: &AbstractValue,
        (address, index): (Address, usize),
        indices: Option<Range>,
    ) -> Cell {
        let place = match self.store.constructor(address) {
            Constructor::Container(Kinds::MUTABLE_VECTOR, 1) => indices.and_then(Range::as_integer),
            _ => index.checked_sub(FIRST_GROUP).map(|group| group as i128),
        };
        let is_marked = |place| containers.answer(Predicate::Assigned(place)) == Some(true);
        let is_assigned = place.and_then(|place| place.try_into().ok()).is_some_and(is_marked)
            && self.read(self.world.late_assignments).is_empty();
        is_assigned.then(|| self.assigned_cell(address, index)).flatten().unwrap_or(self.store.cell(address, index))
    }

    /// The index of a place that can be marked, and each of its cells with the second one.
    fn cells_of_place(&mut self, path: &Path, container: Value, index: &Sum) -> Option<(u32, Vec<[Cell; 2]>)> {
        let place = index.as_constant().filter(|place| (0..MOST_GROUPS as i128).contains(place))?;
        let mut pairs = Vec::new();
        for address in Address::all(&self.abstraction(path, container).clone(), Kinds::CONTAINER) {
            let Constructor::Container(_, groups) = self.store.constructor(address) else { return None };
            for index in cells(groups, Some(Range::integer(place))) {
                pairs.push([self.store.cell(address, index), self.assigned_cell(address, index)?]);
            }
        }
        Some((place as u32, pairs))
    }

    /// Marks a place that `value` is about to be put in, if that hides some initial contents. No code runs before the
    /// write, so a closure that is put there knows of the mark too.
    pub(super) fn note_assignment(&mut self, path: &mut Path, container: Value, index: &Sum, value: Value) {
        let place = self.level.follows_assignments.then(|| self.cells_of_place(path, container, index)).flatten();
        let Some((place, cells)) = place else { return };
        let hides_something = |&[all, assigned]: &[Cell; 2]| {
            let assigned = self.store.peek(assigned).join(self.abstraction(path, value));
            assigned.join(self.store.peek(all)) != assigned
        };
        if cells.iter().any(hides_something) {
            self.mark_as_assigned(path, container, place);
        }
    }

    /// After a test such as that in `(unless table (set! table ...))`, marks the place that was read last if its
    /// second cell describes what was found there. That cell covers it from then on, whoever put it there.
    pub fn note_tested_place(&mut self, path: &mut Path) {
        let is_tested =
            |it: &&Recent| self.kinds(path, it.contents) != self.origin(it.contents).node.abstraction.kinds();
        let Some(recent) = path.recent.last().filter(is_tested).cloned() else { return };
        let Place::Index(index) = &recent.place else { return };
        let found = self.abstraction(path, recent.contents).clone();
        let Some((place, cells)) = self.cells_of_place(path, recent.container, index) else { return };
        let covers = |cell| self.store.peek(cell).join(&found) == *self.store.peek(cell);
        // An object that the path has described anew, or has not stored yet, may not be what its addresses say.
        let node = self.node(path, recent.contents);
        if !node.moved && !node.unstored && cells.iter().all(|&[_, assigned]| covers(assigned)) {
            self.mark_as_assigned(path, recent.container, place);
        }
    }

    fn mark_as_assigned(&mut self, path: &mut Path, container: Value, place: u32) {
        self.run.effects.assigns = true;
        self.mark(path, container, Predicate::Assigned(place));
    }
}
