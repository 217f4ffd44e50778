//! `->i` and `->d`.

use scvc_core::{Described, Expr, Keyword, Spelling, in_dependency_order};
use scvc_scalars::Datum;

use super::arrow::Draft;
use crate::expand::call::split_arguments;
use crate::expand::faults::{expect_list, expect_name, expected, fault};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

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
    /// The keyword that it follows.
    kind: &'s str,
    dependencies: Option<&'s [Syntax]>,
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
    conditions: Vec<Condition<'s>>,
    /// Whether it is `->d`, whose parts depend on whatever they mention.
    is_lax: bool,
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

    /// The names that a part which sees the first `visible` parts depends on, if it is dependent.
    fn dependencies(&self, declared: Option<&[Syntax]>, body: &Syntax, visible: usize) -> Option<Vec<Syntax>> {
        let names = self.parts[..visible].iter().map(|(_, part)| part.name).filter(|name| name.symbol() != Some("_"));
        let mentioned = names.filter(|name| name.symbol().is_some_and(|name| body.mentions(name)));
        if self.is_lax { Some(mentioned.cloned().collect()) } else { declared.map(<[_]>::to_vec) }
    }

    /// The name of each part, and then each name in a list of dependencies.
    fn names(&self) -> impl Iterator<Item = &Syntax> {
        let lists = self.parts.iter().map(|(_, part)| part.dependencies);
        let lists = lists.chain(self.conditions.iter().map(|condition| condition.dependencies));
        let own = self.parts.iter().map(|(_, part)| part.name).filter(|name| name.symbol() != Some("_"));
        own.chain(lists.flatten().flatten())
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

impl Expander<'_> {
    fn parse_dependent<'s>(&mut self, mut rest: &'s [Syntax], form: &Use) -> Result<Written<'s>> {
        let mut written = Written { is_lax: form.name() == "->d", ..Written::default() };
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
            match (part.keyword(), written.is_lax) {
                (Some("rest"), false) if !has_range => written.parts.push((Role::Rest, Named::parse(operand()?)?)),
                (Some("rest"), true) if !has_range => written
                    .parts
                    .push((Role::Rest, Named { name: operand()?, dependencies: None, contract: operand()? })),
                (Some(kind @ ("pre" | "pre/name" | "pre/desc" | "post" | "post/name" | "post/desc")), false)
                | (Some(kind @ ("pre" | "pre-cond" | "post" | "post-cond")), true)
                    if kind.starts_with("post") == has_range =>
                {
                    let mut names = || expect_list(operand()?, "a list of the names that the condition depends on");
                    let dependencies = (!written.is_lax).then(&mut names).transpose()?;
                    let description = kind.ends_with("/name").then(|| description(operand()?)).transpose()?;
                    written.conditions.push(Condition { kind, dependencies, description, test: operand()? });
                }
                (None, _) if !has_range => {
                    let results = self.results(part);
                    (has_range, written.checks_results) = (true, results.is_some());
                    for result in results.unwrap_or_default() {
                        written.parts.push((Role::Result, Named::parse(result)?));
                    }
                }
                _ => return form.bad(),
            }
        }
        let has_post = written.conditions.iter().any(|condition| condition.kind.starts_with("post"));
        if !has_range || (has_post && !written.checks_results) {
            return form.bad();
        }
        written.parts.sort_by_key(|(role, _)| *role);
        Ok(written)
    }

    pub(in crate::expand) fn dependent_arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        let is_chaperone = form.parts.first().and_then(Syntax::keyword) == Some("chaperone");
        let written = self.parse_dependent(&form.parts[usize::from(is_chaperone)..], form)?;
        written.names().for_each(|name| self.index_variable(name));
        self.index_variables_as_one();
        let (all, arguments) = (written.parts.len(), written.parts.partition_point(|(role, _)| *role != Role::Result));
        let spelling = if written.is_lax { Spelling::Lax } else { Spelling::Indy { is_chaperone } };
        let mut draft = self.draft(form.span, spelling);
        draft.arrow().results = written.checks_results.then(Vec::new);
        for (index, (role, named)) in written.parts.iter().enumerate() {
            if named.name.symbol() != Some("_") && written.indices(named.name.as_ref(), index).is_ok() {
                return Err(fault(named.name.span, "this name is used twice in the contract"));
            }
            let item =
                self.named_part(&mut draft, named, &written, if *role == Role::Result { all } else { arguments })?;
            let arrow = draft.arrow();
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
        for Condition { kind, dependencies, description, test } in &written.conditions {
            let visible = if kind.starts_with("post") { all } else { arguments };
            let names = written.dependencies(*dependencies, test, visible).unwrap_or_default();
            let needs = written.indices(&names, visible)?;
            let test = written.with_unsupplied(&names, &needs, test);
            self.add_condition(&mut draft, (kind, description.clone()), (&names, needs), &test)?;
        }
        let parts: Vec<&Described> = draft.arrow().values().collect();
        if !written.is_lax && in_dependency_order(all, |index| parts[index].needs().to_vec()).len() < all {
            return Err(fault(form.span, "the parts of this contract depend on each other in a cycle"));
        }
        Ok(self.function_contract(form.span, draft))
    }

    fn named_part(&mut self, draft: &mut Draft, named: &Named, written: &Written, visible: usize) -> Result<Described> {
        let names = written.dependencies(named.dependencies, named.contract, visible);
        let depends_on = names.as_ref().map(|names| written.indices(names, visible)).transpose()?;
        let slot = match names.zip(depends_on.as_ref()) {
            Some((names, needs)) => {
                self.dependent_slot(&names, &written.with_unsupplied(&names, needs, named.contract))?
            }
            None => self.slot(named.contract)?,
        };
        Ok(Described { name: named.name.symbol().map(String::from), depends_on, ..draft.plain(slot) })
    }
}
