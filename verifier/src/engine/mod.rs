//! The symbolic executor.
//!
//! It runs one *task* at a time: a top-level form, a function in some calling context, or unknown
//! code using a value. Within a task it follows [paths](heap::Path), on which each value has a name
//! and is refined by the tests that it passes. Between tasks, values travel as abstract values through a
//! [store](heap::Store) that only grows. A task runs again when something that it read has grown, and
//! when none is left to run, every behaviour of the program has been covered.

mod contract;
mod data;
mod facts;
mod findings;
mod heap;
mod numbers;
mod reach;
mod run;
mod tasks;
mod termination;
mod unknown;

use contract::{Groups, Identities, Ranges, Seals};
use data::{Constants, Invariants, Listings};
pub use findings::Findings;
use heap::{Clusters, Store, Value};
use run::{Equations, Requests, Run};
use rustc_hash::FxHashSet;
use scvc_core::{MonitorId, Program, SiteId};
use tasks::{Focus, Meter, Prospects, Tasks};
pub use tasks::{ProgramBudget, Stop};
use termination::Termination;
pub use termination::{Doubt, Loops};
use unknown::World;

use crate::Config;
use crate::level::Level;
use crate::outline::Outline;
use crate::solver::Solver;

struct Engine<'p> {
    program: &'p Program,
    outline: &'p Outline<'p>,
    options: &'p Config,
    level: Level,
    budget: ProgramBudget,
    meter: Meter,
    solver: &'p mut dyn Solver,
    /// What the level before this one found.
    earlier: Option<&'p Findings>,
    /// The monitors that it left work for, and those that it could not follow.
    busy_monitors: FxHashSet<MonitorId>,
    lost_earlier: FxHashSet<MonitorId>,
    prospects: Prospects,
    focus: Focus,
    findings: Findings,
    /// The contracts that are checked through a summary for their size alone.
    large_contracts: FxHashSet<SiteId>,
    groups: Groups,
    seals: Seals,
    identities: Identities,
    ranges: Ranges,
    requests: Requests,
    invariants: Invariants,
    listings: Listings,
    equations: Equations,
    clusters: Clusters,
    store: Store,
    tasks: Tasks,
    termination: Termination,
    world: World,
    constants: Constants,
    /// The value of each local variable in scope. Whoever binds one puts the old value back.
    locals: Vec<Value>,
    run: Run,
}

/// Analyses the whole program at one level, and takes its steps from `budget`. What `earlier` has proved is taken
/// for granted.
pub fn analyse<'p>(
    program: &'p Program,
    outline: &'p Outline<'p>,
    options: &'p Config,
    level: Level,
    solver: &'p mut dyn Solver,
    earlier: Option<&'p Findings>,
    budget: &mut ProgramBudget,
) -> Result<Findings, Stop> {
    let mut store = Store::new(program.variables.len(), level);
    let world = World::new(program, outline, options, level, &mut store);
    let mut engine = Engine {
        program,
        outline,
        options,
        level,
        budget: *budget,
        meter: Meter::default(),
        solver,
        earlier,
        busy_monitors: earlier.map(Findings::busy_monitors).unwrap_or_default(),
        lost_earlier: earlier.map(Findings::lost_monitors).unwrap_or_default(),
        prospects: Prospects::of(earlier.into_iter().flat_map(|earlier| earlier.open_checks(program))),
        focus: earlier.map(|earlier| earlier.calls.focus(level)).unwrap_or_default(),
        findings: Findings::new(program, options.closed && earlier.is_none()),
        large_contracts: FxHashSet::default(),
        groups: Groups::default(),
        seals: Seals::default(),
        identities: Identities::default(),
        ranges: Ranges::default(),
        requests: Requests::default(),
        invariants: Invariants::default(),
        listings: Listings::default(),
        equations: Equations::default(),
        clusters: Clusters::new(&store),
        store,
        tasks: Tasks::default(),
        termination: Termination::new(level),
        world,
        constants: Constants::default(),
        locals: vec![Value::ABSENT; program.variables.len()],
        run: Run::idle(level),
    };
    let ended = engine.run_level();
    budget.steps = budget.steps.saturating_sub(engine.findings.steps);
    ended.map(|()| engine.findings)
}

impl Engine<'_> {
    fn run_level(&mut self) -> Result<(), Stop> {
        self.run_program()?;
        self.keep_checks_that_may_not_end();
        while self.doubt_leaking_seals() {
            self.run_program()?;
        }
        self.doubt_loops_that_may_not_end();
        self.keep_what_is_compared();
        self.keep_waiting_for_results();
        self.groups.charge_members(&mut self.findings);
        Ok(())
    }
}
