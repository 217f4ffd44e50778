//! Chaperones of containers and of fields.
//!
//! A guarded container has the cells of a container twice: what comes out of it, and what is put into it. Then come
//! the container itself, the contract, and the struct if it is the hidden box of a field. A task runs the steps for
//! reads on whatever the container may hold, and those for writes on whatever is put into it. That covers every read
//! and write through the guard, whenever it happens.

use scvc_core::SiteId;
use scvc_core::monitor::{Access, Cells, Collection, Guard, Register, Use};

use super::{Applied, Purpose};
use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::data::{FIRST_GROUP, KEYS};
use crate::engine::heap::{Address, Constructor, Outcomes, Path, Value};
use crate::engine::numbers::Definition;
use crate::engine::tasks::Job;

/// Where the cells for what is put in start.
pub fn incoming(groups: usize) -> usize {
    FIRST_GROUP + groups
}

/// The cells that follow those.
const CONTAINER: usize = 0;
const CONTRACT: usize = 1;
const STRUCT: usize = 2;

/// The cell of the store for some cells of a container, and their indices or `None` for keys.
pub(super) fn place(cells: Cells) -> (usize, Option<Range>) {
    match cells {
        Cells::Keys => (KEYS, None),
        Cells::Every => (FIRST_GROUP, Some(Range::ALL)),
        Cells::At(index) => (FIRST_GROUP + index, Some(Range::point(index as f64))),
    }
}

/// In how many groups these accesses keep the elements.
pub(super) fn groups(accesses: &[Access]) -> usize {
    accesses.iter().filter(|access| access.cells != Cells::Keys).count().max(1)
}

impl<'p> Engine<'p> {
    pub(super) fn guard(&mut self, mut path: Path, applied: &Applied, guard: &Guard) -> Outcomes {
        let value = applied[guard.value];
        if !matches!(guard.of, Collection::Struct(_)) {
            let guarded = self.guard_container(&mut path, applied, (groups(&guard.reads), None), value);
            return vec![(path, guarded)];
        }
        let mut fields = Vec::new();
        for access in &guard.reads {
            let Cells::At(field) = access.cells else { unreachable!("a struct is guarded field by field") };
            let Some(hidden) = self.part(&mut path, value, field) else { return Vec::new() };
            let looks_at_others = access.step.any_use(&mut |used| matches!(used, Use::Project(_)))
                || guard.writes.iter().any(|write| write.step.any_use(&mut |used| matches!(used, Use::Project(_))));
            let owner = if looks_at_others { value } else { Value::VOID };
            fields.push((field, self.guard_container(&mut path, applied, (1, Some((field, owner))), hidden)));
        }
        self.with_fields(path, applied, value, &fields)
    }

    fn guard_container(
        &mut self,
        path: &mut Path,
        applied: &Applied,
        (groups, field): (usize, Option<(usize, Value)>),
        container: Value,
    ) -> Value {
        let (label, inner) = (self.label(), self.abstraction(path, container).clone());
        let ((field, owner), mut guarded) = (field.unwrap_or((0, Value::VOID)), AbstractValue::default());
        for kind in inner.kinds().iter() {
            let made =
                Constructor::Guarded { kind, groups, blame: applied.purpose.blame, contract: applied.site, field };
            let address = self.store.address(made, label, 2 * incoming(groups) + 3);
            let [container, contract, of] =
                [CONTAINER, CONTRACT, STRUCT].map(|cell| self.store.cell(address, 2 * incoming(groups) + cell));
            self.write(container, &inner.only(kind), false);
            self.put(path, contract, applied[Register::CONTRACT], label);
            self.put(path, of, owner, label.part(0));
            self.start(Job::Guard(address));
            self.note_made(applied, made);
            guarded = guarded.join(&self.store.abstraction(address));
        }
        let size = Definition::Size(self.size_of(path, container));
        self.computed(guarded.with_size(inner.size()), inner.kinds().within(Kinds::SIZED).then_some(size))
    }

