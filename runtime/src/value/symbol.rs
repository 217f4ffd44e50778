//! Interning symbols and keywords.
//!
//! Those among the program's constants enter the table only when a name is first interned at run
//! time. Others are made outside the heap and live for ever, so the collector ignores them all.

use std::cell::{LazyCell, RefCell};

use rustc_hash::FxHashMap;

use super::{Header, Value};
use crate::abi::{self, kind, tag};
use crate::global::Global;
use crate::program;

#[derive(Default)]
struct Names {
    symbols: FxHashMap<&'static str, Value>,
    keywords: FxHashMap<&'static str, Value>,
}

impl Names {
    fn of_kind(&mut self, kind: u8) -> &mut FxHashMap<&'static str, Value> {
        if kind == kind::SYMBOL { &mut self.symbols } else { &mut self.keywords }
    }
}

static NAMES: Global<LazyCell<RefCell<Names>>> = Global(LazyCell::new(|| {
    let mut names = Names::default();
    for constant in program::names() {
        names.of_kind(constant.kind()).insert(constant.name(), constant);
    }
    RefCell::new(names)
}));

fn intern(kind: u8, name: &str) -> Value {
    let mut names = NAMES.borrow_mut();
    let table = names.of_kind(kind);
    table.get(name).copied().unwrap_or_else(|| {
        let value = immortal(kind, name);
        table.insert(value.name(), value);
        value
    })
}

fn immortal(kind: u8, name: &str) -> Value {
    let contents = name.as_bytes().chunks(8).map(|chunk| {
        let mut word = [0; 8];
        word[..chunk.len()].copy_from_slice(chunk);
        u64::from_ne_bytes(word)
    });
    let words: Vec<u64> = [abi::name_header(kind, name)].into_iter().chain(contents).collect();
    Value(words.leak().as_ptr() as u64 | tag::OBJECT)
}

impl Value {
    pub fn symbol(name: &str) -> Value {
        intern(kind::SYMBOL, name)
    }

    pub fn keyword(name: &str) -> Value {
        intern(kind::KEYWORD, name)
    }

    pub fn uninterned_symbol(name: &str) -> Value {
        Value::build(Header(abi::name_header(kind::SYMBOL, name)), |bytes| bytes.copy_from_slice(name.as_bytes()))
    }
}
