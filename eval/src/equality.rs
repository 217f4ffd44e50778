//! `eq?`, `eqv?` and `equal?`, and the hash codes that agree with them.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};
use scvc_core::StructStyle;
use scvc_scalars::descriptor;
use scvc_scalars::print::Equality;

use super::object::{Object, with_stack};
use super::value::Cells;
use super::{Container, Machine, Value};

/// How many parts of a key its hash code looks at. This also cuts cycles.
const HASHED_PARTS: usize = 32;

#[derive(Default)]
struct Met<'p> {
    serials: FxHashSet<(u64, u64)>,
    /// If present, instances with a comparison of their own are listed here, and taken to be equal.
    pairs: Option<Vec<Value<'p>>>,
}

impl<'p> Value<'p> {
    /// Also serves as `eq?`.
    pub fn is_eqv(&self, other: &Value<'p>) -> bool {
        match (self, other) {
            (Value::Small(left, _), Value::Small(right, _)) => left == right,
            (Value::Number(left, _), Value::Number(right, _)) => left.is_eqv(right),
            (Value::Boolean(left), Value::Boolean(right)) => left == right,
            (Value::Char(left), Value::Char(right)) => left == right,
            (Value::Symbol(left), Value::Symbol(right)) | (Value::Keyword(left), Value::Keyword(right)) => {
                left == right
            }
            (Value::Void, Value::Void) | (Value::Eof, Value::Eof) => true,
            (Value::Null, Value::Null) | (Value::Absent, Value::Absent) => true,
            _ => self.serial().is_some() && self.serial() == other.serial(),
        }
    }
}

