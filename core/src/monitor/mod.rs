//! The monitor language: the one meaning of a contract, which the verifier interprets and the compiler
//! generates code from. Neither knows the [combinators](crate::Combinator) that are elaborated into it.
//!
//! A [`Step`] is an expression over [`Register`]s, each of which is bound once. It has two readings:
//!
//! - *Monitoring* gives the value as the contract leaves it, or blames a party.
//! - *Testing* gives true or false. What would blame gives false instead, nothing is wrapped, and all that
//!   runs belongs to the check that started the test. Calling a flat contract as a procedure tests it.
//!
//! Each step that can blame, run the program's code or make an object belongs to a [`ContractCheck`]. The
//! verifier keeps a check unless it has evidence that leaving the step out changes nothing, and the compiler
//! leaves out only steps whose checks are not kept. Making a check that was not kept is always harmless.
//!
//! That a wrapper, a chaperone or a copy is made at all counts as a check too, at the contract's own site. It never
//! fails, and it is kept if the program may tell that object from the value that it stands for, or if reading
//! the value may run the guards that it has already.

mod blame;
mod simplify;
mod uses;

pub use blame::*;
pub use uses::Use;

use crate::{Operator, Property, Signature, StructId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub usize);

impl Register {
    /// The contract whose step this is.
    pub const CONTRACT: Register = Register(0);
    /// The value that the contract is applied to.
    pub const VALUE: Register = Register(1);
    /// In an [`Access`] to a vector the index, and to the values of a table the key. With a key that goes into a table,
    /// it is false for a lookup, the empty list for a removal, and otherwise a list of the value to be stored.
    pub const KEY: Register = Register(2);
    /// In an [`Access`], what is read or written.
    pub const ELEMENT: Register = Register(3);
    /// How many registers have such a fixed use.
    pub const FIXED: usize = 4;
}

/// One of the contracts that a step can apply or ask about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The contract in the slot with this index.
    Slot(usize),
    /// The contract that the function in this slot gave, which [`Step::Compute`] has put in the register.
    Computed(usize, Register),
}

#[derive(Clone, Debug)]
pub enum Step {
    Give(Register),
    /// Any number of values.
    Values(Vec<Register>),
    /// Binds registers in order.
    Let(Vec<(Register, Step)>, Box<Step>),
    /// What the slot with this index holds.
    Operand(usize),
    /// A part of a value that is known to have it.
    Project(Operator, Register),
    /// True or false.
    Decide(Test),
    Select(Box<Select>),
    /// The contract's own check: gives [`Register::VALUE`] if the test holds, and otherwise blames its supplier.
    Require(Test, Complaint),
    /// Blames the supplier unless what the function gives is as true as `wanted`.
    Condition {
        call: Call,
        wanted: bool,
        complaint: Complaint,
    },
    /// Calls a function for a contract. The slot's primitive check is that it gives one with these properties.
    /// If `once`, the contract keeps the first answer for good.
    Compute {
        call: Call,
        requires: Vec<Property>,
        once: bool,
    },
    /// Applies another contract. Without a position, that one's own check is this one's.
    Monitor {
        contract: Part,
        value: Register,
        at: Option<Position>,
    },
    /// Visits the elements of [`Register::VALUE`] now, in order, and for a table each key before its value.
    /// Gives the collection itself if `keeps` holds, and otherwise an immutable one of what the steps gave.
    Each {
        of: Collection,
        accesses: Vec<Access>,
        keeps: Test,
    },
    /// Gives [`Register::VALUE`] if `keeps` holds, and otherwise one like it with these immutable fields.
    Rebuild {
        of: Aggregate,
        fields: Vec<(usize, Register)>,
        keeps: Test,
    },
    Wrap(Box<Wrap>),
    /// The call of a wrapped procedure, with which a [`Case`] ends.
    Invoke(Box<Invoke>),
    Guard(Box<Guard>),
    /// Hides the value, so that only this very contract can show it again.
    Seal,
    /// Shows a value for which [`Test::Sealed`] holds.
    Unseal,
    /// Gives what a function of the library makes of its arguments. This is never left out.
    Adapt(Call),
    /// Runs a step, whose messages show the list of lines in the register as part of the way to it.
    Within(Register, Box<Step>),
    /// Gives a list of what a message would name: the supplier, the user and the monitored value, as strings; the whole
    /// contract; and then the lines of the way here, the innermost first.
    Describe,
}

/// Runs the step of the first arm whose test holds.
#[derive(Clone, Debug)]
pub struct Select {
    pub arms: Vec<(Test, Step)>,
    /// If present, every test is made, and this runs when several hold.
    pub overlap: Option<Step>,
    pub otherwise: Step,
}

/// A call of the function in a slot, which is the program's own code.
#[derive(Clone, Debug)]
pub struct Call {
    pub slot: usize,
    pub arguments: Vec<Register>,
    /// The check that the call belongs to, unless that is the contract's own.
    pub at: Option<Position>,
}

