//! Who answers for what.
//!
//! A contract that names itself, as that of an object does, wraps procedures for every monitor that
//! it is reached from, and all those wrappers do the same. So the cheaper levels make one wrapper for
//! a *group* of blames, and in the end charge each member with all that the group's checks did.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::Position;
use scvc_core::{ContractCheck, MonitorId, Program, Side, SiteId};

use crate::engine::Findings;
use crate::{CheckId, report};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Role {
    /// In a group, the sides are those who gave and took the wrapped procedure.
    Side(Side),
    /// Who wrote the contract.
    Author,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Owner {
    /// No monitor of the program is at work, and no check is at stake.
    Nobody,
    Monitor(MonitorId),
    Group(u32),
}

/// Who answers for a value, and who for the use of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Blame {
    owner: Owner,
    giver: Role,
    taker: Role,
    /// Whether the value is an argument or a result of what the monitor was attached to.
    is_nested: bool,
    is_swapped: bool,
}

impl Blame {
    const fn of(owner: Owner) -> Blame {
        Blame {
            owner,
            giver: Role::Side(Side::Positive),
            taker: Role::Side(Side::Negative),
            is_nested: false,
            is_swapped: false,
        }
    }

    pub(super) fn of_monitor(monitor: MonitorId) -> Blame {
        Blame::of(Owner::Monitor(monitor))
    }

    pub(super) fn swapped(self) -> Blame {
        Blame { giver: self.taker, taker: self.giver, is_swapped: !self.is_swapped, ..self }
    }

    pub(super) fn is_nested(self) -> bool {
        self.is_nested
    }

    /// Whether the value flows against the monitored value as a whole, if that is known.
    pub(super) fn is_swapped(self) -> Option<bool> {
        matches!(self.owner, Owner::Monitor(_)).then_some(self.is_swapped)
    }

    pub(super) fn at(self, slot: SiteId) -> Purpose {
        Purpose { blame: self, slot, is_test: false }
    }
}

/// The check that a contract is applied for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Purpose {
    pub(super) blame: Blame,
    pub(super) slot: SiteId,
    pub(super) is_test: bool,
}

/// The checks of groups have monitors from this number on, two for each: its sides, and its author.
const FIRST_GROUP: u32 = 1 << 31;

pub fn is_of_group(check: CheckId) -> bool {
    matches!(check, CheckId::Contract(check) if check.monitor.0 >= FIRST_GROUP)
}

impl Purpose {
    /// The monitors of unknown code.
    pub const UNKNOWN: Purpose = Purpose { blame: Blame::of(Owner::Nobody), slot: SiteId(0), is_test: false };

    pub(super) fn check(self) -> Option<ContractCheck> {
        let blames = if let Role::Side(side) = self.blame.giver { side } else { Side::Positive };
        let monitor = match self.blame.owner {
            Owner::Nobody => return None,
            Owner::Monitor(monitor) => monitor,
            Owner::Group(group) => MonitorId(FIRST_GROUP + 2 * group + u32::from(self.blame.giver == Role::Author)),
        };
        Some(ContractCheck { monitor, slot: self.slot, blames })
    }

    /// The purpose at a position. All that a test runs belongs to the check that started it.
    pub(super) fn at(self, position: &Position) -> Purpose {
        if self.is_test || self.blame.owner == Owner::Nobody {
            return self;
        }
        let blame = if position.swaps { self.blame.swapped() } else { self.blame };
        Blame { taker: position.author.map_or(blame.taker, |_| Role::Author), ..blame }.at(position.check)
    }

    /// The same, inside a wrapper.
    pub(super) fn nested(self) -> Purpose {
        Purpose { blame: Blame { is_nested: self.blame.owner != Owner::Nobody, ..self.blame }, ..self }
    }

    pub(super) fn testing(self) -> Purpose {
        Purpose { is_test: true, ..self }
    }
}

