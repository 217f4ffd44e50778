//! `scvc verify` with each solver, and with one that is missing or dies.

mod common;

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use common::{Ran, run, scvc};
use scvc_test_tools::is_installed;
use serde_json::Value;

/// The first promise holds for a reason that takes a solver to see, and the second is false.
const PROGRAM: &str = "
(define (holds a b c) (if (or (= a b) (= b c) (= a c)) 0 'all-differ))
(define (breaks a b c) (if (or (= a b) (= b c)) 0 'neighbours-differ))
(define bit/c (integer-in 0 1))
(provide (contract-out [holds (-> bit/c bit/c bit/c number?)] [breaks (-> bit/c bit/c bit/c number?)]))";

/// `tools` is the only folder in which to look for the solver.
fn verify(solver: &str, tools: Option<&Path>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("triples.sch"), PROGRAM).unwrap();
    let mut command = scvc();
    command.args(["verify", "triples.sch", "--format=json", "--solver", solver]).current_dir(&folder);
    run(command.envs(tools.map(|tools| ("PATH", tools))), "")
}

/// The statuses of the two promises.
fn statuses(ran: &Ran) -> Vec<String> {
    let report: Value = serde_json::from_str(&ran.output).unwrap_or_else(|_| panic!("no report: {ran}"));
    let promises = report["checks"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|check| check["kind"] == "contract" && check["expected"] == "number?");
    promises.map(|check| check["status"].as_str().unwrap().into()).collect()
}

#[test]
fn the_installed_solvers_agree() {
    for solver in ["z3"].into_iter().chain(["cvc5", "cvc4"].into_iter().filter(|tool| is_installed(tool))) {
        assert_eq!(statuses(&verify(solver, None)), ["proved", "fails"], "with {solver}");
    }
    assert_eq!(statuses(&verify("none", None)), ["unproved", "fails"]);
}

#[test]
fn a_broken_solver_is_named_and_proves_nothing() {
    for (script, cause) in [(None, "is not installed"), (Some("exit 9"), "ended"), (Some("echo eh"), "unexpected")] {
        let tools = tempfile::tempdir().unwrap();
        if let Some(script) = script {
            std::fs::write(tools.path().join("cvc5"), format!("#!/bin/sh\n{script}\n")).unwrap();
            std::fs::set_permissions(tools.path().join("cvc5"), PermissionsExt::from_mode(0o755)).unwrap();
        }
        let ran = verify("cvc5", Some(tools.path()));
        assert!(ran.errors.contains("cvc5") && ran.errors.contains(cause), "{ran}");
        assert_eq!(statuses(&ran), ["unproved", "fails"]);
    }
}
