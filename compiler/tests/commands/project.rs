//! `scvc verify` on a folder: each fault once, the baseline and the cache.

use std::fs;

use crate::common::{Ran, run};
use crate::{DOUBLE, Desk};

const SHARE: &str = "#lang racket
(define (share total) (/ total {- total 4}))
(provide (contract-out [share (-> natural? real?)]))
";
const USER: &str = "#lang racket\n(require \"../share.rkt\")\n(share (random 9))\n";

fn project() -> Desk {
    let hidden = [("src/.old/bad.rkt", "("), ("src/compiled/bad.rkt", "("), ("src/info.rkt", "(")];
    Desk::with(&[&[("src/share.rkt", SHARE), ("src/a/one.rkt", USER), ("src/a/two.rkt", USER)], &hidden[..]].concat())
}

fn edit(desk: &Desk, name: &str, from: &str, to: &str) {
    fs::write(desk.path(name), String::from_utf8(desk.read(name)).unwrap().replace(from, to)).unwrap();
}

#[test]
fn a_fault_appears_once_however_many_files_reach_it() {
    let desk = project();
    let human = desk.scvc(&["verify", "src"]).exits(1).output;
    assert_eq!(human.matches("`/` fails in").count(), 1, "{human}");
    assert!(human.lines().last().unwrap().starts_with("3 files: "), "{human}");
    assert_eq!(desk.scvc(&["verify", "--format=json", "src"]).exits(1).output.lines().count(), 3);

    edit(&desk, "src/share.rkt", "total 4", "totl 4");
    assert_eq!(desk.scvc(&["verify", "src"]).exits(2).errors.matches("error:").count(), 1);
    fs::create_dir(desk.path("empty")).unwrap();
    desk.scvc(&["verify", "empty"]).exits(2).says("no .rkt or .sch file");
}

