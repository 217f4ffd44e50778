//! The wording of the failures that evaluator and runtime both report: Racket's first lines.
//!
//! A value that is passed as text has been printed by [`for_message`].

use std::io;

use crate::print::{Inspect, View, for_message};
use crate::{ArityMask, Datum, Exception, Failure, Number};

impl Failure {
    pub fn new(exception: Exception, message: impl Into<String>) -> Failure {
        Failure { exception, message: message.into() }
    }

    pub fn contract(message: impl Into<String>) -> Failure {
        Failure::new(Exception::Contract, message)
    }

    pub fn wrong_argument(who: &str, expected: &str, given: &str) -> Failure {
        Failure::contract(format!("{who}: contract violation\n  expected: {expected}\n  given: {given}"))
    }

    pub fn bad_code_point(given: &str) -> Failure {
        Failure::wrong_argument("integer->char", "valid-unicode-scalar-value?", given)
    }

    pub fn bad_index<I: Inspect>(inspect: &I, who: &str, container: &I::Value, index: &Number) -> Failure {
        let shown = for_message(inspect, container);
        Failure::contract(match measure(inspect, container) {
            Some((noun, 0)) => {
                format!("{who}: index is out of range for empty {noun}\n  index: {index}\n  {noun}: {shown}")
            }
            Some((noun, length)) => {
                let last = length - 1;
                format!("{who}: index is out of range\n  index: {index}\n  valid range: [0, {last}]\n  {noun}: {shown}")
            }
            None => {
                let fault = if is_list(inspect, container) { "too large for list" } else { "reaches a non-pair" };
                format!("{who}: index {fault}\n  index: {index}\n  in: {shown}")
            }
        })
    }

    pub fn bad_range<I: Inspect>(
        inspect: &I,
        who: &str,
        container: &I::Value,
        start: &Number,
        end: &Number,
    ) -> Failure {
        let (noun, length) = measure(inspect, container).unwrap_or(("value", 0));
        let is_beyond = |index: &Number| index.compare(&length.into()).is_some_and(|order| order.is_gt());
        let fault = if is_beyond(start) {
            format!("starting index is out of range\n  starting index: {start}")
        } else if is_beyond(end) {
            format!("ending index is out of range\n  ending index: {end}")
        } else {
            format!("ending index is smaller than starting index\n  ending index: {end}\n  starting index: {start}")
        };
        let shown = for_message(inspect, container);
        Failure::contract(format!("{who}: {fault}\n  valid range: [0, {length}]\n  {noun}: {shown}"))
    }

    pub fn zero_divisor(who: &str, divisor: &Number) -> Failure {
        let fault = if divisor.is_exact() { "division by zero".into() } else { format!("undefined for {divisor}") };
        Failure::new(Exception::DivideByZero, format!("{who}: {fault}"))
    }

    pub fn out_of_memory(who: &str) -> Failure {
        Failure::new(Exception::Fail, format!("{who}: out of memory"))
    }

    pub fn not_a_procedure(given: &str) -> Failure {
        let expected = "expected a procedure that can be applied to arguments";
        Failure::contract(format!("application: not a procedure;\n {expected}\n  given: {given}"))
    }

    pub fn wrong_count(name: Option<&str>, arity: &ArityMask, given: usize) -> Failure {
        let expected = match arity.least() {
            Some(least) if *arity == ArityMask::of([(least, Some(least))]) => format!("\n  expected: {least}"),
            Some(least) if *arity == ArityMask::of([(least, None)]) => format!("\n  expected: at least {least}"),
            _ => String::new(),
        };
        let (name, fault) =
            (name.unwrap_or(NAMELESS), "the expected number of arguments does not match the given number");
        Failure::new(Exception::Arity, format!("{name}: arity mismatch;\n {fault}{expected}\n  given: {given}"))
    }

    /// `keyword` is given without its `#:`.
    pub fn unexpected_keyword(name: Option<&str>, keyword: &str) -> Failure {
        let (name, fault) = (name.unwrap_or(NAMELESS), "procedure does not expect an argument with given keyword");
        Failure::contract(format!("application: {fault}\n  procedure: {name}\n  given keyword: #:{keyword}"))
    }

    /// `keyword` is given without its `#:`.
    pub fn missing_keyword(name: Option<&str>, keyword: &str) -> Failure {
        let (name, fault) = (name.unwrap_or(NAMELESS), "required keyword argument not supplied");
        Failure::contract(format!("application: {fault}\n  procedure: {name}\n  required keyword: #:{keyword}"))
    }

    pub fn wrong_result_count(expected: usize, or_more: bool, received: usize) -> Failure {
        let (bound, fault) = (if or_more { "at least " } else { "" }, "expected number of values not received");
        let message =
            format!("result arity mismatch;\n {fault}\n  expected: {bound}{expected}\n  received: {received}");
        Failure::new(Exception::Arity, message)
    }

    pub fn undefined_variable(name: &str, module_level: bool) -> Failure {
        let fault = match module_level {
            true => "cannot reference an identifier before its definition",
            false => "cannot use before initialization",
        };
        Failure::new(Exception::Variable, format!("{name}: undefined;\n {fault}"))
    }

    pub fn closed_port(who: &str, input: bool) -> Failure {
        Failure::new(Exception::Fail, format!("{who}: {} port is closed", if input { "input" } else { "output" }))
    }

    pub fn cannot_open(who: &str, path: &str, input: bool, error: &io::Error) -> Failure {
        if error.kind() == io::ErrorKind::AlreadyExists {
            return Failure::new(Exception::Filesystem, format!("{who}: file exists\n  path: {path}"));
        }
        Failure::filesystem(who, if input { "cannot open input file" } else { "error opening file" }, path, error)
    }

    pub fn cannot_delete(path: &str, error: &io::Error) -> Failure {
        Failure::filesystem("delete-file", "cannot delete file", path, error)
    }

    pub fn filesystem(who: &str, fault: &str, path: &str, error: &io::Error) -> Failure {
        let cause = error.to_string();
        let cause = match cause.split_once(" (os error ") {
            Some((words, code)) => format!("{words}; errno={}", code.trim_end_matches(')')),
            None => cause,
        };
        Failure::new(Exception::Filesystem, format!("{who}: {fault}\n  path: {path}\n  system error: {cause}"))
    }
}

const NAMELESS: &str = "#<procedure>";

/// What to call a vector, string or byte string, and its length.
fn measure<I: Inspect>(inspect: &I, container: &I::Value) -> Option<(&'static str, usize)> {
    match inspect.view(container) {
        View::Vector(elements) => Some(("vector", elements.len())),
        View::Atom(Datum::String(text)) => Some(("string", text.chars().count())),
        View::Atom(Datum::Bytes(bytes)) => Some(("byte string", bytes.len())),
        _ => None,
    }
}

fn is_list<I: Inspect>(inspect: &I, value: &I::Value) -> bool {
    let mut shape = inspect.view(value);
    while let View::Pair(_, rest) = shape {
        shape = inspect.view(&rest);
    }
    matches!(shape, View::Null)
}
