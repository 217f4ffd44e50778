//! The expander: from source files to a [`Program`].
//!
//! Hygiene is by renaming. Each expansion of a macro gives the names that it introduces a new
//! context, and such a name, unless that expansion binds it, means what it meant where the macro
//! was defined ([`scope`]). Built-in forms ([`forms`]) either make core expressions or are
//! rewritten to other forms. The library is the table of primitives and the [`prelude`].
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
mod prelude;
mod quote;
mod scope;
mod shortfall;
mod structs;
mod template;
mod tidy;
mod values;

use std::fmt;

pub use limits::STACK_BYTES;
pub use loader::{Loader, MemoryLoader};
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{Sources, Span};
use scvc_core::{Module, PartyId, Program, SiteId, VarId};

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
        if let Some(span) = self.diagnostic.span {
            write!(out, "{}: ", self.sources.place(span))?;
        }
        write!(out, "{}", self.diagnostic.message)?;
        self.diagnostic.hint.iter().try_for_each(|hint| write!(out, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Rejected {}

/// Expands the file at `path` and all that it requires. It is the first of the program's sources.
pub fn load(path: &str, loader: &dyn Loader) -> std::result::Result<Program, Rejected> {
    load_with_entry(path, "main", loader)
}

/// As [`load`], but the program runs the file's `test` submodule, if it has one, in the place of `main`.
pub fn load_tests(path: &str, loader: &dyn Loader) -> std::result::Result<Program, Rejected> {
    load_with_entry(path, "test", loader)
}

fn load_with_entry(path: &str, entry: &str, loader: &dyn Loader) -> std::result::Result<Program, Rejected> {
    let mut expander = Expander::new(Program::default());
    match module::link(&mut expander, path, entry, loader).and_then(|modules| expander.finish(modules)) {
        Ok(modules) => Ok(Program { modules, ..expander.program }),
        Err(diagnostic) => Err(expander.reject(*diagnostic)),
    }
}

/// Expands a program that is one file.
pub fn load_text(name: &str, text: &str) -> std::result::Result<Program, Rejected> {
    load(name, &MemoryLoader::default().with(name, text))
}

/// Expands a program again from its own sources, with more forms at the end of its main file.
pub fn reload(sources: &Sources, appended: &str) -> std::result::Result<Program, Rejected> {
    let files = sources.files().iter();
    let loader = files.fold(MemoryLoader::default(), |loader, file| loader.with(&file.path, &file.text));
    let (path, text) = sources.files().first().map_or(("", ""), |main| (&main.path, &main.text));
    load(path, &loader.with(path, &format!("{text}\n{appended}")))
}

/// Expands library code into modules that run before all of the program's, and gives the variables
/// that it defines. The code sees every built-in name, and has its own copy of the prelude.
pub fn add_library(
    program: &mut Program,
    name: &str,
    source: &str,
) -> std::result::Result<FxHashMap<String, VarId>, Rejected> {
    let mut expander = Expander::new(std::mem::take(program));
    let added = expander.library_module(name, source).and_then(|(module, variables)| {
        let modules = expander.finish(vec![module])?;
        expander.program.modules.splice(..0, modules);
        Ok(variables)
    });
    let added = added.map_err(|diagnostic| expander.reject(*diagnostic));
    *program = expander.program;
    added
}

struct Expander {
    /// The tables. The modules are added at the end.
    program: Program,
    scopes: scope::Scopes,
    prelude: prelude::Prelude,
    groups: order::Groups,
    budget: limits::Budget,
    here: Here,
    /// The modules expanded so far, for hints.
    finished: Vec<(PartyId, scope::Scope)>,
    /// For a variable, the exports of regions that it is a side of.
    twins: FxHashMap<VarId, Vec<contract::Twins>>,
    /// The variables that hold the values of contracted exports.
    snapshots: FxHashSet<VarId>,
    /// The `μ/c` contracts, whose flatness is found when all definitions are known.
    unsettled: FxHashSet<SiteId>,
}

/// What depends on the module being expanded.
struct Here {
    party: PartyId,
    /// The `define/contract` around the code.
    region: Option<PartyId>,
    dialect: Dialect,
    is_top_level: bool,
    /// Where the prelude code being expanded is placed: at the user's call.
    call: Span,
    imports: contract::Imports,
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
        Here {
            party,
            region: None,
            dialect,
            is_top_level,
            call: Span::default(),
            imports: contract::Imports::default(),
        }
    }
}

impl Expander {
    fn new(program: Program) -> Expander {
        let mut expander = Expander {
            program,
            scopes: scope::Scopes::new(),
            prelude: prelude::Prelude::default(),
            groups: order::Groups::new(),
            budget: limits::Budget::new(),
            here: Here::new(PartyId::LIBRARY, Dialect::Racket, false),
            finished: Vec::new(),
            twins: FxHashMap::default(),
            snapshots: FxHashSet::default(),
            unsettled: FxHashSet::default(),
        };
        expander.bind_predefined_structs();
        expander
    }

    /// Puts the part of the prelude that `modules` reach in front of them.
    fn finish(&mut self, mut modules: Vec<Module>) -> Result<Vec<Module>> {
        modules.insert(0, self.prelude_module()?);
        self.tidy(&mut modules);
        Ok(modules)
    }

    fn reject(&self, mut diagnostic: Diagnostic) -> Rejected {
        let mut sources = self.program.sources.clone();
        diagnostic.span = diagnostic.span.map(|span| prelude::reveal(span, &mut sources));
        Rejected { sources, diagnostic }
    }
}
