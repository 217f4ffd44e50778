//! The backtracking machine. It keeps its own stack, so no text is too long for it.

use std::ops::{Range, RangeInclusive};

use super::class::{Class, is_word};
use super::compile::{Step, Trial};
use super::parse::Simple;
use super::text::{Text, decode, is_continuation};
use super::{Match, Regexp};
use crate::unicode;

pub(super) struct Search<'a, T> {
    regexp: &'a Regexp,
    text: T,
    marks: Vec<usize>,
    groups: Match,
    trail: Vec<Undo>,
}

const ANYWHERE: RangeInclusive<usize> = 0..=usize::MAX;

/// What to do when the way that is being tried fails.
enum Undo {
    /// Goes on at `at`, and if that fails at each place before it, down to `least`.
    Resume {
        step: usize,
        at: usize,
        least: usize,
    },
    Restore {
        mark: usize,
        value: usize,
    },
    Reopen {
        group: usize,
        earlier: Option<Range<usize>>,
    },
}

impl<'a, T: Text> Search<'a, T> {
    pub fn new(regexp: &'a Regexp, text: T) -> Self {
        Search { regexp, text, marks: vec![0; regexp.marks], groups: vec![None; regexp.groups], trail: Vec::new() }
    }

    /// The first match that starts at `from` or later, and ends at `least_end` or later.
    pub fn find(&mut self, from: usize, least_end: usize) -> Option<Match> {
        let mut start = self.regexp.openings.next(&mut self.text, from)?;
        while self.run(0, start, least_end..=usize::MAX).is_none() {
            start = self.regexp.openings.next(&mut self.text, start + 1)?;
        }
        let found = self.groups.iter_mut().map(Option::take).collect();
        self.trail.clear();
        Some(found)
    }

    /// Whether what the pattern takes for one character may be several units of the text.
    fn decodes(&self) -> bool {
        T::IS_BYTES && !self.regexp.over_bytes
    }

    /// The character at a place, and the place after it.
    #[inline]
    pub fn next(&mut self, at: usize) -> Option<(char, usize)> {
        if self.decodes() { decode(&mut self.text, at) } else { Some((self.text.unit(at)?, at + 1)) }
    }

    /// Where the character that [`Self::next`] ended at `at` starts.
    fn back(&mut self, mut at: usize) -> usize {
        while self.decodes() && self.text.unit(at - 1).is_some_and(is_continuation) {
            at -= 1;
        }
        at - 1
    }

    /// Leaves a note to go on from the character before `at`, unless that is before `least`.
    fn give_back(&mut self, step: usize, at: usize, least: usize) {
        if at > least {
            let at = self.back(at);
            self.trail.push(Undo::Resume { step, at, least });
        }
    }

    /// Gives the end of the first match that has one of these `ends`. Its other ways are forgotten.
    fn run(&mut self, step: usize, at: usize, ends: RangeInclusive<usize>) -> Option<usize> {
        let floor = self.trail.len();
        self.trail.push(Undo::Resume { step, at, least: at });
        while self.trail.len() > floor {
            match self.trail.pop()? {
                Undo::Restore { mark, value } => self.marks[mark] = value,
                Undo::Reopen { group, earlier } => self.groups[group] = earlier,
                Undo::Resume { step, at, least } => {
                    self.give_back(step, at, least);
                    if let Some(reached) = self.follow(step, at).filter(|at| ends.contains(at)) {
                        self.trail.extract_if(floor.., |undo| matches!(undo, Undo::Resume { .. })).for_each(drop);
                        return Some(reached);
                    }
                }
            }
        }
        None
    }

    /// Follows one way as far as it goes, and leaves the others on the trail.
    fn follow(&mut self, mut step: usize, mut at: usize) -> Option<usize> {
        let steps = &self.regexp.steps;
        loop {
            step = match &steps[step] {
                Step::Done => return Some(at),
                Step::Jump(target) => *target,
                Step::Simple(simple) => {
                    at = self.after(simple, at)?;
                    step + 1
                }
                Step::Fork(first, second) => {
                    self.trail.push(Undo::Resume { step: *second, at, least: at });
                    *first
                }
                Step::Span(class) => {
                    let least = at;
                    while let Some(after) = self.after_one_of(class, at) {
                        at = after;
                    }
                    if !self.refuses_all(step + 1, class) {
                        self.give_back(step + 1, at, least);
                    }
                    step + 1
                }
                Step::Mark(mark) => {
                    self.trail
                        .push(Undo::Restore { mark: *mark, value: std::mem::replace(&mut self.marks[*mark], at) });
                    step + 1
                }
                &Step::Close(group) => {
                    self.trail.push(Undo::Reopen { group, earlier: self.groups[group].replace(self.marks[group]..at) });
                    step + 1
                }
                Step::Moved(mark) => (at > self.marks[*mark]).then_some(step + 1)?,
                Step::Trial { kind, if_matched, if_not } => {
                    let reached = self.trial(kind, step + 1, at);
                    at = reached.unwrap_or(at);
                    (*if reached.is_some() { if_matched } else { if_not })?
                }
            }
        }
    }

    /// Whether a step fails on each of these characters, so that giving one back to it is no use.
    fn refuses_all(&self, step: usize, characters: &Class) -> bool {
        matches!(&self.regexp.steps[step], Step::Simple(Simple::OneOf(wanted)) if wanted.is_apart_from(characters))
    }

    fn trial(&mut self, kind: &Trial, step: usize, at: usize) -> Option<usize> {
        match kind {
            Trial::Atomic => self.run(step, at, ANYWHERE),
            Trial::Ahead => self.run(step, at, ANYWHERE).and(Some(at)),
            Trial::Behind(lengths) => lengths
                .clone()
                .map_while(|length| at.checked_sub(length))
                .find_map(|start| self.run(step, start, at..=at)),
        }
    }

    #[inline]
    fn after_one_of(&mut self, class: &Class, at: usize) -> Option<usize> {
        self.next(at).filter(|&(next, _)| class.contains(next)).map(|(_, after)| after)
    }

    fn unit_before(&mut self, at: usize) -> Option<char> {
        self.text.unit(at.checked_sub(1)?)
    }

    fn after(&mut self, simple: &Simple, at: usize) -> Option<usize> {
        let is_edge = |neighbour: Option<char>, of_line: bool| neighbour.is_none_or(|it| of_line && it == '\n');
        match simple {
            Simple::OneOf(class) => self.after_one_of(class, at),
            Simple::Category(names, wanted) => {
                let (next, after) = decode(&mut self.text, at)?;
                (names.contains(&unicode::category(next)) == *wanted).then_some(after)
            }
            Simple::Start { of_line } => is_edge(self.unit_before(at), *of_line).then_some(at),
            Simple::End { of_line } => is_edge(self.text.unit(at), *of_line).then_some(at),
            Simple::WordBoundary(wanted) => {
                let [before, next] = [self.unit_before(at), self.text.unit(at)].map(|unit| unit.is_some_and(is_word));
                ((before != next) == *wanted).then_some(at)
            }
            Simple::TookPart(group) => self.groups[*group].as_ref().and(Some(at)),
            Simple::Reference { group, ignore_case } => self.groups[*group].clone()?.try_fold(at, |at, earlier| {
                let (a, b) = (self.text.unit(earlier)?, self.text.unit(at)?);
                (a == b || (*ignore_case && a.eq_ignore_ascii_case(&b))).then_some(at + 1)
            }),
        }
    }
}
