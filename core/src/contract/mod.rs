//! Contracts as a program makes them, and their elaboration into the [monitor language](crate::monitor).
//!
//! A contract is a value. A procedure of one argument is a *flat* contract: a predicate. A symbol, keyword,
//! boolean, character, string, byte string or empty list admits what is `equal?` to it, a number the numbers that
//! are `=` to it (NaN admits itself), and a regular expression the strings that it matches. Every other contract
//! is made by a [`Combinator`], and each file here gives one its [`Meaning`]. A flat one is also a procedure of
//! one argument, which tests it.

mod adapter;
mod applicable;
mod builder;
mod choice;
mod conditional;
mod container;
mod custom;
mod dependency;
mod fields;
mod function;
mod impersonator;
mod list;
mod logic;
mod recursive;
mod seal;

use std::sync::Arc;

use scvc_scalars::Datum;

use self::builder::Builder;
pub use self::builder::ordinal;
pub use self::container::{Container, Elements};
pub use self::dependency::{Condition, Described, Wording, in_dependency_order};
pub use self::fields::{FieldPart, Fields};
pub use self::function::{Arrow, Function, Spelling};
pub use self::impersonator::Impersonator;
pub use self::recursive::Recursive;
use crate::monitor::Step;
use crate::{Expr, Program, SiteId};

/// An expression that makes a contract. It evaluates its slots in order.
#[derive(Clone, Debug)]
pub struct Contract {
    pub combinator: Combinator,
    pub slots: Vec<Slot>,
    pub meaning: Arc<Meaning>,
}

/// An operand of a combinator or of a monitor.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Spans the operand as written. If that is to be a contract, the site has one primitive check, made as soon as
    /// the contract has been computed: that it is one, with the properties that are asked of it.
    pub site: SiteId,
    pub contract: Expr,
    /// What a message says of the way to this slot, if not the combinator's own words. It may be empty.
    pub context: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Combinator {
    Anything,
    Nothing,
    And,
    Not,
    /// The slots are the name and the contract.
    Named,
    /// `first-or/c` if `in_order`, and otherwise `or/c`.
    Or {
        in_order: bool,
    },
    /// The slots are a flat contract, the contract for a value that passes it, and that for any other.
    If,
    Fields(Fields),
    ListOf {
        non_empty: bool,
    },
    Container(Container),
    Function(Function),
    /// The slots are a function contract, and a function that gives the procedure that a struct stands for.
    Applicable,
    Recursive(Recursive),
    /// The slot holds a function from whether the procedure is an argument to the contract for one call.
    Parametric,
    /// The slots are the name, and whether it hides the values that flow against the monitored value.
    Seal {
        per_call: bool,
    },
    /// The slots are a flat contract, a function contract, a procedure, and a function of the library.
    Adapter {
        is_chaperone: bool,
    },
    /// A contract with a projection of the program's own, and the properties that the program claims for it. The slots
    /// are the name, a flat contract that is its test, a [`Combinator::Delegate`], the procedure to put under that, and
    /// a function of the library.
    Custom {
        claims: Vec<Property>,
    },
    /// What a blame object does its work through. The slot holds the identity function.
    Delegate,
    Impersonator(Impersonator),
}

/// All that the verifier and the compiler know of a combinator.
#[derive(Clone, Debug)]
pub struct Meaning {
    /// The combinator as people write it.
    pub who: &'static str,
    /// For each slot that must hold a contract, the properties that it must have.
    pub operands: Vec<Option<Vec<Property>>>,
    pub name: Name,
    /// In the order of [`Property::ALL`].
    properties: [Rule; 3],
    pub step: Step,
    /// How many registers the step uses.
    pub registers: usize,
}

/// What Racket lets a program ask about a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    /// Testing it is all that monitoring it does.
    Flat,
    /// What it gives is `equal?` to what it was given.
    Chaperone,
    /// It admits only lists.
    List,
}

