//! Measures that a proof about an ordered list may need, and that the program does not define.
//!
//! A user could have written them, so they add nothing that is false. They make many more guesses, and so become words
//! only when a proof has failed without them.

use rustc_hash::FxHashMap;

use super::Attempt;
use super::extremes::{Extreme, define_extremes};
use super::vocabulary::distinct;
use crate::induction::logic::{Made, Op, Term, Terms};
use crate::induction::problem::Measure;

pub struct Helpers {
    extremes: Vec<Extreme>,
    /// For each predicate that compares neighbours, the one that holds of the same lists in reverse. A loop that
    /// accumulates a list keeps that.
    mirrors: FxHashMap<usize, usize>,
}

impl Helpers {
    pub fn define(terms: &Terms, measures: &mut Vec<Measure>) -> Helpers {
        let mut mirrors = FxHashMap::default();
        let (count, extremes) = (measures.len(), define_extremes(terms, measures));
        for number in 0..count {
            if let Some(mirror) = mirror_of(terms, &measures[number], number, measures.len()) {
                mirrors.insert(number, measures.len());
                measures.push(mirror);
            }
        }
        Helpers { extremes, mirrors }
    }
}

/// A predicate with the first two elements exchanged wherever it compares them, and a new number for its own.
fn mirror_of(terms: &Terms, measure: &Measure, old: usize, new: usize) -> Option<Measure> {
    (measure.is_predicate && measure.parameters == 1 && measure.is_stuck == Term::NO).then_some(())?;
    let (list, body) = (terms.parameter(0), [measure.returns, measure.value]);
    let [first, second] = [list, terms.field(Made::Pair, 1, list)].map(|it| terms.field(Made::Pair, 0, it));
    let mut replaced = terms.find(&body, |node| matches!(node.op, Op::Compare(_) | Op::AtMostZero));
    replaced.retain(|&comparison| terms.mentions(comparison, first) && terms.mentions(comparison, second));
    (!replaced.is_empty()).then_some(())?;
    let mut others: Vec<Term> =
        replaced.iter().copied().map(terms.substitution(&[first, second], &[second, first])).collect();
    for call in terms.find(&body, |node| matches!(node.op, Op::Call(callee, _) if callee == old)) {
        let node = terms.node(call);
        let Op::Call(_, outcome) = node.op else { unreachable!("it is a call") };
        replaced.push(call);
        others.push(terms.intern(Op::Call(new, outcome), &node.operands));
    }
    let mut mirrored = terms.substitution(&replaced, &others);
    let calls = measure.calls.iter().map(|&(path, call)| (mirrored(path), mirrored(call))).collect();
    let [returns, value] = body.map(mirrored);
    Some(Measure { returns, value, calls, is_written: false, origins: FxHashMap::default(), ..measure.clone() })
}

impl Attempt<'_, '_> {
    /// Starts again with the helpers of the entry's predicates among the words. Tells whether any was new.
    pub fn learn(&mut self, helpers: &Helpers) -> bool {
        let (terms, words) = (self.terms, &mut self.vocabulary);
        let before = words.numbers().len();
        words.extremes = distinct(helpers.extremes.iter().copied().filter(|it| it.suits(words)), 2);
        for mirror in words.measures.clone().iter().filter_map(|number| helpers.mirrors.get(number)) {
            if !words.measures.contains(mirror) {
                let call = self.inference.measures[*mirror].value_of(terms, *mirror, &[terms.parameter(0)]);
                words.measures.push(*mirror);
                words.predicates.push(terms.is_true(call));
            }
        }
        let has_learnt = words.numbers().len() > before;
        if has_learnt {
            (self.invariants, self.solved) = Default::default();
        }
        has_learnt
    }
}
