//! The memory that Rust code holds outside the heap, such as the text of string ports. It counts
//! against the heap's limit, and its growth brings on a collection, since dead objects may own it.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

use super::policy;
use super::recycling::Recycling;
use crate::global::Global;
use crate::stop::out_of_memory;

static HELD: Global<Cell<usize>> = Global(Cell::new(0));
/// The amount at which to look at the limit.
static REVIEW_AT: Global<Cell<usize>> = Global(Cell::new(usize::MAX));

pub fn bytes() -> usize {
    HELD.get()
}

/// Sets the next review. `live` is what a collection has to go through.
pub fn watch(live: usize) {
    REVIEW_AT.set(bytes() + policy::outside_headroom(bytes(), live));
}

#[cold]
fn review() {
    REVIEW_AT.set(usize::MAX);
    if bytes() > policy::memory_limit() {
        out_of_memory();
    }
    super::request_major();
    watch(0);
}

/// The runtime's allocator. It counts, and ends with a message and not a signal when it has no more.
struct Counting;

// The runtime's own tests run on several threads, and so keep the system's.
#[cfg_attr(not(test), global_allocator)]
#[cfg_attr(test, allow(dead_code))]
static ALLOCATOR: Counting = Counting;

#[inline]
fn granted(freed: usize, taken: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    HELD.set(bytes() - freed + taken);
    if bytes() > REVIEW_AT.get() {
        review();
    }
    let memory = allocate();
    if memory.is_null() { out_of_memory() } else { memory }
}

// SAFETY: each method passes its arguments to another allocator, and does not unwind.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(0, layout.size(), || unsafe { Recycling.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(0, layout.size(), || unsafe { Recycling.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(layout.size(), size, || unsafe { Recycling.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        HELD.set(bytes() - layout.size());
        unsafe { Recycling.dealloc(memory, layout) }
    }
}
