//! The heap, and its precise, moving, generational collector.
//!
//! One reservation of addresses holds three spaces, each as large as the heap may ever get, so none
//! is ever moved or chained and only the pages in use cost memory:
//!
//! - the *nursery*, where objects are made, and whose survivors a [`minor`] collection copies out;
//! - the *old* space, for survivors that hold values;
//! - the *raw* space, for survivors that hold none, such as strings.
//!
//! Every word in the old space is a value or looks like a fixnum or an immediate, headers included.
//! So any part of it can be scanned word by word, which lets pairs go without a header and cards
//! without a map of objects. A [`major`] collection compacts the two older spaces in place.

mod ephemerons;
mod frames;
mod identity;
mod lists;
mod major;
mod memory;
mod minor;
mod names;
mod outside;
mod policy;
mod recycling;
mod weak;

use std::cell::Cell;
use std::time::{Duration, Instant};

pub use frames::Stack;
pub use identity::{identity_hash, without_new_hashes};
pub use lists::is_list;
pub use memory::{Region, available_memory, megabytes_from_environment};
pub use names::{find_ascii_name, intern};
use scvc_abi::CARD_SHIFT;
pub use weak::{Sweep, WeakMap};

use crate::global::Global;
use crate::stop;
use crate::value::Value;

/// Objects of at least this many words are made old, to spare the copy.
const LARGE_WORDS: usize = 32 << 10;
/// The least that each space must be able to hold.
const MIN_SPACE: usize = 8 << 20;
/// The end of the nursery is kept inaccessible, since compiled code allocates without looking.
const NURSERY_GUARD: usize = 2 << 20;

/// What compiled code and the assembly stubs read. The first three are at the offsets in `abi::state`.
#[repr(C)]
pub struct State {
    pub limit: Cell<usize>,
    /// The card table, less the card number of the heap's first address.
    pub cards: Cell<usize>,
    pub result: Cell<u64>,
    /// The allocation pointer, while the runtime runs.
    pub top: Cell<usize>,
    /// The place of the call that the runtime is serving.
    pub place: Cell<u32>,
    /// The stack pointer in the innermost `scvc_try`.
    pub handler: Cell<usize>,
}

#[unsafe(export_name = "scvc_state")]
pub static STATE: Global<State> = Global(State {
    limit: Cell::new(0),
    cards: Cell::new(0),
    result: Cell::new(0),
    top: Cell::new(0),
    place: Cell::new(0),
    handler: Cell::new(0),
});

/// One of the two older spaces, which is filled from its start.
struct Space {
    region: Cell<Region>,
    top: Cell<usize>,
}

impl Space {
    const fn new() -> Space {
        Space { region: Cell::new(Region::EMPTY), top: Cell::new(0) }
    }

    fn used(&self) -> Region {
        Region { start: self.region.get().start, end: self.top.get() }
    }

    fn room(&self) -> usize {
        self.region.get().end - self.top.get()
    }
}

struct Spaces {
    all: Cell<Region>,
    nursery: Cell<Region>,
    old: Space,
    raw: Space,
    time_collecting: Cell<Duration>,
}

static SPACES: Global<Spaces> = Global(Spaces {
    all: Cell::new(Region::EMPTY),
    nursery: Cell::new(Region::EMPTY),
    old: Space::new(),
    raw: Space::new(),
    time_collecting: Cell::new(Duration::ZERO),
});

/// What the collector must be told of.
pub trait Roots {
    /// Visits each value that keeps objects alive, once, and stores what `visit` gives.
    fn update(&self, visit: &mut impl FnMut(Value) -> Value);
    /// Brings each [`WeakMap`] up to date.
    fn sweep(&self, sweep: &Sweep);
    /// The bytes of stack that `update` goes through.
    fn stack_size(&self) -> usize;
}

/// Reserves the heap: as much as it may ever need, or as much as the system allows.
pub fn start() {
    let mut space = policy::start().max(MIN_SPACE).next_multiple_of(memory::HUGE_PAGE);
    // The half space at the end holds the side tables. Asking for more than is kept leaves room
    // for the C library where addresses are limited.
    let reserved = loop {
        match Region::reserve(4 * space) {
            Some(reserved) => break reserved,
            None if space > MIN_SPACE => space = (space / 4 * 3) & !(memory::HUGE_PAGE - 1),
            None => stop::out_of_memory(),
        }
    };
    let (all, rest) = reserved.split(3 * space);
    let (cards, rest) = rest.split(all.size() >> CARD_SHIFT);
    let (list_marks, unused) = rest.split(all.size() / 64);
    unused.unmap();
    let (nursery, older) = all.split(space);
    let (nursery, guard) = nursery.split(space - NURSERY_GUARD);
    let (old, raw) = older.split(space);
    guard.forbid();
    for (space, region) in [(&SPACES.old, old), (&SPACES.raw, raw)] {
        space.region.set(region);
        space.top.set(region.start);
        region.split(memory::HUGE_PAGE).1.prefer_huge_pages();
    }
    nursery.split(memory::HUGE_PAGE).1.prefer_huge_pages();
    SPACES.all.set(all);
    SPACES.nursery.set(nursery);
    STATE.cards.set(cards.start.wrapping_sub(all.start >> CARD_SHIFT));
    lists::start(list_marks);
    policy::limit_to(space);
    outside::watch(0);
    empty_nursery();
}

