//! Shell completions and manual pages, both made from the command line's definition.

use std::path::Path;

use clap::CommandFactory;

use super::arguments::Arguments;
use super::console;
use super::stop::{Exit, Stop};

pub fn completions(shell: clap_complete::Shell) -> Result<Exit, Stop> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "scvc", &mut script);
    console::print(script)?;
    Ok(Exit::Done)
}

pub fn pages(folder: &Path) -> Result<Exit, Stop> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .map_err(|error| Stop::Usage(format!("cannot write into {}: {error}", folder.display())))?;
    Ok(Exit::Done)
}
