//! The interface of the back end. It cannot generate code yet.

use std::path::Path;

use scvc_syntax::core::Program;
use scvc_verifier::{Facts, Residue};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instrument {
    None,
    Audit,
    Count,
}

pub enum Checks<'p> {
    Kept(&'p Residue),
    None,
}

pub struct Input<'p> {
    pub program: &'p Program,
    pub checks: Checks<'p>,
    pub facts: &'p Facts,
    pub instrument: Instrument,
}

pub struct Object {
    pub bytes: Vec<u8>,
}

pub type Fault = &'static str;

const MISSING: Fault = "this scvc has no code generator";

pub fn ir_text(_: &Input) -> String {
    MISSING.into()
}

pub fn clif_text(_: &Input) -> Result<String, Fault> {
    Err(MISSING)
}

pub fn object(_: &Input) -> Result<Object, Fault> {
    Err(MISSING)
}

pub fn link(_: &Object, _: &Path) -> Result<(), Fault> {
    Err(MISSING)
}
