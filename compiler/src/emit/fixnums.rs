//! Arithmetic on fixnums, which mostly works on their tagged words as they are.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN, tag};
use scvc_core::table::{Comparison, Op};

use super::emitter::Emitter;
use super::operand::Operand;
use crate::analyse::may_overflow;
use crate::ir::{Kinds, Type};

const ONE: i64 = 1 << tag::BITS;

pub fn handles(op: Op) -> bool {
    !matches!(op, Op::Sqrt | Op::Float(_))
}

/// An operand that has been found to be a fixnum.
#[derive(Clone, Copy)]
struct Fixnum {
    word: Value,
    low: i64,
    high: i64,
}

impl Fixnum {
    fn constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }
}

impl Emitter<'_> {
    /// The integer must fit in a fixnum.
    pub fn tag_fixnum(&mut self, integer: Value) -> Value {
        let word = self.ins().ishl_imm_s(integer, i64::from(tag::BITS));
        self.untagged.insert(word, integer);
        word
    }

    pub fn untag_fixnum(&mut self, word: Value) -> Value {
        self.untagged.get(&word).copied().unwrap_or_else(|| self.ins().sshr_imm_s(word, i64::from(tag::BITS)))
    }

    pub fn require_fixnums(&mut self, operands: &[Operand], otherwise: Block) {
        let doubtful = operands.iter().filter(|operand| !operand.is(Kinds::FIXNUM));
        let words: Vec<Value> = doubtful.map(|operand| self.word(operand)).collect();
        if let Some(all) = words.into_iter().reduce(|all, word| self.ins().bor(all, word)) {
            let are_fixnums = self.lacks(all, tag::MASK);
            self.require(are_fixnums, otherwise);
        }
    }

    /// Gives a word, a float or a condition. Goes to `slow` for a result that needs the heap.
    pub fn on_fixnums(&mut self, op: Op, operands: &[Operand], result: &Type, slow: Block) -> Value {
        let ends = [&operands[0], &operands[operands.len() - 1]];
        let [a, b] =
            ends.map(|operand| Fixnum { word: self.word(operand), low: operand.known.low, high: operand.known.high });
        let overflow = (result.may_be(Kinds::BIG) && may_overflow(op, &ends[0].known, &ends[1].known)).then_some(slow);
        match op {
            Op::Add | Op::Subtract => self.sum(op == Op::Add, a, b, overflow),
            Op::Negate => {
                let zero = Fixnum { word: self.integer(0), low: 0, high: 0 };
                self.sum(false, zero, a, overflow)
            }
            Op::Multiply if a.constant().is_some() => self.product(b, a, overflow),
            Op::Multiply => self.product(a, b, overflow),
            Op::Divide => {
                let remainder = self.remainder(a, b);
                self.divert(remainder, slow);
                self.quotient(a, b, overflow)
            }
            Op::Quotient => self.quotient(a, b, overflow),
            Op::Remainder => self.remainder(a, b),
            Op::Modulo => self.modulo(a, b),
            Op::Abs => {
                let size = self.ins().iabs(a.word);
                self.unless(overflow, |code| code.ins().icmp_imm_s(IntCC::SignedLessThan, size, 0));
                size
            }
            Op::Min => self.ins().smin(a.word, b.word),
            Op::Max => self.ins().smax(a.word, b.word),
            Op::BitAnd => self.ins().band(a.word, b.word),
            Op::BitOr => self.ins().bor(a.word, b.word),
            Op::BitXor => self.ins().bxor(a.word, b.word),
            Op::Shift => self.shift(a, b, overflow),
            Op::ToInexact => self.fixnum_to_float(a.word),
            Op::Compare(comparison) => self.ins().icmp(condition(comparison), a.word, b.word),
            Op::IsEven => self.lacks(a.word, ONE as u64),
            Op::IsOdd => self.ins().band_imm_s(a.word, ONE),
            Op::Floor | Op::Ceiling | Op::Round | Op::Truncate | Op::ToExact => a.word,
            other => unreachable!("{other:?} is not arithmetic on fixnums"),
        }
    }

    pub fn fixnum_to_float(&mut self, word: Value) -> Value {
        let integer = self.untag_fixnum(word);
        self.ins().fcvt_from_sint(F64, integer)
    }

    fn unless(&mut self, overflow: Option<Block>, overflowed: impl FnOnce(&mut Self) -> Value) {
        if let Some(slow) = overflow {
            let overflowed = overflowed(self);
            self.divert(overflowed, slow);
        }
    }

    /// Where the sign of the step is known, a comparison finds an overflow sooner than Cranelift's
    /// own test does.
    fn sum(&mut self, adds: bool, a: Fixnum, b: Fixnum, overflow: Option<Block>) -> Value {
        let has_sign = |step: Fixnum| step.low >= 0 || step.high <= 0;
        let (a, b) = if adds && !has_sign(b) { (b, a) } else { (a, b) };
        if let Some(slow) = overflow.filter(|_| !has_sign(b)) {
            let (sum, overflowed) =
                if adds { self.ins().sadd_overflow(a.word, b.word) } else { self.ins().ssub_overflow(a.word, b.word) };
            self.divert(overflowed, slow);
            return sum;
        }
        let sum = if adds { self.ins().iadd(a.word, b.word) } else { self.ins().isub(a.word, b.word) };
        let wrapped = if adds == (b.low >= 0) { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan };
        self.unless(overflow, |code| code.ins().icmp(wrapped, sum, a.word));
        sum
    }

    /// Cranelift's own test for an overflow needs two particular registers, so a comparison is used where one will do.
    fn product(&mut self, a: Fixnum, b: Fixnum, overflow: Option<Block>) -> Value {
        let factor = self.untag_fixnum(b.word);
        let Some(slow) = overflow else { return self.ins().imul(a.word, factor) };
        if let Some(constant @ 1..) = b.constant() {
            let fits = self.is_between(a.word, FIXNUM_MIN / constant * ONE, FIXNUM_MAX / constant * ONE);
            self.require(fits, slow);
            return self.ins().imul(a.word, factor);
        }
        if a.low >= 0 && b.low >= 0 && (a.high as u64).checked_mul(b.high as u64).is_some() {
            let integer = self.untag_fixnum(a.word);
            let product = self.ins().imul(integer, factor);
            let fits = self.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, product, FIXNUM_MAX);
            self.require(fits, slow);
            return self.tag_fixnum(product);
        }
        let (product, overflowed) = self.ins().smul_overflow(a.word, factor);
        self.divert(overflowed, slow);
        product
    }

    fn quotient(&mut self, a: Fixnum, b: Fixnum, overflow: Option<Block>) -> Value {
        let quotient =
            if a.low >= 0 && b.low >= 0 { self.ins().udiv(a.word, b.word) } else { self.ins().sdiv(a.word, b.word) };
        // Only the least fixnum over -1 is too great.
        self.unless(overflow.filter(|_| b.low < 0), |code| code.is(quotient, FIXNUM_MAX as u64 + 1));
        self.tag_fixnum(quotient)
    }

    fn remainder(&mut self, a: Fixnum, b: Fixnum) -> Value {
        if a.low >= 0 && b.low >= 0 { self.ins().urem(a.word, b.word) } else { self.ins().srem(a.word, b.word) }
    }

    fn modulo(&mut self, a: Fixnum, b: Fixnum) -> Value {
        if let Some(power) = b.constant().filter(|&divisor| divisor > 0 && divisor.count_ones() == 1) {
            return self.ins().band_imm_s(a.word, (power - 1) * ONE);
        }
        let remainder = self.remainder(a, b);
        if a.low >= 0 && b.low >= 0 {
            return remainder;
        }
        let has_wrong_sign = if b.low >= 0 {
            self.ins().icmp_imm_s(IntCC::SignedLessThan, remainder, 0)
        } else {
            let signs = self.ins().bxor(remainder, b.word);
            let signs = self.ins().select(remainder, signs, remainder);
            self.ins().icmp_imm_s(IntCC::SignedLessThan, signs, 0)
        };
        let moved = self.ins().iadd(remainder, b.word);
        self.ins().select(has_wrong_sign, moved, remainder)
    }

    /// Shifts left by the count if that is positive, and then right by it if it is negative.
    fn shift(&mut self, a: Fixnum, count: Fixnum, overflow: Option<Block>) -> Value {
        let (mut word, amount) = (a.word, self.untag_fixnum(count.word));
        if count.high > 0 {
            let amount = self.clamp_shift(amount, count.low, count.high);
            word = self.ins().ishl(a.word, amount);
            self.unless(overflow, |code| {
                let back = code.ins().sshr(word, amount);
                code.ins().icmp(IntCC::NotEqual, back, a.word)
            });
        }
        if count.low < 0 {
            // Cranelift folds no negation of a constant.
            let amount = if count.constant().is_some() { self.integer(-count.low) } else { self.ins().ineg(amount) };
            let amount = self.clamp_shift(amount, -count.high, -count.low);
            let shifted = self.ins().sshr(word, amount);
            word = self.ins().band_imm_s(shifted, -ONE);
        }
        word
    }

    /// Shifting a word by 63 already loses all of it.
    fn clamp_shift(&mut self, mut amount: Value, low: i64, high: i64) -> Value {
        if low < 0 {
            let least = self.integer(0);
            amount = self.ins().smax(amount, least);
        }
        if high > 63 {
            let most = self.integer(63);
            amount = self.ins().smin(amount, most);
        }
        amount
    }
}

pub fn condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::AtMost => IntCC::SignedLessThanOrEqual,
        Comparison::Equal => IntCC::Equal,
        Comparison::AtLeast => IntCC::SignedGreaterThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
    }
}
