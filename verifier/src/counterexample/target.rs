//! The checks that the search aims at.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::{FileId, Span};
use scvc_core::{Module, PartyId, Program, Side};
use scvc_syntax::eval;

use crate::{Check, CheckId, Remainder, Status, Verdicts};

/// A check is given up after so many scripts that did not make it fail once written out.
const FALSE_LEADS: u32 = 4;

/// Names a check by its source text. Appending a client renumbers sites and gives the client
/// monitors of its own, but changes no identity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    party: String,
    /// The site, or the slot.
    place: Extent,
    detail: Detail,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Detail {
    Primitive { index: usize },
    Contract { monitor: Extent, name: String, is_of_opaque: bool },
}

/// A span that names its file.
pub(super) type Extent = (String, u32, u32);

pub(super) fn extent(program: &Program, span: Span) -> Extent {
    (program.sources.file(span.file).name.clone(), span.start, span.end)
}

impl Identity {
    pub(super) fn of(program: &Program, check: eval::Check) -> Self {
        let (party, site, detail) = match check {
            eval::Check::Primitive(site, index) => (program[site].party, site, Detail::Primitive { index }),
            eval::Check::Contract(check) => {
                let monitor = &program[check.monitor];
                let (name, is_of_opaque) = (monitor.name.clone(), monitor.opaque && check.blames == Side::Positive);
                let detail = Detail::Contract { monitor: extent(program, monitor.span), name, is_of_opaque };
                (monitor.party(check.blames), check.slot, detail)
            }
        };
        Identity { party: program[party].name.clone(), place: extent(program, program[site].span), detail }
    }

    pub(super) fn is_in_named_file(&self, program: &Program) -> bool {
        let is_blamed = |module: &Module| module.is_named() && program[module.party].name == self.party;
        self.place.0 == program.sources.file(FileId::MAIN).name || program.modules.iter().any(is_blamed)
    }
}

impl From<CheckId> for eval::Check {
    fn from(id: CheckId) -> Self {
        match id {
            CheckId::Contract(check) => eval::Check::Contract(check),
            CheckId::Primitive(site, index) => eval::Check::Primitive(site, index),
        }
    }
}

struct Target {
    /// Indices of the reported checks that this one is part of.
    checks: Vec<usize>,
    /// The code to reach: the site, or the monitor.
    span: Span,
    false_leads: u32,
}

pub(super) struct Targets(FxHashMap<Identity, Target>);

impl Targets {
    pub(super) fn of(program: &Program, checks: &[Check]) -> Self {
        let mut targets = FxHashMap::default();
        let is_unproved = |check: &Check| matches!(check.status, Status::Unproved(_)) && !check.is_skipped;
        for (index, check) in checks.iter().enumerate().filter(|(_, check)| is_unproved(check)) {
            for &id in &check.open {
                let span = match id {
                    CheckId::Contract(check) => program[check.monitor].span,
                    CheckId::Primitive(site, _) => program[site].span,
                };
                let fresh = Target { checks: Vec::new(), span, false_leads: 0 };
                targets.entry(Identity::of(program, id.into())).or_insert(fresh).checks.push(index);
            }
        }
        Targets(targets)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn contains(&self, identity: &Identity) -> bool {
        self.0.contains_key(identity)
    }

    pub(super) fn spans(&self) -> impl Iterator<Item = Span> {
        self.0.values().map(|target| target.span)
    }

    /// Stops aiming at the reported checks that this one is part of, and gives their indices.
    pub(super) fn settle(&mut self, identity: &Identity) -> Vec<usize> {
        let settled = self.0.remove(identity).map(|target| target.checks).unwrap_or_default();
        self.0.retain(|_, target| {
            target.checks.retain(|index| !settled.contains(index));
            !target.checks.is_empty()
        });
        settled
    }

    pub(super) fn note_false_lead(&mut self, identity: &Identity) {
        if let Some(target) = self.0.get_mut(identity) {
            target.false_leads += 1;
            if target.false_leads == FALSE_LEADS {
                self.0.remove(identity);
            }
        }
    }
}

/// The checks that the verifier vouches for. It does not list them all, so this is what is left.
pub(super) struct Proved {
    open: FxHashSet<Identity>,
    /// The library, and those whose code is unknown.
    excused: FxHashSet<String>,
    /// A monitor that the verifier cannot follow has one open check for all the duties of a party.
    lost: FxHashSet<(String, Extent)>,
}

impl Proved {
    pub(super) fn of(program: &Program, verdicts: &Verdicts) -> Self {
        let open = || verdicts.checks.iter().flat_map(|check| check.open.iter().map(move |id| (check.party, *id)));
        let lost = open().filter_map(|(party, id)| match id {
            CheckId::Contract(check) if *verdicts.residue.remainder(check.monitor) == Remainder::Everything => {
                Some((program[party].name.clone(), extent(program, program[check.monitor].span)))
            }
            _ => None,
        });
        let excused = program.parties.iter().filter(|party| party.unknown).chain([&program[PartyId::LIBRARY]]);
        Proved {
            open: open().map(|(_, id)| Identity::of(program, id.into())).collect(),
            excused: excused.map(|party| party.name.clone()).collect(),
            lost: lost.collect(),
        }
    }

    pub(super) fn contains(&self, identity: &Identity) -> bool {
        let is_waived = match &identity.detail {
            Detail::Contract { monitor, is_of_opaque, .. } => {
                *is_of_opaque || self.lost.contains(&(identity.party.clone(), monitor.clone()))
            }
            Detail::Primitive { .. } => false,
        };
        !is_waived && !self.open.contains(identity) && !self.excused.contains(&identity.party)
    }
}
