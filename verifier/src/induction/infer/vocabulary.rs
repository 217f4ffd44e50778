//! The words in which facts are guessed. They all come from the program's own contracts and tests.

use rustc_hash::FxHashSet;
use scvc_core::table::Comparison;

use super::extremes::Extreme;
use crate::induction::logic::{Made, Op, Tags, Term, Terms, tag};
use crate::induction::problem::{Entry, Measure};

/// How many words of each sort are kept.
const MOST: usize = 12;
const MOST_THRESHOLDS: usize = 3;

/// Each term here is about the first parameter.
#[derive(Clone, Default)]
pub struct Vocabulary {
    /// The measures that the entry comes to.
    pub measures: Vec<usize>,
    pub extremes: Vec<Extreme>,
    /// The calls of measures that the program makes, and those of other measures that these make in turn.
    pub calls: Vec<Term>,
    pub predicates: Vec<Term>,
    /// Values that may be numbers, such as a height.
    pub functions: Vec<Term>,
    /// The struct types that are tested for.
    pub types: Vec<Tags>,
    /// Tests of one field against a constant, such as a colour.
    pub tests: Vec<Term>,
    pub keys: Vec<Key>,
    /// The integers that others are compared with.
    pub thresholds: Vec<Term>,
    pub has_products: bool,
    /// Whether the contracts admit numbers other than exact integers.
    pub has_reals: bool,
}

/// A part of a node that a predicate compares.
#[derive(Clone, Copy, PartialEq)]
pub struct Key {
    /// Whether the parameter is such a node.
    pub is_node: Term,
    /// The field that leads to the key, and the key as a part of that field.
    pub element: Term,
    pub key: Term,
    /// Characters, strings and symbols are not, and are compared by their floors.
    pub is_number: bool,
}

impl Key {
    pub fn compare(self, terms: &Terms, how: Comparison, first: Term, second: Term) -> Term {
        match self.is_number {
            true => terms.compare(how, first, second),
            false => terms.compare_integers(how, terms.floor(first), terms.floor(second)),
        }
    }

    /// The key of a node.
    pub fn of(self, terms: &Terms, node: Term) -> Term {
        let element = terms.instantiation(&[node])(self.element);
        terms.instantiation(&[element])(self.key)
    }
}

/// The first so many different items.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>, most: usize) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if kept.len() < most && !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// Each of the first with each of the second.
pub fn pairs<'a, A, B>(firsts: &'a [A], seconds: &'a [B]) -> impl Iterator<Item = (&'a A, &'a B)> {
    firsts.iter().flat_map(move |first| seconds.iter().map(move |second| (first, second)))
}

/// The numbers of the measures that some terms call.
pub fn measures_in(terms: &Terms, roots: &[Term]) -> Vec<usize> {
    let mut numbers = Vec::new();
    terms.walk(roots, &mut FxHashSet::default(), |_, node| {
        numbers.extend(if let Op::Call(number, _) = node.op { Some(number) } else { None });
    });
    distinct(numbers, MOST)
}

impl Vocabulary {
    /// The numbers of all the measures that a guess may call.
    pub fn numbers(&self) -> Vec<usize> {
        self.measures.iter().copied().chain(self.extremes.iter().map(|it| it.number)).collect()
    }

    pub fn is_among(&self, numbers: &[usize]) -> bool {
        self.numbers().iter().all(|own| numbers.contains(own))
    }

