//! Terms, shared and simplified as they are built.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::table::{Comparison, Kind, Primitive};
use scvc_core::{MonitorId, Side, SiteId, StructId};

use super::value::{Tags, tag};
use crate::solver::formula::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    pub const YES: Term = Term(0);
    pub const NO: Term = Term(1);
    /// Racket's `#f`, which is a value and no formula.
    pub const FALSE: Term = Term(2);
    pub const TRUE: Term = Term(3);
    pub const NULL: Term = Term(4);
    pub const VOID: Term = Term(5);
    pub const EOF: Term = Term(6);
    pub const ABSENT: Term = Term(7);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Not,
    And,
    Equal,
    AtMostZero,
    If,
    /// A factor for each operand, and then a constant.
    Sum(Box<[BigInt]>),
    /// The solver knows this and the next only by their axioms.
    Times,
    /// The quotient that leaves a remainder of at least zero.
    Quotient,
    /// An unknown. Later ones have larger numbers.
    Symbol(u32, Sort),
    /// A parameter of a measure or of a template.
    Parameter(usize),
    /// A variable of a fact that holds for all its values.
    Ghost(usize),
    /// The exact integer with this value.
    Integer,
    /// A value that `eq?` compares: its tag, and a number that tells it from the others.
    Atom(i32, u32),
    /// Some other constant, or one that a module defines: its tag if that is known, and a number.
    Constant(Option<i32>, u32),
    Make(Made),
    /// Of a pair, of some values, or of [any struct](Made::ANY_STRUCT).
    Field(Made, usize),
    Tag,
    HasTag(Tags),
    Has(Property),
    /// Real numbers are in the lexicographic order of this and the next. Any finite set of them can be put so: the
    /// infinities get floors beyond the others, and fractional parts are numbered in order. An atom's is its number,
    /// and a string's that cannot change is its place in alphabetical order.
    Floor,
    Fraction,
    /// Of a list, a vector, a string or a byte string.
    Length,
    IsList,
    /// Of an immutable vector, at an index.
    Element,
    /// An index at which the scan with this number fails, if it fails from the start that its operands give.
    Witness(usize),
    Compare(Comparison),
    /// The same, of numbers that are not both exact integers.
    Order(Comparison),
    /// A primitive on numbers or characters, of which little more is known than that it is a function.
    Apply(&'static Primitive),
    /// Of the measure with this number.
    Call(usize, Outcome),
}

/// What may be asked about a call of a measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// Whether it returns by steps that the logic knows.
    Returns,
    /// What it then gives. Otherwise this is `#f`.
    Value,
    /// Whether it comes to a step that the logic does not know.
    IsStuck,
}

/// What an object is, and so what its operands are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Made {
    Pair,
    /// With its tag. A field that may change holds void.
    Struct(i32),
    Values(usize),
    /// The variables that the function captures.
    Closure(SiteId),
    Native(Native),
    /// What its slots hold.
    Contract(SiteId),
    /// A procedure and the contract that it is under.
    Wrapper(Blame),
    /// A vector whose elements are in the relation with this number, and the instance that holds it or void.
    Vector(usize),
    /// An assigned variable: a relation and a place in it. The operand is a symbol.
    Variable(usize, usize),
}

impl Made {
    pub const ANY_STRUCT: Made = Made::Struct(tag::STRUCT);
}

/// Recursive procedures that the program has no code for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Native {
    /// Tests a value against the contract that it holds.
    Test,
    /// Tests each element of a list against the contract that it holds.
    TestEach,
    Append,
    /// Puts the elements of one list in front of another, in reverse.
    ReverseOnto,
}

/// Who answers for a value under a monitor, and who for its use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blame {
    pub monitor: MonitorId,
    pub giver: Side,
    pub taker: Side,
}

/// A question whose answer for a value never changes, and which the tags do not settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    Kind(Kind),
    Instance(StructId),
    /// Whether a procedure accepts so many required and optional arguments, and perhaps any more.
    Accepts(usize, usize, bool),
}

#[derive(Debug)]
pub struct Node {
    pub op: Op,
    pub operands: Box<[Term]>,
    pub sort: Sort,
    /// One more than the largest number of a symbol in it, or zero.
    pub symbols: u32,
    /// Whether it has neither symbols nor parameters.
    pub is_ground: bool,
    /// Whether it holds code or mutable data, of which the executor must keep track.
    pub is_tracked: bool,
}

type Table = RefCell<FxHashMap<(Op, Box<[Term]>), Term>>;

#[derive(Default)]
pub struct Terms {
    nodes: RefCell<Vec<Rc<Node>>>,
    interned: Table,
    simplified: Table,
    symbols: Cell<u32>,
    /// What is known of some constants.
    pub(super) facts: RefCell<FxHashMap<Term, Term>>,
    /// The numbers of symbols, keywords and other constants, by their text.
    pub(super) constants: RefCell<FxHashMap<String, u32>>,
}

