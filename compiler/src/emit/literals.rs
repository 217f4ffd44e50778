//! Constants, laid out in the program's data just as the runtime lays out objects in the heap.

use scvc_abi::{self as abi, header, immediate, kind, tag};
use scvc_scalars::{Datum, Number};

use super::data::{Data, Offset, Word};
use crate::ir::{Atom, Kinds};

/// The word of each kind that has one value.
pub const SINGLETONS: [(Kinds, u64); 6] = [
    (Kinds::FALSE, immediate::FALSE),
    (Kinds::TRUE, immediate::TRUE),
    (Kinds::NULL, immediate::NULL),
    (Kinds::VOID, immediate::VOID),
    (Kinds::EOF, immediate::EOF),
    (Kinds::ABSENT, immediate::ABSENT),
];

impl Data {
    pub(super) fn add_immediate(&mut self, atom: Atom) -> Word {
        match atom {
            Atom::Fixnum(value) => Word::Bits((value << tag::BITS) as u64),
            Atom::Big(..) => self.add_large_number(&atom.integer().expect("it is an integer").into()),
            Atom::Char(char) => Word::Bits(u64::from(char) << immediate::CHAR_SHIFT | immediate::CHAR),
            Atom::Singleton(kinds) => {
                Word::Bits(SINGLETONS.iter().find(|(kind, _)| *kind == kinds).expect("it is one kind").1)
            }
            Atom::Float(bits) => {
                self.has_floats = true;
                let boxed = || self.add_object(tag::BOXED_FLOAT, header(kind::FLOAT, 1), [Word::Bits(bits)]);
                abi::encode_float(f64::from_bits(bits)).map_or_else(boxed, Word::Bits)
            }
            Atom::Local(_) | Atom::Literal(_) | Atom::Closure(_) => unreachable!("these are not immediate"),
        }
    }

    pub(super) fn add_object(&mut self, tag: u64, header: u64, contents: impl IntoIterator<Item = Word>) -> Word {
        Word::Address(self.push([Word::Bits(header)].into_iter().chain(contents)) + tag as Offset)
    }

    pub(super) fn add_datum(&mut self, datum: &Datum) -> Word {
        if let Some(atom) = Atom::immediate(datum) {
            return self.add_immediate(atom);
        }
        if !datum.is_interned() {
            return self.lay_out(datum);
        }
        if !self.interned.contains_key(datum) {
            let word = self.lay_out(datum);
            self.interned.insert(datum.clone(), word);
        }
        self.interned[datum]
    }

    fn lay_out(&mut self, datum: &Datum) -> Word {
        match datum {
            Datum::Number(number) => self.add_large_number(number),
            Datum::String(text) => {
                let codes: Vec<u32> = text.chars().map(u32::from).collect();
                let string =
                    self.add_object(tag::OBJECT, header(kind::STRING | kind::IMMUTABLE, codes.len() as u32), []);
                self.push_halves(&codes);
                string
            }
            Datum::Bytes(bytes) => self.add_raw(header(kind::BYTES | kind::IMMUTABLE, bytes.len() as u32), bytes),
            Datum::Path(text) => self.add_raw(header(kind::PATH, text.len() as u32), text.as_bytes()),
            Datum::Symbol(name) => self.add_name(kind::SYMBOL, name),
            Datum::Keyword(name) => self.add_name(kind::KEYWORD, name),
            Datum::List(items) => self.add_list(items, &Datum::List(Vec::new())),
            Datum::Dotted(items, tail) => self.add_list(items, tail),
            Datum::Vector(items) => self.add_record(kind::VECTOR | kind::IMMUTABLE, items),
            Datum::Box(content) => self.add_record(kind::BOX | kind::IMMUTABLE, std::slice::from_ref(content)),
            Datum::Regexp { source, perl } => {
                self.add_record(kind::REGEXP, &[Datum::String(source.clone()), Datum::Boolean(*perl)])
            }
            Datum::ByteRegexp { source, perl } => {
                self.add_record(kind::BYTE_REGEXP, &[Datum::Bytes(source.clone()), Datum::Boolean(*perl)])
            }
            Datum::Void | Datum::Eof | Datum::Boolean(_) | Datum::Char(_) => unreachable!("these are immediate"),
        }
    }

    fn add_large_number(&mut self, number: &Number) -> Word {
        let magnitude = match number {
            Number::Small(value) => vec![value.unsigned_abs()],
            Number::Big(value) => value.to_u64_digits().1,
            Number::Fraction(fraction) => {
                let parts = [fraction.numer(), fraction.denom()].map(|part| Datum::Number(part.clone().into()));
                return self.add_record(kind::FRACTION, &parts);
            }
            Number::Complex(parts) => {
                return self.add_record(kind::COMPLEX, &[parts.0.clone(), parts.1.clone()].map(Datum::Number));
            }
            Number::Float(_) => unreachable!("a float is immediate"),
        };
        let kind = if number.to_f64() < 0.0 { kind::BIG_NEGATIVE } else { kind::BIG_POSITIVE };
        self.add_object(tag::OBJECT, header(kind, magnitude.len() as u32), magnitude.into_iter().map(Word::Bits))
    }

    fn add_raw(&mut self, header: u64, bytes: &[u8]) -> Word {
        let object = self.add_object(tag::OBJECT, header, []);
        self.push_bytes(bytes);
        object
    }

    fn add_name(&mut self, kind: u8, name: &str) -> Word {
        let word = self.add_raw(abi::name_header(kind, name), name.as_bytes());
        self.names.push(word);
        word
    }

    fn add_record(&mut self, kind: u8, items: &[Datum]) -> Word {
        let fields: Vec<Word> = items.iter().map(|item| self.add_datum(item)).collect();
        self.add_object(tag::OBJECT, header(kind, items.len() as u32), fields)
    }

    fn add_list(&mut self, items: &[Datum], tail: &Datum) -> Word {
        let tail = self.add_datum(tail);
        items.iter().rfold(tail, |rest, item| {
            let first = self.add_datum(item);
            Word::Address(self.push([first, rest]) + tag::PAIR as Offset)
        })
    }
}
