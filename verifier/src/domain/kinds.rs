//! A partition of all values into kinds. Most tests and most primitive checks only ask for a kind.

use scvc_core::table::Kind;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct Kinds: u64 {
        const EVEN = 1 << 0;
        const ODD = 1 << 1;
        const FRACTION = 1 << 2;
        const EVEN_FLOAT = 1 << 3;
        const ODD_FLOAT = 1 << 4;
        /// A finite float that is not an integer.
        const BROKEN_FLOAT = 1 << 5;
        const INFINITY = 1 << 6;
        const NAN = 1 << 7;
        const COMPLEX = 1 << 8;
        const TRUE = 1 << 9;
        const FALSE = 1 << 10;
        const NULL = 1 << 11;
        const VOID = 1 << 12;
        const EOF = 1 << 13;
        const ABSENT = 1 << 14;
        const SYMBOL = 1 << 15;
        const KEYWORD = 1 << 16;
        const CHAR = 1 << 17;
        const FIXED_STRING = 1 << 18;
        const MUTABLE_STRING = 1 << 19;
        /// Mutable strings that held the text of a natural number, or of an integer, when they were made. They are
        /// kinds of their own so that no join hides them from the code that may change them.
        const UNSIGNED_NUMERAL = 1 << 43;
        const SIGNED_NUMERAL = 1 << 44;
        const FIXED_BYTES = 1 << 20;
        const MUTABLE_BYTES = 1 << 21;
        const INPUT_PORT = 1 << 22;
        const OUTPUT_PORT = 1 << 23;
        const REGEXP = 1 << 24;
        const BYTE_REGEXP = 1 << 42;
        const PATH = 1 << 25;
        const GENERATOR = 1 << 26;
        const IMAGE = 1 << 27;
        const PAIR = 1 << 28;
        const STRUCT = 1 << 29;
        const PROCEDURE = 1 << 30;
        /// A value made by a contract constructor.
        const CONTRACT = 1 << 31;
        const FIXED_VECTOR = 1 << 32;
        const MUTABLE_VECTOR = 1 << 33;
        const FIXED_BOX = 1 << 34;
        const MUTABLE_BOX = 1 << 35;
        const FIXED_HASH = 1 << 36;
        const MUTABLE_HASH = 1 << 37;
        const MUTABLE_PAIR = 1 << 38;
        /// The hidden box of an assigned variable or of a mutable field.
        const VARIABLE = 1 << 39;
        /// Any number of values but one.
        const VALUES = 1 << 40;
        /// Not a value: what testing gives in the stead of a value that fails the contract.
        const REJECTED = 1 << 41;
    }
}

