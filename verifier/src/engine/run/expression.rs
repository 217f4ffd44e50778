//! Evaluating an expression on a path.

use scvc_core::{Assert, Call, Expr, Receive, VarId};

use super::{Arguments, Rows};
use crate::CheckId;
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Value};

/// Statements rarely tell later code anything by forking, so they get this share of the allowance.
const STATEMENT_SHARE: usize = 8;

impl<'p> Engine<'p> {
    pub fn evaluate(&mut self, mut path: Path, expr: &'p Expr) -> Outcomes {
        if !self.take_step() {
            return Vec::new();
        }
        let value = match expr {
            Expr::Constant(datum) => {
                let abstraction = self.constant(datum);
                Some(self.fresh(abstraction))
            }
            Expr::Absent => Some(Value::ABSENT),
            Expr::Variable(variable) => self.defined_variable(&mut path, *variable),
            Expr::EarlyVariable(site, variable) => return self.early_variable(path, *site, *variable),
            Expr::Assign(variable, value) => {
                let values = self.one_value(path, value);
                return self.then(values, |engine, path, value| engine.assign_variable(path, *variable, value));
            }
            Expr::Lambda(lambda) => Some(self.closure(&path, lambda.site)),
            Expr::If(test, yes, no) => return self.branch(path, test, yes, no),
            Expr::Begin(parts) => return self.sequence(path, parts),
            Expr::Let(variable, first, body) => return self.let_in(path, *variable, first, body),
            Expr::Fix(functions, body) => {
                let closures: Vec<_> =
                    functions.iter().map(|(variable, lambda)| (*variable, self.closure(&path, lambda.site))).collect();
                return self.with_locals(closures, |engine| engine.evaluate(path, body));
            }
            Expr::Call(call) => return self.call(path, call),
            Expr::Operate(site, operator, operands) => {
                let rows = self.operands(path, operands);
                return self.each(rows, |engine, (path, operands)| {
                    engine.arrive_at(*site);
                    engine.note_operands(&path, *site, &operands);
                    let outcomes = engine.operate(path, *site, *operator, &operands);
                    engine.note_results(*site, outcomes)
                });
            }
            Expr::Values(parts) => {
                let rows = self.operands(path, parts).into_iter();
                return rows
                    .map(|(path, parts)| (self.values(&path, &parts), path))
                    .map(|(value, path)| (path, value))
                    .collect();
            }
            Expr::Receive(receive) => return self.receive(path, receive),
            Expr::Try(body, variable, handler) => return self.try_or(path, body, *variable, handler),
            Expr::Assert(assert) => return self.assert(path, assert),
            Expr::Contract(site, contract) => return self.make_contract(path, *site, contract),
            Expr::Monitor(monitor, slot, value, parties) => return self.attach(path, *monitor, slot, (value, parties)),
            Expr::Unknown(site) => Some(self.unknown_value(*site)),
        };
        value.map(|value| (path, value)).into_iter().collect()
    }

    pub fn one_value(&mut self, path: Path, expr: &'p Expr) -> Outcomes {
        let outcomes = self.evaluate(path, expr);
        self.single(outcomes)
    }

    pub fn operands(&mut self, path: Path, exprs: impl IntoIterator<Item = &'p Expr>) -> Rows {
        let mut rows = vec![(path, Vec::new())];
        for (index, expr) in exprs.into_iter().enumerate() {
            rows = self.fill(rows, index, |engine, path, _| engine.one_value(path, expr));
        }
        rows
    }

    /// The outcomes of a test that are true, and the paths on which it is false.
    fn decide(&mut self, path: Path, test: &'p Expr) -> (Outcomes, Vec<Path>) {
        let before = (!self.level.refines && self.run.monitoring == 0).then(|| path.clone());
        let outcomes = self.evaluate(path, test);
        let (mut truthy, mut falsy) = self.by_truth(outcomes);
        if self.level.follows_assignments {
            let paths = truthy.iter_mut().map(|outcome| &mut outcome.0).chain(&mut falsy);
            paths.for_each(|path| self.note_tested_place(path));
        }
        let Some(mut before) = before else { return (truthy, falsy) };
        before.forget(self.run.effects.writes);
        let truth = self.join_outcomes(truthy).map(|(mut path, value)| self.generalize(&mut path, value, self.label()));
        (self.give(before.clone(), truth.unwrap_or_default()), Vec::from_iter((!falsy.is_empty()).then_some(before)))
    }

