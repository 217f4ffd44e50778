//! The paper's `δ` for arithmetic: the abstract value of a result, and how it is related to the operands.

use scvc_core::table::{Comparison, Op};

use super::products::product_of;
use super::{Atom, Definition, Sum};
use crate::domain::{AbstractValue, Kinds, LAST_SAFE_INTEGER, Range, arithmetic};
use crate::engine::Engine;
use crate::engine::heap::{Outcomes, Path, Question, Value};
use crate::solver::Relation;

impl Engine<'_> {
    pub fn unary(&mut self, mut path: Path, op: Op, operand: Value) -> Outcomes {
        let is_exact = self.kinds(&path, operand).within(Kinds::EXACT);
        let is_whole = self.kinds(&path, operand).within(Kinds::EXACT_INTEGER);
        match op {
            Op::Add1 | Op::Sub1 => {
                let step = self.integer(if op == Op::Add1 { 1 } else { -1 });
                return self.binary(path, Op::Add, operand, step);
            }
            Op::Floor | Op::Ceiling | Op::Round | Op::Truncate if is_whole => return vec![(path, operand)],
            Op::ToExact if is_exact => return vec![(path, operand)],
            Op::Abs if is_exact && self.run.allowance > 1 => {
                let zero = self.integer(0);
                let [negative, other] = self.compare(path, Comparison::Less, operand, zero);
                let negated = negative.map(|path| self.unary(path, Op::Negate, operand)).unwrap_or_default();
                return negated.into_iter().chain(other.map(|path| (path, operand))).collect();
            }
            _ => {}
        }
        if self.tighten(&mut path, operand).is_none() {
            return Vec::new();
        }
        let abstraction = arithmetic::unary(op, self.abstraction(&path, operand));
        let definition =
            (op == Op::Negate && is_exact).then(|| Definition::Number(self.sum_of(&path, operand).negate()));
        if abstraction.is_empty() { Vec::new() } else { vec![(path, self.computed(abstraction, definition))] }
    }

    pub fn binary(&mut self, path: Path, op: Op, first: Value, second: Value) -> Outcomes {
        if !matches!(op, Op::Add | Op::Subtract | Op::Multiply) {
            self.note_thresholds(&path, &[first, second]);
        }
        let is_exact = (self.kinds(&path, first) | self.kinds(&path, second)).within(Kinds::EXACT);
        if is_exact && matches!(op, Op::Min | Op::Max) && self.run.allowance > 2 {
            let (low, high) = if op == Op::Min { (first, second) } else { (second, first) };
            let paths = self.compare(path, Comparison::AtMost, low, high);
            return paths.into_iter().zip([first, second]).filter_map(|(path, value)| Some((path?, value))).collect();
        }
        let mut path = path;
        let result = if is_exact {
            self.exact(&mut path, op, first, second)
        } else {
            self.inexact(&mut path, op, first, second)
        };
        result.map(|result| (path, result)).into_iter().collect()
    }

    fn result_abstraction(&self, path: &Path, op: Op, first: Value, second: Value) -> Option<AbstractValue> {
        let mut abstraction = arithmetic::binary(op, self.abstraction(path, first), self.abstraction(path, second));
        if op == Op::Multiply && first == second && self.kinds(path, first).within(Kinds::REAL) {
            abstraction = abstraction.in_range(Range::at_least(0.0));
            // Only a zero times an infinity makes a NaN, and no number is both.
            if !self.kinds(path, first).contains(Kinds::NAN) {
                abstraction = abstraction.only(!Kinds::NAN);
            }
        }
        (!abstraction.is_empty()).then_some(abstraction)
    }

    fn inexact(&mut self, path: &mut Path, op: Op, first: Value, second: Value) -> Option<Value> {
        let question = Question::Inexact(op, first, second);
        if let Some(known) = path.answer(&question) {
            return Some(known);
        }
        self.tighten(path, first)?;
        self.tighten(path, second)?;
        let mut abstraction = self.result_abstraction(path, op, first, second)?;
        if op == Op::Subtract && abstraction.may_be_zero() && self.differ_after_rounding(path, first, second) {
            abstraction = Some(abstraction.without_zero()).filter(|it| !it.is_empty())?;
        }
        if let Some(sum) = self.unrounded_sum(path, op, [first, second]) {
            let abstraction = abstraction.in_range(self.interval(path, &sum));
            return (!abstraction.is_empty()).then(|| self.computed(abstraction, Some(Definition::Number(sum))));
        }
        let result = self.computed(abstraction, None);
        let is_ordered = [first, second, result].iter().all(|&value| self.kinds(path, value).within(Kinds::ORDERED));
        if self.run.level.relations {
            path.remember(question, result);
            if is_ordered {
                self.relate_rounded(path, op, [first, second], result)?;
            }
        }
        Some(result)
    }

    /// Whether the path has compared two reals and found them unequal, and subtracting rounds neither beforehand. The
    /// difference is then no zero, since that of two floats never underflows.
    fn differ_after_rounding(&self, path: &Path, first: Value, second: Value) -> bool {
        let is_kept = |value, other| {
            let exact = self.abstraction(path, value).only(Kinds::EXACT);
            let is_small = exact.kinds().within(Kinds::EXACT_INTEGER) && exact.range().magnitude() < LAST_SAFE_INTEGER;
            exact.is_empty() || is_small || !self.kinds(path, other).intersects(Kinds::FLOAT)
        };
        let kinds = self.kinds(path, first) | self.kinds(path, second);
        if !(kinds.within(Kinds::REAL) && is_kept(first, second) && is_kept(second, first)) {
            return false;
        }
        let are_these = |a, b| self.surely_same(path, a, first) && self.surely_same(path, b, second);
        let was_answered = path.answers().any(|(question, answer)| {
            matches!(*question, Question::Inexact(Op::Compare(Comparison::Equal), a, b)
                if answer == Value::FALSE && (are_these(a, b) || are_these(b, a)))
        });
        let difference =
            kinds.within(Kinds::ORDERED).then(|| self.sum_of(path, first).minus(&self.sum_of(path, second)));
        let mut strict =
            path.constraints.iter().filter(|it| matches!(it.relation, Relation::NotZero | Relation::AboveZero));
        was_answered || difference.flatten().is_some_and(|sum| strict.any(|it| it.sum == sum || it.sum == sum.negate()))
    }

    /// The sum or difference of two integers, if they are so small that floats hold it exactly.
    fn unrounded_sum(&self, path: &Path, op: Op, operands: [Value; 2]) -> Option<Sum> {
        let is_small = |abstraction: &AbstractValue| {
            abstraction.kinds().within(Kinds::INTEGER) && abstraction.range().magnitude() < LAST_SAFE_INTEGER / 2.0
        };
        let sign = match op {
            _ if !operands.iter().all(|&operand| is_small(self.abstraction(path, operand))) => return None,
            Op::Add => 1,
            Op::Subtract => -1,
            _ => return None,
        };
        self.sum_of(path, operands[0]).plus_times(sign, &self.sum_of(path, operands[1]))
    }

    /// Rounding never passes a float, so adding a number of known sign moves a number that way, unless
    /// that number must first be rounded itself.
    fn relate_rounded(&mut self, path: &mut Path, op: Op, operands: [Value; 2], result: Value) -> Option<()> {
        let orders = match op {
            Op::Add => &[(0, 1, 1), (1, 0, 1)][..],
            Op::Subtract => &[(0, 1, -1)],
            _ => &[],
        };
        for &(base, step, sign) in orders {
            let is_kept = self.kinds(path, operands[base]).within(Kinds::FLOAT)
                || self.kinds(path, operands[step]).within(Kinds::EXACT);
            let step = self.abstraction(path, operands[step]).range();
            let direction = if step.low.at >= 0.0 {
                sign
            } else if step.high.at <= 0.0 {
                -sign
            } else {
                0
            };
            if direction != 0 && is_kept {
                let moved = self.sum_of(path, result).minus(&self.sum_of(path, operands[base]));
                self.assume_all(path, [moved.and_then(|moved| moved.times(direction))], Relation::AtLeastZero)?;
            }
        }
        Some(())
    }

    fn exact(&mut self, path: &mut Path, op: Op, first: Value, second: Value) -> Option<Value> {
        if !matches!(op, Op::Add | Op::Subtract) {
            self.tighten(path, first)?;
            self.tighten(path, second)?;
        }
        let known = |value| {
            let constant = Sum::of(Atom::Number(value), self.abstraction(path, value).range()).as_constant();
            constant.map_or_else(|| self.sum_of(path, value), Sum::constant)
        };
        let (a, b) = (known(first), known(second));
        let mut abstraction = self.result_abstraction(path, op, first, second)?;
        let linear = match (op, a.as_constant(), b.as_constant()) {
            (Op::Add, ..) => a.plus_times(1, &b),
            (Op::Subtract, ..) => a.minus(&b),
            (Op::Multiply, Some(factor), _) => b.times(factor),
            (Op::Multiply, _, Some(factor)) => a.times(factor),
            (Op::Shift, _, Some(bits @ 0..=20)) => a.times(1 << bits),
            (Op::Divide, ..) if a == b => Some(Sum::constant(1)),
            _ => None,
        };
        if let Some(sum) = linear {
            abstraction = abstraction.in_range(self.interval(path, &sum));
            return (!abstraction.is_empty()).then(|| self.computed(abstraction, Some(Definition::Number(sum))));
        }
        let question = if op == Op::Multiply { product_of(&a, &b) } else { Question::Exact(op, a.clone(), b.clone()) };
        if let Some(known) = path.answer(&question) {
            return Some(known);
        }
        if op == Op::Multiply && a == b {
            abstraction = abstraction.in_range(Range::at_least(0.0));
        }
        let result = (!abstraction.is_empty()).then(|| self.computed(abstraction, None))?;
        path.remember(question, result);
        if self.abstraction(path, result).range().as_point().is_none() {
            self.relate(path, op, [(first, a), (second, b)], result)?;
        }
        Some(result)
    }

    /// Records the linear facts that follow from an exact operation that is not linear.
    fn relate(&mut self, path: &mut Path, op: Op, operands: [(Value, Sum); 2], result: Value) -> Option<()> {
        let [left, right] = [0, 1].map(|index| self.abstraction(path, operands[index].0).range());
        let [(_, a), (_, b)] = &operands;
        let r = Sum::atom(Atom::Number(result));
        let divisor = match (op, b.as_constant()) {
            (Op::Shift, Some(bits @ -20..0)) => Some(1 << -bits),
            (Op::Shift, _) => None,
            (_, divisor) => divisor,
        };
        let facts = match (op, divisor) {
            (Op::Divide, Some(divisor)) => return self.assume_all(path, [a.plus_times(-divisor, &r)], Relation::Zero),
            (Op::Quotient | Op::Shift, Some(divisor @ 1..)) => {
                let left_over = a.plus_times(-divisor, &r);
                let least = if op == Op::Shift || left.low.at >= 0.0 { 0 } else { 1 - divisor };
                let most = if op == Op::Quotient && left.high.at <= 0.0 { 0 } else { divisor - 1 };
                vec![
                    left_over.clone().and_then(|sum| sum.plus(-least)),
                    left_over.and_then(|sum| sum.negate().plus(most)),
                ]
            }
            (Op::Quotient | Op::Divide, _) if left.low.at >= 0.0 && right.low.at >= 1.0 => vec![a.minus(&r)],
            (Op::Remainder | Op::Modulo, _) if right.low.at > 0.0 => {
                let below_divisor = b.minus(&r).and_then(|sum| sum.plus(-1));
                vec![below_divisor, (left.low.at >= 0.0).then(|| a.minus(&r)).flatten()]
            }
            (Op::BitAnd, _) => {
                [(left, a), (right, b)].map(|(range, sum)| sum.minus(&r).filter(|_| range.low.at >= 0.0)).into()
            }
            (Op::Min, _) => vec![a.minus(&r), b.minus(&r)],
            (Op::Max, _) => vec![r.minus(a), r.minus(b)],
            (Op::Multiply, _) if self.run.level.relations => {
                let is_whole = self.kinds(path, result).within(Kinds::EXACT_INTEGER);
                self.bound_product(path, &r, a, b)?;
                // The square of an integer is no nearer to zero than the integer.
                if is_whole && a == b { vec![r.minus(a), r.plus_times(1, a)] } else { Vec::new() }
            }
            _ => Vec::new(),
        };
        self.assume_all(path, facts, Relation::AtLeastZero)
    }

    pub fn assume_all(
        &mut self,
        path: &mut Path,
        sums: impl IntoIterator<Item = Option<Sum>>,
        relation: Relation,
    ) -> Option<()> {
        sums.into_iter().flatten().try_for_each(|sum| self.assume(path, sum, relation))
    }
}
