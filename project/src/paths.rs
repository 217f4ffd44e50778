//! The source files that a `PATH` on the command line stands for.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// Each file in its turn, or why a part of a folder cannot be listed. A path that is no folder stands for itself,
/// whatever its name, and even if it is missing: reading it will say so.
pub fn source_files(paths: &[String]) -> Vec<Result<String, String>> {
    let files_of = |path: &String| if Path::new(path).is_dir() { files_below(path) } else { vec![Ok(path.clone())] };
    paths.iter().flat_map(files_of).collect()
}

/// Links to folders are not followed, so no file is reached by endless paths.
fn files_below(folder: &str) -> Vec<Result<String, String>> {
    let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let file = |entry: walkdir::Result<DirEntry>| match entry {
        Ok(entry) => is_source(entry.path()).then(|| as_text(entry.path())),
        Err(error) => Some(Err(format!("cannot list the files in `{folder}`: {error}"))),
    };
    entries.filter_entry(|entry| !is_skipped_folder(entry)).filter_map(file).collect()
}

fn is_skipped_folder(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    entry.file_type().is_dir() && (name == "compiled" || name.as_encoded_bytes().starts_with(b"."))
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "rkt" || it == "sch") && !path.ends_with("info.rkt") && path.is_file()
}

fn as_text(path: &Path) -> Result<String, String> {
    path.to_str().map(String::from).ok_or_else(|| format!("the name `{}` is not UTF-8", path.display()))
}

/// The one name that all paths to a file share, if it exists.
pub fn real(path: &str) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| path.into())
}
