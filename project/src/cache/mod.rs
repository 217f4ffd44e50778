//! Verdicts from earlier runs.
//!
//! A verdict rests on scvc, the solver, the options, and what the expander was told of each file that it asked for. The
//! first three and the file's path choose a *slot*. Its entry lists those answers, and counts only if they still hold.
//! An entry is put in place whole, and starts with a hash of the rest. So neither two runs at once nor a killed one can
//! leave a wrong verdict, and a cache that cannot be used only costs time.

mod entry;

use std::cell::RefCell;
use std::io::Write;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs};

use scvc_syntax::expand::Loader;
use scvc_verifier::Config;

use self::entry::{Entry, Input};
use crate::report::Report;

pub struct Cache {
    folder: PathBuf,
    /// Tells this executable from any other, and from a rebuilt one in its place.
    build: String,
}

pub struct Slot {
    path: PathBuf,
    /// All that chose it.
    key: String,
}

/// A loader that notes what it answers.
pub struct Recorder<'l> {
    loader: &'l dyn Loader,
    inputs: RefCell<Vec<Input>>,
}

impl Cache {
    /// The user's, if there is a place for it.
    pub fn open() -> Option<Cache> {
        let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let home = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?;
        let executable = fs::metadata("/proc/self/exe").ok()?;
        let build = format!("{:?}", (executable.ino(), executable.len(), executable.ctime(), executable.ctime_nsec()));
        Some(Cache { folder: home.join("scvc/verdicts"), build })
    }

    /// There is none for a solver whose release is not known.
    pub fn slot(&self, file: &str, options: &Config, loader: &dyn Loader) -> Option<Slot> {
        let question = format!("{:?}", (env::current_dir().ok()?, file, loader.collections(), options));
        // A newer scvc takes over the slot, so the cache does not grow with each release.
        let path = self.folder.join(&blake3::hash(question.as_bytes()).to_hex()[..32]);
        Some(Slot { path, key: format!("{} {} {question}", self.build, options.solver.version()?) })
    }
}

impl Slot {
    pub fn recall(&self, loader: &dyn Loader) -> Option<Report> {
        let start = Instant::now();
        let entry = Entry::parse(&fs::read_to_string(&self.path).ok()?).filter(|entry| entry.key == self.key)?;
        let holds = |input: &Input| *input == Input::of(&input.path, &loader.read(&input.path));
        entry.inputs.iter().all(holds).then(|| entry.into_report(start.elapsed()))
    }

    pub fn store(&self, recorder: Recorder, report: &Report) {
        let text = Entry::new(self.key.clone(), recorder.inputs.into_inner(), report).text();
        let write = |folder: &Path| {
            fs::create_dir_all(folder)?;
            let mut draft = tempfile::NamedTempFile::new_in(folder)?;
            draft.write_all(text.as_bytes())?;
            draft.persist(&self.path).map_err(|refused| refused.error)
        };
        self.path.parent().map(write);
    }
}

impl<'l> Recorder<'l> {
    pub fn new(loader: &'l dyn Loader) -> Self {
        Recorder { loader, inputs: RefCell::default() }
    }
}

impl Loader for Recorder<'_> {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        let answer = self.loader.read(path);
        self.inputs.borrow_mut().push(Input::of(path, &answer));
        answer
    }

    fn collections(&self) -> Vec<String> {
        self.loader.collections()
    }
}
