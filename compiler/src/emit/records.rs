//! Making, reading and writing objects.

use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use scvc_abi::{self as abi, CONTENTS_OFFSET, LENGTH_OFFSET, immediate, kind, state, tag};

use super::emitter::{Emitter, TRUSTED};
use super::operand::{Operand, register_type};
use crate::ir::{Field, Form, Kinds, Layout, Packing, Sequence};

/// From a vector, a string or bytes to its first element.
const ELEMENTS: i32 = CONTENTS_OFFSET - tag::OBJECT as i32;
/// From a procedure to the address of its descriptor.
pub const DESCRIPTOR: i32 = CONTENTS_OFFSET - tag::PROCEDURE as i32;

fn tag_of(layout: Layout) -> u64 {
    match layout {
        Layout::Pair => tag::PAIR,
        Layout::Struct(_) => tag::STRUCT,
        Layout::Closure(_) | Layout::Wrapper(_) => tag::PROCEDURE,
        _ => tag::OBJECT,
    }
}

/// From a record to one of its fields.
pub fn offset_of(field: Field) -> i32 {
    let words_before = match field.layout {
        Layout::Pair => 0,
        Layout::Closure(_) | Layout::Wrapper(_) => 2,
        _ => 1,
    };
    8 * (words_before + field.index as i32) - tag_of(field.layout) as i32
}

