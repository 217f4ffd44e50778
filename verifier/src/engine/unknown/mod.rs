//! Unknown code: the client, opaque modules and `•`.
//!
//! What unknown code gives is *anything*: any plain value, and any object that it has made or has
//! been given. An object that is given to it *escapes*, and [`havoc`] then does to that object all
//! that unknown code could, at any time and in any order. So when the program calls or writes an
//! unknown object, it is enough that the arguments escape too.

mod call;
mod chaperone;
mod direct;
mod havoc;
mod instances;
mod world;

pub(super) use direct::blames_named_file;
pub(super) use world::World;
