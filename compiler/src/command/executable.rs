//! An executable that is open but in no folder, so that nothing is left behind however scvc ends.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::path::{self, Path};
use std::process::Command;

use super::signals;
use super::stop::Stop;
use crate::backend::{self, Linkage, Object};

/// Tells the prelude's `define-runtime-path` where to look, in the place of the executable's folder.
const FOLDER_VARIABLE: &str = "SCVC_SOURCE_FOLDER";

pub struct Nameless(File);

impl Nameless {
    pub fn link(object: &Object) -> Result<Nameless, Stop> {
        Nameless::link_as(Linkage::Dynamic, object)
    }

    pub fn link_as(linkage: Linkage, object: &Object) -> Result<Nameless, Stop> {
        let trouble = |error| Stop::Tool(format!("cannot use the folder for temporary files: {error}"));
        signals::uninterrupted(|| {
            let folder = tempfile::tempdir().map_err(trouble)?;
            let path = folder.path().join("program");
            backend::link_as(linkage, object, &path)?;
            Ok(Nameless(File::open(path).map_err(trouble)?))
        })
    }

    /// A command that runs it as the program of a source file.
    pub fn command(&self, file: &str) -> Command {
        let (mut command, source) = (Command::new(self.path()), path::absolute(file).unwrap_or_default());
        command.arg0(file).env(FOLDER_VARIABLE, source.parent().unwrap_or(Path::new("/")));
        command
    }

    pub fn path(&self) -> String {
        format!("/proc/self/fd/{}", self.0.as_raw_fd())
    }
}
