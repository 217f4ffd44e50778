//! Which repetitions Racket refuses because their operand could be empty.
//!
//! Its rule is only an estimate where there are back references, and is followed here so that the same patterns are
//! well formed. The machine does not rely on it: see [`Step::Moved`](super::compile::Step::Moved).

use super::Fault;
use super::parse::{Simple, Tree};

const COULD_BE_EMPTY: Fault = "`*`, `+`, or `{...}` operand could be empty";

pub(super) fn check(tree: &Tree, groups: usize) -> Result<(), Fault> {
    let mut survey = Survey { consumes: vec![None; groups + 1], trusted: Vec::new() };
    survey.consumes(tree, false)?;
    if survey.trusted.iter().all(|&group| survey.consumes[group] == Some(true)) { Ok(()) } else { Err(COULD_BE_EMPTY) }
}

struct Survey {
    /// For each group that has been closed, whether it must consume something.
    consumes: Vec<Option<bool>>,
    /// The groups that references inside a repetition took to consume something.
    trusted: Vec<usize>,
}

impl Survey {
    /// Whether the tree is taken to consume something whenever it matches.
    fn consumes(&mut self, tree: &Tree, repeats: bool) -> Result<bool, Fault> {
        Ok(match tree {
            Tree::Simple(Simple::OneOf(_) | Simple::Category(..)) => true,
            // Racket judges a reference by the group after the one that it names, if that is closed already.
            Tree::Simple(Simple::Reference { group, .. }) => self.consumes[group + 1].unwrap_or_else(|| {
                self.trusted.extend(repeats.then_some(group));
                true
            }),
            Tree::Simple(_) => false,
            Tree::Sequence(pieces) => self.each(pieces, repeats)?.contains(&true),
            Tree::Choice(branches) => !self.each(branches, repeats)?.contains(&false),
            Tree::Conditional(parts) => !self.each(&parts[..], repeats)?[1..].contains(&false),
            Tree::Group(group, body) => {
                let consumes = self.consumes(body, repeats)?;
                *self.consumes[*group].insert(consumes)
            }
            Tree::Atomic(body) => self.consumes(body, repeats)?,
            Tree::Look { body, .. } | Tree::Repeat { body, is_option: true, .. } => {
                self.consumes(body, repeats)?;
                false
            }
            Tree::Repeat { body, least, .. } if self.consumes(body, true)? => *least > 0,
            Tree::Repeat { .. } => return Err(COULD_BE_EMPTY),
        })
    }

    fn each(&mut self, trees: &[Tree], repeats: bool) -> Result<Vec<bool>, Fault> {
        trees.iter().map(|tree| self.consumes(tree, repeats)).collect()
    }
}