pub fn contains(address: usize) -> bool {
    SPACES.all.get().contains(address)
}

fn old_bytes() -> usize {
    SPACES.old.used().size() + SPACES.raw.used().size()
}

fn young() -> Region {
    Region { start: SPACES.nursery.get().start, end: STATE.top.get() }
}

pub fn bytes_in_use() -> usize {
    old_bytes() + young().size()
}

pub fn time_collecting() -> Duration {
    SPACES.time_collecting.get()
}

/// Room for a small object. Running off the nursery's end hits its guard, which reports it.
#[inline]
pub fn allocate_young(words: usize) -> usize {
    STATE.top.replace(STATE.top.get() + 8 * words)
}

/// Room for an object of any size, which may be filled without the barrier. This never collects.
#[inline]
pub fn allocate(words: usize, raw: bool) -> usize {
    if words < LARGE_WORDS { allocate_young(words) } else { allocate_large(8 * words, raw) }
}

#[cold]
fn allocate_large(bytes: usize, raw: bool) -> usize {
    let space = if raw { &SPACES.raw } else { &SPACES.old };
    if bytes > space.room() || bytes > policy::memory_limit() {
        stop::out_of_memory();
    }
    let start = space.top.replace(space.top.get() + bytes);
    if !raw {
        cards_of(Region { start, end: start + bytes }).fill(1);
    }
    if policy::wants_major(old_bytes()) {
        STATE.limit.set(0);
    }
    start
}

/// Spares the next collection the scan of a new object.
#[inline]
pub fn holds_no_pointer(object: Value) {
    let (start, words) = (object.address(), object.header().words());
    if words >= LARGE_WORDS {
        // The first card is shared with the object before.
        cards_of(Region { start, end: start + 8 * words }).split(1).1.fill(0);
    }
}

/// Brings the next collection nearer, for memory outside the heap that a young object owns.
pub fn count_outside(bytes: usize) {
    STATE.limit.set(STATE.limit.get().saturating_sub(bytes));
}

/// The write barrier, for a slot in the heap.
#[inline]
pub fn mark_card(slot: usize) {
    debug_assert!(contains(slot));
    // SAFETY: the table has a card for every address in the heap.
    unsafe { *(STATE.cards.get().wrapping_add(slot >> CARD_SHIFT) as *mut u8) = 1 }
}

/// The cards that cover a part of the heap.
fn cards_of(region: Region) -> Region {
    let card = |number: usize| STATE.cards.get().wrapping_add(number);
    Region { start: card(region.start >> CARD_SHIFT), end: card(region.end.div_ceil(1 << CARD_SHIFT)) }
}

/// Makes the next poll collect everything.
pub fn request_major() {
    policy::force_major();
    STATE.limit.set(0);
}

pub fn collect(roots: &impl Roots) {
    let started = Instant::now();
    let (young, before) = (young(), old_bytes());
    minor::collect(young, roots);
    lists::forget(young);
    policy::after_minor(young, old_bytes() - before, old_bytes(), roots.stack_size());
    if policy::wants_major(old_bytes()) {
        lists::forget(SPACES.old.used());
        let used = [SPACES.old.used(), SPACES.raw.used()];
        major::collect(roots);
        let headroom = policy::after_major(old_bytes(), outside::bytes(), roots.stack_size());
        outside::watch(old_bytes() + roots.stack_size());
        for (space, used) in [&SPACES.old, &SPACES.raw].into_iter().zip(used) {
            // The minor collection that uses up the headroom may go past it.
            used.split(space.used().size() + headroom + policy::nursery_size()).1.release();
        }
    }
    empty_nursery();
    SPACES.time_collecting.set(time_collecting() + started.elapsed());
}

fn empty_nursery() {
    let nursery = SPACES.nursery.get();
    STATE.top.set(nursery.start);
    STATE.limit.set(nursery.start + policy::nursery_size().min(nursery.size() / 2));
}
