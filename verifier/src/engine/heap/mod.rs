//! Where the engine keeps values: by name on a path, and by address in the store.

mod align;
mod collapse;
mod generalize;
mod growing;
mod join;
mod path;
mod refine;
mod store;

pub(super) use collapse::Clusters;
pub(super) use growing::{Growing, Thresholds, Widening};
pub(super) use path::{GlobalMarks, Node, Origin, Outcomes, Path, Place, Question, Recent, Value};
pub(super) use refine::booleans;
pub(super) use store::{Address, Cell, Constructor, Frame, Label, Reader, Store};
