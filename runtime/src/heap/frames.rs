//! Finding the roots on the stack, by the frame pointers and the compiler's table of safepoints.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;
use scvc_abi::MARK_OFFSET;

use crate::boundary::x86_64::scvc_marked_return;
use crate::global::Global;
use crate::program;
use crate::value::Value;

/// The one root in the frame of a marked call.
const MARKED_FRAME: &[u32] = &[MARK_OFFSET.unsigned_abs()];

/// For each return address, how far below the frame pointer its roots are. It is built at the first
/// collection, so a short program never pays for it.
static SAFEPOINTS: Global<LazyCell<FxHashMap<usize, &'static [u32]>>> = Global(LazyCell::new(|| {
    let mut safepoints = FxHashMap::default();
    safepoints.insert(scvc_marked_return as *const () as usize, MARKED_FRAME);
    for function in program::frames() {
        let mut words = program::items(&function.safepoints);
        while let [offset, count, rest @ ..] = words {
            let (roots, rest) = rest.split_at(*count as usize);
            safepoints.insert(function.code as usize + *offset as usize, roots);
            words = rest;
        }
    }
    safepoints
}));

/// The frames of compiled code, while it waits in a poll.
pub struct Stack {
    innermost: usize,
}

impl Stack {
    /// # Safety
    ///
    /// `frame` must start a chain of frame pointers that ends in zero, and stay so while this lives.
    pub unsafe fn from_frame(frame: usize) -> Stack {
        Stack { innermost: frame }
    }

    pub fn innermost(&self) -> usize {
        self.innermost
    }

    pub fn update(&self, visit: &mut impl FnMut(Value) -> Value) {
        let safepoints = &**SAFEPOINTS;
        // A deep stack mostly repeats one return address.
        let mut last: (usize, &[u32]) = (0, &[]);
        let mut frame = self.innermost;
        while frame != 0 {
            // SAFETY: a frame pointer points to the caller's frame pointer and the return address.
            let [caller, return_address] = unsafe { *(frame as *const [usize; 2]) };
            if return_address != last.0 {
                last = (return_address, safepoints.get(&return_address).copied().unwrap_or_default());
            }
            for &distance in last.1 {
                let root = (caller - distance as usize) as *mut Value;
                // SAFETY: the compiler says that this word of the caller's frame holds a value.
                unsafe { *root = visit(*root) }
            }
            frame = caller;
        }
    }
}
