//! How firmly a mutable table holds its entries.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Retention {
    Strong,
    /// An entry goes once nothing else reaches its key. The table holds its values, and all that they reach.
    Weak,
    /// The same, but a value is held only while something else reaches its key.
    Ephemeron,
}

impl Retention {
    /// The library names each by its index here.
    pub const ALL: [Retention; 3] = [Retention::Strong, Retention::Weak, Retention::Ephemeron];

    pub fn from_index(index: usize) -> Retention {
        Retention::ALL.get(index).copied().unwrap_or(Retention::Strong)
    }
}
