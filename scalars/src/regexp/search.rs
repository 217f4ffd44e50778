//! The backtracking machine. It keeps its own stack, so no text is too long for it.

use std::ops::Range;

use super::class::{Class, is_word};
use super::compile::{Step, Trial};
use super::parse::Simple;
use super::{Match, Regexp};
use crate::unicode;

pub(super) struct Search<'a> {
    steps: &'a [Step],
    text: &'a [char],
    marks: Vec<Option<usize>>,
    trail: Vec<Undo>,
}

/// What to do when the way that is being tried fails.
#[derive(Clone, Copy)]
enum Undo {
    /// Goes on at `at`, and if that fails at each place before it, down to `least`.
    Resume {
        step: usize,
        at: usize,
        least: usize,
    },
    Restore {
        mark: usize,
        value: Option<usize>,
    },
}

impl<'a> Search<'a> {
    pub fn new(regexp: &'a Regexp, text: &'a [char]) -> Self {
        Search { steps: &regexp.steps, text, marks: vec![None; 2 * regexp.groups], trail: Vec::new() }
    }

    pub fn match_at(&mut self, start: usize) -> Option<Match> {
        self.run(0, start, None)?;
        let found = (0..self.marks.len() / 2).map(|group| self.group(group)).collect();
        self.marks.fill(None);
        self.trail.clear();
        Some(found)
    }

    fn group(&self, group: usize) -> Option<Range<usize>> {
        Some(self.marks[2 * group]?..self.marks[2 * group + 1]?).filter(|range| range.start <= range.end)
    }

    /// Gives where the first match ends, or the first that ends at `end`. Its other ways are forgotten.
    fn run(&mut self, step: usize, at: usize, end: Option<usize>) -> Option<usize> {
        let floor = self.trail.len();
        self.trail.push(Undo::Resume { step, at, least: at });
        while self.trail.len() > floor {
            match self.trail.pop()? {
                Undo::Restore { mark, value } => self.marks[mark] = value,
                Undo::Resume { step, at, least } => {
                    self.trail.extend((at > least).then(|| Undo::Resume { step, at: at - 1, least }));
                    if let Some(reached) = self.follow(step, at).filter(|&at| end.is_none_or(|end| end == at)) {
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
        let mut last_loop = None;
        loop {
            step = match &self.steps[step] {
                Step::Done => return Some(at),
                Step::Jump(target) if *target < step && last_loop.replace((step, at)) == Some((step, at)) => {
                    return None;
                }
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
                    at += self.text[at..].iter().take_while(|&&next| class.contains(next)).count();
                    if at > least && !self.refuses_all(step + 1, class) {
                        self.trail.push(Undo::Resume { step: step + 1, at: at - 1, least });
                    }
                    step + 1
                }
                Step::Mark(mark) => {
                    self.trail.push(Undo::Restore { mark: *mark, value: self.marks[*mark].replace(at) });
                    step + 1
                }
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
        matches!(&self.steps[step], Step::Simple(Simple::OneOf(wanted)) if wanted.is_apart_from(characters))
    }

    fn trial(&mut self, kind: &Trial, step: usize, at: usize) -> Option<usize> {
        match kind {
            Trial::Atomic => self.run(step, at, None),
            Trial::Ahead => self.run(step, at, None).and(Some(at)),
            Trial::Behind(lengths) => lengths
                .clone()
                .map_while(|length| at.checked_sub(length))
                .find_map(|start| self.run(step, start, Some(at))),
        }
    }

    fn after(&self, simple: &Simple, at: usize) -> Option<usize> {
        let (before, next) = (self.text[..at].last().copied(), self.text.get(at).copied());
        let is_edge = |neighbour: Option<char>, of_line: bool| neighbour.is_none_or(|it| of_line && it == '\n');
        match simple {
            Simple::OneOf(class) => class.contains(next?).then_some(at + 1),
            Simple::Category(names, wanted) => (names.contains(&unicode::category(next?)) == *wanted).then_some(at + 1),
            Simple::Start { of_line } => is_edge(before, *of_line).then_some(at),
            Simple::End { of_line } => is_edge(next, *of_line).then_some(at),
            Simple::WordBoundary(wanted) => {
                ((before.is_some_and(is_word) != next.is_some_and(is_word)) == *wanted).then_some(at)
            }
            Simple::TookPart(group) => self.group(*group).and(Some(at)),
            Simple::Reference { group, ignore_case } => {
                let earlier = &self.text[self.group(*group)?];
                let is_same = |(a, b): (&char, &char)| a == b || (*ignore_case && a.eq_ignore_ascii_case(b));
                earlier.iter().zip(self.text.get(at..at + earlier.len())?).all(is_same).then_some(at + earlier.len())
            }
        }
    }
}
