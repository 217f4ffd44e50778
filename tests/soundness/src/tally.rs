//! What a hunt has covered, so that one can see whether it bites.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Programs,
    OnTightBudget,
    WithRemovedCheck,
    WithBlame,
    WithFailedPrimitive,
    Checks,
    ProvedChecks,
    Runs,
    UnfinishedRuns,
    Attacked,
    Compiled,
    InEveryBuild,
    NativeRuns,
    FailedNatively,
    ComparedWithRacket,
    ComparedWithResiduals,
    WithChangedResidual,
    Disagreements,
}

const LABELS: [(Count, &str); 18] = [
    (Count::Programs, "programs whose verdicts were checked on the evaluator"),
    (Count::OnTightBudget, "  verified on a tight budget or with --simple"),
    (Count::WithRemovedCheck, "  with a check removed"),
    (Count::WithBlame, "  that broke a contract"),
    (Count::WithFailedPrimitive, "  that failed a primitive's check"),
    (Count::Checks, "checks"),
    (Count::ProvedChecks, "  proved"),
    (Count::Runs, "runs on the evaluator"),
    (Count::UnfinishedRuns, "  cut short"),
    (Count::Attacked, "programs verified open and attacked by clients"),
    (Count::Compiled, "programs run natively with -O"),
    (Count::InEveryBuild, "  also monitored and with --audit"),
    (Count::NativeRuns, "  inputs on which they ended"),
    (Count::FailedNatively, "  programs that stopped on an error"),
    (Count::ComparedWithRacket, "programs run under Racket"),
    (Count::ComparedWithResiduals, "programs run beside their residuals under Racket"),
    (Count::WithChangedResidual, "  with a contract removed or gone around"),
    (Count::Disagreements, "disagreements"),
];

#[derive(Clone, Debug, Default)]
pub struct Tally([usize; LABELS.len()]);

impl Tally {
    pub(crate) fn add(&mut self, count: Count, amount: impl Into<usize>) {
        self.0[count as usize] += amount.into();
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Tally>>(tallies: I) -> Tally {
        tallies.fold(Tally::default(), |sum, tally| Tally(std::array::from_fn(|index| sum.0[index] + tally.0[index])))
    }
}

impl std::ops::Index<Count> for Tally {
    type Output = usize;

    fn index(&self, count: Count) -> &usize {
        &self.0[count as usize]
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        LABELS.iter().try_for_each(|(count, label)| writeln!(out, "{:>10}  {label}", self[*count]))
    }
}
