//! Contracts as values. A value is a record of its methods, its properties and its operands; making one has no
//! effect, so the optimiser drops those that nothing interprets.

use scvc_core::table::Reflection;
use scvc_core::{Assert, Contract, Expr, Operator, Property, Rule, SiteId, Slot, VarId};

use super::{Generator, Routine};
use crate::contracts::analysis::{Duty, Environment, TermId};
use crate::contracts::code::{Block, IntoExpr, after, all, any, exprs, row};

pub(super) fn assertion(site: SiteId, expected: &str, test: Expr, failure: Expr) -> Expr {
    Expr::Assert(Box::new(Assert { site, expected: expected.into(), test, failure }))
}

impl Generator<'_> {
    /// An instance of a struct of the support code.
    pub(super) fn make(&self, name: &str, fields: Vec<Expr>) -> Expr {
        self.code.operate(Operator::Construct(self.code.support_struct(name)), fields)
    }

    /// A flat contract is a procedure that carries its record. Any other is just the record.
    pub(super) fn construct(&self, site: SiteId, contract: Contract, environment: &Environment) -> Expr {
        let (code, meaning, mut block) = (self.code, &contract.meaning, Block::default());
        let evaluate = |(slot, operand): (Slot, &Option<Vec<Property>>)| match operand {
            Some(requires) => block.bind(code, "part", self.slot_value(slot, meaning.who, requires, environment)),
            None => block.bind(code, "part", self.rewritten(slot.contract, environment)),
        };
        let parts: Vec<VarId> = contract.slots.into_iter().zip(&meaning.operands).map(evaluate).collect();
        let held = self.hold(self.analysis.generic(site), || Expr::Absent);
        let [flat, chaperone, list] = Property::ALL.map(|property| {
            let of_part = |slot: usize| match self.analysis.has(self.made(&held).parts[slot], property) {
                Some(known) => known.expr(),
                None => self.ask(property, parts[slot].expr()),
            };
            self.by_rule(meaning.rule(property), of_part)
        });
        let parts = code.primitive("vector", parts.iter().map(|part| part.expr()).collect());
        let methods = exprs![self.promise_method(held.term), self.test_routine(&held), self.name_routine(&held)];
        let record =
            self.make("contract", methods.into_iter().chain(exprs![parts, flat, chaperone, list, false]).collect());
        block.end(code.support("as-value", vec![record]))
    }

    pub(super) fn by_rule(&self, rule: &Rule, of_slot: impl Fn(usize) -> Expr) -> Expr {
        match rule {
            Rule::All(slots) => all(slots.iter().map(|&slot| of_slot(slot))),
            Rule::Any(slots) => any(slots.iter().map(|&slot| of_slot(slot))),
        }
    }

    /// Asks a contract at run time whether it has a property.
    pub(super) fn ask(&self, property: Property, contract: Expr) -> Expr {
        match property {
            Property::Flat => self.code.support("flat?", vec![contract]),
            Property::Chaperone => self.code.support("of-chaperones?", vec![contract]),
            Property::List => {
                let names = Property::LIST_PREDICATES.map(crate::contracts::code::symbol);
                self.code.support("of-lists?", exprs![contract, scvc_scalars::Datum::List(names.into())])
            }
        }
    }

    pub(super) fn reflect(&self, question: Reflection, value: Expr) -> Expr {
        match question {
            Reflection::IsContract => self.code.support("any-contract?", vec![value]),
            Reflection::Has(property) => self.code.with("value", value, |value| {
                all([self.reflect(Reflection::IsContract, value.expr()), self.ask(property, value.expr())])
            }),
            Reflection::Name => self.code.support("name-of", vec![value]),
            Reflection::Attached => self.code.support("attached-contract", vec![value]),
            Reflection::Below => self.code.support("value-below", vec![value]),
        }
    }

    fn promise_method(&self, term: TermId) -> VarId {
        *self.routines.borrow_mut().entry(Routine::Method(term)).or_insert_with(|| {
            let method = self.code.global("monitor-method");
            self.promised.borrow_mut().push((method, term));
            method
        })
    }

    pub(super) fn monitoring_method(&self, term: TermId) -> VarId {
        self.monitor_routine(&self.hold(term, || Expr::Absent), &Duty::ASKED)
    }

    /// Computes the contract in a slot, and checks that it is one with these properties.
    pub(super) fn slot_value(&self, slot: Slot, who: &str, requires: &[Property], environment: &Environment) -> Expr {
        let term = self.analysis.resolve(&slot.contract, environment);
        self.ensure_contract((slot.site, who), term, requires, self.rewritten(slot.contract, environment))
    }

    /// Makes the primitive check of a slot.
    pub(super) fn ensure_contract(
        &self,
        (slot, who): (SiteId, &str),
        term: TermId,
        requires: &[Property],
        computed: Expr,
    ) -> Expr {
        if self.analysis.is_surely_contract(term, requires) {
            return computed;
        }
        self.code.with("contract", computed, |contract| {
            let asked = requires.iter().map(|&property| (Reflection::Has(property), property.predicate()));
            let asked = asked.chain(requires.is_empty().then_some((Reflection::IsContract, "contract?")));
            let checks = asked.map(|(question, expected)| {
                let place = Expr::Operate(self.code.site_like(slot), Operator::Primitive(row("%place")), Vec::new());
                let failure = self.code.support("refuse-non-contract", exprs![who, expected, contract, place]);
                assertion(slot, expected, self.reflect(question, contract.expr()), failure)
            });
            after(checks.collect(), contract.expr())
        })
    }

    /// What must still run of a slot whose value nobody needs.
    pub(super) fn effects_of_slot(
        &self,
        slot: Slot,
        who: &str,
        requires: &[Property],
        environment: &Environment,
    ) -> Vec<Expr> {
        if self.analysis.is_surely_contract(self.analysis.resolve(&slot.contract, environment), requires) {
            self.effects_of(slot.contract, environment)
        } else {
            vec![self.slot_value(slot, who, requires, environment)]
        }
    }

    fn effects_of(&self, expr: Expr, environment: &Environment) -> Vec<Expr> {
        match expr {
            Expr::Constant(_) | Expr::Variable(_) | Expr::Lambda(_) => Vec::new(),
            Expr::Contract(_, contract) => {
                let Contract { slots, meaning, .. } = *contract;
                let effects = slots.into_iter().zip(&meaning.operands).flat_map(|(slot, operand)| match operand {
                    Some(requires) => self.effects_of_slot(slot, meaning.who, requires, environment),
                    None => self.effects_of(slot.contract, environment),
                });
                effects.collect()
            }
            other => vec![self.rewritten(other, environment)],
        }
    }
}
