//! Compares a program with its residuals, all under Racket: the output, and the whole message of an error.

use std::path::Path;

use scvc_eval::Outcome;

use super::native::BUILD_SECONDS;
use super::process::{Ran, limited, run};
use super::{Agreed, Disagreement, racket};
use crate::{Count, Subject, Tally};

pub(super) fn check(scvc: &Path, subject: &Subject, outcomes: &[Outcome], tally: &mut Tally) -> Agreed {
    let (folder, inputs) = (tempfile::tempdir()?, racket::ended(subject, outcomes).0);
    let files = racket::write_files(subject, folder.path())?;
    // Racket refuses some contracts that scvc takes, and its threads need not take the same turns twice.
    let originals = (!subject.source.contains("(thread")).then(|| racket::run_files(&files, &inputs));
    let Some(Ok(originals)) = originals else { return Ok(()) };
    let mut has_changed = false;
    for flags in [&[][..], &["--closed"]] {
        let results = tempfile::tempdir()?;
        racket::write_files(subject, folder.path())?;
        let mut command = limited(scvc, BUILD_SECONDS);
        let ran = run(command.arg("residual").arg(folder.path()).arg("-o").arg(results.path()).args(flags), "")?;
        let ran = ran.ok_or_else(|| Disagreement::new("scvc residual does not end", ""))?;
        if ran.code != 0 {
            return Err(Disagreement::new("scvc residual fails", ran));
        }
        has_changed |= !(ran.errors.contains(" 0 contracts removed") && ran.errors.contains(" 0 imports"));
        // Messages hold whole paths, so the residual runs where the original did.
        for file in &files {
            std::fs::copy(results.path().join(file.file_name().unwrap_or_default()), file)?;
        }
        for ((input, original), residual) in inputs.iter().zip(&originals).zip(racket::run_files(&files, &inputs)?) {
            if without_columns(original) != without_columns(&residual) {
                let detail = format!("flags: {flags:?}\noriginal: {original}\nresidual: {residual}");
                return Err(Disagreement::new("the residual differs under Racket", detail).on(input));
            }
        }
    }
    tally.add(Count::ComparedWithResiduals, true);
    tally.add(Count::WithChangedResidual, has_changed);
    Ok(())
}

/// A residual keeps the line of each place, but not always its column.
fn without_columns(ran: &Ran) -> [Vec<&str>; 2] {
    [&ran.output, &ran.errors].map(|text| {
        let mut follows_line = false;
        let pieces = text.split(':').map(|piece| {
            let is_column = std::mem::replace(&mut follows_line, piece.parse::<u32>().is_ok());
            if is_column { piece.trim_start_matches(|it: char| it.is_ascii_digit()) } else { piece }
        });
        pieces.collect()
    })
}
