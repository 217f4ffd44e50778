//! Operators: the checks of their rows, and then their work.

mod data;
mod intrinsic;
mod kind;
mod operands;
mod overrides;
mod port;
mod printed;
mod regexp;
mod system;
mod text;
mod tolerance;
mod twins;

use operands::Operands;
pub(super) use port::Port;
use scvc_core::table::{Effect, Implementation, Op, Primitive, Requirement};
use scvc_core::{Operator, SiteId, StructId};
use scvc_scalars::{Failure, Number, shared};
pub(super) use system::World;

use super::{Container, Demand, Machine, Result, Value};

impl<'p> Machine<'p> {
    /// Applies an operator to as many operands as it takes. The host is told only of a use with a site.
    pub fn operate(&mut self, site: Option<SiteId>, operator: Operator, mut operands: Vec<Value<'p>>) -> Result<'p> {
        for (index, operand) in operands.iter_mut().enumerate() {
            if let Value::Pending(_) = operand {
                *operand = self.decided(operand.clone(), Demand::Operand(operator, index))?;
            }
        }
        site.inspect(|&site| self.host.operating(site, operator, &operands));
        if let Operator::Primitive(row) = operator
            && let Some(printed) = row.prints()
        {
            operands[printed] = self.as_printed(operands[printed].clone())?;
        }
        let mut result = match operator {
            Operator::Primitive(row) => self.primitive(Operands { site, row, values: &operands })?,
            Operator::Construct(kind) => Value::cells(Container::Struct(kind), true, operands.clone()),
            Operator::IsInstance(kind) => self.is_instance(&operands[0], kind).into(),
            Operator::GetField(kind, index) => {
                self.require_instance(site, operator, kind, &operands[0])?;
                self.read(&operands[0], index)?
            }
            Operator::SetField(kind, index) => {
                self.require_instance(site, operator, kind, &operands[0])?;
                self.write(&operands[0], index, operands[1].clone())?
            }
        };
        site.inspect(|&site| self.host.operated(site, operator, &operands, &mut result));
        Ok(result)
    }

    pub fn is_instance(&self, value: &Value<'p>, ancestor: StructId) -> bool {
        let container = value.as_cells().map(|cells| cells.container);
        matches!(container, Some(Container::Struct(kind)) if self.program.inherits(kind, ancestor))
    }

    fn require_instance(
        &mut self,
        site: Option<SiteId>,
        operator: Operator,
        kind: StructId,
        value: &Value<'p>,
    ) -> Result<'p, ()> {
        if self.is_instance(value, kind) {
            return Ok(());
        }
        let (name, fields) = (&self.program[kind].name, &self.program[kind].fields);
        let who = match operator {
            Operator::SetField(_, index) => format!("set-{name}-{}!", fields[index].name),
            Operator::GetField(_, index) => format!("{name}-{}", fields[index].name),
            _ => name.clone(),
        };
        Err(self.fail(site, 0, Failure::wrong_argument(&who, &format!("{name}?"), &self.for_message(value))))
    }

    fn primitive(&mut self, operands: Operands<'_, 'p>) -> Result<'p> {
        let row = operands.row;
        for (index, &requirement) in row.checks.iter().enumerate() {
            if !is_met(requirement, operands) {
                return Err(self.fail(operands.site, index, self.unmet(requirement, operands)));
            }
        }
        match row.effect {
            Effect::Writes => {
                self.note_write(operands.values.first().and_then(|first| first.unguarded().serial()).unwrap_or(0))
            }
            Effect::World if row.implementation != Implementation::Intrinsic(Op::Raise) => self.note_effect(),
            _ => {}
        }
        let first_new = super::object::live_bytes();
        let result = match row.implementation {
            Implementation::Test(kind) => return Ok(operands[0].is(kind).into()),
            Implementation::Intrinsic(op) => return self.intrinsic(op, operands),
            Implementation::Runtime(function) => {
                self.world.admit(function, operands)?;
                twins::twin(function)(self, operands)?
            }
            Implementation::Shared(function) => {
                let data =
                    operands.values.iter().map(|value| value.to_datum(&mut { usize::MAX })).collect::<Option<Vec<_>>>();
                let data = data.ok_or_else(|| operands.refusal())?;
                let growth = shared::growth(function, &data);
                self.make_room(growth)?;
                self.spend(growth)?;
                let result = function.apply(&data);
                Value::from_datum(&result.map_err(|failure| self.fail_own(operands, failure))?, true)
            }
        };
        self.spend(super::object::live_bytes().saturating_sub(first_new) / BYTES_PER_STEP)?;
        Ok(result)
    }

    fn unmet(&self, requirement: Requirement, operands: Operands<'_, 'p>) -> Failure {
        let who = operands.row.who;
        match requirement {
            Requirement::Is(at, kind) => {
                Failure::wrong_argument(who, &kind.expected(), &self.for_message(&operands[at]))
            }
            Requirement::Index(container, index) => {
                Failure::bad_index(self, who, &operands[container], &operands.number(index))
            }
            Requirement::Range(container, start, end) => {
                Failure::bad_range(self, who, &operands[container], &operands.number(start), &operands.number(end))
            }
            Requirement::Divisor(at) | Requirement::IntegerDivisor(at) => {
                Failure::zero_divisor(who, &operands.number(at))
            }
            Requirement::Own(_) => unreachable!("the implementation makes this check"),
        }
    }

    /// Raises what an implementation found, as the failure of the row's own check if it has one.
    fn fail_own(&mut self, operands: Operands<'_, 'p>, failure: Failure) -> super::Stop<'p> {
        match own_check(operands.row) {
            Some(index) => self.fail(operands.site, index, failure),
            None => self.raise(failure, operands.site),
        }
    }
}

/// Making this much data costs as much as one step.
const BYTES_PER_STEP: usize = 64;

fn own_check(row: &Primitive) -> Option<usize> {
    row.checks.iter().position(|requirement| matches!(requirement, Requirement::Own(_)))
}

fn is_met(requirement: Requirement, operands: Operands) -> bool {
    match requirement {
        Requirement::Is(at, kind) => operands[at].is(kind),
        Requirement::Index(container, index) => operands.count(index) < operands[container].length(),
        Requirement::Range(container, start, end) => {
            operands.count(start) <= operands.count(end) && operands.count(end) <= operands[container].length()
        }
        Requirement::Divisor(at) => !Number::is_exact_zero(&operands.number(at)),
        Requirement::IntegerDivisor(at) => !Number::is_zero(&operands.number(at)),
        Requirement::Own(_) => true,
    }
}
