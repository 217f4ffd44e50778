//! The disjoint kinds into which all values fall, as a set of bits.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Kinds: u64 {
        const FIXNUM = 1 << 0;
        const BIG_POSITIVE = Kinds::BIG_U64.bits() | Kinds::BIG_BEYOND_U64.bits();
        /// Above the fixnums, and below 2^64.
        const BIG_U64 = 1 << 1;
        const BIG_BEYOND_U64 = 1 << 39;
        const BIG_NEGATIVE = 1 << 2;
        /// A float that is not below zero: NaN and both zeros too.
        const PLUS_FLOAT = 1 << 3;
        const MINUS_FLOAT = 1 << 37;
        const FRACTION = 1 << 4;
        const COMPLEX = 1 << 5;
        const FALSE = 1 << 6;
        const TRUE = 1 << 7;
        const NULL = 1 << 8;
        const VOID = 1 << 9;
        const EOF = 1 << 10;
        const ABSENT = 1 << 11;
        const CHAR = 1 << 12;
        const SYMBOL = 1 << 13;
        const KEYWORD = 1 << 14;
        /// A pair that starts a proper list.
        const LIST_PAIR = 1 << 15;
        const DOTTED_PAIR = 1 << 16;
        const PROCEDURE = 1 << 17;
        const STRUCT = 1 << 18;
        const MUTABLE_STRING = 1 << 19;
        const IMMUTABLE_STRING = 1 << 20;
        const MUTABLE_BYTES = 1 << 21;
        const IMMUTABLE_BYTES = 1 << 22;
        const MUTABLE_VECTOR = 1 << 23;
        const IMMUTABLE_VECTOR = 1 << 24;
        const MUTABLE_BOX = 1 << 25;
        const IMMUTABLE_BOX = 1 << 26;
        const MUTABLE_HASH = 1 << 27;
        const IMMUTABLE_HASH = 1 << 28;
        const MUTABLE_PAIR = 1 << 29;
        const INPUT_PORT = 1 << 30;
        const OUTPUT_PORT = 1 << 31;
        const REGEXP = 1 << 32;
        const BYTE_REGEXP = 1 << 38;
        const PATH = 1 << 33;
        const GENERATOR = 1 << 34;
        const IMAGE = 1 << 35;
        /// Any number of results but one, held together.
        const VALUES = 1 << 36;
    }
}

macro_rules! unions {
    ($($(#[$doc:meta])* $name:ident = $($part:ident)|+;)*) => {
        impl Kinds {
            $($(#[$doc])* pub const $name: Kinds = Kinds::empty()$(.union(Kinds::$part))+;)*
        }
    };
}

unions! {
    FLOAT = PLUS_FLOAT | MINUS_FLOAT;
    BIG = BIG_POSITIVE | BIG_NEGATIVE;
    INTEGER = FIXNUM | BIG;
    EXACT_REAL = INTEGER | FRACTION;
    REAL = EXACT_REAL | FLOAT;
    NUMBER = REAL | COMPLEX;
    BOOLEAN = FALSE | TRUE;
    PAIR = LIST_PAIR | DOTTED_PAIR;
    LIST = LIST_PAIR | NULL;
    STRING = MUTABLE_STRING | IMMUTABLE_STRING;
    BYTES = MUTABLE_BYTES | IMMUTABLE_BYTES;
    VECTOR = MUTABLE_VECTOR | IMMUTABLE_VECTOR;
    BOX = MUTABLE_BOX | IMMUTABLE_BOX;
    HASH = MUTABLE_HASH | IMMUTABLE_HASH;
    /// The kinds that have one value each.
    SINGLETON = BOOLEAN | NULL | VOID | EOF | ABSENT;
    /// What the collector never moves or frees.
    IMMEDIATE = FIXNUM | SINGLETON | CHAR;
    /// What is `equal?` only to the same word.
    ATOMIC = IMMEDIATE | SYMBOL | KEYWORD | INPUT_PORT | OUTPUT_PORT | GENERATOR;
}
