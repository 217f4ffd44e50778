//! Containing scvc's own faults: room for deep recursion, and panics as values.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

use scvc_core::address_space;

thread_local! {
    /// Where in scvc the latest panic of this thread happened.
    static PANIC_PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Leaves it to whoever calls [`catch`] to report a panic, unless a backtrace is asked for.
pub fn silence_panics() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|wanted| wanted == "0") {
        panic::set_hook(Box::new(|panic| PANIC_PLACE.set(panic.location().map(ToString::to_string))));
    }
}

/// Runs `work`, and gives the message of its panic if it has one.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        PANIC_PLACE.take().map_or(message.into(), |place| format!("{message} ({place})"))
    })
}

/// Like [`catch`], on a thread with a large stack.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> Result<T, String> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(address_space::stack_size());
        let worker = worker.spawn_scoped(scope, || catch(&work)).map_err(|_| "no memory for a stack")?;
        worker.join().expect("the worker catches its own panics")
    })
}
