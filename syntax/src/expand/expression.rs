//! Expanding one expression: macro uses, names, and the dispatch to built-in forms.

use scvc_core::source::Span;
use scvc_core::{Assert, Expr, VarId};

use super::faults::{expect_name, fault, unsupported};
use super::forms::{Handler, Use};
use super::libraries::missing_name;
use super::macros::Role;
use super::make::{branch, name_result, sequence, void};
use super::scope::Binding;
use super::{Expander, Result, prelude};
use crate::object::{Change, Node, Scope, Syntax};

/// Where a form stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Expression,
    /// In a body, whose scope is `edge`.
    Definitions {
        edge: Scope,
        is_module: bool,
    },
    /// Around all the forms of a module.
    ModuleBegin,
}

impl Expander<'_> {
    pub(super) fn expression(&mut self, syntax: &Syntax) -> Result<Expr> {
        self.recovering(|this| {
            this.nested(1, syntax.span, |this| {
                let (syntax, head) = this.expand_head(syntax, Context::Expression, &[])?;
                this.expanded_expression(&syntax, head)
            })
        })
    }

    /// Runs `work`, and then forgets the local variables that it made and the uses of macros that it entered.
    pub(super) fn enclosed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, within, frame) = (self.here.locals.len(), self.here.within, self.frame);
        let result = work(self);
        self.here.locals.truncate(locals);
        (self.here.within, self.frame) = (within, frame);
        result
    }

    pub(super) fn expressions(&mut self, parts: &[Syntax]) -> Result<Vec<Expr>> {
        parts.iter().map(|part| self.expression(part)).collect()
    }

    /// Expands the value of a variable, which names a function that has no name.
    pub(super) fn named_expression(&mut self, syntax: &Syntax, name: &str) -> Result<Expr> {
        self.inferred_name = syntax.list().map(|_| (name.into(), syntax.span));
        let mut expr = self.expression(syntax)?;
        name_result(&mut expr, name);
        Ok(expr)
    }

    /// Applies macros until the form is something else, or starts with one of `stops`. Gives that form, and the
    /// binding of its head, or its own if it is a name.
    pub(super) fn expand_head(
        &mut self,
        syntax: &Syntax,
        context: Context,
        stops: &[Binding],
    ) -> Result<(Syntax, Option<Binding>)> {
        let mut syntax = syntax.clone();
        loop {
            let head = self.meaning(syntax.pairs().0.first().unwrap_or(&syntax));
            let Some(binding) = head.as_ref().filter(|binding| !stops.contains(binding)) else {
                return Ok((syntax, head));
            };
            if let Binding::Builtin(builtin) = binding {
                self.note_form(&syntax, builtin.name);
            }
            let Some(expanded) = self.expand_once(&syntax, binding, context)? else { return Ok((syntax, head)) };
            self.admit(&expanded)?;
            syntax = match context {
                Context::Definitions { edge, .. } => Change::adding(edge).on(&expanded),
                _ => expanded,
            };
        }
    }

    /// What a form stands for, if its head is a macro or a built-in form that works like one.
    fn expand_once(&mut self, syntax: &Syntax, head: &Binding, context: Context) -> Result<Option<Syntax>> {
        if let Some(definition) = self.macro_of(head)? {
            return self.apply_macro(&definition, syntax, Role::Expression, context);
        }
        let Some(form) = head.form().filter(|_| syntax.name().is_none()) else { return Ok(None) };
        match (form.handler, syntax.list()) {
            (Handler::Rewrite(rewrite), _) => rewrite(self, &Use::new(form, syntax)?).map(Some),
            (_, Some([_, target, _]))
                if form.name == "set!"
                    && let Some(Binding::Macro(it)) = self.meaning(target) =>
            {
                self.apply_macro(&it, syntax, Role::Assignment, context)
            }
            _ => Ok(None),
        }
    }

    fn expanded_expression(&mut self, syntax: &Syntax, head: Option<Binding>) -> Result<Expr> {
        let span = syntax.span;
        let implicit = match syntax.node() {
            Node::Name(_) if head.is_none() => Some("#%top"),
            Node::Name(_) => None,
            Node::List(_) | Node::Dotted(..) => (!head.as_ref().is_some_and(is_syntax)).then_some("#%app"),
            _ => Some("#%datum"),
        };
        if let Some(implicit) = implicit.and_then(|name| self.implicit_form(name, syntax)) {
            return self.expression(&syntax.holding(Node::pairs(vec![implicit], Some(syntax))));
        }
        match syntax.node() {
            Node::Name(name) => {
                let binding = head.map_or_else(|| self.resolve_reference(syntax), Ok)?;
                self.value_of(&binding, &name.text, span)
            }
            Node::List(_) | Node::Dotted(..) => self.compound(syntax, head),
            _ => self.literal(syntax),
        }
    }

    /// The `#%app`, `#%datum` or `#%top` that is in force at some syntax, unless that is the usual one.
    fn implicit_form(&mut self, name: &str, syntax: &Syntax) -> Option<Syntax> {
        let implicit = self.has_implicit_forms.then(|| syntax.derived(name))?;
        (self.bindings.home_of(implicit.name()?, self.phase).is_some() && self.builtin_name(&implicit) != Some(name))
            .then_some(implicit)
    }

    fn compound(&mut self, syntax: &Syntax, head: Option<Binding>) -> Result<Expr> {
        let span = syntax.span;
        if let Some(form) = head.as_ref().and_then(Binding::form) {
            match form.handler {
                Handler::Expression(expand) => return expand(self, &Use::new(form, syntax)?),
                Handler::Dotted(expand) => return expand(self, &syntax.after(1)),
                Handler::Definition(_) if form.name == "%splicing" => return self.body(syntax.as_ref(), span),
                Handler::Value(_) => {}
                _ => return Err(form.misplaced(span)),
            }
        }
        match syntax.list() {
            Some([callee, arguments @ ..]) => self.call(callee, head, arguments, span),
            Some([]) => {
                Err(fault(span, "missing procedure expression in `()`").hint("the empty list is written `'()`"))
            }
            None => Err(fault(span, "a call cannot have a `.` before its last argument")),
        }
    }

    /// What follows `#%app`.
    pub(super) fn application(&mut self, syntax: &Syntax) -> Result<Expr> {
        let head = syntax.pairs().0.first().and_then(|callee| self.meaning(callee));
        self.compound(syntax, head.filter(|head| !is_syntax(head)))
    }

    /// What follows `#%datum`.
    pub(super) fn literal(&mut self, syntax: &Syntax) -> Result<Expr> {
        match syntax.keyword() {
            Some(keyword) => Err(fault(syntax.span, format!("the keyword `#:{keyword}` is not an expression"))),
            None => self.quoted(syntax),
        }
    }

    /// What follows `#%top`.
    pub(super) fn top_reference(&mut self, syntax: &Syntax) -> Result<Expr> {
        let binding = self.resolve_reference(syntax)?;
        self.value_of(&binding, syntax.symbol().unwrap_or_default(), syntax.span)
    }

    /// `#%expression`.
    pub(super) fn only_expression(&mut self, form: &Use) -> Result<Expr> {
        let [only] = form.parts else { return form.bad() };
        self.expression(only)
    }

    /// What a name with this binding gives as an expression.
    pub(super) fn value_of(&mut self, binding: &Binding, name: &str, span: Span) -> Result<Expr> {
        let misused = |what: &str| Err(fault(span, format!("`{name}` {what}")));
        match binding.as_value() {
            Binding::Variable(variable) => {
                self.expect_in_reach(*variable, span)?;
                self.note_value(*variable);
                Ok(self.reference(*variable, span))
            }
            Binding::Known(datum) => Ok(datum.clone().map_or(Expr::Absent, Expr::Constant)),
            Binding::Builtin(builtin) => self.builtin_value(*builtin, span),
            Binding::Operator(operator, name) => Ok(self.shared_operator(*operator, name, span)),
            Binding::StructType(info) => self.struct_type_value(info, span),
            Binding::Contracted(export) => Ok(self.monitored_import(export, span)),
            Binding::Free(free) => self.read_free_variable(free),
            Binding::Unsupported(name) => Err(unsupported(span, missing_name(name, None))),
            Binding::Unseen(unseen) => self.unseen_value(unseen, span),
            Binding::Macro(_) | Binding::Alias(_) | Binding::Parameter(_) => {
                misused("is a macro, so it cannot be used as a value")
            }
            Binding::Pattern(..) => misused("is a pattern variable, so it can be used only in a template"),
            Binding::Struct(_) => misused("names a struct type here, not its constructor"),
            Binding::Ambiguous => misused("has several bindings here, and none hides the others"),
        }
    }

    /// A macro can carry a name out of the form that binds it.
    pub(super) fn expect_in_reach(&self, variable: VarId, span: Span) -> Result<()> {
        let declared = &self.program[variable];
        if declared.module_level || self.here.locals.binary_search(&variable).is_ok() {
            return Ok(());
        }
        Err(fault(span, format!("`{}` is used outside the form that binds it", declared.name)))
    }

    pub(super) fn begin(&mut self, form: &Use) -> Result<Expr> {
        let [_, ..] = form.parts else { return form.bad() };
        Ok(sequence(self.expressions(form.parts)?))
    }

    pub(super) fn assignment(&mut self, form: &Use) -> Result<Expr> {
        let [target, value] = form.parts else { return form.bad() };
        let name = expect_name(target, "the variable")?;
        let value = self.named_expression(value, &name.text)?;
        self.assign(target, value)
    }

    pub(super) fn assign(&mut self, target: &Syntax, value: Expr) -> Result<Expr> {
        let name = expect_name(target, "the variable")?;
        let variable = match self.resolve(target)? {
            Binding::Free(free) => return self.assign_free_variable(&free, value),
            Binding::Variable(variable) if !self.program[variable].module_level => {
                self.expect_in_reach(variable, target.span).map(|()| variable)?
            }
            Binding::Variable(variable) if self.here.variables.contains(&variable) => variable,
            Binding::Builtin(builtin) if let Some(variable) = self.assignable_global(builtin, target.span) => variable,
            Binding::Macro(_) | Binding::Pattern(..) => {
                return Err(fault(target.span, format!("cannot change `{name}`, which is a macro")));
            }
            Binding::Unseen(unseen) => return Err(unsupported(target.span, format!("changing {unseen}"))),
            Binding::Operator(..) | Binding::Struct(_) | Binding::StructType(_) => {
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
        let mut choices = self.nested(form.parts.len(), form.span, |this| this.expressions(form.parts))?;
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
        let test = self.expression(test)?;
        if super::conditional::truth(&test) == Some(true) {
            return Ok(void());
        }
        let failure = self.expression(failure)?;
        Ok(Expr::Assert(Box::new(Assert { site: self.site(form.span), expected, test, failure })))
    }

    pub(super) fn attempt(&mut self, form: &Use) -> Result<Expr> {
        let [body, raised, handler] = form.parts else { return form.bad() };
        let Some([raised]) = raised.list() else { return form.bad() };
        let body = self.expression(body)?;
        let scope = self.open_scope();
        let raised = self.bind_local(&scope.on(raised))?;
        Ok(Expr::Try(Box::new(body), raised, Box::new(self.expression(&scope.on(handler))?)))
    }

    /// A call that has an immediate mark.
    pub(super) fn marked_call(&mut self, form: &Use) -> Result<Expr> {
        let [mark, callee, arguments @ ..] = form.parts else { return form.bad() };
        let (mark, callee, site) = (Some(self.expression(mark)?), self.expression(callee)?, self.site(form.span));
        let arguments = arguments.iter().map(|argument| self.expression(argument)).collect::<Result<_>>()?;
        Ok(Expr::Call(Box::new(scvc_core::Call { site, callee, arguments, keywords: Vec::new(), spread: false, mark })))
    }

    /// Whether the code at `span` is the prelude's, where what is known may be folded away.
    pub(super) fn is_library_code(&self, span: Span) -> bool {
        prelude::contains(span)
    }
}

/// Whether Racket has this as syntax. Some of scvc's forms are functions there.
pub(super) fn is_syntax(binding: &Binding) -> bool {
    match binding {
        Binding::Builtin(builtin) => builtin.form.is_some() && builtin.definition.is_none(),
        Binding::Unseen(unseen) => unseen.is_macro(),
        _ => false,
    }
}
