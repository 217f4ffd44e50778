//! Syntax objects: data with a place, a set of scopes and properties.

mod change;
mod scopes;

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

pub use change::Change;
pub use scopes::{Scope, ScopeSet};
use scvc_core::source::Span;
use scvc_eval::Identity;
use scvc_scalars::Datum;
use scvc_scalars::read::Equality;

pub type Symbol = Rc<str>;

/// About the memory that a node takes.
pub const BULK_BYTES: usize = 64;

/// An identifier. Two are equal if either would bind the other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub text: Symbol,
    /// Tells an uninterned symbol from all others of its spelling. An interned one has zero.
    pub serial: u32,
    pub scopes: ScopeSet,
}

#[derive(Clone, Debug)]
pub struct Syntax {
    pub span: Span,
    object: Rc<Object>,
}

#[derive(Debug)]
struct Object {
    scopes: ScopeSet,
    /// The content, whose parts still lack the change that is `pending`.
    stale: Node,
    pending: Option<Change>,
    /// The content with that change made.
    current: OnceCell<Node>,
    extent: Extent,
    properties: Properties,
    identity: Identity,
}

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The number of nodes. Macros share subtrees, so this may be far more than memory holds.
    pub size: u32,
    /// The bytes of its long names and literals, in units of [`BULK_BYTES`].
    pub bulk: u32,
    pub depth: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Properties {
    /// The bracket that the reader saw at its start, unless that was a round one.
    pub bracket: Option<char>,
    /// Whether a macro made it without a place. Its span is then the macro's use.
    pub is_unplaced: bool,
    /// The number of the value that holds what macros have attached.
    pub attached: Option<u32>,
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
    /// The key, then the fields.
    Prefab(Rc<[Syntax]>),
    /// Each entry is a pair.
    Hash(Equality, Rc<[Syntax]>),
}

impl Node {
    pub fn name(text: impl Into<Symbol>) -> Node {
        Node::Name(Name { text: text.into(), serial: 0, scopes: ScopeSet::default() })
    }

