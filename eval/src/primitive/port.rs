//! Ports, all of them buffers in memory.

use std::cell::{Cell, RefCell};

use scvc_scalars::print::Style;
use scvc_scalars::{Exception, Failure, read};

use super::{Operands, Twin};
use crate::object::Object;
use crate::{Demand, Machine, Reading, Result, Value};

/// The contents of a port or a file.
pub(super) type Buffer = Object<RefCell<Vec<u8>>>;

pub struct Port {
    pub(super) is_input: bool,
    name: String,
    pub(super) buffer: Buffer,
    /// How much of the buffer has been read.
    position: Cell<usize>,
    closed: Cell<bool>,
}

pub(super) fn buffer(text: &str) -> Buffer {
    Object::owning(text.len(), RefCell::new(text.into()))
}

impl Port {
    pub(super) fn open(is_input: bool, name: &str, buffer: Buffer) -> Object<Port> {
        Object::new(Port { is_input, name: name.into(), buffer, position: Cell::new(0), closed: Cell::new(false) })
    }

    pub(crate) fn description(&self) -> String {
        format!("{}-port:{}", if self.is_input { "input" } else { "output" }, self.name)
    }

    /// All that has not been read.
    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(self.buffer.borrow().get(self.position.get()..).unwrap_or_default()).into_owned()
    }

    fn append(&self, bytes: &[u8]) {
        self.buffer.grow(bytes.len());
        self.buffer.borrow_mut().extend(bytes);
    }

    fn advance(&self, bytes: usize) {
        self.position.set(self.position.get() + bytes);
    }

    fn byte_at<'p>(&self, skip: usize) -> Value<'p> {
        let index = self.position.get().saturating_add(skip);
        self.buffer.borrow().get(index).map_or(Value::Eof, |&byte| usize::from(byte).into())
    }

    /// The next character and its length in bytes. A byte that starts none reads as U+FFFD.
    fn peek(&self) -> Option<(char, usize)> {
        let buffer = self.buffer.borrow();
        let rest = buffer.get(self.position.get()..)?;
        let first = rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        Some(first.map_or((char::REPLACEMENT_CHARACTER, 1), |char| (char, char.len_utf8())))
    }

    fn next(&self) -> Option<char> {
        let (char, bytes) = self.peek()?;
        self.advance(bytes);
        Some(char)
    }
}

impl read::Input for &Port {
    fn peek(&mut self) -> Option<char> {
        Port::peek(self).map(|(char, _)| char)
    }

    fn advance(&mut self) {
        self.next();
    }

    fn offset(&self) -> usize {
        self.position.get()
    }
}

pub(super) fn twin(name: &str) -> Option<Twin> {
    Some(match name {
        "display" => |machine, operands| emit(machine, operands, machine.show(&operands[0], Style::Display).as_bytes()),
        "write" => |machine, operands| emit(machine, operands, machine.show(&operands[0], Style::Write).as_bytes()),
        "print" => |machine, operands| emit(machine, operands, machine.show(&operands[0], Style::Print).as_bytes()),
        "write_byte" => |machine, operands| emit(machine, operands, &[operands.count(0) as u8]),
        "flush_output" => |machine, operands| emit(machine, operands, &[]),
        "read" => read,
        "read_line" => read_line,
        "read_char" => |machine, operands| Ok(source(machine, operands)?.next().map_or(Value::Eof, Value::Char)),
        "peek_char" => {
            |machine, operands| Ok(source(machine, operands)?.peek().map_or(Value::Eof, |(char, _)| Value::Char(char)))
        }
        "read_byte" => |machine, operands| {
            let port = source(machine, operands)?;
            let byte = port.buffer.borrow().get(port.position.get()).copied().inspect(|_| port.advance(1));
            Ok(byte.map_or(Value::Eof, |byte| usize::from(byte).into()))
        },
        "peek_byte" => |machine, operands| Ok(source(machine, operands)?.byte_at(0)),
        "peek_byte_at" => |machine, operands| Ok(source(machine, operands)?.byte_at(operands.count(0))),
        "port_to_string" => |machine, operands| {
            let port = source(machine, operands)?;
            Ok(Value::from_chars(std::iter::from_fn(|| port.next()).collect(), true))
        },
        "open_input_string" => |_, operands| Ok(Value::Port(Port::open(true, "string", buffer(&operands.text(0))))),
        "open_output_string" => |_, _| Ok(Value::Port(Port::open(false, "string", buffer("")))),
        "open_input_bytes" => |_, operands| {
            let port = Port::open(true, "string", buffer(""));
            port.append(&operands.bytes(0).items.borrow());
            Ok(Value::Port(port))
        },
        "get_output_string" => |machine, operands| Ok(Value::string(&string_port(machine, operands)?.text(), true)),
        "get_output_bytes" => {
            |machine, operands| Ok(Value::from_bytes(string_port(machine, operands)?.buffer.borrow().clone(), true))
        }
        "is_closed" => |_, operands| Ok(port_of(operands).closed.get().into()),
        "close_input_port" | "close_output_port" => |_, operands| {
            port_of(operands).closed.set(true);
            Ok(Value::Void)
        },
        _ => return None,
    })
}

