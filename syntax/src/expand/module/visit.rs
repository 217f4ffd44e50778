//! Running the compile-time code of the modules that another requires.
//!
//! As in Racket, each module is expanded in a compile-time world of its own: the code of all that it requires is run
//! afresh for it. So what a macro remembers from one module does not show in the next.

use rustc_hash::FxHashSet;
use scvc_core::source::Span;
use scvc_core::{Expr, Form, VarId};

use super::ModuleId;
use crate::expand::{Expander, Result};

/// A module's part of the compile-time program.
#[derive(Default)]
pub(super) struct Recording<'p> {
    forms: Vec<&'p [Form]>,
    /// Whether it or any module that it requires has such forms.
    is_needed: bool,
    /// Whether its forms do more than define functions, and so may store syntax somewhere.
    runs_code: bool,
}

/// What has been run for the module that is being expanded.
#[derive(Default)]
pub(super) struct Visits {
    modules: FxHashSet<ModuleId>,
    variables: Vec<VarId>,
}

fn defined_by(forms: &[Form]) -> impl Iterator<Item = VarId> {
    forms.iter().filter_map(|form| if let Form::Define(variable, _) = form { Some(*variable) } else { None })
}

impl<'p> Expander<'p> {
    pub(in crate::expand) fn record_compile_time_forms(&mut self, forms: &'p [Form]) {
        self.modules.visits.variables.extend(defined_by(forms));
        let recording = &mut self.modules.current_mut().compile_time;
        recording.forms.push(forms);
        recording.is_needed = true;
        recording.runs_code |= forms.iter().any(|form| !matches!(form.expr(), Expr::Lambda(_) | Expr::Constant(_)));
    }

    /// Whether the current module's compile-time code may leave syntax with another module, for anyone to fetch.
    pub(super) fn may_store_syntax(&self) -> bool {
        let module = self.modules.current();
        module.compile_time.runs_code && module.requires.iter().any(|&id| self.modules[id].compile_time.is_needed)
    }

    /// Makes the current module require one that is expanded.
    pub(super) fn depend_on(&mut self, id: ModuleId, span: Span) -> Result<()> {
        let is_needed = self.modules[id].compile_time.is_needed;
        self.modules.current_mut().requires.push(id);
        self.modules.current_mut().compile_time.is_needed |= is_needed;
        self.visit(id, span)
    }

    fn visit(&mut self, id: ModuleId, span: Span) -> Result<()> {
        if !self.modules[id].compile_time.is_needed || !self.modules.visits.modules.insert(id) {
            return Ok(());
        }
        for required in self.modules[id].requires.clone() {
            self.visit(required, span)?;
        }
        for forms in self.modules[id].compile_time.forms.clone() {
            self.modules.visits.variables.extend(defined_by(forms));
            self.run_kept(forms, span)?;
        }
        Ok(())
    }

    /// Runs `work` in a new compile-time world, and then goes back to this one.
    pub(super) fn with_own_visits<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.modules.visits);
        let machine = &self.evaluator.machine;
        let values: Vec<_> = outer.variables.iter().filter_map(|&it| Some((it, machine.global(it)?))).collect();
        let result = work(self);
        values.into_iter().for_each(|(variable, value)| self.evaluator.machine.set_global(variable, value));
        self.modules.visits = outer;
        result
    }
}
