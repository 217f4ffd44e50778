//! The `scvc` command as its users and their scripts meet it.

mod bench;
mod build;
#[path = "../common/mod.rs"]
mod common;
mod project;
mod residual;
mod test;
mod troubles;
mod verify;
mod with_racket;

use std::path::PathBuf;
use std::process::Command;

use self::common::{Ran, run};

/// A module whose `withdraw` breaks its contract, and a top level that calls it with its input.
const BANK: &str = "#lang racket
(module bank racket
  (define (withdraw balance amount) (- balance amount))
  (provide (contract-out [withdraw (-> (>=/c 0) (>/c 0) (>=/c 0))])))
(require 'bank)
(withdraw 10 (read))
";

const DOUBLE: &str = "#lang racket
(define/contract (double n) (-> exact-integer? exact-integer?) (* 2 n))
(double 21)
";

/// A folder to work in, with its own folder for temporary files.
struct Desk {
    folder: tempfile::TempDir,
    temporary: tempfile::TempDir,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk { folder: tempfile::tempdir().unwrap(), temporary: tempfile::tempdir().unwrap() };
        for (name, text) in files {
            std::fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
            std::fs::write(desk.path(name), text).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn place(&self, mut command: Command) -> Command {
        command.current_dir(&self.folder).env("TMPDIR", self.temporary.path());
        command
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.place(common::scvc());
        command.args(arguments);
        command
    }

    fn scvc(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(arguments), "")
    }

    /// Runs a shell script in which `$0` is scvc.
    fn shell(&self, script: &str) -> Ran {
        run(self.place(Command::new("sh")).args(["-c", script]).arg(common::scvc().get_program()), "")
    }

    fn start(&self, program: &str, input: &str) -> Ran {
        run(&mut self.place(Command::new(self.path(program))), input)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The names in both folders.
    fn files(&self) -> Vec<String> {
        let entries = [&self.folder, &self.temporary].into_iter().flat_map(|folder| folder.path().read_dir().unwrap());
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Ran {
        assert_eq!(self.code, Some(code), "{self}");
        self
    }

    #[track_caller]
    fn prints(self, output: &str) -> Ran {
        assert_eq!(self.output, output, "{self}");
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Ran {
        assert!(self.errors.contains(words), "{words:?} is not said: {self}");
        self
    }

    #[track_caller]
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap_or_else(|error| panic!("{error}: {self}"))
    }
}

#[test]
fn help_has_examples() {
    for command in [&[][..], &["build"], &["run"], &["test"], &["verify"], &["residual"], &["bench"]] {
        let help = Desk::with(&[]).scvc(&[command, &["--help"]].concat()).exits(0);
        assert!(help.output.contains("Examples:\n"), "{help}");
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let desk = Desk::with(&[("double.rkt", DOUBLE)]);
    desk.scvc(&[]).exits(2).says("Usage:");
    desk.scvc(&["biuld"]).exits(2).says("build");
    desk.scvc(&["build", "double.rkt", "--contracts=maybe"]).exits(2).says("on, off");
}

#[test]
fn completions_and_manual_pages_know_the_flags() {
    let desk = Desk::with(&[]);
    for shell in ["bash", "zsh", "fish"] {
        assert!(desk.scvc(&["completions", shell]).exits(0).output.contains("unchecked"));
    }
    desk.scvc(&["manual", "man/man1"]).exits(0);
    assert!(String::from_utf8(desk.read("man/man1/scvc-verify.1")).unwrap().contains("closed"));
}
