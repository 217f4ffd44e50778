//! Input ports, and the primitives that read.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use scvc_abi::kind;
use scvc_scalars::read::{self as reader, Graph};
use scvc_scalars::{Exception, Failure};

use super::files::system_failure;
use super::position::seek_standard;
use super::{is_case_sensitive, open_input, standard, with_input};
use crate::heap;
use crate::value::Value;

const CHUNK: usize = 32 << 10;

pub struct Input {
    name: String,
    source: Source,
    buffer: Vec<u8>,
    /// The first byte of the buffer that has not been read.
    next: usize,
    /// How many bytes came before the buffer.
    dropped: usize,
    /// An error that the primitive in progress has met, and taken for the end.
    error: Option<io::Error>,
    /// Whether it has met the end. A terminal may have more for the next one.
    ended: bool,
}

enum Source {
    Standard,
    File(File),
    /// All is in the buffer.
    String,
    Closed,
}

impl Input {
    fn new(name: String, source: Source, buffer: Vec<u8>) -> Input {
        Input { name, source, buffer, next: 0, dropped: 0, error: None, ended: false }
    }

    pub fn standard() -> Input {
        Input::new("stdin".into(), Source::Standard, Vec::new())
    }

    pub fn file(path: String, file: File) -> Input {
        heap::count_outside(CHUNK);
        Input::new(path, Source::File(file), Vec::new())
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_closed(&self) -> bool {
        matches!(self.source, Source::Closed)
    }

    pub fn position(&self) -> usize {
        self.dropped + self.next
    }

    pub fn seek(&mut self, target: SeekFrom) -> io::Result<()> {
        let position = match (&mut self.source, target) {
            (Source::File(file), _) => file.seek(target)? as usize,
            (Source::Standard, _) => seek_standard(io::stdin(), target)? as usize,
            (_, SeekFrom::Start(position)) => position as usize,
            _ => self.buffer.len(),
        };
        if !matches!(self.source, Source::String) {
            self.buffer.clear();
        }
        // A string port that is moved past its end counts the excess as dropped.
        self.next = position.min(self.buffer.len());
        self.dropped = position - self.next;
        Ok(())
    }

    /// The bytes that are ready: at least `wanted`, unless the input ends first.
    #[inline]
    fn ahead(&mut self, wanted: usize) -> &[u8] {
        while self.buffer.len() - self.next < wanted && !self.ended {
            self.refill();
        }
        &self.buffer[self.next..]
    }

    fn refill(&mut self) {
        if matches!(self.source, Source::String | Source::Closed) {
            self.ended = true;
            return;
        }
        self.buffer.drain(..self.next);
        self.dropped += std::mem::take(&mut self.next);
        let kept = self.buffer.len();
        self.buffer.resize(kept + CHUNK, 0);
        let count = match &mut self.source {
            Source::File(file) => file.read(&mut self.buffer[kept..]),
            _ => standard::read(&mut self.buffer[kept..]),
        };
        let count = count.map_err(|error| self.error = Some(error)).unwrap_or(0);
        self.buffer.truncate(kept + count);
        self.ended = count == 0;
    }

    /// The next character and its size. As in Racket, a byte that starts none reads as U+FFFD.
    #[inline]
    fn decode(&mut self) -> Option<(char, usize)> {
        let first = *self.ahead(1).first()?;
        if first.is_ascii() {
            return Some((first.into(), 1));
        }
        let size = (first.leading_ones() as usize).clamp(1, 4);
        let character = self.ahead(size).get(..size).and_then(|bytes| str::from_utf8(bytes).ok()?.chars().next());
        Some(character.map_or((char::REPLACEMENT_CHARACTER, 1), |character| (character, size)))
    }

    fn next_char(&mut self) -> Option<char> {
        let (character, size) = self.decode()?;
        self.next += size;
        Some(character)
    }

    /// A copy of `count` bytes after the next `skip`, or of as many as there are.
    fn copy(&mut self, count: usize, skip: usize) -> Value {
        let ready =
            if count == 0 { &[] } else { self.ahead(skip.saturating_add(count)).get(skip..).unwrap_or_default() };
        Value::object(kind::BYTES, &ready[..count.min(ready.len())])
    }

    /// Reads through the next `end`, or to the end of the input, and gives what came before.
    fn read_until(&mut self, end: Option<u8>) -> Value {
        let mut length = 0;
        while let Some(unseen) = self.ahead(length + 1).get(length..).filter(|unseen| !unseen.is_empty()) {
            let found = end.and_then(|end| unseen.iter().position(|&byte| byte == end));
            length += found.unwrap_or(unseen.len());
            if found.is_some() {
                break;
            }
        }
        let text = decoded(&self.buffer[self.next..][..length]);
        self.next = self.buffer.len().min(self.next + length + 1);
        text
    }
}

/// A string with U+FFFD for each byte that starts no character.
fn decoded(bytes: &[u8]) -> Value {
    str::from_utf8(bytes).map(Value::string).unwrap_or_else(|_| {
        let parts = bytes.utf8_chunks().flat_map(|part| [part.valid().into(), "\u{FFFD}".repeat(part.invalid().len())]);
        Value::string(&parts.collect::<String>())
    })
}

impl reader::Input for Input {
    fn peek(&mut self) -> Option<char> {
        self.decode().map(|(character, _)| character)
    }

