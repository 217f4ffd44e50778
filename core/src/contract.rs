//! Contract constructors, and exactly what monitoring each one does.
//!
//! The evaluator, the verifier and the compiler each implement this page. They must run the user's
//! predicates on the same values and in the same order, or `-O` would be unsound.
//!
//! A contract is a value. A procedure of one argument is a *flat* contract: a predicate. A symbol,
//! keyword, boolean, character, string, byte string or empty list admits what is `equal?` to it, a
//! number the numbers that are `=` to it (NaN admits itself), and a regular expression the strings
//! that it matches. A constructor whose parts are all flat is flat, unless it says otherwise. A flat
//! contract made by a constructor is also a procedure of one argument, which tests it.
//!
//! A [`ContractCheck`] is the test that the contract in a slot makes of the value itself: the
//! predicate, or the shape. The parts of that contract are checks of their own slots. Where a
//! contract only *tests* a value (under `or/c` and `not/c`), all that it runs belongs to the check
//! of that `or/c` or `not/c`. Testing goes in the same order as monitoring and stops at the first
//! false; it wraps nothing, so of a function contract it tests only the arity.

use super::{Expr, Keyword, MonitorId, Program, SiteId, StructId};

/// Which party of a monitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Positive,
    Negative,
}

/// One thing that a party of a monitor can be blamed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContractCheck {
    pub monitor: MonitorId,
    /// A [`Slot`]'s site; or an [`Arrow`]'s, for the number of arguments or of results.
    pub slot: SiteId,
    pub blames: Side,
}

/// A position that holds a contract.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Spans the contract as written. It also has one primitive check, made as soon as the contract
    /// has been computed: that the value is a contract.
    pub site: SiteId,
    pub contract: Expr,
}

#[derive(Clone, Debug)]
pub enum Contract {
    /// `any/c`.
    Anything,
    /// `none/c`.
    Nothing,
    /// Monitors with each part in turn. It makes no test of its own.
    And(Vec<Slot>),
    /// Tests the flat parts in order, and admits the value at the first that holds. Failing that,
    /// if there is just one other part, monitors with that. If there are more, tests them all in
    /// order; exactly one must hold, and it then monitors the value. A test of the whole goes in the
    /// same order, but is true at the first part that holds.
    Or(Vec<Slot>),
    /// Flat whatever it holds, since it only tests.
    Not(Slot),
    /// A contract under another name, which may be any value. The inner contract's own test is a
    /// check of the slot that holds this one. `>=/c` and its like are named predicates.
    Named(Expr, Slot),
    /// Tests the shape, then monitors the parts in order. So do the next three.
    Cons(Slot, Slot),
    List(Vec<Slot>),
    ListOf {
        element: Slot,
        non_empty: bool,
    },
    /// A mutable field is monitored not now but on each read and write, as in [`Self::Box`], and
    /// makes the contract not flat.
    Struct(StructId, Vec<Slot>),
    /// Not flat. Tests the shape. If the container is immutable, monitors each element. A mutable
    /// one is only wrapped: each read is monitored, and each write with the parties swapped.
    /// Testing looks at the elements of both. So do the next three.
    Box(Slot),
    VectorOf(Slot),
    Vector(Vec<Slot>),
    /// Keys are monitored when they are added or listed, and when they are looked up or removed.
    Hash(Slot, Slot),
    /// Tests for a set, and monitors each member. The result is the set itself.
    SetOf(Slot),
    /// Not flat. `->`, `->*` and `->i` have one arrow, `case->` any number. Tests for a procedure
    /// that accepts all that the arrows do, and wraps it. The wrapper has the procedure's name and
    /// arity, and is `equal?` to it.
    Function(Vec<Arrow>),
    /// `recursive-contract` and `μ/c`. The slot holds a function, which is called on first need
    /// with this contract itself and gives the contract to use. That one's own test is a check of
    /// the slot that holds this one. Only `flat` says whether this counts as flat; if it does, the
    /// slot's primitive check also fails unless that contract is flat.
    Recursive {
        body: Slot,
        flat: bool,
    },
    /// `parametric->/c`. The slot holds a function from one fresh [sealing
    /// contract](Self::Parametric) per name to a function contract, called on each call. A sealing
    /// contract hides a value that flows into the function, and blames one that flows out unless it
    /// was hidden by the same contract. Hiding changes values, so such a monitor is never removed.
    Parametric {
        names: Vec<String>,
        body: Slot,
    },
}

