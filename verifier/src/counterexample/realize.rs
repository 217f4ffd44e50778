//! From the terms of a script to the values that the program sees.

use std::cell::{Cell, RefCell};

use scvc_core::table::Kind;
use scvc_core::{Exported, Operator, PartyId, StructId};
use scvc_eval::{Arguments, Container, Demand, Ending, Machine, Result, Signature, Value};
use scvc_scalars::Datum;

use super::script::{Case, Head, Key, Node, Term, Variable};
use super::trial::Trial;

/// The most parts that an argument may have for a function to answer by it.
const KEY_PARTS: usize = 12;

/// What a term may mention.
#[derive(Clone)]
pub(super) struct Scope<'p> {
    pub(super) variables: Vec<(Variable, Value<'p>)>,
    pub(super) author: Author,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Author {
    Client,
    /// A `•` or an opaque name of this party. It calls only what it is given, and constructors.
    Unknown(PartyId),
    /// Standard input, which holds only plain data.
    Input,
}

impl Scope<'_> {
    pub(super) fn of(author: Author) -> Self {
        Scope { variables: Vec::new(), author }
    }
}

/// Ends a trial whose script, as varied, makes no sense.
pub(super) fn dead_end<'p, T>() -> Result<'p, T> {
    Err(Ending::Refused(String::new()).into())
}

