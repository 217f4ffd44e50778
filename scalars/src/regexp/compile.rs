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
    /// Notes the position. Mark `n` is where group `n` was last entered; the marks after the groups' belong to loops.
    Mark(usize),
    /// The group has matched from its mark to here. Until then, a reference inside it sees its match before.
    Close(usize),
    /// Fails unless the position is past this mark. It ends each turn of a loop whose body can match nothing.
    Moved(usize),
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

impl Step {
    /// The most bytes before its position that it looks at.
    pub fn lookbehind(&self) -> usize {
        match self {
            Step::Trial { kind: Trial::Behind(lengths), .. } => *lengths.end(),
            Step::Simple(Simple::Start { .. } | Simple::WordBoundary(_)) => 1,
            _ => 0,
        }
    }
}

const MOST_STEPS: usize = 1 << 20;

/// The steps, and how many marks they use.
pub(super) fn compile(tree: &Tree, groups: usize, over_bytes: bool) -> Result<(Vec<Step>, usize), Fault> {
    let mut steps = Steps { steps: Vec::new(), marks: groups, over_bytes };
    steps.group(0, tree)?;
    steps.steps.push(Step::Done);
    Ok((steps.steps, steps.marks))
}

struct Steps {
    steps: Vec<Step>,
    marks: usize,
    over_bytes: bool,
}

impl Steps {
    /// Leaves room for a step whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.steps.push(Step::Done);
        self.steps.len() - 1
    }

    fn tree(&mut self, tree: &Tree) -> Result<(), Fault> {
        if self.steps.len() > MOST_STEPS {
            return Err("the pattern is larger than scvc allows");
        }
        match tree {
            Tree::Simple(simple) => self.steps.push(Step::Simple(simple.clone())),
            Tree::Sequence(pieces) => pieces.iter().try_for_each(|piece| self.tree(piece))?,
            Tree::Choice(branches) => self.choice(branches)?,
            Tree::Repeat { body, least, most, greedy, .. } => self.repeat(body, *least, *most, *greedy)?,
            Tree::Group(group, body) => self.group(*group, body)?,
            Tree::Atomic(body) => {
                let trial = self.trial(body)?;
                self.steps[trial] =
                    Step::Trial { kind: Trial::Atomic, if_matched: Some(self.steps.len()), if_not: None };
            }
            Tree::Look { body, behind, negated } => {
                let kind = match (behind, self.lengths(body)) {
                    (false, _) => Trial::Ahead,
                    (true, (_, usize::MAX)) => return Err("lookbehind pattern does not match a bounded length"),
                    (true, (least, most)) => Trial::Behind(least..=most),
                };
                let (trial, next) = (self.trial(body)?, self.steps.len());
                self.steps[trial] =
                    Step::Trial { kind, if_matched: (!negated).then_some(next), if_not: negated.then_some(next) };
            }
            Tree::Conditional(parts) => {
                let (trial, yes) = (self.trial(&parts[0])?, self.steps.len());
                self.tree(&parts[1])?;
                let exit = self.reserve();
                self.steps[trial] = Step::Trial { kind: Trial::Ahead, if_matched: Some(yes), if_not: Some(exit + 1) };
                self.tree(&parts[2])?;
                self.steps[exit] = Step::Jump(self.steps.len());
            }
        }
        Ok(())
    }

    fn group(&mut self, group: usize, body: &Tree) -> Result<(), Fault> {
        self.steps.push(Step::Mark(group));
        self.tree(body)?;
        self.steps.push(Step::Close(group));
        Ok(())
    }

    /// Gives the room for the step that tries the body.
    fn trial(&mut self, body: &Tree) -> Result<usize, Fault> {
        let trial = self.reserve();
        self.tree(body)?;
        self.steps.push(Step::Done);
        Ok(trial)
    }

    fn choice(&mut self, branches: &[Tree]) -> Result<(), Fault> {
        let Some((last, others)) = branches.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for branch in others {
            let fork = self.reserve();
            self.tree(branch)?;
            exits.push(self.reserve());
            self.steps[fork] = Step::Fork(fork + 1, self.steps.len());
        }
        self.tree(last)?;
        exits.into_iter().for_each(|exit| self.steps[exit] = Step::Jump(self.steps.len()));
        Ok(())
    }

    fn repeat(&mut self, body: &Tree, least: usize, most: Option<usize>, greedy: bool) -> Result<(), Fault> {
        (0..least).try_for_each(|_| self.tree(body))?;
        if let (Tree::Simple(Simple::OneOf(class)), None, true) = (body, most, greedy) {
            self.steps.push(Step::Span(class.clone()));
            return Ok(());
        }
        let mut forks = Vec::new();
        for _ in 0..most.map_or(1, |most| most.saturating_sub(least)) {
            forks.push(self.reserve());
            if most.is_none() && self.lengths(body).0 == 0 { self.moving(body)? } else { self.tree(body)? }
        }
        if most.is_none() {
            self.steps.push(Step::Jump(forks[0]));
        }
        let end = self.steps.len();
        for fork in forks {
            self.steps[fork] = if greedy { Step::Fork(fork + 1, end) } else { Step::Fork(end, fork + 1) };
        }
        Ok(())
    }

    /// The matches of the body that consume something.
    fn moving(&mut self, body: &Tree) -> Result<(), Fault> {
        let mark = self.marks;
        self.marks += 1;
        self.steps.push(Step::Mark(mark));
        self.tree(body)?;
        self.steps.push(Step::Moved(mark));
        Ok(())
    }

    /// The fewest characters and the most bytes that it can match, where `usize::MAX` is no bound.
    fn lengths(&self, tree: &Tree) -> (usize, usize) {
        let either =
            |trees: &[Tree]| trees.iter().map(|tree| self.lengths(tree)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        match tree {
            Tree::Simple(Simple::OneOf(class)) => (1, if self.over_bytes { 1 } else { class.longest_encoding() }),
            Tree::Simple(Simple::Category(..)) => (1, char::MAX.len_utf8()),
            Tree::Simple(Simple::Reference { .. }) => (0, usize::MAX),
            Tree::Simple(_) | Tree::Look { .. } => (0, 0),
            Tree::Sequence(pieces) => pieces
                .iter()
                .map(|tree| self.lengths(tree))
                .fold((0, 0), |a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1))),
            Tree::Choice(branches) => either(branches).unwrap_or_default(),
            Tree::Conditional(parts) => either(&parts[1..]).unwrap_or_default(),
            Tree::Group(_, body) | Tree::Atomic(body) => self.lengths(body),
            Tree::Repeat { body, least, most, .. } => {
                let (shortest, longest) = self.lengths(body);
                (shortest.saturating_mul(*least), longest.saturating_mul(most.unwrap_or(usize::MAX)))
            }
        }
    }
}
