//! `->i`.

use scvc_core::{Expr, Keyword, Part, monitoring_order};
use scvc_scalars::Datum;

use crate::expand::call::split_arguments;
use crate::expand::faults::{expect_list, expect_name, expected, fault, unsupported};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::scope::Scope;
use crate::expand::{Expander, Result};
use crate::read::Syntax;

/// `[name contract]` or `[name (dependency ...) contract]`.
struct Named<'s> {
    name: &'s Syntax,
    dependencies: Option<&'s [Syntax]>,
    contract: &'s Syntax,
}

impl<'s> Named<'s> {
    fn parse(syntax: &'s Syntax) -> Result<Named<'s>> {
        let (name, dependencies, contract) = match syntax.list() {
            Some([name, contract]) => (name, None, contract),
            Some([name, names, contract]) => {
                (name, Some(expect_list(names, "a list of the names it depends on")?), contract)
            }
            _ => return Err(expected(syntax, "`[name contract]` or `[name (name ...) contract]`")),
        };
        expect_name(name, "the argument or result")?;
        Ok(Named { name, dependencies, contract })
    }
}

/// In the order in which dependencies count arguments.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role<'s> {
    Required,
    Optional,
    Keyword(&'s str, bool),
    Rest,
    Result,
}

struct Condition<'s> {
    dependencies: &'s [Syntax],
    /// What a message says of it.
    description: Option<String>,
    test: &'s Syntax,
}

fn description(syntax: &Syntax) -> Result<String> {
    let Some(Datum::String(text)) = syntax.literal() else { return Err(expected(syntax, "a string")) };
    Ok(text.clone())
}

#[derive(Default)]
struct Written<'s> {
    parts: Vec<(Role<'s>, Named<'s>)>,
    pre: Vec<Condition<'s>>,
    post: Vec<Condition<'s>>,
    checks_results: bool,
}

impl<'s> Written<'s> {
    fn add_arguments(&mut self, list: &'s Syntax, required: bool) -> Result<()> {
        for argument in split_arguments(expect_list(list, "a list of arguments, each `[name contract]`")?)? {
            let positional = if required { Role::Required } else { Role::Optional };
            let role = argument.keyword.map_or(positional, |keyword| Role::Keyword(keyword, required));
            self.parts.push((role, Named::parse(argument.value)?));
        }
        Ok(())
    }

    /// Where each name is among the first `visible` parts.
    fn indices(&self, names: &[Syntax], visible: usize) -> Result<Vec<usize>> {
        let index = |syntax: &Syntax| {
            let name = expect_name(syntax, "the dependency")?;
            let found = self.parts[..visible].iter().position(|(_, part)| part.name.name() == Some(name));
            found
                .ok_or_else(|| fault(syntax.span, format!("`{name}` is not one of the values that this can depend on")))
        };
        names.iter().map(index).collect()
    }

    /// The body of a dependent part, which sees `the-unsupplied-arg` for each optional argument that was not
    /// given. The mark of a missing argument must not reach the user's code.
    fn with_unsupplied(&self, names: &[Syntax], indices: &[usize], body: &Syntax) -> Syntax {
        let is_optional = |index: usize| matches!(self.parts[index].0, Role::Optional | Role::Keyword(_, false));
        let optional = names.iter().zip(indices).filter(|&(_, &index)| is_optional(index));
        optional.fold(body.clone(), |inner, (name, _)| fill!(body.span, "(let ([$0 (%supplied $0)]) $1)", name, inner))
    }
}

