//! Sets of values: what the optimiser knows of a local.

use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN};
use scvc_core::table::Kind;

use super::{Atom, Kinds, Layout};

/// A set of values. Each field but `kinds` narrows some of the kinds, and has its empty value when
/// those are absent, so that equal sets compare equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type {
    pub kinds: Kinds,
    /// The least and greatest fixnum.
    pub low: i64,
    pub high: i64,
    pub structs: StructRange,
    pub identity: Identity,
}

/// Struct types by number, without `end`. A type and its descendants are always such a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StructRange {
    pub first: u16,
    pub end: u16,
}

/// Narrows the kinds that neither a range nor the kind itself pins down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Identity {
    Unknown,
    Constant(Atom),
    /// A closure, a wrapper or multiple values of this layout.
    Made(Layout),
}

/// The kinds that an [`Identity`] speaks of.
pub const IDENTIFIED: Kinds = Kinds::all().difference(Kinds::FIXNUM.union(Kinds::SINGLETON).union(Kinds::STRUCT));

/// A bound that only a counter has: a number that started below half of it and moves by one at a
/// time. No run lasts long enough to reach it (2^58 steps take years), so it needs no overflow test.
pub const COUNTER_BOUND: i64 = (1 << 59) + 1;

/// How values of a type are held in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// With a tag, as in the heap.
    Word,
    Float,
    /// An integer from zero to below 2^64, without a tag.
    U64,
}

impl StructRange {
    const ALL: StructRange = StructRange { first: 0, end: u16::MAX };
    const NONE: StructRange = StructRange { first: u16::MAX, end: 0 };
}

impl Type {
    pub const NOTHING: Type = Type::of(Kinds::empty());
    /// One value or many.
    pub const RESULTS: Type = Type::of(Kinds::all());
    /// Any one value.
    pub const ANY: Type = Type::of(Kinds::all().difference(Kinds::VALUES));

    /// The integers from zero to below 2^64.
    pub const U64: Type = Type { low: 0, ..Type::of(Kinds::FIXNUM.union(Kinds::BIG_U64)) };

    pub const fn of(kinds: Kinds) -> Type {
        let (low, high) = if kinds.contains(Kinds::FIXNUM) { (FIXNUM_MIN, FIXNUM_MAX) } else { (i64::MAX, i64::MIN) };
        let structs = if kinds.contains(Kinds::STRUCT) { StructRange::ALL } else { StructRange::NONE };
        Type { kinds, low, high, structs, identity: Identity::Unknown }
    }

    /// At least the fixnums between these bounds.
    pub fn fixnums(low: i64, high: i64) -> Type {
        let low = if low == -COUNTER_BOUND { low - 1 } else { low };
        let high = if high == COUNTER_BOUND { high + 1 } else { high };
        Type { low: low.max(FIXNUM_MIN), high: high.min(FIXNUM_MAX), ..Type::of(Kinds::FIXNUM) }.normal()
    }

    pub fn instances(structs: StructRange) -> Type {
        Type { structs, ..Type::of(Kinds::STRUCT) }.normal()
    }

    pub fn identified(kinds: Kinds, identity: Identity) -> Type {
        Type { identity, ..Type::of(kinds) }
    }

    /// The values that surely are of a kind, and those that may be.
    pub fn bounds_of(kind: Kind) -> (Type, Type) {
        let from = |low| Type::fixnums(low, FIXNUM_MAX).join(&Type::of(Kinds::BIG_POSITIVE));
        let exact = match kind {
            Kind::Rational => return (Type::of(Kinds::EXACT_REAL), Type::of(Kinds::REAL)),
            Kind::Integer => return (Type::of(Kinds::INTEGER), Type::of(Kinds::INTEGER | Kinds::FLOAT)),
            Kind::ListOf(_) => return (Type::of(Kinds::NULL), Type::of(Kinds::LIST)),
            Kind::Either(first, second) => {
                let (first, second) = (Type::bounds_of(*first), Type::bounds_of(*second));
                return (first.0.join(&second.0), first.1.join(&second.1));
            }
            Kind::Natural => from(0),
            Kind::PositiveInteger => from(1),
            Kind::Byte => Type::fixnums(0, 255),
            other => Type::of(kinds_of(other)),
        };
        (exact, exact)
    }

