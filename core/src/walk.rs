//! Visiting the expressions directly inside an expression, in the order of evaluation.

use super::{Expr, Form};

/// One traversal, by shared or by unique reference.
macro_rules! each_child {
    ($expr:expr, $visit:ident, $iter:ident, $($borrow:tt)+) => {
        match $expr {
            Expr::Constant(_) | Expr::Absent | Expr::Variable(_) | Expr::EarlyVariable(..) | Expr::Unknown(_) => {}
            Expr::Assign(_, value) => $visit(value),
            Expr::Lambda(lambda) => lambda.clauses.$iter().for_each(|clause| $visit($($borrow)+ clause.body)),
            Expr::If(test, yes, no) => {
                $visit(test);
                $visit(yes);
                $visit(no);
            }
            Expr::Begin(parts) | Expr::Operate(_, _, parts) | Expr::Values(parts) => parts.$iter().for_each($visit),
            Expr::Let(_, first, second) | Expr::Try(first, _, second) => {
                $visit(first);
                $visit(second);
            }
            Expr::Fix(functions, body) => {
                let clauses = functions.$iter().flat_map(|(_, lambda)| lambda.clauses.$iter());
                clauses.for_each(|clause| $visit($($borrow)+ clause.body));
                $visit(body);
            }
            Expr::Call(call) => {
                $visit($($borrow)+ call.callee);
                call.arguments.$iter().for_each(&mut $visit);
                call.keywords.$iter().for_each(|(_, argument)| $visit(argument));
                call.mark.$iter().for_each($visit);
            }
            Expr::Receive(receive) => {
                $visit($($borrow)+ receive.producer);
                $visit($($borrow)+ receive.body);
            }
            Expr::Assert(assert) => {
                $visit($($borrow)+ assert.test);
                $visit($($borrow)+ assert.failure);
            }
            Expr::Contract(_, contract) => contract.slots.$iter().for_each(|slot| $visit($($borrow)+ slot.contract)),
            Expr::Monitor(_, slot, value, parties) => {
                $visit($($borrow)+ slot.contract);
                $visit(value);
                parties.$iter().for_each($visit);
            }
        }
    };
}

impl Expr {
    pub fn each_child<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        each_child!(self, visit, iter, &)
    }

    pub fn each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        each_child!(self, visit, iter_mut, &mut)
    }

    /// Visits this expression and all inside it, outermost first.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        self.each_child(|child| child.walk(visit));
    }
}

impl Form {
    pub fn expr(&self) -> &Expr {
        let (Form::Define(_, expr) | Form::Run(expr) | Form::Print(expr)) = self;
        expr
    }

    pub fn expr_mut(&mut self) -> &mut Expr {
        let (Form::Define(_, expr) | Form::Run(expr) | Form::Print(expr)) = self;
        expr
    }
}
