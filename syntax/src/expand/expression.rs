//! Expanding one expression: macro uses, names, and the dispatch to built-in forms.

use scvc_core::source::Span;
use scvc_core::{Assert, Expr, VarId};

use super::faults::{expect_name, fault, unsupported};
use super::forms::{Handler, Use};
use super::make::{branch, name_result, sequence, void};
use super::scope::{Binding, Scope};
use super::{Expander, Result, prelude};
use crate::read::{Node, Syntax};

impl Expander {
    pub(super) fn expression(&mut self, syntax: &Syntax, scope: Scope) -> Result<Expr> {
        self.nested(1, syntax.span, |this| {
            let (syntax, head) = this.expand_head(syntax, scope)?;
            this.expanded_expression(&syntax, head, scope)
        })
    }

    pub(super) fn expressions(&mut self, parts: &[Syntax], scope: Scope) -> Result<Vec<Expr>> {
        parts.iter().map(|part| self.expression(part, scope)).collect()
    }

    /// Expands the value of a variable, which names a function that has no name.
    pub(super) fn named_expression(&mut self, syntax: &Syntax, scope: Scope, name: &str) -> Result<Expr> {
        let mut expr = self.expression(syntax, scope)?;
        name_result(&mut expr, name);
        Ok(expr)
    }

    /// Applies macros until the form is something else. Gives that, and the binding of its head.
    pub(super) fn expand_head(&mut self, syntax: &Syntax, scope: Scope) -> Result<(Syntax, Option<Binding>)> {
        let mut syntax = syntax.clone();
        loop {
            let head = syntax.pairs().0.first().and_then(|head| self.meaning(head, scope));
            let Some(binding) = &head else { return Ok((syntax, head)) };
            syntax = match (self.macro_of(binding)?, binding.form()) {
                (Some(rules), _) => self.apply_macro(&rules, &syntax, scope)?,
                (_, Some(form)) if let Handler::Rewrite(rewrite) = form.handler => {
                    rewrite(self, &Use::new(form, &syntax, scope)?)?
                }
                _ => return Ok((syntax, head)),
            };
            self.admit(&syntax)?;
        }
    }

    fn expanded_expression(&mut self, syntax: &Syntax, head: Option<Binding>, scope: Scope) -> Result<Expr> {
        let span = syntax.span;
        if let Some(form) = head.as_ref().and_then(Binding::form) {
            match form.handler {
                Handler::Expression(expand) => return expand(self, &Use::new(form, syntax, scope)?),
                Handler::Value(_) => {}
                _ => return Err(form.misplaced(span)),
            }
        }
        match &syntax.node {
            Node::Name(name) => {
                let binding = self.resolve(name, span, scope)?;
                match self.identifier_macro_use(&binding, syntax, scope)? {
                    Some(expr) => Ok(expr),
                    None => self.value_of(&binding, &name.text, span),
                }
            }
            Node::Literal(datum) => Ok(Expr::Constant(datum.clone())),
            Node::Vector(_) | Node::Box(_) | Node::Hash(..) => self.quoted(syntax),
            Node::List(items) => match items.split_first() {
                Some((callee, arguments)) => self.call(callee, head, arguments, span, scope),
                None => {
                    Err(fault(span, "missing procedure expression in `()`").hint("the empty list is written `'()`"))
                }
            },
            Node::Dotted(..) => Err(fault(span, "a call cannot have a `.` before its last argument")),
            Node::Keyword(keyword) => Err(fault(span, format!("the keyword `#:{keyword}` is not an expression"))),
        }
    }

    /// Expands `syntax` by the macro of `binding`, if that is an identifier macro.
    fn identifier_macro_use(&mut self, binding: &Binding, syntax: &Syntax, scope: Scope) -> Result<Option<Expr>> {
        let Some(rules) = self.macro_of(binding)?.filter(|rules| rules.is_identifier_macro) else { return Ok(None) };
        let result = self.apply_macro(&rules, syntax, scope)?;
        self.admit(&result)?;
        self.expression(&result, scope).map(Some)
    }

    /// What a name with this binding gives as an expression.
    pub(super) fn value_of(&mut self, binding: &Binding, name: &str, span: Span) -> Result<Expr> {
        match binding.as_value() {
            Binding::Variable(variable) => Ok(self.reference(*variable, span)),
            Binding::Known(datum) => Ok(datum.clone().map_or(Expr::Absent, Expr::Constant)),
            Binding::Builtin(builtin) => self.builtin_value(*builtin, span),
            Binding::Operator(operator, name) => Ok(self.shared_operator(*operator, name, span)),
            Binding::Contracted(export) => Ok(self.monitored_import(export, span)),
            Binding::Free(free) => self.read_free_variable(free),
            Binding::Unsupported(name) => Err(unsupported(span, format!("`{name}`"))),
            Binding::Macro(_) => Err(fault(span, format!("`{name}` is a macro, so it cannot be used as a value"))),
            Binding::Struct(_) => Err(fault(span, format!("`{name}` names a struct type here, not its constructor"))),
        }
    }

