//! Format strings.

use super::layout::lay_out;
use super::{Inspect, Printed, Style, View, abridged, for_message};
use crate::{Datum, Failure};

enum Piece<'t> {
    Text(&'t str),
    Argument(Directive),
}

#[derive(Clone, Copy)]
enum Directive {
    Whole(Style),
    Abridged(Style),
    Character,
    Radix(u32),
}

/// Racket's `format`. `who` starts the message of a failure.
pub fn format<I: Inspect>(inspect: &I, who: &str, template: &str, arguments: &[I::Value]) -> Result<String, Failure> {
    Ok(formatted(inspect, who, template, arguments)?.text)
}

pub(super) fn formatted<I: Inspect>(
    inspect: &I,
    who: &str,
    template: &str,
    arguments: &[I::Value],
) -> Result<Printed<I::Value>, Failure> {
    let fail = |fault: String| {
        let shown: Vec<String> = arguments.iter().map(|argument| for_message(inspect, argument)).collect();
        let listing = if shown.is_empty() { "" } else { "; arguments were: " };
        Failure::contract(format!("{who}: {fault}{listing}{}", shown.join(" ")))
    };
    let pieces = parse(template).map_err(|fault| fail(format!("ill-formed pattern string\n  explanation: {fault}")))?;
    let wanted = pieces.iter().filter(|piece| matches!(piece, Piece::Argument(_))).count();
    if wanted != arguments.len() {
        return Err(fail(format!("format string requires {wanted} arguments, given {}", arguments.len())));
    }
    let (mut out, mut used) = (Printed::new(String::new()), 0);
    for piece in pieces {
        match piece {
            Piece::Text(text) => out.text.push_str(text),
            Piece::Argument(directive) => {
                out.append(show(inspect, directive, &arguments[used]).map_err(|needed| {
                    let given = for_message(inspect, &arguments[used]);
                    fail(format!("format string requires a {needed}, given something else\n  bad argument: {given}"))
                })?);
                used += 1;
            }
        }
    }
    Ok(out)
}

/// The number of arguments with which [`format`] cannot fail, whatever they are. There is none if
/// the template is ill-formed, or has a directive for one kind of value.
pub fn format_arity(template: &str) -> Option<usize> {
    parse(template).ok()?.iter().try_fold(0, |count, piece| match piece {
        Piece::Text(_) => Some(count),
        Piece::Argument(Directive::Whole(_) | Directive::Abridged(_)) => Some(count + 1),
        Piece::Argument(Directive::Character | Directive::Radix(_)) => None,
    })
}

/// Fails with the kind of value that the directive needs.
fn show<I: Inspect>(inspect: &I, directive: Directive, value: &I::Value) -> Result<Printed<I::Value>, &'static str> {
    match directive {
        Directive::Whole(style) => Ok(lay_out(inspect, value, style, usize::MAX)),
        Directive::Abridged(style) => Ok(abridged(inspect, value, style)),
        Directive::Character => match inspect.view(value) {
            View::Atom(Datum::Char(character)) => Ok(Printed::new(character.into())),
            _ => Err("character"),
        },
        Directive::Radix(radix) => match inspect.view(value) {
            View::Atom(Datum::Number(number)) if number.is_exact() => Ok(Printed::new(number.to_string_in(radix))),
            _ => Err("exact integer"),
        },
    }
}

fn parse(mut template: &str) -> Result<Vec<Piece<'_>>, String> {
    let mut pieces = Vec::new();
    while let Some((text, tagged)) = template.split_once('~') {
        pieces.push(Piece::Text(text));
        let mut rest = tagged.chars();
        let tag = rest.next().ok_or("cannot end in `~`")?;
        if tag.is_whitespace() {
            template = skip_line_break(tagged);
            continue;
        }
        pieces.push(match tag.to_ascii_lowercase() {
            '~' => Piece::Text("~"),
            'n' | '%' => Piece::Text("\n"),
            'e' => Piece::Argument(Directive::Abridged(Style::Print)),
            'c' => Piece::Argument(Directive::Character),
            'b' => Piece::Argument(Directive::Radix(2)),
            'o' => Piece::Argument(Directive::Radix(8)),
            'x' => Piece::Argument(Directive::Radix(16)),
            '.' => {
                let style = rest.next().and_then(style_of).ok_or("tag `~.` not followed by `a`, `s`, or `v`")?;
                Piece::Argument(Directive::Abridged(style))
            }
            _ => Piece::Argument(Directive::Whole(style_of(tag).ok_or_else(|| format!("tag `~{tag}` not allowed"))?)),
        });
        template = rest.as_str();
    }
    pieces.push(Piece::Text(template));
    Ok(pieces)
}

fn style_of(tag: char) -> Option<Style> {
    match tag.to_ascii_lowercase() {
        'a' => Some(Style::Display),
        's' => Some(Style::Write),
        'v' => Some(Style::Print),
        _ => None,
    }
}

/// Skips white space up to a second line break.
fn skip_line_break(text: &str) -> &str {
    let within_line = |character: char| character.is_whitespace() && character != '\n' && character != '\r';
    let text = text.trim_start_matches(within_line);
    let text = text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\n', '\r'])).unwrap_or(text);
    text.trim_start_matches(within_line)
}
