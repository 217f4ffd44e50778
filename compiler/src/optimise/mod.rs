//! The optimiser. It sees the whole program, and every build mode goes through all of it.
//!
//! No pass moves one effect or check past another, or removes a check that can fail, so a program
//! that goes wrong does so after the same output and with the same message. Nor does any pass
//! change which calls are tail calls where a mark could show it: see [`MarkReaders`].

mod aliases;
mod classes;
mod conses;
mod dead;
mod dispatch;
mod guess;
mod infer;
mod inline;
mod loops;
mod pack;
mod peel;
mod promote;
mod prune;
mod recursion;
mod results;
mod simplify;
mod sink;
mod specialise;
mod speculate;
mod spill;
#[cfg(test)]
mod tests;
mod thread;
mod tidy;
mod unpack;
mod wrap;

use self::inline::Stage;
use crate::ir::{self, Function, FunctionId, MarkReaders, Role, Tables, Unit};

/// Inlining shows inference more, and that makes more calls direct. Few programs need all rounds.
const ROUNDS: usize = 6;
/// How often the passes over one function are repeated while they find something.
const REPEATS: usize = 6;

pub fn optimise(unit: &mut Unit) {
    unit.functions.values_mut().for_each(tidy::tidy);
    unit.tables.mark_readers = MarkReaders::of(unit);
    run(unit, "prune", prune::prune);
    run(unit, "clean", |unit| unit.functions.keys().for_each(|id| clean(unit, id)));
    for _ in 0..ROUNDS {
        analyse(unit);
        let inlined = run(unit, "inline", |unit| inline::inline(unit, Stage::Bodies));
        if !run(unit, "specialise", specialise::specialise) && !inlined {
            break;
        }
    }
    run(unit, "prune", prune::prune);
    run(unit, "inline last", |unit| inline::inline(unit, Stage::Last));
    analyse(unit);
    run(unit, "pack", pack::pack);
    run(unit, "dispatch", dispatch::dispatch);
    run(unit, "build forwards", conses::build_forwards);
    run(unit, "unroll", recursion::unroll);
    run(unit, "wrap", wrap_all);
    run(unit, "unbox results", results::unbox);
    run(unit, "sink", |unit| unit.functions.values_mut().for_each(|function| sink::sink(function, &unit.tables)));
    run(unit, "spill", |unit| unit.functions.values_mut().for_each(spill::spill));
    run(unit, "speculate", speculate::speculate);
    run(unit, "wrap", wrap_all);
    run(unit, "peel", peel::peel);
    run(unit, "copy latches", |unit| unit.functions.values_mut().for_each(loops::copy_latches));
}

fn wrap_all(unit: &mut Unit) {
    unit.functions
        .values_mut()
        .filter(|function| !function.is_fallback)
        .for_each(|function| wrap::wrap(function, &unit.tables));
}

fn analyse(unit: &mut Unit) {
    run(unit, "prune", prune::prune);
    unit.tables.mark_readers = MarkReaders::of(unit);
    run(unit, "infer", infer::infer);
    run(unit, "spread results", results::spread);
    run(unit, "prune", prune::prune);
}

/// Runs a pass, and in a debug build checks what it leaves.
fn run<T>(unit: &mut Unit, name: &str, pass: impl FnOnce(&mut Unit) -> T) -> T {
    let result = pass(unit);
    if cfg!(debug_assertions)
        && let Err(fault) = ir::check(unit)
    {
        panic!("after the pass `{name}`: {fault}");
    }
    result
}

/// The passes that look at one function alone.
fn clean(unit: &mut Unit, id: FunctionId) {
    let (function, tables) = (&mut unit.functions[id], &unit.tables);
    let passes: [fn(&mut Function, &Tables) -> bool; 5] =
        [simplify::simplify, dead::remove, thread::thread, promote::promote, unpack::unpack];
    tidy::tidy(function);
    for _ in 0..REPEATS {
        let mut changed = function.role == Role::Internal && loops::close_loops(function, id);
        for pass in passes {
            if pass(function, tables) {
                tidy::tidy(function);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
}
