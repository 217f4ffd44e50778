//! Shows the evaluator's values to the shared printer.

use scvc_core::StructStyle;
use scvc_scalars::Retention;
use scvc_scalars::print::{self, Inspect, Style, View};

use super::value::Cells;
use super::{Container, Machine, Value};

impl<'p> Inspect for Machine<'p> {
    type Value = Value<'p>;

    fn prints_as_written(&self) -> bool {
        self.prints_as_written
    }

    fn view(&self, value: &Value<'p>) -> View<Value<'p>> {
        let value = &*self.underlying(value);
        match value {
            Value::Null => View::Null,
            Value::Pair(pair) => View::Pair(pair.car.clone(), pair.cdr.clone()),
            Value::Cells(cells) => self.view_of_cells(cells),
            Value::Table(table) if table.retention.get() == Retention::Weak => View::Opaque("hash".into()),
            Value::Table(table) => View::Hash(table.equality, table.entries()),
            Value::Procedure(_) => View::Procedure(value.procedure_name().map(String::from)),
            Value::Port(port) => View::Opaque(port.description()),
            Value::Generator(_) => View::Opaque("pseudo-random-generator".into()),
            Value::Contract(compound) if compound.is_flat() => {
                View::Procedure(value.procedure_name().map(String::from))
            }
            Value::Contract(_) => View::Opaque("contract".into()),
            Value::External(external) => View::Opaque(external.description.into()),
            Value::Sealed(_) => View::Opaque("sealed".into()),
            other => other.atom().map_or_else(|| View::Opaque("unsupplied-arg".into()), View::Atom),
        }
    }

    fn identity(&self, value: &Value<'p>) -> usize {
        self.underlying(value).serial().unwrap_or(0) as usize
    }

    fn is_case_sensitive(&self) -> bool {
        self.world.is_case_sensitive
    }
}

impl<'p> Machine<'p> {
    pub fn show(&self, value: &Value<'p>, style: Style) -> String {
        print::to_string(self, value, style)
    }

    pub fn for_message(&self, value: &Value<'p>) -> String {
        print::for_message(self, value)
    }

    fn view_of_cells(&self, cells: &Cells<'p>) -> View<Value<'p>> {
        let kind = match cells.container {
            Container::Box => return View::Box(cells.get(0)),
            Container::Vector => return View::Vector(cells.items.borrow().clone()),
            Container::MutablePair => return View::MutablePair(cells.get(0), cells.get(1)),
            Container::Struct(kind) => &self.program[kind],
        };
        match (kind.style, &cells.items.borrow()[..]) {
            (StructStyle::Transparent, fields) => View::Struct(kind.name.clone(), fields.to_vec()),
            (StructStyle::Set, [Value::Table(table)]) => {
                View::Set(table.equality, table.entries().into_iter().map(|(member, _)| member).collect())
            }
            _ => View::Opaque(kind.name.clone()),
        }
    }
}
