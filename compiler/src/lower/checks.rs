//! Checks and facts. A check that stays can fail; one that was removed, like a fact, becomes an
//! assumption for the optimiser. An audit tests the assumptions too.

use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN, event, fault};
use scvc_core::table::Comparison;
use scvc_core::{Assert, PartyId, SiteId, VarId};
use scvc_verifier::Fact;

use super::Lowering;
use crate::backend::{Checks, Instrument, TIMING_MARKS};
use crate::ir::*;

/// How a check is lowered. Each mode does more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CheckMode {
    Assume,
    Audit,
    Make,
}

impl Lowering<'_> {
    /// Call this once, at the place of the check: a counting build emits its counter here.
    pub fn check_mode(&mut self, site: SiteId, index: usize) -> CheckMode {
        if !matches!(self.input.checks, Checks::Kept(residue) if residue.keeps(site, index)) {
            return self.mode_for_facts();
        }
        self.count(site, index as u8);
        CheckMode::Make
    }

    /// In a counting build, counts a run of a check, or an [`event`].
    pub fn count(&mut self, site: SiteId, what: u8) {
        if self.input.instrument == Instrument::Count {
            self.code.perform(Operation::Count(site, what), &[]);
        }
    }

    /// Tells the runtime of an assertion that is one of the [`TIMING_MARKS`].
    pub fn mark_time(&mut self, assert: &Assert) {
        let mut marks = TIMING_MARKS.iter().zip([&[event::READY, event::BEGIN][..], &[event::END]]);
        if let Some((_, events)) = marks.find(|(words, _)| **words == assert.expected) {
            events.iter().for_each(|&what| _ = self.code.perform(Operation::Count(assert.site, what), &[]));
        }
    }

    fn mode_for_facts(&self) -> CheckMode {
        if self.input.instrument == Instrument::Audit { CheckMode::Audit } else { CheckMode::Assume }
    }

    pub fn check(&mut self, (site, index): (SiteId, usize), test: Test, operands: &[Atom], failure: Failure) {
        let mode = self.check_mode(site, index);
        self.add_check(mode, (test, true), operands, failure);
    }

    /// Adds a check, an audit or an assumption that a test has the wanted answer.
    pub fn add_check(&mut self, mode: CheckMode, (test, wanted): (Test, bool), operands: &[Atom], failure: Failure) {
        let failure = match mode {
            CheckMode::Assume => None,
            CheckMode::Audit => {
                let expected = failure.expected.or_else(|| Some(test.to_string()));
                Some(self.intern_failure(Failure { fault: fault::AUDIT, expected, ..failure }))
            }
            CheckMode::Make => Some(self.intern_failure(failure)),
        };
        let operands = if mode == CheckMode::Make { operands } else { &operands[..test.operands()] };
        self.code.perform(Operation::Check(Check { test, wanted, failure: failure.map(Otherwise::Fail) }), operands);
    }

    pub fn assume(&mut self, test: Test, operands: &[Atom]) {
        self.code.perform(Operation::Check(Check { test, wanted: true, failure: None }), operands);
    }

    /// Checks that there is one result.
    pub fn single(&mut self, results: Atom, site: Option<SiteId>) {
        if results.local().is_some_and(|local| self.code.function.types[local].may_be(Kinds::VALUES)) {
            let mode = match (site, self.input.checks) {
                (Some(site), _) => self.check_mode(site, 0),
                (None, Checks::Kept(_)) => CheckMode::Make,
                (None, Checks::None) => CheckMode::Assume,
            };
            let failure = self.failure(fault::RESULTS, site);
            self.add_check(mode, (Test::Among(Kinds::VALUES), false), &[results, results, Atom::count(1)], failure);
        }
    }

    pub fn fail_audit(&mut self, site: SiteId, expected: &str) {
        let failure = Failure { expected: Some(expected.into()), ..self.failure(fault::AUDIT, Some(site)) };
        self.add_check(CheckMode::Audit, (Test::IS_FALSE, true), &[Atom::TRUE], failure);
    }

    pub fn fail_arity(&mut self, procedure: Atom, count: Atom) {
        let failure = self.failure(fault::ARITY, None);
        self.add_check(CheckMode::Make, (Test::IS_FALSE, true), &[Atom::TRUE, procedure, count], failure);
    }

    pub fn failure(&self, fault: u32, site: Option<SiteId>) -> Failure {
        Failure { fault, site: site.and_then(|site| self.reported(site)), who: None, expected: None }
    }

    pub fn wrong_argument(&self, site: SiteId, who: &str, expected: String) -> Failure {
        Failure { who: Some(who.into()), expected: Some(expected), ..self.failure(fault::ARGUMENT, Some(site)) }
    }

    /// The site, if messages name its place.
    pub fn reported(&self, site: SiteId) -> Option<SiteId> {
        (self.program[site].party != PartyId::LIBRARY).then_some(site)
    }

    pub fn assume_variable(&mut self, variable: VarId, value: Atom) {
        if let Some(&fact) = self.input.facts.variables.get(&variable) {
            let failure =
                Failure { who: Some(self.program[variable].name.clone()), ..self.failure(fault::AUDIT, None) };
            self.assume_fact(fact, value, failure);
        }
    }

    pub fn assume_operand(&mut self, site: SiteId, index: usize, value: Atom) {
        if let Some(&fact) = self.input.facts.operands.get(&(site, index)) {
            self.assume_fact(fact, value, self.failure(fault::AUDIT, Some(site)));
        }
    }

    pub fn assume_result(&mut self, site: SiteId, value: Atom) {
        if let Some(&fact) = self.input.facts.results.get(&site) {
            self.assume_fact(fact, value, self.failure(fault::AUDIT, Some(site)));
        }
    }

    fn assume_fact(&mut self, fact: Fact, value: Atom, failure: Failure) {
        let is_fixnum = |bound: i64| (FIXNUM_MIN..=FIXNUM_MAX).contains(&bound);
        let mut claims = Vec::new();
        match fact {
            Fact::Float => claims.push((Test::Among(Kinds::FLOAT), None)),
            Fact::ComparedByIdentity => {
                claims.push((Test::Among(Kinds::ATOMIC | Kinds::STRUCT | Kinds::PROCEDURE), None))
            }
            Fact::Integer { low: Some(low), high: Some(high) } if is_fixnum(low) && is_fixnum(high) => {
                claims.push((Test::Between(low, high), None));
            }
            Fact::Integer { low, high } => {
                claims.push((Test::Among(Kinds::INTEGER), None));
                for (comparison, bound) in [(Comparison::AtLeast, low), (Comparison::AtMost, high)] {
                    claims.extend(
                        bound.filter(|&bound| is_fixnum(bound)).map(|bound| (Test::Compare(comparison), Some(bound))),
                    );
                }
            }
        }
        for (test, bound) in claims {
            let operands: Atoms = std::iter::once(value).chain(bound.map(Atom::Fixnum)).collect();
            self.add_check(self.mode_for_facts(), (test, true), &operands, failure.clone());
        }
    }
}
