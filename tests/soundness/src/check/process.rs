//! Runs a command under limits. The one that counts is processor time, which the machine's load
//! does not change.

use std::fmt;
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use scvc_eval::Outcome;
use wait_timeout::ChildExt;

/// For a program that waits without working.
const PATIENCE: Duration = Duration::from_secs(300);
/// In blocks of 512 bytes.
const LARGEST_FILE: u32 = 100_000;
/// `SIGKILL`, `SIGXCPU` and `SIGXFSZ`.
const LIMIT_SIGNALS: [i32; 3] = [9, 24, 25];

/// A run that ended by itself.
#[derive(Clone, PartialEq)]
pub(super) struct Ran {
    pub(super) output: String,
    pub(super) errors: String,
    /// The exit code, or the negated number of a signal.
    pub(super) code: i32,
}

impl Ran {
    pub(super) fn of(outcome: &Outcome) -> Option<Ran> {
        Some(Ran { code: outcome.exit_code()?.into(), output: outcome.output.clone(), errors: outcome.errors.clone() })
    }

    /// All but the layout of an error: the output, the code, the error's first line and who is blamed.
    pub(super) fn gist(&self) -> (&str, i32, Option<&str>, Option<&str>) {
        let blamed = self.errors.lines().find(|line| line.starts_with("  blaming: "));
        (&self.output, self.code, self.errors.split(['\n', ';']).next(), blamed)
    }
}

impl fmt::Display for Ran {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |text: &str| text[text.ceil_char_boundary(text.len().saturating_sub(600))..].to_owned();
        write!(out, "exit {}, output {:?}, errors {:?}", self.code, end(&self.output), end(&self.errors))
    }
}

/// A command for [`run`], to which arguments may be added.
pub(super) fn limited(program: &Path, seconds: u32) -> Command {
    let mut command = Command::new("sh");
    let script = format!("ulimit -c 0; ulimit -t {seconds}; ulimit -f {LARGEST_FILE}; exec \"$0\" \"$@\"");
    command.arg("-c").arg(script).arg(program).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

/// Runs it in a new, empty folder. Gives nothing if a limit ended it.
pub(super) fn run(command: &mut Command, input: &str) -> std::io::Result<Option<Ran>> {
    let folder = tempfile::tempdir()?;
    let [given, output, errors] = [".input", ".output", ".errors"].map(|name| folder.path().join(name));
    fs::write(&given, input)?;
    command.stdin(File::open(given)?).stdout(File::create(&output)?).stderr(File::create(&errors)?);
    let mut child = command.current_dir(&folder).spawn()?;
    let Some(status) = child.wait_timeout(PATIENCE)? else {
        child.kill()?;
        return child.wait().map(|_| None);
    };
    if status.signal().is_some_and(|signal| LIMIT_SIGNALS.contains(&signal)) {
        return Ok(None);
    }
    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let code = status.code().or(status.signal().map(|signal| -signal)).unwrap_or(-1);
    Ok(Some(Ran { output: text(output)?, errors: text(errors)?, code }))
}
