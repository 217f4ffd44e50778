//! How a command ends.

use scvc_project::verify::Failure;
use scvc_syntax::expand::{Faulty, Rejected};

use super::console;
use crate::backend;
use crate::report::source::{self, Colour};

/// The exit codes, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done = 0,
    NotProved = 1,
    BadInput = 2,
    Fault = 3,
}

/// Why a command could not do its work.
#[derive(Debug)]
pub enum Stop {
    /// A source file is wrong, or uses what scvc lacks.
    Rejected(Box<Faulty>),
    /// The command line asks for what cannot be done.
    Usage(String),
    /// A tool or the system failed.
    Tool(String),
    /// scvc itself is wrong.
    Fault(String),
}

impl Stop {
    /// Tells the user, and gives the exit code.
    pub fn announce(self) -> Exit {
        let (text, exit) = match self {
            Stop::Rejected(faulty) => {
                let (colour, sources) = (Colour::for_stream(&std::io::stderr()), &faulty.first.sources);
                (faulty.diagnostics().map(|fault| source::rejection(sources, fault, colour)).collect(), Exit::BadInput)
            }
            Stop::Usage(message) => (format!("error: {message}\n"), Exit::BadInput),
            Stop::Tool(message) => (format!("error: {message}\n"), Exit::Fault),
            Stop::Fault(message) => (format!("error: a fault in scvc, not in your program: {message}\n"), Exit::Fault),
        };
        console::say(&text);
        exit
    }
}

impl From<Rejected> for Stop {
    fn from(rejected: Rejected) -> Stop {
        Stop::Rejected(Box::new(rejected.into()))
    }
}

impl From<Box<Faulty>> for Stop {
    fn from(faulty: Box<Faulty>) -> Stop {
        Stop::Rejected(faulty)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        match failure {
            Failure::Rejected(faulty) => Stop::Rejected(faulty),
            Failure::Path(cause) | Failure::Racket(cause) => Stop::Usage(cause),
            Failure::Fault(panic) => Stop::Fault(panic),
        }
    }
}

impl From<backend::Fault> for Stop {
    fn from(fault: backend::Fault) -> Stop {
        Stop::Tool(fault.to_string())
    }
}
