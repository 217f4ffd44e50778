//! `syntax-rules`: matching a use against patterns, and filling in the template.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::faults::{expect_list, expect_name, expected, fault, unsupported};
use super::scope::Scope;
use super::{Expander, Result, prelude};
use crate::read::{Context, Name, Shape, Syntax};
use crate::source::Span;

pub struct Macro {
    literals: Vec<Name>,
    /// Each pattern without its head, and its template.
    rules: Vec<(Syntax, Syntax)>,
    scope: Scope,
}

/// What a pattern variable matched.
#[derive(Clone)]
enum Matched {
    One(Syntax),
    /// The matches under so many ellipses.
    Each(Rc<[Matched]>, usize),
}

type Matches = FxHashMap<Name, Matched>;

fn is_ellipsis(syntax: &Syntax) -> bool {
    syntax.symbol() == Some("...")
}

fn without_head(syntax: &Syntax) -> Syntax {
    let (items, tail) = syntax.pairs();
    Syntax::new_pairs(items.get(1..).unwrap_or_default().to_vec(), tail.cloned(), syntax.span)
}

impl Macro {
    pub fn single(pattern: &Syntax, template: &Syntax, scope: Scope) -> Result<Rc<Macro>> {
        Macro::new(Vec::new(), [(pattern, template)], scope)
    }

    fn new<'s>(
        literals: Vec<Name>,
        rules: impl IntoIterator<Item = (&'s Syntax, &'s Syntax)>,
        scope: Scope,
    ) -> Result<Rc<Macro>> {
        let rules = rules.into_iter().map(|(pattern, template)| (without_head(pattern), template.clone())).collect();
        let this = Macro { literals, rules, scope };
        for (pattern, _) in &this.rules {
            this.check_pattern(pattern, &mut Vec::new())?;
        }
        Ok(Rc::new(this))
    }

    fn variable<'s>(&self, pattern: &'s Syntax) -> Option<&'s Name> {
        pattern.name().filter(|name| !matches!(&*name.text, "_" | "...") && !self.literals.contains(name))
    }

    fn check_pattern<'s>(&self, pattern: &'s Syntax, seen: &mut Vec<&'s Name>) -> Result<()> {
        if let Some(name) = self.variable(pattern) {
            if seen.contains(&name) {
                return Err(fault(pattern.span, format!("`{name}` appears twice in this pattern")));
            }
            seen.push(name);
        }
        let mut ellipses = pattern.parts().enumerate().filter(|(_, part)| is_ellipsis(part));
        if let Some((_, misplaced)) = ellipses.next().filter(|(index, _)| *index == 0).or(ellipses.next()) {
            return Err(fault(misplaced.span, "a list pattern may have one `...`, after an item"));
        }
        pattern.parts().try_for_each(|part| self.check_pattern(part, seen))
    }
}

impl Expander {
    /// The macro that `(syntax-rules ...)` describes.
    pub(super) fn transformer(&mut self, syntax: &Syntax, scope: Scope) -> Result<Rc<Macro>> {
        let (syntax, _) = self.expand_head(syntax, scope)?;
        let Some(("syntax-rules", parts)) = self.builtin_head(&syntax, scope) else {
            return Err(unsupported(syntax.span, "procedural macros, only `syntax-rules`"));
        };
        let [literals, rules @ ..] = parts else {
            return Err(expected(&syntax, "`(syntax-rules (literal ...) rule ...)`"));
        };
        let literals = expect_list(literals, "a list of the names that patterns take literally")?;
        let literals = literals.iter().map(|name| expect_name(name, "the literal").cloned()).collect::<Result<_>>()?;
        let mut parsed = Vec::new();
        for rule in rules {
            match rule.list() {
                Some([pattern, template]) if !pattern.pairs().0.is_empty() => parsed.push((pattern, template)),
                _ => return Err(expected(rule, "a rule: `[(_ pattern ...) template]`")),
            }
        }
        Macro::new(literals, parsed, scope)
    }

    pub(super) fn apply_macro(&mut self, rules: &Macro, syntax: &Syntax, scope: Scope) -> Result<Syntax> {
        let name =
            syntax.pairs().0.first().and_then(Syntax::name).map_or_else(|| "macro".into(), |name| name.text.clone());
        if rules.scope != Scope::PRELUDE {
            // The first use in a run is the one that the user wrote.
            let is_same = self.budget.last_macro.as_ref().is_some_and(|(last, _)| *last == name);
            if !is_same {
                self.budget.last_macro = Some((name.clone(), self.user_span(syntax.span)));
            }
        }
        let operands = without_head(syntax);
        let mut expansion =
            Expansion { expander: self, rules, scope, span: syntax.span, contexts: Vec::new(), steps: 8 };
        for (pattern, template) in &rules.rules {
            let mut matches = Matches::default();
            if expansion.matches(pattern, &operands, &mut matches) {
                let result = expansion.fill(template, &mut matches, true)?;
                expansion.pay()?;
                return Ok(result);
            }
        }
        if rules.scope == Scope::PRELUDE {
            return Err(self.bad_library_form(&name, syntax.span));
        }
        Err(fault(syntax.span, format!("bad syntax: no rule of `{name}` matches this use")))
    }
}

/// One use of a macro.
struct Expansion<'e> {
    expander: &'e mut Expander,
    rules: &'e Macro,
    scope: Scope,
    span: Span,
    /// The new context for each one that the template has.
    contexts: Vec<(Context, Context)>,
    steps: usize,
}

