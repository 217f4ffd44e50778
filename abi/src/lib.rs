//! What compiled code and the runtime agree on. The target is x86-64; all offsets are in bytes.
//!
//! # Values
//!
//! A value is a word whose low three bits are a [`tag`]. Objects are aligned to 8 bytes. A pair is
//! two words; every other object starts with a [`header`].
//!
//! Constants are objects in the program's data, laid out just as in the heap. They are never
//! written, hold only other constants, and must be of an immutable [`kind`].
//!
//! # Allocation
//!
//! The pinned register (`r15`) points to the free part of the nursery. To allocate, fill in the
//! words there and advance it. That needs no check and never collects: the nursery's limit is soft,
//! with all of memory behind it. Each word must be filled before the next poll.
//!
//! Collection happens only in a *poll*: `if r15 >= STATE.limit { scvc_collect() }`, unsigned. Every
//! loop and every cycle of calls that can allocate, inline or in the runtime, must pass a poll, and
//! so must other code before it has allocated much.
//! `scvc_collect` takes and gives nothing, and preserves every register but `r15`
//! (`CallConv::PreserveAll`).
//!
//! The only safepoints are therefore the calls of `scvc_collect`, of `scvc_try`, of `scvc_call_marked`,
//! and of compiled functions that can reach one of them. They are described by [`Frames`]. Every
//! function keeps a frame pointer. A root may hold any value, and is updated in place.
//!
//! # Marks
//!
//! A marked call goes through `scvc_call_marked`, whose frame holds the mark at [`MARK_OFFSET`] from
//! its frame pointer. A tail call keeps the return address and the caller's frame pointer. So a
//! function has an immediate mark exactly if its return address is `scvc_marked_return`, and finds the
//! mark in its caller's frame. There is no other state, and so nothing to undo when a raise unwinds.
//!
//! # The write barrier
//!
//! After a store into an object at `address`: `STATE.cards[address >> CARD_SHIFT] = 1`, one byte. It
//! can be left out when the value is surely a fixnum or an immediate, or when no safepoint has passed
//! since the object was allocated inline. Module-level variables are roots and need none.
//!
//! # Calling the runtime
//!
//! These use the C convention, never collect and never call compiled code, unless the table says
//! otherwise. They read and advance `r15` themselves. One that fails raises by itself, and so does
//! not return. `place` is a [`Text`], printed after the message if nobody catches it. Arguments in
//! square brackets are passed in the free words at `r15`, so that the call ties no value to a register.
//!
//! | Function | Use |
//! |---|---|
//! | `scvc_NAME(place, operands...) -> value` | A `Runtime` or `Shared` row, of at most five operands. It relies on the row's checks, but for `Own` and for an `Index` into a list. |
//! | `scvc_OP(place, operands...) -> value` | The slow path of an arithmetic [`Routine`], on any values. It **makes all the checks** of its row. |
//! | `scvc_make_PACKING_vector(place, length, element) -> value` | As `make-vector`, but gives a [`kind::FLOAT_VECTOR`] or a [`kind::BYTE_VECTOR`]. |
//! | `scvc_list_to_values(place, list) -> value` | A [`kind::VALUES`], or the only element. |
//! | `scvc_values_to_list(place, value) -> value` | The inverse. |
//! | `scvc_print_results(place, value) -> value` | Prints the one or many values of a module-level expression. |
//! | `scvc_eqv(a, b) -> u8`, `scvc_equal(a, b) -> u8` | Values that differ as words can be `eqv?` only if both are tagged as floats or [`tag::OBJECT`]. |
//! | `scvc_is_KIND(value) -> u8` | `KIND` is `integer`, `rational` or `list`. The last takes amortised constant time. |
//! | `scvc_accepts_keywords(procedure, count, keywords) -> u8` | Whether [`fault::KEYWORDS`] has nothing to say of these values. |
//! | `scvc_count(site: u32, check: u32)` | Counts a run of a check, or notes an [`event`]. The counts go to the file named by `SCVC_COUNTS`. |
//! | `scvc_preserving[function, a, b, c]` | Calls one of the above with three arguments and leaves its result in `STATE.result`. It is `CallConv::PreserveAll`, for cold paths in hot loops. |
//! | `scvc_fail[index, a, b, c] -> !` | Raises the failure of the [`Check`] with that index. Unused arguments may be left out. |
//! | `scvc_raise(value) -> !` | Unwinds to the nearest `scvc_try`, or ends the program with a message. |
//! | `scvc_try(code, argument) -> (value, raised: u64)` | Calls `code(argument) -> value`, in the C or the tail convention. `raised` is 1 if `value` was raised, else 0. |
//! | `scvc_call_marked[code, mark](arguments...) -> value` | Calls `code` with at most six arguments. Both are in the tail convention. |
//! | `scvc_start(argc, argv, &Program) -> !` | What `main` calls. |

