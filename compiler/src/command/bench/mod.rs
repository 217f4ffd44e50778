//! `scvc bench`: what a program's checks cost, and which of the remaining ones cost most.

mod difference;
mod figures;
mod profile;
mod render;
mod subject;

use std::time::{Duration, Instant};

use self::difference::Difference;
use self::figures::Figures;
use self::profile::{Profile, Remaining};
use self::subject::{Outcome, Subject};
use scvc_syntax::expand::Entry;

use super::arguments::{Bench, BenchFormat};
use super::console;
use super::executable::Nameless;
use super::stop::{Exit, Stop};
use crate::pipeline::{self, Judged, Mode};
use crate::report::Report;

/// The modes, each with its name in JSON and its name for people.
const MODES: [(Mode, &str, &str); 4] = [
    (Mode::MONITORED, "on", "contracts on"),
    (Mode::OPTIMISED, "optimised", "-O"),
    (Mode::CONTRACTS_OFF, "off", "contracts off"),
    (Mode::UNCHECKED, "unchecked", "unchecked"),
];

/// The index in [`MODES`] of `-O`, which the ratios are taken against.
const BASELINE: usize = 1;

const FEWEST_ROUNDS: usize = 3;
/// Fewer rounds than this say too little of the spread to have settled.
const ROUNDS_TO_SETTLE: usize = 9;
const MOST_ROUNDS: usize = 200;
/// No round but the fewest starts after this.
const TIME_TO_SETTLE: Duration = Duration::from_secs(15);

/// All that a benchmark found.
struct Results {
    /// The verdicts behind `-O`.
    report: Report,
    /// In the order of [`MODES`].
    measured: Vec<Measured>,
    agreement: Agreement,
    difference: Option<Difference>,
    busiest: Vec<Remaining>,
    costliest: Vec<Remaining>,
}

/// The runs of one mode.
#[derive(Default)]
struct Measured {
    seconds: Vec<f64>,
    peak_bytes: u64,
    outcomes: Vec<Outcome>,
}

/// How the standard outputs and exit codes of the modes compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Agreement {
    Same,
    /// Two runs of one executable differ, as when a program prints the time.
    Varies,
    /// The mode with this index differs from the first.
    Differs(usize),
}

pub fn bench(arguments: &Bench) -> Result<Exit, Stop> {
    let file = &arguments.file;
    let start = Instant::now();
    let program = pipeline::refuse_unknown_code(pipeline::load_entry(file, Entry::Main)?)?;
    let judging = || MODES.map(|(mode, ..)| Judged::new(program.clone(), mode));
    let judged = console::with_progress(&format!("verifying {file}"), judging);
    let optimised = judged[BASELINE].clone();
    console::warn(optimised.warnings());
    let report = optimised.report(file, start.elapsed());
    let building = || judged.into_iter().map(|judged| Nameless::link(&judged.into_plain().object()?)).collect();
    let executables: Result<Vec<_>, Stop> = console::with_progress(&format!("building {file}"), building);
    let executables = executables?;

    let (subject, first) = Subject::first_run(arguments, &executables[0])?;
    if first.has_failed() {
        console::say(&format!("{}error: {file} must run to its end to be measured, but {first}\n", first.errors));
        return Ok(Exit::NotProved);
    }
    let measured = console::with_progress(&format!("running {file}"), || measure(&subject, &executables))?;
    let agreement = agreement(&measured);
    let profile = console::with_progress(&format!("profiling {file}"), || Profile::of(&subject, &optimised, &report))?;
    let difference = match agreement {
        Agreement::Differs(mode) => Some(Difference::find(&subject, &executables, mode, &profile)?),
        _ => None,
    };
    let (busiest, costliest) = profile.rankings(&report, measured[BASELINE].figures().median);
    let results = Results { report, measured, agreement, difference, busiest, costliest };
    console::print(match arguments.format {
        BenchFormat::Human => render::human(&results),
        BenchFormat::Json => render::json(&results),
    })?;
    Ok(if matches!(results.agreement, Agreement::Differs(_)) { Exit::NotProved } else { Exit::Done })
}

/// Runs the modes in turn, so that a change in the machine's load touches them all alike.
fn measure(subject: &Subject, executables: &[Nameless]) -> Result<Vec<Measured>, Stop> {
    let start = Instant::now();
    let mut modes: Vec<_> = executables.iter().map(|_| Measured::default()).collect();
    for round in 1..=MOST_ROUNDS {
        for turn in 0..modes.len() {
            let index = (turn + round) % modes.len();
            let run = subject.run(&executables[index], None)?;
            let mode = &mut modes[index];
            mode.seconds.push(run.elapsed.as_secs_f64());
            mode.peak_bytes = mode.peak_bytes.max(run.peak_bytes);
            mode.outcomes.push(run.outcome);
        }
        let has_settled = round >= ROUNDS_TO_SETTLE && modes.iter().all(|mode| mode.figures().has_settled());
        if has_settled || (round >= FEWEST_ROUNDS && start.elapsed() > TIME_TO_SETTLE) {
            break;
        }
    }
    Ok(modes)
}

fn agreement(modes: &[Measured]) -> Agreement {
    let differing = |same: fn(&Outcome, &Outcome) -> bool| {
        modes.iter().position(|mode| mode.outcomes.iter().any(|outcome| !same(outcome, &modes[0].outcomes[0])))
    };
    if let Some(index) = differing(|one, other| one.status == other.status).filter(|&index| index > 0) {
        Agreement::Differs(index)
    } else if modes.iter().any(|mode| mode.outcomes.iter().any(|outcome| *outcome != mode.outcomes[0])) {
        Agreement::Varies
    } else {
        differing(Outcome::eq).map_or(Agreement::Same, Agreement::Differs)
    }
}

impl Measured {
    fn figures(&self) -> Figures {
        Figures::of(&self.seconds)
    }
}
