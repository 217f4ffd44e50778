//! A minor collection: copies what is alive in the nursery to the older spaces (Cheney's algorithm).
//!
//! All that one root reaches is copied before the next root is looked at. That keeps each structure
//! together, where one queue for all would deal their objects out in turns.

use scvc_abi::CARD_SHIFT;

use super::memory::prefetch;
use super::{Region, Roots, SPACES, Sweep, cards_of, identity, names};
use crate::stop;
use crate::value::{Header, Value};

/// The car of a pair that has moved; its cdr is then the new pair. Any other object that has moved
/// has the new value in the stead of its header.
const MOVED_PAIR: Value = Value::from_bits(0xFC);

pub fn collect(young: Region, roots: &impl Roots) {
    if young.size() > SPACES.old.room().min(SPACES.raw.room()) {
        stop::out_of_memory();
    }
    let old = SPACES.old.used();
    let mut copier = Copier { young, scanned: old.end, old_top: old.end, raw_top: SPACES.raw.top.get() };
    copier.scan_cards(old);
    roots.update(&mut |value| copier.forward(value));
    SPACES.old.top.set(copier.old_top);
    SPACES.raw.top.set(copier.raw_top);

    let sweep = Sweep { major: false, fate: &new_place };
    identity::sweep(&sweep);
    names::sweep(&sweep);
    roots.sweep(&sweep);
}

/// Where a young object went, if it has been copied.
#[inline]
fn new_place(value: Value) -> Option<Value> {
    if value.is_pair() {
        (value.car() == MOVED_PAIR).then(|| value.cdr())
    } else {
        Some(Value::from_bits(value.header().0)).filter(|first| first.is_pointer())
    }
}

struct Copier {
    young: Region,
    /// The copies before this address point to nothing young.
    scanned: usize,
    old_top: usize,
    raw_top: usize,
}

impl Copier {
    #[inline(always)]
    fn is_young(&self, value: Value) -> bool {
        self.young.contains(value.bits() as usize) && value.is_pointer()
    }

    #[inline(always)]
    fn forward(&mut self, value: Value) -> Value {
        if !self.is_young(value) {
            return value;
        }
        let copy = self.evacuate(value);
        self.scan_copies();
        copy
    }

    #[inline(always)]
    fn evacuate(&mut self, value: Value) -> Value {
        new_place(value)
            .unwrap_or_else(|| if value.is_pair() { self.copy_list(value) } else { self.copy_object(value) })
    }

    /// Takes the pairs that follow along, so that a list stays in the order in which it is walked.
    #[inline(always)]
    fn copy_list(&mut self, pair: Value) -> Value {
        let first = self.copy_pair(pair);
        let mut next = first.cdr();
        while next.is_pair() && self.young.contains(next.address()) && next.car() != MOVED_PAIR {
            let last_cdr = (self.old_top - 8) as *mut Value;
            let copy = self.copy_pair(next);
            // SAFETY: this is the last word of the pair that was copied before.
            unsafe { *last_cdr = copy }
            next = copy.cdr();
        }
        first
    }

    #[inline(always)]
    fn copy_pair(&mut self, pair: Value) -> Value {
        let copy = pair.moved_to(self.old_top);
        // SAFETY: the old space has room for the whole nursery, and the original is now dead.
        unsafe {
            *(self.old_top as *mut [Value; 2]) = [pair.car(), pair.cdr()];
            *(pair.address() as *mut [Value; 2]) = [MOVED_PAIR, copy];
        }
        self.old_top += 16;
        copy
    }

    #[inline(always)]
    fn copy_object(&mut self, object: Value) -> Value {
        // What an object points to was mostly made right before it.
        [128, 256].into_iter().for_each(|back| prefetch(object.address() - back));
        let header: Header = object.header();
        let words = header.words();
        let top = if header.is_raw() { &mut self.raw_top } else { &mut self.old_top };
        let copy = object.moved_to(*top);
        *top += 8 * words;
        let (from, to) = (object.address() as *mut Value, copy.address() as *mut Value);
        // SAFETY: as for a pair. A small object is copied with the words after it, which is quicker
        // than a call; both spaces have that much to spare, and what is too much is overwritten.
        unsafe {
            if words <= 4 {
                *to.cast::<[Value; 4]>() = *from.cast();
            } else if words <= 8 {
                *to.cast::<[Value; 8]>() = *from.cast();
            } else {
                to.copy_from_nonoverlapping(from, words);
            }
            *from = copy;
        }
        copy
    }

    #[inline(always)]
    fn scan_word(&mut self, address: usize) {
        let slot = address as *mut Value;
        // SAFETY: every used word of the old space can be read as a value.
        let value = unsafe { *slot };
        if self.is_young(value) {
            let copy = self.evacuate(value);
            // SAFETY: the same word.
            unsafe { *slot = copy }
        }
    }

    fn scan_copies(&mut self) {
        let mut next = self.scanned;
        while next < self.old_top {
            self.scan_word(next);
            next += 8;
        }
        self.scanned = next;
    }

    /// Scans the parts of the old space that were written, and clears their cards.
    fn scan_cards(&mut self, old: Region) {
        const GROUP: usize = 64;
        let cards = cards_of(old);
        for group in (cards.start..cards.end).step_by(GROUP) {
            // SAFETY: the old space's cards start at a multiple of `GROUP`, and more cards follow them.
            let words = unsafe { &mut *(group as *mut [u64; GROUP / 8]) };
            if words.iter().fold(0, |any, word| any | word) == 0 {
                continue;
            }
            for (index, mut dirty) in std::mem::take(words).into_iter().enumerate() {
                while dirty != 0 {
                    let card = group - cards.start + 8 * index + dirty.trailing_zeros() as usize / 8;
                    let start = old.start + (card << CARD_SHIFT);
                    for slot in (start..old.end.min(start + (1 << CARD_SHIFT))).step_by(8) {
                        self.scan_word(slot);
                        if self.scanned < self.old_top {
                            self.scan_copies();
                        }
                    }
                    dirty &= dirty - 1;
                }
            }
        }
    }
}
