use scvc_scalars::{Failure, Number};

use super::*;
use crate::arithmetic::*;

/// Integers around the edges of words and limbs, and a few other numbers.
fn sample(turn: &Turn) -> Value {
    let limb = |turn: &Turn| [0, 1, u64::MAX, 1 << 63, 1 << 60, turn.random(), turn.random() >> 40][turn.below(7)];
    let length = [1, 1, 1, 2, 2, 3, 4, 4, 9, 17, 60][turn.below(11)];
    Value::from_limbs(turn.below(2) == 0, length, |limbs| limbs.fill_with(|| limb(turn)))
}

type Operation = (fn(Value, Value) -> Result<Value, Failure>, fn(&Number, &Number) -> Number);

fn agree((ours, reference): Operation, a: Value, b: Value) {
    let expected = reference(&a.to_number(), &b.to_number());
    let result = ours(a, b).unwrap();
    assert_eq!(result.to_number(), expected, "of {} and {}", a.to_number(), b.to_number());
    assert_eq!(result.is_fixnum(), expected.is_fixnum());
}

#[test]
fn integers_agree_with_the_numeric_tower() {
    let turn = turn();
    let total: [Operation; 15] = [
        (add, Number::add),
        (subtract, Number::subtract),
        (multiply, Number::multiply),
        (bit_and, Number::bit_and),
        (bit_or, Number::bit_or),
        (bit_xor, Number::bit_xor),
        (min, Number::minimum),
        (max, Number::maximum),
        (|a, b| Ok(integer_gcd(a, b)), Number::gcd),
        (|a, b| Ok(integer_lcm(a, b)), Number::lcm),
        (|a, _| negate(a), |a, _| a.negate()),
        (|a, _| abs(a), |a, _| a.abs()),
        (|a, _| to_inexact(a), |a, _| a.to_inexact()),
        (|a, _| Ok(integer_length(a).into()), |a, _| (a.integer_length() as usize).into()),
        (|a, _| abs(a).map(integer_sqrt), |a, _| num_bigint::BigInt::sqrt(&a.abs().to_bigint().unwrap()).into()),
    ];
    let divisions: [Operation; 3] =
        [(quotient, Number::quotient), (remainder, Number::remainder), (modulo, Number::modulo)];
    for _ in 0..20_000 {
        let (a, b) = (sample(&turn), sample(&turn));
        total.iter().for_each(|&operation| agree(operation, a, b));
        if b != Value::ZERO {
            let near_multiple =
                add(multiply(b, int(turn.below(20) as i64)).unwrap(), int(turn.below(3) as i64 - 1)).unwrap();
            divisions.iter().for_each(|&operation| [a, near_multiple].into_iter().for_each(|a| agree(operation, a, b)));
        }
        agree((shift, |a, by| a.shift(by).unwrap()), a, int(turn.below(300) as i64 - 150));
        assert_eq!(less(a, b), Ok(a.to_number().compare(&b.to_number()).unwrap().is_lt()));
        turn.minor();
    }
}

#[test]
fn other_numbers_agree_with_the_numeric_tower() {
    let _turn = turn();
    let texts = "0 1 -3 6 49 9007199254740993 9007199254740992.0 0.0 -0.0 1.5 -0.0078 5e-324 0.3333333333333333 1e300 1e-300 +inf.0 \
                 +nan.0 1/3 -1/3 5/2 -7/2 -5/6 9/4 -1152921504606846976 1152921504606846975/1152921504606846974 \
                 -1152921504606846976/3 1/1152921504606846976 1.5-2.0i -0.0+inf.0i 1+2i";
    let numbers: Vec<Value> = texts.split(' ').map(|text| Number::parse(text, 10).unwrap().into()).collect();
    let operations: [Operation; 3] = [(add, Number::add), (subtract, Number::subtract), (multiply, Number::multiply)];
    let on_reals: [Operation; 10] = [
        (min, Number::minimum),
        (max, Number::maximum),
        (|a, _| negate(a), |a, _| a.negate()),
        (|a, _| abs(a), |a, _| a.abs()),
        (|a, _| floor(a), |a, _| a.floor()),
        (|a, _| ceiling(a), |a, _| a.ceiling()),
        (|a, _| round(a), |a, _| a.round()),
        (|a, _| truncate(a), |a, _| a.truncate()),
        (|a, _| to_inexact(a), |a, _| a.to_inexact()),
        (|a, _| sqrt(a), |a, _| a.sqrt()),
    ];
    for (a, b) in numbers.iter().flat_map(|&a| numbers.iter().map(move |&b| (a, b))) {
        operations.iter().for_each(|&operation| agree(operation, a, b));
        if b != Value::ZERO {
            agree((divide, Number::divide), a, b);
        }
        if a.is_real() && b.is_real() {
            on_reals.iter().for_each(|&operation| agree(operation, a, b));
            if a.is_rational() {
                agree((|a, _| to_exact(a), |a, _| a.to_exact()), a, b);
            }
            assert_eq!(at_most(a, b), Ok(a.to_number().compare(&b.to_number()).is_some_and(|order| order.is_le())));
        }
    }
}

#[test]
fn everyday_floats_need_no_box() {
    let _turn = turn();
    for float in [0.0, -0.0, 1.0, -1e18, 1e-18, f64::INFINITY] {
        assert!(!Value::float(float).is_pointer());
        assert_eq!(Value::float(float).as_float().map(f64::to_bits), Some(float.to_bits()));
    }
}

#[test]
fn a_wrong_operand_is_named() {
    let _turn = turn();
    let failure = add(int(1), Value::symbol("a")).unwrap_err();
    assert_eq!(failure.message, "+: contract violation\n  expected: number?\n  given: 'a");
}
