//! Racket's regular expressions, in both spellings: `#rx` and `#px`.
//!
//! A pattern is parsed to a tree, and that is compiled for a backtracking machine. The machine is
//! small beside the parser that Racket's syntax needs in any case, and gives Racket's answers for
//! groups in loops, back references and conditionals, where other engines have their own.

mod class;
mod compile;
mod openings;
mod parse;
mod search;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use compile::Step;
use openings::Openings;
use rustc_hash::FxHashMap;

/// Why a pattern is not well formed, in Racket's words.
pub type Fault = &'static str;

/// The characters that the whole pattern and then each group matched, if it took part.
pub type Match = Vec<Option<Range<usize>>>;

pub struct Regexp {
    steps: Vec<Step>,
    openings: Openings,
    /// Counts the whole pattern as one.
    groups: usize,
}

/// How many compiled patterns of each spelling are remembered.
const REMEMBERED: usize = 256;

impl Regexp {
    /// Compiles a pattern, unless that was done lately.
    pub fn new(source: &str, perl: bool) -> Result<Rc<Regexp>, Fault> {
        thread_local!(static COMPILED: RefCell<[FxHashMap<String, Rc<Regexp>>; 2]> = RefCell::default());
        COMPILED.with_borrow_mut(|compiled| {
            let compiled = &mut compiled[usize::from(perl)];
            if let Some(regexp) = compiled.get(source) {
                return Ok(regexp.clone());
            }
            let (tree, groups) = parse::parse(source, perl)?;
            let steps = compile::compile(&tree)?;
            let regexp = Rc::new(Regexp { openings: Openings::of(&steps), steps, groups });
            if compiled.len() == REMEMBERED {
                compiled.clear();
            }
            compiled.insert(source.into(), regexp.clone());
            Ok(regexp)
        })
    }

    /// The matches in `text`, from left to right. After an empty one the search moves on by a character.
    pub fn matches<'a>(&'a self, text: &'a [char]) -> impl Iterator<Item = Match> + 'a {
        let mut search = search::Search::new(self, text);
        let mut from = 0;
        std::iter::from_fn(move || {
            let found = self.openings.within(text, from).find_map(|start| search.match_at(start))?;
            let whole = whole(&found);
            from = whole.end + usize::from(whole.is_empty());
            Some(found)
        })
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
