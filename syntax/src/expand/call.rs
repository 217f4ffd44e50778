//! Calls: of values, of primitives and struct operations, and `apply` and `list`.

use scvc_core::source::Span;
use scvc_core::table::{More, Primitive};
use scvc_core::{Call, Expr};

use super::faults::{expected, fault};
use super::forms::Use;
use super::make::{bind_all, boolean, branch, is_trivial, null, void};
use super::prelude::Builtin;
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::Syntax;

pub struct Argument<'s> {
    pub keyword: Option<&'s str>,
    pub value: &'s Syntax,
}

/// Pairs each keyword with what follows it.
pub fn split_arguments(parts: &[Syntax]) -> Result<Vec<Argument<'_>>> {
    let mut arguments: Vec<Argument> = Vec::with_capacity(parts.len());
    let mut parts = parts.iter();
    while let Some(part) = parts.next() {
        let keyword = part.keyword();
        if let Some(text) = keyword.filter(|_| arguments.iter().any(|earlier| earlier.keyword == keyword)) {
            return Err(fault(part.span, format!("the keyword `#:{text}` is used twice")));
        }
        let value = if keyword.is_some() { parts.next().filter(|value| value.keyword().is_none()) } else { Some(part) };
        arguments.push(Argument { keyword, value: value.ok_or_else(|| expected(part, "a value after this keyword"))? });
    }
    Ok(arguments)
}

fn takes(row: &Primitive, count: usize) -> bool {
    count == row.operands || (count > row.operands && row.more != More::No)
}

impl Expander<'_> {
    pub(super) fn call(
        &mut self,
        callee: &Syntax,
        binding: Option<Binding>,
        parts: &[Syntax],
        span: Span,
    ) -> Result<Expr> {
        if matches!(binding, None | Some(Binding::Unsupported(_))) && callee.name().is_some() {
            self.resolve_head(callee).inspect_err(|_| self.seek_refusals(parts))?;
        }
        let arguments = split_arguments(parts)?;
        let is_plain = arguments.len() == parts.len();
        match binding.as_ref().map(Binding::as_value) {
            Some(Binding::Operator(operator, _))
                if is_plain && self.program.operand_count(*operator) == parts.len() =>
            {
                let operands = self.expressions(parts)?;
                return Ok(Expr::Operate(self.site(span), *operator, operands));
            }
            Some(Binding::Builtin(builtin)) => {
                if let Some(row) = builtin.row.filter(|row| is_plain && takes(row, parts.len())) {
                    return self.primitive_call(row, parts, span);
                }
                if let Some(expr) = self.template_call(*builtin, &arguments, span)? {
                    return Ok(expr);
                }
                self.refuse_shortfall(*builtin, &arguments, span)?;
            }
            _ => {}
        }
        let callee = self.expression(callee)?;
        self.value_call(callee, &arguments, false, span)
    }

    fn value_call(&mut self, mut callee: Expr, given: &[Argument], spread: bool, span: Span) -> Result<Expr> {
        let values = given.iter().map(|argument| self.expression(argument.value)).collect::<Result<Vec<_>>>()?;
        // The core language evaluates keyword arguments last, so any others keep their turn in variables.
        let reorders = !given.is_sorted_by_key(|argument| argument.keyword) && !values.iter().all(is_trivial);
        let (mut kept, mut arguments, mut keywords) = (Vec::new(), Vec::new(), Vec::new());
        if reorders && !matches!(callee, Expr::Unknown(_)) {
            callee = self.keep("function", callee, &mut kept);
        }
        for (argument, value) in given.iter().zip(values) {
            let value = if reorders { self.keep("argument", value, &mut kept) } else { value };
            match argument.keyword {
                Some(keyword) => keywords.push((keyword.to_string(), value)),
                None => arguments.push(value),
            }
        }
        keywords.sort_by(|left, right| left.0.cmp(&right.0));
        let call = Call { site: self.site(span), callee, arguments, keywords, spread, mark: None };
        Ok(bind_all(kept, Expr::Call(Box::new(call))))
    }

    fn primitive_call(&mut self, row: &'static Primitive, parts: &[Syntax], span: Span) -> Result<Expr> {
        if let Some(known) = self.known_answer(row, parts, span)? {
            return Ok(boolean(known));
        }
        if parts.len() == row.operands || row.more == More::Any {
            let operands = self.expressions(parts)?;
            return Ok(self.operate(row, operands, span));
        }
        let mut operands = self.nested(parts.len(), span, |this| this.expressions(parts))?;
        let mut kept = Vec::new();
        if row.more == More::Chain || !operands[2..].iter().all(is_trivial) {
            operands = operands.into_iter().map(|operand| self.keep("operand", operand, &mut kept)).collect();
        }
        let result = if row.more == More::Chain {
            let links: Vec<Expr> = operands.windows(2).map(|pair| self.operate(row, pair.to_vec(), span)).collect();
            let links: Vec<Expr> = links.into_iter().map(|link| self.keep("holds", link, &mut kept)).collect();
            links.into_iter().rev().reduce(|rest, link| branch(link, rest, boolean(false)))
        } else {
            operands.into_iter().reduce(|left, right| self.operate(row, vec![left, right], span))
        };
        Ok(bind_all(kept, result.unwrap_or_else(void)))
    }

    /// A use of a form that is a function in Racket, where it is not well formed, fails when it runs.
    pub(super) fn call_as_value(&mut self, form: &Use) -> Result<Expr> {
        let arguments = split_arguments(form.parts)?;
        if let Some(builtin) = Builtin::find(form.name()) {
            self.refuse_shortfall(builtin, &arguments, form.span)?;
        }
        let callee = self.expression(form.head)?;
        self.value_call(callee, &arguments, false, form.span)
    }

    /// A call of the prelude's function that has the name of this form.
    pub(super) fn call_as_function(&mut self, form: &Use) -> Result<Expr> {
        self.call(form.head, Builtin::find(form.name()).map(Binding::Builtin), form.parts, form.span)
    }

    pub(super) fn apply(&mut self, form: &Use) -> Result<Expr> {
        let [callee, rest @ ..] = form.parts else { return self.call_as_value(form) };
        let arguments = split_arguments(rest)?;
        if arguments.iter().all(|argument| argument.keyword.is_some()) {
            return self.call_as_value(form);
        }
        if let ([list], Some("values")) = (rest, self.builtin_name(callee)) {
            let list = self.expression(list)?;
            return Ok(self.primitive(form.span, "%list->values", vec![list]));
        }
        let callee = self.private_expression(callee)?;
        self.value_call(callee, &arguments, true, form.span)
    }

    /// `list` and `list*`.
    pub(super) fn list(&mut self, form: &Use) -> Result<Expr> {
        if form.parts.iter().any(|part| part.keyword().is_some()) || (form.name() == "list*" && form.parts.is_empty()) {
            return self.call_as_value(form);
        }
        let mut items = self.nested(form.parts.len(), form.span, |this| this.expressions(form.parts))?;
        let tail = if form.name() == "list*" { items.pop() } else { None };
        Ok(self.pairs(form.span, items, tail.unwrap_or_else(null)))
    }
}
