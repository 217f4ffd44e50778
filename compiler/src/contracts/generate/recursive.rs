//! Recursive contracts, whose function runs on first need.

use scvc_core::{Contract, Expr, Form, VarId};
use scvc_scalars::Datum;

use super::{Generator, Held, Routine};
use crate::contracts::analysis::{Flatness, Made};
use crate::contracts::code::{IntoExpr, after, choose, exprs};

impl Generator<'_> {
    /// Runs the contract's function if it has not run yet, and uses the contract that it gives.
    pub(super) fn unfold(&self, held: &Held, made: &Made, using: impl FnOnce(Held) -> Expr) -> Expr {
        let term = self.analysis.unfolding(made.term);
        match held.value.clone() {
            None => {
                let inner = self.hold(term, || unreachable!("a closed contract has a closed unfolding"));
                after(vec![self.code.call(self.trial_routine(held, made), Vec::new())], using(inner))
            }
            Some(contract) => {
                let unfolded =
                    self.checked_unfolding(made, self.code.support("unfold", exprs![contract, self.is_flat(held)]));
                self.code.with("unfolded", unfolded, |unfolded| using(self.hold(term, || unfolded.expr())))
            }
        }
    }

    /// The function of a closed contract is pure and its result is known, so it runs only to show
    /// whether it fails, as when it names a contract that is not yet defined. It does not look
    /// at its argument, so any contract will do.
    fn trial_routine(&self, held: &Held, made: &Made) -> VarId {
        let body = |[]: [VarId; 0]| {
            let has_run = self.code.assigned_global("unfolded?");
            self.definitions.borrow_mut().push(Form::Define(has_run, false.expr()));
            let run = self.checked_unfolding(made, self.code.call(self.value(&self.part(held, 0)), exprs![true]));
            choose(has_run, Datum::Void, after(vec![run], Expr::Assign(has_run, Box::new(true.expr()))))
        };
        self.routine(Routine::Unfold(made.term), "unfold", || self.code.lambda([], body))
    }

    fn checked_unfolding(&self, made: &Made, computed: Expr) -> Expr {
        let (slot, term, who) = (made.slots()[0], self.analysis.unfolding(made.term), "recursive-contract");
        let claims_flat = matches!(made.contract, Contract::Recursive { flat: true, .. });
        if claims_flat && self.analysis.flatness(term) != Flatness::Flat {
            self.ensure(slot, "flat-contract?", "any-flat-contract?", who, computed)
        } else {
            self.ensure_contract(slot, term, who, computed)
        }
    }
}