impl Terms {
    pub fn new() -> Terms {
        let terms = Terms::default();
        terms.intern(Op::And, &[]);
        terms.intern(Op::Not, &[Term::YES]);
        (Term::FALSE.0..=Term::ABSENT.0).for_each(|number| _ = terms.intern(Op::Atom(tag::SINGLETON, number), &[]));
        terms
    }

    pub fn node(&self, term: Term) -> Rc<Node> {
        self.nodes.borrow()[term.0 as usize].clone()
    }

    pub fn count(&self) -> usize {
        self.nodes.borrow().len()
    }

    /// The term just as it is written.
    pub fn intern(&self, op: Op, operands: &[Term]) -> Term {
        let key = (op, Box::from(operands));
        if let Some(&known) = self.interned.borrow().get(&key) {
            return known;
        }
        let (op, parts) = (key.0.clone(), operands.iter().map(|&operand| self.node(operand)).collect::<Vec<_>>());
        let sort = match op {
            Op::If => parts[1].sort,
            Op::Symbol(_, sort) => sort,
            Op::Not | Op::And | Op::Equal | Op::AtMostZero | Op::HasTag(_) | Op::Has(_) | Op::IsList => Sort::Bool,
            Op::Compare(_) | Op::Order(_) | Op::Call(_, Outcome::Returns | Outcome::IsStuck) => Sort::Bool,
            Op::Witness(_)
            | Op::Sum(_)
            | Op::Times
            | Op::Quotient
            | Op::Tag
            | Op::Floor
            | Op::Fraction
            | Op::Length => Sort::Int,
            _ => Sort::Value,
        };
        let own = if let Op::Symbol(number, _) = op { number + 1 } else { 0 };
        let symbols = parts.iter().fold(own, |most, part| most.max(part.symbols));
        let is_ground = !matches!(op, Op::Symbol(..) | Op::Parameter(_)) && parts.iter().all(|part| part.is_ground);
        let is_tracked = match op {
            Op::Make(Made::Pair | Made::Struct(..) | Made::Values(_)) | Op::If => parts.iter().any(|it| it.is_tracked),
            Op::Make(_) => true,
            _ => false,
        };
        let term = Term(self.count() as u32);
        let node = Node { op, operands: operands.into(), sort, symbols, is_ground, is_tracked };
        self.nodes.borrow_mut().push(Rc::new(node));
        self.interned.borrow_mut().insert(key, term);
        term
    }

    /// The term in its simplest form.
    pub fn build(&self, op: Op, operands: &[Term]) -> Term {
        let key = (op.clone(), Box::from(operands));
        if let Some(&known) = self.simplified.borrow().get(&key) {
            return known;
        }
        let simpler = match (&op, operands) {
            (Op::Not, &[only]) => Some(self.not(only)),
            (Op::And, _) => Some(self.all(operands.iter().copied())),
            (Op::If, &[test, yes, no]) => self.simplify_choice(test, yes, no),
            (Op::Equal, &[first, second]) if first == second => Some(Term::YES),
            (Op::Equal, &[first, second]) if first < second => Some(self.equal(second, first)),
            _ => self.simplify_arithmetic(&op, operands).or_else(|| self.simplify_value(&op, operands)),
        };
        let term = simpler.unwrap_or_else(|| self.intern(op, operands));
        self.simplified.borrow_mut().insert(key, term);
        term
    }

    pub fn symbol(&self, sort: Sort) -> Term {
        self.intern(Op::Symbol(self.symbols.replace(self.symbols.get() + 1), sort), &[])
    }

    pub fn symbol_count(&self) -> u32 {
        self.symbols.get()
    }

    pub fn parameter(&self, index: usize) -> Term {
        self.intern(Op::Parameter(index), &[])
    }

    pub fn truth(&self, holds: bool) -> Term {
        if holds { Term::YES } else { Term::NO }
    }

    pub fn not(&self, formula: Term) -> Term {
        let node = self.node(formula);
        if node.op == Op::Not { node.operands[0] } else { self.intern(Op::Not, &[formula]) }
    }

    /// The operands of a conjunction, or the formula alone.
    pub fn conjuncts(&self, formula: Term) -> Vec<Term> {
        let node = self.node(formula);
        if node.op == Op::And { node.operands.to_vec() } else { vec![formula] }
    }

    pub fn all(&self, formulas: impl IntoIterator<Item = Term>) -> Term {
        let mut seen = FxHashSet::default();
        let parts = formulas.into_iter().flat_map(|formula| self.conjuncts(formula));
        let parts: Vec<Term> = parts.filter(|&part| seen.insert(part)).collect();
        let is_contradicted = |&part: &Term| {
            let node = self.node(part);
            part == Term::NO || (node.op == Op::Not && seen.contains(&node.operands[0]))
        };
        match parts[..] {
            _ if parts.iter().any(is_contradicted) => Term::NO,
            [only] => only,
            _ => self.intern(Op::And, &parts),
        }
    }

    pub fn any(&self, formulas: impl IntoIterator<Item = Term>) -> Term {
        self.not(self.all(formulas.into_iter().map(|formula| self.not(formula))))
    }

    pub fn implies(&self, premise: Term, conclusion: Term) -> Term {
        self.any([self.not(premise), conclusion])
    }

