//! Ports, all of them buffers in memory.

use std::cell::{Cell, RefCell};

use scvc_scalars::print::Style;
use scvc_scalars::read::{Graph, Node};
use scvc_scalars::{Exception, Failure, LineMode, read};

use super::Operands;
use crate::object::Object;
use crate::{Container, Demand, Ending, Machine, Reading, Result, Value};

/// The contents of a port or a file.
pub(super) type Buffer = Object<RefCell<Vec<u8>>>;

pub struct Port {
    pub(super) is_input: bool,
    name: String,
    pub(super) buffer: Buffer,
    /// How much of the buffer has been read.
    pub(super) position: Cell<usize>,
    /// How many bytes of the buffer come after the place where the next one is written.
    rewound: Cell<usize>,
    pub(super) closed: Cell<bool>,
}

pub(super) fn buffer(text: &str) -> Buffer {
    Object::owning(text.len(), RefCell::new(text.into()))
}

impl Port {
    pub(super) fn open(is_input: bool, name: &str, buffer: Buffer) -> Object<Port> {
        let (position, rewound) = (Cell::new(0), Cell::new(0));
        Object::new(Port { is_input, name: name.into(), buffer, position, rewound, closed: Cell::new(false) })
    }

    pub(crate) fn description(&self) -> String {
        format!("{}-port:{}", if self.is_input { "input" } else { "output" }, self.name)
    }

    /// All that has not been read.
    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(self.buffer.borrow().get(self.position.get()..).unwrap_or_default()).into_owned()
    }

    pub(super) fn append(&self, bytes: &[u8]) {
        let (over, new) = bytes.split_at(self.rewound.get().min(bytes.len()));
        let mut buffer = self.buffer.borrow_mut();
        let at = buffer.len() - self.rewound.replace(self.rewound.get() - over.len());
        buffer[at..][..over.len()].copy_from_slice(over);
        buffer.extend(new);
        self.buffer.grow(new.len());
    }

    pub(super) fn advance(&self, bytes: usize) {
        self.position.set(self.position.get() + bytes);
    }

    pub(super) fn byte(&self, skip: usize) -> Option<u8> {
        self.buffer.borrow().get(self.position.get().saturating_add(skip)).copied()
    }

    pub(super) fn byte_at<'p>(&self, skip: usize) -> Value<'p> {
        self.byte(skip).map_or(Value::Eof, |byte| usize::from(byte).into())
    }

    /// The `count` bytes after the next `skip`, or as many as there are.
    pub(super) fn bytes(&self, count: usize, skip: usize) -> Vec<u8> {
        (skip..skip.saturating_add(count)).map_while(|at| self.byte(at)).collect()
    }

    /// The next character and its length in bytes. A byte that starts none reads as U+FFFD.
    pub(super) fn peek(&self) -> Option<(char, usize)> {
        let buffer = self.buffer.borrow();
        let rest = buffer.get(self.position.get()..)?;
        let first = rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        Some(first.map_or((char::REPLACEMENT_CHARACTER, 1), |char| (char, char.len_utf8())))
    }

    pub(super) fn next(&self) -> Option<char> {
        let (char, bytes) = self.peek()?;
        self.advance(bytes);
        Some(char)
    }

    /// Reads a line and its end, unless the input has ended.
    pub(super) fn line(&self, mode: LineMode) -> Option<Vec<u8>> {
        self.byte(0)?;
        let mut line = Vec::new();
        while let Some(byte) = self.byte(0) {
            let ending = mode.ending(byte, || self.byte(1));
            self.advance(ending.unwrap_or(1));
            if ending.is_some() {
                break;
            }
            line.push(byte);
        }
        Some(line)
    }

    pub(super) fn line_of_text<'p>(&self, mode: LineMode) -> Value<'p> {
        let Some(line) = self.line(mode) else { return Value::Eof };
        let parts = line.utf8_chunks();
        let chars = parts.flat_map(|part| part.valid().chars().chain(part.invalid().iter().map(|_| '\u{FFFD}')));
        Value::from_chars(chars.collect(), true)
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

pub(super) fn emit<'p>(machine: &Machine<'p>, operands: Operands<'_, 'p>, bytes: &[u8]) -> Result<'p> {
    open_port(machine, operands)?.append(bytes);
    Ok(Value::Void)
}

/// An open input port. Standard input that has run dry is topped up by the host.
pub(super) fn source<'a, 'p>(machine: &mut Machine<'p>, operands: Operands<'a, 'p>) -> Result<'p, &'a Port> {
    let port = open_port(machine, operands)?;
    if machine.world.is_standard_input(port) && port.peek().is_none() {
        let more = machine.host.clone().input(machine, Reading::Text)?;
        if let more @ Value::String(_) = machine.decided(more, Demand::Anything)? {
            port.append(machine.show(&more, Style::Display).as_bytes());
        }
    }
    Ok(port)
}

pub(super) fn read<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let port = open_port(machine, operands)?;
    match Graph::read(&mut &**port, machine.world.is_case_sensitive) {
        Ok(Some(graph)) => {
            values_of(machine, &graph).ok_or_else(|| Ending::Refused("the evaluator cannot read a cycle".into()).into())
        }
        Ok(None) if machine.world.is_standard_input(port) => machine.host.clone().input(machine, Reading::Datum),
        Ok(None) => Ok(Value::Eof),
        Err(error) => {
            Err(machine.raise(Failure::new(Exception::Read, format!("read: {}", error.message)), operands.site))
        }
    }
}

/// Gives nothing for a graph with a cycle, since a pair cannot be made before its parts here.
fn values_of<'p>(machine: &Machine<'p>, graph: &Graph) -> Option<Value<'p>> {
    let mut values: Vec<Value> = Vec::new();
    for node in &graph.nodes {
        let parts: Vec<Value> = node.parts().iter().map(|&part| values.get(part).cloned()).collect::<Option<_>>()?;
        values.push(match node {
            Node::Atom(datum) => Value::from_datum(datum, true),
            Node::Pair(_) => Value::cons(parts[0].clone(), parts[1].clone()),
            Node::Vector(_) => Value::cells(Container::Vector, true, parts),
            Node::Box(_) => Value::cells(Container::Box, true, parts),
            Node::Table(equality, _) => {
                let entries = parts.as_chunks().0.iter().cloned().map(|[key, value]| (key, value));
                machine.table_of(*equality, false, entries.collect())
            }
        });
    }
    Some(values.swap_remove(graph.root))
}

pub(super) fn position<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let port = open_port(machine, operands)?;
    Ok(if port.is_input { port.position.get() } else { port.buffer.borrow().len() - port.rewound.get() }.into())
}

pub(super) fn set_position<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let port = open_port(machine, operands)?;
    let size = port.buffer.borrow().len();
    let position = if let Value::Eof = operands[0] { size } else { operands.count(0) };
    if machine.world.is_standard(port) || position > isize::MAX as usize {
        return Err(operands.refusal().into());
    }
    if port.is_input {
        port.position.set(position);
    } else {
        machine.make_room(position.saturating_sub(size))?;
        port.rewound.set(size.saturating_sub(position));
        port.append(&vec![0; position.saturating_sub(size)]);
    }
    Ok(Value::Void)
}

pub(super) fn string_port<'a, 'p>(machine: &mut Machine<'p>, operands: Operands<'a, 'p>) -> Result<'p, &'a Port> {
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
            let result = self.as_printed(result)?;
            let line = self.show(&result, Style::Print) + "\n";
            self.world.output.append(line.as_bytes());
            self.spend(line.len() / 16)?;
        }
        Ok(())
    }
}
