//! Output ports, and the primitives that write.

use std::fs::File;
use std::io::{self, BufWriter, Cursor, Seek, SeekFrom, Write};

use scvc_abi::kind;
use scvc_scalars::Failure;
use scvc_scalars::print::Style;

use super::files::system_failure;
use super::position::seek_standard;
use super::{current_output_port, open_output, standard, with_input, with_output};
use crate::faults::wrong_argument;
use crate::primitives::procedures::results;
use crate::value::Value;

pub struct Output {
    sink: Sink,
    closed: bool,
    /// Where the next byte goes.
    position: usize,
}

enum Sink {
    Standard,
    Error,
    String(Cursor<Vec<u8>>),
    /// The path, and the file until it is closed.
    File(String, Option<BufWriter<File>>),
}

#[cold]
pub fn write_failure(error: &io::Error) -> Failure {
    system_failure("error writing to stream port", error)
}

impl Output {
    fn new(sink: Sink) -> Output {
        Output { sink, closed: false, position: 0 }
    }

    pub fn standard() -> Output {
        Output::new(Sink::Standard)
    }

    pub fn error() -> Output {
        Output::new(Sink::Error)
    }

    pub fn file(path: String, mut file: File, appends: bool) -> Output {
        // A pipe or a device has no end to start from.
        let position = if appends { file.seek(SeekFrom::End(0)).unwrap_or(0) as usize } else { 0 };
        Output { position, ..Output::new(Sink::File(path, Some(BufWriter::new(file)))) }
    }

