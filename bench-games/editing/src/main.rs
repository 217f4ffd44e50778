//! Measures how soon `scvc lsp` follows an edit with errors and with verdicts, and prints a table.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use clap::Parser;
use scvc_editing::Editor;
use serde_json::Value;

/// Each copy of it gets its own number in the place of `§`.
const SECTION: &str = include_str!("../section.txt");
const LINES: usize = 1_000;

/// Edits a module of 1,000 lines, and any other files, through the protocol. Nothing is written to them.
#[derive(Parser)]
struct Arguments {
    /// More Racket files to time
    files: Vec<PathBuf>,
    #[arg(long, default_value = "target/release/scvc")]
    scvc: PathBuf,
    /// How many times each edit is made
    #[arg(long, default_value_t = 11, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let sections = (0..LINES.div_ceil(SECTION.lines().count())).map(|number| SECTION.replace('§', &number.to_string()));
    let mut modules = vec![(PathBuf::from("stock.rkt"), format!("#lang racket\n{}", sections.collect::<String>()))];
    for file in &arguments.files {
        let text = std::fs::read_to_string(file).map_err(|error| format!("{}: {error}", file.display()))?;
        modules.push((file.clone(), text));
    }
    println!("| Module | Lines | Error, ms | Verdicts, ms | All counterexamples, ms |\n|---|--:|--:|--:|--:|");
    for (path, text) in modules {
        let [error, verdicts, all] = median_times(&arguments, &std::path::absolute(&path)?, &text);
        println!("| {} | {} | {error:.0} | {verdicts:.0} | {all:.0} |", path.display(), text.lines().count());
    }
    Ok(())
}

fn median_times(arguments: &Arguments, path: &Path, text: &str) -> [f64; 3] {
    let (mut editor, uri) = (Editor::start(Command::new(&arguments.scvc)), scvc_editing::uri(path));
    editor.initialise(path.parent().unwrap_or(path));
    editor.open(&uri, text);
    editor.settle();
    let rounds: Vec<[f64; 3]> = (0..arguments.rounds).map(|_| times(&mut editor, &uri, text)).collect();
    [0, 1, 2].map(|column| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[column]).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

/// Adds a function with a misspelt name in it, and then corrects that, which leaves a check that can fail. Each time is
/// from sending the edit to reading the diagnostic on the new line, in milliseconds.
fn times(editor: &mut Editor, uri: &str, text: &str) -> [f64; 3] {
    let with = |name: &str| format!("{text}\n(define (edited items) (car {name})) (provide edited)\n");
    let line = text.matches('\n').count() + 1;
    let since = |start: Instant| start.elapsed().as_secs_f64() * 1e3;
    let mut edit = |name: &str, code: Value| {
        let is_awaited = |shown: &Value| shown["range"]["start"]["line"] == line && shown["code"] == code;
        editor.heard.clear();
        let start = Instant::now();
        editor.change(uri, &with(name));
        editor.wait_until(|editor| editor.diagnostics(uri).iter().any(is_awaited));
        let first = since(start);
        editor.settle();
        (first, since(start))
    };
    let ((error, _), (verdicts, all)) = (edit("itmes", Value::Null), edit("items", "unproved".into()));
    [error, verdicts, all]
}
