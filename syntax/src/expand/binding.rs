//! The `let` family.

use scvc_core::source::Span;
use scvc_core::{Expr, VarId};

use super::faults::{expect_list, expect_name, expected};
use super::fill::fill;
use super::forms::Use;
use super::make::bind;
use super::scope::Binding;
use super::{Dialect, Expander, Result};
use crate::object::Syntax;

/// `[name value]` or `[(name ...) value]`.
struct Clause<'s> {
    names: &'s [Syntax],
    value: &'s Syntax,
    span: Span,
}

impl Expander<'_> {
    /// Binds a name, which has a new scope, to a new variable.
    pub(super) fn bind_local(&mut self, syntax: &Syntax) -> Result<VarId> {
        let variable = self.local(syntax.symbol().unwrap_or_default());
        self.bind_once(syntax, Binding::Variable(variable)).map(|()| variable)
    }

    fn clauses<'s>(&self, clauses: &'s Syntax, form: &Use) -> Result<Vec<Clause<'s>>> {
        let several = form.name().ends_with("-values");
        let shape = if several { "`[(name ...) value]`" } else { "`[name value]`" };
        let items = expect_list(clauses, &format!("a list of bindings, each {shape}"))?;
        let is_bare = form.name() == "let" && self.here.dialect > Dialect::Racket && clauses.head().is_some();
        let items = if is_bare { std::slice::from_ref(clauses) } else { items };
        let parse = |clause: &'s Syntax| {
            let Some([names, value]) = clause.list() else {
                return Err(expected(clause, &format!("a binding: {shape}")));
            };
            let names = if several { expect_list(names, "a list of names")? } else { std::slice::from_ref(names) };
            Ok(Clause { names, value, span: clause.span })
        };
        items.iter().map(parse).collect()
    }

    /// `let`, `let*`, `let-values` and `let*-values`.
    pub(super) fn let_form(&mut self, form: &Use) -> Result<Expr> {
        let [clauses, body @ ..] = form.parts else { return form.bad() };
        if form.name() == "let" && clauses.name().is_some() {
            return self.named_let(form);
        }
        let clauses = self.clauses(clauses, form)?;
        self.nested(clauses.len(), form.span, |this| {
            let in_turn = form.name().contains('*');
            let scope = this.open_scope();
            let mut bound = Vec::new();
            for clause in clauses {
                let value = if in_turn { scope.on(clause.value) } else { clause.value.clone() };
                let value = match clause.names {
                    [only] => this.named_expression(&value, only.symbol().unwrap_or_default())?,
                    _ => this.expression(&value)?,
                };
                let bind = |name| if in_turn { this.rebind_local(name) } else { this.bind_local(name) };
                bound.push((
                    clause.span,
                    scope.on_all(clause.names).iter().map(bind).collect::<Result<Vec<_>>>()?,
                    value,
                ));
            }
            let body = this.body(&scope.on_all(body), form.span)?;
            Ok(bound.into_iter().rev().fold(body, |body, (span, names, value)| this.receive(span, names, value, body)))
        })
    }

    /// Binds a new variable that hides any earlier one. The code that saw that is already expanded.
    fn rebind_local(&mut self, syntax: &Syntax) -> Result<VarId> {
        let name = expect_name(syntax, "the variable")?;
        let variable = self.local(&name.text);
        self.index_binder(syntax, &Binding::Variable(variable));
        self.rebind(name, Binding::Variable(variable));
        Ok(variable)
    }

    fn named_let(&mut self, form: &Use) -> Result<Expr> {
        let [name, clauses, body @ ..] = form.parts else { return form.bad() };
        let clauses = self.clauses(clauses, form)?;
        let arguments = clauses.iter().map(|clause| self.expression(clause.value)).collect::<Result<_>>()?;
        let parameters: Vec<Syntax> = clauses.iter().flat_map(|clause| clause.names).cloned().collect();
        parameters.iter().try_for_each(|parameter| expect_name(parameter, "the variable").map(drop))?;
        let scope = self.open_scope();
        let variable = self.bind_local(&scope.on(name))?;
        let function = scope.on(&fill!(form.span, "(lambda ($0) $1)", parameters, body));
        let function = self.named_expression(&function, name.symbol().unwrap_or_default())?;
        let call = self.plain_call(form.span, Expr::Variable(variable), arguments);
        Ok(match function {
            Expr::Lambda(lambda) if !self.program[variable].assigned => {
                Expr::Fix(vec![(variable, *lambda)], Box::new(call))
            }
            _ => bind(variable, Expr::Absent, Expr::Begin(vec![Expr::Assign(variable, Box::new(function)), call])),
        })
    }

    /// `letrec` and `letrec-values` are bodies that start with definitions.
    pub(super) fn letrec(&mut self, form: &Use) -> Result<Syntax> {
        let [clauses, body @ ..] = form.parts else { return form.bad() };
        let define = |clause: &Clause| fill!(clause.span, "(define-values ($0) $1)", clause.names, clause.value);
        let definitions: Vec<Syntax> = self.clauses(clauses, form)?.iter().map(define).collect();
        Ok(fill!(form.span, "(let () $0 (let () $1))", definitions, body))
    }
}