#[test]
fn sarif_has_fingerprints_and_tells_of_a_file_that_failed() {
    let desk = project();
    fs::write(desk.path("src/lost.rkt"), "#lang racket\n(|{0}|)").unwrap();
    let run = || desk.scvc(&["verify", "--format=sarif", "src"]).exits(2).json()["runs"][0].clone();
    let before = run();
    assert_eq!(before["results"].as_array().unwrap().len(), 1);
    assert!(before["tool"]["driver"]["rules"][0]["help"]["text"].is_string());
    assert_eq!(before["invocations"][0]["executionSuccessful"], false);
    let notification = &before["invocations"][0]["toolExecutionNotifications"][0];
    assert!(notification["message"]["text"].as_str().unwrap().contains("{{0}}"), "{notification}");
    assert_eq!(notification["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "src/lost.rkt");

    edit(&desk, "src/share.rkt", "(define", "\n\n(define");
    assert_eq!(run()["results"][0]["partialFingerprints"], before["results"][0]["partialFingerprints"]);
}

#[test]
fn a_baseline_hides_what_it_lists_and_nothing_else() {
    let desk = project();
    desk.scvc(&["verify", "src", "--write-baseline=known"]).exits(0).says("1 open check recorded");
    let gate = || desk.scvc(&["verify", "src", "--baseline=known"]);
    edit(&desk, "src/share.rkt", "(define", ";; Moved down.\n(define");
    let passed = gate().exits(0).output;
    assert!(passed.lines().count() == 1 && passed.contains("1 in the baseline"), "{passed}");
    desk.shell("cd src/a && $0 verify ../share.rkt --baseline=../../known").exits(0);

    edit(&desk, "src/share.rkt", "(/ total {- total 4})", "(if (even? total) (/ total {- total 4}) (/ 1 (- total 5)))");
    assert!(gate().exits(1).output.contains("(share 5)"));
    edit(&desk, "src/share.rkt", "total 4}) (/ 1 (- total 5)", "total -4}) (/ 1 (+ total 5)");
    gate().exits(0).says("no longer needs its entry");
}

#[test]
fn a_wrong_baseline_is_refused_and_no_other_file_is_replaced() {
    let desk =
        Desk::with(&[("a.rkt", DOUBLE), ("notes", "mine"), ("cut", "scvc baseline 1\n{"), ("new", "scvc baseline 2")]);
    desk.scvc(&["verify", "a.rkt", "--write-baseline=notes"]).exits(2).says("is no baseline");
    assert_eq!(desk.read("notes"), b"mine");
    for (name, words) in
        [("notes", "is no baseline"), ("cut", "cut:2:"), ("new", "later release"), ("lost", "cannot read")]
    {
        desk.scvc(&["verify", "a.rkt", &format!("--baseline={name}")]).exits(2).says(words);
    }
}

#[test]
fn termination_is_a_kind_of_check_in_every_format_the_cache_and_the_baseline() {
    let walk = "#lang racket
(define (down n) (if (zero? n) 0 (down (- n 1))))
(define (half n) (if (zero? n) 0 (half (- n 2))))
(provide (contract-out [down (-> natural? any)] [half (-> natural? any)]))
";
    let desk = Desk::with(&[("walk.rkt", walk)]);
    let verify = |flags: &[&str]| -> Ran {
        run(desk.command(&[&["verify", "walk.rkt"], flags].concat()).env("XDG_CACHE_HOME", desk.path("cache")), "")
    };
    verify(&[]).exits(0);
    for _first_and_cached in 0..2 {
        let report = verify(&["--termination", "--format=json"]).exits(1).json();
        let loops = report["checks"].as_array().unwrap().iter().filter(|check| check["kind"] == "termination");
        let loops: Vec<_> = loops.map(|it| format!("{} {} {}", it["line"], it["subject"], it["status"])).collect();
        assert_eq!(loops, [r#"2 "down" "proved""#, r#"3 "half" "unproved""#]);
    }
    assert!(verify(&["--termination"]).exits(1).output.contains("cannot prove that `half` ends"));
    let sarif = verify(&["--termination", "--format=sarif"]).exits(1).json()["runs"][0].clone();
    assert_eq!(sarif["results"][0]["ruleId"], "termination");
    assert!(sarif["tool"]["driver"]["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == "termination"));

    verify(&["--termination", "--write-baseline=known"]).exits(0).says("1 open check recorded");
    verify(&["--termination", "--baseline=known"]).exits(0);
    assert_eq!(verify(&["--baseline=known"]).exits(0).errors, "");
    edit(&desk, "walk.rkt", "(zero? n) 0 (half", "(<= n 0) 0 (half");
    verify(&["--termination", "--baseline=known"]).exits(0).says("no longer needs its entry for termination of half");
}

#[test]
fn the_cache_follows_every_file_and_option_that_a_verdict_rests_on() {
    let desk = project();
    let verify = |flags: &[&str]| -> Ran {
        let mut command = desk.command(&[&["verify", "--format=json", "src/a/one.rkt"], flags].concat());
        run(command.env("XDG_CACHE_HOME", desk.path("cache")), "")
    };
    let entries =
        || desk.path("cache/scvc/verdicts").read_dir().unwrap().map(|it| it.unwrap().path()).collect::<Vec<_>>();
    let written = || fs::metadata(&entries()[0]).map(|it| std::os::unix::fs::MetadataExt::ino(&it)).unwrap();
    let first = verify(&["--no-cache"]).exits(1).json();
    assert!(!desk.path("cache").exists());
    verify(&[]).exits(1);
    let entry = written();
    assert_eq!(verify(&[]).exits(1).json()["checks"], first["checks"]);
    assert_eq!(written(), entry, "the second run verified the file again");

    let damaged = fs::read_to_string(&entries()[0]).unwrap().replace("\"is_reached\":true", "\"is_reached\":false");
    fs::write(&entries()[0], damaged).unwrap();
    assert_eq!(verify(&[]).exits(1).json()["checks"], first["checks"]);
    assert_eq!(verify(&["--no-counterexamples"]).exits(1).json()["summary"]["fails"], 0);
    edit(&desk, "src/share.rkt", "{- total 4}", "{+ total 4}");
    verify(&[]).exits(0);
    fs::remove_file(desk.path("src/share.rkt")).unwrap();
    verify(&[]).exits(2);
}
