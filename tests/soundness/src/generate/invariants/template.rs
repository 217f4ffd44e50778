//! Writes a text from rules with choices in them. `shared.txt` explains the notation.

use fastrand::Rng;
use rustc_hash::FxHashMap;

/// The bodies of each rule.
pub(super) struct Grammar(FxHashMap<&'static str, Vec<&'static str>>);

/// A text in which every choice is made but those of faults.
pub(super) struct Draft(String);

/// A place marked `!!` is so many times as likely to get a fault as one marked `!`.
const EMPHASIS: usize = 12;

/// A choice in braces, and the text on both sides of it.
struct Choice<'t> {
    before: &'t str,
    /// `!`, `!!`, `@NAME` or nothing.
    mark: &'t str,
    options: Vec<&'t str>,
    after: &'t str,
}

impl<'t> Choice<'t> {
    fn first_in(text: &'t str) -> Option<Self> {
        let (before, rest) = text.split_once('{')?;
        let (mark, rest) = if rest.starts_with(['!', '@']) { rest.split_once([' ', '\n'])? } else { ("", rest) };
        let (mut options, mut start, mut depth) = (Vec::new(), 0, 0);
        for (at, letter) in rest.char_indices() {
            match (letter, depth) {
                ('{', _) => depth += 1,
                ('}', 1..) => depth -= 1,
                ('|', 0) => options.push(&rest[std::mem::replace(&mut start, at + 1)..at]),
                ('}', 0) => {
                    options.push(&rest[start..at]);
                    return Some(Choice { before, mark, options, after: &rest[at + 1..] });
                }
                _ => {}
            }
        }
        panic!("a brace is not closed: {rest}")
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    random: &'a mut Rng,
    /// What was chosen for each rule and each named choice.
    chosen: FxHashMap<&'static str, usize>,
}

impl Grammar {
    pub(super) fn parse(files: &[&'static str]) -> Grammar {
        let mut rules = FxHashMap::<_, Vec<_>>::default();
        for rule in files.iter().flat_map(|file| file.split("\n== ").skip(1)) {
            let (heading, body) = rule.split_once('\n').expect("a rule has a body");
            let mut words = heading.split_whitespace().take_while(|&word| word != ";;");
            let name = words.next().expect("a rule has a name");
            let weight = words.next().map_or(1, |weight| weight.parse().expect("a weight is a number"));
            rules.entry(name).or_default().extend(std::iter::repeat_n(body.trim_end(), weight));
        }
        Grammar(rules)
    }

    pub(super) fn draft(&self, rule: &'static str, random: &mut Rng) -> Draft {
        Draft(Writer { grammar: self, random, chosen: FxHashMap::default() }.rule(rule))
    }
}

impl Draft {
    /// The text with up to so many faults.
    pub(super) fn finish(&self, faults: usize, random: &mut Rng) -> String {
        let places = std::iter::successors(Choice::first_in(&self.0), |choice| Choice::first_in(choice.after));
        let weight = |choice: Choice| if choice.mark == "!!" { EMPHASIS } else { 1 };
        let lots = places.enumerate().flat_map(|(index, choice)| std::iter::repeat_n(index, weight(choice)));
        let faulty = random.choose_multiple(lots, faults);
        with_faults(&self.0, &faulty, random) + "\n"
    }
}

/// Settles the choices that are left in a draft. Those with these indices go wrong.
fn with_faults(mut draft: &str, faulty: &[usize], random: &mut Rng) -> String {
    let (mut text, mut index) = (String::new(), 0);
    while let Some(Choice { before, options, after, .. }) = Choice::first_in(draft) {
        let option = if faulty.contains(&index) { random.usize(1..options.len()) } else { 0 };
        text += before;
        text += &with_faults(options[option], &[], random);
        (draft, index) = (after, index + 1);
    }
    text + draft
}

impl Writer<'_> {
    fn once(&mut self, name: &'static str, count: usize) -> usize {
        *self.chosen.entry(name).or_insert_with(|| self.random.usize(..count))
    }

    fn rule(&mut self, name: &'static str) -> String {
        let bodies = self.grammar.0.get(name).unwrap_or_else(|| panic!("there is no rule {name}"));
        let body = bodies[self.once(name, bodies.len())];
        self.text(body)
    }

    /// Makes every choice but those of faults.
    fn text(&mut self, text: &'static str) -> String {
        let Some(Choice { before, mark, options, after }) = Choice::first_in(text) else { return self.plain(text) };
        let before = self.plain(before);
        let middle = match mark {
            "!" | "!!" => {
                format!("{{{mark} {}}}", options.iter().map(|option| self.text(option)).collect::<Vec<_>>().join("|"))
            }
            _ => {
                let count = options.len();
                let index = if mark.is_empty() { self.random.usize(..count) } else { self.once(mark, count) };
                self.text(options[index])
            }
        };
        before + &middle + &self.text(after)
    }

    fn plain(&mut self, text: &'static str) -> String {
        let Some((before, rest)) = text.split_once('%') else { return text.into() };
        let (name, after) =
            rest.split_at(rest.find(|it: char| !it.is_alphanumeric() && it != '-').unwrap_or(rest.len()));
        format!("{before}{}{}", self.rule(name), self.plain(after))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn texts(grammar: &'static str, faults: usize) -> Vec<String> {
        let (grammar, mut random) = (Grammar::parse(&[grammar]), Rng::with_seed(0));
        let texts: BTreeSet<_> =
            (0..200).map(|_| grammar.draft("top", &mut random).finish(faults, &mut random).trim().into()).collect();
        texts.into_iter().collect()
    }

    #[test]
    fn a_rule_and_a_named_choice_are_the_same_throughout() {
        assert_eq!(texts("\n== top\n%r{@n a|b}{@n A|B}%r\n== r\n1\n== r 2\n2", 0), ["1aA1", "1bB1", "2aA2", "2bB2"]);
    }

    #[test]
    fn a_text_has_as_many_faults_as_were_asked_for() {
        let grammar = "\n== top\n{!! a|b}{! c|{d|e}}";
        assert_eq!([texts(grammar, 0), texts(grammar, 1)], [vec!["ac"], vec!["ad", "ae", "bc"]]);
    }
}
