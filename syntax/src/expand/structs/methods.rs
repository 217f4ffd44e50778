//! The methods of generic interfaces.
//!
//! The name of an interface is a macro, and `(gen:name)` gives `(%generic-interface ([method function] ...) [property value] ...)`.
//! `function` is the generic function. A type that implements the interface gets each property, and in the values the
//! name of a method stands for its implementation.

use std::rc::Rc;

use scvc_scalars::Datum;

use super::properties::Written;
use crate::expand::body::Body;
use crate::expand::expression::Context;
use crate::expand::faults::{expect_list, expect_name, expected, fault};
use crate::expand::forms::Use;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::{Change, Syntax};

pub struct Generic {
    /// Each method's name and generic function.
    methods: Vec<[Syntax; 2]>,
    properties: Vec<[Syntax; 2]>,
}

fn pairs(items: &[Syntax]) -> Vec<[Syntax; 2]> {
    items.iter().filter_map(|item| <&[Syntax; 2]>::try_from(item.list()?).ok().cloned()).collect()
}

impl Expander<'_> {
    fn generic(&mut self, name: &Syntax) -> Result<Generic> {
        let text = expect_name(name, "the generic interface")?;
        if let Binding::Unsupported(_) = self.resolve(name)? {
            self.expression(name)?;
        }
        let asked = Syntax::new_list([name.clone()], name.span);
        let answer = self.enclosed(|this| this.expand_head(&asked, Context::Expression, &[])).ok();
        match answer.as_ref().and_then(|(answer, _)| self.builtin_head(answer)) {
            Some(("%generic-interface", [methods, properties @ ..])) => {
                Ok(Generic { methods: pairs(expect_list(methods, "methods")?), properties: pairs(properties) })
            }
            _ => Err(fault(name.span, format!("`{text}` is not a generic interface"))),
        }
    }

    /// Adds the definitions to the body, in a scope of their own. Gives the binding of each method that they define.
    fn scan_methods(
        &mut self,
        name: &Syntax,
        definitions: &[Syntax],
        body: &mut Body,
    ) -> Result<(Rc<Generic>, Vec<Option<Binding>>)> {
        let (generic, scope, mut own) = (Rc::new(self.generic(name)?), self.open_scope(), body.part());
        own.enqueue(&scope.on_all(definitions));
        let outer = self.prelude.types.generic.replace(generic.clone());
        let scanned = self.nested(1, name.span, |this| this.scan(&mut own));
        self.prelude.types.generic = outer;
        scanned?;
        let implementation = |[method, _]: &[Syntax; 2]| {
            let written = Change::adding(body.edge).on(&scope.on(&name.derived(method.symbol()?)));
            let defined = self.as_defined(written.name()?, body.edge);
            own.defined.contains(&defined).then(|| self.lookup(&defined))?
        };
        let implementations = generic.methods.iter().map(implementation).collect();
        // A module would print the results of the expressions among the definitions.
        for entry in own.entries.iter_mut().filter(|entry| entry.binds.variables().is_empty()) {
            let expand = std::mem::replace(&mut entry.expand, Box::new(|_| Ok(scvc_core::Expr::Absent)));
            entry.expand =
                Box::new(|this| Ok(crate::expand::make::sequence(vec![expand(this)?, crate::expand::make::void()])));
        }
        body.absorb(own, |this, expand| expand(this));
        body.ends_in_definition = true;
        Ok((generic, implementations))
    }

    /// `#:methods name [definition ...]`.
    pub(super) fn implement(&mut self, name: &Syntax, definitions: &[Syntax], body: &mut Body) -> Result<Vec<Written>> {
        let (generic, implementations) = self.scan_methods(name, definitions, body)?;
        let scope = self.open_scope();
        for ([method, _], implementation) in generic.methods.iter().zip(implementations) {
            self.bind_once(&scope.on(method), implementation.unwrap_or_else(missing))?;
        }
        let mut all = Vec::new();
        for [property, value] in &generic.properties {
            let is_method =
                generic.methods.iter().any(|[method, _]| value.name().is_some() && method.name() == value.name());
            let value = scope.on(value).at(name.span);
            let (value, method) = match self.meaning(&value).filter(|_| is_method) {
                Some(Binding::Known(_)) => (None, None),
                Some(Binding::Variable(method)) => (Some(value), Some(method)),
                _ => (Some(value), None),
            };
            all.push(Written { property: property.clone(), key: self.key_of(property)?, value, method });
        }
        Ok(all)
    }

    /// `(%define-methods name (implementation ...) definition ...)` binds a name to each method, or to false.
    pub(in crate::expand) fn define_methods(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [name, names, definitions @ ..] = form.parts else { return form.bad() };
        let (_, implementations) = self.scan_methods(name, definitions, body)?;
        let mut bound = expect_list(names, "a list of names")?.iter().zip(implementations);
        bound.try_for_each(|(name, implementation)| self.define(name, implementation.unwrap_or_else(missing), body))
    }

    /// `(define/generic name method)`.
    pub(in crate::expand) fn define_generic_function(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [name, method] = form.parts else { return form.bad() };
        let Some(generic) = self.prelude.types.generic.clone() else {
            return Err(fault(form.span, "`define/generic` is allowed only among the methods of a generic interface"));
        };
        let found = generic.methods.iter().find(|[own, _]| own.symbol() == method.symbol());
        let [_, function] = found.ok_or_else(|| expected(method, "a method of this generic interface"))?;
        self.define(name, Binding::Alias(function.clone()), body)
    }
}

fn missing() -> Binding {
    Binding::Known(Some(Datum::Boolean(false).into()))
}
