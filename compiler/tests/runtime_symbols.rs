//! The embedded runtime defines every function that compiled code may call.

use std::collections::HashSet;

use scvc_abi as abi;
use scvc_core::table::{self, Implementation};

/// The names in the index at the start of an `ar` archive.
fn defined_in(archive: &[u8]) -> HashSet<&str> {
    const HEADERS: usize = 8 + 60;
    let (count, rest) = archive[HEADERS..].split_first_chunk().unwrap();
    let count = u32::from_be_bytes(*count) as usize;
    rest[4 * count..].split(|&byte| byte == 0).take(count).map(|name| str::from_utf8(name).unwrap()).collect()
}

#[test]
fn no_primitive_lacks_its_symbol() {
    let archive = std::fs::read(env!("SCVC_RUNTIME")).unwrap();
    let defined = defined_in(&archive);
    let rows = table::all().filter_map(|row| match row.implementation {
        Implementation::Runtime(name) | Implementation::Shared(name) => Some(name.to_string()),
        _ => None,
    });
    let arithmetic = abi::ARITHMETIC.iter().map(|(name, _)| name.to_string());
    let tests = abi::TESTS.iter().map(|kind| format!("is_{kind}"));
    let missing: Vec<_> =
        rows.chain(arithmetic).chain(tests).filter(|name| !defined.contains(&*format!("scvc_{name}"))).collect();
    assert_eq!(missing, [""; 0]);
}
