//! Running a program: its stack, its roots, and how it ends.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};

use scvc_abi::Program;

use super::{signals, x86_64};
use crate::global::Global;
use crate::heap::{self, Region, Roots, Stack, Sweep};
use crate::primitives::system;
use crate::value::Value;
use crate::{ports, program, stop};

const MAX_STACK: usize = 4 << 30;
const MIN_STACK: usize = 1 << 20;
/// Larger than any one frame, so that none can step over it.
const STACK_GUARD: usize = 2 << 20;
/// The part of the stack that has small pages, so that a shallow program touches little memory.
const SHALLOW_STACK: usize = 2 << 20;

static STACK: Global<Cell<Region>> = Global(Cell::new(Region::EMPTY));

/// # Safety
///
/// The arguments must be those of `main`, and a program as `abi` describes.
pub(super) unsafe extern "C" fn start(count: c_int, arguments: *const *const c_char, program: &'static Program) -> ! {
    // SAFETY: by the caller's promise.
    unsafe {
        program::install(program);
        let argument = |index| CStr::from_ptr(*arguments.add(index)).to_string_lossy().into_owned();
        system::set_arguments((0..count as usize).map(argument).collect());
    }
    stop::report_panics();
    keep_freed_memory();
    let (guard, stack) = reserve_stack().split(STACK_GUARD);
    guard.forbid();
    stack.split(stack.size().saturating_sub(SHALLOW_STACK)).0.prefer_huge_pages();
    STACK.set(stack);
    heap::start();
    signals::install(guard);
    // SAFETY: the stack is fresh, and `run` never returns to the old one.
    unsafe { x86_64::switch_stack(stack.end, run) }
}

/// A collection frees the buffers of many dead ports at once. `malloc` would give that memory back to the system each
/// time, and fault it in again for the next ports.
fn keep_freed_memory() {
    // SAFETY: these only set limits.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 8 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 16 << 20);
    }
}

fn reserve_stack() -> Region {
    let mut size = heap::megabytes_from_environment("SCVC_STACK_MB")
        .unwrap_or_else(|| MAX_STACK.min(heap::available_memory() / 4).min(address_limit() / 4) & !(MIN_STACK - 1));
    loop {
        match Region::reserve(STACK_GUARD + size) {
            Some(stack) => return stack,
            None if size > MIN_STACK => size = (size / 2).next_multiple_of(MIN_STACK),
            None => stop::out_of_memory(),
        }
    }
}

/// What `ulimit -v` allows.
fn address_limit() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: it only writes to `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    limit.rlim_cur as usize
}

extern "C" fn run() -> ! {
    // SAFETY: the entry is compiled code, and the heap is ready for it.
    let tried = unsafe { x86_64::enter(program::entry()) };
    if tried.raised != 0 { stop::uncaught(tried.value) } else { stop::exit(0) }
}

/// What a poll calls, with the frame pointer of its stub.
pub(super) unsafe extern "C" fn collect(frame: usize) {
    // SAFETY: compiled code keeps frame pointers, and `enter` ended their chain.
    heap::collect(&AllRoots(unsafe { Stack::from_frame(frame) }));
}

struct AllRoots(Stack);

impl Roots for AllRoots {
    fn update(&self, visit: &mut impl FnMut(Value) -> Value) {
        program::roots()
            .iter()
            .chain(ports::roots())
            .chain([&*crate::primitives::overrides::SHOWN])
            .for_each(|root| root.set(visit(root.get())));
        self.0.update(visit);
    }

    fn sweep(&self, sweep: &Sweep) {
        ports::sweep(sweep);
    }

    fn stack_size(&self) -> usize {
        STACK.get().end - self.0.innermost()
    }
}
