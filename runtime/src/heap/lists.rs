//! `list?` in amortised constant time, which Racket promises and `first` and `rest` rely on.
//!
//! Pairs are immutable, so one that starts a list always will. They have no header to note that in,
//! so a side table has a bit for each word of the heap. It is cleared wherever objects move.

use std::cell::Cell;

use super::{Region, SPACES};
use crate::global::Global;
use crate::value::Value;

/// A walk this short is quicker to repeat than to remember.
const SHORT: usize = 6;

struct Marks {
    table: Cell<Region>,
    any_young: Cell<bool>,
    any_old: Cell<bool>,
}

static MARKS: Global<Marks> =
    Global(Marks { table: Cell::new(Region::EMPTY), any_young: Cell::new(false), any_old: Cell::new(false) });

pub fn start(table: Region) {
    MARKS.table.set(table);
}

/// The byte and the bit for a pair, unless it is a constant.
#[inline]
fn mark_of(pair: Value) -> Option<(&'static Cell<u8>, u8)> {
    let heap = SPACES.all.get();
    heap.contains(pair.address()).then(|| {
        let word = (pair.address() - heap.start) / 8;
        // SAFETY: the table is mapped for ever, and has a bit for each word of the heap.
        (unsafe { &*((MARKS.table.get().start + word / 8) as *const Cell<u8>) }, 1 << (word % 8))
    })
}

#[inline]
pub fn is_list(value: Value) -> bool {
    let mut rest = value;
    for _ in 0..SHORT {
        if !rest.is_pair() {
            return rest == Value::NULL;
        }
        if is_marked(rest) {
            return true;
        }
        rest = rest.cdr();
    }
    is_long_list(value, rest)
}

#[inline]
fn is_marked(pair: Value) -> bool {
    mark_of(pair).is_some_and(|(byte, bit)| byte.get() & bit != 0)
}

fn is_long_list(first: Value, mut end: Value) -> bool {
    // `read` can make a cycle of pairs. Brent's method finds it by a pair that is remembered at each power of two.
    let (mut remembered, mut steps) = (end, 0_usize);
    while end.is_pair() && !is_marked(end) {
        (end, steps) = (end.cdr(), steps + 1);
        if end == remembered {
            return false;
        }
        if steps.is_power_of_two() {
            remembered = end;
        }
    }
    if !end.is_pair() && end != Value::NULL {
        return false;
    }
    let mut pair = first;
    while pair != end {
        if let Some((byte, bit)) = mark_of(pair) {
            byte.set(byte.get() | bit);
        }
        pair = pair.cdr();
    }
    MARKS.any_young.set(true);
    MARKS.any_old.set(true);
    true
}

/// Clears the marks of all that is in use in the nursery or in the old space.
pub fn forget(used: Region) {
    let heap = SPACES.all.get();
    let any = if used.start == heap.start { &MARKS.any_young } else { &MARKS.any_old };
    if any.replace(false) {
        let byte = |address: usize| MARKS.table.get().start + (address - heap.start).div_ceil(64);
        Region { start: byte(used.start), end: byte(used.end) }.fill(0);
    }
}
