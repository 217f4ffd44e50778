//! Holds the analysis against concrete arithmetic: whatever it predicts for some types must be true of all numbers
//! that belong to them.

mod samples;

use scvc_core::table::Comparison::{AtLeast, AtMost, Equal, Greater, Less};
use scvc_core::table::{Comparison, Kind, Op};
use scvc_scalars::Number;
use scvc_scalars::number::FloatFunction;

use self::samples::{Sample, contains, each_pair, kind_of, value_pairs};
use super::{Knowledge, arithmetic_type, may_overflow};
use crate::ir::*;

const UNARY: [Op; 10] = {
    use Op::*;
    [Negate, Abs, Sqrt, Floor, Ceiling, Round, Truncate, ToInexact, ToExact, Float(FloatFunction::Sin)]
};
const BINARY: [Op; 13] = {
    use Op::*;
    [Add, Subtract, Multiply, Divide, Min, Max, Quotient, Remainder, Modulo, BitAnd, BitOr, BitXor, Shift]
};
const COMPARISONS: [Comparison; 5] = [Less, AtMost, Equal, AtLeast, Greater];

/// A shift by more is taken to be by this much, which gives the same kind of result in less memory.
const LONGEST_SHIFT: Number = Number::Small(200);

/// Gives nothing if the operands do not pass the operation's checks.
fn compute(op: Op, x: &Number, y: &Number) -> Option<Number> {
    let both = |test: fn(&Number) -> bool| test(x) && test(y);
    let can_divide = both(Number::is_integer) && !y.is_zero();
    Some(match op {
        Op::Add => x.add(y),
        Op::Subtract => x.subtract(y),
        Op::Multiply => x.multiply(y),
        Op::Divide if !y.is_exact_zero() => x.divide(y),
        Op::Negate => x.negate(),
        Op::Sqrt => x.sqrt(),
        Op::ToInexact => x.to_inexact(),
        _ if !both(Number::is_real) => return None,
        Op::Abs => x.abs(),
        Op::Min => x.minimum(y),
        Op::Max => x.maximum(y),
        Op::Floor => x.floor(),
        Op::Ceiling => x.ceiling(),
        Op::Round => x.round(),
        Op::Truncate => x.truncate(),
        Op::ToExact if x.is_rational() => x.to_exact(),
        Op::Float(function) if !x.is_exact() => Number::Float(function.apply(&[x.to_f64()])),
        Op::Quotient if can_divide => x.quotient(y),
        Op::Remainder if can_divide => x.remainder(y),
        Op::Modulo if can_divide => x.modulo(y),
        _ if !both(Number::is_exact_integer) => return None,
        Op::BitAnd => x.bit_and(y),
        Op::BitOr => x.bit_or(y),
        Op::BitXor => x.bit_xor(y),
        Op::Shift => x.shift(&y.minimum(&LONGEST_SHIFT))?,
        _ => return None,
    })
}

/// Gives nothing if the test cannot be asked of these operands.
fn answer(test: Test, x: &Number, y: &Number) -> Option<bool> {
    let is_between = |low, high| x.is_fixnum() && matches!(x, Number::Small(small) if (low..=high).contains(small));
    Some(match test {
        Test::Compare(comparison) if comparison == Equal || (x.is_real() && y.is_real()) => {
            x.compare(y).is_some_and(|order| match comparison {
                Less => order.is_lt(),
                AtMost => order.is_le(),
                Equal => order.is_eq(),
                AtLeast => order.is_ge(),
                Greater => order.is_gt(),
            })
        }
        Test::Eq if x.is_fixnum() || y.is_fixnum() => x.is_eqv(y),
        Test::Eqv | Test::Equal => x.is_eqv(y),
        Test::Even | Test::Odd if x.is_integer() => x.is_even() == (test == Test::Even),
        Test::Index if let (Number::Small(length @ 0..), true) = (y, y.is_fixnum()) => is_between(0, length - 1),
        Test::Between(low, high) => is_between(low, high),
        Test::U64 => x.is_natural() && x.integer_length() <= 64,
        Test::Among(kinds) => kinds.contains(kind_of(x)),
        Test::Is(kind) => scvc_eval::Value::from(x.clone()).is(kind),
        _ => return None,
    })
}

/// Visits knowledge of two locals, which have the types of each pair of samples in turn.
fn each_knowledge(mut visit: impl FnMut(&mut Knowledge, [Atom; 2], &Sample, &Sample)) {
    let (tables, function) = (Tables::default(), Function::new(String::new(), Role::Internal, 2));
    let locals = [function.parameters()[0], function.parameters()[1]];
    let mut knowledge = Knowledge::new(&tables, &function);
    each_pair(|first, second| {
        knowledge.define(locals[0], first.known);
        knowledge.define(locals[1], second.known);
        visit(&mut knowledge, locals.map(Atom::Local), first, second);
    });
}

fn assert_predicted<'n>(
    op: Op,
    types: [&Type; 2],
    same: bool,
    operands: impl Iterator<Item = (&'n Number, &'n Number)>,
) {
    let [first, second] = types;
    let (predicted, is_checked) = (arithmetic_type(op, first, second, same), may_overflow(op, first, second));
    for (x, y) in operands {
        let Some(result) = compute(op, x, y) else { continue };
        let case = || format!("{op:?} of {x} in {first} and {y} in {second} gives {result}");
        assert!(contains(&predicted, &result), "{}, which is not in {predicted}", case());
        let overflows = x.is_fixnum() && y.is_fixnum() && Kinds::BIG.contains(kind_of(&result));
        assert!(is_checked || !overflows, "{}, but has no overflow check", case());
    }
}

