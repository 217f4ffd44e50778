//! `or/c`.

use super::{Applied, by_verdict};
use crate::engine::Engine;
use crate::engine::heap::{Flatness, Outcomes, Path, Value};

impl Engine<'_> {
    pub(super) fn check_or(&mut self, mut path: Path, applied: &Applied, value: Value) -> Outcomes {
        let (duty, mut flat, mut others) = (applied.duty, Vec::new(), Vec::new());
        for index in 0..applied.form.slots().len() {
            let Some(part) = self.part(&mut path, applied.contract, index) else { return Vec::new() };
            match self.flatness(&path, part) {
                Flatness::Flat => flat.push(index),
                Flatness::HigherOrder => others.push(index),
                Flatness::Either => return self.check_in_any_order(path, applied, value),
            }
        }
        if duty.is_test {
            flat.append(&mut others);
        }
        let (mut admitted, mut left) = (Vec::new(), vec![path]);
        for index in flat {
            let (passed, rejected) = self.test_choice(left, applied, index, value);
            admitted.extend(passed);
            left = rejected;
        }
        let chosen = match others[..] {
            [only] => vec![(only, std::mem::take(&mut left))],
            _ => self.sole_choices(&mut left, applied, &others, value),
        };
        let mut outcomes = self.judge(duty, value, admitted, left);
        for (index, paths) in chosen {
            outcomes.extend(self.on_paths(paths, |engine, path| engine.check_slot(path, applied, index, value)));
        }
        outcomes
    }

    /// Havoc would stop at this `or/c` just as the check does, so each choice is handed to it by itself.
    fn check_in_any_order(&mut self, mut path: Path, applied: &Applied, value: Value) -> Outcomes {
        for index in 0..applied.form.slots().len() {
            let Some(part) = self.part(&mut path, applied.contract, index) else { return Vec::new() };
            self.escape_value(&mut path, part);
        }
        self.lose_track(path, applied.duty, applied.contract, value)
    }

    /// The paths on which a choice holds, and those on which it does not.
    fn test_choice(
        &mut self,
        paths: Vec<Path>,
        applied: &Applied,
        index: usize,
        value: Value,
    ) -> (Vec<Path>, Vec<Path>) {
        let outcomes =
            self.on_paths(paths, |engine, path| engine.check_part(path, applied.duty.testing(), applied, index, value));
        let (passed, rejected) = by_verdict(outcomes);
        (passed.into_iter().map(|outcome| outcome.0).collect(), rejected)
    }

    /// For each choice, the paths on which it alone holds. All other paths are `left`.
    fn sole_choices(
        &mut self,
        left: &mut Vec<Path>,
        applied: &Applied,
        choices: &[usize],
        value: Value,
    ) -> Vec<(usize, Vec<Path>)> {
        let (mut chosen, mut ambiguous): (Vec<(usize, Vec<Path>)>, Vec<Path>) = Default::default();
        for &index in choices {
            let (passed, rejected) = self.test_choice(std::mem::take(&mut ambiguous), applied, index, value);
            ambiguous.extend(passed.into_iter().chain(rejected));
            for (_, paths) in &mut chosen {
                let (passed, rejected) = self.test_choice(std::mem::take(paths), applied, index, value);
                ambiguous.extend(passed);
                *paths = rejected;
            }
            let (passed, rejected) = self.test_choice(std::mem::take(left), applied, index, value);
            chosen.push((index, passed));
            *left = rejected;
        }
        left.extend(ambiguous);
        chosen
    }
}
