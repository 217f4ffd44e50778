//! Lets `racket/trace` tell a tail call from any other, in the programs that use it.
//!
//! The prelude sets a flag just before it calls a traced function. Here each function is made to take the flag when it
//! starts, and to put it back just before a tail call. So the flag travels along tail calls and no others.
//!
//! A call's immediate mark travels the same way, but a monitor hides it, and `-O` removes monitors. The flag is a plain
//! variable, whose assignments the verifier sees and keeps.

use scvc_core::{Expr, Form, Lambda, Module, Program, VarId};

use super::Expander;
use super::make::{bind, boolean};

const FLAG: &str = "%in-traced-call?";

impl Expander<'_> {
    pub(super) fn follow_tail_calls(&mut self, modules: &mut [Module]) {
        let Some(flag) = self.reached_global(FLAG) else { return };
        let mut pass = Pass { program: &mut self.program, flag };
        for form in modules.iter_mut().flat_map(|module| &mut module.body) {
            pass.expression(form.expr_mut(), None);
        }
        // Any function may now read the flag, so the prelude defines it first.
        modules[0].body.sort_by_key(|form| !matches!(form, Form::Define(variable, _) if *variable == flag));
    }
}

struct Pass<'a> {
    program: &'a mut Program,
    flag: VarId,
}

impl Pass<'_> {
    /// `taken` holds what the flag was when the function around started, which is what a read of it gives.
    fn expression(&mut self, expr: &mut Expr, taken: Option<VarId>) {
        match expr {
            Expr::Variable(variable) if *variable == self.flag => *variable = taken.unwrap_or(self.flag),
            Expr::Lambda(lambda) => self.function(lambda),
            Expr::Fix(functions, body) => {
                functions.iter_mut().for_each(|(_, lambda)| self.function(lambda));
                self.expression(body, taken);
            }
            _ => expr.each_child_mut(|child| self.expression(child, taken)),
        }
    }

    /// A function that calls none is left pure. If it finds the flag set, it returns straight to the code that clears it.
    fn function(&mut self, lambda: &mut Lambda) {
        for clause in &mut lambda.clauses {
            let mut calls = false;
            clause.body.walk(&mut |inner| calls |= matches!(inner, Expr::Call(_)));
            if calls {
                let (taken, mut body) = (self.program.new_variable("traced?", false), take(&mut clause.body));
                self.expression(&mut body, Some(taken));
                self.tail(&mut body, taken);
                let cleared = Expr::Begin(vec![Expr::Assign(self.flag, Box::new(boolean(false))), body]);
                clause.body = bind(taken, Expr::Variable(self.flag), cleared);
            }
        }
    }

    fn tail(&mut self, expr: &mut Expr, taken: VarId) {
        match expr {
            Expr::If(_, yes, no) => [yes, no].into_iter().for_each(|branch| self.tail(branch, taken)),
            Expr::Begin(parts) => parts.last_mut().into_iter().for_each(|last| self.tail(last, taken)),
            Expr::Let(_, _, body) | Expr::Fix(_, body) => self.tail(body, taken),
            Expr::Receive(receive) => self.tail(&mut receive.body, taken),
            Expr::Call(call) => {
                // The operands may make calls of their own, so the flag is set after the last of them.
                let keyword = call.keywords.last_mut().map(|(_, operand)| operand);
                let last = keyword.or(call.arguments.last_mut()).unwrap_or(&mut call.callee);
                let value = self.program.new_variable("operand", false);
                let restore = Expr::Assign(self.flag, Box::new(Expr::Variable(taken)));
                *last = bind(value, take(last), Expr::Begin(vec![restore, Expr::Variable(value)]));
            }
            _ => {}
        }
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Absent)
}
