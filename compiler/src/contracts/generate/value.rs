//! Contracts as values. A value is a record of its constructor's methods and its parts; making one
//! has no effect, so the optimiser drops those that nothing interprets.

use scvc_core::{Assert, Contract, Expr, Lambda, Operator, SiteId, Slot, VarId};

use super::{Generator, Held, Parties, Routine, Task};
use crate::contracts::analysis::{Duty, Environment, Flatness, Shape, TermId};
use crate::contracts::code::{Block, IntoExpr, after, all, choose, exprs, row};

pub(super) fn assertion(site: SiteId, expected: &str, test: Expr, failure: Expr) -> Expr {
    Expr::Assert(Box::new(Assert { site, expected: expected.into(), test, failure }))
}

/// Whether a slot holds a function that gives a contract or a verdict later, slot by slot.
fn deferred_slots(contract: &Contract) -> Vec<bool> {
    match contract {
        Contract::Recursive { .. } | Contract::Parametric { .. } => vec![true],
        Contract::Function(arrows) => {
            arrows.iter().flat_map(|arrow| arrow.parts()).map(|part| part.depends_on.is_some()).collect()
        }
        _ => vec![false; contract.slots().len()],
    }
}

/// An expression among the operands of a constructor.
enum Operand {
    Contract(Slot),
    Other(Expr),
}

/// The operands of `contract`, in the order of their evaluation.
fn operands(mut contract: Contract) -> Vec<Operand> {
    let take = |expr: &mut Expr| std::mem::replace(expr, Expr::Absent);
    let deferred = deferred_slots(&contract);
    let name = if let Contract::Named(name, _) = &mut contract { Some(Operand::Other(take(name))) } else { None };
    let slots =
        contract.slots_mut().into_iter().zip(deferred).map(|(slot, is_deferred)| match take(&mut slot.contract) {
            function if is_deferred => Operand::Other(function),
            contract => Operand::Contract(Slot { site: slot.site, contract }),
        });
    name.into_iter().chain(slots).collect()
}

impl Generator<'_> {
    /// An instance of a struct of the support code.
    pub(super) fn make(&self, name: &str, fields: Vec<Expr>) -> Expr {
        self.code.operate(Operator::Construct(self.code.support_struct(name)), fields)
    }

    pub(super) fn construct(&self, site: SiteId, contract: Contract, environment: &Environment) -> Expr {
        let (who, is_named) = (contract.constructor(), matches!(contract, Contract::Named(..)));
        let mut block = Block::default();
        let mut evaluate = |operand| match operand {
            Operand::Contract(slot) => block.bind(self.code, "part", self.slot_value(slot, who, environment)),
            Operand::Other(expr) => block.bind(self.code, "part", self.rewritten(expr, environment)),
        };
        let mut parts: Vec<_> = operands(contract).into_iter().map(&mut evaluate).collect();
        parts.rotate_left(usize::from(is_named));
        block.end(self.record(self.analysis.generic(site), &parts))
    }

    /// A flat contract is a procedure that carries its record. Any other is just the record.
    fn record(&self, term: TermId, parts: &[VarId]) -> Expr {
        let code = self.code;
        let held = self.hold(term, || Expr::Absent);
        let is_flat = match self.analysis.shape(term) {
            Shape::Made(made) if self.analysis.flatness(term) == Flatness::KnownAtRunTime => {
                all(parts[..made.slots().len()].iter().map(|&part| code.support("flat?", exprs![part])))
            }
            _ => self.is_flat(&held),
        };
        let test = self.test_routine(&held);
        let parts = code.primitive("vector", parts.iter().map(|part| part.expr()).collect());
        let record =
            self.make("contract", exprs![self.promise_method(term), test, self.name_routine(&held), parts, false]);
        code.with("record", record, |record| choose(is_flat, code.support("as-predicate", exprs![record]), record))
    }

    fn promise_method(&self, term: TermId) -> VarId {
        *self.routines.borrow_mut().entry(Routine::Method(term)).or_insert_with(|| {
            let method = self.code.global("monitor-method");
            self.promised.borrow_mut().push((method, term));
            method
        })
    }

    pub(super) fn monitoring_method(&self, term: TermId) -> Lambda {
        self.code.lambda(["value", "contract", "supplier", "user"], |[value, contract, supplier, user]| {
            let task = Task::delegated(self.hold(term, || contract.expr()), &Duty::ASKED);
            let monitored = self.monitor(&task, value, Parties { supplier, user });
            if !self.analysis.is_atomic(term) {
                return monitored;
            }
            choose(self.code.support("keeps-own?", exprs![supplier]), monitored, value)
        })
    }

    /// Whether a contract is flat.
    pub(super) fn is_flat(&self, held: &Held) -> Expr {
        match (self.analysis.flatness(held.term), self.analysis.shape(held.term)) {
            (Flatness::Flat, _) => true.expr(),
            (Flatness::NotFlat, _) => false.expr(),
            (_, Shape::Made(made)) if held.value.is_none() => {
                all((0..made.slots().len()).map(|index| self.is_flat(&self.part(held, index))))
            }
            _ => self.code.support("flat?", vec![self.value(held)]),
        }
    }

    /// Computes the contract in a slot, and checks that it is one.
    pub(super) fn slot_value(&self, slot: Slot, who: &str, environment: &Environment) -> Expr {
        let term = self.analysis.resolve(&slot.contract, environment);
        self.ensure_contract(slot.site, term, who, self.rewritten(slot.contract, environment))
    }

    pub(super) fn ensure_contract(&self, slot: SiteId, term: TermId, who: &str, computed: Expr) -> Expr {
        match self.analysis.is_surely_contract(term) {
            true => computed,
            false => self.ensure(slot, "contract?", "any-contract?", who, computed),
        }
    }

    /// Makes the primitive check of a slot, with the `test` of that name in the support code.
    pub(super) fn ensure(&self, slot: SiteId, expected: &str, test: &str, who: &str, computed: Expr) -> Expr {
        self.code.with("contract", computed, |contract| {
            let place = Expr::Operate(self.code.site_like(slot), Operator::Primitive(row("%place")), Vec::new());
            let failure = self.code.support("refuse-non-contract", exprs![who, expected, contract, place]);
            let test = self.code.support(test, exprs![contract]);
            after(vec![assertion(slot, expected, test, failure)], contract.expr())
        })
    }

    /// What must still run of a slot whose value nobody needs.
    pub(super) fn effects_of_slot(&self, slot: Slot, who: &str, environment: &Environment) -> Vec<Expr> {
        if self.analysis.is_surely_contract(self.analysis.resolve(&slot.contract, environment)) {
            self.effects_of(slot.contract, environment)
        } else {
            vec![self.slot_value(slot, who, environment)]
        }
    }

    fn effects_of(&self, expr: Expr, environment: &Environment) -> Vec<Expr> {
        match expr {
            Expr::Constant(_) | Expr::Variable(_) | Expr::Lambda(_) => Vec::new(),
            Expr::Contract(_, contract) => {
                let who = contract.constructor();
                let effects = operands(*contract).into_iter().flat_map(|operand| match operand {
                    Operand::Contract(slot) => self.effects_of_slot(slot, who, environment),
                    Operand::Other(expr) => self.effects_of(expr, environment),
                });
                effects.collect()
            }
            other => vec![self.rewritten(other, environment)],
        }
    }
}
