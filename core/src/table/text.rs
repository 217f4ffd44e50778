//! Characters, strings, symbols and byte strings.

use super::Requirement::*;
use super::Yield::*;
use super::*;

pub(super) static ROWS: &[Primitive] = &[
    test("symbol?", Kind::Symbol),
    test("keyword?", Kind::Keyword),
    test("char?", Kind::Char),
    test("string?", Kind::String),
    test("%mutable-string?", Kind::MutableString),
    test("bytes?", Kind::Bytes),
    test("%mutable-bytes?", Kind::MutableBytes),
    intrinsic("char->integer", 1, Op::CharToInteger, Between(0, 0x10_FFFF)).checks(&[Is(0, Kind::Char)]),
    runtime("%integer->char", 1, "integer_to_char", Of(Kind::Char))
        .who("integer->char")
        .checks(&[Is(0, Kind::Natural), Own("a Unicode code point")]),
    intrinsic("char<?", 2, Op::CompareChars(Comparison::Less), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Char), Is(1, Kind::Char)])
        .more(More::Chain),
    intrinsic("char<=?", 2, Op::CompareChars(Comparison::AtMost), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Char), Is(1, Kind::Char)])
        .more(More::Chain),
    intrinsic("char=?", 2, Op::CompareChars(Comparison::Equal), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Char), Is(1, Kind::Char)])
        .more(More::Chain),
    intrinsic("char>=?", 2, Op::CompareChars(Comparison::AtLeast), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Char), Is(1, Kind::Char)])
        .more(More::Chain),
    intrinsic("char>?", 2, Op::CompareChars(Comparison::Greater), Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Char), Is(1, Kind::Char)])
        .more(More::Chain),
    intrinsic("string-length", 1, Op::StringLength, LengthOf(0)).checks(&[Is(0, Kind::String)]),
    intrinsic("string-ref", 2, Op::StringRef, Of(Kind::Char))
        .checks(&[Is(0, Kind::String), Is(1, Kind::Natural), Index(0, 1)])
        .effect(Effect::Reads),
    intrinsic("string-set!", 3, Op::StringSet, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableString), Is(1, Kind::Natural), Index(0, 1), Is(2, Kind::Char)])
        .effect(Effect::Writes),
    runtime("make-string", 2, "make_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::Char)])
        .length(Length::Operand(0))
        .effect(Effect::Reads),
    runtime("substring", 3, "substring", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::String), Is(1, Kind::Natural), Is(2, Kind::Natural), Range(0, 1, 2)])
        .length(Length::Difference(2, 1))
        .effect(Effect::Reads),
    runtime("string-append", 2, "string_append", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Fold)
        .length(Length::Sum)
        .effect(Effect::Reads),
    runtime("%concatenate", 1, "concatenate", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::ListOf(&Kind::String))])
        .who("string-append")
        .effect(Effect::Reads),
    runtime("string->list", 1, "string_to_list", List(&Of(Kind::Char)))
        .checks(&[Is(0, Kind::String)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("list->string", 1, "list_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::ListOf(&Kind::Char))])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("string->immutable-string", 1, "string_to_immutable", Of(Kind::String))
        .checks(&[Is(0, Kind::String)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("string<?", 2, "string_less", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string<=?", 2, "string_at_most", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string=?", 2, "string_equal", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string>=?", 2, "string_at_least", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string>?", 2, "string_greater", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string->symbol", 1, "string_to_symbol", Of(Kind::Symbol))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    runtime("symbol->string", 1, "symbol_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Symbol)])
        .effect(Effect::Reads),
    runtime("string->uninterned-symbol", 1, "uninterned_symbol", Of(Kind::Symbol))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    intrinsic("bytes-length", 1, Op::BytesLength, LengthOf(0)).checks(&[Is(0, Kind::Bytes)]),
    intrinsic("bytes-ref", 2, Op::BytesRef, Of(Kind::Byte))
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Natural), Index(0, 1)])
        .effect(Effect::Reads),
    intrinsic("bytes-set!", 3, Op::BytesSet, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableBytes), Is(1, Kind::Natural), Index(0, 1), Is(2, Kind::Byte)])
        .effect(Effect::Writes),
    runtime("make-bytes", 2, "make_bytes", Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::Byte)])
        .length(Length::Operand(0))
        .effect(Effect::Reads),
    // It copies as many of the bytes as there is room for.
    runtime("%copy-bytes!", 5, "copy_bytes", Of(Kind::Void))
        .checks(&[
            Is(0, Kind::MutableBytes),
            Is(1, Kind::Natural),
            Is(2, Kind::Bytes),
            Is(3, Kind::Natural),
            Is(4, Kind::Natural),
            Range(2, 3, 4),
        ])
        .effect(Effect::Writes),
    runtime("bytes-fill!", 2, "fill_bytes", Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableBytes), Is(1, Kind::Byte)])
        .effect(Effect::Writes),
    runtime("%format", 3, "format", Of(Kind::MutableString))
        .checks(&[
            Is(0, Kind::Symbol),
            Is(1, Kind::String),
            Is(2, Kind::List),
            Own("as many arguments as the format string asks for"),
        ])
        .who("format")
        .effect(Effect::Reads),
    shared("%format-arity", 1, "format_arity", Either(&Between(0, 1 << 48), &Of(Kind::False)))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    runtime("%display-string", 1, "display_string", Of(Kind::MutableString)).effect(Effect::Reads),
    runtime("%write-string", 1, "write_string", Of(Kind::MutableString)).effect(Effect::Reads),
    runtime("%print-string", 1, "print_string", Of(Kind::MutableString)).effect(Effect::Reads),
];
