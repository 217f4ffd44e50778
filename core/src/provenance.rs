//! How a program came from its source, for a tool that rewrites the source.
//!
//! The expanded code does not show which forms stand in the text as they are, and which were made by macros.

use std::collections::BTreeSet;

use crate::source::{FileId, Span};
use crate::{ModulePath, SiteId, VarId};

#[derive(Clone, Debug, Default)]
pub struct Provenance {
    /// The uses of `require`, `provide` and the forms that attach contracts, where none of the program's macros has
    /// made or handled them, and where the names in and around such forms mean what they do in Racket.
    pub written: BTreeSet<Span>,
    pub bare_exports: Vec<BareExport>,
    pub imports: Vec<Import>,
    /// The modules that may hand on any name that they import, as a macro can, or may get one by two ways.
    pub sharing_imports: Vec<ModulePath>,
    /// The submodules that are declared, but were not expanded.
    pub unexpanded: Vec<ModulePath>,
    /// The files whose code also runs while macros do.
    pub serving_macros: BTreeSet<FileId>,
    /// The files that are modules although they name no language.
    pub without_language: BTreeSet<FileId>,
    /// The files that were read as a part of another.
    pub included: BTreeSet<FileId>,
    /// The definitions of the prelude that the program reaches.
    pub library: BTreeSet<&'static str>,
    /// The functions inside the copies of the library's templates, such as the loop of a `map`.
    pub copied_functions: BTreeSet<SiteId>,
}

/// A clause of `contract-out` whose names a plain `provide` could export.
#[derive(Clone, Debug)]
pub struct BareExport {
    /// Where its contract is written. For a struct, that is the whole clause.
    pub contract: Span,
    pub names: Vec<String>,
    /// If this is ever assigned, a plain export would show values that the contracted one does not.
    pub variable: Option<VarId>,
}

/// A module path, where one module of the program asks for the exports of another.
#[derive(Clone, Debug)]
pub struct Import {
    pub path: Span,
    pub by: ModulePath,
    pub of: ModulePath,
}
