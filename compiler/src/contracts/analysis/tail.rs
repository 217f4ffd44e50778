//! Which procedures may end in a tail call of a wrapper. Only their wrappers need to mark their calls.

use scvc_core::Expr;

use super::{Analysis, Environment, TermId, holds_throughout};

impl Analysis<'_> {
    /// Whether every chain of tail calls from a procedure stays among known functions.
    pub fn returns_itself(&self, procedure: TermId) -> bool {
        holds_throughout(&self.returns_itself, procedure, |procedure| {
            let ((lambda, captured), mut callees) = (self.closure(procedure)?, Vec::new());
            lambda.clauses.iter().for_each(|clause| self.tail_callees(&clause.body, &captured, &mut callees));
            Some(callees)
        })
    }

    /// Adds what an expression may call in tail position, itself or through its local functions.
    fn tail_callees(&self, expr: &Expr, captured: &Environment, callees: &mut Vec<TermId>) {
        let tails: Vec<&Expr> = match expr {
            Expr::If(_, yes, no) => vec![yes, no],
            Expr::Begin(parts) => parts.last().into_iter().collect(),
            Expr::Let(_, _, tail) | Expr::Try(_, _, tail) => vec![tail],
            Expr::Receive(receive) => vec![&receive.body],
            Expr::Fix(functions, body) => {
                let clauses = functions.iter().flat_map(|(_, lambda)| &lambda.clauses);
                clauses.map(|clause| &clause.body).chain([&**body]).collect()
            }
            Expr::Call(call) => {
                if !matches!(call.callee, Expr::Variable(local) if self.is_inner_function(local, captured)) {
                    callees.push(self.resolve(&call.callee, captured));
                }
                Vec::new()
            }
            _ => Vec::new(),
        };
        tails.into_iter().for_each(|tail| self.tail_callees(tail, captured, callees));
    }
}
