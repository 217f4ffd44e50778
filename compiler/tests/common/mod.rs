//! Running scvc and the programs that it builds.

use std::fmt;
use std::io::{Read, Seek, Write};
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

/// A process that has not ended by then hangs.
const PATIENCE: Duration = Duration::from_secs(300);

#[derive(Clone, Debug, PartialEq)]
pub struct Ran {
    /// Absent if a signal ended it.
    pub code: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl fmt::Display for Ran {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "exit code {:?}\n--- output\n{}--- errors\n{}", self.code, self.output, self.errors)
    }
}

pub fn scvc() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scvc"));
    command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    command
}

/// Files stand in for pipes, so that no amount of output can block the process.
pub fn run(command: &mut Command, input: &str) -> Ran {
    let attempt = |command: &mut Command| -> std::io::Result<Ran> {
        let (mut stdin, stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        stdin.write_all(input.as_bytes())?;
        stdin.rewind()?;
        let mut child = command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
        if child.wait_timeout(PATIENCE)?.is_none() {
            child.kill()?;
        }
        Ok(Ran { code: child.wait()?.code(), output: contents(stdout)?, errors: contents(stderr)? })
    };
    attempt(command).unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}

fn contents(mut file: std::fs::File) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
