//! Between the protocol's URIs and the paths of files.

use std::path::Path;

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use scvc_project::paths;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A document that is no file, such as `untitled:1`, gets a name in the working folder.
pub fn path(uri: &Uri) -> String {
    match uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        true => percent_decode_str(uri.path().as_str()).decode_utf8_lossy().into_owned(),
        false => uri.as_str().replace('/', "%2F"),
    }
}

pub fn of(path: &str) -> Option<Uri> {
    format!("file://{}", utf8_percent_encode(std::path::absolute(path).ok()?.to_str()?, ENCODED)).parse().ok()
}

/// The one name that all paths to a file share, even before the file is first saved.
pub fn real(path: &str) -> String {
    let real = match path.rsplit_once('/') {
        Some((folder, name)) if !Path::new(path).exists() => paths::real(&format!("{folder}/")).join(name),
        _ => paths::real(path),
    };
    real.to_string_lossy().into_owned()
}

pub fn real_path(uri: &Uri) -> String {
    real(&path(uri))
}
