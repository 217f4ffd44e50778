//! Running the program under measurement, again and again on the same input.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::command::arguments::Bench;
use crate::command::executable::Nameless;
use crate::command::scratch::Scratch;
use crate::command::stop::Stop;

/// A program's command line and input.
pub struct Subject {
    name: String,
    arguments: Vec<OsString>,
    input: Scratch,
}

/// Where a run's counts go, and a copy of its output.
type Sinks<'s> = (Option<&'s Scratch>, &'s mut dyn Write);

pub struct Run {
    pub elapsed: Duration,
    pub peak_bytes: u64,
    pub outcome: Outcome,
    pub errors: String,
}

/// What all runs should have in common. Standard error is left out, since timings go there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: ExitStatus,
    output_hash: u64,
}

impl Subject {
    /// Runs the program on scvc's own standard input, and keeps for later runs as much of that as
    /// had come when it ended. A program that reads nothing thus never waits for input.
    pub fn first_run(Bench { file, arguments, .. }: &Bench, executable: &Nameless) -> Result<(Subject, Run), Stop> {
        let attempt = || {
            let mut subject = Subject { name: file.clone(), arguments: arguments.clone(), input: Scratch::new()? };
            let seen = Arc::new(Mutex::new(Vec::new()));
            let run = subject.start(executable, Stdio::piped(), (None, &mut io::sink()), |child| {
                let (pipe, seen) = (child.stdin.take(), seen.clone());
                std::thread::spawn(move || pipe.map(|pipe| relay_input(pipe, &seen)));
            })?;
            subject.input.0.write_all(&seen.lock().expect("the relay does not panic"))?;
            Ok((subject, run))
        };
        attempt().map_err(cannot_run)
    }

    /// An executable that counts or times its checks writes what it finds into `counts`.
    pub fn run(&self, executable: &Nameless, counts: Option<&Scratch>) -> Result<Run, Stop> {
        self.run_again(executable, (counts, &mut io::sink()))
    }

    /// Runs the program once more, and gives all that it prints.
    pub fn output(&self, executable: &Nameless) -> Result<File, Stop> {
        let mut copy = tempfile::tempfile().map_err(cannot_run)?;
        self.run_again(executable, (None, &mut copy))?;
        copy.rewind().map_err(cannot_run)?;
        Ok(copy)
    }

    fn run_again(&self, executable: &Nameless, sinks: Sinks) -> Result<Run, Stop> {
        let run = |input: File| self.start(executable, input.into(), sinks, |_| {});
        File::open(self.input.path()).and_then(run).map_err(cannot_run)
    }

    fn start(
        &self,
        executable: &Nameless,
        input: Stdio,
        (counts, copy): Sinks,
        started: impl FnOnce(&mut Child),
    ) -> io::Result<Run> {
        let (errors, peak) = (Scratch::new()?, Scratch::new()?);
        let mut command = Command::new(executable.path());
        command.arg0(&self.name).args(&self.arguments);
        command.stdin(input).stdout(Stdio::piped()).stderr(errors.0.try_clone()?);
        command.env("SCVC_PEAK", peak.path()).envs(counts.map(|counts| ("SCVC_COUNTS", counts.path())));

        let start = Instant::now();
        let mut child = command.spawn()?;
        started(&mut child);
        let mut output = Hashing(DefaultHasher::new(), copy);
        io::copy(&mut child.stdout.take().expect("it is piped"), &mut output)?;
        let outcome = Outcome { status: child.wait()?, output_hash: output.0.finish() };
        let elapsed = start.elapsed();
        Ok(Run { elapsed, peak_bytes: peak.text()?.trim().parse().unwrap_or(0), outcome, errors: errors.text()? })
    }
}

pub fn cannot_run(error: io::Error) -> Stop {
    Stop::Tool(format!("cannot run the program: {error}"))
}

fn relay_input(mut pipe: ChildStdin, seen: &Mutex<Vec<u8>>) -> io::Result<()> {
    let (mut input, mut buffer) = (io::stdin(), [0; 1 << 16]);
    while !input.is_terminal()
        && let length @ 1.. = input.read(&mut buffer)?
    {
        seen.lock().expect("the reader does not panic").extend(&buffer[..length]);
        pipe.write_all(&buffer[..length])?;
    }
    Ok(())
}

impl Run {
    pub fn has_failed(&self) -> bool {
        !self.outcome.status.success()
    }
}

impl fmt::Display for Run {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "it ended with {}", self.outcome.status)
    }
}

/// Hashes what it passes on.
struct Hashing<'w>(DefaultHasher, &'w mut dyn Write);

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        self.1.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
