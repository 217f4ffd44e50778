//! `syntax-rules`: matching a use against patterns, and filling in the template.

mod pattern;
mod template;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;

use super::faults::{expect_list, expect_name, expected, fault, unsupported};
use super::scope::Scope;
use super::{Expander, Result};
use crate::read::{Context, Name, Syntax};

pub struct Macro {
    literals: Vec<Name>,
    /// Each pattern and its template. A pattern has no head, unless this is an identifier macro.
    rules: Vec<(Syntax, Syntax)>,
    /// Made by `syntax-id-rules`: it also expands as a bare name, and as the target of `set!`.
    pub is_identifier_macro: bool,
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
        Macro::new(Vec::new(), [(pattern, template)], false, scope)
    }

    fn new<'s>(
        literals: Vec<Name>,
        rules: impl IntoIterator<Item = (&'s Syntax, &'s Syntax)>,
        is_identifier_macro: bool,
        scope: Scope,
    ) -> Result<Rc<Macro>> {
        let matched = if is_identifier_macro { Syntax::clone } else { without_head };
        let rules = rules.into_iter().map(|(pattern, template)| (matched(pattern), template.clone())).collect();
        let this = Macro { literals, rules, is_identifier_macro, scope };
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
        let Some((kind @ ("syntax-rules" | "syntax-id-rules"), parts)) = self.builtin_head(&syntax, scope) else {
            return Err(unsupported(syntax.span, "procedural macros, only `syntax-rules`"));
        };
        let [literals, rules @ ..] = parts else {
            return Err(expected(&syntax, "`(syntax-rules (literal ...) rule ...)`"));
        };
        let literals = expect_list(literals, "a list of the names that patterns take literally")?;
        let literals = literals.iter().map(|name| expect_name(name, "the literal").cloned()).collect::<Result<_>>()?;
        let is_identifier_macro = kind == "syntax-id-rules";
        let mut parsed = Vec::new();
        for rule in rules {
            match rule.list() {
                Some([pattern, template]) if is_identifier_macro || !pattern.pairs().0.is_empty() => {
                    parsed.push((pattern, template))
                }
                _ => return Err(expected(rule, "a rule: `[(_ pattern ...) template]`")),
            }
        }
        Macro::new(literals, parsed, is_identifier_macro, scope)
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
        let operands = if rules.is_identifier_macro { syntax.clone() } else { without_head(syntax) };
        let mut expansion = Expansion {
            expander: self,
            rules,
            scope,
            span: syntax.span,
            contexts: Vec::new(),
            stepped: FxHashMap::default(),
            steps: 8,
        };
        for (pattern, template) in &rules.rules {
            let mut matches = Matches::default();
            if expansion.matches(pattern, &operands, &mut matches) {
                let mut result = expansion.fill(template, &matches, true)?;
                if rules.is_identifier_macro && template.name().is_none() {
                    // As in Racket, the result stands where the use did.
                    result.span = syntax.span;
                }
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
    /// How far the ellipses have got with each mention of a variable. Two mentions may be under different ones.
    stepped: FxHashMap<*const Syntax, Matched>,
    steps: usize,
}

impl Expansion<'_> {
    fn pay(&mut self) -> Result<()> {
        self.expander.spend(std::mem::take(&mut self.steps), self.span)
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
