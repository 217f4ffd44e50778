//! Contracts, as `scvc_core::Contract` defines them.
//!
//! Monitoring and testing are one procedure. Where the value fails, a monitor records the blame and
//! ends the path, and a test gives [`Value::REJECTED`].

mod blame;
mod choice;
mod compound;
pub mod guard;
mod make;
mod seal;
mod wrapper;

pub(super) use blame::{Blame, Duty, Groups, is_of_group};
use scvc_core::table::{Comparison, Op};
use scvc_core::{Contract, SiteId};
pub(super) use seal::Seals;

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
    pub fn check_contract(&mut self, path: Path, duty: Duty, contract: Value, value: Value) -> Outcomes {
        self.run.steps += 1;
        self.run.monitoring += 1;
        let [made, other] = self.split(path, contract, Kinds::CONTRACT);
        let [predicate, literal] = other.map_or([None, None], |path| self.split(path, contract, Kinds::PROCEDURE));
        let cases = made.map(|path| self.by_constructor(&path, contract, Kinds::CONTRACT)).unwrap_or_default();
        let mut outcomes =
            self.each(cases, |engine, (path, made)| engine.check_combinator(path, duty, made, contract, value));
        outcomes.extend(predicate.into_iter().flat_map(|path| self.check_predicate(path, duty, contract, value)));
        outcomes.extend(literal.into_iter().flat_map(|path| self.check_literal(path, duty, contract, value)));
        self.run.monitoring -= 1;
        outcomes
    }

    /// Turns the result of a contract's own test into outcomes.
    fn judge(
        &mut self,
        duty: Duty,
        value: Value,
        passed: impl IntoIterator<Item = Path>,
        failed: impl IntoIterator<Item = Path>,
    ) -> Outcomes {
        self.findings.seen.extend(duty.check());
        let mut outcomes: Outcomes = passed.into_iter().map(|path| (path, value)).collect();
        for path in failed {
            if duty.is_test {
                outcomes.push((path, Value::REJECTED));
            } else {
                self.blame(&path, duty, |engine, path| engine.doubt_about(path, value));
            }
        }
        outcomes
    }

    fn blame(&mut self, path: &Path, duty: Duty, reason: impl FnOnce(&mut Self, &Path) -> String) {
        if let Some(check) = duty.check() {
            self.findings.seen.insert(check);
            self.fail(path, CheckId::Contract(check), reason);
        } else {
            // No verdict is at stake, but a monitor that the engine lost track of still raises here.
            self.run.effects.may_raise = true;
        }
    }

    /// Runs the program's own code for a check. If anyone could tell that it ran, the check stays.
    fn on_behalf_of<T>(&mut self, duty: Duty, action: impl FnOnce(&mut Self) -> T) -> T {
        self.run_for_check(duty.check().map(CheckId::Contract), action)
    }

    fn check_predicate(&mut self, path: Path, duty: Duty, predicate: Value, value: Value) -> Outcomes {
        // What passes for an unknown procedure may be any contract at all.
        let is_unknown = |made| matches!(made, Constructor::Unknown(_));
        if self.store.constructors(self.abstraction(&path, predicate), Kinds::PROCEDURE).into_iter().any(is_unknown) {
            return self.lose_track(path, duty, predicate, value);
        }
        self.run.site = duty.slot;
        let outcomes = self.on_behalf_of(duty, |engine| {
            let outcomes = engine.apply(path, None, predicate, &Arguments::of(&[value]));
            engine.by_truth(outcomes)
        });
        self.judge(duty, value, outcomes.0.into_iter().map(|outcome| outcome.0), outcomes.1)
    }

    fn check_literal(&mut self, path: Path, duty: Duty, literal: Value, value: Value) -> Outcomes {
        let (mut passed, mut failed) = (Vec::new(), Vec::new());
        let texts = (self.kinds(&path, literal) | self.kinds(&path, value)) & (Kinds::STRING | Kinds::BYTES);
        self.run.effects.impure |= texts.intersects(self.world.changeable)
            && self.kinds(&path, literal).intersects(Kinds::STRING | Kinds::BYTES | Kinds::REGEXP);
        let [number, other] = self.split(path, literal, Kinds::NUMBER - Kinds::NAN);
        let [pattern, other] = other.map_or([None, None], |path| self.split(path, literal, Kinds::REGEXP));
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
        self.judge(duty, value, passed, failed)
    }

    /// Keeps the whole monitor, and hands both the contract and the value to unknown code.
    fn lose_track(&mut self, mut path: Path, duty: Duty, contract: Value, value: Value) -> Outcomes {
        self.findings.lost.extend(duty.check());
        self.write(self.world.lost_contracts, &AbstractValue::of(Kinds::CONTRACT), false);
        // The contract may wrap the value, and so blame its user as well. A test wraps nothing.
        let users = (!duty.is_test).then(|| duty.blame.swapped().at(duty.slot));
        for duty in [duty].into_iter().chain(users) {
            self.blame(&path, duty, |_, _| "the verifier cannot follow this contract".into());
        }
        self.escape_value(&mut path, contract);
        self.escape_value(&mut path, value);
        self.call_unknown_code(&mut path);
        if duty.is_test {
            return vec![(path.clone(), value), (path, Value::REJECTED)];
        }
        // A contract may wrap or seal a value, but gives nothing else in its stead.
        let plain = self.abstraction(&path, value).only(!Kinds::ADDRESSED);
        self.give(path, self.world.anything.join(&plain))
    }

    /// A contract that is being checked already may contain itself, and so goes through a summary.
    fn check_combinator(
        &mut self,
        path: Path,
        duty: Duty,
        made: Constructor,
        contract: Value,
        value: Value,
    ) -> Outcomes {
        const DEEPEST: usize = 48;
        let site = match made {
            Constructor::Contract(site, _) => site,
            Constructor::Seal(blame, name) => return self.check_seal(path, duty, (blame, name), contract, value),
            _ => return self.lose_track(path, duty, contract, value),
        };
        let is_active = |address| self.run.contracts.contains(&address);
        let is_cyclic = !self.node(&path, contract).unstored
            && Address::all(self.abstraction(&path, contract), Kinds::CONTRACT).any(is_active);
        if is_cyclic
            || self.run.contracts.len() > DEEPEST
            || matches!(self.outline.contracts[&site], Contract::Recursive { .. })
        {
            self.run.site = site;
            return self.wait_for_check(duty.check().map(CheckId::Contract), |engine| {
                engine.call_task(path, Job::Contract(duty, site), &[contract, value])
            });
        }
        self.check_made_at(path, duty, site, contract, value)
    }

    pub fn check_made_at(&mut self, path: Path, duty: Duty, site: SiteId, contract: Value, value: Value) -> Outcomes {
        let outer = self.run.contracts.len();
        let addresses: Vec<Address> = Address::all(self.abstraction(&path, contract), Kinds::CONTRACT).collect();
        self.run.contracts.extend(addresses);
        self.run.monitoring += 1;
        self.run.site = site;
        let outcomes =
            self.check_form(path, &Applied { duty, site, form: self.outline.contracts[&site], contract }, value);
        self.run.monitoring -= 1;
        self.run.contracts.truncate(outer);
        outcomes
    }

    fn check_form(&mut self, path: Path, applied: &Applied<'p>, value: Value) -> Outcomes {
        let duty = applied.duty;
        match applied.form {
            Contract::Anything => self.judge(duty, value, [path], []),
            Contract::Nothing => self.judge(duty, value, [], [path]),
            Contract::And(slots) => (0..slots.len()).fold(vec![(path, value)], |outcomes, index| {
                self.while_passing(outcomes, |engine, path, value| engine.check_slot(path, applied, index, value))
            }),
            Contract::Or(_) => self.check_or(path, applied, value),
            Contract::Not(_) => {
                let (passed, rejected) = by_verdict(self.check_part(path, duty.testing(), applied, 0, value));
                self.judge(duty, value, rejected, passed.into_iter().map(|outcome| outcome.0))
            }
            Contract::Named(..) => self.check_part(path, duty, applied, 0, value),
            Contract::Recursive { body, flat } => {
                let unfolded = self.unfold(path, applied, body.site, *flat);
                self.then(unfolded, |engine, path, unfolded| engine.check_contract(path, duty, unfolded, value))
            }
            Contract::Cons(..) | Contract::List(_) | Contract::Struct(..) => self.check_fields(path, applied, value),
            Contract::ListOf { non_empty, .. } => self.check_list_of(path, applied, *non_empty, value),
            Contract::Box(_) | Contract::VectorOf(_) | Contract::Vector(_) | Contract::Hash(..) => {
                self.check_container(path, applied, value)
            }
            Contract::SetOf(_) => self.check_set(path, applied, value),
            Contract::Function(arrows) => self.check_function(path, applied, arrows, value),
            Contract::Parametric { names, body } => self.check_parametric(path, applied, names.len(), body.site, value),
        }
    }

    /// Goes on from the outcomes that were not rejected.
    fn while_passing(&mut self, outcomes: Outcomes, next: impl FnMut(&mut Self, Path, Value) -> Outcomes) -> Outcomes {
        let (passed, rejected) = by_verdict(outcomes);
        let mut outcomes = self.then(passed, next);
        outcomes.extend(rejected.into_iter().map(|path| (path, Value::REJECTED)));
        outcomes
    }

    fn check_part(&mut self, mut path: Path, duty: Duty, applied: &Applied, index: usize, value: Value) -> Outcomes {
        let Some(part) = self.part(&mut path, applied.contract, index) else { return Vec::new() };
        let outcomes = self.check_contract(path, duty, part, value);
        self.run.site = applied.site;
        outcomes
    }

    /// Checks a value against the contract in a slot, as a check of that slot.
    fn check_slot(&mut self, path: Path, applied: &Applied, index: usize, value: Value) -> Outcomes {
        self.check_part(path, applied.duty.inside(applied.form.slots()[index].site), applied, index, value)
    }

    /// Calls a flat contract as a procedure.
    pub fn apply_contract(&mut self, path: Path, contract: Value, value: Value) -> Outcomes {
        let outcomes = self.check_contract(path, Duty::UNKNOWN.testing(), contract, value);
        outcomes.into_iter().map(|(path, result)| (path, Value::boolean(result != Value::REJECTED))).collect()
    }
}

/// A contract that a constructor made, being applied.
struct Applied<'p> {
    duty: Duty,
    site: SiteId,
    form: &'p Contract,
    contract: Value,
}
