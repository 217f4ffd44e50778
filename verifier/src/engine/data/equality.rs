//! `eq?`, `eqv?` and `equal?`.
//!
//! Addresses say nothing of identity, since one object can have several. So values with parts are
//! told apart only by their kinds and sizes.

use scvc_core::table::{Comparison, Op};

use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};
use crate::solver::Relation;

/// `eq?` compares the integers in this range by value.
const FIXNUMS: Range = Range::between(-1e18, 1e18);

impl Engine<'_> {
    /// The path on which the values are the same by `op`, and that on which they are not.
    pub fn equality(&mut self, mut path: Path, op: Op, first: Value, second: Value) -> [Option<Path>; 2] {
        if self.tighten(&mut path, first).and_then(|()| self.tighten(&mut path, second)).is_none() {
            return [None, None];
        }
        let abstractions = [first, second].map(|value| self.abstraction(&path, value).clone());
        let by_value = abstractions.iter().any(|abstraction| compares_by_value(op, abstraction));
        // Each read through a client's chaperone may give another chaperone of one value.
        if first == second
            && (op == Op::Equal || !self.may_be_interposed(&path, first, Kinds::ADDRESSED))
            && (by_value || op != Op::Eq || !abstractions[0].kinds().intersects(Kinds::NUMBER | Kinds::CALLABLE))
        {
            return [Some(path), None];
        }
        if by_value && (abstractions[0].kinds() | abstractions[1].kinds()).within(Kinds::EXACT) {
            return self.compare(path, Comparison::Equal, first, second);
        }
        if op != Op::Equal {
            let shared = abstractions[0].kinds() & abstractions[1].kinds();
            [first, second].into_iter().for_each(|value| self.note_identity(&path, value, shared));
        }
        self.note_thresholds(&path, &[first, second]);
        let [mine, theirs] = &abstractions;
        if self.may_be_one_object(mine, theirs) || self.may_be_one_object(theirs, mine) {
            return [Some(path.clone()), Some(path)];
        }
        let yes = self.same(path.clone(), [first, second], &abstractions);
        let no =
            if by_value && yes.is_some() { self.different(path, [first, second], &abstractions) } else { Some(path) };
        [yes, no]
    }

    /// Whether the values have one name, or are the same integer or symbol.
    pub fn surely_same(&self, path: &Path, first: Value, second: Value) -> bool {
        let abstraction = self.abstraction(path, first);
        let is_integer = abstraction.kinds().within(Kinds::EXACT_INTEGER) && abstraction.range().as_integer().is_some();
        let is_symbol = abstraction.kinds() == Kinds::SYMBOL && abstraction.constant().is_some();
        first == second || ((is_integer || is_symbol) && abstraction == self.abstraction(path, second))
    }

    fn same(&mut self, mut path: Path, values: [Value; 2], abstractions: &[AbstractValue; 2]) -> Option<Path> {
        for (value, other) in [(values[0], &abstractions[1]), (values[1], &abstractions[0])] {
            let equal = self.abstraction(&path, value).meet(&other.equals());
            let equal = if self.world.strings_change { equal.unlisted(Kinds::WRITABLE_STRING) } else { equal };
            self.refine(&mut path, value, equal)?;
        }
        let kinds = self.kinds(&path, values[0]);
        let difference = match values {
            [first, second] if kinds.within(Kinds::ORDERED) => {
                self.sum_of(&path, first).minus(&self.sum_of(&path, second))
            }
            [first, second] if kinds.within(Kinds::SIZED | Kinds::NULL) && !self.may_lack_length(&path, first) => {
                self.size_of(&path, first).minus(&self.size_of(&path, second))
            }
            _ => None,
        };
        self.assume_all(&mut path, [difference], Relation::Zero)?;
        Some(path)
    }

    /// Takes the one value of either abstract value, if it has only one, out of the other.
    fn different(&mut self, mut path: Path, values: [Value; 2], abstractions: &[AbstractValue; 2]) -> Option<Path> {
        for (value, other) in [(values[0], &abstractions[1]), (values[1], &abstractions[0])] {
            let family = other.kinds().equal_kinds();
            if other.kinds().is_single() && other.kinds().within(Kinds::SINGLETON) {
                self.restrict(&mut path, value, !other.kinds())?;
            } else if let Some(id) = other.constant() {
                self.narrow(&mut path, value, |abstraction| {
                    let rest = abstraction.retain(|member| member.id != id || !family.contains(member.kind()));
                    let is_not_empty = rest.kinds().within(Kinds::STRING) && other.size() == Range::point(0.0);
                    if is_not_empty && family == Kinds::STRING { rest.with_size(Range::at_least(1.0)) } else { rest }
                })?;
            } else if other.kinds().within(Kinds::EXACT_INTEGER) && other.range().as_point().is_some() {
                self.narrow(&mut path, value, |abstraction| {
                    let exact = abstraction.only(Kinds::EXACT);
                    let exact = if other.may_be_zero() { exact.without_zero() } else { exact };
                    exact.in_range(exact.range().without_end(other.range())).join(&abstraction.only(!Kinds::EXACT))
                })?;
            }
        }
        Some(path)
    }
}

/// Whether `op` holds between a value of this abstract value and every value that is `equal?` to it.
pub(super) fn compares_by_value(op: Op, abstraction: &AbstractValue) -> bool {
    match op {
        Op::Eq => {
            abstraction.kinds().within(Kinds::IMMEDIATE | Kinds::EXACT_INTEGER) && abstraction.range().within(FIXNUMS)
        }
        Op::Eqv => abstraction.kinds().within(Kinds::IMMEDIATE | Kinds::NUMBER),
        _ => true,
    }
}
