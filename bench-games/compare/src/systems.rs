//! Compiling a program for each system, and the commands that then run it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use crate::{Outcome, Program};

const WITHOUT_CONTRACTS: &str = include_str!("../../without-contracts.rkt");
const FOR_CHEZ: &str = include_str!("chez.ss");

/// How one system runs a program.
pub struct Way {
    pub command: Vec<OsString>,
    /// A command that only starts the system and loads the same libraries.
    pub start_up: Option<Vec<OsString>>,
    pub folder: PathBuf,
}

/// Racket and Chez are missing if they are not installed or cannot compile the program.
pub struct Ways {
    pub scvc: Way,
    pub racket: Option<Way>,
    pub chez: Option<Way>,
    pub c: Option<Way>,
}

pub struct Bench {
    programs: PathBuf,
    scvc: PathBuf,
    work: PathBuf,
}

pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rkt" || extension == "sch")
}

impl Bench {
    pub fn new(programs: &Path, scvc: &Path, work: &Path) -> Outcome<Bench> {
        let bench = Bench { programs: absolute(programs)?, scvc: absolute(scvc)?, work: work.into() };
        fs::write(work.join("without-contracts.rkt"), WITHOUT_CONTRACTS)?;
        fs::write(work.join("chez.ss"), FOR_CHEZ)?;
        bench.copy_without_contracts(&bench.programs, &work.join("racket"))?;
        Ok(bench)
    }

    pub fn prepare(&self, program: &Program) -> Outcome<Ways> {
        let source = self.programs.join(&program.path);
        let scvc = self.for_scvc(&source)?;
        let or_skip = |system: &str, way: Outcome<[Vec<OsString>; 2]>| match way {
            Ok([command, start_up]) => Some(Way { command, start_up: Some(start_up), folder: scvc.folder.clone() }),
            Err(error) => {
                eprintln!("  without {system}: {}", error.to_string().lines().next().unwrap_or_default());
                None
            }
        };
        let (racket, chez) = (or_skip("Racket", self.for_racket(program)), or_skip("Chez", self.for_chez(&source)));
        Ok(Ways { scvc, racket, chez, c: None })
    }

    pub fn prepare_with_c(&self, program: &Program) -> Outcome<Ways> {
        let (source, executable) = (self.programs.join(&program.path), self.work.join("twin"));
        let scvc = self.for_scvc(&source)?;
        succeed(Command::new("cc").args(["-O2", "-o"]).args([&executable, &source.with_extension("c")]).arg("-lm"))?;
        let c = Way { command: vec![executable.into()], start_up: None, folder: scvc.folder.clone() };
        Ok(Ways { scvc, racket: None, chez: None, c: Some(c) })
    }

    fn for_scvc(&self, source: &Path) -> Outcome<Way> {
        let executable = self.work.join("program");
        succeed(Command::new(&self.scvc).args(["build", "-O", "-o"]).args([&executable, source]))?;
        let folder = source.parent().unwrap_or(&self.programs).into();
        Ok(Way { command: vec![executable.into()], start_up: None, folder })
    }

    fn for_racket(&self, program: &Program) -> Outcome<[Vec<OsString>; 2]> {
        let (main, empty) = (self.work.join("racket").join(&program.path), self.work.join("empty.rkt"));
        let mut libraries = BTreeSet::new();
        self.find_libraries(&self.programs.join(&program.path), &mut BTreeSet::new(), &mut libraries);
        fs::write(&empty, format!("#lang racket/base\n(require {})\n", Vec::from_iter(libraries).join(" ")))?;
        succeed(Command::new("raco").env("PLT_CS_COMPILE_LIMIT", "10000000").arg("make").args([&main, &empty]))?;
        Ok([main, empty].map(|file| vec!["racket".into(), "-u".into(), file.into()]))
    }

    /// Adds the Racket libraries that a file names, and those of the files that it names.
    fn find_libraries(&self, file: &Path, seen: &mut BTreeSet<PathBuf>, libraries: &mut BTreeSet<String>) {
        let Ok(text) = fs::read_to_string(file) else { return };
        if !file.canonicalize().is_ok_and(|file| seen.insert(file)) {
            return;
        }
        let code = text.lines().map(|line| line.split(';').next().unwrap_or_default());
        for word in code.flat_map(|line| line.split([' ', '\t', '(', ')', '[', ']'])) {
            let name = Path::new(word.trim_matches('"'));
            if is_source(name) {
                self.find_libraries(&file.parent().unwrap_or(&self.programs).join(name), seen, libraries);
            } else if word == "racket" || word.starts_with("racket/") {
                libraries.insert(word.into());
            }
        }
        if !text.contains("#lang") {
            libraries.insert("racket".into());
        }
    }

    fn for_chez(&self, source: &Path) -> Outcome<[Vec<OsString>; 2]> {
        let [script, compiled, empty] = ["chez.ss", "program.so", "empty.ss"].map(|name| self.work.join(name));
        fs::write(&empty, "")?;
        succeed(Command::new("scheme").arg("--script").args([&script, source, &compiled]))?;
        Ok([compiled, empty].map(|file| vec!["scheme".into(), "--script".into(), file.into()]))
    }

    fn copy_without_contracts(&self, from: &Path, to: &Path) -> Outcome<()> {
        let language = format!("(file {:?})", self.work.join("without-contracts.rkt"));
        fs::create_dir_all(to)?;
        for entry in fs::read_dir(from)? {
            let entry = entry?;
            let (from, to) = (entry.path(), to.join(entry.file_name()));
            if from.is_dir() {
                self.copy_without_contracts(&from, &to)?;
            } else if is_source(&from) {
                fs::write(to, in_language(&fs::read_to_string(from)?, &language))?;
            } else {
                fs::copy(from, to)?;
            }
        }
        Ok(())
    }
}

/// Puts the modules of a file that are in `racket` in another language.
fn in_language(text: &str, language: &str) -> String {
    let change = |line: &str| match line.trim().strip_suffix(" racket") {
        Some("#lang") => format!("#lang s-exp {language}\n"),
        Some(start) if start.starts_with("(module ") => format!("{start} {language}\n"),
        _ => format!("{line}\n"),
    };
    let missing = (!text.contains("#lang")).then_some("#lang racket");
    missing.into_iter().chain(text.lines()).map(change).collect()
}

fn succeed(command: &mut Command) -> Outcome<()> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {name}: {error}"))?;
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).trim_end().into()) }
}

#[test]
fn only_modules_in_racket_change_their_language() {
    let text = "(module a racket\n  1)\n(module b racket/base\n  2)\n";
    assert_eq!(in_language(text, "L"), "#lang s-exp L\n(module a L\n  1)\n(module b racket/base\n  2)\n");
    assert_eq!(in_language("#lang racket/base\n1\n", "L"), "#lang racket/base\n1\n");
}
