//! Mutable tables: a vector of entries in the order they were added, and an index into it.
//!
//! New entries lie side by side, so they dirty few cards, and the index holds no values, so the
//! collector never scans it. A removed entry stays as a hole until the table is next rebuilt.
//!
//! A loop knows its place by an entry's *age*: how many were added to the table before it. That stays the same when a
//! rebuild closes the holes, so the loop's body may change the table.

use scvc_abi::kind;
use scvc_scalars::Retention;

use super::{COMPARED_BY, COUNT, KEY_SUM, Keys, Table, spread};
use crate::value::{Header, Value};

/// How many entries have been taken, holes included.
const USED: usize = 3;
/// A vector with [`ENTRY`] words for each entry.
const ENTRIES: usize = 4;
/// Twice as many `u32` slots as there are entries, a power of two. A slot is zero, or has an entry's
/// number plus one in its low bits and the rest of that entry's spread hash above.
const INDEX: usize = 5;
/// The index of its [`Retention`].
const RETENTION: usize = 6;
/// How many holes have been closed. An entry that was added since the last of them has its number plus this as its age.
const CLOSED: usize = 7;
/// A vector with the ages of the entries before those, or zero if there are none.
const AGES: usize = 8;
/// All entries before this one are holes.
const FIRST: usize = 9;

/// The key, which is absent in a hole; the value; and the key's hash.
const ENTRY: usize = 3;
const MIN_CAPACITY: usize = 4;

pub fn new(keys: Keys) -> Value {
    let table = Value::filled(kind::HASH, FIRST + 1, Value::ZERO);
    table.set_field(COMPARED_BY, keys.0);
    clear(Table(table));
    table
}

/// The vector of ages is shared, since it is never changed.
pub fn copy(table: Table) -> Value {
    let copy = Value::object(kind::HASH, table.0.fields());
    copy.set_field(ENTRIES, Value::object(kind::VECTOR, table.0.field(ENTRIES).fields()));
    copy.set_field(INDEX, Value::object(kind::STRING, table.0.field(INDEX).code_points()));
    copy
}

pub fn clear(table: Table) {
    table.0.set_field(CLOSED, (table.0.field(CLOSED).to_usize() + table.0.field(USED).to_usize()).into());
    table.0.set_field(AGES, Value::ZERO);
    table.0.set_field(COUNT, Value::ZERO);
    table.0.set_field(KEY_SUM, Value::ZERO);
    set_storage(table, Value::filled(kind::VECTOR, ENTRY * MIN_CAPACITY, Value::ZERO), 0);
}

pub fn retention(table: Table) -> Retention {
    Retention::from_index(table.0.field(RETENTION).to_usize())
}

pub fn set_retention(table: Table, retention: Retention) {
    table.0.set_field(RETENTION, (retention as usize).into());
}

pub fn storage(table: Table) -> Value {
    table.0.field(ENTRIES)
}

/// Gives the table a vector of entries, and an empty index of the size for that.
#[inline]
fn set_storage(table: Table, entries: Value, used: usize) {
    table.0.set_field(USED, used.into());
    table.0.set_field(FIRST, Value::ZERO);
    table.0.set_field(ENTRIES, entries);
    // A string is the object that is made of `u32`s.
    table.0.set_field(INDEX, Value::filled(kind::STRING, 2 * (entries.fields().len() / ENTRY), 0u32));
}

enum Probe {
    /// The entry starts at this word.
    Found(usize),
    /// The key would go in this slot.
    Vacant(usize),
}

/// The slot to try after `position`. The first is the hash itself, so that neighbouring integers lie
/// side by side and never collide; the step depends on all its bits, so that multiples part at once.
#[inline(always)]
fn next_position(position: u32, hash: u32, mask: u32) -> u32 {
    position.wrapping_add(spread(hash) | 1) & mask
}

