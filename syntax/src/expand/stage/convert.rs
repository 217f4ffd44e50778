//! Between syntax objects and the evaluator's values.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_eval::{Container, Value};

use crate::expand::faults::unsupported;
use crate::expand::{Expander, Result};
use crate::object::{Name, Node, Properties, ScopeSet, Syntax};

/// A rename transformer.
pub struct Renaming(pub Syntax);

/// The uninterned symbols that are in syntax.
#[derive(Default)]
pub struct Symbols<'p> {
    by_name: FxHashMap<u32, Value<'p>>,
    by_value: FxHashMap<Option<u64>, u32>,
}

pub fn syntax_value<'p>(syntax: Syntax) -> Value<'p> {
    Value::external(syntax.clone(), "syntax", syntax.identity())
}

impl<'p> Expander<'p> {
    fn symbol_value(&mut self, name: &Name) -> Value<'p> {
        if name.serial == 0 {
            return Value::symbol(&name.text);
        }
        let Symbols { by_name, by_value } = &mut self.evaluator.symbols;
        let symbol = by_name.entry(name.serial).or_insert_with(|| Value::uninterned(&name.text));
        by_value.insert(symbol.serial(), name.serial);
        symbol.clone()
    }

    fn serial_of(&mut self, symbol: &Value<'p>) -> u32 {
        if let Some(&known) = self.evaluator.symbols.by_value.get(&symbol.serial()) {
            return known;
        }
        let serial = self.new_serial();
        self.evaluator.symbols.by_name.insert(serial, symbol.clone());
        self.evaluator.symbols.by_value.insert(symbol.serial(), serial);
        serial
    }

    /// `syntax-e`, or if `is_deep`, `syntax->datum`.
    pub(super) fn content(&mut self, syntax: &Syntax, is_deep: bool) -> Result<Value<'p>> {
        let part = |this: &mut Self, part: &Syntax| {
            if is_deep { this.content(part, true) } else { Ok(syntax_value(part.clone())) }
        };
        let all = |this: &mut Self, items: &[Syntax]| {
            this.burn(items.len())?;
            items.iter().map(|item| part(this, item)).collect::<Result<Vec<_>>>()
        };
        Ok(match syntax.node() {
            Node::Name(name) => self.symbol_value(name),
            Node::Keyword(keyword) => Value::Keyword(Rc::new(keyword.to_string())),
            Node::Literal(datum) => {
                self.burn(syntax.extent().bulk as usize)?;
                Value::from_datum(datum, false)
            }
            Node::List(items) => Value::list(all(self, items)?),
            Node::Dotted(items, tail) => Value::list_onto(all(self, items)?, part(self, tail)?),
            Node::Vector(items) => Value::cells(Container::Vector, false, all(self, items)?),
            Node::Box(content) => Value::cells(Container::Box, false, vec![part(self, content)?]),
            Node::Prefab(_) => return Err(unsupported(syntax.span, "taking apart the syntax of a prefab struct")),
            Node::Hash(keys, entries) => {
                let mut pairs = Vec::new();
                for entry in entries.iter() {
                    pairs.push((self.content(&entry.pairs().0[0], true)?, part(self, &entry.after(1))?));
                }
                self.run(|machine| Ok(machine.table_of(*keys, false, pairs)))?
            }
        })
    }

    /// `datum->syntax`. Without a place, the new syntax is reported at the use of the running macro.
    pub(in crate::expand) fn syntax_from(
        &mut self,
        value: &Value<'p>,
        scopes: &ScopeSet,
        place: Option<Span>,
    ) -> Result<Syntax> {
        if let Some(syntax) = value.as_external::<Syntax>() {
            return Ok(syntax.clone());
        }
        let span = place.unwrap_or_else(|| self.use_span());
        let properties = Properties { is_unplaced: place.is_none(), ..Properties::default() };
        let node = self.nested(1, span, |this| this.node_from(value, scopes, place))?;
        let syntax = Syntax::assemble(node, scopes.clone(), properties, span);
        self.spend(syntax.parts().count() / 4 + syntax.extent().bulk as usize, span)?;
        self.admit_depth(&syntax).map(|()| syntax)
    }

    fn node_from(&mut self, value: &Value<'p>, scopes: &ScopeSet, place: Option<Span>) -> Result<Node> {
        let all = |this: &mut Self, items: &mut dyn Iterator<Item = &Value<'p>>| {
            items.map(|item| this.syntax_from(item, scopes, place)).collect::<Result<Vec<_>>>()
        };
        let name = |text: &str, serial| Node::Name(Name { text: text.into(), serial, scopes: scopes.clone() });
        Ok(match value.unguarded() {
            Value::Symbol(text) => name(text, 0),
            Value::Uninterned(text) => name(text, self.serial_of(value)),
            Value::Keyword(text) => Node::Keyword(text.as_str().into()),
            Value::Null | Value::Pair(_) => {
                let items = all(self, &mut value.elements())?;
                let tail = value.tails().last().filter(|tail| !matches!(tail, Value::Null));
                Node::pairs(items, tail.map(|tail| self.syntax_from(tail, scopes, place)).transpose()?.as_ref())
            }
            Value::Cells(cells) if matches!(cells.container, Container::Vector | Container::Box) => {
                let mut items = all(self, &mut cells.items.borrow().clone().iter())?;
                if cells.container == Container::Box {
                    Node::Box(Rc::new(items.remove(0)))
                } else {
                    Node::Vector(items.into())
                }
            }
            Value::Table(table) => {
                let entries: Vec<_> = table.entries().into_iter().map(|(key, value)| Value::cons(key, value)).collect();
                Node::Hash(table.equality, all(self, &mut entries.iter())?.into())
            }
            other if let Some(datum) = other.atom() => Node::Literal(Arc::new(datum)),
            _ => {
                let shown = self.run(|machine| Ok(machine.for_message(value)))?;
                return Err(unsupported(
                    self.use_span(),
                    format!("`{shown}` inside syntax, only data that can be written"),
                ));
            }
        })
    }
}
