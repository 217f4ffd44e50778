//! The command line. Its doc comments are the text of `--help` and of the manual page.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use scvc_verifier::solver::SolverChoice;
use scvc_verifier::{Config, Model};

use crate::backend::Linkage;
use crate::pipeline::Mode;

const EXAMPLES: &str = "\
Examples:
  scvc run hello.rkt              run a program with every contract monitored
  scvc build game.sch -O          write ./game without the checks that are proved
  scvc test src                   run the tests of every file in a folder
  scvc verify bank.rkt            check every export against any client
  scvc bench game.sch -- 1000     measure what the checks cost

Exit codes:
  0  done; for verify, every check is proved
  1  some check fails or is unproved; for test, some test fails
  2  bad input or usage
  3  a fault in scvc or its tools";

const BUILD_EXAMPLES: &str = "\
Examples:
  scvc build game.sch                       write ./game, with every check
  scvc build game.sch -O -o dist/game       the same behaviour, without the proved checks
  scvc build game.sch -O --static           an executable that needs no shared library
  scvc build game.sch -O --emit=residual    show the checks that remain";

const RUN_EXAMPLES: &str = "\
Examples:
  scvc run hello.rkt
  scvc run -O game.sch -- --replay trace.txt";

const TEST_EXAMPLES: &str = "\
Examples:
  scvc test bank.rkt                        run its `test` submodule
  scvc test -O .                            every file below this folder, without the proved checks";

const VERIFY_EXAMPLES: &str = "\
Examples:
  scvc verify bank.rkt                      against any client
  scvc verify --closed game.sch             as `build -O` does
  scvc verify src --baseline=scvc.baseline  fail only on what is new
  scvc verify src --format=sarif            for a code-scanning tool";

const RESIDUAL_EXAMPLES: &str = "\
Examples:
  scvc residual src -o dist                 a library: its exports keep their contracts for outsiders
  scvc residual main.rkt -o dist --closed   a whole program: each proved contract is gone";

const BENCH_EXAMPLES: &str = "\
Examples:
  scvc bench game.sch -- --replay trace.txt --repeat 100
  echo 1000000 | scvc bench sieve.rkt --format=json";

/// A compiler for Racket that proves contracts and emits native code
#[derive(Debug, Parser)]
#[command(name = "scvc", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compile a program to an executable
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Build),
    /// Compile a program and run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Run the `test` submodule of each file, or the file if it has none
    #[command(after_help = TEST_EXAMPLES)]
    Test(Test),
    /// Give a verdict on every check of each file
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify(Verify),
    /// Write Racket files that no longer pay for the contracts that are proved
    #[command(after_help = RESIDUAL_EXAMPLES)]
    Residual(Residual),
    /// Time a program in the four build modes, and name its costliest remaining checks
    #[command(after_help = BENCH_EXAMPLES)]
    Bench(Bench),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long)]
        stdio: bool,
        /// Do one job for a server
        #[arg(long, hide = true)]
        worker: bool,
    },
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(scvc completions bash)")]
    Completions {
        /// The shell that will read them
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder
    #[command(after_help = "Example:\n  scvc manual ~/.local/share/man/man1")]
    Manual {
        /// Made if it is missing
        folder: PathBuf,
    },
}

#[derive(Debug, Args)]
pub struct Build {
    /// The program's main file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: String,
    /// Verify the program, and leave out the checks that are proved
    #[arg(short = 'O', long)]
    pub optimise: bool,
    /// Where to write the result [default: the file's name without its extension]
    #[arg(short, long, value_name = "OUT", allow_hyphen_values = true)]
    pub output: Option<PathBuf>,
    /// Whether to monitor contracts
    #[arg(long, value_enum, default_value_t = Switch::On)]
    pub contracts: Switch,
    /// Make no checks at all; a wrong program may crash
    #[arg(long)]
    pub unchecked: bool,
    /// Keep the proved checks too, and exit with 3 if one fails (implies -O)
    #[arg(long, conflicts_with = "unchecked")]
    pub audit: bool,
    /// Include the C library, so that the executable runs on any x86-64 Linux
    #[arg(long = "static")]
    pub is_static: bool,
    /// Stop at a stage and give its result
    #[arg(long, value_enum, value_name = "STAGE")]
    pub emit: Option<Stage>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// The program after expansion
    Core,
    /// The source with only the checks that remain
    Residual,
    /// The core program after its contracts have become code
    Plain,
    /// The optimiser's result
    Ir,
    /// Cranelift's input
    Clif,
    /// The object file
    Obj,
}

#[derive(Debug, Args)]
pub struct Run {
    #[command(flatten)]
    pub build: Build,
    /// The program's own arguments
    #[arg(last = true)]
    pub arguments: Vec<OsString>,
}

