//! What the executor hands to inference: Horn clauses over relations that are yet to be found, and the measures.

use rustc_hash::FxHashMap;
use scvc_core::SiteId;

use super::logic::{Op, Outcome, Term, Terms};
use crate::CheckId;

#[derive(Default)]
pub struct Problem {
    pub relations: Vec<Relation>,
    pub clauses: Vec<Clause>,
    /// A path that has one of these symbols has passed a point where the relation holds of those values.
    pub premises: FxHashMap<Term, (usize, Vec<Term>)>,
    /// The premises that hold at every index of an immutable vector, each with that vector.
    /// In their values, the first ghost is the index.
    pub universal: FxHashMap<Term, Term>,
    pub entries: Vec<Entry>,
    /// The code that runs where a formula holds.
    pub branches: FxHashMap<Term, SiteId>,
    /// The code that computes a formula.
    pub origins: FxHashMap<Term, SiteId>,
}

/// What comes of running one top-level form, or one procedure that unknown code may call.
#[derive(Default)]
pub struct Entry {
    pub obligations: Vec<Obligation>,
    /// The paths of its clauses.
    pub paths: Vec<Term>,
    /// What each function of one argument that the contracts use gives for the first parameter.
    pub templates: Vec<Term>,
    /// The calls of measures that the program itself makes.
    pub calls: Vec<Term>,
    /// Whether some contract is computed from a value, or has a condition.
    pub has_dependent_contract: bool,
}

impl Problem {
    pub fn clauses_of(&self, relation: usize) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(move |clause| clause.relation == relation)
    }

    /// All that the clauses of a relation may give for its last value, which is the result if it has one.
    pub fn results_of(&self, terms: &Terms, relation: usize) -> Vec<Term> {
        self.clauses_of(relation).flat_map(|it| it.values.last()).flat_map(|&it| terms.leaves(it)).collect()
    }

    /// Each premise about a relation, with its values, in the order in which they were made.
    pub fn premises_of(&self, relation: usize) -> Vec<(Term, Vec<Term>)> {
        let own = self.premises.iter().filter(|(_, about)| about.0 == relation);
        let mut premises = Vec::from_iter(own.map(|(&premise, about)| (premise, about.1.clone())));
        premises.sort_unstable();
        premises
    }
}

#[derive(Clone)]
pub struct Relation {
    pub role: Role,
    /// The symbols that stand for the related values.
    pub formals: Vec<Term>,
    /// The parts of its result, if that is a [package](super::packages).
    pub parts: Vec<Term>,
    /// Values from outside that facts about the formals are likely to need.
    pub scope: Vec<Term>,
    /// A fact may mention only the symbols below this number. The others change while the relation is in use.
    pub symbols: u32,
    /// Whether code that the executor does not see may break it, so that nothing is known.
    pub is_lost: bool,
}

#[derive(Clone)]
pub enum Role {
    /// The arguments with which a recursive function is called. The number is that of the relation of its result.
    Arguments(usize),
    /// Those arguments and then the result. These are their values at the outermost call.
    Result(Vec<Term>),
    /// The contents of some assigned variables, whenever other code may see them.
    Variables,
    /// An index of a vector, what may be there, and the instance that holds the vector or void.
    Elements,
    /// The arguments for which a measure is true.
    Truth,
    /// The arguments for which a measure comes to a step that the logic does not know.
    Stuck,
}

/// Wherever the path holds, so must the relation.
#[derive(Clone)]
pub struct Clause {
    pub path: Term,
    pub relation: usize,
    pub values: Vec<Term>,
}

/// The checks are proved only if the goal follows from the path.
pub struct Obligation {
    pub checks: Vec<CheckId>,
    pub path: Term,
    pub goal: Term,
    /// The value that a contract is applied to.
    pub value: Option<Term>,
}

/// A recursive function as a term of the logic. The formulas are about its parameters.
///
/// They say what one more step of a call does, which is true whether or not the call ends. A call that goes on for ever
/// or raises just never [returns](super::logic::Outcome), so no measure can make the logic inconsistent.
#[derive(Clone)]
pub struct Measure {
    pub parameters: usize,
    pub returns: Term,
    pub value: Term,
    pub is_stuck: Term,
    /// Whether it gives only Booleans.
    pub is_predicate: bool,
    /// Whether a contract spells it out, as a function or as a recursive contract.
    pub is_written: bool,
    /// The calls of measures in its body, each with the path to it.
    pub calls: Vec<(Term, Term)>,
    /// The parameters that its recursion takes apart.
    pub descends: Vec<usize>,
    pub scan: Option<Scan>,
    pub origins: FxHashMap<Term, SiteId>,
}

/// How a measure goes along an immutable vector, as a `for/and` does. This only guides what the solver is told.
#[derive(Clone, Copy)]
pub struct Scan {
    /// The parameters for the vector and for the index.
    pub vector: usize,
    pub index: usize,
    /// What the index is compared with.
    pub limit: Term,
}

impl Scan {
    /// The arguments of a call that starts at this index instead.
    pub fn from(self, terms: &Terms, index: Term, arguments: &[Term]) -> Vec<Term> {
        [&arguments[..self.index], &[terms.integer(index)], &arguments[self.index + 1..]].concat()
    }
}

impl Measure {
    /// The parameter for the data that it goes through.
    pub fn subject(&self) -> Option<usize> {
        self.descends.first().copied().or(self.scan.map(|scan| scan.vector))
    }

    /// Whether its result is likely to be tested, as that of `memq` is.
    pub fn is_test(&self, terms: &Terms) -> bool {
        self.is_predicate
            || !terms.find(&[self.value], |node| node.op == Op::If && node.operands.contains(&Term::FALSE)).is_empty()
    }

    /// What a call gives, if this measure has that number.
    pub fn value_of(&self, terms: &Terms, number: usize, arguments: &[Term]) -> Term {
        let call = terms.intern(Op::Call(number, Outcome::Value), arguments);
        if self.is_predicate { terms.boolean(terms.is_true(call)) } else { call }
    }
}
