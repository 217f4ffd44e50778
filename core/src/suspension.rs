//! Which code may suspend: reach an [`Op::Suspend`] that no [`Op::Delimit`] inside it stops.
//!
//! Calls of functions that are known by name are followed. Any other call is taken to suspend.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::table::{Callbacks, Implementation, Op};
use crate::{Call, Expr, Form, Lambda, Operator, Program, VarId};

pub struct Suspending {
    /// The variables that always hold one function, and whether a call of that may suspend.
    functions: FxHashMap<VarId, bool>,
    /// Whether an expression may run code that the text does not show, such as a contract's.
    runs_hidden_code: fn(&Expr) -> bool,
}

impl Suspending {
    pub fn of<'e>(
        program: &Program,
        forms: impl Iterator<Item = &'e Form>,
        runs_hidden_code: fn(&Expr) -> bool,
    ) -> Suspending {
        let known = named_functions(program, forms);
        let functions = known.keys().map(|&variable| (variable, false)).collect();
        let mut suspending = Suspending { functions, runs_hidden_code };
        let (mut callers, mut found) = (FxHashMap::<VarId, FxHashSet<VarId>>::default(), Vec::new());
        for (&variable, lambda) in &known {
            let mut suspends = false;
            for clause in &lambda.clauses {
                each_evaluated(&clause.body, &mut |expr| {
                    suspends |= suspending.itself(expr);
                    if let Expr::Call(call) = expr
                        && let Some(callee) = callee_of(call)
                    {
                        callers.entry(callee).or_default().insert(variable);
                    }
                });
            }
            found.extend(suspends.then_some(variable));
        }
        while let Some(variable) = found.pop() {
            suspending.functions.insert(variable, true);
            found.extend(callers.remove(&variable).unwrap_or_default());
        }
        suspending
    }

    /// Whether the expression may suspend once its operands have been evaluated.
    pub fn itself(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Call(call) => callee_of(call).and_then(|callee| self.functions.get(&callee)).is_none_or(|&it| it),
            Expr::Operate(_, Operator::Primitive(row), _) if row.is(Op::Suspend) || row.is(Op::Resume) => true,
            _ => (self.runs_hidden_code)(expr),
        }
    }

    /// Whether evaluating it may suspend.
    pub fn may_suspend(&self, expr: &Expr) -> bool {
        let mut suspends = false;
        each_evaluated(expr, &mut |inner| suspends |= self.itself(inner));
        suspends
    }
}

/// Whether it may run the code of a contract, by attaching one, using data under one, or asking about one.
pub fn runs_contracts(expr: &Expr) -> bool {
    match expr {
        Expr::Monitor(..) | Expr::Operate(_, Operator::GetField(..) | Operator::SetField(..), _) => true,
        Expr::Operate(_, Operator::Primitive(row), _) => {
            row.callbacks() != Callbacks::None
                || matches!(row.implementation, Implementation::Intrinsic(Op::Reflect(_)))
        }
        _ => false,
    }
}

/// The variable that a call names as its callee.
pub fn callee_of(call: &Call) -> Option<VarId> {
    if let Expr::Variable(variable) | Expr::EarlyVariable(_, variable) = call.callee { Some(variable) } else { None }
}

/// The variables that are bound to a function and never assigned.
pub fn named_functions<'e>(program: &Program, forms: impl Iterator<Item = &'e Form>) -> FxHashMap<VarId, &'e Lambda> {
    let mut functions = FxHashMap::default();
    for form in forms {
        if let Form::Define(variable, Expr::Lambda(lambda)) = form {
            functions.insert(*variable, &**lambda);
        }
        form.expr().walk(&mut |expr| match expr {
            Expr::Let(variable, value, _) if let Expr::Lambda(lambda) = &**value => {
                functions.insert(*variable, &**lambda);
            }
            Expr::Fix(group, _) => functions.extend(group.iter().map(|(variable, lambda)| (*variable, lambda))),
            _ => {}
        });
    }
    functions.retain(|&variable, _| !program[variable].assigned);
    functions
}

/// Visits an expression and all inside it, but for the bodies of functions.
fn each_evaluated(expr: &Expr, visit: &mut impl FnMut(&Expr)) {
    visit(expr);
    match expr {
        Expr::Lambda(_) => {}
        Expr::Fix(_, body) => each_evaluated(body, visit),
        _ => expr.each_child(|child| each_evaluated(child, visit)),
    }
}
