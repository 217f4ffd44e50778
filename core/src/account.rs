//! Racket's *account* of a file: what its names mean, and what each of its parts does to the others.
//!
//! With it the expander can leave out what it cannot expand, and still know all that the missing code could reach. It
//! is read off Racket's own expansion, by `project/src/racket/account.rkt`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::source::{FileId, Span};

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Account {
    /// The file's own comes first, and each submodule after the module around it.
    pub modules: Vec<ModuleAccount>,
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct ModuleAccount {
    pub submodules: Vec<String>,
    /// Whether it comes after the module around it, and whether it sees that one's names.
    pub is_late: bool,
    pub is_inside: bool,
    /// What it runs before itself, but for the modules that are installed with Racket.
    pub requires: Vec<Requirement>,
    /// The words of its text that are bound at module level, unless the module around it has the same binding.
    pub names: Vec<Name>,
    /// Those that this file defines.
    pub exports: Vec<Export>,
    pub has_exports: bool,
    /// Whether it exports something for macros, through which a client may reach any of its names.
    pub exports_any_name: bool,
    /// Whether it exports what it has imported, other than from the modules that are installed with Racket.
    pub passes_on: bool,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Requirement {
    pub module: ModuleName,
    /// Where the module path is written. It is empty if that is not in this file.
    pub path: Extent,
}

/// In bytes of the file's text. Racket gives characters, which are converted on arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct Extent {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct ModuleName {
    /// A complete path, or the name of a primitive module.
    pub file: String,
    pub submodules: Vec<String>,
    pub is_installed: bool,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Name {
    pub text: String,
    pub phase: i32,
    pub meaning: Meaning,
    pub sort: Sort,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Meaning {
    /// What one of the libraries that scvc knows exports under this name.
    Builtin { library: String, name: String },
    /// By the piece with this index.
    Defined(usize),
    /// From the first module that exports it.
    Imported { module: ModuleName, name: String },
    /// Anything else, in the code of macros.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Variable,
    /// A macro that acts as a variable: a function with keywords or a contract, or a constructor.
    Value,
    Macro,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Export {
    pub name: String,
    pub piece: usize,
    /// What the module's own text would call it, if it can name it.
    pub defined_as: Option<String>,
    pub is_macro: bool,
}

/// A form of a module, or one part of a `provide`. It is expanded or skipped as a whole.
#[derive(Clone, Debug, Deserialize)]
pub struct Piece {
    pub module: usize,
    pub text: Extent,
    /// The form of the module that it is, or is a part of.
    pub form: Extent,
    pub role: Role,
    /// Whether it is a part of `contract-out` or `provide/contract`.
    pub is_contract: bool,
    /// Whether its code runs only when other code calls it, or at the end of the module.
    pub is_inert: bool,
    pub words: Vec<String>,
    /// The pieces whose definitions its expansion mentions, and those whose variables it assigns.
    pub mentions: Vec<usize>,
    pub assigns: Vec<usize>,
    /// The modules whose definitions it mentions, but for those that are installed with Racket.
    pub uses: Vec<ModuleName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Form,
    /// An operand of `provide`.
    Export,
    /// An operand of `contract-out`.
    Clause,
    /// It only imports or exports, which the account tells in full.
    Declaration,
    /// The text is not what the usual reader would make of it, or the code came from no one form.
    Unreadable,
}

/// A file with its account, and how much of it is expanded.
#[derive(Clone, Debug)]
pub struct AccountedFile {
    /// As in a [`SourceFile`](crate::source::SourceFile).
    pub path: String,
    pub name: String,
    /// As in a [`ModuleName`].
    pub complete_path: String,
    pub text: Arc<str>,
    pub account: Arc<Account>,
    /// Whether it is installed with Racket. Only what the program needs of it is expanded, and its checks are assumed.
    pub is_library: bool,
    /// For each piece that is skipped, why.
    pub skipped: Vec<Option<String>>,
}

/// What a program lacks because it was expanded with Racket's help. For any other program it is empty.
#[derive(Clone, Debug, Default)]
pub struct Unseen {
    /// In the order of the program's first sources.
    pub files: Arc<[AccountedFile]>,
    /// Where the program uses a value that code which was not seen defines, and what that is.
    pub uses: FxHashMap<Span, String>,
    /// The pieces that were skipped, but for those of libraries.
    pub pieces: Vec<SkippedPiece>,
    /// The `Expr::Unknown`s that stand for all this. Unlike a `•`, they reach only what they are given.
    pub sites: FxHashSet<crate::SiteId>,
}

#[derive(Clone, Debug)]
pub struct SkippedPiece {
    pub site: crate::SiteId,
    pub is_contract: bool,
    pub reason: String,
}

impl Unseen {
    pub fn is_library(&self, file: FileId) -> bool {
        self.files.get(file.0 as usize).is_some_and(|file| file.is_library)
    }
}

impl Account {
    pub fn module_at(&self, submodules: &[String]) -> Option<usize> {
        self.modules.iter().position(|module| module.submodules == submodules)
    }

    /// A module, and then those whose names it sees.
    pub fn lineage(&self, module: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(module), |&module| {
            let ModuleAccount { submodules, is_inside, .. } = &self.modules[module];
            self.module_at(submodules.split_last().filter(|_| *is_inside)?.1)
        })
    }

    /// Adds the pieces that one leads to, itself included, to those that are `reached`. Gives the new ones.
    pub fn reach(&self, start: usize, reached: &mut FxHashSet<usize>) -> Vec<usize> {
        let (mut waiting, mut new) = (vec![start], Vec::new());
        while let Some(piece) = waiting.pop() {
            if reached.insert(piece) {
                new.push(piece);
                waiting.extend(self.pieces[piece].mentions.iter().chain(&self.pieces[piece].assigns));
            }
        }
        new
    }
}

impl ModuleAccount {
    /// Whether it bears on the verdicts even if nothing requires it. `entry` is the submodule that is run, if this is
    /// the named file.
    pub fn matters(&self, entry: Option<&str>) -> bool {
        self.submodules.is_empty() || self.has_exports || entry.is_some_and(|entry| self.submodules == [entry])
    }
}

impl AccountedFile {
    pub fn span_of(&self, file: FileId, piece: usize) -> Span {
        self.account.pieces[piece].text.within(file)
    }
}

impl Extent {
    pub fn within(self, file: FileId) -> Span {
        Span { file, start: self.start, end: self.end }
    }
}
