//! The expander: from source files to a [`Program`].
//!
//! Hygiene is by sets of scopes. Each binding form and each use of a [macro](macros) adds a scope to some
//! [syntax](crate::object), and a name refers to the binding whose scopes are the most of its own ([`resolve`]).
//! Built-in forms ([`forms`]) either make core expressions or are rewritten to other forms. The code of macros is
//! expanded in the same way, one phase up, and runs on the evaluator ([`stage`]). The library is the table of
//! primitives and the [`prelude`].
//!
//! Expansion recurses on the nesting of the program, so callers need a stack of [`STACK_BYTES`].

mod binding;
mod body;
mod call;
pub mod catalogue;
mod command_line;
mod conditional;
mod continuation;
mod contract;
mod definition;
mod expression;
mod faults;
mod fill;
mod forms;
pub mod index;
mod known;
mod lambda;
mod layout;
mod libraries;
mod limits;
mod loader;
mod loops;
mod macros;
mod make;
mod matching;
mod module;
mod order;
mod partial;
mod prelude;
mod quote;
mod records;
mod recover;
mod resolve;
mod scope;
mod shortfall;
mod stage;
mod structs;
mod template;
mod tidy;
mod trace;
mod usage;
mod values;

use std::fmt;
use std::rc::Rc;

pub use faults::is_refusal;
pub use limits::STACK_BYTES;
pub use loader::{Loader, MemoryLoader, beside, normalise};
pub use module::rewriting_words;
pub use partial::load_accounted;
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{Sources, Span};
use scvc_core::{Form, Module, PartyId, Program, SiteId, VarId};
use typed_arena::Arena;

use crate::object::{Scope, Symbol};

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// Why source files are not a program.
#[derive(Clone, Debug)]
pub struct Rejected {
    /// The files read so far, which the diagnostic's place refers to.
    pub sources: Sources,
    pub diagnostic: Diagnostic,
}

impl fmt::Display for Rejected {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe(&self.diagnostic, &self.sources, out)
    }
}

fn describe(diagnostic: &Diagnostic, sources: &Sources, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    if let Some(span) = diagnostic.span {
        write!(out, "{}: ", sources.place(span))?;
    }
    write!(out, "{}", diagnostic.message)?;
    diagnostic.hint.iter().try_for_each(|hint| write!(out, "\n  hint: {hint}"))
}

impl std::error::Error for Rejected {}

/// All the faults that one expansion found, in the order of their places.
#[derive(Clone, Debug)]
pub struct Faulty {
    pub first: Rejected,
    pub others: Vec<Diagnostic>,
}

impl Faulty {
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(&self.first.diagnostic).chain(&self.others)
    }
}

impl From<Rejected> for Faulty {
    fn from(first: Rejected) -> Faulty {
        Faulty { first, others: Vec::new() }
    }
}

impl fmt::Display for Faulty {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.fmt(out)?;
        self.others.iter().try_for_each(|other| writeln!(out).and_then(|()| describe(other, &self.first.sources, out)))
    }
}

/// The submodule of the main file that runs after it, if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Main,
    Test,
}

impl Entry {
    pub fn name(self) -> &'static str {
        if self == Entry::Main { "main" } else { "test" }
    }
}

/// Expands the file at `path` and all that it requires. It is the first of the program's sources.
pub fn load(path: &str, loader: &dyn Loader) -> std::result::Result<Program, Rejected> {
    load_entry(path, Entry::Main, loader).map_err(|faulty| faulty.first)
}

/// The same for either entry, and with every fault.
pub fn load_entry(path: &str, entry: Entry, loader: &dyn Loader) -> std::result::Result<Program, Box<Faulty>> {
    expand_whole(loader, |expander| expander.link(path, entry.name())).map_err(|(faulty, _)| faulty)
}