    pub fn new(terms: &Terms, measures: &[Measure], entry: &Entry) -> Vocabulary {
        let hole = terms.parameter(0);
        let mut numbers = measures_in(terms, &[&entry.templates[..], &entry.calls].concat());
        let mut next = 0;
        while let Some(measure) = numbers.get(next).map(|&number| &measures[number]) {
            numbers = distinct([numbers, measures_in(terms, &[measure.returns, measure.value])].concat(), MOST);
            next += 1;
        }
        let unary = numbers.iter().filter(|&&number| measures[number].parameters == 1);
        let unary = unary.map(|&number| measures[number].value_of(terms, number, &[hole]));
        let templates: Vec<Term> = entry.templates.iter().copied().chain(unary).collect();
        let is_test = |value: Term| match terms.node(value).op {
            Op::Call(number, _) => measures[number].is_test(terms),
            _ => terms.leaves(value).contains(&Term::FALSE),
        };
        let predicates: Vec<Term> = templates.iter().copied().filter(|&it| is_test(it)).collect();
        let functions = templates.iter().copied().filter(|&it| terms.as_boolean(it).is_none());
        let functions: Vec<Term> =
            functions.chain(entry.calls.iter().flat_map(|&it| near_calls(terms, measures, it))).collect();
        let bodies: Vec<[Term; 2]> = numbers.iter().filter_map(|&number| body_of(terms, &measures[number])).collect();
        let goals: Vec<Term> = entry.obligations.iter().map(|it| it.goal).collect();
        let code: Vec<Term> = [&goals[..], &entry.paths].concat();
        let types = terms.find(&code, |node| matches!(node.op, Op::HasTag((tag::STRUCT.., _))));
        let types =
            types.into_iter().filter_map(|it| if let Op::HasTag(tags) = terms.node(it).op { Some(tags) } else { None });
        let asked: Vec<Term> =
            numbers.iter().map(|&it| measures[it].value).chain(entry.templates.iter().copied()).collect();
        let asks_for = |pick: fn(&Op) -> bool| !terms.find(&asked, |node| pick(&node.op)).is_empty();
        let has_reals = asks_for(|op| matches!(op, Op::Constant(Some(tag::WHOLE_FLOAT..=tag::INFINITY), _)))
            || asks_for(|op| matches!(op, Op::HasTag((tag::INTEGER..=tag::NAN, tag::WHOLE_FLOAT..=tag::COMPLEX))))
            || !asks_for(|op| *op == Op::HasTag((tag::INTEGER, tag::INTEGER)));
        let tests = terms.find(&[bodies.concat(), templates].concat(), |node| {
            let is_field =
                |&it: &Term| matches!(terms.node(it).op, Op::Field(..)) && terms.node(it).operands[0] == hole;
            let is_flag = |&it: &Term| matches!(terms.node(it).op, Op::Atom(tag::SYMBOL, _)) || it == Term::FALSE;
            node.op == Op::Equal && node.operands.iter().any(is_field) && node.operands.iter().any(is_flag)
        });
        let inner = entry.calls.iter().map(|&call| terms.node(call)).flat_map(|call| {
            let Op::Call(number, _) = call.op else { unreachable!("it is a call") };
            let others = measures[number].calls.iter().map(|it| it.1).filter(|&it| terms.node(it).op != call.op);
            others.map(terms.instantiation(&call.operands)).collect::<Vec<_>>()
        });
        Vocabulary {
            calls: distinct(entry.calls.iter().copied().chain(inner), 2 * MOST),
            extremes: Vec::new(),
            predicates: distinct(predicates.into_iter().flat_map(|it| terms.conjuncts(terms.is_true(it))), 2 * MOST),
            functions: distinct(functions, MOST / 2),
            types: distinct(types, MOST / 3),
            tests: distinct(tests, MOST / 4),
            keys: distinct(numbers.iter().flat_map(|&number| keys_in(terms, measures, number)), MOST / 4),
            measures: numbers,
            thresholds: thresholds_in(terms, &code),
            has_reals,
            has_products: !terms.find(&goals, |node| node.op == Op::Times).is_empty(),
        }
    }
}

