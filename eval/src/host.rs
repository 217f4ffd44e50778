//! How a tool watches a run, and plays the part of unknown code in it.

use scvc_core::{Operator, SiteId, VarId};

use super::{Check, Ending, Machine, Obligation, Result, Value};

/// How a pending value is about to be used.
pub enum Demand<'a, 'p> {
    /// It must satisfy this contract.
    Contract(&'a Obligation<'p>),
    /// It is called with so many arguments.
    Call(usize),
    /// It is the operand with this index.
    Operand(Operator, usize),
    Truth,
    Anything,
}

/// What a program wants from standard input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Datum,
    /// A string of further characters.
    Text,
}

/// By default a host sees nothing and knows no unknown code. `()` is such a host.
#[allow(unused_variables)]
pub trait Host<'p> {
    /// A variable is defined, bound or assigned.
    fn bound(&self, variable: VarId, value: &Value<'p>) {}

    /// An operator is about to check its operands.
    fn operating(&self, site: SiteId, operator: Operator, operands: &[Value<'p>]) {}

    /// An operator gave this result, which the host may tag.
    fn operated(&self, site: SiteId, operator: Operator, operands: &[Value<'p>], result: &mut Value<'p>) {}

    /// A literal that serves as a contract is compared with a value.
    fn matching(&self, literal: &Value<'p>, value: &Value<'p>) {}

    /// Whether to report the result of this call, which is then no tail call.
    fn awaits(&self, call: SiteId) -> bool {
        false
    }

    fn returned(&self, call: SiteId, result: &Value<'p>) {}

    /// A check failed, whether or not the program catches that.
    fn failed(&self, check: Check) {}

    /// Leaving this check out would have changed the run: it failed, raised, or had an effect.
    fn mattered(&self, check: Check) {}

    /// The run was out of fuel or memory when this check had taken so many steps.
    fn cut_short(&self, check: Check, steps: u64) {}

    /// Whether a build leaves this check out, and with it all the code that the check would run.
    fn is_removed(&self, check: Check) -> bool {
        false
    }

    /// The value of an `Expr::Unknown`, which may be [`Value::Pending`].
    fn unknown(&self, machine: &mut Machine<'p>, site: SiteId) -> Result<'p> {
        Err(Ending::Refused(format!("the code at {} is unknown", machine.program().place(site))).into())
    }

    /// The value of a module-level variable whose definition has not run, if the host can supply one.
    fn undefined(&self, machine: &mut Machine<'p>, variable: VarId) -> Result<'p, Option<Value<'p>>> {
        Ok(None)
    }

    /// What a pending value stands for.
    fn decide(&self, machine: &mut Machine<'p>, pending: u32, demand: Demand<'_, 'p>) -> Result<'p> {
        Err(Ending::Refused("a value is unknown".into()).into())
    }

    /// More standard input, once the given text is used up. A datum may be [`Value::Pending`].
    fn input(&self, machine: &mut Machine<'p>, reading: Reading) -> Result<'p> {
        Ok(Value::Eof)
    }
}

impl Host<'_> for () {}
