//! The primitives that work on plain data, which evaluator and runtime both call.
//!
//! To add one, write its function, list it in [`for_each_shared`], and give it a row in the table.
//! A function may rely on the checks of its row. Strings and byte strings that it gives are fresh
//! and mutable.

mod numbers;
mod text;

pub use numbers::*;
pub use text::*;

use crate::{Datum, Failure, Number};

pub type Outcome = Result<Datum, Failure>;

/// Calls a macro with every shared primitive, each written `name(a b)` with a name per operand.
#[macro_export]
macro_rules! for_each_shared {
    ($callback:ident) => {
        $callback! {
            sin(a) string_upcase(a)
        }
    };
}

/// The function of that name.
pub fn find(name: &str) -> Option<fn(&[Datum]) -> Outcome> {
    macro_rules! dispatch {
        ($($function:ident($($operand:ident)*))*) => {
            match name {
                $(stringify!($function) => Some($function),)*
                _ => None,
            }
        };
    }
    for_each_shared!(dispatch)
}

/// Only a program built without checks can get this.
fn unchecked_operand() -> Failure {
    Failure::contract("a primitive was given the wrong kind of value")
}

fn number(operand: &Datum) -> Result<&Number, Failure> {
    if let Datum::Number(number) = operand { Ok(number) } else { Err(unchecked_operand()) }
}

/// The characters of a string, symbol, keyword or path.
fn text(operand: &Datum) -> Result<&str, Failure> {
    match operand {
        Datum::String(text) | Datum::Symbol(text) | Datum::Keyword(text) | Datum::Path(text) => Ok(text),
        _ => Err(unchecked_operand()),
    }
}
