//! `scvc build` and `scvc run`.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::time::Instant;

use scvc_syntax::expand::Entry;

use super::arguments::{Build, Run, Stage};
use super::executable::Nameless;
use super::stop::{Exit, Stop};
use super::{console, destination, signals};
use crate::backend::{self, Linkage, Object};
use crate::pipeline::{self, Judged, Mode};
use crate::report::source::Colour;
use crate::report::{Report, counted, duration, human};

pub fn build(arguments: &Build) -> Result<Exit, Stop> {
    let start = Instant::now();
    let output = output_of(arguments);
    let judged = judge(arguments, arguments.mode(), output.as_deref())?;
    let report = judged.is_verified().then(|| judged.report(&arguments.file, start.elapsed()));
    let building = || produce(judged, arguments, output.as_deref());
    console::with_progress(&format!("building {}", arguments.file), building)?;
    if let Some(report) = report {
        console::say(&human::warnings(&report, Colour::for_stream(&std::io::stderr())));
        console::say(&removal_line(&Report { elapsed: start.elapsed(), ..report }, arguments.audit));
    }
    Ok(Exit::Done)
}

/// Becomes the program, so that its signals, terminal and exit code are its own.
pub fn run(Run { build: arguments, arguments: passed }: &Run) -> Result<Exit, Stop> {
    if arguments.emit.is_some() {
        return build(arguments);
    }
    let mode = Mode { warn: false, ..arguments.mode() };
    let object = judge(arguments, mode, arguments.output.as_deref())?.into_plain().object()?;
    if let Some(output) = &arguments.output {
        link(arguments.linkage(), &object, output)?;
    }
    let executable = Nameless::link_as(arguments.linkage(), &object)?;
    let error = executable.command(&arguments.file).args(passed).exec();
    Err(Stop::Tool(format!("cannot start the program: {error}")))
}

/// Where the result goes, unless that is standard output.
fn output_of(arguments: &Build) -> Option<PathBuf> {
    let executable = || destination::executable_for(&arguments.file);
    arguments.output.clone().or_else(|| match arguments.emit {
        None => Some(executable()),
        Some(Stage::Obj) => Some(executable().with_added_extension("o")),
        Some(_) => None,
    })
}

fn judge(arguments: &Build, mode: Mode, output: Option<&Path>) -> Result<Judged, Stop> {
    let mut program = pipeline::load_entry(&arguments.file, Entry::Main)?;
    if !matches!(arguments.emit, Some(Stage::Core | Stage::Residual)) {
        program = pipeline::refuse_unknown_code(program)?;
    }
    if let Some(output) = output {
        destination::check(output, &program.sources)?;
    }
    let verifying = || Judged::new(program, mode);
    let judged = console::with_progress(&format!("verifying {}", arguments.file), verifying);
    console::warn(judged.warnings());
    Ok(judged)
}

fn produce(judged: Judged, arguments: &Build, output: Option<&Path>) -> Result<(), Stop> {
    let bytes = match arguments.emit {
        Some(Stage::Core) => judged.core_text().into_bytes(),
        Some(Stage::Residual) => judged.residual_text().into_bytes(),
        Some(Stage::Plain) => judged.into_plain().core_text().into_bytes(),
        Some(Stage::Ir) => judged.into_plain().ir_text().into_bytes(),
        Some(Stage::Clif) => judged.into_plain().clif_text()?.into_bytes(),
        Some(Stage::Obj) => judged.into_plain().object()?.bytes,
        None => {
            return link(
                arguments.linkage(),
                &judged.into_plain().object()?,
                output.expect("an executable has a name"),
            );
        }
    };
    match output {
        Some(output) => destination::write(output, &bytes),
        None => console::print(bytes),
    }
}

fn link(linkage: Linkage, object: &Object, output: &Path) -> Result<(), Stop> {
    if destination::is_stream(output) {
        let executable = Nameless::link_as(linkage, object)?;
        let bytes = std::fs::read(executable.path()).map_err(|error| Stop::Tool(error.to_string()))?;
        return destination::write(output, &bytes);
    }
    Ok(signals::uninterrupted(|| backend::link_as(linkage, object, output))?)
}

fn removal_line(report: &Report, audit: bool) -> String {
    let summary = report.summary();
    let (removed, kept) = (counted(summary.removed, "check"), summary.checks() - summary.removed);
    let fate = if audit { "audited" } else { "removed" };
    format!("{}: {removed} {fate}, {kept} kept, {}\n", report.file, duration(report.elapsed))
}
