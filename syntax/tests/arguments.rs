//! The library against Racket, on generated arguments. `tests/arguments/draw.rkt` draws calls of each
//! function and runs them. The evaluator must give the same results, or the same kind of error.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SEED` | chooses the calls |
//! | `CALLS` | how many that succeed are wanted of each function |
//! | `EVERY` | 1 compares every function; a larger number takes a sample |
//! | `ONLY` | the functions and libraries to compare, written as in `tests/arguments/skipped.txt` |

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use scvc_syntax::eval;
use scvc_syntax::expand::catalogue::{self, Sort};
use scvc_syntax::expand::{STACK_BYTES, load, load_text};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/arguments");

/// One Racket 8.7 process that is given them all hangs or runs out of memory after several hundred.
const FUNCTIONS_PER_RACKET: usize = 50;

struct Call<'t> {
    /// The library and the name.
    function: &'t str,
    expression: &'t str,
    under_racket: &'t str,
}

#[test]
fn the_library_agrees_with_racket() {
    if !scvc_test_tools::is_installed("racket") {
        return;
    }
    let compare = || {
        let drawn: String = functions().chunks(FUNCTIONS_PER_RACKET).map(|some| draw(&some.concat())).collect();
        let calls: Vec<Call> = drawn.lines().map(parse).collect();
        assert!(!calls.is_empty(), "no call was drawn");
        println!("{} calls", calls.len());
        calls.chunk_by(|left, right| left.function == right.function).map(differences).collect::<String>()
    };
    let report = thread::Builder::new().stack_size(STACK_BYTES).spawn(compare).unwrap().join().unwrap();
    assert!(report.is_empty(), "these calls differ:\n{report}");
}

/// A line for each function to compare, with its library and its name.
fn functions() -> Vec<String> {
    let is_wanted = |function: &String| match env::var("ONLY") {
        Ok(only) => is_listed(function, &only),
        Err(_) => !is_listed(function, include_str!("../../tests/arguments/skipped.txt")),
    };
    let entries = catalogue::entries().into_iter().filter(|it| it.sort != Sort::Form && it.added_in().is_none());
    // A library such as `racket/match+1` stands for names that only macros see.
    let entries = entries.filter(|it| !it.library.is_some_and(|library| library.contains('+')));
    let functions = entries.filter_map(|entry| Some(format!("{} {}\n", entry.library?, entry.public_name())));
    // A new function leaves the rest of the sample as it was.
    let every: u32 = setting("EVERY", "8").parse().unwrap();
    let is_sampled = |function: &String| function.bytes().map(u32::from).sum::<u32>().is_multiple_of(every);
    functions.filter(is_wanted).filter(is_sampled).collect()
}

/// Whether the list has the function's name or its library.
fn is_listed(function: &str, list: &str) -> bool {
    let mut words = list.lines().filter(|line| !line.starts_with(';')).flat_map(str::split_whitespace);
    let matches = |word: &str, name: &str| word.strip_suffix('*').map_or(name == word, |start| name.starts_with(start));
    words.any(|word| function.split_whitespace().any(|name| matches(word, name)))
}

fn setting(name: &str, usual: &str) -> String {
    env::var(name).unwrap_or(usual.into())
}

fn draw(functions: &str) -> String {
    let mut racket = Command::new("racket");
    racket.arg(format!("{FOLDER}/draw.rkt")).args([setting("SEED", "0"), setting("CALLS", "4")]);
    // The evaluator's time zone is UTC.
    let mut child = racket.env("TZ", "UTC").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(functions.as_bytes()).unwrap();
    let printed = child.wait_with_output().unwrap();
    let text = String::from_utf8(printed.stdout).unwrap();
    assert!(printed.status.success(), "Racket failed after: {}", text.lines().last().unwrap_or_default());
    text
}

fn parse(line: &str) -> Call<'_> {
    let [function, expression, under_racket] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
    Call { function, expression, under_racket }
}

/// Runs the calls of one function, except those that scvc refuses as its limit.
fn differences(calls: &[Call]) -> String {
    let (library, name) = calls[0].function.split_once(' ').unwrap();
    let header = format!(
        "#lang racket (require racket/fixnum racket/flonum compatibility/mlist (only-in {library} [{name} tested]))"
    );
    let is_refused = |call: &&Call| {
        let loaded = load_text(
            "call.rkt",
            &format!("{header} (define outcome void) (define of-any-arity void) {}", call.expression),
        );
        loaded.is_err_and(|rejected| rejected.to_string().contains(" with "))
    };
    let mut report = String::new();
    let mut calls: Vec<&Call> = calls.iter().collect();
    let mut outcomes = evaluate(&header, &calls);
    if outcomes.is_err() {
        calls.retain(|call| !is_refused(call));
        outcomes = evaluate(&header, &calls);
    }
    let outcomes = outcomes.unwrap_or_else(|refusal| refusal.replace('\n', " "));
    for (call, under_scvc) in calls.iter().zip(outcomes.lines()).filter(|(call, line)| !agree(call, line)) {
        let Call { function, expression, under_racket } = call;
        writeln!(report, "{function}: {expression}\n    Racket: {under_racket}\n    scvc:   {under_scvc}").unwrap();
    }
    report
}

fn agree(call: &Call, under_scvc: &str) -> bool {
    let is_stricter = || is_listed(call.function, include_str!("../../tests/arguments/stricter.txt"));
    call.under_racket == under_scvc || (under_scvc == "error: contract" && is_stricter())
}

/// A line for each call that was run, and then one that says how the program ended.
fn evaluate(header: &str, calls: &[&Call]) -> Result<String, String> {
    let lines: String = calls.iter().map(|call| format!("(displayln {})\n", call.expression)).collect();
    let (main, source) = (format!("{FOLDER}/calls.rkt"), format!("{header} (require \"outcome.rkt\")\n{lines}"));
    let loader = |path: &str| match path.ends_with("calls.rkt") {
        true => Ok(source.clone().into_bytes()),
        false => fs::read(path).map_err(|error| error.to_string()),
    };
    let program = load(&main, &loader).map_err(|rejected| rejected.to_string())?;
    let outcome = eval::run(&program, &eval::Settings::default());
    Ok(format!("{}{:?} {:?}", outcome.output, outcome.ending, outcome.errors))
}
