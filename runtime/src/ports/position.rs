//! `file-position`, on ports of both directions.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::os::fd::AsFd;

use scvc_abi::kind;
use scvc_scalars::Failure;

use super::files::system_failure;
use super::output::is_closed;
use super::{with_input, with_output};
use crate::value::Value;

/// Whether an open port is for input.
fn is_input(port: Value) -> Result<bool, Failure> {
    let is_input = port.kind() == kind::INPUT_PORT;
    if is_closed(port) { Err(Failure::closed_port("file-position", is_input)) } else { Ok(is_input) }
}

pub fn port_position(port: Value) -> Result<usize, Failure> {
    Ok(match is_input(port)? {
        true => with_input(port, |input| input.position()),
        false => with_output(port, |output| output.position()),
    })
}

pub fn set_port_position(position: Value, port: Value) -> Result<(), Failure> {
    let target = match position.as_fixnum() {
        Some(position) => SeekFrom::Start(position as u64),
        None if position == Value::EOF => SeekFrom::End(0),
        None => return Err(Failure::contract("file-position: new position is too large")),
    };
    let moved = match is_input(port)? {
        true => with_input(port, |input| input.seek(target)),
        false => with_output(port, |output| output.seek(target)),
    };
    moved.map_err(|error| system_failure("error setting stream position", &error))
}

/// Moves one of the standard streams, which works if it is a file.
pub(super) fn seek_standard(stream: impl AsFd, target: SeekFrom) -> io::Result<u64> {
    File::from(stream.as_fd().try_clone_to_owned()?).seek(target)
}