impl Emitter<'_> {
    pub fn allocate(&mut self, tag: u64, contents: &[Value]) -> Value {
        self.allocated = true;
        let start = self.put_aside(contents);
        let end = self.ins().iadd_imm_s(start, 8 * contents.len() as i64);
        self.ins().set_pinned_reg(end);
        self.ins().iadd_imm_s(start, tag as i64)
    }

    pub fn make(&mut self, layout: Layout, operands: &[Operand]) -> Value {
        let form = self.plan.unboxed.in_record(layout);
        let mut contents: Vec<Value> = operands.iter().map(|operand| self.in_form(operand, form)).collect();
        let descriptor = match layout {
            Layout::Closure(procedure) => Some(self.plan.data.descriptor(Some(procedure))),
            Layout::Wrapper(_) => Some(self.plan.data.descriptor(None)),
            _ => None,
        };
        contents.splice(..0, descriptor.map(|offset| self.data_address(offset)));
        let header = |kind| Some(abi::header(kind, contents.len() as u32));
        let header = match layout {
            Layout::Pair => None,
            Layout::MutablePair => header(kind::MUTABLE_PAIR),
            Layout::Packed(Packing::Floats) => header(kind::FLOAT_VECTOR),
            Layout::Packed(Packing::Bytes) => header(kind::BYTE_VECTOR),
            Layout::Cell(_) if form != Form::Word => Some(abi::header(kind::BYTES, 8)),
            Layout::Box | Layout::Cell(_) => header(kind::BOX),
            Layout::Complex => header(kind::COMPLEX),
            Layout::Vector => header(kind::VECTOR),
            Layout::Struct(number) => {
                let kind = if form == Form::Float { kind::FLOAT_STRUCT } else { kind::STRUCT };
                Some(abi::struct_header(kind, number, contents.len() as u16))
            }
            Layout::Closure(_) => header(kind::CLOSURE),
            Layout::Wrapper(_) => header(kind::WRAPPER),
            Layout::Values(_) => header(kind::VALUES),
        };
        if layout == Layout::Packed(Packing::Bytes) {
            contents = contents.chunks(8).map(|bytes| self.join_bytes(bytes)).collect();
        }
        contents.splice(..0, header.map(|header| self.integer(header as i64)));
        self.allocate(tag_of(layout), &contents)
    }

    fn join_bytes(&mut self, bytes: &[Value]) -> Value {
        bytes.iter().rfold(self.integer(0), |word, &byte| {
            let shifted = self.ins().ishl_imm_s(word, 8);
            self.ins().bor(shifted, byte)
        })
    }

    pub fn read(&mut self, base: Value, offset: i32, form: Form) -> Value {
        self.ins().load(register_type(form), TRUSTED, base, offset)
    }

    /// Stores a value into an object, with the write barrier.
    pub fn write(&mut self, base: Value, offset: i32, value: &Operand, form: Form) {
        if let (Form::Word, Some(float), None) = (form, value.held.unboxed, value.held.word)
            && self.form_of(float) == Form::Float
        {
            return self.write_float(base, offset, float);
        }
        let word = self.in_form(value, form);
        self.store(word, base, offset);
        if form != Form::Word || value.is(Kinds::IMMEDIATE) || value.atom.local().is_none() {
            return;
        }
        let done = value.may_be(Kinds::FIXNUM | Kinds::FLOAT).then(|| self.block());
        if let Some(done) = done {
            let mark = if value.is(Kinds::NUMBER) { self.cold_block() } else { self.block() };
            let is_plain_number = self.lacks(word, tag::MASK & !tag::SMALL_FLOAT);
            self.fork(is_plain_number, done, mark);
            self.builder.switch_to_block(mark);
        }
        self.mark_card(base, offset);
        if let Some(done) = done {
            self.jump(done, &[]);
            self.builder.switch_to_block(done);
        }
    }

    /// Only a float that needs a box needs the barrier.
    fn write_float(&mut self, base: Value, offset: i32, float: Value) {
        let (boxed, done) = (self.cold_block(), self.block());
        let word = self.encode_float(float, boxed);
        self.store(word, base, offset);
        self.jump(done, &[]);
        self.builder.switch_to_block(boxed);
        let word = self.box_float(float);
        self.store(word, base, offset);
        self.mark_card(base, offset);
        self.jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    fn mark_card(&mut self, base: Value, offset: i32) {
        let address = self.ins().iadd_imm_s(base, i64::from(offset));
        let card = self.ins().ushr_imm_s(address, i64::from(abi::CARD_SHIFT));
        let cards = self.read_state(state::CARDS);
        let (card, dirty) = (self.ins().iadd(cards, card), self.ins().iconst(I8, 1));
        self.store(dirty, card, 0);
    }

    /// The length in the header of an object, as a fixnum.
    pub fn length(&mut self, object: Value) -> Value {
        let length = self.ins().uload32(TRUSTED, object, LENGTH_OFFSET - tag::OBJECT as i32);
        self.tag_fixnum(length)
    }

    pub fn element(&mut self, sequence: Sequence, operands: &[Operand]) -> Value {
        let base = self.element_base(sequence, operands);
        match sequence {
            Sequence::Vector => self.load(base, ELEMENTS),
            Sequence::Packed(Packing::Floats) => self.read(base, ELEMENTS, Form::Float),
            Sequence::Packed(Packing::Bytes) => self.ins().uload8(I64, TRUSTED, base, ELEMENTS),
            Sequence::String => {
                let code = self.ins().uload32(TRUSTED, base, ELEMENTS);
                let shifted = self.ins().ishl_imm_s(code, i64::from(immediate::CHAR_SHIFT));
                self.ins().bor_imm_s(shifted, immediate::CHAR as i64)
            }
            Sequence::Bytes => {
                let byte = self.ins().uload8(I64, TRUSTED, base, ELEMENTS);
                self.tag_fixnum(byte)
            }
        }
    }

    pub fn set_element(&mut self, sequence: Sequence, operands: &[Operand]) {
        let base = self.element_base(sequence, operands);
        match sequence {
            Sequence::Vector => self.write(base, ELEMENTS, &operands[2], Form::Word),
            Sequence::Packed(Packing::Floats) => self.write(base, ELEMENTS, &operands[2], Form::Float),
            Sequence::Packed(Packing::Bytes) => {
                let word = self.word(&operands[2]);
                self.ins().istore8(TRUSTED, word, base, ELEMENTS);
            }
            Sequence::String => {
                let code = self.code_point(&operands[2]);
                self.ins().istore32(TRUSTED, code, base, ELEMENTS);
            }
            Sequence::Bytes => {
                let word = self.word(&operands[2]);
                let byte = self.untag_fixnum(word);
                self.ins().istore8(TRUSTED, byte, base, ELEMENTS);
            }
        }
    }

    pub fn code_point(&mut self, char: &Operand) -> Value {
        let word = self.word(char);
        self.ins().ushr_imm_s(word, i64::from(immediate::CHAR_SHIFT))
    }

    /// The address of the sequence, plus the size of the elements before the index.
    fn element_base(&mut self, sequence: Sequence, operands: &[Operand]) -> Value {
        let (object, index) = (self.word(&operands[0]), self.word(&operands[1]));
        let distance = match sequence {
            Sequence::Vector | Sequence::Packed(Packing::Floats) => index,
            Sequence::String => self.ins().ushr_imm_s(index, 1),
            Sequence::Bytes | Sequence::Packed(Packing::Bytes) => self.untag_fixnum(index),
        };
        self.ins().iadd(object, distance)
    }
}
