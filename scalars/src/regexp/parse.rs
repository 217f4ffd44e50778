//! From the text of a pattern to its tree.

use super::Fault;
use super::class::Class;
use crate::unicode::CATEGORY_NAMES;

pub(super) enum Tree {
    Simple(Simple),
    Sequence(Vec<Tree>),
    Choice(Vec<Tree>),
    Repeat {
        body: Box<Tree>,
        least: usize,
        most: Option<usize>,
        greedy: bool,
        /// Whether it is written with `?`, which alone may have an empty operand.
        is_option: bool,
    },
    Group(usize, Box<Tree>),
    /// Keeps the first way that its body matches.
    Atomic(Box<Tree>),
    Look {
        body: Box<Tree>,
        behind: bool,
        negated: bool,
    },
    /// A test that consumes nothing, and what to match if it holds and if not.
    Conditional(Box<[Tree; 3]>),
}

/// What matches in at most one way.
#[derive(Clone)]
pub(super) enum Simple {
    OneOf(Class),
    /// A character whose general category is one of these, or is not.
    Category(Vec<&'static str>, bool),
    Start {
        of_line: bool,
    },
    End {
        of_line: bool,
    },
    WordBoundary(bool),
    Reference {
        group: usize,
        ignore_case: bool,
    },
    TookPart(usize),
}

#[derive(Clone, Copy, Default)]
struct Mode {
    ignore_case: bool,
    by_lines: bool,
}

struct Parser<'s> {
    rest: &'s str,
    perl: bool,
    mode: Mode,
    groups: usize,
    highest_reference: usize,
    depth: usize,
}

const DEEPEST: usize = 200;

/// The tree, and its number of groups with the whole.
pub(super) fn parse(source: &str, perl: bool) -> Result<(Tree, usize), Fault> {
    let mut parser = Parser { rest: source, perl, mode: Mode::default(), groups: 1, highest_reference: 0, depth: 0 };
    let tree = Tree::Choice(parser.branches()?);
    if !parser.rest.is_empty() {
        return Err("unmatched `)` in pattern");
    }
    if parser.highest_reference >= parser.groups {
        return Err("backreference number is larger than the highest-numbered cluster");
    }
    super::repeats::check(&tree, parser.groups)?;
    Ok((tree, parser.groups))
}

