//! `->`, `->*`, `case->` and `unconstrained-domain->`.

use scvc_core::monitor::Spared;
use scvc_core::source::Span;
use scvc_core::{Arrow, Combinator, Condition, Described, Expr, Function, Keyword, Slot, Spelling, Wording};

use super::add;
use crate::expand::call::split_arguments;
use crate::expand::faults::{expect_list, expected, unsupported};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::{Dialect, Expander, Result};
use crate::object::Syntax;

/// A function contract, as far as it has been read. Its last arrow is the one at hand.
pub struct Draft {
    function: Function,
    pub slots: Vec<Slot>,
}

impl Draft {
    pub fn arrow(&mut self) -> &mut Arrow {
        self.function.arrows.last_mut().expect("an arrow has been begun")
    }

    pub fn plain(&mut self, slot: Slot) -> Described {
        Described::plain(add(&mut self.slots, slot))
    }
}

impl Expander<'_> {
    /// A contract whose one arrow takes nothing and promises nothing.
    pub(super) fn draft(&mut self, span: Span, spelling: Spelling) -> Draft {
        let arrows = vec![self.empty_arrow(span)];
        Draft { function: Function { spelling, site: arrows[0].site, arrows, spares: None }, slots: Vec::new() }
    }

    fn empty_arrow(&mut self, span: Span) -> Arrow {
        let (required, optional, keywords, pre, post) = Default::default();
        Arrow { site: self.site(span), required, optional, keywords, rest: None, pre, results: None, post }
    }

    pub(super) fn function_contract(&mut self, span: Span, mut draft: Draft) -> Expr {
        for arrow in &mut draft.function.arrows {
            arrow.keywords.sort_by(|left, right| left.keyword.cmp(&right.keyword));
        }
        self.contract(span, Combinator::Function(draft.function), draft.slots)
    }

    /// `(-> domain ... range)`.
    pub(in crate::expand) fn plain_arrow(&mut self, span: Span, domain: Vec<Slot>, range: Slot) -> Expr {
        let mut draft = self.draft(span, Spelling::Plain);
        draft.arrow().required = domain.into_iter().map(|slot| draft.plain(slot)).collect();
        draft.arrow().results = Some(vec![draft.plain(range)]);
        self.function_contract(span, draft)
    }

    fn plain_part(&mut self, draft: &mut Draft, contract: &Syntax) -> Result<Described> {
        Ok(draft.plain(self.slot(contract)?))
    }

    fn plain_parts(&mut self, draft: &mut Draft, contracts: &[Syntax]) -> Result<Vec<Described>> {
        contracts.iter().map(|contract| self.plain_part(draft, contract)).collect()
    }

    pub(in crate::expand) fn arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        let [domain @ .., range] = form.parts else { return form.bad() };
        if domain.iter().any(|part| self.paper_domain(part).is_some()) {
            return self.paper_arrow(domain, false, range, form);
        }
        let mut draft = self.draft(form.span, Spelling::Plain);
        let repeats = domain.iter().position(|part| part.symbol() == Some("..."));
        match (repeats, domain) {
            (None, _) => self.add_domain(&mut draft, domain, true)?,
            (Some(at), [fixed @ .., repeated, _]) if at + 1 == domain.len() => {
                self.add_domain(&mut draft, fixed, true)?;
                draft.arrow().rest = Some(self.each_further(&mut draft, repeated)?);
            }
            (Some(at), _) => return Err(unsupported(domain[at].span, "`...` anywhere but after the last argument")),
        }
        self.add_range(&mut draft, range)?;
        if domain.iter().all(|part| self.builtin_name(part) == Some("any/c")) {
            draft.function.spares = match (self.builtin_name(range), domain.len()) {
                (Some("any"), count) => Some(Spared::Arity(count)),
                (Some("boolean?"), 1) => Some(Spared::StructPredicate),
                _ => None,
            };
        }
        Ok(self.function_contract(form.span, draft))
    }

    fn each_further(&mut self, draft: &mut Draft, contract: &Syntax) -> Result<Described> {
        self.plain_part(draft, &fill!(contract.span, "(listof $0)", contract))
    }

    fn add_domain(&mut self, draft: &mut Draft, parts: &[Syntax], required: bool) -> Result<()> {
        for argument in split_arguments(parts)? {
            let item = self.plain_part(draft, argument.value)?;
            match argument.keyword {
                Some(keyword) => draft.arrow().keywords.push(Keyword { keyword: keyword.into(), required, item }),
                None if required => draft.arrow().required.push(item),
                None => draft.arrow().optional.push(item),
            }
        }
        Ok(())
    }

    /// The contracts on the results as written, or nothing for `any`.
    pub(super) fn results<'s>(&mut self, range: &'s Syntax) -> Option<&'s [Syntax]> {
        match self.builtin_head(range) {
            Some(("values", results)) => Some(results),
            _ => (self.builtin_name(range) != Some("any")).then_some(range.as_ref()),
        }
    }

    fn add_range(&mut self, draft: &mut Draft, range: &Syntax) -> Result<()> {
        let results = self.results(range);
        draft.arrow().results = results.map(|results| self.plain_parts(draft, results)).transpose()?;
        Ok(())
    }

    /// The name and the contract of the paper's `[x : c]`.
    fn paper_domain<'s>(&self, part: &'s Syntax) -> Option<(&'s Syntax, &'s Syntax)> {
        let [name, colon, contract] = part.list().filter(|_| self.here.dialect > Dialect::Racket)? else { return None };
        (colon.symbol() == Some(":") && name.name().is_some()).then_some((name, contract))
    }

    /// The paper's arrows. The range depends on the named arguments that it mentions.
    fn paper_arrow(&mut self, domain: &[Syntax], variadic: bool, range: &Syntax, form: &Use) -> Result<Expr> {
        let mut draft = self.draft(form.span, if variadic { Spelling::Optional } else { Spelling::Plain });
        let (mut names, mut indices) = (Vec::new(), Vec::new());
        for (index, part) in domain.iter().enumerate() {
            let (name, contract) =
                self.paper_domain(part).map_or((None, part), |(name, contract)| (Some(name), contract));
            if let Some(name) = name.filter(|name| name.symbol().is_some_and(|name| range.mentions(name))) {
                names.push(name.clone());
                indices.push(index);
            }
            let name = name.and_then(Syntax::symbol).map(String::from);
            if variadic && index + 1 == domain.len() {
                draft.arrow().rest = Some(Described { name, ..self.each_further(&mut draft, contract)? });
            } else {
                let part = Described { name, ..self.plain_part(&mut draft, contract)? };
                draft.arrow().required.push(part);
            }
        }
        if names.is_empty() {
            self.add_range(&mut draft, range)?;
        } else {
            let result = draft.plain(self.dependent_slot(&names, range)?);
            draft.arrow().results = Some(vec![Described { depends_on: Some(indices), ..result }]);
        }
        Ok(self.function_contract(form.span, draft))
    }

    pub(in crate::expand) fn optional_arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        if let (Dialect::Paper, [domain @ .., range]) = (self.here.dialect, form.parts) {
            return self.paper_arrow(domain, true, range, form);
        }
        let (mut rest, mut draft) = (form.parts, self.draft(form.span, Spelling::Optional));
        let Some(required) = rest.split_off_first() else { return form.bad() };
        self.add_domain(&mut draft, expect_list(required, "a list of contracts on the required arguments")?, true)?;
        if let [optional, next, ..] = rest
            && let Some(optional) = optional.list().filter(|_| !next.keyword().is_some_and(|it| it.starts_with("post")))
        {
            self.add_domain(&mut draft, optional, false)?;
            rest = &rest[1..];
        }
        let mut has_range = false;
        while let Some(part) = rest.split_off_first() {
            let mut operand = || rest.split_off_first().ok_or_else(|| expected(part, "a value after this keyword"));
            match part.keyword() {
                Some("rest") if !has_range => draft.arrow().rest = Some(self.plain_part(&mut draft, operand()?)?),
                Some(kind @ ("pre" | "pre/desc")) if !has_range => {
                    self.add_condition(&mut draft, (kind, None), (&[], Vec::new()), operand()?)?
                }
                Some(kind @ ("post" | "post/desc")) if draft.arrow().results.is_some() => {
                    self.add_condition(&mut draft, (kind, None), (&[], Vec::new()), operand()?)?
                }
                None if !std::mem::replace(&mut has_range, true) => self.add_range(&mut draft, part)?,
                _ => return form.bad(),
            }
        }
        if has_range { Ok(self.function_contract(form.span, draft)) } else { form.bad() }
    }

    /// Adds a condition that follows the keyword `kind`, and depends on the values with these names and numbers.
    pub(super) fn add_condition(
        &mut self,
        draft: &mut Draft,
        (kind, description): (&str, Option<String>),
        (names, depends_on): (&[Syntax], Vec<usize>),
        test: &Syntax,
    ) -> Result<()> {
        let (test, wording) = match description {
            Some(words) => (test.clone(), Wording::Given(words)),
            None if kind.ends_with("/desc") => (fill!(test.span, "(%objection $0)", test), Wording::Computed),
            None => (test.clone(), Wording::Usual),
        };
        let slot = add(&mut draft.slots, self.dependent_slot(names, &test)?);
        let arrow = draft.arrow();
        if kind.starts_with("pre") { &mut arrow.pre } else { &mut arrow.post }.push(Condition {
            slot,
            depends_on,
            wording,
        });
        Ok(())
    }

    pub(in crate::expand) fn case_arrow_contract(&mut self, form: &Use) -> Result<Expr> {
        let mut draft = self.draft(form.span, Spelling::Cases);
        draft.function.arrows.clear();
        for case in form.parts {
            let Some(("->", [domain @ .., range])) = self.builtin_head(case) else {
                return Err(expected(case, "a case: `(-> domain ... range)`"));
            };
            let (fixed, rest) = match domain {
                [fixed @ .., marker, rest] if marker.keyword() == Some("rest") => (fixed, Some(rest)),
                _ => (domain, None),
            };
            draft.function.arrows.push(self.empty_arrow(case.span));
            draft.arrow().required = self.plain_parts(&mut draft, fixed)?;
            draft.arrow().rest = rest.map(|rest| self.plain_part(&mut draft, rest)).transpose()?;
            self.add_range(&mut draft, range)?;
        }
        Ok(self.function_contract(form.span, draft))
    }

    pub(in crate::expand) fn any_domain_contract(&mut self, form: &Use) -> Result<Expr> {
        let mut draft = self.draft(form.span, Spelling::AnyDomain);
        draft.arrow().results = Some(self.plain_parts(&mut draft, form.parts)?);
        Ok(self.function_contract(form.span, draft))
    }
}
