//! Templates: prelude functions that are expanded afresh at each call, with every site placed at
//! the user's call. The copy gives the verifier its context, the optimiser its specialisation, and
//! errors their place.
//!
//! An argument that is a literal or a built-in procedure is not put in a variable. The parameter
//! becomes another name for it, so that `(map car pairs)` is a loop that takes `car` directly.

use std::rc::Rc;

use scvc_core::source::Span;
use scvc_core::table::More;
use scvc_core::{Expr, Operator, StructStyle, VarId};

use super::call::Argument;
use super::fill::{built_in, fill};
use super::lambda::Function;
use super::libraries::public_name;
use super::make::{bind_all, null};
use super::prelude::{Builtin, Kind, Parsed};
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    /// Expands a call of a template, unless `builtin` is none or does not accept the arguments.
    pub(super) fn template_call(
        &mut self,
        builtin: Builtin,
        arguments: &[Argument],
        span: Span,
    ) -> Result<Option<Expr>> {
        let Some(Parsed::Function(clauses)) = self.template_of(builtin)? else { return Ok(None) };
        let keywords: Vec<&str> = arguments.iter().filter_map(|argument| argument.keyword).collect();
        let count = arguments.len() - keywords.len();
        let Some(clause) = clauses.iter().find(|clause| clause.accepts(count, &keywords)) else { return Ok(None) };
        self.nested(arguments.len(), span, |this| {
            let mut bindings = Vec::new();
            let mut given = Vec::new();
            for argument in arguments {
                given.push((argument.keyword, this.argument(argument.value, clause, &mut bindings)?));
            }
            let body = this.placed_at(span, |this| this.template_body(clause, given, &mut bindings))?;
            this.note_copied_functions(&body);
            Ok(Some(bind_all(bindings, body)))
        })
    }

    fn template_body(
        &mut self,
        clause: &Function,
        given: Vec<(Option<&str>, Binding)>,
        bindings: &mut Vec<(VarId, Expr)>,
    ) -> Result<Expr> {
        let scope = self.open_scope();
        let mut positional = given.iter().filter(|(keyword, _)| keyword.is_none());
        for parameter in &clause.parameters {
            let argument = match parameter.keyword.as_deref() {
                None => positional.next(),
                wanted => given.iter().find(|(keyword, _)| *keyword == wanted),
            };
            let binding = match (argument, &parameter.default) {
                (None | Some((_, Binding::Known(None))), Some(default)) => {
                    self.argument(&scope.on(default), clause, bindings)?
                }
                (Some((_, binding)), _) => binding.clone(),
                (None, None) => Binding::Known(None),
            };
            self.bind_parameter(&scope.on(&parameter.name), binding)?;
        }
        if let Some(rest) = &clause.rest {
            let items = positional.map(|(_, binding)| self.value_of(binding, "", rest.span)).collect::<Result<_>>()?;
            let list = self.pairs(rest.span, items, null());
            let binding = self.hold(list, clause, bindings);
            self.bind_parameter(&scope.on(rest), binding)?;
        }
        self.body(&scope.on_all(&clause.body), clause.span)
    }

    fn bind_parameter(&mut self, name: &Syntax, binding: Binding) -> Result<()> {
        if let (Binding::Variable(variable), Some(text)) = (&binding, name.symbol()) {
            self.program.variables[variable.index()].name = text.into();
        }
        self.bind_once(name, binding)
    }

    /// What a parameter of `clause` is bound to for this argument.
    fn argument(&mut self, syntax: &Syntax, clause: &Function, bindings: &mut Vec<(VarId, Expr)>) -> Result<Binding> {
        if let Some(binding) = self.meaning(syntax).filter(|_| !clause.assigns)
            && self.is_known_procedure(&binding)?
        {
            return Ok(binding);
        }
        let value = self.expression(syntax)?;
        Ok(self.hold(value, clause, bindings))
    }

    fn hold(&mut self, value: Expr, clause: &Function, bindings: &mut Vec<(VarId, Expr)>) -> Binding {
        match value {
            Expr::Constant(datum) if !clause.assigns => Binding::Known(Some(datum)),
            Expr::Absent if !clause.assigns => Binding::Known(None),
            _ => {
                let variable = self.local("argument");
                bindings.push((variable, value));
                Binding::Variable(variable)
            }
        }
    }

    /// Runs `work` with the prelude's code placed at `span`.
    pub(super) fn placed_at<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> T {
        let call = self.user_span(span);
        let outer = std::mem::replace(&mut self.here.call, call);
        let result = work(self);
        self.here.call = outer;
        result
    }

    pub(super) fn template_of(&mut self, builtin: Builtin) -> Result<Option<Parsed>> {
        builtin.definition.filter(|it| it.kind == Kind::Template).map(|it| self.parsed(it)).transpose()
    }

    /// Whether the binding is a primitive, a struct operation or a template that is a function.
    pub(super) fn is_known_procedure(&mut self, binding: &Binding) -> Result<bool> {
        Ok(match binding.as_value() {
            Binding::Operator(..) => true,
            Binding::Builtin(builtin) if builtin.definition.is_none() => builtin.row.is_some(),
            Binding::Builtin(builtin) => matches!(self.template_of(*builtin)?, Some(Parsed::Function(_))),
            _ => false,
        })
    }

    /// Expands an expression whose identity nobody can see, so that a built-in procedure can be a
    /// copy of its own, with its checks placed here.
    pub(super) fn private_expression(&mut self, syntax: &Syntax) -> Result<Expr> {
        match self.meaning(syntax) {
            Some(binding) if self.is_known_procedure(&binding)? => self.new_procedure(&binding, syntax.span),
            _ => self.expression(syntax),
        }
    }

    /// A new function that does what a known procedure does.
    pub(super) fn new_procedure(&mut self, binding: &Binding, span: Span) -> Result<Expr> {
        match binding.as_value() {
            Binding::Operator(operator, name) => Ok(self.operator_function(*operator, name, span)),
            Binding::Builtin(builtin) => {
                let clauses = self.clauses_of(*builtin)?;
                let name = public_name(builtin.name);
                self.placed_at(span, |this| this.function(&clauses, Some(name), span))
            }
            _ => self.value_of(binding, "", span),
        }
    }

    fn operator_function(&mut self, operator: Operator, name: &str, span: Span) -> Expr {
        let parameters: Vec<VarId> = (0..self.program.operand_count(operator)).map(|_| self.local("operand")).collect();
        let body = Expr::Operate(self.site(span), operator, parameters.iter().copied().map(Expr::Variable).collect());
        let mut function = self.plain_lambda(span, Some(name), parameters, body);
        if let (Expr::Lambda(lambda), Operator::IsInstance(kind)) = (&mut function, operator) {
            // The library's other struct types stand for what is no struct in Racket.
            let declared = &self.program[kind];
            let is_public = declared.style == StructStyle::Transparent && !declared.name.starts_with('%');
            lambda.is_struct_predicate = !declared.predefined || is_public;
        }
        function
    }

    /// All the ways to call a built-in procedure: its row's, its template's, and with more operands.
    pub(super) fn clauses_of(&mut self, builtin: Builtin) -> Result<Vec<Rc<Function>>> {
        let own = if let Some(Parsed::Function(clauses)) = self.template_of(builtin)? {
            clauses.to_vec()
        } else {
            Vec::new()
        };
        let Some(row) = builtin.row else { return Ok(own) };
        let span = super::prelude::NOWHERE;
        let name = built_in(row.name, span);
        let operands: Vec<Syntax> = (0..row.operands).map(|_| self.fresh("operand", span)).collect();
        let mut clauses = vec![fill!(span, "[($0) ($1 $0)]", operands, name)];
        if own.iter().all(|clause| clause.rest.is_none()) {
            clauses.extend(match row.more {
                More::Fold => Some(fill!(span, "[(a b . more) (%fold-operands $0 ($0 a b) more)]", name)),
                More::Chain => Some(fill!(span, "[(a b . more) (%chain-operands $0 ($0 a b) b more)]", name)),
                More::No | More::Any => None,
            });
        }
        let mut clauses = Function::parse_clauses(&clauses)?;
        clauses.splice(1..1, own);
        Ok(clauses)
    }
}
