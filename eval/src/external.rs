//! Data of whoever drives the machine, such as the expander's syntax objects. A program can only pass it around.

use std::any::Any;
use std::cell::Cell;

use super::Value;
use super::object::{Object, next_serial};

pub struct External {
    data: Box<dyn Any>,
    /// What the printer calls it.
    pub(super) description: &'static str,
    pub(super) identity: u64,
}

/// Kept with a piece of external data, so that all the values made of it are `eq?`.
#[derive(Clone, Debug, Default)]
pub struct Identity(Cell<Option<u64>>);

impl Value<'_> {
    pub fn external(data: impl Any, description: &'static str, identity: &Identity) -> Self {
        let serial = identity.0.get().unwrap_or_else(next_serial);
        identity.0.set(Some(serial));
        Value::External(Object::new(External { data: Box::new(data), description, identity: serial }))
    }

    pub fn as_external<T: Any>(&self) -> Option<&T> {
        if let Value::External(external) = self { external.data.downcast_ref() } else { None }
    }
}
