//! Where the runtime and the evaluator find what they must know of an instance that carries the descriptor of its type.
//!
//! The last two fields of such an instance are hidden. The first holds the descriptor, which is the prelude's
//! `%struct-type`. The second holds false or a vector.

pub const HIDDEN_FIELDS: usize = 2;

/// The fields of the descriptor.
pub const NAME: usize = 0;
pub const IS_TRANSPARENT: usize = 1;
/// The prefab key, or false. The next four hold the value of a property, or false.
pub const KEY: usize = 2;
pub const WRITER: usize = 3;
pub const QUOTABLE: usize = 4;
pub const COMPARISON: usize = 5;
pub const APPLIER: usize = 6;

/// The cells of the vector: what the type's own hash function last gave for the instance.
pub const HASH_CODE: usize = 0;
/// A list of the instances that the type's own comparison has just found it equal to.
pub const EQUALS: usize = 1;
/// The first of the fields that `make-struct-type` has added.
pub const FIRST_FIELD: usize = 2;
