//! Collapsing large sets of addresses, which keeps a costly level's work in proportion to the program.
//!
//! If each of many cells lists each of many addresses, the work is at least quadratic. So once a level has taken many
//! steps, a cell or a summary that lists too many addresses of one kind lists a stand-in for them from then on:
//!
//! - Pairs and structs never change, so one shared address that holds all their parts describes them too.
//! - Procedures and containers are handed to unknown code, and the unknown object of their kind covers all that it has.

use super::{Address, Constructor, Growing, Label};
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::tasks::Job;

const COLLAPSIBLE: Kinds = Kinds::PAIR.union(Kinds::STRUCT).union(Kinds::PROCEDURE).union(Kinds::CONTAINER);
/// A set may list more procedures than data, since their calls are shared and collapsing them loses more.
const PROCEDURES_PER_ADDRESS: usize = 4;

impl Engine<'_> {
    /// Adds to a growing value, and tells whether that changed it. `computed` says whether the bounds of `added` come
    /// from arithmetic.
    pub fn grow(&mut self, growing: &mut Growing, added: &AbstractValue, computed: bool) -> bool {
        self.run.steps += added.weight() - 1;
        let added = self.collapsed(added, growing.collapsed);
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
        let large: Kinds = (COLLAPSIBLE - growing.collapsed).iter().filter(is_large).collect();
        growing.collapse(large, self.collapsed(growing.abstraction(), large));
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
    fn collapsed(&mut self, abstraction: &AbstractValue, kinds: Kinds) -> AbstractValue {
        if !abstraction.kinds().intersects(kinds) {
            return abstraction.clone();
        }
        let stand_ins: Vec<Address> = Address::all(abstraction, kinds).map(|address| self.stand_in(address)).collect();
        abstraction.with_members(kinds, stand_ins.into_iter().map(|address| self.store.member(address)))
    }

    /// Whoever reads the stand-in later may run earlier than the task that is running now. So the job that makes
    /// it cover the address counts from the start of the program.
    fn stand_in(&mut self, address: Address) -> Address {
        match self.store.constructor(address) {
            Constructor::Unknown(_) | Constructor::Deterministic(_) | Constructor::Sealed(_) => address,
            Constructor::Pair | Constructor::Struct(_) => {
                self.start_for_all_time(Job::Merge(address));
                self.shared_address(address)
            }
            made => {
                self.start_for_all_time(Job::Havoc(address));
                self.store.address(Constructor::Unknown(made.kind()), Label::UNKNOWN, 0)
            }
        }
    }

    fn shared_address(&mut self, address: Address) -> Address {
        self.store.address(self.store.constructor(address), Label::COLLAPSED, self.store.cell_count(address))
    }

    pub fn run_merge(&mut self, address: Address) {
        let shared = self.shared_address(address);
        for index in 0..self.store.cell_count(address) {
            let contents = self.read_field(address, index).clone();
            self.write(self.store.cell(shared, index), &contents, false);
        }
    }
}
