//! Running an operator: its checks, and what is known of its result.

use scvc_core::table::{
    self, Comparison, Effect, Implementation, Kind, Length, Primitive, Requirement, Runtime, Yield,
};
use scvc_core::{Operator, SiteId};
use scvc_scalars::Shared;

use super::Executor;
use crate::CheckId;
use crate::induction::logic::{Made, Native, Op, Term};

/// Whether a primitive is a function of numbers and characters to one of those or a Boolean.
fn is_calculation(row: &Primitive) -> bool {
    use Kind::*;
    let is_scalar = |kind| matches!(kind, Number | Real | Rational | Integer | ExactInteger | Natural | Float | Char);
    let has_scalar =
        |at| row.checks.iter().any(|&it| matches!(it, Requirement::Is(own, kind) if own == at && is_scalar(kind)));
    let gives_scalar = match row.gives {
        Yield::Of(kind) => is_scalar(kind) || kind == Boolean,
        gives => matches!(gives, Yield::ByRule | Yield::Between(..)),
    };
    row.effect == Effect::Pure && gives_scalar && row.operands > 0 && (0..row.operands).all(has_scalar)
}

fn order_of_strings(function: Runtime) -> Option<Comparison> {
    match function {
        Runtime::StringLess => Some(Comparison::Less),
        Runtime::StringAtMost => Some(Comparison::AtMost),
        Runtime::StringEqual => Some(Comparison::Equal),
        Runtime::StringAtLeast => Some(Comparison::AtLeast),
        Runtime::StringGreater => Some(Comparison::Greater),
        _ => None,
    }
}

