//! Bodies, where definitions and expressions mix. A first pass finds the definitions, so that the
//! second can expand each expression with all of them in scope.

use scvc_core::source::Span;
use scvc_core::{Expr, VarId};

use super::faults::fault;
use super::forms::{Handler, Use};
use super::make::sequence;
use super::order::{Binds, Item};
use super::scope::{Binding, Scope};
use super::{Expander, Result};
use crate::read::Syntax;

/// What the first pass has found.
pub struct Body {
    pub scope: Scope,
    pub is_module: bool,
    pub entries: Vec<Entry>,
    /// The heads of expressions that meant nothing to scvc when they were met.
    doubtful: Vec<Syntax>,
    /// Whether the last form was a definition.
    ends_in_definition: bool,
}

type Expansion = Box<dyn FnOnce(&mut Expander) -> Result<Expr>>;

pub struct Entry {
    pub binds: Binds,
    pub span: Span,
    pub expand: Expansion,
}

impl Body {
    pub fn new(scope: Scope, is_module: bool) -> Body {
        Body { scope, is_module, entries: Vec::new(), doubtful: Vec::new(), ends_in_definition: false }
    }

    pub(super) fn push(
        &mut self,
        binds: Binds,
        span: Span,
        expand: impl FnOnce(&mut Expander) -> Result<Expr> + 'static,
    ) {
        self.entries.push(Entry { binds, span, expand: Box::new(expand) });
    }
}

impl Expander {
    /// The body of a function or of a form like `let`, which is at `span`.
    pub(super) fn body(&mut self, forms: &[Syntax], span: Span, outer: Scope) -> Result<Expr> {
        let mut body = Body::new(self.scopes.open(outer), false);
        let mut waiting: Vec<Syntax> = forms.iter().rev().cloned().collect();
        if let Some((syntax, form)) = self.scan(&mut waiting, &mut body)? {
            return Err(form.misplaced(syntax.span));
        }
        self.resolve_heads(&body)?;
        if body.ends_in_definition || body.entries.is_empty() {
            let message =
                if body.ends_in_definition { "no expression after these definitions" } else { "the body is empty" };
            return Err(fault(span, format!("{message}; it must end with an expression")));
        }
        let definitions = body.entries.iter().filter(|entry| !matches!(entry.binds, Binds::Nothing)).count();
        if definitions == 0 {
            return Ok(sequence(body.entries.into_iter().map(|entry| (entry.expand)(self)).collect::<Result<_>>()?));
        }
        let items = self.nested(definitions, span, |this| this.expand_entries(body, false))?;
        Ok(self.local_definitions(items))
    }

    /// The first pass over `waiting`, from its end. Stops at a form that only a module may have.
    pub(super) fn scan(
        &mut self,
        waiting: &mut Vec<Syntax>,
        body: &mut Body,
    ) -> Result<Option<(Syntax, &'static super::forms::Form)>> {
        let scope = body.scope;
        while let Some(syntax) = waiting.pop() {
            self.spend(1, syntax.span)?;
            let (syntax, head) = self.expand_head(&syntax, scope)?;
            match head.as_ref().and_then(Binding::form).map(|form| (form, form.handler)) {
                Some((form, _)) if form.name == "begin" => {
                    waiting.extend(Use::new(form, &syntax, scope)?.parts.iter().rev().cloned());
                }
                Some((form, Handler::Definition(define))) => {
                    define(self, &Use::new(form, &syntax, scope)?, body)?;
                    body.ends_in_definition = true;
                }
                Some((form, Handler::Module)) => return Ok(Some((syntax, form))),
                _ => {
                    if matches!(head, None | Some(Binding::Unsupported(_))) {
                        body.doubtful.extend(syntax.pairs().0.first().cloned());
                    }
                    body.push(Binds::Nothing, syntax.span, move |this| this.expression(&syntax, scope));
                    body.ends_in_definition = false;
                }
            }
        }
        Ok(None)
    }

    /// Refuses a form whose head is still unknown after the first pass. It may have been meant as a
    /// definition, and is then the cause of all complaints about what it defines.
    pub(super) fn resolve_heads(&mut self, body: &Body) -> Result<()> {
        let mut heads = body.doubtful.iter().filter_map(|head| Some((head.name()?, head.span)));
        heads.try_for_each(|(name, span)| self.resolve(name, span, body.scope).map(drop))
    }

    /// The second pass. It opens a group of definitions, which laying out the items closes.
    pub(super) fn expand_entries(&mut self, body: Body, any_order: bool) -> Result<Vec<Item>> {
        self.groups.open(body.entries.iter().map(|entry| &entry.binds), any_order);
        let mut items = Vec::with_capacity(body.entries.len());
        for entry in body.entries {
            self.groups.enter(items.len());
            let mut item = Item::new(entry.binds, (entry.expand)(self)?, entry.span);
            if body.is_module {
                item.before = self.here.imports.take_definitions();
                self.budget.last_macro = None;
            }
            items.push(item);
        }
        Ok(items)
    }

    /// Binds a name in a scope where it must not be defined yet.
    pub(super) fn define(&mut self, syntax: &Syntax, binding: Binding, scope: Scope) -> Result<()> {
        let name = super::faults::expect_name(syntax, "the definition")?;
        match self.scopes.bind(scope, name, binding) {
            Some(_) => Err(fault(syntax.span, format!("`{name}` is already defined"))),
            None => Ok(()),
        }
    }

    pub(super) fn define_variable(&mut self, name: &Syntax, body: &Body) -> Result<VarId> {
        let variable = self.program.new_variable(name.symbol().unwrap_or_default(), body.is_module);
        self.define(name, Binding::Variable(variable), body.scope)?;
        Ok(variable)
    }

    /// Adds a definition that no name refers to.
    pub(super) fn define_hidden(
        &mut self,
        name: &str,
        span: Span,
        body: &mut Body,
        expand: impl FnOnce(&mut Expander) -> Result<Expr> + 'static,
    ) -> VarId {
        let variable = self.program.new_variable(name, body.is_module);
        body.push(Binds::One(variable), span, expand);
        variable
    }
}
