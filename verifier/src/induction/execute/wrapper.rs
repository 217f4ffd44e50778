//! Calling a procedure that is under a contract.
//!
//! Run in line, a recursive procedure needs its invariants found anew at each call. A *modular* executor therefore splits
//! the call at the contract. The caller answers for the domain, and takes the procedure for unknown code. The wrapper is
//! *served* once, on any arguments that pass the domain, and that covers every other check in all its calls.

use scvc_core::monitor::{Calls, Case, Invoke, Position};
use scvc_core::{MonitorId, Side};

use super::Executor;
use super::contract::{Applied, check_of};
use crate::CheckId;
use crate::induction::logic::{Made, Op, Term};

/// Which checks another run answers for, so that they need no obligations here.
#[derive(Clone, Copy, Default)]
pub enum Trust {
    #[default]
    Nothing,
    /// Those of the caller under this monitor.
    Caller(MonitorId),
    /// All others.
    Callee(MonitorId),
}

impl Trust {
    pub fn covers(self, check: CheckId) -> bool {
        let is_callers =
            |monitor| matches!(check, CheckId::Contract(it) if (it.monitor, it.blames) == (monitor, Side::Negative));
        match self {
            Trust::Nothing => false,
            Trust::Caller(monitor) => is_callers(monitor),
            Trust::Callee(monitor) => !is_callers(monitor),
        }
    }
}

fn is_fixed(case: &Case) -> bool {
    case.parameters.len() == case.signature.required
}

impl<'p> Executor<'p> {
    /// A wrapper's contract as it starts on a call, its cases, and the check that one of them takes the call.
    fn unwrap(&self, wrapper: Term) -> (Applied, &'p [Case], &'p Position) {
        let node = self.terms.node(wrapper);
        let (Op::Make(Made::Wrapper(blame)), &[procedure, contract]) = (&node.op, &node.operands[..]) else {
            unreachable!("it is a wrapper")
        };
        let (site, meaning) = self.meaning(contract).expect("a combinator made it");
        let Calls::Listed(cases, others) = self.survey.outline.calls(site) else { unreachable!("it has cases") };
        (Applied::new(Some((*blame, site)), meaning, contract, procedure), cases, others)
    }

    /// The case that takes a call, if it and those before it have only required arguments.
    pub(super) fn select_case(&self, wrapper: Term, arguments: &[Term]) -> Option<&'p Case> {
        self.unwrap(wrapper)
            .1
            .iter()
            .take_while(|case| is_fixed(case))
            .find(|it| it.parameters.len() == arguments.len())
    }

    pub(super) fn call_wrapper(&mut self, wrapper: Term, case: &'p Case, arguments: &[Term]) -> Option<Term> {
        let Some(monitor) = self.splits_at(wrapper) else {
            return self.run_case(wrapper, case, arguments, Trust::Nothing);
        };
        if !self.served.contains(&wrapper) {
            self.served.push(wrapper);
        }
        // The wrapper is served on unknown arguments, so the code of these must be run apart.
        arguments.iter().for_each(|&argument| self.escape(argument));
        self.run_case(wrapper, case, arguments, Trust::Callee(monitor))
    }

    /// The monitor of a wrapper whose calls are split: one that is the same on every path, of a function that recurs.
    fn splits_at(&mut self, wrapper: Term) -> Option<MonitorId> {
        let node = self.terms.node(wrapper);
        let (Op::Make(Made::Wrapper(blame)), Op::Make(Made::Closure(site))) =
            (&node.op, &self.terms.node(node.operands[0]).op)
        else {
            return None;
        };
        let is_plain = node.is_ground && (blame.giver, blame.taker) == (Side::Positive, Side::Negative);
        let mut recurs = || *self.recurring.entry(*site).or_insert_with(|| self.survey.may_recur(*site));
        (self.is_modular && self.run.reading.is_none() && is_plain && recurs()).then_some(blame.monitor)
    }

    fn run_case(&mut self, wrapper: Term, case: &'p Case, arguments: &[Term], trust: Trust) -> Option<Term> {
        let (mut applied, ..) = self.unwrap(wrapper);
        case.parameters.iter().zip(arguments).for_each(|(register, &value)| applied.registers[register.0] = value);
        (applied.has_fixed_arguments, applied.trust) = (is_fixed(case), trust);
        let outer = self.run.trust;
        self.run.trust = if let (Trust::Nothing, Trust::Callee(_)) = (trust, outer) { outer } else { trust };
        let verdict = self.run_step(&mut applied, &case.step);
        self.run.trust = outer;
        verdict.map(|verdict| self.open(verdict).1)
    }

    pub(super) fn call_wrapper_with_anything(&mut self, wrapper: Term) {
        let (applied, _, others) = self.unwrap(wrapper);
        self.oblige(check_of(applied.at(Some(others))).as_slice(), Term::NO, None);
        self.run_every_case(wrapper, Trust::Nothing);
    }

    pub(super) fn serve(&mut self, wrapper: Term) {
        if let Some(monitor) = self.splits_at(wrapper).filter(|_| self.matters(wrapper)) {
            self.run_every_case(wrapper, Trust::Caller(monitor));
        }
    }

    fn run_every_case(&mut self, wrapper: Term, trust: Trust) {
        for case in self.unwrap(wrapper).1 {
            let arguments: Vec<Term> = case.parameters.iter().map(|_| self.fresh()).collect();
            self.aside(|executor| executor.run_case(wrapper, case, &arguments, trust));
        }
    }

    pub(super) fn invoke(&mut self, applied: &mut Applied, invoke: &'p Invoke) -> Option<Term> {
        let (procedure, arguments) = (applied.get(invoke.procedure), applied.all(&invoke.arguments));
        if let Trust::Caller(_) = applied.trust {
            self.run.trust = Trust::Nothing;
        }
        let result = match applied.trust {
            Trust::Callee(_) => self.unknown(&arguments),
            _ if applied.has_fixed_arguments => self.apply(&[], procedure, &arguments, &[])?,
            _ => self.unknown(&[vec![procedure], arguments].concat()),
        };
        let Some(results) = &invoke.results else { return Some(self.passed(result)) };
        let (count, check) = (results.registers.len(), check_of(applied.at(Some(&results.count))));
        self.require(check.as_slice(), self.terms.is_values(count, result), None)?;
        for (register, value) in results.registers.iter().zip(self.spread(count, result)) {
            applied.registers[register.0] = value;
        }
        let verdict = self.run_step(applied, &results.step);
        if results.is_shared.is_some() {
            // The checks may have been left to an outer call, so what they assigned need not be there.
            self.forget();
        }
        verdict
    }
}