impl Parser<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|first| self.rest = &self.rest[first.len_utf8()..])
    }

    fn number(&mut self) -> Option<usize> {
        let rest = self.rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn branches(&mut self) -> Result<Vec<Tree>, Fault> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.eat("|") {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                pieces.push(self.piece()?);
            }
            branches.push(Tree::Sequence(pieces));
        }
        Ok(branches)
    }

    fn piece(&mut self) -> Result<Tree, Fault> {
        let body = self.atom()?;
        let is_option = self.rest.starts_with('?');
        let (least, most) = match () {
            () if self.eat("*") => (0, None),
            () if self.eat("+") => (1, None),
            () if self.eat("?") => (0, Some(1)),
            () if self.perl && self.eat("{") => self.counts()?,
            () => return Ok(body),
        };
        let greedy = !self.eat("?");
        match self.rest.chars().next() {
            Some('*') => Err("nested `*` in pattern"),
            Some('+') => Err("nested `+` in pattern"),
            Some('?') => Err("nested `?` in pattern"),
            Some('{') if self.perl => Err("nested `{` in pattern"),
            _ => Ok(Tree::Repeat { body: body.into(), least, most, greedy, is_option }),
        }
    }

    fn counts(&mut self) -> Result<(usize, Option<usize>), Fault> {
        let least = self.number();
        let most = if self.eat(",") { self.number() } else { least };
        if self.eat("}") {
            Ok((least.unwrap_or(0), most))
        } else {
            Err("expected digit, `,`, or `}` to end repetition specification started with `{`")
        }
    }

    fn atom(&mut self) -> Result<Tree, Fault> {
        Ok(Tree::Simple(match self.next().unwrap_or_default() {
            '(' => return self.group(),
            '[' => Simple::OneOf(self.bracket()?),
            '.' if self.mode.by_lines => Simple::OneOf(Class::of('\n', false).negated_if(true)),
            '.' => Simple::OneOf(Class::default().negated_if(true)),
            '^' => Simple::Start { of_line: self.mode.by_lines },
            '$' => Simple::End { of_line: self.mode.by_lines },
            '\\' => self.escape()?,
            '*' => return Err("`*` follows nothing in pattern"),
            '+' => return Err("`+` follows nothing in pattern"),
            '?' => return Err("`?` follows nothing in pattern"),
            '{' if self.perl => return Err("`{` follows nothing in pattern"),
            ']' if self.perl => return Err("unmatched `]` in pattern"),
            '}' if self.perl => return Err("unmatched `}` in pattern"),
            literal => Simple::OneOf(Class::of(literal, self.mode.ignore_case)),
        }))
    }

    fn escape(&mut self) -> Result<Simple, Fault> {
        if self.perl
            && let Some(group) = self.group_number()
        {
            return Ok(Simple::Reference { group, ignore_case: self.mode.ignore_case });
        }
        Ok(match self.next().unwrap_or('\0') {
            letter @ ('b' | 'B') if self.perl => Simple::WordBoundary(letter == 'b'),
            letter @ ('p' | 'P') if self.perl => self.category(letter == 'p')?,
            letter if self.perl && letter.is_ascii_alphabetic() => {
                Simple::OneOf(Class::escaped(letter).ok_or("illegal alphabetic escape")?)
            }
            literal => Simple::OneOf(Class::of(literal, self.mode.ignore_case)),
        })
    }

    fn group_number(&mut self) -> Option<usize> {
        self.number().inspect(|&group| self.highest_reference = self.highest_reference.max(group))
    }

    fn category(&mut self, wanted: bool) -> Result<Simple, Fault> {
        if !self.eat("{") {
            return Err("expected `{` after `\\p`");
        }
        let wanted = wanted != self.eat("^");
        let (name, rest) = self.rest.split_once('}').ok_or("missing `}` to close `\\p{`")?;
        self.rest = rest;
        let is_meant = |category: &&str| match name {
            "." => true,
            "L&" => category.starts_with('L') && *category != "Lo",
            _ => !name.is_empty() && category.starts_with(name),
        };
        let names: Vec<_> = CATEGORY_NAMES.into_iter().filter(is_meant).collect();
        if names.is_empty() {
            Err("unrecognized property name in `\\p{}`")
        } else {
            Ok(Simple::Category(names, wanted))
        }
    }

    /// What follows `(`.
    fn group(&mut self) -> Result<Tree, Fault> {
        if !self.eat("?") {
            self.groups += 1;
            return Ok(Tree::Group(self.groups - 1, Tree::Choice(self.inside(self.mode)?).into()));
        }
        if self.eat(">") {
            return Ok(Tree::Atomic(Tree::Choice(self.inside(self.mode)?).into()));
        }
        if self.eat("(") {
            return self.conditional();
        }
        if let Some(look) = self.look() {
            return look;
        }
        let mut mode = self.mode;
        while !self.eat(":") {
            let on = !self.eat("-");
            match self.next() {
                Some('i') => mode.ignore_case = on,
                Some('s') => mode.by_lines = !on,
                Some('m') => mode.by_lines = on,
                _ => return Err("expected `:`, `=`, `!`, `<=`, `<!`, `i`, `-i`, `m`, `-m`, `s`, or `-s` after `(?`"),
            }
        }
        self.inside(mode).map(Tree::Choice)
    }

    fn look(&mut self) -> Option<Result<Tree, Fault>> {
        let sign = ["=", "!", "<=", "<!"].into_iter().find(|sign| self.eat(sign))?;
        let (behind, negated) = (sign.starts_with('<'), sign.ends_with('!'));
        Some(self.inside(self.mode).map(|branches| Tree::Look { body: Tree::Choice(branches).into(), behind, negated }))
    }

    fn conditional(&mut self) -> Result<Tree, Fault> {
        let test = match self.group_number() {
            Some(group) => self.eat(")").then_some(Ok(Tree::Simple(Simple::TookPart(group)))),
            None => self.eat("?").then(|| self.look()).flatten(),
        };
        let test = test.ok_or("expected `(?=`, `(?!`, `(?<`, or digit after `(?(`")??;
        let mut branches = self.inside(self.mode)?;
        if branches.len() == 1 {
            branches.push(Tree::Sequence(Vec::new()));
        }
        let [yes, no] = branches.try_into().map_err(|_| "expected `)` to close `(?(...)...` after second branch")?;
        Ok(Tree::Conditional([test, yes, no].into()))
    }

    /// The branches up to and with a closing parenthesis.
    fn inside(&mut self, mode: Mode) -> Result<Vec<Tree>, Fault> {
        if self.depth == DEEPEST {
            return Err("the pattern is nested more deeply than scvc allows");
        }
        let outer = std::mem::replace(&mut self.mode, mode);
        self.depth += 1;
        let branches = self.branches()?;
        (self.mode, self.depth) = (outer, self.depth - 1);
        if self.eat(")") { Ok(branches) } else { Err("missing closing parenthesis in pattern") }
    }

    /// What follows `[`.
    fn bracket(&mut self) -> Result<Class, Fault> {
        let negated = self.eat("^");
        let mut class = Class::default();
        let mut is_first = true;
        while is_first || !self.eat("]") {
            if let Some(named) = self.named_class() {
                class.add_named(&named);
            } else {
                if !is_first && self.rest.starts_with('-') && !self.rest.starts_with("-]") {
                    return Err("misplaced hyphen within square brackets in pattern");
                }
                let first = self.bracketed_character()?;
                let is_range = !self.rest.starts_with("-]") && self.eat("-");
                let last = if is_range { self.bracketed_character()? } else { first };
                if last < first {
                    return Err("invalid range within square brackets in pattern");
                }
                class.add(first, last, self.mode.ignore_case);
            }
            is_first = false;
        }
        Ok(class.negated_if(negated))
    }

    fn named_class(&mut self) -> Option<Class> {
        let rest = Some(self.rest).filter(|_| self.perl)?;
        let (class, rest) = match rest.strip_prefix('\\') {
            Some(escaped) => (Class::escaped(escaped.chars().next()?)?, &escaped[1..]),
            None => {
                rest.strip_prefix("[:")?.split_once(":]").and_then(|(name, rest)| Some((Class::posix(name)?, rest)))?
            }
        };
        self.rest = rest;
        Some(class)
    }

    fn bracketed_character(&mut self) -> Result<char, Fault> {
        let is_escaped = self.perl && self.eat("\\");
        let character = self.next().ok_or("missing closing square bracket in pattern")?;
        if is_escaped && character.is_ascii_alphabetic() { Err("illegal alphabetic escape") } else { Ok(character) }
    }
}
