//! Classes, cases and encodings of characters, and the texts of names.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const NAME: Kind = Kind::Either(&Kind::Symbol, &Kind::Keyword);

const fn of_a_character(name: &'static str, function: Shared, result: Kind) -> Primitive {
    shared(name, function, Of(result)).checks(&[Is(0, Kind::Char)])
}

const fn of_a_string(name: &'static str, function: Shared, result: Kind) -> Primitive {
    shared(name, function, Of(result)).checks(&[Is(0, Kind::String)]).effect(Effect::Reads)
}

pub(super) static ROWS: &[Primitive] = &[
    of_a_character("%alphabetic?", Shared::IsAlphabetic, Kind::Boolean),
    of_a_character("%numeric?", Shared::IsNumeric, Kind::Boolean),
    of_a_character("%whitespace?", Shared::IsWhitespace, Kind::Boolean),
    of_a_character("char-blank?", Shared::IsBlank, Kind::Boolean),
    of_a_character("%upper-case?", Shared::IsUpperCase, Kind::Boolean),
    of_a_character("%lower-case?", Shared::IsLowerCase, Kind::Boolean),
    of_a_character("char-graphic?", Shared::IsGraphic, Kind::Boolean),
    of_a_character("%upcase", Shared::CharUpcase, Kind::Char),
    of_a_character("%downcase", Shared::CharDowncase, Kind::Char),
    of_a_character("%foldcase", Shared::CharFoldcase, Kind::Char),
    of_a_character("char-general-category", Shared::CharCategory, Kind::Symbol),
    shared("%of-class?", Shared::IsOfClass, Of(Kind::Boolean)).checks(&[Is(0, Kind::Char), Is(1, Kind::Char)]),
    of_a_string("string-upcase", Shared::StringUpcase, Kind::MutableString),
    of_a_string("string-downcase", Shared::StringDowncase, Kind::MutableString),
    of_a_string("string-foldcase", Shared::StringFoldcase, Kind::MutableString),
    of_a_string("string-titlecase", Shared::StringTitlecase, Kind::MutableString),
    of_a_string("string->keyword", Shared::StringToKeyword, Kind::Keyword),
    of_a_string("%string->path", Shared::StringToPath, Kind::Path),
    of_a_string("%string->utf-8", Shared::StringToUtf8, Kind::MutableBytes),
    shared("%name<?", Shared::NameLess, Of(Kind::Boolean)).checks(&[Is(0, NAME), Is(1, NAME)]),
    // The sign of the difference between two strings whose case is folded.
    runtime("%compare-folded", Runtime::CompareFolded, Between(-1, 1))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .effect(Effect::Reads),
    shared("%bytes<?", Shared::BytesLess, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Bytes)])
        .effect(Effect::Reads),
    shared("keyword->string", Shared::NameToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Keyword)])
        .effect(Effect::Reads),
    shared("path->string", Shared::NameToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Path)])
        .effect(Effect::Reads),
    shared("%utf-8->string", Shared::Utf8ToString, Either(&Of(Kind::MutableString), &Of(Kind::False)))
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Either(&Kind::Char, &Kind::False))])
        .effect(Effect::Reads),
    shared("%latin-1->string", Shared::Latin1ToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Bytes)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("list->bytes", Runtime::ListToBytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::ListOf(&Kind::Byte))])
        .length(Length::Like(0))
        .effect(Effect::Reads),
];
