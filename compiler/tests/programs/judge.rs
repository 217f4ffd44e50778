//! Whether scvc does what a case expects.

use std::path::Path;
use std::process::Command;

use libtest_mimic::Failed;
use scvc_test_tools::quick_linker;
use serde_json::Value;

use crate::case::Case;
use crate::common::{Ran, run, scvc};
use crate::reference;

macro_rules! require {
    ($condition:expr, $($complaint:tt)+) => {
        if !$condition {
            return Err(format!($($complaint)+).into());
        }
    };
}

pub fn judge(case: &Case) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    match case.expectation() {
        ("output" | "blame" | "error", _) => runs(case, folder.path()),
        ("refused", cause) => is_refused(case, cause, folder.path()),
        ("proved", _) => has_twin(case).and_then(|()| is_proved(case, &case.words("flags"))),
        ("unsafe", party) => open_against(case, party).map(drop),
        ("fails", party) => has_counterexample(case, party, folder.path()),
        (other, _) => Err(format!("unknown expectation {other:?}").into()),
    }
}

/// The program does the same with every check, with those that are not proved, and under audit.
fn runs(case: &Case, folder: &Path) -> Result<(), Failed> {
    evaluates(case).map_err(|failed| format!("on the evaluator: {}", failed.message().unwrap_or_default()))?;
    let mut first: Option<Ran> = None;
    for flags in [&[][..], &["-O"], &["--audit"]] {
        let ran = build_and_run(case, flags, folder)?;
        ends_as_expected(case, &ran)
            .map_err(|failed| format!("with {flags:?}: {}", failed.message().unwrap_or_default()))?;
        let errors = case.marked(";;!");
        require!(errors.is_empty() || ran.errors == errors, "with {flags:?}: wanted the errors\n{errors}but got {ran}");
        let errors = &first.get_or_insert(ran.clone()).errors;
        require!(ran.errors == *errors, "with {flags:?} the message changes from\n{errors}to\n{}", ran.errors);
    }
    match case.key("removed") {
        None => Ok(()),
        Some("all") => is_proved(case, &["--closed"]),
        Some(other) => Err(format!("unknown value {other:?} for `removed`").into()),
    }
}

/// The reference evaluator does what is expected too, as far as its fuel and its sandbox let it go.
fn evaluates(case: &Case) -> Result<(), Failed> {
    if case.key("evaluator") == Some("no") || case.key("env").is_some() {
        return Ok(());
    }
    let (outcome, output) = (reference::evaluate(case)?, case.marked(";;>"));
    let Some(code) = outcome.exit_code() else {
        require!(output.starts_with(&outcome.output), "wanted the output\n{output}but got\n{}", outcome.output);
        return Ok(());
    };
    ends_as_expected(case, &Ran { code: Some(code.into()), output: outcome.output, errors: outcome.errors })
}

fn build_and_run(case: &Case, flags: &[&str], folder: &Path) -> Result<Ran, Failed> {
    let program = folder.join("program");
    let built = run(
        scvc()
            .env("COMPILER_PATH", quick_linker(env!("CARGO_TARGET_TMPDIR")))
            .arg("build")
            .arg(&case.path)
            .args(flags)
            .arg("-o")
            .arg(&program),
        "",
    );
    require!(built.code == Some(0), "build {flags:?} gave {built}");
    require!(!built.errors.contains("a fault in the verifier"), "build {flags:?} gave {built}");
    let settings = case.words("env").into_iter().filter_map(|setting| setting.split_once('='));
    let mut command = Command::new(program);
    Ok(run(command.args(case.words("args")).envs(settings).current_dir(folder), case.key("stdin").unwrap_or_default()))
}

fn ends_as_expected(case: &Case, ran: &Ran) -> Result<(), Failed> {
    let (kind, detail) = case.expectation();
    let output = case.marked(";;>");
    require!(ran.code == Some(i32::from(kind != "output")), "wrong exit code: {ran}");
    require!(ran.output == output, "wanted the output\n{output}but got {ran}");
    require!(kind != "blame" || case.blamed(&ran.errors) == Some(detail), "{detail} is not blamed: {ran}");
    require!(kind != "error" || ran.errors.contains(detail), "{detail:?} is not said: {ran}");
    Ok(())
}

fn is_refused(case: &Case, cause: &str, folder: &Path) -> Result<(), Failed> {
    let program = folder.join("program");
    let built = run(scvc().arg("build").arg(&case.path).arg("-o").arg(&program), "");
    require!(built.code == Some(2) && built.errors.contains(cause), "wanted a refusal with {cause:?}, but got {built}");
    require!(!program.exists(), "a refused build left an output");
    Ok(())
}

/// The checks that fail or are unproved.
fn open_checks(case: &Case, flags: &[&str]) -> Result<Vec<Value>, Failed> {
    let verified = run(scvc().args(["verify", "--format=json"]).args(flags).arg(&case.path), "");
    require!(matches!(verified.code, Some(0 | 1)), "verify gave {verified}");
    let report: Value = serde_json::from_str(&verified.output)?;
    let checks = report["checks"].as_array().cloned().unwrap_or_default();
    require!(!checks.is_empty(), "verify lists no checks");
    let open: Vec<_> =
        checks.into_iter().filter(|check| check["status"] == "fails" || check["status"] == "unproved").collect();
    require!(verified.code == Some(i32::from(!open.is_empty())), "the exit code belies the report: {verified}");
    Ok(open)
}

/// A proof means little unless the same program with one small bug is not proved.
fn has_twin(case: &Case) -> Result<(), Failed> {
    let stem = case.path.file_stem().unwrap_or_default().display();
    let twin = case.path.with_file_name(format!("{stem}-bug.{}", case.path.extension().unwrap_or_default().display()));
    let is_faulty = |twin: Case| matches!(twin.expectation().0, "fails" | "unsafe");
    require!(Case::read(twin.clone()).is_some_and(is_faulty), "there is no faulty twin {}", twin.display());
    Ok(())
}

fn is_proved(case: &Case, flags: &[&str]) -> Result<(), Failed> {
    let open = open_checks(case, flags)?;
    require!(open.is_empty(), "not proved: {:#}", Value::from(open));
    Ok(())
}

fn open_against(case: &Case, party: &str) -> Result<Vec<Value>, Failed> {
    let mut open = open_checks(case, &case.words("flags"))?;
    open.retain(|check| case.party(check["party"].as_str().unwrap_or_default()) == party);
    require!(!open.is_empty(), "UNSOUND: every check of {party} is proved");
    Ok(open)
}

fn has_counterexample(case: &Case, party: &str, folder: &Path) -> Result<(), Failed> {
    let open = open_against(case, party)?;
    let found = &open.iter().find(|check| check["status"] == "fails").ok_or("no counterexample")?["counterexample"];
    let (client, input) = (found["client"].as_str().unwrap_or_default(), found["input"].as_str().unwrap_or_default());
    let replayed = run(scvc().arg("run").arg(case.copy_with(client, folder)?), input);
    // Unknown code cannot be built into a program, so only the verifier's own run shows such a fault.
    if replayed.errors.contains("a program with unknown parts") {
        return Ok(());
    }
    let is_right_party = case.blamed(&replayed.errors).is_none_or(|blamed| blamed == party);
    require!(replayed.code == Some(1) && is_right_party, "the counterexample {client:?} gives {replayed}");
    Ok(())
}
