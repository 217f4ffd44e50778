//! From a pattern to the steps that match it.

use super::quasi::unquoted;
use super::repeat::minimum_count;
use super::{Matcher, Step};
use crate::expand::conditional::equals_datum;
use crate::expand::faults::{expected, fault, unsupported};
use crate::expand::fill::fill;
use crate::expand::macros::Role;
use crate::expand::recover::consequence;
use crate::expand::scope::Binding;
use crate::expand::structs::StructInfo;
use crate::expand::{Expander, Result};
use crate::object::{Node, Syntax};

const PATTERN_FORMS: [&str; 20] = [
    "list-no-order",
    "list",
    "list*",
    "list-rest",
    "cons",
    "mcons",
    "vector",
    "box",
    "and",
    "or",
    "not",
    "?",
    "app",
    "==",
    "var",
    "struct",
    "struct*",
    "regexp",
    "pregexp",
    "hash-table",
];

impl Matcher {
    pub(super) fn require(&mut self, pattern: &'static str, value: &Syntax, at: &Syntax) {
        self.steps.push(Step::Test(fill!(at.span, pattern, value)));
    }

    /// Binds a pattern variable. One that is bound already must be given an equal value.
    pub(super) fn bind(&mut self, variable: &Syntax, value: &Syntax) {
        if let Some(earlier) = self.value_of(variable) {
            self.steps.push(Step::Test(fill!(variable.span, "(equal? $0 $1)", earlier, value)));
        } else {
            self.values.push(value.clone());
            self.variables.push(variable.clone());
        }
    }
}

