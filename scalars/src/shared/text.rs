//! Strings, names and byte strings.

pub use crate::print::format_arity;
use crate::{Datum, unicode};

pub fn string_upcase(text: &str) -> String {
    text.to_uppercase()
}

pub fn string_downcase(text: &str) -> String {
    text.to_lowercase()
}

pub fn string_foldcase(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars().flat_map(crate::unicode::folded).collect()
}

/// A word is a run of letters that have a case, and of marks that may stand among them.
pub fn string_titlecase(text: &str) -> String {
    let (mut titled, mut in_word) = (String::new(), false);
    for character in text.chars() {
        titled.push(if in_word { unicode::downcase(character) } else { unicode::upcase(character) });
        let is_mark =
            "'.:·’".contains(character) || matches!(unicode::category(character), "Mn" | "Me" | "Cf" | "Lm" | "Sk");
        in_word = character.is_lowercase() || character.is_uppercase() || (in_word && is_mark);
    }
    titled
}

/// UTF-8 has the order of its characters.
pub fn name_less(a: &str, b: &str) -> bool {
    a < b
}

pub fn bytes_less(a: &[u8], b: &[u8]) -> bool {
    a < b
}

pub fn string_to_keyword(text: &str) -> Datum {
    Datum::Keyword(text.into())
}

pub fn string_to_path(text: &str) -> Datum {
    Datum::Path(text.into())
}

/// The text of a keyword or a path.
pub fn name_to_string(name: &str) -> String {
    name.into()
}

pub fn string_to_utf8(text: &str) -> Vec<u8> {
    text.into()
}

/// Each byte that is no part of a character becomes `instead`. Without that, there is no result.
pub fn utf8_to_string(bytes: &[u8], instead: Option<char>) -> Option<String> {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for _ in chunk.invalid() {
            text.push(instead?);
        }
    }
    Some(text)
}

pub fn latin1_to_string(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}