    fn branch(&mut self, path: Path, test: &'p Expr, yes: &'p Expr, no: &'p Expr) -> Outcomes {
        let (truthy, falsy) = self.decide(path, test);
        let truthy = truthy.into_iter().map(|outcome| outcome.0).collect();
        let mut outcomes = self.on_paths(truthy, |engine, path| engine.evaluate(path, yes));
        outcomes.extend(self.on_paths(falsy, |engine, path| engine.evaluate(path, no)));
        outcomes
    }

    fn sequence(&mut self, path: Path, parts: &'p [Expr]) -> Outcomes {
        let mut outcomes = vec![(path, Value::VOID)];
        for part in parts {
            let paths = outcomes.into_iter().map(|outcome| outcome.0).collect();
            let paths = self.limit_paths(paths, self.run.allowance / STATEMENT_SHARE);
            outcomes = self.each(paths, |engine, path| engine.evaluate(path, part));
        }
        outcomes
    }

    fn let_in(&mut self, path: Path, variable: VarId, first: &'p Expr, body: &'p Expr) -> Outcomes {
        let mut go_on = |engine: &mut Self, path, value| {
            engine.bind(path, &[variable], &[value], |engine, path| engine.evaluate(path, body))
        };
        // As in an `or`: each outcome takes one branch only, so keeping them apart costs nothing.
        if matches!(body, Expr::If(test, ..) if matches!(**test, Expr::Variable(tested) if tested == variable)) {
            let (truthy, falsy) = self.decide(path, first);
            let mut outcomes = match body {
                Expr::If(_, yes, _) if matches!(**yes, Expr::Variable(_)) => {
                    truthy.into_iter().flat_map(|(path, value)| go_on(self, path, value)).collect()
                }
                _ => self.then(truthy, &mut go_on),
            };
            outcomes.extend(self.on_paths(falsy, |engine, path| go_on(engine, path, Value::FALSE)));
            return outcomes;
        }
        let outcomes = self.one_value(path, first);
        self.then(outcomes, go_on)
    }

    fn call(&mut self, path: Path, call: &'p Call) -> Outcomes {
        let keywords = call.keywords.iter().map(|(_, argument)| argument);
        let rows = self.operands(path, [&call.callee].into_iter().chain(&call.arguments).chain(keywords));
        self.each(rows, |engine, (mut path, row)| {
            engine.arrive_at(call.site);
            let (positional, keywords) = row[1..].split_at(call.arguments.len());
            let keywords =
                call.keywords.iter().map(|(keyword, _)| keyword.as_str()).zip(keywords.iter().copied()).collect();
            let mut arguments = Arguments { positional: positional.to_vec(), keywords, ..Arguments::default() };
            if let Some(list) = arguments.positional.pop_if(|_| call.spread) {
                // Whichever check comes first, a callee that is no procedure fails its own.
                let callable = engine.test_kind(path.clone(), row[0], scvc_core::table::Kind::Procedure);
                engine.check(CheckId::Primitive(call.site, Call::IS_PROCEDURE), callable, row[0]);
                let paths = engine.test_list(path, list);
                let Some(passed) = engine.check(CheckId::Primitive(call.site, Call::SPREADS_LIST), paths, list) else {
                    return Vec::new();
                };
                (path, arguments.more) = (passed, Some(list));
            }
            let outcomes = engine.apply(path, Some(call.site), row[0], &arguments);
            engine.note_results(call.site, outcomes)
        })
    }

    fn receive(&mut self, path: Path, receive: &'p Receive) -> Outcomes {
        let outcomes = self.evaluate(path, &receive.producer);
        self.then(outcomes, |engine, path, produced| {
            engine.arrive_at(receive.site);
            let (rows, misfits) = engine.spread_values(path, produced, receive.variables.len(), receive.rest.is_some());
            for path in misfits {
                engine.fail(&path, CheckId::Primitive(receive.site, 0), |_, _| {
                    "another number of values may come".into()
                });
            }
            let variables: Vec<VarId> = receive.variables.iter().chain(&receive.rest).copied().collect();
            engine.each(rows, |engine, (path, row)| {
                engine.bind(path, &variables, &row, |engine, path| engine.evaluate(path, &receive.body))
            })
        })
    }

