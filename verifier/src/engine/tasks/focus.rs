//! Where a level spends its precision: near the checks that are still open.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::SiteId;

use crate::level::Level;

/// A piece of code that is the same at every level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unit {
    Form(usize),
    /// A function or a contract.
    At(SiteId),
}

/// Who calls whom, what each cost, and where a check is open.
#[derive(Clone, Default)]
pub struct CallGraph {
    pub(super) steps: FxHashMap<Unit, u64>,
    pub(super) calls: FxHashSet<(Unit, Unit)>,
    pub(in crate::engine) doubtful: BTreeSet<Unit>,
}

/// For each unit that an earlier level ran, whether it gets this level's precision.
#[derive(Default)]
pub struct Focus(FxHashMap<Unit, bool>);

impl Focus {
    pub(super) fn includes(&self, unit: Unit) -> Option<bool> {
        self.0.get(&unit).copied()
    }
}

impl CallGraph {
    /// Takes the costs of an earlier and cheaper level, and the calls of both.
    pub fn add_earlier(&mut self, earlier: &CallGraph) {
        self.steps.extend(&earlier.steps);
        self.calls.extend(&earlier.calls);
    }

    /// All within the level's reach of an open check; and then, nearest and cheapest first, as much
    /// more as the level's `focus` pays for. That is the whole of a small program.
    pub fn focus(&self, level: Level) -> Focus {
        let mut neighbours: FxHashMap<Unit, Vec<Unit>> = FxHashMap::default();
        for &(caller, callee) in &self.calls {
            neighbours.entry(caller).or_default().push(callee);
            neighbours.entry(callee).or_default().push(caller);
        }
        let steps = |unit: &Unit| self.steps.get(unit).copied().unwrap_or(0);
        let mut focus: FxHashMap<Unit, bool> = self.steps.keys().map(|&unit| (unit, false)).collect();
        let (mut ring, mut seen, mut spent): (Vec<Unit>, _, u64) =
            (self.doubtful.iter().copied().collect(), self.doubtful.clone(), 0);
        for distance in 0.. {
            if ring.is_empty() {
                // What no call connects may still supply values.
                ring = self.steps.keys().copied().filter(|&unit| seen.insert(unit)).collect();
            }
            ring.sort_by_key(|unit| (steps(unit), *unit));
            let affordable = ring.iter().take_while(|unit| {
                spent += steps(unit);
                distance < level.reach || spent <= level.focus
            });
            if affordable.map(|&unit| focus.insert(unit, true)).count() < ring.len().max(1) {
                break;
            }
            ring = ring
                .iter()
                .flat_map(|unit| neighbours.get(unit))
                .flatten()
                .copied()
                .filter(|&unit| seen.insert(unit))
                .collect();
        }
        Focus(focus)
    }
}
