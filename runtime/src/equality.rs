//! `eqv?` and `equal?`.
//!
//! `equal?` recurses on the program's own large stack, so deep data is no trouble. Cycles and shared
//! parts are handled as by Adams and Dybvig ("Efficient nondestructive equality checking for trees
//! and graphs", 2008): long runs of plain comparison take turns with short runs that merge the
//! objects compared into classes, and skip two that are in one class already. A short run ends only
//! after so many merges, and there are fewer merges than objects, so the time is linear in the data.
//! The long runs shrink while the short ones find shared parts, and grow again while they find none.

use rustc_hash::FxHashMap;
use scvc_abi::{kind, struct_style, tag};

use crate::primitives::overrides::{are_linked, compared};
use crate::table::Table;
use crate::value::Value;

/// How many pairs and fields a run of plain comparison looks at.
const PLAIN_STEPS: usize = 16_384;
/// How many merges come between two such runs.
const MERGES: usize = 32;
/// In a list, only one pair of so many is merged.
const PAIRS_PER_MERGE: usize = 16;

#[unsafe(no_mangle)]
pub extern "C" fn scvc_eqv(a: Value, b: Value) -> bool {
    eqv(a, b)
}

#[unsafe(no_mangle)]
pub extern "C" fn scvc_equal(a: Value, b: Value) -> bool {
    equal(a, b)
}

#[inline]
pub fn eqv(a: Value, b: Value) -> bool {
    a == b || same_number(a, b)
}

fn same_float(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
}

fn same_number(a: Value, b: Value) -> bool {
    if let Some((a, b)) = a.as_float().zip(b.as_float()) {
        return same_float(a, b);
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
    Comparison { plain_steps: PLAIN_STEPS, classes: None, pairs: None }.equal(a, b)
}

/// The pairs of instances whose own comparisons decide whether two values are equal.
pub fn pairs_in(a: Value, b: Value) -> Vec<Value> {
    let mut pairs = Vec::new();
    let may_be_equal = Comparison { plain_steps: PLAIN_STEPS, classes: None, pairs: Some(&mut pairs) }.equal(a, b);
    if may_be_equal { pairs } else { Vec::new() }
}

/// Strings that differ mostly do so at one end, which spares a call.
#[inline(always)]
pub fn same_text(a: Value, b: Value) -> bool {
    let (a, b) = (a.code_points(), b.code_points());
    a.len() == b.len() && a.first() == b.first() && a.last() == b.last() && (a.len() <= 2 || a == b)
}

struct Comparison<'a> {
    /// What is left of the present run.
    plain_steps: usize,
    classes: Option<Classes>,
    /// If present, instances with a comparison of their own are listed here, and taken to be equal.
    pairs: Option<&'a mut Vec<Value>>,
}

/// The objects that are taken to be equal. Any difference shows where they were first compared.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Value, Value>,
    /// How often the next run of plain comparison is halved.
    halvings: u32,
}

impl Classes {
    fn root(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.parents.get(&object) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(object, grandparent);
            object = grandparent;
        }
        object
    }
}

impl Comparison<'_> {
    #[inline(always)]
    fn equal(&mut self, a: Value, b: Value) -> bool {
        a == b || !a.is_fixnum() && self.equal_apart(a, b)
    }

    /// For values that are not the same word.
    fn equal_apart(&mut self, mut a: Value, mut b: Value) -> bool {
        let mut index = 0;
        while a.is_pair() && b.is_pair() {
            if self.plain_steps > 0 {
                self.plain_steps -= 1;
            } else if index % PAIRS_PER_MERGE == 0 && self.assume(a, b) {
                return true;
            }
            index += 1;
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
                    struct_style::COMPARED => self.equal_instances(a, b),
                    _ if let Some((a, b)) = a.floats().zip(b.floats()) => {
                        a.iter().zip(b).all(|(&a, &b)| same_float(a, b))
                    }
                    _ => self.equal_fields(a, b),
                }
            }
            (tag::STRUCT | tag::PROCEDURE, _) | (_, tag::STRUCT) => {
                let inner = (a.underlying(), b.underlying());
                if inner == (a, b) { self.equal_instances(a, b) } else { self.equal(inner.0, inner.1) }
            }
            _ => same_number(a, b),
        }
    }

    fn equal_instances(&mut self, a: Value, b: Value) -> bool {
        if compared(a).is_none_or(|[own, _]| compared(b).is_none_or(|[other, _]| own != other)) {
            return false;
        }
        self.pairs.as_mut().map(|pairs| pairs.push(Value::cons(a, b))).is_some() || are_linked(a, b)
    }

    /// Lists the pairs in all entries that could match. Where keys collide, that is more than is needed.
    #[cold]
    fn list_pairs_of_tables(&mut self, a: Table, b: Table) -> bool {
        for (key, value) in a.entries() {
            for (other_key, other_value) in crate::heap::without_new_hashes(|| b.colliding(key)) {
                _ = self.equal(key, other_key) && self.equal(value, other_value);
            }
        }
        true
    }

    fn equal_objects(&mut self, a: Value, b: Value) -> bool {
        match a.kind() {
            kind if kind != b.kind() => false,
            kind::SYMBOL => false,
            kind::STRING => same_text(a, b),
            kind::BYTES | kind::PATH => a.bytes() == b.bytes(),
            kind::VECTOR | kind::BOX | kind::MUTABLE_PAIR | kind::REGEXP | kind::BYTE_REGEXP | kind::IMAGE => {
                self.equal_fields(a, b)
            }
            kind::HASH if self.pairs.is_some() => {
                self.is_assumed(a, b, Table(a).count()) || self.list_pairs_of_tables(Table(a), Table(b))
            }
            kind::HASH => {
                self.is_assumed(a, b, Table(a).count()) || Table(a).same_entries(Table(b), &mut |a, b| self.equal(a, b))
            }
            _ => same_number(a, b),
        }
    }

    #[inline]
    fn equal_fields(&mut self, a: Value, b: Value) -> bool {
        let (first, second) = (a.fields(), b.fields());
        first.len() == second.len()
            && (self.is_assumed(a, b, first.len()) || first.iter().zip(second).all(|(&a, &b)| self.equal(a, b)))
    }

    /// Whether two objects with this many parts each need not be looked into.
    #[inline]
    fn is_assumed(&mut self, a: Value, b: Value, parts: usize) -> bool {
        if parts > self.plain_steps {
            return self.assume(a, b);
        }
        self.plain_steps -= parts;
        false
    }

    #[cold]
    fn assume(&mut self, a: Value, b: Value) -> bool {
        let classes = self.classes.get_or_insert_default();
        let (a, b) = (classes.root(a), classes.root(b));
        self.plain_steps = 0;
        if a == b {
            classes.halvings = PLAIN_STEPS.ilog2();
            return true;
        }
        classes.parents.insert(a, b);
        if classes.parents.len().is_multiple_of(MERGES) {
            self.plain_steps = PLAIN_STEPS >> classes.halvings;
            classes.halvings = classes.halvings.saturating_sub(1);
        }
        false
    }
}
