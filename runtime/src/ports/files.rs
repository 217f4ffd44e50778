//! Opening and deleting files.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{self, Path};

use scvc_scalars::{Exception, Failure};

use super::{Input, Output, open_input, open_output};
use crate::faults::wrong_argument;
use crate::value::Value;

crate::export! {
    open_input_file(who path) open_output_file(who path exists) file_exists(path) delete_file(path)
}

/// A failure in Racket's layout, from an error of the system.
pub fn system_failure(what: &str, error: &io::Error) -> Failure {
    let cause = error.to_string().replace(" (os error ", "; errno=");
    Failure::new(Exception::Filesystem, format!("{what}\n  system error: {}", cause.trim_end_matches(')')))
}

/// A port is named by its file's whole path.
fn port_name(path: &str) -> String {
    path::absolute(path).map_or_else(|_| path.into(), |path| path.to_string_lossy().into_owned())
}

fn open_input_file(who: Value, path: Value) -> Result<Value, Failure> {
    let path = path.text();
    let opened =
        if Path::new(&path).is_dir() { Err(io::Error::from_raw_os_error(libc::EISDIR)) } else { File::open(&path) };
    let file = opened.map_err(|error| Failure::cannot_open(who.name(), &path, true, &error))?;
    Ok(open_input(Input::file(port_name(&path), file)))
}

/// `exists` is Racket's `#:exists`: what to do if there is such a file already.
fn open_output_file(who: Value, path: Value, exists: Value) -> Result<Value, Failure> {
    let path = path.text();
    let mut options = OpenOptions::new();
    match exists.name() {
        "error" => options.create_new(true),
        "append" => options.create(true).append(true),
        "update" => options.create(false),
        "can-update" => options.create(true),
        "must-truncate" => options.truncate(true),
        "truncate" | "truncate/replace" => options.create(true).truncate(true),
        "replace" => {
            // A device is written to, not replaced. If removing fails, truncating does as well as it can.
            if Path::new(&path).is_file() {
                fs::remove_file(&path).ok();
            }
            options.create(true).truncate(true)
        }
        _ => {
            let modes = "(or/c 'error 'append 'update 'can-update 'replace 'truncate 'must-truncate 'truncate/replace)";
            return Err(wrong_argument(who.name(), modes, exists));
        }
    };
    let file =
        options.write(true).open(&path).map_err(|error| Failure::cannot_open(who.name(), &path, false, &error))?;
    Ok(open_output(Output::file(port_name(&path), file)))
}

fn file_exists(path: Value) -> bool {
    fs::metadata(path.text()).is_ok_and(|metadata| !metadata.is_dir())
}

fn delete_file(path: Value) -> Result<(), Failure> {
    let path = path.text();
    fs::remove_file(&path).map_err(|error| Failure::cannot_delete(&path, &error))
}
