//! The simple proof rules for linear arithmetic, which answer most questions without a solver.
//!
//! A [`System`] finds the bounds of a sum by eliminating one unknown after another (Fourier and
//! Motzkin's method), and rounds wherever only integers take part. Each step derives a consequence
//! or forgets a fact, so the bounds always hold, though they may not be the best.

mod row;

pub use row::{COLUMNS, Row};

use crate::domain::{Bound, Range};

/// The column that stands for the sum in question.
const GOAL: usize = COLUMNS - 1;

/// How many unknowns a system can have.
pub const MOST_UNKNOWNS: usize = GOAL;

/// An elimination that leaves more rows than this forgets the longest.
const MOST_ROWS: usize = 120;
/// How many lower and upper bounds of an unknown are paired off to eliminate it.
const MOST_PARTNERS: usize = 16;

#[derive(Clone, Default)]
pub struct System {
    /// Each is at least zero, or above it.
    inequalities: Vec<Row>,
    /// Each is zero.
    equations: Vec<Row>,
    /// A bit for each unknown that is an integer.
    integers: u32,
}

impl System {
    pub fn declare(&mut self, column: usize, integer: bool, range: Range) {
        self.integers |= u32::from(integer) << column;
        if let Some(point) = range.as_integer() {
            self.equations.push(Row::unit(column, 1, -point));
            return;
        }
        for (sign, bound) in [(1, range.low), (-1, range.negate().low)] {
            if bound.at.abs() < 1e20 {
                let strict = bound.open || bound.at.fract() != 0.0;
                self.inequalities.push(Row { strict, ..Row::unit(column, sign, -(bound.at.floor() as i128)) });
            }
        }
    }

    pub fn add_inequality(&mut self, row: Row) {
        self.inequalities.push(row);
    }

    pub fn add_equation(&mut self, row: Row) {
        self.equations.push(row);
    }

    /// The values that `sum` can take: none if the system is contradictory. Counts its `work`.
    pub fn bounds(&self, sum: Row, work: &mut u64) -> Range {
        let mut system = self.clone();
        if sum.is_integral(self.integers) {
            system.integers |= 1 << GOAL;
        }
        let mut goal = sum;
        goal.factors[GOAL] = -1;
        system.equations.push(goal);
        if system.substitute_equations().and_then(|()| system.eliminate_all(work)).is_none() {
            return Range::EMPTY;
        }
        system.inequalities.iter().fold(Range::FINITE, |range, row| {
            let factor = row.factors[GOAL];
            let low = Range::integer(-row.constant).multiply(Range::point(factor.abs().into()).reciprocal()).low;
            let from = Range::from(Bound { open: low.open || row.strict, ..low });
            range.meet(if factor > 0 { from } else { from.negate() })
        })
    }

    /// `None` means that a contradiction was found, here and below.
    fn substitute_equations(&mut self) -> Option<()> {
        while let Some(equation) = self.equations.pop() {
            let whole = equation.is_integral(self.integers);
            // Solving for an integer keeps it one only if its factor is one and the rest is whole.
            let lossless =
                |&column: &usize| self.integers >> column & 1 == 0 || (whole && equation.factors[column].abs() == 1);
            let Some(column) = equation.columns().filter(|&column| column != GOAL).find(lossless) else {
                self.inequalities.extend([equation, equation.negate()]);
                continue;
            };
            let substitute = |row: &Row| match row.factors[column].signum() * equation.factors[column].signum() {
                0 => Some(*row),
                1 => row.cancel(&equation.negate(), column),
                _ => row.cancel(&equation, column),
            };
            self.equations = self.equations.iter().filter_map(substitute).collect();
            self.inequalities = self.inequalities.iter().filter_map(substitute).collect();
        }
        Some(())
    }

    fn eliminate_all(&mut self, work: &mut u64) -> Option<()> {
        loop {
            *work += self.inequalities.len() as u64;
            self.simplify()?;
            let Some(column) = self.cheapest_column() else { return Some(()) };
            let [above, below] = [1, -1].map(|sign| {
                let mut rows: Vec<Row> =
                    self.inequalities.extract_if(.., |row| row.factors[column].signum() == sign).collect();
                keep_shortest(&mut rows, MOST_PARTNERS);
                rows
            });
            let pairs = above.iter().flat_map(|row| below.iter().map(move |other| (row, other)));
            self.inequalities.extend(pairs.filter_map(|(row, other)| row.cancel(other, column)));
        }
    }

    /// Reduces each row, and keeps only the strongest of those that bound the same sum.
    fn simplify(&mut self) -> Option<()> {
        for row in &mut self.inequalities {
            row.reduce(self.integers);
            if row.is_constant() && (row.constant < 0 || (row.constant == 0 && row.strict)) {
                return None;
            }
        }
        self.inequalities.retain(|row| !row.is_constant());
        self.inequalities.sort_unstable_by_key(|row| (row.factors, row.constant, !row.strict));
        self.inequalities.dedup_by_key(|row| row.factors);
        keep_shortest(&mut self.inequalities, MOST_ROWS);
        Some(())
    }

    /// The unknown whose elimination adds the fewest rows.
    fn cheapest_column(&self) -> Option<usize> {
        let mut counts = [(0i32, 0i32); GOAL];
        for row in &self.inequalities {
            for (count, factor) in counts.iter_mut().zip(row.factors) {
                *count = (count.0 + i32::from(factor > 0), count.1 + i32::from(factor < 0));
            }
        }
        let present = (0..GOAL).filter(|&column| counts[column] != (0, 0));
        present.min_by_key(|&column| {
            let (above, below) = counts[column];
            above * below - above - below
        })
    }
}

fn keep_shortest(rows: &mut Vec<Row>, most: usize) {
    if rows.len() > most {
        rows.sort_by_cached_key(|row| row.factors.iter().map(|factor| u64::from(factor.unsigned_abs())).sum::<u64>());
        rows.truncate(most);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(factors: &[i32], constant: i128) -> Row {
        let mut row = Row { constant, ..Row::default() };
        row.factors[..factors.len()].copy_from_slice(factors);
        row
    }

    fn system(integer: bool, ranges: &[Range]) -> System {
        let mut system = System::default();
        ranges.iter().enumerate().for_each(|(column, &range)| system.declare(column, integer, range));
        system
    }

    #[test]
    fn the_middle_of_a_non_empty_span_lies_below_its_end() {
        let mut span = system(true, &[Range::at_least(0.0), Range::ALL, Range::ALL]);
        span.add_inequality(Row { strict: true, ..row(&[-1, 1], 0) });
        span.add_inequality(row(&[1, 1, -2], 0));
        assert_eq!(span.bounds(row(&[0, 1, -1], 0), &mut 0).low, Bound::closed(1.0));
    }

    #[test]
    fn only_integers_are_rounded() {
        for (integer, possible) in [(true, false), (false, true)] {
            let mut half = system(integer, &[Range::ALL]);
            half.add_equation(row(&[2], -1));
            assert_eq!(!half.bounds(Row::default(), &mut 0).is_empty(), possible);
        }
    }
}
