//! What the answer of a test says about the types of its operands. A test cannot have an answer
//! that leaves one of them no value.

use scvc_core::table::Comparison;
use scvc_scalars::Datum;

use super::Knowledge;
use super::interval::Interval;
use crate::ir::*;

const IMPOSSIBLE: [Type; 2] = [Type::NOTHING; 2];

impl Knowledge<'_> {
    /// The types of the first two operands; for a test of one, the second repeats it.
    pub(super) fn refine(&self, test: Test, operands: &[Atom], answer: bool) -> [Type; 2] {
        let first = self.of(operands[0]);
        if let Some((surely, possibly)) = test.bounds() {
            return [if answer { first.meet(&possibly) } else { first.without(&surely) }; 2];
        }
        let second = operands.get(1).map_or(first, |&operand| self.of(operand));
        let unless = |known: Option<bool>| if known == Some(!answer) { IMPOSSIBLE } else { [first, second] };
        match self.cheapest(test, operands) {
            Test::Eq | Test::Eqv | Test::Equal if operands[0] == operands[1] => unless(Some(true)),
            Test::Eq => refine_eq(&first, &second, answer),
            Test::Compare(comparison) => refine_comparison(comparison, &first, &second, answer),
            Test::Index if answer => [first.meet(&Type::fixnums(0, second.high - 1)), second.with_fixnums(1, i64::MAX)],
            Test::Index => {
                unless((first.is(Kinds::FIXNUM) && first.low >= 0 && first.high < second.low).then_some(true))
            }
            Test::Values(count) => [refine_values(&first, count, answer); 2],
            Test::Wrapper => unless(first.layout().map(|layout| matches!(layout, Layout::Wrapper(_)))),
            Test::Procedure(procedure) => unless(first.layout().map(|layout| layout == Layout::Closure(procedure))),
            Test::Even | Test::Odd => unless(match first.constant() {
                Some(Atom::Fixnum(value)) => Some((value % 2 == 0) == (test == Test::Even)),
                _ => None,
            }),
            Test::Accepts | Test::AcceptsKeywords => unless(self.accepts(&first, &second, operands.get(2))),
            _ => [first, second],
        }
    }

    /// A test with the same answer: one of words where an operand equals nothing but itself.
    pub fn cheapest(&self, test: Test, operands: &[Atom]) -> Test {
        let by_identity = match test {
            Test::Eqv => !Kinds::NUMBER | Kinds::FIXNUM,
            Test::Equal => Kinds::ATOMIC,
            _ => return test,
        };
        if operands[..2].iter().any(|&operand| self.of(operand).is(by_identity)) { Test::Eq } else { test }
    }

    fn accepts(&self, procedure: &Type, count: &Type, keywords: Option<&Atom>) -> Option<bool> {
        let Layout::Closure(procedure) = procedure.layout()? else { return None };
        let arity = &self.tables.procedures[procedure].arity;
        let given = match keywords {
            Some(&Atom::Literal(literal)) => keyword_names(&self.tables.literals[literal].datum),
            Some(_) => return None,
            None => Vec::new(),
        };
        let counts = count.is(Kinds::FIXNUM).then(|| count.low.clamp(0, 63)..=count.high.clamp(0, 63))?;
        let mut answers = counts.map(|count| arity.accepts(count as usize, &given));
        let answer = answers.next()?;
        answers.all(|other| other == answer).then_some(answer)
    }
}

fn keyword_names(list: &Datum) -> Vec<&str> {
    let Datum::List(items) = list else { return Vec::new() };
    items.iter().filter_map(|item| if let Datum::Keyword(name) = item { Some(name.as_str()) } else { None }).collect()
}

fn refine_values(results: &Type, count: u32, answer: bool) -> Type {
    let wanted = Type::identified(Kinds::VALUES, Identity::Made(Layout::Values(count)));
    match results.identity {
        _ if !answer => results.without(&wanted),
        Identity::Made(_) if results.identity != wanted.identity => Type::NOTHING,
        _ => wanted.meet(results),
    }
}

fn refine_eq(first: &Type, second: &Type, answer: bool) -> [Type; 2] {
    if !answer {
        let other_than =
            |known: &Type, other: &Type| if other.constant().is_some() { known.without(other) } else { *known };
        return [other_than(first, second), other_than(second, first)];
    }
    let both = first.meet(second);
    match (first.identity, second.identity) {
        (Identity::Constant(one), Identity::Constant(other)) if one != other => [both.only(!IDENTIFIED); 2],
        _ => [both; 2],
    }
}

/// Only exact integers are narrowed, and only against exact integers, for which the opposite of a
/// comparison is another comparison.
fn refine_comparison(comparison: Comparison, first: &Type, second: &Type, answer: bool) -> [Type; 2] {
    let numbers = if comparison == Comparison::Equal { Kinds::NUMBER } else { Kinds::REAL };
    let (first, second) = (first.only(numbers), second.only(numbers));
    let ordered = |lesser, greater, gap| [at_most(lesser, greater, gap), at_least(greater, lesser, gap)];
    let swapped = |[first, second]: [Type; 2]| [second, first];
    match (comparison, answer) {
        (Comparison::Less, true) | (Comparison::AtLeast, false) => ordered(&first, &second, 1),
        (Comparison::AtMost, true) | (Comparison::Greater, false) => ordered(&first, &second, 0),
        (Comparison::Greater, true) | (Comparison::AtMost, false) => swapped(ordered(&second, &first, 1)),
        (Comparison::AtLeast, true) | (Comparison::Less, false) => swapped(ordered(&second, &first, 0)),
        (Comparison::Equal, true) => {
            [(&first, &second), (&second, &first)].map(|(one, other)| at_least(&at_most(one, other, 0), other, 0))
        }
        (Comparison::Equal, false) => {
            [(&first, &second), (&second, &first)].map(|(one, other)| match other.constant() {
                Some(Atom::Fixnum(_)) => one.without(other),
                _ => *one,
            })
        }
    }
}

/// The values of `known` that are at least `gap` below some value of `other`.
fn at_most(known: &Type, other: &Type, gap: i128) -> Type {
    bounded(known, other, |other| Interval { low: i128::MIN, high: other.high - gap })
}

fn at_least(known: &Type, other: &Type, gap: i128) -> Type {
    bounded(known, other, |other| Interval { low: other.low + gap, high: i128::MAX })
}

fn bounded(known: &Type, other: &Type, allowed: impl Fn(Interval) -> Interval) -> Type {
    match Interval::of(other).filter(|_| other.is(Kinds::INTEGER)) {
        Some(interval) => known.meet(&allowed(interval).to_type().join(&Type::of(!Kinds::INTEGER))),
        None => *known,
    }
}
