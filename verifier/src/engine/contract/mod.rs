//! Contracts, by the [monitor language](scvc_core::monitor), which is all that the engine knows of them.
//!
//! Monitoring and testing are one procedure. Where the value fails, a monitor records the blame and
//! ends the path, and a test gives [`Value::REJECTED`].

mod blame;
mod data;
pub mod guard;
mod identity;
mod make;
mod reflect;
mod seal;
mod step;
mod wrapper;

pub(super) use blame::{Blame, Groups, Purpose, is_of_group};
pub(super) use identity::Identities;
use scvc_core::SiteId;
use scvc_core::table::{Comparison, Op};
pub(super) use seal::Seals;
use step::Applied;
pub(super) use wrapper::Ranges;

use crate::CheckId;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Outcomes, Path, Value};
use crate::engine::run::Arguments;
use crate::engine::tasks::Job;

/// The outcomes that passed, and the paths of those that were rejected.
fn by_verdict(mut outcomes: Outcomes) -> (Outcomes, Vec<Path>) {
    let rejected = outcomes.extract_if(.., |outcome| outcome.1 == Value::REJECTED).map(|outcome| outcome.0).collect();
    (outcomes, rejected)
}

impl<'p> Engine<'p> {
    /// Gives the value as monitored by the contract.
    pub fn check_contract(&mut self, path: Path, purpose: Purpose, contract: Value, value: Value) -> Outcomes {
        if !self.take_step() {
            return Vec::new();
        }
        self.run.monitoring += 1;
        let [made, other] = self.split(path, contract, Kinds::CONTRACT);
        let [predicate, literal] =
            other.map_or([None, None], |path| self.split(path, contract, Kinds::PROCEDURE | Kinds::STRUCT));
        let cases = made.map(|path| self.by_constructor(&path, contract, Kinds::CONTRACT)).unwrap_or_default();
        let mut outcomes =
            self.each(cases, |engine, (path, made)| engine.check_combinator(path, purpose, made, contract, value));
        outcomes.extend(predicate.into_iter().flat_map(|path| self.check_predicate(path, purpose, contract, value)));
        outcomes.extend(literal.into_iter().flat_map(|path| self.check_literal(path, purpose, contract, value)));
        self.run.monitoring -= 1;
        outcomes
    }

    /// Turns the result of a contract's own test into outcomes.
    fn judge(
        &mut self,
        purpose: Purpose,
        value: Value,
        passed: impl IntoIterator<Item = Path>,
        failed: impl IntoIterator<Item = Path>,
    ) -> Outcomes {
        self.judge_by(purpose, value, passed, failed, |engine, path| engine.doubt_about(path, value))
    }

    fn judge_by(
        &mut self,
        purpose: Purpose,
        value: Value,
        passed: impl IntoIterator<Item = Path>,
        failed: impl IntoIterator<Item = Path>,
        reason: impl Fn(&mut Self, &Path) -> String,
    ) -> Outcomes {
        self.findings.seen.extend(purpose.check());
        let mut outcomes: Outcomes = passed.into_iter().map(|path| (path, value)).collect();
        for path in failed {
            if purpose.is_test {
                outcomes.push((path, Value::REJECTED));
            } else {
                self.blame(&path, purpose, &reason);
            }
        }
        outcomes
    }

    fn blame(&mut self, path: &Path, purpose: Purpose, reason: impl FnOnce(&mut Self, &Path) -> String) {
        if let Some(check) = purpose.check() {
            self.findings.seen.insert(check);
            self.fail(path, CheckId::Contract(check), reason);
        } else {
            // No verdict is at stake, but a monitor that the engine lost track of still raises here.
            self.run.effects.may_raise = true;
        }
    }

    /// Runs the program's own code for a check. If anyone could tell that it ran, the check stays.
    fn on_behalf_of<T>(&mut self, purpose: Purpose, action: impl FnOnce(&mut Self) -> T) -> T {
        self.run_for_check(purpose.check().map(CheckId::Contract), action)
    }

    fn check_predicate(&mut self, path: Path, purpose: Purpose, predicate: Value, value: Value) -> Outcomes {
        // What passes for an unknown procedure may be any contract at all.
        let is_unknown = |made| matches!(made, Constructor::Unknown(_) | Constructor::Struct(_));
        if self
            .store
            .constructors(self.abstraction(&path, predicate), Kinds::PROCEDURE | Kinds::STRUCT)
            .into_iter()
            .any(is_unknown)
        {
            return self.lose_track(path, purpose, predicate, value);
        }
        self.run.site = purpose.slot;
        let outcomes = self.on_behalf_of(purpose, |engine| {
            let outcomes = engine.apply(path, None, predicate, &Arguments::of(&[value]));
            engine.by_truth(outcomes)
        });
        self.judge(purpose, value, outcomes.0.into_iter().map(|outcome| outcome.0), outcomes.1)
    }

