//! How often each check ran, in a build that counts them.

use std::cell::RefCell;
use std::fmt::Write;
use std::{env, fs};

use crate::global::Global;

/// By site, and then by the site's check.
static COUNTS: Global<RefCell<Vec<Vec<u64>>>> = Global(RefCell::new(Vec::new()));

#[unsafe(no_mangle)]
extern "C" fn scvc_count(site: u32, check: u32) {
    *grown_to(grown_to(&mut COUNTS.borrow_mut(), site), check) += 1;
}

fn grown_to<T: Default>(items: &mut Vec<T>, index: u32) -> &mut T {
    let index = index as usize;
    if index >= items.len() {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}

/// Writes a line `site check count` for each check that ran.
pub fn save() {
    let counts = COUNTS.take();
    let Some(path) = env::var_os("SCVC_COUNTS").filter(|_| !counts.is_empty()) else { return };
    let mut lines = String::new();
    for (site, checks) in counts.iter().enumerate() {
        for (check, count) in checks.iter().enumerate().filter(|(_, count)| **count > 0) {
            writeln!(lines, "{site} {check} {count}").expect("a string takes any text");
        }
    }
    if let Err(error) = fs::write(&path, lines) {
        crate::ports::write_error_line(&format!("cannot write {}: {error}", path.display()));
    }
}
