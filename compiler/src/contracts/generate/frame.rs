//! Code for the steps of one contract, in one routine.
//!
//! Code is written from the last step to the first, and a register gets its variable when it is first used. So a step
//! is left out if its duty has no work for it and nothing that stays needs its result.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use scvc_core::monitor::{Call, Part, Position, Register, Select, Step, Test};
use scvc_core::{Clause, Expr, Operator, VarId};

use super::apply::Task;
use super::{Generator, Held, Parties, way};
use crate::contracts::analysis::{Duty, Made, Policy, TermId};
use crate::contracts::code::{Block, IntoExpr, all, any, choose, exprs};

/// What the code for a step gives.
#[derive(Clone, Copy)]
pub(super) enum Mode {
    /// The value as monitored.
    Monitor(Parties),
    /// False, or a record of the first fault. The contract is checkable.
    Fault,
    /// Whether the value fails the contract's test.
    Test,
}

pub(super) struct Frame<'a, 'p> {
    pub generator: &'a Generator<'p>,
    pub held: Held,
    pub made: Made<'p>,
    pub duty: &'a Duty,
    pub mode: Mode,
    /// What is known of the value.
    pub supplied: TermId,
    pub variables: RefCell<FxHashMap<Register, VarId>>,
    /// In a wrapper, the parameters of the clause, and whether it passes them on as they are.
    pub header: Option<&'a Clause>,
    pub forwards: bool,
    /// In a wrapper, the marks of its calls, which it makes once.
    pub marks: Option<&'a RefCell<Block>>,
}

impl<'a, 'p> Frame<'a, 'p> {
    pub fn new(generator: &'a Generator<'p>, held: Held, duty: &'a Duty, mode: Mode, value: VarId) -> Self {
        let (made, variables) = (generator.made(&held), RefCell::new([(Register::VALUE, value)].into_iter().collect()));
        Frame {
            generator,
            held,
            made,
            duty,
            mode,
            supplied: TermId::UNKNOWN,
            variables,
            header: None,
            forwards: false,
            marks: None,
        }
    }

    pub fn variable(&self, register: Register) -> VarId {
        *self.variables.borrow_mut().entry(register).or_insert_with(|| self.generator.code.variable("value"))
    }

    /// A closed contract has no value. Whoever asks for it then takes any contract.
    pub fn get(&self, register: Register) -> Expr {
        match register {
            Register::CONTRACT => {
                self.held.value.clone().map_or(true.expr(), |made| self.generator.code.support("as-value", vec![made]))
            }
            _ => self.variable(register).expr(),
        }
    }

    pub fn has_work(&self, step: &Step) -> bool {
        self.generator.analysis.has_work(&self.made, self.duty, step)
    }

    pub fn operand(&self, slot: usize) -> Expr {
        self.generator.value(&self.generator.slot(&self.held, slot))
    }

    fn part(&self, part: Part) -> Held {
        match part {
            Part::Slot(slot) => self.generator.slot(&self.held, slot),
            Part::Computed(_, register) => {
                self.generator.hold(self.generator.analysis.part(&self.made, part), || self.get(register))
            }
        }
    }

