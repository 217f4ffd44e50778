//! Compares the evaluator with Racket: the output, the exit code and the party blamed.

use std::path::Path;

use scvc_eval::Outcome;
use scvc_scalars::Datum;
use scvc_scalars::read::{Text, read_datum};

use super::process::{Ran, limited, run};
use super::{Agreed, Disagreement};
use crate::{Count, Subject, Tally};

const DRIVER: &str = include_str!("driver.rkt");
const SECONDS: u32 = 60;

pub(super) fn check(subject: &Subject, outcomes: &[Outcome], tally: &mut Tally) -> Agreed {
    let folder = tempfile::tempdir()?;
    let driver = folder.path().join("driver.rkt");
    std::fs::write(&driver, DRIVER)?;
    let mut files = Vec::new();
    for (name, text) in subject.files() {
        let path = folder.path().join(name);
        std::fs::write(&path, format!("#lang racket\n{}", text.trim_start_matches("#lang racket")))?;
        files.push(path);
    }
    files.rotate_left(1);
    let ended = subject.inputs.iter().zip(outcomes).filter_map(|(input, outcome)| Some((input, Ran::of(outcome)?)));
    let (inputs, expected): (Vec<_>, Vec<_>) = ended.unzip();
    let mut racket = limited(Path::new("racket"), SECONDS);
    // Interpreting a small program is quicker than compiling it.
    let ran = run(racket.env("PLT_CS_COMPILE_LIMIT", "1").arg(driver).args(files).arg("--").args(&inputs), "")?;
    let ran = ran.ok_or_else(|| Disagreement::new("Racket does not end", ""))?;
    let mut replies = Text::new(&ran.output);
    for (input, expected) in inputs.into_iter().zip(expected) {
        let actual = next_reply(&mut replies).ok_or_else(|| Disagreement::new("Racket refuses the program", &ran))?;
        let blames_alike = party(&actual) == party(&expected) || shows_a_container(&expected.errors);
        if (&actual.output, actual.code) != (&expected.output, expected.code) || !blames_alike {
            let detail = format!("evaluator: {expected}\nRacket: {actual}");
            return Err(Disagreement::new("Racket differs from the evaluator", detail).on(input));
        }
    }
    tally.add(Count::ComparedWithRacket, true);
    Ok(())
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
