//! Hash tables. Both sorts are made of ordinary objects, so the collector needs to know only of the weak ones.

mod mutable;
mod persistent;

use scvc_abi::kind;
use scvc_scalars::Retention;
use scvc_scalars::print::Equality;

use crate::equality::{equal, eqv};
use crate::hashing::{eq_hash, equal_hash, eqv_hash, mix};
use crate::heap::identity_hash;
use crate::value::{ListBuilder, Value};

// The fields that both sorts start with.
const COMPARED_BY: usize = 0;
const COUNT: usize = 1;
/// The sum of [`spread`] over the keys' hashes, which hashes a set without walking it.
const KEY_SUM: usize = 2;

/// How a table compares its keys. `eq?` is `eqv?` by another name.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Keys(Value);

impl Keys {
    const EQUAL: Keys = Keys(Value::fixnum(0));
    const EQV: Keys = Keys(Value::fixnum(1));
    const EQ: Keys = Keys(Value::fixnum(2));

    #[inline(always)]
    fn hash(self, key: Value) -> u32 {
        match self {
            _ if key.is_fixnum() || key.kind() == kind::SYMBOL => eq_hash(key),
            Keys::EQUAL => equal_hash(key),
            _ if key.is_pair() || key.is_struct() => identity_hash(key),
            _ => eqv_hash(key),
        }
    }

    #[inline(always)]
    fn same(self, a: Value, b: Value) -> bool {
        a == b || !a.is_fixnum() && self.same_apart(a, b)
    }

    #[inline(never)]
    fn same_apart(self, a: Value, b: Value) -> bool {
        if self == Keys::EQUAL { equal(a, b) } else { eqv(a, b) }
    }
}

/// A hash with all its bits well mixed.
#[inline(always)]
fn spread(hash: u32) -> u32 {
    mix(0, hash)
}

/// A value of the kind `HASH`.
#[derive(Clone, Copy)]
pub struct Table(pub Value);

impl Table {
    fn keys(self) -> Keys {
        Keys(self.0.field(COMPARED_BY))
    }

    pub fn equality(self) -> Equality {
        match self.keys() {
            Keys::EQUAL => Equality::Equal,
            Keys::EQV => Equality::Eqv,
            _ => Equality::Eq,
        }
    }

    pub fn retention(self) -> Retention {
        if self.0.is_immutable() { Retention::Strong } else { mutable::retention(self) }
    }

    /// For the collector: the vector that holds the keys and values of a mutable table.
    pub fn storage(self) -> Value {
        mutable::storage(self)
    }

    /// For the collector: takes entries out of a mutable table, without allocating or hashing.
    pub fn drop_keys(self, is_dropped: impl Fn(Value) -> bool) {
        mutable::drop_keys(self, is_dropped);
    }

    pub fn count(self) -> usize {
        self.0.field(COUNT).to_usize()
    }

    pub fn hash_of_keys(self) -> u32 {
        self.0.field(KEY_SUM).to_usize() as u32
    }

    /// The fields `COUNT` and `KEY_SUM` once a key is added (`change` is 1) or removed (-1).
    fn summary_after(self, change: i32, spread_hash: u32) -> [Value; 2] {
        let sum = self.hash_of_keys().wrapping_add(spread_hash.wrapping_mul(change as u32));
        [self.count().wrapping_add_signed(change as isize).into(), (sum as usize).into()]
    }

    #[inline(always)]
    pub fn get(self, key: Value) -> Option<Value> {
        if self.0.is_immutable() { persistent::get(self, key) } else { mutable::get(self, key) }
    }

    /// The entries whose keys have the hash of this one, and perhaps some others.
    pub fn colliding(self, key: Value) -> Vec<(Value, Value)> {
        let hash = self.keys().hash(key);
        if self.0.is_immutable() { persistent::colliding(self, hash) } else { mutable::colliding(self, hash) }
    }

    pub fn for_each(self, visit: &mut impl FnMut(Value, Value)) {
        if self.0.is_immutable() { persistent::for_each(self, visit) } else { mutable::for_each(self, visit) }
    }