    fn advance(&mut self) {
        self.next_char();
    }

    fn offset(&self) -> usize {
        self.position()
    }
}

/// Runs a primitive on an open port, and reports any error that it met.
fn reading<R>(who: &str, port: Value, action: impl FnOnce(&mut Input) -> R) -> Result<R, Failure> {
    with_input(port, |input| {
        if input.is_closed() {
            return Err(Failure::closed_port(who, true));
        }
        input.ended = false;
        let result = action(input);
        input.error.take().map_or(Ok(result), |error| Err(system_failure("error reading from stream port", &error)))
    })
}

/// Runs a primitive that looks at bytes by their distance from the next one, and reads none.
pub fn peeking<R>(
    who: &str,
    port: Value,
    action: impl FnOnce(&mut dyn FnMut(usize) -> Option<u8>) -> R,
) -> Result<R, Failure> {
    reading(who, port, |input| action(&mut |skip| input.ahead(skip.saturating_add(1)).get(skip).copied()))
}

fn or_eof(item: Option<impl Into<Value>>) -> Value {
    item.map_or(Value::EOF, Into::into)
}

pub fn read(port: Value) -> Result<Value, Failure> {
    reading("read", port, |input| match Graph::read(input, is_case_sensitive()) {
        Ok(datum) => Ok(or_eof(datum)),
        Err(error) => {
            let message = format!("{}::{}: read: {}", input.name, error.range.start + 1, error.message);
            Err(Failure::new(Exception::Read, message))
        }
    })?
}

pub fn read_line(port: Value) -> Result<Value, Failure> {
    reading(
        "read-line",
        port,
        |input| if input.ahead(1).is_empty() { Value::EOF } else { input.read_until(Some(b'\n')) },
    )
}

pub fn port_to_string(port: Value) -> Result<Value, Failure> {
    reading("port->string", port, |input| input.read_until(None))
}

pub fn read_char(port: Value) -> Result<Value, Failure> {
    reading("read-char", port, |input| or_eof(input.next_char()))
}

pub fn peek_char(port: Value) -> Result<Value, Failure> {
    reading("peek-char", port, |input| or_eof(reader::Input::peek(input)))
}

pub fn read_byte(port: Value) -> Result<Value, Failure> {
    reading("read-byte", port, |input| {
        let byte = input.ahead(1).first().map(|&byte| usize::from(byte));
        input.next += usize::from(byte.is_some());
        or_eof(byte)
    })
}

pub fn peek_byte(port: Value) -> Result<Value, Failure> {
    peek_byte_at(Value::ZERO, port)
}

pub fn peek_byte_at(skip: Value, port: Value) -> Result<Value, Failure> {
    peeking("peek-byte", port, |peek| or_eof(peek(skip.to_usize()).map(usize::from)))
}

pub fn peek_bytes(count: Value, skip: Value, port: Value) -> Result<Value, Failure> {
    reading("peek-bytes", port, |input| input.copy(count.to_usize(), skip.to_usize()))
}

pub fn read_bytes(count: Value, port: Value) -> Result<Value, Failure> {
    reading("read-bytes", port, |input| {
        let bytes = input.copy(count.to_usize(), 0);
        input.next += bytes.bytes().len();
        bytes
    })
}

pub fn open_input_string(text: Value) -> Value {
    open_buffer(text.text().into_bytes())
}

pub fn open_input_bytes(bytes: Value) -> Value {
    open_buffer(bytes.bytes().to_vec())
}

fn open_buffer(bytes: Vec<u8>) -> Value {
    heap::count_outside(bytes.len());
    open_input(Input::new("string".into(), Source::String, bytes))
}

pub fn close_input_port(port: Value) {
    with_input(port, |input| *input = Input::new(std::mem::take(&mut input.name), Source::Closed, Vec::new()));
}
