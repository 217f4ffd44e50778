//! Calls: of values, of primitives and struct operations, and `apply` and `values`.

use scvc_scalars::Datum;
use scvc_scalars::print::format_arity;

use super::faults::{expected, fault};
use super::forms::Use;
use super::make::{bind, bind_all, boolean, branch, constant, is_trivial, null, sequence, void};
use super::scope::{Binding, Scope};
use super::{Expander, Result};
use crate::core::{Call, Expr, Operator, Receive};
use crate::read::Syntax;
use crate::source::Span;
use crate::table::{Implementation, Kind, More, Primitive};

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

impl Expander {
    pub(super) fn call(
        &mut self,
        callee: &Syntax,
        binding: Option<Binding>,
        parts: &[Syntax],
        span: Span,
        scope: Scope,
    ) -> Result<Expr> {
        let arguments = split_arguments(parts)?;
        let is_plain = arguments.len() == parts.len();
        match binding.as_ref().map(Binding::as_value) {
            Some(Binding::Operator(operator, _))
                if is_plain && self.program.operand_count(*operator) == parts.len() =>
            {
                let operands = self.expressions(parts, scope)?;
                return Ok(Expr::Operate(self.site(span), *operator, operands));
            }
            Some(Binding::Builtin(builtin)) => {
                if let Some(row) = builtin.row.filter(|row| is_plain && takes(row, parts.len())) {
                    return self.primitive_call(row, parts, span, scope);
                }
                if let Some(expr) = self.template_call(*builtin, &arguments, span, scope)? {
                    return Ok(expr);
                }
            }
            _ => {}
        }
        let callee = self.expression(callee, scope)?;
        self.value_call(callee, &arguments, false, span, scope)
    }

    fn value_call(
        &mut self,
        mut callee: Expr,
        given: &[Argument],
        spread: bool,
        span: Span,
        scope: Scope,
    ) -> Result<Expr> {
        let values = given.iter().map(|argument| self.expression(argument.value, scope)).collect::<Result<Vec<_>>>()?;
        // The core language evaluates keyword arguments last, so any others keep their turn in variables.
        let reorders = !given.is_sorted_by_key(|argument| argument.keyword) && !values.iter().all(is_trivial);
        let (mut kept, mut arguments, mut keywords) = (Vec::new(), Vec::new(), Vec::new());
        if reorders {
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
        Ok(bind_all(kept, Expr::Call(Box::new(Call { site: self.site(span), callee, arguments, keywords, spread }))))
    }

    fn primitive_call(&mut self, row: &'static Primitive, parts: &[Syntax], span: Span, scope: Scope) -> Result<Expr> {
        if let Some(known) = self.known_answer(row, parts, span, scope)? {
            return Ok(boolean(known));
        }
        if parts.len() == row.operands || row.more == More::Any {
            let operands = self.expressions(parts, scope)?;
            return Ok(self.operate(row, operands, span));
        }
        let mut operands = self.nested(parts.len(), span, |this| this.expressions(parts, scope))?;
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

    fn operate(&mut self, row: &'static Primitive, operands: Vec<Expr>, span: Span) -> Expr {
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
    fn known_answer(&mut self, row: &Primitive, parts: &[Syntax], span: Span, scope: Scope) -> Result<Option<bool>> {
        let subject = parts.first().filter(|_| self.is_library_code(span));
        let Some(binding) = subject.and_then(|subject| self.meaning(subject, scope)) else { return Ok(None) };
        if !self.is_known_procedure(&binding)? {
            return Ok(None);
        }
        Ok(match (row.implementation, parts) {
            (Implementation::Test(kind), _) => Some(kind == Kind::Procedure),
            (_, [_, count]) if row.name == "procedure-arity-includes?" => match self.literal_count(count, scope) {
                Some(count) => Some(self.known_procedure_accepts(&binding, count)?),
                None => None,
            },
            _ => None,
        })
    }

    fn literal_count(&mut self, syntax: &Syntax, scope: Scope) -> Option<usize> {
        let known = if let Some(Binding::Known(datum)) = self.meaning(syntax, scope) { datum } else { None };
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

    /// A use of a form that is a function in Racket, where it is not well formed, fails when it runs.
    pub(super) fn call_as_value(&mut self, form: &Use) -> Result<Expr> {
        let callee = self.expression(form.head, form.scope)?;
        self.value_call(callee, &split_arguments(form.parts)?, false, form.span, form.scope)
    }

    pub(super) fn apply(&mut self, form: &Use) -> Result<Expr> {
        let [callee, rest @ ..] = form.parts else { return self.call_as_value(form) };
        let arguments = split_arguments(rest)?;
        if arguments.iter().all(|argument| argument.keyword.is_some()) {
            return self.call_as_value(form);
        }
        if let ([list], Some("values")) = (rest, self.builtin_name(callee, form.scope)) {
            let list = self.expression(list, form.scope)?;
            return Ok(self.primitive(form.span, "%list->values", vec![list]));
        }
        let callee = self.private_expression(callee, form.scope)?;
        self.value_call(callee, &arguments, true, form.span, form.scope)
    }

    pub(super) fn values(&mut self, form: &Use) -> Result<Expr> {
        let values = self.expressions(form.parts, form.scope)?;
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
        let producer = self.expression(producer, form.scope)?;
        let scope = self.scopes.open(form.scope);
        let (names, rest) = formals.pairs();
        let variables = names.iter().map(|name| self.bind_local(name, scope)).collect::<Result<_>>()?;
        let rest = rest.map(|rest| self.bind_local(rest, scope)).transpose()?;
        let body = self.expression(body, scope)?;
        Ok(Expr::Receive(Box::new(Receive { site: self.site(form.span), variables, rest, producer, body })))
    }

    pub(super) fn begin0(&mut self, form: &Use) -> Result<Expr> {
        let [first, rest @ ..] = form.parts else { return form.bad() };
        let (producer, mut rest) = (self.expression(first, form.scope)?, self.expressions(rest, form.scope)?);
        let kept = self.local("result");
        if is_single(&producer) {
            rest.push(Expr::Variable(kept));
            return Ok(bind(kept, producer, sequence(rest)));
        }
        rest.push(self.primitive(form.span, "%list->values", vec![Expr::Variable(kept)]));
        let (site, body) = (self.site(form.span), sequence(rest));
        Ok(Expr::Receive(Box::new(Receive { site, variables: Vec::new(), rest: Some(kept), producer, body })))
    }

    /// `list` and `list*`.
    pub(super) fn list(&mut self, form: &Use) -> Result<Expr> {
        if form.parts.iter().any(|part| part.keyword().is_some()) || (form.name() == "list*" && form.parts.is_empty()) {
            return self.call_as_value(form);
        }
        let mut items = self.nested(form.parts.len(), form.span, |this| this.expressions(form.parts, form.scope))?;
        let tail = if form.name() == "list*" { items.pop() } else { None };
        Ok(self.pairs(form.span, items, tail.unwrap_or_else(null)))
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
