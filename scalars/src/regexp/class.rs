//! Sets of characters.

use crate::unicode;

#[derive(Clone, Default)]
pub(super) struct Class {
    /// Bit `n` stands for the character with code `n`.
    ascii: u128,
    /// Pairs of the first and the last of some other characters.
    ranges: Vec<(char, char)>,
    negated: bool,
}

const FIRST_WIDE: char = '\u{80}';

impl Class {
    pub fn of(character: char, ignore_case: bool) -> Class {
        let mut class = Class::default();
        class.add(character, character, ignore_case);
        class
    }

    pub fn add(&mut self, first: char, last: char, ignore_case: bool) {
        for code in u32::from(first)..=u32::from(last).min(127) {
            self.ascii |= 1 << code;
        }
        if last >= FIRST_WIDE {
            self.ranges.push((first.max(FIRST_WIDE), last));
        }
        if ignore_case {
            let others = (first..=last).flat_map(|one| [unicode::upcase(one), unicode::downcase(one)]);
            others.filter(|other| !(first..=last).contains(other)).for_each(|other| self.add(other, other, false));
        }
    }

    /// Adds a set that has either all characters outside ASCII or none.
    pub fn add_named(&mut self, named: &Class) {
        self.ascii |= named.ascii_members();
        if named.negated {
            self.ranges.push((FIRST_WIDE, char::MAX));
        }
    }

    /// Bit `n` is set if the character with code `n` is in the set.
    pub fn ascii_members(&self) -> u128 {
        if self.negated { !self.ascii } else { self.ascii }
    }

    /// The ends of the ranges outside ASCII that it lists.
    pub fn wide_members(&self) -> impl Iterator<Item = char> {
        self.ranges.iter().flat_map(|&(first, last)| [first, last])
    }

    /// Whether it is plain that no character is in both sets.
    pub fn is_apart_from(&self, other: &Class) -> bool {
        let is_ascii = |class: &Class| !class.negated && class.ranges.is_empty();
        self.ascii_members() & other.ascii_members() == 0 && (is_ascii(self) || is_ascii(other))
    }

    /// Whether it is plain that every member is one of these ASCII characters.
    pub fn is_among(&self, characters: &str) -> bool {
        let allowed = characters.bytes().fold(0, |allowed, code| allowed | 1u128 << code);
        !self.negated && self.ranges.is_empty() && self.ascii & !allowed == 0
    }

    /// The most bytes that a member takes in UTF-8.
    pub fn longest_encoding(&self) -> usize {
        let lasts = self.ranges.iter().map(|range| range.1).chain(self.negated.then_some(char::MAX));
        lasts.map(char::len_utf8).max().unwrap_or(1)
    }

    pub fn negated_if(self, negated: bool) -> Class {
        Class { negated: self.negated != negated, ..self }
    }

    pub fn contains(&self, character: char) -> bool {
        let listed = match character.is_ascii() {
            true => self.ascii >> u32::from(character) & 1 != 0,
            false => self.ranges.iter().any(|&(first, last)| (first..=last).contains(&character)),
        };
        listed != self.negated
    }

    /// `\d`, `\w`, `\s` and their capitals.
    pub fn escaped(letter: char) -> Option<Class> {
        let name = match letter.to_ascii_lowercase() {
            'd' => "digit",
            'w' => "word",
            's' => "space",
            _ => return None,
        };
        Some(Class::posix(name)?.negated_if(letter.is_ascii_uppercase()))
    }

    /// What is written `[:name:]`.
    pub fn posix(name: &str) -> Option<Class> {
        let test: fn(&char) -> bool = match name {
            "alpha" => char::is_ascii_alphabetic,
            "upper" => char::is_ascii_uppercase,
            "lower" => char::is_ascii_lowercase,
            "digit" => char::is_ascii_digit,
            "xdigit" => char::is_ascii_hexdigit,
            "alnum" => char::is_ascii_alphanumeric,
            "word" => |&character| is_word(character),
            "blank" => |character| matches!(character, ' ' | '\t'),
            "space" => char::is_ascii_whitespace,
            "graph" => char::is_ascii_graphic,
            "print" => |character| matches!(character, ' '..='~' | '\t'),
            "cntrl" => |&character| character < ' ',
            "ascii" => char::is_ascii,
            _ => return None,
        };
        let ascii = ('\0'..FIRST_WIDE).filter(test).map(|member| 1u128 << u32::from(member)).sum();
        Some(Class { ascii, ..Class::default() })
    }
}

pub(super) fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
