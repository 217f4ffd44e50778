//! Limits on expansion, far above real use, so that a runaway macro is refused quickly.

use scvc_core::source::Span;

use super::faults::fault;
use super::{Expander, Result};
use crate::object::{Symbol, Syntax};

/// A stack on which any program within the limits can be expanded.
pub const STACK_BYTES: usize = 256 << 20;

/// How deeply expressions may nest once macros are expanded.
pub const MAX_DEPTH: u32 = 10_000;

/// How many forms expansion may make or visit: this many, and more for each form of the sources, up
/// to a ceiling that bounds the memory taken.
const STEPS: u64 = 2_500_000;
const STEPS_PER_FORM: u64 = 50;
const MOST_STEPS: u64 = 16_000_000;

/// The same for the steps of the evaluator, on which macros run.
const FUEL: u64 = 50_000_000;
const FUEL_PER_STEP: u64 = 40;

/// How many of them one use of a macro may take, besides the share of its own forms.
const FUEL_PER_USE: u64 = 10_000_000;

/// The memory that the code of macros may hold.
pub const MACRO_BYTES: usize = 256 << 20;

pub struct Budget {
    pub steps: u64,
    pub fuel: u64,
    /// What sources can still add.
    reserve: u64,
    depth: u32,
    /// The user's macro that ran last, and where: the likely culprit.
    pub last_macro: Option<(Symbol, Span)>,
}

impl Budget {
    pub fn new() -> Budget {
        Budget { steps: STEPS, fuel: FUEL, reserve: MOST_STEPS - STEPS, depth: 0, last_macro: None }
    }

    pub fn allow_for(&mut self, forms: &[Syntax]) {
        let count: u64 = forms.iter().map(|form| u64::from(form.extent().size)).sum();
        let granted = (STEPS_PER_FORM * count).min(self.reserve);
        (self.steps, self.reserve) = (self.steps + granted, self.reserve - granted);
        self.fuel += FUEL_PER_STEP * granted;
    }
}

impl Expander<'_> {
    pub(super) fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        match self.budget.steps.checked_sub(steps as u64) {
            Some(left) => self.budget.steps = left,
            None => return self.runaway(span, "makes more code than scvc's limit allows"),
        }
        Ok(())
    }

    /// Charges the evaluator's fuel for work that is done for it.
    pub(super) fn burn(&mut self, steps: usize) -> Result<()> {
        match self.budget.fuel.checked_sub(steps as u64) {
            Some(left) => self.budget.fuel = left,
            None => return self.runaway(self.use_span(), "takes more steps than scvc's limit allows"),
        }
        Ok(())
    }

    /// Runs one use of a macro, which has so many forms, on its share of the fuel.
    pub(super) fn on_own_fuel<T>(&mut self, forms: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let withheld =
            self.budget.fuel.saturating_sub(FUEL_PER_USE + FUEL_PER_STEP * STEPS_PER_FORM * u64::from(forms));
        self.budget.fuel -= withheld;
        let result = work(self);
        self.budget.fuel += withheld;
        result
    }

    pub(super) fn admit_depth(&mut self, syntax: &Syntax) -> Result<()> {
        if syntax.extent().depth > MAX_DEPTH { self.too_deep(syntax.span) } else { Ok(()) }
    }

    /// Refuses syntax too large or too deep to walk.
    pub(super) fn admit(&mut self, syntax: &Syntax) -> Result<()> {
        self.admit_depth(syntax)?;
        if u64::from(syntax.extent().size) > self.budget.steps {
            return self.runaway(syntax.span, "makes more code than scvc's limit allows");
        }
        Ok(())
    }

    /// Runs `work` so many levels deeper in the program.
    pub(super) fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.spend(1, span)?;
        self.nested_freely(levels, span, work)
    }

    /// The same, for work that the evaluator's fuel pays for.
    pub(super) fn nested_freely<T>(
        &mut self,
        levels: usize,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.budget.depth;
        if outer as usize + levels > MAX_DEPTH as usize {
            return self.too_deep(span);
        }
        self.budget.depth += levels as u32;
        let result = work(self);
        self.budget.depth = outer;
        result
    }

    /// Counts a module that waits for another as one level.
    pub(super) fn descend(&mut self, span: Span) -> Result<()> {
        self.budget.depth += 1;
        if self.budget.depth > MAX_DEPTH / 2 {
            self.faults.is_fatal = true;
            return Err(fault(span, format!("this chain of more than {} modules is past scvc's limit", MAX_DEPTH / 2)));
        }
        Ok(())
    }

    pub(super) fn ascend(&mut self) {
        self.budget.depth -= 1;
    }

    fn too_deep<T>(&mut self, span: Span) -> Result<T> {
        self.runaway(span, &format!("nests more than {MAX_DEPTH} deep, which is scvc's limit"))
    }

    pub(super) fn runaway<T>(&mut self, span: Span, excess: &str) -> Result<T> {
        self.faults.is_fatal = true;
        Err(match &self.budget.last_macro {
            Some((name, span)) => fault(*span, format!("expanding `{name}` {excess}"))
                .hint("check that the macro has a rule that ends its recursion"),
            None => fault(self.user_span(span), format!("expanding this form {excess}")),
        })
    }
}
