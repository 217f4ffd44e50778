//! An executable that is open but in no folder, so that nothing is left behind however scvc ends.

use std::fs::File;
use std::os::fd::AsRawFd;

use super::signals;
use super::stop::Stop;
use crate::backend::{self, Object};

pub struct Nameless(File);

impl Nameless {
    pub fn link(object: &Object) -> Result<Nameless, Stop> {
        let trouble = |error| Stop::Tool(format!("cannot use the folder for temporary files: {error}"));
        signals::uninterrupted(|| {
            let folder = tempfile::tempdir().map_err(trouble)?;
            let path = folder.path().join("program");
            backend::link(object, &path)?;
            Ok(Nameless(File::open(path).map_err(trouble)?))
        })
    }

    pub fn path(&self) -> String {
        format!("/proc/self/fd/{}", self.0.as_raw_fd())
    }
}
