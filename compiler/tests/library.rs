//! The library against Racket. Each `tests/library/TOPIC.rkt` calls functions on ordinary, edge and
//! wrong arguments, and `TOPIC.out` is what Racket prints for it (`make library-answers`). The
//! evaluator and the compiled program must print the same.

mod common;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Arguments, Failed, Trial};
use scvc_syntax::{eval, expand, table};

use self::common::{run, scvc};
use scvc_test_tools::quick_linker;

fn main() -> std::process::ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in the workspace");
    let topics = files_in(&root.join("tests/library"), "rkt");
    let mut trials = Vec::new();
    for topic in &topics {
        let name = topic.file_stem().unwrap_or_default().display();
        let (first, second, third) = (topic.clone(), topic.clone(), topic.clone());
        // The evaluator is a sandbox without directories.
        if !topic.ends_with("directories.rkt") {
            trials.push(Trial::test(format!("{name} evaluated"), move || agrees(&first, &evaluated(&first)?)));
        }
        trials.push(Trial::test(format!("{name} compiled"), move || agrees(&second, &compiled(&second, &[])?)));
        trials.push(Trial::test(format!("{name} audited"), move || agrees(&third, &compiled(&third, &["--audit"])?)));
    }
    trials.push(Trial::test("every primitive is probed", move || every_primitive_is_probed(&topics)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().expect("the folder can be listed").flatten().map(|entry| entry.path());
    let mut files: Vec<_> = entries.filter(|path| path.extension() == Some(extension.as_ref())).collect();
    files.sort();
    files
}

fn evaluated(topic: &Path) -> Result<String, Failed> {
    let path = topic.display().to_string();
    let evaluate = move || {
        let loader = |path: &str| std::fs::read(path).map_err(|error| error.to_string());
        let outcome = eval::run(&expand::load(&path, &loader)?, &eval::Settings::default());
        if outcome.exit_code() == Some(0) { Ok(outcome.output) } else { Err(format!("{:?}", outcome.ending).into()) }
    };
    std::thread::Builder::new().stack_size(expand::STACK_BYTES).spawn(evaluate)?.join().map_err(|_| "it panicked")?
}

fn compiled(topic: &Path, flags: &[&str]) -> Result<String, Failed> {
    let folder = tempfile::tempdir()?;
    let program = folder.path().join("program");
    let built = run(
        scvc()
            .env("COMPILER_PATH", quick_linker(env!("CARGO_TARGET_TMPDIR")))
            .arg("build")
            .arg(topic)
            .args(flags)
            .arg("-o")
            .arg(&program),
        "",
    );
    let ran = if built.code == Some(0) { run(Command::new(program).current_dir(&folder), "") } else { built };
    if ran.code == Some(0) { Ok(ran.output) } else { Err(format!("{:?}: {}", ran.code, ran.errors).into()) }
}

fn agrees(topic: &Path, output: &str) -> Result<(), Failed> {
    let expected = std::fs::read_to_string(topic.with_extension("out"))?;
    let differing = expected.lines().zip(output.lines()).filter(|(racket, scvc)| racket != scvc);
    let listing: String =
        differing.take(10).map(|(racket, scvc)| format!("\nRacket: {racket}\nscvc:   {scvc}")).collect();
    if expected == output { Ok(()) } else { Err(format!("the output differs{listing}").into()) }
}

fn every_primitive_is_probed(topics: &[PathBuf]) -> Result<(), Failed> {
    let text: String = topics.iter().map(std::fs::read_to_string).collect::<Result<_, _>>()?;
    let words: HashSet<&str> =
        text.split(|character: char| character.is_whitespace() || "()[]".contains(character)).collect();
    let rows = table::SECTIONS.iter().filter(|(heading, _)| *heading != "Drawing").flat_map(|(_, rows)| *rows);
    let missing: Vec<_> =
        rows.map(|row| row.name).filter(|name| !name.starts_with('%') && !words.contains(name)).collect();
    if missing.is_empty() { Ok(()) } else { Err(format!("no file in tests/library names {missing:?}").into()) }
}
