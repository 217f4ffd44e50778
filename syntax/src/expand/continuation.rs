//! `call/cc` and `let/cc`, whose continuations can only escape.
//!
//! One that is plainly kept for later is refused here. One that gets out unseen stops the program
//! with the same message if it is ever re-entered.

use scvc_core::{Expr, Operator, VarId};

use super::faults::unsupported;
use super::fill::fill;
use super::forms::Use;
use super::{Expander, Result};

impl Expander<'_> {
    pub(super) fn call_with_continuation(&mut self, form: &Use) -> Result<Expr> {
        let [receiver] = form.parts else { return self.call_as_value(form) };
        let rewritten = match self.builtin_head(receiver) {
            Some(("lambda" | "λ", [formals, body @ ..]))
                if let Some([name]) = formals.list()
                    && name.name().is_some() =>
            {
                fill!(form.span, "(let/cc $0 $1)", name, body)
            }
            _ => fill!(form.span, "(let ([receiver $0]) (let/cc continuation (receiver continuation)))", receiver),
        };
        self.expression(&rewritten)
    }

    /// `(%escaping-only continuation body)`.
    pub(super) fn escaping_only(&mut self, form: &Use) -> Result<Expr> {
        let [name, body] = form.parts else { return form.bad() };
        let (name, body) = (self.expression(name)?, self.expression(body)?);
        match name {
            Expr::Variable(continuation) if gives(&body, continuation) || stores(&body, continuation) => {
                let what = "re-entering a continuation, and this one is kept for later";
                Err(unsupported(form.span, what).hint("`let/ec` makes a continuation that only escapes"))
            }
            _ => Ok(body),
        }
    }
}

/// Whether the expression may give the variable's value, or a function that uses it.
fn gives(expr: &Expr, variable: VarId) -> bool {
    match expr {
        Expr::Variable(other) => *other == variable,
        Expr::Lambda(_) => {
            let mut uses = false;
            expr.walk(&mut |inner| uses |= matches!(inner, Expr::Variable(other) if *other == variable));
            uses
        }
        Expr::Let(_, _, body) | Expr::Fix(_, body) => gives(body, variable),
        Expr::Begin(parts) => parts.last().is_some_and(|last| gives(last, variable)),
        Expr::If(_, yes, no) => gives(yes, variable) || gives(no, variable),
        Expr::Operate(_, operator, parts) if builds(*operator) => parts.iter().any(|part| gives(part, variable)),
        Expr::Values(parts) => parts.iter().any(|part| gives(part, variable)),
        _ => false,
    }
}

fn builds(operator: Operator) -> bool {
    match operator {
        Operator::Primitive(row) => matches!(row.name, "cons" | "mcons" | "box" | "vector"),
        other => matches!(other, Operator::Construct(_)),
    }
}

/// Whether the expression puts the continuation in a variable or in mutable data, or hands it to itself.
fn stores(expr: &Expr, variable: VarId) -> bool {
    let any_gives = |parts: &[Expr]| parts.iter().any(|part| gives(part, variable));
    let mut found = false;
    expr.walk(&mut |inner| {
        found |= match inner {
            Expr::Assign(_, value) => gives(value, variable),
            Expr::Operate(_, Operator::SetField(..), parts) => any_gives(parts),
            Expr::Operate(_, Operator::Primitive(row), parts) => row.stores.is_some() && any_gives(parts),
            Expr::Call(call) => {
                matches!(call.callee, Expr::Variable(callee) if callee == variable) && any_gives(&call.arguments)
            }
            _ => false,
        }
    });
    found
}
