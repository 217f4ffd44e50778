//! Making symbols and keywords.

use scvc_abi::{self as abi, kind};

use super::{Header, Value};
use crate::heap;

fn fresh(kind: u8, name: &str) -> Value {
    Value::build(Header(abi::name_header(kind, name)), |bytes| bytes.copy_from_slice(name.as_bytes()))
}

impl Value {
    pub fn symbol(name: &str) -> Value {
        heap::intern(kind::SYMBOL, name, || fresh(kind::SYMBOL, name))
    }

    pub fn keyword(name: &str) -> Value {
        heap::intern(kind::KEYWORD, name, || fresh(kind::KEYWORD, name))
    }

    pub fn uninterned_symbol(name: &str) -> Value {
        fresh(kind::SYMBOL, name)
    }
}