/// One way to call a function. A call takes the first arrow that accepts it, and blames the caller
/// at the first arrow's site if the procedure accepts it but no arrow does.
///
/// A call monitors the arguments with the parties swapped, each after those it depends on and
/// otherwise in the order of [`Arrow::arguments`]. It then tests `pre`, calls the procedure, checks
/// the number of results, monitors them in the same way, and tests `post`.
#[derive(Clone, Debug)]
pub struct Arrow {
    pub site: SiteId,
    /// Which of `->`, `->*` and `->i` was written, for messages.
    pub spelling: &'static str,
    pub required: Vec<Part>,
    pub optional: Vec<Part>,
    /// Sorted by keyword.
    pub keywords: Vec<Keyword<Part>>,
    /// A contract on the list of further arguments.
    pub rest: Option<Part>,
    /// Conditions: the slot's function gives false to blame the caller.
    pub pre: Vec<Part>,
    /// `None` is `any`: the procedure is called in tail position.
    pub results: Option<Vec<Part>>,
    /// Conditions: the slot's function gives false to blame the procedure.
    pub post: Vec<Part>,
}

/// An argument, a result or a condition of an [`Arrow`].
#[derive(Clone, Debug)]
pub struct Part {
    /// Its name in `->i`. That of a condition is any text.
    pub name: Option<String>,
    pub slot: Slot,
    /// If present, the slot holds an [`Expr::Lambda`] that takes these values, on each call, and
    /// gives the contract. They are indices into the arguments followed by the results.
    ///
    /// What it is handed is the original value monitored once more, unless its contract is flat,
    /// with the monitor's positive party (the contract's author) answering for how it is used.
    /// As in Racket, a message names the module that wrote the arrow in that party's stead.
    pub depends_on: Option<Vec<usize>>,
}

impl Arrow {
    pub fn arguments(&self) -> impl Iterator<Item = &Part> {
        let keywords = self.keywords.iter().map(|keyword| &keyword.item);
        self.required.iter().chain(&self.optional).chain(keywords).chain(&self.rest)
    }

    /// Whether the contract of this result is computed before the call, after `pre`. As in Racket, it is
    /// if the result is named `_`, so that it can compare the state before and after.
    pub fn is_early(&self, result: &Part) -> bool {
        let of_arguments = |needs: &Vec<usize>| needs.iter().all(|&need| need < self.arguments().count());
        result.name.as_deref() == Some("_")
            && result.depends_on.as_ref().is_some_and(of_arguments)
            && self.results.iter().flatten().any(|own| own.slot.site == result.slot.site)
    }

    /// Every part, in the order in which making the contract evaluates their slots.
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.arguments().chain(&self.pre).chain(self.results.iter().flatten()).chain(&self.post)
    }

    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Part> {
        let keywords = self.keywords.iter_mut().map(|keyword| &mut keyword.item);
        let arguments = self.required.iter_mut().chain(&mut self.optional).chain(keywords).chain(&mut self.rest);
        arguments.chain(&mut self.pre).chain(self.results.iter_mut().flatten()).chain(&mut self.post)
    }
}

/// The order in which to monitor `parts`, whose first has the index `first` in
/// [`Part::depends_on`]: each after those it depends on, and otherwise as given.
pub fn monitoring_order(parts: &[&Part], first: usize) -> Vec<usize> {
    let mut order = Vec::with_capacity(parts.len());
    let is_ready = |index: usize, order: &[usize]| {
        let mut needs = parts[index].depends_on.iter().flatten();
        !order.contains(&index) && needs.all(|&need| need < first || order.contains(&(need - first)))
    };
    while let Some(next) = (0..parts.len()).find(|&index| is_ready(index, &order)) {
        order.push(next);
    }
    order
}

