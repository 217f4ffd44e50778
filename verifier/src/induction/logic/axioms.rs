//! What the solver must be told about the terms of a question. Each formula here is true of all values.

use num_bigint::BigInt;
use scvc_core::table::{self, Implementation, Kind};

use super::{Made, Op, Term, Terms, tag};

/// A product with more terms than this is not multiplied out.
const MOST_MONOMIALS: usize = 16;
const HIGHEST_DEGREE: usize = 6;

impl Terms {
    /// What a term is short for, if it is.
    pub fn expansion(&self, term: Term) -> Option<Term> {
        let node = self.node(term);
        match (&node.op, &node.operands[..]) {
            (&Op::Compare(comparison), &[first, second]) => Some(self.comparison(comparison, [first, second])),
            (&Op::HasTag((first, last)), _) => {
                let (tag, [low, high]) =
                    (self.intern(Op::Tag, &node.operands), [first, last].map(|it| self.number(it)));
                let is_within = || {
                    self.all([
                        self.at_most(low, tag),
                        if last == i32::MAX { Term::YES } else { self.at_most(tag, high) },
                    ])
                };
                Some(if first == last { self.equal(tag, low) } else { is_within() })
            }
            _ => None,
        }
    }

    /// The axioms that come with a term. Those that simplifying would make trivial are written with `intern`.
    pub fn axioms(&self, term: Term) -> Vec<Term> {
        let (node, zero) = (self.node(term), self.number(0));
        let has = |op, value| self.equal(self.intern(op, &[term]), value);
        let mut axioms = Vec::from_iter(self.plain_tag(&node.op).map(|tag| has(Op::Tag, self.number(tag))));
        axioms.extend(self.facts.borrow().get(&term));
        match (&node.op, &node.operands[..]) {
            (Op::Integer | Op::Atom(..), _) => axioms.push(has(Op::Floor, self.floor(term))),
            (Op::Floor, &[value]) if self.plain_tag(&self.node(value).op).is_none() => {
                axioms.push(self.implies(self.is(Kind::ExactInteger, value), self.equal(value, self.integer(term))));
            }
            (Op::Fraction, &[value]) => {
                let is_broken = self.has_tag((tag::FRACTION, tag::BROKEN_FLOAT), value);
                axioms.push(self.choose(is_broken, self.below(zero, term), self.equal(term, zero)));
            }
            (Op::Length, &[value]) => {
                axioms.extend([
                    self.at_most(zero, term),
                    self.implies(self.is(Kind::Null, value), self.equal(term, zero)),
                ]);
                let has_pairs = self.all([self.is(Kind::List, value), self.is(Kind::Pair, value)]);
                axioms.push(self.implies(has_pairs, self.below(zero, term)));
            }
            (Op::IsList, &[value]) => {
                let [is_null, is_pair] = [Kind::Null, Kind::Pair].map(|kind| self.is(kind, value));
                axioms.extend([self.implies(is_null, term), self.implies(term, self.any([is_null, is_pair]))]);
            }
            // Only a list has a length that its `cdr` tells, since a chain of pairs may be a cycle.
            (Op::Field(Made::Pair, 1), &[pair]) => {
                let is_list = self.intern(Op::IsList, &[pair]);
                let is_longer =
                    self.equal(self.intern(Op::Length, &[pair]), self.plus(self.length(term), self.number(1)));
                let facts = [self.equal(is_list, self.is(Kind::List, term)), self.implies(is_list, is_longer)];
                axioms.push(self.implies(self.is(Kind::Pair, pair), self.all(facts)));
            }
            (&Op::Make(made @ (Made::Pair | Made::Values(_))), parts) => {
                axioms.extend(parts.iter().enumerate().map(|(index, &part)| has(Op::Field(made, index), part)));
            }
            (Op::Make(Made::Struct(..)), parts) => {
                axioms.extend(
                    parts.iter().enumerate().map(|(index, &part)| has(Op::Field(Made::ANY_STRUCT, index), part)),
                );
            }
            (Op::Apply(row), operands) if let Implementation::Intrinsic(op) = row.implementation => {
                axioms.extend(self.kind_of_result(op, term, operands));
            }
            (Op::Times, &[first, second]) => axioms.extend(self.of_product(term, first, second)),
            (Op::Quotient, &[dividend, divisor]) => axioms.push(self.of_quotient(term, dividend, divisor)),
            _ => {}
        }
        axioms
    }

    fn kind_of_result(&self, op: table::Op, result: Term, operands: &[Term]) -> Option<Term> {
        use table::Op::*;
        let closed = |kind| self.implies(self.all(operands.iter().map(|&it| self.is(kind, it))), self.is(kind, result));
        let is_number = self.is(Kind::Number, result);
        match op {
            Add | Subtract | Multiply | Negate | Add1 | Sub1 | Abs | Min | Max | Quotient | Remainder | Modulo => {
                Some(self.all([is_number, closed(Kind::Real), closed(Kind::ExactInteger)]))
            }
            Divide | Floor | Ceiling | Round | Truncate | ToInexact => Some(self.all([is_number, closed(Kind::Real)])),
            BitAnd | BitOr | BitXor => Some(self.all([self.is(Kind::ExactInteger, result), closed(Kind::Natural)])),
            Shift => Some(self.is(Kind::ExactInteger, result)),
            _ => None,
        }
    }

