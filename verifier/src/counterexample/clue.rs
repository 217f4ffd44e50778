//! Clues to the values that a predicate admits or that the program tells apart: what it tests for,
//! and what it compares with.

use scvc_core::table::{Implementation, Kind, Op, Requirement, Runtime};
use scvc_core::{Operator, StructId};
use scvc_eval::Value;
use scvc_scalars::Datum;

/// Longer strings are messages, not values to try.
const LONGEST_STRING: usize = 24;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Clue {
    Kind(Kind),
    Struct(StructId),
    Literal(Datum),
    /// A string that this regular expression matches.
    Pattern(Datum),
}

impl Clue {
    pub(super) fn literal(datum: &Datum) -> Option<Clue> {
        let is_useful = match datum {
            Datum::String(text) => text.len() <= LONGEST_STRING,
            Datum::Number(_) | Datum::Symbol(_) | Datum::Char(_) | Datum::Boolean(_) | Datum::Keyword(_) => true,
            _ => false,
        };
        is_useful.then(|| Clue::Literal(datum.clone()))
    }

    pub(super) fn pattern(value: &Value) -> Option<Clue> {
        let Value::Literal(datum) = value else { return None };
        matches!(**datum, Datum::Regexp { .. }).then(|| Clue::Pattern(Datum::clone(datum)))
    }

    /// What an operator tests one of its operands for, or requires of it.
    pub(super) fn of_operand(operator: Operator, index: usize) -> Option<Clue> {
        match operator {
            Operator::Primitive(row) => {
                let required = row.checks.iter().find_map(|check| match check {
                    Requirement::Is(at, kind) if *at == index => Some(*kind),
                    _ => None,
                });
                let tested = if let Implementation::Test(kind) = row.implementation { Some(kind) } else { None };
                required.or(tested).map(Clue::Kind)
            }
            Operator::IsInstance(kind) | Operator::GetField(kind, _) | Operator::SetField(kind, _) => {
                (index == 0).then_some(Clue::Struct(kind))
            }
            Operator::Construct(_) => None,
        }
    }

    /// What one operation of a running predicate gives away.
    pub(super) fn of_operation(operator: Operator, operands: &[Value]) -> Vec<Clue> {
        let compares = matches!(operator, Operator::Primitive(row) if matches!(
            row.implementation,
            Implementation::Intrinsic(Op::Compare(_) | Op::CompareChars(_) | Op::Eq | Op::Eqv | Op::Equal) | Implementation::Runtime(Runtime::StringEqual)
        ));
        let compared = operands.iter().filter(|operand| compares && operand.tag().is_none());
        let asked = operands.first().and_then(Clue::pattern).or_else(|| Clue::of_operand(operator, 0));
        compared.filter_map(|operand| Clue::literal(&operand.atom()?)).chain(asked).collect()
    }
}
