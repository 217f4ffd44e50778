//! Contract combinators. Each is a form where it is called directly, so that its slots have their
//! own places; the prelude has each as a function too.

mod arrow;
mod attach;
mod dependent;
mod region;

pub use attach::{Contracted, Guard, Imports};
use scvc_core::source::Span;
use scvc_core::{Contract, Expr, Slot};

use super::faults::{expect_list, expect_name, expected, fault, unsupported};
use super::fill::fill;
use super::forms::Use;
use super::scope::Scope;
use super::{Expander, Result};
use crate::read::Syntax;

impl Expander {
    pub(super) fn contract(&mut self, span: Span, contract: Contract) -> Expr {
        Expr::Contract(self.site(span), Box::new(contract))
    }

    pub(super) fn slot_of(&mut self, span: Span, contract: Expr) -> Slot {
        if let Expr::EarlyVariable(index, _) = contract {
            self.groups.forward[index.index()].fills_slot = true;
        }
        Slot { site: self.site(span), contract }
    }

    pub(super) fn slot(&mut self, syntax: &Syntax, scope: Scope) -> Result<Slot> {
        let contract = self.private_expression(syntax, scope)?;
        Ok(self.slot_of(syntax.span, contract))
    }

    fn slots(&mut self, parts: &[Syntax], form: &Use) -> Result<Vec<Slot>> {
        if let Some(option) = parts.iter().find(|part| part.keyword().is_some()) {
            return Err(unsupported(option.span, format!("options on `{}`", form.name())));
        }
        parts.iter().map(|part| self.slot(part, form.scope)).collect()
    }

    fn exactly<const COUNT: usize>(&mut self, form: &Use) -> Result<[Slot; COUNT]> {
        self.slots(form.parts, form)?.try_into().or_else(|_| form.bad())
    }

    /// A slot that holds a function of `parameters`, which gives the contract.
    fn function_slot(
        &mut self,
        parameters: &[Syntax],
        span: Span,
        outer: Scope,
        body: impl FnOnce(&mut Self, Scope) -> Result<Expr>,
    ) -> Result<Slot> {
        let scope = self.scopes.open(outer);
        let parameters = parameters.iter().map(|name| self.bind_local(name, scope)).collect::<Result<_>>()?;
        let body = self.delayed(|this| body(this, scope))?;
        let function = self.plain_lambda(span, None, parameters, body);
        Ok(self.slot_of(span, function))
    }

    fn dependent_slot(&mut self, parameters: &[Syntax], body: &Syntax, scope: Scope) -> Result<Slot> {
        self.function_slot(parameters, body.span, scope, |this, scope| this.private_expression(body, scope))
    }

    /// The combinators whose operands are all contracts.
    pub(super) fn combinator(&mut self, form: &Use) -> Result<Expr> {
        if let Some(rewritten) = without_last_option(form) {
            return self.expression(&rewritten, form.scope);
        }
        let contract = match form.name() {
            "and/c" => Contract::And(self.slots(form.parts, form)?),
            "or/c" | "one-of/c" | "symbols" => Contract::Or(self.slots(form.parts, form)?),
            "list/c" => Contract::List(self.slots(form.parts, form)?),
            "vector/c" => Contract::Vector(self.slots(form.parts, form)?),
            "cons/c" => self.exactly(form).map(|[first, rest]| Contract::Cons(first, rest))?,
            "hash/c" => self.exactly(form).map(|[key, value]| Contract::Hash(key, value))?,
            "=>/c" => {
                let [premise, conclusion] = self.exactly(form)?;
                let negation = self.contract(form.parts[0].span, Contract::Not(premise));
                Contract::Or(vec![self.slot_of(form.parts[0].span, negation), conclusion])
            }
            name => {
                let [only] = self.exactly(form)?;
                match name {
                    "not/c" => Contract::Not(only),
                    "box/c" => Contract::Box(only),
                    "vectorof" => Contract::VectorOf(only),
                    "set/c" => Contract::SetOf(only),
                    _ => Contract::ListOf { element: only, non_empty: name != "listof" },
                }
            }
        };
        Ok(self.contract(form.span, contract))
    }

    pub(super) fn anything(&mut self, span: Span) -> Result<Expr> {
        Ok(self.contract(span, Contract::Anything))
    }

