//! Writing many files into a folder, all or none.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use super::signals::uninterrupted;
use super::stop::Stop;

pub struct Entry<'e> {
    pub target: PathBuf,
    pub bytes: &'e [u8],
    /// The file whose permissions it gets.
    pub model: &'e Path,
}

/// A change to the folder.
enum Step {
    MadeFolder(PathBuf),
    Moved { from: PathBuf, to: PathBuf },
}

/// Where a path leads once its missing folders are made. Until then, `new/../old` seems not to exist.
pub fn resolved(path: &Path) -> PathBuf {
    let step = |mut reached: PathBuf, part: Component| {
        match part {
            Component::ParentDir => _ = reached.pop(),
            _ => reached.push(part),
        }
        fs::canonicalize(&reached).unwrap_or(reached)
    };
    std::path::absolute(path).unwrap_or_else(|_| path.into()).components().fold(PathBuf::new(), step)
}

/// The folder must be [`resolved`].
pub fn write(folder: &Path, entries: &[Entry]) -> Result<(), Stop> {
    let attempt = || {
        let nearest = folder.ancestors().find(|it| it.is_dir()).unwrap_or(Path::new("."));
        let (drafts, mut steps) = (tempfile::tempdir_in(nearest).map_err(|error| (folder, error))?, Vec::new());
        let draft = |index: usize| drafts.path().join(index.to_string());
        for (index, Entry { target, bytes, model }) in entries.iter().enumerate() {
            let permit = |()| fs::set_permissions(draft(index), fs::metadata(model)?.permissions());
            fs::write(draft(index), bytes).and_then(permit).map_err(|error| (target.as_path(), error))?;
        }
        for (index, Entry { target, .. }) in entries.iter().enumerate() {
            if let Err(error) = install(&draft(index), target, &mut steps) {
                // If an older file cannot go back, it must not be deleted with the drafts.
                if steps.iter().rev().try_for_each(undo).is_err() {
                    _ = drafts.keep();
                }
                return Err((target.as_path(), error));
            }
        }
        Ok(())
    };
    uninterrupted(attempt).map_err(|(path, error)| Stop::Tool(format!("cannot write {}: {error}", path.display())))
}

fn install(draft: &Path, target: &Path, steps: &mut Vec<Step>) -> io::Result<()> {
    let folders: Vec<&Path> = target.ancestors().skip(1).collect();
    for folder in folders.into_iter().rev().filter(|folder| !folder.is_dir()) {
        fs::create_dir(folder)?;
        steps.push(Step::MadeFolder(folder.into()));
    }
    let older = target.symlink_metadata().is_ok().then(|| (target.to_owned(), draft.with_extension("older")));
    for (from, to) in older.into_iter().chain([(draft.to_owned(), target.to_owned())]) {
        fs::rename(&from, &to)?;
        steps.push(Step::Moved { from, to });
    }
    Ok(())
}

fn undo(step: &Step) -> io::Result<()> {
    match step {
        Step::MadeFolder(folder) => fs::remove_dir(folder),
        Step::Moved { from, to } => fs::rename(to, from),
    }
}
