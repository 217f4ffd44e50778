//! The instances that let a question reason about all the elements of an immutable vector.
//!
//! A *scan* is a measure that goes along a vector by its index. One that is true tells of each element that the question
//! mentions, by its lemma that it stays true from any later index. One that is false has a witness.

use super::instances::{BLIND, Instances, Standing};
use crate::induction::logic::{Op, Outcome, Term};
use crate::induction::problem::Scan;

impl Instances<'_, '_, '_> {
    /// Notes an element, and says of it what holds of all the elements of its vector.
    pub fn visit_element(&mut self, element: Term, distance: usize) {
        let (terms, attempt) = (self.terms, self.attempt);
        let (vector, index) = (terms.node(element).operands[0], terms.node(element).operands[1]);
        self.elements.push((element, distance));
        for (premise, known) in self.universal.clone().into_iter().filter(|it| terms.leaves(vector).contains(&it.1)) {
            let (relation, values) = &attempt.problem.premises[&premise];
            let at_index = terms.substitution(&[terms.intern(Op::Ghost(0), &[])], &[terms.integer(index)]);
            let values: Vec<Term> = values.iter().copied().map(at_index).collect();
            let is_inside =
                terms.all([premise, terms.at_most(terms.number(0), index), terms.below(index, terms.length(known))]);
            self.add_instance(Standing::Hypothesis, (is_inside, &values), attempt.invariants.get(relation), distance);
        }
    }

    /// If a scan is false from some index on, then there is a last index up to the limit from which it is false. That is
    /// so of any predicate and any limit. Tells whether it has said so, as it does of a scan that starts at a constant.
    pub fn add_witness(&mut self, number: usize, scan: Scan, arguments: &[Term], distance: usize) -> bool {
        let terms = self.terms;
        let Some(start) = terms.as_number(terms.floor(arguments[scan.index])).filter(|_| distance < BLIND) else {
            return false;
        };
        let holds = |arguments: &[Term]| terms.is_true(terms.intern(Op::Call(number, Outcome::Value), arguments));
        let (start, witness) = (terms.number(start), terms.intern(Op::Witness(number), arguments));
        let [first, last, next] =
            [start, witness, terms.plus(witness, terms.number(1))].map(|it| scan.from(terms, it, arguments));
        let is_last = terms.any([terms.at_most(terms.instantiation(arguments)(scan.limit), witness), holds(&next)]);
        let has_witness = terms.all([terms.at_most(start, witness), terms.not(holds(&last)), is_last]);
        self.add_axiom(terms.any([holds(&first), has_witness]), distance + 1);
        self.unfold(number, &last, distance + 1);
        true
    }

    /// Unfolds each scan that starts at a constant at each element of its vector that is asked about. Its lemma does the rest.
    pub fn match_scans(&mut self) {
        let (terms, measures) = (self.terms, self.attempt.inference.measures);
        for (call, _) in self.calls.clone() {
            let node = terms.node(call);
            let Op::Call(number, _) = node.op else { continue };
            let Some(scan) = measures[number].scan.filter(|scan| terms.node(node.operands[scan.index]).is_ground)
            else {
                continue;
            };
            let is_asked = |&(element, distance): &(Term, usize)| {
                distance == 0 || matches!(terms.node(terms.node(element).operands[1]).op, Op::Witness(_))
            };
            for (element, distance) in self.elements.clone().into_iter().filter(is_asked) {
                let (vector, index) = (terms.node(element).operands[0], terms.node(element).operands[1]);
                if terms.leaves(vector).contains(&node.operands[scan.vector]) && self.scanned.insert((call, element)) {
                    self.unfold(number, &scan.from(terms, index, &node.operands), distance + 1);
                }
            }
        }
    }
}
