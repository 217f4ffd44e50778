//! Matching a use of a macro against a pattern.

use scvc_core::source::Span;

use super::{Expansion, Matched, Matches, each_under_ellipses, is_ellipsis};
use crate::read::{Name, Node, Syntax};

impl Expansion<'_> {
    pub(super) fn matches(&mut self, pattern: &Syntax, syntax: &Syntax, matches: &mut Matches) -> bool {
        self.steps += 1;
        if let Some(name) = self.rules.variable(pattern) {
            matches.insert(name.clone(), Matched::One(syntax.clone()));
            return true;
        }
        match (&pattern.node, &syntax.node) {
            (Node::Name(literal), _) if self.rules.literals.contains(literal) => {
                syntax.name().is_some_and(|name| self.means_the_same(literal, name))
            }
            (Node::Name(_), _) => true,
            (Node::Keyword(left), Node::Keyword(right)) => left == right,
            (Node::Literal(left), Node::Literal(right)) => left == right,
            (Node::List(_) | Node::Dotted(..), _) => {
                self.matches_pairs(pattern.pairs(), syntax.pairs(), syntax.span, matches)
            }
            (Node::Vector(left), Node::Vector(right)) => {
                self.matches_pairs((left, None), (right, None), syntax.span, matches)
            }
            (Node::Box(left), Node::Box(right)) => self.matches(left, right, matches),
            _ => false,
        }
    }

    fn means_the_same(&mut self, literal: &Name, name: &Name) -> bool {
        match (self.expander.lookup(literal, self.rules.scope), self.expander.lookup(name, self.scope)) {
            (None, None) => literal.text == name.text,
            (left, right) => left == right,
        }
    }

    fn matches_pairs(
        &mut self,
        pattern: (&[Syntax], Option<&Syntax>),
        syntax: (&[Syntax], Option<&Syntax>),
        span: Span,
        matches: &mut Matches,
    ) -> bool {
        let ((patterns, tail_pattern), (mut items, tail)) = (pattern, syntax);
        let (before, repeated, after) = match patterns.iter().position(is_ellipsis) {
            Some(at) => (&patterns[..at - 1], Some(&patterns[at - 1]), &patterns[at + 1..]),
            None => (patterns, None, &[][..]),
        };
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        if tail_pattern.is_none() && (tail.is_some() || (spare > 0 && repeated.is_none())) {
            return false;
        }
        let mut take = |count: usize| items.split_off(..count).unwrap_or_default();
        let (first, middle, last) =
            (take(before.len()), take(if repeated.is_some() { spare } else { 0 }), take(after.len()));
        self.steps += items.len();
        before
            .iter()
            .zip(first)
            .chain(after.iter().zip(last))
            .all(|(pattern, item)| self.matches(pattern, item, matches))
            && repeated.is_none_or(|pattern| self.matches_each(pattern, middle, matches))
            && tail_pattern.is_none_or(|pattern| {
                self.matches(pattern, &Syntax::new_pairs(items.to_vec(), tail.cloned(), span), matches)
            })
    }

    fn matches_each(&mut self, pattern: &Syntax, items: &[Syntax], matches: &mut Matches) -> bool {
        let mut columns = Vec::new();
        each_under_ellipses(pattern, 1, &mut |part, depth| {
            columns.extend(self.rules.variable(part).map(|name| (name, depth, Vec::with_capacity(items.len()))));
        });
        for item in items {
            if !self.matches(pattern, item, matches) {
                return false;
            }
            columns.iter_mut().for_each(|(name, _, column)| column.extend(matches.remove(*name)));
        }
        matches.extend(
            columns.into_iter().map(|(name, depth, column)| (name.clone(), Matched::Each(column.into(), depth))),
        );
        true
    }
}