    pub fn name(&self) -> &str {
        match &self.sink {
            Sink::Standard => "stdout",
            Sink::Error => "stderr",
            Sink::String(_) => "string",
            Sink::File(path, _) => path,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn seek(&mut self, target: SeekFrom) -> io::Result<()> {
        self.position = match &mut self.sink {
            Sink::Standard => standard::flush().and_then(|()| seek_standard(io::stdout(), target))?,
            Sink::Error => seek_standard(io::stderr(), target)?,
            Sink::File(_, file) => file.as_mut().map_or(Ok(0), |file| file.seek(target))?,
            Sink::String(text) => {
                let position = text.seek(target)?;
                let size = text.get_ref().len().max(position as usize);
                text.get_mut().resize(size, 0);
                position
            }
        } as usize;
        Ok(())
    }

    /// Adds a byte to a buffer that has room for it. If there is none, it does nothing and says so.
    #[inline(always)]
    fn push(&mut self, byte: u8) -> bool {
        let is_pushed = match &mut self.sink {
            _ if self.closed => false,
            Sink::Standard => standard::push(byte),
            Sink::File(_, Some(file)) => file.buffer().len() + 1 < file.capacity() && file.write(&[byte]).is_ok(),
            Sink::String(text) if self.position == text.get_ref().len() => {
                text.get_mut().push(byte);
                text.set_position(self.position as u64 + 1);
                true
            }
            _ => false,
        };
        self.position += usize::from(is_pushed);
        is_pushed
    }

    fn write(&mut self, who: &str, bytes: &[u8]) -> Result<(), Failure> {
        self.position += bytes.len();
        match &mut self.sink {
            _ if self.closed => return Err(Failure::closed_port(who, false)),
            Sink::Standard => standard::write(bytes),
            Sink::Error => standard::write_error(bytes),
            Sink::String(text) => text.write_all(bytes),
            Sink::File(_, file) => file.as_mut().map_or(Ok(()), |file| file.write_all(bytes)),
        }
        .map_err(|error| write_failure(&error))
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        match &mut self.sink {
            Sink::Standard => standard::flush(),
            Sink::File(_, Some(file)) => file.flush(),
            _ => Ok(()),
        }
        .map_err(|error| write_failure(&error))
    }

    /// Flushes a file without making a message, which would allocate.
    pub fn rescue(&mut self) {
        if let Sink::File(_, Some(file)) = &mut self.sink {
            file.flush().ok();
        }
    }
}

#[inline(never)]
fn put(who: &str, port: Value, bytes: &[u8]) -> Result<(), Failure> {
    with_output(port, |output| output.write(who, bytes))
}

#[inline(always)]
fn put_byte(who: &str, port: Value, byte: u8) -> Result<(), Failure> {
    if with_output(
        port,
        #[inline(always)]
        |output| output.push(byte),
    ) {
        Ok(())
    } else {
        put(who, port, &[byte])
    }
}

#[inline(always)]
fn put_char(who: &str, port: Value, character: char) -> Result<(), Failure> {
    match character.is_ascii() {
        true => put_byte(who, port, character as u8),
        false => put(who, port, character.encode_utf8(&mut [0; 4]).as_bytes()),
    }
}

#[inline(always)]
pub fn write_char(character: Value, port: Value) -> Result<(), Failure> {
    put_char("write-char", port, character.as_char().unwrap_or_default())
}

pub fn display(value: Value, port: Value) -> Result<(), Failure> {
    if let Some(character) = value.as_char() {
        return put_char("display", port, character);
    }
    match value.kind() {
        kind::STRING => value.with_text(|text| put("display", port, text.as_bytes())),
        kind::BYTES | kind::SYMBOL => put("display", port, value.bytes()),
        _ => put("display", port, value.printed(Style::Display).as_bytes()),
    }
}

pub fn write(value: Value, port: Value) -> Result<(), Failure> {
    put("write", port, value.printed(Style::Write).as_bytes())
}

pub fn print(value: Value, port: Value) -> Result<(), Failure> {
    put("print", port, value.printed(Style::Print).as_bytes())
}

pub fn print_results(values: Value) -> Result<(), Failure> {
    let print_line =
        |value: &Value| put("print", current_output_port(), (value.printed(Style::Print) + "\n").as_bytes());
    results(&values).iter().filter(|&&value| value != Value::VOID).try_for_each(print_line)
}

pub fn write_byte(byte: Value, port: Value) -> Result<(), Failure> {
    put_byte("write-byte", port, byte.to_usize() as u8)
}

pub fn write_bytes(bytes: Value, start: Value, end: Value, port: Value) -> Result<(), Failure> {
    put("write-bytes", port, &bytes.bytes()[start.to_usize()..end.to_usize()])
}

pub fn flush_output(port: Value) -> Result<(), Failure> {
    with_output(
        port,
        |output| if output.closed { Err(Failure::closed_port("flush-output", false)) } else { output.flush() },
    )
}

pub fn close_output_port(port: Value) -> Result<(), Failure> {
    with_output(port, |output| {
        let flushed = output.flush();
        output.closed = true;
        if let Sink::File(_, file) = &mut output.sink {
            *file = None;
        }
        flushed
    })
}

pub fn open_output_string() -> Value {
    open_output(Output::new(Sink::String(Cursor::default())))
}

pub fn get_output_string(port: Value) -> Result<Value, Failure> {
    written("get-output-string", port, |bytes| Value::string(&String::from_utf8_lossy(bytes)))
}

pub fn get_output_bytes(port: Value) -> Result<Value, Failure> {
    written("get-output-bytes", port, |bytes| Value::object(kind::BYTES, bytes))
}

/// All that was written to a string port.
fn written(who: &str, port: Value, copy: fn(&[u8]) -> Value) -> Result<Value, Failure> {
    let text =
        with_output(
            port,
            |output| if let Sink::String(bytes) = &output.sink { Some(copy(bytes.get_ref())) } else { None },
        );
    text.ok_or_else(|| wrong_argument(who, "(and/c output-port? string-port?)", port))
}

pub fn is_closed(port: Value) -> bool {
    match port.kind() {
        kind::INPUT_PORT => with_input(port, |input| input.is_closed()),
        _ => with_output(port, |output| output.closed),
    }
}
