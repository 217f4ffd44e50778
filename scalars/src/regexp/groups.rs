//! What holds of the groups of a pattern in every match. The verifier believes it.

use super::parse::{Simple, Tree, parse};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Group {
    pub always_takes_part: bool,
    /// The fewest characters in its text.
    pub shortest: usize,
    pub numeral: Option<Numeral>,
}

/// The text of an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Numeral {
    /// One or more of `0` to `9`.
    Unsigned,
    /// The same, perhaps after a sign.
    Signed,
}

/// The whole pattern and then each group, if the pattern is well formed.
pub fn groups(source: &str, perl: bool) -> Option<Vec<Group>> {
    let (tree, count) = parse(source, perl).ok()?;
    let mut groups = vec![Group::default(); count];
    describe(&Tree::Group(0, tree.into()), true, &mut groups);
    Some(groups)
}

fn describe(tree: &Tree, always_takes_part: bool, groups: &mut [Group]) {
    let mut each = |trees: &[Tree], always| trees.iter().for_each(|tree| describe(tree, always, groups));
    match tree {
        Tree::Simple(_) => {}
        Tree::Sequence(pieces) => each(pieces, always_takes_part),
        Tree::Choice(branches) => each(branches, always_takes_part && branches.len() == 1),
        Tree::Conditional(parts) => each(&parts[..], false),
        Tree::Look { body, .. } => describe(body, false, groups),
        Tree::Atomic(body) => describe(body, always_takes_part, groups),
        Tree::Repeat { body, least, .. } => describe(body, always_takes_part && *least > 0, groups),
        Tree::Group(index, body) => {
            groups[*index] = Group { always_takes_part, shortest: shortest(body), numeral: numeral(body) };
            describe(body, always_takes_part, groups);
        }
    }
}

fn shortest(tree: &Tree) -> usize {
    match tree {
        Tree::Simple(Simple::OneOf(_) | Simple::Category(..)) => 1,
        Tree::Simple(_) | Tree::Look { .. } | Tree::Conditional(_) => 0,
        Tree::Sequence(pieces) => pieces.iter().map(shortest).fold(0, usize::saturating_add),
        Tree::Choice(branches) => branches.iter().map(shortest).min().unwrap_or(0),
        Tree::Group(_, body) | Tree::Atomic(body) => shortest(body),
        Tree::Repeat { body, least, .. } => shortest(body).saturating_mul(*least),
    }
}

fn consumes_nothing(tree: &Tree) -> bool {
    matches!(
        tree,
        Tree::Simple(Simple::Start { .. } | Simple::End { .. } | Simple::WordBoundary(_)) | Tree::Look { .. }
    )
}

fn consumes_only_digits(tree: &Tree) -> bool {
    match tree {
        Tree::Simple(Simple::OneOf(class)) => class.is_among("0123456789"),
        Tree::Sequence(trees) | Tree::Choice(trees) => trees.iter().all(consumes_only_digits),
        Tree::Group(_, body) | Tree::Atomic(body) | Tree::Repeat { body, .. } => consumes_only_digits(body),
        _ => consumes_nothing(tree),
    }
}

fn is_sign_or_nothing(tree: &Tree) -> bool {
    match tree {
        Tree::Simple(Simple::OneOf(class)) => class.is_among("+-"),
        Tree::Repeat { body, least: 0, most: Some(1), .. } => is_sign_or_nothing(body),
        _ => false,
    }
}

fn numeral(tree: &Tree) -> Option<Numeral> {
    let are_digits = |trees: &[Tree]| trees.iter().all(consumes_only_digits) && trees.iter().any(|it| shortest(it) > 0);
    match tree {
        _ if are_digits(std::slice::from_ref(tree)) => Some(Numeral::Unsigned),
        Tree::Choice(branches) => branches.iter().try_fold(Numeral::Unsigned, |all, it| Some(all.max(numeral(it)?))),
        Tree::Sequence(pieces) => {
            let first = pieces.iter().position(|piece| !consumes_nothing(piece))?;
            (is_sign_or_nothing(&pieces[first]) && are_digits(&pieces[first + 1..])).then_some(Numeral::Signed)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Regexp, Wanted};
    use super::*;

    fn described(source: &str) -> Vec<(bool, usize, Option<Numeral>)> {
        groups(source, true).unwrap().iter().map(|it| (it.always_takes_part, it.shortest, it.numeral)).collect()
    }

    #[test]
    fn groups_are_described_by_what_surrounds_them_and_what_they_hold() {
        let (unsigned, signed) = (Some(Numeral::Unsigned), Some(Numeral::Signed));
        assert_eq!(described(r"^(\d{2}):(-?\d+)?"), [(true, 3, None), (true, 2, unsigned), (false, 1, signed)]);
        assert_eq!(described(r"(\d*)|(-)"), [(true, 0, None), (false, 0, None), (false, 1, None)]);
    }

    /// Each pattern of two pieces, in each context, against every short text.
    #[test]
    fn every_match_is_as_described() {
        let pieces = r"1 \d+ \d* -? [-+] -* [^a] a? (1) (1|a) (1)? (-?1)+ (?:(1)|a)+ (?=(1)) (?!(1)) (?(1)1|) (1)\1 $";
        let texts = (0..=3).flat_map(|size| (0..3usize.pow(size)).map(move |code| (size, code)));
        let texts: Vec<Vec<char>> = texts
            .map(|(size, code)| (0..size).map(|at| ['1', '-', 'a'][code / 3usize.pow(at) % 3]).collect())
            .collect();
        let pairs = pieces.split(' ').flat_map(|first| pieces.split(' ').map(move |second| (first, second)));
        for source in pairs.flat_map(|(a, b)| [format!("({a}{b})"), format!("({a}|{b})"), format!("(?:{a}{b})+")]) {
            let Ok(regexp) = Regexp::new(&source, true) else { continue };
            let groups = groups(&source, true).unwrap();
            for (text, found) in texts
                .iter()
                .flat_map(|it| regexp.search(&it[..], 0, Wanted::All).into_iter().map(move |found| (it, found)))
            {
                assert_eq!(found.len(), groups.len(), "{source}");
                for (group, range) in groups.iter().zip(found) {
                    let holds = range.map_or(!group.always_takes_part, |range| {
                        let part: String = text[range].iter().collect();
                        part.len() >= group.shortest
                            && match group.numeral {
                                Some(Numeral::Unsigned) => part.parse::<u32>().is_ok(),
                                Some(Numeral::Signed) => part.parse::<i32>().is_ok(),
                                None => true,
                            }
                    });
                    assert!(holds, "{source} on {text:?}: {group:?}");
                }
            }
        }
    }
}
