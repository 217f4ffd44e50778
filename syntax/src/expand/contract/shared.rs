//! Variables that are seen from both sides of a region's boundary.
//!
//! As in Racket, a variable that the region exports has a twin outside, and an assignment to either updates both. A
//! free variable is only one, which is monitored when the region starts and at each use.

use scvc_core::source::Span;
use scvc_core::{Expr, Monitor, PartyId, VarId};

use super::Guard;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

/// A contract between the side where a variable is defined and a side that uses it.
#[derive(Clone)]
pub struct Boundary {
    /// Its positive party is the defining side.
    pub guard: Guard,
    pub user: PartyId,
}

/// What a `#:freevar` means inside its region.
pub struct FreeVariable {
    /// As it is written outside.
    pub name: Syntax,
    pub boundary: Boundary,
}

#[derive(Clone)]
pub struct Twins {
    pub inner: VarId,
    pub outer: VarId,
    pub boundary: Boundary,
}

impl Expander<'_> {
    pub(super) fn cross_to_user(&mut self, boundary: &Boundary, value: Expr) -> Expr {
        self.guarded(&boundary.guard, boundary.user, value)
    }

    fn cross_from_user(&mut self, Boundary { guard, user }: &Boundary, value: Expr) -> Expr {
        let back = Guard { monitor: Monitor { positive: *user, ..guard.monitor.clone() }, ..guard.clone() };
        self.guarded(&back, guard.monitor.positive, value)
    }

    pub(super) fn link_twins(&mut self, twins: Twins) {
        self.twins.entry(twins.inner).or_default().push(twins.clone());
        self.twins.entry(twins.outer).or_default().push(twins);
    }

    pub(in crate::expand) fn read_free_variable(&mut self, free: &FreeVariable) -> Result<Expr> {
        let value = self.private_expression(&free.name)?;
        Ok(self.cross_to_user(&free.boundary, value))
    }

    pub(in crate::expand) fn assign_free_variable(&mut self, free: &FreeVariable, value: Expr) -> Result<Expr> {
        let value = self.cross_from_user(&free.boundary, value);
        self.assign(&free.name, value)
    }

    /// Assigns the innermost twin of a variable, and then those outside it.
    pub(in crate::expand) fn assign_twins(&mut self, variable: VarId, value: Expr, span: Span) -> Expr {
        match self.twins_where(variable, |twins| twins.outer == variable).pop() {
            Some(Twins { inner, boundary, .. }) => {
                let value = self.cross_from_user(&boundary, value);
                self.assign_twins(inner, value, span)
            }
            None => self.assign_outwards(variable, value, span),
        }
    }

    fn assign_outwards(&mut self, variable: VarId, value: Expr, span: Span) -> Expr {
        let mut steps = vec![self.assign_variable(variable, value, span)];
        for Twins { outer, boundary, .. } in self.twins_where(variable, |twins| twins.inner == variable) {
            let value = self.reference(variable, span);
            let value = self.cross_to_user(&boundary, value);
            steps.push(self.assign_outwards(outer, value, span));
        }
        crate::expand::make::sequence(steps)
    }

    fn twins_where(&self, variable: VarId, holds: impl Fn(&&Twins) -> bool) -> Vec<Twins> {
        self.twins.get(&variable).into_iter().flatten().filter(holds).cloned().collect()
    }
}
