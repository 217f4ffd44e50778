//! Which checks a piece of generated code must make.
//!
//! The verifier names checks by monitor and side. Here they are restated relative to the contract at
//! hand and cut down to what it can reach, so that monitors which keep the same checks share code.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::{Contract, Side, SiteId};
use scvc_verifier::Remainder;

use super::{Analysis, Flatness, Made, Shape, Signature, TermId, remembered};

/// A party, as seen from one position in a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    /// Answers for the value at this position.
    Supplier,
    /// Answers for how that value is used.
    User,
    /// The monitor's positive party.
    Author,
}

const ROLES: [Role; 3] = [Role::Supplier, Role::User, Role::Author];

/// How the parties change on the way into a part: for each role there, the role it has outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Turn([Role; 3]);

impl Turn {
    pub const STRAIGHT: Turn = Turn(ROLES);
    pub const SWAPPED: Turn = Turn([Role::User, Role::Supplier, Role::Author]);
    /// From a value to the copy of it that a dependent part is handed.
    pub const HANDED: Turn = Turn([Role::Supplier, Role::Author, Role::Author]);

    fn outside(self, role: Role) -> Role {
        self.0[role as usize]
    }

    fn then(self, inner: Turn) -> Turn {
        Turn(inner.0.map(|role| self.outside(role)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Policy {
    All,
    Only(Rc<BTreeSet<(SiteId, Role)>>),
    /// The code serves any monitor, and asks the party that it would blame.
    Asked,
}

/// What is to be done with the contract in one slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Duty {
    /// Whether to make the contract's own test of the value.
    pub own: bool,
    pub inside: Policy,
}

impl Policy {
    pub fn of(remainder: &Remainder) -> Policy {
        let roles = |side| match side {
            Side::Positive => &[Role::Supplier, Role::Author][..],
            Side::Negative => &[Role::User],
        };
        match remainder {
            Remainder::Everything => Policy::All,
            Remainder::Nothing => Policy::Only(Rc::default()),
            Remainder::Only(checks) => {
                let kept = checks.iter().flat_map(|check| roles(check.blames).iter().map(|&role| (check.slot, role)));
                Policy::Only(Rc::new(kept.collect()))
            }
        }
    }

    pub fn turned(&self, turn: Turn) -> Policy {
        let Policy::Only(kept) = self else { return self.clone() };
        let inside = |&(slot, outer): &(SiteId, Role)| {
            ROLES.into_iter().filter(move |&role| turn.outside(role) == outer).map(move |role| (slot, role))
        };
        Policy::Only(Rc::new(kept.iter().flat_map(inside).collect()))
    }

    /// Whether the supplier's check at `slot` stays.
    pub fn keeps(&self, slot: SiteId) -> bool {
        !matches!(self, Policy::Only(kept) if !kept.contains(&(slot, Role::Supplier)))
    }

    /// Whether the function in `slot` must run, because it may fail or have an effect.
    pub fn runs(&self, slot: SiteId) -> bool {
        !matches!(self, Policy::Only(kept) if ROLES.iter().all(|&role| !kept.contains(&(slot, role))))
    }

    pub fn is_idle(&self) -> bool {
        matches!(self, Policy::Only(kept) if kept.is_empty())
    }
}

impl Duty {
    pub const ALL: Duty = Duty { own: true, inside: Policy::All };
    pub const ASKED: Duty = Duty { own: true, inside: Policy::Asked };
}

/// The checks inside a contract.
#[derive(Default)]
pub(super) struct Reach {
    checks: FxHashSet<(SiteId, Role)>,
    /// Whether a part is unknown, and so may hold any check.
    is_open: bool,
}

/// The search for a [`Reach`].
#[derive(Default)]
struct Search {
    reach: Reach,
    pending: Vec<(TermId, Turn)>,
}

impl Search {
    fn check(&mut self, slot: SiteId, turn: Turn) {
        self.reach.checks.insert((slot, turn.outside(Role::Supplier)));
    }

    fn function(&mut self, slot: SiteId, turn: Turn) {
        self.reach.checks.extend(ROLES.map(|role| (slot, turn.outside(role))));
    }

    fn part(&mut self, slot: SiteId, term: TermId, turn: Turn) {
        self.check(slot, turn);
        self.pending.push((term, turn));
    }
}

impl Analysis<'_> {
    /// What `policy` asks for the contract `term` in `slot`, if anything.
    pub fn duty(&self, policy: &Policy, slot: SiteId, term: TermId) -> Option<Duty> {
        if matches!(self.shape(term), Shape::Vacuous) {
            return None;
        }
        let duty = Duty { own: policy.keeps(slot), inside: self.narrowed(policy, term) };
        (duty.own || !duty.inside.is_idle()).then_some(duty)
    }

    /// Whether `policy` asks anything of the dependent part in `slot`, whose function is `function`.
    pub fn dependent_has_work(&self, policy: &Policy, slot: SiteId, function: TermId) -> bool {
        policy.runs(slot) || self.branches(function).into_iter().any(|term| self.duty(policy, slot, term).is_some())
    }

    fn narrowed(&self, policy: &Policy, term: TermId) -> Policy {
        match policy {
            Policy::Only(kept) if !kept.is_empty() => {
                let reach = self.reach(self.look(term));
                let is_reached = |check: &_| reach.is_open || reach.checks.contains(check);
                Policy::Only(Rc::new(kept.iter().copied().filter(is_reached).collect()))
            }
            _ => policy.clone(),
        }
    }

    fn reach(&self, root: TermId) -> Rc<Reach> {
        remembered(&self.reach, root, || {
            let mut search = Search { pending: vec![(root, Turn::STRAIGHT)], ..Search::default() };
            let mut seen = FxHashSet::default();
            while let Some((term, turn)) = search.pending.pop() {
                match self.shape(term) {
                    Shape::Unknown => search.reach.is_open = true,
                    Shape::Made(made) if seen.insert((made.term, turn)) => self.enter(&made, turn, &mut search),
                    _ => {}
                }
            }
            Rc::new(search.reach)
        })
    }

    fn enter(&self, made: &Made, turn: Turn, search: &mut Search) {
        let parts = made.slots().into_iter().zip(made.parts.iter().copied());
        match made.contract {
            Contract::Not(_) => {}
            Contract::Or(_) => {
                let monitoring = parts.filter(|&(_, part)| self.flatness(part) != Flatness::Flat);
                monitoring.for_each(|(slot, part)| search.part(slot, part, turn));
            }
            Contract::Named(..) => search.pending.push((made.parts[0], turn)),
            Contract::Recursive { body, .. } => {
                search.function(body.site, turn);
                search.pending.push((self.unfolding(made.term), turn));
            }
            Contract::Parametric { .. } => search.reach.is_open = true,
            Contract::Function(arrows) => {
                for signature in Signature::all(arrows, &made.parts) {
                    self.enter_arrow(&signature, self.is_pure(made.term), turn, search);
                }
            }
            contract => {
                for (index, (slot, part)) in parts.enumerate() {
                    search.part(slot, part, turn);
                    if self.is_writable(contract, index) {
                        search.part(slot, part, turn.then(Turn::SWAPPED));
                    }
                }
            }
        }
    }

    fn enter_arrow(&self, signature: &Signature, is_pure: bool, turn: Turn, search: &mut Search) {
        search.check(signature.arrow.site, turn);
        search.check(signature.arrow.site, turn.then(Turn::SWAPPED));
        for condition in signature.pre.iter().chain(&signature.post) {
            search.function(condition.part.slot.site, turn);
        }
        for (number, position) in signature.values().enumerate() {
            let slot = position.part.slot.site;
            let turn = if number < signature.arguments.len() { turn.then(Turn::SWAPPED) } else { turn };
            let handed = (!is_pure && signature.hands_on(number)).then(|| turn.then(Turn::HANDED));
            let mut terms = vec![position.term];
            if position.is_dependent() {
                search.function(slot, turn);
                terms = self.branches(position.term);
            }
            for turn in [turn].into_iter().chain(handed) {
                terms.iter().for_each(|&term| search.part(slot, term, turn));
            }
        }
    }

    /// Whether the slot with that index also monitors what is written into the value.
    pub fn is_writable(&self, contract: &Contract, index: usize) -> bool {
        match contract {
            Contract::Struct(kind, _) => self.program[*kind].fields[index].mutable,
            Contract::Box(_) | Contract::VectorOf(_) | Contract::Vector(_) | Contract::Hash(..) => true,
            _ => false,
        }
    }
}
