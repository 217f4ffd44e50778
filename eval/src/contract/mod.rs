//! Contracts, exactly as `core::contract` defines them. Each monitor adds a wrapper of its own:
//! nothing is merged and nothing is skipped.

mod blame;
mod function;
mod guard;
mod monitor;
mod piece;
mod seal;
mod test;

use blame::Blame;
pub(super) use function::Wrapper;
pub(super) use guard::Guard;
use scvc_core::{Arrow, Contract, Expr, MonitorId, SiteId, Slot};
use scvc_scalars::{Datum, Failure};
pub(super) use seal::{Seal, Sealed};

use super::environment::Environment;
use super::object::Object;
use super::value::Cells;
use super::{Container, Demand, Machine, Result, Signature, Value};

/// A contract, and the slot that holds it.
#[derive(Clone)]
pub struct Obligation<'p> {
    pub slot: SiteId,
    pub contract: Value<'p>,
}

/// A contract made by a constructor.
pub struct Combinator<'p> {
    pub form: &'p Contract,
    /// One for each of [`Contract::slots`].
    pub parts: Vec<Obligation<'p>>,
    pub flat: bool,
    /// What a named contract is called.
    name: Option<Value<'p>>,
    /// A box for the contract that a recursive one stands for.
    unfolded: Option<Object<Cells<'p>>>,
}

impl<'p> Combinator<'p> {
    /// The arrows of a function contract, each with the contracts of its [`Arrow::parts`].
    pub fn arrows(&self) -> impl Iterator<Item = (&'p Arrow, &[Obligation<'p>])> {
        let arrows: &'p [Arrow] = if let Contract::Function(arrows) = self.form { arrows } else { &[] };
        arrows.iter().scan(&self.parts[..], |rest, arrow| Some((arrow, rest.split_off(..arrow.parts().count())?)))
    }
}

impl<'p> Value<'p> {
    pub(super) fn is_contract(&self) -> bool {
        match self {
            Value::Contract(_) | Value::Seal(_) => true,
            Value::Procedure(_) => self.covers(&Signature::exactly(1)),
            Value::Literal(datum) => matches!(**datum, Datum::Regexp { .. }),
            Value::Void | Value::Eof => false,
            literal => literal.atom().is_some(),
        }
    }

    /// Whether a contract is flat.
    pub fn is_flat(&self) -> bool {
        match self {
            Value::Contract(combinator) => combinator.flat,
            Value::Seal(_) => false,
            _ => true,
        }
    }
}

impl<'p> Machine<'p> {
    pub(super) fn make_contract(&mut self, form: &'p Contract, environment: &Environment<'p>) -> Result<'p> {
        let name = if let Contract::Named(name, _) = form { Some(self.value(name, environment)?) } else { None };
        let mut parts = Vec::new();
        for (slot, is_contract) in form.slots().into_iter().zip(form.holds_contracts()) {
            let contract = self.value(&slot.contract, environment)?;
            parts.push(if is_contract {
                self.obligation(form.constructor(), slot.site, contract)?
            } else {
                Obligation { slot: slot.site, contract }
            });
        }
        let flat =
            form.is_flat_by_itself(self.program).unwrap_or_else(|| parts.iter().all(|part| part.contract.is_flat()));
        let is_recursive = matches!(form, Contract::Recursive { .. });
        let unfolded = is_recursive.then(|| Cells::new(Container::Box, true, vec![Value::Absent]));
        Ok(Value::Contract(Object::new(Combinator { form, parts, flat, name, unfolded })))
    }

    /// Evaluates an `Expr::Monitor`.
    pub(super) fn attach(
        &mut self,
        monitor: MonitorId,
        slot: &'p Slot,
        value: &'p Expr,
        environment: &Environment<'p>,
    ) -> Result<'p> {
        let contract = self.value(&slot.contract, environment)?;
        let program = self.program;
        let obligation = self.obligation(&program[monitor].name, slot.site, contract)?;
        let value = self.value(value, environment)?;
        self.monitor(&obligation, value, &Blame::new(monitor, obligation.clone()))
    }

    /// Makes the check of a slot: that what it holds is a contract.
    fn obligation(&mut self, who: &str, slot: SiteId, contract: Value<'p>) -> Result<'p, Obligation<'p>> {
        let contract = self.decided(contract, Demand::Call(1))?;
        if !contract.is_contract() {
            let failure = Failure::wrong_argument(who, "contract?", &self.for_message(&contract));
            return Err(self.fail(slot, 0, failure));
        }
        Ok(Obligation { slot, contract })
    }

    /// The contract that the function in a slot gives for these arguments.
    fn computed(
        &mut self,
        who: &str,
        function: &Obligation<'p>,
        arguments: Vec<Value<'p>>,
    ) -> Result<'p, Obligation<'p>> {
        let contract = self.apply(&function.contract, arguments, Demand::Call(1))?;
        self.obligation(who, function.slot, contract)
    }

    /// The contract that a recursive one stands for.
    pub fn unfold(&mut self, recursive: &Object<Combinator<'p>>) -> Result<'p> {
        let cell = recursive.unfolded.as_ref().expect("only a recursive contract is unfolded");
        if matches!(cell.get(0), Value::Absent) {
            let unfolded =
                self.computed("recursive-contract", &recursive.parts[0], vec![Value::Contract(recursive.clone())])?;
            if recursive.flat && !unfolded.contract.is_flat() {
                let given = self.for_message(&unfolded.contract);
                return Err(self.fail(
                    unfolded.slot,
                    0,
                    Failure::wrong_argument("recursive-contract", "flat-contract?", &given),
                ));
            }
            self.note_store(cell);
            cell.items.borrow_mut()[0] = unfolded.contract;
        }
        Ok(cell.get(0))
    }
}
