//! Strings and characters.

use super::{Outcome, text};
use crate::Datum;

pub fn string_upcase(operands: &[Datum]) -> Outcome {
    Ok(Datum::String(text(&operands[0])?.to_uppercase()))
}
