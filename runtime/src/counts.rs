//! What `scvc bench` asks of a run: its peak memory and, in a build that counts or times them, how
//! often each check ran, how often any failed, and how long they took.

use std::cell::{Cell, RefCell};
use std::ffi::OsStr;
use std::fmt::Write;
use std::{env, fs};

use scvc_abi::event;

use crate::global::Global;
use crate::stopwatch;

/// By site, and then by the site's check.
static COUNTS: Global<RefCell<Vec<Vec<u64>>>> = Global(RefCell::new(Vec::new()));

static VIOLATIONS: Global<Cell<u64>> = Global(Cell::new(0));
static FAILURES: Global<Cell<u64>> = Global(Cell::new(0));

#[unsafe(no_mangle)]
pub extern "C" fn scvc_count(site: u32, check: u32) {
    match check as u8 {
        event::VIOLATION => VIOLATIONS.set(VIOLATIONS.get() + 1),
        event::FAILURE => count_failure(),
        mark @ (event::READY | event::BEGIN | event::END) => stopwatch::mark(site, mark),
        _ => *grown_to(grown_to(&mut COUNTS.borrow_mut(), site), check) += 1,
    }
}

/// Notes that a primitive's check has failed.
pub fn count_failure() {
    FAILURES.set(FAILURES.get() + 1);
}

pub fn grown_to<T: Default>(items: &mut Vec<T>, index: u32) -> &mut T {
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

/// Writes the lines `violations N` and `failures N`, and for each site `runs N SITE` and `nanoseconds N SITE`.
fn save_counts() {
    let Some(path) = env::var_os("SCVC_COUNTS") else { return };
    let mut lines = format!("violations {}\nfailures {}\n", VIOLATIONS.get(), FAILURES.get());
    let counts = COUNTS.take();
    let runs = counts.iter().enumerate().map(|(site, checks)| ("runs", checks.iter().sum::<u64>(), site));
    let times = stopwatch::times().into_iter().map(|(site, time)| ("nanoseconds", time, site));
    for (what, amount, site) in runs.chain(times).filter(|&(_, amount, _)| amount > 0) {
        writeln!(lines, "{what} {amount} {site}").expect("a string takes any text");
    }
    write_file(&path, lines);
}

fn write_file(path: &OsStr, text: String) {
    if let Err(error) = fs::write(path, text) {
        crate::ports::write_error_line(&format!("cannot write {}: {error}", path.display()));
    }
}
