//! Tests of a value's type. What is known of the value decides how little needs looking at.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use scvc_abi::{STRUCT_NUMBER_OFFSET, immediate, kind, tag};

use super::emitter::{Emitter, TRUSTED};
use super::literals::SINGLETONS;
use crate::ir::{Kinds, Type};

/// The kinds that can be told from the tagged word alone, each by the value of its bits under a mask.
const PATTERNS: [(Kinds, u64, u64); 6] = [
    (Kinds::FIXNUM, tag::MASK, tag::FIXNUM),
    (Kinds::PAIR, tag::MASK, tag::PAIR),
    (Kinds::FLOAT, tag::FLOAT_MASK, tag::SMALL_FLOAT),
    (Kinds::STRUCT, tag::MASK, tag::STRUCT),
    (Kinds::PROCEDURE, tag::MASK, tag::PROCEDURE),
    (Kinds::CHAR, 0xFF, immediate::CHAR),
];

/// The kinds that the header of an object shows.
const OBJECTS: [(Kinds, u8); 27] = [
    (Kinds::MUTABLE_VECTOR, kind::BYTE_VECTOR),
    (Kinds::MUTABLE_VECTOR, kind::FLOAT_VECTOR),
    (Kinds::SYMBOL, kind::SYMBOL),
    (Kinds::KEYWORD, kind::KEYWORD),
    (Kinds::MUTABLE_VECTOR, kind::VECTOR),
    (Kinds::IMMUTABLE_VECTOR, kind::VECTOR | kind::IMMUTABLE),
    (Kinds::MUTABLE_STRING, kind::STRING),
    (Kinds::IMMUTABLE_STRING, kind::STRING | kind::IMMUTABLE),
    (Kinds::MUTABLE_BYTES, kind::BYTES),
    (Kinds::IMMUTABLE_BYTES, kind::BYTES | kind::IMMUTABLE),
    (Kinds::MUTABLE_BOX, kind::BOX),
    (Kinds::IMMUTABLE_BOX, kind::BOX | kind::IMMUTABLE),
    (Kinds::MUTABLE_HASH, kind::HASH),
    (Kinds::IMMUTABLE_HASH, kind::HASH | kind::IMMUTABLE),
    (Kinds::MUTABLE_PAIR, kind::MUTABLE_PAIR),
    (Kinds::BIG_POSITIVE, kind::BIG_POSITIVE),
    (Kinds::BIG_NEGATIVE, kind::BIG_NEGATIVE),
    (Kinds::FRACTION, kind::FRACTION),
    (Kinds::COMPLEX, kind::COMPLEX),
    (Kinds::INPUT_PORT, kind::INPUT_PORT),
    (Kinds::OUTPUT_PORT, kind::OUTPUT_PORT),
    (Kinds::REGEXP, kind::REGEXP),
    (Kinds::BYTE_REGEXP, kind::BYTE_REGEXP),
    (Kinds::PATH, kind::PATH),
    (Kinds::GENERATOR, kind::GENERATOR),
    (Kinds::IMAGE, kind::IMAGE),
    (Kinds::VALUES, kind::VALUES),
];

/// Roughly how many instructions it takes to find that a value is of some kinds.
fn cost(kinds: Kinds) -> usize {
    let patterns = PATTERNS.iter().filter(|(kind, ..)| kinds.intersects(*kind));
    let objects = OBJECTS.iter().filter(|(kind, _)| kinds.intersects(*kind));
    let patterns: usize = patterns.map(|&(_, _, pattern)| if pattern == 0 { 1 } else { 2 }).sum();
    (kinds & Kinds::SINGLETON).bits().count_ones() as usize + patterns + 4 * objects.count()
}

