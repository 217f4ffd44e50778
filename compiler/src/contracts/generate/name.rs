//! The names that blame messages give to contracts. A name is data, such as `(listof real?)`.

use scvc_core::{Arrow, Contract, Expr, Lambda, SiteId, VarId};
use scvc_scalars::Datum;
use scvc_scalars::read::{Text, read_datum};

use super::{Generator, Held, Routine};
use crate::contracts::analysis::{Made, Shape, Signature};
use crate::contracts::code::{IntoExpr, exprs, symbol};

impl Generator<'_> {
    pub(super) fn name(&self, held: &Held) -> Expr {
        let made = match self.analysis.shape(held.term) {
            Shape::Made(made) => made,
            Shape::Literal(literal) if matches!(*literal, Datum::Symbol(_) | Datum::List(_)) => {
                return Datum::List(vec![symbol("quote"), Datum::clone(&literal)]).expr();
            }
            Shape::Literal(literal) => return Expr::Constant(literal),
            Shape::Vacuous => return symbol("any/c").expr(),
            _ => {
                return match self.analysis.closure(held.term) {
                    Some((lambda, _)) => self.predicate_name(lambda).expr(),
                    None => self.code.support("name-of", vec![self.value(held)]),
                };
            }
        };
        match made.contract {
            Contract::Nothing => symbol("none/c").expr(),
            _ => self.code.call(self.name_routine(held), exprs![held.value.clone()]),
        }
    }

    /// A built-in predicate keeps the spelling by which it was named. That of a `struct` clause has none
    /// but the name of its type.
    fn predicate_name(&self, lambda: &Lambda) -> Datum {
        match (self.written(lambda.site), &lambda.name) {
            (Datum::Symbol(kind), Some(name)) if name.strip_suffix('?') == Some(&kind) => symbol(name),
            (Datum::Symbol(spelling), _) => Datum::Symbol(spelling),
            (_, Some(name)) => symbol(name),
            (anonymous, None) => anonymous,
        }
    }

    pub(super) fn name_routine(&self, held: &Held) -> VarId {
        let body = |[contract]: [VarId; 1]| match self.analysis.shape(held.term) {
            Shape::Made(made) => self.compose(&self.received(held, contract), &made),
            _ => self.name(held),
        };
        self.routine(Routine::Name(held.term), "name", || self.code.lambda(["contract"], body))
    }

    fn compose(&self, held: &Held, made: &Made) -> Expr {
        let head = symbol(made.contract.constructor());
        let parts = (0..made.slots().len()).map(|index| self.name(&self.part(held, index)));
        match made.contract {
            Contract::Nothing => head.expr(),
            Contract::Named(..) if self.analysis.is_recomputable(made.parts[1]) => self.recompute(made.parts[1]),
            Contract::Named(..) => self.code.support("contract-part", exprs![held.value.clone(), 1]),
            Contract::Struct(kind, _) => {
                self.form(exprs![head, symbol(&self.analysis.program[*kind].name)].into_iter().chain(parts))
            }
            Contract::Function(arrows) if arrows.iter().all(is_composable) => {
                let signatures = Signature::all(arrows, &made.parts);
                let mut names: Vec<_> = signatures.iter().map(|signature| self.arrow_name(held, signature)).collect();
                if names.len() == 1 { names.remove(0) } else { self.form([head.expr()].into_iter().chain(names)) }
            }
            Contract::Function(_) | Contract::Recursive { .. } | Contract::Parametric { .. } => {
                self.written(made.site).expr()
            }
            _ => self.form([head.expr()].into_iter().chain(parts)),
        }
    }

    fn arrow_name(&self, held: &Held, signature: &Signature) -> Expr {
        let arrow = signature.arrow;
        let mut names = signature.values().map(|position| self.name(&self.part(held, position.index)));
        let mut required: Vec<_> = names.by_ref().take(arrow.required.len()).collect();
        let mut optional: Vec<_> = names.by_ref().take(arrow.optional.len()).collect();
        for (keyword, name) in arrow.keywords.iter().zip(names.by_ref()) {
            let group = if keyword.required { &mut required } else { &mut optional };
            group.extend(exprs![Datum::Keyword(keyword.keyword.clone()), name]);
        }
        let rest = arrow.rest.as_ref().and_then(|_| names.next());
        let mut items = match (optional.is_empty(), rest) {
            (true, None) if arrow.spelling != "->*" => exprs![symbol("->")].into_iter().chain(required).collect(),
            (_, rest) => {
                let rest = rest.into_iter().flat_map(|name| exprs![Datum::Keyword("rest".into()), name]);
                exprs![symbol("->*"), self.form(required), self.form(optional)]
                    .into_iter()
                    .chain(rest)
                    .collect::<Vec<_>>()
            }
        };
        match &arrow.results {
            None => items.push(symbol("any").expr()),
            Some(results) if results.len() == 1 => items.extend(names),
            Some(_) => items.push(self.form([symbol("values").expr()].into_iter().chain(names))),
        }
        self.form(items)
    }

    /// A list, which is a constant if its items are.
    fn form(&self, items: impl IntoIterator<Item = Expr>) -> Expr {
        let items: Vec<_> = items.into_iter().collect();
        let datum = |item: &Expr| if let Expr::Constant(datum) = item { Some(Datum::clone(datum)) } else { None };
        match items.iter().map(datum).collect() {
            Some(data) => Datum::List(data).expr(),
            None => self.code.list(items),
        }
    }

    /// The source text at `site`, as data.
    fn written(&self, site: SiteId) -> Datum {
        let program = self.analysis.program;
        let text = program.sources.text(program[site].span);
        read_datum(&mut Text::new(text)).ok().flatten().unwrap_or_else(|| symbol("???"))
    }
}

/// Whether the arrow's name can be put together from those of its parts.
fn is_composable(arrow: &Arrow) -> bool {
    arrow.parts().all(|part| part.name.is_none() && part.depends_on.is_none())
}
