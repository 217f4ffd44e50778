//! The proof relation for sums: intervals first, then the simple rules, and last the solver.

use std::rc::Rc;

use super::{Atom, Constraint, Definition, Quantity, Sum};
use crate::domain::{Bound, Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};
use crate::rules::{MOST_UNKNOWNS, Row, System};
use crate::solver::{self, Relation};

/// A path forgets its oldest constraints beyond this many.
const MOST_CONSTRAINTS: usize = 64;
/// The units of the simple rules' work that count as a step.
const WORK_PER_STEP: u64 = 4;
const STEPS_PER_QUERY: u64 = 200;

impl Engine<'_> {
    /// A value that is an ordered number, as a sum.
    pub fn sum_of(&self, path: &Path, value: Value) -> Sum {
        match self.origin(value).definition.as_deref() {
            Some(Definition::Number(sum)) => sum.clone(),
            _ => Sum::of(Atom::Number(value), self.abstraction(path, value).range()),
        }
    }

    pub fn size_of(&self, path: &Path, value: Value) -> Sum {
        match self.origin(value).definition.as_deref() {
            Some(Definition::Size(sum)) => sum.clone(),
            _ => Sum::of(Atom::Size(value), self.abstraction(path, value).size()),
        }
    }

    pub fn quantity(&self, path: &Path, value: Value, quantity: Quantity) -> Sum {
        if quantity == Quantity::Size { self.size_of(path, value) } else { self.sum_of(path, value) }
    }

    fn atom_range(&self, path: &Path, atom: Atom) -> Range {
        match atom {
            Atom::Number(value) => self.abstraction(path, value).range().on_the_line(),
            Atom::Size(value) => self.abstraction(path, value).size(),
        }
    }

    fn atom_kinds(&self, path: &Path, atom: Atom) -> Kinds {
        match atom {
            Atom::Number(value) => self.kinds(path, value),
            Atom::Size(_) => Kinds::EXACT_INTEGER,
        }
    }

    fn is_whole(&self, path: &Path, sum: &Sum) -> bool {
        sum.terms.iter().all(|term| self.atom_kinds(path, term.0).within(Kinds::INTEGER))
    }

    /// The values of a sum, from the range of each atom alone.
    pub fn interval(&self, path: &Path, sum: &Sum) -> Range {
        sum.terms.iter().fold(Range::integer(sum.constant), |range, &(atom, factor)| {
            let own = self.atom_range(path, atom);
            range.add(match factor {
                1 => own,
                -1 => own.negate(),
                _ => own.multiply(Range::point(factor as f64)),
            })
        })
    }

    /// The values that a sum can take on a path. There are none if the path is impossible.
    pub fn bounds(&mut self, path: &Path, sum: &Sum) -> Range {
        let mut atoms: Vec<Atom> = sum.terms.iter().map(|term| term.0).collect();
        let constraints = connected(path, &mut atoms);
        let mut range = self.interval(path, sum);
        if constraints.iter().any(|constraint| constraint.relation != Relation::NotZero) {
            range = range.meet(self.eliminate(path, &atoms, &constraints, sum));
        }
        for constraint in constraints.iter().filter(|constraint| constraint.relation == Relation::NotZero) {
            let offsets = [1, -1].into_iter().filter_map(|sign| sum.plus_times(sign, &constraint.sum)?.as_constant());
            range = offsets.fold(range, |range, offset| range.without_end(Range::integer(offset)));
        }
        if self.is_whole(path, sum) { range.integers() } else { range }
    }

    fn eliminate(&mut self, path: &Path, atoms: &[Atom], constraints: &[&Constraint], sum: &Sum) -> Range {
        let row = |sum: &Sum, strict| {
            let mut row = Row { constant: sum.constant, strict, ..Row::default() };
            for (column, &atom) in atoms.iter().enumerate() {
                row.factors[column] = sum.terms.iter().find(|term| term.0 == atom).map_or(0, |term| term.1 as i32);
            }
            row
        };
        let mut system = System::default();
        for (column, &atom) in atoms.iter().enumerate() {
            system.declare(column, self.atom_kinds(path, atom).within(Kinds::INTEGER), self.atom_range(path, atom));
        }
        for constraint in constraints {
            match constraint.relation {
                Relation::Zero => system.add_equation(row(&constraint.sum, false)),
                Relation::NotZero => {}
                relation => system.add_inequality(row(&constraint.sum, relation == Relation::AboveZero)),
            }
        }
        let mut work = 0;
        let range = system.bounds(row(sum, false), &mut work);
        self.run.steps += 1 + work / WORK_PER_STEP;
        range
    }

    /// Narrows the abstract value of a value to what the constraints leave of it.
    pub fn tighten(&mut self, path: &mut Path, value: Value) -> Option<()> {
        let is_defined = self.origin(value).definition.is_some();
        if !is_defined && path.constraints.is_empty() {
            return Some(());
        }
        let is_related = |atom| is_defined || path.constraints.iter().any(|constraint| constraint.sum.mentions(atom));
        let abstraction = self.abstraction(path, value);
        let tight = if abstraction.kinds().within(Kinds::ORDERED) {
            if abstraction.range().as_point().is_some() || !is_related(Atom::Number(value)) {
                return Some(());
            }
            let range = self.bounds(path, &self.sum_of(path, value));
            self.abstraction(path, value).in_range(range.with_infinities())
        } else {
            if abstraction.size().as_point().is_some() || !is_related(Atom::Size(value)) {
                return Some(());
            }
            let size = self.bounds(path, &self.size_of(path, value));
            self.abstraction(path, value).with_size(size)
        };
        self.set_abstraction(path, value, tight)
    }

    /// Records a fact. That it contradicts the others may show only later.
    pub fn assume(&mut self, path: &mut Path, sum: Sum, relation: Relation) -> Option<()> {
        let allowed = match relation {
            Relation::Zero => Range::point(0.0),
            Relation::AtLeastZero => Range::at_least(0.0),
            Relation::AboveZero => Range::from(Bound::open(0.0)),
            Relation::NotZero => return self.assume_not_zero(path, sum),
        };
        let interval = self.interval(path, &sum);
        if interval.meet(allowed).is_empty() {
            return None;
        }
        if interval.within(allowed) {
            return Some(());
        }
        if let [(atom, factor)] = sum.terms[..] {
            let range = allowed.add(Range::integer(-sum.constant)).multiply(Range::point(factor as f64).reciprocal());
            self.narrow_atom(path, atom, range)?;
            if self.interval(path, &sum).within(allowed) {
                return Some(());
            }
        }
        record(path, Constraint { sum, relation });
        Some(())
    }

    fn assume_not_zero(&mut self, path: &mut Path, sum: Sum) -> Option<()> {
        let range = self.bounds(path, &sum);
        if range.without_end(Range::point(0.0)).is_empty() {
            None
        } else if range.low.at >= 0.0 {
            self.assume(path, sum, Relation::AboveZero)
        } else if range.high.at <= 0.0 {
            self.assume(path, sum.negate(), Relation::AboveZero)
        } else {
            record(path, Constraint { sum, relation: Relation::NotZero });
            Some(())
        }
    }

    fn narrow_atom(&mut self, path: &mut Path, atom: Atom, range: Range) -> Option<()> {
        match atom {
            Atom::Number(value) => {
                self.set_abstraction(path, value, self.abstraction(path, value).in_range(range.with_infinities()))
            }
            Atom::Size(value) => self.set_abstraction(path, value, self.abstraction(path, value).with_size(range)),
        }
    }

    /// Records that a sum lies in `after`, as far as that says more than `before`.
    pub fn assume_narrowed(&mut self, path: &mut Path, sum: &Sum, before: Range, after: Range) -> Option<()> {
        const LARGEST_BOUND: f64 = 1e20;
        let above = |sum: &Sum, bound: Bound| {
            let relation =
                if bound.open || bound.at.fract() != 0.0 { Relation::AboveZero } else { Relation::AtLeastZero };
            (bound.at.abs() < LARGEST_BOUND)
                .then(|| sum.clone().plus(-bound.at.floor() as i128))
                .flatten()
                .zip(Some(relation))
        };
        if let Some(at) = after.as_integer().filter(|_| before != after)
            && let Some(difference) = sum.minus(&Sum::constant(at))
        {
            return self.assume(path, difference, Relation::Zero);
        }
        let low = (after.low != before.low).then(|| above(sum, after.low)).flatten();
        let high = (after.high != before.high).then(|| above(&sum.negate(), after.negate().low)).flatten();
        low.into_iter().chain(high).try_for_each(|(sum, relation)| self.assume(path, sum, relation))
    }

    /// The path, if a fact may hold on it, with that fact.
    pub fn supposing(&mut self, mut path: Path, sum: Sum, relation: Relation) -> Option<Path> {
        let range = self.bounds(&path, &sum);
        let possible = match relation {
            Relation::Zero => range.contains(0.0),
            Relation::NotZero => !range.without_end(Range::point(0.0)).is_empty(),
            Relation::AtLeastZero => !range.meet(Range::at_least(0.0)).is_empty(),
            Relation::AboveZero => !range.meet(Range::from(Bound::open(0.0))).is_empty(),
        };
        possible.then_some(())?;
        self.assume(&mut path, sum, relation)?;
        Some(path)
    }

    /// Whether the simple rules find that the constraints contradict each other.
    pub fn is_contradictory(&mut self, path: &Path) -> bool {
        let mut covered: Vec<Atom> = Vec::new();
        for constraint in path.constraints.iter().rev() {
            if constraint.sum.terms.iter().any(|term| !covered.contains(&term.0))
                || constraint.relation == Relation::NotZero
            {
                let mut atoms: Vec<Atom> = constraint.sum.terms.iter().map(|term| term.0).collect();
                if self.bounds(path, &constraint.sum).is_empty() {
                    return true;
                }
                connected(path, &mut atoms);
                covered.extend(atoms);
            }
        }
        false
    }

    /// Whether a path is impossible, by all the means of the running level.
    pub fn is_refuted(&mut self, path: &Path) -> bool {
        let mut path = path.clone();
        (self.run.level.relations && self.reconsider_products(&mut path).is_none())
            || self.is_contradictory(&path)
            || (self.run.level.asks_solver && self.is_refuted_by_solver(&path))
    }

    /// Whether the solver finds that the constraints contradict each other. It is told of exact numbers only.
    fn is_refuted_by_solver(&mut self, path: &Path) -> bool {
        let is_exact = |constraint: &&Rc<Constraint>| {
            constraint.sum.terms.iter().all(|term| self.atom_kinds(path, term.0).within(Kinds::EXACT))
        };
        let exact: Vec<&Rc<Constraint>> = path.constraints.iter().filter(is_exact).collect();
        if exact.len() < 2 {
            return false;
        }
        let mut atoms: Vec<Atom> =
            exact.iter().flat_map(|constraint| &constraint.sum.terms).map(|term| term.0).collect();
        atoms.sort_unstable();
        atoms.dedup();
        let unknown = |atom: Atom| solver::Unknown {
            number: atoms.partition_point(|&other| other < atom) as u32,
            integer: self.atom_kinds(path, atom).within(Kinds::EXACT_INTEGER),
        };
        let translate = |sum: &Sum, relation| {
            let terms = sum.terms.iter().map(|&(atom, factor)| (factor.into(), unknown(atom))).collect();
            solver::Constraint::Linear(solver::Sum { constant: sum.constant, terms }, relation)
        };
        let mut query: Vec<_> =
            exact.iter().map(|constraint| translate(&constraint.sum, constraint.relation)).collect();
        for &atom in &atoms {
            let range = self.atom_range(path, atom);
            for (sum, low) in [(Sum::atom(atom), range.low), (Sum::atom(atom).negate(), range.negate().low)] {
                let bounded = (low.at.abs() < 1e20).then(|| sum.plus(-low.at.floor() as i128)).flatten();
                let relation =
                    if low.open || low.at.fract() != 0.0 { Relation::AboveZero } else { Relation::AtLeastZero };
                query.extend(bounded.map(|sum| translate(&sum, relation)));
            }
        }
        self.run.steps += STEPS_PER_QUERY;
        self.solver.refutes(&query)
    }
}

fn record(path: &mut Path, constraint: Constraint) {
    if !path.constraints.iter().any(|known| **known == constraint) {
        let constraints = Rc::make_mut(&mut path.constraints);
        if constraints.len() == MOST_CONSTRAINTS {
            constraints.remove(0);
        }
        constraints.push(Rc::new(constraint));
    }
}

/// The constraints that bear on `atoms`, nearest and newest first, whose atoms are added to them.
fn connected<'a>(path: &'a Path, atoms: &mut Vec<Atom>) -> Vec<&'a Constraint> {
    let mut found = Vec::new();
    let mut taken = 0u64;
    let mut next = 0;
    while let Some(&atom) = atoms.get(next) {
        next += 1;
        for (index, constraint) in path.constraints.iter().enumerate().rev() {
            if taken >> index & 1 == 0 && constraint.sum.mentions(atom) {
                let new: Vec<Atom> =
                    constraint.sum.terms.iter().map(|term| term.0).filter(|atom| !atoms.contains(atom)).collect();
                if atoms.len() + new.len() <= MOST_UNKNOWNS {
                    atoms.extend(new);
                    found.push(&**constraint);
                    taken |= 1 << index;
                }
            }
        }
    }
    found
}
