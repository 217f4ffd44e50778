//! Tests of single passes, one for each file in `compiler/tests/passes`. `tests/README.md` describes the files.

use std::path::{Path, PathBuf};

use scvc_verifier::Verdicts;

use super::*;
use crate::backend::{Checks, Input, Instrument};

const HEADER: &str = ";; passes: ";
/// The rest of a file, from this line on, is what the test expects.
const EXPECTED: &str = "#| before\n";

type Pass = fn(&mut Unit);

const PASSES: [(&str, Pass); 25] = [
    ("tidy", |unit| unit.functions.values_mut().for_each(tidy::tidy)),
    ("simplify", |unit| each_function(unit, simplify::simplify)),
    ("dead", |unit| each_function(unit, dead::remove)),
    ("thread", |unit| each_function(unit, thread::thread)),
    ("promote", |unit| each_function(unit, promote::promote)),
    ("unpack", |unit| each_function(unit, unpack::unpack)),
    ("loops", |unit| {
        for (id, function) in unit.functions.iter_mut().filter(|(_, function)| function.role == Role::Internal) {
            loops::close_loops(function, id);
            tidy::tidy(function);
        }
    }),
    ("clean", |unit| unit.functions.keys().for_each(|id| clean(unit, id))),
    ("prune", prune::prune),
    ("infer", infer::infer),
    ("inline", |unit| _ = inline::inline(unit, Stage::Bodies)),
    ("inline-last", |unit| _ = inline::inline(unit, Stage::Last)),
    ("specialise", |unit| _ = specialise::specialise(unit)),
    ("pack", pack::pack),
    ("dispatch", dispatch::dispatch),
    ("conses", conses::build_forwards),
    ("unroll", recursion::unroll),
    ("spread", results::spread),
    ("unbox", results::unbox),
    ("sink", |unit| unit.functions.values_mut().for_each(|function| sink::sink(function, &unit.tables))),
    ("spill", |unit| unit.functions.values_mut().for_each(|function| spill::spill_beyond(function, 2, 1))),
    ("wrap", wrap_all),
    ("speculate", speculate::speculate),
    ("latches", |unit| unit.functions.values_mut().for_each(loops::copy_latches)),
    ("peel", peel::peel),
];

fn each_function(unit: &mut Unit, pass: fn(&mut Function, &Tables) -> bool) {
    for function in unit.functions.values_mut() {
        pass(function, &unit.tables);
        tidy::tidy(function);
    }
}

fn files() -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/passes");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// The passes that a file names. It tests the last.
fn passes_of(text: &str) -> Vec<&str> {
    text.lines().find_map(|line| line.strip_prefix(HEADER)).expect("a test names its passes").split(' ').collect()
}

/// The IR of the functions whose names start with `f`, before and after the last pass.
fn outcome(source: &str) -> String {
    let program = scvc_syntax::expand::load_text("test.rkt", source).unwrap_or_else(|fault| panic!("{fault}"));
    let Verdicts { residue, facts, .. } = &Verdicts::default();
    let input = Input { program: &program, checks: Checks::Kept(residue), facts, instrument: Instrument::None };
    let mut unit = crate::lower::lower(&input);
    unit.tables.mark_readers = MarkReaders::of(&unit);
    // Only one pass is about entries.
    let role = if passes_of(source).last() == Some(&"inline-last") { Role::Entry } else { Role::Internal };
    let shown = |unit: &Unit| -> String {
        let is_shown = |function: &Function| function.name.starts_with('f') && function.role == role;
        let functions = unit.functions.iter().filter(|(_, function)| is_shown(function) && function.has_code());
        functions.map(|(id, function)| format!("{id} {function}")).collect()
    };
    let mut before = String::new();
    for name in passes_of(source) {
        let (_, pass) = PASSES.iter().find(|(own, _)| *own == name).unwrap_or_else(|| panic!("`{name}` is no pass"));
        before = shown(&unit);
        run(&mut unit, name, pass);
    }
    let after = shown(&unit);
    format!("{EXPECTED}{before}|#\n#| after\n{}|#\n", if after == before { "unchanged\n" } else { &after })
}

#[test]
fn each_pass_gives_the_expected_ir() {
    let mut faults = String::new();
    for (path, text) in files() {
        let source = text.split_once(EXPECTED).map_or(&*text, |(source, _)| source);
        let actual = source.to_owned() + &outcome(source);
        if actual != text && std::env::var_os("BLESS").is_some() {
            std::fs::write(path, actual).unwrap();
        } else if actual != text {
            faults += &format!("{} differs, and BLESS=1 would make it:\n{actual}\n", path.display());
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn each_pass_changes_the_ir_of_some_test() {
    let files = files();
    for (name, _) in PASSES {
        let changes =
            |(_, text): &(_, String)| passes_of(text).last() == Some(&name) && !text.contains("\nunchanged\n");
        assert!(files.iter().any(changes), "no test shows what `{name}` does");
    }
}
