//! Which checks a piece of generated code must make.
//!
//! The verifier names checks by monitor and side. Here they are restated relative to the contract at
//! hand and cut down to what it can reach, so that monitors which keep the same checks share code.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::monitor::{Collection, Position, Step, Use};
use scvc_core::{Side, SiteId};
use scvc_verifier::Remainder;

use super::{Analysis, Known, Made, Reading, TermId, remembered};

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
struct Turn([Role; 3]);

impl Turn {
    const STRAIGHT: Turn = Turn(ROLES);

    fn of(position: &Position) -> Turn {
        let [supplier, user] = if position.swaps { [Role::User, Role::Supplier] } else { [Role::Supplier, Role::User] };
        Turn([supplier, if position.author.is_some() { Role::Author } else { user }, Role::Author])
    }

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

    /// The same, as seen from a position inside the contract.
    pub fn at(&self, position: &Position) -> Policy {
        let (Policy::Only(kept), turn) = (self, Turn::of(position)) else { return self.clone() };
        let inside = |&(slot, outer): &(SiteId, Role)| {
            ROLES.into_iter().filter(move |&role| turn.outside(role) == outer).map(move |role| (slot, role))
        };
        Policy::Only(Rc::new(kept.iter().flat_map(inside).collect()))
    }

    /// Whether the check at a position stays.
    pub fn keeps(&self, position: &Position) -> bool {
        let check = (position.check, Turn::of(position).outside(Role::Supplier));
        !matches!(self, Policy::Only(kept) if !kept.contains(&check))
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

impl Analysis<'_> {
    /// What `policy` asks of the contract `term` at a position, if anything.
    pub fn duty(&self, policy: &Policy, position: &Position, term: TermId) -> Option<Duty> {
        self.narrowed(Duty { own: policy.keeps(position), inside: policy.at(position) }, term)
    }

    /// The part of a duty that a contract can reach, if there is any.
    pub fn narrowed(&self, mut duty: Duty, term: TermId) -> Option<Duty> {
        if let Known::Made(made) = self.known(term)
            && !made.contract.meaning.step.any_use(&mut |_| true)
        {
            return None;
        }
        if let Policy::Only(kept) = &duty.inside
            && !kept.is_empty()
        {
            let reach = self.reach(self.look(term));
            let is_reached = |check: &_| reach.is_open || reach.checks.contains(check);
            duty.inside = Policy::Only(Rc::new(kept.iter().copied().filter(is_reached).collect()));
        }
        (duty.own || !duty.inside.is_idle()).then_some(duty)
    }

    /// The duty of a part of a contract. Without a position, it makes the contract's own check.
    pub fn duty_of_part(&self, duty: &Duty, position: Option<&Position>, term: TermId) -> Option<Duty> {
        match position {
            Some(position) => self.duty(&duty.inside, position, term),
            None => self.narrowed(duty.clone(), term),
        }
    }

    /// Whether a step of a contract does anything that the duty asks for.
    pub fn has_work(&self, made: &Made, duty: &Duty, step: &Step) -> bool {
        let runs_guards = || duty.inside.keeps(&Position::silent(made.site));
        step.any_use(&mut |used| match used {
            Use::Blame(None) | Use::Call(_, None) | Use::CallOnce(_) | Use::Test(_) => duty.own,
            Use::Blame(Some(position)) | Use::Call(_, Some(position)) => duty.inside.keeps(position),
            Use::Monitor(part, position) => {
                self.choices(made, part).into_iter().any(|term| self.duty_of_part(duty, position, term).is_some())
            }
            // Whatever stays inside a contract needs the object that holds it.
            Use::Make | Use::Replace => !duty.inside.is_idle(),
            Use::Project(operator) => self.has_effect(operator) && runs_guards(),
            Use::Visit(of) => of != Collection::List && self.index.has_guards && runs_guards(),
            Use::Guard(_) | Use::Wrap(_) | Use::Results(_) | Use::Rebuild(_) | Use::Seal | Use::Describe => false,
        })
    }

    fn reach(&self, root: TermId) -> Rc<Reach> {
        remembered(&self.reach, root, || {
            let (mut reach, mut seen) = (Reach::default(), FxHashSet::default());
            let mut pending = vec![(root, Turn::STRAIGHT)];
            while let Some((term, turn)) = pending.pop() {
                match self.known(term) {
                    Known::Nothing => reach.is_open = true,
                    Known::Made(made) if seen.insert((made.term, turn)) => {
                        self.enter(&made, turn, &mut reach, &mut pending)
                    }
                    _ => {}
                }
            }
            Rc::new(reach)
        })
    }

    fn enter(&self, made: &Made, turn: Turn, reach: &mut Reach, pending: &mut Vec<(TermId, Turn)>) {
        self.step(made, Reading::Monitor).each_use(|used| {
            let (check, turn) = match used {
                Use::Blame(Some(at)) | Use::Call(_, Some(at)) | Use::Monitor(_, Some(at)) => {
                    (Some(at.check), turn.then(Turn::of(at)))
                }
                Use::Make | Use::Replace | Use::Project(_) | Use::Visit(_) => (Some(made.site), turn),
                _ => (None, turn),
            };
            reach.checks.extend(check.map(|check| (check, turn.outside(Role::Supplier))));
            if let Use::Monitor(part, _) = used {
                pending.extend(self.choices(made, part).into_iter().map(|term| (term, turn)));
            }
        });
    }
}
