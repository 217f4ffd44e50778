//! `eqv?` and `equal?`.
//!
//! `equal?` recurses on the program's own large stack, so deep data is no trouble. Only after many
//! steps does it remember which objects it is comparing, and take them for equal when it meets them
//! again; that ends cycles, and costs small data nothing.

use rustc_hash::FxHashSet;

use crate::abi::{kind, struct_style, tag};
use crate::table::Table;
use crate::value::Value;

/// How many objects other than pairs are compared before cycles are suspected. Pairs are immutable,
/// so every cycle has such an object.
const UNSUSPICIOUS_STEPS: u32 = 100_000;

#[unsafe(no_mangle)]
extern "C" fn scvc_eqv(a: Value, b: Value) -> bool {
    eqv(a, b)
}

#[unsafe(no_mangle)]
extern "C" fn scvc_equal(a: Value, b: Value) -> bool {
    equal(a, b)
}

#[inline]
pub fn eqv(a: Value, b: Value) -> bool {
    a == b || same_number(a, b)
}

fn same_number(a: Value, b: Value) -> bool {
    if let Some((a, b)) = a.as_float().zip(b.as_float()) {
        return a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan();
    }
    match a.kind() {
        kind if kind != b.kind() => false,
        kind::BIG_POSITIVE | kind::BIG_NEGATIVE => a.words() == b.words(),
        kind::FRACTION | kind::COMPLEX => eqv(a.field(0), b.field(0)) && eqv(a.field(1), b.field(1)),
        _ => false,
    }
}

#[inline]
pub fn equal(a: Value, b: Value) -> bool {
    if a.is_string() && b.is_string() {
        return same_text(a, b);
    }
    Comparison { steps: 0, assumed: None }.equal(a, b)
}

/// Strings that differ mostly do so at one end, which spares a call.
#[inline(always)]
pub fn same_text(a: Value, b: Value) -> bool {
    let (a, b) = (a.code_points(), b.code_points());
    a.len() == b.len() && a.first() == b.first() && a.last() == b.last() && (a.len() <= 2 || a == b)
}

struct Comparison {
    steps: u32,
    assumed: Option<FxHashSet<(Value, Value)>>,
}

impl Comparison {
    #[inline(always)]
    fn equal(&mut self, a: Value, b: Value) -> bool {
        a == b || !a.is_fixnum() && self.equal_apart(a, b)
    }

    /// For values that are not the same word.
    fn equal_apart(&mut self, mut a: Value, mut b: Value) -> bool {
        while a.is_pair() && b.is_pair() {
            if !self.equal(a.car(), b.car()) {
                return false;
            }
            (a, b) = (a.cdr(), b.cdr());
            if a == b {
                return true;
            }
        }
        match (a.tag(), b.tag()) {
            (tag::OBJECT, tag::OBJECT) => self.equal_objects(a, b),
            (tag::STRUCT, tag::STRUCT) if a.header().struct_number() == b.header().struct_number() => {
                match a.struct_style() {
                    struct_style::OPAQUE => false,
                    struct_style::PROXY => self.equal(a.field(0), b.field(0)),
                    _ => self.equal_fields(a, b),
                }
            }
            (tag::STRUCT | tag::PROCEDURE, _) | (_, tag::STRUCT) => {
                let inner = (a.underlying(), b.underlying());
                inner != (a, b) && self.equal(inner.0, inner.1)
            }
            _ => same_number(a, b),
        }
    }

    fn equal_objects(&mut self, a: Value, b: Value) -> bool {
        match a.kind() {
            kind if kind != b.kind() => false,
            kind::SYMBOL => false,
            kind::STRING => same_text(a, b),
            kind::BYTES | kind::PATH => a.bytes() == b.bytes(),
            kind::VECTOR | kind::BOX | kind::MUTABLE_PAIR | kind::REGEXP | kind::IMAGE => self.equal_fields(a, b),
            kind::HASH => self.is_assumed(a, b) || Table(a).same_entries(Table(b), &mut |a, b| self.equal(a, b)),
            _ => same_number(a, b),
        }
    }

    #[inline]
    fn equal_fields(&mut self, a: Value, b: Value) -> bool {
        let (first, second) = (a.fields(), b.fields());
        first.len() == second.len()
            && (self.is_assumed(a, b) || first.iter().zip(second).all(|(&a, &b)| self.equal(a, b)))
    }

    #[inline]
    fn is_assumed(&mut self, a: Value, b: Value) -> bool {
        if self.steps < UNSUSPICIOUS_STEPS {
            self.steps += 1;
            return false;
        }
        self.assume(a, b)
    }

    #[cold]
    fn assume(&mut self, a: Value, b: Value) -> bool {
        !self.assumed.get_or_insert_default().insert((a, b))
    }
}
