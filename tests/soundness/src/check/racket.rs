//! Compares the evaluator with Racket: the output, the exit code and the party blamed.

use std::path::{Path, PathBuf};

use scvc_eval::Outcome;
use scvc_scalars::Datum;
use scvc_scalars::read::{Text, read_datum};

use super::process::{Ran, limited, run};
use super::{Agreed, Disagreement};
use crate::{Count, Subject, Tally};

const DRIVER: &str = include_str!("driver.rkt");
const SECONDS: u32 = 60;

pub(super) fn check(subject: &Subject, outcomes: &[Outcome], tally: &mut Tally) -> Agreed {
    let (folder, (inputs, expected)) = (tempfile::tempdir()?, ended(subject, outcomes));
    let replies = run_files(&write_files(subject, folder.path())?, &inputs)?;
    for ((input, expected), actual) in inputs.into_iter().zip(expected).zip(replies) {
        let blames_alike = party(&actual) == party(&expected) || shows_a_container(&expected.errors);
        if (&actual.output, actual.code) != (&expected.output, expected.code) || !blames_alike {
            let detail = format!("evaluator: {expected}\nRacket: {actual}");
            return Err(Disagreement::new("Racket differs from the evaluator", detail).on(input));
        }
    }
    tally.add(Count::ComparedWithRacket, true);
    Ok(())
}

/// The inputs on which the evaluator came to an end, and how it did.
pub(super) fn ended<'s>(subject: &'s Subject, outcomes: &[Outcome]) -> (Vec<&'s String>, Vec<Ran>) {
    subject.inputs.iter().zip(outcomes).filter_map(|(input, outcome)| Some((input, Ran::of(outcome)?))).unzip()
}

/// Gives the paths of the files, the main one last.
pub(super) fn write_files(subject: &Subject, folder: &Path) -> Agreed<Vec<PathBuf>> {
    let mut files = Vec::new();
    for (name, text) in subject.files() {
        let path = folder.join(name);
        std::fs::write(&path, format!("#lang racket\n{}", text.trim_start_matches("#lang racket")))?;
        files.push(path);
    }
    files.rotate_left(1);
    Ok(files)
}

/// Runs the last of the files on each input.
pub(super) fn run_files(files: &[PathBuf], inputs: &[&String]) -> Agreed<Vec<Ran>> {
    let driver = tempfile::NamedTempFile::with_suffix(".rkt")?;
    std::fs::write(&driver, DRIVER)?;
    let mut racket = limited(Path::new("racket"), SECONDS);
    // Interpreting a small program is quicker than compiling it.
    let ran = run(racket.env("PLT_CS_COMPILE_LIMIT", "1").arg(driver.path()).args(files).arg("--").args(inputs), "")?;
    let ran = ran.ok_or_else(|| Disagreement::new("Racket does not end", ""))?;
    let mut replies = Text::new(&ran.output);
    let reply = |_| next_reply(&mut replies).ok_or_else(|| Disagreement::new("Racket refuses the program", &ran));
    inputs.iter().map(reply).collect()
}

fn next_reply(replies: &mut Text) -> Option<Ran> {
    match (read_datum(replies).ok()??, read_datum(replies).ok()??) {
        (Datum::String(output), Datum::String(errors)) => {
            Some(Ran { code: (!errors.is_empty()).into(), output, errors })
        }
        _ => None,
    }
}

/// Racket prints the value in a message through its guards, which may then blame somebody else first.
fn shows_a_container(message: &str) -> bool {
    let mut values = message.lines().filter(|line| line.starts_with("  given:") || line.starts_with("  produced:"));
    values.any(|line| ["#(", "#&", "#hash"].iter().any(|opening| line.contains(opening)))
}

/// Racket gives a whole path, over several lines if it is long. Its last word is the party. For a broken
/// `invariant-assertion` it names none.
fn party(ran: &Ran) -> Option<&str> {
    let message = Some(&ran.errors).filter(|message| !message.contains(": assertion violation"))?;
    let (party, _) = message.split_once("blaming:")?.1.split_once("(assuming")?;
    party.trim().trim_matches(['(', ')']).rsplit(['/', ' ', '\n']).next()
}
