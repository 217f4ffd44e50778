//! The walk over the program that replaces monitors, combinators and questions about contracts.

use scvc_core::monitor::{Position, Register, Test};
use scvc_core::table::{Implementation, Kind, Op};
use scvc_core::{Expr, Lambda, MonitorId, MonitorKind, Operator, Side, Slot, VarId};
use scvc_scalars::Datum;
use scvc_verifier::Remainder;

use super::apply::Task;
use super::frame::{Frame, Mode};
use super::{Generator, Parties, way};
use crate::backend::Instrument;
use crate::contracts::analysis::{Environment, Known, Policy, Reading, TermId, free_in};
use crate::contracts::code::{Block, IntoExpr, after, exprs, number};

impl Generator<'_> {
    pub fn rewrite(&self, expr: &mut Expr, environment: &Environment) {
        *expr = match std::mem::replace(expr, Expr::Absent) {
            Expr::Contract(site, contract) => self.construct(site, *contract, environment),
            Expr::Monitor(monitor, slot, value, names) => {
                let mention = self.mention(&slot.contract, environment);
                after(mention.into_iter().collect(), self.attach(monitor, *slot, (*value, names), environment))
            }
            Expr::Operate(_, Operator::Primitive(row), mut operands)
                if let Implementation::Intrinsic(Op::Reflect(question)) = row.implementation =>
            {
                self.reflect(question, self.rewritten(operands.remove(0), environment))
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

    /// Even if nothing is left of the monitor, the value is bound to a variable. So it is never in tail position, and a
    /// function that calls it must capture it, whatever the verdicts.
    fn attach(
        &self,
        monitor: MonitorId,
        slot: Slot,
        (value, names): (Expr, Vec<Expr>),
        environment: &Environment,
    ) -> Expr {
        let policy = match self.instrument {
            Instrument::Audit => Policy::All,
            _ => Policy::of(self.residue.remainder(monitor)),
        };
        let (code, contract, root) = (self.code, self.code.variable("contract"), Position::silent(slot.site));
        let held = self.hold(self.analysis.resolve(&slot.contract, environment), || contract.expr());
        let task = self.analysis.duty(&policy, &root, held.term).map(|duty| Task { held, duty, at: None });
        let (who, mut block) = (&self.analysis.program[monitor].name, Block::default());
        if task.as_ref().is_some_and(|task| task.held.value.is_some()) {
            block.define(contract, self.slot_value(slot, who, &[], environment));
        } else {
            self.effects_of_slot(slot, who, &[], environment).into_iter().for_each(|effect| block.run(code, effect));
        }
        let supplied = self.analysis.resolve(&value, environment);
        let value = block.bind(code, "value", self.rewritten(value, environment));
        let names: Vec<_> =
            names.into_iter().map(|name| block.bind(code, "party", self.rewritten(name, environment))).collect();
        let Some(task) = task else { return block.end(value) };

        let is_constant = task.held.value.is_none() && names.is_empty();
        let mut keep =
            |name, made: Expr| if is_constant { self.define(name, made) } else { block.bind(code, name, made) };
        let name = keep("contract-name", code.lambda([], |[]| self.name(&task.held)).expr());
        let author = keep("origin", self.origin((monitor, Side::Positive), &names, name, None));
        let client = keep("origin", self.origin((monitor, Side::Negative), &names, name, Some(author)));
        let blame = |origin| self.make("blame", exprs![origin, way(&root), false, 0]);
        let parties = Parties { supplier: keep("supplier", blame(author)), user: keep("user", blame(client)) };
        let monitored =
            self.wrap_in_place(&task, supplied, value, parties).unwrap_or_else(|| self.monitor(&task, value, parties));
        block.end(self.counted(task.duty.own.then_some(root.check), monitored))
    }

    /// Code for a function contract on a known lambda, which needs no routine and few tests.
    fn wrap_in_place(&self, task: &Task, supplied: TermId, value: VarId, parties: Parties) -> Option<Expr> {
        let (lambda, _) =
            self.analysis.closure(supplied).filter(|_| !self.analysis.index.asks_for_attached_contracts)?;
        let Known::Made(made) = self.analysis.known(task.held.term) else { return None };
        made.contract.meaning.step.cases()?;
        let step =
            self.analysis.step(&made, Reading::Monitor).simplified(&|test| surely_holds(lambda, test).then_some(true));
        Some(
            Frame { supplied, ..Frame::new(self, task.held.clone(), &task.duty, Mode::Monitor(parties), value) }
                .value(&step),
        )
    }

    /// What a blame message says of one party of a monitor. See `origin` in the support code.
    fn origin(&self, (id, side): (MonitorId, Side), names: &[VarId], name: VarId, author: Option<VarId>) -> Expr {
        let program = self.analysis.program;
        let monitor = &program[id];
        let [from, blamed] = [Side::Positive, side].map(|side| match names.get(side as usize) {
            Some(computed) => computed.expr(),
            None => program[monitor.party(side)].name.as_str().expr(),
        });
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
            exprs![
                &*monitor.name,
                from,
                blamed,
                side == Side::Positive,
                monitor.kind == MonitorKind::Assertion,
                &*place,
                name,
                author,
                unproved,
                audits
            ],
        )
    }
}

/// Whether a test of the value is known to hold if that is a closure of this lambda.
fn surely_holds(lambda: &Lambda, test: &Test) -> bool {
    match test {
        Test::Is(Operator::Primitive(row), Register::VALUE) => {
            row.implementation == Implementation::Test(Kind::Procedure)
        }
        Test::Accepts(wanted) => lambda.clauses.iter().any(|clause| {
            let counts = [wanted.required, wanted.required + wanted.optional];
            let own = clause.signature();
            own.keywords == wanted.keywords
                && counts.iter().all(|&count| clause.accepts_count(count))
                && own.rest >= wanted.rest
        }),
        _ => false,
    }
}
