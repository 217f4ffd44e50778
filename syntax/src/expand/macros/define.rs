//! The forms that define macros and other compile-time things.

use std::rc::Rc;

use scvc_core::Expr;

use super::{Macro, Transformer};
use crate::expand::body::Body;
use crate::expand::definition::function_definition;
use crate::expand::faults::{expect_list, expect_name, expected, fault};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::order::Order;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::{Change, Scope, Syntax};

impl Expander<'_> {
    /// What the names get that `syntax` is the compile-time value of. `body` is where they are defined.
    pub(in crate::expand) fn transformers(
        &mut self,
        names: &[Syntax],
        syntax: &Syntax,
        body: Option<&Body>,
    ) -> Result<Vec<Binding>> {
        let frame: Option<Scope> = body.map(|body| body.edge);
        let new = |transformer| Binding::Macro(Rc::new(Macro { transformer, frame, is_library: false }));
        if let ([_], Some(rules)) = (names, self.plain_rules(syntax)?) {
            return Ok(vec![new(Transformer::Rules(rules))]);
        }
        let is_of_module = body.is_some_and(|body| body.is_module);
        if is_of_module && !self.is_stateless(syntax) {
            self.expect_no_unseen_macros(syntax.span)?;
        }
        let variables = self.evaluate_into_variables(names, syntax, is_of_module)?;
        let binding =
            |variable| self.renaming_in(variable).map_or_else(|| new(Transformer::Evaluated(variable)), Binding::Alias);
        Ok(variables.into_iter().map(binding).collect())
    }

    /// `define-syntax` and `define-syntaxes`.
    pub(in crate::expand) fn define_syntax(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let (names, value) = match (form.name(), form.parts) {
            ("define-syntaxes", [names, value]) => (expect_list(names, "a list of names")?.to_vec(), value.clone()),
            ("define-syntax", [header, rest @ ..]) => {
                function_definition(header, rest, form.span).map(|(name, value)| (vec![name], value))?
            }
            _ => return form.bad(),
        };
        let bindings = self.transformers(&names, &value, Some(body))?;
        names.iter().zip(bindings).try_for_each(|(name, binding)| self.define(name, binding, body))
    }

    pub(in crate::expand) fn define_syntax_rule(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [pattern, template] = form.parts else { return form.bad() };
        let [name, ..] = pattern.pairs().0 else { return form.bad() };
        let transformer = Transformer::Rules(self.rules(&[], [[pattern, template]])?);
        self.define(
            name,
            Binding::Macro(Rc::new(Macro { transformer, frame: Some(body.edge), is_library: false })),
            body,
        )
    }

    /// `let-syntax` and `let-syntaxes`.
    pub(in crate::expand) fn let_syntax(&mut self, form: &Use) -> Result<Expr> {
        let [clauses, body @ ..] = form.parts else { return form.bad() };
        let scope = self.open_scope();
        for clause in expect_list(clauses, "a list of bindings, each `[name transformer]`")? {
            let Some([names, value]) = clause.list() else { return Err(expected(clause, "`[name transformer]`")) };
            let names =
                if form.name() == "let-syntax" { names.as_ref() } else { expect_list(names, "a list of names")? };
            for (name, binding) in names.iter().zip(self.transformers(names, value, None)?) {
                self.bind_once(&scope.on(name), binding)?;
            }
        }
        self.body(&scope.on_all(body), form.span)
    }

    pub(in crate::expand) fn define_syntax_parameter(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [name, value] = form.parts else { return form.bad() };
        let default = self.transformers(name.as_ref(), value, Some(body))?.remove(0);
        self.define(name, Binding::Parameter(Rc::new(default)), body)
    }

    /// The clauses of `syntax-parameterize`.
    fn settings(&mut self, clauses: &Syntax) -> Result<Vec<(Rc<Binding>, Binding)>> {
        let mut settings = Vec::new();
        for clause in expect_list(clauses, "a list of bindings, each `[parameter transformer]`")? {
            let Some([name, value]) = clause.list() else { return Err(expected(clause, "`[parameter transformer]`")) };
            self.resolve(name)?;
            let Some(Binding::Parameter(parameter)) = self.lookup(expect_name(name, "the parameter")?) else {
                return Err(fault(
                    name.span,
                    format!("`{}` is not a syntax parameter", name.symbol().unwrap_or_default()),
                ));
            };
            settings.push((parameter, self.transformers(name.as_ref(), value, None)?.remove(0)));
        }
        Ok(settings)
    }

    fn with_settings<T>(&mut self, settings: &[(Rc<Binding>, Binding)], work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.parameters.len();
        self.parameters.extend_from_slice(settings);
        let result = work(self);
        self.parameters.truncate(outer);
        result
    }

    pub(in crate::expand) fn syntax_parameterize(&mut self, form: &Use) -> Result<Expr> {
        let [clauses, body @ ..] = form.parts else { return form.bad() };
        let settings = self.settings(clauses)?;
        self.with_settings(&settings, |this| this.body(body, form.span))
    }

    /// `(%splicing (definition ...) ([parameter transformer] ...) form ...)`. The forms belong to the body around,
    /// and only they see the definitions and the settings.
    pub(in crate::expand) fn splicing(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [private, clauses, forms @ ..] = form.parts else { return form.bad() };
        let scope = self.new_scope(true);
        let (change, settings) = (Change::adding(scope), Rc::new(self.settings(clauses)?));
        let mut own = body.part();
        own.enqueue(&change.on_all(expect_list(private, "a list of definitions")?));
        self.nested(1, form.span, |this| {
            // A private definition keeps the scopes of the splicing forms around, so that it hides theirs.
            body.splices.iter().for_each(|outer| _ = this.shed_by.remove(outer));
            let scanned = this.scan(&mut own);
            own.splices.push(scope);
            this.shed_by.extend(own.splices.iter().map(|&scope| (scope, body.edge)));
            scanned?;
            own.enqueue(&change.on_all(forms));
            this.with_settings(&settings, |this| this.scan(&mut own))
        })?;
        body.absorb(own, move |this, expand| this.with_settings(&settings, expand));
        Ok(())
    }

    pub(in crate::expand) fn begin_for_syntax(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        self.expect_no_unseen_macros(form.span)?;
        let (mut own, faults) = (body.part(), self.faults.count());
        own.enqueue(form.parts);
        let forms = self.nested(1, form.span, |this| {
            this.in_compile_time_code(|this| {
                this.scan(&mut own)?;
                this.resolve_heads(&mut own)?;
                let items = this.expand_entries(own, false)?;
                Ok(this.module_forms(items, Order::AsWritten, false))
            })
        })?;
        self.run_forms(forms, faults, true, form.span)
    }

    /// `define` and `define-syntax` as the core forms that they stand for, which is what `local-expand` shows.
    pub(in crate::expand) fn as_core_definition(&mut self, syntax: &Syntax) -> Result<Option<Syntax>> {
        let (pattern, parts) = match self.builtin_head(syntax) {
            Some(("define", parts)) => ("(define-values ($0) $1)", parts),
            Some(("define-syntax", parts)) => ("(define-syntaxes ($0) $1)", parts),
            Some(("define-syntax-rule", [pattern, template])) if let [name, ..] = pattern.pairs().0 => {
                return Ok(Some(fill!(
                    syntax.span,
                    "(define-syntaxes ($0) (syntax-rules () [$1 $2]))",
                    name,
                    pattern,
                    template
                )));
            }
            _ => return Ok(None),
        };
        let [header, rest @ ..] = parts else { return Ok(None) };
        let (name, value) = function_definition(header, rest, syntax.span)?;
        Ok(Some(fill!(syntax.span, pattern, name, value)))
    }
}
