//! Racket's reader. The compiler reads source files with it and programs read their input with it,
//! so it takes characters from any [`Input`] and makes whatever its [`Builder`] makes. It never
//! looks more than one character past a datum, so that reading from a terminal does not block.

mod dispatch;
mod graph;
mod plain;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;

pub use graph::{Graph, Node};
pub use plain::read_datum;

pub use crate::print::Equality;
use crate::{Datum, Number};

/// How deeply data may nest.
pub const MAX_NESTING: usize = 5_000;

/// A source of characters.
pub trait Input {
    fn peek(&mut self) -> Option<char>;
    /// Moves past the character that [`Self::peek`] just gave.
    fn advance(&mut self);
    /// The current position. It is only handed on to builders and errors.
    fn offset(&self) -> usize;
}

/// A string as an [`Input`], whose offsets count bytes.
#[derive(Clone, Debug)]
pub struct Text<'t> {
    pub text: &'t str,
    pub offset: usize,
}

impl<'t> Text<'t> {
    pub fn new(text: &'t str) -> Self {
        Text { text, offset: 0 }
    }
}

impl Input for Text<'_> {
    fn peek(&mut self) -> Option<char> {
        self.text[self.offset..].chars().next()
    }

    fn advance(&mut self) {
        self.offset += self.peek().map_or(0, char::len_utf8);
    }

    fn offset(&self) -> usize {
        self.offset
    }
}

/// Makes the reader's results.
pub trait Builder {
    type Node;

    /// Lets a builder refuse what may be a number, before it is computed. An error is a message.
    fn admit_number(&mut self, _spelling: &str) -> Result<(), String> {
        Ok(())
    }

    /// A datum without parts.
    fn atom(&mut self, datum: Datum, range: Range<usize>) -> Self::Node;
    /// A `tail` follows at least one item, and may itself be a list.
    fn list(&mut self, items: Vec<Self::Node>, tail: Option<Self::Node>, range: Range<usize>) -> Self::Node;
    fn vector(&mut self, items: Vec<Self::Node>, range: Range<usize>) -> Self::Node;
    fn boxed(&mut self, content: Self::Node, range: Range<usize>) -> Self::Node;
    /// Each entry should be a pair. An error is a message.
    fn hash(&mut self, keys: Equality, entries: Vec<Self::Node>, range: Range<usize>) -> Result<Self::Node, String>;

    /// The items are the key and the fields. An error is a message.
    fn prefab(&mut self, _items: Vec<Self::Node>, _range: Range<usize>) -> Result<Self::Node, String> {
        Err("scvc does not support prefab structs (`#s`) in data that a program reads".into())
    }

    /// Whether names keep their capitals, where no `#ci` or `#cs` says otherwise.
    fn is_case_sensitive(&self) -> bool {
        true
    }

    /// Called at `#label=`, before the datum that gets the label. An error is a message.
    fn open_label(&mut self, label: u32) -> Result<(), String> {
        Err(format!("graph notation such as `#{label}=` is allowed only in data that a program reads"))
    }

    /// Called after that datum. An error is a message.
    fn close_label(&mut self, _label: u32, _node: &Self::Node) -> Result<(), String> {
        Ok(())
    }

    /// The datum for `#label#`, which may be inside that very datum.
    fn labelled(&mut self, _label: u32) -> Option<Self::Node> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    /// Without a leading `read: `.
    pub message: String,
    pub range: Range<usize>,
    /// Whether more input could have completed the datum.
    pub unfinished: bool,
}

/// Reads one datum, or nothing at the end of the input.
pub fn read<B: Builder>(input: &mut impl Input, builder: &mut B) -> Result<Option<B::Node>, ReadError> {
    let mut reader = Reader { case_sensitive: builder.is_case_sensitive(), input, builder, depth: 0 };
    match reader.token()? {
        Token::Datum(node) => Ok(Some(node)),
        Token::End => Ok(None),
        Token::Dot(start) => reader.fail(start, "illegal use of `.`"),
        Token::Close(start, closer) => reader.fail(start, format!("unexpected `{closer}`")),
    }
}

/// Whether the character ends a symbol or a number.
pub fn is_delimiter(character: char) -> bool {
    is_blank(character) || matches!(character, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ',' | '\'' | '`' | ';')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn closer_of(opener: char) -> Option<char> {
    match opener {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        _ => None,
    }
}

enum Token<N> {
    Datum(N),
    Dot(usize),
    Close(usize, char),
    End,
}

/// The items of a list, and what follows its dot.
type Items<N> = (Vec<N>, Option<N>);

struct Reader<'r, I, B> {
    input: &'r mut I,
    builder: &'r mut B,
    depth: usize,
    case_sensitive: bool,
}

