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

    pub fn decimal_string(integer: i64) -> Value {
        let (mut rest, sign) = (integer.unsigned_abs(), usize::from(integer < 0));
        let digits = rest.checked_ilog10().unwrap_or(0) as usize + 1;
        Value::build(Header::new(kind::STRING, sign + digits), |slots: &mut [u32]| {
            slots[0] = '-'.into();
            for slot in slots[sign..].iter_mut().rev() {
                (*slot, rest) = (u32::from('0') + (rest % 10) as u32, rest / 10);
            }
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
        match self.as_ascii(&mut [0; 64]) {
            Some(text) => action(text),
            None => action(&self.text()),
        }
    }

    /// The characters of a string, if they are ASCII and fit in the buffer.
    #[inline]
    pub(super) fn as_ascii(self, buffer: &mut [u8]) -> Option<&str> {
        let (bytes, mut bits) = (buffer.get_mut(..self.code_points().len())?, 0);
        for (byte, &code) in bytes.iter_mut().zip(self.code_points()) {
            (*byte, bits) = (code as u8, bits | code);
        }
        // SAFETY: ASCII is UTF-8.
        (bits < 128).then(|| unsafe { str::from_utf8_unchecked(bytes) })
    }

    /// The name of a symbol or keyword, or the text of a path.
    pub fn name<'a>(self) -> &'a str {
        debug_assert!(str::from_utf8(self.bytes()).is_ok());
        // SAFETY: these objects are made only from text, and never change.
        unsafe { str::from_utf8_unchecked(self.bytes()) }
    }
}
