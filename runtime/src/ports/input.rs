//! Input ports, and the primitives that read.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use scvc_abi::kind;
use scvc_scalars::read::{self as reader, Graph};
use scvc_scalars::{Exception, Failure, LineMode};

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

    /// The character after the next `skip` bytes, and its size. As in Racket, a byte that starts none reads as U+FFFD.
    #[inline]
    fn decode(&mut self, skip: usize) -> Option<(char, usize)> {
        let first = *self.ahead(skip.saturating_add(1)).get(skip)?;
        if first.is_ascii() {
            return Some((first.into(), 1));
        }
        let size = (first.leading_ones() as usize).clamp(1, 4);
        let bytes = self.ahead(skip + size).get(skip..skip + size);
        let character = bytes.and_then(|bytes| str::from_utf8(bytes).ok()?.chars().next());
        Some(character.map_or((char::REPLACEMENT_CHARACTER, 1), |character| (character, size)))
    }

    /// The `count` characters after the next `skip` bytes, or as many as there are, and how far ahead they end.
    fn string(&mut self, count: usize, mut skip: usize) -> (Value, usize) {
        let mut code_points = Vec::new();
        while code_points.len() < count
            && let Some((character, size)) = self.decode(skip)
        {
            code_points.push(u32::from(character));
            let ready = &self.buffer[self.next + skip + size..];
            let run = ready.iter().take(count - code_points.len()).take_while(|byte| byte.is_ascii()).count();
            code_points.extend(ready[..run].iter().map(|&byte| u32::from(byte)));
            skip += size + run;
        }
        (Value::object(kind::STRING, &code_points), skip)
    }

    fn next_char(&mut self) -> Option<char> {
        let (character, size) = self.decode(0)?;
        self.next += size;
        Some(character)
    }

    /// A copy of `count` bytes after the next `skip`, or of as many as there are.
    fn copy(&mut self, count: usize, skip: usize) -> Value {
        let ready =
            if count == 0 { &[] } else { self.ahead(skip.saturating_add(count)).get(skip..).unwrap_or_default() };
        Value::object(kind::BYTES, &ready[..count.min(ready.len())])
    }

    /// Reads a line and its end, and makes a value of the line.
    fn line(&mut self, mode: LineMode, make: impl Fn(&[u8]) -> Value) -> Value {
        let mut length = 0;
        let ending = loop {
            let unseen = &self.ahead(length + 1)[length..];
            match memchr::memchr2(b'\n', b'\r', unseen) {
                None if unseen.is_empty() => break 0,
                None => length += unseen.len(),
                Some(distance) => {
                    length += distance;
                    match mode.ending(unseen[distance], || self.ahead(length + 2).get(length + 1).copied()) {
                        Some(size) => break size,
                        None => length += 1,
                    }
                }
            }
        };
        let line = if length + ending == 0 { Value::EOF } else { make(&self.buffer[self.next..][..length]) };
        self.next += length + ending;
        line
    }

    /// The next byte, if it is in the buffer and is a character by itself. A closed port has an empty buffer.
    #[inline(always)]
    fn ready_ascii(&self) -> Option<u8> {
        self.buffer.get(self.next).copied().filter(u8::is_ascii)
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
        self.decode(0).map(|(character, _)| character)
    }

    fn advance(&mut self) {
        self.next_char();
    }

    fn offset(&self) -> usize {
        self.position()
    }
}

/// Runs a primitive on an open port, and reports any error that it met.
#[inline(never)]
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
    reading("read-line", port, |input| input.line(LineMode::Linefeed, decoded))
}

pub fn read_line_in_mode(mode: Value, port: Value) -> Result<Value, Failure> {
    reading("read-line", port, |input| input.line(LineMode::named(mode.bytes()), decoded))
}

pub fn read_bytes_line(mode: Value, port: Value) -> Result<Value, Failure> {
    let copy = |line: &[u8]| Value::object(kind::BYTES, line);
    reading("read-bytes-line", port, |input| input.line(LineMode::named(mode.bytes()), copy))
}

pub fn read_string(count: Value, port: Value) -> Result<Value, Failure> {
    reading("read-string", port, |input| {
        let (string, size) = input.string(count.to_usize(), 0);
        input.next += size;
        string
    })
}

pub fn peek_string(count: Value, skip: Value, port: Value) -> Result<Value, Failure> {
    reading("peek-string", port, |input| input.string(count.to_usize(), skip.to_usize()).0)
}

pub fn port_to_string(port: Value) -> Result<Value, Failure> {
    reading("port->string", port, |input| {
        let text = decoded(input.ahead(usize::MAX));
        input.next = input.buffer.len();
        text
    })
}

/// The usual case of the primitives that look at one character or byte, and then go on by `step` bytes.
#[inline(always)]
fn ready_ascii(port: Value, step: usize) -> Option<u8> {
    with_input(port, |input| input.ready_ascii().inspect(|_| input.next += step))
}

#[inline(always)]
pub fn read_char(port: Value) -> Result<Value, Failure> {
    match ready_ascii(port, 1) {
        Some(byte) => Ok(char::from(byte).into()),
        None => reading("read-char", port, |input| or_eof(input.next_char())),
    }
}

#[inline(always)]
pub fn peek_char(port: Value) -> Result<Value, Failure> {
    match ready_ascii(port, 0) {
        Some(byte) => Ok(char::from(byte).into()),
        None => reading("peek-char", port, |input| or_eof(reader::Input::peek(input))),
    }
}

#[inline(always)]
pub fn read_byte(port: Value) -> Result<Value, Failure> {
    if let Some(byte) = with_input(port, |input| input.buffer.get(input.next).copied().inspect(|_| input.next += 1)) {
        return Ok(usize::from(byte).into());
    }
    reading("read-byte", port, |input| {
        let byte = input.ahead(1).first().map(|&byte| usize::from(byte));
        input.next += usize::from(byte.is_some());
        or_eof(byte)
    })
}

#[inline(always)]
pub fn peek_byte(port: Value) -> Result<Value, Failure> {
    ready_ascii(port, 0).map_or_else(|| peek_byte_at(Value::ZERO, port), |byte| Ok(usize::from(byte).into()))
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

pub fn read_ready(port: Value) -> Result<Value, Failure> {
    reading("read-bytes", port, |input| {
        let count = input.ahead(1).len().min(CHUNK);
        let bytes = input.copy(count, 0);
        input.next += count;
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