impl<I: Input, B: Builder> Reader<'_, I, B> {
    fn next(&mut self) -> Option<char> {
        self.input.peek().inspect(|_| self.input.advance())
    }

    fn eat(&mut self, expected: char) -> bool {
        self.input.peek() == Some(expected) && self.next().is_some()
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.input.offset()
    }

    fn fail<T>(&self, start: usize, message: impl Into<String>) -> Result<T, ReadError> {
        Err(ReadError { message: message.into(), range: self.since(start), unfinished: false })
    }

    fn unfinished<T>(&self, start: usize, message: impl Into<String>) -> Result<T, ReadError> {
        Err(ReadError { message: message.into(), range: start..start + 1, unfinished: true })
    }

    fn atom(&mut self, start: usize, datum: Datum) -> B::Node {
        let range = self.since(start);
        self.builder.atom(datum, range)
    }

    fn token(&mut self) -> Result<Token<B::Node>, ReadError> {
        if self.depth > MAX_NESTING {
            let message = format!("data is nested more than {MAX_NESTING} deep, which is scvc's limit");
            return self.fail(self.input.offset(), message);
        }
        self.depth += 1;
        let token = self.token_after_comments();
        self.depth -= 1;
        token
    }

    fn token_after_comments(&mut self) -> Result<Token<B::Node>, ReadError> {
        loop {
            let start = self.input.offset();
            let Some(first) = self.next() else { return Ok(Token::End) };
            let node = match first {
                _ if is_blank(first) => continue,
                ';' => {
                    while self.next().is_some_and(|character| character != '\n') {}
                    continue;
                }
                '#' => match self.dispatch(start)? {
                    Some(node) => node,
                    None => continue,
                },
                ')' | ']' | '}' => return Ok(Token::Close(start, first)),
                '(' | '[' | '{' => {
                    let (items, tail) = self.items(start, first)?;
                    let range = self.since(start);
                    self.builder.list(items, tail, range)
                }
                '"' => {
                    let text = self.string(start, false)?;
                    self.atom(start, Datum::String(text))
                }
                '\'' => self.abbreviation(start, "quote", "'")?,
                '`' => self.abbreviation(start, "quasiquote", "`")?,
                ',' if self.eat('@') => self.abbreviation(start, "unquote-splicing", ",@")?,
                ',' => self.abbreviation(start, "unquote", ",")?,
                '.' if self.input.peek().is_none_or(is_delimiter) => return Ok(Token::Dot(start)),
                _ => self.symbol_or_number(start, first)?,
            };
            return Ok(Token::Datum(node));
        }
    }

    /// The datum that must follow `prefix`.
    fn operand(&mut self, start: usize, prefix: &str) -> Result<B::Node, ReadError> {
        match self.token()? {
            Token::Datum(node) => Ok(node),
            Token::End => self.unfinished(start, format!("expected an element after `{prefix}`, found end-of-file")),
            Token::Dot(at) => self.fail(at, "illegal use of `.`"),
            Token::Close(at, closer) => self.fail(at, format!("unexpected `{closer}`")),
        }
    }

    fn abbreviation(&mut self, start: usize, name: &str, prefix: &str) -> Result<B::Node, ReadError> {
        let head = self.atom(start, Datum::Symbol(name.into()));
        let operand = self.operand(start, prefix)?;
        let range = self.since(start);
        Ok(self.builder.list(vec![head, operand], None, range))
    }

    /// Reads up to the bracket that closes `opener`. `(a . op . b)` means `(op a b)`.
    fn items(&mut self, start: usize, opener: char) -> Result<Items<B::Node>, ReadError> {
        let closer = closer_of(opener).unwrap_or(')');
        let mut items = Vec::new();
        // For each dot, its offset and the number of items before it.
        let mut dots = Vec::new();
        loop {
            match self.token()? {
                Token::Datum(node) => items.push(node),
                Token::Dot(at) => dots.push((at, items.len())),
                Token::Close(_, found) if found == closer => break,
                Token::Close(at, found) => {
                    let message = format!("expected `{closer}` to close preceding `{opener}`, found instead `{found}`");
                    return self.fail(at, message);
                }
                Token::End => return self.unfinished(start, format!("expected a `{closer}` to close `{opener}`")),
            }
        }
        match dots[..] {
            [] => Ok((items, None)),
            [(_, before)] if before > 0 && before + 1 == items.len() => {
                let tail = items.pop();
                Ok((items, tail))
            }
            [(_, first), (_, second)] if first > 0 && second == first + 1 && second < items.len() => {
                items[..second].rotate_right(1);
                Ok((items, None))
            }
            [(at, _), ..] => {
                Err(ReadError { message: "illegal use of `.`".into(), range: at..at + 1, unfinished: false })
            }
        }
    }

    fn number(&mut self, start: usize, spelling: &str) -> Result<Option<Number>, ReadError> {
        self.builder.admit_number(spelling).or_else(|message| self.fail(start, message))?;
        Ok(Number::parse(spelling, 10))
    }

    fn symbol_or_number(&mut self, start: usize, first: char) -> Result<B::Node, ReadError> {
        let word = self.word(start, Some(first))?;
        if !word.quoted && matches!(first, '0'..='9' | '+' | '-' | '.') {
            if let Some(number) = self.number(start, &word.text)? {
                return Ok(self.atom(start, Datum::Number(number)));
            }
            if divides_by_zero(&word.text) {
                return self.fail(start, format!("division by zero in `{}`", word.text));
            }
        }
        Ok(self.atom(start, Datum::Symbol(word.text)))
    }
}

fn divides_by_zero(word: &str) -> bool {
    let Some((above, below)) = word.strip_prefix(['+', '-']).unwrap_or(word).split_once('/') else { return false };
    let is_run_of = |text: &str, digit: fn(char) -> bool| !text.is_empty() && text.chars().all(digit);
    is_run_of(above, |digit| digit.is_ascii_digit()) && is_run_of(below, |digit| digit == '0')
}
