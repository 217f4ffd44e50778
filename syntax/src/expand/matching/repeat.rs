//! Patterns for lists and vectors, where `...` may repeat an item.

use scvc_core::source::Span;
use scvc_scalars::{Datum, Number};

use super::{Matcher, Step, chain};
use crate::expand::fill::fill;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

/// How many repetitions `...`, `___` or `..k` asks for at least.
pub fn minimum_count(syntax: &Syntax) -> Option<usize> {
    match syntax.symbol()? {
        "..." | "___" => Some(0),
        other => other.strip_prefix("..").or(other.strip_prefix("__"))?.parse().ok(),
    }
}

pub fn number(value: usize, span: Span) -> Syntax {
    Syntax::new_literal(Datum::Number(Number::from(value)), span)
}

impl Expander<'_> {
    fn select(&mut self, code: Syntax, matcher: &mut Matcher) -> Syntax {
        let part = self.fresh("part", code.span);
        matcher.steps.push(Step::Select(part.clone(), code));
        part
    }

    /// The items, then `tail` or else the end of the list.
    pub(super) fn list_pattern(
        &mut self,
        mut items: &[Syntax],
        tail: Option<&Syntax>,
        whole: &Syntax,
        value: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let (span, mut rest) = (whole.span, value.clone());
        while let Some(item) = items.split_off_first() {
            let Some(minimum) = items.first().and_then(minimum_count) else {
                matcher.require("(pair? $0)", &rest, whole);
                self.part(item, Step::Select, fill!(span, "(car $0)", rest), matcher)?;
                rest = self.select(fill!(span, "(cdr $0)", rest), matcher);
                continue;
            };
            items = &items[1..];
            if tail.is_some() || items.iter().any(|later| minimum_count(later).is_some()) {
                let after = tail
                    .map_or_else(|| fill!(span, "(list $0)", items), |tail| fill!(span, "(list* $0 $1)", items, tail));
                return self.greedy_pattern(item, minimum, after, &rest, matcher);
            }
            matcher.require("(list? $0)", &rest, whole);
            if minimum + items.len() > 0 {
                let least = number(minimum.saturating_add(items.len()), span);
                matcher.steps.push(Step::Test(fill!(span, "(>= (length $0) $1)", rest, least)));
            }
            if items.is_empty() {
                return self.each_pattern(item, &rest, matcher);
            }
            let count = number(items.len(), span);
            let repeated = self.select(fill!(span, "(%all-but-last $0 $1)", rest, count), matcher);
            self.each_pattern(item, &repeated, matcher)?;
            rest = self.select(fill!(span, "(%only-last $0 $1)", rest, count), matcher);
        }
        match tail {
            Some(tail) => self.pattern(tail, &rest, matcher)?,
            None => matcher.require("(null? $0)", &rest, whole),
        }
        Ok(())
    }

    /// Matches each element of a list. Each variable of the pattern gets a list.
    fn each_pattern(&mut self, pattern: &Syntax, list: &Syntax, matcher: &mut Matcher) -> Result<()> {
        if pattern.name().is_some() {
            return self.pattern(pattern, list, matcher);
        }
        let span = pattern.span;
        let [again, rest, element] = ["match-each", "rest", "element"].map(|name| self.fresh(name, span));
        let each = self.matcher(pattern.as_ref(), element.as_ref())?;
        if each.values.iter().all(|value| value.name() == element.name()) {
            let all = "(let $0 ([$1 $2]) (or (null? $1) (and (let ([$3 (car $1)]) $4) ($0 (cdr $1)))))";
            matcher.steps.push(Step::Test(fill!(span, all, again, rest, list, element, each.test(span))));
            each.variables.iter().for_each(|variable| matcher.bind(variable, list));
            return Ok(());
        }
        let columns: Vec<Syntax> = each.variables.iter().map(|_| self.fresh("found", span)).collect();
        let per_column = |pattern| -> Vec<Syntax> {
            columns.iter().zip(&each.values).map(|(column, value)| fill!(span, pattern, column, value)).collect()
        };
        let step = fill!(span, "($0 (cdr $1) $2)", again, rest, per_column("(cons $1 $0)"));
        let step = chain(&each.steps, step, &fill!(span, "#f"));
        let gather = "(let $0 ([$1 $2] $3) (if (null? $1) (list $4) (let ([$5 (car $1)]) $6)))";
        let gather =
            fill!(span, gather, again, rest, list, per_column("[$0 '()]"), per_column("(reverse $0)"), element, step);
        self.bind_from_list(gather, &each.variables, matcher);
        Ok(())
    }

    pub(super) fn vector_pattern(
        &mut self,
        items: &[Syntax],
        whole: &Syntax,
        value: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let span = whole.span;
        matcher.require("(vector? $0)", value, whole);
        if items.iter().any(|item| minimum_count(item).is_some()) {
            return self.part(
                &fill!(span, "(list $0)", items),
                Step::Compute,
                fill!(span, "(vector->list $0)", value),
                matcher,
            );
        }
        matcher.steps.push(Step::Test(fill!(span, "(= (vector-length $0) $1)", value, number(items.len(), span))));
        for (index, item) in items.iter().enumerate() {
            self.part(item, Step::Compute, fill!(span, "(vector-ref $0 $1)", value, number(index, span)), matcher)?;
        }
        Ok(())
    }
}
