//! Operators: first the checks that the table lists, then an operation that relies on them.

use scvc_abi::fault;
use scvc_core::table::{Comparison, Implementation, Kind, Length, Op, Primitive, Requirement, Runtime};
use scvc_core::{Expr, Operator, SiteId};
use scvc_scalars::Datum;
use scvc_verifier::Fact;

use super::Lowering;
use super::checks::CheckMode;
use super::expressions::Outcome;
use crate::ir::*;

const ZERO: Atom = Atom::Fixnum(0);
const IS_COMPLEX: &[Test] = &[Test::Among(Kinds::COMPLEX)];
const IS_WRAPPER: &[Test] = &[Test::Among(Kinds::PROCEDURE), Test::Wrapper];

impl<'a> Lowering<'a> {
    pub fn operate(&mut self, site: SiteId, operator: Operator, operands: &'a [Expr]) -> Outcome {
        let operands = self.values(operands);
        operands.iter().enumerate().for_each(|(index, &operand)| self.assume_operand(site, index, operand));
        let outcome = match operator {
            Operator::Primitive(row) => self.primitive(site, row, operands),
            Operator::Construct(id) => {
                if id == scvc_core::StructId::exception(scvc_scalars::Exception::Blame) {
                    self.count(site, scvc_abi::event::VIOLATION);
                }
                Outcome::Value(self.code.compute(Operation::Make(self.struct_layout(id)), &operands))
            }
            Operator::IsInstance(id) if self.program[id].role == scvc_core::StructRole::Interface => {
                Outcome::Value(Atom::FALSE)
            }
            Operator::IsInstance(id) => Outcome::Test(self.instance_test(id), operands),
            Operator::GetField(id, index) | Operator::SetField(id, index) => {
                Outcome::Value(self.access_field(site, id, index, &operands))
            }
        };
        let by_identity = |index| self.input.facts.operands.get(&(site, index)) == Some(&Fact::ComparedByIdentity);
        match outcome {
            Outcome::Test(Test::Eqv | Test::Equal, operands) if by_identity(0) || by_identity(1) => {
                Outcome::Test(Test::Eq, operands)
            }
            Outcome::Value(value) => {
                self.assume_result(site, value);
                outcome
            }
            test => test,
        }
    }

    fn primitive(&mut self, site: SiteId, row: &'static Primitive, operands: Atoms) -> Outcome {
        let mut merged = CheckMode::Assume;
        for (index, &requirement) in row.checks.iter().enumerate() {
            let mode = self.check_mode(site, index).max(std::mem::replace(&mut merged, CheckMode::Assume));
            match (requirement, row.checks.get(index + 1)) {
                // The test of an index covers this one, and its failure tells the two apart.
                (Requirement::Is(operand, Kind::Natural), Some(&Requirement::Index(container, next)))
                    if operand == next && sequence(row, container).is_some() =>
                {
                    merged = mode;
                }
                _ => self.require(mode, site, row, requirement, &operands),
            }
        }
        match row.implementation {
            Implementation::Test(kind) => Outcome::Test(Test::Is(kind), operands),
            Implementation::Intrinsic(op) => match test_of(op) {
                Some(test) => Outcome::Test(test, operands.into_iter().chain([ZERO]).take(test.operands()).collect()),
                None => self.intrinsic(site, op, &operands),
            },
            Implementation::Runtime(Runtime::ArityIncludes) if matches!(operands[1], Atom::Fixnum(0..63)) => {
                Outcome::Test(Test::Accepts, operands)
            }
            Implementation::Runtime(Runtime::RealPart) => {
                Outcome::Value(self.field_if(IS_COMPLEX, Layout::Complex.field(0), operands[0], operands[0]))
            }
            Implementation::Runtime(Runtime::ImagPart) => {
                Outcome::Value(self.field_if(IS_COMPLEX, Layout::Complex.field(1), operands[0], ZERO))
            }
            Implementation::Runtime(_) | Implementation::Shared(_) => {
                let result = self.code.compute(Operation::Runtime(row, self.reported(site)), &operands);
                // The runtime refuses a length that does not fit in a header.
                if let Length::Operand(length) = row.length {
                    self.assume(Test::Between(0, u32::MAX.into()), &[operands[length]]);
                }
                Outcome::Value(result)
            }
        }
    }

    fn require(
        &mut self,
        mode: CheckMode,
        site: SiteId,
        row: &'static Primitive,
        requirement: Requirement,
        operands: &[Atom],
    ) {
        let failure = |this: &Self, fault| Failure { who: Some(row.who.into()), ..this.failure(fault, Some(site)) };
        match requirement {
            Requirement::Is(operand, kind) => {
                let failure = Failure { expected: Some(kind.expected()), ..failure(self, fault::ARGUMENT) };
                self.add_check(mode, (Test::Is(kind), true), &[operands[operand]; 2], failure);
            }
            Requirement::Divisor(operand) | Requirement::IntegerDivisor(operand) => {
                let is_exact = matches!(requirement, Requirement::Divisor(_));
                let test = if is_exact { Test::Eq } else { Test::Compare(Comparison::Equal) };
                let divisor = operands[operand];
                self.add_check(mode, (test, false), &[divisor, ZERO, divisor], failure(self, fault::DIVISOR));
            }
            Requirement::Index(container, index) => {
                // The runtime checks an index into a list as it walks.
                let Some(sequence) = sequence(row, container) else { return };
                let length = self.code.compute(Operation::Length(sequence), &[operands[container]]);
                let operands = [operands[index], length, operands[container], operands[index]];
                self.add_check(mode, (Test::Index, true), &operands, failure(self, fault::INDEX));
            }
            Requirement::Range(container, start, end) => {
                let sequence = sequence(row, container).expect("a range is of a vector, a string or bytes");
                let length = self.code.compute(Operation::Length(sequence), &[operands[container]]);
                for (lesser, greater) in [(operands[start], operands[end]), (operands[end], length)] {
                    let operands = [lesser, greater, operands[container], operands[start], operands[end]];
                    self.add_check(
                        mode,
                        (Test::Compare(Comparison::AtMost), true),
                        &operands,
                        failure(self, fault::RANGE),
                    );
                }
            }
            Requirement::Own(_) => {}
        }
    }

