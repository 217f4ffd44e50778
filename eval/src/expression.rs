//! Expressions. Whatever stands in tail position is handed back as a [`Step`], so tail calls need
//! no stack.

use std::sync::Arc;

use scvc_core::{Assert, Expr, Lambda, Receive, SiteId, VarId};
use scvc_scalars::{Datum, Failure};

use super::environment::Environment;
use super::object::Object;
use super::procedure::Procedure;
use super::suspension::Rest;
use super::value::Cells;
use super::{Arguments, Check, Container, Demand, Ending, Machine, Result, Stop, Value};

pub(super) enum Step<'p> {
    Done(Value<'p>),
    Continue(&'p Expr, Environment<'p>),
    /// Goes on in the body of a function that has just been called.
    Enter(&'p Expr, Environment<'p>),
    /// The same, for a procedure under a contract.
    Wrapper(Object<Procedure<'p>>, Arguments<'p>),
    /// Goes on with an evaluation that was suspended.
    Resume(Rest<'p>, Box<Result<'p>>),
}

impl<'p> Machine<'p> {
    /// Gives all the values of an expression.
    pub(super) fn evaluate(&mut self, expr: &'p Expr, environment: &Environment<'p>) -> Result<'p> {
        self.finish(Step::Continue(expr, environment.clone()))
    }

    /// Gives the one value of an expression.
    pub(super) fn value(&mut self, expr: &'p Expr, environment: &Environment<'p>) -> Result<'p> {
        if let Expr::Variable(variable) = expr {
            return self.variable(None, *variable, environment);
        }
        let values = self.evaluate(expr, environment)?;
        self.single(values)
    }

    pub(super) fn each_value(
        &mut self,
        exprs: &'p [Expr],
        environment: &Environment<'p>,
    ) -> Result<'p, Vec<Value<'p>>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.value(expr, environment)?);
        }
        Ok(values)
    }

    /// Goes on with the one value of an expression.
    fn with_value(
        &mut self,
        expr: &'p Expr,
        environment: Environment<'p>,
        rest: impl FnOnce(&mut Self, Value<'p>, Environment<'p>) -> Result<'p, Step<'p>> + Clone + 'p,
    ) -> Result<'p, Step<'p>> {
        let value = self.value(expr, &environment);
        self.then(value, move |machine, value| rest(machine, machine.single(value)?, environment))
    }

    /// Adds the value of each expression to `values`, and goes on with them all.
    pub(super) fn with_each(
        &mut self,
        mut exprs: impl Iterator<Item = &'p Expr> + Clone + 'p,
        environment: Environment<'p>,
        mut values: Vec<Value<'p>>,
        rest: impl FnOnce(&mut Self, Vec<Value<'p>>) -> Result<'p, Step<'p>> + Clone + 'p,
    ) -> Result<'p, Step<'p>> {
        values.reserve_exact(exprs.size_hint().0);
        while let Some(expr) = exprs.next() {
            match self.value(expr, &environment) {
                Ok(value) => values.push(value),
                stopped => {
                    return self.then(stopped, move |machine, value| {
                        values.push(machine.single(value)?);
                        machine.with_each(exprs, environment, values, rest)
                    });
                }
            }
        }
        rest(self, values)
    }

    pub fn single(&self, values: Value<'p>) -> Result<'p> {
        match values {
            Value::Multiple(values) => Err(self.raise(Failure::wrong_result_count(1, false, values.len()), None)),
            one => Ok(one),
        }
    }

    pub(super) fn finish(&mut self, step: Step<'p>) -> Result<'p> {
        self.finish_marked(step, false.into())
    }

    /// Runs a step and the chain of tail calls that follows. Each function on that chain sees `mark`.
    pub(super) fn finish_marked(&mut self, mut step: Step<'p>, mut mark: Value<'p>) -> Result<'p> {
        let mut has_entered = false;
        let result = self.deeper(|machine| {
            loop {
                if matches!(step, Step::Enter(..) | Step::Wrapper(..)) && !std::mem::replace(&mut has_entered, true) {
                    std::mem::swap(&mut machine.mark, &mut mark);
                }
                step = match step {
                    Step::Done(value) => return Ok(value),
                    Step::Continue(expr, environment) | Step::Enter(expr, environment) => {
                        machine.step(expr, environment)?
                    }
                    Step::Wrapper(procedure, arguments) => machine.enter_wrapper(procedure, arguments)?,
                    Step::Resume(rest, result) => rest(machine, *result)?,
                };
                machine.spend(1)?;
            }
        });
        let result = result.map_err(|stop| match stop {
            Stop::Suspend(it) => it.leave([self.mark.clone(), if has_entered { &self.mark } else { &mark }.clone()]),
            other => other,
        });
        if has_entered {
            self.mark = mark;
        }
        result
    }

    fn step(&mut self, expr: &'p Expr, environment: Environment<'p>) -> Result<'p, Step<'p>> {
        let values = match expr {
            Expr::If(test, yes, no) => return self.branch(test, yes, no, environment),
            Expr::Begin(parts) => return self.sequence(parts, environment),
            Expr::Let(variable, value, body) => return self.bind_in(*variable, value, body, environment),
            Expr::Fix(functions, body) => return Ok(Step::Continue(body, environment.with_functions(functions))),
            Expr::Call(call) => return self.call_expression(call, environment),
            Expr::Receive(receive) => return self.receive(receive, environment),
            Expr::Try(body, variable, handler) => return self.attempt(body, *variable, handler, environment),
            Expr::Constant(datum) => Ok(self.constant(datum)),
            Expr::Absent => Ok(Value::Absent),
            Expr::Variable(variable) => self.variable(None, *variable, &environment),
            Expr::EarlyVariable(site, variable) => self.variable(Some(*site), *variable, &environment),
            Expr::Assign(variable, value) => {
                return self.with_value(value, environment, |machine, value, environment| {
                    machine.assign(*variable, value, &environment).map(Step::Done)
                });
            }
            Expr::Lambda(lambda) => Ok(closure(lambda, environment)),
            Expr::Operate(site, operator, operands) => {
                return self.with_each(operands.iter(), environment, Vec::new(), |machine, operands| {
                    machine.operate(Some(*site), *operator, operands).map(Step::Done)
                });
            }
            Expr::Values(parts) => {
                return self
                    .with_each(parts.iter(), environment, Vec::new(), |_, all| Ok(Step::Done(Value::values(all))));
            }
            Expr::Assert(assert) => self.assert(assert, &environment),
            Expr::Contract(site, contract) => self.make_contract(*site, contract, &environment),
            Expr::Monitor(monitor, slot, value, parties) => self.attach((*monitor, slot), value, parties, &environment),
            Expr::Unknown(site) => self.host.clone().unknown(self, *site),
        };
        values.map(Step::Done)
    }

    fn constant(&mut self, datum: &Arc<Datum>) -> Value<'p> {
        let mut intern = |part: &Datum| {
            let new = || Value::from_datum(part, false);
            part.is_interned().then(|| self.interned.entry(part.clone()).or_insert_with(new).clone())
        };
        self.constants.entry(Arc::as_ptr(datum)).or_insert_with(|| Value::sharing(datum, false, &mut intern)).clone()
    }

    fn variable(&mut self, early: Option<SiteId>, variable: VarId, environment: &Environment<'p>) -> Result<'p> {
        let declared = &self.program[variable];
        let value = if declared.module_level {
            match self.global(variable) {
                None if self.left_out.contains(&variable) => {
                    return Err(Ending::Refused("its definition needs code that was not seen".into()).into());
                }
                None => self.host.clone().undefined(self, variable)?,
                defined => defined,
            }
        } else if declared.assigned {
            environment.find(variable).and_then(|cell| Some(cell.as_cells()?.get(0)))
        } else {
            environment.find(variable)
        };
        value.filter(|value| early.is_none() || !matches!(value, Value::Absent)).ok_or_else(|| {
            let declared = &self.program[variable];
            self.fail(early, 0, Failure::undefined_variable(&declared.name, declared.module_level))
        })
    }

    pub(super) fn bind(&self, environment: Environment<'p>, variable: VarId, value: Value<'p>) -> Environment<'p> {
        self.host.bound(variable, &value);
        let assigned = self.program[variable].assigned;
        let held = if assigned { Value::Cells(Cells::new(Container::Box, true, vec![value])) } else { value };
        environment.with_value(variable, held)
    }

    fn assign(&mut self, variable: VarId, value: Value<'p>, environment: &Environment<'p>) -> Result<'p> {
        self.host.bound(variable, &value);
        if let Some(cell) = environment.find(variable) {
            return self.write(&cell, 0, value);
        }
        self.note_effect();
        self.set_global(variable, value);
        Ok(Value::Void)
    }

    fn holds(&mut self, test: &'p Expr, environment: &Environment<'p>) -> Result<'p, bool> {
        let truth = self.value(test, environment)?;
        Ok(self.decided(truth, Demand::Truth)?.is_true())
    }

    fn branch(
        &mut self,
        test: &'p Expr,
        yes: &'p Expr,
        no: &'p Expr,
        environment: Environment<'p>,
    ) -> Result<'p, Step<'p>> {
        self.with_value(test, environment, move |machine, truth, environment| {
            Ok(Step::Continue(if machine.decided(truth, Demand::Truth)?.is_true() { yes } else { no }, environment))
        })
    }

    fn sequence(&mut self, parts: &'p [Expr], environment: Environment<'p>) -> Result<'p, Step<'p>> {
        let (last, leading) = parts.split_last().expect("a sequence is not empty");
        for (index, part) in leading.iter().enumerate() {
            if let stopped @ Err(_) = self.evaluate(part, &environment) {
                return self.then(stopped, move |machine, _| machine.sequence(&parts[index + 1..], environment));
            }
        }
        Ok(Step::Continue(last, environment))
    }

    fn bind_in(
        &mut self,
        variable: VarId,
        value: &'p Expr,
        body: &'p Expr,
        outer: Environment<'p>,
    ) -> Result<'p, Step<'p>> {
        self.with_value(value, outer, move |machine, value, outer| {
            Ok(Step::Continue(body, machine.bind(outer, variable, value)))
        })
    }

    fn receive(&mut self, receive: &'p Receive, environment: Environment<'p>) -> Result<'p, Step<'p>> {
        let produced = self.evaluate(&receive.producer, &environment);
        self.then(produced, |machine, produced| machine.bind_values(receive, produced.into_values(), environment))
    }

    fn bind_values(
        &mut self,
        receive: &'p Receive,
        mut values: Vec<Value<'p>>,
        mut environment: Environment<'p>,
    ) -> Result<'p, Step<'p>> {
        let (wanted, or_more) = (receive.variables.len(), receive.rest.is_some());
        if values.len() < wanted || (values.len() > wanted && !or_more) {
            return Err(self.fail(receive.site, 0, Failure::wrong_result_count(wanted, or_more, values.len())));
        }
        if let Some(rest) = receive.rest {
            let further = self.decided_list(values.split_off(wanted))?;
            environment = self.bind(environment, rest, further);
        }
        for (&variable, value) in receive.variables.iter().zip(values) {
            environment = self.bind(environment, variable, value);
        }
        Ok(Step::Continue(&receive.body, environment))
    }

    pub(super) fn decided_list(&mut self, items: Vec<Value<'p>>) -> Result<'p> {
        items.into_iter().map(|item| self.decided(item, Demand::Anything)).collect::<Result<_>>().map(Value::list)
    }

    fn attempt(
        &mut self,
        body: &'p Expr,
        variable: VarId,
        handler: &'p Expr,
        outer: Environment<'p>,
    ) -> Result<'p, Step<'p>> {
        let result = self.finish(Step::Enter(body, outer.clone()));
        let handle = move |machine: &mut Self, result: Result<'p>| match result {
            Err(Stop::Raise(raised)) => Ok(Step::Continue(handler, machine.bind(outer, variable, raised))),
            other => other.map(Step::Done),
        };
        if let Err(Stop::Suspend(suspension)) = result {
            Err(suspension.with_frame(handle))
        } else {
            handle(self, result)
        }
    }

    fn assert(&mut self, assert: &'p Assert, environment: &Environment<'p>) -> Result<'p> {
        let check = Check::Primitive(assert.site, 0);
        if self.within(check, |machine| machine.holds(&assert.test, environment))? {
            return Ok(Value::Void);
        }
        self.evaluate(&assert.failure, environment).map_err(|stop| self.failed(check, stop))
    }
}

fn closure<'p>(lambda: &'p Lambda, environment: Environment<'p>) -> Value<'p> {
    Procedure::Closure { lambda, environment, identity: None }.into()
}
