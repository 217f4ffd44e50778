//! Contracts on containers and on mutable fields.
//!
//! A guarded container has the cells of a container twice: what comes out of it, and what is put
//! into it. Then come the container itself and the contract. A task monitors whatever the container
//! may hold into the first cells, and whatever is in the second ones into the container, with the
//! parties swapped. That covers every read and write through the guard, whenever it happens.

use scvc_core::Contract;

use super::Applied;
use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::data::{FIRST_GROUP, KEYS};
use crate::engine::heap::{Address, Constructor, Flatness, Label, Outcomes, Path, Value};
use crate::engine::numbers::Definition;
use crate::engine::tasks::Job;

/// Where the cells for what is put in start.
pub fn incoming(groups: usize) -> usize {
    FIRST_GROUP + groups
}

/// Each thing that a contract watches: its slot, its cell, and its indices or `None` for keys.
fn channels(form: &Contract, field: usize) -> Vec<(usize, usize, Option<Range>)> {
    match form {
        Contract::Hash(..) => vec![(0, KEYS, None), (1, FIRST_GROUP, Some(Range::ALL))],
        Contract::Vector(slots) => {
            (0..slots.len()).map(|index| (index, FIRST_GROUP + index, Some(Range::point(index as f64)))).collect()
        }
        _ => vec![(field, FIRST_GROUP, Some(Range::ALL))],
    }
}

impl Engine<'_> {
    pub(super) fn check_container(&mut self, path: Path, applied: &Applied, value: Value) -> Outcomes {
        let kinds = match applied.form {
            Contract::Box(_) => Kinds::BOX,
            Contract::Hash(..) => Kinds::HASH,
            _ => Kinds::VECTOR,
        };
        let [mut yes, no] = self.split(path, value, kinds);
        let mut failed = Vec::from_iter(no);
        if let (Contract::Vector(slots), Some(mut path)) = (applied.form, yes.clone()) {
            let size = Range::point(slots.len() as f64);
            failed.extend((self.abstraction(&path, value).size() != size).then(|| path.clone()));
            yes = self.narrow(&mut path, value, |abstraction| abstraction.with_size(size)).map(|()| path);
        }
        let mut outcomes = self.judge(applied.duty, value, [], failed);
        let Some(mut path) = yes else { return outcomes };
        self.run.effects.impure = true;
        if !applied.duty.is_test {
            if self.may_rehash_changed_keys(&mut path, applied, value) {
                self.findings.indelible.extend(applied.duty.check());
            }
            let guarded = self.guard(&mut path, applied, 0, value);
            self.pass_guards(Some(&mut path));
            outcomes.push((path, guarded));
            return outcomes;
        }
        if self.may_be_guarded(&path, value) {
            self.on_behalf_of(applied.duty, |engine| engine.pass_guards(Some(&mut path)));
        }
        let whole = self.holds_for_good(&path, value).then_some(value);
        for (slot, _, indices) in channels(applied.form, 0) {
            let contents = self.contents(&self.abstraction(&path, value).clone(), indices);
            let (_, rejects) = self.check_any(&mut path, applied, slot, contents, whole);
            outcomes.extend(rejects.then(|| (path.clone(), Value::REJECTED)));
        }
        outcomes.push((path, value));
        outcomes
    }

    /// Wrapping the entries of an immutable table files them anew, which shows if a key has changed.
    fn may_rehash_changed_keys(&mut self, path: &mut Path, applied: &Applied, value: Value) -> bool {
        let tables = self.abstraction(path, value).only(Kinds::FIXED_HASH);
        let mut wraps = |slot| {
            self.part(path, applied.contract, slot).is_some_and(|part| self.flatness(path, part) != Flatness::Flat)
        };
        !tables.is_empty()
            && (wraps(0) || wraps(1))
            && self.contents(&tables, None).kinds().intersects(self.world.changeable)
    }

    /// A container under the contract. For a struct, it is the hidden box of this `field`.
    pub(super) fn guard(&mut self, path: &mut Path, applied: &Applied, field: usize, container: Value) -> Value {
        let groups = if let Contract::Vector(slots) = applied.form { slots.len().max(1) } else { 1 };
        let (label, inner) =
            (Label { site: applied.site.0, ..self.label() }, self.abstraction(path, container).clone());
        let mut guarded = AbstractValue::default();
        for kind in inner.kinds().iter() {
            let constructor =
                Constructor::Guarded { kind, groups, blame: applied.duty.blame, contract: applied.site, field };
            let address = self.store.address(constructor, label, 2 * incoming(groups) + 2);
            self.write(self.store.cell(address, 2 * incoming(groups)), &inner.only(kind), false);
            self.put(path, self.store.cell(address, 2 * incoming(groups) + 1), applied.contract, label);
            self.start(Job::Guard(address));
            guarded = guarded.join(&self.store.abstraction(address));
        }
        let size = Definition::Size(self.size_of(path, container));
        self.computed(guarded.with_size(inner.size()), inner.kinds().within(Kinds::SIZED).then_some(size))
    }

    pub fn run_guard(&mut self, address: Address) {
        let Constructor::Guarded { groups, blame, contract: site, field, .. } = self.store.constructor(address) else {
            unreachable!("not a guard")
        };
        let [inner, contract] = [0, 1].map(|index| self.read_field(address, 2 * incoming(groups) + index).clone());
        let (form, contract) = (self.outline.contracts[&site], self.fresh(contract));
        let [outwards, inwards] =
            [blame, blame.swapped()].map(|blame| Applied { duty: blame.at(site), site, form, contract });
        self.run.site = site;
        for (slot, cell, indices) in channels(form, field) {
            let held = self.contents(&inner, indices);
            let (passed, _) = self.check_any(&mut Path::default(), &outwards, slot, held, None);
            self.write(self.store.cell(address, cell), &passed, false);
            let given = self.read_field(address, incoming(groups) + cell).clone();
            let (passed, _) = self.check_any(&mut Path::default(), &inwards, slot, given, None);
            // Entries leave a table without anything passing its guard.
            if !passed.is_empty() || matches!(form, Contract::Hash(..)) {
                self.add_contents(&inner, indices, &passed, false);
            }
        }
        let readers = self.world.guards.add(self.run.effects);
        self.tasks.wake(readers);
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
