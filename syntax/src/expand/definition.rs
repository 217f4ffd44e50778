//! `define` and `define-values`.

use scvc_core::source::Span;

use super::body::Body;
use super::faults::{expect_list, expect_name, expected, fault};
use super::fill::fill;
use super::forms::Use;
use super::order::Binds;
use super::{Expander, Result};
use crate::object::Syntax;

/// The name and the value that `(define header body ...)` gives it.
pub fn function_definition(header: &Syntax, body: &[Syntax], span: Span) -> Result<(Syntax, Syntax)> {
    if header.name().is_some() {
        return match body {
            [value] => Ok((header.clone(), value.clone())),
            [] => Err(fault(span, "this definition has no value")),
            [_, extra, ..] => Err(fault(extra.span, "a variable is defined by one expression, and this is a second")),
        };
    }
    let ([inner, parameters @ ..], rest) = header.pairs() else {
        return Err(expected(header, "a name, or `(name parameter ...)`"));
    };
    let formals = Syntax::new_pairs(parameters.to_vec(), rest.cloned(), header.span);
    function_definition(inner, &[fill!(span, "(lambda $0 $1)", formals, body)], span)
}

impl Expander<'_> {
    pub(super) fn definition(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [header, rest @ ..] = form.parts else { return form.bad() };
        let (name, value) = function_definition(header, rest, form.span)?;
        self.define_one(&name, value, form.span, body)
    }

    fn define_one(&mut self, name: &Syntax, value: Syntax, span: Span, body: &mut Body) -> Result<()> {
        let text = expect_name(name, "the definition")?.text.clone();
        let variable = self.define_variable(name, body)?;
        body.push(Binds::One(variable), span, move |this| this.named_expression(&value, &text));
        Ok(())
    }

    /// The paper's `define*`, whose last parameter takes the rest.
    pub(super) fn variadic_definition(&mut self, form: &Use) -> Result<Syntax> {
        let [header, body @ ..] = form.parts else { return form.bad() };
        let Some([name, first @ .., last]) = header.list() else { return form.bad() };
        Ok(fill!(form.span, "(define ($0 $1 . $2) $3)", name, first, last, body))
    }

    pub(super) fn define_values(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [names, value] = form.parts else { return form.bad() };
        let (names, value) = (expect_list(names, "a list of names")?, value.clone());
        if let [name] = names {
            return self.define_one(name, value, form.span, body);
        }
        if self.define_static_property(names, &value, body)? {
            return Ok(());
        }
        let variables = names.iter().map(|name| self.define_variable(name, body)).collect::<Result<_>>()?;
        body.push(Binds::Many(variables), form.span, move |this| this.expression(&value));
        Ok(())
    }
}
