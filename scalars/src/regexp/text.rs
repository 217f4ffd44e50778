//! What a pattern is matched against. The machine asks for one unit at a time, so a port is never read further
//! than the match needs.

/// A sequence of characters or of bytes.
pub trait Text {
    const IS_BYTES: bool;

    /// The unit at an index, unless the text has ended. A byte is given as the character with its code.
    fn unit(&mut self, at: usize) -> Option<char>;
}

impl Text for &[char] {
    const IS_BYTES: bool = false;

    fn unit(&mut self, at: usize) -> Option<char> {
        self.get(at).copied()
    }
}

/// Code points.
impl Text for &[u32] {
    const IS_BYTES: bool = false;

    fn unit(&mut self, at: usize) -> Option<char> {
        char::from_u32(*self.get(at)?)
    }
}

impl Text for &[u8] {
    const IS_BYTES: bool = true;

    fn unit(&mut self, at: usize) -> Option<char> {
        self.get(at).map(|&byte| byte.into())
    }
}

/// Bytes that a function fetches by their index.
pub(super) struct Fetched<F>(pub F);

impl<F: FnMut(usize) -> Option<u8>> Text for Fetched<F> {
    const IS_BYTES: bool = true;

    fn unit(&mut self, at: usize) -> Option<char> {
        (self.0)(at).map(char::from)
    }
}

/// The character that starts at an index, and the index after it. Bytes are read as UTF-8, and an ill-formed
/// sequence is no character.
#[inline]
pub(super) fn decode<T: Text>(text: &mut T, at: usize) -> Option<(char, usize)> {
    let first = text.unit(at)?;
    if !T::IS_BYTES || first.is_ascii() {
        return Some((first, at + 1));
    }
    let (mut bytes, size) = ([0; 4], (first as u8).leading_ones() as usize);
    for (index, byte) in bytes.get_mut(..size)?.iter_mut().enumerate() {
        *byte = text.unit(at + index)? as u8;
    }
    Some((str::from_utf8(&bytes[..size]).ok()?.chars().next()?, at + size))
}

/// Whether a byte continues a character in UTF-8.
pub(super) fn is_continuation(byte: char) -> bool {
    matches!(byte, '\u{80}'..='\u{BF}')
}
