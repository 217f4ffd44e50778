//! Tests as branches, and checks as branches to a failure.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use scvc_abi::{self as abi, Routine, immediate, kind, tag};
use scvc_core::table::Kind;

use super::data::PLAIN_MASK;
use super::emitter::{Emitter, TRUSTED, UNREACHABLE};
use super::operand::{Held, Operand};
use super::records::{DESCRIPTOR, offset_of};
use crate::ir::{Check, Field, Kinds, Otherwise, Test, Type};

/// A check that only the slow path of the arithmetic after it has to make.
pub type Deferred = (Check, Vec<Operand>);

impl Emitter<'_> {
    pub fn check(&mut self, check: Check, operands: &[Operand], deferred: &[Deferred]) {
        let Some(Otherwise::Fail(failure)) = check.failure else { return };
        let (tested, reported) = operands.split_at(check.test.operands());
        let (passed, failed) = (self.block(), self.cold_block());
        let (yes, no) = if check.wanted { (passed, failed) } else { (failed, passed) };
        self.branch(check.test, tested, deferred, yes, no);
        self.builder.switch_to_block(failed);
        let allocated = self.allocated;
        let mut arguments = self.words(reported);
        arguments.insert(0, self.integer(self.plan.data.check_number(failure).into()));
        self.put_aside(&arguments);
        self.call_routine(Routine::Fail, &[], &[]);
        self.ins().trap(UNREACHABLE);
        self.allocated = allocated;
        self.builder.switch_to_block(passed);
    }

    /// Ends the block.
    pub fn branch(&mut self, test: Test, operands: &[Operand], deferred: &[Deferred], yes: Block, no: Block) {
        match test {
            Test::Compare(_) | Test::Even | Test::Odd => {
                return self.branch_on_numbers(test, operands, deferred, yes, no);
            }
            Test::Eq | Test::Eqv | Test::Equal => return self.branch_on_equality(test, operands, yes, no),
            _ => {}
        }
        let (word, known) = (self.word(&operands[0]), &operands[0].known);
        let condition = match test {
            Test::Is(kind) => return self.branch_on_kind(kind, word, known, yes, no),
            Test::Accepts => return self.branch_on_arity(word, &operands[1], yes, no),
            Test::Values(count) => {
                let many = self.block();
                self.branch_on_type(word, known, &Type::of(Kinds::VALUES), many, no);
                self.builder.switch_to_block(many);
                let length = self.length(word);
                self.is(length, u64::from(count) << tag::BITS)
            }
            Test::Wrapper => self.is_wrapper(word),
            Test::Procedure(procedure) => {
                let (actual, wanted) =
                    (self.load(word, DESCRIPTOR), self.data_address(self.plan.data.descriptor(Some(procedure))));
                self.ins().icmp(IntCC::Equal, actual, wanted)
            }
            Test::Index => {
                self.require_fixnums(&operands[..1], no);
                let length = self.word(&operands[1]);
                self.ins().icmp(IntCC::UnsignedLessThan, word, length)
            }
            Test::AcceptsKeywords => {
                let arguments = self.words(operands);
                self.call_routine(Routine::AcceptsKeywords, &arguments, &[I8])[0]
            }
            _ => return self.branch_on_type(word, known, &test.bounds().expect("it tests a type").0, yes, no),
        };
        self.fork(condition, yes, no);
    }

    fn branch_on_kind(&mut self, kind: Kind, word: Value, known: &Type, yes: Block, no: Block) {
        match kind {
            Kind::Either(first, second) => {
                let next = self.block();
                self.branch_on_kind(*first, word, known, yes, next);
                self.builder.switch_to_block(next);
                self.branch_on_kind(*second, word, known, yes, no);
            }
            Kind::ListOf(element) => {
                // Pairs that are no list may form a cycle, which the loop over the elements would never leave.
                if known.may_be(Kinds::DOTTED_PAIR) {
                    let is_list = self.call_routine(Routine::IsList, &[word], &[I8])[0];
                    self.require(is_list, no);
                }
                self.branch_on_elements(*element, word, yes, no);
            }
            Kind::List if known.may_be(Kinds::DOTTED_PAIR) => {
                let is_null = self.is(word, immediate::NULL);
                self.divert(is_null, yes);
                let is_list = self.call_routine(Routine::IsList, &[word], &[I8])[0];
                self.fork(is_list, yes, no);
            }
            Kind::Integer | Kind::Rational if known.may_be(Kinds::FLOAT) => {
                let other = self.cold_block();
                let is_fixnum = self.has_tag(word, tag::FIXNUM);
                self.fork(is_fixnum, yes, other);
                self.builder.switch_to_block(other);
                let routine = if kind == Kind::Integer { Routine::IsInteger } else { Routine::IsRational };
                let answer = self.ask_preserving(routine, &[word]);
                self.fork(answer, yes, no);
            }
            _ => self.branch_on_type(word, known, &Type::bounds_of(kind).0, yes, no),
        }
    }

    fn ask_preserving(&mut self, routine: Routine, arguments: &[Value]) -> Value {
        let answer = self.call_preserving(routine, arguments);
        self.ins().ireduce(I8, answer)
    }

    fn branch_on_elements(&mut self, element: Kind, list: Value, yes: Block, no: Block) {
        let (again, next, end) = (self.block(), self.block(), self.block());
        self.jump(again, &[list]);
        let list = self.join(again, I64);
        let is_pair = self.has_tag(list, tag::PAIR);
        self.require(is_pair, end);
        let first = self.load(list, offset_of(Field::CAR));
        self.branch_on_kind(element, first, &Type::ANY, next, no);
        self.builder.switch_to_block(next);
        let rest = self.load(list, offset_of(Field::CDR));
        self.jump(again, &[rest]);
        self.builder.switch_to_block(end);
        let is_null = self.is(list, immediate::NULL);
        self.fork(is_null, yes, no);
    }

    fn branch_on_equality(&mut self, test: Test, operands: &[Operand], yes: Block, no: Block) {
        let (first, second) = (self.word(&operands[0]), self.word(&operands[1]));
        let same = self.ins().icmp(IntCC::Equal, first, second);
        if test == Test::Eq {
            return self.fork(same, yes, no);
        }
        self.divert(same, yes);
        let answer = if test == Test::Equal {
            for (operand, word) in operands.iter().zip([first, second]) {
                let atomic = Operand { held: Held { word: Some(word), ..Held::default() }, ..*operand };
                self.divert_atomic(&atomic, no);
            }
            self.call_routine(Routine::Equal, &[first, second], &[I8])[0]
        } else {
            let numbers = self.cold_block();
            self.branch_on_lookalikes([first, second], operands[0].may_be(Kinds::FLOAT), numbers, no);
            self.builder.switch_to_block(numbers);
            self.ask_preserving(Routine::Eqv, &[first, second])
        };
        self.fork(answer, yes, no);
    }

    /// Whether two different words can still be one number. Only NaNs and numbers in the heap can.
    fn branch_on_lookalikes(&mut self, [first, second]: [Value; 2], may_be_float: bool, yes: Block, no: Block) {
        const NUMBERS: [u8; 5] = [kind::FLOAT, kind::BIG_POSITIVE, kind::BIG_NEGATIVE, kind::FRACTION, kind::COMPLEX];
        // Numbers in the heap have one of the last two tags, and kinds are multiples of four.
        let both = self.ins().band(first, second);
        let missing = self.ins().bnot(both);
        let are_objects = self.lacks(missing, tag::BOXED_FLOAT);
        let (objects, others) = (self.block(), if may_be_float { self.block() } else { no });
        self.fork(are_objects, objects, others);
        if may_be_float {
            self.builder.switch_to_block(others);
            let is_float = self.has_tag(first, tag::SMALL_FLOAT);
            self.require(is_float, no);
            let float = self.decode_float(first);
            let is_nan = self.ins().fcmp(FloatCC::Unordered, float, float);
            self.fork(is_nan, yes, no);
        }
        self.builder.switch_to_block(objects);
        let address = self.ins().band_imm_s(first, !tag::MASK as i64);
        let actual = self.ins().uload8(I64, TRUSTED, address, 0);
        let numbers = self.integer(NUMBERS.iter().map(|kind| 1_i64 << (kind / 4)).sum());
        let position = self.ins().ushr_imm_s(actual, 2);
        let shifted = self.ins().ushr(numbers, position);
        let is_number = self.ins().band_imm_s(shifted, 1);
        self.fork(is_number, yes, no);
    }

    /// Branches away if the value is a fixnum or another immediate, since those equal only themselves.
    fn divert_atomic(&mut self, operand: &Operand, target: Block) {
        if operand.may_be(Kinds::IMMEDIATE) {
            let word = self.word(operand);
            let is_immediate = self.lacks(word, tag::MASK & !tag::IMMEDIATE);
            self.divert(is_immediate, target);
        }
    }

    fn is_wrapper(&mut self, procedure: Value) -> Value {
        let actual = self.header_kind(procedure, tag::PROCEDURE);
        self.is(actual, abi::kind::WRAPPER.into())
    }

    /// A wrapper's own arity mask is zero, so wrappers need handling only once the mask has rejected the call.
    fn branch_on_arity(&mut self, procedure: Value, count: &Operand, yes: Block, no: Block) {
        let (count, last) = (self.word(count), self.integer(63));
        let count = self.untag_fixnum(count);
        let (position, one) = (self.ins().umin(count, last), self.integer(1));
        let bit = self.ins().ishl(one, position);
        let accepts = self.mask_has(procedure, bit);
        if !self.plan.data.has_wrappers() {
            return self.fork(accepts, yes, no);
        }
        let (refused, again) = (self.cold_block(), self.cold_block());
        self.fork(accepts, yes, refused);
        self.builder.switch_to_block(refused);
        self.jump(again, &[procedure]);
        let procedure = self.join(again, I64);
        let is_wrapper = self.is_wrapper(procedure);
        self.require(is_wrapper, no);
        let wrapped = self.load(procedure, offset_of(Field::WRAPPED));
        let accepts = self.mask_has(wrapped, bit);
        self.divert(accepts, yes);
        self.jump(again, &[wrapped]);
    }

    fn mask_has(&mut self, procedure: Value, bit: Value) -> Value {
        let descriptor = self.load(procedure, DESCRIPTOR);
        let mask = self.load(descriptor, PLAIN_MASK);
        self.ins().band(mask, bit)
    }
}
