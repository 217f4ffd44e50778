//! Shapes that grow, and the widening that makes them stop.
//!
//! Kinds and addresses are finite, so only the bounds of numbers and lengths could move for ever. A
//! bound that keeps moving is pushed on to the next *landmark*, a number that the code compares
//! with, and in the end to infinity.

use crate::shape::Shape;

/// A bound that is only passed along stops when its source does, so it is given many rounds.
const DELAY_OF_COPIES: u32 = 12;
/// How often a bound is widened to a landmark of the task that moved it.
const OWN_LANDMARK_ROUNDS: u32 = 8;

/// Sorted numbers.
#[derive(Clone, Debug, Default)]
pub struct Landmarks(Vec<f64>);

impl Landmarks {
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
    pub own_landmarks: &'a Landmarks,
    pub all_landmarks: &'a Landmarks,
}

#[derive(Clone, Debug, Default)]
pub struct Growing {
    shape: Shape,
    /// In how many runs a bound has moved, by arithmetic and otherwise.
    computed_rounds: u32,
    copied_rounds: u32,
    last_run: u32,
}

impl Growing {
    pub fn of(shape: Shape) -> Growing {
        Growing { shape, ..Growing::default() }
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Adds `shape`, and tells whether that changed anything.
    pub fn grow(&mut self, shape: &Shape, widening: &Widening) -> bool {
        if *shape == self.shape {
            return false;
        }
        let mut joined = self.shape.join(shape);
        if joined == self.shape {
            return false;
        }
        if self.shape.is_empty() {
            self.last_run = widening.run;
        } else if joined.has_moved_from(&self.shape) && self.last_run != widening.run {
            self.last_run = widening.run;
            joined = self.widen(joined, widening);
        }
        self.shape = joined;
        true
    }

    fn widen(&mut self, joined: Shape, widening: &Widening) -> Shape {
        let (rounds, delay) = match widening.computed {
            true => (&mut self.computed_rounds, widening.delay),
            false => (&mut self.copied_rounds, DELAY_OF_COPIES + widening.patience),
        };
        *rounds += 1;
        let none = Landmarks::default();
        let landmarks = match rounds.saturating_sub(delay) {
            0 => return joined,
            late if late <= widening.patience => widening.all_landmarks,
            late if late <= widening.patience + OWN_LANDMARK_ROUNDS => widening.own_landmarks,
            _ => &none,
        };
        // Widening also tidies, which must not take back a bound that the next run would move again.
        joined.clone().widened(&self.shape, |at, upper| landmarks.beyond(at, upper)).join(&joined)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::{Kinds, Range};

    #[test]
    fn a_counter_stops_at_a_landmark_and_then_at_infinity() {
        let mut landmarks = Landmarks::default();
        landmarks.add(10.0, 8);
        let mut counter = Growing::default();
        let mut highs = Vec::new();
        for run in 1..=6 {
            let next = counter.shape().range().high.at.max(-1.0) + 1.0;
            let (own_landmarks, all_landmarks) = (&landmarks, &landmarks);
            let widening = Widening { run, computed: true, delay: 0, patience: 0, own_landmarks, all_landmarks };
            counter.grow(&Shape::number(Kinds::EXACT_INTEGER, Range::between(0.0, next)), &widening);
            highs.push(counter.shape().range().high.at);
        }
        assert_eq!(highs, [0.0, 9.0, 10.0, 11.0, f64::INFINITY, f64::INFINITY]);
    }
}
