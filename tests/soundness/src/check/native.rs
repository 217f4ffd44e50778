//! Builds a subject with the `scvc` command, and compares the binaries with each other and with the
//! evaluator.

use std::path::{Path, PathBuf};

use scvc_core::{Expr, Program};
use scvc_eval::Outcome;

use super::process::{Ran, limited, run};
use super::{Agreed, Disagreement};
use crate::{Count, Subject, Tally};

pub(super) const BUILD_SECONDS: u32 = 120;
const LIMITS: [(&str, &str); 2] = [("SCVC_HEAP_MB", "2048"), ("SCVC_STACK_MB", "1024")];

/// A run that the evaluator finished in fewer steps is short enough to collect at every allocation.
const STRESSED_STEPS: u64 = 20_000;
const STRESSED_INPUTS: usize = 2;

/// Whether all the code that runs is known.
pub(super) fn can_build(program: &Program) -> bool {
    let mut is_known = true;
    for form in program.modules.iter().filter(|module| module.runs).flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| is_known &= !matches!(expr, Expr::Unknown(_)));
    }
    is_known
}

/// A way to build, and the fault if its binary does not do what the first one does, plainly or under stress.
struct Build {
    flags: &'static [&'static str],
    differs: &'static str,
    differs_under_stress: Option<&'static str>,
}

const MONITORED: Build = Build {
    flags: &[],
    differs: "the monitored program varies",
    differs_under_stress: Some("collector stress changes the monitored program"),
};
const OPTIMISED: Build = Build {
    flags: &["-O"],
    differs: "-O changes the program",
    differs_under_stress: Some("collector stress changes the -O program"),
};
const AUDITED: Build =
    Build { flags: &["--audit"], differs: "--audit changes the program", differs_under_stress: None };

/// The first binary is compared with the evaluator, and the others with the first.
pub(super) fn check(
    scvc: &Path,
    only_optimised: bool,
    subject: &Subject,
    outcomes: &[Outcome],
    tally: &mut Tally,
) -> Agreed {
    let (sources, folder) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let source = subject.write_into(sources.path())?;
    let builds: &[Build] = if only_optimised { &[OPTIMISED] } else { &[MONITORED, OPTIMISED, AUDITED] };
    let binaries = builds
        .iter()
        .enumerate()
        .map(|(index, it)| build(scvc, &source, it.flags, &folder.path().join(index.to_string())));
    let binaries = binaries.collect::<Agreed<Vec<_>>>()?;
    let mut has_failed = false;
    for (index, (input, outcome)) in subject.inputs.iter().zip(outcomes).enumerate() {
        let run = |binary: &Path, seconds, stressed| execute(binary, subject, input, seconds, stressed);
        let reference = run(&binaries[0], subject.seconds, false)?;
        let expected = Ran::of(outcome).filter(|_| !subject.evaluator_differs);
        agrees_with_evaluator(reference.as_ref(), expected).map_err(|fault| fault.on(input))?;
        let Some(reference) = reference else { continue };
        let is_stressed = index < STRESSED_INPUTS && outcome.exit_code().is_some() && outcome.steps < STRESSED_STEPS;
        let plain = builds.iter().zip(&binaries).skip(1).map(|(build, binary)| (build.differs, binary, false));
        let stressed = builds.iter().zip(&binaries).filter(|_| is_stressed);
        let stressed = stressed.filter_map(|(build, binary)| Some((build.differs_under_stress?, binary, true)));
        for (kind, binary, stressed) in plain.chain(stressed) {
            let ran = run(binary, 4 * subject.seconds, stressed)?;
            if ran.as_ref() != Some(&reference) {
                return Err(Disagreement::new(kind, format!("from {reference}\nto {}", shown(ran.as_ref()))).on(input));
            }
        }
        tally.add(Count::NativeRuns, true);
        has_failed |= reference.code != 0;
    }
    tally.add(Count::Compiled, true);
    tally.add(Count::InEveryBuild, !only_optimised);
    tally.add(Count::FailedNatively, has_failed);
    Ok(())
}

/// Each binary has a folder of its own, so that all can have one name.
fn build(scvc: &Path, source: &Path, flags: &[&str], folder: &Path) -> Agreed<PathBuf> {
    std::fs::create_dir(folder)?;
    let binary = folder.join("program");
    match run(limited(scvc, BUILD_SECONDS).arg("build").arg(source).args(flags).arg("-o").arg(&binary), "")? {
        Some(built) if built.code == 0 => Ok(binary),
        other => Err(Disagreement::new("the build fails", format!("with {flags:?}: {}", shown(other.as_ref())))),
    }
}

/// Gives nothing if time or memory ran out, which `-O` may change. Timings are left out.
fn execute(binary: &Path, subject: &Subject, input: &str, seconds: u32, stressed: bool) -> Agreed<Option<Ran>> {
    let mut command = limited(binary, seconds);
    command.args(&subject.arguments).envs(LIMITS).envs(stressed.then_some(("SCVC_GC_STRESS", "1")));
    Ok(run(&mut command, input)?.filter(|ran| !ran.errors.contains("out of memory")).map(untimed))
}

fn untimed(ran: Ran) -> Ran {
    Ran { errors: ran.errors.split_inclusive('\n').filter(|line| !line.ends_with(" ms\n")).collect(), ..ran }
}

fn agrees_with_evaluator(native: Option<&Ran>, expected: Option<Ran>) -> Agreed {
    if let Some(crashed) = native.filter(|ran| ran.code < 0) {
        return Err(Disagreement::new("the program crashes", crashed));
    }
    let Some(expected) = expected.map(untimed) else { return Ok(()) };
    if native.is_some_and(|ran| ran.gist() == expected.gist()) {
        return Ok(());
    }
    let detail = format!("evaluator: {expected}\nnative: {}", shown(native));
    Err(Disagreement::new("native code differs from the evaluator", detail))
}

fn shown(ran: Option<&Ran>) -> String {
    ran.map_or("no end within the limits".into(), Ran::to_string)
}
