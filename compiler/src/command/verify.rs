//! `scvc verify`.

use std::fs;
use std::path::Path;
use std::time::Instant;

use scvc_project::baseline::{Baseline, Entry};
use scvc_project::cache::Cache;
use scvc_project::paths;
use scvc_project::racket::Racket;
use scvc_project::verify::{Failure, Failures, Setting, verify_all};

use super::arguments::{Format, Verify};
use super::stop::{Exit, Stop};
use super::{console, destination};
use crate::report::source::Colour;
use crate::report::{Digest, Report, counted, human, json, sarif};

/// A file that cannot be verified does not stop the others. The exit code is the worst of them all.
pub const WITH_RACKET: &str =
    "note: with --with-racket, scvc verifies the rest of a file that it cannot expand whole\n";

pub fn verify(arguments: &Verify) -> Result<Exit, Stop> {
    let start = Instant::now();
    let baseline = arguments.baseline.as_deref().map(read_baseline).transpose()?;
    arguments.write_baseline.as_deref().map(expect_replaceable).transpose()?;
    let files = paths::source_files(&arguments.paths);
    if files.is_empty() {
        return Err(Stop::Usage(format!("there is no .rkt or .sch file in {}", arguments.paths.join(" or "))));
    }
    let (mut reports, failures, exit) = gather(&files, arguments);
    if let Some(path) = &arguments.write_baseline {
        let baseline = Baseline::of(&Digest::of(&reports), path);
        destination::write(path, baseline.text().as_bytes())?;
        console::say(&format!("{}: {} recorded\n", path.display(), counted(baseline.count(), "open check")));
        baseline.apply(&mut reports);
    } else if let Some(baseline) = baseline {
        let unused = baseline.apply(&mut reports).into_iter().filter(|it| arguments.termination || !it.termination);
        unused.for_each(|entry| console::say(&no_longer_needed(&entry)));
    }
    if !arguments.with_racket && failures.all.iter().any(Failure::is_refusal) {
        console::say(WITH_RACKET);
    }
    let digest = Digest::of(&reports);
    let subject = match (&files[..], files.len() - reports.len()) {
        ([Ok(file)], _) => file.clone(),
        (_, 0) => counted(files.len(), "file"),
        _ => format!("{} of {} files", reports.len(), files.len()),
    };
    console::print(match arguments.format {
        Format::Human if reports.is_empty() => String::new(),
        Format::Human => human::render(&digest, &subject, start.elapsed(), Colour::for_stream(&std::io::stdout())),
        Format::Json => reports.iter().map(json::render).collect(),
        Format::Sarif => sarif::render(&digest, &failures.all),
    })?;
    Ok(exit.max(if digest.open().next().is_some() { Exit::NotProved } else { Exit::Done }))
}

/// Verifies the files, and tells of each failure and warning when its turn comes.
fn gather(files: &[Result<String, String>], arguments: &Verify) -> (Vec<Report>, Failures, Exit) {
    let cache = if arguments.no_cache { None } else { Cache::open() };
    let racket = arguments.with_racket.then(Racket::default);
    let setting = Setting { options: &arguments.options(), cache: cache.as_ref(), racket: racket.as_ref() };
    let (mut reports, mut failures, mut exit) = (Vec::new(), Failures::default(), Exit::Done);
    let activity = if let [Ok(file)] = files { format!("verifying {file}") } else { "verifying".into() };
    console::with_progress_bar(&activity, files.len(), |bar| {
        verify_all(files, setting, &|| bar.step(), |outcome| match outcome {
            Ok(report) => {
                let place = if files.len() > 1 { format!("{}: ", report.file) } else { String::new() };
                report.warnings.iter().for_each(|it| bar.suspend(|| console::warn(&[format!("{place}{it}")])));
                reports.push(report);
            }
            Err(failure) => {
                let said = failures.add(failure).map(|new| bar.suspend(|| Stop::from(new.clone()).announce()));
                exit = exit.max(said.unwrap_or(Exit::BadInput));
            }
        })
    });
    (reports, failures, exit)
}

fn read_baseline(path: &Path) -> Result<Baseline, Stop> {
    let text = fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()));
    text.and_then(|text| Baseline::parse(&text, path)).map_err(Stop::Usage)
}

/// A new baseline takes the place of nothing but an older one.
fn expect_replaceable(path: &Path) -> Result<(), Stop> {
    let holds_other = |bytes: Vec<u8>| !bytes.is_empty() && !Baseline::is_one(&String::from_utf8_lossy(&bytes));
    if path.is_dir() || (path.is_file() && fs::read(path).is_ok_and(holds_other)) {
        return Err(Stop::Usage(format!("cannot write {}: it exists, and is no baseline", path.display())));
    }
    destination::check(path, &Default::default())
}

fn no_longer_needed(Entry { file, within, check, .. }: &Entry) -> String {
    format!("note: the baseline no longer needs its entry for {check}, in `{within}` of {file}\n")
}
