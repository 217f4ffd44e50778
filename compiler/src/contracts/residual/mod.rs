//! The source of a program with only the checks that remain.
//!
//! A contract that has nothing left to do is replaced by `any/c`, and a comment at the end of a line
//! names each check that stays there. So the result is still a program.

mod text;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_core::{Contract, Expr, Monitor, MonitorId, Program, SiteId};
use scvc_verifier::{Remainder, Residue};

pub use self::text::text;
use super::analysis::{Analysis, Flatness, Made, Policy, Shape, Signature, TermId, Turn};

/// The written contracts, and parts of them, that no monitor needs.
pub fn finished_contracts(program: &Program, residue: &Residue) -> Vec<Span> {
    without_work(program, |monitor| Policy::of(residue.remainder(monitor)))
}

/// The written contracts of all monitors.
pub fn written_contracts(program: &Program) -> Vec<Span> {
    without_work(program, |_| Policy::of(&Remainder::Nothing))
}

fn without_work(program: &Program, policy: impl Fn(MonitorId) -> Policy) -> Vec<Span> {
    let analysis = Analysis::new(program);
    let mut has_work = FxHashMap::default();
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| {
            let Expr::Monitor(monitor, slot, _) = expr else { return };
            let whole = program[slot.site].span;
            let mut survey =
                Survey { analysis: &analysis, monitor: &program[*monitor], whole, has_work: &mut has_work };
            survey.slot(slot.site, analysis.resolve(&slot.contract, &[]), &[policy(*monitor)]);
        });
    }
    has_work.into_iter().filter(|&(_, has_work)| !has_work).map(|(span, _)| span).collect()
}

/// A walk over what is written inside one monitor's contract. A contract that is only named there
/// may have other uses, so its definition stays as it is.
struct Survey<'a, 'p> {
    analysis: &'a Analysis<'p>,
    monitor: &'a Monitor,
    whole: Span,
    has_work: &'a mut FxHashMap<Span, bool>,
}

impl Survey<'_, '_> {
    fn slot(&mut self, slot: SiteId, term: TermId, policies: &[Policy]) {
        let analysis = self.analysis;
        self.note(slot, policies.iter().any(|policy| analysis.duty(policy, slot, term).is_some()));
        if let Shape::Made(made) = analysis.shape(term)
            && contains(self.whole, analysis.program[made.site].span)
        {
            self.parts(&made, policies);
        }
    }

    fn note(&mut self, slot: SiteId, has_work: bool) {
        let span = self.analysis.program[slot].span;
        // A contract that the expander made up for a struct has the place of the struct's name.
        if contains(self.whole, span) && !contains(span, self.monitor.span) {
            *self.has_work.entry(span).or_default() |= has_work;
        }
    }

    fn parts(&mut self, made: &Made, policies: &[Policy]) {
        let swapped: Vec<_> = policies.iter().map(|policy| policy.turned(Turn::SWAPPED)).collect();
        match made.contract {
            Contract::Or(_) | Contract::Not(_) | Contract::Named(..) => {}
            Contract::Recursive { .. } | Contract::Parametric { .. } => {}
            Contract::Function(arrows) => {
                for signature in Signature::all(arrows, &made.parts) {
                    self.arrow(&signature, &swapped, policies);
                }
            }
            contract => {
                for (index, (slot, &part)) in made.slots().into_iter().zip(&made.parts).enumerate() {
                    let writes = if self.analysis.is_writable(contract, index) { &swapped[..] } else { &[] };
                    self.slot(slot, part, &[policies, writes].concat());
                }
            }
        }
    }

    fn arrow(&mut self, signature: &Signature, inward: &[Policy], outward: &[Policy]) {
        for (number, position) in signature.values().enumerate() {
            let mut policies = if number < signature.arguments.len() { inward } else { outward }.to_vec();
            if signature.hands_on(number) && self.analysis.flatness(position.term) != Flatness::Flat {
                policies.extend(policies.clone().iter().map(|policy| policy.turned(Turn::HANDED)));
            }
            let slot = position.part.slot.site;
            if position.is_dependent() {
                self.note(
                    slot,
                    policies.iter().any(|policy| self.analysis.dependent_has_work(policy, slot, position.term)),
                );
            } else {
                self.slot(slot, position.term, &policies);
            }
        }
    }
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
