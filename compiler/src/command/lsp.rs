//! `scvc lsp`.

use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::process::Command;

use scvc_editor::{server, worker};

use super::stop::{Exit, Stop};

/// The protocol asks for exit code 1 if the editor leaves without a `shutdown`.
pub fn lsp(is_worker: bool) -> Result<Exit, Stop> {
    let ended = if is_worker { worker::work().map(|()| true) } else { server::serve(worker_command) };
    match ended {
        Ok(true) => Ok(Exit::Done),
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Stop::Tool(format!("the server stops: {error}"))),
        _ => Ok(Exit::NotProved),
    }
}

/// This path names the running scvc even after another has been installed in its place.
fn worker_command() -> Command {
    let mut command = Command::new("/proc/self/exe");
    command.arg0("scvc").args(["lsp", "--worker"]);
    command
}
