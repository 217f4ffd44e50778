//! What instructions do, and what branches and checks test.

use cranelift_entity::SecondaryMap;
use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN};
use scvc_core::table::{Comparison, Kind, Op, Primitive};
use scvc_core::{SiteId, VarId};

use super::{BlockId, FailureId, FunctionId, GlobalId, Kinds, LiteralId, Local, ProcedureId, StructRange, Type};

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Local(Local),
    Fixnum(i64),
    /// An integer of at most 72 bits that is no fixnum, by its high and its low bits.
    Big(i8, u64),
    /// By its bits.
    Float(u64),
    Char(char),
    /// The value of one of [`Kinds::SINGLETON`].
    Singleton(Kinds),
    Literal(LiteralId),
    /// The closure of a procedure that captures nothing.
    Closure(ProcedureId),
}

impl Atom {
    pub const FALSE: Atom = Atom::Singleton(Kinds::FALSE);
    pub const TRUE: Atom = Atom::Singleton(Kinds::TRUE);
    pub const NULL: Atom = Atom::Singleton(Kinds::NULL);
    pub const VOID: Atom = Atom::Singleton(Kinds::VOID);
    pub const ABSENT: Atom = Atom::Singleton(Kinds::ABSENT);

    pub fn count(count: usize) -> Atom {
        Atom::Fixnum(count as i64)
    }

    /// The atom for an integer, unless that is too long for one.
    pub fn of_integer(value: i128) -> Option<Atom> {
        match i64::try_from(value) {
            Ok(small @ FIXNUM_MIN..=FIXNUM_MAX) => Some(Atom::Fixnum(small)),
            _ => Some(Atom::Big((value >> 64).try_into().ok()?, value as u64)),
        }
    }

    pub fn integer(self) -> Option<i128> {
        match self {
            Atom::Fixnum(value) => Some(value.into()),
            Atom::Big(high, low) => Some(i128::from(high) << 64 | i128::from(low)),
            _ => None,
        }
    }

    pub fn replaced(mut self, replacements: &SecondaryMap<Local, Option<Atom>>) -> Atom {
        while let Some(replacement) = self.local().and_then(|local| replacements[local]) {
            self = replacement;
        }
        self
    }

    pub fn local(self) -> Option<Local> {
        match self {
            Atom::Local(local) => Some(local),
            _ => None,
        }
    }
}

/// The layout of a record: which sort of object it is, and so which fields it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Pair,
    MutablePair,
    Box,
    Vector,
    Packed(Packing),
    /// Holds a local variable that is assigned.
    Cell(VarId),
    /// By the number of its type.
    Struct(u16),
    Closure(ProcedureId),
    /// Holds the function to call, the wrapped procedure and the checks. The site that made it
    /// tells the optimiser what those may be.
    Wrapper(Option<SiteId>),
    Values(u32),
    /// Holds the real and the imaginary part. It is only ever read.
    Complex,
}

/// How a mutable vector holds its elements, where they are all of one sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Packing {
    /// Without tags.
    Floats,
    /// As the low bytes of their words.
    Bytes,
}

/// A field of a record. That of a struct names the type which declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub layout: Layout,
    pub index: u32,
}

impl Layout {
    pub fn field(self, index: usize) -> Field {
        Field { layout: self, index: index as u32 }
    }
}

impl Field {
    pub const CAR: Field = Field { layout: Layout::Pair, index: 0 };
    pub const CDR: Field = Field { layout: Layout::Pair, index: 1 };
    pub const STAND_IN: Field = Field { layout: Layout::Wrapper(None), index: 0 };
    pub const WRAPPED: Field = Field { layout: Layout::Wrapper(None), index: 1 };
    pub const WRAPPER_CHECKS: Field = Field { layout: Layout::Wrapper(None), index: 2 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequence {
    Vector,
    Packed(Packing),
    String,
    Bytes,
}

/// An entry point of a closure. Each takes the closure first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    /// Takes this many arguments, at most [`Entry::MOST_IN_REGISTERS`].
    Plain(u8),
    /// Takes the number of positional arguments, a list of them, and a list in which keywords and
    /// their values alternate, in order.
    General,
}

impl Entry {
    pub const MOST_IN_REGISTERS: usize = 5;
    pub const COUNT: usize = Entry::MOST_IN_REGISTERS + 2;

    pub fn all() -> impl Iterator<Item = Entry> {
        (0..=Entry::MOST_IN_REGISTERS as u8).map(Entry::Plain).chain([Entry::General])
    }

    pub fn index(self) -> usize {
        match self {
            Entry::Plain(count) => count.into(),
            Entry::General => Entry::COUNT - 1,
        }
    }

