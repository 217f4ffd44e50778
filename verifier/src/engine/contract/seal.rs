//! Type variables. A *seal* hides a value, and shows only what it hid.
//!
//! One constructor stands for all that the seals from one site hide. That is exact for a seal that is made once. Each
//! call of a parametric function has seals of its own, and it is sound for those unless a hidden value, or something
//! that holds the seals, gets from one call into another. It can only by being stored, raised or suspended with, by
//! being captured in a procedure that the contract is then attached to, or by crossing a function contract that leaves
//! it as it is. All three are looked for once the store is complete.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{MonitorId, SiteId};

use super::Applied;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Label, Path, Reader, Store, Value};

#[derive(Default)]
pub struct Seals {
    /// The site of each seal of one call that was relied on, with the monitor that did.
    openings: FxHashSet<(SiteId, Option<MonitorId>)>,
    /// Those that cannot be relied on, and who must then run again.
    leaking: FxHashSet<SiteId>,
    readers: Vec<Reader>,
    /// The procedures that a wrapper makes seals for.
    pub(super) attached: AbstractValue,
    /// For each argument and the results of a function contract, the values that came and those that left.
    crossings: FxHashMap<(SiteId, usize), [AbstractValue; 2]>,
}

impl Engine<'_> {
    pub(super) fn seal(&mut self, path: &Path, applied: &Applied) -> Value {
        self.keep_making(applied);
        self.construct(path, Constructor::Sealed(applied.site), self.label(), &[applied.value()])
    }

    /// The address of the hidden values that unknown code has been given. It cannot look inside them.
    pub fn sealed_abroad(&mut self, seal: SiteId) -> Address {
        self.store.address(Constructor::Sealed(seal), Label::UNKNOWN, 1)
    }

    pub(super) fn test_sealed(&mut self, path: Path, applied: &Applied, per_call: bool) -> [Option<Path>; 2] {
        let (value, sealed) = (applied.value(), Constructor::Sealed(applied.site));
        let abstraction = self.abstraction(&path, value).clone();
        if per_call {
            self.seals.openings.insert((applied.site, applied.purpose.check().map(|check| check.monitor)));
            self.run.reader.join(&mut self.seals.readers);
        }
        let is_one =
            self.outline.made_once.contains(&applied.site) || (per_call && !self.seals.leaking.contains(&applied.site));
        let own = self.store.made_by(&abstraction, sealed);
        let others = self.store.filter(&abstraction, Kinds::STRUCT, |made| made != sealed || !is_one);
        if self.store.made_by(&abstraction, Constructor::Unknown(Kinds::STRUCT)).is_empty() {
            return self.fork(path, value, own, others);
        }
        let abroad = self.sealed_abroad(applied.site);
        let members = own.members(Kinds::STRUCT).chain([self.store.member(abroad)]);
        let (mut yes, mut no) = (path.clone(), path);
        let hidden = abstraction.only(Kinds::STRUCT).with_members(Kinds::STRUCT, members);
        [self.readdress(&mut yes, value, hidden).map(|()| yes), self.refine(&mut no, value, others).map(|()| no)]
    }

    /// Notes a value as it came to a function contract, and as it left.
    pub(super) fn note_crossing(&mut self, path: &mut Path, part: (SiteId, usize), values: [Value; 2]) {
        for (side, value) in values.into_iter().enumerate().filter(|_| self.outline.has_seals) {
            let abstraction = self.generalize(path, value, self.label().part(side));
            let known = &mut self.seals.crossings.entry(part).or_default()[side];
            *known = known.join(&abstraction.only(Kinds::ADDRESSED));
        }
    }

    /// Stops relying on the seals that may meet a value which another call hid, and tells whether it found any.
    pub fn doubt_leaking_seals(&mut self) -> bool {
        if self.seals.openings.is_empty() {
            return false;
        }
        let sites: FxHashSet<SiteId> = self.seals.openings.iter().map(|opening| opening.0).collect();
        let kept = self
            .store
            .lasting_cells()
            .chain([self.world.raised])
            .chain(self.requests.cells())
            .map(|cell| self.store.peek(cell));
        let mut leaking = bound_to_a_call(&self.store, &sites, kept.chain([&self.seals.attached]));
        for sides in self.seals.crossings.values() {
            let [came, left] = sides.each_ref().map(|abstraction| bound_to_a_call(&self.store, &sites, [abstraction]));
            leaking.extend(came.intersection(&left));
        }
        let known = self.seals.leaking.len();
        for &(seal, monitor) in &self.seals.openings {
            let is_of_this_seal = |made: &Constructor| match *made {
                Constructor::Wrapper(blame, site) => blame.at(site).check().map(|check| check.monitor) == monitor,
                Constructor::Sealed(site) | Constructor::Contract(site, _) => site == seal,
                _ => false,
            };
            self.seals.leaking.extend(leaking.iter().any(is_of_this_seal).then_some(seal));
        }
        let has_found = self.seals.leaking.len() > known;
        if has_found {
            self.tasks.wake(std::mem::take(&mut self.seals.readers));
        }
        has_found
    }
}

/// The seals from these sites, the hidden values, and the wrappers of arguments and results, that can be had from
/// some abstract values. What comes out of a wrapper crosses its contract.
fn bound_to_a_call<'a>(
    store: &Store,
    seals: &FxHashSet<SiteId>,
    abstractions: impl IntoIterator<Item = &'a AbstractValue>,
) -> FxHashSet<Constructor> {
    let mut waiting: Vec<Address> =
        abstractions.into_iter().flat_map(|abstraction| Address::all(abstraction, Kinds::ADDRESSED)).collect();
    let (mut seen, mut found) = (FxHashSet::default(), FxHashSet::default());
    while let Some(address) = waiting.pop() {
        match store.constructor(address) {
            Constructor::Wrapper(blame, _) if !blame.is_nested() => {}
            made @ Constructor::Wrapper(..) => _ = found.insert(made),
            made @ (Constructor::Sealed(site) | Constructor::Contract(site, _)) if seals.contains(&site) => {
                found.insert(made);
            }
            _ if seen.insert(address) => waiting
                .extend(store.cells_of(address).flat_map(|cell| Address::all(store.peek(cell), Kinds::ADDRESSED))),
            _ => {}
        }
    }
    found
}