    fn intrinsic(&mut self, site: SiteId, op: Op, operands: &[Atom]) -> Outcome {
        Outcome::Value(match op {
            Op::CompareChars(comparison) => {
                let codes = operands.iter().map(|&char| self.code.compute(Operation::CharToInteger, &[char]));
                return Outcome::Test(Test::Compare(comparison), codes.collect());
            }
            Op::Add1 => self.code.compute(Operation::Arithmetic(Op::Add), &[operands[0], Atom::Fixnum(1)]),
            Op::Sub1 => self.code.compute(Operation::Arithmetic(Op::Subtract), &[operands[0], Atom::Fixnum(1)]),
            Op::Place => match self.reported(site) {
                Some(site) => self.constant(&Datum::String(self.program.place(site).to_string()).into()),
                None => Atom::FALSE,
            },
            Op::AsGroups => operands[1],
            Op::Wrap => self
                .code
                .compute(Operation::Make(Layout::Wrapper(Some(site))), &[operands[1], operands[0], operands[2]]),
            Op::Wrapped => self.field_if(IS_WRAPPER, Field::WRAPPED, operands[0], operands[0]),
            Op::WrapperChecks => self.field_if(IS_WRAPPER, Field::WRAPPER_CHECKS, operands[0], Atom::FALSE),
            _ => match operation_of(op) {
                write @ (Operation::Store(_) | Operation::SetElement(_)) => self.code.perform(write, operands),
                other => self.code.compute(other, operands),
            },
        })
    }

    /// A field of `value` if it passes all the tests, and else `otherwise`.
    fn field_if(&mut self, tests: &[Test], field: Field, value: Atom, otherwise: Atom) -> Atom {
        let (done, [result]) = self.code.meeting();
        tests.iter().for_each(|&test| self.code.continue_if(test, &[value], done, &[otherwise]));
        let loaded = self.code.load(field, value);
        self.code.jump(done, &[loaded]);
        self.code.block = done;
        result
    }
}

/// What a row requires one of its operands to be, if that has a stored length.
fn sequence(row: &Primitive, operand: usize) -> Option<Sequence> {
    row.checks.iter().find_map(|requirement| match *requirement {
        Requirement::Is(index, kind) if index == operand => match kind {
            Kind::Vector | Kind::MutableVector => Some(Sequence::Vector),
            Kind::String | Kind::MutableString => Some(Sequence::String),
            Kind::Bytes | Kind::MutableBytes => Some(Sequence::Bytes),
            _ => None,
        },
        _ => None,
    })
}

fn test_of(op: Op) -> Option<Test> {
    Some(match op {
        Op::Compare(comparison) | Op::Sign(comparison) => Test::Compare(comparison),
        Op::IsEven => Test::Even,
        Op::IsOdd => Test::Odd,
        // `eq?` compares numbers by value, so that it does not show where the optimiser boxes or shares them.
        Op::Eq | Op::Eqv => Test::Eqv,
        Op::Equal => Test::Equal,
        _ => return None,
    })
}

fn operation_of(op: Op) -> Operation {
    match op {
        Op::Cons => Operation::Make(Layout::Pair),
        Op::Car => Operation::Load(Field::CAR),
        Op::Cdr => Operation::Load(Field::CDR),
        Op::MutableCons => Operation::Make(Layout::MutablePair),
        Op::MutableCar => Operation::Load(Layout::MutablePair.field(0)),
        Op::MutableCdr => Operation::Load(Layout::MutablePair.field(1)),
        Op::SetMutableCar => Operation::Store(Layout::MutablePair.field(0)),
        Op::SetMutableCdr => Operation::Store(Layout::MutablePair.field(1)),
        Op::Box => Operation::Make(Layout::Box),
        Op::Unbox => Operation::Load(Layout::Box.field(0)),
        Op::SetBox => Operation::Store(Layout::Box.field(0)),
        Op::Vector => Operation::Make(Layout::Vector),
        Op::VectorLength => Operation::Length(Sequence::Vector),
        Op::VectorRef => Operation::Element(Sequence::Vector),
        Op::VectorSet => Operation::SetElement(Sequence::Vector),
        Op::StringLength => Operation::Length(Sequence::String),
        Op::StringRef => Operation::Element(Sequence::String),
        Op::StringSet => Operation::SetElement(Sequence::String),
        Op::BytesLength => Operation::Length(Sequence::Bytes),
        Op::BytesRef => Operation::Element(Sequence::Bytes),
        Op::BytesSet => Operation::SetElement(Sequence::Bytes),
        Op::CharToInteger => Operation::CharToInteger,
        Op::ImmediateMark => Operation::ImmediateMark,
        Op::Raise => Operation::Service(Service::Raise),
        Op::ListToValues => Operation::Service(Service::ListToValues),
        arithmetic => Operation::Arithmetic(arithmetic),
    }
}
