//! Plain data that owns its parts: what `read` returns and `quote` holds.

use crate::Number;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Void,
    Eof,
    Boolean(bool),
    Number(Number),
    Char(char),
    String(String),
    Bytes(Vec<u8>),
    Symbol(String),
    Keyword(String),
    /// A proper list, which may be empty.
    List(Vec<Datum>),
    /// At least one item, then a tail that is not a list.
    Dotted(Vec<Datum>, Box<Datum>),
    Vector(Vec<Datum>),
    Box(Box<Datum>),
    /// `#rx"..."`, or `#px"..."` when `perl` is set.
    Regexp {
        source: String,
        perl: bool,
    },
    /// `#rx#"..."` or `#px#"..."`.
    ByteRegexp {
        source: Vec<u8>,
        perl: bool,
    },
    Path(String),
}

impl Datum {
    /// Whether it is one object wherever a program writes it as a literal.
    pub fn is_interned(&self) -> bool {
        matches!(
            self,
            Datum::String(_)
                | Datum::Bytes(_)
                | Datum::Regexp { .. }
                | Datum::ByteRegexp { .. }
                | Datum::Symbol(_)
                | Datum::Keyword(_)
        )
    }
}
