//! The sealing contracts of `parametric->/c`.

use super::Obligation;
use super::blame::Blame;
use crate::object::Object;
use crate::{Machine, Result, Value};

pub struct Seal {
    pub(crate) name: String,
    /// The direction of the parametric function itself. Values that flow this way are coming out.
    outward: bool,
}

pub struct Sealed<'p> {
    pub(crate) seal: Object<Seal>,
    content: Value<'p>,
}

pub(super) fn fresh<'p>(names: &[String], blame: &Blame<'p>) -> Vec<Value<'p>> {
    names.iter().map(|name| Value::Seal(Object::new(Seal { name: name.clone(), outward: blame.swapped }))).collect()
}

impl<'p> Machine<'p> {
    pub(super) fn monitor_seal(
        &mut self,
        holder: &Obligation<'p>,
        seal: &Object<Seal>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p> {
        if blame.swapped != seal.outward {
            return Ok(Value::Sealed(Object::new(Sealed { seal: seal.clone(), content: value })));
        }
        match &value {
            Value::Sealed(sealed) if sealed.seal.serial() == seal.serial() => Ok(sealed.content.clone()),
            _ => self.require(holder, value, blame, |_, _| Ok(false)),
        }
    }
}
