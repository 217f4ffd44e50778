//! The abstract values of literals.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_scalars::Datum;

use crate::domain::{AbstractValue, Kinds, Member, Range};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Frame, Label};

/// In a longer list or vector, the remaining elements share a cell.
const MOST_APART: usize = 24;

#[derive(Default)]
pub struct Constants {
    /// The texts of symbols, keywords and strings, by number.
    texts: Vec<String>,
    numbers: FxHashMap<String, u32>,
    abstractions: FxHashMap<*const Datum, AbstractValue>,
    objects: u32,
}

impl Constants {
    pub fn text(&self, id: u32) -> &str {
        &self.texts[id as usize]
    }

    pub fn named(&mut self, kind: Kinds, text: &str) -> AbstractValue {
        let id = self.numbers.get(text).copied().unwrap_or_else(|| {
            self.numbers.insert(text.into(), self.texts.len() as u32);
            self.texts.push(text.into());
            self.texts.len() as u32 - 1
        });
        AbstractValue::member(Member::new(kind, id))
    }

    fn new_label(&mut self) -> Label {
        self.objects += 1;
        Label { site: u32::MAX - 1, frame: Frame::default(), part: self.objects }
    }
}

fn sized(abstraction: AbstractValue, size: usize) -> AbstractValue {
    abstraction.with_size(Range::point(size as f64))
}

impl Engine<'_> {
    pub fn constant(&mut self, datum: &Arc<Datum>) -> AbstractValue {
        if let Datum::Number(number) = &**datum {
            return AbstractValue::of_number(number);
        }
        if let Some(abstraction) = self.constants.abstractions.get(&Arc::as_ptr(datum)) {
            return abstraction.clone();
        }
        let abstraction = self.datum(datum);
        self.constants.abstractions.insert(Arc::as_ptr(datum), abstraction.clone());
        abstraction
    }

    fn datum(&mut self, datum: &Datum) -> AbstractValue {
        match datum {
            Datum::Void => AbstractValue::of(Kinds::VOID),
            Datum::Eof => AbstractValue::of(Kinds::EOF),
            Datum::Boolean(truth) => AbstractValue::of(if *truth { Kinds::TRUE } else { Kinds::FALSE }),
            Datum::Number(number) => AbstractValue::of_number(number),
            Datum::Char(character) => AbstractValue::member(Member::new(Kinds::CHAR, u32::from(*character))),
            Datum::String(text) => sized(self.constants.named(Kinds::FIXED_STRING, text), text.chars().count()),
            Datum::Bytes(bytes) => sized(AbstractValue::of(Kinds::FIXED_BYTES), bytes.len()),
            Datum::Symbol(text) => self.constants.named(Kinds::SYMBOL, text),
            Datum::Keyword(text) => self.constants.named(Kinds::KEYWORD, text),
            Datum::List(items) => self.literal_list(items, AbstractValue::of(Kinds::NULL)),
            Datum::Dotted(items, tail) => {
                let tail = self.datum(tail);
                self.literal_list(items, tail)
            }
            Datum::Vector(items) => sized(self.literal_container(Kinds::FIXED_VECTOR, items), items.len()),
            Datum::Box(contents) => self.literal_container(Kinds::FIXED_BOX, std::slice::from_ref(contents)),
            Datum::Regexp { .. } => AbstractValue::of(Kinds::REGEXP),
            Datum::Path(_) => AbstractValue::of(Kinds::PATH),
        }
    }

    fn any_of(&mut self, items: &[Datum]) -> AbstractValue {
        items.iter().fold(AbstractValue::default(), |all, item| all.join(&self.datum(item)))
    }

    fn literal_list(&mut self, items: &[Datum], mut list: AbstractValue) -> AbstractValue {
        let (apart, rest) = items.split_at(if items.len() <= MOST_APART { items.len() } else { 0 });
        if !rest.is_empty() {
            let address = self.store.address(Constructor::Pair, self.constants.new_label(), 2);
            let (elements, pairs) = (self.any_of(rest), self.store.abstraction(address));
            self.store.freeze(self.store.cell(address, 0), elements);
            self.store.freeze(self.store.cell(address, 1), pairs.join(&list));
            list = pairs.with_size(list.size().add(Range::point(rest.len() as f64)));
        }
        for item in apart.iter().rev() {
            let address = self.store.address(Constructor::Pair, self.constants.new_label(), 2);
            let (first, size) = (self.datum(item), list.size().add(Range::point(1.0)));
            self.store.freeze(self.store.cell(address, 0), first);
            self.store.freeze(self.store.cell(address, 1), list);
            list = self.store.abstraction(address).with_size(size);
        }
        list
    }

    fn literal_container(&mut self, kind: Kinds, items: &[Datum]) -> AbstractValue {
        let groups: Vec<&[Datum]> =
            if (1..=MOST_APART).contains(&items.len()) { items.chunks(1).collect() } else { vec![items] };
        let constructor = Constructor::Container(kind, groups.len());
        let address = self.store.address(constructor, self.constants.new_label(), super::FIRST_GROUP + groups.len());
        for (index, group) in groups.into_iter().enumerate() {
            let contents = self.any_of(group);
            self.store.freeze(self.store.cell(address, super::FIRST_GROUP + index), contents);
        }
        self.store.abstraction(address)
    }
}
