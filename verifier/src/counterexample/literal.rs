//! Drawing plain values: mostly small ones, often those near the program's own constants, and now
//! and then the awkward ones that programmers forget.

use fastrand::Rng;
use scvc_core::table::Kind;
use scvc_eval::Value;
use scvc_scalars::{Datum, Number, regexp};

use super::clue::Clue;
use super::survey::Survey;

const EXACT: &[&str] =
    &["1/2", "-1/2", "3/2", "1/3", "255", "256", "1000", "1152921504606846976", "-100000000000000000000"];
const AWKWARD: &[&str] = &[
    "+nan.0", "+inf.0", "-inf.0", "0.0", "-0.0", "1.0", "2.0", "-1.0", "0.5", "-0.5", "0.1", "1e20", "-1e20", "1e308",
    "-1e308", "5e-324", "0+1i", "1.0+1.0i",
];

/// A literal of that kind, if the kind has literals.
pub(super) fn of_kind(kind: Kind, survey: &Survey, random: &mut Rng) -> Option<Datum> {
    let known = |random: &mut Rng| {
        let literals =
            survey.clues.iter().filter_map(|clue| if let Clue::Literal(datum) = clue { Some(datum) } else { None });
        let fitting: Vec<_> = literals.take(200).filter(|datum| Value::from_datum(datum, false).is(kind)).collect();
        random.choice(fitting).filter(|_| random.f32() < 0.6).cloned()
    };
    let one_of = |random: &mut Rng, texts: &[&str]| texts[random.usize(..texts.len())].to_owned();
    Some(match kind {
        Kind::Boolean => Datum::Boolean(random.f32() < 0.6),
        Kind::False => Datum::Boolean(false),
        Kind::Null => Datum::List(Vec::new()),
        Kind::Void => Datum::Void,
        Kind::Eof => Datum::Eof,
        Kind::Symbol => known(random).unwrap_or_else(|| Datum::Symbol(one_of(random, &["a", "b"]))),
        Kind::Keyword => known(random).unwrap_or_else(|| Datum::Keyword("a".into())),
        Kind::String => known(random).unwrap_or_else(|| {
            Datum::String(if random.bool() {
                word(random)
            } else {
                one_of(random, &["", "a", "ab", "0", "-1", "1.5", "a b c"])
            })
        }),
        Kind::Char => known(random).or_else(|| random.choice(['a', 'z', 'A', '0', ' ', 'λ']).map(Datum::Char))?,
        Kind::Bytes => Datum::Bytes(one_of(random, &["", "a", "ab"]).into()),
        Kind::Number | Kind::Real | Kind::Rational | Kind::Integer | Kind::Float | Kind::ExactRational => {
            number_of(kind, survey, random)
        }
        Kind::ExactInteger | Kind::Natural | Kind::PositiveInteger | Kind::Fixnum | Kind::Byte => {
            number_of(kind, survey, random)
        }
        _ => return None,
    })
}

/// A word of few different letters, so that its parts repeat and recur in other words.
fn word(random: &mut Rng) -> String {
    (0..random.usize(1..7)).map(|_| ['a', 'a', 'a', 'b', 'b', 'c'][random.usize(..6)]).collect()
}

/// A string that a regular expression is likely to match.
pub(super) fn matching(pattern: &Datum, random: &mut Rng) -> Datum {
    let Datum::Regexp { source, perl } = pattern else { unreachable!("only a regular expression is a pattern") };
    Datum::String(regexp::example(source, *perl, &mut |count| random.usize(..count)).unwrap_or_default())
}

fn number_of(kind: Kind, survey: &Survey, random: &mut Rng) -> Datum {
    let mut drawn = (0..50).map(|_| number(survey, random));
    Datum::Number(drawn.find(|number| Value::from(number.clone()).is(kind)).unwrap_or(Number::Small(1)))
}

fn number(survey: &Survey, random: &mut Rng) -> Number {
    let parsed =
        |random: &mut Rng, texts: &[&str]| Number::parse(texts[random.usize(..texts.len())], 10).expect("a number");
    match random.u32(..100) {
        0..25 if survey.awkward => parsed(random, AWKWARD),
        25..35 => parsed(random, EXACT),
        35..55 if let Some(Clue::Literal(Datum::Number(constant))) = random.choice(&survey.clues) => {
            near(constant, survey, random)
        }
        55..62 => Number::Small(random.i64(-5..20)),
        _ => Number::Small(random.i64(-1..4)),
    }
}

/// The number itself, or one just beside it.
pub(super) fn near(number: &Number, survey: &Survey, random: &mut Rng) -> Number {
    let half = Number::Small(1).divide(&Number::Small(2));
    let offset = match random.u32(..12) {
        0 => half,
        1 => half.negate(),
        2 if survey.awkward => Number::Float(0.0),
        _ => Number::Small(random.i64(-1..=1)),
    };
    let moved = number.add(&offset);
    match (survey.awkward || moved.is_exact() && moved.is_real(), moved.is_rational()) {
        (true, _) => moved,
        (false, true) => moved.to_exact(),
        (false, false) => Number::Small(0),
    }
}

/// A length for a container that lies so deep in a value.
pub(super) fn length(depth: usize, survey: &Survey, random: &mut Rng) -> usize {
    match (depth, random.u32(..20)) {
        (0, 0)
            if let Some(Clue::Literal(Datum::Number(Number::Small(near @ 0..=40)))) = random.choice(&survey.clues) =>
        {
            *near as usize + random.usize(..2)
        }
        (0, 1) => random.usize(..10),
        _ => random.usize(..4_usize.saturating_sub(depth / 2).max(1)),
    }
}
