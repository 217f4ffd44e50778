//! Turning signals into messages.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::{mem, ptr};

use crate::global::Global;
use crate::heap::{self, Region};
use crate::stop;

const HANDLER_STACK: usize = 256 << 10;

static STACK_GUARD: Global<Cell<Region>> = Global(Cell::new(Region::EMPTY));

pub fn install(stack_guard: Region) {
    STACK_GUARD.set(stack_guard);
    let Some(stack) = Region::reserve(HANDLER_STACK) else { stop::out_of_memory() };
    // SAFETY: the structures are valid, and the handler's stack is never unmapped.
    unsafe {
        let stack = libc::stack_t { ss_sp: stack.start as *mut c_void, ss_flags: 0, ss_size: stack.size() };
        libc::sigaltstack(&stack, ptr::null_mut());
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handle as *const () as usize;
        // A second signal of the same kind ends the program at once.
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND | libc::SA_NODEFER;
        for signal in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            let mut before: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, &action, &mut before);
            // As under `nohup`.
            if before.sa_sigaction == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
        // A write then fails with an error that can be reported.
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

extern "C" fn handle(signal: c_int, information: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the system passes valid information. The address means something only for a fault.
    let address = unsafe { (*information).si_addr() } as usize;
    match signal {
        libc::SIGINT => stop::abruptly("user break", 1),
        libc::SIGTERM => stop::abruptly("terminate break", 1),
        libc::SIGHUP => stop::abruptly("hang-up break", 1),
        _ if STACK_GUARD.get().contains(address) => stop::abruptly("out of memory: the recursion is too deep", 1),
        libc::SIGSEGV if heap::contains(address) => stop::out_of_memory(),
        _ => {
            stop::last_words("invalid memory reference: an unchecked program went wrong, or scvc has a fault");
            // SAFETY: the default action is back in place, and ends the program as the signal would have.
            unsafe { libc::raise(signal) };
        }
    }
}
