//! What a row of the table says about its primitive. Operands are counted from 0.
//!
//! The verifier believes every claim here, so a claim that is too strong makes `-O` unsound.

use scvc_scalars::FloatFunction;
pub use scvc_scalars::{Runtime, Shared};

use super::Kind;
use crate::Property;

#[derive(Debug)]
pub struct Primitive {
    pub name: &'static str,
    /// The name in its error messages.
    pub who: &'static str,
    pub operands: usize,
    pub more: More,
    /// Made in this order before the implementation runs, which may rely on them.
    pub checks: &'static [Requirement],
    pub gives: Yield,
    /// The length of the list, vector, string or byte string that it gives.
    pub length: Length,
    /// What it puts into its first operand.
    pub stores: Option<Store>,
    /// The operand that it hashes. An object that is hashed by identity gets the next code of a
    /// counter, which shows in the order of later tables.
    pub hashes: Option<usize>,
    pub effect: Effect,
    pub implementation: Implementation,
}

/// What the expander does with a call that has more operands than the row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum More {
    /// Leaves it to the prelude.
    No,
    /// `(f (f a b) c)`.
    Fold,
    /// `(and (f a b) (f b c))`, but with every operand checked.
    Chain,
    /// Passes them all: the row takes any number.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    Is(usize, Kind),
    /// The second is below the length of the first.
    Index(usize, usize),
    /// The second is at most the third, and that at most the length of the first.
    Range(usize, usize, usize),
    /// It is not an exact zero.
    Divisor(usize),
    /// It is no zero, exact or float.
    IntegerDivisor(usize),
    /// Something that the implementation checks by itself, in words. It is never removed, and is
    /// proved only for operands that are known constants.
    Own(&'static str),
}

