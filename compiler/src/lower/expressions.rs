//! Expressions, each lowered for the place that its result goes to.

use scvc_abi::{event, fault};
use scvc_core::{Assert, Expr, Receive, SiteId, VarId};

use super::Lowering;
use super::checks::CheckMode;
use crate::ir::*;

#[derive(Clone, Copy)]
pub enum Destination {
    Return,
    /// A block that takes the results.
    Jump(BlockId),
    /// The blocks for a true and for a false value.
    Branch(BlockId, BlockId),
}

/// The result of lowering an expression.
pub enum Outcome {
    Value(Atom),
    /// True if the test holds.
    Test(Test, Atoms),
}

impl<'a> Lowering<'a> {
    /// Lowers an expression and ends the block.
    pub fn deliver(&mut self, expr: &'a Expr, destination: Destination) {
        match (self.open(expr), destination) {
            (Expr::If(test, yes, no), _) => {
                let blocks = [self.code.function.new_block(), self.code.function.new_block()];
                self.deliver(test, Destination::Branch(blocks[0], blocks[1]));
                for (block, arm) in blocks.into_iter().zip([yes, no]) {
                    self.code.block = block;
                    self.deliver(arm, destination);
                }
            }
            (Expr::Try(body, raised, handler), _) => self.attempt(body, *raised, handler, destination),
            (Expr::Call(call), Destination::Return) if call.mark.is_none() => {
                let (callee, operands) = self.prepare_call(call);
                self.code.end(Exit::TailCall(callee, operands));
            }
            (Expr::Operate(site, operator, operands), _) => {
                let outcome = self.operate(*site, *operator, operands);
                self.send(outcome, destination);
            }
            (other, _) => {
                let results = self.results(other);
                self.send(Outcome::Value(results), destination);
            }
        }
    }

    /// Lowers an expression that must give one value.
    pub fn value(&mut self, expr: &'a Expr) -> Atom {
        let results = self.results(expr);
        self.single(results, None);
        results
    }