/// Expands the modules that `link` gives, as often as it takes to know what the whole program uses.
fn expand_whole(
    loader: &dyn Loader,
    link: impl Fn(&mut Expander) -> Result<Vec<Module>>,
) -> std::result::Result<Program, (Box<Faulty>, partial::Blamed)> {
    let (mut usage, mut run_once) = (usage::Usage::default(), FxHashSet::default());
    loop {
        let code = Arena::new();
        let mut expander = Expander::new(Program::default(), loader, &code);
        (expander.usage, expander.prelude.types.run_once) = (usage, run_once.clone());
        let linked = link(&mut expander);
        let modules = expander.finish(linked);
        usage = expander.usage.carried_over();
        if expander.usage.has_answered_wrongly() {
            run_once.clear();
            continue;
        }
        let modules = modules.map_err(|faulty| (faulty, std::mem::take(&mut expander.faults.blamed)))?;
        if run_once.is_empty() {
            run_once = expander.structs_that_run_once(&modules);
            if !run_once.is_empty() {
                continue;
            }
        }
        return Ok(Program { modules, provenance: expander.provenance(), ..std::mem::take(&mut expander.program) });
    }
}

/// Expands a program that is one file.
pub fn load_text(name: &str, text: &str) -> std::result::Result<Program, Rejected> {
    load(name, &MemoryLoader::default().with(name, text))
}

/// Expands a program again from its own sources, with more forms at the end of its main file.
pub fn reload(program: &Program, appended: &str) -> std::result::Result<Program, Rejected> {
    let Program { sources, unseen, .. } = program;
    if !unseen.files.is_empty() {
        return partial::expand_accounted(unseen.files.clone(), Entry::Main, appended, &MemoryLoader::of(sources))
            .map_err(|(faulty, _)| faulty.first);
    }
    let (path, text) = sources.files().first().map_or(("", ""), |main| (&main.path, &main.text));
    load(path, &MemoryLoader::of(sources).with(path, &format!("{text}\n{appended}")))
}

/// Expands library code into modules that run before all of the program's, and gives the variables
/// that it defines. The code sees every built-in name, and has its own copy of the prelude.
pub fn add_library(
    program: &mut Program,
    name: &str,
    source: &str,
) -> std::result::Result<FxHashMap<String, VarId>, Rejected> {
    let (code, loader, mut variables) = (Arena::new(), MemoryLoader::default(), FxHashMap::default());
    let mut expander = Expander::new(std::mem::take(program), &loader, &code);
    let expanded = expander.library_module(name, source).map(|(module, defined)| {
        variables = defined;
        vec![module]
    });
    let added = expander.finish(expanded);
    *program = std::mem::take(&mut expander.program);
    program.modules.splice(..0, added.map_err(|faulty| faulty.first)?);
    Ok(variables)
}

struct Expander<'p> {
    // These are the current stage's, and change places with those of `other_stage`.
    /// The tables. The modules are added at the end.
    program: Program,
    prelude: prelude::Prelude,
    groups: order::Groups,
    here: Here,
    /// For a variable, the exports of regions that it is a side of.
    twins: FxHashMap<VarId, Vec<contract::Twins>>,
    /// The variables that hold the values of contracted exports.
    snapshots: FxHashSet<VarId>,
    /// The `μ/c` contracts, whose flatness is found when all definitions are known.
    unsettled: FxHashSet<SiteId>,

    other_stage: stage::Stage,
    phase: stage::Phase,
    /// The last scope from before the code of this phase began.
    phase_start: Scope,
    evaluator: stage::Evaluator<'p>,
    /// Holds what a pattern matched until its template is filled.
    matches: bumpalo::Bump,

    bindings: resolve::Bindings,
    last_scope: Scope,
    last_serial: u32,
    /// The scope of the innermost body.
    frame: Option<Scope>,
    /// The scopes that a definition does not keep, each with the body that this holds in.
    shed_by: FxHashMap<Scope, Scope>,
    /// The syntax parameters that are set, the innermost last.
    parameters: Vec<(Rc<scope::Binding>, scope::Binding)>,
    /// Whether the program may have its own `#%app`, `#%datum`, `#%top` or `#%module-begin`.
    has_implicit_forms: bool,
    /// The name of the last variable whose value was begun, and where that value is.
    inferred_name: Option<(Symbol, Span)>,

    records: records::Records,
    usage: usage::Usage,
    /// The continuations of `call/cc` that were made so that they can only escape.
    escapes: FxHashSet<SiteId>,

    modules: module::Modules<'p>,
    budget: limits::Budget,
    faults: recover::Faults,
    /// Present only while an [`index::Index`] is made.
    indexer: Option<Box<index::Indexer>>,
}

