//! Lifting each `lambda` to the top, and making the closures of those that are used as values.

use std::collections::BTreeSet;

use scvc_core::{Clause, Expr, Lambda, VarId};

use super::builder::Builder;
use super::captures::Use;
use super::expressions::Destination;
use super::{Lowering, entries};
use crate::ir::*;

/// A function that is bound to a variable which is never assigned.
#[derive(Clone)]
pub struct Known<'a> {
    pub lambda: &'a Lambda,
    /// One for each clause. It takes the clause's parameters, and then `needs`.
    pub functions: Vec<FunctionId>,
    /// The variables that it uses, and those that the known functions which it calls need.
    pub needs: Vec<VarId>,
    /// Present if it is used as a value.
    pub procedure: Option<ProcedureId>,
    /// Whether its closure is reached through a cell, because an earlier closure captures it.
    pub in_cell: bool,
}

impl Known<'_> {
    /// Whether its closure is a constant.
    pub fn is_static(&self) -> bool {
        self.needs.is_empty()
    }
}

impl<'a> Lowering<'a> {
    /// Binds functions that may refer to each other.
    pub fn bind_functions(&mut self, group: &[(VarId, &'a Lambda)]) {
        for &(variable, lambda) in group {
            let known = self.declare(lambda, self.captures.is_used_as_value(variable));
            self.known.insert(variable, known);
        }
        self.settle_needs(group);
        self.make_closures(group);
        for (variable, _) in group {
            self.define(&self.known[variable].clone(), Some(*variable));
        }
    }

    /// The value of a `lambda` without a variable.
    pub fn closure(&mut self, lambda: &'a Lambda) -> Atom {
        let known = Known { needs: self.needs_of(lambda), ..self.declare(lambda, true) };
        self.define(&known, None);
        self.make_closure(&known, None)
    }

    /// A closure of no arguments that runs an expression.
    pub fn thunk(&mut self, body: &'a Expr) -> Atom {
        let needs = self.needs([body]);
        let function = self.body("try".into(), &needs, &[], body);
        let function = self.unit.functions.push(function);
        let procedure = entries::add_thunk(&mut self.unit, function, needs.len());
        self.capture(procedure, &needs)
    }

    fn declare(&mut self, lambda: &'a Lambda, is_value: bool) -> Known<'a> {
        let reserve = |_| self.unit.functions.push(Function::new(String::new(), Role::Internal, 0));
        let functions = lambda.clauses.iter().map(reserve).collect();
        let procedure = is_value.then(|| self.unit.tables.procedures.push(entries::procedure(lambda)));
        Known { lambda, functions, needs: Vec::new(), procedure, in_cell: false }
    }

    /// Starts from no needs at all, so that closures which capture only each other are constants.
    fn settle_needs(&mut self, group: &[(VarId, &'a Lambda)]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (variable, lambda) in group {
                let needs = self.needs_of(lambda);
                let known = self.known.get_mut(variable).expect("it was declared");
                changed |= known.needs != needs;
                known.needs = needs;
            }
        }
    }

    fn needs_of(&self, lambda: &Lambda) -> Vec<VarId> {
        self.needs(lambda.clauses.iter().map(|clause| &clause.body))
    }

    fn needs<'e>(&self, bodies: impl IntoIterator<Item = &'e Expr>) -> Vec<VarId> {
        let mut needs = BTreeSet::new();
        for &(variable, how) in bodies.into_iter().flat_map(|body| self.captures.free_in(body)) {
            match self.known.get(&variable) {
                Some(known) if how == Use::Called || known.is_static() => needs.extend(&known.needs),
                _ => needs.extend([variable]),
            }
        }
        needs.into_iter().collect()
    }

    fn make_closures(&mut self, group: &[(VarId, &'a Lambda)]) {
        let is_made = |variable: &VarId| self.known[variable].procedure.is_some() && !self.known[variable].is_static();
        let made: Vec<VarId> = group.iter().map(|(variable, _)| *variable).filter(is_made).collect();
        let mut captured = BTreeSet::new();
        for &variable in &made {
            let known = self.known.get_mut(&variable).expect("it was declared");
            known.in_cell = captured.contains(&variable);
            captured.extend(known.needs.iter().copied());
            if known.in_cell {
                let cell = self.code.compute(Operation::Make(Layout::Cell(variable)), &[Atom::ABSENT]);
                self.code.variables.insert(variable, cell);
            }
        }
        for variable in made {
            let known = self.known[&variable].clone();
            let closure = self.make_closure(&known, Some(variable));
            if known.in_cell {
                let cell = self.code.variables[&variable];
                self.code.perform(Operation::Store(Layout::Cell(variable).field(0)), &[cell, closure]);
            } else {
                self.code.variables.insert(variable, closure);
            }
        }
    }

    fn make_closure(&mut self, known: &Known, variable: Option<VarId>) -> Atom {
        let itself = variable.filter(|_| !known.in_cell);
        let captured: Vec<VarId> = known.needs.iter().copied().filter(|&need| Some(need) != itself).collect();
        self.capture(known.procedure.expect("it is used as a value"), &captured)
    }

    fn capture(&mut self, procedure: ProcedureId, variables: &[VarId]) -> Atom {
        if variables.is_empty() {
            return Atom::Closure(procedure);
        }
        let captured: Vec<Atom> = variables.iter().map(|variable| self.code.variables[variable]).collect();
        self.code.compute(Operation::Make(Layout::Closure(procedure)), &captured)
    }

    fn define(&mut self, known: &Known<'a>, variable: Option<VarId>) {
        let name = known.lambda.name.as_deref().unwrap_or("lambda");
        for (clause, &id) in known.lambda.clauses.iter().zip(&known.functions) {
            let parameters: Vec<VarId> = Clause::parameters(clause).collect();
            self.unit.functions[id] = self.body(name.into(), &known.needs, &parameters, &clause.body);
        }
        if let Some(procedure) = known.procedure {
            let itself = known.needs.iter().position(|&need| Some(need) == variable && !known.in_cell);
            self.add_entries(known, procedure, itself);
        }
    }

    fn body(&mut self, name: String, needs: &[VarId], parameters: &[VarId], body: &'a Expr) -> Function {
        self.write(Builder::new(name, Role::Internal, parameters.len() + needs.len()), |this| {
            let given = this.code.parameters();
            let (arguments, captured) = given.split_at(parameters.len());
            this.code.variables.extend(needs.iter().copied().zip(captured.iter().copied()));
            for (&variable, &value) in needs.iter().zip(captured).chain(parameters.iter().zip(arguments)) {
                if !this.program[variable].assigned && !this.known.contains_key(&variable) {
                    this.assume_variable(variable, value);
                }
            }
            parameters.iter().zip(arguments).for_each(|(&variable, &value)| this.hold(variable, value));
            this.deliver(body, Destination::Return);
        })
    }
}
