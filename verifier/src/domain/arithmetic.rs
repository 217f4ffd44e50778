//! What arithmetic gives on abstract values, with Racket's real numbers.
//!
//! Each operand is taken apart into its exact numbers and its floats, and the four combinations are
//! worked out apart. Rounding to a float never crosses a float, so a float result lies in the
//! closure of the range of exact results; that is where it loses strict bounds and gains infinities.

use scvc_core::table::Op;

use super::{AbstractValue, Bound, Kinds, Range};

/// Adding a number below this to a finite float cannot overflow.
const HARMLESS: f64 = 1e290;

/// The result of `op` on operands that have passed its checks.
pub fn binary(op: Op, first: &AbstractValue, second: &AbstractValue) -> AbstractValue {
    if (first.kinds | second.kinds).contains(Kinds::COMPLEX) {
        return AbstractValue::of(Kinds::NUMBER);
    }
    if op == Op::Subtract {
        return binary(Op::Add, first, &unary(Op::Negate, second));
    }
    let [first_exact, second_exact] = [first, second].map(|abstraction| abstraction.only(Kinds::EXACT));
    let [first_float, second_float] = [first, second].map(|abstraction| abstraction.only(Kinds::FLOAT));
    let mut result = AbstractValue::default();
    if !first_exact.is_empty() && !second_exact.is_empty() {
        result = exact(op, &first_exact, &second_exact);
    }
    let inexact = [(&first_float, &second_float), (&first_exact, &second_float), (&first_float, &second_exact)];
    for (first, second) in inexact.into_iter().filter(|(first, second)| !first.is_empty() && !second.is_empty()) {
        result = result.join(&float(op, &to_float(first), &to_float(second)));
        if may_give_exact_zero(op, first, second) {
            result = result.join(&AbstractValue::number(Kinds::EVEN, Range::point(0.0)));
        }
    }
    result
}

/// Racket answers `(* 0 1.5)`, `(/ 0 1.5)` and `(modulo 5.0 1)` with an exact zero.
fn may_give_exact_zero(op: Op, first: &AbstractValue, second: &AbstractValue) -> bool {
    let exact_zero = |abstraction: &AbstractValue| abstraction.kinds.contains(Kinds::EVEN) && abstraction.may_be_zero;
    match op {
        Op::Multiply => exact_zero(first) || exact_zero(second),
        Op::Divide | Op::Quotient => exact_zero(first),
        Op::Remainder | Op::Modulo => exact_zero(first) || second.kinds.contains(Kinds::ODD),
        _ => false,
    }
}

fn exact(op: Op, first: &AbstractValue, second: &AbstractValue) -> AbstractValue {
    let (a, b) = (first.range, second.range);
    let integers = (first.kinds | second.kinds).within(Kinds::EXACT_INTEGER);
    let by_parity = |rule: fn(bool, bool) -> bool| {
        let pairs = first.kinds.iter().flat_map(|a| second.kinds.iter().map(move |b| (a, b)));
        let odd = pairs.map(|(a, b)| rule(a == Kinds::ODD, b == Kinds::ODD));
        if integers { odd.map(|odd| if odd { Kinds::ODD } else { Kinds::EVEN }).collect() } else { Kinds::EXACT }
    };
    let nonzero_if =
        |nonzero: bool, abstraction: AbstractValue| if nonzero { abstraction.without_zero() } else { abstraction };
    match op {
        Op::Add => AbstractValue::number(by_parity(|a, b| a ^ b), a.add(b)),
        Op::Multiply => nonzero_if(
            !first.may_be_zero && !second.may_be_zero,
            AbstractValue::number(by_parity(|a, b| a & b), a.multiply(b)),
        ),
        Op::Divide => {
            let halves = first.kinds == Kinds::EVEN && b.as_point() == Some(2.0);
            let kinds = if halves { Kinds::EXACT_INTEGER } else { Kinds::EXACT };
            nonzero_if(!first.may_be_zero, AbstractValue::number(kinds, ratio(a, b)))
        }
        Op::Quotient => AbstractValue::number(Kinds::EXACT_INTEGER, quotient(a, b)),
        Op::Remainder | Op::Modulo => {
            let kinds = if second.kinds == Kinds::EVEN { first.kinds } else { Kinds::EXACT_INTEGER };
            AbstractValue::number(kinds, remainder(op, a, b))
        }
        Op::Min => AbstractValue::number(first.kinds | second.kinds, a.minimum(b)),
        Op::Max => AbstractValue::number(first.kinds | second.kinds, a.maximum(b)),
        Op::BitAnd => AbstractValue::number(by_parity(|a, b| a & b), bit_and(a, b)),
        Op::BitOr => AbstractValue::number(by_parity(|a, b| a | b), same_width(a, b)),
        Op::BitXor => AbstractValue::number(by_parity(|a, b| a ^ b), same_width(a, b)),
        Op::Shift => AbstractValue::number(Kinds::EXACT_INTEGER, shift(a, b)),
        _ => AbstractValue::of(Kinds::NUMBER),
    }
}

