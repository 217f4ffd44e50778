//! Code that macros lift out to the top level of their module.

use scvc_core::{Form, VarId};
use scvc_eval::Value;

use super::convert::syntax_value;
use super::kernel::Operands;
use crate::expand::body::Body;
use crate::expand::fill::built_in;
use crate::expand::make::Within;
use crate::expand::order::Binds;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::{Change, Syntax};

/// An expression that is to be evaluated just before the top-level form that it was lifted out of.
pub struct Lifted {
    variable: VarId,
    value: Syntax,
    within: Option<Within>,
}

/// Takes an expression, and gives a name for its value.
pub(super) fn lift<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (flip, variable) = (expander.across_macro(), expander.module_variable("lifted"));
    let name = Change::adding(expander.new_scope(false)).on(&built_in("lifted", operands.span));
    expander.spend(8, operands.span)?;
    expander.bind_once(&name, Binding::Variable(variable))?;
    expander.here.lifted.push(Lifted { variable, value: flip.on(operands.syntax(0)?), within: expander.here.within });
    Ok(syntax_value(name))
}

/// Takes a form, and `require` or `end`. Does the `require` now, or puts the form at the end of the module.
pub(super) fn lift_form<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let form = expander.across_macro().on(operands.syntax(0)?);
    expander.spend(8, operands.span)?;
    match operands.word(1) {
        "require" => expander.require_here(&form)?,
        _ => expander.add_to_end(form),
    }
    Ok(Value::Void)
}

impl Expander<'_> {
    /// In the first pass, lifted code becomes a definition like any other.
    pub(in crate::expand) fn define_lifted(&mut self, body: &mut Body) {
        for Lifted { variable, value, .. } in std::mem::take(&mut self.here.lifted) {
            body.push(Binds::One(variable), value.span, move |this| this.expression(&value));
        }
    }

    /// In the second, it is expanded after the form that it came from.
    pub(in crate::expand) fn expand_lifted(&mut self) -> Result<Vec<Form>> {
        let mut forms = Vec::new();
        for Lifted { variable, value, within } in std::mem::take(&mut self.here.lifted) {
            let expr = self.enclosed(|this| {
                this.here.within = within;
                this.expression(&value)
            })?;
            forms.extend(self.nested(1, value.span, Self::expand_lifted)?);
            forms.push(Form::Define(variable, expr));
        }
        Ok(forms)
    }
}
