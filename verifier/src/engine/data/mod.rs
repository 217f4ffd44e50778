//! The paper's `δ` for everything but numbers: tests, lists, structs, containers, and the rows of the
//! table of primitives.

mod constant;
mod container;
mod cycles;
mod effects;
mod equality;
mod invariant;
mod kind;
mod list;
mod primitive;
mod structs;
mod table;
mod yields;

pub(super) use constant::Constants;
pub(super) use container::{FIRST_GROUP, KEYS};
pub(super) use invariant::Invariants;
