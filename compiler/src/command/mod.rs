//! The `scvc` command: reads the command line, runs a subcommand, and gives the exit code.

mod arguments;
mod bench;
mod build;
mod console;
mod destination;
mod executable;
mod folder;
mod lsp;
mod manual;
mod residual;
mod scratch;
mod signals;
mod stop;
mod test;
mod verify;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::stop::{Exit, Stop};
use crate::isolate;

pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    isolate::silence_panics();
    signals::exit_on_abort();
    let outcome = isolate::on_large_stack(|| perform(&command)).unwrap_or_else(|panic| Err(Stop::Fault(panic)));
    ExitCode::from(outcome.unwrap_or_else(Stop::announce) as u8)
}

fn perform(command: &Command) -> Result<Exit, Stop> {
    match command {
        Command::Build(arguments) => build::build(arguments),
        Command::Run(arguments) => build::run(arguments),
        Command::Test(arguments) => test::test(arguments),
        Command::Verify(arguments) => verify::verify(arguments),
        Command::Residual(arguments) => residual::residual(arguments),
        Command::Bench(arguments) => bench::bench(arguments),
        Command::Lsp { worker, .. } => lsp::lsp(*worker),
        Command::Completions { shell } => manual::completions(*shell),
        Command::Manual { folder } => manual::pages(folder),
    }
}
