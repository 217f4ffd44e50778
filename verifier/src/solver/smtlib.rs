//! Queries as SMT-LIB text, and the numbers in a solver's replies.

use std::fmt::Write;

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use scvc_scalars::Number;

use super::session::unknowns_of;
use super::{Constraint, Relation, Sum, Unknown};

pub(super) fn name(unknown: Unknown) -> String {
    format!("x{}", unknown.number)
}

/// Declares the unknowns and asserts the constraints.
pub(super) fn assertions(constraints: &[Constraint]) -> String {
    let mut text = String::new();
    for unknown in unknowns_of(constraints) {
        let _ = write!(text, "(declare-const {} {})", name(unknown), if unknown.integer { "Int" } else { "Real" });
    }
    for constraint in constraints {
        let _ = write!(text, "(assert {})", formula(constraint));
    }
    text
}

fn formula(constraint: &Constraint) -> String {
    let sort = if constraint.unknowns().all(|unknown| unknown.integer) { Sort::Integers } else { Sort::Reals };
    match constraint {
        Constraint::Linear(sum, relation) => {
            let operator = match relation {
                Relation::Zero => "=",
                Relation::NotZero => "distinct",
                Relation::AtLeastZero => ">=",
                Relation::AboveZero => ">",
            };
            format!("({operator} {} {})", sort.sum(sum), sort.constant(0))
        }
        Constraint::Product(product, left, right) => {
            format!("(= {} (* {} {}))", sort.unknown(*product), sort.sum(left), sort.sum(right))
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Integers,
    Reals,
}

impl Sort {
    fn constant(self, value: i128) -> String {
        let digits = format!("{}{}", value.unsigned_abs(), if self == Sort::Reals { ".0" } else { "" });
        if value < 0 { format!("(- {digits})") } else { digits }
    }

    fn unknown(self, unknown: Unknown) -> String {
        if self == Sort::Reals && unknown.integer { format!("(to_real {})", name(unknown)) } else { name(unknown) }
    }

    fn sum(self, sum: &Sum) -> String {
        sum.terms.iter().fold(self.constant(sum.constant), |rest, &(factor, unknown)| {
            format!("(+ (* {} {}) {rest})", self.constant(factor), self.unknown(unknown))
        })
    }
}

/// Reads a rational such as `(- (/ 1.0 3.0))`. An irrational root gives `None`.
pub(super) fn read_number(text: &str) -> Option<Number> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let value = rational(&mut spaced.split_whitespace())?;
    if !value.is_integer() {
        return Some(Number::Fraction(Box::new(value)));
    }
    let integer = value.to_integer();
    Some(integer.to_i64().map_or(Number::Big(integer), Number::Small))
}

fn rational<'t>(tokens: &mut impl Iterator<Item = &'t str>) -> Option<BigRational> {
    let token = tokens.next()?;
    if token != "(" {
        return token.strip_suffix(".0").unwrap_or(token).parse().ok();
    }
    let value = match tokens.next()? {
        "-" => -rational(tokens)?,
        "/" => rational(tokens)? / rational(tokens).filter(|divisor| !divisor.is_zero())?,
        _ => return None,
    };
    (tokens.next()? == ")").then_some(value)
}