#[derive(Clone, Debug)]
pub enum Test {
    /// A predicate of the language itself, which has no effect.
    Is(Operator, Register),
    /// The register does not hold false.
    Holds(Register),
    /// [`Register::VALUE`] is a list of this length.
    ListLength(usize),
    /// [`Register::VALUE`], which is a vector, has this length.
    VectorLength(usize),
    /// [`Register::VALUE`], which is a procedure, accepts every call that the signature describes.
    Accepts(Signature),
    /// [`Register::VALUE`] passes the test of another contract. This belongs to the contract's own check.
    Passes(Part),
    Has(Part, Property),
    /// [`Register::VALUE`] was hidden by this very contract. If `per_call`, the contract is one that a wrapper
    /// makes afresh for each call.
    Sealed {
        per_call: bool,
    },
    /// The value flows against the monitored value as a whole, as an argument does.
    Swapped,
    /// This is the testing reading.
    Testing,
    Not(Box<Test>),
    /// The tests run in order, up to the first that decides. So do those of the next.
    All(Vec<Test>),
    Any(Vec<Test>),
    /// Every test runs.
    ExactlyOne(Vec<Test>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Collection {
    List,
    Box,
    Vector,
    Table,
    Struct(StructId),
}

/// Immutable data with a fixed number of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregate {
    Pair,
    /// All its elements are given.
    List,
    Struct(StructId),
}

/// What happens to [`Register::ELEMENT`] in some cells of a collection.
#[derive(Clone, Debug)]
pub struct Access {
    pub cells: Cells,
    pub step: Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cells {
    /// All elements, or all values of a table.
    Every,
    /// The element or field with this index.
    At(usize),
    Keys,
}

/// Gives a chaperone of a value, which runs a step on each later read and write. Those steps see only the fixed
/// registers, with that value as [`Register::VALUE`].
#[derive(Clone, Debug)]
pub struct Guard {
    pub of: Collection,
    pub value: Register,
    pub reads: Vec<Access>,
    pub writes: Vec<Access>,
    /// Whether it may watch cells that cannot be written.
    pub is_lazy: bool,
}

/// Gives a procedure with the name and arity of [`Register::VALUE`], and `equal?` to it. The steps of its cases
/// see only the contract, the procedure and their parameters.
#[derive(Clone, Debug)]
pub struct Wrap {
    pub calls: Calls,
    /// A procedure for which the wrapper could check nothing, and which therefore is given as it is.
    pub spares: Option<Spared>,
}

#[derive(Clone, Debug)]
pub enum Calls {
    /// A call takes the first case that accepts it. One that only the procedure accepts is blamed at the position.
    Listed(Vec<Case>, Position),
    /// Every call runs this step, whose [`Invoke`] passes the arguments on as they are. If `any_arity`, the wrapper
    /// is a procedure of its own instead, which accepts all calls.
    Forwarded { step: Step, any_arity: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spared {
    /// It takes exactly so many arguments, and no keywords.
    Arity(usize),
    StructPredicate,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub signature: Signature,
    /// In the order of the signature. An optional one that is not given holds [`Expr::Absent`](crate::Expr::Absent).
    pub parameters: Vec<Register>,
    pub step: Step,
}

#[derive(Clone, Debug)]
pub struct Invoke {
    pub procedure: Register,
    /// One for each parameter of the case. Those that are absent are not passed.
    pub arguments: Vec<Register>,
    /// Without this, the call is a tail call.
    pub results: Option<Results>,
}

#[derive(Clone, Debug)]
pub struct Results {
    pub registers: Vec<Register>,
    /// The check that there are so many.
    pub count: Position,
    pub step: Step,
    /// The arguments that the step depends on.
    pub needs: Vec<Register>,
    /// Present if the step is the same for every call. If this test holds too, a call of the wrapper that is in tail
    /// position of its own call of the procedure leaves the step to that outer call.
    pub is_shared: Option<Test>,
}

impl Part {
    pub fn slot(self) -> usize {
        let (Part::Slot(slot) | Part::Computed(slot, _)) = self;
        slot
    }
}

impl Step {
    pub const VALUE: Step = Step::Give(Register::VALUE);

    pub fn choose(test: Test, yes: Step, no: Step) -> Step {
        Step::Select(Box::new(Select { arms: vec![(test, yes)], overlap: None, otherwise: no }))
    }

    /// The register whose value this gives if it wraps nothing, unless it gives something new. Every arm of a
    /// [`Select`] must give the same one.
    pub fn subject(&self) -> Option<Register> {
        match self {
            Step::Give(value) | Step::Monitor { value, .. } => Some(*value),
            Step::Guard(guard) => Some(guard.value),
            Step::Require(..) | Step::Condition { .. } | Step::Each { .. } | Step::Rebuild { .. } | Step::Wrap(_) => {
                Some(Register::VALUE)
            }
            Step::Select(select) => select.otherwise.subject(),
            Step::Within(_, step) => step.subject(),
            Step::Let(bindings, last) => bindings.iter().rev().try_fold(last.subject()?, |subject, (own, step)| {
                if *own == subject { step.subject() } else { Some(subject) }
            }),
            Step::Values(_) | Step::Operand(_) | Step::Project(..) | Step::Decide(_) | Step::Compute { .. } => None,
            Step::Invoke(_) | Step::Seal | Step::Unseal | Step::Adapt(_) | Step::Describe => None,
        }
    }

    /// The cases of its wrapper, if all that it does is to test a procedure and wrap it.
    pub fn cases(&self) -> Option<&[Case]> {
        match self {
            Step::Let(tests, last) if tests.iter().all(|(_, step)| matches!(step, Step::Require(..))) => last.cases(),
            Step::Wrap(wrap) if let Calls::Listed(cases, _) = &wrap.calls => Some(cases),
            _ => None,
        }
    }

    /// Blames the supplier.
    pub fn fail(complaint: Complaint) -> Step {
        Step::Require(Test::always(false), complaint)
    }
}

impl Test {
    pub const fn always(holds: bool) -> Test {
        if holds { Test::All(Vec::new()) } else { Test::Any(Vec::new()) }
    }

    /// Its answer, if it is one that [`Test::always`] makes.
    pub fn constant(&self) -> Option<bool> {
        match self {
            Test::All(tests) | Test::Any(tests) if tests.is_empty() => Some(matches!(self, Test::All(_))),
            _ => None,
        }
    }
}

impl std::ops::Not for Test {
    type Output = Test;

    fn not(self) -> Test {
        Test::Not(Box::new(self))
    }
}
