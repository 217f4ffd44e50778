//! How the printer of `scalars` sees the heap.

use scvc_abi::{kind, struct_style};
use scvc_scalars::Retention;
use scvc_scalars::print::{self, Inspect, Style, View};

use super::Value;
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

    fn prints_as_written(&self) -> bool {
        crate::primitives::system::PRINTS_AS_WRITTEN.get()
    }

    fn view(&self, value: &Value) -> View<Value> {
        let value = value.underlying();
        match value.kind() {
            _ if value == Value::NULL => View::Null,
            _ if value.is_pair() => View::Pair(value.car(), value.cdr()),
            _ if value.is_procedure() => View::Procedure(value.procedure_name().map(String::from)),
            _ if value.is_struct() => struct_view(value),
            kind::MUTABLE_PAIR => View::MutablePair(value.field(0), value.field(1)),
            kind::VECTOR => View::Vector(value.fields().to_vec()),
            kind::BOX => View::Box(value.field(0)),
            kind::HASH if Table(value).retention() == Retention::Weak => View::Opaque("hash".into()),
            kind::HASH => View::Hash(Table(value).equality(), Table(value).entries()),
            kind::INPUT_PORT => View::Opaque(format!("input-port:{}", ports::name(value))),
            kind::OUTPUT_PORT => View::Opaque(format!("output-port:{}", ports::name(value))),
            kind::GENERATOR => View::Opaque("pseudo-random-generator".into()),
            kind::IMAGE => View::Opaque("image".into()),
            _ => value.as_atom().map_or_else(|| View::Opaque("undefined".into()), View::Atom),
        }
    }

    fn identity(&self, value: &Value) -> usize {
        value.underlying().address()
    }

    fn is_case_sensitive(&self) -> bool {
        ports::is_case_sensitive()
    }
}

fn struct_view(value: Value) -> View<Value> {
    let name = || program::struct_name(value).to_string();
    match value.struct_style() {
        struct_style::TRANSPARENT => View::Struct(name(), value.fields().to_vec()),
        struct_style::SET => {
            let table = Table(value.field(0).underlying());
            View::Set(table.equality(), table.entries().into_iter().map(|(key, _)| key).collect())
        }
        _ => View::Opaque(name()),
    }
}
