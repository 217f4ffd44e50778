//! The pieces of a container that its contract looks at, and in which order.

use scvc_core::Contract;
use scvc_core::table::Kind;

use super::Combinator;
use super::blame::Position;
use crate::{Machine, Result, Value};

pub(super) struct Piece<'p> {
    /// Which part of the contract it must satisfy.
    pub(super) part: usize,
    pub(super) position: Position<'p>,
    pub(super) source: Source<'p>,
}

/// Reading a container may run the contracts that it already has, so a piece is fetched only when
/// its turn comes.
pub(super) enum Source<'p> {
    Known(Value<'p>),
    Cell(usize),
    Key(Value<'p>),
    Value(Value<'p>),
}

impl<'p> Machine<'p> {
    /// The value must have the contract's shape.
    pub(super) fn pieces(&self, combinator: &Combinator<'p>, value: &Value<'p>) -> Vec<Piece<'p>> {
        let known = |part, position, item: &Value<'p>| Piece { part, position, source: Source::Known(item.clone()) };
        let cell = |part, position, index| Piece { part, position, source: Source::Cell(index) };
        let cells = 0..value.as_cells().map_or(0, |cells| cells.items.borrow().len());
        match (combinator.form, value) {
            (Contract::Cons(..), Value::Pair(pair)) => {
                vec![known(0, Position::Car, &pair.car), known(1, Position::Cdr, &pair.cdr)]
            }
            (Contract::List(_), _) => {
                value.elements().enumerate().map(|(at, item)| known(at, Position::Nth(at), item)).collect()
            }
            (Contract::ListOf { .. }, _) => value.elements().map(|item| known(0, Position::Element, item)).collect(),
            (Contract::Struct(kind, _), _) => {
                let fields = self.program[*kind].fields.iter().enumerate().filter(|(_, field)| !field.mutable);
                fields.map(|(at, field)| cell(at, Position::Field(&field.name), at)).collect()
            }
            (Contract::Box(_), _) => vec![cell(0, Position::Content, 0)],
            (Contract::VectorOf(_), _) => cells.map(|at| cell(0, Position::Element, at)).collect(),
            (Contract::Vector(_), _) => cells.map(|at| cell(at, Position::Nth(at), at)).collect(),
            (Contract::Hash(..), _) => value.table().entries().into_iter().flat_map(entry).collect(),
            (Contract::SetOf(_), _) => {
                let members = value.as_cells().map(|set| set.get(0).keys()).unwrap_or_default();
                members.iter().map(|member| known(0, Position::Element, member)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn fetch(&mut self, container: &Value<'p>, piece: &Piece<'p>) -> Result<'p> {
        match &piece.source {
            Source::Known(item) => Ok(item.clone()),
            Source::Cell(index) => self.read(container, *index),
            Source::Key(key) => self.listed_key(container, key.clone()),
            Source::Value(item) => self.listed_value(container, item.clone()),
        }
    }
}

fn entry<'p>((key, item): (Value<'p>, Value<'p>)) -> [Piece<'p>; 2] {
    [
        Piece { part: 0, position: Position::Keys, source: Source::Key(key) },
        Piece { part: 1, position: Position::Values, source: Source::Value(item) },
    ]
}

/// Whether the value is a mutable container whose contract goes on watching it.
pub(super) fn is_watched(combinator: &Combinator, value: &Value) -> bool {
    match combinator.form {
        Contract::Box(_) => value.is(Kind::MutableBox),
        Contract::VectorOf(_) | Contract::Vector(_) => value.is(Kind::MutableVector),
        Contract::Hash(..) => value.is(Kind::MutableHash),
        _ => false,
    }
}
