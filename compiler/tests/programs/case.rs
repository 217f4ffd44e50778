//! A test program and the comments that say what it must do.

use std::path::{Path, PathBuf};

pub struct Case {
    pub path: PathBuf,
    pub text: String,
}

impl Case {
    /// A file without an `expect` line is no test, but a part of one.
    pub fn read(path: PathBuf) -> Option<Case> {
        let text = String::from_utf8_lossy(&std::fs::read(&path).expect("a test can be read")).into_owned();
        let case = Case { path, text };
        case.key("expect").is_some().then_some(case)
    }

    /// The value of a `;; key: value` line.
    pub fn key(&self, key: &str) -> Option<&str> {
        self.text.lines().find_map(|line| line.strip_prefix(";; ")?.strip_prefix(key)?.strip_prefix(": "))
    }

    pub fn words(&self, key: &str) -> Vec<&str> {
        self.key(key).unwrap_or_default().split_whitespace().collect()
    }

    /// The first word after `expect`, and the rest of the line.
    pub fn expectation(&self) -> (&str, &str) {
        let line = self.key("expect").unwrap_or_default();
        line.split_once(' ').unwrap_or((line, ""))
    }

    /// The text of the lines that start with `mark`.
    pub fn marked(&self, mark: &str) -> String {
        let lines = self.text.lines().filter_map(|line| line.strip_prefix(mark));
        lines.map(|line| format!("{}\n", line.strip_prefix(' ').unwrap_or(line))).collect()
    }

    /// A party as headers name it: the last word of its name, and `top` for the file itself.
    pub fn party<'n>(&self, name: &'n str) -> &'n str {
        let last = name.trim().trim_matches(['(', ')']).rsplit(['/', ' ']).next().unwrap_or_default();
        if self.path.ends_with(last) { "top" } else { last }
    }

    /// The party that an error message blames.
    pub fn blamed<'m>(&self, message: &'m str) -> Option<&'m str> {
        message.lines().find_map(|line| line.trim().strip_prefix("blaming: ")).map(|name| self.party(name))
    }

    /// Copies the case into `folder` with `client` at its end, and with the `lib` folder beside it.
    pub fn copy_with(&self, client: &str, folder: &Path) -> std::io::Result<PathBuf> {
        let library = self.path.with_file_name("lib");
        if library.is_dir() {
            std::os::unix::fs::symlink(library, folder.join("lib"))?;
        }
        let copy = folder.join(self.path.file_name().unwrap_or_default());
        std::fs::write(&copy, format!("{}\n{client}\n", self.text))?;
        Ok(copy)
    }
}
