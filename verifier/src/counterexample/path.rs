//! Follows the script's numbers through a run, and records each decision that depended on them.
//!
//! Floats are taken for the fractions that they are, and what cannot be followed is taken for a
//! constant. That only costs a wasted trial.

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, One, Signed, ToPrimitive, Zero};
use scvc_core::table::{Comparison, Implementation, Kind, Op, Requirement};
use scvc_core::{Operator, SiteId};
use scvc_eval::Value;
use scvc_scalars::Number;

use super::script::Node;
use crate::solver::{Constraint, Relation, Sum, Unknown};

const MOST_BRANCHES: usize = 48;
const MOST_FORMS: usize = 2000;
const MOST_DEFINITIONS: usize = 48;

/// Unknowns from this number on stand for intermediate results. Those below are nodes of the script.
pub(super) const INTERMEDIATE: u32 = 1 << 30;

pub(super) type Fraction = Ratio<i128>;

/// A decision, as the constraint that held.
pub(super) struct Branch {
    /// Absent for a literal contract.
    pub(super) site: Option<SiteId>,
    pub(super) sum: Sum,
    pub(super) relation: Relation,
}

#[derive(Default)]
pub(super) struct Path {
    pub(super) branches: Vec<Branch>,
    /// What the intermediate unknowns stand for.
    pub(super) definitions: Vec<Constraint>,
    /// Indexed by tag, less one.
    forms: Vec<Form>,
}

/// A constant plus multiples of unknowns.
#[derive(Clone, Default)]
struct Form {
    constant: Fraction,
    terms: Vec<(Fraction, Unknown)>,
}

pub(super) fn fraction(number: &Number) -> Option<Fraction> {
    if let Number::Small(small) = number {
        return Some(i128::from(*small).into());
    }
    let exact = number.is_rational().then(|| number.to_exact().to_rational())??;
    Some(Ratio::new(exact.numer().to_i128()?, exact.denom().to_i128()?)).filter(is_modest)
}

/// Leaves room to negate and to scale without overflow.
fn is_modest(fraction: &Fraction) -> bool {
    fraction.numer().unsigned_abs() < 1 << 100 && *fraction.denom() < 1 << 100
}

impl Form {
    fn constant(constant: impl Into<Fraction>) -> Self {
        Form { constant: constant.into(), terms: Vec::new() }
    }

    fn unknown(unknown: Unknown) -> Self {
        Form { constant: Fraction::zero(), terms: vec![(Fraction::one(), unknown)] }
    }

    /// This plus a multiple of the other.
    fn plus(mut self, factor: impl Into<Fraction>, other: &Form) -> Option<Self> {
        let factor = factor.into();
        let add = |sum: &Fraction, part: &Fraction| sum.checked_add(&factor.checked_mul(part)?).filter(is_modest);
        self.constant = add(&self.constant, &other.constant)?;
        for (part, unknown) in &other.terms {
            match self.terms.iter_mut().find(|(_, own)| own == unknown) {
                Some((sum, _)) => *sum = add(sum, part)?,
                None => self.terms.push((add(&Fraction::zero(), part)?, *unknown)),
            }
        }
        self.terms.retain(|(factor, _)| !factor.is_zero());
        Some(self)
    }

    fn times(&self, factor: impl Into<Fraction>) -> Option<Self> {
        Form::default().plus(factor, self)
    }

    fn fractions(&self) -> impl Iterator<Item = &Fraction> {
        self.terms.iter().map(|(factor, _)| factor).chain([&self.constant])
    }

    /// As it is, if it has no fractions.
    fn whole(&self) -> Option<Sum> {
        let terms = self.terms.iter().map(|(factor, unknown)| (factor.to_integer(), *unknown)).collect();
        self.fractions().all(Ratio::is_integer).then(|| Sum { constant: self.constant.to_integer(), terms })
    }

    /// A positive multiple that has no fractions.
    fn scaled(&self) -> Option<Sum> {
        match self.fractions().find(|fraction| !fraction.is_integer()) {
            Some(fraction) => self.times(*fraction.denom())?.scaled(),
            None => self.whole(),
        }
    }

    fn is_integer(&self) -> bool {
        self.terms.iter().all(|(_, unknown)| unknown.integer) && self.fractions().all(Ratio::is_integer)
    }
}

/// A number in a run.
struct Operand {
    form: Form,
    value: Fraction,
}

