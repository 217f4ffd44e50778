//! The abstract values of literals.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_scalars::Datum;

use super::text::Patterns;
use crate::domain::{AbstractValue, Kinds, Member, Range};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Frame, Label};

/// In a longer list or vector, all elements share a cell.
const MOST_APART: usize = 24;

#[derive(Default)]
pub struct Constants {
    /// The texts of symbols, keywords and strings, by number.
    texts: Vec<String>,
    numbers: FxHashMap<String, u32>,
    abstractions: FxHashMap<*const Datum, AbstractValue>,
    objects: u32,
    pub(super) patterns: Patterns,
}

enum Literal<'d> {
    Atom(AbstractValue),
    Object(Kinds, Parts<'d>),
}

struct Parts<'d> {
    items: &'d [Datum],
    /// What a list ends in, unless that is the empty list.
    tail: Option<&'d Datum>,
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

    fn describe<'d>(&mut self, datum: &'d Datum) -> Literal<'d> {
        let object = |kind, items, tail| Literal::Object(kind, Parts { items, tail });
        Literal::Atom(match datum {
            Datum::Void => AbstractValue::of(Kinds::VOID),
            Datum::Eof => AbstractValue::of(Kinds::EOF),
            Datum::Boolean(truth) => AbstractValue::of(if *truth { Kinds::TRUE } else { Kinds::FALSE }),
            Datum::Number(number) => AbstractValue::of_number(number),
            Datum::Char(character) => AbstractValue::member(Member::new(Kinds::CHAR, u32::from(*character))),
            Datum::String(text) => sized(self.named(Kinds::FIXED_STRING, text), text.chars().count()),
            Datum::Bytes(bytes) => sized(AbstractValue::of(Kinds::FIXED_BYTES), bytes.len()),
            Datum::Symbol(text) => self.named(Kinds::SYMBOL, text),
            Datum::Keyword(text) => self.named(Kinds::KEYWORD, text),
            Datum::Regexp { source, perl } => self.patterns.describe(Kinds::REGEXP, source, *perl),
            Datum::ByteRegexp { source, perl } => self.patterns.describe(
                Kinds::BYTE_REGEXP,
                &String::from_iter(source.iter().copied().map(char::from)),
                *perl,
            ),
            Datum::Path(_) => AbstractValue::of(Kinds::PATH),
            Datum::List(items) if items.is_empty() => AbstractValue::of(Kinds::NULL),
            Datum::Dotted(items, tail) if items.is_empty() => return self.describe(tail),
            Datum::List(items) => return object(Kinds::PAIR, items, None),
            Datum::Dotted(items, tail) => return object(Kinds::PAIR, items, Some(tail)),
            Datum::Vector(items) => return object(Kinds::FIXED_VECTOR, items, None),
            Datum::Box(contents) => return object(Kinds::FIXED_BOX, std::slice::from_ref(contents), None),
        })
    }

    fn new_label(&mut self) -> Label {
        self.objects += 1;
        Label { site: u32::MAX - 1, frame: Frame::default(), part: self.objects }
    }
}

fn sized(abstraction: AbstractValue, size: usize) -> AbstractValue {
    abstraction.with_size(Range::point(size as f64))
}

fn lengths(group: &[Parts]) -> Range {
    group.iter().map(|parts| Range::point(parts.items.len() as f64)).fold(Range::EMPTY, Range::join)
}

impl Engine<'_> {
    pub fn constant(&mut self, datum: &Arc<Datum>) -> AbstractValue {
        if let Datum::Number(number) = &**datum {
            return AbstractValue::of_number(number);
        }
        if let Some(abstraction) = self.constants.abstractions.get(&Arc::as_ptr(datum)) {
            return abstraction.clone();
        }
        let abstraction = self.any_of([&**datum]);
        self.constants.abstractions.insert(Arc::as_ptr(datum), abstraction.clone());
        abstraction
    }

    /// Any of some data. Those with the same layout share their addresses, so a long table is described as one row.
    fn any_of<'d>(&mut self, data: impl IntoIterator<Item = &'d Datum>) -> AbstractValue {
        let (mut all, mut groups) = (AbstractValue::default(), BTreeMap::<_, Vec<Parts>>::new());
        for datum in data {
            match self.constants.describe(datum) {
                Literal::Atom(atom) => all = all.join(&atom),
                Literal::Object(kind, parts) => {
                    groups.entry((kind.bits(), parts.items.len().min(MOST_APART + 1))).or_default().push(parts)
                }
            }
        }
        groups.into_iter().fold(all, |all, ((kind, _), group)| match Kinds::from_bits_retain(kind) {
            Kinds::PAIR => all.join(&self.literal_lists(&group)),
            kind => all.join(&self.literal_containers(kind, &group)),
        })
    }

    /// The items at each index, or all together if there are too many to keep apart.
    fn columns(&mut self, group: &[Parts]) -> Vec<AbstractValue> {
        match group[0].items.len() {
            length @ 1..=MOST_APART => {
                (0..length).map(|index| self.any_of(group.iter().map(|parts| &parts.items[index]))).collect()
            }
            _ => vec![self.any_of(group.iter().flat_map(|parts| parts.items))],
        }
    }

    fn literal_lists(&mut self, group: &[Parts]) -> AbstractValue {
        static NULL: Datum = Datum::List(Vec::new());
        let mut list = self.any_of(group.iter().map(|parts| parts.tail.unwrap_or(&NULL)));
        let is_long = group[0].items.len() > MOST_APART;
        let stretch = if is_long { lengths(group) } else { Range::point(1.0) };
        for elements in self.columns(group).into_iter().rev() {
            let address = self.store.address(Constructor::Pair, self.constants.new_label(), 2);
            let (pairs, size) = (self.store.abstraction(address), list.size().add(stretch));
            self.store.freeze(self.store.cell(address, 0), elements);
            self.store.freeze(self.store.cell(address, 1), if is_long { pairs.join(&list) } else { list });
            list = pairs.with_size(size);
        }
        list
    }

    fn literal_containers(&mut self, kind: Kinds, group: &[Parts]) -> AbstractValue {
        let (columns, label) = (self.columns(group), self.constants.new_label());
        let address = self.new_container(kind, columns.len(), label);
        for (index, contents) in columns.into_iter().enumerate() {
            self.store.freeze(self.store.cell(address, super::FIRST_GROUP + index), contents);
        }
        let containers = self.store.abstraction(address);
        if kind.within(Kinds::SIZED) { containers.with_size(lengths(group)) } else { containers }
    }
}