    /// The items in front of `tail`, which may be anything.
    pub fn pairs(mut items: Vec<Syntax>, tail: Option<&Syntax>) -> Node {
        let (more, end) = tail.map_or((&[][..], None), Syntax::pairs);
        items.extend_from_slice(more);
        match end {
            None => Node::List(items.into()),
            Some(end) => Node::Dotted(items.into(), Rc::new(end.clone())),
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Syntax> {
        let (items, last): (&[Syntax], Option<&Syntax>) = match self {
            Node::Name(_) | Node::Keyword(_) | Node::Literal(_) => (&[], None),
            Node::List(items) | Node::Vector(items) | Node::Prefab(items) | Node::Hash(_, items) => (items, None),
            Node::Dotted(items, tail) => (items, Some(tail)),
            Node::Box(content) => (&[], Some(content)),
        };
        items.iter().chain(last)
    }

    fn with_parts_changed(&self, change: &Change) -> Node {
        match self {
            Node::Name(_) | Node::Keyword(_) | Node::Literal(_) => self.clone(),
            Node::List(items) => Node::List(change.on_all(items).into()),
            Node::Dotted(items, tail) => Node::Dotted(change.on_all(items).into(), Rc::new(change.on(tail))),
            Node::Vector(items) => Node::Vector(change.on_all(items).into()),
            Node::Prefab(items) => Node::Prefab(change.on_all(items).into()),
            Node::Box(content) => Node::Box(Rc::new(change.on(content))),
            Node::Hash(keys, entries) => Node::Hash(*keys, change.on_all(entries).into()),
        }
    }

    fn extent(&self) -> Extent {
        let own = Extent { size: 1, bulk: (self.own_bytes() / BULK_BYTES) as u32, depth: 0 };
        self.parts().map(Syntax::extent).fold(own, |all, part| Extent {
            size: all.size.saturating_add(part.size),
            bulk: all.bulk.saturating_add(part.bulk),
            depth: all.depth.max(part.depth + 1),
        })
    }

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
    /// Syntax without scopes of its own. A name keeps those that it has.
    pub fn new(node: Node, span: Span) -> Syntax {
        let scopes = if let Node::Name(name) = &node { name.scopes.clone() } else { ScopeSet::default() };
        Syntax::assemble(node, scopes, Properties::default(), span)
    }

    pub fn assemble(node: Node, scopes: ScopeSet, properties: Properties, span: Span) -> Syntax {
        let extent = node.extent();
        Syntax { span, object: Object::new(node, None, scopes, extent, properties) }
    }

    /// Other content with the same scopes, place and properties.
    pub fn holding(&self, node: Node) -> Syntax {
        Syntax::assemble(node, self.scopes().clone(), self.properties(), self.span)
    }

    /// The name that this text would be if it were written here.
    pub fn derived(&self, text: impl Into<Symbol>) -> Syntax {
        self.holding(Node::name(text))
    }

    pub fn at(self, span: Span) -> Syntax {
        Syntax { span, ..self }
    }

    pub fn with_properties(&self, properties: Properties, span: Span) -> Syntax {
        Syntax::assemble(self.node().clone(), self.scopes().clone(), properties, span)
    }

    pub fn new_literal(datum: Datum, span: Span) -> Syntax {
        Syntax::new(Node::Literal(Arc::new(datum)), span)
    }

    pub fn new_list(items: impl Into<Rc<[Syntax]>>, span: Span) -> Syntax {
        Syntax::new(Node::List(items.into()), span)
    }

    /// The items in front of `tail`, which may be anything.
    pub fn new_pairs(items: Vec<Syntax>, tail: Option<Syntax>, span: Span) -> Syntax {
        match tail {
            Some(tail) if items.is_empty() => tail,
            _ => Syntax::new(Node::pairs(items, tail.as_ref()), span),
        }
    }

    /// What follows the first so many items of this chain of pairs.
    pub fn after(&self, count: usize) -> Syntax {
        match self.pairs() {
            _ if count == 0 => self.clone(),
            (items, Some(tail)) if items.len() == count => tail.clone(),
            (items, tail) => {
                let properties = Properties { is_unplaced: self.properties().is_unplaced, ..Properties::default() };
                Syntax::assemble(
                    Node::pairs(items[count..].to_vec(), tail),
                    self.scopes().clone(),
                    properties,
                    self.span,
                )
            }
        }
    }

    fn changed(&self, change: &Change, last: &mut Option<(Change, Change)>) -> Syntax {
        let Object { scopes, stale, pending, current, extent, properties, .. } = &*self.object;
        let (node, pending) = match (current.get(), pending) {
            (None, Some(earlier)) => (stale, Some(change.after(earlier, last))),
            (node, _) => (node.unwrap_or(stale), (extent.depth > 0).then(|| change.clone())),
        };
        Syntax {
            span: self.span,
            object: Object::new(node.clone(), pending, change.apply(scopes), *extent, *properties),
        }
    }

    pub fn node(&self) -> &Node {
        let Object { stale, pending, current, .. } = &*self.object;
        pending.as_ref().map_or(stale, |change| current.get_or_init(|| stale.with_parts_changed(change)))
    }

    pub fn scopes(&self) -> &ScopeSet {
        &self.object.scopes
    }

    pub fn extent(&self) -> Extent {
        self.object.extent
    }

    pub fn properties(&self) -> Properties {
        self.object.properties
    }

    pub fn identity(&self) -> &Identity {
        &self.object.identity
    }

    pub fn name(&self) -> Option<&Name> {
        if let Node::Name(name) = &self.object.stale { Some(name) } else { None }
    }

    /// The spelling, if this is a name.
    pub fn symbol(&self) -> Option<&str> {
        self.name().map(|name| &*name.text)
    }

    pub fn keyword(&self) -> Option<&str> {
        if let Node::Keyword(keyword) = &self.object.stale { Some(keyword) } else { None }
    }

    pub fn literal(&self) -> Option<&Datum> {
        if let Node::Literal(datum) = &self.object.stale { Some(datum) } else { None }
    }

    pub fn string(&self) -> Option<&str> {
        if let Some(Datum::String(text)) = self.literal() { Some(text) } else { None }
    }

    pub fn list(&self) -> Option<&[Syntax]> {
        if let Node::List(items) = self.node() { Some(items) } else { None }
    }

    /// Anything as a chain of pairs: its items, and its end unless that is the empty list.
    pub fn pairs(&self) -> (&[Syntax], Option<&Syntax>) {
        match self.node() {
            Node::List(items) => (items, None),
            Node::Dotted(items, tail) => (items, Some(tail)),
            _ => (&[], Some(self)),
        }
    }

    /// The spelling of the name that starts this list.
    pub fn head(&self) -> Option<&str> {
        if let Node::List(items) = &self.object.stale { items.first()?.symbol() } else { None }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Syntax> {
        self.node().parts()
    }

    /// Visits the [spelling](Name::spelling) of each name inside, whatever its role.
    pub fn each_spelling<'s>(&'s self, visit: &mut impl FnMut((&'s str, u32))) {
        match self.name() {
            Some(name) => visit(name.spelling()),
            None => self.object.stale.parts().for_each(|part| part.each_spelling(visit)),
        }
    }

    /// Whether a name inside is spelled so, whatever its scopes.
    pub fn mentions(&self, text: &str) -> bool {
        self.symbol() == Some(text) || self.object.stale.parts().any(|part| part.mentions(text))
    }

    /// Each name inside, whatever its role.
    pub fn names(&self) -> impl Iterator<Item = &Syntax> {
        let mut pending = vec![self];
        let all = std::iter::from_fn(move || pending.pop().inspect(|syntax| pending.extend(syntax.parts())));
        all.filter(|syntax| syntax.name().is_some())
    }

    /// What quoting this gives, unless it holds a hash table.
    pub fn datum(&self) -> Option<Datum> {
        let all = |items: &[Syntax]| items.iter().map(Syntax::datum).collect::<Option<Vec<_>>>();
        Some(match &self.object.stale {
            Node::Name(name) => Datum::Symbol(name.text.to_string()),
            Node::Keyword(keyword) => Datum::Keyword(keyword.to_string()),
            Node::Literal(datum) => Datum::clone(datum),
            Node::List(items) => Datum::List(all(items)?),
            Node::Dotted(items, tail) => Datum::Dotted(all(items)?, Box::new(tail.datum()?)),
            Node::Vector(items) => Datum::Vector(all(items)?),
            Node::Box(content) => Datum::Box(Box::new(content.datum()?)),
            Node::Prefab(_) | Node::Hash(..) => return None,
        })
    }
}

impl Object {
    fn new(
        mut stale: Node,
        pending: Option<Change>,
        scopes: ScopeSet,
        extent: Extent,
        properties: Properties,
    ) -> Rc<Object> {
        if let Node::Name(name) = &mut stale {
            name.scopes = scopes.clone();
        }
        let (current, identity) = Default::default();
        Rc::new(Object { scopes, stale, pending, current, extent, properties, identity })
    }
}

impl AsRef<[Syntax]> for Syntax {
    fn as_ref(&self) -> &[Syntax] {
        std::slice::from_ref(self)
    }
}

impl Name {
    /// Its symbol, without its scopes.
    pub fn spelling(&self) -> (&str, u32) {
        (&self.text, self.serial)
    }

    /// The name that this text would be if it were written here.
    pub fn derived(&self, text: impl Into<Symbol>) -> Name {
        Name { text: text.into(), serial: 0, scopes: self.scopes.clone() }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
