//! Boundaries inside a module: `define/contract`, `with-contract`, `contract` and `invariant-assertion`.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Monitor, MonitorKind, PartyId, VarId};
use scvc_scalars::Datum;
use scvc_scalars::print::Style;

use super::shared::{Boundary, FreeVariable, Twins};
use crate::expand::body::{Body, Entry};
use crate::expand::definition::function_definition;
use crate::expand::faults::{expect_list, expect_name, expected, fault};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::order::Binds;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::{Change, Name, Node, Scope, Syntax};

/// The inside of a boundary.
#[derive(Clone)]
struct Region {
    party: PartyId,
    /// Who is outside.
    user: PartyId,
    /// The scopes of its free variables, and of what it defines.
    free: Scope,
    scope: Scope,
    /// Takes syntax from outside into the region.
    enter: Change,
}

/// `#:freevar` and `#:freevars`, which it takes off the front of `rest`.
fn free_variables<'s>(rest: &mut &'s [Syntax]) -> Result<Vec<[&'s Syntax; 2]>> {
    let mut variables = Vec::new();
    loop {
        let (more, count) = match (rest.first().and_then(Syntax::keyword), *rest) {
            (Some("freevar"), [_, name, contract, ..]) => (vec![[name, contract]], 3),
            (Some("freevars"), [_, list, ..]) => (clauses(list)?, 2),
            _ => return Ok(variables),
        };
        variables.extend(more);
        *rest = &rest[count..];
    }
}

fn clauses(list: &Syntax) -> Result<Vec<[&Syntax; 2]>> {
    let clause = |clause| match Syntax::list(clause) {
        Some([name, contract]) => expect_name(name, "what has the contract").map(|_| [name, contract]),
        _ => Err(expected(clause, "`[name contract]`")),
    };
    expect_list(list, "a list of names, each with its contract")?.iter().map(clause).collect()
}

