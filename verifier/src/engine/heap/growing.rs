//! Abstract values that grow, and the widening that makes them stop.
//!
//! Kinds and addresses are finite, so only the bounds of numbers and lengths could move for ever. A
//! bound that keeps moving is pushed on to the next *threshold*, a number that the code compares
//! with, and in the end to infinity.

use crate::domain::{AbstractValue, Kinds, Predicate};

/// A bound that is only passed along stops when its source does, so it is given many rounds.
const DELAY_OF_COPIES: u32 = 12;
/// How often a bound is widened to a threshold of the task that moved it.
const OWN_THRESHOLD_ROUNDS: u32 = 8;

/// Sorted numbers.
#[derive(Clone, Debug, Default)]
pub struct Thresholds(Vec<f64>);

impl Thresholds {
    /// Adds a number and its neighbours, unless there are `most` already.
    pub fn add(&mut self, at: f64, most: usize) {
        for at in [at - 1.0, at, at + 1.0] {
            if let Err(index) = self.0.binary_search_by(|other| other.total_cmp(&at))
                && self.0.len() < most
                && at.is_finite()
            {
                self.0.insert(index, at);
            }
        }
    }

    /// The first that is not short of `at`, counting zero and the infinities.
    fn beyond(&self, at: f64, upper: bool) -> f64 {
        let candidates = self.0.iter().copied().chain([0.0]);
        if upper {
            candidates.filter(|&mark| mark >= at).fold(f64::INFINITY, f64::min)
        } else {
            candidates.filter(|&mark| mark <= at).fold(f64::NEG_INFINITY, f64::max)
        }
    }
}

/// How to widen during one run of a task.
pub struct Widening<'a> {
    /// What one run adds is finite, and is never widened.
    pub run: u32,
    pub computed: bool,
    pub delay: u32,
    pub patience: u32,
    pub own_thresholds: &'a Thresholds,
    pub all_thresholds: &'a Thresholds,
}

#[derive(Clone, Debug, Default)]
pub struct Growing {
    abstraction: AbstractValue,
    /// In how many runs a bound has moved, by arithmetic and otherwise.
    computed_rounds: u32,
    copied_rounds: u32,
    last_run: u32,
    /// The kinds whose addresses it lists only by [stand-ins](super::collapse).
    pub collapsed: Kinds,
    /// The cluster of its stand-ins for pairs and structs, once it has some.
    pub(super) cluster: u32,
}

impl Growing {
    pub fn of(abstraction: AbstractValue) -> Growing {
        Growing { abstraction, ..Growing::default() }
    }

    pub fn abstraction(&self) -> &AbstractValue {
        &self.abstraction
    }

    /// Takes another description of the same values, with stand-ins for these kinds.
    pub(super) fn collapse(&mut self, kinds: Kinds, abstraction: AbstractValue) {
        (self.collapsed, self.abstraction) = (self.collapsed | kinds, abstraction);
    }

    /// Forgets some predicates, and tells whether any was known.
    pub fn unmark(&mut self, is_dropped: impl Fn(Predicate) -> bool) -> bool {
        let unmarked = self.abstraction.unmarked(is_dropped);
        std::mem::replace(&mut self.abstraction, unmarked) != self.abstraction
    }

    /// Adds `abstraction`, and tells whether that changed anything.
    pub fn grow(&mut self, abstraction: &AbstractValue, widening: &Widening) -> bool {
        if *abstraction == self.abstraction {
            return false;
        }
        let mut joined = self.abstraction.join(abstraction);
        if joined == self.abstraction {
            return false;
        }
        if self.abstraction.is_empty() {
            self.last_run = widening.run;
        } else if joined.has_moved_from(&self.abstraction) && self.last_run != widening.run {
            self.last_run = widening.run;
            joined = self.widen(joined, widening);
        }
        self.abstraction = joined;
        true
    }

    fn widen(&mut self, joined: AbstractValue, widening: &Widening) -> AbstractValue {
        let (rounds, delay) = match widening.computed {
            true => (&mut self.computed_rounds, widening.delay),
            false => (&mut self.copied_rounds, DELAY_OF_COPIES + widening.patience),
        };
        *rounds += 1;
        let none = Thresholds::default();
        let thresholds = match rounds.saturating_sub(delay) {
            0 => return joined,
            late if late <= widening.patience => widening.all_thresholds,
            late if late <= widening.patience + OWN_THRESHOLD_ROUNDS => widening.own_thresholds,
            _ => &none,
        };
        // Widening also tidies, which must not take back a bound that the next run would move again.
        joined.clone().widened(&self.abstraction, |at, upper| thresholds.beyond(at, upper)).join(&joined)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::Range;

    #[test]
    fn a_counter_stops_at_a_threshold_and_then_at_infinity() {
        let mut thresholds = Thresholds::default();
        thresholds.add(10.0, 8);
        let mut counter = Growing::default();
        let mut highs = Vec::new();
        for run in 1..=6 {
            let next = counter.abstraction().range().high.at.max(-1.0) + 1.0;
            let (own_thresholds, all_thresholds) = (&thresholds, &thresholds);
            let widening = Widening { run, computed: true, delay: 0, patience: 0, own_thresholds, all_thresholds };
            counter.grow(&AbstractValue::number(Kinds::EXACT_INTEGER, Range::between(0.0, next)), &widening);
            highs.push(counter.abstraction().range().high.at);
        }
        assert_eq!(highs, [0.0, 9.0, 10.0, 11.0, f64::INFINITY, f64::INFINITY]);
    }
}
