//! A tagged word, laid out as [`abi`](crate::abi) says.
//!
//! Two rules make it sound to follow a [`Value`] without `unsafe` at each use. The runtime never
//! collects while one of its functions runs, so a value stays valid until that function returns. And
//! an accessor is used only on the kind of value that it is for, which the caller has tested or the
//! primitive's checks have; development builds assert it.

mod datum;
mod graph;
mod inspect;
mod list;
mod number;
mod object;
mod operand;
mod symbol;
mod text;

pub use inspect::Heap;
pub use list::ListBuilder;
pub use object::{Element, Header};
pub use operand::{Operand, Scratch};
use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN, immediate, tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const FALSE: Value = Value(immediate::FALSE);
    pub const TRUE: Value = Value(immediate::TRUE);
    pub const NULL: Value = Value(immediate::NULL);
    pub const VOID: Value = Value(immediate::VOID);
    pub const EOF: Value = Value(immediate::EOF);
    pub const ABSENT: Value = Value(immediate::ABSENT);
    pub const ZERO: Value = Value::fixnum(0);

    /// For the collector and the program's tables, whose words are values already.
    pub(crate) const fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    pub(crate) const fn tag(self) -> u64 {
        self.0 & tag::MASK
    }

    pub fn is_pointer(self) -> bool {
        const POINTERS: u64 =
            1 << tag::PAIR | 1 << tag::PROCEDURE | 1 << tag::STRUCT | 1 << tag::BOXED_FLOAT | 1 << tag::OBJECT;
        POINTERS >> self.tag() & 1 != 0
    }

    pub(crate) const fn address(self) -> usize {
        (self.0 & !tag::MASK) as usize
    }

    /// The same object at another address.
    pub(crate) const fn moved_to(self, address: usize) -> Value {
        Value(address as u64 | self.tag())
    }

    /// The integer must fit in 61 bits. See [`Value::integer`] for one that may not.
    pub const fn fixnum(integer: i64) -> Value {
        debug_assert!(FIXNUM_MIN <= integer && integer <= FIXNUM_MAX);
        Value((integer << tag::BITS) as u64)
    }

    pub fn is_fixnum(self) -> bool {
        self.tag() == tag::FIXNUM
    }

    pub fn as_fixnum(self) -> Option<i64> {
        self.is_fixnum().then_some(self.0 as i64 >> tag::BITS)
    }

    /// A natural number as a count or an index. One that is too big for that saturates.
    pub fn to_usize(self) -> usize {
        self.as_fixnum().map_or(usize::MAX, |integer| integer as usize)
    }

    pub fn as_char(self) -> Option<char> {
        if self.0 & 0xFF == immediate::CHAR { char::from_u32(self.code_point()) } else { None }
    }

    pub fn code_point(self) -> u32 {
        (self.0 >> immediate::CHAR_SHIFT) as u32
    }

    pub fn from_code_point(code_point: u32) -> Value {
        Value(u64::from(code_point) << immediate::CHAR_SHIFT | immediate::CHAR)
    }

    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    pub fn is_procedure(self) -> bool {
        self.tag() == tag::PROCEDURE
    }

    pub fn is_struct(self) -> bool {
        self.tag() == tag::STRUCT
    }
}

impl From<bool> for Value {
    fn from(boolean: bool) -> Value {
        if boolean { Value::TRUE } else { Value::FALSE }
    }
}

impl From<char> for Value {
    fn from(character: char) -> Value {
        Value::from_code_point(character.into())
    }
}

impl From<usize> for Value {
    /// A count of things in memory, which is always a fixnum.
    fn from(count: usize) -> Value {
        Value::fixnum(count as i64)
    }
}

impl From<()> for Value {
    fn from((): ()) -> Value {
        Value::VOID
    }
}
