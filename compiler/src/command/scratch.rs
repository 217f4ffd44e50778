//! A file in no folder, which a child process can still open by a path.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::fd::AsRawFd;

pub struct Scratch(pub File);

impl Scratch {
    pub fn new() -> io::Result<Scratch> {
        tempfile::tempfile().map(Scratch)
    }

    pub fn path(&self) -> String {
        format!("/proc/{}/fd/{}", std::process::id(), self.0.as_raw_fd())
    }

    pub fn text(mut self) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.0.rewind()?;
        self.0.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
