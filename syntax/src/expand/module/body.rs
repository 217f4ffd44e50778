//! The two passes over a module's forms.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Span};
use scvc_core::{Form, Module, VarId};
use scvc_scalars::read::Text;

use super::require::Imports;
use super::{Declared, LIBRARY, Language, Names, State, client};
use crate::expand::body::Body;
use crate::expand::expression::Context;
use crate::expand::faults::{fault, unsupported};
use crate::expand::fill::built_in;
use crate::expand::libraries::Libraries;
use crate::expand::order::Order;
use crate::expand::prelude::{Builtin, Kind, in_prelude};
use crate::expand::resolve::Rank;
use crate::expand::scope::Binding;
use crate::expand::stage::Phase;
use crate::expand::{Dialect, Expander, Result};
use crate::object::{Change, Name, Node, Scope, ScopeSet, Syntax};
use crate::read::read_forms;

/// What the expansion of a module has found so far.
#[derive(Default)]
pub(super) struct Findings {
    /// Those that its forms have, with those of the module around if it sees that one's names.
    pub scopes: ScopeSet,
    /// Whether the first pass is still going on.
    is_scanning: bool,
    pub defined: Vec<(Name, Phase)>,
    pub imported: Imports,
    /// While a transformer of `require` runs, the phase that it imports at, which is nothing for the label phase.
    pub importing_at: Option<Option<Phase>>,
    /// Whether a `require` failed, so that any name may be missing.
    pub lacks_imports: bool,
    /// The refusal of something that it requires for macros, which matters only if it has compile-time code.
    pub lacks_for_macros: Option<Box<Diagnostic>>,
    pub provides: Vec<(Syntax, Phase)>,
    /// The phase of the `provide` that is being carried out, and how far above that its current part is.
    pub providing_at: Phase,
    pub export_level: Phase,
    /// Gathers the definitions that exports need.
    pub for_exports: Option<Body>,
    /// The forms that macros have put at its end.
    at_end: Vec<Syntax>,
    awaited: Vec<VarId>,
    /// The syntax that its compile-time code quotes.
    pub quoted: Vec<Syntax>,
    /// What a client gets through its skipped pieces, and whether that is every name.
    pub escaped: Vec<Binding>,
    pub shares_syntax: bool,
}