    /// An address for an immutable container that may be under guards which the engine does not know.
    pub(super) fn view_of(&mut self, kind: Kinds, groups: usize, contract: SiteId) -> Address {
        let made = Constructor::Guarded { kind, groups, blame: Purpose::UNKNOWN.blame, contract, field: usize::MAX };
        self.store.address(made, self.label(), incoming(groups))
    }

    pub fn run_guard(&mut self, address: Address) {
        let Constructor::Guarded { groups, blame, contract: site, field, .. } = self.store.constructor(address) else {
            unreachable!("not a guard")
        };
        let [inner, contract, owner] =
            [CONTAINER, CONTRACT, STRUCT].map(|cell| self.read_field(address, 2 * incoming(groups) + cell).clone());
        if self.may_shrink(&self.store.abstraction(address)) {
            self.note_removal(&inner);
        }
        let (meaning, contract, owner) = (self.outline.meaning(site), self.fresh(contract), self.fresh(owner));
        let guard = meaning.step.find_use(|used| if let Use::Guard(guard) = used { Some(guard) } else { None });
        let guard = guard.expect("the contract made this guard");
        let mut applied = Applied::new(blame.at(site), (site, meaning), contract, owner);
        // The hidden box of a field has one cell.
        let is_struct = matches!(guard.of, Collection::Struct(_));
        let of_box =
            |accesses: &'p [Access]| accesses.iter().filter(move |it| !is_struct || it.cells == Cells::At(field));
        let mut accesses: Vec<_> =
            of_box(&guard.reads).map(|it| (it, false)).chain(of_box(&guard.writes).map(|it| (it, true))).collect();
        accesses.sort_by_key(|(access, _)| access.cells != Cells::Keys);
        let mut keys = AbstractValue::default();
        for (access, is_write) in accesses {
            let (cell, indices) = place(if is_struct { Cells::Every } else { access.cells });
            let given = match is_write {
                true => self.read_field(address, incoming(groups) + cell).clone(),
                false => self.contents(&inner, indices),
            };
            if guard.of == Collection::Table && indices.is_some() && keys.is_empty() {
                continue;
            }
            let key = match (guard.of, access.cells) {
                (Collection::Table, Cells::Keys) => self.what_comes_with_keys(address, groups),
                (Collection::Table, _) => keys.clone(),
                _ => AbstractValue::of(Kinds::EXACT_INTEGER).in_range(Range::at_least(0.0)),
            };
            applied.registers[Register::KEY.0] = self.fresh(key);
            let (passed, _) = self.visit_any(&mut Path::default(), &mut applied, access, given, None);
            if access.cells == Cells::Keys {
                keys = keys.join(&passed);
            }
            if !is_write {
                self.write(self.store.cell(address, cell), &passed, false);
            } else if !passed.is_empty() || guard.of == Collection::Table {
                // Entries leave a table without anything passing its guard.
                self.add_contents(&inner, indices, &passed, false);
            }
        }
        let readers = self.world.guards.add(self.run.effects);
        self.tasks.wake(readers);
    }

    /// See [`Register::KEY`].
    fn what_comes_with_keys(&mut self, table: Address, groups: usize) -> AbstractValue {
        let stored = self.read_field(table, incoming(groups) + FIRST_GROUP).clone();
        let lists = self.chain(self.label(), &stored, &AbstractValue::of(Kinds::NULL));
        lists.join(&AbstractValue::of(Kinds::NULL | Kinds::FALSE))
    }

    /// Takes on what any guard may do when a value passes it, and gives the mask of its writes.
    pub fn pass_guards(&mut self, path: Option<&mut Path>) -> u64 {
        self.trace_guards();
        let mut effects = self.world.guards.read(self.run.reader);
        if self.world.has_foreign_guards {
            effects.add_side_effect();
            effects.may_raise = true;
            effects.writes |= self.unknown_writes();
        }
        self.run.effects.add(effects);
        path.into_iter().for_each(|path| path.forget(effects.writes));
        effects.writes
    }
}
