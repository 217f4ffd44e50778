//! The levels in order. Each runs only while a check is still open, or may never end, and only if the one before
//! could afford its own precision.

use scvc_core::Program;

use crate::engine::{Findings, ProgramBudget, Stop, analyse};
use crate::level::Level;
use crate::outline::Outline;
use crate::solver::{Solver, SolverChoice};
use crate::{Config, Verdicts, counterexample, induction, loops, report, unseen};

/// Gives a verdict on every check of a program. It recurses as deep as the program nests, so it needs
/// as large a stack as the expander does.
pub fn verify_with(program: &Program, options: &Config) -> Verdicts {
    // Code that was not seen may require any module, so no program that has some is closed.
    let options = &Config { closed: options.closed && program.unseen.files.is_empty(), ..options.clone() };
    let outline = Outline::new(program, options.closed);
    let mut solver = if options.simple { SolverChoice::None } else { options.solver }.start();
    let (findings, warning) = find(program, &outline, options, &mut *solver);
    let residue = report::residue(program, &findings);
    let mut checks = report::checks(program, &outline, &findings, &residue);
    unseen::mark_skipped(program, &mut checks);
    if options.counterexamples {
        counterexample::search(program, options, &mut checks);
    }
    if options.termination {
        loops::add_checks(program, &outline, options, &mut *solver, &mut checks);
    }
    let warnings = warning.into_iter().chain(solver.trouble()).collect();
    Verdicts { checks, residue, facts: findings.observations.facts(), warnings }
}

/// What is left to doubt, and a warning if the program's budget ran out on the way.
fn find(program: &Program, outline: &Outline, options: &Config, solver: &mut dyn Solver) -> (Findings, Option<String>) {
    let mut budget = ProgramBudget::new(options, outline.size);
    let first = if options.simple { Level::SIMPLE } else { Level::QUICK };
    let (mut findings, mut warning) = match analyse(program, outline, options, first, solver, None, &mut budget) {
        Ok(findings) => (findings, None),
        Err(stop) => (Findings::unexplored(program), warning_of(stop, "every check is kept")),
    };
    if options.simple {
        return (findings, warning);
    }
    let mut refine = |level, findings: Findings, solver: &mut dyn Solver| {
        let later = analyse(program, outline, options, level, solver, Some(&findings), &mut budget);
        match later {
            Ok(later) => (later.combined_with(findings), None),
            Err(stop) => (findings, warning_of(stop, "the checks not yet proved are kept")),
        }
    };
    let is_open = |findings: &Findings| findings.open_checks(program).next().is_some();
    for level in [Level::RELATIONAL, Level::DEEP] {
        let has_work = is_open(&findings) || (options.closed && findings.doubts_termination);
        if has_work && warning.is_none() && !findings.is_overrun {
            (findings, warning) = refine(level, findings, solver);
        }
    }
    let has_gained =
        warning.is_none() && is_open(&findings) && induction::prove(program, outline, options, solver, &mut findings);
    // The engine kept the predicates that seemed able to raise, and must look at those again.
    if has_gained && findings.keeps_proved_checks() {
        return refine(Level::RELATIONAL, findings, solver);
    }
    (findings, warning)
}

fn warning_of(stop: Stop, consequence: &str) -> Option<String> {
    let resource = match stop {
        Stop::OutOfSteps => "steps",
        Stop::OutOfMemory => "memory",
        Stop::NothingToGain => return None,
    };
    Some(format!("the verifier has used up this program's budget of {resource}, so {consequence}"))
}