impl<'p> Trial<'p> {
    pub(super) fn realize(
        &self,
        machine: &mut Machine<'p>,
        node: Node,
        scope: &Scope<'p>,
        demand: Demand<'_, 'p>,
    ) -> Result<'p> {
        machine.deeper(|machine| {
            if self.imagination.is_some() && matches!(self.term(node), Term::Hole) {
                let invented = self.invent(machine, scope, demand)?;
                self.script.borrow_mut().terms[node] = invented;
            }
            match self.term(node) {
                Term::Hole => Ok(Value::from(0)),
                Term::Literal(datum) => {
                    let mut value = Value::from_datum(&datum, false);
                    self.path.borrow_mut().introduce(node, &mut value);
                    Ok(value)
                }
                Term::Export(index) => self.export(machine, index),
                Term::Variable(wanted) => {
                    let found = scope.variables.iter().rfind(|(variable, _)| *variable == wanted);
                    found.map_or_else(dead_end, |(_, value)| machine.decided(value.clone(), Demand::Anything))
                }
                Term::Form(head, parts) => self.form(machine, &head, &parts, scope).map(|(value, _)| value),
                Term::Function(function) => Ok(self.closure(node, function.signature, scope.clone())),
            }
        })
    }

    /// Runs a step, and brings its result and its mutable arguments into scope.
    pub(super) fn take_step(&self, machine: &mut Machine<'p>, step: Node, scope: &mut Scope<'p>) -> Result<'p, ()> {
        let (result, parts) = match self.term(step) {
            Term::Form(head, parts) => {
                let (result, values) = self.form(machine, &head, &parts, scope)?;
                (result, parts.into_iter().zip(values).collect())
            }
            _ => (self.realize(machine, step, scope, Demand::Anything)?, Vec::new()),
        };
        let mutable = [Kind::MutableBox, Kind::MutableVector, Kind::MutableHash, Kind::MutableString];
        let parts = parts.iter().filter_map(|(node, value)| Some((*node, self.settled(value)?)));
        let kept = parts.filter(|(node, value)| {
            matches!(self.term(*node), Term::Form(..)) && mutable.iter().any(|&kind| value.is(kind))
        });
        let result = self.settled(&result).filter(|result| !matches!(result, Value::Multiple(_) | Value::Void));
        scope.variables.extend(
            kept.chain(result.map(|result| (step, result))).map(|(node, value)| (Variable::Result(node), value)),
        );
        Ok(())
    }

    /// The value of a form, and those of its parts.
    fn form(
        &self,
        machine: &mut Machine<'p>,
        head: &Head<'p>,
        parts: &[Node],
        scope: &Scope<'p>,
    ) -> Result<'p, (Value<'p>, Vec<Value<'p>>)> {
        let deferred: Vec<_> = parts.iter().map(|&part| self.defer(part, scope)).collect();
        let mut decided =
            || deferred.iter().map(|part| machine.decided(part.clone(), Demand::Anything)).collect::<Result<Vec<_>>>();
        let value = match head {
            Head::Call(keywords) => self.call(machine, parts, &deferred, |machine, mut values| {
                let keywords = keywords.iter().copied().zip(values.split_off(values.len() - keywords.len())).collect();
                let callee = values.remove(0);
                machine.call(&callee, Arguments { positional: values, keywords })
            })?,
            Head::Member(member) => {
                self.call(machine, parts, &deferred, |machine, values| self.reach_member(machine, member, values))?
            }
            Head::Primitive(row) => machine.operate(None, Operator::Primitive(row), deferred.clone())?,
            Head::Construct(kind) => machine.operate(None, Operator::Construct(*kind), deferred.clone())?,
            Head::List => Value::list(decided()?),
            Head::ImmutableVector => Value::cells(Container::Vector, false, decided()?),
            Head::Hash { mutable } => {
                let entries = decided()?.chunks_exact(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect();
                machine.make_table(*mutable, entries)
            }
            Head::Set => {
                let members = decided()?.into_iter().map(|member| (member, true.into())).collect();
                Value::cells(Container::Struct(StructId::SET), false, vec![machine.make_table(false, members)])
            }
            Head::StringCopy => match decided()?[0].atom() {
                Some(text @ Datum::String(_)) => Value::from_datum(&text, true),
                _ => return dead_end(),
            },
            Head::Values => Value::values(deferred.clone()),
            Head::Repeat(times) => {
                for _ in 0..*times {
                    machine.refuel(self.fuel.per_step);
                    self.realize(machine, parts[0], scope, Demand::Anything)?;
                }
                Value::Void
            }
            Head::Require(module) => self.require(machine, *module).map(|()| Value::Void)?,
        };
        Ok((value, deferred))
    }

    /// Arguments that are still to be invented, or plain, wait for their contracts. Others may run
    /// code, which must happen now and in order, as it will in the client's text.
    fn call(
        &self,
        machine: &mut Machine<'p>,
        parts: &[Node],
        deferred: &[Value<'p>],
        enter: impl FnOnce(&mut Machine<'p>, Vec<Value<'p>>) -> Result<'p>,
    ) -> Result<'p> {
        let mut values = Vec::new();
        for (index, (&part, value)) in parts.iter().zip(deferred).enumerate() {
            let waits = index > 0 && matches!(self.term(part), Term::Hole | Term::Literal(_));
            values.push(if waits { value.clone() } else { machine.decided(value.clone(), Demand::Anything)? });
        }
        let was_direct = self.is_direct.replace(self.comes_from_required_file(parts[0]));
        let result = enter(machine, values)?;
        self.is_direct.set(was_direct);
        Ok(result)
    }

    /// Whether a callee is an export of a required file, or was got from one.
    fn comes_from_required_file(&self, callee: Node) -> bool {
        match self.term(callee) {
            Term::Export(index) => !self.survey.is_named(index),
            Term::Variable(Variable::Result(step)) => step < callee && self.comes_from_required_file(step),
            Term::Form(_, parts) => parts.first().is_some_and(|&first| self.comes_from_required_file(first)),
            _ => false,
        }
    }

    pub(super) fn export(&self, machine: &mut Machine<'p>, index: usize) -> Result<'p> {
        let (module, export) = self.survey.exports[index];
        self.require(machine, module)?;
        let operator = match export.value {
            Exported::Variable(variable) => {
                return machine
                    .global(variable)
                    .map_or_else(dead_end, |value| machine.decided(value, Demand::Anything));
            }
            Exported::Operator(operator) => operator,
        };
        let operands = match operator {
            Operator::Construct(kind) => self.survey.program[kind].fields.len(),
            Operator::Primitive(row) => row.operands,
            Operator::IsInstance(_) | Operator::GetField(..) => 1,
            Operator::SetField(..) => 2,
        };
        Ok(Value::foreign(Signature::exactly(operands), move |machine, arguments| {
            machine.operate(None, operator, arguments.positional)
        }))
    }

    fn require(&self, machine: &mut Machine<'p>, module: usize) -> Result<'p, ()> {
        if std::mem::replace(&mut self.instantiated.borrow_mut()[module], true) {
            return Ok(());
        }
        for &needed in &self.survey.needs[module] {
            machine.deeper(|machine| self.require(machine, needed))?;
        }
        machine.refuel(self.fuel.startup);
        machine.instantiate(&self.survey.program.modules[module])?;
        machine.refuel(self.fuel.per_step);
        Ok(())
    }

    fn closure(&self, node: Node, signature: Signature<'p>, scope: Scope<'p>) -> Value<'p> {
        let (this, required) = (self.this.clone(), signature.required);
        let (calls, keys) = (Cell::new(0), RefCell::new(Vec::<Key>::new()));
        Value::foreign(signature, move |machine, mut arguments| {
            let Some(trial) = this.upgrade() else { return dead_end() };
            if trial.probe.borrow().is_some() {
                // An unknown predicate is free to admit the candidate, and a case must not be spent on it.
                return Ok(true.into());
            }
            arguments.positional.truncate(required);
            let given = arguments.positional.into_iter().map(|value| machine.decided(value, Demand::Anything));
            let given = given.collect::<Result<Vec<_>>>()?;
            let key: Key = given.iter().map(|value| value.to_datum(&mut { KEY_PARTS })).collect();
            let known = keys.borrow().iter().position(|known| *known == key);
            let by_key = known.unwrap_or(keys.borrow().len());
            if known.is_none() && by_key <= trial.script.borrow_mut().function(node).most_cases {
                keys.borrow_mut().push(key.clone());
            }
            let by_count = calls.replace(calls.get() + 1);
            let index = if trial.script.borrow_mut().function(node).counts_calls { by_count } else { by_key };
            let mut scope = scope.clone();
            scope
                .variables
                .extend(given.into_iter().enumerate().map(|(at, value)| (Variable::Parameter(node, at), value)));
            trial.answer(machine, node, index, key, scope)
        })
    }

    /// Runs a case of a function, after inventing it if it is the first beyond those there are.
    fn answer(
        &self,
        machine: &mut Machine<'p>,
        node: Node,
        index: usize,
        key: Key,
        mut scope: Scope<'p>,
    ) -> Result<'p> {
        let function = self.script.borrow_mut().function(node).clone();
        let may_add = self.imagination.is_some() && function.cases.len() < function.most_cases;
        let is_new = index >= function.cases.len() && (may_add || function.cases.is_empty());
        if is_new {
            let result = match function.results {
                1 => Term::Hole,
                count => Term::Form(Head::Values, (0..count).map(|_| self.add(Term::Hole)).collect()),
            };
            let case = Case { key: key.clone(), steps: Vec::new(), result: self.add(result) };
            self.script.borrow_mut().function(node).cases.push(case);
        }
        let last = function.cases.len() + usize::from(is_new) - 1;
        if index <= last {
            self.script.borrow_mut().function(node).cases[index].key = key;
        }
        let case = self.script.borrow_mut().function(node).cases[index.min(last)].clone();
        for &step in &case.steps {
            self.take_step(machine, step, &mut scope)?;
        }
        while is_new
            && may_add
            && let Some(step) = self.invent_reaction(machine, node, &scope)?
        {
            self.script.borrow_mut().function(node).cases[last].steps.push(step);
            self.take_step(machine, step, &mut scope)?;
        }
        match self.term(case.result) {
            Term::Hole => Ok(self.defer(case.result, &scope)),
            _ => self.realize(machine, case.result, &scope, Demand::Anything),
        }
    }
}