impl Executor<'_> {
    fn strings_change(&self) -> bool {
        !self.options.closed || self.survey.outline.changes_strings || !self.survey.outline.unknowns.is_empty()
    }

    pub(super) fn operate(&mut self, site: SiteId, operator: Operator, operands: &[Term]) -> Option<Term> {
        match operator {
            Operator::Primitive(row) => {
                for (index, &requirement) in row.checks.iter().enumerate() {
                    self.check_operands(CheckId::Primitive(site, index), requirement, operands)?;
                }
            }
            Operator::GetField(kind, _) | Operator::SetField(kind, _) => {
                self.require(&[CheckId::Primitive(site, 0)], self.is_instance(kind, operands[0]), None)?;
            }
            Operator::Construct(_) | Operator::IsInstance(_) => {}
        }
        self.perform(operator, operands)
    }

    /// Runs an operator whose checks have passed.
    pub(super) fn perform(&mut self, operator: Operator, operands: &[Term]) -> Option<Term> {
        Some(match operator {
            Operator::Primitive(row) => return self.primitive(row, operands),
            Operator::IsInstance(kind) => self.terms.boolean(self.is_instance(kind, operands[0])),
            Operator::Construct(kind) => self.construct(kind, operands),
            Operator::GetField(kind, index) => self.get_field(kind, index, operands[0]),
            Operator::SetField(kind, index) => self.set_field(kind, index, operands[0], operands[1]),
        })
    }

    fn check_operands(&mut self, check: CheckId, requirement: Requirement, operands: &[Term]) -> Option<()> {
        let terms = self.terms;
        let (number, length) = (|at: usize| terms.floor(operands[at]), |at: usize| terms.length(operands[at]));
        let is_zero = |at| terms.equal(number(at), terms.number(0));
        let goal = match requirement {
            Requirement::Is(at, kind) => terms.is(kind, operands[at]),
            Requirement::Index(whole, at) => {
                // A chain of pairs that is no list has no length, and yet has elements.
                let has_length =
                    terms.implies(terms.is(Kind::Pair, operands[whole]), terms.is(Kind::List, operands[whole]));
                let is_inside = terms.below(number(at), length(whole));
                self.oblige(&[check], terms.all([has_length, is_inside]), None);
                return self.assume(terms.implies(has_length, is_inside));
            }
            Requirement::Range(whole, start, end) => {
                terms.all([terms.at_most(number(start), number(end)), terms.at_most(number(end), length(whole))])
            }
            Requirement::Divisor(at) => terms.not(terms.all([terms.is(Kind::ExactInteger, operands[at]), is_zero(at)])),
            Requirement::IntegerDivisor(at) => terms.not(is_zero(at)),
            Requirement::Own(_) => {
                self.oblige(&[check], Term::NO, None);
                return Some(());
            }
        };
        self.require(&[check], goal, None)
    }

    fn primitive(&mut self, row: &'static Primitive, operands: &[Term]) -> Option<Term> {
        use Implementation::{Intrinsic, Test};
        let terms = self.terms;
        Some(match (row.implementation, operands) {
            (Test(kind), &[value]) => terms.boolean(terms.is(kind, value)),
            (Intrinsic(table::Op::Cons), _) => terms.make(Made::Pair, operands),
            (Intrinsic(op @ (table::Op::Car | table::Op::Cdr)), &[pair]) => {
                self.simplest(terms.field(Made::Pair, usize::from(op == table::Op::Cdr), pair))
            }
            (Intrinsic(op @ (table::Op::Eq | table::Op::Eqv | table::Op::Equal)), &[first, second]) => {
                let is_plain = |value| match op {
                    table::Op::Eq => terms.is_immediate(value),
                    _ => terms.any([terms.is_immediate(value), terms.is(Kind::ExactInteger, value)]),
                };
                return self.fork(terms.any([first, second].map(is_plain)), |executor, is_plain| {
                    Some(if is_plain { terms.boolean(terms.equal(first, second)) } else { executor.unknown(operands) })
                });
            }
            (Intrinsic(table::Op::VectorRef), &[vector, index]) => return self.access(vector, index, None),
            (Intrinsic(table::Op::VectorSet), &[vector, index, value]) => {
                return self.access(vector, index, Some(value));
            }
            (Implementation::Runtime(Runtime::MakeVector), &[length, element]) => {
                return self.new_vector(terms.floor(length), &[element]);
            }
            (Intrinsic(table::Op::Vector), _) => return self.new_vector(terms.number(operands.len()), operands),
            (Implementation::Runtime(Runtime::SymbolToString), _) if !self.strings_change() => {
                let text = terms.intern(Op::Apply(row), operands);
                return self.given(terms.is(Kind::String, text), text);
            }
            (Implementation::Runtime(function), &[first, second]) if let Some(how) = order_of_strings(function) => {
                let may_change = [first, second]
                    .map(|it| terms.all([terms.is(Kind::MutableString, it), terms.truth(self.strings_change())]));
                return self.fork(terms.any(may_change), |executor, may_change| match may_change {
                    true => Some(executor.unknown(operands)),
                    false => Some(terms.boolean(terms.compare_integers(how, terms.floor(first), terms.floor(second)))),
                });
            }
            // Any few names can be numbered in their order.
            (Implementation::Shared(Shared::NameLess), &[first, second]) => {
                let [first, second] = [first, second].map(|name| terms.floor(terms.intern(Op::Apply(row), &[name])));
                terms.boolean(terms.below(first, second))
            }
            (Implementation::Runtime(Runtime::ImmutableCopy), &[vector]) => return self.immutable_copy(vector),
            (Implementation::Runtime(Runtime::Append), _) => {
                let result = self.call_native(Native::Append, &[], operands)?;
                let is_list = terms.is(Kind::List, operands[1]);
                let has_sum =
                    terms.equal(terms.length(result), terms.plus(terms.length(operands[0]), terms.length(operands[1])));
                return self.given(terms.implies(is_list, terms.all([terms.is(Kind::List, result), has_sum])), result);
            }
            (Implementation::Runtime(Runtime::Reverse), &[list]) => {
                let result = self.call_native(Native::ReverseOnto, &[], &[list, Term::NULL])?;
                let is_as_long = terms.equal(terms.length(result), terms.length(list));
                return self.given(terms.all([terms.is(Kind::List, result), is_as_long]), result);
            }
            (_, &[whole]) if row.gives == Yield::LengthOf(0) => terms.integer(terms.length(whole)),
            _ if is_calculation(row) => {
                // Some raise without a check, as for a result that is too large.
                if !matches!(row.implementation, Intrinsic(op) if op != table::Op::Shift) {
                    self.publish();
                }
                terms.calculate(row, operands, |condition| self.decide(condition))
            }
            _ => {
                let result = self.unknown(operands);
                self.assume(self.claims(row, operands, result))?;
                result
            }
        })
    }

    /// Gives a result of which something is known. A measure need not say so, and is simpler without it.
    fn given(&mut self, fact: Term, result: Term) -> Option<Term> {
        if self.run.reading.is_some() { Some(result) } else { self.assume(fact).map(|()| result) }
    }

    /// What its row says of a primitive's result.
    fn claims(&self, row: &Primitive, operands: &[Term], result: Term) -> Term {
        let terms = self.terms;
        let between = |low: i64, high: Term| {
            let number = terms.floor(result);
            terms.all([
                terms.is(Kind::ExactInteger, result),
                terms.at_most(terms.number(low), number),
                terms.at_most(number, high),
            ])
        };
        let kind = match row.gives {
            Yield::Nothing => Term::NO,
            Yield::Of(kind @ (Kind::Char | Kind::Byte | Kind::String | Kind::MutableString)) => terms.is(kind, result),
            Yield::New(kind, ..) => terms.is(kind, result),
            Yield::Between(low, high) => between(low, terms.number(high)),
            Yield::Below(at) => between(0, terms.minus(terms.floor(operands[at]), terms.number(1))),
            _ => Term::YES,
        };
        let length = match row.length {
            Length::Operand(at) => terms.floor(operands[at]),
            Length::Like(at) => terms.length(operands[at]),
            Length::Count => terms.number(operands.len()),
            _ => terms.length(result),
        };
        terms.all([kind, terms.equal(terms.length(result), length)])
    }
}
