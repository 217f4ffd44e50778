//! Who answers for a step, and what a message says when it fails.

use super::Register;
use crate::{MonitorId, PartyId, Signature, SiteId};

/// Which party of a monitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Positive,
    Negative,
}

/// One thing that a party of a monitor answers for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContractCheck {
    pub monitor: MonitorId,
    /// The [`Position::check`], or the site of the monitor's own slot.
    pub slot: SiteId,
    pub blames: Side,
}

/// The way from a contract to one of its checks.
#[derive(Clone, Debug)]
pub struct Position {
    pub check: SiteId,
    /// What a message says of the way, the innermost line first.
    pub lines: Vec<String>,
    /// Whether the supplier and the user change places, as they do for an argument.
    pub swaps: bool,
    /// If present, the user is then replaced by the module that wrote the contract. Its checks count as those of
    /// the monitor's positive party.
    pub author: Option<PartyId>,
}

impl Position {
    /// A check that a message shows as one of the contract around it.
    pub fn silent(check: SiteId) -> Position {
        Position { check, lines: Vec::new(), swaps: false, author: None }
    }

    pub fn swapped(self) -> Position {
        Position { swaps: !self.swaps, ..self }
    }

    pub fn used_by(self, author: PartyId) -> Position {
        Position { author: Some(author), ..self }
    }
}

/// What is wrong with [`Register::VALUE`].
#[derive(Clone, Debug)]
pub enum Complaint {
    /// It is not what the contract's name says.
    Mismatch,
    /// It fails the predicate that is written so.
    Fails(String),
    /// It is not what these words describe, such as "a vector".
    IsNot(String),
    /// This text, which goes on from the first words of the message, says it all.
    Says(String),
    /// So does the string that the function of a condition gave.
    Answer,
    ListLength(usize),
    VectorLength(usize),
    /// It is no procedure that accepts all these calls.
    Arity(Vec<Signature>),
    /// A condition does not hold. The message shows its `description` if it has one, or else the string that its
    /// function gave, or else its `keyword`; and then the values that it was given, by these names.
    Condition {
        keyword: &'static str,
        description: Option<String>,
        shown: Vec<(String, Register)>,
    },
}
