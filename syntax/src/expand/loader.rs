//! Where source files come from. The expander does no I/O of its own.

use rustc_hash::FxHashMap;
use scvc_core::source::Sources;

pub trait Loader {
    /// The bytes of a file, or the cause of the failure, such as "no such file".
    fn read(&self, path: &str) -> Result<Vec<u8>, String>;

    /// Something that is the same for all paths to one file.
    fn identity(&self, path: &str) -> String {
        normalise(&std::path::absolute(path).unwrap_or_else(|_| path.into()).to_string_lossy())
    }

    /// The folders that hold collections of the user's, in the order in which they are searched.
    fn collections(&self) -> Vec<String> {
        Vec::new()
    }
}

/// What the name of a file in a collection starts with, in the place of its folder.
pub(super) const COLLECTIONS: &str = "<collects>";

impl<F: Fn(&str) -> Result<Vec<u8>, String>> Loader for F {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        self(path)
    }
}

#[derive(Clone, Debug, Default)]
pub struct MemoryLoader {
    files: FxHashMap<String, String>,
    collections: Vec<String>,
}

impl MemoryLoader {
    pub fn with(mut self, path: &str, text: &str) -> Self {
        self.files.insert(normalise(path), text.into());
        self
    }

    pub fn with_collections(mut self, folder: &str) -> Self {
        self.collections.push(folder.into());
        self
    }

    /// Has the files that a program was made from, where that program found them.
    pub(super) fn of(sources: &Sources) -> Self {
        sources.files().iter().fold(MemoryLoader::default(), |loader, file| {
            let folder = file.name.strip_prefix(COLLECTIONS).and_then(|inside| file.path.strip_suffix(&inside[1..]));
            folder
                .into_iter()
                .fold(loader.with(&file.path, &file.text), |loader, it| loader.with_collections(&format!("{it}.")))
        })
    }
}

impl Loader for MemoryLoader {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        self.files.get(&normalise(path)).map(|text| text.clone().into_bytes()).ok_or_else(|| "no such file".into())
    }

    fn collections(&self) -> Vec<String> {
        self.collections.clone()
    }
}

/// The path of `target` as seen from the file `from`.
pub fn beside(from: &str, target: &str) -> String {
    match from.rsplit_once('/') {
        Some((folder, _)) if !target.starts_with('/') => normalise(&format!("{folder}/{target}")),
        _ => normalise(target),
    }
}

/// Takes out `.` and `..`, without asking the file system, as Racket does for module paths.
pub fn normalise(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    format!("{}{}", if path.starts_with('/') { "/" } else { "" }, parts.join("/"))
}
