//! Z3, linked in. Each query stands between a push and a pop of one solver, which is a hundred
//! times cheaper than a fresh solver.

use z3::ast::{Ast, Bool, Dynamic, Int, Real};
use z3::{Params, SatResult};

use super::formula::{Question, Reply};
use super::linked_formulas::Formulas;
use super::scopes::Scopes;
use super::session::{Answer, NON_LINEAR_MILLISECONDS, Session, Theory};
use super::{Constraint, Relation, Sum, Unknown, smtlib};

/// In Z3's own unit of work, for each query.
const LINEAR_STEPS: u32 = 100_000;
/// A question gets so many for each thousand formulas that it has or starts. Steps get dearer as a search makes its
/// numbers longer: ten million of them on a small question have taken minutes.
const FORMULA_STEPS: u32 = 300_000;
const MOST_FORMULA_STEPS: u32 = 10_000_000;
/// Z3's older simplex solver, which is the quicker on formulas.
const SIMPLEX: u32 = 2;

pub(super) struct Z3 {
    formulas: Formulas,
    scopes: Scopes,
    /// The present limit for questions about formulas.
    steps: u32,
}

impl Z3 {
    pub(super) fn new(theory: Theory) -> Self {
        let mut limits = Params::new();
        match theory {
            Theory::Linear => limits.set_u32("rlimit", LINEAR_STEPS),
            Theory::NonLinear => limits.set_u32("timeout", NON_LINEAR_MILLISECONDS),
            Theory::Functions => limits.set_u32("arith.solver", SIMPLEX),
        }
        let solver = z3::Solver::new();
        solver.set_params(&limits);
        Z3 { formulas: Formulas::new(solver), scopes: Scopes::default(), steps: 0 }
    }

    fn values(&self, wanted: &[Unknown]) -> Option<Vec<scvc_scalars::Number>> {
        if wanted.is_empty() {
            return Some(Vec::new());
        }
        let model = self.formulas.solver.get_model()?;
        let value = |unknown: &Unknown| {
            let constant: Dynamic = if unknown.integer {
                Int::new_const(unknown.number).into()
            } else {
                Real::new_const(unknown.number).into()
            };
            smtlib::read_number(&model.eval(&constant, true)?.to_string())
        };
        wanted.iter().map(value).collect()
    }
}

impl Session for Z3 {
    fn ask(&mut self, constraints: &[Constraint], wanted: &[Unknown]) -> Result<Answer, String> {
        let solver = &self.formulas.solver;
        solver.push();
        for constraint in constraints {
            let integral = constraint.unknowns().all(|unknown| unknown.integer);
            solver.assert(if integral { formula::<Int>(constraint) } else { formula::<Real>(constraint) });
        }
        let answer = match solver.check() {
            SatResult::Sat => self.values(wanted).map_or(Answer::NotKnown, Answer::Satisfied),
            SatResult::Unsat => Answer::Refuted,
            SatResult::Unknown => Answer::NotKnown,
        };
        solver.pop(1);
        Ok(answer)
    }

    fn decide(&mut self, question: &Question) -> Result<Reply, String> {
        let steps = FORMULA_STEPS.saturating_mul(question.formulas.len() as u32 / 1000 + 1).min(MOST_FORMULA_STEPS);
        if std::mem::replace(&mut self.steps, steps) != steps {
            let mut limits = Params::new();
            limits.set_u32("rlimit", steps);
            self.formulas.solver.set_params(&limits);
        }
        self.scopes.put(question, &mut self.formulas);
        Ok(self.formulas.reply(question.wanted))
    }
}

/// The sort in which a constraint is stated: the integers, unless it mentions a real unknown.
trait Sort: Ast + Sized {
    fn constant(value: i128) -> Self;
    fn unknown(unknown: Unknown) -> Self;
    fn sum(terms: &[Self]) -> Self;
    fn product(left: Self, right: Self) -> Self;
    fn equals(&self, other: &Self) -> Bool;
    fn at_least(&self, other: &Self) -> Bool;
}

macro_rules! operations {
    ($sort:ident) => {
        fn sum(terms: &[Self]) -> Self {
            $sort::add(terms)
        }

        fn product(left: Self, right: Self) -> Self {
            $sort::mul(&[left, right])
        }

        fn equals(&self, other: &Self) -> Bool {
            self.eq(other)
        }

        fn at_least(&self, other: &Self) -> Bool {
            self.ge(other)
        }
    };
}

impl Sort for Int {
    fn constant(value: i128) -> Self {
        i64::try_from(value).map_or_else(|_| Int::from_i128(value), Int::from_i64)
    }

    fn unknown(unknown: Unknown) -> Self {
        Int::new_const(unknown.number)
    }

    operations!(Int);
}

impl Sort for Real {
    fn constant(value: i128) -> Self {
        Int::constant(value).to_real()
    }

    fn unknown(unknown: Unknown) -> Self {
        if unknown.integer { Int::unknown(unknown).to_real() } else { Real::new_const(unknown.number) }
    }

    operations!(Real);
}

fn formula<S: Sort>(constraint: &Constraint) -> Bool {
    match constraint {
        Constraint::Linear(sum, relation) => {
            let (sum, zero) = (term::<S>(sum), S::constant(0));
            match relation {
                Relation::Zero => sum.equals(&zero),
                Relation::NotZero => sum.equals(&zero).not(),
                Relation::AtLeastZero => sum.at_least(&zero),
                Relation::AboveZero => zero.at_least(&sum).not(),
            }
        }
        Constraint::Product(product, left, right) => S::unknown(*product).equals(&S::product(term(left), term(right))),
    }
}

fn term<S: Sort>(sum: &Sum) -> S {
    let multiples = sum.terms.iter().map(|&(factor, unknown)| S::product(S::constant(factor), S::unknown(unknown)));
    S::sum(&multiples.chain([S::constant(sum.constant)]).collect::<Vec<_>>())
}
