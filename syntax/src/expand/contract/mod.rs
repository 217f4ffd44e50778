//! Contract combinators. Each is a form where it is called directly, so that its slots have their
//! own places; the prelude has each as a function too.

mod arrow;
mod attach;
mod dependent;
mod fields;
mod impersonate;
mod region;
mod shared;
mod structs;

pub use attach::{Contracted, Guard, Imports};
use scvc_core::monitor::Aggregate;
use scvc_core::source::Span;
use scvc_core::{Combinator, Container, Contract, Elements, Expr, Fields, Property, Recursive, Slot};
use scvc_scalars::Datum;
pub use shared::{FreeVariable, Twins};

use super::call::split_arguments;
use super::faults::{expected, fault};
use super::fill::fill;
use super::forms::Use;
use super::{Expander, Result};
use crate::object::{Change, Syntax};

/// Adds a slot, and gives its index.
fn add(slots: &mut Vec<Slot>, slot: Slot) -> usize {
    slots.push(slot);
    slots.len() - 1
}

impl Expander<'_> {
    pub(super) fn contract(&mut self, span: Span, combinator: Combinator, slots: Vec<Slot>) -> Expr {
        Expr::Contract(self.written_site(span), Box::new(Contract::new(combinator, slots, &self.program)))
    }

    pub(super) fn slot_of(&mut self, span: Span, contract: Expr) -> Slot {
        if let Expr::EarlyVariable(index, _) = contract {
            self.groups.forward[index.index()].fills_slot = true;
        }
        Slot { site: self.written_site(span), contract, context: None }
    }

    /// In the prelude, `(%part "words" contract)` gives a slot its own words in a blame message.
    pub(super) fn slot(&mut self, syntax: &Syntax) -> Result<Slot> {
        if let Some(("%part", [context, contract])) = self.builtin_head(syntax) {
            return Ok(Slot { context: context.string().map(String::from), ..self.slot(contract)? });
        }
        let contract = self.private_expression(syntax)?;
        Ok(self.slot_of(syntax.span, contract))
    }

    fn slots<'s>(&mut self, parts: impl IntoIterator<Item = &'s Syntax>) -> Result<Vec<Slot>> {
        parts.into_iter().map(|part| self.slot(part)).collect()
    }

    /// A slot that holds a function of `parameters`, which gives the contract.
    fn function_slot(
        &mut self,
        parameters: &[Syntax],
        span: Span,
        body: impl FnOnce(&mut Self, &Change) -> Result<Expr>,
    ) -> Result<Slot> {
        let scope = self.open_scope();
        let (parameters, body) = self.enclosed(|this| {
            let parameters = parameters.iter().map(|name| this.bind_local(&scope.on(name))).collect::<Result<_>>()?;
            this.delayed(|this| body(this, &scope)).map(|body| (parameters, body))
        })?;
        let function = self.plain_lambda(span, None, parameters, body);
        Ok(self.slot_of(span, function))
    }

    fn dependent_slot(&mut self, parameters: &[Syntax], body: &Syntax) -> Result<Slot> {
        self.function_slot(parameters, body.span, |this, scope| this.private_expression(&scope.on(body)))
    }

    /// The combinators whose operands are all expressions. A use that this table lacks, such as one with a computed
    /// option, is a call of the prelude's function.
    pub(super) fn combinator(&mut self, form: &Use) -> Result<Expr> {
        let arguments = split_arguments(form.parts)?;
        let (options, operands): (Vec<_>, Vec<_>) = arguments.iter().partition(|argument| argument.keyword.is_some());
        let fields = |of| Combinator::Fields(Fields::plain(of, operands.len(), &self.program));
        let holding =
            |elements| Combinator::Container(Container { elements, immutable: None, is_flat: false, is_lazy: false });
        let mut combinator = match (form.name(), operands.len()) {
            ("and/c", _) => Combinator::And,
            ("or/c" | "one-of/c" | "symbols", _) => Combinator::Or { in_order: false },
            ("first-or/c", _) => Combinator::Or { in_order: true },
            ("not/c", 1) => Combinator::Not,
            ("if/c", 3) => Combinator::If,
            ("flat-named-contract", 2) => Combinator::Named,
            ("cons/c", 2) => fields(Aggregate::Pair),
            ("list/c", _) => fields(Aggregate::List),
            ("listof", 1) => Combinator::ListOf { non_empty: false },
            ("non-empty-listof" | "nelistof", 1) => Combinator::ListOf { non_empty: true },
            ("box/c", 1 | 2) => holding(Elements::Box),
            ("vectorof", 1) => holding(Elements::VectorOf),
            ("vector/c", _) => holding(Elements::Vector),
            ("hash/c", 2) => holding(Elements::Hash),
            ("%parametric", 1) => Combinator::Parametric,
            (name @ ("%seal" | "%seal-of-call"), 2) => Combinator::Seal { per_call: name != "%seal" },
            (name @ ("%adapter" | "%chaperone-adapter"), 4) => Combinator::Adapter { is_chaperone: name != "%adapter" },
            ("%custom", 5) => Combinator::Custom { claims: Vec::new() },
            ("%delegate", 1) => Combinator::Delegate,
            ("%recursive", 1..) => Combinator::Recursive(Recursive { claims: vec![Property::Flat] }),
            _ => return self.call_as_function(form),
        };
        for option in options {
            match (&mut combinator, option.keyword, option.value.literal()) {
                (Combinator::Container(it), Some("immutable"), Some(&Datum::Boolean(is))) => it.immutable = Some(is),
                (Combinator::Container(it), Some("flat?"), Some(&Datum::Boolean(is))) => it.is_flat = is,
                (Combinator::Container(it), Some("eager"), Some(&Datum::Boolean(is))) if form.name() == "vectorof" => {
                    it.is_lazy = !is
                }
                (Combinator::Custom { claims }, Some(claim), _) => {
                    claims.extend(Property::ALL.into_iter().filter(|property| property.predicate() == claim))
                }
                _ => return self.call_as_function(form),
            }
        }
        // A value that `one-of/c` computes may be void, which is no contract by itself.
        let as_contract = |value: &Syntax| match form.name() {
            "one-of/c" if value.literal().is_none() && value.head() != Some("quote") => {
                fill!(value.span, "(%choice $0)", value)
            }
            _ => value.clone(),
        };
        let contracts: Vec<Syntax> = operands.iter().map(|operand| as_contract(operand.value)).collect();
        let slots = self.slots(contracts.iter())?;
        Ok(self.contract(form.span, combinator, slots))
    }

    /// `(%as-written combinator)`, for a contract that the prelude makes out of others.
    pub(super) fn contract_as_written(&mut self, form: &Use) -> Result<Expr> {
        let [inner] = form.parts else { return form.bad() };
        let Expr::Contract(site, mut contract) = self.expression(inner)? else { return form.bad() };
        contract.name_as_written();
        Ok(Expr::Contract(site, contract))
    }

    pub(super) fn anything(&mut self, span: Span) -> Result<Expr> {
        Ok(self.contract(span, Combinator::Anything, Vec::new()))
    }

    pub(super) fn nothing(&mut self, span: Span) -> Result<Expr> {
        Ok(self.contract(span, Combinator::Nothing, Vec::new()))
    }

    /// `any` anywhere but as the range of a function.
    pub(super) fn bare_any(&mut self, span: Span) -> Result<Expr> {
        if self.here.dialect == super::Dialect::Racket {
            return Err(fault(span, "`any` is allowed only as the range of a function contract")
                .hint("`any/c` admits any one value"));
        }
        self.anything(span)
    }

    /// The paper's `=>/c`.
    pub(super) fn implication(&mut self, form: &Use) -> Result<Expr> {
        let [premise, conclusion] = form.parts else { return form.bad() };
        let premise_slot = self.slot(premise)?;
        let negation = self.contract(premise.span, Combinator::Not, vec![premise_slot]);
        let slots = vec![self.slot_of(premise.span, negation), self.slot(conclusion)?];
        Ok(self.contract(form.span, Combinator::Or { in_order: false }, slots))
    }

    pub(super) fn recursive(&mut self, span: Span, function: Slot, claims: Vec<Property>) -> Expr {
        self.contract(span, Combinator::Recursive(Recursive { claims }), vec![function])
    }

    /// A recursive contract in the paper's spelling, whose flatness is found when all definitions are known.
    pub(super) fn unsettled_recursive(&mut self, span: Span, function: Slot) -> Expr {
        let contract = self.recursive(span, function, Vec::new());
        if let Expr::Contract(site, _) = contract {
            self.unsettled.insert(site);
        }
        contract
    }

    pub(super) fn recursive_contract(&mut self, form: &Use) -> Result<Expr> {
        let [body, options @ ..] = form.parts else { return form.bad() };
        let mut claims = Vec::new();
        for option in options {
            claims.extend(match option.keyword() {
                Some("flat") => Some(Property::Flat),
                Some("chaperone") => Some(Property::Chaperone),
                Some("list-contract?") => Some(Property::List),
                Some("impersonator" | "extra-delay") => None,
                _ => return Err(expected(option, "`#:flat`, `#:chaperone` or `#:impersonator`")),
            });
        }
        let itself = self.fresh("itself", form.span);
        let function = self.dependent_slot(&[itself], body)?;
        Ok(self.recursive(form.span, function, claims))
    }

    pub(super) fn flat_rec_contract(&mut self, form: &Use) -> Result<Expr> {
        let [name, choices @ ..] = form.parts else { return form.bad() };
        let function = self.function_slot(name.as_ref(), form.span, |this, scope| {
            let choices = this.slots(&scope.on_all(choices))?;
            Ok(this.contract(form.span, Combinator::Or { in_order: false }, choices))
        })?;
        Ok(self.recursive(form.span, function, vec![Property::Flat]))
    }

    /// The paper's `μ/c`.
    pub(super) fn fixed_point_contract(&mut self, form: &Use) -> Result<Expr> {
        let [names, body] = form.parts else { return form.bad() };
        let Some(name @ [_]) = names.list() else { return form.bad() };
        let function = self.dependent_slot(name, body)?;
        Ok(self.unsettled_recursive(form.span, function))
    }
}
