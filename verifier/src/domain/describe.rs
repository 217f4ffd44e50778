//! An abstract value in words, for the report on a check that is not proved.

use rustc_hash::FxHashSet;

use super::{AbstractValue, Kinds, Member, Range};

/// Wider groups come before their parts.
const NAMES: &[(Kinds, &str)] = &[
    (Kinds::NUMBER, "a number"),
    (Kinds::REAL, "a real number"),
    (Kinds::RATIONAL, "a rational number"),
    (Kinds::FLOAT, "a float"),
    (Kinds::EXACT, "an exact number"),
    (Kinds::INTEGER, "an integer"),
    (Kinds::EXACT_INTEGER, "an exact integer"),
    (Kinds::EVEN, "an even integer"),
    (Kinds::ODD, "an odd integer"),
    (Kinds::FRACTION, "a fraction"),
    (Kinds::FINITE_FLOAT, "a finite float"),
    (Kinds::WHOLE_FLOAT, "a whole float"),
    (Kinds::EVEN_FLOAT, "an even float"),
    (Kinds::ODD_FLOAT, "an odd float"),
    (Kinds::BROKEN_FLOAT, "a float that is not whole"),
    (Kinds::INFINITY, "an infinity"),
    (Kinds::NAN, "+nan.0"),
    (Kinds::COMPLEX, "a complex number"),
    (Kinds::BOOLEAN, "a boolean"),
    (Kinds::TRUE, "#t"),
    (Kinds::FALSE, "#f"),
    (Kinds::NULL, "'()"),
    (Kinds::PAIR, "a pair"),
    (Kinds::VOID, "void"),
    (Kinds::EOF, "eof"),
    (Kinds::ABSENT, "undefined"),
    (Kinds::SYMBOL, "a symbol"),
    (Kinds::KEYWORD, "a keyword"),
    (Kinds::CHAR, "a character"),
    (Kinds::STRING.difference(Kinds::NUMERAL), "a string"),
    (Kinds::FIXED_STRING, "an immutable string"),
    (Kinds::MUTABLE_STRING, "a mutable string"),
    (Kinds::BYTES, "a byte string"),
    (Kinds::VECTOR, "a vector"),
    (Kinds::FIXED_VECTOR, "an immutable vector"),
    (Kinds::MUTABLE_VECTOR, "a vector"),
    (Kinds::MUTABLE_BOX, "a box"),
    (Kinds::HASH, "a hash table"),
    (Kinds::FIXED_HASH, "an immutable hash table"),
    (Kinds::MUTABLE_HASH, "a mutable hash table"),
    (Kinds::STRUCT, "a struct"),
    (Kinds::PROCEDURE, "a procedure"),
    (Kinds::CONTRACT, "a contract"),
    (Kinds::VALUES, "multiple values"),
];

/// A description with more alternatives than this says nothing useful.
const MOST_ALTERNATIVES: usize = 7;

impl AbstractValue {
    /// `name` gives the words for a member, if it has any.
    pub fn describe(&self, name: impl Fn(Member) -> Option<String>) -> String {
        let mut words: Vec<String> = Vec::new();
        let mut left = self.kinds;
        for kind in self.listed.iter() {
            if let Some(names) = self.members(kind).map(&name).collect::<Option<Vec<_>>>() {
                words.extend(names);
                left -= kind;
            }
        }
        if left.intersects(Kinds::NUMERAL) {
            left = (left - Kinds::NUMERAL) | Kinds::MUTABLE_STRING;
        }
        if let Some(at) = self.range.as_point().filter(|at| at.is_finite()) {
            words.extend(left.intersects(Kinds::EXACT).then(|| at.to_string()));
            words.extend(left.intersects(Kinds::FINITE_FLOAT).then(|| format!("{at:?}")));
            left -= Kinds::ORDERED;
        }
        for &(group, name) in NAMES {
            if group.within(left) {
                words.push(match group {
                    Kinds::INFINITY if !self.range.contains(f64::NEG_INFINITY) => "+inf.0".into(),
                    Kinds::INFINITY if !self.range.contains(f64::INFINITY) => "-inf.0".into(),
                    _ if group.intersects(Kinds::ORDERED) => format!("{name}{}", bounds(self.range)),
                    _ if group.within(Kinds::SIZED - Kinds::PAIR) && self.length == Range::point(0.0) => {
                        format!("{name} that is empty")
                    }
                    _ => name.into(),
                });
                left -= group;
            }
        }
        let mut seen = FxHashSet::default();
        words.retain(|word| seen.insert(word.clone()));
        words.extend((!left.is_empty()).then(|| "another kind of value".to_string()));
        if words.len() > MOST_ALTERNATIVES { "almost anything".into() } else { words.join(" or ") }
    }
}

fn bounds(range: Range) -> String {
    let side = |bound: super::Bound, open, closed| {
        let known = bound.at.abs() < Range::LENGTHS.high.at / 2.0;
        known.then(|| format!(" {} {}", if bound.open { open } else { closed }, bound.at))
    };
    let sides = [side(range.low, "above", "at least"), side(range.high, "below", "at most")];
    sides.into_iter().flatten().collect::<Vec<_>>().join(" and")
}
