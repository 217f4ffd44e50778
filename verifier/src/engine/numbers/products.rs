//! Rules for products, which the solver is never asked about.

use scvc_core::table::Op;

use super::{Atom, Sum};
use crate::domain::{AbstractValue, Kinds, Range, arithmetic};
use crate::engine::Engine;
use crate::engine::heap::{Path, Question};
use crate::solver::Relation;

/// The question that a product answers, whichever factor comes first.
pub(super) fn product_of(a: &Sum, b: &Sum) -> Question {
    let (first, second) = if (&b.terms, b.constant) < (&a.terms, a.constant) { (b, a) } else { (a, b) };
    Question::Exact(Op::Multiply, first.clone(), second.clone())
}

impl Engine<'_> {
    /// A number that the path has multiplied by `factor` to get `whole`.
    pub fn cofactor(&mut self, path: &Path, whole: &Sum, factor: &Sum) -> Option<Sum> {
        path.answers().find_map(|(question, result)| {
            let Question::Exact(Op::Multiply, a, b) = question else { return None };
            let other = if a == factor { b } else { Some(a).filter(|_| b == factor)? };
            let excess = whole.minus(&self.sum_of(path, result))?;
            (self.bounds(path, &excess).as_point() == Some(0.0)).then(|| other.clone())
        })
    }

    /// Assumes that `whole` is the exact `factor` times some exact number, and gives that number. Zero
    /// has many cofactors, so one that is known will do only if `factor` is positive.
    pub fn assume_multiple(&mut self, path: &mut Path, whole: &Sum, factor: &Sum) -> Option<Sum> {
        if let Some(known) = self.cofactor(path, whole, factor).filter(|_| self.bounds(path, factor).low.at > 0.0) {
            return Some(known);
        }
        let [other, product] = [(); 2].map(|()| self.fresh(AbstractValue::of(Kinds::EXACT)));
        let other = Sum::atom(Atom::Number(other));
        path.remember(product_of(&other, factor), product);
        self.assume_all(path, [whole.minus(&Sum::atom(Atom::Number(product)))], Relation::Zero)?;
        Some(other)
    }

    /// With `a` at least `x` and `b` at least `y`, `(a - x)(b - y)` is not negative, and that is linear
    /// in the product of `a` and `b`. Upper bounds give three more such facts.
    pub(super) fn bound_product(&mut self, path: &mut Path, product: &Sum, a: &Sum, b: &Sum) -> Option<()> {
        const LARGEST_BOUND: f64 = 1e6;
        let ends = |range: Range| {
            let ends = [(range.low.at.floor(), 1), (range.high.at.ceil(), -1)];
            ends.into_iter().filter(|end| end.0.abs() < LARGEST_BOUND).map(|(at, sign)| (at as i128, sign))
        };
        let (left, right) = (self.bounds(path, a), self.bounds(path, b));
        let corners = ends(left).flat_map(|x| ends(right).map(move |y| (x, y)));
        let facts = corners.map(|((x, first), (y, second))| {
            product.plus_times(-y, a)?.plus_times(-x, b)?.plus(x * y)?.times(first * second)
        });
        self.assume_all(path, facts, Relation::AtLeastZero)?;
        (!left.is_empty() && !right.is_empty()).then_some(())?;
        let known = self.interval(path, product);
        self.assume_narrowed(path, product, known, known.meet(left.multiply(right)))
    }

    /// Draws conclusions about each product of a path from what has since been learnt of its factors.
    /// The difference of two products that share a factor, or of two squares, is a product too.
    pub(super) fn reconsider_products(&mut self, path: &mut Path) -> Option<()> {
        let products = path.answers().filter_map(|(question, result)| match question {
            Question::Exact(Op::Multiply, a, b) => Some((result, a.clone(), b.clone())),
            _ => None,
        });
        let products: Vec<_> = products.collect();
        for (index, (result, a, b)) in products.iter().enumerate() {
            let [left, right] = [a, b].map(|factor| AbstractValue::number(Kinds::EXACT, self.bounds(path, factor)));
            self.narrow(path, *result, |abstraction| {
                abstraction.meet(&arithmetic::binary(Op::Multiply, &left, &right))
            })?;
            let product = self.sum_of(path, *result);
            self.bound_product(path, &product, a, b)?;
            for (other, c, d) in &products[..index] {
                let shared =
                    [(a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)].into_iter().find(|(a, _, c, _)| a == c);
                let factors = match shared {
                    Some((shared, mine, _, theirs)) => mine.minus(theirs).zip(Some(shared.clone())),
                    None if a == b && c == d => a.minus(c).zip(a.plus_times(1, c)),
                    None => None,
                };
                if let Some(((first, second), difference)) = factors.zip(product.minus(&self.sum_of(path, *other))) {
                    self.bound_product(path, &difference, &first, &second)?;
                }
            }
        }
        Some(())
    }
}
