//! The table of symbols and keywords, which does not keep them alive.
//!
//! Those among the program's constants enter it only when a name is first interned at run time.

use std::cell::RefCell;

use hashbrown::HashTable;

use super::{SPACES, Sweep};
use crate::global::Global;
use crate::program;
use crate::value::Value;

/// A name with the hash of its text, which the collector could not read while it moves the name.
type Entry = (u64, Value);

struct Names {
    all: HashTable<Entry>,
    /// Those in the nursery, so that a minor collection looks at no others.
    young: Vec<Entry>,
}

static NAMES: Global<RefCell<Names>> = Global(RefCell::new(Names { all: HashTable::new(), young: Vec::new() }));

#[inline(always)]
fn hash_of(units: impl Iterator<Item = u32>) -> u64 {
    let hash = units.fold(1, |hash: u64, unit| hash.wrapping_mul(257).wrapping_add(unit.into()));
    let mixed = hash.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ mixed >> 32
}

impl Names {
    fn add(&mut self, name: Value) -> Value {
        let entry = (hash_of(name.name().chars().map(u32::from)), name);
        self.all.insert_unique(entry.0, entry, |entry| entry.0);
        self.young.extend(SPACES.nursery.get().contains(name.address()).then_some(entry));
        name
    }

    fn find(&self, kind: u8, text: &str) -> Option<Value> {
        let is_it = |&(_, name): &Entry| name.kind() == kind && name.bytes() == text.as_bytes();
        self.all.find(hash_of(text.chars().map(u32::from)), is_it).map(|entry| entry.1)
    }
}

/// The symbol or keyword of that name. `make` makes it if none is alive.
pub fn intern(kind: u8, text: &str, make: impl FnOnce() -> Value) -> Value {
    let mut names = NAMES.borrow_mut();
    if names.all.is_empty() {
        program::names().for_each(|constant| _ = names.add(constant));
    }
    names.find(kind, text).unwrap_or_else(|| names.add(make()))
}

/// The name with these characters, if they are ASCII and it is in the table. This spares encoding them.
#[inline]
pub fn find_ascii_name(kind: u8, code_points: &[u32]) -> Option<Value> {
    let is_it = |&(_, name): &Entry| {
        let is_same = |(&byte, &code): (&u8, &u32)| byte.is_ascii() && u32::from(byte) == code;
        name.kind() == kind
            && name.bytes().len() == code_points.len()
            && name.bytes().iter().zip(code_points).all(is_same)
    };
    NAMES.borrow().all.find(hash_of(code_points.iter().copied()), is_it).map(|entry| entry.1)
}

pub fn sweep(sweep: &Sweep) {
    let Names { all, young } = &mut *NAMES.borrow_mut();
    if sweep.major {
        all.retain(|(_, name)| (sweep.fate)(*name).map(|moved| *name = moved).is_some());
        all.shrink_to(2 * all.len(), |entry| entry.0);
    }
    for entry in young.drain(..) {
        let mut found = all.find_entry(entry.0, |other| *other == entry).expect("a young name is in the table");
        match (sweep.fate)(entry.1) {
            Some(moved) => found.get_mut().1 = moved,
            None => _ = found.remove(),
        }
    }
}
