//! Between values in the heap and [`Datum`]s.

use scvc_abi::kind;
use scvc_scalars::Datum;

use super::Value;

impl Value {
    /// Plain data as a datum. Anything else becomes void.
    pub fn to_datum(self) -> Datum {
        if self.is_pair() {
            let (mut items, mut rest) = (Vec::new(), self);
            while rest.is_pair() {
                items.push(rest.car().to_datum());
                rest = rest.cdr();
            }
            return if rest == Value::NULL { Datum::List(items) } else { Datum::Dotted(items, rest.to_datum().into()) };
        }
        match self.kind() {
            kind::VECTOR => Datum::Vector(self.fields().iter().map(|item| item.to_datum()).collect()),
            kind::BOX => Datum::Box(self.field(0).to_datum().into()),
            _ if self == Value::NULL => Datum::List(Vec::new()),
            _ => self.as_atom().unwrap_or(Datum::Void),
        }
    }

    /// The datum for plain data without parts.
    pub fn as_atom(self) -> Option<Datum> {
        Some(match self.kind() {
            kind::STRING => Datum::String(self.text()),
            kind::BYTES => Datum::Bytes(self.bytes().to_vec()),
            kind::SYMBOL => Datum::Symbol(self.name().into()),
            kind::KEYWORD => Datum::Keyword(self.name().into()),
            kind::PATH => Datum::Path(self.name().into()),
            kind::REGEXP => Datum::Regexp { source: self.field(0).text(), perl: self.field(1).is_true() },
            kind::BYTE_REGEXP => {
                Datum::ByteRegexp { source: self.field(0).bytes().into(), perl: self.field(1).is_true() }
            }
            _ if self.is_number() => Datum::Number(self.to_number()),
            _ => match self {
                Value::VOID => Datum::Void,
                Value::EOF => Datum::Eof,
                Value::TRUE | Value::FALSE => Datum::Boolean(self.is_true()),
                _ => Datum::Char(self.as_char()?),
            },
        })
    }
}

impl From<&Datum> for Value {
    /// Fresh data, mutable where it can be.
    fn from(datum: &Datum) -> Value {
        match datum {
            Datum::Void => Value::VOID,
            Datum::Eof => Value::EOF,
            Datum::Boolean(boolean) => (*boolean).into(),
            Datum::Number(number) => number.into(),
            Datum::Char(character) => (*character).into(),
            Datum::String(text) => Value::string(text),
            Datum::Bytes(bytes) => Value::object(kind::BYTES, bytes),
            Datum::Symbol(name) => Value::symbol(name),
            Datum::Keyword(name) => Value::keyword(name),
            Datum::List(items) => Value::list(items.iter().map(Value::from)),
            Datum::Dotted(items, tail) => Value::list_onto(items.iter().map(Value::from), (&**tail).into()),
            Datum::Vector(items) => Value::object(kind::VECTOR, &items.iter().map(Value::from).collect::<Vec<_>>()),
            Datum::Box(content) => Value::object(kind::BOX, &[Value::from(&**content)]),
            Datum::Regexp { source, perl } => {
                Value::object(kind::REGEXP, &[Value::immutable_string(source), (*perl).into()])
            }
            Datum::ByteRegexp { source, perl } => Value::object(
                kind::BYTE_REGEXP,
                &[Value::object(kind::BYTES | kind::IMMUTABLE, source), (*perl).into()],
            ),
            Datum::Path(text) => Value::object(kind::PATH, text.as_bytes()),
        }
    }
}
