//! Vectors, boxes, tables, mutable pairs, and the hidden boxes of variables and fields.
//!
//! A write adds to the cells of every address that the container may have, and takes nothing away.
//! So a cell is an invariant: all that was ever put there. A path also remembers what it last read
//! or wrote, until something may have written the same address.

use std::rc::Rc;

use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::contract::guard;
use crate::engine::heap::{Address, Constructor, Label, Path, Place, Recent, Value};
use crate::engine::numbers::Sum;

/// The cell of a container that holds its keys.
pub const KEYS: usize = 0;
pub const FIRST_GROUP: usize = 1;

/// A container that is made from more elements keeps them in one group.
pub(super) const MOST_GROUPS: usize = 16;

/// Which cells of a container with this many groups hold the elements at `indices`; `None` is the keys.
pub(super) fn cells(groups: usize, indices: Option<Range>) -> impl Iterator<Item = usize> {
    let holds = move |&group: &usize| indices.is_some_and(|indices| groups == 1 || indices.contains(group as f64));
    (0..groups).filter(holds).map(|group| FIRST_GROUP + group).chain(indices.is_none().then_some(KEYS))
}

impl Engine<'_> {
    /// An empty container.
    pub fn new_container(&mut self, kind: Kinds, groups: usize, label: Label) -> Address {
        self.store.address(Constructor::Container(kind, groups), label, FIRST_GROUP + groups)
    }

    pub fn make_container(&mut self, path: &mut Path, kind: Kinds, label: Label, items: &[Value]) -> Value {
        let groups = if items.len() <= MOST_GROUPS { items.len().max(1) } else { 1 };
        let address = self.new_container(kind, groups, label);
        for (index, &item) in items.iter().enumerate() {
            let cell = self.store.cell(address, FIRST_GROUP + index % groups);
            self.put(path, cell, item, label.part(index % groups));
        }
        let abstraction = self.store.abstraction(address);
        let is_sized = kind.within(Kinds::SIZED);
        let container =
            self.fresh(if is_sized { abstraction.with_size(Range::point(items.len() as f64)) } else { abstraction });
        if let [only] = *items {
            self.remember_contents(path, container, Place::Index(Sum::default()), only);
        }
        container
    }

    /// The size of a new vector, if it is so small that it may be a record. The first level keeps no slots apart.
    pub(super) fn size_of_record(&self, path: &Path, size: Value) -> Option<usize> {
        let size = usize::try_from(self.abstraction(path, size).range().as_integer()?).ok()?;
        (self.level.follows_assignments && (2..=MOST_GROUPS).contains(&size)).then_some(size)
    }

    /// What the containers of an abstract value may hold at these indices; with `None`, their keys.
    pub fn contents(&mut self, abstraction: &AbstractValue, indices: Option<Range>) -> AbstractValue {
        let mut contents = AbstractValue::default();
        for address in Address::all(abstraction, Kinds::CONTAINER) {
            let groups = match self.store.constructor(address) {
                Constructor::Container(_, groups) => {
                    for index in cells(groups, indices) {
                        let cell = self.cell_to_read(abstraction, (address, index), indices);
                        contents = contents.join(self.read(cell));
                    }
                    continue;
                }
                Constructor::Guarded { groups, .. } => {
                    self.pass_guards(None);
                    groups
                }
                _ => {
                    contents = contents.join(&self.world.anything);
                    continue;
                }
            };
            for cell in cells(groups, indices) {
                contents = contents.join(self.read_field(address, cell));
            }
        }
        contents
    }

    /// Adds to the containers of an abstract value, and gives the mask of what that may have changed.
    pub fn add_contents(
        &mut self,
        abstraction: &AbstractValue,
        indices: Option<Range>,
        contents: &AbstractValue,
        computed: bool,
    ) -> u64 {
        let mut written = 0;
        for address in Address::all(abstraction, Kinds::WRITABLE) {
            let (groups, offset) = match self.store.constructor(address) {
                Constructor::Container(_, groups) => (groups, 0),
                Constructor::Guarded { groups, .. } => {
                    written |= self.pass_guards(None);
                    (groups, guard::incoming(groups))
                }
                _ => {
                    self.hand_to_unknown_object(|engine| engine.escape(contents));
                    written |= self.unknown_writes();
                    continue;
                }
            };
            written |= address.bit();
            for cell in cells(groups, indices) {
                self.write(self.store.cell(address, offset + cell), contents, computed);
                if let Some(assigned) = self.assigned_cell(address, cell) {
                    self.write(assigned, contents, computed);
                }
            }
        }
        self.run.effects.writes |= written;
        written
    }

    /// The bits of a container's addresses, unless others can reach it under another address.
    fn own_mask(&self, path: &Path, container: Value) -> Option<u64> {
        let bit = |address: Address| {
            matches!(self.store.constructor(address), Constructor::Container(..)).then(|| address.bit())
        };
        Address::all(self.abstraction(path, container), Kinds::CONTAINER)
            .try_fold(0, |mask, address| Some(mask | bit(address)?))
    }

    /// Whether a container may be unknown, or under a contract.
    pub fn is_foreign(&self, path: &Path, container: Value) -> bool {
        self.own_mask(path, container).is_none()
    }

    pub fn may_be_guarded(&self, path: &Path, container: Value) -> bool {
        self.world.has_guards && self.is_foreign(path, container)
    }

    /// Whether what is read from a list or container was there from the start. It then cannot hold the container.
    pub fn holds_for_good(&self, path: &Path, container: Value) -> bool {
        !self.kinds(path, container).intersects(Kinds::WRITABLE & self.world.changeable)
            && !self.may_be_guarded(path, container)
    }

    pub(super) fn remember_contents(&self, path: &mut Path, container: Value, place: Place, contents: Value) {
        const MOST_RECENT: usize = 24;
        let is_fixed = self.kinds(path, container) == Kinds::FIXED_HASH;
        let mutable = || self.own_mask(path, container).filter(|_| !self.options.preemptive);
        if let Some(mask) = if is_fixed { Some(0) } else { mutable() } {
            let recent = Rc::make_mut(&mut path.recent);
            if recent.len() == MOST_RECENT {
                recent.remove(0);
            }
            recent.push(Recent { container, place, contents, mask });
        }
    }

    /// What the path remembers of a place in a container.
    pub(super) fn recall(&self, path: &Path, container: Value, asked: &Place) -> Option<Value> {
        let is_here = |place: &Place| match (place, asked) {
            (&Place::Key(known), &Place::Key(key)) => self.surely_same(path, known, key),
            _ => place == asked,
        };
        path.recent
            .iter()
            .find(|recent| recent.container == container && is_here(&recent.place))
            .map(|recent| recent.contents)
    }

    pub fn read_element(&mut self, path: &mut Path, container: Value, index: Sum) -> Option<Value> {
        let abstraction = self.abstraction(path, container).clone();
        self.run.effects.impure |= abstraction.kinds().intersects(Kinds::WRITABLE);
        let place = Place::Index(index.clone());
        if let Some(contents) = self.recall(path, container, &place) {
            return Some(contents);
        }
        let contents = self.contents(&abstraction, Some(self.interval(path, &index)));
        if self.may_be_guarded(path, container) {
            self.pass_guards(Some(path));
        }
        let contents = (!contents.is_empty()).then(|| self.fresh(contents))?;
        if self.holds_for_good(path, container) {
            self.mark_as_part(contents, container);
        }
        self.remember_contents(path, container, place, contents);
        Some(contents)
    }

    pub fn write_element(&mut self, path: &mut Path, container: Value, index: Sum, value: Value) {
        self.note_assignment(path, container, &index, value);
        let (abstraction, contents) =
            (self.abstraction(path, container).clone(), self.generalize(path, value, self.label()));
        let written =
            self.add_contents(&abstraction, Some(self.interval(path, &index)), &contents, self.origin(value).computed);
        self.run.effects.add_side_effect();
        path.forget(written);
        self.remember_contents(path, container, Place::Index(index), value);
    }
}