fn float(op: Op, first: &AbstractValue, second: &AbstractValue) -> AbstractValue {
    let (a, b) = (first.range, second.range);
    let both = first.kinds | second.kinds;
    let nan_if = |possible: bool| if possible || both.contains(Kinds::NAN) { Kinds::NAN } else { Kinds::empty() };
    if a.is_empty() || b.is_empty() {
        return AbstractValue::of(Kinds::NAN);
    }
    let infinite = |abstraction: &AbstractValue| abstraction.kinds.contains(Kinds::INFINITY);
    let whole = if both.contains(Kinds::BROKEN_FLOAT) { Kinds::FINITE_FLOAT } else { Kinds::WHOLE_FLOAT };
    let (kinds, range) = match op {
        Op::Add => {
            let cancel = |a: Range, b: Range| a.contains(f64::INFINITY) && b.contains(f64::NEG_INFINITY);
            (whole | nan_if(cancel(a, b) || cancel(b, a)), float_sum(a, b))
        }
        Op::Multiply => {
            let undefined = (infinite(first) && second.may_be_zero) || (infinite(second) && first.may_be_zero);
            let shrinks = !both.contains(Kinds::INFINITY) && a.magnitude().min(b.magnitude()) <= 1.0;
            let range = a.multiply(b).closed();
            (whole | nan_if(undefined), if shrinks { range.meet(Range::FINITE) } else { range })
        }
        Op::Divide => {
            let undefined = (infinite(first) && infinite(second)) || (first.may_be_zero && second.may_be_zero);
            let shrinks = !infinite(first) && b.abs().low.at >= 1.0;
            let range = if b.contains(0.0) { Range::ALL } else { a.multiply(b.reciprocal()).closed() };
            (Kinds::FINITE_FLOAT | nan_if(undefined), if shrinks { range.meet(Range::FINITE) } else { range })
        }
        Op::Min => (both, a.minimum(b)),
        Op::Max => (both, a.maximum(b)),
        // An operand is infinite here only if it was an exact integer too large for a float.
        Op::Quotient | Op::Remainder | Op::Modulo if both.contains(Kinds::INFINITY) => (Kinds::FLOAT, Range::ALL),
        Op::Quotient => (Kinds::WHOLE_FLOAT, quotient(a, b).closed().meet(Range::FINITE)),
        Op::Remainder | Op::Modulo => (Kinds::WHOLE_FLOAT, remainder(op, a, b).closed().meet(Range::FINITE)),
        _ => (Kinds::FLOAT, Range::ALL),
    };
    let result = AbstractValue::number(kinds | Kinds::INFINITY, range);
    // A product is no smaller than one factor if the other is at least 1 in size, so it cannot underflow.
    let keeps_size = |factor: Range, other: &AbstractValue| factor.abs().low.at >= 1.0 && !other.may_be_zero;
    if op == Op::Multiply && (keeps_size(a, second) || keeps_size(b, first)) { result.without_zero() } else { result }
}

fn float_sum(a: Range, b: Range) -> Range {
    let low = |a: Range, b: Range| {
        let exact = a.add(b).low;
        let overflows = a.low.at < -HARMLESS && b.low.at < -HARMLESS;
        // A sum of floats is zero only if it is exactly so.
        let stays_open = exact.at == 0.0 || (exact.at == f64::NEG_INFINITY && !overflows);
        if stays_open { exact } else { Bound::closed(exact.at) }
    };
    Range::from(low(a, b)).meet(Range::from(low(a.negate(), b.negate())).negate())
}

fn ratio(a: Range, b: Range) -> Range {
    match (a.as_integer(), b.as_integer()) {
        (Some(a), Some(b)) if b != 0 && a % b == 0 => Range::integer(a / b),
        _ => a.multiply(b.reciprocal()),
    }
}

fn quotient(a: Range, b: Range) -> Range {
    let by_sign = [b.meet(Range::at_least(1.0)), b.meet(Range::at_most(-1.0))];
    let parts = by_sign.into_iter().filter(|b| !b.is_empty());
    parts.map(|b| ratio(a, b).map(f64::trunc)).fold(Range::EMPTY, Range::join)
}

