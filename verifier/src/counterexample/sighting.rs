//! What a predicate is seen to ask of each part of a value, while the value [grows](super::grow).

use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::table::{Comparison, Implementation, Op, Yield};
use scvc_core::{Operator, SiteId};
use scvc_eval::Value;
use scvc_scalars::Number;

use super::clue::Clue;
use super::script::Node;

/// A tag from here on stands for the number at a node, or the next one for its length. The path's tags lie below.
const FIRST_TAG: u32 = 1 << 30;

pub(super) struct Sighting {
    pub(super) node: Node,
    /// Absent for a literal contract.
    pub(super) site: Option<SiteId>,
    pub(super) question: Question,
}

#[derive(Clone)]
pub(super) enum Question {
    Is(Clue),
    /// How the number, or else the length, compares with another.
    Compares {
        is_length: bool,
        own: Number,
        other: Number,
        for_equality: bool,
    },
}

#[derive(Default)]
pub(super) struct Watch {
    /// By their serial numbers.
    objects: FxHashMap<u64, Node>,
    /// Each symbol that is made here has its own copy of its name, and is known by where that is.
    symbols: FxHashMap<*const String, Node>,
    pub(super) sightings: Vec<Sighting>,
    pub(super) operations: usize,
}

fn tag(node: Node, is_length: bool) -> Option<NonZeroU32> {
    NonZeroU32::new(FIRST_TAG + 2 * node as u32 + u32::from(is_length))
}

impl Watch {
    /// Starts to watch the value of a node. An atom that has no identity cannot be watched.
    pub(super) fn add(&mut self, node: Node, value: &mut Value) {
        value.set_tag(tag(node, false));
        self.objects.extend(value.serial().map(|serial| (serial, node)));
        if let Value::Symbol(name) = value {
            self.symbols.insert(Rc::as_ptr(name), node);
        }
    }

    /// The node of a value, and whether the value is only its length.
    fn node_of(&self, value: &Value) -> Option<(Node, bool)> {
        match value.tag() {
            Some(tag) => tag.get().checked_sub(FIRST_TAG).map(|tag| (tag as usize / 2, tag % 2 == 1)),
            None if let Value::Symbol(name) = value => Some((*self.symbols.get(&Rc::as_ptr(name))?, false)),
            None => Some((*self.objects.get(&value.serial()?)?, false)),
        }
    }

    pub(super) fn operating(&mut self, site: SiteId, operator: Operator, operands: &[Value]) {
        self.operations += 1;
        let implementation = if let Operator::Primitive(row) = operator { Some(row.implementation) } else { None };
        let op = implementation.and_then(|it| if let Implementation::Intrinsic(op) = it { Some(op) } else { None });
        for (index, operand) in operands.iter().enumerate() {
            let asked = Clue::of_operand(operator, index);
            match (op, operands) {
                (Some(Op::Compare(comparison)), [_, _]) if operand.as_number().is_some() => {
                    self.comparing(Some(site), operand, &operands[1 - index], comparison)
                }
                (Some(Op::Sign(comparison)), _) if operand.as_number().is_some() => {
                    self.comparing(Some(site), operand, &Value::from(0), comparison)
                }
                (Some(Op::Eq | Op::Eqv | Op::Equal), [_, _]) => {
                    self.comparing(Some(site), operand, &operands[1 - index], Comparison::Equal)
                }
                (_, [pattern, ..]) if index == 1 && Clue::pattern(pattern).is_some() => {
                    self.note(Some(site), operand, Clue::pattern(pattern))
                }
                _ => self.note(Some(site), operand, asked),
            }
        }
    }

    /// Lets a length be known as that of its node.
    pub(super) fn operated(&self, operator: Operator, operands: &[Value], result: &mut Value) {
        if let Operator::Primitive(row) = operator
            && let Yield::LengthOf(index) = row.gives
            && let Some((node, false)) = self.node_of(&operands[index])
        {
            result.set_tag(tag(node, true));
        }
    }

    pub(super) fn comparing(&mut self, site: Option<SiteId>, value: &Value, other: &Value, comparison: Comparison) {
        let Some((node, is_length)) = self.node_of(value) else { return };
        if let (Some(own), Some(other)) = (value.as_number(), other.as_number()) {
            let (own, other, for_equality) = (own.into_owned(), other.into_owned(), comparison == Comparison::Equal);
            let question = Question::Compares { is_length, own, other, for_equality };
            self.sightings.push(Sighting { node, site, question });
        } else if !matches!(other, Value::Uninterned(_)) {
            let literal = other.atom().map(Clue::Literal);
            self.note(site, value, Clue::pattern(other).or(literal));
        }
    }

    fn note(&mut self, site: Option<SiteId>, value: &Value, clue: Option<Clue>) {
        if let (Some((node, false)), Some(clue)) = (self.node_of(value), clue) {
            self.sightings.push(Sighting { node, site, question: Question::Is(clue) });
        }
    }
}
