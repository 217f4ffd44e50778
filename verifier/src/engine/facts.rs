//! Facts for the optimiser: the join of all the values that each variable, operand and result had.

use scvc_core::{Program, SiteId, VarId};

use super::Engine;
use super::heap::{Outcomes, Path, Value};
use crate::domain::{AbstractValue, Kinds, Range};
use crate::{Fact, Facts};

/// Facts are kept for this many operands of each site.
const OPERANDS: usize = 3;

#[derive(Clone, Copy, Default)]
struct Seen {
    kinds: Kinds,
    range: Range,
}

impl Seen {
    fn add(&mut self, abstraction: &AbstractValue) {
        (self.kinds, self.range) = (self.kinds | abstraction.kinds(), self.range.join(abstraction.range()));
    }

    fn fact(self) -> Option<Fact> {
        // A float holds every integer near these bounds only roughly, so larger ones are left out.
        const LARGEST: f64 = 4e18;
        const FIXNUMS: Range = Range::between(-1e18, 1e18);
        let bound = |at: f64| (at.abs() < LARGEST).then_some(at as i64);
        if self.kinds.is_empty() || (self.kinds.within(Kinds::EXACT_INTEGER) && self.range.is_empty()) {
            None
        } else if self.kinds.within(Kinds::EXACT_INTEGER) {
            let (low, high) = (self.range.low, self.range.high);
            let low = bound(low.at.floor()).map(|at| at + i64::from(low.open));
            Some(Fact::Integer { low, high: bound(high.at.ceil()).map(|at| at - i64::from(high.open)) })
        } else if self.kinds.within(Kinds::FLOAT) {
            Some(Fact::Float)
        } else {
            let is_immediate = self.kinds.within(Kinds::IMMEDIATE | Kinds::EXACT_INTEGER) && self.range.within(FIXNUMS);
            is_immediate.then_some(Fact::ComparedByIdentity)
        }
    }
}

/// The default observes nothing.
#[derive(Default)]
pub struct Observations {
    variables: Vec<Seen>,
    /// For each site, its operands and then its result.
    sites: Vec<[Seen; OPERANDS + 1]>,
}

impl Observations {
    pub(super) fn of(program: &Program) -> Observations {
        Observations {
            variables: vec![Seen::default(); program.variables.len()],
            sites: vec![Default::default(); program.sites.len()],
        }
    }

    pub fn facts(&self) -> Facts {
        let mut facts = Facts::default();
        for (index, seen) in self.variables.iter().enumerate() {
            facts.variables.extend(seen.fact().map(|fact| (VarId(index as u32), fact)));
        }
        for (site, seen) in (0..).map(SiteId).zip(&self.sites) {
            facts.operands.extend((0..OPERANDS).filter_map(|index| Some(((site, index), seen[index].fact()?))));
            facts.results.extend(seen[OPERANDS].fact().map(|fact| (site, fact)));
        }
        facts
    }
}

impl Engine<'_> {
    fn observe(&mut self, path: &Path, value: Value, place: impl FnOnce(&mut Observations) -> Option<&mut Seen>) {
        let abstraction = path.abstraction_in(&self.run.values, value);
        place(&mut self.findings.observations).into_iter().for_each(|seen| seen.add(abstraction));
    }

    pub fn note_variable(&mut self, path: &Path, variable: VarId, value: Value) {
        self.observe(path, value, |all| all.variables.get_mut(variable.index()));
    }

    pub fn note_operands(&mut self, path: &Path, site: SiteId, operands: &[Value]) {
        for (index, &operand) in operands.iter().enumerate().take(OPERANDS) {
            self.observe(path, operand, |all| Some(&mut all.sites.get_mut(site.index())?[index]));
        }
    }

    pub fn note_results(&mut self, site: SiteId, outcomes: Outcomes) -> Outcomes {
        for (path, result) in &outcomes {
            self.observe(path, *result, |all| Some(&mut all.sites.get_mut(site.index())?[OPERANDS]));
        }
        outcomes
    }
}
