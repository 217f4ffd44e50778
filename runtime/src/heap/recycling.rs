//! The system's allocator, behind a few spare blocks of each small size.
//!
//! Printing, parsing and matching make short-lived strings and vectors. The program has one thread, so reusing a block
//! takes a few instructions, where `malloc` and `free` take as long as the rest of such a primitive.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

use crate::global::Global;

/// Small blocks have a multiple of this size, and this alignment.
const GRAIN: usize = 16;
const SIZES: usize = 32;
const MOST_SPARES: usize = 15;

struct Spares {
    count: Cell<usize>,
    blocks: [Cell<*mut u8>; MOST_SPARES],
}

static SPARES: Global<[Spares; SIZES]> = Global(
    [const { Spares { count: Cell::new(0), blocks: [const { Cell::new(ptr::null_mut()) }; MOST_SPARES] } }; SIZES],
);

/// The spare blocks that serve a small layout, and the layout with which the system knows them.
#[inline(always)]
fn spares_for(layout: Layout) -> Option<(&'static Spares, Layout)> {
    let grains = layout.size().div_ceil(GRAIN);
    let spares = SPARES.get(grains).filter(|_| layout.align() <= GRAIN)?;
    Some((spares, Layout::from_size_align(grains * GRAIN, GRAIN).ok()?))
}

pub struct Recycling;

// SAFETY: every block comes from the system's allocator, with a layout that depends only on the one that is asked for
// and is no smaller. A block is among the spares only between being freed and being given out again.
unsafe impl GlobalAlloc for Recycling {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match spares_for(layout) {
            Some((spares, _)) if spares.count.get() > 0 => {
                spares.count.set(spares.count.get() - 1);
                spares.blocks[spares.count.get()].get()
            }
            small => unsafe { System.alloc(small.map_or(layout, |(_, rounded)| rounded)) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match spares_for(layout) {
            Some((spares, _)) if spares.count.get() < MOST_SPARES => {
                spares.blocks[spares.count.replace(spares.count.get() + 1)].set(block);
            }
            small => unsafe { System.dealloc(block, small.map_or(layout, |(_, rounded)| rounded)) },
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(spares_for(layout).map_or(layout, |(_, rounded)| rounded)) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if spares_for(layout).is_none() && spares_for(wanted).is_none() {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
