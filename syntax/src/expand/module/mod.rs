//! Modules: finding them in files, expanding each once, and the order in which they run.
//!
//! A module is expanded when it is first required. The main file's submodules are expanded in any
//! case, since they can be verified, but of `main` and `test` only the one that is to run.
//! So are those of other files that give a [client] more than their parent's exports.

mod client;
mod contract_out;
mod declare;
mod include;
mod provide;
mod require;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::source::{FileId, Span};
use scvc_core::{Module, ModulePath, Program, VarId};
use scvc_scalars::read::Text;

use super::body::Body;
use super::faults::fault;
use super::libraries::Libraries;
use super::order::Order;
use super::scope::{Binding, Scope};
use super::{Dialect, Expander, Here, Loader, Result};
use crate::read::{Context, Name, Symbol, Syntax, read_forms};

/// Expands the main file and what it requires. Gives the modules in the order in which they run.
/// `entry` names the submodule that runs last, if the file has it.
pub(super) fn link(expander: &mut Expander, path: &str, entry: &str, loader: &dyn Loader) -> Result<Vec<Module>> {
    let (mut linker, mut root) = Linker::start(expander, path, entry, loader)?;
    if linker.expand_submodules_for_clients().is_err() {
        // The program does not need them, so it is not refused. A failed expansion cannot be undone in part.
        *expander = Expander::new(Program::default());
        (linker, root) = Linker::start(expander, path, entry, loader)?;
    }
    // `racket` runs the file and then `main`, whereas `raco test` runs only what the tests require.
    let runs_root = entry == "main" || !linker.modules[root].children.contains_key(entry);
    let entry = linker.modules[root].children.get(entry).copied();
    if let Some(entry) = entry {
        linker.expand(entry, Span::default())?;
    }
    linker.expose_what_unseen_submodules_mention();
    let mut ordered = Vec::new();
    for start in [Some(root).filter(|_| runs_root), entry].into_iter().flatten() {
        linker.instantiate(start, true, &mut ordered);
    }
    (0..linker.modules.len()).for_each(|other| linker.instantiate(other, false, &mut ordered));
    Ok(ordered)
}

/// An index into [`Linker::modules`].
type ModuleId = usize;

/// The names that a module exports or that a `require` imports.
type Names = Vec<(Symbol, Binding)>;

struct Linker<'l> {
    expander: &'l mut Expander,
    loader: &'l dyn Loader,
    entry: &'l str,
    modules: Vec<Declared>,
    /// By the loader's identity of each file.
    files: FxHashMap<String, ModuleId>,
    /// For each included file, the one that included it.
    includers: FxHashMap<FileId, FileId>,
}

struct Declared {
    name: String,
    file: FileId,
    parent: Option<ModuleId>,
    children: FxHashMap<Symbol, ModuleId>,
    dialect: Dialect,
    language: Language,
    /// Whether it comes after its parent, as `module+` and `module*` do.
    is_late: bool,
    forms: Vec<Syntax>,
    requires: Vec<ModuleId>,
    state: State,
}

/// Where a module's first names come from.
#[derive(Clone)]
enum Language {
    Library(Libraries),
    /// All that the enclosing module sees.
    Enclosing,
    Named(Syntax),
}

enum State {
    Waiting,
    Expanding,
    /// The module is taken out when it gets its turn to run.
    Done {
        exports: Rc<Names>,
        scope: Scope,
        module: Option<Module>,
    },
}

/// A module's own scope is inside that of its imports, so a definition hides an import.
#[derive(Clone, Copy)]
struct Scopes {
    imports: Scope,
    own: Scope,
}

impl Declared {
    fn provides(&self) -> bool {
        self.forms.iter().any(|form| matches!(form.head(), Some("provide" | "provide/contract")))
    }
}

impl<'l> Linker<'l> {
    /// Expands the main file, and gives its module.
    fn start(
        expander: &'l mut Expander,
        path: &str,
        entry: &'l str,
        loader: &'l dyn Loader,
    ) -> Result<(Self, ModuleId)> {
        let (modules, files, includers) = Default::default();
        let mut linker = Linker { expander, loader, entry, modules, files, includers };
        let name = path.rsplit('/').next().unwrap_or(path);
        let root = linker.file(path.into(), name.into(), None)?;
        linker.expand(root, Span::default())?;
        Ok((linker, root))
    }