impl Expander<'_> {
    /// Adds the steps that match the value of the variable `value`.
    pub(super) fn pattern(&mut self, pattern: &Syntax, value: &Syntax, matcher: &mut Matcher) -> Result<()> {
        self.spend(1, pattern.span)?;
        match pattern.node() {
            _ if minimum_count(pattern).is_some() => {
                return Err(fault(pattern.span, "`...` must follow a pattern in a list or vector"));
            }
            Node::Name(name) if &*name.text == "_" => {}
            Node::Name(_) => self.variable_pattern(pattern, value, matcher),
            Node::List(items)
                if let [head, parts @ ..] = &items[..]
                    && head.name().is_some() =>
            {
                return self.compound_pattern(pattern, head, parts, value, matcher);
            }
            Node::List(_) | Node::Dotted(..) => {
                return Err(expected(pattern, "a pattern").hint("a list is matched by `(list pattern ...)`"));
            }
            _ => matcher.steps.push(Step::Test(equals_datum(value, pattern))),
        }
        Ok(())
    }

    /// Matches what an expression gives, which `step` binds to a new variable.
    pub(super) fn part(
        &mut self,
        pattern: &Syntax,
        step: fn(Syntax, Syntax) -> Step,
        code: Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        if pattern.symbol() == Some("_") {
            return Ok(());
        }
        let part = self.fresh("part", pattern.span);
        matcher.steps.push(step(part.clone(), code));
        self.pattern(pattern, &part, matcher)
    }

    fn compound_pattern(
        &mut self,
        whole: &Syntax,
        head: &Syntax,
        parts: &[Syntax],
        value: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let span = whole.span;
        if let Some(expanded) = self.apply_extension(whole, head, Role::Pattern)? {
            return self.nested(1, span, |this| this.pattern(&expanded, value, matcher));
        }
        // As in Racket, a struct type hides only these kinds of pattern.
        let may_be_struct =
            head.symbol().is_some_and(|name| matches!(name, "app" | "?" | "==") || !PATTERN_FORMS.contains(&name));
        if let Some(Binding::Struct(info)) = self.meaning(head).filter(|_| may_be_struct) {
            return self.struct_pattern(&info, parts, whole, value, matcher);
        }
        match (head.symbol().unwrap_or_default(), parts) {
            ("quote", [datum]) => matcher.steps.push(Step::Test(equals_datum(value, datum))),
            ("quasiquote", [quoted]) => self.pattern(&unquoted(quoted)?, value, matcher)?,
            ("var", [name]) if name.name().is_some() => self.variable_pattern(name, value, matcher),
            ("list", items) => self.list_pattern(items, None, whole, value, matcher)?,
            ("cons", [first, rest]) => self.list_pattern(first.as_ref(), Some(rest), whole, value, matcher)?,
            ("list*" | "list-rest", [items @ .., rest]) => {
                self.list_pattern(items, Some(rest), whole, value, matcher)?
            }
            ("vector", items) => self.vector_pattern(items, whole, value, matcher)?,
            ("mcons", [first, rest]) => {
                matcher.require("(mpair? $0)", value, whole);
                self.part(first, Step::Compute, fill!(span, "(mcar $0)", value), matcher)?;
                self.part(rest, Step::Compute, fill!(span, "(mcdr $0)", value), matcher)?;
            }
            ("box", [content]) => {
                matcher.require("(box? $0)", value, whole);
                self.part(content, Step::Compute, fill!(span, "(unbox $0)", value), matcher)?;
            }
            ("and", all) => all.iter().try_for_each(|pattern| self.pattern(pattern, value, matcher))?,
            ("?", [predicate, all @ ..]) => {
                matcher.steps.push(Step::Test(fill!(span, "($0 $1)", predicate, value)));
                all.iter().try_for_each(|pattern| self.pattern(pattern, value, matcher))?;
            }
            ("or", choices) => self.or_pattern(choices, whole, value, matcher)?,
            ("not", all) => {
                for pattern in all {
                    let test = self.matcher(pattern.as_ref(), value.as_ref())?.test(span);
                    matcher.require("(not $0)", &test, whole);
                }
            }
            ("app", [function, result]) if result.symbol() == Some("_") => {
                matcher.steps.push(Step::Test(fill!(span, "(begin ($0 $1) #t)", function, value)))
            }
            ("app", [function, result]) => {
                self.part(result, Step::Compute, fill!(span, "($0 $1)", function, value), matcher)?
            }
            ("app", [function, results @ ..]) => {
                let all = fill!(span, "(%receive all ($0 $1) all)", function, value);
                self.part(&fill!(span, "(list $0)", results), Step::Compute, all, matcher)?;
            }
            ("==", [other]) => matcher.steps.push(Step::Test(fill!(span, "(equal? $0 $1)", other, value))),
            ("==", [other, same]) => matcher.steps.push(Step::Test(fill!(span, "($0 $1 $2)", same, other, value))),
            (kind @ ("regexp" | "pregexp"), [regexp, groups @ ..]) if groups.len() <= 1 => {
                let pattern =
                    if kind == "regexp" { "(regexp-match $0 $1)" } else { "(regexp-match (%as-pregexp $0) $1)" };
                matcher.require("(or (string? $0) (bytes? $0))", value, whole);
                self.part(
                    &fill!(span, "(and (not #f) $0)", groups),
                    Step::Compute,
                    fill!(span, pattern, regexp, value),
                    matcher,
                )?;
            }
            ("hash-table", entries) => self.hash_pattern(entries, whole, value, matcher)?,
            ("struct", [name, fields])
                if let (Some(Binding::Macro(_)), Some(fields)) = (self.meaning(name), fields.list()) =>
            {
                self.pattern(&fill!(span, "($0 $1)", name, fields), value, matcher)?
            }
            ("struct", [name, fields]) => {
                let info = self.struct_info(name)?;
                let wildcards = vec![fields.clone(); info.accessors.len()];
                self.struct_pattern(&info, fields.list().unwrap_or(&wildcards), whole, value, matcher)?;
            }
            ("struct*", [name, fields]) if let Some(fields) = fields.list() => {
                let info = self.struct_info(name)?;
                let mut all = vec![fill!(span, "_"); info.accessors.len()];
                for field in fields {
                    let Some([name, pattern]) = field.list() else { return Err(expected(field, "`[field pattern]`")) };
                    all[self.field_index(info.id, name)?] = pattern.clone();
                }
                self.struct_pattern(&info, &all, whole, value, matcher)?;
            }
            ("list-no-order", items) => self.unordered_pattern(items, whole, value, matcher)?,
            (name @ ("hash" | "hash*"), _) => {
                return Err(unsupported(head.span, format!("the pattern `{name}`, which Racket 8.12 added")));
            }
            ("mlist", _) => return Err(unsupported(head.span, "the pattern `mlist`")),
            (name, _) if PATTERN_FORMS.contains(&name) => {
                return Err(fault(span, format!("bad syntax in the pattern `{name}`")));
            }
            (name, _) if self.faults.may_explain(name) || self.lacks_imports() => return Err(consequence()),
            (name, _) => {
                let fault = fault(head.span, format!("`{name}` is neither a struct type nor a kind of pattern"));
                return Err(fault.suggest(
                    name,
                    PATTERN_FORMS
                        .into_iter()
                        .chain(head.name().into_iter().flat_map(|name| self.bindings.beside(name, self.phase))),
                ));
            }
        }
        Ok(())
    }

    fn struct_pattern(
        &mut self,
        info: &StructInfo,
        fields: &[Syntax],
        whole: &Syntax,
        value: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let span = whole.span;
        self.expect_one_per_field(info.id, fields, "pattern", span)?;
        matcher.steps.push(Step::Test(fill!(span, "($0 $1)", self.name_for(info.predicate.clone(), span), value)));
        for (index, (field, accessor)) in fields.iter().zip(&info.accessors).enumerate() {
            let is_fixed = matches!(accessor, Binding::Operator(..)) && !self.program[info.id].fields[index].mutable;
            let step = if is_fixed { Step::Select } else { Step::Compute };
            let code = fill!(field.span, "($0 $1)", self.name_for(accessor.clone(), span), value);
            self.part(field, step, code, matcher)?;
        }
        Ok(())
    }

    /// If all its keys are literals, Racket's pattern matches a table that has other entries too.
    fn hash_pattern(
        &mut self,
        entries: &[Syntax],
        whole: &Syntax,
        value: &Syntax,
        matcher: &mut Matcher,
    ) -> Result<()> {
        let span = whole.span;
        matcher.require("(hash? $0)", value, whole);
        let is_literal = |key: &Syntax| key.literal().is_some() || key.head() == Some("quote");
        let known: Option<Vec<&[Syntax; 2]>> =
            entries.iter().map(|entry| entry.list()?.as_array().filter(|[key, _]| is_literal(key))).collect();
        let Some(known) = known.filter(|known| !known.is_empty()) else {
            let as_pair =
                |entry: &Syntax| entry.list().map_or(entry.clone(), |parts| fill!(entry.span, "(cons $0)", parts));
            let all = fill!(span, "(list-no-order $0)", entries.iter().map(as_pair).collect::<Vec<_>>());
            return self.part(&all, Step::Compute, fill!(span, "(hash->list $0)", value), matcher);
        };
        for [key, pattern] in known {
            let found = fill!(pattern.span, "(and (not (? %absent?)) $0)", pattern);
            self.part(&found, Step::Compute, fill!(key.span, "(%hash-lookup $0 $1)", value, key), matcher)?;
        }
        Ok(())
    }

    fn variable_pattern(&mut self, name: &Syntax, value: &Syntax, matcher: &mut Matcher) {
        self.index_variable(name);
        matcher.bind(name, value);
    }

    fn or_pattern(&mut self, choices: &[Syntax], whole: &Syntax, value: &Syntax, matcher: &mut Matcher) -> Result<()> {
        let span = whole.span;
        let choices =
            choices.iter().map(|choice| self.matcher(choice.as_ref(), value.as_ref())).collect::<Result<Vec<_>>>()?;
        let variables = choices.first().map_or(&[][..], |first| &first.variables);
        let binds_the_same = |choice: &Matcher| {
            choice.variables.len() == variables.len()
                && variables.iter().all(|it| choice.variables.iter().any(|own| own.name() == it.name()))
        };
        if !choices.iter().all(binds_the_same) {
            return Err(fault(span, "each choice of an `or` pattern must bind the same variables"));
        }
        if variables.is_empty() {
            let tests: Vec<Syntax> = choices.iter().map(|choice| choice.test(span)).collect();
            matcher.steps.push(Step::Test(fill!(span, "(or $0)", tests)));
            return Ok(());
        }
        let attempts: Vec<Syntax> = choices.iter().map(|choice| choice.attempt(variables, span)).collect();
        self.bind_from_list(fill!(span, "(or $0)", attempts), variables, matcher);
        Ok(())
    }

    /// Runs code that gives false, or else a list with a value for each variable.
    pub(super) fn bind_from_list(&mut self, code: Syntax, variables: &[Syntax], matcher: &mut Matcher) {
        let (span, found) = (code.span, self.fresh("found", code.span));
        matcher.steps.extend([Step::Compute(found.clone(), code), Step::Test(found.clone())]);
        let mut rest = found;
        for variable in variables {
            matcher.bind(variable, &fill!(span, "(car $0)", rest));
            rest = fill!(span, "(cdr $0)", rest);
        }
    }
}
