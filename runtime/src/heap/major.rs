//! A major collection: marks what is alive in the older spaces and slides it to their starts.
//!
//! Sliding needs no second copy of the heap, and keeps objects in their order. One bit marks each
//! live word, so an object's new address is a count of the bits before it. The nursery is empty.

use scvc_abi::kind;
use scvc_scalars::Retention;

use super::memory::prefetch;
use super::{Region, Roots, SPACES, Sweep, ephemerons, identity, names};
use crate::table::Table;
use crate::value::Value;

pub fn collect(roots: &impl Roots) {
    let mut heap =
        Marked { old: Marks::new(SPACES.old.used()), raw: Marks::new(SPACES.raw.used()), weak_tables: Vec::new() };
    let mut pending = Vec::new();
    roots.update(&mut |root| {
        heap.trace(root, &mut pending, &mut |_| {});
        root
    });
    ephemerons::settle(&mut heap);
    SPACES.old.top.set(heap.old.plan());
    SPACES.raw.top.set(heap.raw.plan());

    let sweep = Sweep { major: true, fate: &|value| heap.is_alive(value).then(|| heap.relocate(value)) };
    identity::sweep(&sweep);
    names::sweep(&sweep);
    roots.sweep(&sweep);
    roots.update(&mut |root| heap.relocate(root));
    if heap.old.moves() || heap.raw.moves() {
        heap.old.slide(0, |word| heap.relocate(word));
        heap.raw.slide(heap.raw.block_of(heap.raw.moving.start), |word| word);
    }
}

/// The marks of one space. A block is the 64 words that one element of `bits` stands for.
struct Marks {
    space: Region,
    bits: Vec<u64>,
    /// The new address of each block's first live word.
    destinations: Vec<usize>,
    /// From the first dead word on. What lies before it stays where it is.
    moving: Region,
}

impl Marks {
    fn new(space: Region) -> Marks {
        Marks { space, bits: vec![0; space.size() / 512 + 2], destinations: Vec::new(), moving: Region::EMPTY }
    }

    #[inline(always)]
    fn block_of(&self, address: usize) -> usize {
        (address - self.space.start) / 512
    }

    /// Spaces start at a multiple of a block's size.
    #[inline(always)]
    fn bit_of(address: usize) -> usize {
        address / 8 % 64
    }

    #[inline(always)]
    fn is_marked(&self, address: usize) -> bool {
        self.bits[self.block_of(address)] >> Self::bit_of(address) & 1 != 0
    }

    #[inline(always)]
    fn mark(&mut self, address: usize, mut words: usize) {
        let (mut block, mut bit) = (self.block_of(address), Self::bit_of(address));
        while bit + words > 64 {
            self.bits[block] |= u64::MAX << bit;
            (block, words, bit) = (block + 1, words - (64 - bit), 0);
        }
        self.bits[block] |= u64::MAX >> (64 - words) << bit;
    }

    /// Works out where everything goes, and gives the space's new top.
    fn plan(&mut self) -> usize {
        let mut top = self.space.start;
        let destination = |bits: &u64| {
            let start = top;
            top += 8 * bits.count_ones() as usize;
            start
        };
        self.destinations = self.bits.iter().map(destination).collect();
        let full = self.bits.iter().take_while(|&&bits| bits == u64::MAX).count();
        self.moving = self.space.split(512 * full + 8 * self.bits[full].trailing_ones() as usize).1;
        top
    }

    fn moves(&self) -> bool {
        self.moving.size() > 0
    }

    #[inline(always)]
    fn destination(&self, address: usize) -> usize {
        let block = self.block_of(address);
        let before = self.bits[block] & ((1 << Self::bit_of(address)) - 1);
        self.destinations[block] + 8 * before.count_ones() as usize
    }

    /// Moves each live word from that block on to its place, as changed by `update`.
    #[inline(always)]
    fn slide(&self, first_block: usize, update: impl Fn(Value) -> Value) {
        let mut to = self.destinations[first_block] as *mut Value;
        for (block, &bits) in self.bits.iter().enumerate().skip(first_block) {
            let from = (self.space.start + 512 * block) as *const Value;
            let mut left = bits;
            (0..512).step_by(64).for_each(|line| prefetch(from as usize + 4096 + line));
            while left != 0 {
                // SAFETY: marked words are in the space, and each moves to a word already read.
                unsafe {
                    *to = update(*from.add(left.trailing_zeros() as usize));
                    to = to.add(1);
                }
                left &= left - 1;
            }
        }
    }
}

pub(super) struct Marked {
    old: Marks,
    raw: Marks,
    /// The weak and ephemeron tables that have been marked, but whose entries have not been looked at.
    pub weak_tables: Vec<Table>,
}

impl Marked {
    /// Marks all that `root` reaches, and tells `on_mark` of each object. `pending` holds objects that are marked but
    /// not yet scanned.
    pub fn trace(&mut self, root: Value, pending: &mut Vec<Value>, on_mark: &mut impl FnMut(Value)) {
        self.reach(root, pending, on_mark);
        while let Some(object) = pending.pop() {
            // What an object points to was mostly copied right after it.
            [128, 256, 512].into_iter().for_each(|ahead| prefetch(object.address() + ahead));
            if object.is_pair() {
                // The car comes off first, so that a long list does not pile up its elements.
                self.reach(object.cdr(), pending, on_mark);
                self.reach(object.car(), pending, on_mark);
            } else {
                if object.header().kind() == kind::HASH {
                    self.put_aside_if_weak(Table(object));
                }
                object.fields().iter().for_each(|&field| self.reach(field, pending, on_mark));
            }
        }
    }

    /// Marks the vector of a weak table's entries without scanning it. Only the table points to it.
    #[cold]
    fn put_aside_if_weak(&mut self, table: Table) {
        if table.retention() != Retention::Strong {
            self.old.mark(table.storage().address(), table.storage().header().words());
            self.weak_tables.push(table);
        }
    }

    #[inline(always)]
    fn reach(&mut self, value: Value, pending: &mut Vec<Value>, on_mark: &mut impl FnMut(Value)) {
        let address = value.address();
        if self.old.space.contains(address) {
            if value.is_pointer() && !self.old.is_marked(address) {
                self.old.mark(address, if value.is_pair() { 2 } else { value.header().words() });
                pending.push(value);
                on_mark(value);
            }
        } else if self.raw.space.contains(address) && value.is_pointer() && !self.raw.is_marked(address) {
            self.raw.mark(address, value.header().words());
            on_mark(value);
        }
    }

    /// Objects outside the heap always are, and so are values that are no objects.
    pub fn is_alive(&self, value: Value) -> bool {
        let is_marked = |marks: &&Marks| !marks.space.contains(value.address()) || marks.is_marked(value.address());
        !value.is_pointer() || [&self.old, &self.raw].iter().all(is_marked)
    }

    #[inline(always)]
    fn relocate(&self, value: Value) -> Value {
        let address = value.address();
        if self.old.moving.contains(address) && value.is_pointer() {
            value.moved_to(self.old.destination(address))
        } else if self.raw.moving.contains(address) && value.is_pointer() {
            value.moved_to(self.raw.destination(address))
        } else {
            value
        }
    }
}