struct Group {
    /// Whether the duties of the giver and of the taker are assumed. Such blames stay apart from the
    /// others, since unknown code fails every check.
    assumed: [bool; 2],
    members: Vec<Blame>,
}

#[derive(Default)]
pub struct Groups {
    all: Vec<Group>,
    by_contract: FxHashMap<(SiteId, [bool; 2]), u32>,
}

impl Groups {
    pub fn is_assumed(&self, program: &Program, check: CheckId) -> bool {
        match check {
            CheckId::Contract(check) if check.monitor.0 >= FIRST_GROUP => {
                let number = check.monitor.0 - FIRST_GROUP;
                number.is_multiple_of(2) && self.all[number as usize / 2].assumed[check.blames as usize]
            }
            _ => report::is_assumed(program, check),
        }
    }

    /// The blame for a wrapper that the contract from `site` makes.
    pub(super) fn join(&mut self, program: &Program, site: SiteId, blame: Blame) -> Blame {
        if !blame.is_nested {
            return blame;
        }
        let is_assumed = |blame: Blame| {
            blame.at(site).check().is_some_and(|check| self.is_assumed(program, CheckId::Contract(check)))
        };
        let assumed = [blame, blame.swapped()].map(is_assumed);
        let group = *self.by_contract.entry((site, assumed)).or_insert_with(|| {
            self.all.push(Group { assumed, members: Vec::new() });
            self.all.len() as u32 - 1
        });
        let members = &mut self.all[group as usize].members;
        members.extend((!members.contains(&blame)).then_some(blame));
        Blame::of(Owner::Group(group))
    }

    /// For each group, the monitors that it stands for, each with the sides that gave and took.
    fn monitors(&self) -> Vec<Vec<(MonitorId, [Side; 2])>> {
        let mut below = vec![Vec::new(); self.all.len()];
        let mut waiting = Vec::new();
        let sides = |blame: &Blame, outer: [Side; 2]| {
            [blame.giver, blame.taker]
                .map(|role| if let Role::Side(side) = role { outer[side as usize] } else { Side::Positive })
        };
        for (index, member) in self
            .all
            .iter()
            .enumerate()
            .flat_map(|(index, group)| group.members.iter().map(move |member| (index, member)))
        {
            match member.owner {
                Owner::Monitor(monitor) => {
                    waiting.push((index, monitor, sides(member, [Side::Positive, Side::Negative])))
                }
                Owner::Group(outer) => below[outer as usize].push((index, member)),
                Owner::Nobody => {}
            }
        }
        let (mut monitors, mut seen) = (vec![Vec::new(); self.all.len()], FxHashSet::default());
        while let Some(next @ (group, monitor, outer)) = waiting.pop() {
            if seen.insert(next) {
                monitors[group].push((monitor, outer));
                waiting.extend(below[group].iter().map(|&(inner, member)| (inner, monitor, sides(member, outer))));
            }
        }
        monitors
    }

    /// Replaces each check of a group by those of its members.
    pub fn charge_members(&self, findings: &mut Findings) {
        let monitors = self.monitors();
        let members = |check: ContractCheck| match check.monitor.0.checked_sub(FIRST_GROUP) {
            None => vec![check],
            Some(number) => {
                let blames = |sides: [Side; 2]| {
                    if number.is_multiple_of(2) { sides[check.blames as usize] } else { Side::Positive }
                };
                monitors[number as usize / 2]
                    .iter()
                    .map(|&(monitor, sides)| ContractCheck { monitor, blames: blames(sides), ..check })
                    .collect()
            }
        };
        for set in [&mut findings.seen, &mut findings.must_run, &mut findings.lost] {
            *set = set.iter().copied().flat_map(members).collect();
        }
        let mut grouped: Vec<_> = findings.failing.extract_if(|&check, _| is_of_group(check)).collect();
        grouped.sort_unstable();
        for (check, failure) in grouped {
            let CheckId::Contract(check) = check else { continue };
            for member in members(check) {
                findings.add_failure(CheckId::Contract(member), failure.clone());
            }
        }
    }
}
