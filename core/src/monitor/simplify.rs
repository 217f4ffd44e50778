//! Specialising a step to what is known before it runs.

use super::{Calls, Register, Select, Step, Test};

impl Step {
    /// The same step without the tests that `known` can answer, and without the arms that they rule out.
    pub fn simplified(&self, known: &dyn Fn(&Test) -> Option<bool>) -> Step {
        let mut step = self.clone();
        Simplifier { known, decided: Vec::new() }.step(&mut step);
        step
    }
}

struct Simplifier<'a> {
    known: &'a dyn Fn(&Test) -> Option<bool>,
    /// The registers that hold a known answer.
    decided: Vec<(Register, bool)>,
}

impl Simplifier<'_> {
    fn step(&mut self, step: &mut Step) {
        match step {
            Step::Let(bindings, last) => {
                for (register, step) in bindings {
                    self.step(step);
                    if let Step::Decide(test) = step {
                        self.decided.extend(test.constant().map(|answer| (*register, answer)));
                    }
                }
                self.step(last);
            }
            Step::Decide(test) | Step::Require(test, _) | Step::Rebuild { keeps: test, .. } => self.test(test),
            Step::Select(select) => {
                if let Some(only) = self.select(select) {
                    *step = only;
                }
            }
            Step::Each { accesses, keeps, .. } => {
                self.test(keeps);
                accesses.iter_mut().for_each(|access| self.step(&mut access.step));
            }
            Step::Guard(guard) => {
                guard.reads.iter_mut().chain(&mut guard.writes).for_each(|it| self.step(&mut it.step))
            }
            Step::Wrap(wrap) => match &mut wrap.calls {
                Calls::Listed(cases, _) => cases.iter_mut().for_each(|case| self.step(&mut case.step)),
                Calls::Forwarded { step, .. } => self.step(step),
            },
            Step::Invoke(invoke) => {
                if let Some(results) = &mut invoke.results {
                    results.is_shared.iter_mut().for_each(|test| self.test(test));
                    self.step(&mut results.step);
                }
            }
            Step::Within(_, step) => self.step(step),
            Step::Give(_) | Step::Values(_) | Step::Operand(_) | Step::Project(..) | Step::Monitor { .. } => {}
            Step::Condition { .. } | Step::Compute { .. } | Step::Seal | Step::Unseal | Step::Adapt(_) => {}
            Step::Describe => {}
        }
    }

    /// Gives the step that surely runs, if there is one.
    fn select(&mut self, select: &mut Select) -> Option<Step> {
        select.arms.iter_mut().for_each(|(test, _)| self.test(test));
        select.arms.retain(|(test, _)| test.constant() != Some(false));
        select.overlap.take_if(|_| select.arms.len() < 2);
        let certain = select.arms.iter().position(|(test, _)| test.constant() == Some(true));
        if let Some(certain) = certain.filter(|_| select.overlap.is_none()) {
            select.arms.truncate(certain + 1);
            select.otherwise = select.arms.remove(certain).1;
        }
        let steps = select.arms.iter_mut().map(|(_, step)| step).chain(&mut select.overlap);
        steps.chain([&mut select.otherwise]).for_each(|step| self.step(step));
        select.arms.is_empty().then(|| std::mem::replace(&mut select.otherwise, Step::VALUE))
    }

    fn test(&self, test: &mut Test) {
        let neutral = matches!(test, Test::All(_));
        let answer = match test {
            Test::Not(inner) => {
                self.test(inner);
                inner.constant().map(|answer| !answer)
            }
            Test::All(tests) | Test::Any(tests) => {
                tests.iter_mut().for_each(|test| self.test(test));
                tests.retain(|test| test.constant() != Some(neutral));
                // The tests before one that decides must still run.
                let deciding = tests.iter().position(|test| test.constant().is_some());
                tests.truncate(deciding.map_or(tests.len(), |at| at + 1));
                let runs_nothing = !tests.iter().any(|test| test.any_use(&mut |_| true));
                (deciding.is_some() && runs_nothing).then_some(!neutral)
            }
            Test::ExactlyOne(tests) => {
                tests.iter_mut().for_each(|test| self.test(test));
                tests.iter().map(|test| test.constant().map(usize::from)).sum::<Option<usize>>().map(|count| count == 1)
            }
            Test::Holds(register) => self.decided.iter().find(|(own, _)| own == register).map(|&(_, answer)| answer),
            _ => (self.known)(test),
        };
        if let Some(answer) = answer {
            *test = Test::always(answer);
        }
    }
}
