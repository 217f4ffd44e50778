//! Quasiquoted patterns, as the plain patterns that they stand for.

use super::repeat::minimum_count;
use crate::expand::Result;
use crate::expand::faults::expected;
use crate::expand::fill::fill;
use crate::object::{Node, Syntax};

pub(super) fn unquoted(quoted: &Syntax) -> Result<Syntax> {
    let span = quoted.span;
    Ok(match quoted.node() {
        Node::List(items) => match &items[..] {
            [marker, pattern] if marker.symbol() == Some("unquote") => pattern.clone(),
            [front @ .., marker, rest] if marker.symbol() == Some("unquote") => {
                fill!(span, "(list* $0 $1)", elements(front)?, rest)
            }
            [front @ .., last] if let Some(rest) = operand_of("unquote-splicing", last) => {
                fill!(span, "(list* $0 $1)", elements(front)?, rest)
            }
            _ => fill!(span, "(list $0)", elements(items)?),
        },
        Node::Dotted(items, tail) => fill!(span, "(list* $0 $1)", elements(items)?, unquoted(tail)?),
        Node::Vector(items) => fill!(span, "(vector $0)", elements(items)?),
        Node::Prefab(items) => {
            fill!(span, "(app %prefab-parts (list '$0 $1))", items[0], elements(&items[1..])?)
        }
        Node::Box(content) => fill!(span, "(box $0)", unquoted(content)?),
        _ => fill!(span, "'$0", quoted),
    })
}

fn operand_of<'s>(marker: &str, form: &'s Syntax) -> Option<&'s Syntax> {
    let Some([_, operand]) = form.list() else { return None };
    (form.head() == Some(marker)).then_some(operand)
}

fn elements(items: &[Syntax]) -> Result<Vec<Syntax>> {
    let mut patterns = Vec::new();
    for item in items {
        match operand_of("unquote-splicing", item) {
            Some(list) => patterns.extend(spliced(list)?),
            None if minimum_count(item).is_some() => patterns.push(item.clone()),
            None => patterns.push(unquoted(item)?),
        }
    }
    Ok(patterns)
}

/// The patterns for the elements of a list that is spliced in before others.
fn spliced(list: &Syntax) -> Result<Vec<Syntax>> {
    if let Some(quoted) = operand_of("quasiquote", list) {
        return spliced(&unquoted(quoted)?);
    }
    if let Some(data) = operand_of("quote", list).and_then(Syntax::list) {
        return Ok(data.iter().map(|datum| fill!(datum.span, "'$0", datum)).collect());
    }
    match (list.head(), list.list()) {
        (Some("list"), Some([_, patterns @ ..])) => Ok(patterns.to_vec()),
        (Some("cons" | "list*" | "list-rest"), Some([_, front @ .., rest])) => Ok([front, &spliced(rest)?].concat()),
        _ if list.name().is_some() => Ok(vec![list.clone(), fill!(list.span, "...")]),
        _ => Err(expected(list, "a `list` pattern, since more follows this `,@`")),
    }
}
