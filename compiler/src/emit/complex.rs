//! Sums and products of complex numbers whose parts are floats that fit in a word.

use cranelift_codegen::ir::{Block, InstBuilder, Value};
use scvc_abi::{self as abi, kind, tag};
use scvc_core::table::{Implementation, Op, Runtime, Shared};

use super::emitter::Emitter;
use super::operand::Operand;
use super::records::offset_of;
use crate::ir::*;

pub fn handles(op: Op, operands: &[Operand]) -> bool {
    matches!(op, Op::Add | Op::Subtract | Op::Multiply) && operands.iter().all(|operand| operand.may_be(Kinds::COMPLEX))
}

/// Whether the program's own code writes or builds a complex number.
pub fn are_expected(unit: &Unit) -> bool {
    let is_literal =
        |atom| matches!(atom, Atom::Literal(literal) if unit.tables.literals[literal].kinds == Kinds::COMPLEX);
    let builds = |instruction: &Instruction| match instruction.operation {
        Operation::Runtime(row, Some(_)) => matches!(
            row.implementation,
            Implementation::Runtime(Runtime::MakeRectangular) | Implementation::Shared(Shared::MakePolar)
        ),
        _ => false,
    };
    unit.functions.values().any(|function| function.operands().any(is_literal) || function.instructions().any(builds))
}

impl Emitter<'_> {
    pub fn on_complex(&mut self, op: Op, operands: &[Operand], slow: Block) -> Value {
        let ([a, b], [c, d]) = (self.float_parts(&operands[0], slow), self.float_parts(&operands[1], slow));
        let parts = match op {
            Op::Add => [self.ins().fadd(a, c), self.ins().fadd(b, d)],
            Op::Subtract => [self.ins().fsub(a, c), self.ins().fsub(b, d)],
            _ => {
                let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| self.ins().fmul(x, y));
                [self.ins().fsub(ac, bd), self.ins().fadd(ad, bc)]
            }
        };
        let [real, imaginary] = parts.map(|part| self.convert(part, Form::Float, Form::Word));
        let header = self.integer(abi::header(kind::COMPLEX, 2) as i64);
        self.allocate(tag::OBJECT, &[header, real, imaginary])
    }

    fn float_parts(&mut self, number: &Operand, slow: Block) -> [Value; 2] {
        let (word, complex) = (self.word(number), self.block());
        self.branch_on_type(word, &number.known, &Type::of(Kinds::COMPLEX), complex, slow);
        self.builder.switch_to_block(complex);
        [0, 1].map(|index| {
            let part = self.load(word, offset_of(Layout::Complex.field(index)));
            let is_small = self.has_tag(part, tag::SMALL_FLOAT);
            self.require(is_small, slow);
            self.decode_float(part)
        })
    }
}
