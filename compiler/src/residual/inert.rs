//! Which contracts need not be computed. The verifier's residue only says which need not be applied.

use scvc_core::monitor::Aggregate;
use scvc_core::{Combinator, Contract, Expr, Fields, Property, SiteId, Slot};
use scvc_verifier::{Remainder, Residue};

use crate::contracts::analysis::Analysis;

/// The expressions that one question may look at. Running out also ends a recursion.
const FUEL: u32 = 2_000;

/// Whether computing the contract in a monitor's slot surely ends, without an error or an effect.
pub fn is_inert(analysis: &Analysis, residue: &Residue, slot: &Slot) -> bool {
    Inquiry { analysis, residue, fuel: FUEL }.slot(slot)
}

struct Inquiry<'a, 'p> {
    analysis: &'a Analysis<'p>,
    residue: &'a Residue,
    fuel: u32,
}

impl Inquiry<'_, '_> {
    fn passes(&self, site: SiteId) -> bool {
        (0..u8::BITS as usize).all(|check| !self.residue.keeps(site, check))
    }

    fn slot(&mut self, slot: &Slot) -> bool {
        self.passes(slot.site) && self.expr(&slot.contract)
    }

    fn expr(&mut self, expr: &Expr) -> bool {
        let Some(fuel) = self.fuel.checked_sub(1) else { return false };
        self.fuel = fuel;
        let analysis = self.analysis;
        match expr {
            Expr::Constant(_) | Expr::Absent => true,
            Expr::EarlyVariable(site, _) if !self.passes(*site) => false,
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => match analysis.index.values.get(variable) {
                Some(value) if analysis.program[*variable].holds_contract() => self.expr(value),
                _ => !self.starts_monitor(expr),
            },
            Expr::Lambda(_) => !self.starts_monitor(expr),
            Expr::Contract(_, contract) => {
                self.suits_racket(contract) && contract.slots.iter().all(|slot| self.slot(slot))
            }
            Expr::Assert(assert) => self.passes(assert.site) && self.expr(&assert.test),
            Expr::Operate(site, operator, _) => {
                self.passes(*site) && !analysis.has_effect(*operator) && self.children(expr)
            }
            Expr::Call(call) => {
                let Some((callee, _)) = analysis.closure(analysis.resolve(&call.callee, &[])) else { return false };
                self.passes(call.site) && self.children(expr) && callee.clauses.iter().all(|it| self.expr(&it.body))
            }
            Expr::Fix(_, body) => !self.starts_monitor(expr) && self.expr(body),
            Expr::If(..) | Expr::Begin(_) | Expr::Let(..) => self.children(expr),
            Expr::Assign(..) | Expr::Values(_) | Expr::Receive(_) | Expr::Try(..) => false,
            Expr::Monitor(..) | Expr::Unknown(_) => false,
        }
    }

    fn children(&mut self, expr: &Expr) -> bool {
        let mut are_inert = true;
        expr.each_child(|child| are_inert = are_inert && self.expr(child));
        are_inert
    }

    /// A module monitors an import only if it mentions the name, even in code that never runs.
    fn starts_monitor(&self, expr: &Expr) -> bool {
        let mut starts = false;
        expr.walk(&mut |expr| {
            if let Expr::Variable(variable) = expr
                && let Some(Expr::Monitor(monitor, ..)) = self.analysis.index.values.get(variable)
            {
                starts |= *self.residue.remainder(*monitor) != Remainder::Nothing;
            }
        });
        starts
    }

    /// Racket's `struct/c` refuses some contracts for a field that scvc's takes.
    fn suits_racket(&self, contract: &Contract) -> bool {
        let is_chaperone =
            |slot: &Slot| self.analysis.has(self.analysis.resolve(&slot.contract, &[]), Property::Chaperone);
        !matches!(contract.combinator, Combinator::Fields(Fields { of: Aggregate::Struct(_), .. }))
            || contract.slots.iter().all(|slot| is_chaperone(slot) == Some(true))
    }
}
