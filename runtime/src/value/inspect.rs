//! How the printer of `scalars` sees the heap.

use scvc_scalars::print::{self, Inspect, Shape, Style};

use super::Value;
use crate::abi::{kind, struct_style};
use crate::table::Table;
use crate::{ports, program};

pub struct Heap;

impl Value {
    pub fn struct_style(self) -> u32 {
        program::struct_type(self).style
    }

    /// The value that a wrapper or a proxy stands for.
    pub fn underlying(mut self) -> Value {
        while self.is_struct() && self.struct_style() == struct_style::PROXY {
            self = self.field(0);
        }
        self.unwrapped()
    }

    pub fn procedure_name(self) -> Option<&'static str> {
        program::text(self.descriptor().name)
    }

    pub fn printed(self, style: Style) -> String {
        print::to_string(&Heap, &self, style)
    }

    /// As it is shown in an error message.
    pub fn for_message(self) -> String {
        print::for_message(&Heap, &self)
    }
}

impl Inspect for Heap {
    type Value = Value;

    fn shape(&self, value: &Value) -> Shape<Value> {
        let value = value.underlying();
        match value.kind() {
            _ if value == Value::NULL => Shape::Null,
            _ if value.is_pair() => Shape::Pair(value.car(), value.cdr()),
            _ if value.is_procedure() => Shape::Procedure(value.procedure_name().map(String::from)),
            _ if value.is_struct() => struct_shape(value),
            kind::MUTABLE_PAIR => Shape::MutablePair(value.field(0), value.field(1)),
            kind::VECTOR => Shape::Vector(value.fields().to_vec()),
            kind::BOX => Shape::Box(value.field(0)),
            kind::HASH => Shape::Hash(Table(value).equality(), Table(value).entries()),
            kind::INPUT_PORT => Shape::Opaque(format!("input-port:{}", ports::name(value))),
            kind::OUTPUT_PORT => Shape::Opaque(format!("output-port:{}", ports::name(value))),
            kind::GENERATOR => Shape::Opaque("pseudo-random-generator".into()),
            kind::IMAGE => Shape::Opaque("image".into()),
            _ => value.as_atom().map_or_else(|| Shape::Opaque("undefined".into()), Shape::Atom),
        }
    }

    fn identity(&self, value: &Value) -> usize {
        value.underlying().address()
    }
}

fn struct_shape(value: Value) -> Shape<Value> {
    let name = || program::struct_name(value).to_string();
    match value.struct_style() {
        struct_style::TRANSPARENT => Shape::Struct(name(), value.fields().to_vec()),
        struct_style::SET => {
            let table = Table(value.field(0).underlying());
            Shape::Set(table.equality(), table.entries().into_iter().map(|(key, _)| key).collect())
        }
        _ => Shape::Opaque(name()),
    }
}
