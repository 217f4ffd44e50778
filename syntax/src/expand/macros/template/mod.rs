//! The templates of `syntax-rules`, `syntax` and `quasisyntax`.

mod fill;

pub use fill::Filling;
use scvc_core::VarId;

use super::pattern::Pattern;
use crate::expand::faults::{expected, fault};
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::{Node, Syntax};

pub struct Template {
    root: Part,
    /// One for each mention of a variable, since two mentions may be under different ellipses.
    pub holes: Vec<Hole>,
}

pub struct Hole {
    pub syntax: Syntax,
    pub source: Source,
    pub depth: usize,
}

pub enum Source {
    /// The variable with this index in the pattern of a rule.
    Matched(usize),
    Variable(VarId),
    /// What follows an `unsyntax`.
    Computed(Syntax),
}

enum Part {
    Atom(Syntax),
    Hole(usize),
    /// A list, a chain of pairs, a vector or a box, like the syntax that it was made from.
    Compound(Syntax, Vec<Item>, Option<Box<Part>>),
    /// `~?`.
    Either(Box<[Part; 2]>),
}

/// What gives any number of items of a list.
enum Item {
    One(Part),
    /// `~@`.
    Spliced(Part),
    /// `~?`: the first of these that has no absent variable. Without a second, nothing.
    Either(Vec<Item>),
    /// `...`, with the holes that it steps through.
    Each(Box<Item>, Vec<usize>),
}

/// What a template is part of.
#[derive(Clone, Copy)]
pub enum Kind<'k> {
    Rule(&'k Pattern),
    Syntax,
    /// With how many more `quasisyntax` than `unsyntax` are around, besides the outermost.
    Quasi(usize),
}

struct Parser<'e, 'p> {
    expander: &'e mut Expander<'p>,
    holes: Vec<Hole>,
    /// For each `...` around the current part, from the outermost, the holes that it steps through.
    ellipses: Vec<Vec<usize>>,
    /// Whether this is inside `(... template)`.
    is_escaped: bool,
}

impl Expander<'_> {
    pub(super) fn template(&mut self, syntax: &Syntax, kind: Kind) -> Result<Template> {
        self.spend(syntax.extent().size as usize, syntax.span)?;
        let mut parser = Parser { expander: self, holes: Vec::new(), ellipses: Vec::new(), is_escaped: false };
        Ok(Template { root: parser.part(syntax, kind)?, holes: parser.holes })
    }
}

impl Template {
    /// Whether it only gives back what a variable holds.
    pub fn is_hole(&self) -> bool {
        matches!(self.root, Part::Hole(_))
    }
}

