//! Comparisons of numbers. NaN fails them all, so a false one says less than a true one.

use scvc_core::table::{Comparison, Op};

use super::Sum;
use crate::domain::{AbstractValue, Bound, Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Path, Question, Value};
use crate::solver::Relation;

impl Engine<'_> {
    pub fn integer(&mut self, integer: i128) -> Value {
        self.fresh(AbstractValue::number(Kinds::EXACT_INTEGER, Range::integer(integer)))
    }

    /// The path on which the comparison holds, and that on which it does not.
    pub fn compare(&mut self, path: Path, comparison: Comparison, first: Value, second: Value) -> [Option<Path>; 2] {
        self.note_thresholds(&path, &[first, second]);
        let (low, relation, high) = match comparison {
            Comparison::Less => (first, Relation::AboveZero, second),
            Comparison::AtMost => (first, Relation::AtLeastZero, second),
            Comparison::Equal => (first, Relation::Zero, second),
            Comparison::AtLeast => (second, Relation::AtLeastZero, first),
            Comparison::Greater => (second, Relation::AboveZero, first),
        };
        if (self.kinds(&path, low) | self.kinds(&path, high)).within(Kinds::ORDERED) {
            return [self.order(path.clone(), low, relation, high), self.disorder(path, low, relation, high)];
        }
        // Constraints cannot say "or it is NaN", but the same question keeps its answer.
        let question = Question::Inexact(Op::Compare(comparison), first, second);
        let known = path.answer(&question);
        let yes =
            (known != Some(Value::FALSE)).then(|| self.order_loosely(path.clone(), low, relation, high)).flatten();
        let no = (known != Some(Value::TRUE)).then(|| self.disorder_loosely(path, low, relation, high)).flatten();
        [(yes, Value::TRUE), (no, Value::FALSE)].map(|(path, answer)| {
            let mut path = path?;
            path.remember(question.clone(), answer);
            Some(path)
        })
    }

    /// Known numbers that the code compares with are where its counters are likely to stop.
    pub fn note_thresholds(&mut self, path: &Path, values: &[Value]) {
        for &value in values {
            let abstraction = self.abstraction(path, value);
            if let Some(at) =
                abstraction.range().as_point().or(abstraction.size().as_point().filter(|&size| size > 0.0))
            {
                self.run.add_threshold(at);
                self.findings.add_threshold(at);
            }
        }
    }

    /// The path on which `high - low` is related so to zero. Both are ordered numbers.
    fn order(&mut self, mut path: Path, low: Value, relation: Relation, high: Value) -> Option<Path> {
        let difference = self.sum_of(&path, high).minus(&self.sum_of(&path, low));
        let ranges = [low, high].map(|value| self.abstraction(&path, value).range());
        for (value, other, is_low) in [(low, ranges[1], true), (high, ranges[0], false)] {
            let abstraction = beside(self.abstraction(&path, value), other, relation, is_low);
            self.set_abstraction(&mut path, value, abstraction)?;
        }
        match difference {
            Some(difference) => self.supposing(path, difference, relation),
            None => Some(path),
        }
    }

    fn disorder(&mut self, path: Path, low: Value, relation: Relation, high: Value) -> Option<Path> {
        self.order(path, high, opposite(relation), low)
    }

    /// A complex number can be `=` to a real one, and its size is not known.
    fn order_loosely(&mut self, mut path: Path, low: Value, relation: Relation, high: Value) -> Option<Path> {
        self.restrict(&mut path, low, !Kinds::NAN)?;
        self.restrict(&mut path, high, !Kinds::NAN)?;
        if (self.kinds(&path, low) | self.kinds(&path, high)).within(Kinds::ORDERED) {
            return self.order(path, low, relation, high);
        }
        self.narrow_by_ordered(path, low, relation, high)
    }

    fn disorder_loosely(&mut self, path: Path, low: Value, relation: Relation, high: Value) -> Option<Path> {
        self.narrow_by_ordered(path, high, opposite(relation), low)
    }

    /// Narrows the ordered numbers of each value by the other, if that one is surely ordered.
    fn narrow_by_ordered(&mut self, mut path: Path, low: Value, relation: Relation, high: Value) -> Option<Path> {
        for (value, other, is_low) in [(low, high, true), (high, low, false)] {
            if self.kinds(&path, other).within(Kinds::ORDERED) {
                let range = self.abstraction(&path, other).range();
                self.narrow(&mut path, value, |abstraction| beside(abstraction, range, relation, is_low))?;
            }
        }
        Some(path)
    }

    /// The path on which `low` is below `high`, or at most that, and the one on which it is not.
    pub fn compare_sums(&mut self, path: Path, low: &Sum, relation: Relation, high: &Sum) -> [Option<Path>; 2] {
        let Some(difference) = high.minus(low) else { return [Some(path.clone()), Some(path)] };
        let no = self.supposing(path.clone(), difference.negate(), opposite(relation));
        if no.is_none() { [Some(path), None] } else { [self.supposing(path, difference, relation), no] }
    }
}

/// How the negated difference is related to zero when the difference is not related so.
fn opposite(relation: Relation) -> Relation {
    match relation {
        Relation::Zero => Relation::NotZero,
        Relation::NotZero => Relation::Zero,
        Relation::AtLeastZero => Relation::AboveZero,
        Relation::AboveZero => Relation::AtLeastZero,
    }
}

/// The values of `abstraction` that can be related so to a number in `other`.
fn beside(abstraction: &AbstractValue, other: Range, relation: Relation, is_low: bool) -> AbstractValue {
    let strictly = |bound: Bound| Bound { open: bound.open || relation == Relation::AboveZero, ..bound };
    match relation {
        Relation::Zero => abstraction.in_range(other),
        Relation::NotZero if other.as_point() == Some(0.0) => abstraction.without_zero(),
        Relation::NotZero => abstraction.in_range(abstraction.range().without_end(other)),
        _ if is_low => abstraction.in_range(Range::up_to(strictly(other.high))),
        _ => abstraction.in_range(Range::from(strictly(other.low))),
    }
}
