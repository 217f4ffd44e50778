//! What a program can ask about contracts.

use scvc_core::Name;
use scvc_core::table::Reflection;
use scvc_scalars::Datum;

use super::Compound;
use super::blame::Blame;
use crate::object::Object;
use crate::procedure::Procedure;
use crate::{Machine, Value};

impl<'p> Value<'p> {
    /// The contract that last wrapped or guarded the value, and for whom.
    fn attachment(&self) -> Option<(&Object<Compound<'p>>, &Blame<'p>)> {
        match self {
            Value::Guarded(guard) => Some((&guard.contract, &guard.blame)),
            Value::Procedure(procedure) if let Procedure::Monitored(wrapper) = &**procedure => {
                Some((&wrapper.contract, &wrapper.blame))
            }
            _ => None,
        }
    }

    pub fn attached_contract(&self) -> Option<&Object<Compound<'p>>> {
        Some(self.attachment()?.0)
    }
}

impl<'p> Machine<'p> {
    pub(crate) fn reflect(&mut self, question: Reflection, value: &Value<'p>) -> Value<'p> {
        match question {
            Reflection::IsContract => value.is_contract().into(),
            Reflection::Has(property) => (value.is_contract() && value.has(property)).into(),
            Reflection::Name => self.name_of(value),
            Reflection::Attached => {
                self.note_identity(value);
                value.attached_contract().map_or(false.into(), |contract| Value::Contract(contract.clone()))
            }
            Reflection::Below => {
                self.note_identity(value);
                match value {
                    Value::Guarded(guard) => guard.inner.clone(),
                    Value::Procedure(it) if let Procedure::Monitored(wrapper) = &**it => wrapper.inner.clone(),
                    _ => false.into(),
                }
            }
        }
    }

    /// Tells the host that the run would differ if the value were not wrapped or guarded, as it may be.
    pub(crate) fn note_identity(&self, value: &Value<'p>) {
        value.attachment().into_iter().for_each(|(contract, blame)| self.note_made(contract, blame));
    }

    pub(super) fn name_of(&self, contract: &Value<'p>) -> Value<'p> {
        match contract {
            Value::Contract(compound) => self.compose(compound, &compound.form.meaning.name),
            _ if let Some(lambda) = contract.lambda() => Value::from_datum(&self.program.predicate_name(lambda), false),
            Value::Procedure(_) => Value::symbol(contract.procedure_name().unwrap_or("???")),
            Value::Symbol(_) | Value::Null => Value::list(vec![Value::symbol("quote"), contract.clone()]),
            literal => literal.clone(),
        }
    }

    fn compose(&self, compound: &Compound<'p>, name: &Name) -> Value<'p> {
        let literal = |datum: &Datum| Value::from_datum(datum, false);
        match name {
            Name::Literal(datum) => literal(datum),
            Name::Of(slot) => self.name_of(&compound.parts[*slot].contract),
            Name::Operand(slot) => compound.parts[*slot].contract.clone(),
            Name::List(items) => Value::list(items.iter().map(|item| self.compose(compound, item)).collect()),
            Name::AsWritten => literal(&self.program.written(compound.site)),
        }
    }
}