/// The slots of a contract, by shared or by unique reference.
macro_rules! slots {
    ($contract:expr, $iter:ident, $parts:ident, $($borrow:tt)+) => {
        match $contract {
            Contract::Anything | Contract::Nothing => Vec::new(),
            Contract::And(slots)
            | Contract::Or(slots)
            | Contract::List(slots)
            | Contract::Vector(slots)
            | Contract::Struct(_, slots) => slots.$iter().collect(),
            Contract::Not(slot)
            | Contract::Named(_, slot)
            | Contract::ListOf { element: slot, .. }
            | Contract::Box(slot)
            | Contract::VectorOf(slot)
            | Contract::SetOf(slot)
            | Contract::Recursive { body: slot, .. }
            | Contract::Parametric { body: slot, .. } => vec![slot],
            Contract::Cons(first, second) | Contract::Hash(first, second) => vec![first, second],
            Contract::Function(arrows) => {
                arrows.$iter().flat_map(Arrow::$parts).map(|part| $($borrow)+ part.slot).collect()
            }
        }
    };
}

impl Contract {
    /// The name of its constructor as people write it.
    pub fn constructor(&self) -> &'static str {
        match self {
            Contract::Anything => "any/c",
            Contract::Nothing => "none/c",
            Contract::And(_) => "and/c",
            Contract::Or(_) => "or/c",
            Contract::Not(_) => "not/c",
            Contract::Named(..) => "flat-named-contract",
            Contract::Cons(..) => "cons/c",
            Contract::List(_) => "list/c",
            Contract::ListOf { non_empty: false, .. } => "listof",
            Contract::ListOf { non_empty: true, .. } => "non-empty-listof",
            Contract::Struct(..) => "struct/c",
            Contract::Box(_) => "box/c",
            Contract::VectorOf(_) => "vectorof",
            Contract::Vector(_) => "vector/c",
            Contract::Hash(..) => "hash/c",
            Contract::SetOf(_) => "set/c",
            Contract::Function(arrows) if arrows.len() == 1 => arrows[0].spelling,
            Contract::Function(_) => "case->",
            Contract::Recursive { .. } => "recursive-contract",
            Contract::Parametric { .. } => "parametric->/c",
        }
    }

    /// The slots, in the order in which making the contract evaluates them.
    pub fn slots(&self) -> Vec<&Slot> {
        slots!(self, iter, parts, &)
    }

    pub fn slots_mut(&mut self) -> Vec<&mut Slot> {
        slots!(self, iter_mut, parts_mut, &mut)
    }

    /// For each slot, whether it holds a contract, and not a function to call later.
    pub fn holds_contracts(&self) -> Vec<bool> {
        let of_arrow = |arrow: &Arrow| -> Vec<bool> {
            let is_condition = |site| arrow.pre.iter().chain(&arrow.post).any(|condition| condition.slot.site == site);
            arrow.parts().map(|part| part.depends_on.is_none() && !is_condition(part.slot.site)).collect()
        };
        match self {
            Contract::Function(arrows) => arrows.iter().flat_map(of_arrow).collect(),
            Contract::Recursive { .. } | Contract::Parametric { .. } => vec![false],
            _ => vec![true; self.slots().len()],
        }
    }

    /// Whether it may wrap mutable data, to monitor later reads and writes.
    pub fn guards_data(&self, program: &Program) -> bool {
        match self {
            Contract::Box(_) | Contract::VectorOf(_) | Contract::Vector(_) | Contract::Hash(..) => true,
            Contract::Struct(kind, _) => program[*kind].fields.iter().any(|field| field.mutable),
            _ => false,
        }
    }

    /// Whether it is flat, unless that depends on its parts. Then it is flat if they all are.
    pub fn is_flat_by_itself(&self, program: &Program) -> Option<bool> {
        match self {
            Contract::Not(_) => Some(true),
            Contract::Recursive { flat, .. } => Some(*flat),
            Contract::Function(_) | Contract::Parametric { .. } => Some(false),
            _ => self.guards_data(program).then_some(false),
        }
    }
}
