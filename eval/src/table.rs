//! Hash tables. Mutable and immutable ones share one persistent map from hash codes to buckets.
//!
//! The language leaves the order of entries open. This follows compiled programs where it can, so
//! that their outputs can be compared.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use scvc_scalars::Retention;
use scvc_scalars::print::Equality;

use super::object::{Clear, Object};
use super::{Machine, Value};

/// What an entry weighs, with its share of the tree.
const ENTRY_BYTES: usize = 128;

type Pair<'p> = (Value<'p>, Value<'p>);

#[derive(Clone)]
struct Entry<'p> {
    key: Value<'p>,
    value: Value<'p>,
    /// How many keys were added before it.
    age: usize,
}

#[derive(Clone)]
pub struct Table<'p> {
    pub equality: Equality,
    pub(super) mutable: bool,
    /// Nothing here collects entries, so it only sets the sorts of table apart.
    pub(super) retention: Cell<Retention>,
    buckets: RefCell<imbl::OrdMap<u64, Vec<Entry<'p>>>>,
    /// For a mutable table, the hash code of the entry of each age.
    ages: RefCell<imbl::OrdMap<usize, u64>>,
    /// For an immutable one, its entries in order, once a loop has asked.
    listed: RefCell<Option<Rc<[Pair<'p>]>>>,
    count: Cell<usize>,
    added: Cell<usize>,
}

impl<'p> Table<'p> {
    pub(super) fn empty(equality: Equality, mutable: bool) -> Object<Self> {
        let (buckets, ages, listed, count, added) = Default::default();
        Object::new(Table {
            equality,
            mutable,
            retention: Retention::Strong.into(),
            buckets,
            ages,
            listed,
            count,
            added,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.count.get()
    }

    /// A mutable table's in the order they were added, an immutable one's as in Racket's trie.
    pub fn entries(&self) -> Vec<(Value<'p>, Value<'p>)> {
        let buckets = self.buckets.borrow();
        let mut entries: Vec<_> =
            trie_order(buckets.keys().copied().collect(), 0).iter().flat_map(|code| &buckets[code]).collect();
        if self.mutable {
            entries.sort_by_key(|entry| entry.age);
        }
        entries.into_iter().map(|entry| (entry.key.clone(), entry.value.clone())).collect()
    }

    /// The entry that follows a position, and its own position.
    pub(super) fn entry_after(&self, position: usize) -> Option<(Pair<'p>, usize)> {
        if !self.mutable {
            let listed = self.listed.borrow_mut().get_or_insert_with(|| self.entries().into()).clone();
            return Some((listed.get(position)?.clone(), position + 1));
        }
        let (ages, buckets) = (self.ages.borrow(), self.buckets.borrow());
        let (&age, code) = ages.get_next(&position)?;
        let entry = buckets[code].iter().find(|entry| entry.age == age)?;
        Some(((entry.key.clone(), entry.value.clone()), age + 1))
    }
}

/// Orders distinct codes as a trie on their hexadecimal digits does, from the digit at `shift` up:
/// first the codes that have a digit to themselves, then each crowd.
fn trie_order(mut codes: Vec<u64>, shift: u32) -> Vec<u64> {
    let digit = |code: &u64| code >> shift & 15;
    codes.sort_by_key(digit);
    let (alone, crowds): (Vec<_>, Vec<_>) =
        codes.chunk_by(|left, right| digit(left) == digit(right)).partition(|group| group.len() == 1);
    alone
        .concat()
        .into_iter()
        .chain(crowds.into_iter().flat_map(|crowd| trie_order(crowd.to_vec(), shift + 4)))
        .collect()
}

impl Clear for Table<'_> {
    fn clear(&self) {
        self.buckets.take();
        self.ages.take();
        self.listed.take();
        self.count.set(0);
    }
}

impl<'p> Machine<'p> {
    /// The key's hash code, its bucket, and its position there.
    fn locate(&self, table: &Table<'p>, key: &Value<'p>) -> (u64, Vec<Entry<'p>>, Option<usize>) {
        let code = self.hash_code(table.equality, key);
        let bucket = table.buckets.borrow().get(&code).cloned().unwrap_or_default();
        let position = bucket.iter().position(|entry| self.same(table.equality, key, &entry.key));
        (code, bucket, position)
    }

    /// The entries whose keys have the hash code of this one.
    pub(super) fn colliding(&self, table: &Table<'p>, key: &Value<'p>) -> Vec<(Value<'p>, Value<'p>)> {
        self.locate(table, key).1.into_iter().map(|entry| (entry.key, entry.value)).collect()
    }

    pub(super) fn look_up(&self, table: &Table<'p>, key: &Value<'p>) -> Option<Value<'p>> {
        let (_, mut bucket, position) = self.locate(table, key);
        Some(bucket.swap_remove(position?).value)
    }

    /// Sets or removes a key in place. A table is immutable only by the promise not to call this
    /// once the program has seen it.
    pub(super) fn update(&self, table: &Object<Table<'p>>, key: Value<'p>, value: Option<Value<'p>>) {
        let (code, mut bucket, position) = self.locate(table, &key);
        table.listed.take();
        match (position, value) {
            (Some(position), Some(value)) => bucket[position].value = value,
            (Some(position), None) => {
                table.ages.borrow_mut().remove(&bucket.remove(position).age);
                table.count.set(table.count() - 1);
                table.shrink(if table.mutable { ENTRY_BYTES } else { 0 });
            }
            (None, Some(value)) => {
                table.ages.borrow_mut().extend(table.mutable.then_some((table.added.get(), code)));
                bucket.push(Entry { key, value, age: table.added.replace(table.added.get() + 1) });
                table.count.set(table.count() + 1);
                table.grow(ENTRY_BYTES);
            }
            (None, None) => {}
        }
        let mut buckets = table.buckets.borrow_mut();
        if bucket.is_empty() {
            buckets.remove(&code)
        } else {
            buckets.insert(code, bucket)
        };
    }

    /// An immutable table like this one, but for one key.
    pub(super) fn updated(&self, table: &Table<'p>, key: Value<'p>, value: Option<Value<'p>>) -> Value<'p> {
        let copy = Object::new(table.clone());
        self.update(&copy, key, value);
        Value::Table(copy)
    }

    /// A table that compares its keys with `equal?`.
    pub fn make_table(&self, mutable: bool, entries: Vec<(Value<'p>, Value<'p>)>) -> Value<'p> {
        self.table_of(Equality::Equal, mutable, entries)
    }

    pub fn table_of(&self, equality: Equality, mutable: bool, entries: Vec<(Value<'p>, Value<'p>)>) -> Value<'p> {
        let table = Table::empty(equality, mutable);
        entries.into_iter().for_each(|(key, value)| self.update(&table, key, Some(value)));
        Value::Table(table)
    }
}
