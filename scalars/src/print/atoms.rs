//! Values without parts as text.

use std::fmt::Write;

use super::Style;
use crate::read::is_delimiter;
use crate::unicode::{foldcase, is_blank, is_graphic};
use crate::{Datum, Number};

pub(super) fn append(out: &mut String, atom: &Datum, style: Style, case_sensitive: bool) {
    let plain = style == Style::Display;
    match atom {
        Datum::Void => out.push_str("#<void>"),
        Datum::Eof => out.push_str("#<eof>"),
        Datum::Boolean(value) => out.push_str(if *value { "#t" } else { "#f" }),
        Datum::Number(number) => out.push_str(&number.to_string_in(10)),
        Datum::Char(character) if plain => out.push(*character),
        Datum::Char(character) => write_character(out, *character),
        Datum::String(text) | Datum::Symbol(text) | Datum::Path(text) if plain => out.push_str(text),
        Datum::String(text) => write_string(out, text),
        Datum::Bytes(bytes) if plain => out.push_str(&String::from_utf8_lossy(bytes)),
        Datum::Bytes(bytes) => write_bytes(out, bytes),
        Datum::Symbol(name) => write_name(out, name, name.is_empty() || looks_like_number(name), case_sensitive),
        Datum::Keyword(name) if plain => out.extend(["#:", name]),
        Datum::Keyword(name) => {
            out.push_str("#:");
            write_name(out, name, false, case_sensitive);
        }
        Datum::Regexp { source, perl } => {
            out.push_str(if *perl { "#px" } else { "#rx" });
            write_string(out, source);
        }
        Datum::ByteRegexp { source, perl } => {
            out.push_str(if *perl { "#px" } else { "#rx" });
            write_bytes(out, source);
        }
        Datum::Path(path) => out.extend(["#<path:", path, ">"]),
        Datum::List(_) | Datum::Dotted(..) | Datum::Vector(_) | Datum::Box(_) => {
            out.push_str(&atom.to_string_in(if plain { Style::Display } else { Style::Write }));
        }
    }
}

fn write_character(out: &mut String, character: char) {
    out.push('#');
    let name = match character {
        '\0' => "nul",
        '\x08' => "backspace",
        '\t' => "tab",
        '\n' => "newline",
        '\x0B' => "vtab",
        '\x0C' => "page",
        '\r' => "return",
        ' ' => "space",
        '\x7F' => "rubout",
        _ if is_graphic(character) => return out.extend(['\\', character]),
        _ => return write_code_point(out, character),
    };
    out.extend(["\\", name]);
}

fn write_code_point(out: &mut String, character: char) {
    let _ = match u32::from(character) {
        code @ ..=0xFFFF => write!(out, "\\u{code:04X}"),
        code => write!(out, "\\U{code:08X}"),
    };
}

/// The letter that stands for a character after a backslash in a string.
fn escape(character: char) -> Option<char> {
    match character {
        '\x07'..='\r' => Some(char::from(b"abtnvfr"[character as usize - 7])),
        '\x1B' => Some('e'),
        '"' | '\\' => Some(character),
        _ => None,
    }
}

fn write_string(out: &mut String, text: &str) {
    out.push('"');
    for character in text.chars() {
        match escape(character) {
            Some(letter) => out.extend(['\\', letter]),
            None if is_graphic(character) || is_blank(character) => out.push(character),
            None => write_code_point(out, character),
        }
    }
    out.push('"');
}

fn write_bytes(out: &mut String, bytes: &[u8]) {
    out.push_str("#\"");
    for (index, &byte) in bytes.iter().enumerate() {
        match escape(byte.into()) {
            Some(letter) => out.extend(['\\', letter]),
            None if (b' '..=b'~').contains(&byte) => out.push(byte.into()),
            None => {
                let width = if matches!(bytes.get(index + 1), Some(b'0'..=b'7')) { 3 } else { 1 };
                let _ = write!(out, "\\{byte:0width$o}");
            }
        }
    }
    out.push('"');
}

/// Whether the reader would take it for a number, if only to complain of a zero denominator.
fn looks_like_number(name: &str) -> bool {
    Number::parse(name, 10).or_else(|| Number::parse(&name.replace("/0", "/1"), 10)).is_some()
}

fn write_name(out: &mut String, name: &str, always_quoted: bool, case_sensitive: bool) {
    let is_folded = |character| !case_sensitive && foldcase(character) != character;
    let is_special = |character| is_delimiter(character) || matches!(character, '|' | '\\') || is_folded(character);
    let starts_badly = name == "." || (name.starts_with('#') && !name.starts_with("#%"));
    if !always_quoted && !starts_badly && !name.contains(is_special) {
        out.push_str(name);
    } else if !name.contains('|') {
        out.extend(["|", name, "|"]);
    } else {
        for (index, character) in name.char_indices() {
            if is_special(character) || (index == 0 && starts_badly) {
                out.push('\\');
            }
            out.push(character);
        }
    }
}
