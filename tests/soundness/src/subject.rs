//! A program to examine, with what it is run on.

use std::path::{Path, PathBuf};

use scvc_core::Program;
use scvc_eval::Settings;
use scvc_syntax::expand::{self, Rejected};

const MEMORY: usize = 64 << 20;

/// A line of a source that starts with this names a file, which holds the lines that follow.
pub(crate) const FILE_MARK: &str = ";; file: ";

#[derive(Clone, Debug, Default)]
pub struct Subject {
    /// The name of its file.
    pub name: String,
    /// Where the files that it requires are.
    pub folder: Option<PathBuf>,
    /// Its own text, and then any other files, each after a line `;; file: NAME`. As one text they shrink together.
    pub source: String,
    /// It is run once on each.
    pub inputs: Vec<String>,
    pub arguments: Vec<String>,
    /// The evaluator's steps for each run.
    pub fuel: u64,
    /// The processor time for each native run.
    pub seconds: u32,
    /// Whether Racket must do the same.
    pub portable: bool,
    /// Whether the evaluator may print something else, as it has its own hash codes and plainer messages.
    pub evaluator_differs: bool,
    /// Whether its data is so small that a check which takes half of the fuel would never end.
    pub has_short_checks: bool,
}

impl Subject {
    /// Takes the input and the arguments from the comments that `tests/README.md` describes.
    pub fn read(path: &Path) -> std::io::Result<Subject> {
        let path = std::path::absolute(path)?;
        let source = std::fs::read_to_string(&path)?;
        let key = |key: &str| source.lines().find_map(|line| line.strip_prefix(&format!(";; {key}: ")));
        Ok(Subject {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            folder: path.parent().map(Path::to_owned),
            inputs: vec![key("stdin").unwrap_or_default().into()],
            arguments: key("args").unwrap_or_default().split_whitespace().map(String::from).collect(),
            fuel: 2_000_000,
            seconds: 30,
            portable: false,
            evaluator_differs: key("evaluator") == Some("no"),
            has_short_checks: false,
            source,
        })
    }

    /// The name and text of each file, the main one first. The others come after those that they require.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut sections = self.source.split(FILE_MARK);
        let main = (self.name.as_str(), sections.next().unwrap_or_default());
        std::iter::once(main).chain(sections.filter_map(|section| section.split_once('\n')))
    }

    pub fn expand(&self) -> Result<Program, Box<Rejected>> {
        self.expand_file(&self.name)
    }

    /// Expands one of its files as a program.
    pub(crate) fn expand_file(&self, name: &str) -> Result<Program, Box<Rejected>> {
        let main = self.folder.clone().unwrap_or_default().join(name);
        let read = |path: &str| match (Path::new(path), self.files().find(|(name, _)| Path::new(path).ends_with(name)))
        {
            (path, Some((_, text))) if path.parent().is_some_and(|parent| self.is_home(parent)) => Ok(text.into()),
            (path, _) => std::fs::read(path).map_err(|error| error.to_string()),
        };
        expand::load(&main.to_string_lossy(), &read).map_err(Box::new)
    }

    fn is_home(&self, folder: &Path) -> bool {
        self.folder.as_ref().is_none_or(|home| home.canonicalize().ok() == folder.canonicalize().ok())
    }

    /// The evaluator sees the files that the arguments name, and no others.
    pub(crate) fn settings(&self, input: &str) -> Settings {
        let file = |path: &String| Some((path.clone(), std::fs::read_to_string(path).ok()?));
        Settings {
            fuel: self.fuel,
            memory: MEMORY,
            input: input.into(),
            arguments: self.arguments.clone(),
            files: self.arguments.iter().filter_map(file).collect(),
            is_isolated: false,
        }
    }

    /// Writes the program into a folder, beside links to all that its own folder holds.
    pub(crate) fn write_into(&self, folder: &Path) -> std::io::Result<PathBuf> {
        for entry in self.folder.iter().map(std::fs::read_dir).collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
            let entry = entry?;
            if entry.file_name() != *self.name {
                std::os::unix::fs::symlink(entry.path(), folder.join(entry.file_name()))?;
            }
        }
        self.files().try_for_each(|(name, text)| std::fs::write(folder.join(name), text))?;
        Ok(folder.join(&self.name))
    }
}
