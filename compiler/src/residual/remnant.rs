//! What the verifier has left of each monitor, by the places where its contract is written.

use rustc_hash::FxHashSet;
use scvc_core::monitor::{Collection, Part, Position, Use};
use scvc_core::source::Span;
use scvc_core::{Combinator, Expr, Form, MonitorId, MonitorKind, SiteId, Slot, VarId};

use crate::contracts::analysis::{Analysis, Known, Made, Policy, Reading, TermId};

pub struct Remnant<'p> {
    pub monitor: MonitorId,
    /// The index of the module whose code applies it.
    pub module: usize,
    /// The module-level variable that holds the monitored value.
    pub variable: Option<VarId>,
    pub slot: &'p Slot,
    pub value: &'p Expr,
    /// Where the contract is written.
    pub span: Span,
    pub term: TermId,
    pub has_work: bool,
    /// The expressions in that place that give a contract, the whole included. A contract that is only named there may
    /// have other uses, so its definition is none of them.
    pub pieces: Vec<Piece>,
}

pub struct Piece {
    pub span: Span,
    pub has_work: bool,
    /// Whether it is a costly argument or result, with only function contracts written around it. Racket gives other
    /// combinators meanings and names that depend on their operands.
    pub is_costly_operand: bool,
}

/// One for each monitor of a contract.
pub fn remnants<'p>(analysis: &Analysis<'p>, policy: impl Fn(MonitorId) -> Policy) -> Vec<Remnant<'p>> {
    let (program, mut all) = (analysis.program, Vec::new());
    let forms =
        program.modules.iter().enumerate().flat_map(|(index, it)| it.body.iter().map(move |form| (index, form)));
    for (module, form) in forms {
        form.expr().walk(&mut |expr| {
            let Expr::Monitor(monitor, slot, value, _) = expr else { return };
            if program[*monitor].kind == MonitorKind::Impersonator {
                return;
            }
            let variable = match form {
                Form::Define(variable, whole) if std::ptr::eq(whole, expr) => Some(*variable),
                _ => None,
            };
            let (span, term) = (program[slot.site].span, analysis.resolve(&slot.contract, &[]));
            let mut survey = Survey { analysis, whole: span, name: program[*monitor].span, pieces: Vec::new() };
            let has_work = survey.slot(&Position::silent(slot.site), term, &policy(*monitor), true);
            let pieces = survey.pieces;
            all.push(Remnant { monitor: *monitor, module, variable, slot, value, span, term, has_work, pieces });
        });
    }
    all
}

/// A walk over what is written inside one monitor's contract.
struct Survey<'a, 'p> {
    analysis: &'a Analysis<'p>,
    whole: Span,
    name: Span,
    pieces: Vec<Piece>,
}

impl Survey<'_, '_> {
    /// Tells whether the contract in a slot has work.
    fn slot(&mut self, position: &Position, term: TermId, policy: &Policy, is_operand: bool) -> bool {
        let (analysis, program) = (self.analysis, self.analysis.program);
        let has_work = analysis.duty(policy, position, term).is_some();
        self.note(position.check, has_work, is_operand && is_costly(analysis, term));
        if let Known::Made(made) = analysis.known(term)
            && contains(self.whole, program[made.site].span)
        {
            // Racket may check keywords first, and so hand a predicate what scvc would have refused by then.
            let is_arrow = matches!(&made.contract.combinator, Combinator::Function(it) if it.arrows.iter().all(|it| it.keywords.is_empty()));
            let has_operands = is_operand && is_arrow && program[made.site].span == program[position.check].span;
            self.parts(&made, &policy.at(position), has_operands);
        }
        has_work
    }

    fn note(&mut self, slot: SiteId, has_work: bool, is_costly_operand: bool) {
        let span = self.analysis.program[slot].span;
        // A contract that the expander made up for a struct has the place of the struct's name.
        if contains(self.whole, span) && !contains(span, self.name) {
            self.pieces.push(Piece { span, has_work, is_costly_operand });
        }
    }

    /// A part that is also tested, to choose a branch, cannot be replaced by itself.
    fn parts(&mut self, made: &Made, policy: &Policy, are_operands: bool) {
        let (analysis, step) = (self.analysis, self.analysis.step(made, Reading::Monitor));
        if made.contract.meaning.step.any_use(&mut |used| matches!(used, Use::Test(_) | Use::Replace)) {
            return;
        }
        step.each_use(|used| match used {
            Use::Monitor(Part::Slot(slot), Some(position)) => {
                self.slot(position, made.parts[slot], policy, are_operands);
            }
            Use::Monitor(part, Some(position)) => {
                let mut choices = analysis.choices(made, part).into_iter();
                let has_work = choices.any(|term| analysis.duty(policy, position, term).is_some());
                self.note(position.check, has_work || policy.keeps(position), false);
            }
            _ => {}
        });
    }
}

/// Whether a contract may take more than a few tests.
fn is_costly(analysis: &Analysis, term: TermId) -> bool {
    let is_slow =
        |used: Use| matches!(used, Use::Visit(Collection::List) | Use::CallOnce(_) | Use::Wrap(_) | Use::Guard(_));
    parts_within(analysis, term).into_iter().any(|part| match analysis.known(part) {
        Known::Made(made) => made.contract.meaning.step.any_use(&mut { is_slow }),
        Known::Literal(_) => false,
        Known::Predicate | Known::Nothing => may_call(analysis, part),
    })
}

/// Whether a predicate may call a function.
pub fn may_call(analysis: &Analysis, predicate: TermId) -> bool {
    let Some((lambda, _)) = analysis.closure(predicate) else { return true };
    let mut calls = false;
    lambda.clauses.iter().for_each(|clause| clause.body.walk(&mut |expr| calls |= matches!(expr, Expr::Call(_))));
    calls
}

/// A contract, and then all that it applies or tests by, at any depth.
pub fn parts_within(analysis: &Analysis, root: TermId) -> Vec<TermId> {
    let (mut all, mut seen, mut next) = (vec![root], FxHashSet::from_iter([root]), 0);
    while let Some(&term) = all.get(next) {
        next += 1;
        let Known::Made(made) = analysis.known(term) else { continue };
        made.contract.meaning.step.each_use(|used| {
            if let Use::Monitor(part, _) | Use::Test(part) = used {
                all.extend(analysis.choices(&made, part).into_iter().filter(|&part| seen.insert(part)));
            }
        });
    }
    all
}

pub fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
