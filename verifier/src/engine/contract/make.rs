//! Making contracts, and attaching them to values.

use scvc_core::monitor::Call;
use scvc_core::{Contract, Expr, MonitorId, Property, SiteId, Slot};

use super::{Applied, Blame};
use crate::CheckId;
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Value};

impl<'p> Engine<'p> {
    pub fn attach(
        &mut self,
        path: Path,
        monitor: MonitorId,
        slot: &'p Slot,
        operands: (&'p Expr, &'p [Expr]),
    ) -> Outcomes {
        let purpose = Blame::of_monitor(monitor).at(slot.site);
        // A monitor that an earlier level has left nothing of is not in the compiled program, and changes nothing.
        let is_idle = self.earlier.is_some() && !self.busy_monitors.contains(&monitor);
        let contracts = self.evaluate_slot(path, slot, &[]);
        self.then(contracts, |engine, path, contract| {
            let rows = engine.operands(path, [operands.0].into_iter().chain(operands.1));
            let values = rows.into_iter().map(|(path, row)| (path, row[0])).collect();
            if is_idle {
                values
            } else {
                engine.then(values, |engine, path, value| engine.check_contract(path, purpose, contract, value))
            }
        })
    }

    fn evaluate_slot(&mut self, path: Path, slot: &'p Slot, requires: &[Property]) -> Outcomes {
        let outcomes = self.evaluate(path, &slot.contract);
        self.only_contracts(outcomes, slot.site, requires)
    }

    /// Makes the one primitive check of a slot.
    fn only_contracts(&mut self, outcomes: Outcomes, slot: SiteId, requires: &[Property]) -> Outcomes {
        let (check, mut contracts) = (CheckId::Primitive(slot, 0), Vec::new());
        for (path, value) in self.single(outcomes) {
            let paths = self.test_contract(path, value);
            let mut passed = self.check(check, paths, value);
            for &property in requires {
                let [yes, no] = passed.map_or([None, None], |path| self.test_property(path, value, property));
                let reason = |_: &mut Self, _: &Path| format!("the contract may not be a `{}`", property.predicate());
                no.inspect(|path| _ = self.fail(path, check, reason));
                passed = yes;
            }
            contracts.extend(passed.map(|path| (path, value)));
        }
        contracts
    }

    /// Calls the function in a slot for the contract that it gives.
    pub(super) fn compute_contract(
        &mut self,
        path: Path,
        applied: &Applied,
        call: &Call,
        requires: &[Property],
        once: bool,
    ) -> Outcomes {
        let slot = self.outline.contracts[&applied.site].slots[call.slot].site;
        let mut contracts = self.on_behalf_of(applied.at(call.at.as_ref()), |engine| {
            let mut outcomes = engine.call_slot(path, applied, call);
            if once && engine.run.effects.impure {
                outcomes = engine.result_of_any_call(slot, outcomes);
            }
            // The first result is kept for good, so it shows when the function ran if its results vary.
            engine.run.effects.has_side_effect |= once && engine.run.effects.impure;
            engine.only_contracts(outcomes, slot, requires)
        });
        // The function may have run long ago, so what it made may hold anything by now.
        contracts.iter_mut().filter(|_| once).for_each(|(path, _)| path.forget(u64::MAX));
        contracts
    }

    /// The call whose result was kept may have been made at a time when less was known of mutable data.
    fn result_of_any_call(&mut self, slot: SiteId, mut outcomes: Outcomes) -> Outcomes {
        let cell = *self.world.kept_contracts.entry(slot).or_insert_with(|| self.store.new_cell());
        outcomes.iter_mut().for_each(|(path, result)| self.put(path, cell, *result, self.label()));
        let results = self.read(cell).clone();
        outcomes.into_iter().flat_map(|(path, _)| self.give(path, results.clone())).collect()
    }

    pub fn make_contract(&mut self, path: Path, site: SiteId, form: &'p Contract) -> Outcomes {
        let mut rows = vec![(path, Vec::new())];
        for (index, (slot, operand)) in form.slots.iter().zip(&form.meaning.operands).enumerate() {
            rows = self.fill(rows, index, |engine, path, _| match operand {
                Some(requires) => engine.evaluate_slot(path, slot, requires),
                None => engine.one_value(path, &slot.contract),
            });
        }
        self.run.site = site;
        let make = |(mut path, parts): (Path, Vec<Value>)| {
            let has =
                |property| form.meaning.rule(property).holds(|slot| self.has_property(&path, parts[slot], property));
            let constructor = Constructor::Contract(site, Property::ALL.map(has));
            let contract = self.construct(&path, constructor, self.label(), &parts);
            self.offer_to_reflection(&mut path, form, contract, &parts);
            (path, contract)
        };
        rows.into_iter().map(make).collect()
    }
}
