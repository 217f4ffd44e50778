//! Small constructors of core expressions.

use std::sync::Arc;

use scvc_core::source::Span;
use scvc_core::{Call, Clause, Expr, Lambda, Operator, Receive, SiteId, VarId, table};
use scvc_scalars::Datum;

use super::{Expander, prelude};

pub fn constant(datum: Datum) -> Expr {
    Expr::Constant(Arc::new(datum))
}

pub fn void() -> Expr {
    constant(Datum::Void)
}

pub fn boolean(value: bool) -> Expr {
    constant(Datum::Boolean(value))
}

pub fn null() -> Expr {
    constant(Datum::List(Vec::new()))
}

pub fn branch(test: Expr, yes: Expr, no: Expr) -> Expr {
    Expr::If(Box::new(test), Box::new(yes), Box::new(no))
}

pub fn bind(variable: VarId, value: Expr, body: Expr) -> Expr {
    Expr::Let(variable, Box::new(value), Box::new(body))
}

/// Binds the variables in order.
pub fn bind_all(bindings: Vec<(VarId, Expr)>, body: Expr) -> Expr {
    bindings.into_iter().rev().fold(body, |body, (variable, value)| bind(variable, value, body))
}

pub fn sequence(mut parts: Vec<Expr>) -> Expr {
    let last = parts.pop().unwrap_or_else(void);
    parts.retain(|part| !matches!(part, Expr::Constant(_)));
    match last {
        _ if parts.is_empty() => return last,
        Expr::Begin(more) => parts.extend(more),
        _ => parts.push(last),
    }
    Expr::Begin(parts)
}

/// Whether evaluating it can neither fail nor have an effect.
pub fn is_trivial(expr: &Expr) -> bool {
    matches!(expr, Expr::Constant(_) | Expr::Absent | Expr::Variable(_) | Expr::Lambda(_))
}

/// Gives the name to each anonymous function that the expression may end in, as Racket does.
pub fn name_result(expr: &mut Expr, name: &str) {
    match expr {
        Expr::Lambda(lambda) => drop(lambda.name.get_or_insert_with(|| name.into())),
        Expr::Let(_, _, body) | Expr::Fix(_, body) => name_result(body, name),
        Expr::Receive(receive) => name_result(&mut receive.body, name),
        Expr::Begin(parts) => parts.last_mut().into_iter().for_each(|last| name_result(last, name)),
        Expr::If(_, yes, no) => [yes, no].into_iter().for_each(|arm| name_result(arm, name)),
        _ => {}
    }
}

/// The uses of the user's macros that some code came from, as far as the user wrote them.
#[derive(Clone, Copy)]
pub struct Within {
    outermost: Span,
    innermost: Span,
}

impl Expander<'_> {
    /// Where something written at `span` is reported.
    pub(super) fn user_span(&self, span: Span) -> Span {
        if prelude::contains(span) { self.here.call } else { span }
    }

    /// Where a check that is written at `span` is reported. For one in a macro's template, that is the macro's use.
    pub(super) fn check_span(&self, span: Span) -> Span {
        let span = self.user_span(span);
        let holds = |outer: Span| outer.file == span.file && outer.start <= span.start && span.end <= outer.end;
        self.here.within.filter(|within| !holds(within.outermost)).map_or(span, |within| within.innermost)
    }

    /// Notes that the code from here on comes from the use of a macro at `span`.
    pub(super) fn enter_use(&mut self, span: Span) {
        let innermost = self.check_span(span);
        let outermost = self.here.within.map_or(innermost, |within| within.outermost);
        self.here.within = Some(Within { outermost, innermost });
    }

    pub(super) fn site(&mut self, span: Span) -> SiteId {
        self.program.new_site(self.check_span(span), self.here.party)
    }

    /// The site of a contract or a function, which messages quote from the source.
    pub(super) fn written_site(&mut self, span: Span) -> SiteId {
        self.program.new_site(self.user_span(span), self.here.party)
    }

    pub(super) fn local(&mut self, name: &str) -> VarId {
        let variable = self.program.new_variable(name, false);
        self.here.locals.push(variable);
        variable
    }

    pub(super) fn module_variable(&mut self, name: &str) -> VarId {
        let variable = self.program.new_variable(name, true);
        self.here.variables.insert(variable);
        variable
    }

    pub(super) fn primitive(&mut self, span: Span, name: &str, operands: Vec<Expr>) -> Expr {
        let row = table::find(name).expect("the expander names only primitives that exist");
        Expr::Operate(self.site(span), Operator::Primitive(row), operands)
    }

    /// The items consed onto `tail`.
    pub(super) fn pairs(&mut self, span: Span, items: Vec<Expr>, tail: Expr) -> Expr {
        items.into_iter().rev().fold(tail, |tail, item| self.primitive(span, "cons", vec![item, tail]))
    }

    pub(super) fn plain_call(&mut self, span: Span, callee: Expr, arguments: Vec<Expr>) -> Expr {
        let site = self.site(span);
        Expr::Call(Box::new(Call { site, callee, arguments, keywords: Vec::new(), spread: false, mark: None }))
    }

    pub(super) fn plain_lambda(&mut self, span: Span, name: Option<&str>, required: Vec<VarId>, body: Expr) -> Expr {
        let clause = Clause { required, optional: Vec::new(), rest: None, keywords: Vec::new(), body };
        let (site, name) = (self.written_site(span), name.map(String::from));
        Expr::Lambda(Box::new(Lambda { site, name, clauses: vec![clause], is_struct_predicate: false }))
    }

    /// Binds the values of `producer`.
    pub(super) fn receive(&mut self, span: Span, variables: Vec<VarId>, producer: Expr, body: Expr) -> Expr {
        match producer {
            Expr::Values(values) if values.len() == variables.len() => {
                bind_all(variables.into_iter().zip(values).collect(), body)
            }
            _ if variables.len() == 1 => bind(variables[0], producer, body),
            _ => Expr::Receive(Box::new(Receive { site: self.site(span), variables, rest: None, producer, body })),
        }
    }

    /// Adds a binding of the value to `bindings`, and gives the variable.
    pub(super) fn keep(&mut self, name: &str, value: Expr, bindings: &mut Vec<(VarId, Expr)>) -> Expr {
        if let Expr::Constant(_) | Expr::Absent = value {
            return value;
        }
        let variable = self.local(name);
        bindings.push((variable, value));
        Expr::Variable(variable)
    }
}
