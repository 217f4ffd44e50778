//! `scvc test`. Each file is a program of its own, so one that stops or exits cannot hide the others.

use std::io;
use std::path::Path;
use std::process::ExitStatus;

use scvc_project::paths;
use scvc_syntax::expand::Entry;

use super::arguments::Test;
use super::console;
use super::executable::Nameless;
use super::scratch::Scratch;
use super::stop::{Exit, Stop};
use crate::pipeline::{self, Judged, Mode};
use crate::report::counted;

/// Names the file to which the prelude's `test-log!` adds a character for each test.
const RESULTS_VARIABLE: &str = "SCVC_TEST_RESULTS";
const FAILURE_MARK: char = 'F';

#[derive(Default)]
struct Tally {
    tests: usize,
    failures: usize,
    files_not_run: usize,
}

/// The exit code is the worst of all the files'.
pub fn test(arguments: &Test) -> Result<Exit, Stop> {
    let (mut tally, mut exit) = (Tally::default(), Exit::Done);
    for file in paths::source_files(&arguments.paths) {
        let outcome = file.map_err(Stop::Usage).and_then(|file| test_file(&file, arguments.mode(), &mut tally));
        exit = exit.max(outcome.unwrap_or_else(|stop| {
            tally.files_not_run += 1;
            stop.announce()
        }));
    }
    tally.show()?;
    Ok(exit)
}

fn test_file(file: &str, mode: Mode, tally: &mut Tally) -> Result<Exit, Stop> {
    console::print(format!("scvc test: {file}\n"))?;
    let executable = build(file, mode)?;
    let (status, results) =
        run(file, &executable).map_err(|error| Stop::Tool(format!("cannot run the tests of `{file}`: {error}")))?;
    // A file that does not end well counts as one more test, which failed.
    let stops = usize::from(!status.success());
    if stops > 0 {
        console::say(&format!("{file}: stopped with {status}\n"));
    }
    let failures = results.matches(FAILURE_MARK).count() + stops;
    tally.tests += results.len() + stops;
    tally.failures += failures;
    Ok(match failures {
        0 => Exit::Done,
        _ if mode.audit && status.code() == Some(Exit::Fault as i32) => Exit::Fault,
        _ => Exit::NotProved,
    })
}

fn build(file: &str, mode: Mode) -> Result<Nameless, Stop> {
    let program = pipeline::refuse_unknown_code(pipeline::load_entry(file, Entry::Test)?)?;
    let judged = console::with_progress(&format!("verifying {file}"), || Judged::new(program, mode));
    console::warn(judged.warnings());
    console::with_progress(&format!("building {file}"), || Nameless::link(&judged.into_plain().object()?))
}

/// Runs the program in the folder of its file, on scvc's own streams. Gives the results that it logged too.
fn run(file: &str, executable: &Nameless) -> io::Result<(ExitStatus, String)> {
    let results = Scratch::new()?;
    let mut command = executable.command(file);
    command.env(RESULTS_VARIABLE, results.path());
    if let Some(folder) = Path::new(file).parent().filter(|folder| *folder != "") {
        command.current_dir(folder);
    }
    Ok((command.status()?, results.text()?))
}

impl Tally {
    /// The last line has the words and the stream that `raco test` gives it.
    fn show(&self) -> Result<(), Stop> {
        let Tally { tests, failures, files_not_run } = *self;
        if files_not_run > 0 {
            console::say(&format!("{} could not be tested\n", counted(files_not_run, "file")));
        }
        if failures == 0 {
            return console::print(format!("{} passed\n", counted(tests, "test")));
        }
        console::say(&format!("{failures}/{tests} test failures\n"));
        Ok(())
    }
}
