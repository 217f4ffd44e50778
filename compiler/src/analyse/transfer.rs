//! The type of an operation's result, from the types of its operands.

use scvc_core::table::{Length, Primitive, Yield};

use super::{Knowledge, arithmetic_type};
use crate::ir::*;

/// No list has more elements.
const LONGEST_LIST: i64 = 1 << 48;

impl Knowledge<'_> {
    pub fn result(&self, operation: Operation, operands: &[Atom]) -> Type {
        match operation {
            Operation::Make(Layout::Pair) => Type::of(pair_before(&self.of(operands[1]))),
            Operation::Make(layout) => record_type(layout),
            Operation::Load(Field::CDR) if self.of(operands[0]).only(Kinds::PAIR).is(Kinds::LIST_PAIR) => {
                Type::of(Kinds::LIST)
            }
            Operation::Load(Field { layout: Layout::Complex, .. }) => Type::of(Kinds::REAL),
            Operation::Load(field) => {
                *self.tables.field_types.get(&self.exact_field(field, operands[0])).unwrap_or(&Type::ANY)
            }
            Operation::Arithmetic(op) => {
                let (first, second) = (operands[0], operands[operands.len() - 1]);
                arithmetic_type(op, &self.of(first), &self.of(second), first == second)
            }
            Operation::Wrapping(_) => Type::U64,
            Operation::CharToInteger => match operands[0] {
                Atom::Char(char) => Type::fixnums(u32::from(char).into(), u32::from(char).into()),
                _ => Type::fixnums(0, u32::from(char::MAX).into()),
            },
            Operation::Length(_) => Type::fixnums(0, u32::MAX.into()),
            Operation::MakePacked(packing, _) => record_type(Layout::Packed(packing)),
            Operation::Element(Sequence::Packed(Packing::Floats)) => Type::of(Kinds::FLOAT),
            Operation::Element(Sequence::String) => Type::of(Kinds::CHAR),
            Operation::Element(Sequence::Bytes) => Type::fixnums(0, 255),
            Operation::Runtime(row, _) => self.row_result(row, operands),
            Operation::Service(Service::Raise) => Type::NOTHING,
            Operation::Service(Service::ValuesToList) => Type::of(Kinds::LIST),
            Operation::Service(Service::ListToValues)
            | Operation::Call(_)
            | Operation::MarkedCall(_)
            | Operation::Try => Type::RESULTS,
            _ => Type::ANY,
        }
    }

    /// A field of a wrapper is told apart by the site that made the wrapper, where that is known.
    pub fn exact_field(&self, field: Field, record: Atom) -> Field {
        match (field.layout, self.of(record).layout()) {
            (Layout::Wrapper(_), Some(layout @ Layout::Wrapper(_))) => Field { layout, ..field },
            _ => field,
        }
    }

    fn row_result(&self, row: &Primitive, operands: &[Atom]) -> Type {
        let result = self.bound(&row.gives, operands);
        match row.length {
            Length::Like(operand) if result.is(Kinds::LIST) && self.of(operands[operand]).is(Kinds::LIST) => {
                Type::of(self.of(operands[operand]).kinds)
            }
            _ => result,
        }
    }

    fn bound(&self, gives: &Yield, operands: &[Atom]) -> Type {
        match *gives {
            Yield::Of(kind) | Yield::New(kind, ..) => Type::bounds_of(kind).1,
            Yield::Between(low, high) => Type::fixnums(low, high),
            Yield::LengthOf(_) => Type::fixnums(0, LONGEST_LIST),
            Yield::Operand(index) => self.of(operands[index]),
            Yield::List(_) => Type::of(Kinds::LIST),
            Yield::Pair(..) => Type::of(Kinds::PAIR),
            Yield::Appended => self.of(operands[1]).join(&Type::of(pair_before(&self.of(operands[1])))),
            Yield::Either(first, second) => self.bound(first, operands).join(&self.bound(second, operands)),
            Yield::Nothing => Type::NOTHING,
            _ => Type::ANY,
        }
    }
}

fn pair_before(tail: &Type) -> Kinds {
    let mut kinds = Kinds::empty();
    kinds.set(Kinds::LIST_PAIR, tail.may_be(Kinds::LIST));
    kinds.set(Kinds::DOTTED_PAIR, tail.may_be(!Kinds::LIST));
    kinds
}

/// The type of the records of a layout.
fn record_type(layout: Layout) -> Type {
    match layout {
        Layout::Pair => Type::of(Kinds::PAIR),
        Layout::MutablePair => Type::of(Kinds::MUTABLE_PAIR),
        Layout::Box | Layout::Cell(_) => Type::of(Kinds::MUTABLE_BOX),
        Layout::Complex => Type::of(Kinds::COMPLEX),
        Layout::Vector | Layout::Packed(_) => Type::of(Kinds::MUTABLE_VECTOR),
        Layout::Struct(first) => Type::instances(StructRange { first, end: first + 1 }),
        Layout::Closure(_) | Layout::Wrapper(_) => Type::identified(Kinds::PROCEDURE, Identity::Made(layout)),
        Layout::Values(_) => Type::identified(Kinds::VALUES, Identity::Made(layout)),
    }
}