    /// The task of a part, if it has any.
    fn task<'m>(&self, part: Part, at: Option<&'m Position>) -> Option<Task<'m>> {
        let duty =
            self.generator.analysis.duty_of_part(self.duty, at, self.generator.analysis.part(&self.made, part))?;
        Some(Task { held: self.part(part), duty, at })
    }

    /// Writes code with the parties at a position.
    pub fn at(&self, position: Option<&Position>, write: impl FnOnce(Parties) -> Expr) -> Expr {
        let Mode::Monitor(Parties { supplier, user }) = self.mode else { unreachable!("only a monitor has parties") };
        let swaps = position.is_some_and(|position| position.swaps);
        let parties = if swaps { Parties { supplier: user, user: supplier } } else { Parties { supplier, user } };
        let Some(author) = position.and_then(|position| position.author) else { return write(parties) };
        let (code, module) = (self.generator.code, &*self.generator.analysis.program[author].name);
        code.with("author", code.support("author-of", exprs![parties.user, module]), |user| {
            write(Parties { user, ..parties })
        })
    }

    /// What a failure at a position comes to.
    pub fn fail(&self, position: Option<&Position>, fault: impl FnOnce() -> Expr) -> Expr {
        let placed = || match position {
            Some(position) => self.generator.code.support("within", exprs![fault(), way(position)]),
            None => fault(),
        };
        match self.mode {
            Mode::Monitor(_) => self.at(position, |parties| self.generator.blame(parties, placed())),
            Mode::Fault => placed(),
            Mode::Test => true.expr(),
        }
    }

    /// In code that serves any monitor, makes a check only if it stays.
    fn if_asked(&self, position: Option<&Position>, check: Expr, passed: Expr) -> Expr {
        match self.duty.inside {
            Policy::Asked => choose(self.at(position, |it| self.generator.is_asked_for(it, position)), check, passed),
            _ => check,
        }
    }

    /// The value of a step. Only in [`Mode::Monitor`] may it have checks to make.
    pub fn value(&self, step: &Step) -> Expr {
        let (generator, code) = (self.generator, self.generator.code);
        let makes_checks = matches!(self.mode, Mode::Monitor(_)) && self.has_work(step);
        if let Some(subject) = step.subject().filter(|_| !makes_checks) {
            return self.get(subject);
        }
        let value = || self.get(Register::VALUE);
        match step {
            Step::Give(register) => self.get(*register),
            Step::Values(registers) if registers.len() == 1 => self.get(registers[0]),
            Step::Values(registers) => Expr::Values(registers.iter().map(|&register| self.get(register)).collect()),
            Step::Let(bindings, last) => match self.branching(bindings, last) {
                Some((earlier, fused)) => self.bind(earlier, fused),
                None => self.bind(bindings, self.value(last)),
            },
            Step::Operand(slot) => self.operand(*slot),
            Step::Project(operator, whole) => code.operate(*operator, vec![self.get(*whole)]),
            Step::Decide(test) => self.test(test),
            Step::Select(select) => self.select(select, |step| self.value(step)),
            Step::Require(..) | Step::Condition { .. } => self.check(step, value),
            Step::Compute { call, requires, once } => self.compute(call, requires, *once),
            Step::Monitor { contract, value, at } => match self.task(*contract, at.as_ref()) {
                Some(task) => self.at(task.at, |parties| generator.monitor(&task, self.variable(*value), parties)),
                None => self.get(*value),
            },
            Step::Each { of, accesses, keeps } => self.map(*of, accesses, keeps),
            Step::Rebuild { of, fields, keeps } => choose(self.test(keeps), value(), self.rebuild(*of, fields)),
            Step::Wrap(wrap) => self.wrap(wrap),
            Step::Invoke(invoke) => self.invoke(invoke),
            Step::Guard(guard) => self.guard(guard),
            Step::Seal => code.support("seal", exprs![self.held.value.clone(), value()]),
            Step::Unseal => code.support("unseal", vec![value()]),
            // It must give one value, even in tail position.
            Step::Adapt(call) => code.with("adapted", self.call(call), |adapted| adapted.expr()),
            Step::Within(lines, step) => self.within(*lines, step),
            Step::Describe => self.at(None, |it| code.support("describe", exprs![it.supplier, it.user])),
        }
    }

    /// Only a wrapper has such a step, so all the registers that it sees from outside have their variables.
    fn within(&self, lines: Register, step: &Step) -> Expr {
        let (code, mut block) = (self.generator.code, Block::default());
        let Mode::Monitor(Parties { supplier, user }) = self.mode else { unreachable!("only a monitor has parties") };
        let [supplier, user] = [supplier, user]
            .map(|party| block.bind(code, "party", code.support("with-lines", exprs![party, self.get(lines)])));
        let (held, made, variables) = (self.held.clone(), self.made.clone(), self.variables.clone());
        block.end(Frame { held, made, variables, mode: Mode::Monitor(Parties { supplier, user }), ..*self }.value(step))
    }

    /// False, or else how a step fails. The mode is not [`Mode::Monitor`].
    pub fn failure(&self, step: &Step) -> Expr {
        let passed = || false.expr();
        match step {
            _ if !self.has_work(step) => passed(),
            Step::Let(bindings, last) => self.bind(bindings, self.failure(last)),
            Step::Select(select) => self.select(select, |step| self.failure(step)),
            Step::Require(..) | Step::Condition { .. } => self.check(step, passed),
            Step::Monitor { contract, value, at } => match (self.task(*contract, at.as_ref()), self.mode) {
                (None, _) => passed(),
                (Some(task), Mode::Test) => choose(self.generator.test(&task.held, self.variable(*value)), false, true),
                (Some(task), _) => self.generator.find_fault(&task, self.variable(*value), passed(), |fault| fault),
            },
            Step::Each { of, accesses, .. } => self.first_failure(*of, accesses),
            _ => passed(),
        }
    }

    /// Puts the bindings that are needed in front of `rest`.
    fn bind(&self, bindings: &[(Register, Step)], rest: Expr) -> Expr {
        bindings.iter().rfold(rest, |rest, (register, step)| {
            let only_examines = !matches!(self.mode, Mode::Monitor(_)) && step.subject().is_some();
            let is_needed = self.variables.borrow().contains_key(register) || (!only_examines && self.has_work(step));
            let bound = match is_needed {
                true => Expr::Let(self.variable(*register), self.value(step).into(), rest.into()),
                false => rest,
            };
            match only_examines && self.has_work(step) {
                true => self.generator.code.or_else(self.failure(step), bound),
                false => bound,
            }
        })
    }

    fn select(&self, select: &Select, write: impl Fn(&Step) -> Expr) -> Expr {
        let (code, mut block) = (self.generator.code, Block::default());
        let mut tests: Vec<Expr> = select.arms.iter().map(|(test, _)| self.test(test)).collect();
        if select.overlap.is_some() {
            tests = tests.into_iter().map(|test| block.bind(code, "holds?", test).expr()).collect();
        }
        let several =
            select.overlap.as_ref().map(|overlap| (code.primitive("<", exprs![1, code.count(tests.clone())]), overlap));
        let arms = several.into_iter().chain(tests.into_iter().zip(select.arms.iter().map(|(_, step)| step)));
        block.end(
            arms.collect::<Vec<_>>()
                .into_iter()
                .rfold(write(&select.otherwise), |rest, (test, step)| choose(test, write(step), rest)),
        )
    }

    fn check(&self, step: &Step, passed: impl Fn() -> Expr) -> Expr {
        match step {
            Step::Require(test, complaint) => {
                let checked = choose(self.test(test), passed(), self.fail(None, || self.complaint(complaint, None)));
                if test.any_use(&mut |_| true) { self.if_asked(None, checked, passed()) } else { checked }
            }
            Step::Condition { call, wanted, complaint } => {
                let at = call.at.as_ref();
                let asked = self.generator.counted(at.map(|position| position.check), self.call(call));
                let checked = self.generator.code.with("answer", asked, |answer| {
                    let failed = self.fail(at, || self.complaint(complaint, Some(answer)));
                    if *wanted { choose(answer, passed(), failed) } else { choose(answer, failed, passed()) }
                });
                self.if_asked(at, checked, passed())
            }
            _ => unreachable!("no other step blames by itself"),
        }
    }

    pub fn call(&self, call: &Call) -> Expr {
        self.generator.code.call(self.operand(call.slot), call.arguments.iter().map(|&it| self.get(it)).collect())
    }

    pub fn test(&self, test: &Test) -> Expr {
        let (generator, code) = (self.generator, self.generator.code);
        let value = || self.variable(Register::VALUE);
        let each = |tests: &[Test]| tests.iter().map(|test| self.test(test)).collect::<Vec<_>>();
        match test {
            Test::Is(operator, operand) => code.operate(*operator, vec![self.get(*operand)]),
            Test::Holds(register) => self.get(*register),
            Test::ListLength(length) => code.support("list-of-length?", exprs![value(), *length]),
            Test::VectorLength(length) => {
                code.primitive("eq?", exprs![code.primitive("vector-length", exprs![value()]), *length])
            }
            Test::Accepts(signature) => self.accepts(signature),
            Test::Passes(part) => generator.test(&self.part(*part), value()),
            Test::Has(part, property) => generator.has(&self.part(*part), *property),
            Test::Sealed { .. } => code.support("sealed-by?", exprs![self.held.value.clone(), value()]),
            Test::Swapped => self.at(None, |parties| code.support("is-swapped?", exprs![parties.supplier])),
            Test::Testing => matches!(self.mode, Mode::Test).expr(),
            Test::Not(test) => choose(self.test(test), false, true),
            Test::All(tests) => all(each(tests)),
            Test::Any(tests) => any(each(tests)),
            Test::ExactlyOne(tests) => code.primitive("eq?", exprs![code.count(each(tests)), 1]),
        }
    }

    /// A field of a record of the support code.
    pub fn field(&self, (record, index): (&str, usize), instance: VarId) -> Expr {
        let code = self.generator.code;
        code.operate(Operator::GetField(code.support_struct(record), index), exprs![instance])
    }
}