#[inline(always)]
fn probe(table: Table, key: Value, hash: u32) -> Probe {
    let (index, entries) = (table.0.field(INDEX).code_points(), table.0.field(ENTRIES));
    let mask = index.len() as u32 - 1;
    let mut position = hash & mask;
    let mut reusable = None;
    loop {
        let slot = index[position as usize];
        if slot == 0 {
            return Probe::Vacant(reusable.unwrap_or(position) as usize);
        }
        if (slot ^ spread(hash)) & !mask == 0 {
            let entry = ENTRY * ((slot & mask) as usize - 1);
            match entries.field(entry) {
                // Without this, adding and removing one key would lengthen its probe each time.
                Value::ABSENT => reusable = Some(position),
                found if table.keys().same(key, found) => return Probe::Found(entry),
                _ => {}
            }
        }
        position = next_position(position, hash, mask);
    }
}

#[inline(always)]
pub fn get(table: Table, key: Value) -> Option<Value> {
    match probe(table, key, table.keys().hash(key)) {
        Probe::Found(entry) => Some(table.0.field(ENTRIES).field(entry + 1)),
        Probe::Vacant(_) => None,
    }
}

#[inline(always)]
pub fn insert(table: Table, key: Value, value: Value) {
    let hash = table.keys().hash(key);
    let mut position = match probe(table, key, hash) {
        Probe::Found(entry) => return table.0.field(ENTRIES).set_field(entry + 1, value),
        Probe::Vacant(position) => position,
    };
    if ENTRY * table.0.field(USED).to_usize() == table.0.field(ENTRIES).fields().len() {
        rebuild(table);
        position = empty_slot(table.0.field(INDEX).code_points(), hash);
    }
    append(table, position, key, value, hash);
    summarise(table, 1, hash);
}

pub fn colliding(table: Table, hash: u32) -> Vec<(Value, Value)> {
    let (index, entries) = (table.0.field(INDEX).code_points(), table.0.field(ENTRIES).fields().as_chunks::<ENTRY>().0);
    let mask = index.len() as u32 - 1;
    let positions = std::iter::successors(Some(hash & mask), |&position| Some(next_position(position, hash, mask)));
    let slots = positions.map(|position| index[position as usize]).take_while(|&slot| slot != 0);
    let found = slots.map(|slot| entries[(slot & mask) as usize - 1]);
    found
        .filter(|[key, _, own]| *key != Value::ABSENT && own.to_usize() as u32 == hash)
        .map(|[key, value, _]| (key, value))
        .collect()
}

pub fn remove(table: Table, key: Value) {
    let hash = table.keys().hash(key);
    if let Probe::Found(entry) = probe(table, key, hash) {
        make_hole(table, entry);
        // Otherwise listing a table that was once large would stay slow.
        if table.0.field(USED).to_usize() > 8 * table.count().max(MIN_CAPACITY) {
            rebuild(table);
        }
    }
}

pub fn drop_keys(table: Table, is_dropped: impl Fn(Value) -> bool) {
    for entry in (0..ENTRY * table.0.field(USED).to_usize()).step_by(ENTRY) {
        let key = table.0.field(ENTRIES).field(entry);
        if key != Value::ABSENT && is_dropped(key) {
            make_hole(table, entry);
        }
    }
}

#[inline(always)]
fn make_hole(table: Table, entry: usize) {
    let entries = table.0.field(ENTRIES);
    entries.set_field(entry, Value::ABSENT);
    entries.set_field(entry + 1, Value::ZERO);
    summarise(table, -1, entries.field(entry + 2).to_usize() as u32);
}

#[inline(always)]
fn summarise(table: Table, change: i32, hash: u32) {
    let [count, sum] = table.summary_after(change, spread(hash));
    table.0.set_field(COUNT, count);
    table.0.set_field(KEY_SUM, sum);
}

#[inline(always)]
fn append(table: Table, position: usize, key: Value, value: Value, hash: u32) {
    let (entries, used) = (table.0.field(ENTRIES), table.0.field(USED).to_usize());
    for (word, item) in [key, value, (hash as usize).into()].into_iter().enumerate() {
        entries.set_field(ENTRY * used + word, item);
    }
    table.0.set_field(USED, (used + 1).into());
    table.0.field(INDEX).update(|index: &mut [u32]| index[position] = slot_for(index, used, hash));
}

