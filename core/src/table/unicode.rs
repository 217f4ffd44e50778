//! Classes, cases and encodings of characters, and the texts of names.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const fn of_a_character(name: &'static str, function: &'static str, result: Kind) -> Primitive {
    shared(name, 1, function, Of(result)).checks(&[Is(0, Kind::Char)])
}

const fn of_a_string(name: &'static str, function: &'static str, result: Kind) -> Primitive {
    shared(name, 1, function, Of(result)).checks(&[Is(0, Kind::String)]).effect(Effect::Reads)
}

pub(super) static ROWS: &[Primitive] = &[
    of_a_character("%alphabetic?", "is_alphabetic", Kind::Boolean),
    of_a_character("%numeric?", "is_numeric", Kind::Boolean),
    of_a_character("%whitespace?", "is_whitespace", Kind::Boolean),
    of_a_character("char-blank?", "is_blank", Kind::Boolean),
    of_a_character("%upper-case?", "is_upper_case", Kind::Boolean),
    of_a_character("%lower-case?", "is_lower_case", Kind::Boolean),
    of_a_character("char-graphic?", "is_graphic", Kind::Boolean),
    of_a_character("char-upcase", "char_upcase", Kind::Char),
    of_a_character("char-downcase", "char_downcase", Kind::Char),
    of_a_character("char-foldcase", "char_foldcase", Kind::Char),
    of_a_character("char-general-category", "char_category", Kind::Symbol),
    shared("%of-class?", 2, "is_of_class", Of(Kind::Boolean)).checks(&[Is(0, Kind::Char), Is(1, Kind::Char)]),
    of_a_string("string-upcase", "string_upcase", Kind::MutableString),
    of_a_string("string-downcase", "string_downcase", Kind::MutableString),
    of_a_string("string-foldcase", "string_foldcase", Kind::MutableString),
    of_a_string("string-titlecase", "string_titlecase", Kind::MutableString),
    of_a_string("string->keyword", "string_to_keyword", Kind::Keyword),
    of_a_string("%string->path", "string_to_path", Kind::Path),
    of_a_string("%string->utf-8", "string_to_utf8", Kind::MutableBytes),
    shared("keyword->string", 1, "name_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Keyword)])
        .effect(Effect::Reads),
    shared("path->string", 1, "name_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Path)])
        .effect(Effect::Reads),
    shared("%utf-8->string", 2, "utf8_to_string", Either(&Of(Kind::MutableString), &Of(Kind::False)))
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Either(&Kind::Char, &Kind::False))])
        .effect(Effect::Reads),
    shared("%latin-1->string", 1, "latin1_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Bytes)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    shared("list->bytes", 1, "list_to_bytes", Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::ListOf(&Kind::Byte))])
        .length(Length::Like(0))
        .effect(Effect::Reads),
];
