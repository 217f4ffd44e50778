//! Wrapping a procedure, and calling the wrapper.

use rustc_hash::FxHashSet;
use scvc_core::monitor::{Calls, Invoke, Register, Results, Use, Wrap};
use scvc_core::{ContractCheck, SiteId};

use super::step::Pending;
use super::{Applied, Blame, Purpose};
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Value};
use crate::engine::run::{Arguments, Signature};

/// The most messages that a dependent contract is worked out for one by one.
const MOST_MESSAGES: usize = 24;
/// How many wrappers that take any call may be at work inside each other.
const DEEPEST_FORWARDING: usize = 16;

/// A call in tail position shares the checks of its results with the call around it, unless the checks of another
/// wrapper wait between the two. If that can show, every wrapper must go on waiting for its results.
#[derive(Default)]
pub struct Ranges {
    counts: FxHashSet<ContractCheck>,
    sharing_shows: bool,
}

impl<'p> Engine<'p> {
    pub(super) fn wrap(&mut self, path: &Path, applied: &Applied, wrap: &Wrap) -> Value {
        let (value, own) = (applied.value(), applied.purpose.blame);
        // Wrapped, a flat contract is a plain predicate, with other checks and another name.
        if self.may_be_contract(path, value) || matches!(wrap.calls, Calls::Forwarded { any_arity: true, .. }) {
            self.keep_making(applied);
        }
        let made = match wrap.calls {
            Calls::Forwarded { .. } => Constructor::Forwarder(applied.purpose, applied.site),
            // A seal must know which way a value flows, and a group does not.
            _ if self.run.level.groups_blame && !self.outline.has_seals => {
                Constructor::Wrapper(self.groups.join(self.program, applied.site, own), applied.site)
            }
            _ => Constructor::Wrapper(own, applied.site),
        };
        self.note_made(applied, made);
        // A wrapper that is spared could check nothing, so the engine may as well have one.
        if wrap.spares.is_some() {
            self.note_alias(made, &self.abstraction(path, value).clone());
        }
        self.construct(path, made, self.label(), &[value, applied[Register::CONTRACT]])
    }

    /// Among the unknown procedures of a closed program are the contracts that the engine gave up on.
    fn may_be_contract(&self, path: &Path, procedure: Value) -> bool {
        self.store.constructors(self.abstraction(path, procedure), Kinds::CALLABLE).into_iter().any(|made| match made {
            Constructor::Unknown(_) => !self.world.is_open,
            _ => made.kind() == Kinds::CONTRACT,
        })
    }

    /// Blames the caller of a wrapper for a call that the procedure accepts, but no case.
    pub fn blame_for_count(&mut self, path: &Path, blame: Blame, contract: SiteId) {
        let Calls::Listed(_, others) = self.outline.calls(contract) else { unreachable!("it takes any call") };
        let purpose = blame.at(contract).at(others);
        self.blame(path, purpose, |_, _| "it may be called with other arguments than the contract lists".into());
    }

    /// The roots are the procedure, the contract, and the parameters of the case at `index`.
    pub fn run_wrapper(&mut self, path: Path, blame: Blame, site: SiteId, index: usize, roots: &[Value]) -> Outcomes {
        let Calls::Listed(cases, _) = self.outline.calls(site) else { unreachable!("it takes any call") };
        let (case, mut applied) =
            (&cases[index], Applied::new(blame.at(site), (site, self.outline.meaning(site)), roots[1], roots[0]));
        case.parameters.iter().zip(&roots[2..]).for_each(|(register, &value)| applied.registers[register.0] = value);
        applied.call = Some(Pending::Listed(Signature::of(&case.signature), &case.parameters));
        self.run_step(path, &mut applied, &case.step)
    }

