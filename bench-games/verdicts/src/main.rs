//! Verifies a folder of programs with `--simple` and in full, and prints the paper's Table 1 for it.

mod table;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use serde::Deserialize;

use self::table::{Attempt, Row};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Counts the checks that scvc leaves in a folder of programs, and times it.
#[derive(Parser)]
struct Arguments {
    /// Each `.rkt` or `.sch` file in it is a program, and so is each folder with a `main.rkt`
    folder: PathBuf,
    /// Verify only the programs that this lists, each as its file's name, a tab and its group. Without it, each program is a group of its own
    #[arg(long, value_name = "TSV")]
    groups: Option<PathBuf>,
    #[arg(long, default_value = "target/release/scvc")]
    scvc: PathBuf,
    /// How often each program is verified; the fastest run counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// More flags for `scvc verify`
    #[arg(last = true)]
    flags: Vec<String>,
}

/// What this tool reads of `scvc verify --format=json`.
#[derive(Deserialize)]
struct Report {
    millis: f64,
    summary: Summary,
}

#[derive(Deserialize)]
struct Summary {
    proved: usize,
    fails: usize,
    unproved: usize,
}

fn main() -> ExitCode {
    match rows(&Arguments::parse()) {
        Ok(rows) => {
            print!("{}", table::table(&rows));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn rows(arguments: &Arguments) -> Outcome<BTreeMap<String, Row>> {
    let listing = arguments.groups.as_deref().map(read).transpose()?.unwrap_or_default();
    let groups: BTreeMap<_, _> = listing.lines().filter_map(|line| line.split_once('\t')).collect();
    let mut rows: BTreeMap<String, Row> = BTreeMap::new();
    for entry in entries(&arguments.folder)? {
        let (main, sources) = match entry.is_dir() {
            true => (entry.join("main.rkt"), entries(&entry)?),
            false => (entry.clone(), vec![entry.clone()]),
        };
        if !is_source(&main) {
            continue;
        }
        let name = entry.file_name().unwrap_or_default().to_string_lossy();
        let listed = groups.get(&*name).and_then(|columns| columns.split('\t').next());
        let Some(group) = listed.or(arguments.groups.is_none().then_some(&name)) else { continue };
        let (_, simple) = verify(arguments, &main, &["--simple", "--no-counterexamples"])?;
        let (checks, full) = verify(arguments, &main, &[])?;
        let lines = sources.iter().filter(|path| is_source(path)).map(|path| lines_of_code(path));
        *rows.entry(group.into()).or_default() +=
            Row { programs: 1, lines: lines.sum::<Outcome<_>>()?, checks, simple, full };
    }
    Ok(rows)
}

/// The number of checks that are the program's own duty, and how scvc did on them.
fn verify(arguments: &Arguments, program: &Path, flags: &[&str]) -> Outcome<(usize, Attempt)> {
    let mut command = Command::new(&arguments.scvc);
    command.args(["verify", "--no-cache", "--format=json"]).args(&arguments.flags).args(flags).arg("--").arg(program);
    let mut run = || -> Outcome<Report> {
        let output = command.output().map_err(|error| format!("cannot run {}: {error}", arguments.scvc.display()))?;
        serde_json::from_slice(&output.stdout).map_err(|_| String::from_utf8_lossy(&output.stderr).trim_end().into())
    };
    let Report { mut millis, summary } = run()?;
    for _ in 1..arguments.rounds {
        millis = millis.min(run()?.millis);
    }
    let left = summary.fails + summary.unproved;
    Ok((summary.proved + left, Attempt { left, refuted: summary.fails, millis }))
}

fn is_source(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|extension| extension == "rkt" || extension == "sch")
}

fn lines_of_code(path: &Path) -> Outcome<usize> {
    Ok(read(path)?.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';')).count())
}

fn read(path: &Path) -> Outcome<String> {
    fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()).into())
}

fn entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let paths = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    paths.map_err(|error| format!("cannot read {}: {error}", folder.display()).into())
}