    pub fn entries(self) -> Vec<(Value, Value)> {
        let mut entries = Vec::with_capacity(self.count());
        self.for_each(&mut |key, value| entries.push((key, value)));
        entries
    }

    /// Whether the tables are of one sort, and have the same keys with values that are `same`.
    pub fn same_entries(self, other: Table, same: &mut impl FnMut(Value, Value) -> bool) -> bool {
        let summary = |table: Table| (table.0.is_immutable(), table.keys(), table.count(), table.hash_of_keys());
        if summary(self) != summary(other) || self.retention() != other.retention() {
            return false;
        }
        if self.0.is_immutable() {
            return persistent::same_entries(self, other, same);
        }
        let mut all = true;
        let look_up = |key| crate::heap::without_new_hashes(|| other.get(key));
        self.for_each(&mut |key, value| all = all && look_up(key).is_some_and(|found| same(value, found)));
        all
    }

    fn list(self, element: impl Fn(Value, Value) -> Value) -> Value {
        let mut list = ListBuilder::onto(Value::NULL);
        self.for_each(&mut |key, value| list.push(element(key, value)));
        list.finish()
    }
}

pub fn make_hash() -> Value {
    mutable::new(Keys::EQUAL)
}

pub fn make_hasheqv() -> Value {
    mutable::new(Keys::EQV)
}

pub fn make_hasheq() -> Value {
    mutable::new(Keys::EQ)
}

pub fn empty_hash() -> Value {
    persistent::new(Keys::EQUAL)
}

pub fn empty_hasheqv() -> Value {
    persistent::new(Keys::EQV)
}

pub fn empty_hasheq() -> Value {
    persistent::new(Keys::EQ)
}

pub fn hash_lookup(table: Value, key: Value) -> Value {
    Table(table).get(key).unwrap_or(Value::ABSENT)
}

pub fn hash_count(table: Value) -> Value {
    table.field(COUNT)
}

pub fn hash_to_list(table: Value) -> Value {
    Table(table).list(Value::cons)
}

pub fn hash_keys(table: Value) -> Value {
    Table(table).list(|key, _| key)
}

/// A pair of the entry that follows a position and of its own position, or false.
pub fn entry_after(table: Value, position: Value) -> Value {
    let step = if table.is_immutable() { persistent::entry_after } else { mutable::entry_after };
    let found = step(Table(table), position.to_usize());
    found.map_or(Value::FALSE, |([key, value], position)| Value::cons(Value::cons(key, value), position.into()))
}

pub fn hash_insert(table: Value, key: Value, value: Value) {
    mutable::insert(Table(table), key, value);
}

pub fn hash_delete(table: Value, key: Value) {
    mutable::remove(Table(table), key);
}

pub fn hash_delete_all(table: Value) {
    mutable::clear(Table(table));
}

pub fn hash_set(table: Value, key: Value, value: Value) -> Value {
    persistent::insert(Table(table), key, value)
}

pub fn hash_remove(table: Value, key: Value) -> Value {
    persistent::remove(Table(table), key)
}

pub fn hash_is_equal(table: Value) -> bool {
    Table(table).keys() == Keys::EQUAL
}

pub fn hash_is_eqv(table: Value) -> bool {
    Table(table).keys() == Keys::EQV
}

pub fn weaken(table: Value, retention: Value) {
    mutable::set_retention(Table(table), Retention::from_index(retention.to_usize()));
}

pub fn plain_copy(value: Value) -> Value {
    if value.kind() == kind::HASH && !value.is_immutable() { mutable::copy(Table(value)) } else { Value::FALSE }
}

pub fn hash_retention(table: Value) -> usize {
    Table(table).retention() as usize
}

pub fn eq_hash_code(value: Value) -> Value {
    if value.is_fixnum() { value } else { Value::fixnum(eqv_hash(value).into()) }
}

pub fn equal_hash_code(value: Value) -> Value {
    if value.is_fixnum() { value } else { Value::fixnum(equal_hash(value).into()) }
}
