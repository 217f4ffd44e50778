//! Writing syntax from a pattern, for the forms that are rewritten to others.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_scalars::read::Text;

use crate::object::{Node, Properties, Scope, ScopeSet, Symbol, Syntax};
use crate::read::read_form;

/// `fill!(span, "(if $0 (begin $1) #f)", test, body)` splices each argument, one piece of syntax or
/// several, in for its number. The pattern's own names mean what they do in the prelude.
macro_rules! fill {
    ($span:expr, $pattern:expr $(, $part:expr)* $(,)?) => {
        $crate::expand::fill::filled($span, $pattern, &[$(AsRef::<[$crate::object::Syntax]>::as_ref(&$part)),*])
    };
}

pub(super) use fill;

/// A name that means what it does in the prelude.
pub fn built_in(text: impl Into<Symbol>, span: Span) -> Syntax {
    written(Node::name(text), span)
}

fn written(node: Node, span: Span) -> Syntax {
    thread_local!(static SCOPES: ScopeSet = ScopeSet::of([Scope::PRELUDE, Scope::BUILT_IN]));
    Syntax::assemble(node, SCOPES.with(ScopeSet::clone), Properties::default(), span)
}

pub fn filled(span: Span, pattern: &'static str, parts: &[&[Syntax]]) -> Syntax {
    thread_local!(static PARSED: RefCell<FxHashMap<&'static str, Syntax>> = RefCell::default());
    let parse = || read_form(&mut Text::new(pattern), span.file).ok().flatten().expect("a pattern is well formed");
    PARSED.with_borrow_mut(|parsed| substitute(parsed.entry(pattern).or_insert_with(parse), span, parts))
}

fn part<'p>(pattern: &Syntax, parts: &[&'p [Syntax]]) -> Option<&'p [Syntax]> {
    Some(parts[pattern.symbol()?.strip_prefix('$')?.parse::<usize>().ok()?])
}

fn substitute(pattern: &Syntax, span: Span, parts: &[&[Syntax]]) -> Syntax {
    if let Some([only]) = part(pattern, parts) {
        return only.clone();
    }
    match pattern.node() {
        Node::List(_) | Node::Dotted(..) => {
            let (patterns, tail) = pattern.pairs();
            let mut items = Vec::with_capacity(patterns.len());
            for pattern in patterns {
                match part(pattern, parts) {
                    Some(part) => items.extend_from_slice(part),
                    None => items.push(substitute(pattern, span, parts)),
                }
            }
            match tail.map(|tail| substitute(tail, span, parts)) {
                Some(tail) if items.is_empty() => tail,
                tail => written(Node::pairs(items, tail.as_ref()), span),
            }
        }
        other => written(other.clone(), span),
    }
}
