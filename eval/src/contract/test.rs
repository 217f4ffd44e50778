//! Testing a value against a contract: a plain yes or no, with no wrapper and no blame.

use scvc_core::table::Kind;
use scvc_core::{Contract, StructId};
use scvc_scalars::{Datum, Number};

use super::{Combinator, Obligation};
use crate::object::Object;
use crate::{Container, Demand, Machine, Result, Signature, Value};

impl<'p> Machine<'p> {
    pub fn test(&mut self, contract: &Value<'p>, value: &Value<'p>) -> Result<'p, bool> {
        self.deeper(|machine| match contract {
            Value::Contract(combinator) => machine.test_combinator(combinator, value),
            Value::Seal(_) => Ok(true),
            Value::Procedure(_) => Ok(machine.apply(contract, vec![value.clone()], Demand::Truth)?.is_true()),
            literal => Ok(machine.matches(literal, value)),
        })
    }

    fn matches(&self, literal: &Value<'p>, value: &Value<'p>) -> bool {
        self.host.matching(literal, value);
        if let (Some(literal), Some(number)) = (literal.as_number(), value.as_number()) {
            return match *literal {
                Number::Float(float) if float.is_nan() => literal.is_eqv(&number),
                _ => literal.compare(&number) == Some(std::cmp::Ordering::Equal),
            };
        }
        match (literal, value.atom()) {
            (Value::Literal(regexp), Some(text @ (Datum::String(_) | Datum::Bytes(_)))) => regexp_matches(regexp, text),
            (Value::Literal(_), _) => false,
            _ => self.equal(literal, value),
        }
    }

    fn test_combinator(&mut self, combinator: &Object<Combinator<'p>>, value: &Value<'p>) -> Result<'p, bool> {
        let parts = &combinator.parts;
        match combinator.form {
            Contract::Anything => Ok(true),
            Contract::Nothing => Ok(false),
            Contract::And(_) | Contract::Named(..) => self.test_each(parts.iter().map(|part| (part, value.clone()))),
            Contract::Or(_) => Ok(self.test_choices(parts, true, value)? || self.test_choices(parts, false, value)?),
            Contract::Not(_) => Ok(!self.test(&parts[0].contract, value)?),
            Contract::Recursive { .. } => {
                let unfolded = self.unfold(combinator)?;
                self.test(&unfolded, value)
            }
            _ if !self.has_shape(combinator, value) => Ok(false),
            _ => {
                for piece in self.pieces(combinator, value) {
                    let item = self.fetch(value, &piece)?;
                    if !self.test(&parts[piece.part].contract, &item)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    fn test_each<'a>(&mut self, pairs: impl Iterator<Item = (&'a Obligation<'p>, Value<'p>)>) -> Result<'p, bool>
    where
        'p: 'a,
    {
        for (part, value) in pairs {
            if !self.test(&part.contract, &value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one of the flat parts of an `or/c` holds, or else one of the others.
    pub(super) fn test_choices(&mut self, parts: &[Obligation<'p>], flat: bool, value: &Value<'p>) -> Result<'p, bool> {
        for part in parts.iter().filter(|part| part.contract.is_flat() == flat) {
            if self.test(&part.contract, value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The one part of an `or/c` that is not flat and holds, if there is exactly one.
    pub(super) fn sole_choice(&mut self, parts: &[Obligation<'p>], value: &Value<'p>) -> Result<'p, Option<usize>> {
        let mut holding = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            if !part.contract.is_flat() && self.test(&part.contract, value)? {
                holding.push(index);
            }
        }
        Ok(if let [sole] = holding[..] { Some(sole) } else { None })
    }

    /// The own test of a contract on data or on functions.
    pub(super) fn has_shape(&self, combinator: &Combinator<'p>, value: &Value<'p>) -> bool {
        let vector = value.as_cells().filter(|cells| cells.container == Container::Vector);
        match combinator.form {
            Contract::Cons(..) => value.is(Kind::Pair),
            Contract::List(slots) => value.list_length() == Some(slots.len()),
            Contract::ListOf { non_empty, .. } => value.list_length().is_some_and(|length| length > 0 || !non_empty),
            Contract::Struct(kind, _) => self.is_instance(value, *kind),
            Contract::Box(_) => value.is(Kind::Box),
            Contract::VectorOf(_) => vector.is_some(),
            Contract::Vector(slots) => vector.is_some_and(|vector| vector.items.borrow().len() == slots.len()),
            Contract::Hash(..) => value.is(Kind::Hash),
            Contract::SetOf(_) => self.is_instance(value, StructId::SET),
            Contract::Function(arrows) => {
                value.is(Kind::Procedure) && arrows.iter().all(|arrow| value.covers(&Signature::from(arrow)))
            }
            Contract::Parametric { .. } => value.is(Kind::Procedure),
            _ => unreachable!("a contract that combines others has no shape"),
        }
    }
}

fn regexp_matches(regexp: &Datum, text: Datum) -> bool {
    scvc_scalars::shared::regexp_matches(&[regexp.clone(), text]) == Ok(Datum::Boolean(true))
}
