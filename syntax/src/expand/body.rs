//! Bodies, where definitions and expressions mix. A first pass finds the definitions, so that the
//! second can expand each expression with all of them in scope.

use scvc_core::source::Span;
use scvc_core::{Expr, VarId};

use super::expression::Context;
use super::faults::{expect_name, fault};
use super::forms::{Handler, Use};
use super::make::{Within, sequence, void};
use super::order::{Binds, Item};
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::{Change, Name, Scope, Syntax};

/// The state of the first pass.
pub struct Body {
    /// The scope that everything in the body has, even what its macros introduce.
    pub edge: Scope,
    pub is_module: bool,
    /// The forms still to be seen, last first.
    waiting: Vec<(Syntax, Option<Within>)>,
    /// The use of a macro that the current form came from.
    pub within: Option<Within>,
    pub entries: Vec<Entry>,
    pub defined: Vec<Name>,
    /// The scopes of the `%splicing` forms that the current form is in.
    pub splices: Vec<Scope>,
    /// The expressions whose heads meant nothing to scvc when they were met.
    doubtful: Vec<Syntax>,
    /// Whether the last form was a definition.
    pub ends_in_definition: bool,
}

pub type Expansion = Box<dyn FnOnce(&mut Expander) -> Result<Expr>>;

pub struct Entry {
    pub binds: Binds,
    pub span: Span,
    pub within: Option<Within>,
    pub expand: Expansion,
}

impl Body {
    pub fn new(edge: Scope, is_module: bool) -> Body {
        let (waiting, within, entries, defined, splices, doubtful) = Default::default();
        Body { edge, is_module, waiting, within, entries, defined, splices, doubtful, ends_in_definition: false }
    }

    /// An empty body for forms that stand in this one, but are dealt with apart.
    pub fn part(&self) -> Body {
        Body { within: self.within, splices: self.splices.clone(), ..Body::new(self.edge, self.is_module) }
    }

    /// Takes over what a [part](Body::part) has found. `around` runs the expansion of each of its entries.
    pub fn absorb(&mut self, part: Body, around: impl Fn(&mut Expander, Expansion) -> Result<Expr> + Clone + 'static) {
        for Entry { binds, span, within, expand } in part.entries {
            let around = around.clone();
            self.entries.push(Entry { binds, span, within, expand: Box::new(move |this| around(this, expand)) });
        }
        self.defined.extend(part.defined);
        self.doubtful.extend(part.doubtful);
        self.ends_in_definition = part.ends_in_definition;
    }

    /// Makes these forms the next to be seen.
    pub fn enqueue(&mut self, forms: &[Syntax]) {
        self.waiting.extend(forms.iter().rev().map(|form| (form.clone(), self.within)));
    }

    pub(super) fn push(
        &mut self,
        binds: Binds,
        span: Span,
        expand: impl FnOnce(&mut Expander) -> Result<Expr> + 'static,
    ) {
        self.entries.push(Entry { binds, span, within: self.within, expand: Box::new(expand) });
    }
}

