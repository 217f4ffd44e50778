//! Paths: the paper's heap of refined values, as one course through a task sees it.
//!
//! A task keeps what was first known of each value. A path holds only what it has learnt since, in
//! lists that it shares with the paths it forked from.

use std::rc::Rc;

use scvc_core::VarId;
use scvc_core::table::Op;

use crate::domain::{AbstractValue, Kinds, Predicate, Set};
use crate::engine::numbers::{Constraint, Definition, Sum};

/// The name of a value within one run of a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub u32);

impl Value {
    pub const TRUE: Value = Value(0);
    pub const FALSE: Value = Value(1);
    pub const NULL: Value = Value(2);
    pub const VOID: Value = Value(3);
    pub const ABSENT: Value = Value(4);
    pub const REJECTED: Value = Value(5);
    /// The kinds of the values above, in order.
    pub const FIXED: [Kinds; 6] = [Kinds::TRUE, Kinds::FALSE, Kinds::NULL, Kinds::VOID, Kinds::ABSENT, Kinds::REJECTED];

    /// Whether it is one of those above, which every path shares.
    pub fn is_fixed(self) -> bool {
        (self.0 as usize) < Value::FIXED.len()
    }

    pub fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }
}

/// The ways in which an expression can return.
pub type Outcomes = Vec<(Path, Value)>;

/// What is known of a value.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub abstraction: AbstractValue,
    /// The values in its cells, as far as they have names.
    pub parts: Vec<Option<Part>>,
    /// Whether it was made on this path and its parts are not in the store yet.
    pub unstored: bool,
    /// Whether it is now described by other addresses than it came with.
    pub moved: bool,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub value: Value,
    /// What the store knows of it.
    pub stored: AbstractValue,
}

/// What was known of a value when it got its name.
pub struct Origin {
    pub node: Node,
    pub definition: Option<Rc<Definition>>,
    /// Whether its bounds come from arithmetic.
    pub computed: bool,
    /// A value that holds this one and always will. Such a chain cannot lead back to where it started.
    pub whole: Option<Value>,
}

impl Origin {
    pub fn of(abstraction: AbstractValue) -> Origin {
        Origin { node: Node { abstraction, ..Node::default() }, definition: None, computed: false, whole: None }
    }
}

/// Something that has the same answer whenever one path asks it.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Exact(Op, Sum, Sum),
    Inexact(Op, Value, Value),
    /// The code point of a character.
    Code(Value),
    /// A deterministic function and its arguments.
    Call(Vec<Value>),
}

/// Where in a container something is.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Index(Sum),
    Key(Value),
    /// Stands for the number of a table's entries.
    Count,
}

/// The contents of a place, which nothing can have changed since the path last saw them.
#[derive(Clone, Debug, PartialEq)]
pub struct Recent {
    pub container: Value,
    pub place: Place,
    pub contents: Value,
    /// The bits of the addresses that the container may have, if it is mutable.
    pub mask: u64,
}

/// Predicates that are known to hold of module-level variables. They pass into calls and out of them, as those of
/// arguments do.
pub type GlobalMarks = Set<(VarId, Predicate)>;

#[derive(Clone, Debug, Default)]
pub struct Path {
    /// Sorted by value.
    pub(super) nodes: Rc<Vec<(Value, Rc<Node>)>>,
    pub constraints: Rc<Vec<Rc<Constraint>>>,
    pub(super) answers: Rc<Vec<(Question, Value)>>,
    pub recent: Rc<Vec<Recent>>,
    pub global_marks: GlobalMarks,
    /// A bit for each listing of a table's keys that may have been made on this path.
    pub listings: u32,
    /// Whether the task has called itself on this path.
    pub recursed: bool,
}

impl Path {
    /// What its list of nodes takes, which is most of a path that shares the nodes themselves.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
    }

    pub(super) fn learnt(&self, value: Value) -> Option<&Rc<Node>> {
        // Most questions are about the newest values.
        let (newest, node) = self.nodes.last()?;
        if value >= *newest {
            return (value == *newest).then_some(node);
        }
        let index = self.nodes.binary_search_by_key(&value, |entry| entry.0).ok()?;
        Some(&self.nodes[index].1)
    }

    pub fn abstraction_in<'a>(&'a self, origins: &'a [Origin], value: Value) -> &'a AbstractValue {
        &self.learnt(value).map_or(&origins[value.0 as usize].node, |node| node).abstraction
    }

    /// The path's own copy of a node, which starts as `first`.
    pub(super) fn own(&mut self, value: Value, first: &Node) -> &mut Node {
        let nodes = Rc::make_mut(&mut self.nodes);
        let index = nodes.binary_search_by_key(&value, |entry| entry.0).unwrap_or_else(|index| {
            nodes.insert(index, (value, Rc::new(first.clone())));
            index
        });
        Rc::make_mut(&mut nodes[index].1)
    }

    pub fn answer(&self, question: &Question) -> Option<Value> {
        self.answers.iter().find(|(asked, _)| asked == question).map(|&(_, answer)| answer)
    }

    pub fn answers(&self) -> impl Iterator<Item = (&Question, Value)> {
        self.answers.iter().map(|(question, answer)| (question, *answer))
    }

    pub fn remember(&mut self, question: Question, answer: Value) {
        const MOST_ANSWERS: usize = 24;
        let answers = Rc::make_mut(&mut self.answers);
        if answers.len() == MOST_ANSWERS {
            answers.remove(0);
        }
        answers.push((question, answer));
    }

    /// Forgets the contents of the containers that have a bit in `written`.
    pub fn forget(&mut self, written: u64) {
        if self.recent.iter().any(|recent| recent.mask & written != 0) {
            Rc::make_mut(&mut self.recent).retain(|recent| recent.mask & written == 0);
        }
    }
}
