//! Arithmetic on integers from zero to below 2^64, which are held without a tag.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use scvc_abi::{self as abi, CONTENTS_OFFSET, FIXNUM_MAX, kind, tag};
use scvc_core::table::Op;

use super::emitter::Emitter;
use super::fixnums::condition;
use super::operand::Operand;
use crate::ir::{Form, Kinds, Type};

/// Whether [`Emitter::on_u64s`] gives the exact result, and the path for fixnums would not always.
pub fn handles(op: Op, operands: &[Operand]) -> bool {
    let is_u64 = |operand: &Operand| operand.known.is_u64();
    let is_exact = match op {
        Op::BitAnd => operands.iter().any(is_u64) && operands.iter().all(|operand| operand.is(Kinds::INTEGER)),
        Op::Shift => is_u64(&operands[0]) && operands[1].is(Kinds::FIXNUM) && operands[1].known.high <= 0,
        Op::BitOr | Op::BitXor | Op::Quotient | Op::Remainder | Op::Modulo | Op::Min | Op::Max => {
            operands.iter().all(is_u64)
        }
        Op::Compare(_) | Op::IsEven | Op::IsOdd | Op::ToInexact => operands.iter().all(is_u64),
        _ => false,
    };
    is_exact && operands.iter().any(|operand| operand.may_be(Kinds::BIG))
}

impl Emitter<'_> {
    /// The result of arithmetic that [`handles`] accepts, in the form of its type.
    pub fn wide_arithmetic(&mut self, op: Op, operands: &[Operand], result: &Type) -> Value {
        let value = self.on_u64s(op, operands);
        match op {
            Op::ToInexact => self.convert(value, Form::Float, result.form()),
            _ if result.is(Kinds::FIXNUM) => self.tag_fixnum(value),
            _ => self.convert(value, Form::U64, result.form()),
        }
    }

    /// Works on the low 64 bits of integers. Gives those of the result, a float or a condition.
    pub fn on_u64s(&mut self, op: Op, operands: &[Operand]) -> Value {
        let bits: Vec<Value> = operands.iter().map(|operand| self.low_bits(operand)).collect();
        let (a, b) = (bits[0], bits[bits.len() - 1]);
        match op {
            Op::Add => self.ins().iadd(a, b),
            Op::Subtract => self.ins().isub(a, b),
            Op::Multiply => self.ins().imul(a, b),
            Op::Negate => self.ins().ineg(a),
            Op::BitAnd => self.ins().band(a, b),
            Op::BitOr => self.ins().bor(a, b),
            Op::BitXor => self.ins().bxor(a, b),
            Op::Quotient => self.ins().udiv(a, b),
            Op::Remainder | Op::Modulo => self.ins().urem(a, b),
            Op::Min => self.ins().umin(a, b),
            Op::Max => self.ins().umax(a, b),
            Op::Shift => self.shift_right(a, b, &operands[1].known),
            Op::ToInexact => self.ins().fcvt_from_uint(F64, a),
            Op::Compare(comparison) => self.ins().icmp(condition(comparison).unsigned(), a, b),
            Op::IsEven => self.lacks(a, 1),
            Op::IsOdd => self.ins().band_imm_s(a, 1),
            other => unreachable!("{other:?} is not arithmetic on 64 bits"),
        }
    }

    pub fn wrapping(&mut self, op: Op, operands: &[Operand]) -> Value {
        if op != Op::Shift {
            return self.on_u64s(op, operands);
        }
        let (bits, count) = (self.low_bits(&operands[0]), self.low_bits(&operands[1]));
        self.ins().ishl(bits, count)
    }

    /// `count` is at most zero. The processor would take it modulo 64.
    fn shift_right(&mut self, bits: Value, count: Value, known: &Type) -> Value {
        let amount = if known.low == known.high { self.integer(-known.low) } else { self.ins().ineg(count) };
        let shifted = self.ins().ushr(bits, amount);
        if known.low > -64 {
            return shifted;
        }
        let (keeps_bits, zero) = (self.ins().icmp_imm_s(IntCC::UnsignedLessThan, amount, 64), self.integer(0));
        self.ins().select(keeps_bits, shifted, zero)
    }

    /// The low 64 bits, in two's complement, of an operand that is an exact integer whenever this code runs.
    pub fn low_bits(&mut self, operand: &Operand) -> Value {
        match (operand.held.unboxed.filter(|&value| self.type_of(value) == I64), operand.atom.integer()) {
            (Some(bits), _) => bits,
            (None, Some(integer)) => self.integer(integer as i64),
            (None, None) => {
                let word = self.word(operand);
                self.untag_integer(word, &operand.known)
            }
        }
    }

    pub fn untag_integer(&mut self, word: Value, known: &Type) -> Value {
        let small = self.untag_fixnum(word);
        if !known.may_be(Kinds::BIG) {
            return small;
        }
        let (big, done) = (self.block(), self.block());
        let is_fixnum = self.has_tag(word, tag::FIXNUM);
        self.require(is_fixnum, big);
        self.jump(done, &[small]);
        self.builder.switch_to_block(big);
        let mut bits = self.load(word, CONTENTS_OFFSET - tag::OBJECT as i32);
        if known.may_be(Kinds::BIG_NEGATIVE) {
            let (actual, negated) = (self.header_kind(word, tag::OBJECT), self.ins().ineg(bits));
            let is_negative = self.is(actual, kind::BIG_NEGATIVE.into());
            bits = self.ins().select(is_negative, negated, bits);
        }
        self.jump(done, &[bits]);
        self.join(done, I64)
    }

    pub fn tag_u64(&mut self, bits: Value) -> Value {
        let (big, done) = (self.block(), self.block());
        let is_fixnum = self.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, bits, FIXNUM_MAX);
        self.require(is_fixnum, big);
        let word = self.tag_fixnum(bits);
        self.jump(done, &[word]);
        self.builder.switch_to_block(big);
        let header = self.integer(abi::header(kind::BIG_POSITIVE, 1) as i64);
        let word = self.allocate(tag::OBJECT, &[header, bits]);
        self.jump(done, &[word]);
        self.join(done, I64)
    }

    /// Goes on only if any value is an integer from zero to below 2^64.
    pub fn require_u64(&mut self, word: Value, otherwise: Block) {
        let done = self.block();
        let is_natural_fixnum = self.lacks(word, tag::MASK | 1 << 63);
        self.divert(is_natural_fixnum, done);
        let is_object = self.has_tag(word, tag::OBJECT);
        self.require(is_object, otherwise);
        let header = self.load(word, -(tag::OBJECT as i32));
        let header = self.ins().band_imm_s(header, abi::header(u8::MAX, u32::MAX) as i64);
        let has_one_limb = self.is(header, abi::header(kind::BIG_POSITIVE, 1));
        self.fork(has_one_limb, done, otherwise);
        self.builder.switch_to_block(done);
    }
}
