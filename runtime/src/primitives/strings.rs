//! Characters, strings and symbols, and what byte strings share with strings.

use scvc_abi::kind;
use scvc_scalars::print::{self, Style};
use scvc_scalars::{Failure, unicode};

use super::vectors::{copy_part, possible_length};
use crate::equality::same_text;
use crate::heap;
use crate::value::{Element, Header, Heap, Value};

pub fn integer_to_char(integer: Value) -> Result<char, Failure> {
    let character = u32::try_from(integer.to_usize()).ok().and_then(char::from_u32);
    character.ok_or_else(|| Failure::bad_code_point(&integer.for_message()))
}

pub fn make_string(length: Value, character: Value) -> Result<Value, Failure> {
    Ok(Value::filled(kind::STRING, possible_length("string", length)?, character.code_point()))
}

pub fn substring(string: Value, start: Value, end: Value) -> Value {
    Value::object(kind::STRING, &string.code_points()[start.to_usize()..end.to_usize()])
}

#[inline(always)]
fn joined<T: Element + 'static>(kind: u8, pieces: impl Iterator<Item = Value> + Clone) -> Value {
    let length = pieces.clone().map(|piece| piece.contents::<T>().len()).sum();
    Value::build(Header::new(kind, length), |slots| {
        let mut next = 0;
        for part in pieces.map(Value::contents::<T>) {
            slots[next..next + part.len()].copy_from_slice(part);
            next += part.len();
        }
    })
}

pub fn string_append(front: Value, back: Value) -> Value {
    joined::<u32>(kind::STRING, [front, back].into_iter())
}

pub fn concatenate(strings: Value) -> Value {
    joined::<u32>(kind::STRING, strings.elements())
}

pub fn concatenate_bytes(pieces: Value) -> Value {
    joined::<u8>(kind::BYTES, pieces.elements())
}

pub fn subbytes(bytes: Value, start: Value, end: Value) -> Value {
    Value::object(kind::BYTES, &bytes.bytes()[start.to_usize()..end.to_usize()])
}

pub fn copy_string(target: Value, at: Value, source: Value, start: Value, end: Value) {
    copy_part::<u32>(target, at, source, start, end);
}

pub fn string_contains(text: Value, part: Value) -> bool {
    /// So many places are tried one by one, before it pays to prepare a search that takes linear time.
    const NEAR: usize = 32;
    let wanted = part.code_points();
    let Some(first) = wanted.first() else { return true };
    let places = text.code_points().windows(wanted.len());
    if places.clone().take(NEAR).any(|place| place[0] == *first && place == wanted) {
        return true;
    }
    places.len() > NEAR && {
        let (finder, mut rest) = (memchr::memmem::Finder::new(part.code_point_bytes()), text.code_point_bytes());
        // Bytes that are found across the edges of characters are no match.
        while let Some(at) = finder.find(rest) {
            if at % 4 == 0 {
                return true;
            }
            rest = &rest[at.next_multiple_of(4)..];
        }
        false
    }
}

pub fn string_to_list(string: Value) -> Value {
    Value::list(string.code_points().iter().map(|&code_point| Value::from_code_point(code_point)))
}

pub fn list_to_string(characters: Value) -> Value {
    Value::build(Header::new(kind::STRING, characters.elements().count()), |slots| {
        slots.iter_mut().zip(characters.elements()).for_each(|(slot, character)| *slot = character.code_point());
    })
}

pub fn string_to_immutable(string: Value) -> Value {
    if string.is_immutable() { string } else { Value::object(kind::STRING | kind::IMMUTABLE, string.code_points()) }
}

pub fn string_less(a: Value, b: Value) -> bool {
    a.code_points() < b.code_points()
}

pub fn string_at_most(a: Value, b: Value) -> bool {
    a.code_points() <= b.code_points()
}

pub fn string_equal(a: Value, b: Value) -> bool {
    same_text(a, b)
}

pub fn string_at_least(a: Value, b: Value) -> bool {
    a.code_points() >= b.code_points()
}

pub fn string_greater(a: Value, b: Value) -> bool {
    a.code_points() > b.code_points()
}

/// Folds no further than the first difference.
pub fn compare_folded(a: Value, b: Value) -> Value {
    let (a, b) = (a.code_points(), b.code_points());
    let lower = |code: u32| if (u32::from('A')..=u32::from('Z')).contains(&code) { code | 32 } else { code };
    let same = a.iter().zip(b).take_while(|&(&a, &b)| lower(a) == lower(b)).count();
    let folded =
        |text: &'static [u32]| text[same..].iter().filter_map(|&it| char::from_u32(it)).flat_map(unicode::folded);
    let order = match (a.get(same), b.get(same)) {
        (Some(&a), Some(&b)) if a | b < 128 => lower(a).cmp(&lower(b)),
        (Some(_), Some(_)) => folded(a).cmp(folded(b)),
        _ => a.len().cmp(&b.len()),
    };
    Value::fixnum(order as i64)
}

pub fn string_to_symbol(string: Value) -> Value {
    heap::find_ascii_name(kind::SYMBOL, string.code_points()).unwrap_or_else(|| string.with_text(Value::symbol))
}

pub fn symbol_to_string(symbol: Value) -> Value {
    Value::string(symbol.name())
}

pub fn uninterned_symbol(string: Value) -> Value {
    Value::uninterned_symbol(&string.text())
}

pub fn format(who: Value, template: Value, arguments: Value) -> Result<Value, Failure> {
    let arguments: Vec<Value> = arguments.elements().collect();
    Ok(Value::string(&print::format(&Heap, who.name(), &template.text(), &arguments)?))
}

pub fn display_string(value: Value) -> Value {
    match value.kind() {
        kind::STRING => Value::object(kind::STRING, value.code_points()),
        _ => Value::string(&value.printed(Style::Display)),
    }
}

pub fn write_string(value: Value) -> Value {
    Value::string(&value.printed(Style::Write))
}

pub fn print_string(value: Value) -> Value {
    Value::string(&value.printed(Style::Print))
}
