//! Arithmetic and comparisons, on up to four paths: for fixnums, for floats, for complex numbers, and in the runtime.
//!
//! A path is emitted only if the operands' types allow it, and tested for only if they also allow another. Integers
//! that are known to fit in 64 bits need only one path, which is in [`wide`].

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use scvc_abi::{NO_TEXT, Routine, immediate};
use scvc_core::table::{Comparison, Op};

use super::conditions::Deferred;
use super::emitter::Emitter;
use super::operand::{Operand, register_type};
use super::{complex, fixnums, floats, wide};
use crate::ir::{Kinds, Test, Type};

/// What each path does with its result. It must end the block.
type Finish<'f> = &'f dyn Fn(&mut Emitter, Value);

impl Emitter<'_> {
    /// Gives the result in the form of its type.
    pub fn arithmetic(&mut self, op: Op, operands: &[Operand], deferred: &[Deferred], result: &Type) -> Value {
        if wide::handles(op, operands) {
            deferred.iter().for_each(|(check, operands)| self.check(*check, operands, &[]));
            return self.wide_arithmetic(op, operands, result);
        }
        let (done, form) = (self.block(), result.form());
        self.paths(op, operands, deferred, result, &|code, value| {
            let value = code.convert(value, code.form_of(value), form);
            code.jump(done, &[value]);
        });
        self.join(done, register_type(form))
    }

    /// Gives a fixnum or goes to `otherwise`, if the operands allow a fast path for that.
    pub fn arithmetic_for_fixnum(
        &mut self,
        op: Op,
        operands: &[Operand],
        result: &Type,
        otherwise: Block,
    ) -> Option<Value> {
        if op == Op::ToExact && operands[0].is(Kinds::FLOAT) {
            return Some(self.on_floats(op, operands, otherwise));
        }
        let is_quick =
            fixnums::handles(op) && op != Op::ToInexact && operands.iter().all(|operand| operand.is(Kinds::FIXNUM));
        is_quick.then(|| self.on_fixnums(op, operands, result, otherwise))
    }

    pub fn branch_on_numbers(
        &mut self,
        test: Test,
        operands: &[Operand],
        deferred: &[Deferred],
        yes: Block,
        no: Block,
    ) {
        let op = test.op().expect("it tests numbers");
        if wide::handles(op, operands) {
            deferred.iter().for_each(|(check, operands)| self.check(*check, operands, &[]));
            let answer = self.on_u64s(op, operands);
            return self.fork(answer, yes, no);
        }
        self.paths(op, operands, deferred, &Type::of(Kinds::BOOLEAN), &|code, answer| code.fork(answer, yes, no));
    }

    fn paths(&mut self, op: Op, operands: &[Operand], deferred: &[Deferred], result: &Type, finish: Finish) {
        let has_fixnum_path = fixnums::handles(op) && operands.iter().all(|operand| operand.may_be(Kinds::FIXNUM));
        let has_float_path = floats::handles(op, operands)
            && (self.plan.expects_floats || operands.iter().any(|operand| operand.is(Kinds::FLOAT)));
        let slow = if has_fixnum_path || has_float_path { self.cold_block() } else { self.block() };
        let not_fixnums = if has_float_path { self.cold_block() } else { slow };
        if has_fixnum_path {
            self.require_fixnums(operands, not_fixnums);
            let value = self.on_fixnums(op, operands, result, slow);
            finish(self, value);
        }
        if has_float_path && (!has_fixnum_path || self.switch_if_reachable(not_fixnums)) {
            let value = self.on_floats(op, operands, slow);
            finish(self, value);
        }
        if !has_fixnum_path && !has_float_path {
            self.jump(slow, &[]);
        }
        if self.switch_if_reachable(slow) {
            deferred.iter().for_each(|(check, operands)| self.check(*check, operands, &[]));
            if self.plan.expects_complex && complex::handles(op, operands) {
                let slower = self.cold_block();
                let value = self.on_complex(op, operands, slower);
                finish(self, value);
                self.builder.switch_to_block(slower);
            }
            let value = self.in_runtime(op, operands, has_fixnum_path || has_float_path);
            finish(self, value);
        }
    }

    fn in_runtime(&mut self, op: Op, operands: &[Operand], is_rare: bool) -> Value {
        let mut arguments = self.words(operands);
        arguments.insert(0, self.integer(NO_TEXT.into()));
        let routine = slow_path(op);
        let value = if is_rare {
            self.call_preserving(routine, &arguments)
        } else {
            self.call_routine(routine, &arguments, &[I64])[0]
        };
        if matches!(op, Op::Compare(_) | Op::IsEven | Op::IsOdd) {
            return self.ins().icmp_imm_s(IntCC::NotEqual, value, immediate::FALSE as i64);
        }
        self.allocated = true;
        value
    }
}

fn slow_path(op: Op) -> Routine {
    match op {
        Op::Add => Routine::Add,
        Op::Subtract => Routine::Subtract,
        Op::Multiply => Routine::Multiply,
        Op::Divide => Routine::Divide,
        Op::Negate => Routine::Negate,
        Op::Quotient => Routine::Quotient,
        Op::Remainder => Routine::Remainder,
        Op::Modulo => Routine::Modulo,
        Op::Abs => Routine::Abs,
        Op::Min => Routine::Min,
        Op::Max => Routine::Max,
        Op::Sqrt => Routine::Sqrt,
        Op::Floor => Routine::Floor,
        Op::Ceiling => Routine::Ceiling,
        Op::Round => Routine::Round,
        Op::Truncate => Routine::Truncate,
        Op::ToInexact => Routine::ToInexact,
        Op::ToExact => Routine::ToExact,
        Op::Compare(Comparison::Less) => Routine::Less,
        Op::Compare(Comparison::AtMost) => Routine::AtMost,
        Op::Compare(Comparison::Equal) => Routine::NumberEqual,
        Op::Compare(Comparison::AtLeast) => Routine::AtLeast,
        Op::Compare(Comparison::Greater) => Routine::Greater,
        Op::IsEven => Routine::Even,
        Op::IsOdd => Routine::Odd,
        Op::BitAnd => Routine::BitAnd,
        Op::BitOr => Routine::BitOr,
        Op::BitXor => Routine::BitXor,
        Op::Shift => Routine::Shift,
        other => unreachable!("{other:?} has no slow path"),
    }
}
