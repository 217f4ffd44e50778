//! Compile-time code: phases, and the program that macros are part of.
//!
//! The code of phase 0 makes up the program that is compiled. That of all higher phases makes up a second one, which
//! grows as the first is expanded and runs on the evaluator piece by piece. Each program, with the part of the
//! prelude that it has reached, is a *stage*. The expander's own fields are those of the current stage.
//!
//! A module that is needed at two phases is expanded once for each, so syntax never has to be shifted between them.

mod catch;
mod convert;
mod kernel;
mod lifts;
mod local;
mod run;

pub use convert::syntax_value;
pub use kernel::Operands;
pub use lifts::Lifted;
pub use run::Evaluator;
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{Expr, Form, PartyId, Program, SiteId, VarId};
use scvc_eval::Value;

use super::faults::{expect_name, unsupported};
use super::forms::Use;
use super::order::{Binds, Item, Order};
use super::{Dialect, Expander, Here, Result, contract, order, prelude};
use crate::object::{Change, Syntax};

/// Run time is 0, and the code of a macro is one phase above the code that uses it.
pub type Phase = i32;

/// The stage that is not the current one.
pub struct Stage {
    pub program: Program,
    prelude: prelude::Prelude,
    groups: order::Groups,
    pub here: Here,
    twins: FxHashMap<VarId, Vec<contract::Twins>>,
    snapshots: FxHashSet<VarId>,
    unsettled: FxHashSet<SiteId>,
}

impl Stage {
    pub fn new() -> Stage {
        let (program, prelude, twins, snapshots, unsettled) = Default::default();
        let here = Here::new(PartyId::LIBRARY, Dialect::Racket, false);
        Stage { program, prelude, groups: order::Groups::new(), here, twins, snapshots, unsettled }
    }
}

impl<'p> Expander<'p> {
    fn switch_stage(&mut self) {
        use std::mem::swap;
        let other = &mut self.other_stage;
        swap(&mut self.program, &mut other.program);
        // There is one list of source files, which the current program has.
        swap(&mut self.program.sources, &mut other.program.sources);
        swap(&mut self.prelude, &mut other.prelude);
        swap(&mut self.groups, &mut other.groups);
        swap(&mut self.here, &mut other.here);
        swap(&mut self.twins, &mut other.twins);
        swap(&mut self.snapshots, &mut other.snapshots);
        swap(&mut self.unsettled, &mut other.unsettled);
        if self.prelude.of_structs.is_empty() {
            self.bind_predefined_structs();
        }
    }

    fn set_phase(&mut self, phase: Phase) {
        if (std::mem::replace(&mut self.phase, phase) > 0) != (phase > 0) {
            self.switch_stage();
        }
    }

    pub(super) fn at_phase<T>(&mut self, phase: Phase, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.phase;
        self.set_phase(phase);
        let result = work(self);
        self.set_phase(outer);
        result
    }

    /// Expands code of the next phase.
    pub(super) fn in_compile_time_code<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.phase_start, self.last_scope);
        let call = self.here.call;
        let result = self.at_phase(self.phase + 1, |this| {
            let lifted = std::mem::take(&mut this.here.lifted);
            let result = this.enclosed(|this| {
                (this.here.within, this.here.call) = (None, call);
                work(this)
            });
            this.here.lifted = lifted;
            result
        });
        self.phase_start = outer;
        result
    }

    /// Takes from quoted syntax the scopes of the compile-time code around it, which mean nothing where it will be used.
    pub(super) fn pruning(&self) -> Change {
        Change::pruning_after(self.phase_start)
    }

    pub(super) fn expect_compile_time(&self, span: Span) -> Result<()> {
        if self.phase > 0 {
            return Ok(());
        }
        Err(unsupported(self.user_span(span), "syntax objects at run time, only in the code of macros"))
    }

    /// `(%if-compile-time then else)`.
    pub(super) fn by_stage(&mut self, form: &Use) -> Result<Syntax> {
        let [for_macros, for_run_time] = form.parts else { return form.bad() };
        Ok(if self.phase > 0 { for_macros } else { for_run_time }.clone())
    }

    /// An expression of the compile-time program that gives this value.
    pub(super) fn compile_time_constant(&mut self, value: Value<'p>) -> Expr {
        let variable = self.program.new_variable("constant", true);
        self.evaluator.machine.set_global(variable, value);
        Expr::Variable(variable)
    }

    /// Runs an expression of the next phase, and gives a variable for each of its values. If it `recurs`, it runs
    /// again for each module that requires this one.
    pub(super) fn evaluate_into_variables(
        &mut self,
        names: &[Syntax],
        syntax: &Syntax,
        recurs: bool,
    ) -> Result<Vec<VarId>> {
        let faults = self.faults.count();
        let (variables, forms): (Vec<VarId>, Vec<Form>) = self.in_compile_time_code(|this| {
            let new = |name| Ok(this.program.new_variable(&*expect_name(name, "the macro")?.text, true));
            let variables = names.iter().map(new).collect::<Result<Vec<_>>>()?;
            this.groups.open(std::iter::once(&Binds::Nothing), false);
            this.groups.enter(0);
            let mut item = match (names, &variables[..]) {
                ([name], &[variable]) => {
                    let value = this.named_expression(syntax, name.symbol().unwrap_or_default())?;
                    Item::new(Binds::One(variable), value, syntax.span)
                }
                _ => Item::new(Binds::Many(variables.clone()), this.expression(syntax)?, syntax.span),
            };
            item.lifted = this.expand_lifted()?;
            item.before = this.here.imports.take_definitions();
            Result::Ok((variables, this.module_forms(vec![item], Order::AsWritten, false)))
        })?;
        self.run_forms(forms, faults, recurs, syntax.span)?;
        Ok(variables)
    }
}
