//! How an evaluation can stop short, and how a whole run ended.

use scvc_core::{ContractCheck, SiteId};

use super::Value;
use super::suspension::Suspension;

pub type Result<'p, T = Value<'p>> = std::result::Result<T, Stop<'p>>;

/// Why an expression gave no value.
#[derive(Clone)]
pub enum Stop<'p> {
    /// The program may catch this.
    Raise(Value<'p>),
    /// On its way to a delimiter.
    Suspend(Box<Suspension<'p>>),
    End(Box<Ending>),
}

impl From<Ending> for Stop<'_> {
    fn from(ending: Ending) -> Self {
        Stop::End(Box::new(ending))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    Contract(ContractCheck),
    /// The check of a site that has this index.
    Primitive(SiteId, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// The last form ran.
    Finished,
    /// The program called `exit`.
    Exited(u8),
    /// Something was raised and not caught.
    Raised {
        /// As a compiled program prints it, without the last newline.
        message: String,
        /// The check that raised it, unless the program did so on purpose.
        check: Option<Check>,
    },
    OutOfFuel,
    OutOfMemory,
    /// The program needs what the evaluator does not have, such as unknown code or a screen.
    Refused(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub output: String,
    /// Standard error, with the message of whatever was not caught.
    pub errors: String,
    pub ending: Ending,
    pub steps: u64,
}

impl Outcome {
    /// The code that a compiled program exits with, if the evaluator got to the end.
    pub fn exit_code(&self) -> Option<u8> {
        match self.ending {
            Ending::Finished => Some(0),
            Ending::Exited(code) => Some(code),
            Ending::Raised { .. } => Some(1),
            Ending::OutOfFuel | Ending::OutOfMemory | Ending::Refused(_) => None,
        }
    }
}
