//! The rows of the table of primitives that the runtime implements, but for those of tables and ports.
//! Each relies on its row's checks.

mod lists;
pub mod procedures;
mod random;
mod shared;
mod strings;
pub mod system;
mod vectors;
