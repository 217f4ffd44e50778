//! Running a program under each system in turn, and keeping the best of each.

use std::ffi::OsString;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::Outcome;
use crate::systems::{Way, Ways};

#[derive(Clone, Copy)]
pub struct Cost {
    /// Processor time, the user's and the system's.
    pub milliseconds: f64,
    /// The most resident memory.
    pub megabytes: f64,
}

pub struct Row {
    pub name: String,
    pub scvc: Cost,
    pub racket: Option<Cost>,
    pub chez: Option<Cost>,
    pub c: Option<Cost>,
}

/// The runs of one way so far.
#[derive(Default)]
struct Runs {
    whole: Vec<Cost>,
    start_up: Vec<Cost>,
}

impl Row {
    /// It is an error if Racket or C prints something else than scvc. If Chez does, it is left out, since
    /// it may give other meanings to a Racket program.
    pub fn measure(name: &str, ways: &Ways, rounds: u32) -> Outcome<Row> {
        let [mut scvc, mut racket, mut chez, mut c]: [Runs; 4] = Default::default();
        let mut chez_way = ways.chez.as_ref();
        for _ in 0..rounds {
            let expected = scvc.add(&ways.scvc)?;
            for (system, way, runs) in [("Racket", &ways.racket, &mut racket), ("C", &ways.c, &mut c)] {
                if let Some(way) = way
                    && runs.add(way)? != expected
                {
                    return Err(format!("scvc and {system} print different things").into());
                }
            }
            if chez_way.is_some_and(|way| chez.add(way).ok().is_none_or(|output| output != expected)) {
                eprintln!("  without Chez: it fails or prints something else");
                (chez_way, chez) = (None, Runs::default());
            }
        }
        Ok(Row {
            name: name.into(),
            scvc: scvc.best().ok_or("it never ran")?,
            racket: racket.best(),
            chez: chez.best(),
            c: c.best(),
        })
    }

    /// How many times as fast as another system scvc is.
    pub fn speed_over(&self, other: Option<Cost>) -> Option<f64> {
        Some(other?.milliseconds / self.scvc.milliseconds)
    }
}

impl Runs {
    /// Gives what the program printed, but for the lines that `time` writes.
    fn add(&mut self, way: &Way) -> Outcome<Vec<String>> {
        if let Some(command) = &way.start_up {
            self.start_up.push(run(command, &way.folder)?.0);
        }
        let (cost, output) = run(&way.command, &way.folder)?;
        self.whole.push(cost);
        Ok(output.lines().filter(|line| !line.starts_with("cpu time:")).map(String::from).collect())
    }

    fn best(&self) -> Option<Cost> {
        let least = |costs: &[Cost], part: fn(&Cost) -> f64| costs.iter().map(part).reduce(f64::min);
        let start_up = least(&self.start_up, |cost| cost.milliseconds).unwrap_or(0.0);
        let milliseconds = (least(&self.whole, |cost| cost.milliseconds)? - start_up).max(0.1);
        Some(Cost { milliseconds, megabytes: least(&self.whole, |cost| cost.megabytes)? })
    }
}

fn run(command: &[OsString], folder: &Path) -> Outcome<(Cost, String)> {
    let mut child = Command::new(&command[0])
        .args(&command[1..])
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut output = Vec::new();
    child.stdout.take().expect("it is a pipe").read_to_end(&mut output)?;
    let ended = child.wait4()?;
    if !ended.status.success() {
        return Err(format!("{} ended with {}", command[0].display(), ended.status).into());
    }
    let milliseconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3;
    Ok((Cost { milliseconds, megabytes: ended.rusage.maxrss as f64 / 1e6 }, String::from_utf8_lossy(&output).into()))
}
