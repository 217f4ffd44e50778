//! The steps on immutable data. One that gives the value itself refines it in place; another builds a new value.

use scvc_core::monitor::{Access, Aggregate, Cells, Collection, Register};

use super::guard::{groups, place};
use super::{Applied, by_verdict};
use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Value};
use crate::engine::numbers::Definition;

/// How many pairs that a path has named are checked one by one.
const MOST_NAMED_PAIRS: usize = 8;
/// Data with more addresses than this gets one of the contract's own. That keeps abstract values small
/// however many modules a value has come through.
const MOST_ADDRESSES: usize = 12;

impl<'p> Engine<'p> {
    pub(super) fn rebuild(
        &mut self,
        mut path: Path,
        applied: &mut Applied,
        (of, fields): (Aggregate, &[(usize, Register)]),
        is_same: bool,
    ) -> Outcomes {
        let value = applied.value();
        if is_same {
            // The copy is made here, so that the choices of an `or/c` stay apart.
            let label = self.label().part(applied.copies % 2);
            applied.copies += 1;
            let is_possible = self.node(&path, value).unstored || !self.generalize(&mut path, value, label).is_empty();
            return Vec::from_iter(is_possible.then_some((path, value)));
        }
        let mut fields: Vec<_> = fields.iter().map(|&(index, register)| (index, applied[register])).collect();
        match of {
            Aggregate::Struct(kind) => {
                fields.iter_mut().for_each(|(index, field)| *field = self.as_field(&mut path, kind, *index, *field));
            }
            Aggregate::Pair | Aggregate::List => self.note_copy(&mut path, applied, Constructor::Pair),
        }
        if of == Aggregate::List {
            let list = self.list(&path, &fields.iter().map(|field| field.1).collect::<Vec<_>>(), Value::NULL);
            return vec![(path, list)];
        }
        self.with_fields(path, applied, value, &fields)
    }

    /// A new pair or struct like `original`, with these in place of some of its fields.
    pub(super) fn with_fields(
        &mut self,
        path: Path,
        applied: &Applied,
        original: Value,
        fields: &[(usize, Value)],
    ) -> Outcomes {
        let cases = self.by_constructor(&path, original, Kinds::PAIR | Kinds::STRUCT);
        let rebuilt = |(mut path, made): (Path, Constructor)| {
            let count = if let Constructor::Struct(kind) = made { self.program[kind].fields.len() } else { 2 };
            let mut parts = vec![None; count];
            fields.iter().for_each(|&(index, field)| parts[index] = Some(field));
            let field =
                |(index, given): (usize, Option<Value>)| given.or_else(|| self.part(&mut path, original, index));
            let parts: Vec<Value> = parts.into_iter().enumerate().map(field).collect::<Option<_>>()?;
            if let Constructor::Struct(kind) = made {
                self.admit_instance(&mut path, kind, &parts);
            }
            self.note_made(applied, made);
            let value = self.construct(&path, made, self.label(), &parts);
            Some((path, value))
        };
        cases.into_iter().filter_map(rebuilt).collect()
    }

