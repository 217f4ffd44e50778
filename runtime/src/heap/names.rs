//! The table of symbols and keywords, which does not keep them alive.
//!
//! Those among the program's constants enter it only when a name is first interned at run time.

use std::cell::RefCell;

use rustc_hash::{FxBuildHasher, FxHashMap};
use scvc_abi::kind;

use super::{SPACES, Sweep};
use crate::global::Global;
use crate::program;
use crate::value::Value;

/// The young are kept apart, so that a minor collection looks at no others.
struct Names {
    has_constants: bool,
    young: FxHashMap<Box<str>, Value>,
    old: FxHashMap<Box<str>, Value>,
}

static SYMBOLS: Global<RefCell<Names>> = Global(RefCell::new(Names::new()));
static KEYWORDS: Global<RefCell<Names>> = Global(RefCell::new(Names::new()));

impl Names {
    const fn new() -> Names {
        Names {
            has_constants: false,
            young: FxHashMap::with_hasher(FxBuildHasher),
            old: FxHashMap::with_hasher(FxBuildHasher),
        }
    }

    fn add(&mut self, name: Value) -> Value {
        let generation = if SPACES.nursery.get().contains(name.address()) { &mut self.young } else { &mut self.old };
        generation.insert(name.name().into(), name);
        name
    }

    fn sweep(&mut self, sweep: &Sweep) {
        if sweep.major {
            self.old.retain(|_, name| (sweep.fate)(*name).map(|moved| *name = moved).is_some());
            self.old.shrink_to(2 * self.old.len());
        } else if !self.young.is_empty() {
            self.old.extend(self.young.drain().filter_map(|(text, name)| Some((text, (sweep.fate)(name)?))));
        }
    }
}

/// The symbol or keyword of that name. `make` makes it if none is alive.
pub fn intern(kind: u8, text: &str, make: impl FnOnce() -> Value) -> Value {
    let mut names = if kind == kind::SYMBOL { SYMBOLS.borrow_mut() } else { KEYWORDS.borrow_mut() };
    if !std::mem::replace(&mut names.has_constants, true) {
        for constant in program::names() {
            if constant.kind() == kind {
                names.add(constant);
            }
        }
    }
    let found = names.old.get(text).or_else(|| names.young.get(text)).copied();
    found.unwrap_or_else(|| names.add(make()))
}

pub fn sweep(sweep: &Sweep) {
    SYMBOLS.borrow_mut().sweep(sweep);
    KEYWORDS.borrow_mut().sweep(sweep);
}
