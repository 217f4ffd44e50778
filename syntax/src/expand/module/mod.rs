//! Modules: finding them in files, expanding each once, and the order in which they run.
//!
//! A module is expanded when it is first required. The main file's submodules are expanded in any
//! case, since they can be verified, but of `main` and `test` only the one that is to run.
//! So are those of other files that give a [client] more than their parent's exports.

pub mod accounted;
mod body;
mod client;
mod contract_out;
mod declare;
mod include;
mod path;
mod prompts;
mod provenance;
mod provide;
mod require;
mod visit;

use std::rc::Rc;

pub use provenance::rewriting_words;
use rustc_hash::FxHashMap;
use scvc_core::source::{FileId, Span};
use scvc_core::{Module, ModulePath, Provenance, VarId};

use super::faults::fault;
use super::libraries::Libraries;
use super::scope::Binding;
use super::stage::Phase;
use super::{Dialect, Expander, Here, Loader, Result};
use crate::object::{Scope, ScopeSet, Symbol, Syntax};

/// An index into [`Modules::all`].
type ModuleId = usize;

/// What is current while the prelude, or other library code, is expanded.
const LIBRARY: ModuleId = 0;

/// The names that a module exports.
type Names = Vec<(Symbol, Phase, Binding)>;

pub struct Modules<'p> {
    pub loader: &'p dyn Loader,
    all: Vec<Declared<'p>>,
    /// The name of the submodule that runs last.
    entry: &'static str,
    /// The one that is being expanded.
    current: ModuleId,
    /// By the loader's identity of each file.
    files: FxHashMap<String, FileId>,
    /// The module of each file, at each phase that it is needed at.
    roots: FxHashMap<(FileId, Phase), ModuleId>,
    /// For each included file, the one that included it.
    includers: FxHashMap<FileId, FileId>,
    visits: visit::Visits,
    /// The variables that stand for names which compile-time code used before they were defined.
    awaited: FxHashMap<VarId, (Syntax, Phase)>,
    accounts: accounted::Accounts,
    provenance: Provenance,
}

/// A module as it is written.
#[derive(Clone)]
struct Source {
    name: String,
    file: FileId,
    dialect: Dialect,
    language: Language,
    /// Whether it comes after its parent, as `module+` and `module*` do.
    is_late: bool,
    /// Its index in Racket's account of the file, if there is one. Its pieces then come before `forms`.
    account: Option<usize>,
    forms: Vec<Syntax>,
}

/// A module at one phase.
pub struct Declared<'p> {
    source: Source,
    phase: Phase,
    parent: Option<ModuleId>,
    children: FxHashMap<Symbol, ModuleId>,
    requires: Vec<ModuleId>,
    found: body::Findings,
    compile_time: visit::Recording<'p>,
    state: State,
}

/// Where a module's first names come from.
#[derive(Clone)]
enum Language {
    /// With the syntax whose scopes its names get.
    Library(Libraries, Option<Syntax>),
    /// All that the enclosing module sees. Its `#%module-begin` is the one in force at these scopes.
    Enclosing(ScopeSet),
    Named(Syntax),
    /// Racket's account tells them.
    Accounted,
}

enum State {
    Waiting,
    Expanding,
    Done {
        exports: Rc<Names>,
        /// Only a module of phase 0 has one. It is taken out when it gets its turn to run.
        module: Option<Module>,
    },
}

impl Source {
    fn provides(&self) -> bool {
        self.forms.iter().any(|form| matches!(form.head(), Some("provide" | "provide/contract")))
    }
}

impl<'p> Modules<'p> {
    pub fn new(loader: &'p dyn Loader) -> Self {
        let (all, files, roots, includers, visits, awaited, accounts, provenance) = Default::default();
        let mut modules = Modules {
            loader,
            all,
            entry: "main",
            current: LIBRARY,
            files,
            roots,
            includers,
            visits,
            awaited,
            accounts,
            provenance,
        };
        let (name, file, forms) = Default::default();
        let source = Source {
            name,
            file,
            dialect: Dialect::Racket,
            language: Language::Enclosing(ScopeSet::default()),
            is_late: true,
            account: None,
            forms,
        };
        modules.add(source, None, 0);
        modules
    }

