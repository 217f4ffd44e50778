//! `parametric->/c`. A *seal* hides each value that flows into the function, and lets out only what it hid.
//!
//! Each call has seals of its own, but one address stands for those of all calls. That is sound unless a
//! hidden value, or a wrapper that holds the seals, gets from one call into another. It can only by being
//! stored, by being captured in a procedure that the contract is then attached to, or by crossing a function
//! contract that leaves it as it is. All three are looked for once the store is complete.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Contract, ContractCheck, SiteId};

use super::{Applied, Blame, Duty};
use crate::CheckId;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::findings::Failure;
use crate::engine::heap::{Address, Constructor, Name, Outcomes, Path, Store, Value};
use crate::engine::run::Signature;

#[derive(Default)]
pub struct Seals {
    /// The checks that uncover what a seal hid.
    openings: FxHashSet<(ContractCheck, Name)>,
    /// The procedures that a parametric contract was attached to.
    attached: AbstractValue,
    /// For each part of a function contract, the values that came to it and those that left it.
    crossings: FxHashMap<SiteId, [AbstractValue; 2]>,
}

impl Engine<'_> {
    /// The contract is computed and attached at each call. Doing so now is the same, if nothing can go wrong.
    pub(super) fn check_parametric(
        &mut self,
        path: Path,
        applied: &Applied,
        names: usize,
        body: SiteId,
        value: Value,
    ) -> Outcomes {
        let duty = applied.duty;
        let seal = |index| Constructor::Seal(duty.blame, Name { contract: applied.site, index });
        let seals: Vec<_> = (0..names).map(|index| self.construct(&path, seal(index), self.label(), &[])).collect();
        let (mut computed, effects) =
            self.watching(|engine| engine.compute_contract(path.clone(), duty, applied, 0, body, &seals));
        if let [(later, contract)] = &mut computed[..]
            && !(duty.is_test || duty.blame.is_nested() || effects.is_observable() || effects.impure)
            && self.surely_attaches(later, *contract, value)
        {
            self.findings.indelible.extend(duty.check());
            // There may never be a call, so nothing that computing has found out holds from here on.
            let contract = self.generalize(later, *contract, self.label().part(1));
            if contract.is_empty() {
                return self.lose_track(path, duty, applied.contract, value);
            }
            let (mut path, contract) = (path, self.fresh(contract));
            let procedure = self.generalize(&mut path, value, self.label());
            self.seals.attached = self.seals.attached.join(&procedure);
            return self.check_contract(path, duty, contract, value);
        }
        for (mut path, contract) in computed {
            self.escape_value(&mut path, contract);
        }
        self.lose_track(path, duty, applied.contract, value)
    }

    /// Whether the contract is one for functions, and the value a procedure that fits it.
    fn surely_attaches(&mut self, path: &Path, contract: Value, value: Value) -> bool {
        let abstraction = self.abstraction(path, contract);
        let [Constructor::Contract(site, _)] = self.store.constructors(abstraction, Kinds::CONTRACT)[..] else {
            return false;
        };
        let Contract::Function(arrows) = self.outline.contracts[&site] else { return false };
        abstraction.kinds() == Kinds::CONTRACT
            && self.kinds(path, value) == Kinds::PROCEDURE
            && arrows
                .iter()
                .all(|arrow| self.test_covers(path.clone(), value, &Signature::of_arrow(arrow))[1].is_none())
    }

    /// `outward` is the blame of the parametric function itself.
    pub(super) fn check_seal(
        &mut self,
        path: Path,
        duty: Duty,
        (outward, name): (Blame, Name),
        seal: Value,
        value: Value,
    ) -> Outcomes {
        match duty.blame.flows_like(outward) {
            _ if duty.is_test => vec![(path, value)],
            Some(true) => self.uncover(path, duty, name, value),
            Some(false) => {
                let hidden = self.construct(&path, Constructor::Sealed(name), self.label(), &[value]);
                vec![(path, hidden)]
            }
            None => self.lose_track(path, duty, seal, value),
        }
    }

    fn uncover(&mut self, path: Path, duty: Duty, name: Name, value: Value) -> Outcomes {
        self.seals.openings.extend(duty.check().zip(Some(name)));
        self.run.effects.has_side_effect = true;
        let (abstraction, sealed) = (self.abstraction(&path, value), Constructor::Sealed(name));
        let is_doubtful = !self.store.made_by(abstraction, Constructor::Unknown(Kinds::STRUCT)).is_empty();
        let (yes, no) = (
            self.store.made_by(abstraction, sealed),
            self.store.filter(abstraction, Kinds::STRUCT, |made| made != sealed),
        );
        let [yes, no] = self.fork(path, value, yes, no);
        // Unknown code may hand back a hidden value, whose content escaped with it.
        let returned = no.clone().filter(|_| is_doubtful).map(|path| self.give(path, self.world.anything.clone()));
        let mut outcomes = self.judge(duty, value, [], no);
        outcomes.extend(returned.into_iter().flatten());
        outcomes.extend(yes.and_then(|mut path| self.part(&mut path, value, 0).map(|content| (path, content))));
        outcomes
    }

    /// Notes a value as it came to a part of a function contract, and as it left.
    pub(super) fn note_crossing(&mut self, path: &mut Path, part: SiteId, values: [Value; 2]) {
        for (side, value) in values.into_iter().enumerate().filter(|_| self.outline.has_seals) {
            let abstraction = self.generalize(path, value, self.label().part(side));
            let known = &mut self.seals.crossings.entry(part).or_default()[side];
            *known = known.join(&abstraction.only(Kinds::ADDRESSED));
        }
    }

    /// Fails the checks that may meet a value which another call hid.
    pub fn doubt_leaking_seals(&mut self) {
        if self.seals.openings.is_empty() {
            return;
        }
        let kept = self.store.lasting_cells().chain([self.world.raised]).map(|cell| self.store.peek(cell));
        let mut leaking = bound_to_a_call(&self.store, kept.chain([&self.seals.attached]));
        for sides in self.seals.crossings.values() {
            let [came, left] = sides.each_ref().map(|abstraction| bound_to_a_call(&self.store, [abstraction]));
            leaking.extend(came.intersection(&left));
        }
        for &(check, name) in &self.seals.openings {
            let is_of_this_seal = |made: &Constructor| match *made {
                Constructor::Wrapper(blame, site) => {
                    blame.at(site).check().is_some_and(|own| own.monitor == check.monitor)
                }
                other => other == Constructor::Sealed(name),
            };
            if leaking.iter().any(is_of_this_seal) {
                let reason = "the value may have been hidden in another call".into();
                self.findings.add_failure(CheckId::Contract(check), Failure { reason, is_direct: false });
            }
        }
    }
}

/// The hidden values, and the wrappers of arguments and results, that can be had from these abstract values. What comes
/// out of a wrapper crosses its contract.
fn bound_to_a_call<'a>(
    store: &Store,
    abstractions: impl IntoIterator<Item = &'a AbstractValue>,
) -> FxHashSet<Constructor> {
    let mut waiting: Vec<Address> =
        abstractions.into_iter().flat_map(|abstraction| Address::all(abstraction, Kinds::ADDRESSED)).collect();
    let (mut seen, mut found) = (FxHashSet::default(), FxHashSet::default());
    while let Some(address) = waiting.pop() {
        match store.constructor(address) {
            Constructor::Wrapper(blame, _) if !blame.is_nested() => {}
            made @ (Constructor::Sealed(_) | Constructor::Wrapper(..)) => _ = found.insert(made),
            _ if seen.insert(address) => waiting
                .extend(store.cells_of(address).flat_map(|cell| Address::all(store.peek(cell), Kinds::ADDRESSED))),
            _ => {}
        }
    }
    found
}
