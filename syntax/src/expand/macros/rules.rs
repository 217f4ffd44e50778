//! `syntax-rules`, which needs no evaluator.

use std::rc::Rc;

use scvc_core::diagnostic::Diagnostic;

use super::pattern::{Matched, Pattern};
use super::template::{Filling, Kind, Source, Template};
use crate::expand::faults::{expect_list, expect_name, expected, fault};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::{Expander, Result};
use crate::object::{Change, Scope, Syntax};

/// What a use of a macro costs, before it matches or makes anything.
const STEPS_PER_USE: usize = 8;

pub struct Rules {
    rules: Vec<(Pattern, Template)>,
    /// The templates as they were written.
    pub written: Vec<Syntax>,
}

/// The names that a pattern takes literally.
pub(super) fn literals(list: &Syntax) -> Result<&[Syntax]> {
    let literals = expect_list(list, "a list of the names that patterns take literally")?;
    literals.iter().try_for_each(|name| expect_name(name, "the literal").map(drop)).map(|()| literals)
}

impl Expander<'_> {
    /// Each rule is a pattern and its template.
    pub(in crate::expand) fn rules<'s>(
        &mut self,
        literals: &[Syntax],
        written: impl IntoIterator<Item = [&'s Syntax; 2]>,
    ) -> Result<Rc<Rules>> {
        let mut all = Rules { rules: Vec::new(), written: Vec::new() };
        for [pattern, template] in written {
            if pattern.pairs().0.is_empty() {
                return Err(expected(pattern, "a pattern: `(_ pattern ...)`"));
            }
            let pattern = Pattern::parse(&fill!(pattern.span, "(_ . $0)", pattern.after(1)), literals)?;
            let parsed = self.at_phase(self.phase + 1, |this| this.template(template, Kind::Rule(&pattern)))?;
            all.rules.push((pattern, parsed));
            all.written.push(template.clone());
        }
        Ok(Rc::new(all))
    }

    /// The rules of a transformer, if it is written as `(syntax-rules ...)`.
    pub(in crate::expand) fn plain_rules(&mut self, syntax: &Syntax) -> Result<Option<Rc<Rules>>> {
        let above = self.at_phase(self.phase + 1, |this| this.builtin_head(syntax));
        let Some(("syntax-rules", parts)) = above.or_else(|| self.builtin_head(syntax)) else { return Ok(None) };
        let [names, rules @ ..] = parts else {
            return Err(expected(syntax, "`(syntax-rules (literal ...) rule ...)`"));
        };
        let parse = |rule| match Syntax::list(rule) {
            Some([pattern, template]) if !pattern.pairs().0.is_empty() => Ok([pattern, template]),
            _ => Err(expected(rule, "a rule: `[(_ pattern ...) template]`")),
        };
        self.rules(literals(names)?, rules.iter().map(parse).collect::<Result<Vec<_>>>()?).map(Some)
    }

    /// `syntax-rules` inside other compile-time code.
    pub(in crate::expand) fn rules_as_function(&mut self, form: &Use) -> Result<Syntax> {
        Ok(fill!(form.span, "(%rules-function $0)", form.parts))
    }

    /// Fills in the first rule that matches. What its template brings gets the scope `introduced`.
    pub(in crate::expand) fn apply_rules(
        &mut self,
        rules: &Rules,
        syntax: &Syntax,
        introduced: Option<Scope>,
    ) -> Result<Option<Syntax>> {
        self.with_arena(|this, arena| {
            let (mut steps, phase) = (STEPS_PER_USE, this.phase);
            for (pattern, template) in &rules.rules {
                let mut same = |left: &Syntax, right: &Syntax| Ok(this.are_same_name(left, right, phase));
                let found = pattern.matches(syntax, (arena, &mut steps), &mut same)?;
                this.spend(std::mem::take(&mut steps), syntax.span)?;
                let Some(found) = found else { continue };
                let holes = arena.alloc_slice_fill_iter(template.holes.iter().map(|hole| match hole.source {
                    Source::Matched(index) => found[index],
                    _ => Matched::Absent,
                }));
                let change = introduced.map_or_else(Change::nothing, Change::adding);
                return Filling { template, holes, change, span: syntax.span }.run(this).map(Some);
            }
            Ok(None)
        })
    }

    /// Lends the arena for matches, and empties it afterwards.
    pub(super) fn with_arena<T>(&mut self, work: impl FnOnce(&mut Self, &bumpalo::Bump) -> T) -> T {
        let mut arena = std::mem::take(&mut self.matches);
        let result = work(self, &arena);
        arena.reset();
        self.matches = arena;
        result
    }

    pub(super) fn are_same_name(&mut self, left: &Syntax, right: &Syntax, phase: i32) -> bool {
        left.name().zip(right.name()).is_some_and(|(left, right)| self.mean_the_same([(left, phase), (right, phase)]))
    }

    pub(in crate::expand) fn no_rule_matches(&self, syntax: &Syntax, is_library: bool) -> Box<Diagnostic> {
        let name = syntax.pairs().0.first().unwrap_or(syntax).symbol().unwrap_or("macro");
        if is_library {
            return self.bad_library_form(name, syntax.span);
        }
        fault(syntax.span, format!("bad syntax: no rule of `{name}` matches this use"))
    }
}
