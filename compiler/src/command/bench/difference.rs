//! Where two modes first print different things, and why.

use std::io::{self, BufRead, BufReader};

use super::MODES;
use super::profile::Profile;
use super::subject::{Subject, cannot_run};
use crate::command::executable::Nameless;
use crate::command::stop::Stop;

/// How many bytes of a long line are shown on each side of the first that differs.
const CONTEXT: usize = 60;

/// The number of a line, and that line in each output that has it.
type Place = (usize, [Option<String>; 2]);

/// Between the first of [`MODES`] and another.
pub struct Difference {
    pub mode: usize,
    /// Absent if only the exit codes differ.
    pub place: Option<Place>,
    pub cause: Option<Cause>,
}

/// A check that fails in a run which ends well, and that the other mode does not make.
#[derive(Clone, Copy)]
pub enum Cause {
    Violation,
    Failure,
}

impl Difference {
    pub fn find(subject: &Subject, executables: &[Nameless], mode: usize, profile: &Profile) -> Result<Self, Stop> {
        let outputs = [subject.output(&executables[0])?, subject.output(&executables[mode])?];
        let place = first_difference(outputs.map(BufReader::new)).map_err(cannot_run)?;
        let checks = MODES[mode].0;
        let violation = (profile.violations > 0 && !checks.contracts).then_some(Cause::Violation);
        let failure = (profile.failures > 0 && !checks.primitive_checks).then_some(Cause::Failure);
        Ok(Difference { mode, place, cause: failure.or(violation) })
    }
}

fn first_difference(mut outputs: [impl BufRead; 2]) -> io::Result<Option<Place>> {
    for number in 1.. {
        let mut lines = [Vec::new(), Vec::new()];
        for (output, line) in outputs.iter_mut().zip(&mut lines) {
            output.read_until(b'\n', line)?;
        }
        if lines[0] != lines[1] {
            let shared = lines[0].iter().zip(&lines[1]).take_while(|(one, other)| one == other).count();
            let excerpt = |line: Vec<u8>| {
                let near = &line[shared.saturating_sub(CONTEXT)..line.len().min(shared + CONTEXT)];
                (!line.is_empty()).then(|| String::from_utf8_lossy(near).into_owned())
            };
            return Ok(Some((number, lines.map(excerpt))));
        }
        if lines[0].is_empty() {
            break;
        }
    }
    Ok(None)
}
