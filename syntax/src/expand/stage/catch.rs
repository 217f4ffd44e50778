//! Faults that a program asks to handle itself.

use scvc_core::Expr;
use scvc_core::diagnostic::Diagnostic;
use scvc_eval::Value;
use scvc_scalars::Datum;

use super::kernel::opaque;
use super::run::RAISED;
use crate::expand::faults::is_refusal;
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

impl<'p> Expander<'p> {
    /// A program may handle its own faults, but not scvc's limits.
    pub(super) fn may_catch(&self, fault: &Diagnostic) -> bool {
        !self.faults.is_fatal && !fault.message.is_empty() && !is_refusal(fault)
    }

    /// The exception that compile-time code sees for a fault.
    pub(super) fn syntax_error_of(&mut self, fault: Diagnostic) -> Result<Value<'p>> {
        if let Some((value, _)) = self.evaluator.raised.take_if(|(_, own)| **own == fault) {
            return Ok(value);
        }
        self.call_prelude("%syntax-error-of", vec![Value::string(&fault.message, false), opaque(fault, "diagnostic")])
    }

    /// `convert-compile-time-error` and `convert-syntax-error`: the expression, or else one that raises its fault.
    pub(in crate::expand) fn convert_fault(&mut self, form: &Use) -> Result<Expr> {
        let [expression] = form.parts else { return form.bad() };
        let fault = match self.all_or_nothing(|this| this.expression(expression)) {
            Err(fault) if self.may_catch(&fault) => fault,
            other => return other,
        };
        let raise = match (fault.hint.as_deref(), form.name()) {
            (Some(RAISED), "convert-syntax-error") => return Err(fault),
            (Some(RAISED), _) => "(raise (exn:fail $0 (current-continuation-marks)))",
            _ => "(raise (exn:fail:syntax $0 (current-continuation-marks) '()))",
        };
        self.expression(&fill!(form.span, raise, Syntax::new_literal(Datum::String(fault.message), form.span)))
    }
}