#[derive(Debug, Args)]
pub struct Test {
    /// Files, or folders to search for .rkt and .sch files
    #[arg(required = true, value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    pub paths: Vec<String>,
    /// Verify each file with its tests, and leave out the checks that are proved
    #[arg(short = 'O', long)]
    pub optimise: bool,
    /// Keep the proved checks too, and exit with 3 if one fails (implies -O)
    #[arg(long)]
    pub audit: bool,
}

#[derive(Debug, Args)]
pub struct Verify {
    /// Files to verify, each on its own, or folders to search for .rkt and .sch files
    #[arg(required = true, value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    pub paths: Vec<String>,
    /// Count the open checks that this file lists, but neither show them nor fail on them
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record the open checks in this file, and do not fail on them
    #[arg(long, value_name = "FILE")]
    pub write_baseline: Option<PathBuf>,
    /// Neither use the verdicts of earlier runs nor keep these
    #[arg(long)]
    pub no_cache: bool,
    /// Ask the installed Racket about what scvc cannot expand, and verify the rest; this runs the files' macros
    #[arg(long)]
    pub with_racket: bool,
    /// Also check that each recursive function and loop of the named files ends
    #[arg(long)]
    pub termination: bool,
    /// Only the program's own top level runs; there is no unknown client
    #[arg(long)]
    pub closed: bool,
    /// What unknown values may be
    #[arg(long, value_enum, default_value_t = ModelName::Racket)]
    pub model: ModelName,
    /// Who answers questions of arithmetic
    #[arg(long, value_enum, default_value_t = SolverName::Z3)]
    pub solver: SolverName,
    /// The paper's baseline: no solver, no refinement of the heap, no summaries
    #[arg(long)]
    pub simple: bool,
    /// Do not search for counterexamples, so that every open check is `unproved`
    #[arg(long)]
    pub no_counterexamples: bool,
    /// The steps that the analysis of one function may take
    #[arg(long, value_name = "STEPS", default_value_t = Config::default().budget)]
    pub budget: u64,
    /// The steps that the analysis of the whole program may take [default: in proportion to its size]
    #[arg(long, value_name = "STEPS")]
    pub program_budget: Option<u64>,
    /// The memory that it may hold [default: in proportion to its size]
    #[arg(long, value_name = "BYTES")]
    pub memory_budget: Option<u64>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum ModelName {
    /// Anything that Racket has
    Racket,
    /// Exact real numbers, immutable strings, and functions that answer the same twice
    Paper,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum SolverName {
    Z3,
    Cvc5,
    Cvc4,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Json,
    Sarif,
}

#[derive(Debug, Args)]
pub struct Residual {
    /// Files, or folders to search for .rkt and .sch files
    #[arg(required = true, value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    pub paths: Vec<String>,
    /// Where to write them, and the files that they require; made if it is missing
    #[arg(short, long, value_name = "FOLDER", allow_hyphen_values = true, value_hint = clap::ValueHint::DirPath)]
    pub output: PathBuf,
    /// The files are one whole program, so no export needs a contract for outsiders
    #[arg(long)]
    pub closed: bool,
    /// Ask the installed Racket about what scvc cannot expand; this runs the files' macros
    #[arg(long)]
    pub with_racket: bool,
}

#[derive(Debug, Args)]
pub struct Bench {
    /// The program's main file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: String,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = BenchFormat::Human)]
    pub format: BenchFormat,
    /// The program's own arguments
    #[arg(last = true)]
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum BenchFormat {
    Human,
    Json,
}

impl Build {
    pub fn linkage(&self) -> Linkage {
        if self.is_static { Linkage::Static } else { Linkage::Dynamic }
    }

    pub fn mode(&self) -> Mode {
        Mode {
            contracts: self.contracts == Switch::On && !self.unchecked,
            primitive_checks: !self.unchecked,
            verify: self.optimise || self.audit,
            audit: self.audit,
            warn: true,
        }
    }
}

impl Test {
    pub fn mode(&self) -> Mode {
        Mode { verify: self.optimise || self.audit, audit: self.audit, ..Mode::MONITORED }
    }
}

impl Verify {
    pub fn options(&self) -> Config {
        let model = match self.model {
            ModelName::Racket => Model::Racket,
            ModelName::Paper => Model::Paper,
        };
        let solver = match self.solver {
            SolverName::Z3 => SolverChoice::Z3,
            SolverName::Cvc5 => SolverChoice::Cvc5,
            SolverName::Cvc4 => SolverChoice::Cvc4,
            SolverName::None => SolverChoice::None,
        };
        let (closed, simple, budget) = (self.closed, self.simple, self.budget);
        Config {
            closed,
            model,
            solver,
            simple,
            budget,
            program_budget: self.program_budget,
            memory_budget: self.memory_budget,
            counterexamples: !self.no_counterexamples,
            termination: self.termination,
            ..Config::default()
        }
    }
}
