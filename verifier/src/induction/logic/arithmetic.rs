//! Integers of the logic, and Racket's arithmetic. Only that of exact integers is known; other reals are just ordered.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use scvc_core::table::{self, Comparison, Kind, Primitive};

use super::{Op, Term, Terms, tag};
use crate::solver::formula::Sort;

/// A larger constant is not multiplied out, so that repeated squaring cannot fill the memory.
const MOST_BITS: u64 = 256;

impl Terms {
    pub fn number<N: Into<BigInt>>(&self, number: N) -> Term {
        self.intern(Op::Sum(Box::new([number.into()])), &[])
    }

    pub fn as_number(&self, term: Term) -> Option<BigInt> {
        let (constant, multiples) = self.linear(term);
        multiples.is_empty().then_some(constant)
    }

    /// An integer as a constant plus multiples of terms that are no sums.
    pub fn linear(&self, term: Term) -> (BigInt, Vec<(BigInt, Term)>) {
        let node = self.node(term);
        let Op::Sum(factors) = &node.op else { return (BigInt::zero(), vec![(BigInt::one(), term)]) };
        (factors[node.operands.len()].clone(), factors.iter().cloned().zip(node.operands.iter().copied()).collect())
    }

    pub fn sum(&self, multiples: impl IntoIterator<Item = (BigInt, Term)>) -> Term {
        let (mut constant, mut factors) = (BigInt::zero(), BTreeMap::<Term, BigInt>::new());
        for (factor, term) in multiples {
            let (own, parts) = self.linear(term);
            constant += &factor * own;
            parts.into_iter().for_each(|(own, part)| *factors.entry(part).or_default() += &factor * own);
        }
        let (terms, factors): (Vec<Term>, Vec<BigInt>) = factors.into_iter().filter(|it| !it.1.is_zero()).unzip();
        match &factors[..] {
            [only] if only.is_one() && constant.is_zero() => terms[0],
            _ => self.intern(Op::Sum(factors.into_iter().chain([constant]).collect()), &terms),
        }
    }

    pub fn plus(&self, first: Term, second: Term) -> Term {
        self.sum([(1.into(), first), (1.into(), second)])
    }

    pub fn minus(&self, first: Term, second: Term) -> Term {
        self.sum([(1.into(), first), ((-1).into(), second)])
    }

    pub fn times(&self, first: Term, second: Term) -> Term {
        self.build(Op::Times, &[first, second])
    }

    pub fn at_most(&self, first: Term, second: Term) -> Term {
        self.build(Op::AtMostZero, &[self.minus(first, second)])
    }

    pub fn below(&self, first: Term, second: Term) -> Term {
        self.not(self.at_most(second, first))
    }

    /// The remainder that is at least zero.
    pub(super) fn residue(&self, dividend: Term, divisor: Term) -> Term {
        self.minus(dividend, self.times(divisor, self.build(Op::Quotient, &[dividend, divisor])))
    }

    pub(super) fn magnitude(&self, number: Term) -> Term {
        self.choose(self.at_most(self.number(0), number), number, self.minus(self.number(0), number))
    }

    pub(super) fn simplify_arithmetic(&self, op: &Op, operands: &[Term]) -> Option<Term> {
        let small = |term| self.as_number(term).filter(|number| number.bits() <= MOST_BITS);
        Some(match (op, operands) {
            (Op::Sum(factors), _) => {
                self.sum(factors.iter().cloned().zip(operands.iter().copied().chain([self.number(1)])))
            }
            (Op::AtMostZero, &[only]) => self.truth(!self.as_number(only)?.is_positive()),
            (Op::Equal, &[first, second]) if self.node(first).sort == Sort::Int => {
                self.truth(self.as_number(self.minus(first, second))?.is_zero())
            }
            (Op::Times, &[first, second]) if let Some(factor) = small(first) => self.sum([(factor, second)]),
            (Op::Times, &[first, second]) if let Some(factor) = small(second) => self.sum([(factor, first)]),
            (Op::Times, &[first, second]) if first > second => self.times(second, first),
            (Op::Compare(comparison), &[first, second]) => {
                let [(Term::YES, first), (Term::YES, second)] = [first, second].map(|it| self.exact(it)) else {
                    return None;
                };
                self.compare_integers(*comparison, first, second)
            }
            _ => return None,
        })
    }

    pub fn integer(&self, number: Term) -> Term {
        self.intern(Op::Integer, &[number])
    }

    pub fn floor(&self, value: Term) -> Term {
        self.build(Op::Floor, &[value])
    }

    /// A condition under which a value surely is an exact integer, and that integer. A sum of two fractions may be
    /// one too, and leaving that case out keeps polynomials plain.
    pub fn exact(&self, value: Term) -> (Term, Term) {
        match self.as_choice(value) {
            Some([test, yes, no]) if self.node(yes).op == Op::Integer && matches!(self.node(no).op, Op::Apply(_)) => {
                (test, self.floor(yes))
            }
            _ => (self.is(Kind::ExactInteger, value), self.floor(value)),
        }
    }

    pub fn compare(&self, comparison: Comparison, first: Term, second: Term) -> Term {
        match comparison {
            Comparison::Greater => self.compare(Comparison::Less, second, first),
            Comparison::AtLeast => self.compare(Comparison::AtMost, second, first),
            _ => self.build(Op::Compare(comparison), &[first, second]),
        }
    }

    pub fn compare_integers(&self, comparison: Comparison, first: Term, second: Term) -> Term {
        match comparison {
            Comparison::Less => self.below(first, second),
            Comparison::AtMost => self.at_most(first, second),
            Comparison::Equal => self.equal(first, second),
            Comparison::AtLeast => self.at_most(second, first),
            Comparison::Greater => self.below(second, first),
        }
    }

