//! The files of a residual: the named ones, and all that they reach by relative paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use scvc_core::Program;
use scvc_core::source::FileId;
use scvc_project::disk::Disk;
use scvc_project::racket::Racket;
use scvc_project::verify::{self, Failure};
use scvc_syntax::expand::{Entry, Loader, beside};
use scvc_syntax::read::decode;

use super::forms;

/// What Racket needs at the start of a file that names no language. It adds no line.
const LANGUAGE: &str = "#lang racket ";

/// A whole path without `.` and `..`. As in Racket, a link is another file than what it leads to.
pub type Key = PathBuf;

pub fn key_of(path: impl AsRef<Path>) -> Key {
    Disk.identity(&path.as_ref().to_string_lossy()).into()
}

#[derive(Default)]
pub struct File {
    /// As the user would name it.
    pub path: String,
    /// As Racket is to read them.
    pub bytes: Vec<u8>,
    pub is_named: bool,
    pub has_gained_language: bool,
    is_included: bool,
    requires: BTreeSet<Key>,
}

/// Each is read once, so what is rewritten is what was verified.
pub struct Files {
    by_key: BTreeMap<Key, File>,
    racket: Option<Racket>,
}

impl Files {
    pub fn find(named: &[String], racket: Option<Racket>) -> Result<Files, Failure> {
        let (mut files, mut pending) = (Files { by_key: BTreeMap::new(), racket }, Vec::new());
        for path in named {
            files.add(path, &mut pending)?.is_named = true;
        }
        let mut without_language = BTreeSet::new();
        while let Some(key) = pending.pop() {
            let mut required = files.mentioned_by(&key);
            let programs = if files[&key].is_included { Vec::new() } else { files.programs(&key).0 };
            for program in &programs {
                // What a collection or a whole path leads to stays where it is.
                let sources =
                    program.sources.files().iter().zip(0..).filter(|(it, _)| !it.name.starts_with(['/', '<']));
                for (source, number) in sources {
                    let (file, provenance) = (files.add(&source.path, &mut pending)?, &program.provenance);
                    file.is_included |= provenance.included.contains(&FileId(number));
                    without_language
                        .extend(provenance.without_language.contains(&FileId(number)).then(|| key_of(&source.path)));
                    required.push(source.path.clone());
                }
            }
            for path in &required {
                files.add(path, &mut pending)?;
            }
            files.by_key.entry(key).or_default().requires = required.iter().map(key_of).collect();
        }
        for (_, file) in
            files.by_key.iter_mut().filter(|(key, file)| without_language.contains(*key) && !file.is_included)
        {
            let text = file.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&file.bytes);
            (file.bytes, file.has_gained_language) = ([LANGUAGE.as_bytes(), text].concat(), true);
        }
        Ok(files)
    }

    fn add(&mut self, path: &str, pending: &mut Vec<Key>) -> Result<&mut File, Failure> {
        let key = key_of(path);
        if !self.by_key.contains_key(&key) {
            let bytes = Disk.read(path).map_err(|cause| Failure::Path(format!("cannot read `{path}`: {cause}")))?;
            self.by_key.insert(key.clone(), File { path: path.into(), bytes, ..File::default() });
            pending.push(key.clone());
        }
        Ok(self.by_key.entry(key).or_default())
    }

    /// The files that a file's text names. Code that scvc cannot expand needs those too.
    fn mentioned_by(&self, key: &Key) -> Vec<String> {
        let (file, text) = (&self[key], self[key].text().unwrap_or_default());
        let (_, all) = forms::read(&text).unwrap_or_default();
        let relative = forms::mentioned_files(&all).filter(|path| !path.starts_with('/'));
        relative.map(|path| beside(&file.path, path)).filter(|path| Path::new(path).is_file()).collect()
    }

    /// What `racket` runs of a file, and then what `raco test` does if that is something else; and why one is missing.
    pub fn programs(&self, key: &Key) -> (Vec<Program>, Option<Failure>) {
        let mut programs = Vec::new();
        for entry in [Entry::Main, Entry::Test] {
            let program = match verify::load(&self[key].path, entry, self, self.racket.as_ref()) {
                Ok(program) => program,
                Err(failure) => return (programs, Some(failure)),
            };
            let declared = program.modules.iter().flat_map(|it| &it.path).chain(&program.provenance.unexpanded);
            let has_tests = { declared }.any(|path| path.file == FileId::MAIN && path.submodules == ["test"]);
            programs.push(program);
            if !has_tests {
                break;
            }
        }
        (programs, None)
    }

    pub fn all(&self) -> impl Iterator<Item = (&Key, &File)> {
        self.by_key.iter()
    }

    pub fn modules(&self) -> impl Iterator<Item = &Key> {
        self.all().filter(|(_, file)| !file.is_included).map(|(key, _)| key)
    }

    /// A file, and all that it or its submodules may load.
    pub fn reached_from(&self, root: &Key) -> BTreeSet<&Key> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(next) = pending.pop() {
            let new = self.by_key.get_key_value(next).filter(|&(key, _)| reached.insert(key));
            pending.extend(new.into_iter().flat_map(|(_, file)| &file.requires));
        }
        reached
    }

    /// The files that a file reaches, and that reach it. Only a submodule can close such a circle.
    pub fn circle_of(&self, root: &Key) -> BTreeSet<&Key> {
        let (reached, mut circle, mut count) = (self.reached_from(root), BTreeSet::new(), None);
        while count.replace(circle.len()) != Some(circle.len()) {
            for &key in &reached {
                if key == root || self[key].requires.iter().any(|other| circle.contains(other)) {
                    circle.insert(key);
                }
            }
        }
        circle
    }
}

impl File {
    pub fn text(&self) -> Option<String> {
        decode(self.bytes.clone()).ok()
    }
}

impl std::ops::Index<&Key> for Files {
    type Output = File;

    fn index(&self, key: &Key) -> &File {
        &self.by_key[key]
    }
}

impl Loader for Files {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        self.by_key.get(&key_of(path)).map_or_else(|| Disk.read(path), |file| Ok(file.bytes.clone()))
    }

    fn collections(&self) -> Vec<String> {
        Disk.collections()
    }
}
