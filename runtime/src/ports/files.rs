//! Files and directories.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{self, Path};

use scvc_scalars::{Datum, Exception, Failure};

use super::{Input, Output, open_input, open_output};
use crate::faults::wrong_argument;
use crate::value::Value;

/// A failure in Racket's layout, from an error of the system.
pub fn system_failure(what: &str, error: &io::Error) -> Failure {
    let cause = error.to_string().replace(" (os error ", "; errno=");
    Failure::new(Exception::Filesystem, format!("{what}\n  system error: {}", cause.trim_end_matches(')')))
}

/// A port is named by its file's whole path.
fn port_name(path: &str) -> String {
    path::absolute(path).map_or_else(|_| path.into(), |path| path.to_string_lossy().into_owned())
}

pub fn open_input_file(who: Value, path: Value) -> Result<Value, Failure> {
    let path = path.text();
    let opened =
        if Path::new(&path).is_dir() { Err(io::Error::from_raw_os_error(libc::EISDIR)) } else { File::open(&path) };
    let file = opened.map_err(|error| Failure::cannot_open(who.name(), &path, true, &error))?;
    Ok(open_input(Input::file(port_name(&path), file)))
}

/// `exists` is Racket's `#:exists`: what to do if there is such a file already.
pub fn open_output_file(who: Value, path: Value, exists: Value) -> Result<Value, Failure> {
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
    Ok(open_output(Output::file(port_name(&path), file, exists.name() == "append")))
}

pub fn file_exists(path: Value) -> bool {
    fs::metadata(path.text()).is_ok_and(|metadata| !metadata.is_dir())
}

pub fn delete_file(path: Value) -> Result<(), Failure> {
    let path = path.text();
    fs::remove_file(&path).map_err(|error| Failure::cannot_delete(&path, &error))
}

/// Asks the system something about a path, and words its refusal.
fn ask<T>(who: &str, fault: &str, path: Value, action: impl FnOnce(&str) -> io::Result<T>) -> Result<T, Failure> {
    let path = path.text();
    action(&path).map_err(|error| Failure::filesystem(who, fault, &path, &error))
}

pub fn file_size(path: Value) -> Result<usize, Failure> {
    ask("file-size", "cannot get size", path, |path| Ok(fs::metadata(path)?.len() as usize))
}

pub fn directory_exists(path: Value) -> bool {
    Path::new(&path.text()).is_dir()
}

pub fn directory_list(path: Value) -> Result<Datum, Failure> {
    let mut names: Vec<String> = ask("directory-list", "could not open directory", path, |path| {
        fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    })?;
    names.sort_unstable();
    Ok(Datum::List(names.into_iter().map(Datum::Path).collect()))
}

pub fn make_directory(path: Value) -> Result<(), Failure> {
    ask("make-directory", "cannot make directory", path, |path| fs::create_dir(path))
}

pub fn delete_directory(path: Value) -> Result<(), Failure> {
    ask("delete-directory", "cannot delete directory", path, |path| fs::remove_dir(path))
}

pub fn current_directory() -> Value {
    Value::string(&port_name("."))
}