mod routines;

pub use routines::Routine;

/// The low three bits of a value. An object's address is the value less its tag.
pub mod tag {
    pub const BITS: u32 = 3;
    pub const MASK: u64 = 7;

    /// An integer of 61 bits, shifted left.
    pub const FIXNUM: u64 = 0;
    /// `[car, cdr]`.
    pub const PAIR: u64 = 1;
    /// A float held in the word itself: see [`encode_float`](super::encode_float).
    pub const SMALL_FLOAT: u64 = 2;
    /// A [`CLOSURE`](super::kind::CLOSURE) or a [`WRAPPER`](super::kind::WRAPPER).
    pub const PROCEDURE: u64 = 3;
    /// One of the [`immediate`](super::immediate)s.
    pub const IMMEDIATE: u64 = 4;
    /// A [`STRUCT`](super::kind::STRUCT) or a [`FLOAT_STRUCT`](super::kind::FLOAT_STRUCT).
    pub const STRUCT: u64 = 5;
    /// A [`FLOAT`](super::kind::FLOAT): only those that do not fit in a word.
    pub const BOXED_FLOAT: u64 = 6;
    /// Any other [`kind`](super::kind).
    pub const OBJECT: u64 = 7;

    /// A value is a float of either sort if `value & FLOAT_MASK == SMALL_FLOAT`.
    pub const FLOAT_MASK: u64 = 3;
}

pub const FIXNUM_MIN: i64 = -(1 << 60);
pub const FIXNUM_MAX: i64 = (1 << 60) - 1;

pub mod immediate {
    pub const FALSE: u64 = 0x04;
    /// `FALSE + (1 << BOOLEAN_SHIFT)`.
    pub const TRUE: u64 = 0x0C;
    pub const BOOLEAN_SHIFT: u32 = 3;
    pub const NULL: u64 = 0x14;
    pub const VOID: u64 = 0x1C;
    pub const EOF: u64 = 0x24;
    pub const ABSENT: u64 = 0x2C;
    /// The low byte of a character. Its code point is shifted left by [`CHAR_SHIFT`].
    pub const CHAR: u64 = 0x34;
    pub const CHAR_SHIFT: u32 = 8;
}

pub const FLOAT_BIAS: u64 = (1 + 2 * tag::SMALL_FLOAT) << 58;
pub const FLOAT_ROTATION: u32 = 5;

/// The value for a float, if it needs no box. Zeros, infinities, NaN and all sizes from 1e-19 to
/// 1e19 need none, because the top of their exponent becomes the tag ("float self-tagging",
/// Melançon, Feeley and Serrano, 2025).
pub const fn encode_float(float: f64) -> Option<u64> {
    let word = float.to_bits().wrapping_add(FLOAT_BIAS).rotate_left(FLOAT_ROTATION);
    if word & tag::MASK == tag::SMALL_FLOAT { Some(word) } else { None }
}

pub const fn decode_float(word: u64) -> f64 {
    f64::from_bits(word.rotate_right(FLOAT_ROTATION).wrapping_sub(FLOAT_BIAS))
}

/// The low byte of a header, with the layout that follows the header. The length counts the words
/// that follow, unless it says otherwise. Every object is padded to a whole word.
pub mod kind {
    /// Added to the five kinds below when the object cannot be changed.
    pub const IMMUTABLE: u8 = 0x80;
    /// `[element...]`.
    pub const VECTOR: u8 = 0x04;
    /// `[content]`.
    pub const BOX: u8 = 0x08;
    /// The runtime's own.
    pub const HASH: u8 = 0x0C;
    /// Code points as `u32`s, which the length counts.
    pub const STRING: u8 = 0x40;
    /// Bytes, which the length counts.
    pub const BYTES: u8 = 0x44;

