//! The standard streams. Output has a buffer of its own, made of cells, so that it can be written out
//! from a signal handler whatever the program was doing.

use std::cell::{Cell, LazyCell};
use std::io::{self, IsTerminal};

use crate::global::Global;

const CAPACITY: usize = 32 << 10;

static BUFFER: Global<[Cell<u8>; CAPACITY]> = Global([const { Cell::new(0) }; CAPACITY]);
static BUFFERED: Global<Cell<usize>> = Global(Cell::new(0));
/// As in Racket, a terminal gets each line at once.
static BY_LINES: Global<LazyCell<bool>> = Global(LazyCell::new(|| io::stdout().is_terminal()));

/// Adds a byte to the buffer, unless the buffer is full or might have to be flushed after it.
#[inline(always)]
pub fn push(byte: u8) -> bool {
    let Some(slot) = BUFFER.get(BUFFERED.get()).filter(|_| byte != b'\n') else { return false };
    slot.set(byte);
    BUFFERED.set(BUFFERED.get() + 1);
    true
}

pub fn write(bytes: &[u8]) -> io::Result<()> {
    if BUFFERED.get() + bytes.len() > CAPACITY {
        flush()?;
        if bytes.len() > CAPACITY {
            return write_all(libc::STDOUT_FILENO, bytes);
        }
    }
    BUFFER[BUFFERED.get()..].iter().zip(bytes).for_each(|(slot, &byte)| slot.set(byte));
    BUFFERED.set(BUFFERED.get() + bytes.len());
    if **BY_LINES && bytes.contains(&b'\n') { flush() } else { Ok(()) }
}

pub fn flush() -> io::Result<()> {
    write_all(libc::STDOUT_FILENO, &BUFFER[..BUFFERED.replace(0)])
}

pub fn write_error(bytes: &[u8]) -> io::Result<()> {
    write_all(libc::STDERR_FILENO, bytes)
}

/// Writes past the buffer, so that a signal handler may.
pub fn write_now(bytes: &[u8]) -> io::Result<()> {
    write_all(libc::STDOUT_FILENO, bytes)
}

/// For messages, whose own failure cannot be reported.
pub fn write_error_line(line: &str) {
    write_error(line.as_bytes()).and_then(|()| write_error(b"\n")).ok();
}

/// `Byte` is `u8` or a cell of one.
fn write_all<Byte>(descriptor: i32, mut bytes: &[Byte]) -> io::Result<()> {
    const { assert!(size_of::<Byte>() == 1) };
    while !bytes.is_empty() {
        // SAFETY: it only reads the slice.
        let written = retrying(descriptor, libc::POLLOUT, || unsafe {
            libc::write(descriptor, bytes.as_ptr().cast(), bytes.len())
        })?;
        bytes = &bytes[written..];
    }
    Ok(())
}

/// Shows any prompt before it waits.
pub fn read(buffer: &mut [u8]) -> io::Result<usize> {
    flush()?;
    // SAFETY: it only writes within the slice.
    retrying(libc::STDIN_FILENO, libc::POLLIN, || unsafe {
        libc::read(libc::STDIN_FILENO, buffer.as_mut_ptr().cast(), buffer.len())
    })
}

/// Repeats a transfer that was interrupted, or that met a stream which another program left non-blocking.
fn retrying(descriptor: i32, ready: i16, mut transfer: impl FnMut() -> isize) -> io::Result<usize> {
    loop {
        if let Ok(count) = usize::try_from(transfer()) {
            return Ok(count);
        }
        let error = io::Error::last_os_error();
        if !matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) {
            return Err(error);
        }
        // SAFETY: it only uses the one structure.
        unsafe { libc::poll(&mut libc::pollfd { fd: descriptor, events: ready, revents: 0 }, 1, -1) };
    }
}