impl Expansion<'_> {
    fn pay(&mut self) -> Result<()> {
        self.expander.spend(std::mem::take(&mut self.steps), self.span)
    }

    fn matches(&mut self, pattern: &Syntax, syntax: &Syntax, matches: &mut Matches) -> bool {
        self.steps += 1;
        if let Some(name) = self.rules.variable(pattern) {
            matches.insert(name.clone(), Matched::One(syntax.clone()));
            return true;
        }
        match (&pattern.shape, &syntax.shape) {
            (Shape::Name(literal), _) if self.rules.literals.contains(literal) => {
                syntax.name().is_some_and(|name| self.means_the_same(literal, name))
            }
            (Shape::Name(_), _) => true,
            (Shape::Keyword(left), Shape::Keyword(right)) => left == right,
            (Shape::Literal(left), Shape::Literal(right)) => left == right,
            (Shape::List(_) | Shape::Dotted(..), _) => {
                self.matches_pairs(pattern.pairs(), syntax.pairs(), syntax.span, matches)
            }
            (Shape::Vector(left), Shape::Vector(right)) => {
                self.matches_pairs((left, None), (right, None), syntax.span, matches)
            }
            (Shape::Box(left), Shape::Box(right)) => self.matches(left, right, matches),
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

    /// Code from the prelude's macros is placed at their use.
    fn place(&self, template: &Syntax) -> Span {
        if prelude::contains(template.span) { self.span } else { template.span }
    }

    fn fill(&mut self, template: &Syntax, matches: &mut Matches, repeats: bool) -> Result<Syntax> {
        self.steps += 1;
        let span = self.place(template);
        Ok(match &template.shape {
            Shape::Name(name) => match matches.get(name) {
                Some(Matched::One(syntax)) => syntax.clone(),
                Some(Matched::Each(..)) => {
                    return Err(fault(span, format!("`{name}` needs a `...` here, as in its pattern")));
                }
                None => Syntax::new_name(name.text.clone(), self.renamed(name.context), span),
            },
            Shape::List(items) if repeats && items.len() == 2 && is_ellipsis(&items[0]) => {
                self.fill(&items[1], matches, false)?
            }
            Shape::List(_) | Shape::Dotted(..) => {
                let (items, tail) = template.pairs();
                let items = self.fill_items(items, matches, repeats)?;
                Syntax::new_pairs(items, tail.map(|tail| self.fill(tail, matches, repeats)).transpose()?, span)
            }
            Shape::Vector(items) => Syntax::new(Shape::Vector(self.fill_items(items, matches, repeats)?.into()), span),
            Shape::Box(content) => Syntax::new(Shape::Box(Rc::new(self.fill(content, matches, repeats)?)), span),
            other => Syntax::new(other.clone(), span),
        })
    }

    fn renamed(&mut self, context: Context) -> Context {
        if let Some((_, renamed)) = self.contexts.iter().find(|(original, _)| *original == context) {
            return *renamed;
        }
        let renamed = self.expander.scopes.new_context(context, self.rules.scope);
        self.contexts.push((context, renamed));
        renamed
    }

    fn fill_items(&mut self, mut templates: &[Syntax], matches: &mut Matches, repeats: bool) -> Result<Vec<Syntax>> {
        let mut items = Vec::with_capacity(templates.len());
        while let Some((template, rest)) = templates.split_first() {
            let ellipses = rest.iter().take_while(|next| repeats && is_ellipsis(next)).count();
            if ellipses == 0 {
                items.push(self.fill(template, matches, repeats)?);
            } else {
                self.fill_each(template, ellipses, matches, &mut items)?;
            }
            templates = &rest[ellipses..];
        }
        Ok(items)
    }

    fn fill_each(
        &mut self,
        template: &Syntax,
        ellipses: usize,
        matches: &mut Matches,
        items: &mut Vec<Syntax>,
    ) -> Result<()> {
        if ellipses == 0 {
            items.push(self.fill(template, matches, true)?);
            return self.pay();
        }
        // This `...` steps through the variables that the ones inside it do not exhaust.
        let mut columns = Vec::new();
        each_under_ellipses(template, ellipses - 1, &mut |part, inner| {
            if let Some((name, Matched::Each(column, depth))) = part.name().and_then(|name| matches.get_key_value(name))
                && *depth > inner
            {
                columns.push((name.clone(), column.clone(), *depth));
            }
        });
        let Some(count) = columns.first().map(|(_, column, _)| column.len()) else {
            return Err(fault(self.place(template), "nothing before this `...` was matched under a `...`"));
        };
        if columns.iter().any(|(_, column, _)| column.len() != count) {
            return Err(fault(self.span, "the parts that one `...` of this macro repeats have different lengths"));
        }
        for index in 0..count {
            matches.extend(columns.iter().map(|(name, column, _)| (name.clone(), column[index].clone())));
            self.fill_each(template, ellipses - 1, matches, items)?;
        }
        matches.extend(columns.into_iter().map(|(name, column, depth)| (name, Matched::Each(column, depth))));
        Ok(())
    }
}

/// Visits each part of a pattern or template, with the number of ellipses that repeat it.
fn each_under_ellipses<'s>(syntax: &'s Syntax, depth: usize, visit: &mut impl FnMut(&'s Syntax, usize)) {
    visit(syntax, depth);
    let parts: Vec<&Syntax> = syntax.parts().collect();
    for (index, part) in parts.iter().enumerate().filter(|(_, part)| !is_ellipsis(part)) {
        let ellipses = parts[index + 1..].iter().take_while(|next| is_ellipsis(next)).count();
        each_under_ellipses(part, depth + ellipses, visit);
    }
}
