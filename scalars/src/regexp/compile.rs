//! From the tree of a pattern to steps for the backtracking machine.

use std::ops::RangeInclusive;

use super::Fault;
use super::class::Class;
use super::parse::{Simple, Tree};

/// A number is the index of a step.
pub(super) enum Step {
    Simple(Simple),
    /// Takes as many of these characters as it can, and then ever fewer.
    Span(Class),
    /// Goes on at the first, and if that fails at the second.
    Fork(usize, usize),
    Jump(usize),
    /// Notes the position: mark `2n` is the start of group `n`, and the next one its end.
    Mark(usize),
    /// Runs the steps that follow as a pattern of their own, and goes on at one place or the other.
    Trial {
        kind: Trial,
        if_matched: Option<usize>,
        if_not: Option<usize>,
    },
    Done,
}

pub(super) enum Trial {
    Ahead,
    /// Ends here, and has one of these lengths.
    Behind(RangeInclusive<usize>),
    /// Consumes what it matches.
    Atomic,
}

const MOST_STEPS: usize = 1 << 20;

pub(super) fn compile(tree: &Tree) -> Result<Vec<Step>, Fault> {
    let mut steps = Steps(Vec::new());
    steps.group(0, tree)?;
    steps.0.push(Step::Done);
    Ok(steps.0)
}

struct Steps(Vec<Step>);

impl Steps {
    /// Leaves room for a step whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.0.push(Step::Done);
        self.0.len() - 1
    }

    fn tree(&mut self, tree: &Tree) -> Result<(), Fault> {
        if self.0.len() > MOST_STEPS {
            return Err("the pattern is larger than scvc allows");
        }
        match tree {
            Tree::Simple(simple) => self.0.push(Step::Simple(simple.clone())),
            Tree::Sequence(pieces) => pieces.iter().try_for_each(|piece| self.tree(piece))?,
            Tree::Choice(branches) => self.choice(branches)?,
            Tree::Repeat { body, least, most, greedy } => self.repeat(body, *least, *most, *greedy)?,
            Tree::Group(group, body) => self.group(*group, body)?,
            Tree::Atomic(body) => {
                let trial = self.trial(body)?;
                self.0[trial] = Step::Trial { kind: Trial::Atomic, if_matched: Some(self.0.len()), if_not: None };
            }
            Tree::Look { body, behind, negated } => {
                let kind = match (behind, lengths(body)) {
                    (false, _) => Trial::Ahead,
                    (true, (_, usize::MAX)) => return Err("lookbehind pattern does not match a bounded length"),
                    (true, (least, most)) => Trial::Behind(least..=most),
                };
                let (trial, next) = (self.trial(body)?, self.0.len());
                self.0[trial] =
                    Step::Trial { kind, if_matched: (!negated).then_some(next), if_not: negated.then_some(next) };
            }
            Tree::Conditional(parts) => {
                let (trial, yes) = (self.trial(&parts[0])?, self.0.len());
                self.tree(&parts[1])?;
                let exit = self.reserve();
                self.0[trial] = Step::Trial { kind: Trial::Ahead, if_matched: Some(yes), if_not: Some(exit + 1) };
                self.tree(&parts[2])?;
                self.0[exit] = Step::Jump(self.0.len());
            }
        }
        Ok(())
    }

    fn group(&mut self, group: usize, body: &Tree) -> Result<(), Fault> {
        self.0.push(Step::Mark(2 * group));
        self.tree(body)?;
        self.0.push(Step::Mark(2 * group + 1));
        Ok(())
    }

    /// Gives the room for the step that tries the body.
    fn trial(&mut self, body: &Tree) -> Result<usize, Fault> {
        let trial = self.reserve();
        self.tree(body)?;
        self.0.push(Step::Done);
        Ok(trial)
    }

    fn choice(&mut self, branches: &[Tree]) -> Result<(), Fault> {
        let Some((last, others)) = branches.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for branch in others {
            let fork = self.reserve();
            self.tree(branch)?;
            exits.push(self.reserve());
            self.0[fork] = Step::Fork(fork + 1, self.0.len());
        }
        self.tree(last)?;
        exits.into_iter().for_each(|exit| self.0[exit] = Step::Jump(self.0.len()));
        Ok(())
    }

    fn repeat(&mut self, body: &Tree, least: usize, most: Option<usize>, greedy: bool) -> Result<(), Fault> {
        if (least, most) != (0, Some(1)) && lengths(body).0 == 0 {
            return Err("`*`, `+`, or `{...}` operand could be empty");
        }
        (0..least).try_for_each(|_| self.tree(body))?;
        if let (Tree::Simple(Simple::OneOf(class)), None, true) = (body, most, greedy) {
            self.0.push(Step::Span(class.clone()));
            return Ok(());
        }
        let mut forks = Vec::new();
        for _ in 0..most.map_or(1, |most| most.saturating_sub(least)) {
            forks.push(self.reserve());
            self.tree(body)?;
        }
        if most.is_none() {
            self.0.push(Step::Jump(forks[0]));
        }
        let end = self.0.len();
        for fork in forks {
            self.0[fork] = if greedy { Step::Fork(fork + 1, end) } else { Step::Fork(end, fork + 1) };
        }
        Ok(())
    }
}

/// The fewest and the most characters that it can match, where `usize::MAX` is no bound.
fn lengths(tree: &Tree) -> (usize, usize) {
    let either = |trees: &[Tree]| trees.iter().map(lengths).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    match tree {
        Tree::Simple(Simple::OneOf(_) | Simple::Category(..)) => (1, 1),
        // The machine ends a loop that a reference to an empty group keeps from moving.
        Tree::Simple(Simple::Reference { .. }) => (1, usize::MAX),
        Tree::Simple(_) | Tree::Look { .. } => (0, 0),
        Tree::Sequence(pieces) => {
            pieces.iter().map(lengths).fold((0, 0), |a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1)))
        }
        Tree::Choice(branches) => either(branches).unwrap_or_default(),
        Tree::Conditional(parts) => either(&parts[1..]).unwrap_or_default(),
        Tree::Group(_, body) | Tree::Atomic(body) => lengths(body),
        Tree::Repeat { body, least, most, .. } => {
            let (shortest, longest) = lengths(body);
            (shortest.saturating_mul(*least), longest.saturating_mul(most.unwrap_or(usize::MAX)))
        }
    }
}
