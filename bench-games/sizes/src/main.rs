//! Measures how the cost of `scvc build -O` grows with the size of a program, and prints a table.

mod shapes;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use clap::builder::PossibleValuesParser;
use wait4::Wait4;

use self::shapes::SHAPES;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A program of so many times the usual size may take so many times the time, or any time that is short.
const GROWTH: usize = 10;
const MOST_SLOWDOWN: f64 = 15.0;
const SHORT_SECONDS: f64 = 2.0;
const MOST_MEGABYTES: f64 = 500.0;

/// Builds programs of several shapes at a usual size and at ten times that. Fails if the cost of one grows too fast.
#[derive(Parser)]
struct Arguments {
    /// Only the shapes with these names
    #[arg(value_parser = PossibleValuesParser::new(SHAPES.iter().map(|shape| shape.name)))]
    names: Vec<String>,
    #[arg(long, default_value = "target/release/scvc")]
    scvc: PathBuf,
    /// Print the programs at this size instead
    #[arg(long, value_name = "SIZE")]
    show: Option<usize>,
}

/// What a build takes, with its linker.
#[derive(Clone, Copy)]
struct Cost {
    /// Processor time, the user's and the system's.
    seconds: f64,
    /// The most resident memory.
    megabytes: f64,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Outcome<()> {
    let is_wanted = |name: &str| arguments.names.is_empty() || arguments.names.iter().any(|wanted| wanted == name);
    let shapes = SHAPES.iter().filter(|shape| is_wanted(shape.name));
    if let Some(size) = arguments.show {
        shapes.for_each(|shape| print!("{}", shape.program(size)));
        return Ok(());
    }
    let (folder, mut missed) = (tempfile::tempdir()?, Vec::new());
    println!("| Shape | Usual size | s | MB | Tenfold: s | MB | Slowdown |\n|---|--:|--:|--:|--:|--:|--:|");
    for shape in shapes {
        let cost = |size| build(&arguments.scvc, folder.path(), shape.name, &shape.program(size));
        let (usual, large) = (cost(shape.usual)?, cost(GROWTH * shape.usual)?);
        let [first, second] = [usual, large].map(|cost| format!("{:.2} | {:.0}", cost.seconds, cost.megabytes));
        println!("| {} | {} | {first} | {second} | {:.1} |", shape.name, shape.usual, large.seconds / usual.seconds);
        missed.extend((!scales(usual, large)).then_some(shape.name));
    }
    if missed.is_empty() { Ok(()) } else { Err(format!("the cost grows too fast for {}", missed.join(", ")).into()) }
}

fn scales(usual: Cost, large: Cost) -> bool {
    (large.seconds <= MOST_SLOWDOWN * usual.seconds || large.seconds < SHORT_SECONDS)
        && large.megabytes < MOST_MEGABYTES
}

/// Passes on what scvc says of its own troubles, such as a budget that has ended.
fn build(scvc: &Path, folder: &Path, name: &str, program: &str) -> Outcome<Cost> {
    let (source, log) = (folder.join(name).with_extension("rkt"), folder.join("log"));
    fs::write(&source, program)?;
    let mut command = Command::new(scvc);
    command.args(["build", "-O"]).arg(&source).arg("-o").arg(folder.join(name));
    let started = command.stderr(File::create(&log)?).spawn();
    let ended = started.map_err(|error| format!("cannot start {}: {error}", scvc.display()))?.wait4()?;
    let log = fs::read_to_string(log)?;
    if !ended.status.success() {
        return Err(format!("the build of {name} ended with {}\n{log}", ended.status).into());
    }
    log.lines().filter(|line| line.contains("the verifier")).for_each(|line| eprintln!("{name}: {line}"));
    let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok(Cost { seconds, megabytes: ended.rusage.maxrss as f64 / 1e6 })
}