#[inline(always)]
fn slot_for(index: &[u32], number: usize, hash: u32) -> u32 {
    spread(hash) & !(index.len() as u32 - 1) | (number as u32 + 1)
}

#[inline(always)]
fn empty_slot(index: &[u32], hash: u32) -> usize {
    let mask = index.len() as u32 - 1;
    let mut position = hash & mask;
    while index[position as usize] != 0 {
        position = next_position(position, hash, mask);
    }
    position as usize
}

/// Moves the entries to fresh vectors, without holes and with room for at least half as many again.
#[inline(never)]
fn rebuild(table: Table) {
    let (live, holes) = (live_entries(table), table.0.field(USED).to_usize() - table.count());
    if holes > 0 {
        let numbers = entries(table).iter().enumerate().filter(|(_, [key, ..])| *key != Value::ABSENT);
        let ages = Value::build(Header::new(kind::VECTOR, table.count()), |ages| {
            ages.iter_mut().zip(numbers).for_each(|(age, (number, _))| *age = Value::from(age_of(table, number)));
        });
        table.0.set_field(AGES, ages);
        table.0.set_field(CLOSED, (table.0.field(CLOSED).to_usize() + holes).into());
    }
    let capacity = (table.count() + table.count() / 2 + 1).next_power_of_two().max(MIN_CAPACITY);
    let moved = Value::build(Header::new(kind::VECTOR, ENTRY * capacity), |words| {
        let (taken, free) = words.split_at_mut(ENTRY * table.count());
        taken.as_chunks_mut().0.iter_mut().zip(live).for_each(|(slot, &entry)| *slot = entry);
        free.fill(Value::ZERO);
    });
    set_storage(table, moved, table.count());
    table.0.field(INDEX).update(|index: &mut [u32]| {
        for (number, &[_, _, hash]) in entries(table).iter().enumerate() {
            let hash = hash.to_usize() as u32;
            index[empty_slot(index, hash)] = slot_for(index, number, hash);
        }
    });
}

/// With the holes.
fn entries<'a>(table: Table) -> &'a [[Value; ENTRY]] {
    &table.0.field(ENTRIES).fields().as_chunks().0[..table.0.field(USED).to_usize()]
}

fn live_entries<'a>(table: Table) -> impl Iterator<Item = &'a [Value; ENTRY]> {
    entries(table).iter().filter(|[key, ..]| *key != Value::ABSENT)
}

fn listed_ages<'a>(table: Table) -> &'a [Value] {
    let ages = table.0.field(AGES);
    if ages == Value::ZERO { &[] } else { ages.fields() }
}

fn age_of(table: Table, number: usize) -> usize {
    listed_ages(table).get(number).map_or(number + table.0.field(CLOSED).to_usize(), |age| age.to_usize())
}

/// The first entry whose age is at least `position`, and its age plus one.
#[inline]
pub fn entry_after(table: Table, position: usize) -> Option<([Value; 2], usize)> {
    let (ages, first) = (listed_ages(table), table.0.field(FIRST).to_usize());
    let start = match position.checked_sub(table.0.field(CLOSED).to_usize()) {
        _ if position == 0 => first,
        Some(number) if number >= ages.len() => number,
        _ => ages.partition_point(|age| age.to_usize() < position),
    };
    let number = start + entries(table).get(start..)?.iter().position(|[key, ..]| *key != Value::ABSENT)?;
    if position == 0 {
        // Otherwise taking out the first entry again and again would pass over more holes each time.
        table.0.set_field(FIRST, number.into());
    }
    let [key, value, _] = entries(table)[number];
    Some(([key, value], age_of(table, number) + 1))
}

pub fn for_each(table: Table, visit: &mut impl FnMut(Value, Value)) {
    live_entries(table).for_each(|&[key, value, _]| visit(key, value));
}
