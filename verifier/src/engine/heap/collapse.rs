//! Collapsing large sets of addresses, which keeps a costly level's work in proportion to the program.
//!
//! If each of many cells lists each of many addresses, the work is at least quadratic. So once a level has taken many
//! steps, a cell or a summary that lists too many addresses of one kind lists a stand-in for them from then on:
//!
//! - Pairs and structs never change, so one shared address that holds all their parts describes them too. Sets that
//!   overlap join one *cluster*, which has such an address for each constructor. Unrelated data stays apart.
//! - Procedures and containers are handed to unknown code, and the unknown object of their kind covers all that it has.
//!   Not so under the paper's model, whose assumptions about unknown values are false of the program's own.

use rustc_hash::FxHashMap;

use super::{Address, Constructor, Growing, Label, Store};
use crate::Model;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::tasks::Job;

const MERGED: Kinds = Kinds::PAIR.union(Kinds::STRUCT);
const COLLAPSIBLE: Kinds = MERGED.union(Kinds::PROCEDURE).union(Kinds::CONTAINER);
/// A set may list more procedures than data, since their calls are shared and collapsing them loses more.
const PROCEDURES_PER_ADDRESS: usize = 4;

/// Any choice of cluster is sound. Each new one takes addresses that had none, so there are finitely many.
pub struct Clusters {
    /// The first cluster that each address has joined.
    joined: FxHashMap<Address, u32>,
    count: u32,
    /// The addresses before this, such as that of what `read` gives, are in sets that have nothing else in common.
    first_of_program: Address,
}

impl Clusters {
    pub fn new(store: &Store) -> Clusters {
        Clusters { joined: FxHashMap::default(), count: 0, first_of_program: store.next_address() }
    }

    fn for_set(&mut self, addresses: impl Iterator<Item = Address>) -> u32 {
        let own: Vec<Address> = addresses.filter(|&address| address >= self.first_of_program).collect();
        match own.iter().find_map(|address| self.joined.get(address)) {
            Some(&cluster) => cluster,
            None if own.is_empty() => 0,
            None => {
                self.count += 1;
                self.count
            }
        }
    }
}

impl Engine<'_> {
    /// Adds to a growing value, and tells whether that changed it. `computed` says whether the bounds of `added` come
    /// from arithmetic.
    pub fn grow(&mut self, growing: &mut Growing, added: &AbstractValue, computed: bool) -> bool {
        self.run.steps += added.weight() - 1;
        let added = self.collapsed(added, growing.collapsed, growing.cluster);
        if !growing.grow(&added, &self.run.widening(&self.findings.thresholds, computed)) {
            return false;
        }
        self.collapse(growing);
        true
    }

    /// Collapses the kinds of which a value lists too many addresses, and tells whether there were any. That counts
    /// as growth: whoever has read the value must come to cover the stand-ins.
    pub fn collapse(&mut self, growing: &mut Growing) -> bool {
        let most = self.most_addresses();
        if !self.meter.is_collapsing || growing.abstraction().member_count() <= most {
            return false;
        }
        let most_of = |kind| if kind == Kinds::PROCEDURE { PROCEDURES_PER_ADDRESS * most } else { most };
        let is_large = |&kind: &Kinds| growing.abstraction().members(kind).count() > most_of(kind);
        let collapsible = if self.options.model == Model::Paper { MERGED } else { COLLAPSIBLE };
        let large: Kinds = (collapsible - growing.collapsed).iter().filter(is_large).collect();
        if large.intersects(MERGED) && !growing.collapsed.intersects(MERGED) {
            growing.cluster = self.clusters.for_set(Address::all(growing.abstraction(), large & MERGED));
        }
        growing.collapse(large, self.collapsed(growing.abstraction(), large, growing.cluster));
        self.findings.has_collapsed |= !large.is_empty();
        !large.is_empty()
    }

    /// Collapses what has grown too large so far.
    pub fn start_collapsing(&mut self) {
        self.meter.is_collapsing = true;
        for cell in self.store.growing_cells() {
            self.update(cell, Engine::collapse);
        }
        self.collapse_summaries();
    }

    /// The same values, with stand-ins for the addresses of these kinds.
    fn collapsed(&mut self, abstraction: &AbstractValue, kinds: Kinds, cluster: u32) -> AbstractValue {
        if !abstraction.kinds().intersects(kinds) {
            return abstraction.clone();
        }
        let stand_ins: Vec<Address> =
            Address::all(abstraction, kinds).map(|address| self.stand_in(address, cluster)).collect();
        abstraction.with_members(kinds, stand_ins.into_iter().map(|address| self.store.member(address)))
    }

    /// Whoever reads the stand-in later may run earlier than the task that is running now. So the job that makes
    /// it cover the address counts from the start of the program.
    fn stand_in(&mut self, address: Address, cluster: u32) -> Address {
        match self.store.constructor(address) {
            Constructor::Unknown(_) | Constructor::Deterministic(_) | Constructor::Sealed(_) => address,
            made @ (Constructor::Pair | Constructor::Struct(_)) => {
                let shared = self.store.address(made, Label::of_cluster(cluster), self.store.cell_count(address));
                for member in [address, shared] {
                    self.clusters.joined.entry(member).or_insert(cluster);
                }
                self.start_for_all_time(Job::Merge(address, shared));
                shared
            }
            made => {
                self.lose(|engine| engine.start_for_all_time(Job::Havoc(address)));
                self.store.address(Constructor::Unknown(made.kind()), Label::UNKNOWN, 0)
            }
        }
    }

    pub fn run_merge(&mut self, address: Address, shared: Address) {
        for index in 0..self.store.cell_count(address) {
            let contents = self.read_field(address, index).clone();
            self.write(self.store.cell(shared, index), &contents, false);
        }
    }
}
