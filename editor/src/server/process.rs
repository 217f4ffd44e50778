//! Starting and ending workers.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;
use std::thread;

use super::Event;
use crate::job::{self, Job, Update};

#[derive(Clone, Copy, PartialEq)]
pub struct WorkerId(u64);

/// Dropping it kills the process. Its last events may still arrive, and are known by their `id`.
pub struct Worker {
    pub id: WorkerId,
    /// Or why it could not start.
    process: io::Result<Child>,
}

pub struct Launcher {
    command: fn() -> Command,
    events: Sender<Event>,
    started: u64,
}

impl Launcher {
    pub fn new(command: fn() -> Command, events: Sender<Event>) -> Launcher {
        Launcher { command, events, started: 0 }
    }

    /// The worker's updates come as events, and then its end does, even if it could not start.
    pub fn start(&mut self, job: Job) -> Worker {
        self.started += 1;
        let (id, events) = (WorkerId(self.started), self.events.clone());
        let mut process = (self.command)().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let pipes = process.as_mut().ok().and_then(|child| child.stdin.take().zip(child.stdout.take()));
        thread::spawn(move || {
            if let Some((mut input, output)) = pipes
                && job::send(&job, &mut input).is_ok()
            {
                let lines = BufReader::new(output).lines().map_while(Result::ok);
                let updates = lines.filter_map(|line| serde_json::from_str::<Update>(&line).ok());
                updates.for_each(|update| _ = events.send(Event::Update(id, update)));
            }
            _ = events.send(Event::WorkerEnded(id));
        });
        Worker { id, process }
    }
}

impl Worker {
    /// For a worker that has ended: what to tell the user, unless it ended well.
    pub fn failure(mut self) -> Option<String> {
        match self.process.as_mut().map(Child::wait) {
            Ok(Ok(status)) => (!status.success()).then(|| fault(&format!("the analysis ended with {status}"))),
            Ok(Err(error)) => Some(format!("scvc lost its analysis: {error}")),
            Err(error) => Some(format!("scvc cannot start its analysis: {error}")),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Ok(child) = &mut self.process {
            _ = child.kill().and_then(|()| child.wait());
        }
    }
}

pub fn fault(cause: &str) -> String {
    format!("a fault in scvc, not in your program: {cause}")
}
