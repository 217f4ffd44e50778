//! Reading, writing and making the objects that values point to. Outside the collector, this is the
//! only code that touches the heap's memory.

use std::slice;

use scvc_abi::{self as abi, kind, tag};

use super::Value;
use crate::{heap, stop};

/// The first word of every object but a pair.
#[derive(Clone, Copy)]
pub struct Header(pub u64);

impl Header {
    pub const HASH_MASK: u32 = 0xFF_FFFF;

    pub fn kind(self) -> u8 {
        self.0 as u8
    }

    pub fn is_raw(self) -> bool {
        self.kind() & kind::RAW != 0
    }

    /// Zero until the object has one.
    pub fn hash(self) -> u32 {
        (self.0 >> 8) as u32 & Self::HASH_MASK
    }

    pub fn struct_number(self) -> u16 {
        (self.0 >> 48) as u16
    }

    pub fn length(self) -> usize {
        let length = (self.0 >> 32) as usize;
        if matches!(self.kind(), kind::STRUCT | kind::FLOAT_STRUCT) { length & 0xFFFF } else { length }
    }

    /// The size of the whole object.
    pub fn words(self) -> usize {
        let length = self.length();
        if !self.is_raw() {
            return 1 + length;
        }
        1 + match self.kind() & !kind::IMMUTABLE {
            kind::STRING => length.div_ceil(2),
            kind::BYTES | kind::BYTE_VECTOR | kind::SYMBOL | kind::KEYWORD | kind::PATH => length.div_ceil(8),
            _ => length,
        }
    }

    pub fn new(kind: u8, length: usize) -> Header {
        Header(abi::header(kind, u32::try_from(length).unwrap_or_else(|_| stop::out_of_memory())))
    }
}

/// What an object holds: plain data, for which every bit pattern is valid.
pub trait Element: Copy {}

impl Element for Value {}
impl Element for u64 {}
impl Element for f64 {}
impl Element for u32 {}
impl Element for u8 {}

impl Value {
    fn word(self, index: usize) -> *mut Value {
        debug_assert!(self.is_pointer());
        (self.address() as *mut Value).wrapping_add(index)
    }

    pub fn is_pair(self) -> bool {
        self.tag() == tag::PAIR
    }

    pub fn cons(car: Value, cdr: Value) -> Value {
        let address = heap::allocate_young(2);
        // SAFETY: the two words were just allocated.
        unsafe { (address as *mut [Value; 2]).write([car, cdr]) };
        Value(address as u64 | tag::PAIR)
    }

    pub fn car(self) -> Value {
        debug_assert!(self.is_pair());
        // SAFETY: a pair points to two words.
        unsafe { *((self.0 - tag::PAIR) as *const Value) }
    }

    pub fn cdr(self) -> Value {
        debug_assert!(self.is_pair());
        // SAFETY: a pair points to two words.
        unsafe { *((self.0 - tag::PAIR) as *const Value).add(1) }
    }

    /// Finishes a pair that was made in this call, and so needs no barrier.
    pub(super) fn set_fresh_car(self, car: Value) {
        debug_assert!(self.is_pair());
        // SAFETY: a pair points to two words, and nothing borrows from pairs.
        unsafe { *self.word(0) = car }
    }

    /// The same for its other half.
    pub(super) fn set_fresh_cdr(self, cdr: Value) {
        debug_assert!(self.is_pair());
        // SAFETY: a pair points to two words, and nothing borrows from pairs.
        unsafe { *self.word(1) = cdr }
    }

    pub(crate) fn header(self) -> Header {
        debug_assert!(!self.is_pair());
        // SAFETY: every pointer but a pair points to a header.
        Header(unsafe { *self.word(0) }.0)
    }

    /// The object must be in the heap, since constants cannot be written.
    pub(crate) fn set_header_hash(self, hash: u32) {
        let header = self.header().0 | u64::from(hash & Header::HASH_MASK) << 8;
        // SAFETY: the heap is writable, and nothing borrows a header.
        unsafe { *self.word(0) = Value(header) }
    }

    /// The kind of a value tagged as an object, mutable or not, or else zero.
    pub fn kind(self) -> u8 {
        if self.tag() == tag::OBJECT { self.header().kind() & !kind::IMMUTABLE } else { 0 }
    }

    pub fn is_immutable(self) -> bool {
        self.header().kind() & kind::IMMUTABLE != 0
    }