    pub fn is_nothing(&self) -> bool {
        self.kinds.is_empty()
    }

    pub fn may_be(&self, kinds: Kinds) -> bool {
        self.kinds.intersects(kinds)
    }

    /// Whether it has values, and all of these kinds.
    pub fn is(&self, kinds: Kinds) -> bool {
        !self.is_nothing() && kinds.contains(self.kinds)
    }

    pub fn is_u64(&self) -> bool {
        self.is(Type::U64.kinds) && self.low >= 0
    }

    pub fn form(&self) -> Form {
        match self {
            _ if self.is(Kinds::FLOAT) => Form::Float,
            _ if self.is_u64() && self.may_be(Kinds::BIG_U64) => Form::U64,
            _ => Form::Word,
        }
    }

    pub fn is_within(&self, other: &Type) -> bool {
        other.join(self) == *other
    }

    /// Its only value.
    pub fn constant(&self) -> Option<Atom> {
        match self.identity {
            Identity::Constant(atom) if IDENTIFIED.contains(self.kinds) => Some(atom),
            _ if self.kinds == Kinds::FIXNUM && self.low == self.high => Some(Atom::Fixnum(self.low)),
            _ if self.is(Kinds::SINGLETON) && self.kinds.bits().is_power_of_two() => Some(Atom::Singleton(self.kinds)),
            _ => None,
        }
    }

    /// The layout of every value, if that is a closure, a wrapper or multiple values.
    pub fn layout(&self) -> Option<Layout> {
        match self.identity {
            _ if !IDENTIFIED.contains(self.kinds) => None,
            Identity::Made(layout) => Some(layout),
            Identity::Constant(Atom::Closure(procedure)) => Some(Layout::Closure(procedure)),
            _ => None,
        }
    }

    pub fn join(&self, other: &Type) -> Type {
        let identity = match (self.may_be(IDENTIFIED), other.may_be(IDENTIFIED)) {
            (true, true) if self.identity != other.identity => Identity::Unknown,
            (true, _) => self.identity,
            _ => other.identity,
        };
        let structs = StructRange {
            first: self.structs.first.min(other.structs.first),
            end: self.structs.end.max(other.structs.end),
        };
        let (low, high) =
            (-upper_bound(self.low.saturating_neg(), other.low.saturating_neg()), upper_bound(self.high, other.high));
        Type { kinds: self.kinds | other.kinds, low, high, structs, identity }.normal()
    }

    /// At least the values that are in both.
    pub fn meet(&self, other: &Type) -> Type {
        let structs = StructRange {
            first: self.structs.first.max(other.structs.first),
            end: self.structs.end.min(other.structs.end),
        };
        let identity = if self.identity == Identity::Unknown { other.identity } else { self.identity };
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        Type { kinds: self.kinds & other.kinds, low, high, structs, identity }.normal()
    }

    pub fn only(&self, kinds: Kinds) -> Type {
        Type { kinds: self.kinds & kinds, ..*self }.normal()
    }

    /// At least the values that are not in `other`.
    pub fn without(&self, other: &Type) -> Type {
        let mut whole = other.kinds - Kinds::FIXNUM - Kinds::STRUCT;
        if other.identity != Identity::Unknown && other.identity != self.identity {
            whole -= IDENTIFIED;
        }
        let mut rest = Type { kinds: self.kinds - whole, ..*self };
        if other.low <= self.low && self.low <= other.high {
            rest = rest.with_fixnums(other.high + 1, self.high);
        } else if other.low <= self.high && self.high <= other.high {
            rest = rest.with_fixnums(self.low, other.low - 1);
        }
        if other.structs.first <= self.structs.first {
            rest.structs.first = self.structs.first.max(other.structs.end);
        } else if self.structs.end <= other.structs.end {
            rest.structs.end = self.structs.end.min(other.structs.first);
        }
        rest.normal()
    }

