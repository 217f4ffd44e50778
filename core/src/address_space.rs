//! How much of the address space scvc's own stacks and threads may take.
//!
//! Every stage recurses as deep as the program nests, so stacks are reserved generously, and pages that are never
//! touched cost nothing. Under `ulimit -v` they do count, and must leave room for the work.

use std::thread;

use rustix::process::{Resource, getrlimit};

const LARGEST_STACK: usize = 1 << 30;

/// What `ulimit -v` allows, in bytes.
pub fn limit() -> Option<usize> {
    getrlimit(Resource::As).current.map(|bytes| bytes as usize)
}

/// The size of a stack on which to run a stage.
pub fn stack_size() -> usize {
    limit().map_or(LARGEST_STACK, |limit| (limit / 8).min(LARGEST_STACK))
}

/// How many threads with such a stack may work side by side.
pub fn workers() -> usize {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    limit().map_or(cores, |limit| (limit / (2 * LARGEST_STACK)).clamp(1, cores))
}