    /// What an [`Op::Compare`] means. It is false of NaN and of what is no number.
    pub(super) fn comparison(&self, comparison: Comparison, values: [Term; 2]) -> Term {
        let [(first_is_exact, first), (second_is_exact, second)] = values.map(|value| self.exact(value));
        let kind = if comparison == Comparison::Equal { Kind::Number } else { Kind::Real };
        let general =
            values.map(|value| self.is(kind, value)).into_iter().chain([self.intern(Op::Order(comparison), &values)]);
        let exactly = self.compare_integers(comparison, first, second);
        self.choose(self.all([first_is_exact, second_is_exact]), exactly, self.all(general))
    }

    /// The axiom of an [`Op::Order`]. Most programs compare only exact integers, and their questions are far smaller without it.
    pub fn meaning_of_order(&self, order: Term) -> Term {
        let node = self.node(order);
        let (&Op::Order(comparison), &[first, second]) = (&node.op, &node.operands[..]) else { return Term::YES };
        let by = |op: Op, how| self.compare_integers(how, self.build(op.clone(), &[first]), self.build(op, &[second]));
        let holds =
            self.choose(by(Op::Floor, Comparison::Equal), by(Op::Fraction, comparison), by(Op::Floor, comparison));
        let both = |tags| self.all([first, second].map(|value| self.has_tag(tags, value)));
        let holds = self.all([both((tag::INTEGER, tag::INFINITY)), holds]);
        let [least, greatest] = [false, true].map(|is_positive| self.floor(self.infinity(is_positive)));
        let is_between =
            |value| self.all([self.below(least, self.floor(value)), self.below(self.floor(value), greatest)]);
        let has_place = |value| self.implies(self.is(Kind::Rational, value), is_between(value));
        self.all([
            has_place(first),
            has_place(second),
            self.implies(both((tag::INTEGER, tag::NAN)), self.equal(order, holds)),
        ])
    }

    /// The result of a primitive on numbers or characters that has passed its checks. `decide` simplifies a condition.
    pub fn calculate(&self, row: &'static Primitive, operands: &[Term], decide: impl Fn(Term) -> Term) -> Term {
        let otherwise = self.intern(Op::Apply(row), operands);
        let table::Implementation::Intrinsic(op) = row.implementation else { return otherwise };
        let (conditions, integers): (Vec<Term>, Vec<Term>) = operands.iter().map(|&it| self.exact(it)).unzip();
        let (are_exact, zero) = (decide(self.all(conditions)), self.integer(self.number(0)));
        let is_even = |number| self.equal(self.residue(number, self.number(2)), self.number(0));
        let exactly = match (op, &integers[..]) {
            (table::Op::Compare(how), &[first, second]) if are_exact == Term::YES => {
                return self.boolean(self.compare_integers(how, first, second));
            }
            (table::Op::Compare(how), _) => return self.boolean(self.compare(how, operands[0], operands[1])),
            (table::Op::Sign(how), _) => return self.boolean(self.compare(how, operands[0], zero)),
            (table::Op::CompareChars(how), &[first, second]) => {
                return self.boolean(self.compare_integers(how, first, second));
            }
            (table::Op::CharToInteger, &[code]) => return self.integer(code),
            (table::Op::IsEven | table::Op::IsOdd, &[number]) => {
                let exactly = if op == table::Op::IsEven { is_even(number) } else { self.not(is_even(number)) };
                return self.boolean(self.choose(are_exact, exactly, self.is_true(otherwise)));
            }
            _ => self.calculate_exactly(op, &integers),
        };
        exactly.map_or(otherwise, |exactly| self.choose(are_exact, self.integer(exactly), otherwise))
    }

    fn calculate_exactly(&self, op: table::Op, integers: &[Term]) -> Option<Term> {
        use table::Op::*;
        let (zero, one) = (self.number(0), self.number(1));
        let quotient = |dividend, divisor| self.build(Op::Quotient, &[dividend, divisor]);
        let signed = |number: Term, like: Term| self.choose(self.below(like, zero), self.minus(zero, number), number);
        Some(match (op, integers) {
            (Add, &[first, second]) => self.plus(first, second),
            (Subtract, &[first, second]) => self.minus(first, second),
            (Multiply, &[first, second]) => self.times(first, second),
            (Negate, &[only]) => self.minus(zero, only),
            (Add1, &[only]) => self.plus(only, one),
            (Sub1, &[only]) => self.minus(only, one),
            (Abs, &[only]) => self.magnitude(only),
            (Floor | Ceiling | Round | Truncate | ToExact, &[only]) => only,
            (Min, &[first, second]) => self.choose(self.at_most(first, second), first, second),
            (Max, &[first, second]) => self.choose(self.at_most(first, second), second, first),
            (Quotient, &[first, second]) => signed(quotient(self.magnitude(first), second), first),
            (Remainder, &[first, second]) => signed(self.residue(self.magnitude(first), second), first),
            (Modulo, &[first, second]) => {
                let residue = self.residue(first, second);
                let is_negative = self.all([self.below(second, zero), self.below(zero, residue)]);
                self.choose(is_negative, self.plus(residue, second), residue)
            }
            (Shift, &[number, count]) => {
                let count = i8::try_from(self.as_number(count)?).ok()?;
                let power = self.number(BigInt::one() << count.unsigned_abs());
                if count < 0 { quotient(number, power) } else { self.times(number, power) }
            }
            _ => return None,
        })
    }
}