#[test]
fn results_have_the_predicted_type_and_no_overflow_is_missed() {
    each_pair(|first, second| {
        BINARY
            .into_iter()
            .for_each(|op| assert_predicted(op, [&first.known, &second.known], false, value_pairs(first, second)));
    });
}

#[test]
fn the_same_holds_of_one_operand_or_of_one_value_twice() {
    each_pair(|_, only| {
        for op in UNARY.into_iter().chain(BINARY) {
            assert_predicted(op, [&only.known; 2], true, only.values.iter().map(|value| (value, value)));
        }
    });
}

#[test]
fn an_overflow_check_goes_exactly_where_the_bounds_allow() {
    let (most, least) = (scvc_abi::FIXNUM_MAX, scvc_abi::FIXNUM_MIN);
    let cases = [
        (Op::Add, (0, most - 1), (0, 1), (0, 2)),
        (Op::Subtract, (least + 1, 0), (0, 1), (0, 2)),
        (Op::Multiply, (0, 1 << 30), (0, (1 << 30) - 1), (0, 1 << 30)),
        (Op::Quotient, (least, 0), (1, 2), (-1, 2)),
        (Op::Shift, (0, 1), (0, 59), (0, 60)),
    ];
    for (op, first, safe, risky) in cases {
        let [first, safe, risky] = [first, safe, risky].map(|(low, high)| Type::fixnums(low, high));
        assert!(!may_overflow(op, &first, &safe) && may_overflow(op, &first, &risky), "{op:?}");
    }
}

#[test]
fn only_a_counter_that_moves_by_one_stays_a_counter() {
    let counter = Type::fixnums(0, 1).widen(&Type::fixnums(0, 1 << 50));
    let plus = |known: &Type, step| arithmetic_type(Op::Add, known, &Type::fixnums(step, step), false);
    assert_eq!((counter.high, plus(&counter, 1).high), (COUNTER_BOUND, COUNTER_BOUND));
    assert_eq!(plus(&counter, 2).high, COUNTER_BOUND + 2);
    let near = Type::fixnums(0, COUNTER_BOUND - 1);
    for impostor in [plus(&near, 1), counter.join(&near), Type::fixnums(0, 1).widen(&near), counter.meet(&near)] {
        assert!(plus(&plus(&impostor, 1), 1).high > COUNTER_BOUND, "{impostor} is taken for a counter");
    }
}

#[test]
fn a_test_keeps_the_values_that_give_its_answer() {
    let kinds = {
        use Kind::*;
        [Real, Rational, Integer, ExactInteger, Natural, PositiveInteger, Fixnum, Byte, Float, ExactRational]
    };
    let others =
        [Test::Eq, Test::Eqv, Test::Equal, Test::Even, Test::Odd, Test::Index, Test::U64, Test::Among(Kinds::FLOAT)];
    each_knowledge(|knowledge, operands, first, second| {
        let between = Test::Between(second.known.low, second.known.high);
        for test in COMPARISONS.map(Test::Compare).into_iter().chain(kinds.map(Test::Is)).chain(others).chain([between])
        {
            if test == Test::Index && !(second.known.is(Kinds::FIXNUM) && second.known.low >= 0) {
                continue;
            }
            let decided = knowledge.decide(test, &operands);
            let refined = [false, true].map(|answer| {
                knowledge.assume(test, &operands, answer);
                let types = operands.map(|operand| knowledge.of(operand));
                knowledge.leave();
                types
            });
            for (x, y) in value_pairs(first, second) {
                let Some(answer) = answer(test, x, y) else { continue };
                let case = || format!("{test} of {x} in {} and {y} in {} is {answer}", first.known, second.known);
                let [left, right] = &refined[usize::from(answer)];
                assert!(decided != Some(!answer), "{}, but is decided otherwise", case());
                assert!(contains(left, x) && contains(right, y), "{}, but leaves {left} and {right}", case());
            }
        }
    });
}

#[test]
fn one_comparison_decides_another_only_as_the_numbers_do() {
    let tests = COMPARISONS.map(Test::Compare);
    each_knowledge(|knowledge, [left, right], first, second| {
        let (x, y) = (&first.values[first.values.len() - 1], &second.values[0]);
        for (known, given) in tests.into_iter().filter_map(|test| Some((test, answer(test, x, y)?))) {
            knowledge.assume(known, &[left, right], given);
            for asked in tests {
                for (operands, actual) in [([left, right], answer(asked, x, y)), ([right, left], answer(asked, y, x))] {
                    let both = knowledge.decide(asked, &operands).zip(actual);
                    assert!(
                        both.is_none_or(|(decided, actual)| decided == actual),
                        "{asked} after {known} of {x} and {y}"
                    );
                }
            }
            knowledge.leave();
        }
    });
}

#[test]
fn operations_on_types_lose_no_value() {
    each_pair(|Sample { known: first, values }, Sample { known: second, .. }| {
        let upper = [first.join(second), second.join(first), first.widen(second), second.widen(first)];
        for value in values {
            let lower = if contains(second, value) { first.meet(second) } else { first.without(second) };
            assert!(
                upper.iter().chain([&lower]).all(|known| contains(known, value)),
                "{value} in {first}, with {second}"
            );
        }
    });
}
