//! What the verifier is asked to do.

use crate::solver::SolverChoice;

/// What unknown values may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// Anything that Racket has.
    #[default]
    Racket,
    /// Unknown numbers are exact and real, unknown strings immutable, and unknown functions answer
    /// the same for the same arguments.
    Paper,
}

#[derive(Clone, Debug)]
pub struct Config {
    /// Only the program's own top level runs; otherwise any client may use the exports.
    pub closed: bool,
    /// Whether mutable data and assigned variables may change between any two steps, as under threads that preempt.
    /// A proof then rests only on what holds of them at all times.
    pub preemptive: bool,
    /// Whether a wrapper that reaches unknown code must stay, since that code may ask for its identity.
    pub keeps_escaping_wrappers: bool,
    pub model: Model,
    pub solver: SolverChoice,
    /// The paper's baseline: no solver, no refinement of the heap, no summaries.
    pub simple: bool,
    /// The steps that the analysis of one function may take.
    pub budget: u64,
    /// The steps that the analysis of the whole program may take. The default is in proportion to its size.
    pub program_budget: Option<u64>,
    /// The bytes that it may hold. This default is in proportion too.
    pub memory_budget: Option<u64>,
    /// Whether to search for a counterexample to each check that is not proved.
    pub counterexamples: bool,
    /// The steps of the evaluator that this search may take.
    pub search_budget: u64,
    /// Whether each recursive function and loop of the named file gets a check that it ends.
    pub termination: bool,
}

impl Default for Config {
    fn default() -> Self {
        Config {
            closed: false,
            preemptive: false,
            keeps_escaping_wrappers: false,
            model: Model::default(),
            solver: SolverChoice::default(),
            simple: false,
            budget: 1_000_000,
            program_budget: None,
            memory_budget: None,
            counterexamples: true,
            search_budget: 8_000_000,
            termination: false,
        }
    }
}
