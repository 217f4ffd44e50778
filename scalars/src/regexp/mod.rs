//! Racket's regular expressions, in both spellings, `#rx` and `#px`, and over characters or over bytes.
//!
//! A pattern is parsed to a tree, and that is compiled for a backtracking machine. The machine is
//! small beside the parser that Racket's syntax needs in any case, and gives Racket's answers for
//! groups in loops, back references and conditionals, where other engines have their own.

mod class;
mod compile;
mod example;
mod groups;
mod openings;
mod parse;
mod repeats;
mod search;
#[cfg(test)]
mod tests;
mod text;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use compile::Step;
pub use example::example;
pub use groups::{Group, Numeral, groups};
use openings::Openings;
use rustc_hash::FxHashMap;
use search::Search;
pub use text::Text;

use crate::Datum;

/// Why a pattern is not well formed, in Racket's words.
pub type Fault = &'static str;

/// The units that the whole pattern and then each group matched, if it took part.
pub type Match = Vec<Option<Range<usize>>>;

/// Which matches a search gives, from left to right. The last two differ in how they go on after an empty match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    First,
    /// A longer match may start at the same place, as in `regexp-match*`.
    All,
    /// The next match starts further on, as in `regexp-replace*`.
    Apart,
}

pub struct Regexp {
    steps: Vec<Step>,
    openings: Openings,
    /// Counts the whole pattern as one.
    groups: usize,
    /// How many positions a search notes: one for each group, and one for each loop that might not move.
    marks: usize,
    /// Whether the pattern speaks of bytes. One that speaks of characters matches their UTF-8 in a text of bytes.
    over_bytes: bool,
}

/// How many compiled patterns of each sort are remembered.
const REMEMBERED: usize = 256;

type Compiled = FxHashMap<Vec<u8>, Rc<Regexp>>;

impl Regexp {
    pub fn new(source: &str, perl: bool) -> Result<Rc<Regexp>, Fault> {
        Regexp::remembered(source.as_bytes(), perl, false, || source.into())
    }

    pub fn over_bytes(source: &[u8], perl: bool) -> Result<Rc<Regexp>, Fault> {
        Regexp::remembered(source, perl, true, || source.iter().copied().map(char::from).collect())
    }

    /// The pattern of a regular expression of either sort. The reader and the library let no ill-formed one through.
    pub fn of(datum: &Datum) -> Option<Rc<Regexp>> {
        match datum {
            Datum::Regexp { source, perl } => Regexp::new(source, *perl).ok(),
            Datum::ByteRegexp { source, perl } => Regexp::over_bytes(source, *perl).ok(),
            _ => None,
        }
    }

    /// Compiles the text of a pattern, unless that was done lately under the same key.
    fn remembered(key: &[u8], perl: bool, over_bytes: bool, text: impl Fn() -> String) -> Result<Rc<Regexp>, Fault> {
        thread_local!(static COMPILED: RefCell<[[Compiled; 2]; 2]> = RefCell::default());
        COMPILED.with_borrow_mut(|compiled| {
            let compiled = &mut compiled[usize::from(perl)][usize::from(over_bytes)];
            if let Some(regexp) = compiled.get(key) {
                return Ok(regexp.clone());
            }
            let (tree, groups) = parse::parse(&text(), perl)?;
            let (steps, marks) = compile::compile(&tree, groups, over_bytes)?;
            let regexp = Rc::new(Regexp { openings: Openings::of(&steps), steps, groups, marks, over_bytes });
            if compiled.len() == REMEMBERED {
                compiled.clear();
            }
            compiled.insert(key.into(), regexp.clone());
            Ok(regexp)
        })
    }

    /// The matches that start at `from` or later. The pattern can look behind at what comes before.
    pub fn search(&self, text: impl Text, mut from: usize, wanted: Wanted) -> Vec<Match> {
        let (mut search, mut matches, mut least_end) = (Search::new(self, text), Vec::new(), 0);
        while let Some(found) = search.find(from, least_end) {
            let whole = whole(&found);
            matches.push(found);
            from = whole.end;
            match wanted {
                Wanted::First => break,
                Wanted::All if whole.is_empty() => least_end = search.next(from).map_or(from + 1, |(_, end)| end),
                Wanted::Apart if whole.is_empty() => from += 1,
                Wanted::All | Wanted::Apart => {}
            }
        }
        matches
    }

    /// The same in the part of a text from `start` to `end`. Positions count from `start`, though `from` does not.
    pub fn search_part<'t, U>(&self, text: &'t [U], [start, from, end]: [usize; 3], wanted: Wanted) -> Vec<Match>
    where
        &'t [U]: Text,
    {
        match text.get(start..end) {
            Some(part) if (start..=end).contains(&from) => self.search(part, from - start, wanted),
            _ => Vec::new(),
        }
    }

    /// The first match in a part of the bytes that `peek` gives by their index. Its positions are in a text that has
    /// `prefix` and then that part.
    pub fn search_ahead(
        &self,
        prefix: &[u8],
        part: Range<usize>,
        mut peek: impl FnMut(usize) -> Option<u8>,
    ) -> Option<Match> {
        if part.start > 0 {
            peek(part.start - 1)?;
        }
        let byte = |at: usize| match at.checked_sub(prefix.len()) {
            Some(offset) => (offset < part.len()).then(|| peek(part.start + offset))?,
            None => Some(prefix[at]),
        };
        self.search(text::Fetched(byte), prefix.len(), Wanted::First).pop()
    }

    /// The same in the UTF-8 of these characters, which are encoded only as far as the match needs.
    pub fn search_encoding(&self, prefix: &[u8], mut characters: impl Iterator<Item = char>) -> Option<Match> {
        const AT_A_TIME: usize = 32;
        let mut encoded = String::new();
        self.search_ahead(prefix, 0..usize::MAX, |at| {
            while encoded.len() <= at {
                encoded.push(characters.next()?);
                encoded.extend(characters.by_ref().take(AT_A_TIME));
            }
            Some(encoded.as_bytes()[at])
        })
    }

    /// How many bytes before its start a match may depend on, as Racket counts them.
    pub fn lookbehind(&self) -> usize {
        self.steps.iter().map(Step::lookbehind).max().unwrap_or(0)
    }
}

pub fn whole(found: &Match) -> Range<usize> {
    found[0].clone().unwrap_or_default()
}

/// A pattern that matches just this text, in either spelling.
pub fn quote(text: &str) -> String {
    let escape = |character| "[]().*+?|^$\\{}".contains(character).then_some('\\').into_iter().chain([character]);
    text.chars().flat_map(escape).collect()
}
