//! Making contracts, and attaching them to values.

use scvc_core::{Contract, Expr, MonitorId, SiteId, Slot};

use super::{Applied, Blame, Duty};
use crate::CheckId;
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Flatness, Outcomes, Path, Value};
use crate::engine::run::Arguments;

impl<'p> Engine<'p> {
    pub fn attach(&mut self, path: Path, monitor: MonitorId, slot: &'p Slot, value: &'p Expr) -> Outcomes {
        let duty = Blame::of_monitor(monitor).at(slot.site);
        // A monitor that cannot fail changes nothing, here as in the compiled program. One that could
        // change which check a later failure belongs to is indelible, and so never idle.
        let is_idle = self.earlier.is_some() && !self.busy_monitors.contains(&monitor);
        let contracts = self.evaluate_slot(path, slot);
        self.then(contracts, |engine, path, contract| {
            let values = engine.one_value(path, value);
            if is_idle {
                values
            } else {
                engine.then(values, |engine, path, value| engine.check_contract(path, duty, contract, value))
            }
        })
    }

    fn evaluate_slot(&mut self, path: Path, slot: &'p Slot) -> Outcomes {
        let outcomes = self.evaluate(path, &slot.contract);
        self.only_contracts(outcomes, slot.site)
    }

    /// Makes the one primitive check of a slot.
    fn only_contracts(&mut self, outcomes: Outcomes, slot: SiteId) -> Outcomes {
        let mut contracts = Vec::new();
        for (path, value) in self.single(outcomes) {
            let [plain, other] = self.split(path, value, Kinds::LITERAL_CONTRACT | Kinds::CONTRACT);
            let paths = other.map_or([None, None], |path| self.test_accepts(path, value, 1));
            let predicate = self.check(CheckId::Primitive(slot, 0), paths, value);
            contracts.extend(self.join_paths(plain.into_iter().chain(predicate).collect()).map(|path| (path, value)));
        }
        contracts
    }

    /// Calls the function in a slot for the contract that it gives.
    pub(super) fn compute_contract(
        &mut self,
        mut path: Path,
        duty: Duty,
        applied: &Applied,
        index: usize,
        slot: SiteId,
        arguments: &[Value],
    ) -> Outcomes {
        let Some(function) = self.part(&mut path, applied.contract, index) else { return Vec::new() };
        self.run.site = slot;
        self.on_behalf_of(duty, |engine| {
            let outcomes = engine.apply(path, None, function, &Arguments::of(arguments));
            engine.only_contracts(outcomes, slot)
        })
    }

    /// The contract that a recursive one stands for.
    pub(super) fn unfold(&mut self, path: Path, applied: &Applied, slot: SiteId, is_flat: bool) -> Outcomes {
        let mut unfolded = self.on_behalf_of(applied.duty, |engine| {
            let unfolded = engine.compute_contract(path, applied.duty, applied, 0, slot, &[applied.contract]);
            // The first result is kept for good, so it shows when the function ran if its results vary.
            engine.run.effects.has_side_effect |= engine.run.effects.impure;
            for (path, contract) in unfolded.iter().filter(|_| is_flat) {
                if engine.flatness(path, *contract) != Flatness::Flat {
                    engine.fail(path, CheckId::Primitive(slot, 0), |_, _| "the contract may not be flat".into());
                }
            }
            unfolded
        });
        // The function may have run long ago, so what it made may hold anything by now.
        unfolded.iter_mut().for_each(|(path, _)| path.forget(u64::MAX));
        let may_pass =
            |(path, contract): &(Path, Value)| !is_flat || self.flatness(path, *contract) != Flatness::HigherOrder;
        unfolded.into_iter().filter(may_pass).collect()
    }

    pub fn make_contract(&mut self, path: Path, site: SiteId, form: &'p Contract) -> Outcomes {
        let paths = match form {
            Contract::Named(name, _) => self.one_value(path, name).into_iter().map(|outcome| outcome.0).collect(),
            _ => vec![path],
        };
        let mut rows: Vec<_> = self.limit_paths(paths, 1).into_iter().map(|path| (path, Vec::new())).collect();
        for (index, (slot, is_contract)) in form.slots().into_iter().zip(form.holds_contracts()).enumerate() {
            rows = self.fill(rows, index, |engine, path, _| {
                if is_contract { engine.evaluate_slot(path, slot) } else { engine.one_value(path, &slot.contract) }
            });
        }
        self.run.site = site;
        let make = |(path, parts): (Path, Vec<Value>)| {
            let constructor = Constructor::Contract(site, self.flatness_of_form(&path, form, &parts));
            let contract = self.construct(&path, constructor, self.label(), &parts);
            (path, contract)
        };
        rows.into_iter().map(make).collect()
    }

    fn flatness_of_form(&self, path: &Path, form: &Contract, parts: &[Value]) -> Flatness {
        match form.is_flat_by_itself(self.program) {
            Some(true) => Flatness::Flat,
            Some(false) => Flatness::HigherOrder,
            None => parts.iter().map(|&part| self.flatness(path, part)).fold(Flatness::Flat, |whole, part| {
                match (whole, part) {
                    (Flatness::HigherOrder, _) | (_, Flatness::HigherOrder) => Flatness::HigherOrder,
                    _ => whole.max(part),
                }
            }),
        }
    }

    pub(super) fn flatness(&self, path: &Path, contract: Value) -> Flatness {
        let abstraction = self.abstraction(path, contract);
        let each = self.store.constructors(abstraction, Kinds::CALLABLE).into_iter().map(|made| match made {
            Constructor::Contract(_, flatness) => flatness,
            Constructor::Seal(..) => Flatness::HigherOrder,
            Constructor::Unknown(_) => Flatness::Either,
            _ => Flatness::Flat,
        });
        let literal = (!abstraction.kinds().within(Kinds::CALLABLE)).then_some(Flatness::Flat);
        each.chain(literal)
            .reduce(|first, second| if first == second { first } else { Flatness::Either })
            .unwrap_or(Flatness::Flat)
    }
}