/// A remainder has the sign of the dividend and is no larger; a modulus has that of the divisor.
fn remainder(op: Op, a: Range, b: Range) -> Range {
    if let (Some(a), Some(b @ 1..)) = (a.as_integer(), b.as_integer()) {
        return Range::integer(if op == Op::Modulo { a.rem_euclid(b) } else { a % b });
    }
    let smaller = Range { low: Bound::open(-b.magnitude()), high: Bound::open(b.magnitude()) };
    let like_dividend = op == Op::Remainder || (a.low.at >= 0.0 && b.low.at >= 0.0);
    smaller.meet(if like_dividend { a } else { b }.join(Range::point(0.0)))
}

fn bit_and(a: Range, b: Range) -> Range {
    if let Some((a, b)) = a.as_integer().zip(b.as_integer()) {
        return Range::integer(a & b);
    }
    let masks = [a, b].into_iter().filter(|range| range.low.at >= 0.0);
    masks.map(|mask| mask.join(Range::point(0.0))).fold(same_width(a, b), Range::meet)
}

/// The integers that need no more bits than those of `a` and `b`.
fn same_width(a: Range, b: Range) -> Range {
    let both = a.join(b);
    let fits = both.magnitude() < super::LAST_SAFE_INTEGER;
    let limit = if fits { (both.magnitude() as u64 + 1).next_power_of_two() as f64 } else { f64::INFINITY };
    Range { low: Bound::closed(if both.low.at >= 0.0 { 0.0 } else { -limit }), high: Bound::open(limit) }
}

fn shift(a: Range, by: Range) -> Range {
    const WIDEST: f64 = 200.0;
    let power = |at: f64| Bound::closed(2f64.powi(at as i32));
    let low = if by.low.at < -WIDEST { Bound::open(0.0) } else { power(by.low.at.min(WIDEST)) };
    let high = if by.high.at > WIDEST { Bound::open(f64::INFINITY) } else { power(by.high.at.max(-WIDEST)) };
    a.multiply(Range { low, high }).map(f64::floor)
}

/// The floats that the reals of `abstraction` round to.
fn to_float(abstraction: &AbstractValue) -> AbstractValue {
    let exact = abstraction.only(Kinds::EXACT);
    if exact.is_empty() {
        return abstraction.clone();
    }
    let integers = exact.kinds.within(Kinds::EXACT_INTEGER);
    let kinds = if integers { Kinds::WHOLE_FLOAT } else { Kinds::FINITE_FLOAT };
    let rounded = AbstractValue::number(kinds | Kinds::INFINITY, exact.range.closed());
    let rounded = if integers && !exact.may_be_zero { rounded.without_zero() } else { rounded };
    rounded.join(&abstraction.only(Kinds::FLOAT))
}

/// The result of `op` on an operand that has passed its checks.
pub fn unary(op: Op, operand: &AbstractValue) -> AbstractValue {
    let AbstractValue { kinds, range, may_be_zero, .. } = *operand;
    if kinds.contains(Kinds::COMPLEX) {
        return AbstractValue::of(if op == Op::ToInexact { Kinds::FLOAT | Kinds::COMPLEX } else { Kinds::NUMBER });
    }
    let moved = |kinds, range| AbstractValue { kinds, range, may_be_zero, ..AbstractValue::default() }.normalized();
    let adding = |wanted: Kinds, added: Kinds| if kinds.intersects(wanted) { added } else { Kinds::empty() };
    let whole = (kinds - Kinds::FRACTION - Kinds::BROKEN_FLOAT)
        | adding(Kinds::FRACTION, Kinds::EXACT_INTEGER)
        | adding(Kinds::BROKEN_FLOAT, Kinds::WHOLE_FLOAT);
    match op {
        _ if range.is_empty() => AbstractValue::of(kinds),
        Op::Negate => moved(kinds, range.negate()),
        Op::Abs => moved(kinds, range.abs()),
        Op::Floor => AbstractValue::number(whole, range.map(f64::floor)),
        Op::Ceiling => AbstractValue::number(whole, range.map(f64::ceil)),
        Op::Truncate => AbstractValue::number(whole, range.map(f64::trunc)),
        Op::Round => AbstractValue::number(whole, range.map(f64::round_ties_even)),
        Op::ToInexact => AbstractValue { marks: Default::default(), ..to_float(operand) },
        Op::ToExact => {
            let fractions = adding(Kinds::FRACTION | Kinds::BROKEN_FLOAT, Kinds::FRACTION);
            moved(adding(Kinds::INTEGER, Kinds::EXACT_INTEGER) | fractions, range)
        }
        Op::Sqrt => square_root(operand),
        _ => AbstractValue::of(Kinds::NUMBER),
    }
}

