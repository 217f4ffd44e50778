//! Which checks some run may come to. This shows the reader an empty proof, and spares induction the dead code.

use rustc_hash::FxHashSet;
use scvc_core::{ContractCheck, Program, SiteId};

use super::Engine;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reached {
    Never,
    Plainly,
    /// By the code of a check. A later level skips the monitors that are proved, and so may miss it.
    ForACheck,
}

pub struct Reach {
    sites: Vec<Reached>,
    /// The contract checks that an earlier level saw, and a later one showed that nothing makes.
    pub ruled_out: FxHashSet<ContractCheck>,
}

impl Reach {
    pub(super) fn new(program: &Program) -> Reach {
        Reach { sites: vec![Reached::Never; program.sites.len()], ruled_out: FxHashSet::default() }
    }

    pub fn sites(&self) -> impl Iterator<Item = SiteId> {
        (0..).map(SiteId).zip(&self.sites).filter(|entry| *entry.1 != Reached::Never).map(|entry| entry.0)
    }

    pub fn includes(&self, site: SiteId) -> bool {
        self.sites[site.index()] != Reached::Never
    }

    pub(super) fn add_earlier(&mut self, earlier: Reach) {
        for (own, before) in self.sites.iter_mut().zip(earlier.sites) {
            *own = if before == Reached::ForACheck { before } else { before.min(*own) };
        }
        self.ruled_out.extend(earlier.ruled_out);
    }
}

impl Engine<'_> {
    /// Makes a site the latest that the run has come to.
    pub fn arrive_at(&mut self, site: SiteId) {
        self.run.site = site;
        let how = if self.run.trace.is_in_a_check() { Reached::ForACheck } else { Reached::Plainly };
        let known = &mut self.findings.reach.sites[site.index()];
        *known = how.max(*known);
    }
}