    /// Expands a module, unless that is done, for a `require` at `span`.
    fn expand(&mut self, id: ModuleId, span: Span) -> Result<Rc<Names>> {
        if let Declared { is_late: true, state: State::Waiting, parent: Some(parent), .. } = &self.modules[id] {
            self.expand(*parent, span)?;
        }
        let declared = &mut self.modules[id];
        match &declared.state {
            State::Done { exports, .. } => return Ok(exports.clone()),
            State::Expanding => return Err(fault(span, format!("`{}` is required in a cycle", declared.name))),
            State::Waiting => declared.state = State::Expanding,
        }
        let party = self.expander.new_party(declared.name.clone());
        let here = Here::new(party, declared.dialect, declared.parent.is_none());
        let outer = std::mem::replace(&mut self.expander.here, here);
        self.expander.descend(span)?;
        self.expand_main_file_children(id, false)?;
        let exports = self.expand_body(id)?;
        self.expand_main_file_children(id, true)?;
        self.expander.ascend();
        self.expander.here = outer;
        Ok(exports)
    }

    fn expand_main_file_children(&mut self, parent: ModuleId, late: bool) -> Result<()> {
        let mut children: Vec<ModuleId> = self.modules[parent].children.values().copied().collect();
        children.sort_unstable();
        for child in children {
            let Declared { name, file, is_late, state, .. } = &self.modules[child];
            let wanted = match name.as_str() {
                "main" => self.entry == "main",
                "test" => false,
                _ => !is_late || self.modules[child].provides(),
            };
            if *file == FileId::MAIN && (late || !is_late) && wanted && matches!(state, State::Waiting) {
                self.expand(child, Span::default())?;
            }
        }
        Ok(())
    }

    fn expand_body(&mut self, id: ModuleId) -> Result<Rc<Names>> {
        let scopes = self.open_scopes(id)?;
        let mut body = Body::new(scopes.own, true);
        let mut waiting: Vec<Syntax> = std::mem::take(&mut self.modules[id].forms).into_iter().rev().collect();
        let mut provides = Vec::new();
        let is_unknown_client = self.is_unknown_client(id, &waiting);
        while let Some((syntax, form)) = self.expander.scan(&mut waiting, &mut body)? {
            let parts = super::forms::Use::new(form, &syntax, scopes.own)?.parts;
            match form.name {
                "require" => {
                    for spec in parts {
                        if !(is_unknown_client && self.is_undeclared(spec, id)) {
                            self.require(spec, id, scopes)?;
                        }
                    }
                }
                "include" => waiting.extend(self.include(parts, syntax.span)?.into_iter().rev()),
                "provide" => {
                    waiting.extend(parts.iter().filter_map(contract_out::unprotected_submodule));
                    provides.extend_from_slice(parts);
                }
                "provide/contract" => {
                    waiting.push(super::fill::fill!(syntax.span, "(provide (contract-out $0))", parts))
                }
                kind => self.declare_submodule(kind, &syntax, id)?,
            }
        }
        let opaque_before = self.expander.groups.movable.len();
        let exports = self.provide_all(&provides, id, scopes, &mut body);
        // Providing defines the opaque names, so the heads wait for it, but their faults come first.
        self.expander.resolve_heads(&body)?;
        let exports = Rc::new(exports?);
        let order = match self.modules[id].dialect {
            Dialect::Paper => Order::ByDependency,
            _ if self.expander.groups.movable.len() > opaque_before => Order::OnDemand,
            _ => Order::AsWritten,
        };
        let items = self.expander.expand_entries(body, order != Order::AsWritten)?;
        let body = self.expander.module_forms(items, order);
        let mut module = Module {
            party: self.expander.here.party,
            path: Some(self.path_of(id)),
            exports: exports.iter().filter_map(client::export).collect(),
            ..Module::library(body)
        };
        self.expander.expose(exports.iter().map(|(_, binding)| binding.clone()).collect(), &mut module);
        self.expander.finished.push((module.party, scopes.own));
        self.modules[id].state = State::Done { exports: exports.clone(), scope: scopes.own, module: Some(module) };
        Ok(exports)
    }

