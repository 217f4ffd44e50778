//! Boundaries inside a module: `define/contract`, `with-contract`, `contract` and `invariant-assertion`.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Monitor, PartyId, VarId};
use scvc_scalars::print::Style;

use super::shared::{Boundary, FreeVariable, Twins};
use crate::expand::body::Body;
use crate::expand::definition::function_definition;
use crate::expand::faults::{expect_list, expect_name, expected, fault};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::order::Binds;
use crate::expand::scope::{Binding, Scope};
use crate::expand::{Expander, Result};
use crate::read::Syntax;

/// One side of a boundary: who is there, and what names mean there.
#[derive(Clone, Copy)]
struct Region {
    party: PartyId,
    scope: Scope,
}

fn clauses(list: &Syntax) -> Result<Vec<[&Syntax; 2]>> {
    let clause = |clause| match Syntax::list(clause) {
        Some([name, contract]) => expect_name(name, "what has the contract").map(|_| [name, contract]),
        _ => Err(expected(clause, "`[name contract]`")),
    };
    expect_list(list, "a list of names, each with its contract")?.iter().map(clause).collect()
}

impl Expander {
    /// Who answers for the use of a definition made here: the definition around it, or the module.
    fn region(&self) -> PartyId {
        self.here.region.unwrap_or(self.here.party)
    }

    fn in_region<T>(&mut self, party: PartyId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.here.region.replace(party);
        let result = work(self);
        self.here.region = outer;
        result
    }

    /// Adds the definition of the contract on a name, which is written in `scope`.
    fn boundary(
        &mut self,
        [name, contract]: [&Syntax; 2],
        [supplier, user]: [Region; 2],
        scope: Scope,
        body: &mut Body,
    ) -> Result<Boundary> {
        let (text, contract) = (&expect_name(name, "the definition")?.text, contract.clone());
        let mut guard = self
            .define_guard(text, name.span, contract.span, body, move |this| this.private_expression(&contract, scope));
        guard.monitor.positive = supplier.party;
        Ok(Boundary { guard, user: user.party })
    }

    /// Defines a name outside a region as the value that it has inside, under a contract.
    fn protect(&mut self, clause @ [name, _]: [&Syntax; 2], regions: [Region; 2], body: &mut Body) -> Result<()> {
        let (own, span, [inside, outside]) = (expect_name(name, "the definition")?, name.span, regions);
        let (binding, outer) =
            (self.resolve(own, span, inside.scope)?, self.program.new_variable(own.text.as_ref(), body.is_module));
        self.define(name, Binding::Variable(outer), outside.scope)?;
        let boundary = self.boundary(clause, regions, outside.scope, body)?;
        if let Binding::Variable(inner) = binding {
            self.link_twins(Twins { inner, outer, boundary: boundary.clone() });
        }
        body.push(Binds::One(outer), span, move |this| {
            let value = this.new_procedure_or_value(&binding, span)?;
            Ok(this.cross_to_user(&boundary, value))
        });
        Ok(())
    }

    /// Opens a region inside the body's, and takes its `#:freevar` and `#:freevars` off the front of `rest`.
    fn open_region(&mut self, party: PartyId, rest: &mut &[Syntax], body: &mut Body) -> Result<[Region; 2]> {
        let outer = Region { party: self.region(), scope: body.scope };
        let free = Region { party, scope: self.scopes.open(body.scope) };
        loop {
            let (variables, count) = match (rest.first().and_then(Syntax::keyword), *rest) {
                (Some("freevar"), [_, name, contract, ..]) => (vec![[name, contract]], 3),
                (Some("freevars"), [_, list, ..]) => (clauses(list)?, 2),
                _ => return Ok([Region { party, scope: self.scopes.open(free.scope) }, outer]),
            };
            for clause @ [name, _] in variables {
                let boundary = self.boundary(clause, [outer, free], outer.scope, body)?;
                let variable = Rc::new(FreeVariable { name: name.clone(), scope: outer.scope, boundary });
                self.define(name, Binding::Free(variable.clone()), free.scope)?;
                self.define_hidden("checked", name.span, body, move |this| this.read_free_variable(&variable));
            }
            *rest = &rest[count..];
        }
    }

    /// Inside its own definition, the name is not monitored.
    pub(in crate::expand) fn define_with_contract(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let Some(([header, contract], mut rest)) = form.parts.split_at_checked(2) else { return form.bad() };
        let head = std::iter::successors(Some(header), |header| header.pairs().0.first()).last().unwrap_or(header);
        let text = expect_name(head, "the definition")?.text.clone();
        let kind = if header.name().is_some() { "definition" } else { "function" };
        let party = self.new_party(format!("({kind} {text})"));
        let regions @ [inner, _] = self.open_region(party, &mut rest, body)?;
        let (name, value) = function_definition(header, rest, form.span)?;
        let bare = self.define_hidden(&text.clone(), form.span, body, move |this| {
            this.in_region(party, |this| this.named_expression(&value, inner.scope, &text))
        });
        self.define(&name, Binding::Variable(bare), inner.scope)?;
        self.protect([&name, contract], regions, body)
    }

