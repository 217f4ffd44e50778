//! State that lives as long as the program.

use std::ops::Deref;

/// A static that only the program's one thread uses, so that it can hold a `Cell` or a `RefCell`
/// without the cost of a lock or of thread-local storage.
#[repr(transparent)]
pub struct Global<T>(pub T);

// SAFETY: the language has no threads, and the runtime's tests take turns under one lock.
unsafe impl<T> Sync for Global<T> {}

impl<T> Deref for Global<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
