//! A relative path in a residual leads to a copy, and any other path to the original. A file that a program reaches in
//! both ways would run twice, with two sets of its state and its struct types.

use rustc_hash::FxHashSet;
use scvc_core::source::FileId;
use scvc_core::{Import, Program};
use scvc_project::verify::Failure;

use super::forms;

pub fn expect_single_copies(program: &Program) -> Result<(), Failure> {
    // Without a place, the path is one that a macro has made.
    let is_relative = |import: &&Import| {
        let (_, path) = forms::read(program.sources.text(import.path)).unwrap_or_default();
        import.by.file == import.of.file || path.iter().all(forms::is_relative)
    };
    let (relative, others): (Vec<_>, Vec<_>) = program.provenance.imports.iter().partition(is_relative);
    let copies = reached(vec![FileId::MAIN], &relative);
    let originals = reached(others.iter().map(|import| import.of.file).collect(), &relative);
    match copies.intersection(&originals).min() {
        None => Ok(()),
        Some(&file) => Err(Failure::Path(format!(
            "{} is required both by a relative path and by a collection or a whole path, so its residual would run \
             beside it; require it in one way",
            program.sources.file(file).path
        ))),
    }
}

fn reached(mut pending: Vec<FileId>, imports: &[&Import]) -> FxHashSet<FileId> {
    let mut reached = FxHashSet::default();
    while let Some(file) = pending.pop() {
        if reached.insert(file) {
            pending.extend(imports.iter().filter(|import| import.by.file == file).map(|import| import.of.file));
        }
    }
    reached
}
