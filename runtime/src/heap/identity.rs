//! Hashes by identity that stay the same when an object moves.
//!
//! They come from a counter and not from addresses, so the order of a table is the same in every
//! run and every build. A hash is kept in the object's header, or beside the object if it is a pair
//! or a constant. A value under a contract has the hash of the value itself, so that removing the
//! contract changes no order.

use std::cell::{Cell, RefCell};

use super::{Sweep, WeakMap};
use crate::global::Global;
use crate::value::{Header, Value};

static BESIDE: Global<RefCell<WeakMap<u32>>> = Global(RefCell::new(WeakMap::new()));
/// The hashes that were last looked up there, by the low bits of the address, until their objects may move.
static RECENT: Global<[Cell<(Value, u32)>; 8192]> = Global([const { Cell::new((Value::ZERO, 0)) }; 8192]);
static HAS_RECENT: Global<Cell<bool>> = Global(Cell::new(false));
static IS_ONLY_LOOKING: Global<Cell<bool>> = Global(Cell::new(false));

/// Runs a search that must have no effect. An object that has no hash yet is in no table, and gets none.
pub fn without_new_hashes<T>(search: impl FnOnce() -> T) -> T {
    let outer = IS_ONLY_LOOKING.replace(true);
    let found = search();
    IS_ONLY_LOOKING.set(outer);
    found
}

#[inline]
pub fn identity_hash(object: Value) -> u32 {
    match if object.is_pair() { hash_beside(object) } else { object.header().hash() } {
        0 => hash_not_in_header(object),
        hash => hash,
    }
}

/// Zero if the object has none.
#[inline]
fn hash_beside(object: Value) -> u32 {
    let recent = &RECENT[object.address() / 16 % RECENT.len()];
    if recent.get().0 != object {
        let Some(&mut hash) = BESIDE.borrow_mut().get(object) else { return 0 };
        HAS_RECENT.set(true);
        recent.set((object, hash));
    }
    recent.get().1
}

#[inline(never)]
fn hash_not_in_header(object: Value) -> u32 {
    let underlying = object.underlying();
    if underlying != object {
        return identity_hash(underlying);
    }
    if IS_ONLY_LOOKING.get() {
        return hash_beside(object);
    }
    if object.is_pair() || !super::contains(object.address()) {
        return *BESIDE.borrow_mut().get_or_insert_with(object, next_hash);
    }
    let hash = next_hash();
    object.set_header_hash(hash);
    hash
}

fn next_hash() -> u32 {
    static LAST: Global<Cell<u32>> = Global(Cell::new(0));
    LAST.set(LAST.get() % Header::HASH_MASK + 1);
    LAST.get()
}

pub fn sweep(sweep: &Sweep) {
    // A minor collection moves only the young.
    if (sweep.major || BESIDE.borrow().has_young()) && HAS_RECENT.take() {
        RECENT.iter().for_each(|recent| recent.set((Value::ZERO, 0)));
    }
    BESIDE.borrow_mut().sweep(sweep);
}