    /// `[car, cdr]`.
    pub const MUTABLE_PAIR: u8 = 0x10;
    /// `[value...]`: any number of results but one.
    pub const VALUES: u8 = 0x14;
    /// `[field...]`, under a [`struct_header`](super::struct_header).
    pub const STRUCT: u8 = 0x18;
    /// `[&Descriptor, captured...]`. A captured word may also be an address aligned to 8 bytes.
    pub const CLOSURE: u8 = 0x1C;
    /// `[&Descriptor, function to call, wrapped procedure, checks]`. The runtime ignores the
    /// descriptor, and takes name, arity and identity from the wrapped procedure.
    pub const WRAPPER: u8 = 0x20;
    /// `[numerator, denominator]`.
    pub const FRACTION: u8 = 0x24;
    /// `[real part, imaginary part]`.
    pub const COMPLEX: u8 = 0x28;
    /// `[source as an immutable string, whether it is #px as a boolean]`.
    pub const REGEXP: u8 = 0x2C;
    /// The same, with the source as an immutable byte string.
    pub const BYTE_REGEXP: u8 = 0x3C;
    /// The runtime's own, as are the next three.
    pub const IMAGE: u8 = 0x30;
    pub const INPUT_PORT: u8 = 0x60;
    pub const OUTPUT_PORT: u8 = 0x64;
    pub const GENERATOR: u8 = 0x68;

    /// UTF-8, whose bytes the length counts, under a [`name_header`](super::name_header).
    pub const SYMBOL: u8 = 0x48;
    /// Like a symbol.
    pub const KEYWORD: u8 = 0x4C;
    /// Like bytes.
    pub const PATH: u8 = 0x50;
    /// The bits of a float. The length is 1.
    pub const FLOAT: u8 = 0x54;
    /// The magnitude of an integer that is no fixnum, in words from the lowest; the last is not zero.
    pub const BIG_POSITIVE: u8 = 0x58;
    pub const BIG_NEGATIVE: u8 = 0x5C;

    /// The bits of floats: a mutable vector that holds nothing else. The runtime only makes it, and shows it in messages.
    pub const FLOAT_VECTOR: u8 = 0x6C;
    /// The same for values whose words are below 256, such as booleans. Each is a byte, and the length counts those.
    pub const BYTE_VECTOR: u8 = 0x74;
    /// The bits of floats, under a [`struct_header`](super::struct_header): a struct that holds nothing else.
    pub const FLOAT_STRUCT: u8 = 0x70;

    /// Set in the kinds that hold no values.
    pub const RAW: u8 = 0x40;
}

/// Where in an object its `u32` length is.
pub const LENGTH_OFFSET: i32 = 4;
/// Where in a struct the `u16` number of its type is.
pub const STRUCT_NUMBER_OFFSET: i32 = 6;
/// Where in an object the contents start.
pub const CONTENTS_OFFSET: i32 = 8;

/// The three bytes between kind and length belong to the runtime, which may put a hash there at any
/// time. So test a header by its parts, never as a whole word.
pub const fn header(kind: u8, length: u32) -> u64 {
    kind as u64 | (length as u64) << 32
}

/// `number` is the type's index in [`Program::struct_types`].
pub const fn struct_header(kind: u8, number: u16, fields: u16) -> u64 {
    header(kind, (number as u32) << 16 | fields as u32)
}

/// The header of a symbol or keyword. It holds the low bits of Racket's hash of the name, so that an
/// immutable table lists symbols in Racket's order.
pub fn name_header(kind: u8, name: &str) -> u64 {
    let mixed = |hash: u64, character: char| hash.wrapping_add(character.into()).wrapping_mul(1025);
    let seed = 401_887_359 + name.chars().count() as u64;
    let hash = name.chars().fold(seed, |hash, character| mixed(hash, character) ^ mixed(hash, character) >> 6);
    header(kind, name.len() as u32) | (hash & 0xFF_FFFF).max(1) << 8
}

/// The runtime's variables that compiled code reads, at these offsets from the symbol `STATE`.
pub mod state {
    pub const STATE: &str = "scvc_state";
    pub const LIMIT: i32 = 0;
    pub const CARDS: i32 = 8;
    pub const RESULT: i32 = 16;
}

pub const CARD_SHIFT: u32 = 9;

/// Where the mark is, from the frame pointer of `scvc_call_marked`.
pub const MARK_OFFSET: i32 = -8;

/// An offset into [`Program::texts`], where a `u32` count of bytes, not aligned, is followed by
/// that much UTF-8. The offset [`NO_TEXT`] stands for none.
pub type Text = u32;
pub const NO_TEXT: Text = 0;

/// An array in the program's data.
#[repr(C)]
pub struct Array<T> {
    pub start: *mut T,
    pub count: usize,
}

