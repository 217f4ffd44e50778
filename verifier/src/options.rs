//! The released way to call the verifier. A caller may spell out every field of [`Options`], so it never gains one.

use scvc_core::Program;

use crate::solver::SolverChoice;
use crate::{Config, Model, Verdicts, verify_with};

/// Each field means what it does in a [`Config`].
#[derive(Clone, Debug)]
pub struct Options {
    pub closed: bool,
    pub model: Model,
    pub solver: SolverChoice,
    pub simple: bool,
    pub budget: u64,
    pub counterexamples: bool,
    pub search_budget: u64,
}

impl Default for Options {
    fn default() -> Self {
        let Config { closed, model, solver, simple, budget, counterexamples, search_budget, .. } = Config::default();
        Options { closed, model, solver, simple, budget, counterexamples, search_budget }
    }
}

pub fn verify(program: &Program, options: &Options) -> Verdicts {
    let Options { closed, model, solver, simple, budget, counterexamples, search_budget } = *options;
    let config = Config { closed, model, solver, simple, budget, counterexamples, search_budget, ..Config::default() };
    verify_with(program, &config)
}
