//! How the printer of `scalars` sees the heap.

use scvc_abi::{kind, struct_style};
use scvc_scalars::print::{self, Inspect, Style, View};
use scvc_scalars::{Retention, descriptor};

use super::Value;
use crate::table::Table;
use crate::{ports, program};

pub struct Heap;

impl Value {
    /// For a carrier, the style that its descriptor gives.
    #[inline]
    pub fn struct_style(self) -> u32 {
        match self.hidden_fields() {
            Some([kind, more]) if kind.field(descriptor::COMPARISON).is_true() && more.is_true() => {
                struct_style::COMPARED
            }
            Some([kind, _]) if kind.field(descriptor::IS_TRANSPARENT) == Value::FALSE => struct_style::OPAQUE,
            Some(_) => struct_style::TRANSPARENT,
            None => match program::struct_type(self).style {
                struct_style::LABELLED => struct_style::OPAQUE,
                style => style,
            },
        }
    }

    /// The descriptor and the vector of a struct that carries them.
    #[inline]
    pub fn hidden_fields(self) -> Option<[Value; descriptor::HIDDEN_FIELDS]> {
        (program::struct_type(self).style == struct_style::CARRIER).then(|| self.fields().last_chunk().copied())?
    }

    /// The label of a struct whose type is labelled.
    pub fn label(self) -> Option<Value> {
        (program::struct_type(self).style == struct_style::LABELLED).then(|| self.fields().last().copied())?
    }

    pub fn struct_name(self) -> &'static str {
        self.hidden_fields().map_or_else(|| program::struct_name(self), |[kind, _]| kind.field(descriptor::NAME).name())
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
            kind::VECTOR | kind::FLOAT_VECTOR => View::Vector(value.field_values()),
            kind::BYTE_VECTOR => {
                View::Vector(value.bytes().iter().map(|&byte| Value::from_bits(byte.into())).collect())
            }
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

    fn described(&self, value: &Value, field: usize) -> Option<Value> {
        let [kind, _] = Some(value.underlying()).filter(|it| it.is_struct())?.hidden_fields()?;
        Some(kind.field(field)).filter(|it| it.is_true())
    }

    fn note_shown(&self, value: &Value, text: &str) {
        crate::primitives::overrides::note_shown(*value, text);
    }

    fn identity(&self, value: &Value) -> usize {
        value.underlying().address()
    }

    fn is_case_sensitive(&self) -> bool {
        ports::is_case_sensitive()
    }
}

fn struct_view(value: Value) -> View<Value> {
    let name = || value.struct_name().to_string();
    if let Some([kind, more]) = value.hidden_fields() {
        let declared = &value.fields()[..value.fields().len() - descriptor::HIDDEN_FIELDS];
        let added = if more == Value::FALSE { &[] } else { &more.fields()[descriptor::FIRST_FIELD..] };
        let property = |index| Some(kind.field(index)).filter(|&it| it != Value::FALSE);
        return View::of_carrier(name(), property, [declared, added].concat());
    }
    match value.struct_style() {
        struct_style::TRANSPARENT => View::Struct(name(), value.field_values()),
        struct_style::SET => {
            let table = Table(value.field(0).underlying());
            View::Set(table.equality(), table.entries().into_iter().map(|(key, _)| key).collect())
        }
        _ if let Some(label) = value.label() => View::of_label(label.as_atom()),
        _ => View::Opaque(name()),
    }
}
