//! Times a folder of programs under scvc with `-O`, under Racket without their contracts and under
//! Chez Scheme, or else beside their twins in C, and prints a table.

mod chart;
mod measure;
mod systems;
mod table;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use self::measure::Row;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Times programs under scvc, Racket and Chez Scheme, in turns.
#[derive(Parser)]
struct Arguments {
    /// Each `.rkt` or `.sch` file in it is a program, and so is each folder with a `main.rkt`
    folder: PathBuf,
    /// Only the programs with these names
    names: Vec<String>,
    #[arg(long, default_value = "target/release/scvc")]
    scvc: PathBuf,
    /// How often each program runs under each system; the fastest run counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Time each program beside the `.c` file of the same name, built with `cc -O2`, and not under Racket or Chez
    #[arg(long)]
    beside_c: bool,
    /// Also draw the speeds in this SVG file
    #[arg(long, conflicts_with = "beside_c")]
    chart: Option<PathBuf>,
}

struct Program {
    name: String,
    /// The main file, from the folder of all programs.
    path: PathBuf,
}

fn main() -> ExitCode {
    match compare(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare(arguments: &Arguments) -> Outcome<()> {
    let folder = &arguments.folder;
    let mut programs = programs_in(folder).map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    programs.retain(|program| arguments.names.is_empty() || arguments.names.contains(&program.name));
    if programs.is_empty() {
        return Err(format!("there is no such program in {}", folder.display()).into());
    }
    let work = tempfile::tempdir()?;
    let bench = systems::Bench::new(folder, &arguments.scvc, work.path())?;
    let mut rows = Vec::new();
    for program in programs {
        eprintln!("timing {}", program.name);
        let ways = if arguments.beside_c { bench.prepare_with_c(&program) } else { bench.prepare(&program) };
        let row = ways.and_then(|ways| Row::measure(&program.name, &ways, arguments.rounds));
        rows.push(row.map_err(|error| format!("{}: {error}", program.name))?);
    }
    print!("{}", if arguments.beside_c { table::beside_c(&rows) } else { table::table(&rows) });
    if let Some(path) = &arguments.chart {
        fs::write(path, chart::chart(&rows)).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}

fn programs_in(folder: &Path) -> Outcome<Vec<Program>> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let file = PathBuf::from(entry?.file_name());
        let path = if systems::is_source(&file) { file.clone() } else { file.join("main.rkt") };
        if folder.join(&path).is_file() {
            programs.push(Program { name: file.file_stem().unwrap_or_default().to_string_lossy().into(), path });
        }
    }
    programs.sort_by(|first, second| first.name.cmp(&second.name));
    Ok(programs)
}