    /// A module and then those around it.
    fn lineage(&self, id: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(id), |&id| self.modules[id].parent)
    }

    fn path_of(&self, id: ModuleId) -> ModulePath {
        let names: Vec<String> = self.lineage(id).map(|id| self.modules[id].name.clone()).collect();
        ModulePath { file: self.modules[id].file, submodules: names.into_iter().rev().skip(1).collect() }
    }

    /// A top level that contains `•` stands for any client, which may have modules of its own.
    fn is_unknown_client(&self, id: ModuleId, forms: &[Syntax]) -> bool {
        let (module, unknown) = (&self.modules[id], Name { text: "•".into(), context: Context::SOURCE });
        module.parent.is_none() && module.dialect > Dialect::Racket && forms.iter().any(|form| form.mentions(&unknown))
    }

    fn is_undeclared(&self, spec: &Syntax, id: ModuleId) -> bool {
        let name = spec.list().filter(|_| spec.head() == Some("quote")).and_then(|items| items.get(1)?.symbol());
        name.is_some_and(|name| !self.modules[id].children.contains_key(name))
    }

    fn open_scopes(&mut self, id: ModuleId) -> Result<Scopes> {
        let Declared { language, parent, dialect, .. } = &self.modules[id];
        let (language, parent, dialect) = (language.clone(), *parent, *dialect);
        let enclosing = match (&language, parent.map(|parent| &self.modules[parent].state)) {
            (Language::Enclosing, Some(State::Done { scope, .. })) => Some(*scope),
            _ => None,
        };
        let outermost = self.expander.scopes.open(enclosing);
        match language {
            Language::Enclosing => self.modules[id].requires.extend(parent),
            Language::Library(library) => self.expander.scopes.import_whole(outermost, library),
            Language::Named(path) => self.require(&path, id, Scopes { imports: outermost, own: outermost })?,
        }
        if dialect > Dialect::Racket && enclosing.is_none() {
            self.expander.scopes.import_whole(outermost, Libraries::PAPER);
        }
        let imports = self.expander.scopes.open(outermost);
        Ok(Scopes { imports, own: self.expander.scopes.open(imports) })
    }

    /// Adds a module to `ordered` after those that it requires, unless it is there.
    fn instantiate(&mut self, id: ModuleId, runs: bool, ordered: &mut Vec<Module>) {
        let State::Done { module, .. } = &mut self.modules[id].state else { return };
        let Some(module) = module.take() else { return };
        for required in std::mem::take(&mut self.modules[id].requires) {
            self.instantiate(required, runs, ordered);
        }
        ordered.push(Module { runs, ..module });
    }
}

impl Expander {
    /// Expands code that sees all that the prelude does. Gives the variables that it defines too.
    pub(super) fn library_module(&mut self, name: &str, source: &str) -> Result<(Module, FxHashMap<String, VarId>)> {
        let file = self.program.sources.add(name.into(), name.into(), source.into());
        let mut waiting: Vec<Syntax> = read_forms(&mut Text::new(source), file)?.into_iter().rev().collect();
        self.budget.allow_for(&waiting);
        let mut body = Body::new(self.scopes.open(Scope::PRELUDE), true);
        if let Some((syntax, form)) = self.scan(&mut waiting, &mut body)? {
            return Err(form.misplaced(syntax.span));
        }
        let variables = self.scopes.all_own(body.scope).filter_map(|(name, binding)| match binding {
            Binding::Variable(variable) if name.context == Context::SOURCE => Some((name.to_string(), *variable)),
            _ => None,
        });
        let variables = variables.collect();
        let items = self.expand_entries(body, true)?;
        let body = self.module_forms(items, Order::ByDependency);
        Ok((Module::library(body), variables))
    }
}
