//! `quote` and `quasiquote`.

use scvc_core::Expr;
use scvc_scalars::read::Equality;

use super::faults::fault;
use super::fill::fill;
use super::forms::Use;
use super::make::constant;
use super::{Expander, Result};
use crate::object::{Node, Syntax};

/// How many `quasiquote`s enclose a datum, less the `unquote`s; nothing under a plain `quote`.
type Level = Option<usize>;

impl Expander<'_> {
    pub(super) fn quote(&mut self, form: &Use) -> Result<Expr> {
        let [datum] = form.parts else { return form.bad() };
        self.quoted(datum)
    }

    pub(super) fn quoted(&mut self, syntax: &Syntax) -> Result<Expr> {
        if let Node::Literal(datum) = syntax.node() {
            return Ok(Expr::Constant(datum.clone()));
        }
        self.spend(syntax.extent().size as usize + syntax.extent().bulk as usize, syntax.span)?;
        if let Some(datum) = syntax.datum() {
            return Ok(constant(datum));
        }
        let construction = self.construction(syntax, None)?;
        Ok(self.computed_once("literal", construction))
    }

    pub(super) fn quasiquote(&mut self, form: &Use) -> Result<Syntax> {
        let [datum] = form.parts else { return form.bad() };
        self.spend(datum.extent().size as usize, form.span)?;
        self.construction(datum, Some(0))
    }

    fn construction(&mut self, syntax: &Syntax, level: Level) -> Result<Syntax> {
        Ok(self.computed(syntax, level)?.unwrap_or_else(|| fill!(syntax.span, "'$0", syntax)))
    }

    /// The expression that builds the datum, unless it is a constant.
    fn computed(&mut self, syntax: &Syntax, level: Level) -> Result<Option<Syntax>> {
        let span = syntax.span;
        Ok(match syntax.node() {
            Node::Name(_) | Node::Keyword(_) | Node::Literal(_) => None,
            Node::List(_) | Node::Dotted(..) => self.computed_pairs(syntax, level)?,
            Node::Vector(items) => {
                let list = self.computed(&Syntax::new_list(items.clone(), span), level)?;
                list.map(|list| fill!(span, "(list->vector $0)", list))
            }
            Node::Box(content) => self.computed(content, level)?.map(|content| fill!(span, "(box $0)", content)),
            Node::Prefab(items) => {
                let parts = self.construction(&Syntax::new_list(items.clone(), span), level)?;
                Some(fill!(span, "(%prefab-of $0)", parts))
            }
            Node::Hash(keys, entries) => {
                let entries = self.construction(&Syntax::new_list(entries.clone(), span), level)?;
                Some(match keys {
                    Equality::Equal => fill!(span, "(make-immutable-hash $0)", entries),
                    Equality::Eqv => fill!(span, "(make-immutable-hasheqv $0)", entries),
                    Equality::Eq => fill!(span, "(make-immutable-hasheq $0)", entries),
                })
            }
        })
    }

    /// The kind of `(quasiquote x)`, `(unquote x)` or `(unquote-splicing x)`, and its operand.
    fn escape<'s>(&mut self, items: &'s [Syntax], level: Level) -> Option<(&'static str, &'s Syntax)> {
        let ([head, operand], Some(_)) = (items, level) else { return None };
        let name = self.builtin_name(head)?;
        matches!(name, "quasiquote" | "unquote" | "unquote-splicing").then_some((name, operand))
    }

    fn computed_pairs(&mut self, syntax: &Syntax, level: Level) -> Result<Option<Syntax>> {
        let (span, (mut items, tail)) = (syntax.span, syntax.pairs());
        let mut tail = tail.cloned();
        if tail.is_none() {
            match (self.escape(items, level), level) {
                (Some(("unquote", operand)), Some(0)) => return Ok(Some(operand.clone())),
                (Some(("unquote-splicing", _)), Some(0)) => {
                    return Err(fault(span, "`,@` must stand for items of a list"));
                }
                (Some((name, operand)), Some(level)) => {
                    let level = if name == "quasiquote" { level + 1 } else { level - 1 };
                    let operands = self.computed(&Syntax::new_list([operand.clone()], span), Some(level))?;
                    return Ok(operands.map(|operands| fill!(span, "(cons '$0 $1)", items[0], operands)));
                }
                _ => {}
            }
            // `(a . ,b)` is read as `(a unquote b)`.
            let (front, back) = items.split_at(items.len().saturating_sub(2));
            if self.escape(back, level).is_some() {
                (items, tail) = (front, Some(Syntax::new_list(back, span)));
            }
        }
        let mut rest = tail.as_ref().map(|tail| self.computed(tail, level)).transpose()?.flatten();
        // Items that wait to be consed onto `rest`, last first.
        let mut front: Vec<Syntax> = Vec::new();
        let joined = |front: &mut Vec<Syntax>, rest| {
            fill!(span, "(list* $0 $1)", front.drain(..).rev().collect::<Vec<_>>(), rest)
        };
        for (index, item) in items.iter().enumerate().rev() {
            let constant_rest =
                || fill!(span, "'$0", Syntax::new_pairs(items[index + 1..].to_vec(), tail.clone(), span));
            match (item.list().and_then(|parts| self.escape(parts, level)), level) {
                (Some(("unquote-splicing", list)), Some(0)) if index + 1 == items.len() && tail.is_none() => {
                    rest = Some(list.clone())
                }
                (Some(("unquote-splicing", list)), Some(0)) => {
                    let after = joined(&mut front, rest.unwrap_or_else(constant_rest));
                    rest = Some(fill!(item.span, "(append $0 $1)", list, after));
                }
                _ => match self.computed(item, level)? {
                    None if rest.is_none() => {}
                    value => {
                        rest.get_or_insert_with(constant_rest);
                        front.push(value.unwrap_or_else(|| fill!(item.span, "'$0", item)));
                    }
                },
            }
        }
        Ok(rest.map(|rest| joined(&mut front, rest)))
    }
}