    pub(super) fn begin(&mut self, form: &Use) -> Result<Expr> {
        let [_, ..] = form.parts else { return form.bad() };
        Ok(sequence(self.expressions(form.parts, form.scope)?))
    }

    pub(super) fn assignment(&mut self, form: &Use) -> Result<Expr> {
        let [target, value] = form.parts else { return form.bad() };
        let name = expect_name(target, "the variable")?;
        let whole = Syntax::new_pairs(vec![form.head.clone(), target.clone(), value.clone()], None, form.span);
        if let Some(binding) = self.lookup(name, form.scope)
            && let Some(expr) = self.identifier_macro_use(&binding, &whole, form.scope)?
        {
            return Ok(expr);
        }
        let value = self.named_expression(value, form.scope, &name.text)?;
        self.assign(target, value, form.scope)
    }

    pub(super) fn assign(&mut self, target: &Syntax, value: Expr, scope: Scope) -> Result<Expr> {
        let name = expect_name(target, "the variable")?;
        let variable = match self.resolve(name, target.span, scope)? {
            Binding::Free(free) => return self.assign_free_variable(&free, value),
            Binding::Variable(variable) if !self.program[variable].module_level || self.groups.is_open(variable) => {
                variable
            }
            Binding::Builtin(builtin) if let Some(variable) = self.assignable_global(builtin, target.span) => variable,
            Binding::Macro(_) => return Err(fault(target.span, format!("cannot change `{name}`, which is a macro"))),
            Binding::Operator(..) | Binding::Struct(_) => {
                return Err(unsupported(target.span, format!("changing `{name}`, which a struct defines")));
            }
            _ => {
                let message = format!("cannot change `{name}`, which another module defines");
                return Err(fault(target.span, message));
            }
        };
        Ok(self.assign_twins(variable, value, target.span))
    }

    pub(super) fn assign_variable(&mut self, variable: VarId, value: Expr, span: Span) -> Expr {
        self.program.variables[variable.index()].assigned = true;
        match self.reference(variable, span) {
            early @ Expr::EarlyVariable(..) => {
                let mut kept = Vec::new();
                let value = self.keep("value", value, &mut kept);
                super::make::bind_all(kept, Expr::Begin(vec![early, Expr::Assign(variable, Box::new(value))]))
            }
            _ => Expr::Assign(variable, Box::new(value)),
        }
    }

    /// `•`. A top level that has one stands for any client.
    pub(super) fn unknown(&mut self, span: Span) -> Result<Expr> {
        if self.here.is_top_level {
            self.program.parties[self.here.party.index()].unknown = true;
        }
        Ok(Expr::Unknown(self.site(span)))
    }

    pub(super) fn amb(&mut self, form: &Use) -> Result<Expr> {
        let mut choices = self.nested(form.parts.len(), form.span, |this| this.expressions(form.parts, form.scope))?;
        let Some(last) = choices.pop() else { return form.bad() };
        Ok(choices
            .into_iter()
            .rev()
            .fold(last, |rest, choice| branch(Expr::Unknown(self.site(form.span)), choice, rest)))
    }

    pub(super) fn assertion(&mut self, form: &Use) -> Result<Expr> {
        let [expected, test, failure] = form.parts else { return form.bad() };
        let expected = match expected.datum() {
            Some(scvc_scalars::Datum::String(text)) => text,
            other => other.map(|datum| datum.to_string()).unwrap_or_default(),
        };
        let test = self.expression(test, form.scope)?;
        if super::conditional::truth(&test) == Some(true) {
            return Ok(void());
        }
        let failure = self.expression(failure, form.scope)?;
        Ok(Expr::Assert(Box::new(Assert { site: self.site(form.span), expected, test, failure })))
    }

    pub(super) fn attempt(&mut self, form: &Use) -> Result<Expr> {
        let [body, raised, handler] = form.parts else { return form.bad() };
        let Some([raised]) = raised.list() else { return form.bad() };
        let body = self.expression(body, form.scope)?;
        let scope = self.scopes.open(form.scope);
        let raised = self.bind_local(raised, scope)?;
        Ok(Expr::Try(Box::new(body), raised, Box::new(self.expression(handler, scope)?)))
    }

    /// Whether the code at `span` is the prelude's, where what is known may be folded away.
    pub(super) fn is_library_code(&self, span: Span) -> bool {
        prelude::contains(span)
    }
}
