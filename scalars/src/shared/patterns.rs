//! Searching, splitting and replacing, by regular expressions and by plain text.

use std::borrow::Cow;
use std::rc::Rc;

use super::convert::Operand;
use crate::Datum;
pub use crate::regexp::quote as regexp_quote;
use crate::regexp::{Match, Regexp, Wanted, whole};

pub fn regexp_fault(source: &Datum, perl: bool) -> Option<String> {
    let compiled = match source {
        Datum::Bytes(bytes) => Regexp::over_bytes(bytes, perl),
        text => Regexp::new(Operand::of(text)?, perl),
    };
    compiled.err().map(String::from)
}

pub fn make_regexp(source: &str, perl: bool) -> Datum {
    Datum::Regexp { source: source.into(), perl }
}

pub fn make_byte_regexp(source: &[u8], perl: bool) -> Datum {
    Datum::ByteRegexp { source: source.into(), perl }
}

pub fn is_perl_regexp(regexp: &Datum) -> bool {
    matches!(regexp, Datum::Regexp { perl: true, .. } | Datum::ByteRegexp { perl: true, .. })
}

pub fn regexp_lookbehind(regexp: &Datum) -> usize {
    Regexp::of(regexp).map_or(0, |regexp| regexp.lookbehind())
}

/// The matches of a regular expression or of a plain string, written between `before` and `after`.
/// The reader and `regexp` let no ill-formed one through, and it would match nothing.
fn compiled(before: &str, pattern: &Datum, after: &str) -> Option<Rc<Regexp>> {
    match pattern {
        Datum::Regexp { source, perl } if before.is_empty() => Regexp::new(source, *perl).ok(),
        Datum::Regexp { source, perl } => Regexp::new(&format!("{before}{source}{after}"), *perl).ok(),
        plain => Regexp::new(&format!("{before}{}{after}", regexp_quote(Operand::of(plain)?)), false).ok(),
    }
}

fn characters(text: &str) -> Vec<char> {
    if text.is_ascii() { text.bytes().map(char::from).collect() } else { text.chars().collect() }
}

fn search(regexp: Option<Rc<Regexp>>, text: &[char], wanted: Wanted) -> Vec<Match> {
    regexp.map_or(Vec::new(), |regexp| regexp.search(text, 0, wanted))
}

/// A byte string, or the UTF-8 of a string.
fn bytes_of(text: &Datum) -> &[u8] {
    match text {
        Datum::Bytes(bytes) => bytes,
        Datum::String(text) => text.as_bytes(),
        _ => &[],
    }
}

/// Whether it matches somewhere in a string or byte string, as a contract asks.
pub fn regexp_matches(regexp: &Datum, text: &Datum) -> bool {
    Regexp::of(regexp).is_some_and(|regexp| !regexp.search(bytes_of(text), 0, Wanted::First).is_empty())
}

pub fn fill_in(template: &str, groups: &[Datum]) -> String {
    String::from_utf8_lossy(&fill_in_bytes(template.as_bytes(), groups)).into_owned()
}

/// The replacement for a match: `&` and `\0` stand for its text, `\1` for that of its first group.
pub fn fill_in_bytes(template: &[u8], groups: &[Datum]) -> Vec<u8> {
    let group = |index: usize| groups.get(index).map_or(&[][..], bytes_of);
    let (mut text, mut rest) = (Vec::new(), template.iter().copied().peekable());
    while let Some(byte) = rest.next() {
        match byte {
            b'&' => text.extend(group(0)),
            b'\\' if rest.next_if_eq(&b'$').is_some() => {}
            b'\\' => match rest.next_if(|&next| next == b'&' || next == b'\\') {
                Some(literal) => text.push(literal),
                None => {
                    let digits = std::iter::from_fn(|| rest.next_if(u8::is_ascii_digit));
                    let with_digit =
                        |index: usize, digit: u8| index.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
                    text.extend(group(digits.fold(0, with_digit)));
                }
            },
            literal => text.push(literal),
        }
    }
    text
}

/// Takes a separator off the ends, or white space if there is none.
pub fn string_trim(text: &str, separator: Option<&Datum>, repeat: bool, left: bool, right: bool) -> String {
    let Some(separator) = separator else {
        let text = if left { text.trim_start() } else { text };
        return if right { text.trim_end() } else { text }.into();
    };
    if let Some(plain) = plain_text(separator).filter(|_| !repeat) {
        let start = if left && text.starts_with(plain) { plain.len() } else { 0 };
        let end = text.strip_suffix(plain).filter(|_| right).unwrap_or(text).len();
        return text[start..end.max(start)].into();
    }
    let text = characters(text);
    let edge = |before: &str, after: &str| {
        let after = format!("){}{after}", if repeat { "+" } else { "" });
        search(compiled(before, separator, &after), &text, Wanted::First).first().map(whole)
    };
    let start = left.then(|| edge("^(?:", "")).flatten().map_or(0, |found| found.end);
    let end = right.then(|| edge("(?:", "$")).flatten().map_or(text.len(), |found| found.start);
    text[start..end.max(start)].iter().collect()
}

pub fn string_split<'t>(text: &'t str, separator: Option<&Datum>, repeat: bool, trim: bool) -> Vec<Cow<'t, str>> {
    if separator.is_none() && trim {
        return text.split_ascii_whitespace().map(Cow::Borrowed).collect();
    }
    let text = string_trim(text, separator, repeat, trim, trim);
    let pieces = match separator {
        None => between(&text, Regexp::new(r"\s+", true).ok(), Wanted::All),
        Some(separator) if repeat => between(&text, compiled("(?:", separator, ")+"), Wanted::All),
        Some(separator) => split_at(&text, separator, Wanted::All),
    };
    if pieces == [""] { Vec::new() } else { pieces.into_iter().map(Cow::Owned).collect() }
}

pub fn string_replace(text: &str, old: &Datum, new: &str, all: bool) -> String {
    split_at(text, old, if all { Wanted::Apart } else { Wanted::First }).join(new)
}

/// A separator that can be found without a regular expression.
fn plain_text(separator: &Datum) -> Option<&str> {
    Operand::of(separator).filter(|plain: &&str| !plain.is_empty())
}

fn split_at(text: &str, separator: &Datum, wanted: Wanted) -> Vec<String> {
    match plain_text(separator) {
        Some(plain) => {
            text.splitn(if wanted == Wanted::First { 2 } else { usize::MAX }, plain).map(String::from).collect()
        }
        None => between(text, compiled("", separator, ""), wanted),
    }
}

/// The texts before, between and after the matches.
fn between(text: &str, separator: Option<Rc<Regexp>>, wanted: Wanted) -> Vec<String> {
    let text = characters(text);
    let mut start = 0;
    let matches = search(separator, &text, wanted);
    let ends = matches.iter().map(whole).chain(std::iter::once(text.len()..text.len()));
    ends.map(|found| text[std::mem::replace(&mut start, found.end)..found.start].iter().collect()).collect()
}
