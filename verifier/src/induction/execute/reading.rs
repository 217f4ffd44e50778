//! *Reading* code: running it to get a function of the logic, for a measure, a template or a module-level constant.
//!
//! A reading depends on nothing but its arguments, and leaves nothing behind. So it differs from an ordinary run:
//!
//! | | An ordinary run | A reading |
//! |---|---|---|
//! | A check | is an obligation | is a condition for returning |
//! | A recursion | gets relations | is a call of a [measure](super::measure) |
//! | Mutable data, unknown code | are tracked, or give a new symbol | get it *stuck*, and nothing is known of that call |
//! | A value that is handed on | escapes | does not, since the ordinary run of the same code sees to that |

use rustc_hash::FxHashMap;
use scvc_core::{Expr, SiteId};

use super::{Executor, Run};
use crate::induction::logic::{Op, Term};

const MOST_WORDS: usize = 24;

#[derive(Default)]
pub struct Reading {
    /// The paths on which it gets stuck.
    pub stuck: Vec<Term>,
    pub calls: Vec<(Term, Term)>,
    pub origins: FxHashMap<Term, SiteId>,
    /// How many symbols there were at its start.
    symbols: u32,
    /// What some unknown steps gave, and what to put for each in the end.
    unknowns: Vec<Term>,
    stand_ins: Vec<Term>,
    /// Whether it is of a module-level definition, which calls no measures.
    pub is_of_global: bool,
}

impl<'p> Executor<'p> {
    pub(super) fn get_stuck(&mut self) {
        if self.run.reading.is_some() {
            let path = self.known_path();
            self.run.reading.iter_mut().for_each(|reading| reading.stuck.push(path));
            self.run.path.push(self.is_past_unknown);
        }
    }

    /// The path, as far as it has only taken steps that the logic knows.
    pub(super) fn known_path(&self) -> Term {
        self.terms.substitution(&[self.is_past_unknown], &[Term::NO])(self.path())
    }

    pub(super) fn stuck_count(&self) -> usize {
        self.run.reading.as_ref().map_or(0, |reading| reading.stuck.len())
    }

    /// A branch that cannot return, whatever its unknown steps give, need not count as stuck.
    pub(super) fn forget_stuck_after(&mut self, count: usize) {
        self.run.reading.iter_mut().for_each(|reading| reading.stuck.truncate(count));
    }

    /// Gives the condition under which the code returns, its value, and the rest of what was found.
    pub(super) fn read(
        &mut self,
        reading: Reading,
        code: impl FnOnce(&mut Self) -> Option<Term>,
    ) -> (Term, Term, Reading) {
        let reading = Reading { symbols: self.terms.symbol_count(), ..reading };
        let outer = std::mem::replace(&mut self.run, Run { reading: Some(reading), ..Run::default() });
        let (returns, value) = code(self).map_or((Term::NO, Term::FALSE), |value| (self.known_path(), value));
        let mut reading = std::mem::replace(&mut self.run, outer).reading.unwrap_or_default();
        let mut tidy = self.terms.substitution(&reading.unknowns, &reading.stand_ins);
        reading.stuck.iter_mut().for_each(|path| *path = tidy(*path));
        reading.calls.iter_mut().for_each(|(path, call)| (*path, *call) = (tidy(*path), tidy(*call)));
        let mut origins = Vec::from_iter(reading.origins.drain());
        origins.sort_unstable_by(|first, second| second.cmp(first));
        reading.origins.extend(origins.into_iter().map(|(formula, site)| (tidy(formula), site)));
        (tidy(returns), tidy(value), reading)
    }

    /// What an unknown step gives does not matter to any formula of a reading, as those hold only up to such a step. So
    /// where a choice ends in that, it may as well end in what the other way gives, which is simpler.
    pub(super) fn note_choice(&mut self, values: [Term; 2]) {
        let (terms, Some(reading)) = (self.terms, &mut self.run.reading) else { return };
        let is_unknown = |it: Term| matches!(terms.node(it).op, Op::Symbol(number, _) if number >= reading.symbols);
        if let Some(at) = values.iter().position(|&it| is_unknown(it) && !reading.unknowns.contains(&it)) {
            let stand_in = terms.substitution(&reading.unknowns, &reading.stand_ins)(values[1 - at]);
            reading.unknowns.push(values[at]);
            reading.stand_ins.push(stand_in);
        }
    }

    /// The values as they are on the paths of a reading that took no unknown step, if that is simpler.
    pub(super) fn without_unknowns(&mut self, values: &[Term]) -> Option<Vec<Term>> {
        let reading = self.run.reading.as_ref().filter(|_| !self.is_exhausted())?;
        let mut tidy = self.terms.substitution(&reading.unknowns, &reading.stand_ins);
        let plainer: Vec<Term> = values.iter().copied().map(&mut tidy).collect();
        if plainer == values {
            return None;
        }
        let known = self.terms.conjuncts(tidy(self.known_path()));
        drop(tidy);
        let whole = std::mem::replace(&mut self.run.path, known);
        let plainer = plainer.into_iter().map(|it| self.simplest(it)).collect();
        self.run.path = whole;
        Some(plainer)
    }

    /// Runs code only on the paths that took no unknown step. On the others its value is unknown.
    pub(super) fn unless_past_unknown(&mut self, mut code: impl FnMut(&mut Self) -> Option<Term>) -> Option<Term> {
        self.steps += 1;
        self.fork(self.is_past_unknown, |executor, is_past| match is_past {
            true => Some(executor.unknown(&[])),
            false => code(executor),
        })
    }

    /// Whether some code takes only steps that the logic knows. In a reading, any other gets that stuck anyway.
    pub(super) fn is_pure(&mut self, code: impl FnOnce(&mut Self) -> Option<Term>) -> bool {
        self.run.reading.is_some() || self.read(Reading::default(), code).2.stuck.iter().all(|&path| path == Term::NO)
    }

    /// The value of a definition, if it plainly is the same one on every run.
    pub(super) fn constant_value(&mut self, definition: &'p Expr) -> Option<Term> {
        let (reading, steps) = (Reading { is_of_global: true, ..Reading::default() }, std::mem::take(&mut self.steps));
        let (returns, value, reading) = self.read(reading, |executor| executor.evaluate(definition));
        self.steps += steps;
        (returns != Term::NO && reading.stuck.is_empty() && self.terms.node(value).is_ground).then_some(value)
    }

    /// Notes a procedure or a contract that facts about the program's values may be put in terms of.
    pub(super) fn learn_word(&mut self, word: Term) {
        let is_wanted = self.run.reading.is_none() && self.terms.node(word).is_tracked;
        if is_wanted && self.vocabulary.len() < MOST_WORDS && !self.vocabulary.contains(&word) {
            self.vocabulary.push(word);
        }
    }

    pub(super) fn make_templates(&mut self) {
        for word in std::mem::take(&mut self.vocabulary) {
            let hole = [self.terms.parameter(0)];
            let (_, value, _) = self.read(Reading::default(), |executor| executor.apply(&[], word, &hole, &[]));
            self.entry.templates.extend((!self.entry.templates.contains(&value)).then_some(value));
        }
    }
}
