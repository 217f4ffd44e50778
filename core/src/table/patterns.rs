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

/// A row that has one check of a kind per operand.
const fn reading(
    name: &'static str,
    function: &'static str,
    checks: &'static [Requirement],
    gives: Yield,
) -> Primitive {
    shared(name, checks.len(), function, gives).checks(checks).effect(Effect::Reads)
}

pub(super) static ROWS: &[Primitive] = &[
    test("regexp?", Kind::Regexp),
    shared("%perl-regexp?", 1, "is_perl_regexp", Of(FLAG)).checks(&[Is(0, Kind::Regexp)]),
    reading("%regexp-fault", "regexp_fault", &[Is(0, Kind::String), Is(1, FLAG)], Either(&STRING, &Of(Kind::False))),
    reading("%make-regexp", "make_regexp", &[Is(0, Kind::String), Is(1, FLAG)], Of(Kind::Regexp)),
    reading("%regexp-quote", "regexp_quote", &[Is(0, Kind::String)], STRING),
    reading(
        "%regexp-matches?",
        "regexp_matches",
        &[Is(0, Kind::Regexp), Is(1, Kind::Either(&Kind::String, &Kind::Bytes))],
        Of(FLAG),
    ),
    shared("%regexp-search", 5, "regexp_search", List(&MATCH))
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
        "fill_in",
        &[Is(0, Kind::String), Is(1, Kind::ListOf(&Kind::Either(&Kind::String, &Kind::False)))],
        STRING,
    ),
    reading("string-contains?", "string_contains", &[Is(0, Kind::String), Is(1, Kind::String)], Of(FLAG)),
    reading(
        "%string-trim",
        "string_trim",
        &[Is(0, Kind::String), Is(1, SEPARATOR), Is(2, FLAG), Is(3, FLAG), Is(4, FLAG)],
        STRING,
    )
    .length(Length::AtMost(0)),
    reading(
        "%string-split",
        "string_split",
        &[Is(0, Kind::String), Is(1, SEPARATOR), Is(2, FLAG), Is(3, FLAG)],
        List(&STRING),
    ),
    reading(
        "%string-replace",
        "string_replace",
        &[Is(0, Kind::String), Is(1, PATTERN), Is(2, Kind::String), Is(3, FLAG)],
        STRING,
    ),
];
