//! The expected values are what Racket 8.7 gives.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Number, fraction, gcd};
use crate::random::Generator;

fn number(text: &str) -> Number {
    Number::parse(text, 10).unwrap_or_else(|| panic!("{text} is not a number"))
}

#[test]
fn text_reads_back_as_itself() {
    let texts = "0 -7 9223372036854775808 -1/3 0.0 -0.0 +nan.0 -inf.0 0.0001 1e-5 123456.789 10000000000000.0 1e+14 \
                 123456789012000.0 1.23456789012e+15 12345678901234567000.0 5e-324 0+2i 1.5-inf.0i";
    for text in texts.split(' ') {
        assert_eq!(number(text).to_string(), text);
    }
}

#[test]
fn other_spellings_are_read() {
    let pairs = "1.=1.0 .5=0.5 1/2e2=50.0 #e1.5=3/2 1e400=+inf.0 #x1.8=1.5 #e#x10=16 1@0=1 +i=0+1i 1#.#=10.0 \
                 1d2=100.0 -NaN.0=+nan.0 1.0+0i=1.0 #b1e10=4.0 #i-0=-0.0 1e+2+1e-2i=100.0+0.01i 1e-99999999999999999999=0.0";
    for (text, normal) in pairs.split(' ').filter_map(|pair| pair.split_once('=')) {
        assert_eq!(number(text).to_string(), normal, "{text}");
    }
    for text in ["", "1/0", "1e", ".", "+", "1_0", "#e+inf.0", "1/2.0", "#x#x1", "i", "1+", "#e1e1000000000", "1é"] {
        assert_eq!(Number::parse(text, 10), None, "{text}");
    }
}

#[test]
fn exactness_follows_racket() {
    type Operation = fn(&Number, &Number) -> Number;
    let cases: [(Operation, &str, &str, &str); 12] = [
        (Number::add, "9223372036854775807", "1", "9223372036854775808"),
        (Number::add, "0", "-0.0", "-0.0"),
        (Number::multiply, "0", "+nan.0", "0"),
        (Number::multiply, "#e1e400", "1e-300", "1e+100"),
        (Number::multiply, "#e1e400", "0.0", "0.0"),
        (Number::divide, "-9223372036854775808", "-1", "9223372036854775808"),
        (Number::divide, "1+2i", "3+4i", "11/25+2/25i"),
        (Number::quotient, "-1", "2.0", "-0.0"),
        (Number::remainder, "5.0", "1", "0"),
        (Number::modulo, "1e300", "-7", "-6.0"),
        (Number::maximum, "3", "2.0", "3.0"),
        (Number::gcd, "1/2", "1/3", "1/6"),
    ];
    for (operation, left, right, expected) in cases {
        assert_eq!(operation(&number(left), &number(right)).to_string(), expected, "{left} {right}");
    }
}

#[test]
fn comparison_does_not_round() {
    assert!(number("9007199254740993").compare(&number("9007199254740992.0")).is_some_and(|order| order.is_gt()));
    assert!(number("#e1e400").compare(&number("+inf.0")).is_some_and(|order| order.is_lt()));
    assert_eq!(number("1").compare(&number("+nan.0")), None);
}

#[test]
fn roots_are_exact_where_they_can_be() {
    for (square, root) in [("1/4", "1/2"), ("-4", "0+2i"), ("-3-4i", "1-2i"), ("#e1e401", "3.1622776601683794e+200")] {
        assert_eq!(number(square).sqrt().to_string(), root);
    }
}

/// `num-bigint` and `num-rational` are the reference here.
#[test]
fn divisors_and_fractions_agree_with_the_plain_methods() {
    let mut generator = Generator::from_seed(7);
    let mut sample = || -> BigInt {
        let words = generator.next_below(9);
        let sign = BigInt::from(2 * generator.next_below(2) as i64 - 1);
        (0..words)
            .fold(sign, |number, _| (number << generator.next_below(64)) * (generator.next_below(1 << 31) | 1) + 1)
    };
    for _ in 0..3000 {
        let common = sample();
        let (a, b) = (sample() * &common, sample() * &common);
        assert_eq!(gcd::gcd(&a, &b), a.gcd(&b));
        if !a.is_zero() && !b.is_zero() {
            let (left, right) = (BigRational::new(sample(), a), BigRational::new(sample() * &common, b.pow(2)));
            assert_eq!(Number::from(fraction::sum(left.clone(), right.clone())), (&left + &right).into());
            assert_eq!(Number::from(fraction::sum(left.clone(), -&left)), Number::Small(0));
            assert_eq!(Number::from(fraction::product(left.clone(), right.clone())), (left * right).into());
        }
    }
}

#[test]
fn floats_become_fractions_in_lowest_terms() {
    for float in [0.0, -0.0, 0.1, -0.75, 3.0, 1e300, -5e-324, 2.2250738585072014e-308, f64::MAX] {
        let (ours, plain) = (fraction::of_float(float), num_rational::BigRational::from_float(float).unwrap());
        assert_eq!(ours.into_raw(), plain.into_raw(), "{float}");
    }
}

#[test]
fn integer_roots_round_down_beside_every_size_of_square() {
    for root in (1..31).flat_map(|bits| [(1i64 << bits) - 1, 1 << bits, (1 << bits) + 1]) {
        assert_eq!(Number::Small(root * root).integer_sqrt(), Number::Small(root));
        assert_eq!(Number::Small(root * root - 1).integer_sqrt(), Number::Small(root - 1));
    }
}
