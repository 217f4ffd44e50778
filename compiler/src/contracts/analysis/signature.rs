//! The arrows of a function contract, with each part beside its term.

use scvc_core::{Arrow, Part};

use super::TermId;

pub struct Signature<'p> {
    pub arrow: &'p Arrow,
    pub arguments: Vec<Position<'p>>,
    pub pre: Vec<Position<'p>>,
    pub results: Vec<Position<'p>>,
    pub post: Vec<Position<'p>>,
}

/// An argument, a result or a condition.
#[derive(Clone, Copy)]
pub struct Position<'p> {
    pub part: &'p Part,
    /// Its number among all the slots of the contract.
    pub index: usize,
    pub term: TermId,
}

impl<'p> Signature<'p> {
    pub fn all(arrows: &'p [Arrow], terms: &[TermId]) -> Vec<Signature<'p>> {
        let parts = arrows.iter().flat_map(Arrow::parts).zip(terms).enumerate();
        let mut positions = parts.map(|(index, (part, &term))| Position { part, index, term });
        let signature = |arrow: &'p Arrow| {
            let mut take = |count| positions.by_ref().take(count).collect();
            Signature {
                arrow,
                arguments: take(arrow.arguments().count()),
                pre: take(arrow.pre.len()),
                results: take(arrow.results.as_ref().map_or(0, Vec::len)),
                post: take(arrow.post.len()),
            }
        };
        arrows.iter().map(signature).collect()
    }

    /// The arguments and then the results, as [`Part::depends_on`] counts them.
    pub fn values(&self) -> impl Iterator<Item = &Position<'p>> {
        self.arguments.iter().chain(&self.results)
    }

    /// Whether some part is handed the value with that number.
    pub fn hands_on(&self, value: usize) -> bool {
        self.arrow.parts().flat_map(|part| part.depends_on.iter().flatten()).any(|&needed| needed == value)
    }
}

impl Position<'_> {
    pub fn is_dependent(&self) -> bool {
        self.part.depends_on.is_some()
    }

    /// The values that it is handed.
    pub fn needs(&self) -> &[usize] {
        self.part.depends_on.as_deref().unwrap_or_default()
    }
}
