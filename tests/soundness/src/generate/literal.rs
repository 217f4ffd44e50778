//! Data of a type as the reader takes it, with a taste for edges.

use fastrand::Rng;

use super::types::Type;

const LARGE: &[&str] =
    &["100", "-100", "255", "1152921504606846975", "-1152921504606846976", "9007199254740993", "18446744073709551616"];
const WHOLE_FLOATS: &[&str] = &["0.0", "-0.0", "1.0", "2.0", "-1.0", "1e20", "-1e20", "1e308", "9007199254740992.0"];
const OTHER_FLOATS: &[&str] = &["+nan.0", "+nan.0", "+inf.0", "-inf.0", "0.5", "-0.5", "1.5", "5e-324"];

pub(super) fn one_of<'t>(random: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[random.usize(..choices.len())]
}

pub(super) fn small(random: &mut Rng) -> i64 {
    if random.bool() { random.i64(0..=2) } else { random.i64(-3..=6) }
}

/// Nothing for a type whose values cannot be read.
pub(super) fn datum(kind: &Type, random: &mut Rng) -> Option<String> {
    let other = |names: &[&str], random: &mut Rng| datum(&Type::parse(one_of(random, names)), random);
    Some(match &*kind.name {
        "int" if random.u32(..12) == 0 => one_of(random, LARGE).into(),
        "int" => small(random).to_string(),
        "integer" if random.bool() => one_of(random, WHOLE_FLOATS).into(),
        "integer" => other(&["int"], random)?,
        "float" if random.bool() => one_of(random, WHOLE_FLOATS).into(),
        "float" => one_of(random, OTHER_FLOATS).into(),
        "real" if random.u32(..6) == 0 => one_of(random, &["1/2", "-1/2", "7/3"]).into(),
        "real" => other(&["int", "float"], random)?,
        "number" if random.u32(..3) == 0 => one_of(random, &["0+1i", "1.0+2.0i", "1.0+0.0i"]).into(),
        "number" => other(&["real"], random)?,
        "mixed" => other(&["int", "int", "number", "string", "symbol", "bool", "list.int", "pair.int.int"], random)?,
        "bool" => one_of(random, &["#t", "#f"]).into(),
        "symbol" => one_of(random, &["a", "b", "c", "d"]).into(),
        "string" => one_of(random, &["\"\"", "\"a\"", "\"ab\""]).into(),
        "char" => one_of(random, &["#\\a", "#\\z"]).into(),
        "maybe" if random.u32(..3) == 0 => "#f".into(),
        "maybe" => datum(&kind.parts[0], random)?,
        "pair" => format!("({} . {})", datum(&kind.parts[0], random)?, datum(&kind.parts[1], random)?),
        "list" => {
            let items = (0..random.usize(..4)).map(|_| datum(&kind.parts[0], random)).collect::<Option<Vec<_>>>();
            format!("({})", items.unwrap_or_default().join(" "))
        }
        _ => return None,
    })
}
