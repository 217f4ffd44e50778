//! What ends a line, as the second argument of `read-line` says.

#[derive(Clone, Copy)]
pub enum LineMode {
    Linefeed,
    Return,
    ReturnLinefeed,
    /// Any of those three.
    Any,
    /// A return or a linefeed.
    AnyOne,
}

impl LineMode {
    /// The mode for a symbol, which the library has checked.
    pub fn named(name: &[u8]) -> LineMode {
        match name {
            b"return" => LineMode::Return,
            b"return-linefeed" => LineMode::ReturnLinefeed,
            b"any" => LineMode::Any,
            b"any-one" => LineMode::AnyOne,
            _ => LineMode::Linefeed,
        }
    }

    /// The size of the line's end that starts with this byte, if one does. It asks for the next byte only if it must.
    pub fn ending(self, byte: u8, next: impl FnOnce() -> Option<u8>) -> Option<usize> {
        use LineMode::*;
        match (self, byte) {
            (Linefeed | Any | AnyOne, b'\n') | (Return | AnyOne, b'\r') => Some(1),
            (ReturnLinefeed, b'\r') => (next() == Some(b'\n')).then_some(2),
            (Any, b'\r') => Some(1 + usize::from(next() == Some(b'\n'))),
            _ => None,
        }
    }
}
