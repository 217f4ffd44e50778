//! Which files to read, and which of their pieces to expand.
//!
//! The user's own files are read whole. Of the libraries that are installed with Racket, only the definitions that the
//! program names are, nearest first and within a budget. What is left out is unknown code, so any choice is sound.

use std::collections::VecDeque;
use std::path::Path;

use rustc_hash::FxHashSet;
use scvc_core::account::{AccountedFile, Meaning, ModuleName, Piece, Role};
use scvc_core::source::FileId;
use scvc_scalars::read::Text;
use scvc_syntax::expand::{Entry, Loader, beside, normalise};
use scvc_syntax::read::{decode, read_header};

use super::Racket;

/// The bytes of libraries that Racket expands for one program, and the most for one file.
const ACCOUNTED_BYTES: usize = 200_000;
const LARGEST_LIBRARY: usize = 50_000;

/// The same for the pieces of them that scvc expands.
const EXPANDED_BYTES: usize = 20_000;
const LARGEST_PIECE: usize = 3_000;

const UNREADABLE: &str = "scvc does not support the language of this code";
const NOT_NEEDED: &str = "the program does not need it";

struct Plan<'p> {
    loader: &'p dyn Loader,
    racket: &'p Racket,
    files: Vec<AccountedFile>,
    /// The complete paths of those that were tried.
    tried: FxHashSet<String>,
    /// The pieces whose words are still to be followed, each with the index of its file.
    waiting: VecDeque<(usize, usize)>,
    accounted_bytes: usize,
    expanded_bytes: usize,
}

/// The named file comes first.
pub fn files_to_read(
    path: &str,
    entry: Entry,
    loader: &dyn Loader,
    racket: &Racket,
) -> Result<Vec<AccountedFile>, String> {
    let (files, tried, waiting) = Default::default();
    let mut plan = Plan { loader, racket, files, tried, waiting, accounted_bytes: 0, expanded_bytes: 0 };
    let complete = normalise(&std::path::absolute(path).map_err(|error| error.to_string())?.to_string_lossy());
    plan.read(path.into(), path.rsplit('/').next().unwrap_or(path).into(), &complete, false)?;
    let mut next = 0;
    while let Some(account) = plan.files.get(next).map(|file| file.account.clone()) {
        let matters = |module: usize| account.modules[module].matters((next == 0).then_some(entry.name()));
        for module in (0..account.modules.len()).filter(|&module| matters(module)) {
            account.modules[module].requires.iter().try_for_each(|required| plan.read_users(&required.module))?;
        }
        let mut pieces: Vec<usize> =
            (0..account.pieces.len()).filter(|&it| matters(account.pieces[it].module)).collect();
        pieces.sort_by_key(|&piece| !account.pieces[piece].is_contract);
        plan.waiting.extend(pieces.into_iter().map(|piece| (next, piece)));
        next += 1;
    }
    // All that a contract of the named file needs comes before anything that the rest does.
    let is_contract = |&(file, piece): &(usize, usize)| file == 0 && plan.files[0].account.pieces[piece].is_contract;
    let (contracts, others) = plan.waiting.iter().copied().partition(is_contract);
    for start in [contracts, others] {
        plan.waiting = start;
        while let Some((file, piece)) = plan.waiting.pop_front() {
            plan.follow(file, piece);
        }
    }
    Ok(plan.files)
}

impl Plan<'_> {
    fn read(&mut self, path: String, name: String, complete_path: &str, is_library: bool) -> Result<(), String> {
        if !self.tried.insert(complete_path.into()) {
            return Ok(());
        }
        let text =
            self.loader.read(&path).and_then(decode).map_err(|cause| format!("cannot read `{path}`: {cause}"))?;
        if is_library && !self.affords(&text) {
            return Ok(());
        }
        let account = self.racket.account(complete_path, &text, self.files.is_empty());
        let account = account.map_err(|cause| format!("Racket cannot expand `{path}`: {cause}"))?;
        let reason = |piece: &Piece| match piece.role {
            Role::Declaration => None,
            Role::Unreadable => Some(UNREADABLE.into()),
            _ => is_library.then(|| NOT_NEEDED.into()),
        };
        let (skipped, complete_path) = (account.pieces.iter().map(reason).collect(), complete_path.into());
        self.files.push(AccountedFile { path, name, complete_path, text: text.into(), account, is_library, skipped });
        Ok(())
    }

    /// Other languages, such as Typed Racket, take long to expand, and then scvc can use nothing of them.
    fn affords(&mut self, library: &str) -> bool {
        let header = read_header(&mut Text::new(library), FileId::MAIN).ok().flatten();
        let is_plain = header.is_some_and(|it| ["racket", "scheme"].contains(&it.language.trim_end_matches("/base")));
        let fits = is_plain && library.len() <= LARGEST_LIBRARY.min(ACCOUNTED_BYTES - self.accounted_bytes);
        self.accounted_bytes += if fits { library.len() } else { 0 };
        fits
    }

    /// Reads one of the user's files. It is named as seen from the first.
    fn read_users(&mut self, module: &ModuleName) -> Result<(), String> {
        let named = &self.files[0];
        let folder = Path::new(&named.complete_path).parent().unwrap_or(Path::new(""));
        let name = pathdiff::diff_paths(&module.file, folder).unwrap_or_default().to_string_lossy().into_owned();
        self.read(beside(&named.path, &name), name, &module.file, false)
    }

    /// Asks for the definitions that a piece names.
    fn follow(&mut self, file: usize, piece: usize) {
        let account = self.files[file].account.clone();
        let Piece { module, words, role, .. } = &account.pieces[piece];
        // A library's function is known by its contract, unless its name suggests that contracts are made of it.
        let is_known = |subject: &String| subject != "struct" && !subject.ends_with('?') && !subject.ends_with("/c");
        let is_covered = *role == Role::Clause && self.files[file].is_library && words.first().is_some_and(is_known);
        for word in words.iter().skip(usize::from(is_covered)).filter(|_| *role != Role::Declaration) {
            let mut names = account.lineage(*module).flat_map(|module| &account.modules[module].names);
            match names.find(|name| name.phase == 0 && name.text == *word).map(|name| &name.meaning) {
                Some(Meaning::Defined(piece)) => self.want(file, *piece),
                Some(Meaning::Imported { module, name }) => _ = self.want_export(module, name),
                _ => {}
            }
        }
    }

    fn want_export(&mut self, module: &ModuleName, name: &str) -> Option<()> {
        if module.is_installed {
            // A library that cannot be read stays unknown.
            self.read(module.file.clone(), module.file.clone(), &module.file, true).ok()?;
        }
        let file = self.files.iter().position(|file| file.complete_path == module.file)?;
        let account = self.files[file].account.clone();
        let exports = &account.modules[account.module_at(&module.submodules)?].exports;
        exports.iter().filter(|export| export.name == name).for_each(|export| self.want(file, export.piece));
        Some(())
    }

    fn want(&mut self, file: usize, piece: usize) {
        let AccountedFile { account, skipped, .. } = &mut self.files[file];
        let size = (account.pieces[piece].text.end - account.pieces[piece].text.start) as usize;
        if skipped[piece].as_deref() == Some(NOT_NEEDED)
            && size <= LARGEST_PIECE.min(EXPANDED_BYTES - self.expanded_bytes)
        {
            skipped[piece] = None;
            self.expanded_bytes += size;
            self.waiting.push_back((file, piece));
        }
    }
}