    fn check_literal(&mut self, path: Path, purpose: Purpose, literal: Value, value: Value) -> Outcomes {
        let (mut passed, mut failed) = (Vec::new(), Vec::new());
        let texts = (self.kinds(&path, literal) | self.kinds(&path, value)) & (Kinds::STRING | Kinds::BYTES);
        self.run.effects.impure |= texts.intersects(self.world.changeable)
            && self.kinds(&path, literal).intersects(Kinds::STRING | Kinds::BYTES | Kinds::PATTERN);
        let [number, other] = self.split(path, literal, Kinds::NUMBER - Kinds::NAN);
        let [pattern, other] = other.map_or([None, None], |path| self.split(path, literal, Kinds::PATTERN));
        let cases = [
            (number, Kinds::NUMBER, Some(Op::Compare(Comparison::Equal))),
            (pattern, Kinds::STRING | Kinds::BYTES, None),
            (other, Kinds::all(), Some(Op::Equal)),
        ];
        for (path, kinds, op) in cases {
            let [fitting, unfit] = path.map_or([None, None], |path| self.split(path, value, kinds));
            let [yes, no] = fitting.map_or([None, None], |path| match op {
                Some(op) => self.test(path, op, &[value, literal]),
                None => [Some(path.clone()), Some(path)],
            });
            passed.extend(yes);
            failed.extend(no.into_iter().chain(unfit));
        }
        self.judge(purpose, value, passed, failed)
    }

    /// Keeps the whole monitor, and hands both the contract and the value to unknown code.
    fn lose_track(&mut self, mut path: Path, purpose: Purpose, contract: Value, value: Value) -> Outcomes {
        self.findings.lost.extend(purpose.check());
        self.write(self.world.lost_contracts, &AbstractValue::of(Kinds::CONTRACT), false);
        // The contract may wrap the value, and so blame its user as well. A test wraps nothing.
        let users = (!purpose.is_test).then(|| purpose.blame.swapped().at(purpose.slot));
        for purpose in [purpose].into_iter().chain(users) {
            self.blame(&path, purpose, |_, _| "the verifier cannot follow this contract".into());
        }
        self.lose(|engine| [contract, value].into_iter().for_each(|lost| engine.escape_value(&mut path, lost)));
        self.call_unknown_code(&mut path);
        if purpose.is_test {
            return vec![(path.clone(), value), (path, Value::REJECTED)];
        }
        // A contract may wrap or seal a value, but gives nothing else in its stead.
        let plain = self.abstraction(&path, value).only(!Kinds::ADDRESSED);
        self.give(path, self.world.anything.join(&plain))
    }

    /// A contract that is being checked already may contain itself, and so goes through a summary. So does one that
    /// has turned out to be large, which shares the work among its uses.
    fn check_combinator(
        &mut self,
        path: Path,
        purpose: Purpose,
        made: Constructor,
        contract: Value,
        value: Value,
    ) -> Outcomes {
        const DEEPEST: usize = 48;
        /// How many combinators a check may run for each path of the level's width before its contract is large.
        const MOST_COMBINATORS: usize = 24;
        let Constructor::Contract(site, _) = made else { return self.lose_track(path, purpose, contract, value) };
        let is_active = |address| self.run.contracts.contains(&address);
        let is_cyclic = !self.node(&path, contract).unstored
            && Address::all(self.abstraction(&path, contract), Kinds::CONTRACT).any(is_active);
        let is_shared = self.outline.recursive_contracts.contains(&site) || self.large_contracts.contains(&site);
        let before = self.run.combinators;
        self.run.combinators += 1;
        if is_cyclic || is_shared || self.run.contracts.len() > DEEPEST {
            self.run.site = site;
            return self.wait_for_check(purpose.check().map(CheckId::Contract), |engine| {
                engine.call_task(path, Job::Contract(purpose, site), &[contract, value])
            });
        }
        let outcomes = self.check_made_at(path, purpose, site, contract, value);
        if self.run.combinators - before > MOST_COMBINATORS * self.level.width {
            self.large_contracts.insert(site);
        }
        outcomes
    }

    pub fn check_made_at(
        &mut self,
        path: Path,
        purpose: Purpose,
        site: SiteId,
        contract: Value,
        value: Value,
    ) -> Outcomes {
        let meaning = self.outline.meaning(site);
        let [procedure, other] = self.part_with_procedures(path, value, meaning);
        let lost = procedure.map(|path| self.lose_track(path, purpose, contract, value)).unwrap_or_default();
        let Some(path) = other else { return lost };
        let outer = self.run.contracts.len();
        let addresses: Vec<Address> = Address::all(self.abstraction(&path, contract), Kinds::CONTRACT).collect();
        self.run.contracts.extend(addresses);
        self.run.monitoring += 1;
        let mut outcomes =
            self.run_step(path, &mut Applied::new(purpose, (site, meaning), contract, value), &meaning.step);
        self.run.monitoring -= 1;
        self.run.contracts.truncate(outer);
        outcomes.extend(lost);
        outcomes
    }

    /// Goes on from the outcomes that were not rejected.
    fn while_passing(&mut self, outcomes: Outcomes, next: impl FnMut(&mut Self, Path, Value) -> Outcomes) -> Outcomes {
        let (passed, rejected) = by_verdict(outcomes);
        let mut outcomes = self.then(passed, next);
        outcomes.extend(rejected.into_iter().map(|path| (path, Value::REJECTED)));
        outcomes
    }

    /// Calls a flat contract as a procedure.
    pub fn apply_contract(&mut self, path: Path, contract: Value, value: Value) -> Outcomes {
        let outcomes = self.check_contract(path, Purpose::UNKNOWN.testing(), contract, value);
        outcomes.into_iter().map(|(path, result)| (path, Value::boolean(result != Value::REJECTED))).collect()
    }
}
