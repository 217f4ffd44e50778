//! `match` and its relatives.
//!
//! A pattern becomes a list of [`Step`]s. Where it can, a clause runs them twice, once for the
//! tests and once for the bindings. The whole is then one chain of `if`s, with no functions to
//! hide from the verifier what the earlier clauses ruled out, ending in an assertion that fails.

mod pattern;
mod quasi;
mod repeat;
mod search;

use rustc_hash::FxHashSet;
use scvc_core::source::Span;

use super::faults::{expect_list, expected, unsupported};
use super::fill::{built_in, fill};
use super::forms::Use;
use super::{Expander, Result};
use crate::object::{Name, Syntax};

#[derive(Clone)]
enum Step {
    Test(Syntax),
    /// Binds a name to a part of the value.
    Select(Syntax, Syntax),
    /// Binds a name to something that must be computed only once, or that may change.
    Compute(Syntax, Syntax),
    /// Tries the later steps on one way after another to take a list apart. `splits` is a macro of the prelude
    /// with its first operands. It binds the two `parts`, and `retry` to a function that goes on to the next way.
    Search {
        splits: Syntax,
        parts: [Syntax; 2],
        retry: Syntax,
    },
}

/// What matching takes.
#[derive(Default)]
struct Matcher {
    steps: Vec<Step>,
    /// The pattern's variables. No step binds them, since the expressions in a pattern do not see them.
    variables: Vec<Syntax>,
    /// What each stands for, once the steps have run.
    values: Vec<Syntax>,
}

/// Runs the steps, then `success`; or `failure` at the first test that does not hold.
fn chain<'s>(steps: impl IntoIterator<Item = &'s Step>, success: Syntax, failure: &Syntax) -> Syntax {
    let (mut failure, mut plan) = (failure.clone(), Vec::new());
    for step in steps {
        plan.push((step, failure.clone()));
        if let Step::Search { retry, .. } = step {
            failure = fill!(retry.span, "($0)", retry);
        }
    }
    plan.into_iter().rfold(success, |rest, (step, failure)| match step {
        Step::Test(test) if rest.literal().is_some() && failure.literal().is_some() => test.clone(),
        Step::Test(test) => fill!(test.span, "(if $0 $1 $2)", test, rest, failure),
        Step::Select(name, value) | Step::Compute(name, value) => {
            fill!(value.span, "(let ([$0 $1]) $2)", name, value, rest)
        }
        Step::Search { splits, parts, retry } => {
            fill!(splits.span, "($0 ($1 $2) $3 $4)", splits.pairs().0, parts, retry, rest, failure)
        }
    })
}

impl Matcher {
    /// The steps that give the variables their values.
    fn bindings(&self) -> Vec<Step> {
        let select = |(variable, value): (&Syntax, &Syntax)| Step::Select(variable.clone(), value.clone());
        self.variables.iter().zip(&self.values).map(select).collect()
    }

    /// The function that makes the last search go on, if there is a search.
    fn last_retry(&self) -> Option<&Syntax> {
        self.steps.iter().rev().find_map(|step| if let Step::Search { retry, .. } = step { Some(retry) } else { None })
    }

    /// An expression that gives false, or else a list of the values of these variables.
    fn attempt(&self, variables: &[Syntax], span: Span) -> Syntax {
        let values: Vec<Syntax> = variables.iter().filter_map(|variable| self.value_of(variable)).cloned().collect();
        chain(&self.steps, fill!(span, "(list $0)", values), &fill!(span, "#f"))
    }

    fn value_of(&self, variable: &Syntax) -> Option<&Syntax> {
        self.variables.iter().position(|own| own.name() == variable.name()).map(|index| &self.values[index])
    }

    /// Which steps make the `wanted` names, and with `tests` also the tests and what they need.
    fn needed<'s>(&'s self, tests: bool, wanted: &'s [Syntax]) -> Vec<bool> {
        let mut names: FxHashSet<_> = wanted.iter().filter_map(Syntax::name).map(Name::spelling).collect();
        let mut needed = vec![false; self.steps.len()];
        for (index, step) in self.steps.iter().enumerate().rev() {
            let (is_needed, code) = match step {
                Step::Test(test) | Step::Search { splits: test, .. } => (tests, test),
                Step::Select(name, value) | Step::Compute(name, value) => {
                    (name.name().is_some_and(|name| names.contains(&name.spelling())), value)
                }
            };
            needed[index] = is_needed;
            if is_needed {
                code.each_spelling(&mut |name| _ = names.insert(name));
            }
        }
        needed
    }

    fn only<'s>(&'s self, needed: &'s [bool]) -> impl Iterator<Item = &'s Step> {
        self.steps.iter().zip(needed).filter(|(_, needed)| **needed).map(|(step, _)| step)
    }

    /// An expression that is true if the pattern matches.
    fn test(&self, span: Span) -> Syntax {
        chain(self.only(&self.needed(true, &[])), fill!(span, "#t"), &fill!(span, "#f"))
    }
}

