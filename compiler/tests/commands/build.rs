//! `scvc build` and `scvc run`.

use crate::{BANK, DOUBLE, Desk, common};

#[test]
fn the_output_is_named_after_the_source() {
    let desk = Desk::with(&[("source/double.rkt", DOUBLE)]);
    assert_eq!(desk.scvc(&["build", "source/double.rkt"]).exits(0).prints("").errors, "");
    desk.start("double", "").exits(0).prints("42\n");
    assert_eq!(desk.files(), ["double", "source"]);
}

#[test]
fn optimising_reports_in_one_line() {
    let built = Desk::with(&[("double.rkt", DOUBLE)]).scvc(&["build", "double.rkt", "-O"]).exits(0);
    assert_eq!(built.says(" checks removed, 0 kept, ").errors.lines().count(), 1);
}

#[test]
fn a_failing_check_is_a_warning_and_stays() {
    let desk = Desk::with(&[("bank.rkt", &BANK.replace("(read)", "11"))]);
    desk.scvc(&["build", "bank.rkt", "-O"]).exits(0).says("warning: bank breaks the contract on `withdraw`");
    desk.start("bank", "").exits(1).says("withdraw: broke its own contract");
}

#[test]
fn each_mode_makes_its_own_checks() {
    let desk = Desk::with(&[("bank.rkt", BANK)]);
    let run = |flags: &[&str], input| common::run(desk.command(&["run", "bank.rkt"]).args(flags), input);
    for flags in [&[][..], &["-O"], &["--audit"]] {
        run(flags, "11").exits(1).says("blaming: bank\n");
        run(flags, "x").exits(1).says("blaming: bank.rkt\n");
    }
    for flags in [&["--contracts=off"][..], &["--contracts=off", "-O"]] {
        run(flags, "11").exits(0).prints("-1\n");
        run(flags, "x").exits(1).says("-: contract violation");
    }
    run(&["--unchecked"], "11").exits(0).prints("-1\n");
}

#[test]
fn run_passes_arguments_and_the_exit_code_and_says_nothing() {
    let desk = Desk::with(&[("echo.rkt", "#lang racket\n(current-command-line-arguments)\n(exit 7)")]);
    let ran = desk.scvc(&["run", "-O", "echo.rkt", "--", "-O", "a b"]).exits(7).prints("'#(\"-O\" \"a b\")\n");
    assert_eq!(ran.errors, "");
    assert_eq!(desk.files(), ["echo.rkt"]);
}

#[test]
fn each_stage_can_be_emitted() {
    let desk = Desk::with(&[("double.rkt", DOUBLE)]);
    let emit = |stage: &str| desk.scvc(&["build", "double.rkt", &format!("--emit={stage}")]).exits(0).output;
    for (stage, mark) in [("core", "double"), ("plain", "double"), ("ir", "function0"), ("clif", "block0")] {
        assert!(emit(stage).contains(mark), "{}", emit(stage));
    }
    assert_eq!(emit("residual"), DOUBLE);
    assert_eq!(emit("obj"), "");
    assert!(desk.read("double.o").starts_with(b"\x7fELF"));
}

#[test]
fn the_residual_program_has_only_the_open_checks_and_runs() {
    let desk = Desk::with(&[("bank.rkt", &BANK.replace("(>/c 0)", "exact-integer?"))]);
    desk.scvc(&["build", "bank.rkt", "-O", "--emit=residual", "-o", "residual.txt"]).exits(0);
    let residual = String::from_utf8(desk.read("residual.txt")).unwrap();
    assert!(residual.contains("[withdraw (-> any/c exact-integer? (>=/c 0))]"), "{residual}");
    common::run(&mut desk.command(&["run", "residual.txt"]), "11").exits(1).says("blaming: bank\n");
}

#[test]
fn a_residual_comment_stays_out_of_strings() {
    let desk = Desk::with(&[("lines.rkt", "#lang racket\n(list (car (read)) \"one\ntwo\")\n")]);
    let residual = desk.scvc(&["build", "lines.rkt", "-O", "--emit=residual"]).exits(0).output;
    assert!(residual.contains("\"one\ntwo\") ; checks pair? in car"), "{residual}");
}

#[test]
fn a_source_file_is_never_overwritten() {
    let desk = Desk::with(&[("double", DOUBLE), ("other.rkt", BANK)]);
    std::os::unix::fs::symlink("double", desk.path("link")).unwrap();
    for output in [&[][..], &["-o", "link"], &["-o", "other.rkt"]] {
        desk.scvc(&[&["build", "double"], output].concat()).exits(2).says("it is a source file");
    }
    assert_eq!((desk.read("double"), desk.read("other.rkt")), (DOUBLE.into(), BANK.into()));
}

#[test]
fn a_faulty_source_gets_its_place_and_leaves_the_older_binary() {
    let desk = Desk::with(&[("typo.rkt", "#lang racket\n(displayln (lenght '()))"), ("typo", "older")]);
    desk.scvc(&["build", "typo.rkt"]).exits(2).says("typo.rkt:2:12").says("lenght");
    assert_eq!(desk.read("typo"), b"older");
}

#[test]
fn the_same_source_gives_the_same_binary_anywhere() {
    let (one, other) = (Desk::with(&[("bank.rkt", BANK)]), Desk::with(&[("deep/er/bank.rkt", BANK)]));
    one.scvc(&["build", "-O", "bank.rkt"]).exits(0);
    other.scvc(&["build", "-O", "deep/er/bank.rkt", "-o", "renamed"]).exits(0);
    assert!(one.read("bank") == other.read("renamed"));
}

#[test]
fn a_binary_needs_only_the_c_library() {
    let desk = Desk::with(&[("double.rkt", DOUBLE)]);
    desk.scvc(&["build", "double.rkt"]).exits(0);
    let needed = desk.shell("readelf --dynamic double | grep NEEDED").exits(0).output;
    let is_of_c = |line: &str| ["[libc.so", "[libm.so", "[ld-linux"].iter().any(|name| line.contains(name));
    assert!(needed.lines().all(is_of_c), "{needed}");
}

#[test]
fn collections_are_found_through_pltcollects() {
    let desk = Desk::with(&[("main.rkt", "#lang racket\n(require shapes shapes/square) (list sides (area 3))")]);
    let ran = desk.shell(
        "mkdir -p first second/shapes
         echo '#lang racket/base (provide sides) (define sides 4)' >second/shapes/main.rkt
         echo '#lang racket/base (provide area) (define (area side) (* side side))' >second/shapes/square.rkt
         PLTCOLLECTS=first:second: \"$0\" run main.rkt",
    );
    assert_eq!(ran.output, "'(4 9)\n", "{ran}");
    assert!(desk.scvc(&["run", "main.rkt"]).errors.contains("the library `shapes`"));
}

#[test]
fn a_file_runs_once_by_whatever_path_it_is_required() {
    let desk = Desk::with(&[("src/once.rkt", "#lang racket (displayln 'once)")]);
    let main =
        format!("#lang racket (require \"once.rkt\" \"../src/once.rkt\" (file {:?}))", desk.path("src/once.rkt"));
    std::fs::write(desk.path("src/main.rkt"), main).unwrap();
    common::run(desk.command(&["run", "main.rkt"]).current_dir(desk.path("src")), "").exits(0).prints("once\n");
}
