//! Numbers, characters and text: the arithmetic, parsing and printing that the compiler and the
//! runtime share, so that compile time and run time always agree.

mod arity;
pub mod datum;
pub mod descriptor;
pub mod failure;
mod functions;
pub mod image;
mod line_mode;
mod messages;
pub mod number;
pub mod print;
pub mod random;
pub mod read;
pub mod regexp;
mod retention;
pub mod shared;
pub mod unicode;

pub use arity::ArityMask;
pub use datum::Datum;
pub use failure::{Exception, Failure};
pub use functions::Runtime;
pub use line_mode::LineMode;
pub use number::{FloatFunction, Number};
pub use retention::Retention;
pub use shared::Shared;
