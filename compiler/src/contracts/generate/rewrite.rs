//! The walk over the program that replaces monitors and constructors.

use scvc_core::{Expr, MonitorId, Side, Slot, VarId};
use scvc_scalars::Datum;
use scvc_verifier::Remainder;

use super::{Generator, Parties, Step, Task};
use crate::backend::Instrument;
use crate::contracts::analysis::{Environment, Policy, free_in};
use crate::contracts::code::{Block, IntoExpr, after, exprs, number};

impl Generator<'_> {
    pub fn rewrite(&self, expr: &mut Expr, environment: &Environment) {
        *expr = match std::mem::replace(expr, Expr::Absent) {
            Expr::Contract(site, contract) => self.construct(site, *contract, environment),
            Expr::Monitor(monitor, slot, value) => {
                let mention = self.mention(&slot.contract, environment);
                // Never the bare value: a function that calls a bare lambda need not capture it.
                Expr::Begin(mention.into_iter().chain([self.attach(monitor, *slot, *value, environment)]).collect())
            }
            mut other => {
                other.each_child_mut(|child| self.rewrite(child, environment));
                other
            }
        };
    }

    pub(super) fn rewritten(&self, mut expr: Expr, environment: &Environment) -> Expr {
        self.rewrite(&mut expr, environment);
        expr
    }

    /// Dead code that names the variables of a contract. A function that captures nothing is one object,
    /// which `eq?` can tell, so what it captures must not depend on how much of the contract is left.
    fn mention(&self, contract: &Expr, environment: &Environment) -> Option<Expr> {
        let known = environment.iter().map(|&(variable, _)| variable).collect();
        let variables = free_in(self.analysis.program, [contract], known);
        let named = Expr::Begin(variables.iter().map(|variable| variable.expr()).collect());
        (!variables.is_empty()).then(|| Expr::If(Box::new(false.expr()), Box::new(named), Box::new(false.expr())))
    }

    fn attach(&self, monitor: MonitorId, slot: Slot, value: Expr, environment: &Environment) -> Expr {
        let policy = match self.instrument {
            Instrument::Audit => Policy::All,
            _ => Policy::of(self.residue.remainder(monitor)),
        };
        let contract = self.code.variable("contract");
        let held = self.hold(self.analysis.resolve(&slot.contract, environment), || contract.expr());
        let who = self.analysis.program[monitor].name.clone();
        let Some(duty) = self.analysis.duty(&policy, slot.site, held.term) else {
            return after(self.effects_of_slot(slot, &who, environment), self.rewritten(value, environment));
        };
        let site = slot.site;
        let task = Task { held, duty, step: None };
        if task.held.value.is_none() {
            let effects = self.effects_of_slot(slot, &who, environment);
            return after(effects, self.supply(monitor, Step::silent(site), &task, value, environment));
        }
        let computed = self.slot_value(slot, &who, environment);
        let supplied = self.supply(monitor, Step::silent(site), &task, value, environment);
        Expr::Let(contract, Box::new(computed), Box::new(supplied))
    }

    /// Evaluates `value` and monitors it.
    fn supply(&self, monitor: MonitorId, root: Step, task: &Task, value: Expr, environment: &Environment) -> Expr {
        let supplied = self.analysis.resolve(&value, environment);
        let mut block = Block::default();
        let value = block.bind(self.code, "value", self.rewritten(value, environment));
        let mut keep = |name, made: Expr| match task.held.value {
            None => self.define(name, made),
            Some(_) => block.bind(self.code, name, made),
        };
        let name = keep("contract-name", self.code.lambda([], |[]| self.name(&task.held)).expr());
        let author = keep("origin", self.origin(monitor, Side::Positive, name, None));
        let client = keep("origin", self.origin(monitor, Side::Negative, name, Some(author)));
        let blame = |origin| self.make("blame", exprs![origin, root.clone(), false, 0]);
        let parties = Parties { supplier: keep("supplier", blame(author)), user: keep("user", blame(client)) };
        let monitored =
            self.wrap_known(task, supplied, value, parties).unwrap_or_else(|| self.monitor(task, value, parties));
        block.end(self.counted(task.duty.own.then_some(root.slot), monitored))
    }

    /// What a blame message says of one party of a monitor. See `origin` in the support code.
    fn origin(&self, id: MonitorId, side: Side, name: VarId, author: Option<VarId>) -> Expr {
        let program = self.analysis.program;
        let monitor = &program[id];
        let (from, blamed) = (&*program[monitor.positive].name, &*program[monitor.party(side)].name);
        let place = program.sources.place(monitor.span).to_string();
        let unproved = match self.residue.remainder(id) {
            Remainder::Everything => Datum::Boolean(true),
            Remainder::Nothing => Datum::List(Vec::new()),
            Remainder::Only(checks) => {
                let mut slots: Vec<_> =
                    checks.iter().filter(|check| check.blames == side).map(|check| check.slot).collect();
                slots.sort();
                Datum::List(slots.into_iter().map(|slot| number(slot.index())).collect())
            }
        };
        let audits = self.instrument == Instrument::Audit;
        self.make(
            "origin",
            exprs![&*monitor.name, from, blamed, side == Side::Positive, &*place, name, author, unproved, audits],
        )
    }
}
