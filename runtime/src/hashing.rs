//! Hashes that agree with `eq?`, `eqv?` and `equal?`. None depends on an address.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use scvc_abi::{kind, struct_style, tag};
use scvc_scalars::descriptor::HASH_CODE;

use crate::heap::identity_hash;
use crate::primitives::overrides::compared;
use crate::table::Table;
use crate::value::Value;

/// How many compound values one hash looks into. The bound ends cycles, and keeps large keys cheap.
const FUEL: u32 = 256;

#[inline]
pub fn mix(hash: u32, part: u32) -> u32 {
    scramble(u64::from(hash) << 32 | u64::from(part))
}

#[inline]
fn scramble(word: u64) -> u32 {
    let product = u128::from(word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    let folded = product as u64 ^ (product >> 64) as u64;
    (folded ^ folded >> 32) as u32
}

/// A small integer or a character is its own hash, so that immutable tables list such keys in
/// Racket's order.
#[inline]
pub fn eq_hash(value: Value) -> u32 {
    match value.as_fixnum() {
        Some(integer) => i32::try_from(integer).map_or_else(|_| scramble(integer as u64), |small| small as u32),
        None if value.is_pointer() => identity_hash(value),
        None => value.as_char().map_or_else(|| scramble(value.bits()), u32::from),
    }
}

#[inline]
pub fn eqv_hash(value: Value) -> u32 {
    if let Some(float) = value.as_float() {
        return float_hash(float);
    }
    match value.kind() {
        kind::BIG_POSITIVE | kind::BIG_NEGATIVE => scramble(FxBuildHasher.hash_one(value.words())),
        kind::FRACTION | kind::COMPLEX => hash_of_parts(value),
        _ => eq_hash(value),
    }
}

fn float_hash(float: f64) -> u32 {
    if float.is_nan() { 0 } else { scramble(float.to_bits()) }
}

fn hash_of_parts(number: Value) -> u32 {
    mix(eqv_hash(number.field(0)), eqv_hash(number.field(1)))
}

#[inline]
pub fn equal_hash(value: Value) -> u32 {
    Hasher { fuel: FUEL, instances: None }.hash(value)
}

/// The instances with a hash function of their own that the hash of a value depends on.
pub fn instances_in(value: Value) -> Vec<Value> {
    let mut instances = Vec::new();
    Hasher { fuel: FUEL, instances: Some(&mut instances) }.hash(value);
    instances
}

struct Hasher<'a> {
    fuel: u32,
    instances: Option<&'a mut Vec<Value>>,
}

impl Hasher<'_> {
    #[inline(always)]
    fn hash(&mut self, value: Value) -> u32 {
        if value.is_fixnum() { eq_hash(value) } else { self.hash_other(value) }
    }

    fn hash_other(&mut self, value: Value) -> u32 {
        match value.tag() {
            tag::PAIR => self.hash_list(value),
            tag::PROCEDURE => identity_hash(value),
            tag::STRUCT => match value.struct_style() {
                struct_style::OPAQUE => identity_hash(value),
                struct_style::PROXY => self.hash(value.field(0)),
                struct_style::COMPARED => {
                    self.instances.iter_mut().for_each(|instances| instances.push(value));
                    compared(value).map_or(0, |[_, cells]| eq_hash(cells.field(HASH_CODE)))
                }
                struct_style::SET => Table(value.field(0).underlying()).hash_of_keys(),
                // The type's number is left out, since it may differ between builds.
                _ => self.hash_fields(value),
            },
            _ => match value.kind() {
                kind::SYMBOL => identity_hash(value),
                kind::STRING => scramble(FxBuildHasher.hash_one(value.code_points())),
                kind::BYTES | kind::PATH => scramble(FxBuildHasher.hash_one(value.bytes())),
                kind::VECTOR | kind::BOX | kind::MUTABLE_PAIR | kind::REGEXP | kind::BYTE_REGEXP | kind::IMAGE => {
                    self.hash_fields(value)
                }
                kind::HASH => self.hash_table(Table(value)),
                _ => eqv_hash(value),
            },
        }
    }

    fn hash_list(&mut self, mut rest: Value) -> u32 {
        let mut hash = 1;
        while rest.is_pair() {
            if self.fuel == 0 {
                return hash;
            }
            self.fuel -= 1;
            hash = mix(hash, self.hash(rest.car()));
            rest = rest.cdr();
        }
        if rest == Value::NULL { hash } else { mix(hash, self.hash(rest)) }
    }

    fn hash_fields(&mut self, object: Value) -> u32 {
        let count = object.header().length() as u32;
        if self.fuel == 0 {
            return count;
        }
        self.fuel -= 1;
        match object.floats() {
            Some(floats) => floats.iter().take(FUEL as usize).fold(count, |hash, &float| mix(hash, float_hash(float))),
            None => object.fields().iter().take(FUEL as usize).fold(count, |hash, &field| mix(hash, self.hash(field))),
        }
    }

    /// Equal tables may list their entries in different orders, so each entry gets the same fuel.
    fn hash_table(&mut self, table: Table) -> u32 {
        if self.fuel == 0 {
            return table.hash_of_keys();
        }
        self.fuel /= 2;
        let share = self.fuel / table.count().clamp(1, FUEL as usize) as u32;
        let mut sum = 0u32;
        table.for_each(&mut |key, value| {
            let mut hasher = Hasher { fuel: share, instances: self.instances.as_deref_mut() };
            let value_hash = hasher.hash(value);
            sum = sum.wrapping_add(mix(value_hash, hasher.hash(key)));
        });
        mix(table.hash_of_keys(), sum)
    }
}
