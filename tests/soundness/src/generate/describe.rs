//! A contract for the values that were seen at one place: one that all of them only just satisfy,
//! or one that an extreme or unusual one only just breaks.

use std::cmp::Ordering;

use fastrand::Rng;
use scvc_scalars::{Datum, Number};

use super::literal::one_of;

/// Flat, unless `deep` lets it look into vectors and boxes.
pub(super) fn describe(samples: &[Datum], holds: bool, deep: bool, random: &mut Rng) -> String {
    let mut classes: Vec<Vec<Datum>> = Vec::new();
    for sample in samples {
        match classes.iter_mut().find(|class| std::mem::discriminant(&class[0]) == std::mem::discriminant(sample)) {
            Some(class) => class.push(sample.clone()),
            None => classes.push(vec![sample.clone()]),
        }
    }
    classes.sort_by_key(Vec::len);
    let drops_rarest = !holds && classes.len() > 1 && random.bool();
    let broken = if holds || drops_rarest { None } else { random.choice(0..classes.len()) };
    let kept = classes.iter().enumerate().skip(usize::from(drops_rarest));
    let mut choices: Vec<_> =
        kept.map(|(index, class)| one_class(class, broken != Some(index), deep, random)).collect();
    match choices.len() {
        0 => one_of(random, &["any/c", "none/c"]).into(),
        1 => choices.remove(0),
        _ => format!("(or/c {})", choices.join(" ")),
    }
}

fn one_class(samples: &[Datum], holds: bool, deep: bool, random: &mut Rng) -> String {
    let sample = &samples[random.usize(..samples.len())];
    let inside =
        |random: &mut Rng| describe(&samples.iter().flat_map(elements).collect::<Vec<_>>(), holds, deep, random);
    match sample {
        Datum::Number(_) => {
            let numbers: Vec<_> = samples
                .iter()
                .filter_map(|sample| if let Datum::Number(number) = sample { Some(number) } else { None })
                .collect();
            if holds { numbers_that_hold(&numbers, random) } else { numbers_that_fail(&numbers, random) }
        }
        Datum::List(_) => lists(samples, holds, &inside(random), random),
        Datum::Dotted(..) if holds => format!("(cons/c {} any/c)", inside(random)),
        Datum::Dotted(..) => "(cons/c any/c list?)".into(),
        Datum::Vector(_) if deep => format!("(vectorof {})", inside(random)),
        Datum::Box(_) if deep => format!("(box/c {})", inside(random)),
        Datum::Symbol(_) | Datum::Boolean(_) | Datum::String(_) | Datum::Char(_) if !holds => {
            format!("(not/c '{sample})")
        }
        Datum::Symbol(_) | Datum::Boolean(_) | Datum::String(_) | Datum::Char(_) if random.bool() => {
            let mut literals: Vec<_> = samples.iter().map(|sample| format!("'{sample}")).collect();
            literals.sort();
            literals.dedup();
            format!("(or/c {})", literals.join(" "))
        }
        Datum::Symbol(_) => "symbol?".into(),
        Datum::Boolean(_) => "boolean?".into(),
        Datum::String(_) => "string?".into(),
        Datum::Vector(_) => "vector?".into(),
        Datum::Box(_) => "box?".into(),
        _ => "any/c".into(),
    }
}

fn elements(sample: &Datum) -> Vec<Datum> {
    match sample {
        Datum::List(items) | Datum::Vector(items) | Datum::Dotted(items, _) => items.clone(),
        Datum::Box(item) => vec![Datum::clone(item)],
        _ => Vec::new(),
    }
}

fn lists(samples: &[Datum], holds: bool, element: &str, random: &mut Rng) -> String {
    let lengths = || samples.iter().map(|sample| elements(sample).len());
    let (shortest, longest) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));
    let edge = if holds { "=" } else { "" };
    match random.u32(..8) {
        0 => format!("(and/c list? (λ (l) (>{edge} (length l) {shortest})))"),
        1 => format!("(and/c list? (λ (l) (<{edge} (length l) {longest})))"),
        2 | 3 if holds == (shortest > 0) => format!("(non-empty-listof {element})"),
        4 if (shortest == longest || !holds) && longest < 4 => {
            format!("(list/c{})", format!(" {element}").repeat(longest))
        }
        5 => format!("(or/c null? (cons/c {element} (listof {element})))"),
        _ => format!("(listof {element})"),
    }
}

type Test = (&'static str, fn(&Number) -> bool);

/// From the narrowest.
const TESTS: &[Test] = &[
    ("(and/c exact-integer? even?)", |number| number.is_exact_integer() && number.is_even()),
    ("(and/c exact-integer? odd?)", |number| number.is_exact_integer() && !number.is_even()),
    ("exact-positive-integer?", |number| number.is_natural() && !number.is_zero()),
    ("natural?", Number::is_natural),
    ("fixnum?", Number::is_fixnum),
    ("exact-integer?", Number::is_exact_integer),
    ("flonum?", |number| matches!(number, Number::Float(_))),
    ("integer?", Number::is_integer),
    ("(and/c number? exact?)", Number::is_exact),
    ("(and/c number? (not/c zero?))", |number| !number.is_zero()),
    ("(>=/c 0)", |number| number.is_real() && number.sign().is_some_and(Ordering::is_ge)),
    ("(<=/c 0)", |number| number.is_real() && number.sign().is_some_and(Ordering::is_le)),
    ("rational?", Number::is_rational),
    ("(or/c (>=/c 0) (</c 0))", |number| number.is_real() && number.sign().is_some()),
    ("real?", Number::is_real),
    ("number?", |_| true),
];

fn extremes<'n>(numbers: &[&'n Number]) -> Option<(&'n Number, &'n Number)> {
    let ordered = || numbers.iter().copied().filter(|number| number.is_real() && number.sign().is_some());
    let order = |left: &&Number, right: &&Number| left.compare(right).unwrap_or(Ordering::Equal);
    ordered().min_by(order).zip(ordered().max_by(order))
}

fn numbers_that_hold(numbers: &[&Number], random: &mut Rng) -> String {
    let holding: Vec<_> = TESTS.iter().filter(|(_, test)| numbers.iter().all(|number| test(number))).collect();
    let kind = holding[random.usize(..holding.len())].0;
    match (extremes(numbers).filter(|_| numbers.iter().all(|number| number.is_rational())), random.u32(..8)) {
        (Some((low, _)), 0) => format!("(and/c {kind} (>=/c {low}))"),
        (Some((_, high)), 1) => format!("(and/c {kind} (<=/c {high}))"),
        (Some((low, high)), 2) if numbers.iter().all(|number| number.is_exact_integer()) => {
            format!("(integer-in {low} {high})")
        }
        (Some((low, high)), 2) => format!("(between/c {low} {high})"),
        _ => kind.into(),
    }
}

fn numbers_that_fail(numbers: &[&Number], random: &mut Rng) -> String {
    let passing = |test: fn(&Number) -> bool| numbers.iter().filter(|number| test(number)).count();
    let mut failing: Vec<_> = TESTS.iter().filter(|(_, test)| passing(*test) < numbers.len()).collect();
    failing.sort_by_key(|(_, test)| passing(*test));
    let nearly = random.usize(..failing.len()).max(random.usize(..failing.len())).max(random.usize(..failing.len()));
    match (extremes(numbers), random.u32(..8)) {
        (Some((low, _)), 0) => format!("(>/c {low})"),
        (Some((_, high)), 1) => format!("(</c {high})"),
        (Some(_), 2 | 3) => format!("(not/c {})", numbers[random.usize(..numbers.len())]),
        _ => failing[nearly].0.into(),
    }
}
