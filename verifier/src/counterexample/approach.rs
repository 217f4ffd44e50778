//! Closes the gap between two numbers that have never been equal, by the secant method.
//!
//! The [path](super::path) cannot follow a number through a loop that counts up to it, or through a list. But the gap at
//! a comparison is some function of the script's numbers, and a few trials with one of them moved may find its root.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use scvc_core::table::{Implementation, Op};
use scvc_core::{Operator, SiteId};
use scvc_eval::Value;
use scvc_scalars::{Datum, Number};

use super::script::{Node, Script, Term};

const MOST_TRIALS: usize = 16;
/// How often an approach to one comparison is begun.
const MOST_ATTEMPTS: u32 = 12;
/// A number grows by at most this factor at once, since it may be the count of a loop.
const GROWTH: f64 = 3.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Meeting {
    At(SiteId),
    /// A number that serves as a contract.
    With(i64),
}

/// For each comparison of a run, the first number less the second, when it was last made or when they were equal.
#[derive(Default)]
pub(super) struct Gaps(FxHashMap<Meeting, f64>);

impl Gaps {
    pub(super) fn operating(&mut self, site: SiteId, operator: Operator, operands: &[Value]) {
        if let (Operator::Primitive(row), [Value::Small(first, _), Value::Small(second, _)]) = (operator, operands)
            && matches!(row.implementation, Implementation::Intrinsic(Op::Compare(_) | Op::Eq | Op::Eqv | Op::Equal))
        {
            self.note(Meeting::At(site), *first, *second);
        }
    }

    pub(super) fn matching(&mut self, literal: &Value, value: &Value) {
        if let (Value::Small(literal, _), Value::Small(value, _)) = (literal, value) {
            self.note(Meeting::With(*literal), *value, *literal);
        }
    }

    fn note(&mut self, meeting: Meeting, first: i64, second: i64) {
        let gap = (i128::from(first) - i128::from(second)) as f64;
        self.0.entry(meeting).and_modify(|known| *known = if *known == 0.0 { 0.0 } else { gap }).or_insert(gap);
    }
}

struct Approach<'p> {
    meeting: Meeting,
    script: Script<'p>,
    node: Node,
    /// The last value of the node for which the comparison was made, with its gap.
    last: (i64, f64),
    next: i64,
    trials: usize,
}

#[derive(Default)]
pub(super) struct Approaches<'p> {
    /// Closed gaps count as attempted in full.
    attempts: FxHashMap<Meeting, u32>,
    current: Option<Approach<'p>>,
    /// Whether the trial that is running is one of the current approach.
    is_waiting: bool,
}

impl<'p> Approaches<'p> {
    /// Now and then, the next trial of the current approach. One that has moved its gap gets more of the trials.
    pub(super) fn next_script(&mut self, random: &mut Rng) -> Option<Script<'p>> {
        let approach = self.current.as_ref().filter(|it| random.u32(..if it.trials > 0 { 2 } else { 8 }) == 0)?;
        let mut script = approach.script.clone();
        script.terms[approach.node] = Term::integer(approach.next);
        self.is_waiting = true;
        Some(script)
    }

    /// Takes in the gaps of any trial. One that leaves a gap open may begin an approach, if none is under way.
    pub(super) fn learn(&mut self, script: &Script<'p>, gaps: &Gaps, random: &mut Rng) {
        self.attempts.extend(gaps.0.iter().filter(|it| *it.1 == 0.0).map(|it| (*it.0, MOST_ATTEMPTS)));
        if std::mem::take(&mut self.is_waiting) {
            self.current = self.current.take().and_then(|approach| approach.after(gaps));
        } else if self.current.is_none() {
            self.current = self.begin(script, gaps, random);
        }
    }

    fn begin(&mut self, script: &Script<'p>, gaps: &Gaps, random: &mut Rng) -> Option<Approach<'p>> {
        let attempts = gaps.0.keys().map(|&meeting| (self.attempts.get(&meeting).copied().unwrap_or(0), meeting));
        let (attempts, meeting) = attempts.min().filter(|least| least.0 < MOST_ATTEMPTS)?;
        let number = |node: Node| match script.terms[node] {
            Term::Literal(Datum::Number(Number::Small(number))) => Some((node, number)),
            _ => None,
        };
        // A gap is that of the last comparison, which the last step is likely to have made.
        let last_step = script.steps.last().filter(|_| random.bool());
        let nodes = last_step.map_or_else(|| script.nodes(), |&step| script.below(vec![step]));
        let (node, number) = random.choice(nodes.into_iter().filter_map(number).collect::<Vec<_>>())?;
        self.attempts.insert(meeting, attempts + 1);
        let (last, next) = ((number, gaps.0[&meeting]), number.checked_add(1)?);
        Some(Approach { meeting, script: script.clone(), node, last, next, trials: 0 })
    }
}

impl Approach<'_> {
    /// The approach after a trial of its next number, unless it has arrived or is going nowhere.
    fn after(self, gaps: &Gaps) -> Option<Self> {
        let ((before, gap_before), tried) = (self.last, self.next);
        let (last, next) = match gaps.0.get(&self.meeting) {
            // The number went too far for the run to come to the comparison.
            None => (self.last, before.midpoint(tried)),
            Some(&gap) if gap == 0.0 || gap == gap_before => return None,
            Some(&gap) => {
                let (step, reach) =
                    (-gap * (tried as f64 - before as f64) / (gap - gap_before), 8.0 + (tried as f64).abs());
                let step = step.clamp(-GROWTH * reach, GROWTH * reach);
                ((tried, gap), tried.saturating_add((step.abs().round().max(1.0) * step.signum()) as i64))
            }
        };
        let goes_on = self.trials < MOST_TRIALS && next != before && next != tried;
        goes_on.then_some(Approach { last, next, trials: self.trials + 1, ..self })
    }
}