    /// The factors of a product of some terms that are no sums, unless there are too many.
    fn factors(&self, mut waiting: Vec<Term>) -> Option<Vec<Term>> {
        let mut factors = Vec::new();
        while let Some(term) = waiting.pop() {
            let node = self.node(term);
            match node.op == Op::Times && node.operands.iter().all(|&it| !matches!(self.node(it).op, Op::Sum(_))) {
                true => waiting.extend(&node.operands),
                false => factors.push(term),
            }
            if factors.len() + waiting.len() > HIGHEST_DEGREE {
                return None;
            }
        }
        factors.sort_unstable();
        Some(factors)
    }

    /// A product equals its normal form as a polynomial, and has the sign that its factors give it.
    fn of_product(&self, product: Term, first: Term, second: Term) -> Vec<Term> {
        if let Some([test, ..]) = self.as_choice(first).or(self.as_choice(second)) {
            let branch = |holds| {
                let mut decided = self.substitution(&[test], &[self.truth(holds)]);
                self.times(decided(first), decided(second))
            };
            return vec![self.equal(product, self.choose(test, branch(true), branch(false)))];
        }
        let (zero, one) = (self.number(0), self.number(1));
        let [left, right] = [first, second].map(|factor| {
            let (constant, multiples) = self.linear(factor);
            multiples.into_iter().chain([(constant, one)]).collect::<Vec<_>>()
        });
        let mut axioms = vec![self.equal(product, self.intern(Op::Times, &[second, first]))];
        let monomial = |((own, first), (other, second)): (&(BigInt, Term), &(BigInt, Term))| {
            let factors = self.factors(vec![*first, *second])?;
            Some((own * other, factors.into_iter().fold(one, |all, factor| self.times(all, factor))))
        };
        if left.len() * right.len() <= MOST_MONOMIALS {
            let monomials = left.iter().flat_map(|first| right.iter().map(move |second| (first, second))).map(monomial);
            axioms.extend(monomials.collect::<Option<Vec<_>>>().map(|all| self.equal(product, self.sum(all))));
        }
        for (factor, other) in [(first, second), (second, first)] {
            let (is_large, is_small) = (self.at_most(one, factor), self.below(factor, zero));
            let grows = |product| {
                self.choose(self.at_most(zero, other), self.at_most(other, product), self.at_most(product, other))
            };
            axioms.extend([
                self.implies(is_large, grows(product)),
                self.implies(is_small, grows(self.minus(zero, product))),
            ]);
            axioms.push(
                self.implies(self.any([factor, other].map(|it| self.equal(it, zero))), self.equal(product, zero)),
            );
            axioms.push(self.implies(self.equal(factor, one), self.equal(product, other)));
        }
        axioms
    }

    fn of_quotient(&self, quotient: Term, dividend: Term, divisor: Term) -> Term {
        let (zero, residue) = (self.number(0), self.residue(dividend, divisor));
        let mut facts = vec![self.at_most(zero, residue), self.below(residue, self.magnitude(divisor))];
        if self.as_number(divisor).is_none() {
            facts.push(self.implies(self.equal(dividend, divisor), self.equal(quotient, self.number(1))));
            let product = self.node(dividend);
            if product.op == Op::Times {
                let is_factor = self.any(product.operands.iter().map(|&factor| self.equal(factor, divisor)));
                facts.push(self.implies(is_factor, self.equal(residue, zero)));
            }
        }
        self.implies(self.not(self.equal(divisor, zero)), self.all(facts))
    }

    /// How one product compares with another, whose factors are greater.
    pub fn of_two_products(&self, lesser: Term, greater: Term) -> Vec<Term> {
        let (zero, one, [own, other]) = (self.number(0), self.number(1), [lesser, greater].map(|it| self.node(it)));
        let mut axioms = Vec::new();
        for (first, second) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let [x, y] = [own.operands[first], own.operands[1 - first]];
            let [dx, dy] = [self.minus(other.operands[second], x), self.minus(other.operands[1 - second], y)];
            let rise = self.minus(greater, lesser);
            let steps = |by| self.all([self.equal(dx, one), self.equal(dy, by)]);
            axioms.push(self.implies(steps(zero), self.equal(rise, y)));
            axioms.push(self.implies(steps(one), self.equal(rise, self.plus(self.plus(x, y), one))));
            let is_greater = self.all([self.at_most(one, dx), self.at_most(zero, y), self.at_most(zero, dy)]);
            let keeps_sign = self.any([self.equal(dy, zero), self.at_most(zero, x)]);
            axioms.push(self.implies(self.all([is_greater, keeps_sign]), self.at_most(y, rise)));
        }
        axioms
    }

    /// Of three quotients: where a number divides two others, it divides their difference, and the residue of one by
    /// the other. That is what Euclid's algorithm rests on.
    pub fn of_three_quotients(&self, quotients: [Term; 3]) -> Vec<Term> {
        let ([a, b, c], zero) = (quotients.map(|it| self.node(it).operands.clone()), self.number(0));
        if a[1] != b[1] || a[1] != c[1] {
            return Vec::new();
        }
        let divides = |number| self.equal(self.residue(number, a[1]), zero);
        let remainders = [self.residue(a[0], b[0]), self.minus(a[0], b[0])].map(|it| self.equal(c[0], it));
        let premises = [self.any(remainders), divides(b[0]), self.not(self.equal(a[1], zero))];
        vec![self.implies(self.all(premises), self.equal(self.residue(a[0], a[1]), self.residue(c[0], a[1])))]
    }
}
