//! The sets of values that primitives ask for, test for and give.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Number,
    Real,
    /// An exact real or a finite float.
    Rational,
    /// Racket's `integer?`, which admits `2.0`.
    Integer,
    ExactInteger,
    Natural,
    PositiveInteger,
    /// An exact integer of 61 bits, as in Racket.
    Fixnum,
    Byte,
    Float,
    /// An exact integer or a fraction.
    ExactRational,
    Boolean,
    False,
    Null,
    Pair,
    List,
    ListOf(&'static Kind),
    Symbol,
    Keyword,
    Char,
    String,
    MutableString,
    ImmutableString,
    Bytes,
    MutableBytes,
    Vector,
    MutableVector,
    Box,
    MutableBox,
    MutablePair,
    Hash,
    MutableHash,
    ImmutableHash,
    Procedure,
    Void,
    Eof,
    /// What `Expr::Absent` gives.
    Absent,
    InputPort,
    OutputPort,
    /// A regular expression over characters.
    Regexp,
    ByteRegexp,
    Path,
    /// A pseudo-random generator.
    Generator,
    /// An image of `2htdp/image`.
    Image,
    Either(&'static Kind, &'static Kind),
}

impl Kind {
    /// The contract that Racket's messages name for it.
    pub fn expected(self) -> String {
        let name = match self {
            Kind::Number => "number?",
            Kind::Real => "real?",
            Kind::Rational => "rational?",
            Kind::Integer => "integer?",
            Kind::ExactInteger => "exact-integer?",
            Kind::Natural => "exact-nonnegative-integer?",
            Kind::PositiveInteger => "exact-positive-integer?",
            Kind::Fixnum => "fixnum?",
            Kind::Byte => "byte?",
            Kind::Float => "flonum?",
            Kind::ExactRational => "(and/c rational? exact?)",
            Kind::Boolean => "boolean?",
            Kind::False => "#f",
            Kind::Null => "null?",
            Kind::Pair => "pair?",
            Kind::List => "list?",
            Kind::ListOf(element) => return format!("(listof {})", element.expected()),
            Kind::Symbol => "symbol?",
            Kind::Keyword => "keyword?",
            Kind::Char => "char?",
            Kind::String => "string?",
            Kind::MutableString => "(and/c string? (not/c immutable?))",
            Kind::ImmutableString => "(and/c string? immutable?)",
            Kind::Bytes => "bytes?",
            Kind::MutableBytes => "(and/c bytes? (not/c immutable?))",
            Kind::Vector => "vector?",
            Kind::MutableVector => "(and/c vector? (not/c immutable?))",
            Kind::Box => "box?",
            Kind::MutableBox => "(and/c box? (not/c immutable?))",
            Kind::MutablePair => "mpair?",
            Kind::Hash => "hash?",
            Kind::MutableHash => "(and/c hash? (not/c immutable?))",
            Kind::ImmutableHash => "(and/c hash? immutable?)",
            Kind::Procedure => "procedure?",
            Kind::Void => "void?",
            Kind::Eof => "eof-object?",
            Kind::Absent => "unsupplied-arg?",
            Kind::InputPort => "input-port?",
            Kind::OutputPort => "output-port?",
            Kind::Regexp => "regexp?",
            Kind::ByteRegexp => "byte-regexp?",
            Kind::Path => "path?",
            Kind::Generator => "pseudo-random-generator?",
            Kind::Image => "image?",
            Kind::Either(first, second) => return format!("(or/c {} {})", first.expected(), second.expected()),
        };
        name.into()
    }
}
