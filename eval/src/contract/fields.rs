//! Contracts on pairs, on lists of a fixed length, and on structs.

use scvc_core::monitor::Aggregate;
use scvc_core::table::Kind;
use scvc_core::{Fields, Property};

use super::blame::{Blame, Position};
use super::dependency::Crossing;
use super::{Applied, Compound, Guard, Obligation};
use crate::object::Object;
use crate::{Machine, Value};

impl<'p> Machine<'p> {
    pub(super) fn monitor_fields(
        &mut self,
        holder: &Obligation<'p>,
        compound: &Object<Compound<'p>>,
        fields: &'p Fields,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        let fits = match fields.of {
            Aggregate::Pair => value.is(Kind::Pair),
            Aggregate::List => value.list_length() == Some(fields.parts.len()),
            Aggregate::Struct(kind) => self.is_instance(&value, kind),
        };
        let value = self.require(holder, value, blame, |_, _| Ok(fits))?;
        if blame.is_test() && matches!(fields.of, Aggregate::Struct(_)) && !fields.is_of_class && !compound.is_flat() {
            return Ok(value);
        }
        let mut values = self.crossings(compound, fields, blame);
        let looked_at = fields.looked_at();
        let monitored = self.look(compound, fields, &value, &mut values, &looked_at)?;
        for (number, part) in fields.parts.iter().enumerate().filter(|&(number, _)| !looked_at[number]) {
            self.contract_of(compound, (&part.described, number), &values, part.requires)?;
        }
        for invariant in &fields.invariants {
            self.test_condition(compound, (invariant, "#:inv"), &values, blame)?;
        }
        if blame.is_test() {
            return Ok(value);
        }
        let mut fixed = fields.parts.iter().zip(monitored).filter(|(part, _)| !part.is_watched);
        let changes = fixed.clone().any(|(part, _)| match part.described.depends_on {
            Some(_) => part.requires != Some(Property::Flat),
            None => !compound.parts[part.described.slot].contract.is_flat(),
        });
        let guard = |inner, fields| {
            Value::Guarded(Object::new(Guard { inner, contract: compound.clone(), blame: blame.clone(), fields }))
        };
        let rebuilt = match fields.of {
            _ if !changes => value,
            Aggregate::Pair => {
                let half = |field| fixed.clone().find(|(part, _)| part.field == field).map(|(_, half)| half);
                half(0).zip(half(1)).map(|(car, cdr)| Value::cons(car, cdr)).expect("a pair has both")
            }
            Aggregate::List => Value::list(fixed.by_ref().map(|(_, item)| item).collect()),
            Aggregate::Struct(_) => guard(value, Some(fixed.map(|(part, item)| (part.field, item)).collect())),
        };
        Ok(if fields.parts.iter().any(|part| part.is_watched) { guard(rebuilt, None) } else { rebuilt })
    }

    /// Monitors what is read from a field of a guarded struct, or is written to it.
    pub(super) fn pass_field(
        &mut self,
        guard: &Guard<'p>,
        fields: &'p Fields,
        (field, item): (usize, Value<'p>),
        is_write: bool,
    ) -> Applied<'p> {
        let Some(number) = fields.parts.iter().position(|part| part.field == field && part.is_watched) else {
            return Ok(item);
        };
        let mut values = self.crossings(&guard.contract, fields, &guard.blame);
        values[number].original = item;
        values[number].blame = values[number].blame.swapped_if(is_write);
        let at_stake = fields.invariants.iter().filter(|invariant| is_write && invariant.depends_on.contains(&number));
        let wanted = fields.needed_by(at_stake.clone().flat_map(|it| it.depends_on.clone()).chain([number]));
        let mut monitored = self.look(&guard.contract, fields, &guard.inner, &mut values, &wanted)?;
        for invariant in at_stake {
            self.test_condition(&guard.contract, (invariant, "#:inv"), &values, &guard.blame.swapped_if(true))?;
        }
        Ok(monitored.swap_remove(number))
    }

    fn crossings(&self, compound: &Compound<'p>, fields: &'p Fields, blame: &Blame<'p>) -> Vec<Crossing<'p>> {
        let crossing = |part: &scvc_core::FieldPart| {
            let position = match fields.of {
                Aggregate::Pair => [Position::Car, Position::Cdr][part.field],
                Aggregate::List => Position::Nth(part.field),
                Aggregate::Struct(kind) => Position::Field(kind, part.field),
            };
            let blame = blame.toward(compound, part.described.slot, position);
            Crossing { original: Value::Absent, blame, contract: None }
        };
        fields.parts.iter().map(crossing).collect()
    }

    /// Monitors the parts that are `wanted`. Each is read in its turn, unless `values` has it.
    fn look(
        &mut self,
        compound: &Compound<'p>,
        fields: &Fields,
        whole: &Value<'p>,
        values: &mut [Crossing<'p>],
        wanted: &[bool],
    ) -> Applied<'p, Vec<Value<'p>>> {
        let (mut monitored, mut elements) = (vec![Value::Absent; values.len()], whole.elements());
        for number in fields.order().into_iter().filter(|&number| wanted[number]) {
            let part = &fields.parts[number];
            if matches!(values[number].original, Value::Absent) {
                values[number].original = match (fields.of, whole) {
                    (Aggregate::Pair, Value::Pair(pair)) => [&pair.car, &pair.cdr][part.field].clone(),
                    (Aggregate::List, _) => elements.next().expect("the list is long enough").clone(),
                    _ => self.read(whole, part.field)?,
                };
            }
            monitored[number] = self.cross(compound, (&part.described, number), values, part.requires)?;
        }
        Ok(monitored)
    }
}
