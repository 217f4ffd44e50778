//! From a core program without contracts to an executable: lower, optimise, emit, link.

use std::fmt;

use scvc_core::Program;
use scvc_verifier::{Facts, Residue};

use crate::ir::Unit;
pub use crate::link::{Linkage, link, link_as};
use crate::{emit, lower, optimise};

pub struct Input<'a> {
    /// It holds no contract, monitor or unknown code.
    pub program: &'a Program,
    pub checks: Checks<'a>,
    pub facts: &'a Facts,
    pub instrument: Instrument,
}

/// Which checks are made at run time. The optimiser assumes that the others hold.
#[derive(Clone, Copy)]
pub enum Checks<'a> {
    Kept(&'a Residue),
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instrument {
    None,
    /// Tests the removed checks and the facts too, and reports one that fails as a fault in scvc.
    Audit,
    /// Counts how often each check that is kept runs, and how often any fails.
    Count,
    /// Times each check of a contract that is kept.
    Time,
}

/// The plain program marks the ends of a timed check by assertions that expect these words, and always hold.
pub(crate) const TIMING_MARKS: [&str; 2] = ["the start of a timed check", "the end of a timed check"];

/// An object file that defines `main`, and needs the runtime.
pub struct Object {
    pub bytes: Vec<u8>,
}

/// Why code could not be generated or linked.
#[derive(Debug)]
pub struct Fault(pub(crate) String);

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Fault {}

/// The optimised program in the compiler's intermediate form.
pub fn ir_text(input: &Input) -> String {
    optimised(input).to_string()
}

/// What Cranelift is given.
pub fn clif_text(input: &Input) -> Result<String, Fault> {
    emit::clif_text(&optimised(input), input.program)
}

pub fn object(input: &Input) -> Result<Object, Fault> {
    Ok(Object { bytes: emit::object(&optimised(input), input.program)? })
}

fn optimised(input: &Input) -> Unit {
    let mut unit = lower::lower(input);
    optimise::optimise(&mut unit);
    unit
}
