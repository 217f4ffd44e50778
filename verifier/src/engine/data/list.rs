//! Lists: chains of pairs, of which a path may have named the first few.

use rustc_hash::FxHashSet;

use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Label, Path, Value};

/// What lies along the `cdr`s from an abstract value.
#[derive(Default)]
pub struct Spine {
    pub elements: AbstractValue,
    /// The values that are not pairs.
    pub ends: AbstractValue,
    pub pairs: AbstractValue,
    pub addresses: usize,
}

impl Engine<'_> {
    pub fn spine(&mut self, abstraction: &AbstractValue) -> Spine {
        let mut spine =
            Spine { ends: abstraction.only(!Kinds::PAIR), pairs: abstraction.only(Kinds::PAIR), ..Spine::default() };
        let mut waiting: Vec<Address> = Address::all(abstraction, Kinds::PAIR).collect();
        let mut seen: FxHashSet<Address> = waiting.iter().copied().collect();
        while let Some(address) = waiting.pop() {
            spine.elements = spine.elements.join(self.read_field(address, 0));
            let tail = self.read_field(address, 1);
            waiting.extend(Address::all(tail, Kinds::PAIR).filter(|&next| seen.insert(next)));
            if tail.kinds() != Kinds::PAIR {
                spine.ends = spine.ends.join(&tail.only(!Kinds::PAIR));
            }
        }
        spine.addresses = seen.len();
        spine.pairs = AbstractValue::any_of(Kinds::PAIR, seen.into_iter().map(|address| self.store.member(address)));
        spine
    }

    /// The chains of one or more pairs that hold `elements` and finish in `end`.
    pub fn chain(&mut self, label: Label, elements: &AbstractValue, end: &AbstractValue) -> AbstractValue {
        if elements.is_empty() {
            return AbstractValue::default();
        }
        let address = self.store.address(Constructor::Pair, label, 2);
        let pairs = self.store.abstraction(address);
        self.write(self.store.cell(address, 0), elements, false);
        self.write(self.store.cell(address, 1), &pairs.join(end), false);
        pairs
    }

    pub fn list_of(&mut self, label: Label, elements: &AbstractValue) -> AbstractValue {
        let null = AbstractValue::of(Kinds::NULL);
        self.chain(label, elements, &null).join(&null)
    }

    /// A new list of some values in front of `tail`.
    pub fn list(&mut self, path: &Path, items: &[Value], tail: Value) -> Value {
        let (label, apart) = (self.label(), 14);
        let items = items.iter().enumerate().rev();
        items.fold(tail, |tail, (index, &item)| {
            self.construct(path, Constructor::Pair, label.part(index.min(apart)), &[item, tail])
        })
    }

    pub fn elements_of_list(&mut self, path: &mut Path, list: Value) -> AbstractValue {
        let abstraction = self.generalize(path, list, self.label());
        self.spine(&abstraction).elements
    }

    /// The path on which a value is a list, and that on which it is not.
    pub fn test_list(&mut self, mut path: Path, mut value: Value) -> [Option<Path>; 2] {
        while let Some(tail) = self.known_part(&path, value, 1).filter(|_| self.kinds(&path, value) == Kinds::PAIR) {
            value = tail;
        }
        let kinds = self.kinds(&path, value);
        if !kinds.contains(Kinds::PAIR) {
            return self.split(path, value, Kinds::NULL);
        }
        let abstraction = self.generalize(&mut path, value, self.label());
        let spine = self.spine(&abstraction.only(Kinds::PAIR));
        if spine.ends.kinds().within(Kinds::NULL) {
            return self.split(path, value, Kinds::LIST);
        }
        let mut lists = abstraction.only(Kinds::NULL);
        if spine.ends.kinds().contains(Kinds::NULL) {
            let pairs = self.chain(self.label().part(2), &spine.elements, &AbstractValue::of(Kinds::NULL));
            lists = abstraction.only(Kinds::LIST).with_members(Kinds::PAIR, pairs.members(Kinds::PAIR));
        }
        let mut yes = path.clone();
        let yes = self.readdress(&mut yes, value, lists).map(|()| yes);
        [yes, self.restrict(&mut path, value, !Kinds::NULL).map(|()| path)]
    }
}
