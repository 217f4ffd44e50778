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
    runtime("%integer->char", Runtime::IntegerToChar, Of(Kind::Char))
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
    runtime("make-string", Runtime::MakeString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::Char)])
        .length(Length::Operand(0))
        .effect(Effect::Reads),
    runtime("substring", Runtime::Substring, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::String), Is(1, Kind::Natural), Is(2, Kind::Natural), Range(0, 1, 2)])
        .length(Length::Difference(2, 1))
        .effect(Effect::Reads),
    runtime("string-append", Runtime::StringAppend, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Fold)
        .length(Length::Sum)
        .effect(Effect::Reads),
    runtime("%concatenate", Runtime::Concatenate, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::ListOf(&Kind::String))])
        .who("string-append")
        .effect(Effect::Reads),
    runtime("string->list", Runtime::StringToList, List(&Of(Kind::Char)))
        .checks(&[Is(0, Kind::String)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("list->string", Runtime::ListToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::ListOf(&Kind::Char))])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("string->immutable-string", Runtime::StringToImmutable, Of(Kind::ImmutableString))
        .checks(&[Is(0, Kind::String)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime("string<?", Runtime::StringLess, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string<=?", Runtime::StringAtMost, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string=?", Runtime::StringEqual, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string>=?", Runtime::StringAtLeast, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string>?", Runtime::StringGreater, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::String), Is(1, Kind::String)])
        .more(More::Chain)
        .effect(Effect::Reads),
    runtime("string->symbol", Runtime::StringToSymbol, Of(Kind::Symbol))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    runtime("symbol->string", Runtime::SymbolToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Symbol)])
        .effect(Effect::Reads),
    runtime("string->uninterned-symbol", Runtime::UninternedSymbol, Of(Kind::Symbol))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    intrinsic("bytes-length", 1, Op::BytesLength, LengthOf(0)).checks(&[Is(0, Kind::Bytes)]),
    intrinsic("bytes-ref", 2, Op::BytesRef, Of(Kind::Byte))
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Natural), Index(0, 1)])
        .effect(Effect::Reads),
    intrinsic("bytes-set!", 3, Op::BytesSet, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableBytes), Is(1, Kind::Natural), Index(0, 1), Is(2, Kind::Byte)])
        .effect(Effect::Writes),
    runtime("make-bytes", Runtime::MakeBytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::Byte)])
        .length(Length::Operand(0))
        .effect(Effect::Reads),
    // These two copy as much as there is room for.
    runtime("%copy-string!", Runtime::CopyString, Of(Kind::Void))
        .checks(&[
            Is(0, Kind::MutableString),
            Is(1, Kind::Natural),
            Is(2, Kind::String),
            Is(3, Kind::Natural),
            Is(4, Kind::Natural),
            Range(2, 3, 4),
        ])
        .effect(Effect::Writes),
    runtime("%subbytes", Runtime::Subbytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Natural), Is(2, Kind::Natural), Range(0, 1, 2)])
        .length(Length::Difference(2, 1))
        .effect(Effect::Reads),
    runtime("%concatenate-bytes", Runtime::ConcatenateBytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::ListOf(&Kind::Bytes))])
        .who("bytes-append")
        .effect(Effect::Reads),
    runtime("%copy-bytes!", Runtime::CopyBytes, Of(Kind::Void))
        .checks(&[
            Is(0, Kind::MutableBytes),
            Is(1, Kind::Natural),
            Is(2, Kind::Bytes),
            Is(3, Kind::Natural),
            Is(4, Kind::Natural),
            Range(2, 3, 4),
        ])
        .effect(Effect::Writes),
    runtime("bytes-fill!", Runtime::FillBytes, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableBytes), Is(1, Kind::Byte)])
        .effect(Effect::Writes),
    runtime("%format", Runtime::Format, Of(Kind::MutableString))
        .checks(&[
            Is(0, Kind::Symbol),
            Is(1, Kind::String),
            Is(2, Kind::List),
            Own("as many arguments as the format string asks for"),
        ])
        .who("format")
        .effect(Effect::Reads),
    shared("%format-arity", Shared::FormatArity, Either(&Between(0, 1 << 48), &Of(Kind::False)))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    runtime("%display-string", Runtime::DisplayString, Of(Kind::MutableString)).effect(Effect::Reads),
    runtime("%write-string", Runtime::WriteString, Of(Kind::MutableString)).effect(Effect::Reads),
    runtime("%print-string", Runtime::PrintString, Of(Kind::MutableString)).effect(Effect::Reads),
];