/// What depends on the module being expanded, and on the place in it.
struct Here {
    party: PartyId,
    /// The `define/contract` around the code.
    region: Option<PartyId>,
    dialect: Dialect,
    is_top_level: bool,
    /// Where the prelude code being expanded is placed: at the user's call.
    call: Span,
    within: Option<make::Within>,
    imports: contract::Imports,
    /// The module's own variables, which it may assign.
    variables: FxHashSet<VarId>,
    /// The local variables that are in scope, in the order of their numbers.
    locals: Vec<VarId>,
    lifted: Vec<stage::Lifted>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dialect {
    Racket,
    /// In a file without `#lang`, the paper's spelling works too.
    Mixed,
    /// In a module without a language, the paper's meaning wins where the two differ.
    Paper,
}

impl Here {
    fn new(party: PartyId, dialect: Dialect, is_top_level: bool) -> Here {
        let (region, call, within, imports, variables, locals, lifted) = Default::default();
        Here { party, region, dialect, is_top_level, call, within, imports, variables, locals, lifted }
    }
}

impl<'p> Expander<'p> {
    /// `code` will hold the code of macros.
    fn new(program: Program, loader: &'p dyn Loader, code: &'p Arena<Vec<Form>>) -> Self {
        let mut expander = Expander {
            program,
            prelude: prelude::Prelude::default(),
            groups: order::Groups::new(),
            here: Here::new(PartyId::LIBRARY, Dialect::Racket, false),
            twins: FxHashMap::default(),
            snapshots: FxHashSet::default(),
            unsettled: FxHashSet::default(),
            other_stage: stage::Stage::new(),
            phase: 0,
            phase_start: Scope::BUILT_IN,
            evaluator: stage::Evaluator::new(code),
            matches: bumpalo::Bump::new(),
            bindings: resolve::Bindings::default(),
            last_scope: Scope::BUILT_IN,
            last_serial: 0,
            frame: None,
            shed_by: FxHashMap::default(),
            parameters: Vec::new(),
            has_implicit_forms: false,
            inferred_name: None,
            records: records::Records::default(),
            usage: usage::Usage::default(),
            escapes: FxHashSet::default(),
            modules: module::Modules::new(loader),
            budget: limits::Budget::new(),
            faults: recover::Faults::default(),
            indexer: None,
        };
        expander.bind_predefined_structs();
        expander
    }

    /// A new expander with the same files, which knows what they use.
    fn blank(&self) -> Self {
        let mut blank = Expander::new(Program::default(), self.modules.loader, self.evaluator.code);
        blank.usage = self.usage.carried_over();
        blank
    }

    /// Puts the part of the prelude that the modules reach in front of them, or else gives all the faults.
    fn finish(&mut self, modules: Result<Vec<Module>>) -> std::result::Result<Vec<Module>, Box<Faulty>> {
        let mut prompts = None;
        let whole = modules.and_then(|mut modules| {
            prompts = self.prompt_helpers()?;
            modules.insert(0, self.prelude_module()?);
            if self.faults.count() == 0 {
                self.finish_types(&mut modules)?;
            }
            Ok(modules)
        });
        let mut modules: Vec<Module> = whole.unwrap_or_else(|fault| {
            self.faults.add(*fault);
            Vec::new()
        });
        if self.faults.count() == 0 {
            self.complete_records(&mut modules);
            self.tidy(&mut modules);
            self.check_escapes(&modules);
            prompts.inspect(|helpers| self.add_prompts(&mut modules, helpers));
            self.follow_tail_calls(&mut modules);
            return Ok(modules);
        }
        let (mut sources, mut others) = (self.program.sources.clone(), self.faults.sorted());
        others.iter_mut().for_each(|fault| fault.span = fault.span.map(|span| prelude::reveal(span, &mut sources)));
        Err(Box::new(Faulty { first: Rejected { sources, diagnostic: others.remove(0) }, others }))
    }
}