    /// Makes an object, whose contents `fill` must write.
    #[inline]
    pub(crate) fn build<T: Element>(header: Header, fill: impl FnOnce(&mut [T])) -> Value {
        debug_assert!(header.length() * size_of::<T>() <= (header.words() - 1) * 8);
        let address = heap::allocate(header.words(), header.is_raw());
        // SAFETY: the words were just allocated, and hold a header and `length` elements.
        fill(unsafe {
            *(address as *mut u64) = header.0;
            slice::from_raw_parts_mut((address + 8) as *mut T, header.length())
        });
        let tag = match header.kind() {
            kind::STRUCT => tag::STRUCT,
            kind::CLOSURE | kind::WRAPPER => tag::PROCEDURE,
            kind::FLOAT => tag::BOXED_FLOAT,
            _ => tag::OBJECT,
        };
        Value(address as u64 | tag)
    }

    /// An object of that kind with a copy of `contents`.
    #[inline]
    pub fn object<T: Element>(kind: u8, contents: &[T]) -> Value {
        Value::build(Header::new(kind, contents.len()), |slots| slots.copy_from_slice(contents))
    }

    pub fn filled<T: Element>(kind: u8, length: usize, element: T) -> Value {
        Value::build(Header::new(kind, length), |slots| slots.fill(element))
    }

    pub fn new_struct(number: u16, fields: &[Value]) -> Value {
        Value::build(Header(abi::struct_header(kind::STRUCT, number, fields.len() as u16)), |slots| {
            slots.copy_from_slice(fields)
        })
    }

    /// Gives a fresh object without values its final kind and a length no greater than before.
    pub(crate) fn shrink(self, header: Header) {
        let before = self.header();
        assert!(before.is_raw() && header.is_raw() && header.words() <= before.words());
        // SAFETY: the object only gets smaller, and no space is ever walked object by object.
        unsafe { *self.word(0) = Value(header.0) }
    }

    /// The contents, which must not be held across a write to this object.
    pub(crate) fn contents<'a, T: Element>(self) -> &'a [T] {
        let header = self.header();
        debug_assert!(header.length() * size_of::<T>() <= (header.words() - 1) * 8);
        // SAFETY: `length` elements follow the header, and nothing moves during a call.
        unsafe { slice::from_raw_parts(self.word(1).cast(), header.length()) }
    }

    pub fn fields<'a>(self) -> &'a [Value] {
        debug_assert!(!self.header().is_raw());
        self.contents()
    }

    /// The fields of a struct or vector that holds floats without tags.
    #[inline]
    pub fn floats<'a>(self) -> Option<&'a [f64]> {
        matches!(self.header().kind(), kind::FLOAT_STRUCT | kind::FLOAT_VECTOR).then(|| self.contents())
    }

    /// The fields of any struct or vector.
    pub fn field_values(self) -> Vec<Value> {
        self.floats()
            .map_or_else(|| self.fields().to_vec(), |floats| floats.iter().copied().map(Value::float).collect())
    }

    pub fn field(self, index: usize) -> Value {
        debug_assert!(index < self.fields().len());
        // SAFETY: callers use the indices of the object's own layout.
        unsafe { *self.word(1 + index) }
    }

    pub fn set_field(self, index: usize, value: Value) {
        debug_assert!(index < self.fields().len());
        // SAFETY: as for `field`; only mutable objects are written, and those are in the heap.
        unsafe { *self.word(1 + index) = value }
        if value.is_pointer() {
            heap::mark_card(self.word(1 + index) as usize);
        }
    }

    pub fn code_points<'a>(self) -> &'a [u32] {
        debug_assert!(self.kind() == kind::STRING);
        self.contents()
    }

    /// A string's code points as they lie in memory.
    pub fn code_point_bytes<'a>(self) -> &'a [u8] {
        // SAFETY: they are the same bytes, and any byte is valid.
        unsafe { slice::from_raw_parts(self.code_points().as_ptr().cast(), size_of_val(self.code_points())) }
    }

    pub fn bytes<'a>(self) -> &'a [u8] {
        debug_assert!(self.header().is_raw());
        self.contents()
    }

    pub fn words<'a>(self) -> &'a [u64] {
        debug_assert!(self.header().is_raw());
        self.contents()
    }

    /// Changes a mutable object without values. `change` must not look at the object in another way.
    pub fn update<T: Element, R>(self, change: impl FnOnce(&mut [T]) -> R) -> R {
        debug_assert!(self.header().is_raw() && !self.is_immutable());
        let length = self.contents::<T>().len();
        // SAFETY: as for `contents`; the borrow ends with `change`.
        change(unsafe { slice::from_raw_parts_mut(self.word(1).cast(), length) })
    }

    /// The procedure inside all wrappers.
    pub fn unwrapped(mut self) -> Value {
        while self.is_procedure() && self.header().kind() == kind::WRAPPER {
            self = self.field(2);
        }
        self
    }

    pub fn descriptor(self) -> &'static abi::Descriptor {
        debug_assert!(self.is_procedure());
        // SAFETY: a closure's first field points to its descriptor, in the program's data.
        unsafe { &*(self.unwrapped().field(0).0 as *const abi::Descriptor) }
    }
}
