//! Matching regular expressions against strings and byte strings where they lie, and against ports.

use std::rc::Rc;

use scvc_abi::kind;
use scvc_scalars::Failure;
use scvc_scalars::regexp::{Match, Regexp, Wanted};

use crate::ports::input::peeking;
use crate::value::Value;

fn compiled(regexp: Value) -> Rc<Regexp> {
    let (source, perl) = (regexp.field(0), regexp.field(1).is_true());
    let compiled = match regexp.kind() {
        kind::REGEXP => source.with_text(|source| Regexp::new(source, perl)),
        _ => Regexp::over_bytes(source.bytes(), perl),
    };
    compiled.expect("the reader and the library let no ill-formed pattern through")
}

/// A list for each match, with a pair of indices for each group, or false for one that took no part.
fn positions(matches: impl IntoIterator<Item = Match>, offset: usize) -> Value {
    let position =
        |group: std::ops::Range<usize>| Value::cons((offset + group.start).into(), (offset + group.end).into());
    let groups = |found: Match| Value::list(found.into_iter().map(|group| group.map_or(Value::FALSE, position)));
    Value::list(matches.into_iter().map(groups))
}

fn search(regexp: Value, text: Value, indices: [Value; 3], wanted: Wanted) -> Value {
    let indices = indices.map(Value::to_usize);
    let matches = match text.kind() {
        kind::STRING => compiled(regexp).search_part(text.code_points(), indices, wanted),
        _ => compiled(regexp).search_part(text.bytes(), indices, wanted),
    };
    positions(matches, indices[0])
}

pub fn regexp_first(regexp: Value, text: Value, start: Value, from: Value, end: Value) -> Value {
    search(regexp, text, [start, from, end], Wanted::First)
}

pub fn regexp_all(regexp: Value, text: Value, start: Value, from: Value, end: Value) -> Value {
    search(regexp, text, [start, from, end], Wanted::All)
}

pub fn regexp_apart(regexp: Value, text: Value, start: Value, from: Value, end: Value) -> Value {
    search(regexp, text, [start, from, end], Wanted::Apart)
}

pub fn regexp_peek(regexp: Value, prefix: Value, start: Value, end: Value, port: Value) -> Result<Value, Failure> {
    peeking("regexp-match", port, |peek| {
        positions(compiled(regexp).search_ahead(prefix.bytes(), start.to_usize()..end.to_usize(), peek), 0)
    })
}

pub fn regexp_encoding(regexp: Value, prefix: Value, start: Value, end: Value, string: Value) -> Value {
    let part = string.code_points().get(start.to_usize()..end.to_usize()).unwrap_or_default();
    positions(compiled(regexp).search_encoding(prefix.bytes(), part.iter().filter_map(|&code| char::from_u32(code))), 0)
}
