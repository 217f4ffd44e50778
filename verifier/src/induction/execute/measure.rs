//! Defining measures: a recursive function, together with the code that it is given, is [read](super::reading) once.
//!
//! That needs some answers before the body has been seen. So a measure is first defined with the simplest ones, and
//! again whenever its body shows one to be wrong. Each answer changes at most twice, so that ends.
//!
//! | First taken to hold | Corrected by |
//! |---|---|
//! | Its calls give Booleans, and never get stuck | `define` |
//! | The functions that it calls are not recursive | `define` |
//! | An argument that starts as `#t` stays so | `call_measure`, from [`Definitions::flags`] |
//! | It needs all its parameters | `trim` |

use rustc_hash::{FxHashMap, FxHashSet};

use super::Executor;
use super::reading::Reading;
use crate::induction::logic::{Made, Native, Op, Outcome, Term, Terms};
use crate::induction::problem::{Measure, Scan};
use crate::solver::formula::Sort;

/// How many measures may be in the course of their definition.
const DEEPEST: usize = 8;
/// In a value with more procedures and contracts than this, the others count as data.
const LARGEST_SKELETON: usize = 32;

pub struct Definitions {
    /// Each measure that may be called, after the skeleton of its callee and arguments.
    known: Vec<(Term, usize)>,
    /// For some skeletons, the only parameters that matter.
    used: FxHashMap<Term, Vec<usize>>,
    /// What the others stand for.
    unused: Term,
    depth: usize,
    /// The arguments that may start as `#t` and then change, by code and index.
    pub flags: FxHashSet<((Made, usize), usize)>,
}

impl Definitions {
    pub fn new(terms: &Terms) -> Self {
        Definitions {
            known: Vec::new(),
            used: FxHashMap::default(),
            unused: terms.symbol(Sort::Value),
            depth: 0,
            flags: FxHashSet::default(),
        }
    }
}

