//! What goes wrong around scvc: its files, its linker, its reader and its verifier.

use std::os::unix::fs::PermissionsExt;

use scvc::pipeline::{Judged, Mode};
use scvc_verifier::{Config, Options};

use crate::common::{Ran, run};
use crate::{BANK, DOUBLE, Desk};

/// A desk with a source file and an older binary.
fn desk() -> Desk {
    Desk::with(&[("double.rkt", DOUBLE), ("double", "older")])
}

#[track_caller]
fn assert_untouched(desk: &Desk) {
    assert_eq!(desk.read("double"), b"older");
    assert_eq!(desk.files(), ["double", "double.rkt"]);
}

/// Runs scvc with a `cc` that writes half of its output and then does `script`.
fn with_linker(desk: &Desk, arguments: &[&str], script: &str) -> Ran {
    let find_output = "while [ \"$1\" != -o ]; do shift; done";
    let tools = Desk::with(&[("cc", &format!("#!/bin/sh\n{find_output}\necho half >\"$2\"\n{script}\n"))]);
    std::fs::set_permissions(tools.path("cc"), PermissionsExt::from_mode(0o755)).unwrap();
    run(desk.command(arguments).env("PATH", tools.path("")).env_remove("CC"), "")
}

#[test]
fn a_file_that_cannot_be_read_gets_its_cause() {
    let desk = Desk::with(&[("folder.rkt/inside", "")]);
    std::fs::write(desk.path("latin.rkt"), b"#lang racket\n\"caf\xe9\"").unwrap();
    for (file, cause) in [("lost.rkt", "no such file"), ("folder.rkt", "folder"), ("latin.rkt", "UTF-8")] {
        desk.scvc(&["build", file]).exits(2).says(file).says(cause);
    }
    desk.scvc(&["verify", "/dev/zero"]).exits(2).says("limit");
}

#[test]
fn an_output_that_cannot_be_written_is_refused_early() {
    let desk = Desk::with(&[("double.rkt", DOUBLE), ("double/inside", "")]);
    desk.scvc(&["build", "double.rkt"]).exits(2).says("it is a folder");
    desk.scvc(&["build", "double.rkt", "-o", "lost/double"]).exits(2).says("its folder does not exist");
}

