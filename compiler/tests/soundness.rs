//! The soundness net on fixed seeds, small enough for every change. `make fuzz` runs it at length.

use std::path::Path;

use scvc_soundness::{Count, Effort, Hunt, Net, Subject, Tally, generate, generate_invariant, mutate};

fn natively() -> Net {
    Net { scvc: Some(env!("CARGO_BIN_EXE_scvc").into()), ..Net::default() }
}

fn in_repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

fn all_agree<S: IntoIterator<Item = Subject>>(net: Net, subjects: impl FnOnce() -> S + Send + 'static) -> Tally {
    let work = move || {
        let mut hunt = Hunt { shrinking: 200, ..Hunt::default() };
        for subject in subjects() {
            if let Some(test) = hunt.examine(&net, &subject) {
                panic!("\n{test}");
            }
        }
        hunt.tally
    };
    let worker = std::thread::Builder::new().stack_size(scvc_syntax::expand::STACK_BYTES).spawn(work).unwrap();
    worker.join().expect("all agree")
}

fn mutants_of(original: &Subject, count: usize) -> impl Iterator<Item = Subject> + use<> {
    mutate(original, 0).filter(|mutant| mutant.expand().is_ok()).take(count)
}

#[test]
fn the_verdicts_on_generated_programs_hold() {
    let tally = all_agree(Net::default(), || (0..60).map(generate));
    assert!(tally[Count::WithRemovedCheck] > 50 && tally[Count::WithBlame] > 20, "it does not bite:\n{tally}");
}

#[test]
fn the_verdicts_hold_however_little_the_verifier_tries() {
    for effort in [Effort::Simple, Effort::Budget(0), Effort::Budget(300)] {
        assert_eq!(all_agree(Net { effort, ..Net::default() }, || (60..80).map(generate))[Count::OnTightBudget], 20);
    }
}

#[test]
fn no_client_breaks_what_was_proved_open() {
    let tally = all_agree(Net { clients: true, ..Net::default() }, || (100..110).map(generate));
    assert_eq!(tally[Count::Attacked], 10);
}

#[test]
fn the_verdicts_on_invariants_hold_for_the_program_and_for_clients() {
    let tally = all_agree(Net { clients: true, ..Net::default() }, || (0..10).map(generate_invariant));
    assert!((1..10).contains(&tally[Count::WithBlame]), "it does not bite:\n{tally}");
}

#[test]
fn generated_programs_run_alike_in_every_build() {
    let tally = all_agree(natively(), || (200..206).map(generate));
    assert!(tally[Count::NativeRuns] > 40, "it does not bite:\n{tally}");
}

#[test]
fn generated_programs_run_alike_under_racket_if_it_is_installed() {
    if scvc_test_tools::is_installed("racket") {
        let portable = || (300..).map(generate).filter(|subject| subject.portable).take(3);
        assert_eq!(all_agree(Net { racket: true, ..Net::default() }, portable)[Count::ComparedWithRacket], 3);
    }
}

#[test]
fn a_generated_program_runs_like_its_residuals_under_racket_if_it_is_installed() {
    if scvc_test_tools::is_installed("racket") {
        let tally = all_agree(Net { residuals: natively().scvc, ..Net::default() }, || [generate(305)]);
        assert_eq!(tally[Count::WithChangedResidual], 1);
    }
}

#[test]
fn the_verdicts_on_mutants_of_the_traps_hold() {
    let tally = all_agree(Net::default(), || {
        let paths = in_repository("tests/traps").read_dir().unwrap().map(|entry| entry.unwrap().path());
        paths.flat_map(|path| mutants_of(&Subject { fuel: 100_000, ..Subject::read(&path).unwrap() }, 4))
    });
    assert!(tally[Count::WithBlame] > 10, "it does not bite:\n{tally}");
}

#[test]
fn a_mutant_of_a_game_runs_alike_in_every_build() {
    let tally = all_agree(natively(), || {
        let arguments = vec!["--replay".into(), in_repository("bench-games/traces/snake.txt").display().to_string()];
        mutants_of(&Subject { arguments, ..Subject::read(&in_repository("bench-games/snake.sch")).unwrap() }, 1)
    });
    assert_eq!(tally[Count::Compiled], 1);
}
