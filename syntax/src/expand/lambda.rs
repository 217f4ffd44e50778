//! Functions and their parameters.

use std::rc::Rc;

use scvc_core::source::Span;
use scvc_core::{Clause, Expr, Keyword, Lambda};

use super::faults::{expect_list, expect_name, expected, fault};
use super::fill::fill;
use super::forms::Use;
use super::make::{bind_all, branch};
use super::{Expander, Result, prelude};
use crate::object::{Symbol, Syntax};

/// One clause of a function, as written.
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub rest: Option<Syntax>,
    pub body: Vec<Syntax>,
    /// Whether it is a template whose body has a `set!`.
    pub assigns: bool,
    pub span: Span,
}

pub struct Parameter {
    pub name: Syntax,
    pub keyword: Option<Symbol>,
    pub default: Option<Syntax>,
}

impl Function {
    pub fn parse(formals: &Syntax, body: &[Syntax], span: Span) -> Result<Rc<Function>> {
        let (items, rest) = formals.pairs();
        let mut parameters: Vec<Parameter> = Vec::new();
        let mut items = items.iter();
        let mut seen_optional = false;
        while let Some(mut item) = items.next() {
            let keyword = item.keyword().map(Symbol::from);
            if let Some(keyword) = &keyword {
                if parameters.iter().any(|earlier| earlier.keyword.as_ref() == Some(keyword)) {
                    return Err(fault(item.span, format!("the keyword `#:{keyword}` is used twice")));
                }
                item = items.next().ok_or_else(|| expected(item, "a parameter after this keyword"))?;
            }
            let (name, default) = match item.list() {
                Some([name, default]) => (name, Some(default.clone())),
                _ => (item, None),
            };
            expect_name(name, "the parameter")?;
            if keyword.is_none() {
                if seen_optional && default.is_none() {
                    return Err(fault(item.span, "a parameter after an optional one needs a default value too"));
                }
                seen_optional = default.is_some();
            }
            parameters.push(Parameter { name: name.clone(), keyword, default });
        }
        rest.map(|rest| expect_name(rest, "the parameter")).transpose()?;
        let assigns = prelude::contains(span) && body.iter().any(|form| form.mentions("set!"));
        Ok(Rc::new(Function { parameters, rest: rest.cloned(), body: body.to_vec(), assigns, span }))
    }

    /// The clauses of a `case-lambda`.
    pub fn parse_clauses(clauses: &[Syntax]) -> Result<Vec<Rc<Function>>> {
        let parse = |clause: &Syntax| match clause.list() {
            Some([formals, body @ ..]) => Function::parse(formals, body, clause.span),
            _ => Err(expected(clause, "a clause of `case-lambda`: `[(parameter ...) body ...]`")),
        };
        clauses.iter().map(parse).collect()
    }

    pub fn accepts(&self, count: usize, keywords: &[&str]) -> bool {
        let positional = || self.parameters.iter().filter(|parameter| parameter.keyword.is_none());
        let by_keyword =
            || self.parameters.iter().filter_map(|it| Some((it.keyword.as_deref()?, it.default.is_some())));
        count >= positional().filter(|parameter| parameter.default.is_none()).count()
            && (self.rest.is_some() || count <= positional().count())
            && keywords.iter().all(|given| by_keyword().any(|(keyword, _)| keyword == *given))
            && by_keyword().all(|(keyword, optional)| optional || keywords.contains(&keyword))
    }
}

impl Expander<'_> {
    pub(super) fn lambda(&mut self, form: &Use) -> Result<Expr> {
        let [formals, body @ ..] = form.parts else { return form.bad() };
        self.function(&[Function::parse(formals, body, form.span)?], None, form.span)
    }

    pub(super) fn case_lambda(&mut self, form: &Use) -> Result<Expr> {
        self.function(&Function::parse_clauses(form.parts)?, None, form.span)
    }

    /// The paper's `λ*`, whose last parameter takes the rest.
    pub(super) fn variadic_lambda(&mut self, form: &Use) -> Result<Syntax> {
        let [formals, body @ ..] = form.parts else { return form.bad() };
        let [first @ .., last] = expect_list(formals, "a list of parameters")? else { return form.bad() };
        Ok(fill!(form.span, "(lambda ($0 . $1) $2)", first, last, body))
    }

    pub(super) fn function(&mut self, clauses: &[Rc<Function>], name: Option<&str>, span: Span) -> Result<Expr> {
        let site = self.written_site(span);
        let clauses = self.delayed(|this| {
            clauses.iter().map(|clause| this.enclosed(|this| this.clause(clause))).collect::<Result<_>>()
        })?;
        Ok(Expr::Lambda(Box::new(Lambda { site, name: name.map(String::from), clauses, is_struct_predicate: false })))
    }

    fn clause(&mut self, function: &Function) -> Result<Clause> {
        let scope = self.open_scope();
        let (mut required, mut optional, mut keywords, mut defaults) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for parameter in &function.parameters {
            let default = parameter
                .default
                .as_ref()
                .map(|default| self.named_expression(&scope.on(default), parameter.name.symbol().unwrap_or_default()))
                .transpose()?;
            let mut variable = self.bind_local(&scope.on(&parameter.name))?;
            if let Some(default) = default.filter(|default| !matches!(default, Expr::Absent)) {
                let given = self.local(parameter.name.symbol().unwrap_or_default());
                let missing = self.primitive(parameter.name.span, "%absent?", vec![Expr::Variable(given)]);
                defaults.push((variable, branch(missing, default, Expr::Variable(given))));
                variable = given;
            }
            let is_required = parameter.default.is_none();
            match &parameter.keyword {
                Some(keyword) => {
                    keywords.push(Keyword { keyword: keyword.to_string(), required: is_required, item: variable })
                }
                None if is_required => required.push(variable),
                None => optional.push(variable),
            }
        }
        keywords.sort_by(|left, right| left.keyword.cmp(&right.keyword));
        let rest = function.rest.as_ref().map(|rest| self.bind_local(&scope.on(rest))).transpose()?;
        let body =
            self.nested(defaults.len(), function.span, |this| this.body(&scope.on_all(&function.body), function.span))?;
        Ok(Clause { required, optional, rest, keywords, body: bind_all(defaults, body) })
    }
}
