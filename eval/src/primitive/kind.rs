//! Which values are of which kind.

use scvc_core::table::Kind;
use scvc_scalars::{Datum, Number};

use crate::{Container, Value};

impl Value<'_> {
    pub fn is(&self, kind: Kind) -> bool {
        let value = self.unguarded();
        let number = |test: fn(&Number) -> bool| self.as_number().is_some_and(|number| test(&number));
        let holds = |container| matches!(value, Value::Cells(cells) if cells.container == container);
        let is_mutable = || matches!(value, Value::Cells(cells) if cells.mutable);
        match kind {
            Kind::Number => number(|_| true),
            Kind::Real => number(Number::is_real),
            Kind::Rational => number(Number::is_rational),
            Kind::Integer => number(Number::is_integer),
            Kind::ExactInteger => number(Number::is_exact_integer),
            Kind::Natural => number(Number::is_natural),
            Kind::PositiveInteger => number(|number| number.is_natural() && !number.is_zero()),
            Kind::Fixnum => number(Number::is_fixnum),
            Kind::Byte => matches!(value, Value::Small(0..=255, _)),
            Kind::Float => number(|number| matches!(number, Number::Float(_))),
            Kind::ExactRational => number(|number| number.is_exact() && number.is_real()),
            Kind::Boolean => matches!(value, Value::Boolean(_)),
            Kind::False => !value.is_true(),
            Kind::Null => matches!(value, Value::Null),
            Kind::Pair => matches!(value, Value::Pair(_)),
            Kind::List => value.list_length().is_some(),
            Kind::ListOf(element) => value.is(Kind::List) && value.elements().all(|item| item.is(*element)),
            Kind::Symbol => matches!(value, Value::Symbol(_) | Value::Uninterned(_)),
            Kind::Keyword => matches!(value, Value::Keyword(_)),
            Kind::Char => matches!(value, Value::Char(_)),
            Kind::String => matches!(value, Value::String(_)),
            Kind::MutableString => matches!(value, Value::String(chars) if chars.mutable),
            Kind::ImmutableString => matches!(value, Value::String(chars) if !chars.mutable),
            Kind::Bytes => matches!(value, Value::Bytes(_)),
            Kind::MutableBytes => matches!(value, Value::Bytes(bytes) if bytes.mutable),
            Kind::Vector => holds(Container::Vector),
            Kind::MutableVector => holds(Container::Vector) && is_mutable(),
            Kind::Box => holds(Container::Box),
            Kind::MutableBox => holds(Container::Box) && is_mutable(),
            Kind::MutablePair => holds(Container::MutablePair),
            Kind::Hash => matches!(value, Value::Table(_)),
            Kind::MutableHash => matches!(value, Value::Table(table) if table.mutable),
            Kind::ImmutableHash => matches!(value, Value::Table(table) if !table.mutable),
            Kind::Procedure => {
                matches!(value, Value::Procedure(_)) || matches!(value, Value::Contract(made) if made.is_flat())
            }
            Kind::Void => matches!(value, Value::Void),
            Kind::Eof => matches!(value, Value::Eof),
            Kind::Absent => matches!(value, Value::Absent),
            Kind::InputPort => matches!(value, Value::Port(port) if port.is_input),
            Kind::OutputPort => matches!(value, Value::Port(port) if !port.is_input),
            Kind::Regexp => matches!(value, Value::Literal(datum) if matches!(**datum, Datum::Regexp { .. })),
            Kind::ByteRegexp => matches!(value, Value::Literal(datum) if matches!(**datum, Datum::ByteRegexp { .. })),
            Kind::Path => matches!(value, Value::Literal(datum) if matches!(**datum, Datum::Path(_))),
            Kind::Generator => matches!(value, Value::Generator(_)),
            Kind::Image => false,
            Kind::Either(first, second) => value.is(*first) || value.is(*second),
        }
    }
}