macro_rules! groups {
    ($($(#[$doc:meta])* $name:ident = $($part:ident)|+;)*) => {
        impl Kinds {
            $($(#[$doc])* pub const $name: Kinds = Kinds::from_bits_retain($(Kinds::$part.bits())|+);)*
        }
    };
}

groups! {
    EXACT_INTEGER = EVEN | ODD;
    EXACT = EXACT_INTEGER | FRACTION;
    WHOLE_FLOAT = EVEN_FLOAT | ODD_FLOAT;
    FINITE_FLOAT = WHOLE_FLOAT | BROKEN_FLOAT;
    FLOAT = FINITE_FLOAT | INFINITY | NAN;
    INTEGER = EXACT_INTEGER | WHOLE_FLOAT;
    RATIONAL = EXACT | FINITE_FLOAT;
    /// The numbers that have a place on the number line.
    ORDERED = RATIONAL | INFINITY;
    REAL = ORDERED | NAN;
    NUMBER = REAL | COMPLEX;
    BOOLEAN = TRUE | FALSE;
    /// The kinds that have one value each.
    SINGLETON = BOOLEAN | NULL | VOID | EOF | ABSENT;
    NUMERAL = UNSIGNED_NUMERAL | SIGNED_NUMERAL;
    WRITABLE_STRING = MUTABLE_STRING | NUMERAL;
    STRING = FIXED_STRING | WRITABLE_STRING;
    BYTES = FIXED_BYTES | MUTABLE_BYTES;
    PATTERN = REGEXP | BYTE_REGEXP;
    VECTOR = FIXED_VECTOR | MUTABLE_VECTOR;
    BOX = FIXED_BOX | MUTABLE_BOX;
    HASH = FIXED_HASH | MUTABLE_HASH;
    LIST = NULL | PAIR;
    CALLABLE = PROCEDURE | CONTRACT;
    /// The kinds whose values have a length that never changes. That of a pair is one more than the
    /// [size](super::AbstractValue::size) of its `cdr`.
    SIZED = STRING | BYTES | VECTOR | PAIR;
    /// The kinds on which `eq?`, `eqv?` and `equal?` agree.
    IMMEDIATE = SINGLETON | SYMBOL | KEYWORD | CHAR;
    CONTAINER = VECTOR | BOX | HASH | MUTABLE_PAIR | VARIABLE;
    WRITABLE = MUTABLE_VECTOR | MUTABLE_BOX | MUTABLE_HASH | MUTABLE_PAIR | VARIABLE;
    /// The kinds whose values hold other values, and so are always known by their addresses.
    ADDRESSED = PAIR | STRUCT | PROCEDURE | CONTRACT | CONTAINER | VALUES;
    /// The values that stand for themselves as contracts.
    LITERAL_CONTRACT = NUMBER | BOOLEAN | NULL | SYMBOL | KEYWORD | CHAR | STRING | BYTES | PATTERN;
}

impl Kinds {
    /// The kinds that values of the table's `kind` may have.
    pub fn of(kind: Kind) -> Kinds {
        match kind {
            Kind::Number => Kinds::NUMBER,
            Kind::Real => Kinds::REAL,
            Kind::Rational => Kinds::RATIONAL,
            Kind::Integer => Kinds::INTEGER,
            Kind::ExactInteger | Kind::Natural | Kind::PositiveInteger | Kind::Fixnum | Kind::Byte => {
                Kinds::EXACT_INTEGER
            }
            Kind::Float => Kinds::FLOAT,
            Kind::ExactRational => Kinds::EXACT,
            Kind::Boolean => Kinds::BOOLEAN,
            Kind::False => Kinds::FALSE,
            Kind::Null => Kinds::NULL,
            Kind::Pair => Kinds::PAIR,
            Kind::List | Kind::ListOf(_) => Kinds::LIST,
            Kind::Symbol => Kinds::SYMBOL,
            Kind::Keyword => Kinds::KEYWORD,
            Kind::Char => Kinds::CHAR,
            Kind::String => Kinds::STRING,
            Kind::MutableString => Kinds::WRITABLE_STRING,
            Kind::ImmutableString => Kinds::FIXED_STRING,
            Kind::Bytes => Kinds::BYTES,
            Kind::MutableBytes => Kinds::MUTABLE_BYTES,
            Kind::Vector => Kinds::VECTOR,
            Kind::MutableVector => Kinds::MUTABLE_VECTOR,
            Kind::Box => Kinds::BOX,
            Kind::MutableBox => Kinds::MUTABLE_BOX,
            Kind::MutablePair => Kinds::MUTABLE_PAIR,
            Kind::Hash => Kinds::HASH,
            Kind::MutableHash => Kinds::MUTABLE_HASH,
            Kind::ImmutableHash => Kinds::FIXED_HASH,
            Kind::Procedure => Kinds::CALLABLE,
            Kind::Void => Kinds::VOID,
            Kind::Eof => Kinds::EOF,
            Kind::Absent => Kinds::ABSENT,
            Kind::InputPort => Kinds::INPUT_PORT,
            Kind::OutputPort => Kinds::OUTPUT_PORT,
            Kind::Regexp => Kinds::REGEXP,
            Kind::ByteRegexp => Kinds::BYTE_REGEXP,
            Kind::Path => Kinds::PATH,
            Kind::Generator => Kinds::GENERATOR,
            Kind::Image => Kinds::IMAGE,
            Kind::Either(first, second) => Kinds::of(*first) | Kinds::of(*second),
        }
    }

    /// Whether all of these kinds are among `others`.
    pub fn within(self, others: Kinds) -> bool {
        others.contains(self)
    }

    pub fn is_single(self) -> bool {
        self.bits().is_power_of_two()
    }

    /// The kinds of the values that can be `equal?` to a value of these kinds.
    pub fn equal_kinds(self) -> Kinds {
        let families = [Kinds::STRING, Kinds::BYTES, Kinds::VECTOR, Kinds::BOX, Kinds::HASH, Kinds::CALLABLE];
        families.into_iter().filter(|&family| self.intersects(family)).fold(self, Kinds::union)
    }
}

/// The bounds that the table's `kind` sets on an exact integer.
pub fn integer_bounds(kind: Kind) -> Option<(Option<i64>, Option<i64>)> {
    match kind {
        Kind::Natural => Some((Some(0), None)),
        Kind::PositiveInteger => Some((Some(1), None)),
        Kind::Byte => Some((Some(0), Some(255))),
        Kind::Fixnum => Some((Some(-(1 << 60)), Some((1 << 60) - 1))),
        _ => None,
    }
}