impl Expander {
    fn parse_dependent<'s>(&mut self, form: &Use<'s>) -> Result<Written<'s>> {
        let (mut rest, mut written) = (form.parts, Written::default());
        rest = if rest.first().and_then(Syntax::keyword) == Some("chaperone") { &rest[1..] } else { rest };
        let Some(required) = rest.split_off_first() else { return form.bad() };
        written.add_arguments(required, true)?;
        if let Some(optional) =
            rest.first().filter(|next| rest.len() > 1 && next.list().is_some() && next.head().is_none())
        {
            written.add_arguments(optional, false)?;
            rest = &rest[1..];
        }
        let mut has_range = false;
        while let Some(part) = rest.split_off_first() {
            let mut operand = || rest.split_off_first().ok_or_else(|| expected(part, "more after this keyword"));
            match part.keyword() {
                Some("rest") if !has_range => written.parts.push((Role::Rest, Named::parse(operand()?)?)),
                Some(kind @ ("pre" | "pre/name" | "post" | "post/name")) if kind.starts_with("post") == has_range => {
                    let dependencies = expect_list(operand()?, "a list of the names that the condition depends on")?;
                    let description = kind.ends_with("/name").then(|| description(operand()?)).transpose()?;
                    let condition = Condition { dependencies, description, test: operand()? };
                    if has_range { &mut written.post } else { &mut written.pre }.push(condition);
                }
                Some(other @ ("pre/desc" | "post/desc" | "param")) => {
                    return Err(unsupported(part.span, format!("`#:{other}`")));
                }
                None if !has_range => {
                    let results = self.results(part, form.scope);
                    (has_range, written.checks_results) = (true, results.is_some());
                    for result in results.unwrap_or_default() {
                        written.parts.push((Role::Result, Named::parse(result)?));
                    }
                }
                _ => return form.bad(),
            }
        }
        if !has_range || (!written.checks_results && !written.post.is_empty()) {
            return form.bad();
        }
        written.parts.sort_by_key(|(role, _)| *role);
        Ok(written)
    }

    pub(in crate::expand) fn dependent_arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        let written = self.parse_dependent(form)?;
        let (all, scope) = (written.parts.len(), form.scope);
        let arguments = written.parts.partition_point(|(role, _)| *role != Role::Result);
        let mut arrow = self.empty_arrow(form.span, "->i");
        arrow.results = written.checks_results.then(Vec::new);
        for (index, (role, named)) in written.parts.iter().enumerate() {
            if named.name.symbol() != Some("_") && written.indices(named.name.as_ref(), index).is_ok() {
                return Err(fault(named.name.span, "this name is used twice in the contract"));
            }
            let item = self.named_part(named, &written, if *role == Role::Result { all } else { arguments }, scope)?;
            match *role {
                Role::Required => arrow.required.push(item),
                Role::Optional => arrow.optional.push(item),
                Role::Keyword(keyword, required) => {
                    arrow.keywords.push(Keyword { keyword: keyword.into(), required, item })
                }
                Role::Rest => arrow.rest = Some(item),
                Role::Result => arrow.results.get_or_insert_default().push(item),
            }
        }
        for (conditions, visible, parts) in
            [(&written.pre, arguments, &mut arrow.pre), (&written.post, all, &mut arrow.post)]
        {
            for Condition { dependencies, description, test } in conditions {
                let needs = written.indices(dependencies, visible)?;
                let test = written.with_unsupplied(dependencies, &needs, test);
                parts.push(Part { name: description.clone(), ..self.condition(dependencies, needs, &test, scope)? });
            }
        }
        let parts: Vec<&Part> = arrow.arguments().chain(arrow.results.iter().flatten()).collect();
        if monitoring_order(&parts, 0).len() < all {
            return Err(fault(form.span, "the parts of this contract depend on each other in a cycle"));
        }
        Ok(self.function_contract(form.span, arrow))
    }

    fn named_part(&mut self, named: &Named, written: &Written, visible: usize, scope: Scope) -> Result<Part> {
        let depends_on = named.dependencies.map(|names| written.indices(names, visible)).transpose()?;
        let slot = match named.dependencies.zip(depends_on.as_ref()) {
            Some((names, needs)) => {
                self.dependent_slot(names, &written.with_unsupplied(names, needs, named.contract), scope)?
            }
            None => self.slot(named.contract, scope)?,
        };
        Ok(Part { name: named.name.symbol().map(String::from), slot, depends_on })
    }
}
