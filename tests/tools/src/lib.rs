//! The outside programs that tests use, and what a test does when one is missing.

use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs, io, thread};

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

/// A folder under `scratch` in which `cc` finds Rust's own linker, if `COMPILER_PATH` names it. That links a test
/// program in a third of the time.
pub fn quick_linker(scratch: &str) -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let asked = Command::new("rustc").args(["--print", "target-libdir"]).output().expect("rustc runs");
        let linker = Path::new(String::from_utf8_lossy(&asked.stdout).trim()).with_file_name("bin/rust-lld");
        let folder = Path::new(scratch).join("linker");
        // If this fails, an earlier run has made the link, or else `cc` takes the system's linker.
        _ = fs::create_dir_all(&folder).and_then(|()| symlink(linker, folder.join("ld")));
        folder
    })
}