    fn add(&mut self, source: Source, parent: Option<ModuleId>, phase: Phase) -> ModuleId {
        let (children, requires, found, compile_time) = Default::default();
        self.all.push(Declared {
            source,
            phase,
            parent,
            children,
            requires,
            found,
            compile_time,
            state: State::Waiting,
        });
        self.all.len() - 1
    }

    fn current(&self) -> &Declared<'p> {
        &self.all[self.current]
    }

    fn current_mut(&mut self) -> &mut Declared<'p> {
        &mut self.all[self.current]
    }

    /// A module and then those around it.
    fn lineage(&self, id: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    fn path_of(&self, id: ModuleId) -> ModulePath {
        let names: Vec<String> = self.lineage(id).map(|id| self[id].source.name.clone()).collect();
        ModulePath { file: self[id].source.file, submodules: names.into_iter().rev().skip(1).collect() }
    }

    /// The states of the same module at the other phases.
    fn other_instances(&self, id: ModuleId) -> impl Iterator<Item = &State> {
        let path = |id| self.lineage(id).map(|id| &self[id].source.name);
        let roots = self
            .roots
            .iter()
            .filter(move |((file, phase), _)| *file == self[id].source.file && *phase != self[id].phase);
        let names: Vec<&String> = path(id).collect();
        let descend = move |root: ModuleId| {
            names.iter().rev().skip(1).try_fold(root, |id, name| self[id].children.get(name.as_str()).copied())
        };
        roots.filter_map(move |(_, &root)| Some(&self[descend(root)?].state))
    }

    fn serves_macros(&self, id: ModuleId) -> bool {
        self.other_instances(id).any(|state| matches!(state, State::Done { .. }))
    }

    /// Whether this module is being expanded, at this phase or another.
    fn is_in_cycle(&self, id: ModuleId) -> bool {
        let others = (self[id].phase > 0).then(|| self.other_instances(id)).into_iter().flatten();
        others.chain([&self[id].state]).any(|state| matches!(state, State::Expanding))
    }

    /// The modules that these run, and then the others that are expanded.
    fn in_order(&mut self, starts: Vec<ModuleId>) -> Vec<Module> {
        let mut ordered = Vec::new();
        starts.into_iter().for_each(|start| self.instantiate(start, true, &mut ordered));
        (0..self.all.len()).for_each(|other| self.instantiate(other, false, &mut ordered));
        ordered
    }

    /// Adds a module to `ordered` after those that it requires, unless it is there.
    fn instantiate(&mut self, id: ModuleId, runs: bool, ordered: &mut Vec<Module>) {
        let State::Done { module, .. } = &mut self[id].state else { return };
        let module = module.take();
        for required in std::mem::take(&mut self[id].requires) {
            self.instantiate(required, runs, ordered);
        }
        ordered.extend(module.map(|module| Module { runs, ..module }));
    }
}

impl<'p> std::ops::Index<ModuleId> for Modules<'p> {
    type Output = Declared<'p>;

    fn index(&self, id: ModuleId) -> &Declared<'p> {
        &self.all[id]
    }
}

impl std::ops::IndexMut<ModuleId> for Modules<'_> {
    fn index_mut(&mut self, id: ModuleId) -> &mut Self::Output {
        &mut self.all[id]
    }
}