impl Expander<'_> {
    pub(super) fn expand_module_body(&mut self) -> Result<Rc<Names>> {
        let (id, phase) = (self.modules.current, self.phase);
        let (outside, edge) = (self.new_scope(false), self.new_scope(false));
        let scopes = Change::adding(outside).then(&Change::adding(edge));
        (self.frame, self.phase_start) = (Some(edge), edge);
        self.modules[id].found.is_scanning = true;
        self.import_language(&scopes).or_else(|fault| self.recover_from_require(fault))?;
        let mut body = Body::new(edge, true);
        self.scan_pieces(&mut body)?;
        let forms = scopes.on_all(&self.modules[id].own_forms());
        let prints = self.begin_module(forms, &mut body).or_else(|fault| self.recover(fault).map(|()| true))?;
        self.scan_to_end(&mut body)?;
        let opaque_before = self.groups.movable.len();
        if self.here.dialect == Dialect::Racket {
            self.resolve_heads(&mut body)?;
        }
        let mut exports = self.provide_all(&mut body)?;
        self.add_accounted_exports(&mut exports)?;
        let exports = Rc::new(exports);
        let order = match self.modules[id].source.dialect {
            Dialect::Paper => Order::ByDependency,
            _ if self.groups.movable.len() > opaque_before => Order::OnDemand,
            _ => Order::AsWritten,
        };
        let items = self.expand_entries(body, order != Order::AsWritten)?;
        let mut forms = self.module_forms(items, order, prints);
        forms.extend(self.late_forms(edge, prints)?);
        let mut module = None;
        if phase == 0 {
            let (party, path) = (self.here.party, Some(self.modules.path_of(id)));
            let listed = exports.iter().filter_map(client::export).collect();
            self.expose_exports(
                &exports,
                module.insert(Module { party, path, exports: listed, ..Module::library(forms) }),
            );
        } else if self.faults.count() == 0 {
            let forms = self.keep_code(forms);
            self.record_compile_time_forms(forms);
        }
        self.modules[id].state = State::Done { exports: exports.clone(), module };
        Ok(exports)
    }

    fn import_language(&mut self, scopes: &Change) -> Result<()> {
        let Declared { source, parent, .. } = self.modules.current();
        let (language, dialect, file, parent) = (source.language.clone(), source.dialect, source.file, *parent);
        let enclosing = parent.filter(|_| matches!(language, Language::Enclosing(_)));
        let own = scopes.apply(&enclosing.map_or_else(ScopeSet::default, |it| self.modules[it].found.scopes.clone()));
        self.modules.current_mut().found.scopes = own.clone();
        if dialect > Dialect::Racket && enclosing.is_none() {
            self.import_whole(&own, self.phase, Rank::Language, Libraries::PAPER);
        }
        match (language, enclosing) {
            (Language::Library(library, written), _) => {
                let scopes = written.map_or(own, |written| scopes.apply(written.scopes()));
                self.import_whole(&scopes, self.phase, Rank::Language, library);
                let is_scheme = ["scheme", "scheme/base"].map(Libraries::named).contains(&Some(library));
                if is_scheme && self.phase == 0 && parent.is_none() && file == FileId::MAIN {
                    // Reaching this definition of the prelude makes it run before any module does.
                    self.expression(&built_in("%scheme-printing", Span { file, start: 0, end: 0 }))?;
                }
            }
            (Language::Named(path), _) => self.import(&scopes.on(&path), Some(self.phase), Rank::Language)?,
            (Language::Accounted, _) => {}
            (Language::Enclosing(_), parent) => {
                self.modules.current_mut().found.lacks_imports =
                    parent.is_some_and(|it| self.modules[it].found.lacks_imports);
                parent.map(|parent| self.depend_on(parent, Span::default())).transpose()?;
            }
        }
        self.import_by_account()
    }

    /// Hands the forms to the language's `#%module-begin`. Tells whether the module prints its results.
    fn begin_module(&mut self, forms: Vec<Syntax>, body: &mut Body) -> Result<bool> {
        let Declared { source, found, .. } = self.modules.current();
        let span = forms.first().map_or(Span { file: source.file, start: 0, end: 0 }, |first| first.span);
        let context = if let Language::Enclosing(scopes) = &source.language { scopes } else { &found.scopes };
        let head = Syntax::assemble(Node::name("#%module-begin"), context.clone(), Default::default(), span);
        let is_own = self.has_implicit_forms && matches!(self.meaning(&head), Some(Binding::Macro(_)));
        let mut whole = match &forms[..] {
            [only] if self.builtin_head(only).is_some_and(|(name, _)| name.ends_with("module-begin")) => only.clone(),
            _ if is_own || self.builtin_name(&head) == Some("#%plain-module-begin") => {
                head.holding(Node::List([head.as_ref(), &forms].concat().into()))
            }
            _ => {
                body.enqueue(&forms);
                return Ok(true);
            }
        };
        whole = Change::adding(body.edge).on(&self.expand_head(&whole, Context::ModuleBegin, &[])?.0);
        let Some((name, forms)) = self.builtin_head(&whole).filter(|(name, _)| name.ends_with("module-begin")) else {
            return Err(fault(span, "this language's `#%module-begin` must expand to another `#%module-begin`"));
        };
        body.enqueue(forms);
        Ok(name != "#%plain-module-begin")
    }

    fn scan_to_end(&mut self, body: &mut Body) -> Result<()> {
        loop {
            self.scan(body)?;
            let at_end = std::mem::take(&mut self.modules.current_mut().found.at_end);
            if at_end.is_empty() {
                break;
            }
            body.enqueue(&Change::adding(body.edge).on_all(&at_end));
        }
        let found = &mut self.modules.current_mut().found;
        found.is_scanning = false;
        for variable in std::mem::take(&mut found.awaited) {
            let (name, phase) = self.modules.awaited[&variable].clone();
            self.at_phase(phase, |this| this.resolve(&name).map(drop).or_else(|fault| this.recover(fault)))?;
        }
        Ok(())
    }

    /// Expands what macros have put at the end of the module during the second pass.
    fn late_forms(&mut self, edge: Scope, prints: bool) -> Result<Vec<Form>> {
        let mut forms = Vec::new();
        while let Some(first) = self.modules.current().found.at_end.first().map(|form| form.span) {
            let mut body = Body::new(edge, true);
            self.scan_to_end(&mut body)?;
            if !self.modules.current().found.provides.is_empty() {
                return Err(unsupported(first, "a `provide` that is lifted out of an expression"));
            }
            let items = self.expand_entries(body, false)?;
            forms.extend(self.module_forms(items, Order::AsWritten, prints));
        }
        Ok(forms)
    }

    pub(in crate::expand) fn add_to_end(&mut self, form: Syntax) {
        self.modules.current_mut().found.at_end.push(form);
    }

    pub(in crate::expand) fn note_definition(&mut self, name: Name) {
        self.modules.all[self.modules.current].found.defined.push((name, self.phase));
    }

    /// Compile-time code may mention a variable that its module defines further down. This stands for it until then.
    pub(in crate::expand) fn awaited_variable(&mut self, name: &Syntax) -> Option<VarId> {
        let text = name.symbol().filter(|_| self.level() > 0 && self.modules.current().found.is_scanning)?;
        let is_syntax = |it: Builtin| it.row.is_none() && it.definition.is_none_or(|it| it.kind == Kind::Macro);
        if self.meaning(name).is_some()
            || Builtin::find(text).is_some_and(is_syntax)
            || name.scopes().contains(Scope::PRELUDE)
        {
            return None;
        }
        let variable = self.program.new_variable(text, true);
        self.modules.awaited.insert(variable, (name.clone(), self.phase));
        self.modules.current_mut().found.awaited.push(variable);
        Some(variable)
    }

    pub(in crate::expand) fn awaited_name(&self, variable: VarId) -> Option<(Syntax, Phase)> {
        self.modules.awaited.get(&variable).cloned()
    }

    /// For a hint about a name that is not defined here.
    pub(in crate::expand) fn other_module_defining(&self, text: &str) -> Option<&str> {
        let mut finished = self.modules.all.iter().filter(|module| matches!(module.state, State::Done { .. }));
        let found = finished.find(|module| module.found.defined.iter().any(|(name, _)| *name.text == *text));
        found.map(|module| module.source.name.as_str())
    }

    /// Expands code that sees all that the prelude does. Gives the variables that it defines too.
    pub(in crate::expand) fn library_module(
        &mut self,
        name: &str,
        source: &str,
    ) -> Result<(Module, FxHashMap<String, VarId>)> {
        let file = self.program.sources.add(name.into(), name.into(), source.into());
        let forms = read_forms(&mut Text::new(source), file)?;
        self.budget.allow_for(&forms);
        let (outside, edge) = (self.new_scope(false), self.new_scope(false));
        let scopes = in_prelude().then(&Change::adding(outside)).then(&Change::adding(edge));
        (self.modules.current, self.frame) = (LIBRARY, Some(edge));
        let mut body = Body::new(edge, true);
        body.enqueue(&scopes.on_all(&forms));
        self.scan(&mut body)?;
        let written = body.defined.iter().filter(|name| name.scopes.contains(outside));
        let variables = written.filter_map(|name| match self.lookup(name)? {
            Binding::Variable(variable) => Some((name.to_string(), variable)),
            _ => None,
        });
        let variables = variables.collect();
        let items = self.expand_entries(body, true)?;
        Ok((Module::library(self.module_forms(items, Order::ByDependency, false)), variables))
    }
}