impl Emitter<'_> {
    /// Branches on whether a value is of the wanted type, which must take all pairs or none, and all
    /// floats or none.
    pub fn branch_on_type(&mut self, word: Value, known: &Type, wanted: &Type, yes: Block, no: Block) {
        let (inside, outside) = (known.meet(wanted), known.without(wanted));
        if !inside.may_be(outside.kinds) && cost(outside.kinds) < cost(inside.kinds) {
            self.seek(word, *known, &outside, no, yes);
        } else {
            self.seek(word, *known, &inside, yes, no);
        }
    }

    /// Tries the kinds of `sought` in turn. `rest` is what the value may still be.
    fn seek(&mut self, word: Value, mut rest: Type, sought: &Type, found: Block, missed: Block) {
        for (kinds, mask, pattern) in PATTERNS.into_iter().filter(|(kinds, ..)| sought.may_be(*kinds)) {
            if rest.is(kinds) {
                return self.seek_within(word, &rest, sought, found, missed);
            }
            let (matching, next) = (self.block(), self.block());
            let moved = self.ins().iadd_imm_s(word, -(pattern as i64));
            let matches = self.lacks(moved, mask);
            if rest.only(kinds).is_within(sought) {
                self.fork(matches, found, next);
            } else {
                self.fork(matches, matching, next);
                self.builder.switch_to_block(matching);
                self.seek_within(word, &rest.only(kinds), sought, found, missed);
            }
            self.builder.switch_to_block(next);
            rest = rest.only(!kinds);
        }
        for (kinds, bits) in SINGLETONS.into_iter().filter(|(kinds, _)| sought.may_be(*kinds)) {
            let is_it = self.is(word, bits);
            self.divert(is_it, found);
            rest = rest.only(!kinds);
        }
        self.seek_object(word, rest.kinds, sought.kinds, found, missed);
    }

    /// For a value that is known to match one pattern.
    fn seek_within(&mut self, word: Value, known: &Type, sought: &Type, found: Block, missed: Block) {
        let condition = if known.is(Kinds::FIXNUM) && !known.is_within(sought) {
            let (low, high) = (sought.low << tag::BITS, sought.high << tag::BITS);
            match (sought.low <= known.low, known.high <= sought.high) {
                (true, _) => self.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, word, high),
                (_, true) => self.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, word, low),
                _ => self.is_between(word, low, high),
            }
        } else if known.is(Kinds::STRUCT) && !known.is_within(sought) {
            let number = self.ins().uload16(I64, TRUSTED, word, STRUCT_NUMBER_OFFSET - tag::STRUCT as i32);
            self.is_between(number, sought.structs.first.into(), i64::from(sought.structs.end) - 1)
        } else {
            return self.jump(found, &[]);
        };
        self.fork(condition, found, missed);
    }

    fn seek_object(&mut self, word: Value, known: Kinds, sought: Kinds, found: Block, missed: Block) {
        let objects = OBJECTS.iter().fold(Kinds::empty(), |all, (kinds, _)| all | *kinds);
        if !sought.intersects(objects) {
            return self.jump(missed, &[]);
        }
        if !objects.contains(known) {
            let is_object = self.has_tag(word, tag::OBJECT);
            self.require(is_object, missed);
        }
        if sought.contains(known & objects) {
            return self.jump(found, &[]);
        }
        let actual = self.header_kind(word, tag::OBJECT);
        let mut bytes: Vec<u8> =
            OBJECTS.iter().filter(|(kinds, _)| sought.intersects(*kinds)).map(|entry| entry.1).collect();
        while let Some(byte) = bytes.pop() {
            // One test covers the mutable and the immutable sort.
            let has_twin = bytes.pop_if(|other| *other ^ byte == kind::IMMUTABLE).is_some();
            let mask = if has_twin { !kind::IMMUTABLE } else { u8::MAX };
            let masked = if has_twin { self.ins().band_imm_s(actual, i64::from(mask)) } else { actual };
            let is_it = self.is(masked, (byte & mask).into());
            self.divert(is_it, found);
        }
        self.jump(missed, &[]);
    }

    pub fn header_kind(&mut self, word: Value, tag: u64) -> Value {
        self.ins().uload8(I64, TRUSTED, word, -(tag as i32))
    }
}