    /// Keeps at least those of its fixnums that are between the bounds.
    pub fn with_fixnums(&self, low: i64, high: i64) -> Type {
        let wanted = Type::fixnums(low, high);
        Type { low: self.low.max(wanted.low), high: self.high.min(wanted.high), ..*self }.normal()
    }

    /// Joins, and moves each bound that grew on to the next widening threshold, so that inference ends.
    pub fn widen(&self, other: &Type) -> Type {
        const THRESHOLDS: [i64; 5] = [0, 1, 1 << 32, 1 << 48, COUNTER_BOUND];
        let round = |bound: i64, limit| match bound {
            _ if bound > COUNTER_BOUND / 2 && bound != COUNTER_BOUND => limit,
            _ => THRESHOLDS.into_iter().find(|&step| step >= bound).unwrap_or(limit),
        };
        let mut joined = self.join(other);
        if self.may_be(Kinds::FIXNUM) {
            if joined.high > self.high {
                joined.high = round(joined.high, FIXNUM_MAX);
            }
            if joined.low < self.low {
                joined.low = -round(-joined.low, -FIXNUM_MIN);
            }
        }
        joined
    }

    fn normal(mut self) -> Type {
        if self.low > self.high || !self.may_be(Kinds::FIXNUM) {
            (self.kinds, self.low, self.high) = (self.kinds - Kinds::FIXNUM, i64::MAX, i64::MIN);
        }
        if self.structs.first >= self.structs.end || !self.may_be(Kinds::STRUCT) {
            (self.kinds, self.structs) = (self.kinds - Kinds::STRUCT, StructRange::NONE);
        }
        if !self.may_be(IDENTIFIED) {
            self.identity = Identity::Unknown;
        }
        self
    }
}

/// The greater bound. A number that is already near [`COUNTER_BOUND`] is no counter.
fn upper_bound(first: i64, second: i64) -> i64 {
    let (lesser, greater) = (first.min(second), first.max(second));
    if greater == COUNTER_BOUND && lesser > COUNTER_BOUND / 2 && lesser != greater { greater + 1 } else { greater }
}

/// The kinds of value among which a kind of the table lies.
fn kinds_of(kind: Kind) -> Kinds {
    match kind {
        Kind::Number => Kinds::NUMBER,
        Kind::Real | Kind::Rational | Kind::Integer => Kinds::REAL,
        Kind::ExactInteger | Kind::Natural | Kind::PositiveInteger => Kinds::INTEGER,
        Kind::Fixnum | Kind::Byte => Kinds::FIXNUM,
        Kind::Float => Kinds::FLOAT,
        Kind::ExactRational => Kinds::EXACT_REAL,
        Kind::Boolean => Kinds::BOOLEAN,
        Kind::False => Kinds::FALSE,
        Kind::Null => Kinds::NULL,
        Kind::Pair => Kinds::PAIR,
        Kind::List | Kind::ListOf(_) => Kinds::LIST,
        Kind::Symbol => Kinds::SYMBOL,
        Kind::Keyword => Kinds::KEYWORD,
        Kind::Char => Kinds::CHAR,
        Kind::String => Kinds::STRING,
        Kind::MutableString => Kinds::MUTABLE_STRING,
        Kind::ImmutableString => Kinds::IMMUTABLE_STRING,
        Kind::Bytes => Kinds::BYTES,
        Kind::MutableBytes => Kinds::MUTABLE_BYTES,
        Kind::Vector => Kinds::VECTOR,
        Kind::MutableVector => Kinds::MUTABLE_VECTOR,
        Kind::Box => Kinds::BOX,
        Kind::MutableBox => Kinds::MUTABLE_BOX,
        Kind::MutablePair => Kinds::MUTABLE_PAIR,
        Kind::Hash => Kinds::HASH,
        Kind::MutableHash => Kinds::MUTABLE_HASH,
        Kind::ImmutableHash => Kinds::IMMUTABLE_HASH,
        Kind::Procedure => Kinds::PROCEDURE,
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
        Kind::Either(first, second) => kinds_of(*first) | kinds_of(*second),
    }
}
