//! Patterns that must try several ways to take a list apart.

use super::repeat::{minimum_count, number};
use super::{Matcher, Step};
use crate::expand::fill::fill;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    /// Matches two patterns against each way to split a list that `splits` tries.
    fn search(&mut self, splits: Syntax, patterns: [Syntax; 2], matcher: &mut Matcher) -> Result<()> {
        let span = splits.span;
        let parts = ["front", "back"].map(|name| self.fresh(name, span));
        matcher.steps.push(Step::Search { splits, parts: parts.clone(), retry: self.fresh("retry", span) });
        self.nested(1, span, |this| {
            patterns.iter().zip(&parts).try_for_each(|(pattern, part)| this.pattern(pattern, part, matcher))
        })
    }

    /// Gives `item ...` as many elements as leave enough for the pattern `rest`.
    pub(super) fn greedy_pattern(
        &mut self,
        item: &Syntax,
        minimum: usize,
        rest: Syntax,
        list: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let span = item.span;
        let splits = fill!(span, "(%each-split $0 $1)", list, number(minimum, span));
        self.search(splits, [fill!(span, "(list $0 ...)", item), rest], matcher)
    }

    /// `list-no-order`.
    pub(super) fn unordered_pattern(
        &mut self,
        items: &[Syntax],
        whole: &Syntax,
        list: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let span = whole.span;
        match items {
            [first, rest @ ..] if rest.first().and_then(minimum_count).is_none() => {
                let patterns = [first.clone(), fill!(span, "(list-no-order $0)", rest)];
                self.search(fill!(span, "(%each-choice $0)", list), patterns, matcher)
            }
            _ => self.list_pattern(items, None, whole, list, matcher),
        }
    }
}