/// How a contract's property follows from that of the contracts in some of its slots.
#[derive(Clone, Debug)]
pub enum Rule {
    All(Vec<usize>),
    Any(Vec<usize>),
}

/// How to make the name of a contract, which is data such as `(listof real?)`.
#[derive(Clone, Debug)]
pub enum Name {
    Literal(Datum),
    /// The name of the contract in this slot.
    Of(usize),
    /// What this slot holds.
    Operand(usize),
    List(Vec<Name>),
    /// The source text at the contract's site.
    AsWritten,
}

impl Contract {
    pub fn new(combinator: Combinator, slots: Vec<Slot>, program: &Program) -> Contract {
        let builder = Builder::new(&slots, program);
        let meaning = match &combinator {
            Combinator::Anything => logic::anything(builder),
            Combinator::Nothing => logic::nothing(builder),
            Combinator::And => logic::and(builder),
            Combinator::Not => logic::not(builder),
            Combinator::Named => logic::named(builder),
            Combinator::Or { in_order } => choice::or(builder, *in_order),
            Combinator::If => conditional::if_then_else(builder),
            Combinator::Fields(fields) => fields.meaning(builder),
            Combinator::ListOf { non_empty } => list::list_of(builder, *non_empty),
            Combinator::Container(container) => container.meaning(builder),
            Combinator::Function(function) => function.meaning(builder),
            Combinator::Applicable => applicable::applicable(builder),
            Combinator::Recursive(recursive) => recursive.meaning(builder),
            Combinator::Parametric => seal::parametric(builder),
            Combinator::Seal { per_call } => seal::seal(builder, *per_call),
            Combinator::Adapter { is_chaperone } => adapter::adapter(builder, *is_chaperone),
            Combinator::Custom { claims } => custom::custom(builder, claims),
            Combinator::Delegate => custom::delegate(builder),
            Combinator::Impersonator(impersonator) => impersonator.meaning(builder),
        };
        Contract { combinator, slots, meaning: Arc::new(meaning) }
    }

    /// Makes messages show the source text, and not what the contract is made of.
    pub fn name_as_written(&mut self) {
        Arc::make_mut(&mut self.meaning).name = Name::AsWritten;
    }
}

impl Meaning {
    pub fn rule(&self, property: Property) -> &Rule {
        &self.properties[property as usize]
    }
}

impl Property {
    pub const ALL: [Property; 3] = [Property::Flat, Property::Chaperone, Property::List];
    /// The names of the predicates that count as [`Property::List`]. So does the literal empty list.
    pub const LIST_PREDICATES: [&str; 3] = ["null?", "empty?", "list?"];

    /// The predicate that asks for it.
    pub fn predicate(self) -> &'static str {
        match self {
            Property::Flat => "flat-contract?",
            Property::Chaperone => "chaperone-contract?",
            Property::List => "list-contract?",
        }
    }
}

impl Rule {
    pub const fn always(holds: bool) -> Rule {
        if holds { Rule::All(Vec::new()) } else { Rule::Any(Vec::new()) }
    }

    /// Whether the property holds, given the same of each slot. `None` is an answer that is not known.
    pub fn holds(&self, mut of_slot: impl FnMut(usize) -> Option<bool>) -> Option<bool> {
        let (slots, decisive) = match self {
            Rule::All(slots) => (slots, false),
            Rule::Any(slots) => (slots, true),
        };
        let mut otherwise = Some(!decisive);
        for &slot in slots {
            match of_slot(slot) {
                Some(answer) if answer == decisive => return Some(decisive),
                answer => otherwise = answer.and(otherwise),
            }
        }
        otherwise
    }
}

impl Name {
    fn word(text: &str) -> Name {
        Name::Literal(Datum::Symbol(text.into()))
    }

    fn keyword(text: &str) -> Name {
        Name::Literal(Datum::Keyword(text.into()))
    }

    fn form(head: &str, parts: impl IntoIterator<Item = Name>) -> Name {
        Name::List([Name::word(head)].into_iter().chain(parts).collect())
    }
}
