//! What blame messages say: the names of contracts, which are data such as `(listof real?)`, and the complaints.

use scvc_core::monitor::{Complaint, Register};
use scvc_core::{Expr, Name, VarId};
use scvc_scalars::Datum;

use super::frame::Frame;
use super::wrapper::calls_of;
use super::{Generator, Held, Routine};
use crate::contracts::analysis::Known;
use crate::contracts::code::{IntoExpr, exprs, symbol};

impl Generator<'_> {
    pub(super) fn name(&self, held: &Held) -> Expr {
        match self.analysis.known(held.term) {
            Known::Made(made) if let Name::Literal(name) = &made.contract.meaning.name => name.clone().expr(),
            Known::Made(_) => self.code.call(self.name_routine(held), exprs![held.value.clone()]),
            Known::Literal(literal) if matches!(*literal, Datum::Symbol(_) | Datum::List(_)) => {
                Datum::List(vec![symbol("quote"), Datum::clone(&literal)]).expr()
            }
            Known::Literal(literal) => Expr::Constant(literal),
            _ => match self.analysis.closure(held.term) {
                Some((lambda, _)) => self.analysis.program.predicate_name(lambda).expr(),
                None => self.code.support("name-of", vec![self.value(held)]),
            },
        }
    }

    pub(super) fn name_routine(&self, held: &Held) -> VarId {
        let name = &self.made(held).contract.meaning.name;
        let body = |[contract]: [VarId; 1]| self.compose(&self.received(held, contract), name);
        self.routine(Routine::Name(held.term), "name", || self.code.lambda(["contract"], body))
    }

    fn compose(&self, held: &Held, name: &Name) -> Expr {
        match name {
            Name::Literal(datum) => datum.clone().expr(),
            Name::Of(slot) => self.name(&self.slot(held, *slot)),
            Name::Operand(slot) => self.value(&self.slot(held, *slot)),
            Name::AsWritten => self.analysis.program.written(self.made(held).site).expr(),
            Name::List(items) => {
                let items: Vec<_> = items.iter().map(|item| self.compose(held, item)).collect();
                let datum =
                    |item: &Expr| if let Expr::Constant(datum) = item { Some(Datum::clone(datum)) } else { None };
                match items.iter().map(datum).collect() {
                    Some(data) => Datum::List(data).expr(),
                    None => self.code.list(items),
                }
            }
        }
    }
}

impl Frame<'_, '_> {
    /// Makes the record of a fault. A condition has given this `answer`.
    pub(super) fn complaint(&self, complaint: &Complaint, answer: Option<VarId>) -> Expr {
        let (code, value) = (self.generator.code, self.get(Register::VALUE));
        let (function, operands) = match complaint {
            Complaint::Mismatch => ("mismatch", exprs![self.generator.name(&self.held), value]),
            Complaint::Fails(predicate) => ("mismatch", exprs![symbol(predicate), value]),
            Complaint::IsNot(words) => ("not-a", exprs![&**words, value]),
            Complaint::Says(words) => ("saying", exprs![&**words, value]),
            Complaint::Answer => ("in-words", exprs![answer]),
            Complaint::ListLength(length) => ("wrong-list", exprs![value, *length]),
            Complaint::VectorLength(length) => ("wrong-vector", exprs![value, *length]),
            Complaint::Arity(wanted) => {
                ("wrong-procedure", exprs![value, Datum::List(wanted.iter().map(calls_of).collect())])
            }
            Complaint::Condition { keyword, description, shown } => {
                let names = Datum::List(shown.iter().map(|(name, _)| symbol(name)).collect());
                let values = code.list(shown.iter().map(|&(_, register)| self.get(register)).collect());
                let description = description.as_deref().map_or(answer.expr(), IntoExpr::expr);
                ("broken-condition", exprs![*keyword, description, names, values])
            }
        };
        code.support(function, operands)
    }
}
