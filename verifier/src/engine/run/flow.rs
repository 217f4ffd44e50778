//! Going on from several outcomes. Paths that run side by side share the allowance of the path that
//! they came from, so the work on an expression is at most its size times the level's width.

use super::Effects;
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Outcomes, Path, Value};

/// Paths, each with the values that it has computed so far.
pub type Rows = Vec<(Path, Vec<Value>)>;

impl Engine<'_> {
    /// Goes on from each of some states, and gathers what comes of them.
    pub fn each<S, T>(&mut self, states: Vec<S>, mut next: impl FnMut(&mut Self, S) -> Vec<T>) -> Vec<T> {
        let (allowance, site) = (self.run.allowance, self.run.site);
        self.run.allowance = (allowance / states.len().max(1)).max(1);
        let mut results = Vec::new();
        for state in states {
            self.run.site = site;
            let more = next(self, state);
            if results.is_empty() { results = more } else { results.extend(more) }
        }
        self.run.allowance = allowance.min(self.run.level.width);
        results
    }

    /// Runs some code, and also gives the effects that it has by itself.
    pub fn watching<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> (T, Effects) {
        let before = self.run.effects;
        // Paths forget by all that the task has written so far, so that is not taken aside.
        self.run.effects = Effects { writes: before.writes, ..Effects::default() };
        let (result, effects) = (action(self), self.run.effects);
        self.run.effects.add(before);
        (result, effects)
    }

    pub fn then(&mut self, outcomes: Outcomes, mut next: impl FnMut(&mut Self, Path, Value) -> Outcomes) -> Outcomes {
        let outcomes = self.limit(outcomes, self.run.allowance);
        self.each(outcomes, |engine, (path, value)| next(engine, path, value))
    }

    pub fn on_paths(&mut self, paths: Vec<Path>, next: impl FnMut(&mut Self, Path) -> Outcomes) -> Outcomes {
        let paths = self.limit_paths(paths, self.run.allowance);
        self.each(paths, next)
    }

    /// Computes the value at `index` of each row, which may be just past its end.
    pub fn fill(
        &mut self,
        rows: Rows,
        index: usize,
        mut compute: impl FnMut(&mut Self, Path, &[Value]) -> Outcomes,
    ) -> Rows {
        self.each(rows, |engine, (path, row)| {
            let outcomes = compute(engine, path, &row);
            let outcomes = engine.limit(outcomes, engine.run.allowance);
            let rows = std::iter::repeat_n(row, outcomes.len());
            let filled = outcomes.into_iter().zip(rows).map(|((path, value), mut row)| {
                if index < row.len() {
                    row[index] = value
                } else {
                    row.push(value)
                }
                (path, row)
            });
            filled.collect()
        })
    }

    /// The outcomes that are one value. Any other number is an error that is always detected.
    pub fn single(&mut self, mut outcomes: Outcomes) -> Outcomes {
        outcomes.retain_mut(|(path, value)| {
            let is_doubtful = self.kinds(path, *value).contains(Kinds::VALUES);
            self.run.effects.may_raise |= is_doubtful;
            !is_doubtful || self.restrict(path, *value, !Kinds::VALUES).is_some()
        });
        outcomes
    }

    /// The outcomes that are true, and the paths of those that are false.
    pub fn by_truth(&mut self, outcomes: Outcomes) -> (Outcomes, Vec<Path>) {
        let (mut truthy, mut falsy) = (Vec::new(), Vec::new());
        for (path, value) in self.single(outcomes) {
            let [no, yes] = self.split(path, value, Kinds::FALSE);
            truthy.extend(yes.map(|path| (path, value)));
            falsy.extend(no);
        }
        (truthy, falsy)
    }
}
