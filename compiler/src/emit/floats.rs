//! Arithmetic on floats, and on a float with a fixnum.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use scvc_abi::tag;
use scvc_core::table::{Comparison, Op};
use scvc_scalars::FloatFunction;

use super::emitter::Emitter;
use super::operand::Operand;
use crate::ir::{Kinds, takes_only_integers};

/// Every integer up to this size is a float too.
const LARGEST_EXACT: i64 = (1 << 53) - 1;

pub fn handles(op: Op, operands: &[Operand]) -> bool {
    let is_usable = |operand: &Operand| operand.may_be(Kinds::FLOAT | Kinds::FIXNUM);
    let has_float = operands.iter().any(|operand| operand.may_be(Kinds::FLOAT));
    matches!(op, Op::Float(_)) || !takes_only_integers(op) && has_float && operands.iter().all(is_usable)
}

impl Emitter<'_> {
    /// For operands that are not all fixnums. Gives a float, a word or a condition.
    pub fn on_floats(&mut self, op: Op, operands: &[Operand], slow: Block) -> Value {
        if let Op::Float(function) = op {
            let floats: Vec<Value> = operands.iter().map(|operand| self.float(operand)).collect();
            return match function {
                FloatFunction::Sqrt => self.ins().sqrt(floats[0]),
                _ => self.call_c(function.c_name(), &floats, &[F64])[0],
            };
        }
        let as_float = |index: usize| {
            let other = operands.get(1 - index).filter(|other| other.may_be(Kinds::FLOAT));
            let takes_fixnum = other.is_some() && operands[index].may_be(Kinds::FIXNUM);
            self.as_float(op, &operands[index], takes_fixnum, slow)
        };
        let floats: Vec<Value> = (0..operands.len()).map(as_float).collect();
        let (a, b) = (floats[0], floats[floats.len() - 1]);
        match op {
            Op::Add => self.ins().fadd(a, b),
            Op::Subtract => self.ins().fsub(a, b),
            Op::Multiply => self.ins().fmul(a, b),
            Op::Divide => self.ins().fdiv(a, b),
            Op::Negate => self.ins().fneg(a),
            Op::Abs => self.ins().fabs(a),
            Op::Floor => self.ins().floor(a),
            Op::Ceiling => self.ins().ceil(a),
            Op::Round => self.ins().nearest(a),
            Op::Truncate => self.ins().trunc(a),
            Op::ToInexact => a,
            Op::ToExact => self.whole_float_to_fixnum(a, slow),
            Op::Min => self.lesser(a, b, [a, b], slow),
            Op::Max => self.lesser(a, b, [b, a], slow),
            Op::Sqrt => {
                if operands[0].may_be(Kinds::MINUS_FLOAT) {
                    let zero = self.ins().f64const(0.0);
                    let is_negative = self.ins().fcmp(FloatCC::LessThan, a, zero);
                    self.divert(is_negative, slow);
                }
                self.ins().sqrt(a)
            }
            Op::Compare(comparison) => self.ins().fcmp(condition(comparison), a, b),
            other => unreachable!("{other:?} is not arithmetic on floats"),
        }
    }

    fn as_float(&mut self, op: Op, operand: &Operand, takes_fixnum: bool, slow: Block) -> Value {
        if operand.is(Kinds::FLOAT) {
            return self.float(operand);
        }
        let word = self.word(operand);
        if !operand.may_be(Kinds::FLOAT) {
            return self.exact_as_float(op, operand, word, slow);
        }
        let other = if takes_fixnum { self.cold_block() } else { slow };
        let is_small = self.has_tag(word, tag::SMALL_FLOAT);
        self.require(is_small, other);
        let float = self.decode_float(word);
        if !takes_fixnum {
            return float;
        }
        let done = self.block();
        self.jump(done, &[float]);
        self.builder.switch_to_block(other);
        let float = self.exact_as_float(op, operand, word, slow);
        self.jump(done, &[float]);
        self.join(done, F64)
    }

    /// An exact zero may be converted only for a comparison: unlike 0.0 it has no sign, and makes a product exact.
    fn exact_as_float(&mut self, op: Op, operand: &Operand, word: Value, slow: Block) -> Value {
        self.require_fixnums(std::slice::from_ref(operand), slow);
        let (low, high) = (operand.known.low, operand.known.high);
        let rounds_first = matches!(op, Op::Add | Op::Subtract | Op::Multiply | Op::Divide);
        if !rounds_first && (low < -LARGEST_EXACT || high > LARGEST_EXACT) {
            let is_exact = self.is_between(word, -LARGEST_EXACT << tag::BITS, LARGEST_EXACT << tag::BITS);
            self.require(is_exact, slow);
        }
        if low <= 0 && high >= 0 && !matches!(op, Op::Compare(_)) {
            self.require(word, slow);
        }
        match operand.fixnum() {
            Some(value) => self.ins().f64const(value as f64),
            None => self.fixnum_to_float(word),
        }
    }

    fn whole_float_to_fixnum(&mut self, float: Value, slow: Block) -> Value {
        let integer = self.ins().fcvt_to_sint_sat(I64, float);
        let word = self.ins().ishl_imm_s(integer, i64::from(tag::BITS));
        let back = self.fixnum_to_float(word);
        let is_same = self.ins().fcmp(FloatCC::Equal, back, float);
        self.require(is_same, slow);
        word
    }

    /// The first choice if `a` is below `b`, or else the second. NaN and mixed zeros take the slow path.
    fn lesser(&mut self, a: Value, b: Value, [if_less, otherwise]: [Value; 2], slow: Block) -> Value {
        let (unordered, done) = (self.cold_block(), self.block());
        let are_apart = self.ins().fcmp(FloatCC::OrderedNotEqual, a, b);
        self.fork(are_apart, done, unordered);
        self.builder.switch_to_block(unordered);
        let [first, second] = [a, b].map(|float| self.ins().bitcast(I64, MemFlagsData::new(), float));
        let are_same = self.ins().icmp(IntCC::Equal, first, second);
        self.fork(are_same, done, slow);
        self.builder.switch_to_block(done);
        let is_less = self.ins().fcmp(FloatCC::LessThan, a, b);
        self.ins().select(is_less, if_less, otherwise)
    }
}

fn condition(comparison: Comparison) -> FloatCC {
    match comparison {
        Comparison::Less => FloatCC::LessThan,
        Comparison::AtMost => FloatCC::LessThanOrEqual,
        Comparison::Equal => FloatCC::Equal,
        Comparison::AtLeast => FloatCC::GreaterThanOrEqual,
        Comparison::Greater => FloatCC::GreaterThan,
    }
}
