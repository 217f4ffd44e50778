//! Between strings in the heap and Rust's.

use scvc_abi::kind;

use super::{Header, Value};

impl Value {
    /// A fresh mutable string.
    pub fn string(text: &str) -> Value {
        Value::string_of_kind(kind::STRING, text)
    }

    pub fn immutable_string(text: &str) -> Value {
        Value::string_of_kind(kind::STRING | kind::IMMUTABLE, text)
    }

    fn string_of_kind(kind: u8, text: &str) -> Value {
        if text.is_ascii() {
            return Value::build(Header::new(kind, text.len()), |slots: &mut [u32]| {
                slots.iter_mut().zip(text.as_bytes()).for_each(|(slot, &byte)| *slot = byte.into());
            });
        }
        Value::build(Header::new(kind, text.chars().count()), |slots: &mut [u32]| {
            slots.iter_mut().zip(text.chars()).for_each(|(slot, character)| *slot = character.into());
        })
    }

    pub fn is_string(self) -> bool {
        self.kind() == kind::STRING
    }

    /// The characters of a string.
    pub fn text(self) -> String {
        let code_points = self.code_points();
        if code_points.iter().fold(0, |bits, &code| bits | code) < 128 {
            // SAFETY: ASCII is UTF-8.
            return unsafe { String::from_utf8_unchecked(code_points.iter().map(|&code| code as u8).collect()) };
        }
        let mut text = String::with_capacity(code_points.len());
        text.extend(code_points.iter().map(|&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)));
        text
    }

    /// The same for a moment, which for short ASCII takes no memory.
    #[inline]
    pub fn with_text<R>(self, action: impl FnOnce(&str) -> R) -> R {
        let (code_points, mut buffer) = (self.code_points(), [0; 64]);
        if code_points.len() > buffer.len() || code_points.iter().any(|&code| code >= 128) {
            return action(&self.text());
        }
        buffer.iter_mut().zip(code_points).for_each(|(byte, &code)| *byte = code as u8);
        // SAFETY: ASCII is UTF-8.
        action(unsafe { str::from_utf8_unchecked(&buffer[..code_points.len()]) })
    }

    /// The name of a symbol or keyword, or the text of a path.
    pub fn name<'a>(self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }
}
