//! Texts that a pattern is likely to match, for the search for counterexamples.

use super::parse::{Simple, Tree, parse};
use crate::unicode;

/// No more characters are added to a text of this length, so nested repeats cannot make it huge.
const LONGEST: usize = 200;
/// How many more times than it must a repeat is taken, at most.
const MOST_EXTRA: usize = 3;
/// These are tried first, since they read well.
const USUAL: &str = "ab01A -.é";

/// A text for a pattern. `choose(n)` gives a number below `n`. Anchors and lookaround are ignored, so it may not match.
pub fn example(source: &str, perl: bool, choose: &mut dyn FnMut(usize) -> usize) -> Option<String> {
    let (tree, groups) = parse(source, perl).ok()?;
    let mut writer = Writer { text: String::new(), groups: vec![String::new(); groups], repeats: 0, choose };
    writer.write(&tree);
    Some(writer.text)
}

struct Writer<'c> {
    text: String,
    groups: Vec<String>,
    repeats: usize,
    choose: &'c mut dyn FnMut(usize) -> usize,
}

impl Writer<'_> {
    fn write(&mut self, tree: &Tree) {
        match tree {
            _ if self.text.len() > LONGEST => {}
            Tree::Simple(Simple::OneOf(class)) => self.write_one(class.wide_members(), |it| class.contains(it)),
            Tree::Simple(Simple::Category(names, wanted)) => {
                self.write_one(std::iter::empty(), |it| names.contains(&unicode::category(it)) == *wanted)
            }
            Tree::Simple(Simple::Reference { group, .. }) => self.text += &self.groups[*group],
            Tree::Simple(_) | Tree::Look { .. } => {}
            Tree::Sequence(parts) => parts.iter().for_each(|part| self.write(part)),
            Tree::Choice(branches) => self.write_any(branches),
            Tree::Conditional(parts) => self.write_any(&parts[1..]),
            Tree::Repeat { body, least, most, .. } => {
                let extra = most.map_or(MOST_EXTRA, |most| most.saturating_sub(*least).min(MOST_EXTRA));
                // A body that writes nothing must not be repeated without bound either.
                let times = least.saturating_add((self.choose)(extra + 1)).min(LONGEST - self.repeats);
                self.repeats += times;
                (0..times).for_each(|_| self.write(body));
            }
            Tree::Group(group, body) => {
                let start = self.text.len();
                self.write(body);
                self.groups[*group] = self.text[start..].into();
            }
            Tree::Atomic(body) => self.write(body),
        }
    }

    fn write_any(&mut self, branches: &[Tree]) {
        let index = (self.choose)(branches.len());
        self.write(&branches[index]);
    }

    /// Writes a character that passes the test: an ASCII one, or one of the others that are given.
    fn write_one(&mut self, others: impl Iterator<Item = char>, is_member: impl Fn(char) -> bool) {
        let mut members: Vec<char> = USUAL.chars().filter(|&it| is_member(it)).collect();
        if members.is_empty() || (self.choose)(3) == 0 {
            members.extend(('\0'..='\x7f').chain(others).filter(|&it| is_member(it)));
        }
        if !members.is_empty() {
            self.text.push(members[(self.choose)(members.len())]);
        }
    }
}
