//! What a test does when an outside program that it needs is missing.

use std::io::Write;
use std::{env, io, thread};

/// If this variable is set, as it is in CI, a missing tool fails the test.
const REQUIRED: &str = "SCVC_REQUIRE_TOOLS";

/// Whether the tool is on the `PATH`. If it is not, this reports that the test skips what needs it.
pub fn is_installed(tool: &str) -> bool {
    let found = env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(tool).is_file());
    if !found {
        assert!(env::var_os(REQUIRED).is_none(), "{tool} is not installed, and {REQUIRED} is set");
        let test = thread::current();
        let notice = format!("\nSKIPPED: {} needs {tool}, which is not installed\n", test.name().unwrap_or("a test"));
        // The harness would hide what `eprintln!` prints in a test that passes.
        io::stderr().write_all(notice.as_bytes()).expect("standard error can be written");
    }
    found
}