impl Expander<'_> {
    /// Expands the main file and what it requires. Gives the modules in the order in which they run. Those of the
    /// main file are itself, and its submodule `entry` if it has one.
    pub(super) fn link(&mut self, path: &str, entry: &'static str) -> Result<Vec<Module>> {
        let mut starts = self.expand_main_file(path, entry)?;
        if self.faults.count() == 0 && (self.expand_submodules_for_clients().is_err() || self.faults.count() > 0) {
            // The program does not need them, so it is not refused. A failed expansion cannot be undone in part.
            *self = self.blank();
            starts = self.expand_main_file(path, entry)?;
        }
        self.expose_what_unseen_submodules_mention();
        Ok(self.modules.in_order(starts))
    }

    fn expand_main_file(&mut self, path: &str, entry: &'static str) -> Result<Vec<ModuleId>> {
        self.modules.entry = entry;
        let name = path.rsplit('/').next().unwrap_or(path);
        let root = self.file(path.into(), name.into(), None)?;
        self.expand_with_entry(root)
    }

    /// Gives the modules that are run.
    fn expand_with_entry(&mut self, root: ModuleId) -> Result<Vec<ModuleId>> {
        let entry = self.modules.entry;
        self.expand_module(root, Span::default())?;
        let child = self.modules[root].children.get(entry).copied();
        child.map(|child| self.expand_module(child, Span::default())).transpose()?;
        // `racket` runs the file and then `main`, whereas `raco test` runs only what the tests require.
        let runs_root = entry == "main" || child.is_none();
        Ok(runs_root.then_some(root).into_iter().chain(child).collect())
    }

    /// Expands the main file with all its submodules, whether or not they would run.
    pub(super) fn expand_whole_file(&mut self, path: &str) -> Result<()> {
        self.expand_main_file(path, "main")?;
        let mut id = LIBRARY + 1;
        while let Some(module) = self.modules.all.get(id) {
            if (module.source.file, module.phase) == (FileId::MAIN, 0) && matches!(module.state, State::Waiting) {
                self.expand_module(id, Span::default())?;
            }
            id += 1;
        }
        Ok(())
    }

    /// Expands a module, unless that is done, for a `require` at `span`.
    fn expand_module(&mut self, id: ModuleId, span: Span) -> Result<Rc<Names>> {
        if let Declared { source: Source { is_late: true, .. }, state: State::Waiting, parent: Some(parent), .. } =
            &self.modules[id]
        {
            self.expand_module(*parent, span)?;
        }
        if let State::Done { exports, .. } = &self.modules[id].state {
            return Ok(exports.clone());
        }
        if self.modules.is_in_cycle(id) {
            return Err(fault(span, format!("`{}` is required in a cycle", self.modules[id].source.name)));
        }
        self.modules[id].state = State::Expanding;
        self.descend(span)?;
        let exports = self.inside_module(id, |this| {
            // A submodule that serves macros may not be fit for run time, and only its parent's expansion tells.
            let has_phases =
                |form: &Syntax| ["for-syntax", "for-meta", "begin-for-syntax"].iter().any(|it| form.mentions(it));
            if this.modules[id].children.is_empty() || !this.modules[id].own_forms().iter().any(has_phases) {
                this.expand_main_file_children(id, false)?;
            }
            let exports = this.expand_module_body()?;
            this.expand_main_file_children(id, true).map(|()| exports)
        });
        self.ascend();
        exports
    }

    /// Runs `work` with nothing left of the place that asked for the module.
    fn inside_module<T>(&mut self, id: ModuleId, work: impl FnOnce(&mut Self) -> T) -> T {
        let Declared { source: Source { ref name, dialect, .. }, phase, parent, .. } = self.modules[id];
        let name = name.clone();
        let current = std::mem::replace(&mut self.modules.current, id);
        let enter = |this: &mut Self| {
            let here = Here::new(this.new_party(name.clone()), dialect, parent.is_none());
            std::mem::replace(&mut this.here, here)
        };
        let outer = (self.at_phase(1, enter), (phase == 0).then(|| self.at_phase(0, enter)));
        let (parameters, start) = (std::mem::take(&mut self.parameters), self.phase_start);
        let result = self.with_own_visits(|this| this.at_phase(phase, |this| this.enclosed(work)));
        (self.modules.current, self.parameters, self.phase_start) = (current, parameters, start);
        self.at_phase(1, |this| this.here = outer.0);
        outer.1.into_iter().for_each(|here| self.at_phase(0, |this| this.here = here));
        result
    }

    fn expand_main_file_children(&mut self, parent: ModuleId, late: bool) -> Result<()> {
        let mut children: Vec<ModuleId> = self.modules[parent].children.values().copied().collect();
        children.sort_unstable();
        for child in children {
            let Declared { source: source @ Source { name, file, is_late, .. }, phase, state, .. } =
                &self.modules[child];
            let is_entry = matches!(name.as_str(), "main" | "test");
            let wanted = if is_entry { name == self.modules.entry } else { !is_late || source.provides() };
            let is_due = (late || !is_late) && matches!(state, State::Waiting);
            if (*file, *phase) == (FileId::MAIN, 0) && wanted && is_due && !(late && self.modules.serves_macros(child))
            {
                self.expand_module(child, Span::default())?;
            }
        }
        Ok(())
    }

    pub(super) fn is_module_scope(&self, scope: Scope) -> bool {
        self.modules.all.iter().any(|module| module.found.scopes.contains(scope))
    }

    /// How many phases above its module's own the current code is.
    pub(super) fn level(&self) -> Phase {
        self.phase - self.modules.current().phase
    }
}