/// A bound on a result, in terms of the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    /// Any value of the kind that holds no procedure, struct or older mutable object.
    Of(Kind),
    /// Fresh data, as from `read`. It may have cycles, also of pairs.
    Data,
    /// An exact integer within these bounds.
    Between(i64, i64),
    /// An exact integer that is at least zero, and less than that operand.
    Below(usize),
    /// The length of that operand.
    LengthOf(usize),
    Operand(usize),
    /// An element of a list, vector or box, either half of a mutable pair, or a value of a table.
    Element(&'static Yield),
    /// A key of a table.
    Key(&'static Yield),
    /// A list without some of its first elements, but with at least one.
    Tail(&'static Yield),
    /// A list of such elements.
    List(&'static Yield),
    /// The elements of the first operand in front of the second.
    Appended,
    Pair(&'static Yield, &'static Yield),
    /// A new container of that kind, whose keys and elements are bounded so.
    New(Kind, &'static Yield, &'static Yield),
    /// An instance that carries its [descriptor](scvc_scalars::descriptor), without its guards. It is
    /// found inside an operand, if there are any.
    Carrier,
    /// Each operand.
    Operands,
    Either(&'static Yield, &'static Yield),
    /// No value: it does not return, or the container is empty.
    Nothing,
    /// Worked out by the verifier's own rule for the [`Op`].
    ByRule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Unknown,
    /// The value of that operand.
    Operand(usize),
    /// The length of that operand.
    Like(usize),
    /// At most the length of that operand.
    AtMost(usize),
    /// The lengths of the first two operands together.
    Sum,
    /// The value of the first of these operands less that of the second.
    Difference(usize, usize),
    /// The number of operands.
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Store {
    pub key: Yield,
    pub element: Yield,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// The same operands always give the same result.
    Pure,
    /// Reads or makes mutable data. A call whose result is not used can be dropped.
    Reads,
    /// Changes mutable data.
    Writes,
    /// Touches the world outside, or does not return. It may raise.
    World,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Implementation {
    /// Tests its operand for the kind.
    Test(Kind),
    /// Each stage knows it by heart, and the compiler emits it inline.
    Intrinsic(Op),
    /// Works on values in the heap. The runtime exports it, and the evaluator has a twin.
    Runtime(Runtime),
    /// A function on plain data in `scvc_scalars::shared`, which evaluator and runtime both call.
    Shared(Shared),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Add1,
    Sub1,
    Quotient,
    Remainder,
    Modulo,
    Abs,
    Min,
    Max,
    Sqrt,
    Floor,
    Ceiling,
    Round,
    Truncate,
    ToInexact,
    ToExact,
    Compare(Comparison),
    /// Compares with zero.
    Sign(Comparison),
    IsEven,
    IsOdd,
    BitAnd,
    BitOr,
    BitXor,
    Shift,
    /// A function of the C library, from floats to a float.
    Float(FloatFunction),
    Eq,
    Eqv,
    Equal,
    Cons,
    Car,
    Cdr,
    MutableCons,
    MutableCar,
    MutableCdr,
    SetMutableCar,
    SetMutableCdr,
    Box,
    Unbox,
    SetBox,
    Vector,
    VectorLength,
    VectorRef,
    VectorSet,
    StringLength,
    StringRef,
    StringSet,
    BytesLength,
    BytesRef,
    BytesSet,
    CharToInteger,
    CompareChars(Comparison),
    /// Unwinds to the nearest `Expr::Try`, or ends the program with a message.
    Raise,
    /// The place of its own site as a string, or false in the shared part of the prelude.
    Place,
    /// Gives the elements of a list as multiple values.
    ListToValues,
    /// Gives its second operand, which must be a list of the texts or the positions of a match of the first, a
    /// pattern. That tells the verifier what the pattern guarantees. The third says whether the texts were taken before
    /// any of the user's code could change the input.
    AsGroups,
    /// From a procedure, a function to call in its stead and any third value, makes a wrapper: a
    /// procedure with the first one's name and arity, and `equal?` to it. Only the compiler's own
    /// code for contracts uses this and the next two.
    Wrap,
    /// The first operand of the `Wrap` that made a procedure, or the procedure if none did.
    Wrapped,
    /// The third operand of the `Wrap` that made a procedure, or false if none did.
    WrapperChecks,
    /// The mark of the call that entered the present function, directly or through tail calls, or
    /// false if that call had none. The body of an `Expr::Try` counts as a function entered without one.
    ImmediateMark,
    /// Calls a thunk, and gives a pair. That starts with the list of the thunk's results if it returns. If it
    /// suspends, the pair holds the request and a *segment*: the rest of the thunk's computation.
    Delimit,
    /// Leaves everything up to the nearest `Delimit`, which gets the operand as the request. That is a struct. Gives
    /// void each time that the segment is resumed.
    Suspend,
    /// Runs a segment as a part of the present computation, and gives the results of its thunk.
    Resume,
    /// The compiler's code for contracts answers it, so the back end never sees it.
    Reflect(Reflection),
}

/// A question about a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reflection {
    IsContract,
    /// Whether the value is a contract with this property.
    Has(Property),
    Name,
    /// The contract that last made a wrapper or a chaperone of the value, or false.
    Attached,
    /// The value that it was made of, or false. The library only compares that, and asks further about it.
    Below,
}

impl PartialEq for Primitive {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Primitive {}

impl std::hash::Hash for Primitive {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

const fn row(name: &'static str, operands: usize, gives: Yield, implementation: Implementation) -> Primitive {
    let (more, length, effect) = (More::No, Length::Unknown, Effect::Pure);
    Primitive {
        name,
        who: name,
        operands,
        more,
        checks: &[],
        gives,
        length,
        stores: None,
        hashes: None,
        effect,
        implementation,
    }
}

pub(super) const fn test(name: &'static str, kind: Kind) -> Primitive {
    row(name, 1, Yield::Of(Kind::Boolean), Implementation::Test(kind))
}

pub(super) const fn intrinsic(name: &'static str, operands: usize, op: Op, gives: Yield) -> Primitive {
    row(name, operands, gives, Implementation::Intrinsic(op))
}

pub(super) const fn runtime(name: &'static str, function: Runtime, gives: Yield) -> Primitive {
    row(name, function.operands(), gives, Implementation::Runtime(function))
}

pub(super) const fn shared(name: &'static str, function: Shared, gives: Yield) -> Primitive {
    row(name, function.operands(), gives, Implementation::Shared(function))
}

impl Primitive {
    pub fn is(&self, op: Op) -> bool {
        self.implementation == Implementation::Intrinsic(op)
    }

    pub fn makes_identity_table(&self) -> bool {
        use Runtime::{EmptyHasheq, EmptyHasheqv, MakeHasheq, MakeHasheqv, Read};
        matches!(
            self.implementation,
            Implementation::Runtime(MakeHasheq | MakeHasheqv | EmptyHasheq | EmptyHasheqv | Read)
        )
    }

    /// The operand that it may tell from a wrapper or a copy of the same, other than by comparing two. A table does
    /// so only if it `may_be_by_identity`.
    pub fn shows_identity(&self, may_be_by_identity: bool) -> Option<usize> {
        match self.implementation {
            Implementation::Runtime(Runtime::EqHashCode | Runtime::IsStructPredicate) => Some(0),
            _ => (may_be_by_identity && (self.shows_key_to_guards() || self.hashes == Some(1))).then_some(1),
        }
    }

    /// Whether its second operand is a key that the contract on a mutable table gets to see.
    pub fn shows_key_to_guards(&self) -> bool {
        self.operands > 1 && matches!(self.checks, [Requirement::Is(0, Kind::Hash | Kind::MutableHash), ..])
    }

    pub(super) const fn checks(self, checks: &'static [Requirement]) -> Self {
        Primitive { checks, ..self }
    }

    pub(super) const fn more(self, more: More) -> Self {
        Primitive { more, ..self }
    }

    pub(super) const fn who(self, who: &'static str) -> Self {
        Primitive { who, ..self }
    }

    pub(super) const fn length(self, length: Length) -> Self {
        Primitive { length, ..self }
    }

    pub(super) const fn effect(self, effect: Effect) -> Self {
        Primitive { effect, ..self }
    }

    pub(super) const fn hashes(self, operand: usize) -> Self {
        Primitive { hashes: Some(operand), effect: Effect::Reads, ..self }
    }

    pub(super) const fn stores(self, key: Yield, element: Yield) -> Self {
        Primitive { stores: Some(Store { key, element }), effect: Effect::Writes, ..self }
    }
}
