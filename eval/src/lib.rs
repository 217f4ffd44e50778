//! The reference evaluator: what the core language means, written as plainly as possible.
//!
//! It runs counterexamples and is what tests compare compiled programs with, so it is a sandbox. Fuel
//! and memory are limited, input is a string, output is captured, files live in memory, and the
//! clock counts steps. It recurses as the program does, on a stack that grows within the memory limit.

mod call;
mod contract;
mod environment;
mod equality;
mod expression;
mod external;
mod host;
mod inspect;
mod machine;
mod object;
mod outcome;
mod primitive;
mod procedure;
mod suspension;
mod table;
mod value;

pub use call::Arguments;
pub use contract::{Compound, Obligation};
pub use external::Identity;
pub use host::{Demand, Host, Reading};
pub use machine::{Machine, Settings};
pub use outcome::{Check, Ending, Outcome, Result, Stop};
pub use procedure::Signature;
use scvc_core::Program;
pub use value::{Container, Tag, Value};

/// Runs the modules that the main file runs.
pub fn run(program: &Program, settings: &Settings) -> Outcome {
    Machine::new(program, settings, std::rc::Rc::new(())).run()
}
