//! Reading source files.

use std::io::{ErrorKind, Read};

use scvc_syntax::expand::Loader;
use scvc_syntax::read::MAX_FILE_BYTES;

pub struct Disk;

impl Loader for Disk {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        read_source(path)
    }

    fn collections(&self) -> Vec<String> {
        let folders = std::env::var("PLTCOLLECTS").unwrap_or_default();
        folders.split(':').filter(|folder| !folder.is_empty()).map(String::from).collect()
    }
}

/// Stops just past the limit on size, which the expander then reports, so an endless file is no hang.
fn read_source(path: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    match std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)) {
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => Err("no such file".into()),
        Err(error) if error.kind() == ErrorKind::IsADirectory => Err("it is a folder".into()),
        Err(error) => Err(error.to_string()),
    }
}