#[test]
fn odd_paths_stay_text() {
    for name in ["-O x", "it's \"$(new)\";", "@list", "λ\\\n"] {
        let source = format!("{name}.rkt");
        let desk = Desk::with(&[(&source, DOUBLE), (&format!("{name}.d/empty"), "")]);
        let inside = format!("{name}.d/{name}");
        desk.scvc(&["build", "--", &source]).exits(0);
        desk.scvc(&["build", "-o", &inside, "--", &source]).exits(0);
        desk.start(name, "").prints("42\n");
        desk.start(&inside, "").prints("42\n");
        assert_eq!(desk.scvc(&["verify", "--format=json", "--", &source]).exits(0).json()["file"], source);
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = desk();
    for arguments in [&["verify", "double.rkt"][..], &["build", "--emit=core", "double.rkt"], &["completions", "zsh"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = desk.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((ended.status.code(), &*String::from_utf8_lossy(&ended.stderr)), (Some(0), ""));
    }
}

#[test]
fn a_full_disk_is_reported() {
    let desk = desk();
    desk.shell("\"$0\" verify double.rkt >/dev/full").exits(3).says("No space left");
    desk.scvc(&["build", "double.rkt", "-o", "/dev/full"]).exits(3).says("No space left");
    for flags in ["", "--emit=clif -o double"] {
        desk.shell(&format!("ulimit -f 1; exec \"$0\" build double.rkt {flags}")).exits(3).says("File too large");
    }
    assert_untouched(&desk);
}

#[test]
fn a_missing_linker_is_named() {
    let desk = desk();
    for command in ["build", "run"] {
        run(desk.command(&[command, "double.rkt"]).env("PATH", desk.path("")).env_remove("CC"), "").exits(3).says("cc");
    }
    assert_untouched(&desk);
}

#[test]
fn the_linker_is_the_one_that_cc_names() {
    let desk = Desk::with(&[("double.rkt", DOUBLE), ("my tools/link", "#!/bin/sh\necho \"given $1\" >&2; exit 1\n")]);
    std::fs::set_permissions(desk.path("my tools/link"), PermissionsExt::from_mode(0o755)).unwrap();
    let build = |compiler| run(desk.command(&["build", "double.rkt"]).env("CC", compiler), "");
    build("'my tools/link' '$(first word)'").exits(3).says("given $(first word)");
    build("lost-cc").exits(3).says("cannot find `lost-cc`");
    build("'cc").exits(3).says("CC has an unfinished quotation");
    build("env cc").exits(0);
    desk.start("double", "").prints("42\n");
}

#[test]
fn a_limit_on_addresses_is_shared_out() {
    let counting = "(define-syntax (count form) (datum->syntax form (length (syntax->list form))))\n(count a b)";
    let desk = Desk::with(&[("double.rkt", DOUBLE), ("macro.rkt", &format!("{DOUBLE}{counting}"))]);
    for megabytes in [300, 1150, 2200] {
        let limited = |command| desk.shell(&format!("ulimit -v {megabytes}000; exec \"$0\" {command}"));
        limited("verify --no-cache .").exits(0);
        limited("run -O macro.rkt").exits(0).prints("42\n3\n");
    }
}

#[test]
fn a_failing_linker_is_quoted() {
    let desk = desk();
    with_linker(&desk, &["build", "double.rkt"], "echo 'ld: no space' >&2; exit 1").exits(3).says("ld: no space");
    assert_untouched(&desk);
}

#[test]
fn an_interrupted_link_leaves_nothing_behind() {
    // A shell's background job ignores interrupts, and hands that down. A handled signal is not handed down.
    let acts_as_usual = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, acts_as_usual).unwrap();
    let desk = desk();
    for (command, signal) in [("build", "INT"), ("build", "TERM"), ("run", "INT")] {
        let ended = with_linker(&desk, &[command, "double.rkt"], &format!("kill -{signal} $PPID $$"));
        assert_eq!((ended.code, &*ended.errors), (None, ""));
        assert_untouched(&desk);
    }
}

#[test]
fn a_fault_in_the_verifier_keeps_every_check() {
    let desk = Desk::with(&[("bank.rkt", BANK)]);
    let build = || {
        let program = scvc::pipeline::load(desk.path("bank.rkt").to_str().unwrap()).unwrap();
        let judged = Judged::by(|_, _| panic!("a planted fault"), program, Mode::OPTIMISED);
        let warnings = judged.warnings().concat();
        scvc::backend::link(&judged.into_plain().object().unwrap(), &desk.path("bank")).unwrap();
        warnings
    };
    let warnings = scvc::isolate::on_large_stack(build).unwrap();
    assert_eq!(warnings, "every check is kept, after a fault in the verifier: a planted fault");
    desk.start("bank", "4").exits(0).prints("6\n");
    desk.start("bank", "11").exits(1).says("blaming: bank\n");
}

#[test]
fn the_end_of_the_budget_gives_a_warning_and_keeps_every_check() {
    let desk = Desk::with(&[("double.rkt", DOUBLE), ("bank.rkt", BANK)]);
    desk.scvc(&["verify", "--closed", "double.rkt"]).exits(0);
    desk.scvc(&["verify", "--closed", "--program-budget=5", "double.rkt"]).exits(1).says("budget of steps");
    desk.scvc(&["verify", "--closed", "--memory-budget=5", "double.rkt"]).exits(1).says("budget of memory");
    let build = || {
        let program = scvc::pipeline::load(desk.path("bank.rkt").to_str().unwrap()).unwrap();
        let verify = |program: &_, options: &Options| {
            scvc_verifier::verify_with(
                program,
                &Config { program_budget: Some(5), closed: options.closed, ..Config::default() },
            )
        };
        let judged = Judged::by(verify, program, Mode::OPTIMISED);
        let warnings = judged.warnings().concat();
        scvc::backend::link(&judged.into_plain().object().unwrap(), &desk.path("bank")).unwrap();
        warnings
    };
    assert!(scvc::isolate::on_large_stack(build).unwrap().ends_with("so every check is kept"));
    desk.start("bank", "4").exits(0).prints("6\n");
    desk.start("bank", "11").exits(1).says("blaming: bank\n");
}

#[test]
fn a_caller_may_spell_out_the_released_options() {
    let desk = Desk::with(&[("double.rkt", DOUBLE)]);
    let Options { model, solver, budget, search_budget, .. } = Options::default();
    let options = Options { closed: true, model, solver, simple: false, budget, counterexamples: true, search_budget };
    let verify = || {
        let program = scvc::pipeline::load(desk.path("double.rkt").to_str().unwrap()).unwrap();
        scvc_verifier::verify(&program, &options).checks
    };
    let checks = scvc::isolate::on_large_stack(verify).unwrap();
    assert!(!checks.is_empty() && checks.iter().all(|check| check.status == scvc_verifier::Status::Proved));
}