impl Operand {
    fn constant(value: impl Into<Fraction> + Copy) -> Self {
        Operand { form: Form::constant(value), value: value.into() }
    }
}

impl Path {
    /// Starts to follow the literal at a node.
    pub(super) fn introduce(&mut self, node: Node, value: &mut Value) {
        if let Some(exact) = value.as_number().and_then(|number| fraction(&number)) {
            self.mark(value, Some(Form::unknown(Unknown { number: node as u32, integer: exact.is_integer() })));
        }
    }

    fn mark(&mut self, value: &mut Value, form: Option<Form>) {
        if let Some(form) = form.filter(|form| !form.terms.is_empty() && self.forms.len() < MOST_FORMS) {
            self.forms.push(form);
            value.set_tag(std::num::NonZeroU32::new(self.forms.len() as u32));
        }
    }

    fn operand(&self, value: &Value) -> Option<Operand> {
        let exact = fraction(&*value.as_number()?)?;
        // A predicate may have kept a number that was tagged while a value grew.
        let form = value.tag().and_then(|tag| self.forms.get(tag.get() as usize - 1)).cloned();
        let form = form.unwrap_or(Form::constant(exact));
        Some(Operand { form, value: exact })
    }

    fn is_worth_following(&self, operands: &[Value]) -> bool {
        self.branches.len() < MOST_BRANCHES && operands.iter().any(|operand| operand.tag().is_some())
    }

    /// Records how two numbers compared.
    fn decide(&mut self, site: Option<SiteId>, left: &Operand, comparison: Comparison, right: &Operand) -> Option<()> {
        let (high, low, relation) = match comparison {
            Comparison::Greater => return self.decide(site, right, Comparison::Less, left),
            Comparison::AtMost => return self.decide(site, right, Comparison::AtLeast, left),
            Comparison::Equal => {
                (left, right, if left.value == right.value { Relation::Zero } else { Relation::NotZero })
            }
            Comparison::Less | Comparison::AtLeast if left.value < right.value => (right, left, Relation::AboveZero),
            Comparison::Less | Comparison::AtLeast => (left, right, Relation::AtLeastZero),
        };
        let sum = high.form.clone().plus(-1, &low.form)?.scaled().filter(|sum| !sum.terms.is_empty())?;
        self.branches.push(Branch { site, sum, relation });
        Some(())
    }

    pub(super) fn matching(&mut self, literal: &Value, value: &Value) {
        if self.is_worth_following(std::slice::from_ref(value))
            && let (Some(value), Some(literal)) = (self.operand(value), self.operand(literal))
        {
            self.decide(None, &value, Comparison::Equal, &literal);
        }
    }

    /// Records the decisions in the checks of a primitive.
    pub(super) fn checking(&mut self, site: SiteId, operator: Operator, operands: &[Value]) {
        let Operator::Primitive(row) = operator else { return };
        if !self.is_worth_following(operands) {
            return;
        }
        let length = |container: usize| Some(Operand::constant(operands[container].length() as i128));
        for &requirement in row.checks {
            let mut decide = |at: usize, comparison, bound: Option<Operand>| {
                self.decide(Some(site), &self.operand(&operands[at])?, comparison, &bound?)
            };
            match requirement {
                Requirement::Is(at, kind) => self.bound_by_kind(site, &operands[at], kind),
                Requirement::Index(container, index) => decide(index, Comparison::Less, length(container)),
                Requirement::Range(container, start, end) => {
                    decide(end, Comparison::AtMost, length(container));
                    self.operand(&operands[start])
                        .zip(self.operand(&operands[end]))
                        .and_then(|(start, end)| self.decide(Some(site), &start, Comparison::AtMost, &end))
                }
                Requirement::Divisor(at) | Requirement::IntegerDivisor(at) => {
                    decide(at, Comparison::Equal, Some(Operand::constant(0)))
                }
                Requirement::Own(_) => None,
            };
        }
    }

    fn bound_by_kind(&mut self, site: SiteId, value: &Value, kind: Kind) -> Option<()> {
        let (low, high) = match kind {
            Kind::Natural => (0, None),
            Kind::PositiveInteger => (1, None),
            Kind::Byte => (0, Some(255)),
            _ => return None,
        };
        let operand = self.operand(value)?;
        self.decide(Some(site), &operand, Comparison::AtLeast, &Operand::constant(low));
        self.decide(Some(site), &operand, Comparison::AtMost, &Operand::constant(high?))
    }

