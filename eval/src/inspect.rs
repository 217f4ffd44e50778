//! Shows the evaluator's values to the shared printer.

use scvc_core::{StructRole, StructStyle};
use scvc_scalars::print::{self, Inspect, Style, View};
use scvc_scalars::{Retention, descriptor};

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

    fn described(&self, value: &Value<'p>, field: usize) -> Option<Value<'p>> {
        self.descriptor_field(self.underlying(value).as_cells()?, field).filter(Value::is_true)
    }

    fn note_shown(&self, value: &Value<'p>, text: &str) {
        let pieces = self.pieces(Some("~e"), std::slice::from_ref(value));
        self.shown.borrow_mut().extend(pieces.map(|pieces| Value::cons(Value::string(text, true), pieces)));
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

    /// The descriptor and the vector of a struct that carries them.
    pub(super) fn hidden_fields(&self, cells: &Cells<'p>) -> Option<[Value<'p>; descriptor::HIDDEN_FIELDS]> {
        let is_carrier =
            matches!(cells.container, Container::Struct(kind) if self.program[kind].role == StructRole::Carrier);
        is_carrier.then(|| cells.items.borrow().last_chunk().cloned())?
    }

    /// A field of the descriptor that a struct carries.
    pub(super) fn descriptor_field(&self, cells: &Cells<'p>, index: usize) -> Option<Value<'p>> {
        Some(self.hidden_fields(cells)?[0].as_cells()?.get(index))
    }

    fn view_of_cells(&self, cells: &Cells<'p>) -> View<Value<'p>> {
        let kind = match cells.container {
            Container::Box => return View::Box(cells.get(0)),
            Container::Vector => return View::Vector(cells.items.borrow().clone()),
            Container::MutablePair => return View::MutablePair(cells.get(0), cells.get(1)),
            Container::Struct(kind) => &self.program[kind],
        };
        if let Some([described, more]) = self.hidden_fields(cells) {
            let mut fields = cells.items.borrow()[..kind.fields.len() - descriptor::HIDDEN_FIELDS].to_vec();
            fields.extend(
                more.as_cells().iter().flat_map(|more| more.items.borrow()[descriptor::FIRST_FIELD..].to_vec()),
            );
            let field = |index| described.as_cells().map(|it| it.get(index)).filter(Value::is_true);
            let name = field(descriptor::NAME).map(|name| self.show(&name, Style::Display));
            return View::of_carrier(name.unwrap_or_default(), field, fields);
        }
        match (kind.style, &cells.items.borrow()[..]) {
            (StructStyle::Transparent, fields) => View::Struct(kind.name.clone(), fields.to_vec()),
            (StructStyle::Set, [Value::Table(table)]) => {
                View::Set(table.equality, table.entries().into_iter().map(|(member, _)| member).collect())
            }
            (StructStyle::Labelled, [.., label]) => View::of_label(label.atom()),
            _ => View::Opaque(kind.name.clone()),
        }
    }
}
