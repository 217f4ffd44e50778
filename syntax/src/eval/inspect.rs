//! Shows the evaluator's values to the shared printer.

use scvc_scalars::print::{self, Inspect, Shape, Style};

use super::value::Cells;
use super::{Container, Machine, Value};
use crate::core::StructStyle;

impl<'p> Inspect for Machine<'p> {
    type Value = Value<'p>;

    fn shape(&self, value: &Value<'p>) -> Shape<Value<'p>> {
        match value.unguarded() {
            Value::Null => Shape::Null,
            Value::Pair(pair) => Shape::Pair(pair.car.clone(), pair.cdr.clone()),
            Value::Cells(cells) => self.shape_of_cells(cells),
            Value::Table(table) => Shape::Hash(table.equality, table.entries()),
            Value::Procedure(_) => Shape::Procedure(value.procedure_name().map(String::from)),
            Value::Port(port) => Shape::Opaque(port.description()),
            Value::Generator(_) => Shape::Opaque("pseudo-random-generator".into()),
            Value::Contract(combinator) if combinator.flat => Shape::Procedure(Some("flat-contract".into())),
            Value::Contract(_) | Value::Seal(_) => Shape::Opaque("contract".into()),
            Value::Sealed(sealed) => Shape::Opaque(sealed.seal.name.clone()),
            other => other.atom().map_or_else(|| Shape::Opaque("unsupplied-arg".into()), Shape::Atom),
        }
    }

    fn identity(&self, value: &Value<'p>) -> usize {
        value.unguarded().serial().unwrap_or(0) as usize
    }
}

impl<'p> Machine<'p> {
    pub fn show(&self, value: &Value<'p>, style: Style) -> String {
        print::to_string(self, value, style)
    }

    pub fn for_message(&self, value: &Value<'p>) -> String {
        print::for_message(self, value)
    }

    fn shape_of_cells(&self, cells: &Cells<'p>) -> Shape<Value<'p>> {
        let kind = match cells.container {
            Container::Box => return Shape::Box(cells.get(0)),
            Container::Vector => return Shape::Vector(cells.items.borrow().clone()),
            Container::MutablePair => return Shape::MutablePair(cells.get(0), cells.get(1)),
            Container::Struct(kind) => &self.program[kind],
        };
        match (kind.style, &cells.items.borrow()[..]) {
            (StructStyle::Transparent, fields) => Shape::Struct(kind.name.clone(), fields.to_vec()),
            (StructStyle::Set, [Value::Table(table)]) => {
                Shape::Set(table.equality, table.entries().into_iter().map(|(member, _)| member).collect())
            }
            (StructStyle::Proxy, [inner, ..]) => self.shape(inner),
            _ => Shape::Opaque(kind.name.clone()),
        }
    }
}