impl Expander<'_> {
    /// Who answers for the use of a definition made here: the definition around it, or the module.
    fn region(&self) -> PartyId {
        self.here.region.unwrap_or(self.here.party)
    }

    /// `(%region-name)` gives the name of the party whose code this is.
    pub(in crate::expand) fn region_name(&mut self, _: &Use) -> Result<Expr> {
        Ok(Expr::Constant(Datum::Symbol(self.program[self.region()].name.clone()).into()))
    }

    fn in_region<T>(&mut self, party: PartyId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.here.region.replace(party);
        let result = work(self);
        self.here.region = outer;
        result
    }

    /// Adds the definition of the contract on a name.
    fn boundary(
        &mut self,
        [name, contract]: [&Syntax; 2],
        [supplier, user]: [PartyId; 2],
        body: &mut Body,
    ) -> Result<Boundary> {
        let (text, contract) = (&expect_name(name, "the definition")?.text, contract.clone());
        let mut guard =
            self.define_guard(text, name.span, contract.span, body, move |this| this.private_expression(&contract));
        guard.monitor.positive = supplier;
        Ok(Boundary { guard, user })
    }

    /// Defines a name outside a region as the value that it has inside, under a contract.
    fn protect(&mut self, clause @ [name, contract]: [&Syntax; 2], region: &Region, body: &mut Body) -> Result<()> {
        let (binding, span) = (self.resolve(&region.enter.on(name))?, name.span);
        let outer = self.define_variable(name, body)?;
        self.index_contract(&binding, &Binding::Variable(outer), contract.span);
        self.index_mention(name, &binding, self.phase);
        let boundary = self.boundary(clause, [region.party, region.user], body)?;
        if let Binding::Variable(inner) = binding {
            self.link_twins(Twins { inner, outer, boundary: boundary.clone() });
        }
        body.push(Binds::One(outer), span, move |this| {
            let value = this.new_procedure_or_value(&binding, span)?;
            Ok(this.cross_to_user(&boundary, value))
        });
        Ok(())
    }

    /// Opens a region inside the body's, and takes its free variables off the front of `rest`.
    fn open_region(&mut self, party: PartyId, rest: &mut &[Syntax], body: &mut Body) -> Result<Region> {
        let (user, [free, scope]) = (self.region(), [(); 2].map(|()| self.new_scope(true)));
        let with_free = Change::adding(free);
        for clause @ [name, _] in free_variables(rest)? {
            let boundary = self.boundary(clause, [user, party], body)?;
            let variable = Rc::new(FreeVariable { name: name.clone(), boundary });
            let inside = self.as_defined(expect_name(&with_free.on(name), "the variable")?, body.edge);
            self.bind_once(&Syntax::new(Node::Name(inside), name.span), Binding::Free(variable.clone()))?;
            self.define_hidden("checked", name.span, body, move |this| this.read_free_variable(&variable));
        }
        Ok(Region { party, user, free, scope, enter: with_free.then(&Change::adding(scope)) })
    }

    /// Inside its own definition, the name is not monitored.
    pub(in crate::expand) fn define_with_contract(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let Some(([header, contract], mut rest)) = form.parts.split_at_checked(2) else { return form.bad() };
        let head = std::iter::successors(Some(header), |header| header.pairs().0.first()).last().unwrap_or(header);
        let text = expect_name(head, "the definition")?.text.clone();
        let kind = if header.name().is_some() { "definition" } else { "function" };
        let party = self.new_party(format!("({kind} {text})"));
        let region = self.open_region(party, &mut rest, body)?;
        let (name, value) = function_definition(header, rest, form.span)?;
        let value = region.enter.on(&value);
        let bare = self.define_hidden(&text.clone(), form.span, body, move |this| {
            this.in_region(party, |this| this.named_expression(&value, &text))
        });
        self.define(&region.enter.on(&name), Binding::Variable(bare), &mut body.part())?;
        self.protect([&name, contract], &region, body)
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
        let (text, all) = (expect_name(name, "the region")?.text.clone(), rest);
        free_variables(&mut rest)?;
        let options = &all[..all.len() - rest.len()];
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
        let (region, mut own) = (self.open_region(party, &mut rest, body)?, body.part());
        own.enqueue(&region.enter.on_all(rest));
        self.nested(1, form.span, |this| this.in_region(party, |this| this.scan(&mut own)))?;
        // A variable is protected as soon as it is defined, and any other export at the end.
        let (mut of_variable, mut others) = (FxHashMap::<VarId, Vec<_>>::default(), Vec::new());
        let mut unprotected: Vec<Name> = std::mem::take(&mut own.defined);
        for clause @ [export, _] in exports {
            let inside = self.as_defined(expect_name(&region.enter.on(export), "the export")?, body.edge);
            let position = unprotected.iter().position(|defined| *defined == inside);
            match position.and_then(|position| self.lookup(&unprotected.remove(position))) {
                Some(Binding::Variable(variable)) => of_variable.entry(variable).or_default().push(clause),
                Some(_) => others.push(clause),
                None => return Err(fault(export.span, format!("the region `{name}` does not define this"))),
            }
        }
        for inside in unprotected.iter().filter(|name| name.scopes.contains(region.scope)) {
            let scopes = inside.scopes.without(region.scope).without(region.free);
            let outside = Syntax::new(Node::Name(Name { scopes, ..inside.clone() }), form.span);
            self.immediate_binding(inside).map(|binding| self.define(&outside, binding, body)).transpose()?;
        }
        for entry in own.entries {
            let due: Vec<_> =
                entry.binds.variables().iter().filter_map(|it| of_variable.remove(it)).flatten().collect();
            body.entries.push(Entry { expand: Box::new(move |this| this.in_region(party, entry.expand)), ..entry });
            due.into_iter().try_for_each(|clause| self.protect(clause, &region, body))?;
        }
        others.into_iter().try_for_each(|clause| self.protect(clause, &region, body))
    }

    /// `(%own-boundary name contract value)` and `invariant-assertion`: the region is both parties.
    pub(in crate::expand) fn own_boundary(&mut self, form: &Use) -> Result<Expr> {
        let (name, contract, value) = match (form.name(), form.parts) {
            ("%own-boundary", [name, contract, value]) => (&*expect_name(name, "the value")?.text, contract, value),
            ("invariant-assertion", [contract, value]) => (value.symbol().unwrap_or(form.name()), contract, value),
            _ => return form.bad(),
        };
        let monitor = self.monitor_between([self.region(); 2], name, form.span);
        let (slot, value) = (self.slot(contract)?, self.expression(value)?);
        let kind = if form.name() == "%own-boundary" { MonitorKind::Boundary } else { MonitorKind::Assertion };
        Ok(self.monitor(Monitor { kind, ..monitor }, slot, value, Vec::new()))
    }

    /// `(contract contract value supplier user)`, perhaps with a name and a place. Reports name a computed party by
    /// its source text.
    pub(in crate::expand) fn explicit_monitor(&mut self, form: &Use) -> Result<Expr> {
        let [contract, value, positive, negative, more @ ..] = form.parts else { return form.bad() };
        let subject = match more {
            [name, _] if name.keyword().is_none() => Some(self.expression(name)?),
            [] | [_, _] => None,
            _ => return form.bad(),
        };
        let subject = match subject {
            Some(Expr::Constant(name)) => name.to_string_in(Style::Display),
            _ => value.symbol().unwrap_or("contract").into(),
        };
        let (slot, monitored) = (self.slot(contract)?, self.expression(value)?);
        let mut names = vec![self.expression(positive)?, self.expression(negative)?];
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
