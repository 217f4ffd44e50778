//! The paper's `δ` for everything but numbers: tests, lists, structs, containers, and the rows of the
//! table of primitives.

mod assigned;
mod constant;
mod container;
mod cycles;
mod effects;
mod equality;
mod invariant;
mod keys;
mod kind;
mod list;
mod listings;
mod primitive;
mod structs;
mod table;
mod text;
mod yields;

pub(super) use constant::Constants;
pub(super) use container::{FIRST_GROUP, KEYS};
pub(super) use invariant::Invariants;
pub(super) use listings::Listings;
