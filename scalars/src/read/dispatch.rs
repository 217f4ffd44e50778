//! Everything that starts with `#`.

use super::{Builder, Equality, Input, ReadError, Reader, closer_of};
use crate::Datum;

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
            '"' => Datum::Bytes(self.string(start, true)?.chars().map(|byte| byte as u8).collect()),
            ':' => Datum::Keyword(self.word(start, None)?.text),
            '%' => Datum::Symbol(format!("#%{}", self.word(start, None)?.text)),
            '<' if self.eat('<') => Datum::String(self.here_string(start)?),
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
                if let Err(fault) = crate::regexp::Regexp::new(&source, perl) {
                    return self.fail(start, format!("bad regular expression: {fault}"));
                }
                Datum::Regexp { source, perl }
            }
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
    let after_digits = word.trim_start_matches(|digit: char| digit.is_ascii_digit());
    match word {
        "s" if opens => Some("prefab structs"),
        "fl" | "fx" if opens => Some("literal flvectors and fxvectors"),
        "hashalw" => Some("tables that compare with `equal-always?`"),
        "rx#" | "px#" => Some("regular expressions over bytes"),
        "ci" | "cs" => Some("switches of case sensitivity"),
        _ if after_digits.len() == word.len() => None,
        _ if after_digits.is_empty() && opens => Some("literal vectors with a length"),
        _ if after_digits.starts_with(['=', '#']) => Some("graph notation"),
        _ => None,
    }
}
