//! `build --emit=residual`: a program's source with only the checks that remain.
//!
//! A contract that has nothing left to do is replaced by `any/c`, and a comment at the end of a line
//! names each check that stays there. So the result is still a program.

use std::collections::BTreeSet;

use scvc_core::source::{FileId, Span};
use scvc_core::{MonitorId, Program};
use scvc_verifier::{Remainder, Residue, Status};

use super::edits::Edits;
use super::inert::is_inert;
use super::remnant::remnants;
use crate::contracts::analysis::{Analysis, Policy};
use crate::report::Finding;

/// The written contracts, and parts of them, that no monitor needs.
pub fn finished_contracts(program: &Program, residue: &Residue) -> Vec<Span> {
    let analysis = Analysis::new(program);
    let (mut finished, mut needed) = (BTreeSet::new(), BTreeSet::new());
    for remnant in remnants(&analysis, |monitor| Policy::of(residue.remainder(monitor))) {
        let is_inert = is_inert(&analysis, residue, remnant.slot);
        for piece in remnant.pieces {
            if is_inert && !piece.has_work { &mut finished } else { &mut needed }.insert(piece.span);
        }
    }
    // A form such as `struct/contract` copies what is written into several contracts.
    for monitor in (0..program.monitors.len() as u32).map(MonitorId) {
        if let Remainder::Only(checks) = residue.remainder(monitor) {
            needed.extend(checks.iter().map(|check| program[check.slot].span));
        }
    }
    finished.difference(&needed).copied().collect()
}

/// The written contracts of all monitors.
pub fn written_contracts(program: &Program) -> Vec<Span> {
    let all = remnants(&Analysis::new(program), |_| Policy::of(&Remainder::Nothing));
    all.iter().flat_map(|remnant| &remnant.pieces).map(|piece| piece.span).collect()
}

/// Every file of the program, with `any/c` for each of `finished` and a comment for each open check.
pub fn text(program: &Program, finished: &[Span], checks: &[Finding]) -> String {
    let files = program.sources.files();
    let section = |number: usize| {
        let (file, mut edits) = (FileId(number as u32), Edits::new(&files[number].text));
        finished.iter().filter(|span| span.file == file).for_each(|&span| edits.replace(span, "any/c"));
        for check in checks.iter().filter(|check| check.span.file == file && check.status != Status::Proved) {
            edits.note(check.span.start as usize, check.brief());
        }
        let heading = if files.len() > 1 { format!(";;; {}\n", files[number].name) } else { String::new() };
        heading + &edits.finish("checks ")
    };
    (0..files.len()).map(section).collect::<Vec<_>>().join("\n")
}
