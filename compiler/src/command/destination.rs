//! Where a build goes, and getting it there whole or not at all.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use scvc_core::source::Sources;

use super::signals::uninterrupted;
use super::stop::Stop;

const SOURCE_EXTENSIONS: [&str; 2] = ["sch", "rkt"];

/// `./game` for `dir/game.sch`.
pub fn executable_for(source: &str) -> PathBuf {
    Path::new(".").join(Path::new(source).file_stem().unwrap_or_default())
}

/// Refuses an output that cannot be written, or would replace a source file.
pub fn check(output: &Path, sources: &Sources) -> Result<(), Stop> {
    let refuse = |cause: &str| Err(Stop::Usage(format!("cannot write {}: {cause}", output.display())));
    if !folder_of(output).is_dir() {
        return refuse("its folder does not exist");
    }
    let Ok(existing) = fs::metadata(output) else { return Ok(()) };
    let is_existing = |other: fs::Metadata| (other.dev(), other.ino()) == (existing.dev(), existing.ino());
    let is_read = sources.files().iter().any(|file| fs::metadata(&file.path).is_ok_and(is_existing));
    let is_named_as_source = SOURCE_EXTENSIONS.iter().any(|source| output.extension() == Some(source.as_ref()));
    if existing.is_dir() {
        refuse("it is a folder; name another output with -o")
    } else if is_read || is_named_as_source {
        refuse("it is a source file; name another output with -o")
    } else {
        Ok(())
    }
}

fn folder_of(output: &Path) -> &Path {
    output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `output` is something like `/dev/null` or a pipe, which must be written, not replaced.
pub fn is_stream(output: &Path) -> bool {
    fs::metadata(output).is_ok_and(|existing| !existing.is_file())
}

/// Writes a file, and leaves an older one whole if that fails.
pub fn write(output: &Path, bytes: &[u8]) -> Result<(), Stop> {
    let replace = || {
        let readable = fs::Permissions::from_mode(0o666);
        let mut draft = tempfile::Builder::new().permissions(readable).tempfile_in(folder_of(output))?;
        draft.write_all(bytes)?;
        draft.persist(output).map(drop).map_err(|refused| refused.error)
    };
    let written = if is_stream(output) { fs::write(output, bytes) } else { uninterrupted(replace) };
    written.map_err(|error| Stop::Tool(format!("cannot write {}: {error}", output.display())))
}
