//! Searching, splitting and replacing, by regular expressions and by plain text.

use std::ops::Range;
use std::rc::Rc;

use super::convert::Operand;
use crate::Datum;
pub use crate::regexp::quote as regexp_quote;
use crate::regexp::{Match, Regexp, whole};

pub fn regexp_fault(source: &str, perl: bool) -> Option<String> {
    Regexp::new(source, perl).err().map(String::from)
}

pub fn make_regexp(source: &str, perl: bool) -> Datum {
    Datum::Regexp { source: source.into(), perl }
}

pub fn is_perl_regexp(regexp: &Datum) -> bool {
    matches!(regexp, Datum::Regexp { perl: true, .. })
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

fn search(regexp: Option<Rc<Regexp>>, text: &[char], all: bool) -> Vec<Match> {
    regexp.map_or(Vec::new(), |regexp| regexp.matches(text).take(if all { usize::MAX } else { 1 }).collect())
}

/// Whether it matches somewhere in a string or byte string, as a contract asks.
pub fn regexp_matches(regexp: &Datum, text: &Datum) -> bool {
    let text = match text {
        Datum::Bytes(bytes) => characters(&String::from_utf8_lossy(bytes)),
        other => characters(Operand::of(other).unwrap_or_default()),
    };
    !search(compiled("", regexp, ""), &text, false).is_empty()
}

/// The first match or all, each as a list of pairs of indices, with false for a group that took no part.
pub fn regexp_search(regexp: &Datum, text: &str, start: usize, end: usize, all: bool) -> Vec<Datum> {
    let text = characters(text);
    let index = |index: usize| Datum::Number((start + index).into());
    let position = |group: Option<Range<usize>>| {
        group.map_or(Datum::Boolean(false), |group| Datum::Dotted(vec![index(group.start)], index(group.end).into()))
    };
    let matches = search(compiled("", regexp, ""), text.get(start..end).unwrap_or_default(), all).into_iter();
    matches.map(|found| Datum::List(found.into_iter().map(position).collect())).collect()
}

/// The replacement for a match: `&` and `\0` stand for its text, `\1` for that of its first group.
pub fn fill_in(template: &str, groups: &[Datum]) -> String {
    let group = |index: usize| groups.get(index).and_then(Operand::of).unwrap_or("");
    let (mut text, mut rest) = (String::new(), template.chars().peekable());
    while let Some(character) = rest.next() {
        match character {
            '&' => text += group(0),
            '\\' if rest.next_if_eq(&'$').is_some() => {}
            '\\' => match rest.next_if(|&next| next == '&' || next == '\\') {
                Some(literal) => text.push(literal),
                None => {
                    let digits = std::iter::from_fn(|| rest.next_if(char::is_ascii_digit)?.to_digit(10));
                    text += group(
                        digits.fold(0, |index: usize, digit| index.saturating_mul(10).saturating_add(digit as usize)),
                    );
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
        search(compiled(before, separator, &after), &text, false).first().map(whole)
    };
    let start = left.then(|| edge("^(?:", "")).flatten().map_or(0, |found| found.end);
    let end = right.then(|| edge("(?:", "$")).flatten().map_or(text.len(), |found| found.start);
    text[start..end.max(start)].iter().collect()
}

pub fn string_split(text: &str, separator: Option<&Datum>, repeat: bool, trim: bool) -> Vec<Datum> {
    if separator.is_none() && trim {
        return text.split_ascii_whitespace().map(|word| Datum::String(word.into())).collect();
    }
    let text = string_trim(text, separator, repeat, trim, trim);
    let pieces = match separator {
        None => between(&text, Regexp::new(r"\s+", true).ok(), true),
        Some(separator) if repeat => between(&text, compiled("(?:", separator, ")+"), true),
        Some(separator) => split_at(&text, separator, true),
    };
    if pieces == [""] { Vec::new() } else { pieces.into_iter().map(Datum::String).collect() }
}

pub fn string_replace(text: &str, old: &Datum, new: &str, all: bool) -> String {
    split_at(text, old, all).join(new)
}

/// A separator that can be found without a regular expression.
fn plain_text(separator: &Datum) -> Option<&str> {
    Operand::of(separator).filter(|plain: &&str| !plain.is_empty())
}

fn split_at(text: &str, separator: &Datum, all: bool) -> Vec<String> {
    match plain_text(separator) {
        Some(plain) => text.splitn(if all { usize::MAX } else { 2 }, plain).map(String::from).collect(),
        None => between(text, compiled("", separator, ""), all),
    }
}

/// The texts before, between and after the matches.
fn between(text: &str, separator: Option<Rc<Regexp>>, all: bool) -> Vec<String> {
    let text = characters(text);
    let mut start = 0;
    let matches = search(separator, &text, all);
    let ends = matches.iter().map(whole).chain(std::iter::once(text.len()..text.len()));
    ends.map(|found| text[std::mem::replace(&mut start, found.end)..found.start].iter().collect()).collect()
}
