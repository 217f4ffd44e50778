//! `scvc residual`.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustc_hash::FxHashSet;
use scvc_project::paths;
use scvc_project::racket::Racket;

use super::arguments::Residual;
use super::stop::{Exit, Stop};
use super::verify::WITH_RACKET;
use super::{console, folder};
use crate::report::counted;
use crate::residual::{self, Files, Key, Tally, key_of};

pub fn residual(Residual { paths, output, closed, with_racket }: &Residual) -> Result<Exit, Stop> {
    let mut named = paths::source_files(paths).into_iter().collect::<Result<Vec<_>, _>>().map_err(Stop::Usage)?;
    let destination = folder::resolved(output);
    let is_earlier_result = |file: &String| paths::real(file).starts_with(&destination) && is_residual(Path::new(file));
    named.retain(|file| paths.contains(file) || !is_earlier_result(file));
    if named.is_empty() {
        return Err(Stop::Usage(format!("there is no .rkt or .sch file in {}", paths.join(" or "))));
    }
    let files = Files::find(&named, with_racket.then(Racket::default))?;
    let root = common_folder(paths, &files);
    let target = |key: &Key| destination.join(key.strip_prefix(&root).expect("it is below the common folder"));
    let sources: FxHashSet<_> = files.all().filter_map(|(key, _)| inode(key)).collect();
    files.all().try_for_each(|(key, file)| expect_replaceable(&target(key), &file.bytes, &sources))?;

    let residual = console::with_progress("verifying", || residual::rewrite(&files, *closed));
    let residual = match residual {
        Err(failure) if failure.is_refusal() && !with_racket => {
            let exit = Stop::from(failure).announce();
            console::say(WITH_RACKET);
            return Ok(exit);
        }
        other => other?,
    };
    console::warn(&residual.warnings);
    let entries = residual.contents.iter().map(|(key, bytes)| folder::Entry { target: target(key), bytes, model: key });
    folder::write(&destination, &entries.collect::<Vec<_>>())?;
    let (written, Tally { removed, kept, bypassed }) = (counted(residual.contents.len(), "file"), residual.tally);
    let (removed, bypassed) = (counted(removed, "contract"), counted(bypassed, "import"));
    console::say(&format!("{}: {written}, {removed} removed, {kept} kept, {bypassed} unchecked\n", output.display()));
    Ok(Exit::Done)
}

/// The innermost folder that holds all the files and the named folders.
fn common_folder(paths: &[String], files: &Files) -> Key {
    let named = paths.iter().map(key_of).filter(|path| path.is_dir());
    let folders = named.chain(files.all().filter_map(|(key, _)| key.parent().map(Key::from)));
    let shared = |one: Key, other: Key| one.ancestors().find(|it| other.starts_with(it)).unwrap_or(&one).into();
    folders.reduce(shared).unwrap_or_default()
}

fn inode(path: &Path) -> Option<(u64, u64)> {
    fs::metadata(path).ok().map(|found| (found.dev(), found.ino()))
}

fn is_residual(path: &Path) -> bool {
    fs::read_to_string(path).is_ok_and(|text| residual::is_signed(&text))
}

/// A file takes the place of nothing but an earlier residual, or a copy of its own source.
fn expect_replaceable(target: &Path, original: &[u8], sources: &FxHashSet<(u64, u64)>) -> Result<(), Stop> {
    let mut folders = target.ancestors().skip(1);
    let cause = match inode(target) {
        None if folders.any(|folder| folder.exists() && !folder.is_dir()) => "a file is where its folder should be",
        Some(existing) if sources.contains(&existing) => "it is a source file",
        Some(_) if !target.is_file() => "it exists, and is no file",
        Some(_) if !is_residual(target) && !fs::read(target).is_ok_and(|bytes| bytes == original) => {
            "it exists and is no residual, so it may be a source file"
        }
        _ => return Ok(()),
    };
    Err(Stop::Usage(format!("cannot write {}: {cause}; name another folder with -o", target.display())))
}
