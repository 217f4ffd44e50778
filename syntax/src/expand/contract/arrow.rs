//! `->`, `->*` and `case->`.

use scvc_core::source::Span;
use scvc_core::{Arrow, Contract, Expr, Keyword, Part, Slot};

use crate::expand::call::split_arguments;
use crate::expand::faults::{expect_list, expected, unsupported};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::scope::Scope;
use crate::expand::{Dialect, Expander, Result};
use crate::read::Syntax;

pub fn plain(slot: Slot) -> Part {
    Part { name: None, slot, depends_on: None }
}

impl Expander {
    /// An arrow that takes nothing and promises nothing.
    pub(in crate::expand) fn empty_arrow(&mut self, span: Span, spelling: &'static str) -> Arrow {
        let (required, optional, keywords, pre, post) = Default::default();
        Arrow { site: self.site(span), spelling, required, optional, keywords, rest: None, pre, results: None, post }
    }

    pub(super) fn function_contract(&mut self, span: Span, mut arrow: Arrow) -> Expr {
        arrow.keywords.sort_by(|left, right| left.keyword.cmp(&right.keyword));
        self.contract(span, Contract::Function(vec![arrow]))
    }

    pub(in crate::expand) fn arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        let [domain @ .., range] = form.parts else { return form.bad() };
        if domain.iter().any(|part| self.paper_domain(part).is_some()) {
            return self.paper_arrow(domain, false, range, form);
        }
        let mut arrow = self.empty_arrow(form.span, "->");
        let repeats = domain.iter().position(|part| part.symbol() == Some("..."));
        match (repeats, domain) {
            (None, _) => self.add_domain(&mut arrow, domain, true, form.scope)?,
            (Some(at), [fixed @ .., repeated, _]) if at + 1 == domain.len() => {
                self.add_domain(&mut arrow, fixed, true, form.scope)?;
                arrow.rest = Some(self.each_further(repeated, form.scope)?);
            }
            (Some(at), _) => return Err(unsupported(domain[at].span, "`...` anywhere but after the last argument")),
        }
        arrow.results = self.range(range, form.scope)?;
        Ok(self.function_contract(form.span, arrow))
    }

    fn each_further(&mut self, contract: &Syntax, scope: Scope) -> Result<Part> {
        self.slot(&fill!(contract.span, "(listof $0)", contract), scope).map(plain)
    }

    fn add_domain(&mut self, arrow: &mut Arrow, parts: &[Syntax], required: bool, scope: Scope) -> Result<()> {
        for argument in split_arguments(parts)? {
            let item = plain(self.slot(argument.value, scope)?);
            match argument.keyword {
                Some(keyword) => arrow.keywords.push(Keyword { keyword: keyword.into(), required, item }),
                None if required => arrow.required.push(item),
                None => arrow.optional.push(item),
            }
        }
        Ok(())
    }

    /// The contracts on the results as written, or nothing for `any`.
    pub(super) fn results<'s>(&mut self, range: &'s Syntax, scope: Scope) -> Option<&'s [Syntax]> {
        match self.builtin_head(range, scope) {
            Some(("values", results)) => Some(results),
            _ => (self.builtin_name(range, scope) != Some("any")).then_some(range.as_ref()),
        }
    }

    fn range(&mut self, range: &Syntax, scope: Scope) -> Result<Option<Vec<Part>>> {
        let results = self.results(range, scope);
        results.map(|results| results.iter().map(|result| self.slot(result, scope).map(plain)).collect()).transpose()
    }

    /// The name and the contract of the paper's `[x : c]`.
    fn paper_domain<'s>(&self, part: &'s Syntax) -> Option<(&'s Syntax, &'s Syntax)> {
        let [name, colon, contract] = part.list().filter(|_| self.here.dialect > Dialect::Racket)? else { return None };
        (colon.symbol() == Some(":") && name.name().is_some()).then_some((name, contract))
    }

    /// The paper's arrows. The range depends on the named arguments that it mentions.
    fn paper_arrow(&mut self, domain: &[Syntax], variadic: bool, range: &Syntax, form: &Use) -> Result<Expr> {
        let mut arrow = self.empty_arrow(form.span, if variadic { "->*" } else { "->" });
        let (mut names, mut indices) = (Vec::new(), Vec::new());
        for (index, part) in domain.iter().enumerate() {
            let (name, contract) =
                self.paper_domain(part).map_or((None, part), |(name, contract)| (Some(name), contract));
            if let Some(name) = name.filter(|name| name.name().is_some_and(|name| range.mentions(name))) {
                names.push(name.clone());
                indices.push(index);
            }
            let name = name.and_then(Syntax::symbol).map(String::from);
            if variadic && index + 1 == domain.len() {
                arrow.rest = Some(Part { name, ..self.each_further(contract, form.scope)? });
            } else {
                arrow.required.push(Part { name, ..plain(self.slot(contract, form.scope)?) });
            }
        }
        arrow.results = if names.is_empty() {
            self.range(range, form.scope)?
        } else {
            Some(vec![Part {
                name: None,
                slot: self.dependent_slot(&names, range, form.scope)?,
                depends_on: Some(indices),
            }])
        };
        Ok(self.function_contract(form.span, arrow))
    }

    pub(in crate::expand) fn optional_arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        if let (Dialect::Paper, [domain @ .., range]) = (self.here.dialect, form.parts) {
            return self.paper_arrow(domain, true, range, form);
        }
        let (mut rest, scope) = (form.parts, form.scope);
        let mut arrow = self.empty_arrow(form.span, "->*");
        let Some(required) = rest.split_off_first() else { return form.bad() };
        self.add_domain(
            &mut arrow,
            expect_list(required, "a list of contracts on the required arguments")?,
            true,
            scope,
        )?;
        if let [optional, next, more @ ..] = rest
            && let Some(optional) = optional.list().filter(|_| next.keyword() != Some("post") || more.is_empty())
        {
            self.add_domain(&mut arrow, optional, false, scope)?;
            rest = &rest[1..];
        }
        let mut has_range = false;
        while let Some(part) = rest.split_off_first() {
            let mut operand = || rest.split_off_first().ok_or_else(|| expected(part, "a value after this keyword"));
            match part.keyword() {
                Some("rest") if !has_range => arrow.rest = Some(plain(self.slot(operand()?, scope)?)),
                Some("pre") if !has_range => arrow.pre.push(self.condition(&[], Vec::new(), operand()?, scope)?),
                Some("post") if arrow.results.is_some() => {
                    arrow.post.push(self.condition(&[], Vec::new(), operand()?, scope)?)
                }
                Some(other @ ("pre/desc" | "post/desc")) => return Err(unsupported(part.span, format!("`#:{other}`"))),
                None if !has_range => (arrow.results, has_range) = (self.range(part, scope)?, true),
                _ => return form.bad(),
            }
        }
        if has_range { Ok(self.function_contract(form.span, arrow)) } else { form.bad() }
    }

    pub(super) fn condition(
        &mut self,
        names: &[Syntax],
        indices: Vec<usize>,
        test: &Syntax,
        scope: Scope,
    ) -> Result<Part> {
        Ok(Part { name: None, slot: self.dependent_slot(names, test, scope)?, depends_on: Some(indices) })
    }

    pub(in crate::expand) fn case_arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        let mut arrows = Vec::new();
        for case in form.parts {
            let Some(("->", [domain @ .., range])) = self.builtin_head(case, form.scope) else {
                return Err(expected(case, "a case: `(-> domain ... range)`"));
            };
            let (fixed, rest) = match domain {
                [fixed @ .., marker, rest] if marker.keyword() == Some("rest") => (fixed, Some(rest)),
                _ => (domain, None),
            };
            let mut arrow = self.empty_arrow(case.span, "->");
            arrow.required = self.slots(fixed, form)?.into_iter().map(plain).collect();
            arrow.rest = rest.map(|rest| self.slot(rest, form.scope).map(plain)).transpose()?;
            arrow.results = self.range(range, form.scope)?;
            arrows.push(arrow);
        }
        Ok(self.contract(form.span, Contract::Function(arrows)))
    }
}
