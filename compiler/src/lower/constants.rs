//! Constants and failures, each entered into the unit's tables once.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_scalars::{Datum, Number};

use super::Lowering;
use crate::ir::*;

#[derive(Default)]
pub struct Interned {
    literals: FxHashMap<Key, LiteralId>,
    failures: FxHashMap<Failure, FailureId>,
}

/// Literals with the same key are `eq?`.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Content(Arc<Datum>),
    /// The table of literals keeps the datum alive, so no other gets its address.
    Address(*const Datum),
}

impl Lowering<'_> {
    pub fn constant(&mut self, datum: &Arc<Datum>) -> Atom {
        Atom::immediate(datum).unwrap_or_else(|| {
            let key = if datum.is_interned() { Key::Content(datum.clone()) } else { Key::Address(Arc::as_ptr(datum)) };
            let new = || self.unit.tables.literals.push(Literal { datum: datum.clone(), kinds: kind_of(datum) });
            Atom::Literal(*self.interned.literals.entry(key).or_insert_with(new))
        })
    }

    pub fn keyword(&mut self, name: &str) -> Atom {
        self.constant(&Arc::new(Datum::Keyword(name.into())))
    }

    pub fn intern_failure(&mut self, failure: Failure) -> FailureId {
        let failures = &mut self.unit.tables.failures;
        *self.interned.failures.entry(failure).or_insert_with_key(|failure| failures.push(failure.clone()))
    }
}

impl Atom {
    /// The atom for a datum that needs no entry among the literals.
    pub fn immediate(datum: &Datum) -> Option<Atom> {
        Some(match datum {
            Datum::Void => Atom::VOID,
            Datum::Eof => Atom::Singleton(Kinds::EOF),
            Datum::Boolean(true) => Atom::TRUE,
            Datum::Boolean(false) => Atom::FALSE,
            Datum::Char(char) => Atom::Char(*char),
            Datum::List(items) if items.is_empty() => Atom::NULL,
            Datum::Number(Number::Small(value)) => Atom::of_integer((*value).into())?,
            Datum::Number(Number::Big(value)) => Atom::of_integer(i128::try_from(value).ok()?)?,
            Datum::Number(Number::Float(value)) => Atom::Float(value.to_bits()),
            _ => return None,
        })
    }
}

/// The kind of a datum that is not immediate.
fn kind_of(datum: &Datum) -> Kinds {
    match datum {
        Datum::Number(Number::Fraction(_)) => Kinds::FRACTION,
        Datum::Number(Number::Complex(_)) => Kinds::COMPLEX,
        Datum::Number(big) if big.to_f64() < 0.0 => Kinds::BIG_NEGATIVE,
        Datum::Number(_) => Kinds::BIG_BEYOND_U64,
        Datum::String(_) => Kinds::IMMUTABLE_STRING,
        Datum::Bytes(_) => Kinds::IMMUTABLE_BYTES,
        Datum::Symbol(_) => Kinds::SYMBOL,
        Datum::Keyword(_) => Kinds::KEYWORD,
        Datum::List(_) => Kinds::LIST_PAIR,
        Datum::Dotted(..) => Kinds::DOTTED_PAIR,
        Datum::Vector(_) => Kinds::IMMUTABLE_VECTOR,
        Datum::Box(_) => Kinds::IMMUTABLE_BOX,
        Datum::Regexp { .. } => Kinds::REGEXP,
        Datum::ByteRegexp { .. } => Kinds::BYTE_REGEXP,
        Datum::Path(_) => Kinds::PATH,
        Datum::Void | Datum::Eof | Datum::Boolean(_) | Datum::Char(_) => unreachable!("these are immediate"),
    }
}
