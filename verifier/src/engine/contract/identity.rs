//! Which wrappers, chaperones and copies must exist even if they check nothing.
//!
//! Such an object is `equal?` to the value that it stands for, so only a question about identity can tell them apart.
//! An object keeps its constructor at whatever address it is described, so it is enough to know which constructors'
//! objects are compared. Only an unknown object may be of any constructor of its kind.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;
use scvc_core::ContractCheck;

use super::Applied;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Path, Value};

#[derive(Default)]
pub struct Identities {
    made: FxHashSet<(ContractCheck, Constructor)>,
    compared: FxHashSet<Constructor>,
    /// An object that is described by the first constructor may in truth be one that the second made.
    aliases: FxHashSet<(Constructor, Constructor)>,
    /// The checks that copy immutable data, and all that they copy.
    copiers: FxHashSet<ContractCheck>,
    originals: AbstractValue,
}

impl Engine<'_> {
    /// Makes sure that what the contract makes is made.
    pub(super) fn keep_making(&mut self, applied: &Applied) {
        self.findings.must_run.extend(applied.at_own_site().check());
    }

    pub(super) fn note_made(&mut self, applied: &Applied, constructor: Constructor) {
        self.identities.made.extend(applied.at_own_site().check().zip(Some(constructor)));
    }

    /// Notes a copy of the contract's value.
    pub(super) fn note_copy(&mut self, path: &mut Path, applied: &Applied, constructor: Constructor) {
        self.note_made(applied, constructor);
        if !self.world.is_open {
            let original = self.generalize(path, applied.value(), self.label());
            self.identities.originals = self.identities.originals.join(&original);
            self.identities.copiers.extend(applied.at_own_site().check());
        }
    }

    pub(super) fn note_alias(&mut self, constructor: Constructor, of: &AbstractValue) {
        let others = self.store.constructors(of, Kinds::ADDRESSED).into_iter();
        self.identities.aliases.extend(others.map(|other| (constructor, other)));
    }

    /// Notes that the program may see the identity of a value, if that is of these kinds.
    pub fn note_identity(&mut self, path: &Path, value: Value, kinds: Kinds) {
        let addresses = Address::all(path.abstraction_in(&self.run.values, value), kinds);
        self.identities.compared.extend(addresses.map(|address| self.store.constructor(address)));
    }

    /// Notes that unknown code has a value. What it has made itself is none of the program's wrappers.
    pub fn note_escape(&mut self, escaped: &AbstractValue) {
        if self.options.keeps_escaping_wrappers {
            let made = Address::all(escaped, Kinds::ADDRESSED).map(|address| self.store.constructor(address));
            let is_wrapper = |made: &Constructor| {
                matches!(made, Constructor::Wrapper(..) | Constructor::Forwarder(..) | Constructor::Guarded { .. })
            };
            self.identities.compared.extend(made.filter(is_wrapper));
        }
    }

    pub fn keep_what_is_compared(&mut self) {
        let Identities { made, mut compared, aliases, copiers, originals } = std::mem::take(&mut self.identities);
        let is_seen = |compared: &FxHashSet<Constructor>, made: Constructor| {
            compared.contains(&made) || compared.contains(&Constructor::Unknown(made.kind()))
        };
        let mut count = None;
        while count.replace(compared.len()) != Some(compared.len()) {
            let behind = aliases.iter().filter(|(alias, _)| is_seen(&compared, *alias)).map(|&(_, other)| other);
            let behind: Vec<Constructor> = behind.collect();
            compared.extend(behind);
        }
        self.findings.must_run.extend(made.into_iter().filter(|&(_, made)| is_seen(&compared, made)).map(|it| it.0));
        // A printed cycle has a label where it comes back to an object, which it never does to a copy.
        if self.may_hold_cycle(&originals) {
            self.findings.must_run.extend(copiers);
        }
    }

    /// Every cycle among the data of a run goes through something that was written.
    fn may_hold_cycle(&self, data: &AbstractValue) -> bool {
        const DATA: Kinds = Kinds::ADDRESSED.difference(Kinds::CALLABLE);
        let mut waiting: Vec<Address> = Address::all(data, DATA).collect();
        let (mut graph, mut seen) = (DiGraphMap::<Address, ()>::new(), FxHashSet::default());
        while let Some(address) = waiting.pop() {
            if matches!(self.store.constructor(address), Constructor::Unknown(_)) {
                return true;
            }
            if seen.insert(address) {
                for part in self.store.cells_of(address).flat_map(|cell| Address::all(self.store.peek(cell), DATA)) {
                    graph.add_edge(address, part, ());
                    waiting.push(part);
                }
            }
        }
        let is_cycle = |group: &&Vec<Address>| group.len() > 1 || graph.contains_edge(group[0], group[0]);
        let is_written = |&address: &Address| self.store.constructor(address).kind().within(Kinds::WRITABLE);
        kosaraju_scc(&graph).iter().filter(is_cycle).flatten().any(is_written)
    }
}