    /// `with-contract` as an expression is rewritten to the kind that makes definitions.
    pub(in crate::expand) fn with_contract(&mut self, form: &Use) -> Result<Syntax> {
        let (name, contracts, mut rest) = match form.parts {
            [name, marker, contract, rest @ ..] if marker.keyword() == Some("result") => {
                (name, contract.as_ref(), rest)
            }
            [name, marker, list, rest @ ..] if marker.keyword() == Some("results") => {
                (name, expect_list(list, "a list of contracts")?, rest)
            }
            [_, _, _, ..] => return Ok(fill!(form.span, "(%region $0)", form.parts)),
            _ => return form.bad(),
        };
        let (text, mut options) = (expect_name(name, "the region")?.text.clone(), Vec::new());
        while let Some(keyword) = rest.first().and_then(Syntax::keyword) {
            let Some(option) = rest.split_off(..if keyword == "freevar" { 3 } else { 2 }) else { return form.bad() };
            options.extend_from_slice(option);
        }
        let results: Vec<Syntax> = contracts.iter().map(|contract| self.fresh(&text, contract.span)).collect();
        let clauses: Vec<Syntax> =
            results.iter().zip(contracts).map(|(it, contract)| fill!(it.span, "[$0 $1]", it, contract)).collect();
        let pattern = "(let () (%region $0 ($1) $2 (define-values ($3) (let () $4))) (values $3))";
        Ok(fill!(form.span, pattern, name, clauses, options, results, rest))
    }

    /// `(%region name ([name contract] ...) form ...)`. That of `%own-region` is no party of its own.
    pub(in crate::expand) fn define_region(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let Some(([name, exports], mut rest)) = form.parts.split_at_checked(2) else { return form.bad() };
        let (name, exports) = (expect_name(name, "the region")?, clauses(exports)?);
        let party = if form.name() == "%region" { self.new_party(format!("(region {name})")) } else { self.region() };
        let regions @ [inner, outer] = self.open_region(party, &mut rest, body)?;
        let mut own = Body::new(inner.scope, body.is_module);
        let mut waiting: Vec<Syntax> = rest.iter().rev().cloned().collect();
        if let Some((syntax, form)) = self.in_region(party, |this| this.scan(&mut waiting, &mut own))? {
            return Err(form.misplaced(syntax.span));
        }
        let defined: Vec<_> = self.scopes.all_own(inner.scope).map(|(name, it)| (name.clone(), it.clone())).collect();
        for (name, binding) in defined {
            if exports.iter().all(|[export, _]| export.name() != Some(&name)) {
                self.define(&Syntax::new_name(name.text, name.context, form.span), binding, outer.scope)?;
            }
        }
        // A variable is protected as soon as it is defined, and any other export at the end.
        let (mut of_variable, mut others) = (FxHashMap::<VarId, Vec<_>>::default(), Vec::new());
        for clause @ [export, _] in exports {
            match export.name().and_then(|name| self.scopes.own(inner.scope, name)) {
                Some(Binding::Variable(variable)) => of_variable.entry(*variable).or_default().push(clause),
                Some(_) => others.push(clause),
                None => return Err(fault(export.span, format!("the region `{name}` does not define this"))),
            }
        }
        for entry in own.entries {
            let due: Vec<_> =
                entry.binds.variables().iter().filter_map(|it| of_variable.remove(it)).flatten().collect();
            body.push(entry.binds, entry.span, move |this| this.in_region(party, entry.expand));
            due.into_iter().try_for_each(|clause| self.protect(clause, regions, body))?;
        }
        others.into_iter().try_for_each(|clause| self.protect(clause, regions, body))
    }

    /// `(%own-boundary name contract value)` and `invariant-assertion`: the region is both parties.
    pub(in crate::expand) fn own_boundary(&mut self, form: &Use) -> Result<Expr> {
        let (name, contract, value) = match (form.name(), form.parts) {
            ("%own-boundary", [name, contract, value]) => (&*expect_name(name, "the value")?.text, contract, value),
            ("invariant-assertion", [contract, value]) => (value.symbol().unwrap_or(form.name()), contract, value),
            _ => return form.bad(),
        };
        let monitor = self.monitor_between([self.region(); 2], name, form.span);
        let (slot, value) = (self.slot(contract, form.scope)?, self.expression(value, form.scope)?);
        Ok(self.monitor(Monitor { is_assertion: form.name() != "%own-boundary", ..monitor }, slot, value, Vec::new()))
    }

    /// `(contract contract value supplier user)`, perhaps with a name and a place. Reports name a computed party by
    /// its source text.
    pub(in crate::expand) fn explicit_monitor(&mut self, form: &Use) -> Result<Expr> {
        let [contract, value, positive, negative, more @ ..] = form.parts else { return form.bad() };
        let subject = match more {
            [name, _] if name.keyword().is_none() => Some(self.expression(name, form.scope)?),
            [] | [_, _] => None,
            _ => return form.bad(),
        };
        let subject = match subject {
            Some(Expr::Constant(name)) => name.to_string_in(Style::Display),
            _ => value.symbol().unwrap_or("contract").into(),
        };
        let (slot, monitored) = (self.slot(contract, form.scope)?, self.expression(value, form.scope)?);
        let mut names = vec![self.expression(positive, form.scope)?, self.expression(negative, form.scope)?];
        let parties = [(positive, &names[0]), (negative, &names[1])].map(|(written, name)| match name {
            Expr::Constant(name) => self.new_party(name.to_string_in(Style::Display)),
            _ => self.new_party(written.datum().map_or_else(String::new, |datum| datum.to_string())),
        });
        if names.iter().all(|name| matches!(name, Expr::Constant(_))) {
            names.clear();
        }
        let monitor = self.monitor_between(parties, &subject, form.span);
        Ok(self.monitor(monitor, slot, monitored, names))
    }
}
