//! Queries as SMT-LIB text, and the numbers in a solver's replies.

use std::fmt::Write;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use scvc_scalars::Number;

use super::formula::{Formula, Operation};
use super::scopes::Stack;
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

/// The commands that put questions. The formula with index 7 is called `t7`.
#[derive(Default)]
pub(super) struct Commands {
    /// Those that are yet to be sent.
    pub(super) text: String,
    /// Each function, with the index of the formula that it was declared for.
    functions: FxHashMap<usize, usize>,
}

impl Stack for Commands {
    fn push(&mut self) {
        self.text += "(push 1)";
    }

    fn pop(&mut self, scopes: u32) {
        let _ = write!(self.text, "(pop {scopes})");
    }

    fn define(&mut self, formulas: &[Formula], first: usize) {
        let text = &mut self.text;
        if first == 0 {
            *text += "(declare-sort Value 0)";
        }
        self.functions.retain(|_, declared| *declared < first);
        for (index, formula) in formulas.iter().enumerate().skip(first) {
            let sort = formula.sort;
            if let Operation::Function(number) = formula.operation
                && *self.functions.entry(number).or_insert(index) == index
            {
                let domain = formula.operands.iter().map(|&operand| format!("{:?}", formulas[operand].sort));
                let _ = write!(text, "(declare-fun f{number} ({}) {sort:?})", domain.collect::<Vec<_>>().join(" "));
            }
            let _ = write!(text, "(declare-const t{index} {sort:?})(assert (= t{index} {}))", application(formula));
        }
    }

    fn assert(&mut self, formula: usize, holds: bool) {
        let _ = write!(self.text, "(assert (= t{formula} {holds}))");
    }
}

fn application(formula: &Formula) -> String {
    let operands: String = formula.operands.iter().map(|operand| format!(" t{operand}")).collect();
    match &formula.operation {
        Operation::Not => format!("(not{operands})"),
        Operation::And => format!("(and true true{operands})"),
        Operation::Equal => format!("(={operands})"),
        Operation::AtMostZero => format!("(<={operands} 0)"),
        Operation::If => format!("(ite{operands})"),
        Operation::Function(number) if operands.is_empty() => format!("f{number}"),
        Operation::Function(number) => format!("(f{number}{operands})"),
        Operation::Sum(factors) => {
            let term = |(index, factor): (usize, &BigInt)| {
                let factor = if factor.is_negative() { format!("(- {})", -factor) } else { factor.to_string() };
                formula.operands.get(index).map_or(format!(" {factor}"), |operand| format!(" (* {factor} t{operand})"))
            };
            format!("(+ 0{})", factors.iter().enumerate().map(term).collect::<String>())
        }
    }
}

/// Reads an integer, or a truth as one or zero.
pub(super) fn read_integer(text: &str) -> Option<BigInt> {
    match (text.parse::<bool>(), read_number(text)) {
        (Ok(truth), _) => Some(u8::from(truth).into()),
        (_, Some(Number::Small(integer))) => Some(integer.into()),
        (_, Some(Number::Big(integer))) => Some(integer),
        _ => None,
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