impl Parser<'_, '_> {
    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.is_escaped && syntax.symbol() == Some("...")
    }

    /// The word that starts these items, if it means something in this template.
    fn marker(&mut self, items: &[Syntax], kind: Kind) -> Option<&'static str> {
        let head = items.first().filter(|head| head.name().is_some() && self.source(head, kind).is_none())?;
        let is_quasi = matches!(kind, Kind::Quasi(_)) && items.len() == 2;
        if !is_quasi && !matches!(head.symbol(), Some("~?" | "~@" | "??" | "?@")) {
            return None;
        }
        self.expander.builtin_name(head).filter(|name| match *name {
            "~?" | "~@" => !self.is_escaped,
            name => is_quasi && matches!(name, "quasisyntax" | "unsyntax" | "unsyntax-splicing"),
        })
    }

    /// Where the value of a pattern variable is, and its depth.
    fn source(&mut self, syntax: &Syntax, kind: Kind) -> Option<(Source, usize)> {
        let name = syntax.name()?;
        let Kind::Rule(pattern) = kind else {
            let Some(Binding::Pattern(variable, depth)) = self.expander.lookup(name) else {
                self.expander.index_template_name(syntax, None);
                return None;
            };
            self.expander.index_use(syntax);
            return Some((Source::Variable(variable), depth));
        };
        let binds = |own: &Syntax| {
            own.name().is_some_and(|own| own.spelling() == name.spelling() && own.scopes.is_subset_of(&name.scopes))
        };
        let binders = pattern.variables.iter().enumerate().filter(|(_, (own, _))| binds(own));
        let found = binders.max_by_key(|(_, (own, _))| own.scopes().count());
        self.expander.index_template_name(syntax, found.map(|(_, (binder, _))| binder));
        found.map(|(index, (_, depth))| (Source::Matched(index), *depth))
    }

    /// A variable of depth `n` is stepped through by the innermost `n` ellipses.
    fn hole(&mut self, syntax: &Syntax, source: Source, depth: usize) -> Result<Part> {
        let Some(outer) = self.ellipses.len().checked_sub(depth) else {
            let name = syntax.symbol().unwrap_or_default();
            return Err(fault(syntax.span, format!("`{name}` needs a `...` here, as in its pattern")));
        };
        let index = self.holes.len();
        self.ellipses[outer..].iter_mut().for_each(|holes| holes.push(index));
        self.holes.push(Hole { syntax: syntax.clone(), source, depth });
        Ok(Part::Hole(index))
    }

    fn part(&mut self, syntax: &Syntax, kind: Kind) -> Result<Part> {
        match syntax.node() {
            Node::Name(_) if let Some((source, depth)) = self.source(syntax, kind) => self.hole(syntax, source, depth),
            Node::Name(_) if self.is_ellipsis(syntax) => Err(fault(syntax.span, "`...` must follow an item of a list")),
            Node::Name(name) if matches!((kind, &*name.text), (Kind::Quasi(0), "unsyntax" | "unsyntax-splicing")) => {
                Err(expected(syntax, &format!("`({name} expression)`")))
            }
            Node::List(items) if items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.is_escaped = true;
                let part = self.part(&items[1], kind);
                self.is_escaped = false;
                part
            }
            Node::List(_) | Node::Dotted(..) => self.pairs(syntax, kind),
            Node::Vector(items) | Node::Prefab(items) => {
                Ok(Part::Compound(syntax.clone(), self.items(items, kind)?, None))
            }
            Node::Box(content) => Ok(Part::Compound(syntax.clone(), vec![Item::One(self.part(content, kind)?)], None)),
            _ => Ok(Part::Atom(syntax.clone())),
        }
    }

    fn pairs(&mut self, syntax: &Syntax, kind: Kind) -> Result<Part> {
        let (mut items, mut tail) = (syntax.pairs().0, syntax.pairs().1.cloned());
        match (self.marker(items, kind), kind, items) {
            (Some("~?"), _, [_, first, second]) => {
                return Ok(Part::Either(Box::new([self.part(first, kind)?, self.part(second, kind)?])));
            }
            (Some(marker @ ("~?" | "~@")), ..) | (Some(marker @ "unsyntax-splicing"), Kind::Quasi(0), _) => {
                return Err(fault(syntax.span, format!("this `{marker}` must stand for items of a list")));
            }
            (Some("unsyntax"), Kind::Quasi(0), [_, value]) => {
                return self.hole(syntax, Source::Computed(value.clone()), 0);
            }
            (Some(marker), Kind::Quasi(level), [head, operands @ ..]) => {
                let inner = Kind::Quasi(if marker == "quasisyntax" { level + 1 } else { level - 1 });
                let items = [Item::One(Part::Atom(head.clone()))].into_iter().chain(self.items(operands, inner)?);
                return Ok(Part::Compound(syntax.clone(), items.collect(), None));
            }
            // `(a . #,b)` is read as `(a unsyntax b)`.
            (_, Kind::Quasi(_), [_, .., _, _]) if tail.is_none() => {
                let front = items.len() - 2;
                if self.marker(&items[front..], kind).is_some_and(|marker| marker.contains("syntax")) {
                    (items, tail) = (&items[..front], Some(syntax.after(front)));
                }
            }
            _ => {}
        }
        let items = self.items(items, kind)?;
        let tail = tail.map(|tail| self.part(&tail, kind).map(Box::new)).transpose()?;
        Ok(Part::Compound(syntax.clone(), items, tail))
    }

    fn items(&mut self, mut written: &[Syntax], kind: Kind) -> Result<Vec<Item>> {
        let mut items = Vec::with_capacity(written.len());
        while let Some(syntax) = written.split_off_first() {
            let (outer, count) = (self.ellipses.len(), written.iter().take_while(|it| self.is_ellipsis(it)).count());
            self.ellipses.resize(outer + count, Vec::new());
            let mut item = self.item(syntax, kind)?;
            for holes in self.ellipses.drain(outer..).rev() {
                if holes.is_empty() {
                    return Err(fault(syntax.span, "nothing before this `...` was matched under a `...`"));
                }
                item = Item::Each(Box::new(item), holes);
            }
            items.push(item);
            written = &written[count..];
        }
        Ok(items)
    }

    fn item(&mut self, syntax: &Syntax, kind: Kind) -> Result<Item> {
        let items = syntax.pairs().0;
        Ok(match (self.marker(items, kind), kind) {
            (Some("~@"), _) => Item::Spliced(self.part(&syntax.after(1), kind)?),
            (Some("~?"), _) if !matches!(syntax.list(), Some([_, _] | [_, _, _])) => {
                return Err(expected(syntax, "`(~? template)` or `(~? template otherwise)`"));
            }
            (Some("~?"), _) => Item::Either(items[1..].iter().map(|it| self.item(it, kind)).collect::<Result<_>>()?),
            (Some("unsyntax-splicing"), Kind::Quasi(0)) => {
                Item::Spliced(self.hole(syntax, Source::Computed(items[1].clone()), 0)?)
            }
            _ => Item::One(self.part(syntax, kind)?),
        })
    }
}