impl<'p> Machine<'p> {
    /// The value behind all wrappers and proxies, which is all that comparing, hashing and printing see.
    pub(super) fn underlying<'v>(&self, value: &'v Value<'p>) -> Cow<'v, Value<'p>> {
        let is_proxy = |cells: &Cells| matches!(cells.container, Container::Struct(kind) if self.program[kind].style == StructStyle::Proxy);
        match value.unwrapped() {
            Value::Cells(cells) if is_proxy(cells) => Cow::Owned(self.underlying(&cells.get(0)).into_owned()),
            bare => Cow::Borrowed(bare),
        }
    }

    pub(super) fn same(&self, equality: Equality, left: &Value<'p>, right: &Value<'p>) -> bool {
        if equality == Equality::Equal { self.equal(left, right) } else { left.is_eqv(right) }
    }

    pub fn equal(&self, left: &Value<'p>, right: &Value<'p>) -> bool {
        self.equal_assuming(left, right, &mut Met::default())
    }

    /// The pairs of instances whose own comparisons decide whether two values are equal.
    pub(super) fn pairs_in(&self, left: &Value<'p>, right: &Value<'p>) -> Vec<Value<'p>> {
        let mut met = Met { pairs: Some(Vec::new()), ..Met::default() };
        let may_be_equal = self.equal_assuming(left, right, &mut met);
        met.pairs.filter(|_| may_be_equal).unwrap_or_default()
    }

    /// The comparison of an instance that has one, and the vector for its answers.
    pub(super) fn compared(&self, value: &Value<'p>) -> Option<(Value<'p>, Object<Cells<'p>>)> {
        let cells = value.as_cells()?;
        let comparison = self.descriptor_field(cells, descriptor::COMPARISON).filter(Value::is_true)?;
        if let [_, Value::Cells(answers)] = self.hidden_fields(cells)? { Some((comparison, answers)) } else { None }
    }

    /// The instances with a hash function of their own that the hash code of a key depends on.
    pub(super) fn instances_in(&self, key: &Value<'p>) -> Vec<Value<'p>> {
        let mut instances = Vec::new();
        self.equal_code(key, &mut { HASHED_PARTS }, &mut instances);
        instances
    }

    /// Two objects that are met again are taken to be equal: any difference shows where they were
    /// first met. That ends cycles, and keeps shared structure from costing exponential time.
    fn equal_assuming(&self, left: &Value<'p>, right: &Value<'p>, met: &mut Met<'p>) -> bool {
        let (left, right) = (&*self.underlying(left), &*self.underlying(right));
        if left.is_eqv(right) {
            return true;
        }
        let Some(serials) = left.serial().zip(right.serial()) else { return false };
        if let Some((comparison, answers)) = self.compared(left) {
            let Some((_, others)) = self.compared(right).filter(|other| other.0.is_eqv(&comparison)) else {
                return false;
            };
            let lists =
                |answers: &Cells<'p>, other| answers.get(descriptor::EQUALS).elements().any(|it| it.is_eqv(other));
            let is_listed =
                met.pairs.as_mut().map(|pairs| pairs.push(Value::cons(left.clone(), right.clone()))).is_some();
            return is_listed || lists(&answers, right) || lists(&others, left);
        }
        if !met.serials.insert(serials) {
            return true;
        }
        let is_listing = met.pairs.is_some();
        let mut equal = |left: &Value<'p>, right: &Value<'p>| with_stack(|| self.equal_assuming(left, right, met));
        match (left, right) {
            (Value::String(left), Value::String(right)) => left.items == right.items,
            (Value::Bytes(left), Value::Bytes(right)) => left.items == right.items,
            (Value::Literal(left), Value::Literal(right)) => **left == **right,
            (Value::Pair(left), Value::Pair(right)) => equal(&left.car, &right.car) && equal(&left.cdr, &right.cdr),
            (Value::Cells(left), Value::Cells(right)) if left.container == right.container && self.is_open(left) => {
                let (left, right) = (left.items.borrow(), right.items.borrow());
                left.len() == right.len() && left.iter().zip(&*right).all(|(left, right)| equal(left, right))
            }
            (Value::Table(left), Value::Table(right)) if is_listing => {
                for (key, value) in left.entries() {
                    for (other_key, other_value) in self.colliding(right, &key) {
                        _ = equal(&key, &other_key) && equal(&value, &other_value);
                    }
                }
                true
            }
            (Value::Table(left), Value::Table(right)) => {
                let is_in_right = |(key, value)| self.look_up(right, &key).is_some_and(|other| equal(&value, &other));
                (left.equality, left.mutable, left.count()) == (right.equality, right.mutable, right.count())
                    && left.retention == right.retention
                    && left.entries().into_iter().all(is_in_right)
            }
            _ => false,
        }
    }

    /// Whether `equal?` looks inside.
    pub fn is_open(&self, cells: &Cells<'p>) -> bool {
        if let Some(is_transparent) = self.descriptor_field(cells, descriptor::IS_TRANSPARENT) {
            return is_transparent.is_true();
        }
        !matches!(cells.container, Container::Struct(kind) if !self.program[kind].style.shows_parts())
    }

    pub(super) fn hash_code(&self, equality: Equality, key: &Value<'p>) -> u64 {
        match equality {
            Equality::Equal => self.equal_code(key, &mut { HASHED_PARTS }, &mut Vec::new()),
            Equality::Eqv | Equality::Eq => self.eqv_code(key),
        }
    }

    fn eqv_code(&self, key: &Value<'p>) -> u64 {
        match key {
            Value::Small(small, _) => *small as u64,
            Value::Number(number, _) => code(&**number),
            Value::Char(char) => *char as u64,
            Value::Symbol(name) | Value::Keyword(name) => name_code(name),
            _ => key.serial().map_or(0, |serial| serial.wrapping_sub(self.first_serial)),
        }
    }

    fn equal_code(&self, key: &Value<'p>, room: &mut usize, instances: &mut Vec<Value<'p>>) -> u64 {
        let Some(left) = room.checked_sub(1) else { return 0 };
        *room = left;
        match &*self.underlying(key) {
            instance if let Some((_, answers)) = self.compared(instance) => {
                instances.push(instance.clone());
                self.eqv_code(&answers.get(descriptor::HASH_CODE))
            }
            Value::String(text) => code(&*text.items.borrow()),
            Value::Bytes(bytes) => code(&*bytes.items.borrow()),
            Value::Literal(_) => 0,
            Value::Pair(pair) => {
                code((self.equal_code(&pair.car, room, instances), self.equal_code(&pair.cdr, room, instances)))
            }
            Value::Cells(cells) if self.is_open(cells) => {
                let items = cells.items.borrow();
                items.iter().take(left).fold(1, |so_far, item| code((so_far, self.equal_code(item, room, instances))))
            }
            Value::Table(table) => table.count() as u64,
            other => self.eqv_code(other),
        }
    }
}

/// The low bits of Racket's hash of a symbol.
fn name_code(name: &str) -> u64 {
    let mixed = |hash: u64, character: char| hash.wrapping_add(character.into()).wrapping_mul(1025);
    let seed = 401_887_359 + name.chars().count() as u64;
    name.chars().fold(seed, |hash, character| mixed(hash, character) ^ mixed(hash, character) >> 6) & 0xFF_FFFF
}

fn code(item: impl Hash) -> u64 {
    FxBuildHasher.hash_one(item)
}
