//! `scvc verify`.

use serde_json::{Value, json};

use crate::{BANK, DOUBLE, Desk};

#[test]
fn json_names_the_failing_check_and_a_client() {
    let module = BANK.split("(require").next().unwrap();
    let report = Desk::with(&[("bank.rkt", module)]).scvc(&["verify", "--format=json", "bank.rkt"]).exits(1).json();
    let checks = report["checks"].as_array().unwrap();
    let failing = checks.iter().find(|check| check["status"] == "fails").unwrap();
    let fields = ["kind", "party", "file", "line", "column", "expected"].map(|field| failing[field].clone());
    assert_eq!(Value::from(fields.to_vec()), json!(["contract", "bank", "bank.rkt", 4, 56, "(>=/c 0)"]));
    assert!(failing["counterexample"]["client"].as_str().unwrap().contains("(withdraw "), "{failing}");
    assert_eq!(report["summary"]["checks"], checks.len());
    assert_eq!(report["summary"]["assumed"], checks.iter().filter(|check| check["status"] == "assumed").count());
}

#[test]
fn the_exit_code_is_the_worst_of_all_files() {
    let desk = Desk::with(&[("bank.rkt", BANK), ("double.rkt", DOUBLE)]);
    desk.scvc(&["verify", "double.rkt"]).exits(0);
    desk.scvc(&["verify", "bank.rkt", "double.rkt"]).exits(1);
    let all = desk.scvc(&["verify", "--format=json", "bank.rkt", "lost.rkt", "double.rkt"]).exits(2).says("lost.rkt");
    assert_eq!(all.output.lines().count(), 2);
}

#[test]
fn sarif_is_one_log_with_columns_from_1() {
    let desk = Desk::with(&[("my bank.rkt", BANK), ("double.rkt", DOUBLE)]);
    let log = desk.scvc(&["verify", "--format=sarif", "my bank.rkt", "double.rkt"]).exits(1).json();
    assert_eq!(log["version"], "2.1.0");
    let results = log["runs"][0]["results"].as_array().unwrap();
    let places: Vec<_> = results.iter().map(|result| &result["locations"][0]["physicalLocation"]).collect();
    assert!(places.iter().all(|place| place["artifactLocation"]["uri"] == "my%20bank.rkt"), "{log:#}");
    assert!(places.iter().any(|place| place["region"]["startColumn"] == 57), "{log:#}");
}

#[test]
fn without_the_search_a_failing_check_is_unproved() {
    let desk = Desk::with(&[("first.sch", "(car (read))")]);
    let summary = |flags: &[&str]| {
        let report = desk.scvc(&[&["verify", "--format=json", "first.sch"], flags].concat()).exits(1).json();
        ["fails", "unproved"].map(|status| report["summary"][status].as_u64())
    };
    assert_eq!(summary(&[]), [Some(1), Some(0)]);
    assert_eq!(summary(&["--no-counterexamples"]), [Some(0), Some(1)]);
}
