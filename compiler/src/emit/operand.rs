//! Operands, and the forms in which a value is held: as a tagged word, or as an unboxed number.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self as clif, Block, InstBuilder, Value};
use scvc_abi::{self as abi, FLOAT_BIAS, FLOAT_ROTATION, kind, tag};

use super::data::Word;
use super::emitter::{Emitter, TRUSTED};
use crate::ir::{Atom, Form, Kinds, Type};

/// The forms in which a local is available. It has at least one.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Held {
    pub word: Option<Value>,
    /// As a float or as an integer of 64 bits, whichever it is.
    pub unboxed: Option<Value>,
    /// The slot of the frame that its word is saved in.
    pub slot: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub atom: Atom,
    pub known: Type,
    pub held: Held,
}

impl Operand {
    pub fn is(&self, kinds: Kinds) -> bool {
        self.known.is(kinds)
    }

    pub fn may_be(&self, kinds: Kinds) -> bool {
        self.known.may_be(kinds)
    }

    pub fn fixnum(&self) -> Option<i64> {
        if let Atom::Fixnum(value) = self.atom { Some(value) } else { None }
    }
}

pub fn register_type(form: Form) -> clif::Type {
    if form == Form::Float { F64 } else { I64 }
}

/// The bit that tells a boxed float from one in a word.
pub const BOXED_BIT: u64 = tag::BOXED_FLOAT ^ tag::SMALL_FLOAT;

impl Emitter<'_> {
    pub fn word(&mut self, operand: &Operand) -> Value {
        match operand.held {
            Held { word: Some(word), .. } => word,
            Held { slot: Some(slot), .. } => self.reload(slot),
            Held { unboxed: Some(float), .. } if self.type_of(float) == F64 => self.tag_float(float),
            Held { unboxed: Some(bits), .. } if operand.is(Kinds::FIXNUM) => self.tag_fixnum(bits),
            Held { unboxed: Some(bits), .. } => self.tag_u64(bits),
            _ => match self.plan.data.constant(operand.atom) {
                Word::Bits(bits) => self.integer(bits as i64),
                Word::Address(offset) => self.data_address(offset),
                Word::Code(_) => unreachable!("code is no value"),
            },
        }
    }

    pub fn words(&mut self, operands: &[Operand]) -> Vec<Value> {
        operands.iter().map(|operand| self.word(operand)).collect()
    }

    /// The operand must be a float whenever this code runs.
    pub fn float(&mut self, operand: &Operand) -> Value {
        match (operand.held.unboxed.filter(|&value| self.type_of(value) == F64), operand.atom) {
            (Some(float), _) => float,
            (None, Atom::Float(bits)) => self.ins().f64const(f64::from_bits(bits)),
            (None, _) => {
                let word = self.word(operand);
                self.untag_float(word)
            }
        }
    }

    pub fn in_form(&mut self, operand: &Operand, form: Form) -> Value {
        match form {
            Form::Word => self.word(operand),
            Form::Float => self.float(operand),
            Form::U64 => self.low_bits(operand),
        }
    }

    /// The value must have both forms whenever this code runs.
    pub fn convert(&mut self, value: Value, from: Form, to: Form) -> Value {
        let word = match from {
            _ if from == to => return value,
            Form::Word => value,
            Form::Float => self.tag_float(value),
            Form::U64 => self.tag_u64(value),
        };
        match to {
            Form::Word => word,
            Form::Float => self.untag_float(word),
            Form::U64 => self.untag_integer(word, &Type::U64),
        }
    }

    /// The form of a value that is no integer of 64 bits.
    pub fn form_of(&self, value: Value) -> Form {
        if self.type_of(value) == F64 { Form::Float } else { Form::Word }
    }

    pub fn reload(&mut self, slot: usize) -> Value {
        let slot = self.slot(slot);
        self.ins().stack_load(I64, I64, slot, 0)
    }

    pub fn has_tag(&mut self, word: Value, tag: u64) -> Value {
        let untagged = self.ins().iadd_imm_s(word, -(tag as i64));
        self.lacks(untagged, tag::MASK)
    }

    /// For a float that needs no box.
    pub fn decode_float(&mut self, word: Value) -> Value {
        let biased = self.ins().rotr_imm_s(word, i64::from(FLOAT_ROTATION));
        let bits = self.ins().iadd_imm_s(biased, (FLOAT_BIAS as i64).wrapping_neg());
        self.ins().bitcast(F64, clif::MemFlagsData::new(), bits)
    }

    fn untag_float(&mut self, word: Value) -> Value {
        let (boxed, done) = (self.cold_block(), self.block());
        let is_small = self.lacks(word, BOXED_BIT);
        self.require(is_small, boxed);
        let float = self.decode_float(word);
        self.jump(done, &[float]);
        self.builder.switch_to_block(boxed);
        let float = self.ins().load(F64, TRUSTED, word, abi::CONTENTS_OFFSET - tag::BOXED_FLOAT as i32);
        self.jump(done, &[float]);
        self.join(done, F64)
    }

    fn tag_float(&mut self, float: Value) -> Value {
        let (boxed, done) = (self.cold_block(), self.block());
        let word = self.encode_float(float, boxed);
        self.jump(done, &[word]);
        self.builder.switch_to_block(boxed);
        let word = self.box_float(float);
        self.jump(done, &[word]);
        self.join(done, I64)
    }

    /// Goes to `boxed` if the float does not fit in a word.
    pub fn encode_float(&mut self, float: Value, boxed: Block) -> Value {
        let bits = self.ins().bitcast(I64, clif::MemFlagsData::new(), float);
        let biased = self.ins().iadd_imm_s(bits, FLOAT_BIAS as i64);
        let word = self.ins().rotl_imm_s(biased, i64::from(FLOAT_ROTATION));
        let fits = self.has_tag(word, tag::SMALL_FLOAT);
        self.require(fits, boxed);
        word
    }

    pub fn box_float(&mut self, float: Value) -> Value {
        let header = self.integer(abi::header(kind::FLOAT, 1) as i64);
        self.allocate(tag::BOXED_FLOAT, &[header, float])
    }
}
