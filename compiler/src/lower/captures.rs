//! The free variables of every function, and which named functions are used as values.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Call, Clause, Expr, Form, Lambda, Program, VarId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// A named function is called, in a way that it accepts.
    Called,
    Value,
}

pub type Uses = BTreeSet<(VarId, Use)>;

pub struct Captures<'a> {
    program: &'a Program,
    functions: FxHashMap<VarId, &'a Lambda>,
    /// By the address of a clause's or a `Try`'s body. Module-level variables are left out.
    free: FxHashMap<*const Expr, Uses>,
    used_as_value: FxHashSet<VarId>,
}

impl<'a> Captures<'a> {
    pub fn of(program: &'a Program, forms: &[&'a Form]) -> Self {
        let mut captures = Captures {
            program,
            functions: FxHashMap::default(),
            free: FxHashMap::default(),
            used_as_value: FxHashSet::default(),
        };
        for form in forms {
            if let Form::Define(variable, value) = form {
                captures.note_binding(*variable, value);
            }
        }
        forms.iter().for_each(|form| captures.visit(form.expr(), &mut Uses::new()));
        captures
    }

    pub fn free_in(&self, body: &Expr) -> &Uses {
        &self.free[&std::ptr::from_ref(body)]
    }

    pub fn is_used_as_value(&self, variable: VarId) -> bool {
        self.used_as_value.contains(&variable)
    }

    /// The named function that a call goes to, and the index of the clause. A marked call always goes
    /// through a closure.
    pub fn target(&self, call: &Call) -> Option<(VarId, usize)> {
        let (Expr::Variable(variable) | Expr::EarlyVariable(_, variable)) = call.callee else { return None };
        let clauses = &self.functions.get(&variable).filter(|_| !call.spread && call.mark.is_none())?.clauses;
        Some((variable, clauses.iter().position(|clause| accepts(clause, call))?))
    }

    fn note_binding(&mut self, variable: VarId, value: &'a Expr) {
        if let (Expr::Lambda(lambda), false) = (value, self.program[variable].assigned) {
            self.functions.insert(variable, lambda);
        }
    }

    fn note_use(&mut self, variable: VarId, how: Use, uses: &mut Uses) {
        if how == Use::Value {
            self.used_as_value.insert(variable);
        }
        if !self.program[variable].module_level {
            uses.insert((variable, how));
        }
    }

    fn visit(&mut self, expr: &'a Expr, uses: &mut Uses) {
        match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) | Expr::Assign(variable, _) => {
                self.note_use(*variable, Use::Value, uses);
            }
            Expr::Lambda(lambda) => return self.visit_lambda(lambda, uses),
            Expr::Let(variable, value, _) => self.note_binding(*variable, value),
            Expr::Fix(functions, body) => {
                self.functions.extend(functions.iter().map(|(variable, lambda)| (*variable, lambda)));
                functions.iter().for_each(|(_, lambda)| self.visit_lambda(lambda, uses));
                self.visit(body, uses);
                return forget(functions.iter().map(|(variable, _)| *variable), uses);
            }
            Expr::Try(body, raised, handler) => {
                self.visit_body(body, [], uses);
                self.visit(handler, uses);
                return forget([*raised], uses);
            }
            Expr::Call(call) => {
                if let Some((variable, _)) = self.target(call) {
                    self.note_use(variable, Use::Called, uses);
                    let arguments = call.arguments.iter().chain(call.keywords.iter().map(|(_, argument)| argument));
                    return arguments.for_each(|argument| self.visit(argument, uses));
                }
            }
            _ => {}
        }
        expr.each_child(|child| self.visit(child, uses));
        match expr {
            Expr::Let(variable, ..) => forget([*variable], uses),
            Expr::Receive(receive) => forget(receive.variables.iter().copied().chain(receive.rest), uses),
            _ => {}
        }
    }

    fn visit_lambda(&mut self, lambda: &'a Lambda, uses: &mut Uses) {
        lambda.clauses.iter().for_each(|clause| self.visit_body(&clause.body, clause.parameters(), uses));
    }

    fn visit_body(&mut self, body: &'a Expr, parameters: impl IntoIterator<Item = VarId>, uses: &mut Uses) {
        let mut free = Uses::new();
        self.visit(body, &mut free);
        forget(parameters, &mut free);
        uses.extend(&free);
        self.free.insert(body, free);
    }
}

fn forget(variables: impl IntoIterator<Item = VarId>, uses: &mut Uses) {
    for variable in variables {
        uses.remove(&(variable, Use::Called));
        uses.remove(&(variable, Use::Value));
    }
}

fn accepts(clause: &Clause, call: &Call) -> bool {
    let is_given = |keyword: &str| call.keywords.iter().any(|(given, _)| given == keyword);
    let is_allowed = |given: &str| clause.keywords.iter().any(|parameter| parameter.keyword == given);
    clause.accepts_count(call.arguments.len())
        && call.keywords.iter().all(|(given, _)| is_allowed(given))
        && clause.keywords.iter().all(|parameter| !parameter.required || is_given(&parameter.keyword))
}
