//! The rows of the table of primitives that the runtime implements, but for those of tables and ports.
//! Each relies on its row's checks.

pub mod lists;
pub mod overrides;
pub mod procedures;
pub mod proxies;
pub mod random;
pub mod regexps;
pub mod strings;
pub mod system;
pub mod tolerance;
pub mod vectors;