impl Expander<'_> {
    /// The body of a function or of a form like `let`, which is at `span`.
    pub(super) fn body(&mut self, forms: &[Syntax], span: Span) -> Result<Expr> {
        self.local_body(forms, span, true)
    }

    /// `block`, which gives void unless it ends in an expression.
    pub(super) fn block(&mut self, form: &Use) -> Result<Expr> {
        self.local_body(form.parts, form.span, false)
    }

    fn local_body(&mut self, forms: &[Syntax], span: Span, needs_result: bool) -> Result<Expr> {
        // The first scope tells the body's own forms from those that its macros introduce.
        let (outside, edge) = (self.open_scope(), self.new_scope(true));
        let mut body = Body { within: self.here.within, ..Body::new(edge, false) };
        body.enqueue(&outside.then(&Change::adding(edge)).on_all(forms));
        self.enclosed(|this| {
            this.frame = Some(edge);
            let faults = this.faults.count();
            this.scan(&mut body)?;
            this.resolve_heads(&mut body)?;
            if body.ends_in_definition || body.entries.is_empty() {
                let what = if body.entries.is_empty() && !body.ends_in_definition {
                    "the body is empty"
                } else {
                    "no expression after these definitions"
                };
                if needs_result && this.faults.count() == faults {
                    this.recover(fault(span, format!("{what}; it must end with an expression")))?;
                }
                body.push(Binds::Nothing, span, |_| Ok(void()));
            }
            let definitions = body.entries.iter().filter(|entry| !matches!(entry.binds, Binds::Nothing)).count();
            if definitions == 0 {
                let expand = |entry: Entry| this.expand_entry(entry.within, entry.expand);
                return Ok(sequence(body.entries.into_iter().map(expand).collect::<Result<_>>()?));
            }
            let items = this.nested(definitions, span, |this| this.expand_entries(body, false))?;
            Ok(this.local_definitions(items))
        })
    }

    /// The first pass.
    pub(super) fn scan(&mut self, body: &mut Body) -> Result<()> {
        let outer = self.here.within;
        while let Some((syntax, within)) = body.waiting.pop() {
            self.here.within = within;
            if let Err(fault) = self.scan_form(&syntax, body) {
                self.recover_from_definition(fault, &syntax)?;
            }
        }
        self.here.within = outer;
        Ok(())
    }

    fn scan_form(&mut self, syntax: &Syntax, body: &mut Body) -> Result<()> {
        self.spend(1, syntax.span)?;
        let context = Context::Definitions { edge: body.edge, is_module: body.is_module };
        let (syntax, head) = self.expand_head(syntax, context, &[])?;
        body.within = self.here.within;
        if body.is_module {
            self.define_lifted(body);
        }
        let form = head.as_ref().and_then(Binding::form).filter(|_| syntax.name().is_none());
        match form.map(|form| (form, form.handler)) {
            Some((form, _)) if form.name == "begin" => body.enqueue(Use::new(form, &syntax)?.parts),
            Some((form, Handler::Module(_))) if !body.is_module => return Err(form.misplaced(syntax.span)),
            Some((form, Handler::Definition(handle) | Handler::Module(handle))) => {
                body.ends_in_definition = true;
                handle(self, &Use::new(form, &syntax)?, body)?;
            }
            _ => {
                if matches!(head, None | Some(Binding::Unsupported(_))) {
                    body.doubtful.push(syntax.clone());
                }
                body.push(Binds::Nothing, syntax.span, move |this| this.expression(&syntax));
                body.ends_in_definition = false;
            }
        }
        Ok(())
    }

    /// Refuses each form whose head is still unknown after the first pass. It may have been meant as a
    /// definition, and is then the cause of all complaints about what it defines.
    pub(super) fn resolve_heads(&mut self, body: &mut Body) -> Result<()> {
        for form in &std::mem::take(&mut body.doubtful) {
            if let Some(head) = form.pairs().0.first().filter(|head| head.name().is_some())
                && let Err(fault) = self.resolve_head(head)
            {
                self.recover_from_definition(fault, form)?;
            }
        }
        Ok(())
    }

    fn expand_entry(&mut self, within: Option<Within>, expand: Expansion) -> Result<Expr> {
        self.recovering(|this| {
            this.here.within = within;
            expand(this)
        })
    }

    /// The second pass. It opens a group of definitions, which laying out the items closes.
    pub(super) fn expand_entries(&mut self, body: Body, any_order: bool) -> Result<Vec<Item>> {
        self.groups.open(body.entries.iter().map(|entry| &entry.binds), any_order);
        let mut items = Vec::with_capacity(body.entries.len());
        for entry in body.entries {
            self.groups.enter(items.len());
            let mut item = Item::new(entry.binds, self.expand_entry(entry.within, entry.expand)?, entry.span);
            if body.is_module {
                item.lifted = self.expand_lifted()?;
                item.before = self.here.imports.take_definitions();
                self.budget.last_macro = None;
            }
            items.push(item);
        }
        Ok(items)
    }

    /// The name that a definition binds. It loses the scopes that only marked its way through this body's macros.
    pub(super) fn as_defined(&self, name: &Name, edge: Scope) -> Name {
        let scopes = name.scopes.without_later(edge, |scope| self.shed_by.get(&scope) == Some(&edge));
        Name { scopes, ..name.clone() }
    }

    /// Binds a name in a body where it must not be defined yet.
    pub(super) fn define(&mut self, syntax: &Syntax, binding: Binding, body: &mut Body) -> Result<()> {
        let name = self.as_defined(expect_name(syntax, "the definition")?, body.edge);
        if body.edge == Scope::PRELUDE {
            self.prelude.of_structs.insert(name.text, binding);
            return Ok(());
        }
        self.index_binder(syntax, &binding);
        if self.rebind(&name, binding).is_some() {
            return Err(fault(syntax.span, format!("`{name}` is already defined")));
        }
        if body.is_module {
            self.note_definition(name.clone());
        }
        body.defined.push(name);
        Ok(())
    }

    pub(super) fn new_variable(&mut self, name: &str, body: &Body) -> VarId {
        if body.is_module { self.module_variable(name) } else { self.local(name) }
    }

    pub(super) fn define_variable(&mut self, name: &Syntax, body: &mut Body) -> Result<VarId> {
        let variable = self.new_variable(name.symbol().unwrap_or_default(), body);
        self.define(name, Binding::Variable(variable), body)?;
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
        let variable = self.new_variable(name, body);
        body.push(Binds::One(variable), span, expand);
        variable
    }
}
