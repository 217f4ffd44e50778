//! Types, each with concrete numbers that belong to it.

use fastrand::Rng;
use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN};
use scvc_scalars::{Datum, Number};

use crate::ir::*;

const RANDOM_PAIRS: usize = 5000;

/// Each bound of an interval is one of these, or its negation, or a limit of the fixnums.
const EDGES: [i64; 7] = [0, 1, 2, 62, 1 << 30, 1 << 32, FIXNUM_MAX];

/// Numbers that are no fixnums. The integers are at the limits of fixnums, of 64 bits and of the analysis's own bounds.
const OTHERS: &str = "1152921504606846976 -1152921504606846977 9223372036854775807 9223372036854775808 \
    -9223372036854775808 -9223372036854775809 18446744073709551615 18446744073709551616 -18446744073709551616 \
    2361183241434822606847 -2361183241434822606848 \
    1267650600228229401496703205377 -1267650600228229401496703205377 \
    340282366920938463463374607431768211456 -340282366920938463463374607431768211456 \
    0.0 -0.0 1.0 -1.0 0.5 -0.5 5e-324 -5e-324 1e308 -1e308 1152921504606846976.0 +inf.0 -inf.0 +nan.0 \
    1/2 -1/2 7/3 -2305843009213693953/2 0+1i 0-1i 1.0+0.0i";

#[derive(Clone, Debug)]
pub struct Sample {
    pub known: Type,
    pub values: Vec<Number>,
}

impl Sample {
    fn fixnums(low: i64, high: i64, random: &mut Rng) -> Sample {
        let mut values = vec![low, high, 0.clamp(low, high), (-1).clamp(low, high), random.i64(low..=high)];
        values.sort_unstable();
        values.dedup();
        Sample { known: Type::fixnums(low, high), values: values.into_iter().map(Number::Small).collect() }
    }

    /// A number that has an atom may be known as a constant, and any other only by its kind.
    fn other(value: Number, is_constant: bool) -> Sample {
        let known = match Atom::immediate(&Datum::Number(value.clone())) {
            Some(atom) if is_constant => Tables::default().constant_type(atom),
            _ => Type::of(kind_of(&value)),
        };
        Sample { known, values: vec![value] }
    }

    fn random(others: &[Number], random: &mut Rng) -> Sample {
        let mut bound = || {
            let power = 1 << random.u32(..=60);
            let size = if random.bool() { power + random.i64(-1..=1) } else { random.i64(0..=power) };
            (if random.bool() { size } else { -size }).clamp(FIXNUM_MIN, FIXNUM_MAX)
        };
        let (first, second) = (bound(), bound());
        let second = if random.u32(..4) == 0 { first } else { second };
        let fixnums = Sample::fixnums(first.min(second), first.max(second), random);
        let other = Sample::other(others[random.usize(..others.len())].clone(), random.bool());
        let both =
            Sample { known: fixnums.known.join(&other.known), values: [&fixnums.values[..], &other.values].concat() };
        if random.bool() { fixnums } else { both }
    }
}

/// Visits each pair of samples at the edges, and then random pairs.
pub fn each_pair(mut visit: impl FnMut(&Sample, &Sample)) {
    let mut random = Rng::with_seed(0);
    let others: Vec<_> = OTHERS.split(' ').map(|text| Number::parse(text, 10).expect("it is a number")).collect();
    let mut bounds: Vec<_> = EDGES.into_iter().flat_map(|edge| [edge, -edge]).chain([FIXNUM_MIN]).collect();
    bounds.sort_unstable();
    bounds.dedup();
    let intervals = bounds.iter().enumerate().flat_map(|(at, &low)| bounds[at..].iter().map(move |&high| (low, high)));
    let mut edges: Vec<_> = intervals.map(|(low, high)| Sample::fixnums(low, high, &mut random)).collect();
    edges.extend(others.iter().map(|other| Sample::other(other.clone(), false)));
    edges.extend(others.iter().map(|other| Sample::other(other.clone(), true)));
    edges.iter().for_each(|first| edges.iter().for_each(|second| visit(first, second)));
    for _ in 0..RANDOM_PAIRS {
        visit(&Sample::random(&others, &mut random), &Sample::random(&others, &mut random));
    }
}

pub fn value_pairs<'s>(first: &'s Sample, second: &'s Sample) -> impl Iterator<Item = (&'s Number, &'s Number)> {
    first.values.iter().flat_map(|x| second.values.iter().map(move |y| (x, y)))
}

pub fn kind_of(value: &Number) -> Kinds {
    match value {
        _ if value.is_fixnum() => Kinds::FIXNUM,
        Number::Small(_) | Number::Big(_) if value.is_negative() => Kinds::BIG_NEGATIVE,
        Number::Small(_) | Number::Big(_) if value.integer_length() <= 64 => Kinds::BIG_U64,
        Number::Small(_) | Number::Big(_) => Kinds::BIG_BEYOND_U64,
        Number::Float(float) if *float < 0.0 => Kinds::MINUS_FLOAT,
        Number::Float(_) => Kinds::PLUS_FLOAT,
        Number::Fraction(_) => Kinds::FRACTION,
        Number::Complex(_) => Kinds::COMPLEX,
    }
}

/// What a type means. This uses none of the operations on types, which are under test.
pub fn contains(known: &Type, value: &Number) -> bool {
    known.kinds.contains(kind_of(value))
        && match (value, known.identity) {
            (Number::Small(small), _) if value.is_fixnum() => (known.low..=known.high).contains(small),
            (_, Identity::Constant(Atom::Float(bits))) => value.is_eqv(&Number::Float(f64::from_bits(bits))),
            (_, Identity::Constant(atom)) => atom.integer().is_some_and(|integer| value.is_eqv(&integer.into())),
            _ => true,
        }
}
