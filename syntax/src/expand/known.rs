//! What is known of a template's arguments when it is copied. Its checks of a literal or of a
//! built-in procedure are answered here, and never reach the program.

use scvc_core::source::Span;
use scvc_core::table::{Implementation, Kind, Primitive};
use scvc_core::{Expr, Operator};
use scvc_scalars::Datum;
use scvc_scalars::print::format_arity;

use super::make::{boolean, constant};
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    pub(super) fn operate(&mut self, row: &'static Primitive, operands: Vec<Expr>, span: Span) -> Expr {
        if let ("%format-arity", [Expr::Constant(template)]) = (row.name, &operands[..])
            && let Datum::String(template) = &**template
        {
            return format_arity(template).map_or(boolean(false), |count| constant(Datum::Number(count.into())));
        }
        let known = match (row.implementation, &operands[..]) {
            (Implementation::Test(kind), [operand]) if self.is_library_code(span) => literal_is(operand, kind),
            _ => None,
        };
        known.map_or_else(|| Expr::Operate(self.site(span), Operator::Primitive(row), operands), boolean)
    }

    /// Answers a template's question about an argument that is a built-in procedure, so that the
    /// procedure need not be made.
    pub(super) fn known_answer(&mut self, row: &Primitive, parts: &[Syntax], span: Span) -> Result<Option<bool>> {
        let subject = parts.first().filter(|_| self.is_library_code(span));
        let Some(binding) = subject.and_then(|subject| self.meaning(subject)) else { return Ok(None) };
        if !self.is_known_procedure(&binding)? {
            return Ok(None);
        }
        Ok(match (row.implementation, parts) {
            (Implementation::Test(kind), _) => Some(kind == Kind::Procedure),
            (_, [_, count]) if row.name == "procedure-arity-includes?" => match self.literal_count(count) {
                Some(count) => Some(self.known_procedure_accepts(&binding, count)?),
                None => None,
            },
            _ => None,
        })
    }

    fn literal_count(&mut self, syntax: &Syntax) -> Option<usize> {
        let known = if let Some(Binding::Known(datum)) = self.meaning(syntax) { datum } else { None };
        match syntax.literal().or(known.as_deref())? {
            Datum::Number(scvc_scalars::Number::Small(count)) => usize::try_from(*count).ok(),
            _ => None,
        }
    }

    fn known_procedure_accepts(&mut self, binding: &Binding, count: usize) -> Result<bool> {
        Ok(match binding.as_value() {
            Binding::Builtin(builtin) => self.clauses_of(*builtin)?.iter().any(|clause| clause.accepts(count, &[])),
            Binding::Operator(operator, _) => self.program.operand_count(*operator) == count,
            _ => false,
        })
    }
}

/// Whether a literal is of a kind, for the kinds that templates ask about most.
fn literal_is(operand: &Expr, kind: Kind) -> Option<bool> {
    let datum = match operand {
        Expr::Absent => return Some(kind == Kind::Absent),
        Expr::Constant(datum) => &**datum,
        _ => return None,
    };
    let small = if let Datum::Number(scvc_scalars::Number::Small(small)) = datum { Some(*small) } else { None };
    match kind {
        Kind::Absent | Kind::Procedure => Some(false),
        Kind::False => Some(matches!(datum, Datum::Boolean(false))),
        Kind::Null => Some(matches!(datum, Datum::List(items) if items.is_empty())),
        Kind::List => Some(matches!(datum, Datum::List(_))),
        Kind::Symbol => Some(matches!(datum, Datum::Symbol(_))),
        Kind::String => Some(matches!(datum, Datum::String(_))),
        Kind::Char => Some(matches!(datum, Datum::Char(_))),
        Kind::Number | Kind::Real | Kind::Integer | Kind::ExactInteger => small.map(|_| true),
        Kind::Natural => small.map(|small| small >= 0),
        _ => None,
    }
}
