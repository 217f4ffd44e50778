//! Changes the numbers of a script so that a run takes the other side of one branch.

use num_traits::{CheckedAdd, CheckedMul, Signed, Zero};
use rustc_hash::FxHashSet;
use scvc_scalars::{Datum, Number};

use super::path::{Branch, Fraction, INTERMEDIATE, Path, fraction};
use super::script::{Script, Term};
use crate::solver::{Constraint, Relation, Solver, Sum, Unknown};

/// What a query costs, in steps of the evaluator.
const LINEAR_COST: u64 = 10_000;
const NON_LINEAR_COST: u64 = 150_000;

impl Branch {
    /// The constraint of the side that was not taken.
    pub(super) fn opposite(&self) -> (Sum, Relation) {
        let negated = || Sum {
            constant: -self.sum.constant,
            terms: self.sum.terms.iter().map(|&(factor, unknown)| (-factor, unknown)).collect(),
        };
        match self.relation {
            Relation::Zero => (self.sum.clone(), Relation::NotZero),
            Relation::NotZero => (self.sum.clone(), Relation::Zero),
            Relation::AtLeastZero => (negated(), Relation::AboveZero),
            Relation::AboveZero => (negated(), Relation::AtLeastZero),
        }
    }
}

/// A script that should follow the path up to the branch with this index, and turn off there.
pub(super) fn turn<'p>(
    script: &Script<'p>,
    path: &Path,
    index: usize,
    solver: &mut dyn Solver,
    spent: &mut u64,
) -> Option<Script<'p>> {
    let (sum, relation) = path.branches[index].opposite();
    let before = path.branches[..index].iter().map(|branch| Constraint::Linear(branch.sum.clone(), branch.relation));
    let constraints = connected(Constraint::Linear(sum.clone(), relation), before.collect(), &path.definitions);
    *spent += 20 * constraints.len() as u64;
    let values = move_one(script, &sum, &constraints).or_else(|| {
        let unknowns: FxHashSet<_> = constraints.iter().flat_map(Constraint::unknowns).collect();
        let is_linear = constraints.iter().all(|constraint| matches!(constraint, Constraint::Linear(..)));
        if unknowns.len() == 1
            && is_linear
            && (relation == Relation::Zero || unknowns.iter().all(|unknown| unknown.integer))
        {
            return None;
        }
        *spent += if is_linear { LINEAR_COST } else { NON_LINEAR_COST };
        solver.satisfy(&constraints)
    })?;
    let mut turned = script.clone();
    for (unknown, value) in values.into_iter().filter(|(unknown, _)| unknown.number < INTERMEDIATE) {
        if let Term::Literal(Datum::Number(old)) = &mut turned.terms[unknown.number as usize] {
            *old = if old.is_exact() { value } else { value.to_inexact() };
        }
    }
    Some(turned)
}

/// The goal, the earlier constraints that share unknowns with it, however indirectly, and the
/// definitions that they need. Every other number can stay as it is.
fn connected(goal: Constraint, mut earlier: Vec<Constraint>, definitions: &[Constraint]) -> Vec<Constraint> {
    let mut definitions = definitions.to_vec();
    let mut unknowns: FxHashSet<_> = goal.unknowns().collect();
    let mut chosen = vec![goal];
    loop {
        let count = chosen.len();
        chosen.extend(earlier.extract_if(.., |other| other.unknowns().any(|unknown| unknowns.contains(&unknown))));
        chosen.extend(
            definitions
                .extract_if(.., |other| other.unknowns().max().is_some_and(|defined| unknowns.contains(&defined))),
        );
        if chosen.len() == count {
            return chosen;
        }
        unknowns.extend(chosen[count..].iter().flat_map(Constraint::unknowns));
    }
}

/// Most branches turn when one number moves to the edge of the goal, which needs no solver.
fn move_one(script: &Script, goal: &Sum, constraints: &[Constraint]) -> Option<Vec<(Unknown, Number)>> {
    goal.terms.iter().find_map(|&(factor, moved)| {
        let edge = -evaluate(script, goal, moved, Fraction::zero())? / factor;
        let nearby = [edge, edge.floor(), edge.ceil(), edge.floor() + 1, edge.ceil() - 1];
        let value = nearby.into_iter().filter(|value| value.is_integer() || !moved.integer).find(|&value| {
            constraints.iter().all(|constraint| match constraint {
                Constraint::Linear(sum, relation) => {
                    evaluate(script, sum, moved, value).is_some_and(|total| holds(total, *relation))
                }
                Constraint::Product(..) => false,
            })
        })?;
        Some(vec![(moved, Number::from(*value.numer()).divide(&Number::from(*value.denom())))])
    })
}

/// With the script's own numbers, but for one.
fn evaluate(script: &Script, sum: &Sum, moved: Unknown, value: Fraction) -> Option<Fraction> {
    let total = sum.terms.iter().try_fold(Fraction::from(sum.constant), |total, &(factor, unknown)| {
        let current = match script.terms.get(unknown.number as usize)? {
            _ if unknown == moved => value,
            Term::Literal(Datum::Number(number)) => fraction(number)?,
            _ => return None,
        };
        total.checked_add(&current.checked_mul(&factor.into())?)
    });
    // Dividing by a factor must not overflow.
    total.filter(|total| *total.denom() < 1 << 26 && total.numer().unsigned_abs() < 1 << 120)
}

fn holds(total: Fraction, relation: Relation) -> bool {
    match relation {
        Relation::Zero => total.is_zero(),
        Relation::NotZero => !total.is_zero(),
        Relation::AtLeastZero => !total.is_negative(),
        Relation::AboveZero => total.is_positive(),
    }
}
