//! Calls that Racket's library accepts and the prelude does not. They are scvc's limit, so they are
//! refused when the program is built, and not reported as its own errors.

use std::ops::RangeInclusive;

use scvc_core::source::Span;

use super::Result;
use super::faults::unsupported;

/// Numbers of arguments, and the functions that take them only in Racket.
const MISSING: &[(RangeInclusive<usize>, &[&str])] = &[
    (1..=1, &["current-continuation-marks", "current-directory", "current-memory-use", "current-process-milliseconds"]),
    (2..=2, &["call-with-current-continuation", "in-hash", "in-hash-keys", "in-hash-pairs", "in-hash-values"]),
    (2..=2, &["make-directory"]),
    (2..=3, &["vector->values"]),
    (2..=4, &["get-output-bytes"]),
    (3..=3, &["print", "println", "procedure-arity-includes?"]),
    (3..=usize::MAX, &["sequence/c"]),
    (3..=5, &["string->number"]),
    (4..=4, &["make-parameter"]),
];

pub(super) fn refuse_missing_arguments(name: &str, count: usize, span: Span) -> Result<()> {
    if MISSING.iter().any(|(counts, names)| counts.contains(&count) && names.contains(&name)) {
        let plural = if count == 1 { "" } else { "s" };
        return Err(unsupported(span, format!("`{name}` with {count} argument{plural}")));
    }
    Ok(())
}
