//! Mutants: a program with one small bug of the kind that people write.

use fastrand::Rng;

use crate::Subject;
use crate::outline::Form;

/// Any name in a row may be mistaken for another.
const CONFUSIONS: &[&[&str]] = &[
    &["<", "<=", "=", ">=", ">"],
    &["+", "-"],
    &["*", "/"],
    &["add1", "sub1"],
    &["min", "max"],
    &["quotient", "remainder", "modulo"],
    &["car", "cdr", "cadr"],
    &["first", "rest", "second"],
    &["and", "or"],
    &["when", "unless"],
    &["null?", "pair?", "list?"],
    &["empty?", "cons?"],
    &["zero?", "positive?", "negative?"],
    &["#t", "#f"],
    &["natural?", "exact-integer?", "integer?", "real?", "number?"],
    &[">/c", ">=/c", "</c", "<=/c"],
    &["listof", "non-empty-listof"],
    &["and/c", "or/c"],
];

/// A mutant that runs for longer is taken never to end.
const SECONDS: u32 = 2;

/// Each mutant that has one bug, in an order that the seed decides.
pub fn mutate(original: &Subject, seed: u64) -> impl Iterator<Item = Subject> + use<> {
    let (original, whole) = (original.clone(), Form::of(&original.source));
    let mut edits: Vec<_> = whole.inner().into_iter().flat_map(|form| slips(form, &original.source)).collect();
    Rng::with_seed(seed).shuffle(&mut edits);
    edits.into_iter().map(move |(range, replacement)| {
        let mut mutant = Subject { seconds: SECONDS, ..original.clone() };
        mutant.source.replace_range(range, &replacement);
        mutant
    })
}

fn slips(form: &Form, source: &str) -> Vec<(std::ops::Range<usize>, String)> {
    let text = form.text(source);
    let at = |place: &Form, replacement: String| (place.range.clone(), replacement);
    let dropped = |guard: &Form| ["#t", "#f"].map(|truth| at(guard, truth.into()));
    if let Ok(number) = text.parse::<i32>().map(i64::from) {
        return [number - 1, number + 1].map(|shifted| at(form, shifted.to_string())).into();
    }
    if let Some(row) = CONFUSIONS.iter().find(|row| row.contains(&text)) {
        return row.iter().filter(|other| **other != text).map(|other| at(form, other.to_string())).collect();
    }
    match (form.parts.first().map(|head| head.text(source)), &form.parts[..]) {
        (Some("if" | "when" | "unless" | "and" | "or"), [_, guard, ..]) => dropped(guard).into(),
        (Some("cond"), [_, clauses @ ..]) => clauses.iter().map(|clause| at(clause, String::new())).collect(),
        (Some("vector-ref" | "vector-set!" | "list-ref" | "string-ref" | "substring"), [_, _, index, ..]) => {
            ["add1", "sub1"].map(|shift| at(index, format!("({shift} {})", index.text(source)))).into()
        }
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flips_comparisons_drops_guards_and_shifts_indices() {
        let original = Subject { source: "(when (< i n) (vector-ref v i))".into(), ..Subject::default() };
        let mutants: Vec<_> = mutate(&original, 0).map(|mutant| mutant.source).collect();
        assert!(!mutants.contains(&original.source));
        for wanted in
            ["(when (<= i n) (vector-ref v i))", "(when #t (vector-ref v i))", "(when (< i n) (vector-ref v (add1 i)))"]
        {
            assert!(mutants.iter().any(|mutant| mutant == wanted), "{wanted} is missing");
        }
    }
}