    pub(super) fn nothing(&mut self, span: Span) -> Result<Expr> {
        Ok(self.contract(span, Contract::Nothing))
    }

    /// `any` anywhere but as the range of a function.
    pub(super) fn bare_any(&mut self, span: Span) -> Result<Expr> {
        if self.here.dialect == super::Dialect::Racket {
            return Err(fault(span, "`any` is allowed only as the range of a function contract")
                .hint("`any/c` admits any one value"));
        }
        self.anything(span)
    }

    pub(super) fn named_contract(&mut self, form: &Use) -> Result<Expr> {
        let [name, inner] = form.parts else { return form.bad() };
        let contract = Contract::Named(self.expression(name, form.scope)?, self.slot(inner, form.scope)?);
        Ok(self.contract(form.span, contract))
    }

    pub(super) fn struct_contract(&mut self, form: &Use) -> Result<Expr> {
        let [kind, fields @ ..] = form.parts else { return form.bad() };
        let id = self.struct_info(kind, form.scope)?.id;
        self.expect_one_per_field(id, fields, "contract", form.span)?;
        let contract = Contract::Struct(id, self.slots(fields, form)?);
        Ok(self.contract(form.span, contract))
    }

    pub(super) fn recursive_contract(&mut self, form: &Use) -> Result<Expr> {
        let [body, options @ ..] = form.parts else { return form.bad() };
        for option in options {
            match option.keyword() {
                Some("flat" | "chaperone" | "impersonator" | "list-contract?" | "extra-delay") => {}
                _ => return Err(expected(option, "`#:flat`, `#:chaperone` or `#:impersonator`")),
            }
        }
        let flat = options.iter().any(|option| option.keyword() == Some("flat"));
        let itself = self.fresh("itself", form.span);
        let body = self.dependent_slot(&[itself], body, form.scope)?;
        Ok(self.contract(form.span, Contract::Recursive { body, flat }))
    }

    pub(super) fn flat_rec_contract(&mut self, form: &Use) -> Result<Expr> {
        let [name, choices @ ..] = form.parts else { return form.bad() };
        let body = self.function_slot(name.as_ref(), form.span, form.scope, |this, scope| {
            let choices = this.slots(choices, &Use { scope, ..*form })?;
            Ok(this.contract(form.span, Contract::Or(choices)))
        })?;
        Ok(self.contract(form.span, Contract::Recursive { body, flat: true }))
    }

    /// The paper's `μ/c`.
    pub(super) fn fixed_point_contract(&mut self, form: &Use) -> Result<Expr> {
        let [names, body] = form.parts else { return form.bad() };
        let Some(name @ [_]) = names.list() else { return form.bad() };
        let body = self.dependent_slot(name, body, form.scope)?;
        let site = self.site(form.span);
        self.unsettled.insert(site);
        Ok(Expr::Contract(site, Box::new(Contract::Recursive { body, flat: false })))
    }

    pub(super) fn parametric_contract(&mut self, form: &Use) -> Result<Expr> {
        let [parameters, body] = form.parts else { return form.bad() };
        let parameters = expect_list(parameters, "a list of names")?;
        let names =
            parameters.iter().map(|name| Ok(expect_name(name, "the parameter")?.to_string())).collect::<Result<_>>()?;
        let body = self.dependent_slot(parameters, body, form.scope)?;
        Ok(self.contract(form.span, Contract::Parametric { names, body }))
    }
}

/// A contract on a container that ends in an option, in terms of one that does not.
fn without_last_option(form: &Use) -> Option<Syntax> {
    let [parts @ .., option, wanted] = form.parts else { return None };
    let is_guarded = matches!(form.name(), "vectorof" | "vector/c" | "box/c" | "hash/c");
    let pattern = match (option.keyword()?, wanted.datum()?.to_string().as_str()) {
        ("immutable", _) if is_guarded => "(and/c (%mutability $0) ($1 $2))",
        // What `not/c` holds is only tested.
        ("flat?", "#t") if is_guarded => "(not/c (not/c ($1 $2)))",
        ("flat?", "#f") if is_guarded => "($1 $2)",
        ("kind", "(quote immutable)") | ("cmp", "(quote dont-care)") if form.name() == "set/c" => "($1 $2)",
        _ => return None,
    };
    Some(fill!(form.span, pattern, wanted, form.head, parts))
}
