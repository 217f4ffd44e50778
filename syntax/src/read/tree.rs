//! Syntax: data with places, whose names remember which macro expansion introduced them.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use scvc_core::source::Span;
use scvc_scalars::Datum;
use scvc_scalars::read::Equality;

pub type Symbol = Rc<str>;

/// About the memory that a node takes.
pub const BULK_BYTES: usize = 64;

/// Tells apart names that are spelled alike but come from different expansions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context(pub u32);

impl Context {
    /// The name is as it stands in a file.
    pub const SOURCE: Context = Context(0);
    /// A built-in form introduced the name, and means the built-in binding by it.
    pub const BUILT_IN: Context = Context(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub text: Symbol,
    pub context: Context,
}

#[derive(Clone, Debug)]
pub struct Syntax {
    pub node: Node,
    pub span: Span,
    /// The number of nodes. Macros share subtrees, so this may be far more than memory holds.
    pub size: u32,
    /// The bytes of its long names and literals, in units of [`BULK_BYTES`].
    pub bulk: u32,
    pub depth: u32,
}

#[derive(Clone, Debug)]
pub enum Node {
    Name(Name),
    Keyword(Symbol),
    /// Any other datum without parts.
    Literal(Arc<Datum>),
    List(Rc<[Syntax]>),
    /// At least one item, then a tail that is not a list.
    Dotted(Rc<[Syntax]>, Rc<Syntax>),
    Vector(Rc<[Syntax]>),
    Box(Rc<Syntax>),
    /// Each entry is a pair.
    Hash(Equality, Rc<[Syntax]>),
}

impl Node {
    fn own_bytes(&self) -> usize {
        match self {
            Node::Name(Name { text, .. }) | Node::Keyword(text) => text.len(),
            Node::Literal(datum) => match &**datum {
                Datum::String(text) | Datum::Regexp { source: text, .. } => text.len(),
                Datum::Bytes(bytes) | Datum::ByteRegexp { source: bytes, .. } => bytes.len(),
                Datum::Number(number) => 8 * number.words(),
                _ => 0,
            },
            _ => 0,
        }
    }
}

impl Syntax {
    pub fn new(node: Node, span: Span) -> Syntax {
        let bulk = (node.own_bytes() / BULK_BYTES) as u32;
        let mut syntax = Syntax { node, span, size: 1, bulk, depth: 0 };
        let measure = |(size, bulk, depth): (u32, u32, u32), part: &Syntax| {
            (size.saturating_add(part.size), bulk.saturating_add(part.bulk), depth.max(part.depth + 1))
        };
        (syntax.size, syntax.bulk, syntax.depth) = syntax.parts().fold((1, bulk, 0), measure);
        syntax
    }

    pub fn new_name(text: impl Into<Symbol>, context: Context, span: Span) -> Syntax {
        Syntax::new(Node::Name(Name { text: text.into(), context }), span)
    }

    pub fn new_literal(datum: Datum, span: Span) -> Syntax {
        Syntax::new(Node::Literal(Arc::new(datum)), span)
    }

    pub fn new_list(items: impl Into<Rc<[Syntax]>>, span: Span) -> Syntax {
        Syntax::new(Node::List(items.into()), span)
    }

    /// The items in front of `tail`, which may be anything.
    pub fn new_pairs(mut items: Vec<Syntax>, tail: Option<Syntax>, span: Span) -> Syntax {
        let Some(tail) = tail else { return Syntax::new_list(items, span) };
        if items.is_empty() {
            return tail;
        }
        let (more, end) = tail.pairs();
        items.extend_from_slice(more);
        match end {
            None => Syntax::new_list(items, span),
            Some(end) => Syntax::new(Node::Dotted(items.into(), Rc::new(end.clone())), span),
        }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }

    /// The spelling, if this is a name.
    pub fn symbol(&self) -> Option<&str> {
        self.name().map(|name| &*name.text)
    }

    pub fn keyword(&self) -> Option<&str> {
        if let Node::Keyword(keyword) = &self.node { Some(keyword) } else { None }
    }

    pub fn literal(&self) -> Option<&Datum> {
        if let Node::Literal(datum) = &self.node { Some(datum) } else { None }
    }

    pub fn string(&self) -> Option<&str> {
        if let Some(Datum::String(text)) = self.literal() { Some(text) } else { None }
    }

    pub fn list(&self) -> Option<&[Syntax]> {
        if let Node::List(items) = &self.node { Some(items) } else { None }
    }

    /// Anything as a chain of pairs: its items, and its end unless that is the empty list.
    pub fn pairs(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.node {
            Node::List(items) => (items, None),
            Node::Dotted(items, tail) => (items, Some(tail)),
            _ => (&[], Some(self)),
        }
    }

    /// The spelling of the name that starts this list.
    pub fn head(&self) -> Option<&str> {
        self.list()?.first()?.symbol()
    }

    pub fn parts(&self) -> impl Iterator<Item = &Syntax> {
        let (items, last): (&[Syntax], Option<&Syntax>) = match &self.node {
            Node::Name(_) | Node::Keyword(_) | Node::Literal(_) => (&[], None),
            Node::List(items) | Node::Vector(items) | Node::Hash(_, items) => (items, None),
            Node::Dotted(items, tail) => (items, Some(tail)),
            Node::Box(content) => (&[], Some(content)),
        };
        items.iter().chain(last)
    }

    /// Visits each name inside, whatever its role.
    pub fn each_name<'s>(&'s self, visit: &mut impl FnMut(&'s Name)) {
        match self.name() {
            Some(name) => visit(name),
            None => self.parts().for_each(|part| part.each_name(visit)),
        }
    }

    pub fn mentions(&self, name: &Name) -> bool {
        self.name() == Some(name) || self.parts().any(|part| part.mentions(name))
    }

    /// What quoting this gives, unless it holds a hash table.
    pub fn datum(&self) -> Option<Datum> {
        let all = |items: &[Syntax]| items.iter().map(Syntax::datum).collect::<Option<Vec<_>>>();
        Some(match &self.node {
            Node::Name(name) => Datum::Symbol(name.text.to_string()),
            Node::Keyword(keyword) => Datum::Keyword(keyword.to_string()),
            Node::Literal(datum) => Datum::clone(datum),
            Node::List(items) => Datum::List(all(items)?),
            Node::Dotted(items, tail) => Datum::Dotted(all(items)?, Box::new(tail.datum()?)),
            Node::Vector(items) => Datum::Vector(all(items)?),
            Node::Box(content) => Datum::Box(Box::new(content.datum()?)),
            Node::Hash(..) => return None,
        })
    }
}

impl AsRef<[Syntax]> for Syntax {
    fn as_ref(&self) -> &[Syntax] {
        std::slice::from_ref(self)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
