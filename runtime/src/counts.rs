//! What `scvc bench` asks of a run: its peak memory and, in a build that counts them, how often each
//! check ran.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::fmt::Write;
use std::{env, fs};

use crate::global::Global;

/// By site, and then by the site's check.
static COUNTS: Global<RefCell<Vec<Vec<u64>>>> = Global(RefCell::new(Vec::new()));

#[unsafe(no_mangle)]
pub extern "C" fn scvc_count(site: u32, check: u32) {
    *grown_to(grown_to(&mut COUNTS.borrow_mut(), site), check) += 1;
}

fn grown_to<T: Default>(items: &mut Vec<T>, index: u32) -> &mut T {
    let index = index as usize;
    if index >= items.len() {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}

pub fn save() {
    save_peak();
    save_counts();
}

/// Writes the most bytes that were resident. The parent cannot learn this from `wait4`, whose figure
/// includes the process that this one replaced.
fn save_peak() {
    let Some(path) = env::var_os("SCVC_PEAK") else { return };
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    if let Some(kilobytes) = peak.and_then(|peak| peak.parse::<u64>().ok()) {
        write_file(&path, (kilobytes << 10).to_string());
    }
}

/// Writes a line `site check count` for each check that ran.
fn save_counts() {
    let counts = COUNTS.take();
    let Some(path) = env::var_os("SCVC_COUNTS").filter(|_| !counts.is_empty()) else { return };
    let mut lines = String::new();
    for (site, checks) in counts.iter().enumerate() {
        for (check, count) in checks.iter().enumerate().filter(|(_, count)| **count > 0) {
            writeln!(lines, "{site} {check} {count}").expect("a string takes any text");
        }
    }
    write_file(&path, lines);
}

fn write_file(path: &OsStr, text: String) {
    if let Err(error) = fs::write(path, text) {
        crate::ports::write_error_line(&format!("cannot write {}: {error}", path.display()));
    }
}