    /// Records the decision that a primitive made, or marks its result.
    pub(super) fn follow(&mut self, site: SiteId, operator: Operator, operands: &[Value], result: &mut Value) {
        let Operator::Primitive(row) = operator else { return };
        match row.implementation {
            _ if !self.is_worth_following(operands) => {}
            Implementation::Test(kind) => _ = self.bound_by_kind(site, &operands[0], kind),
            Implementation::Intrinsic(op) => {
                let (first, last) = (self.operand(&operands[0]), self.operand(&operands[operands.len() - 1]));
                let form = first.zip(last).and_then(|(first, last)| self.apply(Some(site), op, first, last));
                self.mark(result, form);
            }
            Implementation::Runtime(_) | Implementation::Shared(_) => {}
        }
    }

    /// For an operation on one number, `x` and `y` are the same.
    fn apply(&mut self, site: Option<SiteId>, op: Op, x: Operand, y: Operand) -> Option<Form> {
        let zero = Operand::constant(0);
        match op {
            Op::Add => x.form.plus(1, &y.form),
            Op::Subtract => x.form.plus(-1, &y.form),
            Op::Negate => x.form.times(-1),
            Op::Add1 => x.form.plus(1, &Form::constant(1)),
            Op::Sub1 => x.form.plus(-1, &Form::constant(1)),
            Op::ToInexact | Op::ToExact => Some(x.form),
            Op::Floor | Op::Ceiling | Op::Round | Op::Truncate => Some(x.form).filter(Form::is_integer),
            Op::Multiply if x.form.terms.is_empty() => y.form.times(x.value),
            Op::Multiply if y.form.terms.is_empty() => x.form.times(y.value),
            Op::Multiply => self.product(&x.form, &y.form),
            Op::Divide | Op::Quotient | Op::Remainder | Op::Modulo if y.value.is_zero() => None,
            Op::Divide => x.form.times(y.value.recip()).filter(|_| y.form.terms.is_empty()),
            Op::Quotient => Some(self.divide(&x, y.value, x.value.is_negative())?.0),
            Op::Remainder => Some(self.divide(&x, y.value, x.value.is_negative())?.1),
            Op::Modulo => Some(self.divide(&x, y.value, y.value.is_negative())?.1),
            Op::Abs => {
                self.decide(site, &x, Comparison::Less, &zero);
                x.form.times(x.value.signum() + i128::from(x.value.is_zero()))
            }
            Op::Min | Op::Max => {
                self.decide(site, &x, Comparison::Less, &y);
                Some(if (x.value < y.value) == (op == Op::Min) { x.form } else { y.form })
            }
            Op::IsEven | Op::IsOdd => {
                let parity = Operand {
                    form: self.divide(&x, 2.into(), false)?.1,
                    value: x.value.to_integer().rem_euclid(2).into(),
                };
                self.decide(site, &parity, Comparison::Equal, &zero).and(None)
            }
            Op::Compare(comparison) => self.decide(site, &x, comparison, &y).and(None),
            Op::Sign(comparison) => self.decide(site, &x, comparison, &zero).and(None),
            Op::Eq | Op::Eqv | Op::Equal => self.decide(site, &x, Comparison::Equal, &y).and(None),
            _ => None,
        }
    }

    fn intermediate(&self, integer: bool) -> Option<Unknown> {
        let count = self.definitions.len();
        (count < MOST_DEFINITIONS).then_some(Unknown { number: INTERMEDIATE + count as u32, integer })
    }

    fn product(&mut self, x: &Form, y: &Form) -> Option<Form> {
        let product = self.intermediate(x.is_integer() && y.is_integer())?;
        self.definitions.push(Constraint::Product(product, x.whole()?, y.whole()?));
        Some(Form::unknown(product))
    }

    /// The quotient, and the remainder of the given sign.
    fn divide(&mut self, x: &Operand, divisor: Fraction, negative: bool) -> Option<(Form, Form)> {
        let quotient = Form::unknown(self.intermediate(true)?);
        let remainder = x.form.clone().plus(-divisor, &quotient)?;
        let size = remainder.times(if negative { -1 } else { 1 })?;
        let room = Form::constant(divisor.abs()).plus(-1, &size)?;
        let bounds = [
            Constraint::Linear(size.scaled()?, Relation::AtLeastZero),
            Constraint::Linear(room.scaled()?, Relation::AboveZero),
        ];
        self.definitions.extend(bounds);
        Some((quotient, remainder))
    }
}
