//! Regular expressions, and searching in strings.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const STRING: Yield = Of(Kind::MutableString);
const INDEX: Yield = Between(0, 1 << 48);
const POSITION: Yield = Pair(&INDEX, &INDEX);
const MATCH: Yield = Pair(&POSITION, &List(&Either(&POSITION, &Of(Kind::False))));
const PATTERN: Kind = Kind::Either(&Kind::String, &Kind::Regexp);
const REGEXP: Kind = Kind::Either(&Kind::Regexp, &Kind::ByteRegexp);
const TEXT: Kind = Kind::Either(&Kind::String, &Kind::Bytes);
/// False stands for white space.
const SEPARATOR: Kind = Kind::Either(&PATTERN, &Kind::False);
const FLAG: Kind = Kind::Boolean;

const fn reading(name: &'static str, function: Shared, checks: &'static [Requirement], gives: Yield) -> Primitive {
    shared(name, function, gives).checks(checks).effect(Effect::Reads)
}

/// Finds matches in the part of a text from `start` to `end`, if it has such a part. They start at `from` or later.
const fn search(name: &'static str, function: Runtime) -> Primitive {
    runtime(name, function, List(&MATCH))
        .checks(&[Is(0, REGEXP), Is(1, TEXT), Is(2, Kind::Natural), Is(3, Kind::Natural), Is(4, Kind::Natural)])
        .effect(Effect::Reads)
}

pub(super) static ROWS: &[Primitive] = &[
    test("regexp?", Kind::Regexp),
    test("byte-regexp?", Kind::ByteRegexp),
    shared("%perl-regexp?", Shared::IsPerlRegexp, Of(FLAG)).checks(&[Is(0, REGEXP)]),
    shared("regexp-max-lookbehind", Shared::RegexpLookbehind, Of(Kind::Natural)).checks(&[Is(0, REGEXP)]),
    reading("%regexp-fault", Shared::RegexpFault, &[Is(0, TEXT), Is(1, FLAG)], Either(&STRING, &Of(Kind::False))),
    reading("%make-regexp", Shared::MakeRegexp, &[Is(0, Kind::String), Is(1, FLAG)], Of(Kind::Regexp)),
    reading("%make-byte-regexp", Shared::MakeByteRegexp, &[Is(0, Kind::Bytes), Is(1, FLAG)], Of(Kind::ByteRegexp)),
    reading("%regexp-quote", Shared::RegexpQuote, &[Is(0, Kind::String)], STRING),
    reading("%regexp-matches?", Shared::RegexpMatches, &[Is(0, REGEXP), Is(1, TEXT)], Of(FLAG)),
    intrinsic("%as-groups", 3, Op::AsGroups, Operand(1)).effect(Effect::Reads),
    search("%regexp-first", Runtime::RegexpFirst),
    search("%regexp-all", Runtime::RegexpAll),
    search("%regexp-apart", Runtime::RegexpApart),
    runtime("%regexp-peek", Runtime::RegexpPeek, List(&MATCH))
        .checks(&[
            Is(0, REGEXP),
            Is(1, Kind::Bytes),
            Is(2, Kind::Natural),
            Is(3, Kind::Natural),
            Is(4, Kind::InputPort),
        ])
        .who("regexp-match")
        .effect(Effect::World),
    // The same in the UTF-8 of a part of a string.
    runtime("%regexp-encoding", Runtime::RegexpEncoding, List(&MATCH))
        .checks(&[Is(0, REGEXP), Is(1, Kind::Bytes), Is(2, Kind::Natural), Is(3, Kind::Natural), Is(4, Kind::String)])
        .effect(Effect::Reads),
    reading(
        "%fill-in-bytes",
        Shared::FillInBytes,
        &[Is(0, Kind::Bytes), Is(1, Kind::ListOf(&Kind::Either(&Kind::Bytes, &Kind::False)))],
        Of(Kind::MutableBytes),
    ),
    reading(
        "%fill-in",
        Shared::FillIn,
        &[Is(0, Kind::String), Is(1, Kind::ListOf(&Kind::Either(&Kind::String, &Kind::False)))],
        STRING,
    ),
    runtime("string-contains?", Runtime::StringContains, Of(FLAG))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .effect(Effect::Reads),
    reading(
        "%string-trim",
        Shared::StringTrim,
        &[Is(0, Kind::String), Is(1, SEPARATOR), Is(2, FLAG), Is(3, FLAG), Is(4, FLAG)],
        STRING,
    )
    .length(Length::AtMost(0)),
    reading(
        "%string-split",
        Shared::StringSplit,
        &[Is(0, Kind::String), Is(1, SEPARATOR), Is(2, FLAG), Is(3, FLAG)],
        List(&STRING),
    ),
    reading(
        "%string-replace",
        Shared::StringReplace,
        &[Is(0, Kind::String), Is(1, PATTERN), Is(2, Kind::String), Is(3, FLAG)],
        STRING,
    ),
];
