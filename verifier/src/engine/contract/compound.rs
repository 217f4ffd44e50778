//! Contracts on immutable data. A flat one refines the value in place; another builds a new value.

use scvc_core::{Contract, StructId};

use super::{Applied, by_verdict};
use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::data::{FIRST_GROUP, KEYS};
use crate::engine::heap::{Constructor, Flatness, Outcomes, Path, Value};
use crate::engine::numbers::Definition;

/// How many pairs that a path has named are checked one by one.
const MOST_NAMED_PAIRS: usize = 8;
/// Data with more addresses than this gets one of the contract's own. That keeps abstract values small
/// however many modules a value has come through.
const MOST_ADDRESSES: usize = 12;

impl Engine<'_> {
    /// Whether the value that passes is the value that was given.
    fn gives_same(&self, path: &Path, applied: &Applied) -> bool {
        applied.duty.is_test || self.flatness(path, applied.contract) == Flatness::Flat
    }

    /// `cons/c`, `list/c` and `struct/c`.
    pub(super) fn check_fields(&mut self, path: Path, applied: &Applied, value: Value) -> Outcomes {
        let count = applied.form.slots().len();
        let [yes, no] = match *applied.form {
            Contract::Struct(kind, _) => self.test_instance(path, value, kind),
            Contract::List(_) => self.test_length(path, value, count),
            _ => self.split(path, value, Kinds::PAIR),
        };
        let mut outcomes = self.judge(applied.duty, value, [], no);
        let Some(mut path) = yes else { return outcomes };
        let Some(fields) = self.fields(&mut path, applied.form, value, count) else { return outcomes };
        let mut rows = vec![(path, fields)];
        for index in 0..count {
            let is_mutable =
                matches!(*applied.form, Contract::Struct(kind, _) if self.program[kind].fields[index].mutable);
            rows = self.fill(rows, index, |engine, mut path, row| {
                if is_mutable {
                    let guarded = if applied.duty.is_test {
                        row[index]
                    } else {
                        engine.guard(&mut path, applied, index, row[index])
                    };
                    return vec![(path, guarded)];
                }
                let (passed, rejected) = by_verdict(engine.check_slot(path, applied, index, row[index]));
                outcomes.extend(rejected.into_iter().map(|path| (path, Value::REJECTED)));
                passed
            });
        }
        for (ordinal, (mut path, row)) in rows.into_iter().enumerate() {
            self.run.site = applied.site;
            if self.gives_same(&path, applied) {
                // The copy is made here, so that the choices of an `or/c` stay apart.
                if self.node(&path, value).unstored
                    || !self.generalize(&mut path, value, self.label().part(ordinal % 2)).is_empty()
                {
                    outcomes.push((path, value));
                }
            } else {
                outcomes.extend(self.rebuild(path, applied.form, value, &row));
            }
        }
        outcomes
    }

    fn test_length(&mut self, path: Path, value: Value, length: usize) -> [Option<Path>; 2] {
        let [Some(mut list), no] = self.test_list(path.clone(), value) else { return [None, Some(path)] };
        if self.tighten(&mut list, value).is_none() {
            return [None, no];
        }
        let size = Range::point(length as f64);
        let no = if self.abstraction(&list, value).size() == size { no } else { Some(path) };
        [self.narrow(&mut list, value, |abstraction| abstraction.with_size(size)).map(|()| list), no]
    }

    fn fields(&mut self, path: &mut Path, form: &Contract, mut value: Value, count: usize) -> Option<Vec<Value>> {
        if !matches!(form, Contract::List(_)) {
            return (0..count).map(|index| self.part(path, value, index)).collect();
        }
        let next = |_| {
            self.restrict(path, value, Kinds::PAIR)?;
            let first = self.part(path, value, 0)?;
            value = self.part(path, value, 1)?;
            Some(first)
        };
        (0..count).map(next).collect()
    }

    /// A value like `original`, with these as its first fields or its elements.
    fn rebuild(&mut self, path: Path, form: &Contract, original: Value, fields: &[Value]) -> Outcomes {
        if matches!(form, Contract::List(_)) {
            return vec![(path.clone(), self.list(&path, fields, Value::NULL))];
        }
        let cases = self.by_constructor(&path, original, Kinds::PAIR | Kinds::STRUCT);
        let rebuilt = |(mut path, made): (Path, Constructor)| {
            let count =
                if let Constructor::Struct(kind) = made { self.program[kind].fields.len() } else { fields.len() };
            let field = |index| fields.get(index).copied().or_else(|| self.part(&mut path, original, index));
            let parts: Vec<Value> = (0..count).map(field).collect::<Option<_>>()?;
            if let Constructor::Struct(kind) = made {
                self.admit_instance(&mut path, kind, &parts);
            }
            let value = self.construct(&path, made, self.label(), &parts);
            Some((path, value))
        };
        cases.into_iter().filter_map(rebuilt).collect()
    }

    pub(super) fn check_list_of(&mut self, path: Path, applied: &Applied, non_empty: bool, value: Value) -> Outcomes {
        let [yes, no] = self.test_list(path, value);
        let [yes, empty] =
            yes.map_or([None, None], |path| self.split(path, value, if non_empty { Kinds::PAIR } else { Kinds::LIST }));
        let mut outcomes = self.judge(applied.duty, value, [], no.into_iter().chain(empty));
        outcomes.extend(yes.into_iter().flat_map(|path| self.check_elements(path, applied, value, MOST_NAMED_PAIRS)));
        outcomes
    }

    fn check_elements(&mut self, mut path: Path, applied: &Applied, list: Value, one_by_one: usize) -> Outcomes {
        let node = self.node(&path, list);
        if !node.abstraction.kinds().contains(Kinds::PAIR) {
            return vec![(path, list)];
        }
        if one_by_one == 0 || !node.unstored {
            return self.check_any_element(path, applied, list);
        }
        let Some((first, rest)) = self.part(&mut path, list, 0).zip(self.part(&mut path, list, 1)) else {
            return Vec::new();
        };
        let outcomes = self.check_slot(path, applied, 0, first);
        self.while_passing(outcomes, |engine, path, first| {
            let outcomes = engine.check_elements(path, applied, rest, one_by_one - 1);
            engine.while_passing(outcomes, |engine, path, rest| {
                let pair = if engine.gives_same(&path, applied) { list } else { engine.list(&path, &[first], rest) };
                vec![(path, pair)]
            })
        })
    }

    /// Checks one value that stands for any of `items`, at any point of a loop over them. Gives the
    /// abstract value of what passes, and whether anything is rejected.
    pub(super) fn check_any(
        &mut self,
        path: &mut Path,
        applied: &Applied,
        slot: usize,
        items: AbstractValue,
        whole: Option<Value>,
    ) -> (AbstractValue, bool) {
        if items.is_empty() {
            return (items, false);
        }
        let (mut inside, item) = (path.clone(), self.fresh(items));
        whole.into_iter().for_each(|whole| self.mark_as_part(item, whole));
        inside.forget(u64::MAX);
        let (passed, rejected) = by_verdict(self.check_slot(inside, applied, slot, item));
        path.forget(self.run.effects.writes);
        let label = self.label().part(slot);
        let each = passed.into_iter().map(|(mut path, item)| self.generalize(&mut path, item, label));
        (each.fold(AbstractValue::default(), |all, one| all.join(&one)), !rejected.is_empty())
    }

    fn check_any_element(&mut self, mut path: Path, applied: &Applied, list: Value) -> Outcomes {
        self.run.site = applied.site;
        let label = self.label().part(4);
        let abstraction = self.generalize(&mut path, list, label);
        let spine = self.spine(&abstraction);
        let (passed, rejects) = self.check_any(&mut path, applied, 0, spine.elements.clone(), Some(list));
        let mut outcomes = Vec::new();
        if rejects && let [Some(path), _] = self.split(path.clone(), list, Kinds::PAIR) {
            outcomes.push((path, Value::REJECTED));
        }
        let is_same = self.gives_same(&path, applied);
        if is_same && passed == spine.elements && spine.addresses <= MOST_ADDRESSES {
            outcomes.push((path, list));
            return outcomes;
        }
        let pairs = self.chain(label.part(0), &passed, &AbstractValue::of(Kinds::NULL));
        if is_same {
            let refined = abstraction.with_members(Kinds::PAIR, pairs.members(Kinds::PAIR));
            outcomes.extend(self.readdress(&mut path, list, refined).map(|()| (path, list)));
        } else {
            let rebuilt = pairs.join(&abstraction.only(Kinds::NULL)).with_size(abstraction.size());
            let size = Definition::Size(self.size_of(&path, list));
            outcomes.extend((!rebuilt.is_empty()).then(|| (path, self.computed(rebuilt, Some(size)))));
        }
        outcomes
    }

    pub(super) fn check_set(&mut self, path: Path, applied: &Applied, value: Value) -> Outcomes {
        let [yes, no] = self.test_instance(path, value, StructId::SET);
        let mut outcomes = self.judge(applied.duty, value, [], no);
        let Some(mut path) = yes else { return outcomes };
        let Some(table) = self.part(&mut path, value, 0) else { return outcomes };
        let table = self.abstraction(&path, table).clone();
        self.run.effects.impure |= table.kinds().intersects(Kinds::WRITABLE);
        let members = self.contents(&table, None);
        let whole = (!table.kinds().intersects(Kinds::WRITABLE)).then_some(value);
        let (passed, rejects) = self.check_any(&mut path, applied, 0, members.clone(), whole);
        outcomes.extend(rejects.then(|| (path.clone(), Value::REJECTED)));
        if passed != members && self.gives_same(&path, applied) {
            self.refine_members(&mut path, value, &table, &passed);
        }
        outcomes.push((path, value));
        outcomes
    }

    /// Describes a set anew by what its members are known to be, as far as they cannot change.
    fn refine_members(&mut self, path: &mut Path, set: Value, table: &AbstractValue, members: &AbstractValue) {
        if !table.kinds().contains(Kinds::FIXED_HASH) {
            return;
        }
        let (label, values) = (self.label(), self.contents(table, Some(Range::ALL)));
        let refined = self.new_container(Kinds::FIXED_HASH, 1, label);
        self.write(self.store.cell(refined, KEYS), members, false);
        self.write(self.store.cell(refined, FIRST_GROUP), &values, false);
        let tables = table.only(Kinds::MUTABLE_HASH).join(&self.store.abstraction(refined));
        let address = self.store.address(Constructor::Struct(StructId::SET), label, 1);
        self.write(self.store.cell(address, 0), &tables, false);
        self.readdress(path, set, self.store.abstraction(address));
    }
}
