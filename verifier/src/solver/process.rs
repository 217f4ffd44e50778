//! A solver in a process of its own, spoken to in SMT-LIB.

use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::formula::{Question, Reply};
use super::scopes::Scopes;
use super::session::{Answer, NON_LINEAR_MILLISECONDS, Session, Theory};
use super::{Constraint, Unknown, smtlib};

/// In the solver's own unit of work, for each query.
const LINEAR_STEPS: u32 = 100_000;
const FORMULA_STEPS: u32 = 1_000_000;

/// Far beyond the limit of any query: a solver that is silent for so long is stuck.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) struct Process {
    program: &'static str,
    child: Child,
    requests: Sender<String>,
    replies: Receiver<String>,
    commands: smtlib::Commands,
    scopes: Scopes,
}

impl Process {
    /// Starts cvc5 or CVC4, which take the same flags.
    pub(super) fn cvc(program: &'static str, theory: Theory) -> Result<Self, String> {
        let (logic, limit) = match theory {
            Theory::Linear => ("QF_LIRA", format!("--rlimit-per={LINEAR_STEPS}")),
            Theory::NonLinear => ("QF_NIRA", format!("--tlimit-per={NON_LINEAR_MILLISECONDS}")),
            Theory::Functions => ("QF_UFLIA", format!("--rlimit-per={FORMULA_STEPS}")),
        };
        let process = Process::start(program, &["--lang=smt2", "--incremental", "--produce-models", &limit])?;
        process.send(format!("(set-logic {logic})"));
        Ok(process)
    }

    /// The pipes are served by threads, so that a stuck solver cannot block the verifier.
    pub(super) fn start(program: &'static str, flags: &[&str]) -> Result<Self, String> {
        let mut command = Command::new(program);
        command.args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| match error.kind() {
            ErrorKind::NotFound => format!("the solver {program} is not installed, or not on the PATH"),
            _ => format!("the solver {program} could not be started: {error}"),
        })?;
        let (mut input, output) = (child.stdin.take().expect("piped"), child.stdout.take().expect("piped"));
        let (requests, pending) = mpsc::channel::<String>();
        let (replied, replies) = mpsc::channel();
        std::thread::spawn(move || pending.iter().try_for_each(|request| input.write_all(request.as_bytes())));
        std::thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| replied.send(line))
        });
        Ok(Process {
            program,
            child,
            requests,
            replies,
            commands: smtlib::Commands::default(),
            scopes: Scopes::default(),
        })
    }

    /// A request that cannot be delivered shows as a missing reply.
    fn send(&self, request: String) {
        let _ = self.requests.send(request + "\n");
    }

    /// One whole reply, which may span lines.
    fn receive(&self) -> Result<String, String> {
        let mut reply = String::new();
        while reply.trim().is_empty() || reply.matches('(').count() > reply.matches(')').count() {
            reply.push(' ');
            reply += &self.replies.recv_timeout(PATIENCE).map_err(|error| match error {
                RecvTimeoutError::Timeout => format!("the solver {} stopped answering", self.program),
                RecvTimeoutError::Disconnected => format!("the solver {} ended unexpectedly", self.program),
            })?;
        }
        Ok(reply.trim().to_owned())
    }

    fn misunderstood(&self, reply: &str) -> String {
        format!("the solver {} gave an unexpected reply: {reply}", self.program)
    }

    fn value<T>(&self, name: &str, read: fn(&str) -> Option<T>) -> Result<Option<T>, String> {
        self.send(format!("(get-value ({name}))"));
        let reply = self.receive()?;
        let value = reply.strip_prefix(&format!("(({name} ")).and_then(|rest| rest.strip_suffix("))"));
        value.map(read).ok_or_else(|| self.misunderstood(&reply))
    }
}

impl Session for Process {
    fn ask(&mut self, constraints: &[Constraint], wanted: &[Unknown]) -> Result<Answer, String> {
        self.send(format!("(push 1){}(check-sat)", smtlib::assertions(constraints)));
        let answer = match self.receive()?.as_str() {
            "sat" => {
                let values = wanted.iter().map(|&unknown| self.value(&smtlib::name(unknown), smtlib::read_number));
                values.collect::<Result<Option<_>, _>>()?.map_or(Answer::NotKnown, Answer::Satisfied)
            }
            "unsat" => Answer::Refuted,
            "unknown" => Answer::NotKnown,
            other => return Err(self.misunderstood(other)),
        };
        self.send("(pop 1)".into());
        Ok(answer)
    }

    fn decide(&mut self, question: &Question) -> Result<Reply, String> {
        self.scopes.put(question, &mut self.commands);
        let request = std::mem::take(&mut self.commands.text);
        self.send(request + "(check-sat)");
        Ok(match self.receive()?.as_str() {
            "sat" => {
                let values = question.wanted.iter().map(|it| self.value(&format!("t{it}"), smtlib::read_integer));
                values.collect::<Result<Option<_>, _>>()?.map_or(Reply::NotKnown, Reply::CounterModel)
            }
            "unsat" => Reply::Follows,
            "unknown" => Reply::NotKnown,
            other => return Err(self.misunderstood(other)),
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
