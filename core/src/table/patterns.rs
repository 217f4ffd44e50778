//! Regular expressions, and searching in strings.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const STRING: Yield = Of(Kind::MutableString);
const INDEX: Yield = Between(0, 1 << 48);
const POSITION: Yield = Pair(&INDEX, &INDEX);
const MATCH: Yield = Pair(&POSITION, &List(&Either(&POSITION, &Of(Kind::False))));
const PATTERN: Kind = Kind::Either(&Kind::String, &Kind::Regexp);
/// False stands for white space.
const SEPARATOR: Kind = Kind::Either(&PATTERN, &Kind::False);
const FLAG: Kind = Kind::Boolean;

const fn reading(name: &'static str, function: Shared, checks: &'static [Requirement], gives: Yield) -> Primitive {
    shared(name, function, gives).checks(checks).effect(Effect::Reads)
}

pub(super) static ROWS: &[Primitive] = &[
    test("regexp?", Kind::Regexp),
    shared("%perl-regexp?", Shared::IsPerlRegexp, Of(FLAG)).checks(&[Is(0, Kind::Regexp)]),
    reading(
        "%regexp-fault",
        Shared::RegexpFault,
        &[Is(0, Kind::String), Is(1, FLAG)],
        Either(&STRING, &Of(Kind::False)),
    ),
    reading("%make-regexp", Shared::MakeRegexp, &[Is(0, Kind::String), Is(1, FLAG)], Of(Kind::Regexp)),
    reading("%regexp-quote", Shared::RegexpQuote, &[Is(0, Kind::String)], STRING),
    reading(
        "%regexp-matches?",
        Shared::RegexpMatches,
        &[Is(0, Kind::Regexp), Is(1, Kind::Either(&Kind::String, &Kind::Bytes))],
        Of(FLAG),
    ),
    shared("%regexp-search", Shared::RegexpSearch, List(&MATCH))
        .checks(&[
            Is(0, Kind::Regexp),
            Is(1, Kind::String),
            Is(2, Kind::Natural),
            Is(3, Kind::Natural),
            Is(4, FLAG),
            Range(1, 2, 3),
        ])
        .effect(Effect::Reads),
    reading(
        "%fill-in",
        Shared::FillIn,
        &[Is(0, Kind::String), Is(1, Kind::ListOf(&Kind::Either(&Kind::String, &Kind::False)))],
        STRING,
    ),
    reading("string-contains?", Shared::StringContains, &[Is(0, Kind::String), Is(1, Kind::String)], Of(FLAG)),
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
