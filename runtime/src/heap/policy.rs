//! When to collect.
//!
//! The nursery starts small enough to stay in the cache, and grows only while collecting it is
//! costly: when much survives, or when the stack or the card table is long. That keeps the cost of
//! collection in proportion to allocation, also under deep recursion.

use std::cell::Cell;

use scvc_abi::CARD_SHIFT;

use super::memory::{self, Region};
use crate::global::Global;
use crate::stop;

const MIN_NURSERY: usize = 512 << 10;
/// How far survivors alone can make the nursery grow.
const MAX_NURSERY: usize = 8 << 20;
/// The least that the older spaces may grow between major collections.
const MIN_HEADROOM: usize = 4 << 20;
/// Up to this much they may grow by twice what is alive, since a small heap has memory to spare.
const CHEAP_HEADROOM: usize = 24 << 20;
/// Under stress, a stack up to this size does not make collections rarer.
const STRESSED_STACK: usize = 16 << 10;

struct Policy {
    nursery_size: Cell<usize>,
    /// The size of the older spaces at which the next major collection is due.
    major_at: Cell<usize>,
    limit: Cell<usize>,
    /// The nursery's size in the stress mode.
    stress: Cell<Option<usize>>,
}

static POLICY: Global<Policy> = Global(Policy {
    nursery_size: Cell::new(MIN_NURSERY),
    major_at: Cell::new(MIN_HEADROOM),
    limit: Cell::new(0),
    stress: Cell::new(None),
});

/// Reads the settings, and gives the most that the heap may hold.
pub fn start() -> usize {
    let stress = std::env::var("SCVC_GC_STRESS").ok().and_then(|bytes| bytes.parse().ok()).filter(|&bytes| bytes > 0);
    if let Some(bytes) = stress {
        POLICY.stress.set(stress);
        POLICY.nursery_size.set(bytes);
        POLICY.major_at.set(0);
    }
    memory::megabytes_from_environment("SCVC_HEAP_MB").unwrap_or_else(|| memory::available_memory() / 4 * 3)
}

pub fn limit_to(bytes: usize) {
    POLICY.limit.set(bytes);
}

pub fn memory_limit() -> usize {
    POLICY.limit.get()
}

pub fn nursery_size() -> usize {
    POLICY.nursery_size.get()
}

pub fn wants_major(old_bytes: usize) -> bool {
    old_bytes >= POLICY.major_at.get()
}

pub fn force_major() {
    POLICY.major_at.set(0);
}

pub fn after_minor(young: Region, survived: usize, old_bytes: usize, stack_size: usize) {
    if let Some(bytes) = POLICY.stress.get() {
        // A root that was missed now points to nonsense, and not to a copy that still looks right.
        young.fill(0xFF);
        let fixed_cost = stack_size.saturating_sub(STRESSED_STACK) + (old_bytes >> (2 * CARD_SHIFT)) * 64;
        return POLICY.nursery_size.set(bytes + fixed_cost / 8);
    }
    let size = nursery_size();
    let for_survivors = match survived {
        _ if survived > size / 32 => 2 * size,
        _ if survived < size / 512 => size - size / 8,
        _ => size,
    };
    let for_roots = stack_size + 4 * (old_bytes >> CARD_SHIFT);
    let size = for_survivors.clamp(MIN_NURSERY, MAX_NURSERY).max(for_roots);
    POLICY.nursery_size.set(size);
    young.split(size.max(MAX_NURSERY) + memory::HUGE_PAGE).1.release();
}

/// Gives the number of bytes that the older spaces may now grow by.
pub fn after_major(live: usize, outside: usize, stack_size: usize) -> usize {
    let mut headroom = match POLICY.stress.get() {
        Some(bytes) => bytes + (live + stack_size) / 16,
        None => (live / 4 * 3 + stack_size / 2).max((2 * live).clamp(MIN_HEADROOM, CHEAP_HEADROOM)),
    };
    if is_near_limit(live + outside + headroom) {
        // Some room is kept back, so that the end comes before collections take all the time.
        let limit = memory_limit().saturating_sub(outside) / 8 * 7;
        if live >= limit / 8 * 7 {
            stop::out_of_memory();
        }
        headroom = headroom.min(limit - live);
    }
    POLICY.major_at.set(live + headroom);
    headroom
}

/// How much the memory outside the heap may grow before the next major collection.
pub fn outside_headroom(outside: usize, live: usize) -> usize {
    let headroom = (outside + live).max(MIN_HEADROOM);
    if is_near_limit(outside + headroom) { headroom.min(memory_limit().saturating_sub(outside) / 2) } else { headroom }
}

fn is_near_limit(bytes: usize) -> bool {
    bytes > memory_limit() / 2
}
