//! Reading data as a program's `read` does: with tables, shared parts and cycles.
//!
//! The result is a list of nodes that name their parts by index. The runtime and the evaluator each make their own
//! values from it, without recursion.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Builder, Equality, Input, ReadError};
use crate::{Datum, print};

#[derive(Debug)]
pub enum Node {
    /// A datum without parts, which may be the empty list.
    Atom(Datum),
    Pair([usize; 2]),
    Vector(Vec<usize>),
    Box(usize),
    /// An immutable table, with its keys and values in turn.
    Table(print::Equality, Vec<usize>),
}

impl Node {
    pub fn parts(&self) -> &[usize] {
        match self {
            Node::Atom(_) => &[],
            Node::Pair(parts) => parts,
            Node::Box(content) => std::slice::from_ref(content),
            Node::Vector(parts) | Node::Table(_, parts) => parts,
        }
    }

    fn parts_mut(&mut self) -> &mut [usize] {
        match self {
            Node::Atom(_) => &mut [],
            Node::Pair(parts) => parts,
            Node::Box(content) => std::slice::from_mut(content),
            Node::Vector(parts) | Node::Table(_, parts) => parts,
        }
    }
}

#[derive(Debug)]
pub struct Graph {
    /// A part comes before the node that holds it, unless it closes a cycle.
    pub nodes: Vec<Node>,
    pub root: usize,
}

impl Graph {
    /// Reads one datum, or nothing at the end of the input.
    pub fn read(input: &mut impl Input, case_sensitive: bool) -> Result<Option<Graph>, ReadError> {
        let mut builder = GraphBuilder { case_sensitive, ..GraphBuilder::default() };
        Ok(super::read(input, &mut builder)?.map(|root| builder.finish(root)))
    }
}

/// How a node under construction names a part.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Node(usize),
    /// The datum with this label, which is still being read.
    Enclosing(u32),
}

#[derive(Default)]
struct GraphBuilder {
    nodes: Vec<Node>,
    labels: FxHashMap<u32, Part>,
    /// Each part that is an enclosing datum: the node, which of its parts, and the label.
    unfinished: Vec<(usize, usize, u32)>,
    case_sensitive: bool,
}

impl GraphBuilder {
    fn add(&mut self, mut node: Node, parts: &[Part]) -> Part {
        for (index, (slot, part)) in node.parts_mut().iter_mut().zip(parts).enumerate() {
            match *part {
                Part::Node(part) => *slot = part,
                Part::Enclosing(label) => self.unfinished.push((self.nodes.len(), index, label)),
            }
        }
        self.nodes.push(node);
        Part::Node(self.nodes.len() - 1)
    }

    /// The two parts of a pair that has been added.
    fn halves(&self, pair: Part) -> Option<[Part; 2]> {
        let Part::Node(pair) = pair else { return None };
        let Node::Pair(parts) = self.nodes[pair] else { return None };
        Some([0, 1].map(|index| {
            let found = self.unfinished.binary_search_by_key(&(pair, index), |&(node, index, _)| (node, index));
            found.map_or(Part::Node(parts[index]), |at| Part::Enclosing(self.unfinished[at].2))
        }))
    }

    /// Follows labels that stand for other labels. The chain ends, since each link leads further out.
    fn resolve(&self, mut part: Part) -> usize {
        loop {
            match part {
                Part::Node(index) => return index,
                Part::Enclosing(label) => part = self.labels[&label],
            }
        }
    }

    fn finish(mut self, root: Part) -> Graph {
        for (node, index, label) in std::mem::take(&mut self.unfinished) {
            self.nodes[node].parts_mut()[index] = self.resolve(Part::Enclosing(label));
        }
        Graph { root: self.resolve(root), nodes: self.nodes }
    }
}

impl Builder for GraphBuilder {
    type Node = Part;

    fn atom(&mut self, datum: Datum, _: Range<usize>) -> Part {
        self.add(Node::Atom(datum), &[])
    }

    fn list(&mut self, items: Vec<Part>, tail: Option<Part>, range: Range<usize>) -> Part {
        let tail = tail.unwrap_or_else(|| self.atom(Datum::List(Vec::new()), range));
        items.into_iter().rfold(tail, |rest, item| self.add(Node::Pair([0; 2]), &[item, rest]))
    }

    fn vector(&mut self, items: Vec<Part>, _: Range<usize>) -> Part {
        self.add(Node::Vector(vec![0; items.len()]), &items)
    }

    fn boxed(&mut self, content: Part, _: Range<usize>) -> Part {
        self.add(Node::Box(0), &[content])
    }

    fn hash(&mut self, keys: Equality, entries: Vec<Part>, _: Range<usize>) -> Result<Part, String> {
        let entries: Option<Vec<_>> = entries.into_iter().map(|entry| self.halves(entry)).collect();
        let parts = entries.ok_or("expected `(`, `[`, or `{` to start a hash pair")?.concat();
        let equality = match keys {
            Equality::Equal => print::Equality::Equal,
            Equality::Eqv => print::Equality::Eqv,
            Equality::Eq => print::Equality::Eq,
        };
        Ok(self.add(Node::Table(equality, vec![0; parts.len()]), &parts))
    }

    fn is_case_sensitive(&self) -> bool {
        self.case_sensitive
    }

    fn open_label(&mut self, label: u32) -> Result<(), String> {
        match self.labels.insert(label, Part::Enclosing(label)) {
            Some(_) => Err(format!("multiple `#{label}=` tags")),
            None => Ok(()),
        }
    }

    fn close_label(&mut self, label: u32, &node: &Part) -> Result<(), String> {
        if node == Part::Enclosing(label) {
            return Err(format!("illegal cycle in `#{label}=`, which stands only for itself"));
        }
        self.labels.insert(label, node);
        Ok(())
    }

    fn labelled(&mut self, label: u32) -> Option<Part> {
        let mut part = *self.labels.get(&label)?;
        // A label that was given to an enclosing datum stands for what that has become since.
        while let Part::Enclosing(label) = part
            && self.labels[&label] != part
        {
            part = self.labels[&label];
        }
        Some(part)
    }
}