    /// Calls a wrapper that takes any call. No summary can hold any call, so this runs in the caller's path.
    pub fn forward(
        &mut self,
        mut path: Path,
        (purpose, site): (Purpose, SiteId),
        wrapper: Value,
        call: (Option<SiteId>, &Arguments<'p>),
    ) -> Outcomes {
        let Calls::Forwarded { step, any_arity } = self.outline.calls(site) else { unreachable!("it has cases") };
        let Some((procedure, contract)) = self.part(&mut path, wrapper, 0).zip(self.part(&mut path, wrapper, 1)) else {
            return Vec::new();
        };
        if self.run.forwarding == DEEPEST_FORWARDING {
            let unknown = self.lose_track(path, purpose, contract, procedure);
            return self.each(unknown, |engine, (path, unknown)| engine.apply(path, call.0, unknown, call.1));
        }
        if *any_arity {
            self.seals.attached = self.generalize(&mut path, procedure, self.label()).join(&self.seals.attached);
        } else {
            // A wrapper that calls another procedure still accepts only what its own does.
            if step.any_use(&mut |used| matches!(used, Use::Replace)) {
                let [_, no] = self.test_covers(path.clone(), procedure, &Signature::of_arguments(call.1));
                no.inspect(|path| self.fail_arity(path, call.0));
            }
            call.1.all().for_each(|argument| self.note_crossing(&mut path, (site, 1), [argument; 2]));
        }
        let mut applied = Applied::new(purpose, (site, self.outline.meaning(site)), contract, procedure);
        applied.call = Some(Pending::Forwarded(call.0, call.1.clone()));
        self.run.forwarding += 1;
        let outcomes = self.run_step(path, &mut applied, step);
        self.run.forwarding -= 1;
        outcomes
    }

    pub(super) fn invoke(&mut self, mut path: Path, applied: &mut Applied<'p>, invoke: &'p Invoke) -> Outcomes {
        let passed: Vec<Value> = invoke.arguments.iter().map(|&register| applied[register]).collect();
        if let Some(Pending::Listed(_, parameters)) = applied.call {
            for (parameter, &value) in parameters.iter().zip(&passed) {
                self.note_crossing(&mut path, (applied.site, parameter.0), [applied[*parameter], value]);
            }
        }
        let needs = invoke.results.iter().flat_map(|results| &results.needs).map(|&need| applied[need]);
        let paths = self.by_message(path, needs);
        self.each(paths, |engine, path| {
            let procedure = applied[invoke.procedure];
            let (mut outcomes, effects) = engine.watching(|engine| match &applied.call {
                Some(Pending::Forwarded(site, arguments)) => engine.apply(path, *site, procedure, arguments),
                Some(Pending::Listed(signature, _)) => {
                    let calls = engine.calls_with(path, signature, &passed);
                    engine.each(calls, |engine, (path, arguments)| engine.apply(path, None, procedure, &arguments))
                }
                None => unreachable!("only a wrapper invokes"),
            });
            let Some(results) = &invoke.results else {
                let is_direct = invoke.procedure == Register::VALUE;
                for (path, result) in outcomes.iter_mut().filter(|_| is_direct) {
                    engine.note_crossing(path, (applied.site, 0), [*result; 2]);
                }
                return outcomes;
            };
            // Waiting for the results takes the call out of tail position, which continuation marks show.
            if effects.reads_mark {
                engine.findings.must_run.extend(applied.at(Some(&results.count)).check());
            }
            // Joining results would lose what each is made of, and checking one is cheap.
            let outcomes = engine.limit(outcomes, 4 * engine.run.allowance);
            let (mut outcomes, own) = engine.watching(|engine| {
                engine.each(outcomes, |engine, (path, result)| engine.monitor_results(path, applied, results, result))
            });
            if own.has_side_effect && results.is_shared.is_some() && !engine.world.is_open {
                engine.run.effects.has_shared_effect = true;
                engine.ranges.sharing_shows |= effects.has_shared_effect;
            }
            // The checks may have been left to an outer call, so what they wrote need not be there.
            outcomes.iter_mut().filter(|_| own.has_side_effect).for_each(|(path, _)| path.forget(own.writes));
            if own.assigns {
                engine.write(engine.world.late_assignments, &AbstractValue::of(Kinds::TRUE), false);
            }
            outcomes
        })
    }

    fn monitor_results(
        &mut self,
        path: Path,
        applied: &mut Applied<'p>,
        results: &'p Results,
        result: Value,
    ) -> Outcomes {
        let count = applied.at(Some(&results.count));
        self.ranges.counts.extend(count.check());
        let (rows, misfits) = self.spread_values(path, result, results.registers.len(), false);
        for path in misfits {
            self.blame(&path, count, |_, _| "another number of values may come".into());
        }
        self.each(rows, |engine, (path, row)| {
            results.registers.iter().zip(row).for_each(|(register, value)| applied.registers[register.0] = value);
            let mut outcomes = engine.run_step(path, applied, &results.step);
            for (path, monitored) in &mut outcomes {
                engine.note_crossing(path, (applied.site, 0), [result, *monitored]);
            }
            outcomes
        })
    }

    pub fn keep_waiting_for_results(&mut self) {
        if self.ranges.sharing_shows {
            self.findings.must_run.extend(&self.ranges.counts);
        }
    }

    /// Where a result's contract depends on an argument that is one of a few constants, goes on with
    /// each constant apart, whatever the width. An object is only as good as its answer to each message.
    fn by_message(&mut self, path: Path, mut needs: impl Iterator<Item = Value>) -> Vec<Path> {
        let listed = Kinds::SYMBOL | Kinds::STRING;
        let Some(message) = needs.find(|&need| self.kinds(&path, need).within(listed)) else { return vec![path] };
        let abstraction = self.abstraction(&path, message).clone();
        let mut texts: Vec<u32> = abstraction.members(listed).map(|member| member.id).collect();
        texts.sort_unstable();
        texts.dedup();
        if !(2..=MOST_MESSAGES).contains(&texts.len()) {
            return vec![path];
        }
        let with_text = |text| {
            let mut path = path.clone();
            self.refine(&mut path, message, abstraction.retain(|member| member.id == text)).map(|()| path)
        };
        texts.into_iter().filter_map(with_text).collect()
    }
}
