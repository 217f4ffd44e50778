//! Words, strings and characters.

use super::{Builder, Input, ReadError, Reader, is_delimiter};
use crate::unicode::folded;

/// The characters up to a delimiter.
pub(super) struct Word {
    pub text: String,
    /// Whether `|` or `\` was used, which makes it a symbol whatever it looks like.
    pub quoted: bool,
}

impl<I: Input, B: Builder> Reader<'_, I, B> {
    pub(super) fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        self.input.peek().filter(|&character| wanted(character)).inspect(|_| self.input.advance())
    }

    /// Reads a word whose `first` character may have been taken already.
    pub(super) fn word(&mut self, start: usize, mut first: Option<char>) -> Result<Word, ReadError> {
        let mut word = Word { text: String::new(), quoted: false };
        while let Some(character) = first.take().or_else(|| self.next_if(|next| !is_delimiter(next))) {
            word.quoted |= matches!(character, '|' | '\\');
            match character {
                '|' => {
                    word.text.extend(std::iter::from_fn(|| self.next_if(|next| next != '|')));
                    if !self.eat('|') {
                        return self.unfinished(start, "end-of-file following `|` in symbol");
                    }
                }
                '\\' => match self.next() {
                    Some(escaped) => word.text.push(escaped),
                    None => return self.unfinished(start, "end-of-file following `\\` in symbol"),
                },
                _ if self.case_sensitive => word.text.push(character),
                _ => word.text.extend(folded(character)),
            }
        }
        Ok(word)
    }

    pub(super) fn byte_string(&mut self, start: usize) -> Result<Vec<u8>, ReadError> {
        Ok(self.string(start, true)?.chars().map(|byte| byte as u8).collect())
    }

    /// Reads up to the closing quote. In a byte string, each character stands for one byte.
    pub(super) fn string(&mut self, start: usize, bytes: bool) -> Result<String, ReadError> {
        let mut text = String::new();
        loop {
            let at = self.input.offset();
            let character = match self.next() {
                None => return self.unfinished(start, "expected a closing `\"`"),
                Some('"') => return Ok(text),
                Some('\\') if self.input.peek().is_none() || self.eat('\n') => continue,
                Some('\\') if self.eat('\r') => {
                    self.eat('\n');
                    continue;
                }
                Some('\\') => self.escape(at, bytes)?,
                Some(character) => character,
            };
            if bytes && character > '\u{ff}' {
                return self.fail(at, format!("character `{character}` is out of range in byte string"));
            }
            text.push(character);
        }
    }

    fn escape(&mut self, start: usize, bytes: bool) -> Result<char, ReadError> {
        if let Some(code) = self.digits(8, 3) {
            return match u8::try_from(code) {
                Ok(code) => Ok(code.into()),
                Err(_) => self.fail(start, format!("escape sequence `\\{code:o}` is out of range in string")),
            };
        }
        let letter = self.next().unwrap_or('\\');
        let most_digits = match letter {
            'a' => return Ok('\x07'),
            'b' => return Ok('\x08'),
            't' => return Ok('\t'),
            'n' => return Ok('\n'),
            'v' => return Ok('\x0b'),
            'f' => return Ok('\x0c'),
            'r' => return Ok('\r'),
            'e' => return Ok('\x1b'),
            '"' | '\'' | '\\' => return Ok(letter),
            'x' => 2,
            'u' if !bytes => 4,
            'U' if !bytes => 8,
            _ => return self.fail(start, format!("unknown escape sequence `\\{letter}` in string")),
        };
        let Some(mut code) = self.digits(16, most_digits) else {
            return self.fail(start, format!("no hex digit following `\\{letter}`"));
        };
        if letter == 'u' && (0xD800..0xDC00).contains(&code) && self.eat('\\') && self.eat('u') {
            let low = self.digits(16, 4).filter(|low| (0xDC00..0xE000).contains(low));
            code = low.map_or(code, |low| 0x1_0000 + ((code - 0xD800) << 10) + (low - 0xDC00));
        }
        self.code_point(start, code)
    }

    /// Reads between one and `most` digits.
    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let digits = std::iter::from_fn(|| self.next_if(|next| next.is_digit(radix))?.to_digit(radix));
        digits.take(most).reduce(|value, digit| value * radix + digit)
    }

    fn code_point(&self, start: usize, code: u32) -> Result<char, ReadError> {
        char::from_u32(code).map_or_else(|| self.fail(start, format!("U+{code:X} is not a character")), Ok)
    }

    /// Reads what follows `#\`.
    pub(super) fn character(&mut self, start: usize) -> Result<char, ReadError> {
        let Some(first) = self.next() else { return self.unfinished(start, "expected a character after `#\\`") };
        let code = match first {
            'u' => self.digits(16, 4),
            'U' => self.digits(16, 8),
            '0'..='7' => return self.octal_character(start, first),
            _ => None,
        };
        if let Some(code) = code {
            return self.code_point(start, code);
        }
        if !first.is_alphabetic() || !self.input.peek().is_some_and(char::is_alphabetic) {
            return Ok(first);
        }
        let rest = std::iter::from_fn(|| self.next_if(char::is_alphabetic));
        let name: String = std::iter::once(first).chain(rest).collect();
        match name.to_lowercase().as_str() {
            "nul" | "null" => Ok('\0'),
            "backspace" => Ok('\x08'),
            "tab" => Ok('\t'),
            "newline" | "linefeed" => Ok('\n'),
            "vtab" => Ok('\x0b'),
            "page" => Ok('\x0c'),
            "return" => Ok('\r'),
            "space" => Ok(' '),
            "rubout" | "delete" => Ok('\x7f'),
            _ => self.fail(start, format!("bad character constant `#\\{name}`")),
        }
    }

    /// One digit is that digit itself; three are a code.
    fn octal_character(&mut self, start: usize, first: char) -> Result<char, ReadError> {
        let Some(second) = self.digits(8, 1) else { return Ok(first) };
        match self.digits(8, 1) {
            Some(third) if first < '4' => self.code_point(start, (first as u32 - '0' as u32) * 64 + second * 8 + third),
            _ => self.fail(start, "bad character constant: an octal code has three digits and is below 400"),
        }
    }

    /// Reads what follows `#<<`.
    pub(super) fn here_string(&mut self, start: usize) -> Result<String, ReadError> {
        let terminator = self.rest_of_line();
        let mut lines = Vec::new();
        while self.eat('\n') {
            let line = self.rest_of_line();
            if line == terminator {
                return Ok(lines.join("\n"));
            }
            lines.push(line);
        }
        self.unfinished(start, format!("found end-of-file before terminating `{terminator}`"))
    }

    fn rest_of_line(&mut self) -> String {
        std::iter::from_fn(|| self.next_if(|next| next != '\n')).collect()
    }
}
