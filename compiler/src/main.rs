//! The `scvc` command.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

use scvc_core::address_space;

/// The verifier spends a fifth of its time in the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The allocators reserve addresses ahead: mimalloc a gigabyte, and the C library 64 MB for each thread. They read
/// their settings before `main`, so under `ulimit -v` scvc starts itself again with more modest ones.
fn restart_within_address_limit() {
    const ARENA_SIZE: &str = "MIMALLOC_ARENA_RESERVE";
    if address_space::limit().is_some() && env::var_os(ARENA_SIZE).is_none() {
        let (mut command, mut arguments) = (Command::new("/proc/self/exe"), env::args_os());
        command.arg0(arguments.next().unwrap_or_default()).args(arguments);
        // If this fails, scvc goes on as it is.
        _ = command.env(ARENA_SIZE, "32MiB").env("MALLOC_ARENA_MAX", "1").exec();
    }
}

fn main() -> ExitCode {
    restart_within_address_limit();
    scvc::command::main()
}