    /// With the closure.
    pub fn parameters(self) -> usize {
        match self {
            Entry::Plain(count) => usize::from(count) + 1,
            Entry::General => 4,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Direct(FunctionId),
    /// An entry of the first operand, which is a procedure that accepts the call.
    Closure(Entry),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Is(Kind),
    Among(Kinds),
    /// A fixnum within these bounds.
    Between(i64, i64),
    /// An integer from zero to below 2^64. Only speculations test this.
    U64,
    Instance(StructRange),
    /// Multiple values, this many.
    Values(u32),
    /// Of a procedure.
    Wrapper,
    /// Whether a procedure is a closure of this one.
    Procedure(ProcedureId),
    /// Of an integer.
    Even,
    Odd,
    /// The same word. At most one operand may be a number that is no fixnum.
    Eq,
    Eqv,
    Equal,
    /// Of numbers.
    Compare(Comparison),
    /// Whether any value is a fixnum from zero to below a length.
    Index,
    /// Whether a procedure accepts a number of arguments and no keywords.
    Accepts,
    /// The same with a list of keywords.
    AcceptsKeywords,
}

impl Test {
    pub const IS_FALSE: Test = Test::Among(Kinds::FALSE);

    pub fn operands(self) -> usize {
        match self {
            Test::Eq | Test::Eqv | Test::Equal | Test::Compare(_) | Test::Index | Test::Accepts => 2,
            Test::AcceptsKeywords => 3,
            _ => 1,
        }
    }

    /// The operation that a test of numbers is.
    pub fn op(self) -> Option<Op> {
        match self {
            Test::Compare(comparison) => Some(Op::Compare(comparison)),
            Test::Even => Some(Op::IsEven),
            Test::Odd => Some(Op::IsOdd),
            _ => None,
        }
    }

    /// For a test of a value's type, the values that surely pass and those that may.
    pub fn bounds(self) -> Option<(Type, Type)> {
        let exact = match self {
            Test::Is(kind) => return Some(Type::bounds_of(kind)),
            Test::Among(kinds) => Type::of(kinds),
            Test::Between(low, high) => Type { low, high, ..Type::of(Kinds::FIXNUM) },
            Test::U64 => Type::U64,
            Test::Instance(structs) => Type::instances(structs),
            _ => return None,
        };
        Some((exact, exact))
    }
}

/// Goes on only if a test has the wanted answer. The operands after those of the test are for the
/// message of the failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Check {
    pub test: Test,
    pub wanted: bool,
    /// Without one it is an assumption: known to hold, and never run.
    pub failure: Option<Otherwise>,
}

/// What happens when a check does not pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Otherwise {
    Fail(FailureId),
    /// The check is a speculation, and the call goes on at this block of a fallback.
    FallBack(FunctionId, BlockId),
}

/// A check that a value is of some type, which enters a fallback if it is not.
#[derive(Clone, Copy)]
pub struct Speculation {
    pub test: Test,
    pub fallback: FunctionId,
    pub point: BlockId,
}

pub fn takes_only_integers(op: Op) -> bool {
    let is_bitwise = matches!(op, Op::BitAnd | Op::BitOr | Op::BitXor | Op::Shift);
    is_bitwise || matches!(op, Op::Quotient | Op::Remainder | Op::Modulo | Op::IsEven | Op::IsOdd)
}

/// The functions of the runtime that have no row in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Service {
    ListToValues,
    ValuesToList,
    PrintResults,
    Raise,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Check(Check),
    /// Makes a record of the operands.
    Make(Layout),
    Load(Field),
    Store(Field),
    /// An early read gives the absent value until the variable is defined.
    GetGlobal {
        global: GlobalId,
        early: bool,
    },
    SetGlobal(GlobalId),
    /// An intrinsic from numbers to a number. Adding and subtracting one are plain sums here.
    Arithmetic(Op),
    /// The same on exact integers, modulo 2^64. A shift is to the left, by less than 64.
    Wrapping(Op),
    CharToInteger,
    /// As `make-vector`, for a packed one.
    MakePacked(Packing, Option<SiteId>),
    Length(Sequence),
    Element(Sequence),
    SetElement(Sequence),
    /// A primitive that the runtime implements.
    Runtime(&'static Primitive, Option<SiteId>),
    Service(Service),
    Call(Callee),
    /// Calls an entry of a closure, with the last operand as the call's mark.
    MarkedCall(Entry),
    /// The mark of the call that entered this function, or false.
    ImmediateMark,
    /// Calls a closure with no arguments. Gives its results or what it raised, and which of the two.
    Try,
    /// Notes that a check of a site ran.
    Count(SiteId, u8),
}
