//! Racket's libraries, and the names that each exports, from `prelude/libraries.txt`.

include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

/// A set of libraries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Libraries(u64);

impl Libraries {
    /// The names of the paper's spelling, which no `require` can ask for.
    pub const PAPER: Libraries = Libraries(1);

    pub fn named(name: &str) -> Option<Libraries> {
        Libraries::each().find(|(other, _)| *other == name).map(|(_, library)| library)
    }

    /// Each library that can be required.
    pub fn each() -> impl Iterator<Item = (&'static str, Libraries)> {
        LIBRARIES.iter().enumerate().skip(1).map(|(bit, &name)| (name, Libraries(1 << bit)))
    }

    pub fn with(self, other: Libraries) -> Libraries {
        Libraries(self.0 | other.0)
    }

    /// The name, if one of these libraries exports it.
    pub fn export(self, name: &str) -> Option<&'static str> {
        if self.0 == 0 {
            return None;
        }
        let (name, bits) = EXPORTS[EXPORTS.binary_search_by_key(&name, |(name, _)| name).ok()?];
        (bits & self.0 != 0).then_some(name)
    }

    pub fn exports(self) -> impl Iterator<Item = &'static str> {
        EXPORTS.iter().filter(move |(_, bits)| bits & self.0 != 0).map(|(name, _)| *name)
    }
}