/// The port is always the last operand.
pub(super) fn port_of<'a>(operands: Operands<'a, '_>) -> &'a Object<Port> {
    if let Some(Value::Port(port)) = operands.values.last() { port } else { operands.unchecked() }
}

fn open_port<'a, 'p>(machine: &Machine<'p>, operands: Operands<'a, 'p>) -> Result<'p, &'a Object<Port>> {
    let port = port_of(operands);
    if port.closed.get() {
        return Err(machine.raise(Failure::closed_port(operands.row.who, port.is_input), operands.site));
    }
    Ok(port)
}

fn emit<'p>(machine: &Machine<'p>, operands: Operands<'_, 'p>, bytes: &[u8]) -> Result<'p> {
    open_port(machine, operands)?.append(bytes);
    Ok(Value::Void)
}

/// An open input port. Standard input that has run dry is topped up by the host.
fn source<'a, 'p>(machine: &mut Machine<'p>, operands: Operands<'a, 'p>) -> Result<'p, &'a Port> {
    let port = open_port(machine, operands)?;
    if machine.world.is_standard_input(port) && port.peek().is_none() {
        let more = machine.host.clone().input(machine, Reading::Text)?;
        if let more @ Value::String(_) = machine.decided(more, Demand::Anything)? {
            port.append(machine.show(&more, Style::Display).as_bytes());
        }
    }
    Ok(port)
}

fn read<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let port = open_port(machine, operands)?;
    match read::read_datum(&mut &**port) {
        Ok(Some(datum)) => Ok(Value::from_datum(&datum, true)),
        Ok(None) if machine.world.is_standard_input(port) => machine.host.clone().input(machine, Reading::Datum),
        Ok(None) => Ok(Value::Eof),
        Err(error) => {
            Err(machine.raise(Failure::new(Exception::Read, format!("read: {}", error.message)), operands.site))
        }
    }
}

fn read_line<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let port = source(machine, operands)?;
    if port.peek().is_none() {
        return Ok(Value::Eof);
    }
    Ok(Value::from_chars(std::iter::from_fn(|| port.next().filter(|&char| char != '\n')).collect(), true))
}

fn string_port<'a, 'p>(machine: &mut Machine<'p>, operands: Operands<'a, 'p>) -> Result<'p, &'a Port> {
    let port = port_of(operands);
    if port.name != "string" {
        let failure = Failure::wrong_argument(
            operands.row.who,
            "(and/c output-port? string-port?)",
            &machine.for_message(&operands[0]),
        );
        return Err(machine.fail_own(operands, failure));
    }
    Ok(port)
}

impl<'p> Machine<'p> {
    /// Prints a result of a module-level expression.
    pub(crate) fn print_result(&mut self, result: Value<'p>) -> Result<'p, ()> {
        if !matches!(result, Value::Void | Value::Pending(_)) {
            let line = self.show(&result, Style::Print) + "\n";
            self.world.output.append(line.as_bytes());
            self.spend(line.len() / 16)?;
        }
        Ok(())
    }
}
