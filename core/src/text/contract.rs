//! The text form of contract constructors.

use super::Printer;
use super::tree::{Tree, form, list, word};
use crate::{Arrow, Contract, Part};

impl Printer<'_> {
    pub(super) fn contract(&mut self, contract: &Contract) -> Tree {
        let (head, first) = match contract {
            Contract::Anything => return word("any/c"),
            Contract::Nothing => return word("none/c"),
            Contract::Function(arrows) if arrows.len() == 1 => return self.arrow(&arrows[0]),
            Contract::Function(arrows) => return form("case->", 0, arrows.iter().map(|arrow| self.arrow(arrow))),
            Contract::And(_) => ("and/c", None),
            Contract::Or(_) => ("or/c", None),
            Contract::Not(_) => ("not/c", None),
            Contract::Named(name, _) => ("flat-named-contract", Some(self.expr(name))),
            Contract::Cons(..) => ("cons/c", None),
            Contract::List(_) => ("list/c", None),
            Contract::ListOf { non_empty: false, .. } => ("listof", None),
            Contract::ListOf { non_empty: true, .. } => ("non-empty-listof", None),
            Contract::Struct(kind, _) => ("struct/c", Some(word(&self.program[*kind].name))),
            Contract::Box(_) => ("box/c", None),
            Contract::VectorOf(_) => ("vectorof", None),
            Contract::Vector(_) => ("vector/c", None),
            Contract::Hash(..) => ("hash/c", None),
            Contract::SetOf(_) => ("set/c", None),
            Contract::Recursive { flat, .. } => ("recursive-contract", flat.then(|| word("#:flat"))),
            Contract::Parametric { names, .. } => ("parametric->/c", Some(list(usize::MAX, names.iter().map(word)))),
        };
        form(head, 1, first.into_iter().chain(self.exprs(contract.slots().into_iter().map(|slot| &slot.contract))))
    }

    fn arrow(&mut self, arrow: &Arrow) -> Tree {
        let mut parts: Vec<Tree> = arrow.required.iter().map(|part| self.part(part)).collect();
        parts.extend(arrow.optional.iter().map(|part| self.labelled("optional", part)));
        for keyword in &arrow.keywords {
            let part =
                if keyword.required { self.part(&keyword.item) } else { self.labelled("optional", &keyword.item) };
            parts.push(form(format!("#:{}", keyword.keyword), 1, [part]));
        }
        parts.extend(arrow.rest.iter().map(|part| self.labelled("rest", part)));
        parts.extend(arrow.pre.iter().map(|part| self.labelled("pre", part)));
        parts.push(match arrow.results.as_deref() {
            None => word("any"),
            Some([only]) => self.part(only),
            Some(results) => form("values", 1, results.iter().map(|part| self.part(part))),
        });
        parts.extend(arrow.post.iter().map(|part| self.labelled("post", part)));
        form("->", 1, parts)
    }

    fn labelled(&mut self, label: &str, part: &Part) -> Tree {
        form(label, 1, [self.part(part)])
    }

    fn part(&mut self, part: &Part) -> Tree {
        let contract = self.expr(&part.slot.contract);
        match &part.depends_on {
            Some(indices) => form("depends-on", 1, [list(usize::MAX, indices.iter().map(word)), contract]),
            None => contract,
        }
    }
}
