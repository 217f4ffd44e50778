//! Giving a relation of their own to the results that only package some values.
//!
//! A function may return a pair of the least key and the rest of a tree, or now a tree and now a struct for a node that
//! has split. What matters then is true of the package's parts, and only of those results that are packages. So the
//! relation is split by a test of the result: each clause and each premise takes the half that the test picks. That is
//! sound for any test.

use rustc_hash::FxHashSet;

use super::logic::{Made, Node, Op, Term, Terms};
use super::problem::{Clause, Problem, Relation, Role};
use crate::solver::formula::Sort;

const MOST_PARTS: usize = 4;

pub fn split_off(terms: &Terms, problem: &mut Problem) {
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for number in 0..problem.relations.len() {
        let Some(packages) = packages_of(terms, problem, number) else { continue };
        let (relation, tag) = (&problem.relations[number], terms.plain_tag(&terms.node(packages[0]).op));
        let (Some(tag), Some(parts)) = (tag, parts_of(terms, &packages, last(&relation.formals))) else { continue };
        let (is_package, half) = (|values: &[Term]| terms.has_tag((tag, tag), last(values)), problem.relations.len());
        problem.relations.push(Relation { parts, ..relation.clone() });
        let mut of_half = Vec::new();
        for clause in problem.clauses.iter_mut().filter(|clause| clause.relation == number) {
            let (path, test) = (clause.path, is_package(&clause.values));
            clause.path = terms.all([path, terms.not(test)]);
            of_half.push(Clause { path: terms.all([path, test]), relation: half, values: clause.values.clone() });
        }
        problem.clauses.extend(of_half);
        for (premise, values) in problem.premises_of(number) {
            let of_package = terms.symbol(Sort::Bool);
            old.push(premise);
            new.push(terms.choose(is_package(&values), of_package, premise));
            problem.premises.insert(of_package, (half, values));
        }
    }
    if !old.is_empty() {
        let mut split = terms.substitution(&old, &new);
        problem.clauses.iter_mut().for_each(|clause| clause.path = split(clause.path));
        let obligations = problem.entries.iter_mut().flat_map(|entry| &mut entry.obligations);
        obligations.for_each(|obligation| obligation.path = split(obligation.path));
    }
}

fn last(values: &[Term]) -> Term {
    *values.last().expect("a result comes last")
}

/// The results of a recursion that look like packages: all those of one type, where no object of that type holds the
/// result of an inner call, as a node of a tree would, and some result is made from the fields of such a one.
fn packages_of(terms: &Terms, problem: &Problem, number: usize) -> Option<Vec<Term>> {
    matches!(problem.relations[number].role, Role::Result(_)).then_some(())?;
    let results = problem.results_of(terms, number);
    let own: Vec<Term> = problem.premises_of(number).iter().map(|premise| last(&premise.1)).collect();
    let is_own_field = |node: &Node| matches!(node.op, Op::Field(..)) && own.contains(&node.operands[0]);
    (!terms.find(&results, is_own_field).is_empty()).then_some(())?;
    let types = results.iter().map(|&result| terms.node(result).op.clone());
    types
        .filter(|op| matches!(op, Op::Make(Made::Pair | Made::Struct(_))))
        .map(|op| results.iter().copied().filter(|&it| terms.node(it).op == op).collect::<Vec<_>>())
        .find(|objects| !objects.iter().any(|&object| holds_any(terms, object, &own)))
}

fn holds_any(terms: &Terms, object: Term, values: &[Term]) -> bool {
    let (mut waiting, mut seen) = (vec![object], FxHashSet::default());
    while let Some(node) = waiting.pop().map(|part| terms.node(part)) {
        if matches!(node.op, Op::Make(_) | Op::If) {
            waiting.extend(node.operands.iter().filter(|&&part| seen.insert(part)));
        }
    }
    values.iter().any(|value| seen.contains(value))
}

/// The fields of a package like these, or its elements if they are all lists of one length.
fn parts_of(terms: &Terms, packages: &[Term], package: Term) -> Option<Vec<Term>> {
    let (first, length) = (terms.node(packages[0]), terms.length(packages[0]));
    let parts: Vec<Term> = match (&first.op, terms.as_number(length)) {
        (Op::Make(Made::Pair), Some(count)) if packages.iter().all(|&it| terms.length(it) == length) => {
            let tails = std::iter::successors(Some(package), |&list| Some(terms.field(Made::Pair, 1, list)));
            tails.take(usize::try_from(count).ok()?).map(|list| terms.field(Made::Pair, 0, list)).collect()
        }
        (Op::Make(Made::Pair), _) => (0..2).map(|index| terms.field(Made::Pair, index, package)).collect(),
        _ => (0..first.operands.len()).map(|index| terms.field(Made::ANY_STRUCT, index, package)).collect(),
    };
    (parts.len() <= MOST_PARTS).then_some(parts)
}