    pub fn equal(&self, first: Term, second: Term) -> Term {
        self.build(Op::Equal, &[first, second])
    }

    pub fn choose(&self, test: Term, yes: Term, no: Term) -> Term {
        self.build(Op::If, &[test, yes, no])
    }

    fn simplify_choice(&self, test: Term, yes: Term, no: Term) -> Option<Term> {
        Some(match (test, yes, no) {
            (Term::YES, ..) => yes,
            (Term::NO, ..) => no,
            _ if yes == no => yes,
            (_, Term::YES, _) => self.any([test, no]),
            (_, Term::NO, _) => self.all([self.not(test), no]),
            (_, _, Term::YES) => self.implies(test, yes),
            (_, _, Term::NO) => self.all([test, yes]),
            (_, Term::TRUE, Term::FALSE) => return None,
            _ => self.boolean(self.choose(test, self.as_boolean(yes)?, self.as_boolean(no)?)),
        })
    }

    /// The test and the branches of a choice.
    pub fn as_choice(&self, term: Term) -> Option<[Term; 3]> {
        let node = self.node(term);
        (node.op == Op::If).then(|| [0, 1, 2].map(|index| node.operands[index]))
    }

    /// The parts that a formula asks for, each with the condition under which it does.
    pub fn requirements(&self, formula: Term) -> Vec<(Term, Term)> {
        const MOST: usize = 32;
        let (mut parts, mut waiting) = (Vec::new(), vec![(Term::YES, formula)]);
        while let Some((condition, next)) = waiting.pop().filter(|_| parts.len() < MOST) {
            let also = |more: Term| self.all([condition, more]);
            let mut choices: Vec<Term> = self.conjuncts(self.not(next)).into_iter().map(|it| self.not(it)).collect();
            let last = choices.pop().filter(|&last| !choices.is_empty() && self.is_compound(last));
            match (self.node(next).op == Op::And, self.as_choice(next), last) {
                (true, ..) => waiting.extend(self.conjuncts(next).into_iter().rev().map(|part| (condition, part))),
                (_, Some([test, yes, no]), _) => waiting.extend([(also(self.not(test)), no), (also(test), yes)]),
                (.., Some(last)) => waiting.push((also(self.not(self.any(choices))), last)),
                _ => parts.push((condition, next)),
            }
        }
        parts
    }

    /// Whether a formula has requirements of its own, or asks a measure.
    fn is_compound(&self, formula: Term) -> bool {
        let asks_measure = |&operand: &Term| matches!(self.node(operand).op, Op::Call(..));
        matches!(self.node(formula).op, Op::And | Op::If)
            || self.node(self.not(formula)).operands.iter().any(asks_measure)
    }

    /// The terms that some choices end in.
    pub fn leaves(&self, term: Term) -> Vec<Term> {
        let (mut leaves, mut waiting, mut seen) = (Vec::new(), vec![term], FxHashSet::default());
        while let Some(next) = waiting.pop() {
            match self.as_choice(next) {
                Some([_, yes, no]) => waiting.extend([no, yes].into_iter().filter(|&branch| seen.insert(branch))),
                None => leaves.push(next),
            }
        }
        leaves
    }

    /// Visits each term inside some others once, outermost first, unless `seen` has it already.
    pub fn walk(&self, roots: &[Term], seen: &mut FxHashSet<Term>, mut visit: impl FnMut(Term, &Node)) {
        let mut waiting: Vec<Term> = roots.iter().rev().copied().collect();
        while let Some(term) = waiting.pop() {
            if seen.insert(term) {
                let node = self.node(term);
                visit(term, &node);
                waiting.extend(node.operands.iter().rev());
            }
        }
    }

    /// The terms inside some others, and those themselves, for which `pick` holds.
    pub fn find(&self, roots: &[Term], pick: impl Fn(&Node) -> bool) -> Vec<Term> {
        let mut found = Vec::new();
        self.walk(roots, &mut FxHashSet::default(), |term, node| found.extend(pick(node).then_some(term)));
        found
    }

    pub fn mentions(&self, whole: Term, part: Term) -> bool {
        let mut seen = FxHashSet::default();
        self.walk(&[whole], &mut seen, |_, _| {});
        seen.contains(&part)
    }

    /// Puts `new` for `old`, all at once.
    pub fn substitution(&self, old: &[Term], new: &[Term]) -> impl FnMut(Term) -> Term + use<'_> {
        let mut done = old.iter().copied().zip(new.iter().copied()).collect();
        move |term| self.substitute(term, &mut done)
    }

    /// Puts these for the parameters.
    pub fn instantiation(&self, arguments: &[Term]) -> impl FnMut(Term) -> Term + use<'_> {
        self.substitution(&(0..arguments.len()).map(|index| self.parameter(index)).collect::<Vec<_>>(), arguments)
    }

    fn substitute(&self, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let node = self.node(term);
        let operands: Vec<Term> = node.operands.iter().map(|&operand| self.substitute(operand, done)).collect();
        let result = if *operands == *node.operands { term } else { self.build(node.op.clone(), &operands) };
        done.insert(term, result);
        result
    }
}
