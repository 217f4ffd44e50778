//! The prelude is expanded only on need, so these tests need all of it.

use std::collections::BTreeSet;

use scvc_core::Program;
use scvc_syntax::expand::add_library;
use scvc_syntax::expand::catalogue::{self, Sort};

use crate::{expand, on_large_stack};

#[test]
fn every_value_expands() {
    let values =
        catalogue::entries().into_iter().filter(|entry| entry.sort < Sort::ForMacros && entry.library.is_some());
    let faults: Vec<String> = on_large_stack(|| {
        let fault = |name| {
            let mut program = Program::default();
            let added = add_library(&mut program, name, &format!("(define value {name})"));
            added.map_err(|rejected| rejected.to_string()).and_then(|_| program.validate()).err()
        };
        values.filter_map(|entry| Some(format!("{}: {}", entry.name, fault(entry.name)?))).collect()
    });
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn all_code_for_macros_expands() {
    assert_eq!(on_large_stack(catalogue::faults_in_code_for_macros), Vec::<String>::new());
}

#[test]
fn every_alias_names_something() {
    let known: BTreeSet<&str> = catalogue::entries().iter().map(|entry| entry.name).collect();
    let is_lost = |name: &&str| !known.contains(name) && !name.starts_with("set-");
    assert_eq!(catalogue::prelude_names().filter(is_lost).collect::<Vec<_>>(), Vec::<&str>::new());
}

#[test]
fn no_name_is_defined_twice() {
    let mut seen = BTreeSet::new();
    assert_eq!(catalogue::prelude_names().filter(|name| !seen.insert(*name)).collect::<Vec<_>>(), Vec::<&str>::new());
}

#[test]
fn a_program_holds_only_what_it_reaches() {
    assert!(expand("(+ 1 2)").modules[0].body.is_empty());
    assert!(expand("(for/sum ([i (in-range 3)]) i)").modules[0].body.len() <= 2);
}