    pub(super) fn visit_each(
        &mut self,
        mut path: Path,
        applied: &mut Applied<'p>,
        (of, accesses): (Collection, &'p [Access]),
        is_same: bool,
    ) -> Outcomes {
        let value = applied.value();
        if of == Collection::List {
            if !is_same {
                self.note_copy(&mut path, applied, Constructor::Pair);
            }
            return self.visit_list(path, applied, (&accesses[0], is_same), value, MOST_NAMED_PAIRS);
        }
        let cases = self.split(path, value, Kinds::WRITABLE).into_iter().flatten().collect();
        self.each(cases, |engine, path| engine.visit_container(path, applied, accesses, is_same))
    }

    fn visit_list(
        &mut self,
        mut path: Path,
        applied: &mut Applied<'p>,
        how @ (access, is_same): (&'p Access, bool),
        list: Value,
        one_by_one: usize,
    ) -> Outcomes {
        let node = self.node(&path, list);
        if !node.abstraction.kinds().contains(Kinds::PAIR) {
            return vec![(path, list)];
        }
        if one_by_one == 0 || !node.unstored {
            return self.visit_any_element(path, applied, how, list);
        }
        let Some((first, rest)) = self.part(&mut path, list, 0).zip(self.part(&mut path, list, 1)) else {
            return Vec::new();
        };
        applied.registers[Register::ELEMENT.0] = first;
        let outcomes = self.run_step(path, applied, &access.step);
        self.run.site = applied.site;
        self.while_passing(outcomes, |engine, path, first| {
            let outcomes = engine.visit_list(path, applied, how, rest, one_by_one - 1);
            engine.while_passing(outcomes, |engine, path, rest| {
                let pair = if is_same { list } else { engine.list(&path, &[first], rest) };
                vec![(path, pair)]
            })
        })
    }

    /// Runs an access on one value that stands for any of `items`, at any point of a loop over them. They may be the
    /// parts of an immutable `whole`. Gives the abstract value of what passes, and whether anything is rejected.
    pub(super) fn visit_any(
        &mut self,
        path: &mut Path,
        applied: &mut Applied<'p>,
        access: &'p Access,
        items: AbstractValue,
        whole: Option<Value>,
    ) -> (AbstractValue, bool) {
        if items.is_empty() {
            return (items, false);
        }
        let (mut inside, item) = (path.clone(), self.fresh(items));
        inside.forget(u64::MAX);
        whole.into_iter().for_each(|whole| self.mark_as_part(item, whole));
        applied.registers[Register::ELEMENT.0] = item;
        let (passed, rejected) = by_verdict(self.run_step(inside, applied, &access.step));
        path.forget(self.run.effects.writes);
        self.run.site = applied.site;
        let label = self.label().part(place(access.cells).0);
        let each = passed.into_iter().map(|(mut path, item)| self.generalize(&mut path, item, label));
        (each.fold(AbstractValue::default(), |all, one| all.join(&one)), !rejected.is_empty())
    }

    fn visit_any_element(
        &mut self,
        mut path: Path,
        applied: &mut Applied<'p>,
        (access, is_same): (&'p Access, bool),
        list: Value,
    ) -> Outcomes {
        self.run.site = applied.site;
        let label = self.label().part(4);
        let abstraction = self.generalize(&mut path, list, label);
        let spine = self.spine(&abstraction);
        let (passed, rejects) = self.visit_any(&mut path, applied, access, spine.elements.clone(), Some(list));
        let mut outcomes = Vec::new();
        if rejects && let [Some(path), _] = self.split(path.clone(), list, Kinds::PAIR) {
            outcomes.push((path, Value::REJECTED));
        }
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

    /// The container is surely mutable, or surely not.
    fn visit_container(
        &mut self,
        mut path: Path,
        applied: &mut Applied<'p>,
        accesses: &'p [Access],
        is_same: bool,
    ) -> Outcomes {
        let value = applied.value();
        let before = self.abstraction(&path, value).clone();
        let is_mutable = before.kinds().intersects(Kinds::WRITABLE);
        self.run.effects.impure |= is_mutable;
        if self.may_be_guarded(&path, value) || self.may_be_interposed(&path, value, Kinds::CONTAINER) {
            self.on_behalf_of(applied.at_own_site(), |engine| engine.pass_guards(Some(&mut path)));
        }
        let (mut outcomes, mut cells, mut is_refined) = (Vec::new(), Vec::new(), false);
        for access in accesses {
            let (cell, indices) = place(access.cells);
            let (held, whole) = (self.contents(&before, indices), self.holds_for_good(&path, value).then_some(value));
            let (passed, rejects) = self.visit_any(&mut path, applied, access, held.clone(), whole);
            outcomes.extend(rejects.then(|| (path.clone(), Value::REJECTED)));
            is_refined |= passed != held;
            if access.cells == Cells::Keys {
                // Filing the keys anew shows if one has changed.
                if !is_same && held.kinds().intersects(self.world.changeable) {
                    self.keep_making(applied);
                }
                applied.registers[Register::KEY.0] = self.fresh(passed.clone());
            }
            cells.push((cell, passed.clone()));
            if access.cells == Cells::Keys && passed.is_empty() {
                break;
            }
        }
        if is_mutable || (is_same && !is_refined) {
            outcomes.push((path, value));
            return outcomes;
        }
        let after = self.refilled(&mut path, applied, (groups(accesses), &cells), is_same);
        if is_same {
            outcomes.extend(self.readdress(&mut path, value, after).map(|()| (path, value)));
        } else {
            let size = before.kinds().within(Kinds::SIZED).then(|| Definition::Size(self.size_of(&path, value)));
            outcomes.push((path, self.computed(after, size)));
        }
        outcomes
    }

    /// The abstract value of an immutable container like the applied contract's value, with these in its cells.
    fn refilled(
        &mut self,
        path: &mut Path,
        applied: &Applied,
        (groups, cells): (usize, &[(usize, AbstractValue)]),
        is_same: bool,
    ) -> AbstractValue {
        let before = self.abstraction(path, applied.value()).clone();
        let kind = before.kinds();
        let address = match is_same && self.is_foreign(path, applied.value()) {
            true => self.view_of(kind, groups, applied.site),
            false => self.new_container(kind, groups, self.label()),
        };
        match is_same {
            true => self.note_alias(self.store.constructor(address), &before),
            false => self.note_copy(path, applied, self.store.constructor(address)),
        }
        cells.iter().for_each(|(cell, contents)| self.write(self.store.cell(address, *cell), contents, false));
        // A copy may hold other keys.
        let after = before.unmarked(|predicate| !is_same && matches!(predicate, Predicate::Listed(_)));
        after.with_members(kind, [self.store.member(address)].into_iter())
    }
}
