//! Holds the verdicts against a run on the evaluator: no removed check may fail, have an effect or run for
//! ever, and every fact must be true. It needs no native code, and sees faults that change no output.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use scvc_core::table::Kind;
use scvc_core::{Operator, Program, SiteId, VarId};
use scvc_eval::{Check, Host, Machine, Outcome, Value};
use scvc_scalars::Number;
use scvc_verifier::{Fact, Remainder, Status, Verdicts};

use super::{Agreed, Disagreement};
use crate::{Count, Subject, Tally};

/// Gives the outcome for each input.
pub(super) fn check(
    subject: &Subject,
    program: &Program,
    verdicts: &Verdicts,
    tally: &mut Tally,
) -> Agreed<Vec<Outcome>> {
    let (blamed, failed) = (Cell::new(false), Cell::new(false));
    let longest_check = if subject.has_short_checks { subject.fuel / 2 } else { u64::MAX };
    let auditor = Rc::new(Auditor { program, verdicts, longest_check, fault: OnceCell::new(), blamed, failed });
    let proved = verdicts.checks.iter().filter(|check| check.status == Status::Proved).count();
    tally.add(Count::Programs, true);
    tally.add(Count::WithRemovedCheck, proved > 0);
    tally.add(Count::Checks, verdicts.checks.len());
    tally.add(Count::ProvedChecks, proved);
    let mut outcomes = Vec::new();
    for input in &subject.inputs {
        let outcome = Machine::new(program, &subject.settings(input), auditor.clone()).run();
        if let Some(fault) = auditor.fault.get() {
            return Err(fault.clone().on(input));
        }
        tally.add(Count::Runs, true);
        tally.add(Count::UnfinishedRuns, outcome.exit_code().is_none());
        outcomes.push(outcome);
    }
    tally.add(Count::WithBlame, auditor.blamed.get());
    tally.add(Count::WithFailedPrimitive, auditor.failed.get());
    Ok(outcomes)
}

struct Auditor<'p> {
    program: &'p Program,
    verdicts: &'p Verdicts,
    /// The steps after which a check counts as endless.
    longest_check: u64,
    /// The first one.
    fault: OnceCell<Disagreement>,
    blamed: Cell<bool>,
    failed: Cell<bool>,
}

impl Auditor<'_> {
    fn require(&self, fact: Option<&Fact>, value: &Value, subject: impl FnOnce() -> String) {
        if let Some(fact) = fact.filter(|fact| !holds(fact, value)) {
            let value = value.to_datum(&mut 20).map_or("something else".into(), |datum| datum.to_string());
            let detail = || format!("{} is said to be {fact:?}, but is {value}", subject());
            self.fault.get_or_init(|| Disagreement::new("a fact is false", detail()));
        }
    }

    fn require_kept(&self, check: Check, fault: &'static str) {
        let detail = match check {
            _ if !self.is_removed(check) => return,
            Check::Primitive(site, index) => format!("check {index} of {}", self.name(site)),
            Check::Contract(check) => {
                let monitor = &self.program[check.monitor];
                let party = &self.program[monitor.party(check.blames)].name;
                format!("{}, on {}, against {party}", self.name(check.slot), monitor.name)
            }
        };
        self.fault.get_or_init(|| Disagreement::new(fault, detail));
    }

    fn name(&self, site: SiteId) -> String {
        let text = self.program.sources.text(self.program[site].span);
        format!("{} at {}", text.lines().next().unwrap_or_default(), self.program.place(site))
    }
}

impl<'p> Host<'p> for Auditor<'p> {
    fn bound(&self, variable: VarId, value: &Value<'p>) {
        self.require(self.verdicts.facts.variables.get(&variable), value, || self.program[variable].name.clone());
    }

    fn operating(&self, site: SiteId, _: Operator, operands: &[Value<'p>]) {
        for (index, operand) in operands.iter().enumerate() {
            let fact = self.verdicts.facts.operands.get(&(site, index));
            self.require(fact, operand, || format!("operand {index} of {}", self.name(site)));
        }
    }

    fn operated(&self, site: SiteId, _: Operator, _: &[Value<'p>], result: &mut Value<'p>) {
        self.returned(site, result);
    }

    fn awaits(&self, call: SiteId) -> bool {
        self.verdicts.facts.results.contains_key(&call)
    }

    fn returned(&self, call: SiteId, result: &Value<'p>) {
        self.require(self.verdicts.facts.results.get(&call), result, || self.name(call));
    }

    fn failed(&self, check: Check) {
        if let Check::Contract(_) = check { &self.blamed } else { &self.failed }.set(true);
    }

    fn is_removed(&self, check: Check) -> bool {
        let residue = &self.verdicts.residue;
        match check {
            Check::Primitive(site, index) => !residue.keeps(site, index),
            Check::Contract(check) => match residue.remainder(check.monitor) {
                Remainder::Everything => false,
                Remainder::Only(kept) => !kept.contains(&check),
                Remainder::Nothing => true,
            },
        }
    }

    fn mattered(&self, check: Check) {
        self.require_kept(check, "a removed check fails or has an effect");
    }

    fn cut_short(&self, check: Check, steps: u64) {
        if steps > self.longest_check {
            self.require_kept(check, "a removed check does not end");
        }
    }
}

fn holds(fact: &Fact, value: &Value) -> bool {
    match *fact {
        Fact::Integer { low, high } => match value.as_number().as_deref() {
            Some(Number::Small(small)) => low.is_none_or(|low| low <= *small) && high.is_none_or(|high| *small <= high),
            Some(big @ Number::Big(_)) => if big.is_natural() { high } else { low }.is_none(),
            _ => false,
        },
        Fact::Float => value.is(Kind::Float),
        Fact::ComparedByIdentity => {
            let looked_into = [Kind::Pair, Kind::String, Kind::Bytes, Kind::Vector, Kind::Box, Kind::Hash];
            let more = [Kind::MutablePair, Kind::Regexp, Kind::ByteRegexp, Kind::Path, Kind::Number];
            value.is(Kind::Fixnum) || !looked_into.into_iter().chain(more).any(|kind| value.is(kind))
        }
    }
}