    pub fn values(&mut self, path: &Path, parts: &[Value]) -> Value {
        match *parts {
            [only] => only,
            _ => self.construct(path, Constructor::Values(parts.len()), self.label(), parts),
        }
    }

    pub fn list_to_values(&mut self, path: Path, list: Value) -> Outcomes {
        const MOST_KNOWN: usize = 8;
        let cases = self.spread(path, &Arguments { more: Some(list), ..Arguments::default() }, MOST_KNOWN);
        self.each(cases, |engine, (mut path, arguments)| {
            let Some(_) = arguments.more else {
                return vec![(path.clone(), engine.values(&path, &arguments.positional))];
            };
            engine.escape_value(&mut path, list);
            engine.give(path, engine.world.any_results.only(Kinds::VALUES))
        })
    }

    /// The rows of `count` values, and of a list of the others if `has_rest`, that a result may be;
    /// and the paths on which it is another number of values.
    pub fn spread_values(&mut self, path: Path, result: Value, count: usize, has_rest: bool) -> (Rows, Vec<Path>) {
        let (mut rows, mut misfits) = (Vec::new(), Vec::new());
        let [several, one] = self.split(path, result, Kinds::VALUES);
        let mut cases = Vec::from_iter(one.map(|path| (path, vec![result], Value::NULL)));
        for (mut path, constructor) in
            several.map(|path| self.by_constructor(&path, result, Kinds::VALUES)).unwrap_or_default()
        {
            if let Constructor::Values(given) = constructor {
                let parts: Option<Vec<_>> = (0..given).map(|index| self.part(&mut path, result, index)).collect();
                cases.extend(parts.map(|parts| (path, parts, Value::NULL)));
                continue;
            }
            misfits.extend((count > 0 || !has_rest).then(|| path.clone()));
            if count != 1 || has_rest {
                let parts = (0..count).map(|_| self.fresh(self.world.anything.clone())).collect();
                cases.push((path, parts, self.any_list()));
            }
        }
        for (path, mut parts, tail) in cases {
            if parts.len() < count || (parts.len() > count && !has_rest) {
                misfits.push(path);
                continue;
            }
            if has_rest {
                let others = parts.split_off(count);
                parts.push(self.list(&path, &others, tail));
            }
            rows.push((path, parts));
        }
        (rows, misfits)
    }

    /// The handler may get anything that the program raises, at any point of the body.
    fn try_or(&mut self, mut path: Path, body: &'p Expr, variable: VarId, handler: &'p Expr) -> Outcomes {
        let mut outcomes = self.evaluate(path.clone(), body);
        path.forget(u64::MAX);
        if self.world.has_foreign_guards {
            // The message of an error may have run the client's printers.
            self.run.effects.writes |= self.unknown_writes();
        }
        let raised = self.read(self.world.raised).clone();
        let raised = self.fresh(raised);
        outcomes.extend(self.bind(path, &[variable], &[raised], |engine, path| engine.evaluate(path, handler)));
        outcomes
    }

    fn assert(&mut self, path: Path, assert: &'p Assert) -> Outcomes {
        self.arrive_at(assert.site);
        let (truthy, mut falsy) = self.run_for_check(Some(CheckId::Primitive(assert.site, 0)), |engine| {
            let outcomes = engine.evaluate(path, &assert.test);
            engine.by_truth(outcomes)
        });
        let tested = match &assert.test {
            Expr::Operate(_, _, operands) if matches!(operands[..], [Expr::Variable(_)]) => operands.first(),
            _ => None,
        };
        falsy.retain(|path| {
            self.fail(path, CheckId::Primitive(assert.site, 0), |engine, path| {
                let value = tested.and_then(|tested| engine.evaluate(path.clone(), tested).pop());
                value.map_or("nothing that is known rules it out".into(), |(path, value)| {
                    engine.doubt_about(&path, value)
                })
            })
        });
        if let Some(path) = self.join_paths(falsy) {
            let fuel = std::mem::replace(&mut self.run.fuel, 0);
            self.evaluate(path, &assert.failure);
            self.run.fuel = fuel;
        }
        truthy.into_iter().map(|(path, _)| (path, Value::VOID)).collect()
    }
}
