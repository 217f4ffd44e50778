//! Linear sums of the numbers and sizes of named values.

use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::heap::Value;
use crate::solver::Relation;

/// Sums with larger numbers or more terms are not kept, so arithmetic on them cannot overflow.
const LARGEST_FACTOR: i64 = 1 << 24;
const LARGEST_CONSTANT: i128 = 1 << 80;
const MOST_TERMS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    Number(Value),
    /// See [`AbstractValue::size`].
    Size(Value),
}

impl Atom {
    pub fn value(self) -> Value {
        let (Atom::Number(value) | Atom::Size(value)) = self;
        value
    }

    pub fn quantity(self) -> Quantity {
        if let Atom::Size(_) = self { Quantity::Size } else { Quantity::Number }
    }
}

/// What there is to count of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    Number,
    Size,
}

impl Quantity {
    /// The one that all values of these kinds have.
    pub fn of(kinds: Kinds) -> Option<Quantity> {
        let size = kinds.within(Kinds::SIZED | Kinds::NULL).then_some(Quantity::Size);
        kinds.within(Kinds::ORDERED).then_some(Quantity::Number).or(size)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    pub constant: i128,
    /// Sorted by atom. No factor is zero, and no atom has a definition.
    pub terms: Vec<(Atom, i64)>,
}

impl Sum {
    pub fn constant(constant: i128) -> Sum {
        Sum { constant, terms: Vec::new() }
    }

    pub fn atom(atom: Atom) -> Sum {
        Sum { constant: 0, terms: vec![(atom, 1)] }
    }

    /// The constant, if a range holds one integer only; otherwise the atom.
    pub fn of(atom: Atom, range: Range) -> Sum {
        range.as_integer().filter(|at| at.abs() < LARGEST_CONSTANT).map_or_else(|| Sum::atom(atom), Sum::constant)
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn plus(mut self, constant: i128) -> Option<Sum> {
        self.constant += constant;
        (self.constant.abs() < LARGEST_CONSTANT).then_some(self)
    }

    pub fn minus(&self, other: &Sum) -> Option<Sum> {
        self.plus_times(-1, other)
    }

    pub fn times(&self, factor: i128) -> Option<Sum> {
        Sum::default().plus_times(factor, self)
    }

    pub fn negate(&self) -> Sum {
        Sum { constant: -self.constant, terms: self.terms.iter().map(|&(atom, factor)| (atom, -factor)).collect() }
    }

    /// This sum plus a multiple of another.
    pub fn plus_times(&self, factor: i128, other: &Sum) -> Option<Sum> {
        let mut terms = self.terms.clone();
        for &(atom, own) in &other.terms {
            let scaled = i64::try_from(factor.checked_mul(own.into())?).ok()?;
            match terms.binary_search_by_key(&atom, |term| term.0) {
                Ok(index) => terms[index].1 = terms[index].1.checked_add(scaled)?,
                Err(index) => terms.insert(index, (atom, scaled)),
            }
        }
        terms.retain(|term| term.1 != 0);
        let small =
            terms.len() <= MOST_TERMS && terms.iter().all(|term| (-LARGEST_FACTOR..LARGEST_FACTOR).contains(&term.1));
        let added = other.constant.checked_mul(factor).filter(|added| small && added.unsigned_abs() < 1 << 100)?;
        Sum { constant: self.constant, terms }.plus(added)
    }

    pub fn mentions(&self, atom: Atom) -> bool {
        self.terms.iter().any(|term| term.0 == atom)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub sum: Sum,
    pub relation: Relation,
}

/// What a value's number or size was computed as.
#[derive(Clone, Debug)]
pub enum Definition {
    Number(Sum),
    Size(Sum),
}

impl Definition {
    pub fn sum(&self) -> &Sum {
        let (Definition::Number(sum) | Definition::Size(sum)) = self;
        sum
    }

    /// What an abstract value says of the thing that is defined.
    pub fn measure(&self, abstraction: &AbstractValue) -> Range {
        match self {
            Definition::Number(_) => abstraction.range(),
            Definition::Size(_) => abstraction.size(),
        }
    }
}
