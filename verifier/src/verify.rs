//! The levels in order. Each runs only while a check is still open, or may never end, and only if the one before
//! could afford its own precision.

use scvc_core::Program;

use crate::engine::{Findings, ProgramBudget, Stop, analyse};
use crate::level::Level;
use crate::outline::Outline;
use crate::solver::{Solver, SolverChoice};
use crate::{Config, Verdicts, counterexample, induction, loops, report, unseen};

#[derive(Clone, Copy)]
enum Stage {
    Engine(Level),
    Induction,
}

const LATER: [Stage; 3] = [Stage::Engine(Level::RELATIONAL), Stage::Engine(Level::DEEP), Stage::Induction];

/// Gives a verdict on every check of a program. It recurses as deep as the program nests, so it needs
/// as large a stack as the expander does.
pub fn verify_with(program: &Program, options: &Config) -> Verdicts {
    // Code that was not seen may require any module, so no program that has some is closed.
    let options = &Config { closed: options.closed && program.unseen.files.is_empty(), ..options.clone() };
    let outline = Outline::new(program, options.closed);
    let (first, further, solver) = match options.simple {
        true => (Level::SIMPLE, &[][..], SolverChoice::None),
        false => (Level::QUICK, &LATER[..], options.solver),
    };
    let mut solver = solver.start();
    let mut budget = ProgramBudget::new(options, outline.size);
    let mut run = |level, earlier: Option<&Findings>, solver: &mut dyn Solver| {
        analyse(program, &outline, options, level, solver, earlier, &mut budget)
    };
    let (mut findings, mut warning) = match run(first, None, &mut *solver) {
        Ok(findings) => (findings, None),
        Err(stop) => (Findings::unexplored(program), warning_of(stop, "every check is kept")),
    };
    let is_open = |findings: &Findings| findings.open_checks(program).next().is_some();
    for &stage in further {
        let level = match stage {
            _ if warning.is_some() => None,
            Stage::Engine(level) => {
                let has_work = is_open(&findings) || (options.closed && findings.doubts_termination);
                (has_work && !findings.is_overrun).then_some(level)
            }
            Stage::Induction => {
                let has_gained =
                    is_open(&findings) && induction::prove(program, &outline, options, &mut *solver, &mut findings);
                // The engine kept the predicates that seemed able to raise, and must look at those again.
                (has_gained && findings.keeps_proved_checks()).then_some(Level::RELATIONAL)
            }
        };
        match level.map(|level| run(level, Some(&findings), &mut *solver)) {
            Some(Ok(later)) => findings = later.combined_with(findings),
            Some(Err(stop)) => warning = warning_of(stop, "the checks not yet proved are kept"),
            None => {}
        }
    }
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

fn warning_of(stop: Stop, consequence: &str) -> Option<String> {
    let resource = match stop {
        Stop::OutOfSteps => "steps",
        Stop::OutOfMemory => "memory",
        Stop::NothingToGain => return None,
    };
    Some(format!("the verifier has used up this program's budget of {resource}, so {consequence}"))
}