/// All that the runtime knows of a program.
#[repr(C)]
pub struct Program {
    /// Runs the modules. It takes nothing, in the C or the tail convention, and its result is ignored.
    pub entry: *const u8,
    pub texts: Array<u8>,
    /// The module-level variables, in writable data. Each holds a value from the start.
    pub roots: Array<u64>,
    /// Every symbol and keyword among the constants, as tagged values, each name once.
    pub names: Array<u64>,
    /// Each type comes right before all its descendants, so that a test for an instance is a test
    /// for a range of numbers.
    pub struct_types: Array<StructType>,
    /// The number of each type in `Exception::ALL`, and then that of sets.
    pub predefined_structs: Array<u16>,
    pub checks: Array<Check>,
    pub frames: Array<Frames>,
}

#[repr(C)]
pub struct StructType {
    pub name: Text,
    /// One of [`struct_style`].
    pub style: u32,
    /// The number after that of its last descendant.
    pub end: u32,
}

pub mod struct_style {
    pub const OPAQUE: u32 = 0;
    pub const TRANSPARENT: u32 = 1;
    pub const SET: u32 = 2;
    pub const PROXY: u32 = 3;
    /// The instance carries a descriptor of its type, which tells the rest.
    pub const CARRIER: u32 = 4;
    /// No type has this style. A descriptor gives it to the instances that have a comparison of their own.
    pub const COMPARED: u32 = 5;
    /// Opaque to all but the printer, which shows the label in the last field.
    pub const LABELLED: u32 = 6;
}

/// The start of a closure's descriptor, which is aligned to 8 bytes. What follows, such as the code
/// for each number of arguments, is the compiler's own.
#[repr(C)]
pub struct Descriptor {
    /// A value: the exact integer that has bit `n` set if it accepts `n` arguments.
    pub arity_mask: u64,
    /// Or [`NO_TEXT`].
    pub name: Text,
    /// Its keywords without `#:`, sorted, each followed by a NUL and preceded by `!` if it is
    /// required or else by `?`. Or [`NO_TEXT`].
    pub keywords: Text,
    /// 1 for the predicate of a struct type, else 0.
    pub is_struct_predicate: u64,
}

/// A check that compiled code makes inline.
#[repr(C)]
pub struct Check {
    /// One of [`fault`].
    pub fault: u32,
    pub place: Text,
    pub who: Text,
    pub expected: Text,
}

/// What `scvc_count` takes in the place of a check's number.
pub mod event {
    /// A contract is broken.
    pub const VIOLATION: u8 = 251;
    /// A check that is written in the language has failed.
    pub const FAILURE: u8 = 252;
    /// [`BEGIN`] follows at once.
    pub const READY: u8 = 253;
    /// A check that is timed begins.
    pub const BEGIN: u8 = 254;
    pub const END: u8 = 255;
}

/// What went wrong, with the arguments that `scvc_fail` gets.
pub mod fault {
    /// `(value)`: `who` wants what `expected` says.
    pub const ARGUMENT: u32 = 0;
    /// `(container, index)`, given to `who`. The index may be any value.
    pub const INDEX: u32 = 1;
    /// `(container, start, end)`, given to `who`.
    pub const RANGE: u32 = 2;
    /// `(divisor)`, given to `who`.
    pub const DIVISOR: u32 = 3;
    /// `(callee)`.
    pub const NOT_PROCEDURE: u32 = 4;
    /// `(procedure, the number of arguments as a fixnum)`.
    pub const ARITY: u32 = 5;
    /// `(procedure, the number of arguments as a fixnum, the list of keywords given)`.
    pub const KEYWORDS: u32 = 6;
    /// `(one value or a VALUES, the number expected as a fixnum)`. `who` may be none.
    pub const RESULTS: u32 = 7;
    /// `()`: the variable `who` is not defined yet, and is module-level.
    pub const UNDEFINED: u32 = 8;
    /// `()`: the same for a local variable.
    pub const UNINITIALISED: u32 = 9;
    /// `()`: `expected` was proved, and yet does not hold. This ends the program with code 3.
    pub const AUDIT: u32 = 10;
}

/// The safepoints of one function. Those without roots may be left out.
#[repr(C)]
pub struct Frames {
    pub code: *const u8,
    /// For each safepoint: its return address less `code`, its number of roots, and for each root
    /// the frame pointer less the root's address.
    pub safepoints: Array<u32>,
}