fn square_root(operand: &AbstractValue) -> AbstractValue {
    let radicands = operand.range.meet(Range::at_least(0.0));
    let mut kinds = Kinds::FINITE_FLOAT | Kinds::INFINITY | (operand.kinds & Kinds::NAN);
    if operand.kinds.intersects(Kinds::EXACT) {
        kinds |= if operand.kinds.contains(Kinds::FRACTION) { Kinds::EXACT } else { Kinds::EXACT_INTEGER };
    }
    if operand.range.low.at < 0.0 {
        kinds |= Kinds::COMPLEX;
    }
    if radicands.is_empty() {
        return AbstractValue::number(kinds, Range::EMPTY);
    }
    // Two steps outwards cover the rounding of an exact radicand and that of its root.
    let low = radicands.low.at.sqrt().next_down().next_down().max(0.0);
    let finite = operand.kinds.within(Kinds::FINITE_FLOAT | Kinds::NAN);
    let high = radicands.high.at.sqrt().next_up().next_up();
    AbstractValue::number(kinds, Range { low: Bound::closed(low), high: Bound { at: high, open: finite } })
}

#[cfg(test)]
mod tests {
    use scvc_scalars::Number;

    use super::*;

    const SAMPLES: &str = "0 1 -1 2 -7 9007199254740993 -1000000000000000000000001 1/3 -5/2 #e1e400 #e-1e400 #e1e-400 \
                           0.0 -0.0 1.0 -3.0 0.1 -2.5 1e20 1.7e308 -1.7e308 5e-324 +inf.0 -inf.0 +nan.0";

    /// Each sample with abstract values that hold it: its own, its sign's, and its kind's.
    fn samples() -> Vec<(Number, AbstractValue)> {
        let numbers = SAMPLES.split_whitespace().map(|text| Number::parse(text, 10).expect("a number"));
        let abstractions = |number: Number| {
            let own = AbstractValue::of_number(&number);
            let sides = [Range::from(own.range.low), Range::up_to(own.range.high), Range::ALL];
            let wider = sides.map(|range| AbstractValue::number(own.kinds, range));
            wider.into_iter().chain([own]).map(move |abstraction| (number.clone(), abstraction))
        };
        numbers.flat_map(abstractions).collect()
    }

    fn holds(abstraction: &AbstractValue, number: &Number) -> bool {
        !abstraction.meet(&AbstractValue::of_number(number)).is_empty()
    }

    #[test]
    fn every_result_of_two_operands_has_the_predicted_abstraction() {
        type Operation = fn(&Number, &Number) -> Number;
        let operations: [(Op, Kinds, Operation); 12] = [
            (Op::Add, Kinds::REAL, Number::add),
            (Op::Subtract, Kinds::REAL, Number::subtract),
            (Op::Multiply, Kinds::REAL, Number::multiply),
            (Op::Divide, Kinds::REAL, Number::divide),
            (Op::Min, Kinds::REAL, Number::minimum),
            (Op::Max, Kinds::REAL, Number::maximum),
            (Op::Quotient, Kinds::INTEGER, Number::quotient),
            (Op::Remainder, Kinds::INTEGER, Number::remainder),
            (Op::Modulo, Kinds::INTEGER, Number::modulo),
            (Op::BitAnd, Kinds::EXACT_INTEGER, Number::bit_and),
            (Op::BitOr, Kinds::EXACT_INTEGER, Number::bit_or),
            (Op::BitXor, Kinds::EXACT_INTEGER, Number::bit_xor),
        ];
        let samples = samples();
        for (op, kinds, operation) in operations {
            let fitting = || samples.iter().filter(move |(_, abstraction)| abstraction.kinds.within(kinds));
            for ((a, first), (b, second)) in fitting().flat_map(|a| fitting().map(move |b| (a, b))) {
                if (kinds == Kinds::INTEGER && b.is_zero()) || (op == Op::Divide && b.is_exact_zero()) {
                    continue;
                }
                let (result, abstraction) = (operation(a, b), binary(op, first, second));
                assert!(holds(&abstraction, &result), "{op:?} of {a} and {b} is {result}, not in {abstraction:?}");
            }
        }
    }

    #[test]
    fn every_result_of_one_operand_has_the_predicted_abstraction() {
        type Operation = fn(&Number) -> Number;
        let operations: [(Op, Operation); 8] = [
            (Op::Negate, Number::negate),
            (Op::Abs, Number::abs),
            (Op::Floor, Number::floor),
            (Op::Ceiling, Number::ceiling),
            (Op::Round, Number::round),
            (Op::Truncate, Number::truncate),
            (Op::Sqrt, Number::sqrt),
            (Op::ToInexact, Number::to_inexact),
        ];
        for (op, operation) in operations {
            for (number, operand) in samples() {
                let (result, abstraction) = (operation(&number), unary(op, &operand));
                assert!(holds(&abstraction, &result), "{op:?} of {number} is {result}, not in {abstraction:?}");
            }
        }
    }
}
