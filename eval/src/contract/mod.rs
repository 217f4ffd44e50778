//! Contracts, read directly from their combinators.
//!
//! The verifier and the compiler read the monitor language instead, so this is an independent account of what
//! contracts do, which the tests compare theirs with. Each monitor adds a wrapper of its own: nothing is merged.

mod apply;
mod blame;
mod container;
mod custom;
mod dependency;
mod fields;
mod function;
mod guard;
mod impersonator;
mod reflect;

use scvc_core::{Combinator, Contract, Expr, MonitorId, Property, SiteId, Slot};
use scvc_scalars::print::Style;
use scvc_scalars::{Datum, Failure};

pub(super) use self::apply::Sealed;
use self::blame::Blame;
pub(super) use self::function::Wrapper;
pub(super) use self::guard::Guard;
use super::environment::Environment;
use super::object::Object;
use super::value::Cells;
use super::{Container, Demand, Machine, Result, Signature, Stop, Value};

/// A contract, and the slot that holds it.
#[derive(Clone)]
pub struct Obligation<'p> {
    pub slot: SiteId,
    pub contract: Value<'p>,
}

/// A contract that a combinator made.
pub struct Compound<'p> {
    pub form: &'p Contract,
    site: SiteId,
    /// What each slot holds.
    pub parts: Vec<Obligation<'p>>,
    /// In the order of [`Property::ALL`].
    properties: [bool; 3],
    /// A box for the contract that a recursive one stands for.
    unfolded: Option<Object<Cells<'p>>>,
}

/// Why applying a contract gave no value.
enum Halt<'p> {
    /// The value has failed a test.
    Rejected,
    Stop(Stop<'p>),
}

type Applied<'p, T = Value<'p>> = std::result::Result<T, Halt<'p>>;

impl<'p> From<Stop<'p>> for Halt<'p> {
    fn from(stop: Stop<'p>) -> Self {
        Halt::Stop(stop)
    }
}

impl<'p> From<Halt<'p>> for Stop<'p> {
    fn from(halt: Halt<'p>) -> Self {
        let Halt::Stop(stop) = halt else { unreachable!("a monitor blames where a test rejects") };
        stop
    }
}

impl Compound<'_> {
    pub fn is_flat(&self) -> bool {
        self.properties[Property::Flat as usize]
    }
}

impl<'p> Value<'p> {
    fn is_contract(&self) -> bool {
        match self {
            Value::Contract(_) => true,
            Value::Procedure(_) => self.covers(&Signature::exactly(1)),
            Value::Literal(datum) => matches!(**datum, Datum::Regexp { .. } | Datum::ByteRegexp { .. }),
            Value::Void | Value::Eof => false,
            literal => literal.atom().is_some(),
        }
    }

    /// Whether a contract has a property.
    fn has(&self, property: Property) -> bool {
        match (self, property) {
            (Value::Contract(compound), _) => compound.properties[property as usize],
            (Value::Null, Property::List) => true,
            (_, Property::List) => self.procedure_name().is_some_and(|name| Property::LIST_PREDICATES.contains(&name)),
            _ => true,
        }
    }

    /// Whether a contract is flat.
    pub fn is_flat(&self) -> bool {
        self.has(Property::Flat)
    }
}

impl<'p> Machine<'p> {
    pub(super) fn make_contract(
        &mut self,
        site: SiteId,
        form: &'p Contract,
        environment: &Environment<'p>,
    ) -> Result<'p> {
        let mut parts = Vec::new();
        for (slot, operand) in form.slots.iter().zip(&form.meaning.operands) {
            let contract = self.value(&slot.contract, environment)?;
            parts.push(match operand {
                Some(requires) => self.obligation(form.meaning.who, slot.site, contract, requires)?,
                None => Obligation { slot: slot.site, contract },
            });
        }
        let has = |property| form.meaning.rule(property).holds(|slot| Some(parts[slot].contract.has(property)));
        let properties = Property::ALL.map(|property| has(property) == Some(true));
        let is_recursive = matches!(form.combinator, Combinator::Recursive(_));
        let unfolded = is_recursive.then(|| Cells::new(Container::Box, true, vec![Value::Absent]));
        Ok(Value::Contract(Object::new(Compound { form, site, parts, properties, unfolded })))
    }

    /// Evaluates an `Expr::Monitor`.
    pub(super) fn attach(
        &mut self,
        (monitor, slot): (MonitorId, &'p Slot),
        value: &'p Expr,
        parties: &'p [Expr],
        environment: &Environment<'p>,
    ) -> Result<'p> {
        let contract = self.value(&slot.contract, environment)?;
        let name = self.program[monitor].name.clone();
        let obligation = self.obligation(&name, slot.site, contract, &[])?;
        let value = self.value(value, environment)?;
        let parties = self.each_value(parties, environment)?;
        let blame = Blame::new(monitor, obligation.clone(), parties);
        Ok(self.monitor(&obligation, value, &blame)?)
    }

    /// Makes the check of a slot: that what it holds is a contract with these properties.
    fn obligation(
        &mut self,
        who: &str,
        slot: SiteId,
        contract: Value<'p>,
        requires: &[Property],
    ) -> Result<'p, Obligation<'p>> {
        let contract = self.decided(contract, Demand::Call(1))?;
        let lacks = |property: &&Property| !contract.is_contract() || !contract.has(**property);
        let expected = requires.iter().find(lacks).map(|property| property.predicate());
        match expected.or((!contract.is_contract()).then_some("contract?")) {
            Some(expected) => {
                Err(self.fail(slot, 0, Failure::wrong_argument(who, expected, &self.for_message(&contract))))
            }
            None => Ok(Obligation { slot, contract }),
        }
    }

    /// The contract that the function in a slot gives for these arguments.
    fn computed(
        &mut self,
        compound: &Compound<'p>,
        slot: usize,
        arguments: Vec<Value<'p>>,
        requires: &[Property],
    ) -> Result<'p, Obligation<'p>> {
        let function = &compound.parts[slot];
        let contract = self.apply(&function.contract, arguments, Demand::Call(1))?;
        self.obligation(compound.form.meaning.who, function.slot, contract, requires)
    }

    /// The contract that a recursive one stands for.
    pub fn unfold(&mut self, compound: &Object<Compound<'p>>) -> Result<'p> {
        let (Some(cell), Combinator::Recursive(recursive)) = (&compound.unfolded, &compound.form.combinator) else {
            unreachable!("only a recursive contract is unfolded")
        };
        if matches!(cell.get(0), Value::Absent) {
            let requires = recursive.requires(compound.parts.len());
            let unfolded = self.computed(compound, 0, vec![Value::Contract(compound.clone())], &requires)?;
            self.note_store(cell);
            cell.items.borrow_mut()[0] = unfolded.contract;
        }
        Ok(cell.get(0))
    }

    fn displayed(&self, value: &Value<'p>) -> String {
        self.show(value, Style::Display)
    }
}
