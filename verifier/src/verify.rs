//! The levels in order. Each runs only while a check is still open, or may never end.

use scvc_core::Program;

use crate::engine::{Findings, analyse};
use crate::level::Level;
use crate::outline::Outline;
use crate::solver::SolverChoice;
use crate::{Options, Verdicts, counterexample, report};

/// Gives a verdict on every check of a program. It recurses as deep as the program nests, so it needs
/// as large a stack as the expander does.
pub fn verify(program: &Program, options: &Options) -> Verdicts {
    let outline = Outline::new(program, options.closed);
    let (first, further, solver) = match options.simple {
        true => (Level::SIMPLE, &[][..], SolverChoice::None),
        false => (Level::QUICK, &[Level::RELATIONAL, Level::DEEP][..], options.solver),
    };
    let mut solver = solver.start();
    let mut findings: Findings = analyse(program, &outline, options, first, &mut *solver, None);
    for &level in further {
        if findings.has_open_checks(program) || (options.closed && findings.doubts_termination) {
            findings =
                analyse(program, &outline, options, level, &mut *solver, Some(&findings)).combined_with(findings);
        }
    }
    let residue = report::residue(program, &findings);
    let mut checks = report::checks(program, &outline, &findings, &residue);
    if options.counterexamples {
        counterexample::search(program, options, &mut checks);
    }
    Verdicts { checks, residue, facts: findings.observations.facts(), warnings: solver.trouble().into_iter().collect() }
}
