//! Multiple values.

use scvc_core::{Expr, Operator, Receive};

use super::forms::Use;
use super::make::{bind, sequence};
use super::{Expander, Result};

impl Expander<'_> {
    pub(super) fn values(&mut self, form: &Use) -> Result<Expr> {
        let values = self.expressions(form.parts)?;
        Ok(match <[Expr; 1]>::try_from(values) {
            Ok([only]) if is_single(&only) => only,
            Ok([only]) => {
                let variable = self.local("value");
                bind(variable, only, Expr::Variable(variable))
            }
            Err(values) => Expr::Values(values),
        })
    }

    /// `(%receive (name ... . rest) producer body)`.
    pub(super) fn receive_form(&mut self, form: &Use) -> Result<Expr> {
        let [formals, producer, body] = form.parts else { return form.bad() };
        let producer = self.expression(producer)?;
        let scope = self.open_scope();
        let (formals, body) = (&scope.on(formals), &scope.on(body));
        let (names, rest) = formals.pairs();
        let variables = names.iter().map(|name| self.bind_local(name)).collect::<Result<_>>()?;
        let rest = rest.map(|rest| self.bind_local(rest)).transpose()?;
        let body = self.expression(body)?;
        Ok(Expr::Receive(Box::new(Receive { site: self.site(form.span), variables, rest, producer, body })))
    }

    pub(super) fn begin0(&mut self, form: &Use) -> Result<Expr> {
        let [first, rest @ ..] = form.parts else { return form.bad() };
        let (producer, mut rest) = (self.expression(first)?, self.expressions(rest)?);
        let kept = self.local("result");
        if is_single(&producer) {
            rest.push(Expr::Variable(kept));
            return Ok(bind(kept, producer, sequence(rest)));
        }
        rest.push(self.primitive(form.span, "%list->values", vec![Expr::Variable(kept)]));
        let (site, body) = (self.site(form.span), sequence(rest));
        Ok(Expr::Receive(Box::new(Receive { site, variables: Vec::new(), rest: Some(kept), producer, body })))
    }
}

/// Whether the expression surely gives one value, if any.
fn is_single(expr: &Expr) -> bool {
    match expr {
        Expr::Call(_) | Expr::Values(_) => false,
        Expr::Operate(_, Operator::Primitive(row), _) => row.name != "%list->values",
        Expr::Let(_, _, body) | Expr::Fix(_, body) => is_single(body),
        Expr::Receive(receive) => is_single(&receive.body),
        Expr::Begin(parts) => parts.last().is_none_or(is_single),
        Expr::If(_, first, second) | Expr::Try(first, _, second) => is_single(first) && is_single(second),
        _ => true,
    }
}