/// If a call is of a function that counts an argument down, such as a power: the same call of the first parameter, and of
/// the numbers next to that. A loop that computes the function has one of these at hand.
fn near_calls(terms: &Terms, measures: &[Measure], call: Term) -> Vec<Term> {
    let call = terms.node(call);
    let Op::Call(number, _) = call.op else { unreachable!("it is a call") };
    let measure = &measures[number];
    let inner = measure.calls.iter().map(|it| terms.node(it.1)).find(|inner| inner.op == call.op);
    let counted = inner.and_then(|it| (0..measure.parameters).find(|&at| it.operands[at] != terms.parameter(at)));
    let Some(at) = counted.filter(|_| !measure.is_predicate && measure.subject().is_none()) else { return Vec::new() };
    let hole = terms.parameter(0);
    let near = [1, -1].map(|step| terms.integer(terms.plus(terms.floor(hole), terms.number(step))));
    let of =
        |value| terms.intern(call.op.clone(), &[&call.operands[..at], &[value], &call.operands[at + 1..]].concat());
    [hole].into_iter().chain(near).map(of).collect()
}

/// What a measure gives and whether it returns, with its subject as the first parameter.
pub fn body_of(terms: &Terms, measure: &Measure) -> Option<[Term; 2]> {
    let subject = measure.subject()?;
    let renamed = (0..measure.parameters).map(|index| terms.parameter(if index == subject { 0 } else { index + 1 }));
    Some([measure.value, measure.returns].map(terms.instantiation(&renamed.collect::<Vec<_>>())))
}

fn thresholds_in(terms: &Terms, code: &[Term]) -> Vec<Term> {
    let comparisons = terms.find(code, |node| matches!(node.op, Op::Compare(_) | Op::AtMostZero));
    let constants = comparisons.into_iter().flat_map(|it| terms.node(it).operands.to_vec()).filter_map(|operand| {
        let (constant, multiples) =
            terms.linear(if terms.node(operand).op == Op::Integer { terms.floor(operand) } else { operand });
        match &multiples[..] {
            [] => Some(constant),
            [(factor, _)] => Some(-constant / factor),
            _ => None,
        }
    });
    distinct(constants.filter(|it| (2..40).contains(&it.bits())).map(|it| terms.number(it)), MOST_THRESHOLDS)
}

/// The parts of its subject that a measure compares, but for those that it also recurs into.
pub fn keys_in(terms: &Terms, measures: &[Measure], number: usize) -> Vec<Key> {
    let Some(body) = &body_of(terms, &measures[number]) else { return Vec::new() };
    let hole = terms.parameter(0);
    let operands = |pick: &dyn Fn(&Op) -> bool| {
        let found = terms.find(body, |node| pick(&node.op)).into_iter();
        found.flat_map(|it| terms.node(it).operands.to_vec()).collect::<Vec<_>>()
    };
    let children = operands(&|op| matches!(*op, Op::Call(callee, _) if callee == number));
    let is_child = |field| {
        children.contains(&field)
            && terms
                .find(body, |it| matches!(it.op, Op::Compare(_) | Op::Floor) && it.operands.contains(&field))
                .is_empty()
    };
    let types = terms.find(body, |node| matches!(node.op, Op::HasTag((tag::STRUCT.., _))) && node.operands[0] == hole);
    let numbers = operands(&|op| matches!(op, Op::Compare(_) | Op::HasTag((tag::INTEGER, ..=tag::COMPLEX))));
    let key = |compared: Term| {
        let outer = |&part: &Term| match (&terms.node(part).op, &terms.node(part).operands[..]) {
            (Op::Field(..) | Op::Apply(_), &[whole]) => Some(whole),
            _ => None,
        };
        let element = std::iter::successors(Some(compared), outer).find(|part| outer(part) == Some(hole))?;
        let is_node = match terms.node(element).op {
            _ if is_child(element) => return None,
            Op::Field(Made::Pair, _) => terms.has_tag((tag::PAIR, tag::PAIR), hole),
            _ => *types.last()?,
        };
        let key = terms.substitution(&[element], &[hole])(compared);
        Some(Key { is_node, element, key, is_number: numbers.contains(&compared) })
    };
    operands(&|op| matches!(op, Op::Compare(_) | Op::Floor)).into_iter().filter_map(key).collect()
}
