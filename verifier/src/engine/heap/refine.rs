//! Naming values, refining them, and taking them apart.
//!
//! A function that takes a path and gives `None` has found that the path cannot happen.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::path::Part;
use super::{Address, Constructor, Label, Node, Origin, Outcomes, Path, Value};
use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::numbers::Definition;

/// Learning something copies the path's list of nodes, of which so many count as one step.
const NODES_PER_STEP: u64 = 128;
const PARTS_PER_STEP: u64 = 16;

impl Engine<'_> {
    pub fn node<'a>(&'a self, path: &'a Path, value: Value) -> &'a Node {
        path.learnt(value).map_or(&self.run.values[value.0 as usize].node, |node| node)
    }

    pub fn node_mut<'a>(&self, path: &'a mut Path, value: Value) -> &'a mut Node {
        path.own(value, &self.run.values[value.0 as usize].node)
    }

    pub fn origin(&self, value: Value) -> &Origin {
        &self.run.values[value.0 as usize]
    }

    /// The addresses in this abstract value may not be in the store yet. To keep them, `generalize`.
    pub fn abstraction<'a>(&'a self, path: &'a Path, value: Value) -> &'a AbstractValue {
        &self.node(path, value).abstraction
    }

    pub fn kinds(&self, path: &Path, value: Value) -> Kinds {
        self.abstraction(path, value).kinds()
    }

    fn name(&mut self, origin: Origin) -> Value {
        self.run.values.push(origin);
        Value(self.run.values.len() as u32 - 1)
    }

    /// A value of which only this is known.
    pub fn fresh(&mut self, abstraction: AbstractValue) -> Value {
        match Value::FIXED.iter().position(|&kind| kind == abstraction.kinds()) {
            Some(index) => Value(index as u32),
            None => self.name(Origin::of(abstraction)),
        }
    }

    /// A value whose number or size comes from arithmetic.
    pub fn computed(&mut self, abstraction: AbstractValue, definition: Option<Definition>) -> Value {
        self.name(Origin { definition: definition.map(Rc::new), computed: true, ..Origin::of(abstraction) })
    }

    /// Records that a value which has just been named lies inside `whole`, in cells that never change. A
    /// recursion into such parts ends.
    pub fn mark_as_part(&mut self, part: Value, whole: Value) {
        if !part.is_fixed() {
            self.run.values[part.0 as usize].whole = Some(whole);
        }
    }

    /// The values that a value is known to lie inside, nearest first.
    pub fn wholes(&self, value: Value) -> impl Iterator<Item = Value> + '_ {
        const FURTHEST: usize = 16;
        std::iter::successors(self.origin(value).whole, |&whole| self.origin(whole).whole).take(FURTHEST)
    }

    /// The outcome of giving some value of this abstract value.
    pub fn give(&mut self, path: Path, abstraction: AbstractValue) -> Outcomes {
        if abstraction.is_empty() { Vec::new() } else { vec![(path, self.fresh(abstraction))] }
    }

    /// The label of what the running frame makes at its latest site.
    pub fn label(&self) -> Label {
        Label { site: self.run.site.0, frame: self.run.frame, part: 0 }
    }

    /// A new immutable object. Its parts reach the store only if it outlives the path.
    pub fn construct(&mut self, path: &Path, constructor: Constructor, label: Label, parts: &[Value]) -> Value {
        self.run.steps += parts.len() as u64 / PARTS_PER_STEP;
        let address = self.store.address(constructor, label, parts.len());
        let (mut abstraction, mut definition) = (self.store.abstraction(address), None);
        if constructor == Constructor::Pair {
            abstraction = abstraction.with_size(self.abstraction(path, parts[1]).size().add(Range::point(1.0)));
            definition = self.size_of(path, parts[1]).plus(1).map(Definition::Size).map(Rc::new);
        }
        let parts: Vec<_> = parts.iter().map(|&value| Some(Part { value, stored: AbstractValue::default() })).collect();
        let node = Node { abstraction, unstored: !parts.is_empty(), parts, moved: false };
        self.name(Origin { node, definition, computed: constructor == Constructor::Pair, whole: None })
    }

    /// Describes a value by another abstract value, without drawing conclusions.
    pub fn set_abstraction(&mut self, path: &mut Path, value: Value, abstraction: AbstractValue) -> Option<()> {
        if abstraction.is_empty() {
            return None;
        }
        self.run.steps += abstraction.weight() - 1 + path.nodes.len() as u64 / NODES_PER_STEP;
        if abstraction != *self.abstraction(path, value) && !value.is_fixed() {
            self.node_mut(path, value).abstraction = abstraction;
        }
        Some(())
    }

    /// Describes a value by a narrower abstract value, and passes that on to what it was computed from.
    pub fn refine(&mut self, path: &mut Path, value: Value, abstraction: AbstractValue) -> Option<()> {
        let Some(definition) = self.origin(value).definition.clone() else {
            return self.set_abstraction(path, value, abstraction);
        };
        let (before, after) = (definition.measure(self.abstraction(path, value)), definition.measure(&abstraction));
        self.set_abstraction(path, value, abstraction)?;
        self.assume_narrowed(path, definition.sum(), before, after)
    }

    pub fn narrow(
        &mut self,
        path: &mut Path,
        value: Value,
        narrow: impl FnOnce(&AbstractValue) -> AbstractValue,
    ) -> Option<()> {
        let abstraction = narrow(self.abstraction(path, value));
        self.refine(path, value, abstraction)
    }

    pub fn restrict(&mut self, path: &mut Path, value: Value, kinds: Kinds) -> Option<()> {
        if self.kinds(path, value).within(kinds) {
            Some(())
        } else {
            self.narrow(path, value, |abstraction| abstraction.only(kinds))
        }
    }

    /// Describes a value by other addresses, which must all be in the store.
    pub fn readdress(&mut self, path: &mut Path, value: Value, abstraction: AbstractValue) -> Option<()> {
        if abstraction != *self.abstraction(path, value) {
            self.refine(path, value, abstraction)?;
            let node = self.node_mut(path, value);
            (node.parts, node.unstored, node.moved) = (Vec::new(), false, true);
        }
        Some(())
    }

    /// The path on which a value has the first abstract value, and that on which it has the second.
    pub fn fork(&mut self, path: Path, value: Value, yes: AbstractValue, no: AbstractValue) -> [Option<Path>; 2] {
        let paths = match (yes.is_empty(), no.is_empty()) {
            (true, _) => [None, Some(path)],
            (_, true) => [Some(path), None],
            _ => [Some(path.clone()), Some(path)],
        };
        let [first, second] = paths;
        [(first, yes), (second, no)].map(|(path, abstraction)| {
            let mut path = path?;
            self.refine(&mut path, value, abstraction)?;
            Some(path)
        })
    }

    /// The path on which a value is of these kinds, and that on which it is not.
    pub fn split(&mut self, mut path: Path, value: Value, kinds: Kinds) -> [Option<Path>; 2] {
        let own = self.kinds(&path, value);
        if own.within(kinds) {
            return [Some(path), None];
        }
        if !own.intersects(kinds) {
            return [None, Some(path)];
        }
        if self.tighten(&mut path, value).is_none() {
            return [None, None];
        }
        let abstraction = self.abstraction(&path, value);
        let (yes, no) = (abstraction.only(kinds), abstraction.only(!kinds));
        self.fork(path, value, yes, no)
    }

    /// A path for each constructor that may have made a value, if it is of these kinds.
    pub fn by_constructor(&mut self, path: &Path, value: Value, kinds: Kinds) -> Vec<(Path, Constructor)> {
        let abstraction = self.abstraction(path, value).clone();
        let constructors = self.store.constructors(&abstraction, kinds);
        self.run.steps += constructors.len() as u64 * (abstraction.weight() - 1);
        let narrowed = |constructor| {
            let mut path = path.clone();
            self.refine(&mut path, value, self.store.made_by(&abstraction, constructor))?;
            Some((path, constructor))
        };
        constructors.into_iter().filter_map(narrowed).collect()
    }

    pub fn known_part(&self, path: &Path, value: Value, index: usize) -> Option<Value> {
        Some(self.node(path, value).parts.get(index)?.as_ref()?.value)
    }

    /// The value in a cell of an immutable object. All its addresses must have that cell.
    pub fn part(&mut self, path: &mut Path, value: Value, index: usize) -> Option<Value> {
        self.align_with_parts(path, value)?;
        if let Some(part) = self.known_part(path, value, index) {
            return Some(part);
        }
        self.rule_out_addresses(path, value)?;
        let whole = self.abstraction(path, value).clone();
        let mut abstraction = self.field_of(&whole, index);
        let is_tail = whole.kinds() == Kinds::PAIR && index == 1;
        if is_tail {
            abstraction = abstraction.with_size(whole.size().add(Range::point(-1.0)));
        }
        if abstraction.is_empty() {
            return None;
        }
        let part = match is_tail && abstraction.kinds().intersects(Kinds::SIZED) {
            true => {
                // A client's cycle passes for a list of the greatest length. Equality and termination, which could
                // tell the two apart sooner than a walk to its end, ask for themselves.
                let has_length = !(self.outline.reads_data && self.may_be_endless(&abstraction));
                let size = self.size_of(path, value).plus(-1).filter(|_| has_length);
                self.computed(abstraction.clone(), size.map(Definition::Size))
            }
            false => self.fresh(abstraction.clone()),
        };
        self.mark_as_part(part, value);
        let parts = &mut self.node_mut(path, value).parts;
        if parts.len() <= index {
            parts.resize(index + 1, None);
        }
        parts[index] = Some(Part { value: part, stored: abstraction });
        Some(part)
    }

    /// What a cell holds at any of the addresses of `abstraction`.
    pub fn field_of(&mut self, abstraction: &AbstractValue, index: usize) -> AbstractValue {
        let addresses = Address::all(abstraction, Kinds::ADDRESSED);
        addresses.fold(AbstractValue::default(), |all, address| all.join(self.read_field(address, index)))
    }

    /// Drops the addresses whose cells cannot hold what the path has learnt of the parts. That is
    /// how a tag in the `car` tells what the `cdr` holds.
    fn rule_out_addresses(&mut self, path: &mut Path, value: Value) -> Option<()> {
        let node = self.node(path, value);
        if Address::all(&node.abstraction, Kinds::ADDRESSED).nth(1).is_none() {
            return Some(());
        }
        let parts = node.parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.as_ref()?)));
        let refined = parts.filter(|(_, part)| *self.abstraction(path, part.value) != part.stored);
        let refined: Vec<_> =
            refined.map(|(index, part)| (index, self.abstraction(path, part.value).clone())).collect();
        if refined.is_empty() {
            return Some(());
        }
        let abstraction = node.abstraction.clone();
        let fits =
            |&address: &Address| refined.iter().all(|(index, part)| self.read_field(address, *index).overlaps(part));
        let fitting: FxHashSet<_> = Address::all(&abstraction, Kinds::ADDRESSED).filter(fits).collect();
        self.set_abstraction(path, value, abstraction.retain(|member| fitting.contains(&Address(member.id))))
    }
}

/// The outcomes of a test, from the path on which it holds and that on which it does not.
pub fn booleans([yes, no]: [Option<Path>; 2]) -> Outcomes {
    let outcomes = [(yes, Value::TRUE), (no, Value::FALSE)];
    outcomes.into_iter().filter_map(|(path, value)| Some((path?, value))).collect()
}
