//! The ways in which a program ends.

use std::cell::Cell;

use crate::global::Global;
use crate::value::Value;
use crate::{counts, ports, program};

/// The exit code for a fault in scvc itself.
pub(crate) const FAULT: i32 = 3;

type Action = fn();

static CLEAN_UP: Global<Cell<Option<Action>>> = Global(Cell::new(None));

/// Sets what must be undone however the program ends. It may run in a signal handler, so it must
/// neither allocate nor lock.
pub fn set_clean_up(action: Option<Action>) {
    CLEAN_UP.set(action);
}

fn clean_up() {
    if let Some(action) = CLEAN_UP.take() {
        action();
    }
}

/// An orderly end. Output that cannot be written makes it a failure.
pub fn exit(code: i32) -> ! {
    clean_up();
    counts::save();
    match ports::flush_all() {
        Ok(()) => leave(code),
        Err(failure) => abruptly(&failure.message, 1),
    }
}

pub(crate) fn uncaught(raised: Value) -> ! {
    counts::save();
    let raised = raised.underlying();
    if !program::is_exception(raised) {
        abruptly(&format!("uncaught exception: {}", raised.for_message()), 1);
    }
    let (message, place) = (raised.field(0), raised.field(1));
    let mut message = if message.is_string() { message.text() } else { message.for_message() };
    if place.is_string() {
        message = format!("{message}\n  at: {}", place.text());
    }
    abruptly(&message, 1)
}

#[cold]
pub fn out_of_memory() -> ! {
    abruptly("out of memory", 1)
}

pub fn abruptly(message: &str, code: i32) -> ! {
    last_words(message);
    leave(code)
}

/// Saves what output it can and prints a line, at any point in the program and without allocating.
pub fn last_words(message: &str) {
    clean_up();
    ports::rescue_output();
    ports::write_error_line(message);
}

fn leave(code: i32) -> ! {
    // SAFETY: all output has been written, and nothing else needs to run.
    unsafe { libc::_exit(code) }
}

pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| abruptly(&format!("a fault in scvc's runtime: {panic}"), FAULT)));
}
