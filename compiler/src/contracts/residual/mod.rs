//! The source of a program with only the checks that remain.
//!
//! A contract that has nothing left to do is replaced by `any/c`, and a comment at the end of a line
//! names each check that stays there. So the result is still a program.

mod text;

use rustc_hash::FxHashMap;
use scvc_core::monitor::{Part, Position, Use};
use scvc_core::source::Span;
use scvc_core::{Expr, Monitor, MonitorId, MonitorKind, Program, SiteId};
use scvc_verifier::{Remainder, Residue};

pub use self::text::text;
use super::analysis::{Analysis, Known, Made, Policy, Reading, TermId};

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
            let Expr::Monitor(monitor, slot, ..) = expr else { return };
            if program[*monitor].kind == MonitorKind::Impersonator {
                return;
            }
            let whole = program[slot.site].span;
            let mut survey =
                Survey { analysis: &analysis, monitor: &program[*monitor], whole, has_work: &mut has_work };
            survey.slot(&Position::silent(slot.site), analysis.resolve(&slot.contract, &[]), &policy(*monitor));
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
    fn slot(&mut self, position: &Position, term: TermId, policy: &Policy) {
        let analysis = self.analysis;
        self.note(position.check, analysis.duty(policy, position, term).is_some());
        if let Known::Made(made) = analysis.known(term)
            && contains(self.whole, analysis.program[made.site].span)
        {
            self.parts(&made, &policy.at(position));
        }
    }

    fn note(&mut self, slot: SiteId, has_work: bool) {
        let span = self.analysis.program[slot].span;
        // A contract that the expander made up for a struct has the place of the struct's name.
        if contains(self.whole, span) && !contains(span, self.monitor.span) {
            *self.has_work.entry(span).or_default() |= has_work;
        }
    }

    /// A part that is also tested, to choose a branch, cannot be replaced by itself.
    fn parts(&mut self, made: &Made, policy: &Policy) {
        let (analysis, step) = (self.analysis, self.analysis.step(made, Reading::Monitor));
        if made.contract.meaning.step.any_use(&mut |used| matches!(used, Use::Test(_) | Use::Replace)) {
            return;
        }
        step.each_use(|used| match used {
            Use::Monitor(Part::Slot(slot), Some(position)) => self.slot(position, made.parts[slot], policy),
            Use::Monitor(part, Some(position)) => {
                let mut choices = analysis.choices(made, part).into_iter();
                let has_work = choices.any(|term| analysis.duty(policy, position, term).is_some());
                self.note(position.check, has_work || policy.keeps(position));
            }
            _ => {}
        });
    }
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
