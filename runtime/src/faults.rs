//! The failures of the checks that compiled code makes inline.

use scvc_abi::{Check, fault, kind};
use scvc_scalars::Failure;

use crate::kinds::is_natural;
use crate::primitives::procedures::{Mismatch, arity, mismatch};
use crate::value::{Heap, Value};
use crate::{program, stop};

/// Only as many of the `arguments` as the fault speaks of are values.
pub fn describe(check: &Check, arguments: [Value; 3]) -> Failure {
    let who = program::text(check.who).unwrap_or_default();
    let expected = program::text(check.expected).unwrap_or_default();
    let [first, second, third] = arguments;
    match check.fault {
        fault::ARGUMENT => wrong_argument(who, expected, first),
        fault::INDEX if !is_natural(second) => wrong_argument(who, "exact-nonnegative-integer?", second),
        fault::INDEX => Failure::bad_index(&Heap, who, &first, &second.to_number()),
        fault::RANGE => Failure::bad_range(&Heap, who, &first, &second.to_number(), &third.to_number()),
        fault::DIVISOR => Failure::zero_divisor(who, &first.to_number()),
        fault::NOT_PROCEDURE => Failure::not_a_procedure(&first.for_message()),
        fault::ARITY => bad_call(first, second.to_usize(), Value::NULL),
        fault::KEYWORDS => bad_call(first, second.to_usize(), third),
        fault::RESULTS => {
            let received = if first.kind() == kind::VALUES { first.fields().len() } else { 1 };
            Failure::wrong_result_count(second.to_usize(), false, received)
        }
        fault::UNDEFINED => Failure::undefined_variable(who, true),
        fault::UNINITIALISED => Failure::undefined_variable(who, false),
        _ => {
            let place = program::text(check.place).unwrap_or("an unknown place");
            stop::abruptly(&format!("scvc: fault: audit failed: {expected} was proved at {place}"), stop::FAULT)
        }
    }
}

#[cold]
pub fn wrong_argument(who: &str, expected: &str, given: Value) -> Failure {
    Failure::wrong_argument(who, expected, &given.for_message())
}

fn bad_call(procedure: Value, count: usize, keywords: Value) -> Failure {
    let name = procedure.procedure_name();
    match mismatch(procedure, count, keywords) {
        Some(Mismatch::Missing(keyword)) => Failure::missing_keyword(name, keyword),
        Some(Mismatch::Unexpected(keyword)) => Failure::unexpected_keyword(name, keyword),
        Some(Mismatch::Count) | None => Failure::wrong_count(name, &arity(procedure), count),
    }
}
