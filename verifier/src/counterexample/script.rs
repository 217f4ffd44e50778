//! What unknown code does in a trial, as a tree of terms that can be varied, shrunk and written out.

use std::collections::{BTreeMap, BTreeSet};

use scvc_core::table::Primitive;
use scvc_core::{SiteId, StructId};
use scvc_eval::{Reading, Signature};
use scvc_scalars::{Datum, Number};

/// The index of a term in its script.
pub(super) type Node = usize;

#[derive(Clone, Default)]
pub(super) struct Script<'p> {
    /// Includes terms that nothing refers to any more.
    pub(super) terms: Vec<Term<'p>>,
    /// What the client does after the program's own top level.
    pub(super) steps: Vec<Node>,
    pub(super) unknowns: BTreeMap<SiteId, Node>,
    pub(super) input: Vec<(Reading, Node)>,
}

#[derive(Clone)]
pub(super) enum Term<'p> {
    /// Not invented yet. One that is never needed reads as zero.
    Hole,
    Literal(Datum),
    /// An index into the survey's exports.
    Export(usize),
    Variable(Variable),
    Form(Head<'p>, Vec<Node>),
    Function(Function<'p>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    /// The value of an earlier step, or of one of its arguments.
    Result(Node),
    /// A required parameter of an enclosing function.
    Parameter(Node, usize),
}

#[derive(Clone)]
pub(super) enum Head<'p> {
    /// The callee, the positional arguments, and then one for each of these keywords.
    Call(Vec<&'p str>),
    /// The object or the class, and then the arguments as for a call.
    Member(Member<'p>),
    Primitive(&'static Primitive),
    /// The constructor of a struct that the unknown code's own module defines.
    Construct(StructId),
    List,
    ImmutableVector,
    /// Keys and values in turn.
    Hash {
        mutable: bool,
    },
    Set,
    /// A mutable copy of a string.
    StringCopy,
    Values,
    /// Does its one part so many times.
    Repeat(usize),
    /// Instantiates the module with this index.
    Require(usize),
}

/// The names are as they are written.
#[derive(Clone)]
pub(super) enum Member<'p> {
    /// A method and its keywords.
    Send(&'p str, Vec<&'p str>),
    /// Reads the field, or writes its argument there.
    Field(&'p str),
    New(Vec<&'p str>),
}

/// A function that answers by cases. The last case also answers all later calls.
#[derive(Clone)]
pub(super) struct Function<'p> {
    pub(super) signature: Signature<'p>,
    pub(super) results: usize,
    /// Whether each call takes the next case, rather than each call with new arguments.
    pub(super) counts_calls: bool,
    pub(super) most_cases: usize,
    pub(super) cases: Vec<Case>,
}

/// The required arguments of a call, where they are small plain data.
pub(super) type Key = Vec<Option<Datum>>;

#[derive(Clone)]
pub(super) struct Case {
    /// What selected it in the last trial.
    pub(super) key: Key,
    pub(super) steps: Vec<Node>,
    pub(super) result: Node,
}

impl Head<'_> {
    /// Whether it makes a sequence of its parts, however many they are.
    pub(super) fn takes_any_number(&self) -> bool {
        match self {
            Head::Primitive(row) => row.name == "vector",
            other => matches!(other, Head::List | Head::ImmutableVector | Head::Set),
        }
    }
}

impl<'p> Term<'p> {
    pub(super) fn integer(value: i64) -> Self {
        Term::Literal(Datum::Number(Number::Small(value)))
    }

    pub(super) fn primitive(name: &str, operands: Vec<Node>) -> Self {
        Term::Form(Head::Primitive(scvc_core::table::find(name).expect("a row of the table")), operands)
    }

    pub(super) fn children(&self) -> Vec<Node> {
        match self {
            Term::Form(_, parts) => parts.clone(),
            Term::Function(function) => {
                function.cases.iter().flat_map(|case| case.steps.iter().chain([&case.result])).copied().collect()
            }
            Term::Hole | Term::Literal(_) | Term::Export(_) | Term::Variable(_) => Vec::new(),
        }
    }
}

impl<'p> Script<'p> {
    pub(super) fn add(&mut self, term: Term<'p>) -> Node {
        self.terms.push(term);
        self.terms.len() - 1
    }

    pub(super) fn function(&mut self, node: Node) -> &mut Function<'p> {
        if let Term::Function(function) = &mut self.terms[node] {
            function
        } else {
            unreachable!("only a function has cases")
        }
    }

    /// The terms that are in use, outermost first.
    pub(super) fn nodes(&self) -> Vec<Node> {
        let input = self.input.iter().map(|(_, node)| node);
        self.below(self.unknowns.values().chain(input).chain(&self.steps).copied().collect())
    }

    /// These terms and all inside them.
    pub(super) fn below(&self, mut nodes: Vec<Node>) -> Vec<Node> {
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            nodes.extend(self.terms[node].children());
            next += 1;
        }
        nodes
    }

    /// A copy of a term that shares no nodes with it, unless it has a function in it.
    pub(super) fn copy(&mut self, node: Node) -> Option<Term<'p>> {
        match self.terms[node].clone() {
            Term::Form(head, parts) => {
                let parts = parts.into_iter().map(|part| self.copy(part).map(|copy| self.add(copy)));
                Some(Term::Form(head, parts.collect::<Option<_>>()?))
            }
            Term::Function(_) => None,
            other => Some(other),
        }
    }

    /// The private struct types that a term constructs.
    pub(super) fn constructed(&self, node: Node) -> BTreeSet<StructId> {
        let kind =
            |node: Node| if let Term::Form(Head::Construct(kind), _) = self.terms[node] { Some(kind) } else { None };
        self.below(vec![node]).into_iter().filter_map(kind).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.steps.is_empty() && self.unknowns.is_empty() && self.input.is_empty()
    }
}