impl Expander<'_> {
    fn matcher(&mut self, patterns: &[Syntax], values: &[Syntax]) -> Result<Matcher> {
        let mut matcher = Matcher::default();
        for (pattern, value) in patterns.iter().zip(values) {
            self.pattern(pattern, value, &mut matcher)?;
        }
        Ok(matcher)
    }

    /// The same for patterns that are part of no other.
    fn clause_matcher(&mut self, patterns: &[Syntax], values: &[Syntax]) -> Result<Matcher> {
        let matcher = self.matcher(patterns, values);
        self.index_variables_as_one();
        matcher
    }

    fn no_match(&self, who: &str, values: &[Syntax], span: Span) -> Syntax {
        let shown = if let [only] = values { only.clone() } else { fill!(span, "(list $0)", values) };
        fill!(span, "(%assert \"a matching clause\" #f (%no-match '$0 $1))", built_in(who, span), shown)
    }

    /// Tries the clauses on the values in these variables.
    fn match_clauses(&mut self, values: &[Syntax], several: bool, clauses: &[Syntax], form: &Use) -> Result<Syntax> {
        let mut parsed = Vec::new();
        for clause in clauses {
            let Some([patterns, body @ ..]) = clause.list() else {
                return Err(expected(clause, "a clause: `[pattern body ...]`"));
            };
            if let Some(option) = body.iter().find(|part| part.keyword() == Some("do")) {
                return Err(unsupported(option.span, "`#:do` in `match`, which Racket 8.10 added"));
            }
            let patterns = match patterns.list() {
                _ if !several => patterns.as_ref(),
                Some(patterns) if patterns.len() == values.len() => patterns,
                _ => return Err(expected(patterns, &format!("a list of {} patterns", values.len()))),
            };
            parsed.push((self.clause_matcher(patterns, values)?, body, clause.span));
        }
        let failure = self.no_match(form.name(), values, form.span);
        parsed.into_iter().rev().try_fold(failure, |next, (matcher, body, span)| {
            let clause = self.match_clause(matcher, body, next, span);
            self.admit(&clause).map(|()| clause)
        })
    }

    fn match_clause(&mut self, mut matcher: Matcher, mut body: &[Syntax], next: Syntax, span: Span) -> Syntax {
        let mut escape = None;
        if let Some(([arrow, name], rest)) =
            body.split_first().and_then(|(first, rest)| Some((first.list()?.as_array()?, rest)))
            && arrow.symbol() == Some("=>")
        {
            (escape, body) = (Some(name), rest);
        }
        matcher.steps.extend(matcher.bindings());
        let mut guard = None;
        if let [marker, test, rest @ ..] = body
            && marker.keyword() == Some("when")
        {
            matcher.steps.push(Step::Test(test.clone()));
            (guard, body) = (Some(test), rest);
        }
        let body = fill!(span, "(let () $0)", body);
        let (testing, binding) = (matcher.needed(true, &[]), matcher.needed(false, &matcher.variables));
        let repeats = matcher
            .steps
            .iter()
            .enumerate()
            .any(|(at, step)| matches!(step, Step::Compute(..)) && binding[at] && (testing[at] || guard.is_some()));
        let mut assigns = false;
        guard.inspect(|guard| guard.each_spelling(&mut |(name, _)| assigns |= name.ends_with('!')));
        if escape.is_some() || repeats || assigns || matcher.last_retry().is_some() {
            let retry = self.fresh("next-clause", span);
            let resume = matcher.last_retry().unwrap_or(&retry);
            let body = escape.map_or(body.clone(), |name| fill!(span, "(let ([$0 $1]) $2)", name, resume, body));
            let attempt = chain(&matcher.steps, body, &fill!(span, "($0)", retry));
            return fill!(span, "(let () (define ($0) $1) $2)", retry, next, attempt);
        }
        let success = chain(matcher.only(&binding), body, &next);
        if testing.contains(&true) { fill!(span, "(if $0 $1 $2)", matcher.test(span), success, next) } else { success }
    }

    fn subjects(&mut self, count: usize, span: Span) -> Vec<Syntax> {
        (0..count).map(|_| self.fresh("subject", span)).collect()
    }

    /// `match` and `match*`.
    pub(super) fn match_form(&mut self, form: &Use) -> Result<Syntax> {
        let [subjects, clauses @ ..] = form.parts else { return form.bad() };
        let several = form.name() == "match*";
        let subjects = if several { expect_list(subjects, "a list of values to match")? } else { subjects.as_ref() };
        let values = self.subjects(subjects.len(), form.span);
        let bindings: Vec<Syntax> =
            values.iter().zip(subjects).map(|(name, value)| fill!(form.span, "[$0 $1]", name, value)).collect();
        Ok(fill!(form.span, "(let ($0) $1)", bindings, self.match_clauses(&values, several, clauses, form)?))
    }

    /// `match-lambda`, `match-lambda*` and `match-lambda**`.
    pub(super) fn match_lambda(&mut self, form: &Use) -> Result<Syntax> {
        let several = form.name() == "match-lambda**";
        let first_patterns = form.parts.first().and_then(|clause| clause.list()?.first()?.list()).filter(|_| several);
        let values = self.subjects(first_patterns.map_or(1, <[_]>::len), form.span);
        let pattern = if form.name() == "match-lambda*" { "(lambda $0 $1)" } else { "(lambda ($0) $1)" };
        Ok(fill!(form.span, pattern, values, self.match_clauses(&values, several, form.parts, form)?))
    }

    /// `define/match`.
    pub(super) fn define_match(&mut self, form: &Use) -> Result<Syntax> {
        let [header, clauses @ ..] = form.parts else { return form.bad() };
        let (mut level, mut parameters) = (header, Vec::new());
        while let ([inner, own @ ..], rest) = level.pairs() {
            let own = own.iter().filter(|item| item.keyword().is_none()).chain(rest);
            parameters.splice(..0, own.map(|item| item.list().and_then(<[_]>::first).unwrap_or(item).clone()));
            level = inner;
        }
        let values = self.subjects(parameters.len(), form.span);
        let body = self.match_clauses(&values, true, clauses, form)?;
        Ok(fill!(form.span, "(define $0 (let-values ([($1) (values $2)]) $3))", header, values, parameters, body))
    }

    /// `match-let`, `match-let*`, and each with `-values`.
    pub(super) fn match_let(&mut self, form: &Use) -> Result<Syntax> {
        let [clauses, body @ ..] = form.parts else { return form.bad() };
        if clauses.name().is_some() && form.name() == "match-let" {
            return Ok(fill!(form.span, "(%named-match-let $0)", form.parts));
        }
        let (span, in_turn) = (form.span, form.name().contains('*'));
        let (mut bindings, mut matchers) = (Vec::new(), Vec::new());
        for clause in expect_list(clauses, "a list of bindings, each `[pattern value]`")? {
            let Some([patterns, value]) = clause.list() else {
                return Err(expected(clause, "a binding: `[pattern value]`"));
            };
            let patterns = if form.name().ends_with("-values") {
                expect_list(patterns, "a list of patterns")?
            } else {
                patterns.as_ref()
            };
            let values = self.subjects(patterns.len(), span);
            bindings.push(fill!(span, "[($0) $1]", values, value));
            matchers.push((self.clause_matcher(patterns, &values)?, self.no_match(form.name(), &values, clause.span)));
        }
        let mut result = fill!(span, "(let () $0)", body);
        for (matcher, failure) in matchers.iter().rev().filter(|_| !in_turn) {
            result = chain(&matcher.bindings(), result, failure);
        }
        for ((matcher, failure), binding) in matchers.iter().zip(&bindings).rev() {
            let own = if in_turn { matcher.bindings() } else { Vec::new() };
            result = chain(matcher.steps.iter().chain(&own), result, failure);
            result = if in_turn { fill!(span, "(let-values ($0) $1)", binding, result) } else { result };
            self.admit(&result)?;
        }
        Ok(if in_turn { result } else { fill!(span, "(let-values ($0) $1)", bindings, result) })
    }

    /// `match-define` and `match-define-values`.
    pub(super) fn match_define(&mut self, form: &Use) -> Result<Syntax> {
        let [patterns, value] = form.parts else { return form.bad() };
        let patterns = if form.name().ends_with("-values") {
            expect_list(patterns, "a list of patterns")?
        } else {
            patterns.as_ref()
        };
        let (span, values) = (form.span, self.subjects(patterns.len(), form.span));
        let failure = self.no_match(form.name(), &values, span);
        let definition = |step: &Step| match step {
            Step::Test(test) => fill!(span, "(unless $0 $1)", test, failure),
            Step::Select(name, value) | Step::Compute(name, value) => fill!(span, "(define $0 $1)", name, value),
            Step::Search { .. } => unreachable!("a search is inside one step"),
        };
        let mut matcher = self.clause_matcher(patterns, &values)?;
        if matcher.last_retry().is_some() {
            let searching = std::mem::take(&mut matcher);
            self.bind_from_list(searching.attempt(&searching.variables, span), &searching.variables, &mut matcher);
        }
        let steps: Vec<Syntax> = matcher.steps.iter().chain(&matcher.bindings()).map(definition).collect();
        Ok(fill!(span, "(begin (define-values ($0) $1) $2)", values, value, steps))
    }
}
