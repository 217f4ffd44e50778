//! Values. They point into the program, hence the lifetime.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use scvc_core::StructId;
use scvc_scalars::{Datum, Number};

use super::contract::{Compound, Guard, Sealed};
use super::external::External;
use super::object::{Clear, Object, with_stack};
use super::primitive::Port;
use super::procedure::Procedure;
use super::table::Table;

/// A [`Host`](super::Host)'s mark on a number, by which it can follow the number through a run.
pub type Tag = Option<std::num::NonZeroU32>;

#[derive(Clone)]
pub enum Value<'p> {
    Void,
    Eof,
    Absent,
    Null,
    Boolean(bool),
    Char(char),
    Small(i64, Tag),
    /// Any number that is not [`Number::Small`].
    Number(Object<Number>, Tag),
    Symbol(Rc<String>),
    Uninterned(Object<String>),
    Keyword(Rc<String>),
    String(Object<Sequence<char>>),
    Bytes(Object<Sequence<u8>>),
    /// A regular expression or a path.
    Literal(Object<Datum>),
    Pair(Object<Pair<'p>>),
    Cells(Object<Cells<'p>>),
    Table(Object<Table<'p>>),
    Procedure(Object<Procedure<'p>>),
    Port(Object<Port>),
    Generator(Object<RefCell<scvc_scalars::random::Generator>>),
    Contract(Object<Compound<'p>>),
    /// A container under a contract.
    Guarded(Object<Guard<'p>>),
    Sealed(Object<Sealed<'p>>),
    External(Object<External>),
    /// Any number of values but one, on their way to a receiver.
    Multiple(Object<Vec<Value<'p>>>),
    /// An unknown value that the host decides on at each use. It is never stored in data.
    Pending(u32),
}

pub struct Sequence<T> {
    pub(super) mutable: bool,
    pub(super) items: RefCell<Vec<T>>,
}

pub struct Pair<'p> {
    pub car: Value<'p>,
    pub cdr: Value<'p>,
    /// Of the list that starts here, if it is one.
    length: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    Box,
    Vector,
    MutablePair,
    Struct(StructId),
}

/// A fixed number of values.
pub struct Cells<'p> {
    pub container: Container,
    /// For a struct, its type says which fields are mutable.
    pub mutable: bool,
    pub items: RefCell<Vec<Value<'p>>>,
}

impl<'p> Cells<'p> {
    pub(super) fn new(container: Container, mutable: bool, items: Vec<Value<'p>>) -> Object<Self> {
        Object::owning(size_of_val(&*items), Cells { container, mutable, items: RefCell::new(items) })
    }

    pub(super) fn get(&self, index: usize) -> Value<'p> {
        self.items.borrow()[index].clone()
    }
}

impl Clear for Cells<'_> {
    fn clear(&self) {
        self.items.take();
    }
}

impl<T> Sequence<T> {
    fn new(mutable: bool, items: Vec<T>) -> Object<Self> {
        Object::owning(size_of_val(&*items), Sequence { mutable, items: RefCell::new(items) })
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Value::Boolean(truth)
    }
}

impl From<usize> for Value<'_> {
    fn from(count: usize) -> Self {
        Value::Small(count as i64, None)
    }
}

impl From<Number> for Value<'_> {
    fn from(number: Number) -> Self {
        match number {
            Number::Small(small) => Value::Small(small, None),
            other => Value::Number(Object::owning(8 * other.words(), other), None),
        }
    }
}

impl<'p> Value<'p> {
    pub fn cons(car: Value<'p>, cdr: Value<'p>) -> Self {
        let length = cdr.list_length().map(|length| length + 1);
        Value::Pair(Object::new(Pair { car, cdr, length }))
    }

    pub fn list(items: Vec<Value<'p>>) -> Self {
        Value::list_onto(items, Value::Null)
    }

    pub fn list_onto(items: Vec<Value<'p>>, tail: Value<'p>) -> Self {
        items.into_iter().rfold(tail, |tail, item| Value::cons(item, tail))
    }

    pub fn cells(container: Container, mutable: bool, items: Vec<Value<'p>>) -> Self {
        Value::Cells(Cells::new(container, mutable, items))
    }

    pub fn string(text: &str, mutable: bool) -> Self {
        Value::from_chars(text.chars().collect(), mutable)
    }

    pub(super) fn from_chars(chars: Vec<char>, mutable: bool) -> Self {
        Value::String(Sequence::new(mutable, chars))
    }

    pub(super) fn from_bytes(bytes: Vec<u8>, mutable: bool) -> Self {
        Value::Bytes(Sequence::new(mutable, bytes))
    }

    pub fn symbol(name: &str) -> Self {
        Value::Symbol(Rc::new(name.into()))
    }

    pub fn uninterned(name: &str) -> Self {
        Value::Uninterned(Object::new(name.into()))
    }

    pub fn values(mut values: Vec<Value<'p>>) -> Self {
        if values.len() == 1 { values.remove(0) } else { Value::Multiple(Object::new(values)) }
    }

    /// The inverse of [`Value::values`].
    pub fn into_values(self) -> Vec<Value<'p>> {
        match self {
            Value::Multiple(values) => values.to_vec(),
            one => vec![one],
        }
    }

    pub fn from_datum(datum: &Datum, mutable: bool) -> Self {
        Value::sharing(datum, mutable, &mut |_| None)
    }

    /// Makes the parts of a datum for which `shared` has no value.
    pub(super) fn sharing(datum: &Datum, mutable: bool, shared: &mut dyn FnMut(&Datum) -> Option<Self>) -> Self {
        if let Some(value) = shared(datum) {
            return value;
        }
        let mut all = |items: &[Datum]| -> Vec<Self> {
            with_stack(|| items.iter().map(|item| Value::sharing(item, mutable, shared)).collect())
        };
        match datum {
            Datum::Void => Value::Void,
            Datum::Eof => Value::Eof,
            Datum::Boolean(truth) => Value::Boolean(*truth),
            Datum::Number(number) => number.clone().into(),
            Datum::Char(char) => Value::Char(*char),
            Datum::String(text) => Value::string(text, mutable),
            Datum::Bytes(bytes) => Value::from_bytes(bytes.clone(), mutable),
            Datum::Symbol(name) => Value::symbol(name),
            Datum::Keyword(name) => Value::Keyword(Rc::new(name.clone())),
            Datum::List(items) => Value::list(all(items)),
            Datum::Dotted(items, tail) => Value::list_onto(all(items), Value::sharing(tail, mutable, shared)),
            Datum::Vector(items) => Value::cells(Container::Vector, mutable, all(items)),
            Datum::Box(item) => Value::cells(Container::Box, mutable, all(std::slice::from_ref(item))),
            Datum::Regexp { .. } | Datum::ByteRegexp { .. } | Datum::Path(_) => {
                Value::Literal(Object::new(datum.clone()))
            }
        }
    }

    /// The value as data, if it holds no other values.
    pub fn atom(&self) -> Option<Datum> {
        Some(match self {
            Value::Void => Datum::Void,
            Value::Eof => Datum::Eof,
            Value::Null => Datum::List(Vec::new()),
            Value::Boolean(truth) => Datum::Boolean(*truth),
            Value::Char(char) => Datum::Char(*char),
            Value::Small(..) | Value::Number(..) => Datum::Number(self.as_number()?.into_owned()),
            Value::Symbol(name) => Datum::Symbol(name.to_string()),
            Value::Uninterned(name) => Datum::Symbol(name.to_string()),
            Value::Keyword(name) => Datum::Keyword(name.to_string()),
            Value::String(text) => Datum::String(text.items.borrow().iter().collect()),
            Value::Bytes(bytes) => Datum::Bytes(bytes.items.borrow().clone()),
            Value::Literal(datum) => Datum::clone(datum),
            _ => return None,
        })
    }

    /// The value as data, if it is plain data with at most `room` parts.
    pub fn to_datum(&self, room: &mut usize) -> Option<Datum> {
        *room = room.checked_sub(1)?;
        let mut all = |items: Vec<Value>| -> Option<Vec<Datum>> {
            with_stack(|| items.iter().map(|item| item.to_datum(room)).collect())
        };
        match self.unguarded() {
            list @ Value::Pair(_) => {
                let items = all(list.elements().cloned().collect())?;
                Some(match list.tails().last()? {
                    Value::Null => Datum::List(items),
                    tail => Datum::Dotted(items, Box::new(tail.to_datum(room)?)),
                })
            }
            Value::Cells(cells) => match cells.container {
                Container::Vector => all(cells.items.borrow().clone()).map(Datum::Vector),
                Container::Box => all(vec![cells.get(0)])?.pop().map(|item| Datum::Box(Box::new(item))),
                Container::MutablePair | Container::Struct(_) => None,
            },
            other => other.atom(),
        }
    }

    pub fn is_true(&self) -> bool {
        !matches!(self, Value::Boolean(false))
    }

    pub fn as_number(&self) -> Option<Cow<'_, Number>> {
        match self {
            Value::Small(small, _) => Some(Cow::Owned(Number::Small(*small))),
            Value::Number(number, _) => Some(Cow::Borrowed(number)),
            _ => None,
        }
    }

    pub fn tag(&self) -> Tag {
        match self {
            Value::Small(_, tag) | Value::Number(_, tag) => *tag,
            _ => None,
        }
    }

    /// Marks a number, and leaves any other value alone.
    pub fn set_tag(&mut self, new: Tag) {
        if let Value::Small(_, tag) | Value::Number(_, tag) = self {
            *tag = new;
        }
    }

    /// The container behind any contracts, or else the value itself.
    pub fn unguarded(&self) -> &Value<'p> {
        let mut value = self;
        while let Value::Guarded(guard) = value {
            value = &guard.inner;
        }
        value
    }

    pub fn as_cells(&self) -> Option<&Cells<'p>> {
        match self.unguarded() {
            Value::Cells(cells) => Some(cells),
            _ => None,
        }
    }

    pub fn list_length(&self) -> Option<usize> {
        match self {
            Value::Null => Some(0),
            Value::Pair(pair) => pair.length,
            _ => None,
        }
    }

    /// The value, its `cdr`, and so on to the first that is not a pair.
    pub fn tails(&self) -> impl Iterator<Item = &Value<'p>> {
        std::iter::successors(Some(self), |tail| if let Value::Pair(pair) = tail { Some(&pair.cdr) } else { None })
    }

    /// The `car` of each pair in a chain.
    pub fn elements(&self) -> impl Iterator<Item = &Value<'p>> {
        self.tails().filter_map(|tail| if let Value::Pair(pair) = tail { Some(&pair.car) } else { None })
    }

    /// What tells one heap object from another. Numbers and symbols have none.
    pub fn serial(&self) -> Option<u64> {
        Some(match self {
            Value::Uninterned(object) => object.serial(),
            Value::String(object) => object.serial(),
            Value::Bytes(object) => object.serial(),
            Value::Literal(object) => object.serial(),
            Value::Pair(object) => object.serial(),
            Value::Cells(object) => object.serial(),
            Value::Table(object) => object.serial(),
            Value::Procedure(object) => object.identity().unwrap_or(object.serial()),
            Value::Port(object) => object.serial(),
            Value::Generator(object) => object.serial(),
            Value::Contract(object) => object.serial(),
            Value::Guarded(object) => object.serial(),
            Value::Sealed(object) => object.serial(),
            Value::External(object) => object.identity,
            _ => return None,
        })
    }
}
