//! `scvc verify`.

use std::time::Instant;

use scvc_syntax::expand::Entry;
use scvc_verifier::Options;

use super::arguments::{Format, Verify};
use super::console;
use super::stop::{Exit, Stop};
use crate::report::source::Colour;
use crate::report::{Report, human, json, sarif};
use crate::{isolate, pipeline};

/// A file that cannot be verified does not stop the others. The exit code is the worst of them all.
pub fn verify(arguments: &Verify) -> Result<Exit, Stop> {
    let options = arguments.options();
    let mut exit = Exit::Done;
    let mut for_log = Vec::new();
    for file in &arguments.files {
        let report = match report_on(file, &options) {
            Ok(report) => report,
            Err(stop) => {
                exit = exit.max(stop.announce());
                continue;
            }
        };
        if report.summary().open() > 0 {
            exit = exit.max(Exit::NotProved);
        }
        match arguments.format {
            Format::Human => console::print(human::render(&report, Colour::for_stream(&std::io::stdout())))?,
            Format::Json => console::print(json::render(&report))?,
            Format::Sarif => for_log.push(report),
        }
    }
    if arguments.format == Format::Sarif {
        console::print(sarif::render(&for_log))?;
    }
    Ok(exit)
}

fn report_on(file: &str, options: &Options) -> Result<Report, Stop> {
    let start = Instant::now();
    let program = pipeline::load_entry(file, Entry::Main)?;
    let verifying = || isolate::catch(|| scvc_verifier::verify(&program, options));
    let verdicts = console::with_progress(&format!("verifying {file}"), verifying)
        .map_err(|panic| Stop::Fault(format!("while verifying {file}: {panic}")))?;
    let elapsed = start.elapsed();
    console::warn(&verdicts.warnings);
    Ok(Report::new(file, &program, &verdicts.checks, elapsed))
}