impl Executor<'_> {
    /// The code in a value, with a parameter for each datum that it holds. Those are added to `data`.
    pub(super) fn skeleton(&self, value: Term, data: &mut Vec<Term>) -> Term {
        self.skeleton_within(value, data, &mut { LARGEST_SKELETON })
    }

    fn skeleton_within(&self, value: Term, data: &mut Vec<Term>, fuel: &mut usize) -> Term {
        let node = self.terms.node(value);
        match node.op {
            Op::Make(Made::Contract(_)) if node.is_ground => value,
            Op::Make(made @ (Made::Closure(_) | Made::Native(_) | Made::Contract(_) | Made::Wrapper(_)))
                if *fuel > 0 =>
            {
                *fuel -= 1;
                let parts: Vec<Term> =
                    node.operands.iter().map(|&part| self.skeleton_within(part, data, fuel)).collect();
                self.terms.make(made, &parts)
            }
            _ => {
                data.push(value);
                self.terms.parameter(data.len() - 1)
            }
        }
    }

    pub(super) fn call_measure(&mut self, callee: Term, clause: usize, arguments: &[Term]) -> Option<Term> {
        let (terms, mut data) = (self.terms, Vec::new());
        let Op::Make(made) = terms.node(callee).op else { unreachable!("the callee is known") };
        let mut skeletons = vec![self.skeleton(callee, &mut data)];
        for (index, &argument) in arguments.iter().enumerate() {
            // The loops of `andmap` and `for/and` carry a `#t` along, and are predicates only with that.
            let is_fixed = argument == Term::TRUE && !self.definitions.flags.contains(&((made, clause), index));
            skeletons.push(if is_fixed { argument } else { self.skeleton(argument, &mut data) });
        }
        let key_of = |skeletons: &[Term]| terms.list(skeletons, terms.integer(terms.number(clause)));
        let whole = key_of(&skeletons);
        if let Some(used) = self.definitions.used.get(&whole) {
            let renumbered = (0..data.len())
                .map(|old| used.binary_search(&old).map_or(self.definitions.unused, |new| terms.parameter(new)));
            skeletons = skeletons.into_iter().map(terms.instantiation(&renumbered.collect::<Vec<_>>())).collect();
            data = used.iter().map(|&index| data[index]).collect();
        }
        let key = key_of(&skeletons);
        let known = self.definitions.known.iter().find(|it| it.0 == key).map(|it| it.1);
        let is_of_global = self.run.reading.as_ref().is_some_and(|reading| reading.is_of_global);
        if is_of_global || (known.is_none() && (self.definitions.depth == DEEPEST || self.is_exhausted())) {
            return Some(self.unknown(&[]));
        }
        let (flags, earlier) = (self.definitions.flags.len(), self.definitions.known.len());
        let number = known.unwrap_or_else(|| self.define(key, (made, clause), &skeletons, data.len()));
        let is_trimmed = known.is_none() && self.trim(whole, number);
        if is_trimmed || self.definitions.flags.len() > flags {
            self.definitions.known.truncate(earlier);
            return self.call_measure(callee, clause, arguments);
        }
        let (measure, of) = (&self.measures[number], |outcome| terms.intern(Op::Call(number, outcome), &data));
        let is_stuck = if measure.is_stuck == Term::NO { Term::NO } else { of(Outcome::IsStuck) };
        let (call, value) = (of(Outcome::Value), measure.value_of(terms, number, &data));
        if self.run.reading.is_none() {
            self.entry.calls.push(call);
            self.assume(terms.any([of(Outcome::Returns), is_stuck]))?;
            return Some(terms.choose(is_stuck, self.fresh(), value));
        }
        let path = self.known_path();
        self.run.reading.iter_mut().for_each(|reading| reading.calls.push((path, call)));
        self.fork(is_stuck, |executor, is_stuck| match is_stuck {
            true => Some(executor.unknown(&[])),
            false => executor.assume(of(Outcome::Returns)).map(|()| value),
        })
    }

    /// A measure may only hand some parameters on to itself, as the library's loops do with what they would show in a
    /// message. It is then defined without those, unless that definition turns out to need them. Tells whether to
    /// define it again.
    fn trim(&mut self, key: Term, number: usize) -> bool {
        let (terms, measure) = (self.terms, &self.measures[number]);
        let body = [measure.returns, measure.value, measure.is_stuck];
        if self.definitions.used.contains_key(&key) {
            let is_needed = body.iter().any(|&part| terms.mentions(part, self.definitions.unused));
            let all = terms.find(&[key], |node| matches!(node.op, Op::Parameter(_))).len();
            return is_needed
                && self.definitions.used.insert(key, (0..all).collect()).is_some_and(|old| old.len() < all);
        }
        let mut used = Vec::new();
        terms.walk(&body, &mut FxHashSet::default(), |term, node| {
            let is_handed_on =
                |at, operand| matches!(node.op, Op::Call(own, _) if own == number) && operand == terms.parameter(at);
            let operands = node.operands.iter().enumerate().filter(|&(at, &it)| !is_handed_on(at, it)).map(|it| *it.1);
            let parts = operands.chain((term == measure.value).then_some(term));
            used.extend(
                parts.filter_map(|it| if let Op::Parameter(index) = terms.node(it).op { Some(index) } else { None }),
            );
        });
        used.sort_unstable();
        used.dedup();
        used.len() < measure.parameters && self.definitions.used.insert(key, used).is_none()
    }

    /// An earlier measure with the same definition, as two uses of `member` have.
    fn twin_of(&self, number: usize) -> Option<usize> {
        let (terms, own) = (self.terms, &self.measures[number]);
        let body = |measure: &Measure| [measure.returns, measure.value, measure.is_stuck];
        let calls = terms.find(&body(own), |node| matches!(node.op, Op::Call(callee, _) if callee == number));
        self.definitions.known.iter().map(|known| known.1).find(|&other| {
            let to_other = |&call: &Term| match terms.node(call).op {
                Op::Call(_, outcome) => terms.intern(Op::Call(other, outcome), &terms.node(call).operands),
                _ => call,
            };
            // One that is still being defined looks as if it never returned.
            other != number
                && own.returns != Term::NO
                && self.measures[other].parameters == own.parameters
                && body(own).map(terms.substitution(&calls, &calls.iter().map(to_other).collect::<Vec<_>>()))
                    == body(&self.measures[other])
        })
    }

    /// A measure's own calls are first taken to give Booleans and never to get stuck. If its body bears that out, it
    /// is so by induction. Otherwise it is defined anew, as are the measures that were defined on the way.
    fn define(&mut self, key: Term, code: (Made, usize), skeletons: &[Term], parameters: usize) -> usize {
        let mut measure = Measure {
            parameters,
            returns: Term::NO,
            value: Term::FALSE,
            is_stuck: Term::NO,
            is_predicate: true,
            is_written: match code.0 {
                Made::Closure(site) => self.survey.of_contracts.contains(&site),
                made => made == Made::Native(Native::Test),
            },
            calls: Vec::new(),
            descends: Vec::new(),
            scan: None,
            origins: FxHashMap::default(),
        };
        let (terms, earlier) = (self.terms, self.definitions.known.len());
        loop {
            let (number, recursive) = (self.measures.len(), self.profiles.len());
            self.measures.push(measure.clone());
            self.definitions.known.truncate(earlier);
            self.definitions.known.push((key, number));
            self.definitions.depth += 1;
            let (returns, value, Reading { stuck, calls, origins, .. }) =
                self.read(Reading::default(), |executor| executor.activate(skeletons[0], code, &skeletons[1..], false));
            self.definitions.depth -= 1;
            let is_stuck = terms.any(stuck);
            if self.profiles.len() > recursive {
                // It has run a function in line that turned out to be a measure too.
                continue;
            }
            if measure.is_predicate && terms.as_boolean(value).is_none() {
                measure.is_predicate = false;
            } else if measure.is_stuck == Term::NO && is_stuck != Term::NO {
                measure.is_stuck = Term::YES;
            } else {
                let descends = self.descents(number, parameters, &calls);
                let scan = self.scan(number, [returns, value], &calls).filter(|_| descends.is_empty());
                self.measures[number] = Measure { returns, value, is_stuck, calls, descends, scan, origins, ..measure };
                let Some(twin) = self.twin_of(number).filter(|_| self.definitions.known.len() == earlier + 1) else {
                    return number;
                };
                self.measures[twin].is_written |= self.measures[number].is_written;
                self.definitions.known[earlier].1 = twin;
                return twin;
            }
        }
    }

    fn scan(&self, number: usize, body: [Term; 2], calls: &[(Term, Term)]) -> Option<Scan> {
        let terms = self.terms;
        let parameter = |term| if let Op::Parameter(index) = terms.node(term).op { Some(index) } else { None };
        let &(way, call) = calls.iter().find(|call| terms.node(call.1).op == Op::Call(number, Outcome::Value))?;
        let index = terms.node(call).operands.iter().position(|&operand| parameter(operand).is_none())?;
        let vector = terms
            .find(&body, |node| node.op == Op::Element)
            .into_iter()
            .find_map(|it| parameter(terms.node(it).operands[0]))?;
        let comparisons =
            terms.find(&[way], |node| matches!(node.op, Op::Compare(_)) && node.operands[0] == terms.parameter(index));
        let limit = comparisons
            .first()
            .map_or(terms.length(terms.parameter(vector)), |&it| terms.floor(terms.node(it).operands[1]));
        Some(Scan { vector, index, limit })
    }

    /// The parameters for which some call of a measure passes a part. Its own calls come first.
    fn descents(&self, number: usize, parameters: usize, calls: &[(Term, Term)]) -> Vec<usize> {
        let terms = self.terms;
        let mut calls: Vec<_> = calls.iter().map(|call| terms.node(call.1)).collect();
        calls.sort_by_key(|call| call.op != Op::Call(number, Outcome::Value));
        let parts = calls.iter().flat_map(|call| call.operands.iter().flat_map(|&operand| terms.leaves(operand)));
        let wholes = parts.filter_map(|part| {
            let outer =
                |&part: &Term| matches!(terms.node(part).op, Op::Field(..)).then(|| terms.node(part).operands[0]);
            std::iter::successors(outer(&part), outer).last()
        });
        let mut descends = Vec::new();
        for whole in wholes {
            let index = (0..parameters).find(|&index| terms.parameter(index) == whole);
            descends.extend(index.filter(|index| !descends.contains(index)));
        }
        descends
    }
}
