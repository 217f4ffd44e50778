//! Everything that starts with `#`.

use super::{Builder, Equality, Input, ReadError, Reader, closer_of};
use crate::Datum;
use crate::regexp::Regexp;

/// The most digits in a label, as in Racket.
const LABEL_DIGITS: usize = 8;

impl<I: Input, B: Builder> Reader<'_, I, B> {
    /// Reads what follows a `#`. A comment gives nothing.
    pub(super) fn dispatch(&mut self, start: usize) -> Result<Option<B::Node>, ReadError> {
        match self.next() {
            None => return self.unfinished(start, "bad syntax `#`"),
            Some('|') => self.block_comment(start)?,
            Some(';') => drop(self.operand(start, "#;")?),
            Some('!') if matches!(self.input.peek(), Some(' ' | '/')) => self.script_line(),
            Some(second) => return self.marked_datum(start, second).map(Some),
        }
        Ok(None)
    }

    fn marked_datum(&mut self, start: usize, second: char) -> Result<B::Node, ReadError> {
        let datum = match second {
            '(' | '[' | '{' => {
                let items = self.undotted_items(start, second)?;
                let range = self.since(start);
                return Ok(self.builder.vector(items, range));
            }
            '&' => {
                let content = self.operand(start, "#&")?;
                let range = self.since(start);
                return Ok(self.builder.boxed(content, range));
            }
            '\'' => return self.abbreviation(start, "syntax", "#'"),
            '`' => return self.abbreviation(start, "quasisyntax", "#`"),
            ',' if self.eat('@') => return self.abbreviation(start, "unsyntax-splicing", "#,@"),
            ',' => return self.abbreviation(start, "unsyntax", "#,"),
            '\\' => Datum::Char(self.character(start)?),
            '"' => Datum::Bytes(self.byte_string(start)?),
            ':' => Datum::Keyword(self.word(start, None)?.text),
            '%' => Datum::Symbol(format!("#%{}", self.word(start, None)?.text)),
            '<' if self.eat('<') => Datum::String(self.here_string(start)?),
            '0'..='9' => return self.graph_notation(start, second),
            'c' | 'C' => return self.case_switch(start),
            _ if super::is_delimiter(second) => return self.fail(start, "bad syntax `#`"),
            _ => return self.marked_word(start, second),
        };
        Ok(self.atom(start, datum))
    }

    /// Reads a form that `#` and a word introduce, such as `#true`, `#xFF` or `#hash(...)`.
    fn marked_word(&mut self, start: usize, first: char) -> Result<B::Node, ReadError> {
        let word = self.word(start, Some(first))?.text;
        let opens = self.input.peek().and_then(closer_of).is_some();
        let datum = match word.as_str() {
            "t" | "T" | "true" => Datum::Boolean(true),
            "f" | "F" | "false" => Datum::Boolean(false),
            "rx" | "px" if self.eat('"') => {
                let (source, perl) = (self.string(start, false)?, word == "px");
                Regexp::new(&source, perl).or_else(|fault| self.bad_regexp(start, fault))?;
                Datum::Regexp { source, perl }
            }
            "rx#" | "px#" if self.eat('"') => {
                let (source, perl) = (self.byte_string(start)?, word == "px#");
                Regexp::over_bytes(&source, perl).or_else(|fault| self.bad_regexp(start, fault))?;
                Datum::ByteRegexp { source, perl }
            }
            "s" if opens => return self.prefab(start),
            "hash" if opens => return self.hash(start, Equality::Equal),
            "hasheqv" if opens => return self.hash(start, Equality::Eqv),
            "hasheq" if opens => return self.hash(start, Equality::Eq),
            "lang" | "reader" => return self.fail(start, format!("`#{word}` is allowed only at the start of a file")),
            _ if "eixbodEIXBOD".contains(first) => match self.number(start, &format!("#{word}"))? {
                Some(number) => Datum::Number(number),
                None => return self.fail(start, format!("bad number `#{word}`")),
            },
            _ => {
                return match unsupported_notation(&word, opens) {
                    Some(notation) => self.fail(start, format!("scvc does not support {notation} (`#{word}`)")),
                    None => self.fail(start, format!("bad syntax `#{word}`")),
                };
            }
        };
        Ok(self.atom(start, datum))
    }

    fn bad_regexp<T>(&self, start: usize, fault: &str) -> Result<T, ReadError> {
        self.fail(start, format!("bad regular expression: {fault}"))
    }

    /// Reads `#0=` with its datum, or `#0#`.
    fn graph_notation(&mut self, start: usize, first: char) -> Result<B::Node, ReadError> {
        let others = std::iter::from_fn(|| self.next_if(|next| next.is_ascii_digit()));
        let digits: String = std::iter::once(first).chain(others).collect();
        match (self.next(), digits.parse().ok().filter(|_| digits.len() <= LABEL_DIGITS)) {
            (Some('='), Some(label)) => {
                self.builder.open_label(label).or_else(|message| self.fail(start, message))?;
                let node = self.operand(start, &format!("#{label}="))?;
                self.builder.close_label(label, &node).or_else(|message| self.fail(start, message))?;
                Ok(node)
            }
            (Some('#'), Some(label)) => match self.builder.labelled(label) {
                Some(node) => Ok(node),
                None => self.fail(start, format!("no preceding `#{label}=` for `#{label}#`")),
            },
            (Some(sign @ ('=' | '#')), None) => self.fail(start, format!("graph ID too long in `#{digits}{sign}`")),
            (Some('(' | '[' | '{'), _) => {
                self.fail(start, format!("scvc does not support literal vectors with a length (`#{digits}`)"))
            }
            _ => self.fail(start, format!("bad syntax `#{digits}`")),
        }
    }

    /// Reads the rest of `#ci` or `#cs`, and the datum to which it applies.
    fn case_switch(&mut self, start: usize) -> Result<B::Node, ReadError> {
        let Some(letter) = self.next_if(|next| "isIS".contains(next)) else {
            return self.fail(start, "expected `s` or `i` after `#c`");
        };
        let outer = std::mem::replace(&mut self.case_sensitive, letter.eq_ignore_ascii_case(&'s'));
        let node = self.operand(start, &format!("#c{letter}"));
        self.case_sensitive = outer;
        node
    }

    fn undotted_items(&mut self, start: usize, opener: char) -> Result<Vec<B::Node>, ReadError> {
        match self.items(start, opener)? {
            (items, None) => Ok(items),
            (_, Some(_)) => self.fail(start, "illegal use of `.`"),
        }
    }

    fn hash(&mut self, start: usize, keys: Equality) -> Result<B::Node, ReadError> {
        let opener = self.next().unwrap_or('(');
        let entries = self.undotted_items(start, opener)?;
        let range = self.since(start);
        self.builder.hash(keys, entries, range).or_else(|message| self.fail(start, message))
    }

    fn prefab(&mut self, start: usize) -> Result<B::Node, ReadError> {
        let opener = self.next().unwrap_or('(');
        let items = self.undotted_items(start, opener)?;
        let range = self.since(start);
        self.builder.prefab(items, range).or_else(|message| self.fail(start, message))
    }

    fn block_comment(&mut self, start: usize) -> Result<(), ReadError> {
        let mut open = 1_usize;
        while open > 0 {
            match self.next() {
                None => return self.unfinished(start, "end of file in `#|` comment"),
                Some('|') if self.eat('#') => open -= 1,
                Some('#') if self.eat('|') => open += 1,
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Skips a `#!` line, which a final backslash continues.
    fn script_line(&mut self) {
        while let Some(character) = self.next().filter(|&character| character != '\n') {
            if character == '\\' {
                self.eat('\n');
            }
        }
    }
}

/// What Racket would read after `#`, where scvc does not.
fn unsupported_notation(word: &str, opens: bool) -> Option<&'static str> {
    match word {
        "fl" | "fx" if opens => Some("literal flvectors and fxvectors"),
        "hashalw" => Some("tables that compare with `equal-always?`"),
        _ => None,
    }
}