    pub fn values(&mut self, exprs: &'a [Expr]) -> Atoms {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    /// Lowers an expression that may give any number of values.
    pub fn results(&mut self, expr: &'a Expr) -> Atom {
        match self.open(expr) {
            Expr::Constant(datum) => self.constant(datum),
            Expr::Absent => Atom::ABSENT,
            Expr::Variable(variable) => self.read(*variable),
            Expr::EarlyVariable(site, variable) => {
                self.check_defined(*site, *variable);
                self.read(*variable)
            }
            Expr::Assign(variable, value) => self.assign(*variable, value),
            Expr::Lambda(lambda) => self.closure(lambda),
            Expr::Call(call) => self.call(call),
            Expr::Operate(site, operator, operands) => match self.operate(*site, *operator, operands) {
                Outcome::Value(value) => value,
                test => self.meet(|this, destination| this.send(test, destination)),
            },
            Expr::Values(parts) => {
                let values = self.values(parts);
                self.code.compute(Operation::Make(Layout::Values(values.len() as u32)), &values)
            }
            Expr::Assert(assert) => self.assert(assert),
            branching @ (Expr::If(..) | Expr::Try(..)) => {
                self.meet(|this, destination| this.deliver(branching, destination))
            }
            Expr::Begin(_) | Expr::Let(..) | Expr::Fix(..) | Expr::Receive(_) => {
                unreachable!("`open` looks inside these")
            }
            Expr::Contract(..) | Expr::Monitor(..) | Expr::Unknown(_) => {
                unreachable!("contracts and unknown code never reach the back end")
            }
        }
    }

    /// Lowers the bindings and statements that an expression starts with, and gives what is left.
    fn open(&mut self, mut expr: &'a Expr) -> &'a Expr {
        loop {
            expr = match expr {
                Expr::Begin(parts) => {
                    let (last, statements) = parts.split_last().expect("a sequence is not empty");
                    for statement in statements {
                        self.results(statement);
                    }
                    last
                }
                Expr::Let(variable, value, body) => {
                    match &**value {
                        Expr::Lambda(lambda) if !self.program[*variable].assigned => {
                            self.bind_functions(&[(*variable, lambda)])
                        }
                        _ => {
                            let value = self.value(value);
                            self.bind(*variable, value);
                        }
                    }
                    body
                }
                Expr::Fix(functions, body) => {
                    self.bind_functions(
                        &functions.iter().map(|(variable, lambda)| (*variable, lambda)).collect::<Vec<_>>(),
                    );
                    body
                }
                Expr::Receive(receive) => {
                    self.receive(receive);
                    &receive.body
                }
                _ => return expr,
            };
        }
    }

    /// Continues at the join point of some branching code, with the results of its branches.
    fn meet(&mut self, branching: impl FnOnce(&mut Self, Destination)) -> Atom {
        let (block, [results]) = self.code.meeting();
        branching(self, Destination::Jump(block));
        self.code.block = block;
        results
    }

    fn send(&mut self, outcome: Outcome, destination: Destination) {
        match (outcome, destination) {
            (Outcome::Value(results), Destination::Return) => self.code.end(Exit::Return([results][..].into())),
            (Outcome::Value(results), Destination::Jump(block)) => self.code.jump(block, &[results]),
            (Outcome::Value(value), Destination::Branch(yes, no)) => {
                self.single(value, None);
                self.code.continue_if(Test::IS_FALSE, &[value], yes, &[]);
                self.code.jump(no, &[]);
            }
            (Outcome::Test(test, operands), Destination::Branch(yes, no)) => {
                self.code.continue_if(test, &operands, no, &[]);
                self.code.jump(yes, &[]);
            }
            (Outcome::Test(test, operands), _) => {
                let no = self.code.fork(test, &operands);
                self.send(Outcome::Value(Atom::TRUE), destination);
                self.code.block = no;
                self.send(Outcome::Value(Atom::FALSE), destination);
            }
        }
    }

    fn attempt(&mut self, body: &'a Expr, variable: VarId, handler: &'a Expr, destination: Destination) {
        let thunk = self.thunk(body);
        let results = [Type::RESULTS, Type::of(Kinds::BOOLEAN)].map(|known| self.code.function.types.push(known));
        self.code.push(Instruction::new(&results, Operation::Try, &[thunk]));
        let [value, raised] = results.map(Atom::Local);
        let caught = self.code.fork(Test::IS_FALSE, &[raised]);
        self.send(Outcome::Value(value), destination);
        self.code.block = caught;
        self.assume(Test::Among(Type::ANY.kinds), &[value]);
        self.bind(variable, value);
        self.deliver(handler, destination);
    }

    fn assert(&mut self, assert: &'a Assert) -> Atom {
        self.mark_time(assert);
        let mode = self.check_mode(assert.site, 0);
        if mode != CheckMode::Assume {
            let (done, failed) = (self.code.function.new_block(), self.code.function.new_block());
            self.deliver(&assert.test, Destination::Branch(done, failed));
            self.code.block = failed;
            if mode == CheckMode::Audit {
                self.fail_audit(assert.site, &assert.expected);
            } else {
                self.count(assert.site, event::FAILURE);
                self.results(&assert.failure);
            }
            self.code.block = done;
        }
        Atom::VOID
    }

    fn receive(&mut self, receive: &'a Receive) {
        let results = self.results(&receive.producer);
        let (count, layout) = (receive.variables.len(), Layout::Values(receive.variables.len() as u32));
        let values = match receive.rest {
            None if count == 1 => {
                self.single(results, Some(receive.site));
                vec![results]
            }
            None => {
                self.check_results(receive, Test::Values(count as u32), results, results);
                (0..count).map(|index| self.code.load(layout.field(index), results)).collect()
            }
            Some(_) => {
                let mut list = self.meet(|this, destination| {
                    let one = this.code.fork(Test::Among(Kinds::VALUES), &[results]);
                    let list = this.code.compute(Operation::Service(Service::ValuesToList), &[results]);
                    this.send(Outcome::Value(list), destination);
                    this.code.block = one;
                    let list = this.code.list(&[results], Atom::NULL);
                    this.send(Outcome::Value(list), destination);
                });
                let mut values = Vec::new();
                for _ in 0..count {
                    self.check_results(receive, Test::Among(Kinds::PAIR), list, results);
                    values.extend(self.code.take(&mut list, 1));
                }
                values.push(list);
                values
            }
        };
        let variables = receive.variables.iter().copied().chain(receive.rest);
        variables.zip(values).for_each(|(variable, value)| self.bind(variable, value));
    }

    fn check_results(&mut self, receive: &Receive, test: Test, tested: Atom, results: Atom) {
        let failure = self.failure(fault::RESULTS, Some(receive.site));
        self.check((receive.site, 0), test, &[tested, results, Atom::count(receive.variables.len())], failure);
    }

    fn bind(&mut self, variable: VarId, value: Atom) {
        if !self.program[variable].assigned {
            self.assume_variable(variable, value);
        }
        self.hold(variable, value);
    }

    /// Gives a local variable its first value.
    pub fn hold(&mut self, variable: VarId, value: Atom) {
        let in_cell = self.program[variable].assigned;
        let held = if in_cell { self.code.compute(Operation::Make(Layout::Cell(variable)), &[value]) } else { value };
        self.code.variables.insert(variable, held);
    }

    fn read(&mut self, variable: VarId) -> Atom {
        if let Some(known) = self.known.get(&variable).filter(|known| known.is_static()) {
            return Atom::Closure(known.procedure.expect("it is used as a value"));
        }
        let value = self.fetch(variable, false);
        if self.program[variable].module_level || self.program[variable].assigned {
            self.assume_variable(variable, value);
        }
        value
    }

    fn fetch(&mut self, variable: VarId, early: bool) -> Atom {
        if self.program[variable].module_level {
            let global = self.global(variable);
            return self.code.compute(Operation::GetGlobal { global, early }, &[]);
        }
        let held = self.code.variables[&variable];
        let in_cell = self.program[variable].assigned || self.known.get(&variable).is_some_and(|known| known.in_cell);
        if in_cell { self.code.load(Layout::Cell(variable).field(0), held) } else { held }
    }

    pub fn check_defined(&mut self, site: SiteId, variable: VarId) {
        let declared = &self.program[variable];
        if !declared.module_level && self.known.contains_key(&variable) {
            return;
        }
        let fault = if declared.module_level { fault::UNDEFINED } else { fault::UNINITIALISED };
        let failure = Failure { who: Some(declared.name.clone()), ..self.failure(fault, Some(site)) };
        let value = self.fetch(variable, true);
        self.check((site, 0), Test::Among(!Kinds::ABSENT), &[value], failure);
    }

    fn assign(&mut self, variable: VarId, value: &'a Expr) -> Atom {
        let value = self.value(value);
        if self.program[variable].module_level {
            let global = self.global(variable);
            return self.code.perform(Operation::SetGlobal(global), &[value]);
        }
        let cell = self.code.variables[&variable];
        self.code.perform(Operation::Store(Layout::Cell(variable).field(0)), &[cell, value])
    }
}
