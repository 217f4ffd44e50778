//! The top level: one task for each form, which starts the next if it can return.

use rustc_hash::FxHashMap;
use scvc_core::{Exported, Form, VarId};

use super::{Context, Job, Stop, TaskId};
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Cell, Path, Store, Value};
use crate::engine::numbers::Sum;

impl Engine<'_> {
    pub fn run_program(&mut self) -> Result<(), Stop> {
        self.run_modules()?;
        while self.confine_listings() {
            self.run_modules()?;
        }
        Ok(())
    }

    /// A client may require any module alone, so in open verification each one starts by itself.
    fn run_modules(&mut self) -> Result<(), Stop> {
        let forms = &self.outline.forms;
        for index in (0..forms.len())
            .filter(|&index| index == 0 || (!self.options.closed && forms[index].module != forms[index - 1].module))
        {
            self.start_form(index);
        }
        self.run_to_fixed_point()?;
        let mut covered = None;
        while self.world.is_open && covered != Some(self.tasks.first_unknown_call) {
            covered = Some(self.tasks.first_unknown_call);
            self.start_exports();
            self.run_to_fixed_point()?;
        }
        Ok(())
    }

    /// A client uses an export once its module has run. That may be in the middle of a later module, if
    /// a form calls unknown code. For an earlier module, a later one is only one more client. Unknown code in a
    /// closed program can use only the library's exports.
    fn start_exports(&mut self) {
        let ends: FxHashMap<_, _> = (1..).zip(&self.outline.forms).map(|(end, form)| (form.module, end)).collect();
        let modules = self.program.modules.iter().enumerate().rev();
        for (index, module) in modules.filter(|(_, module)| !self.options.closed || module.path.is_none()) {
            let end = ends.get(&index).copied().unwrap_or(0);
            for export in &module.reachable {
                if let Exported::Variable(variable) = *export {
                    let id =
                        self.tasks.find_or_add(Job::Export(variable), Context::plain(!module.is_named()), TaskId::NONE);
                    self.tasks.reach(id, self.tasks.first_unknown_call.map_or(usize::MAX, |form| form.max(end)));
                }
            }
        }
    }

    /// Records that unknown code may run whenever the running task does.
    pub fn note_unknown_call(&mut self) {
        let now = self.earliest();
        self.tasks.first_unknown_call = Some(self.tasks.first_unknown_call.map_or(now, |form| form.min(now)));
    }

    fn start_form(&mut self, index: usize) {
        let module = &self.program.modules[self.outline.forms[index].module];
        let id =
            self.tasks.find_or_add(Job::Form(index), Context::plain(!module.runs && !module.is_named()), TaskId::NONE);
        self.tasks[id].earliest = index;
    }

    pub(super) fn run_form(&mut self, index: usize) {
        let form = self.outline.forms[index].form;
        let mut outcomes = self.evaluate(Path::default(), form.expr());
        if let Form::Define(variable, _) = *form {
            outcomes = self.single(outcomes);
            self.note_definition(variable, &outcomes);
            for (ordinal, (path, value)) in outcomes.iter_mut().enumerate() {
                let holder = self.holder(path, variable, *value);
                if self.run.effects.may_jump && self.program[variable].assigned {
                    // The definition may run again, and is then one more assignment.
                    self.write_element(path, holder, Sum::default(), *value);
                }
                self.put(path, Store::variable(variable), holder, self.label().part(ordinal));
            }
        }
        if self.run.effects.may_jump && self.world.has_foreign_guards {
            // A client may run the rest of the form again, which assigns its variable, or go straight to the next form.
            let assigns = matches!(*form, Form::Define(variable, _) if self.program[variable].assigned);
            self.expose_continuation(if assigns { u64::MAX } else { self.run.effects.writes });
            outcomes.extend((!matches!(form, Form::Define(..))).then(|| (Path::default(), Value::VOID)));
        }
        let Some(path) = self.join_paths(outcomes.into_iter().map(|outcome| outcome.0).collect()) else { return };
        self.keep_refinements(path, index);
        let forms = &self.outline.forms;
        if forms.get(index + 1).is_some_and(|next| self.options.closed || next.module == forms[index].module) {
            self.start_form(index + 1);
        }
    }

    /// What a form has found out about a variable holds for all that can only run after that form.
    fn keep_refinements(&mut self, mut path: Path, form: usize) {
        // Each cell of this form must cover this run too, even one for a variable that it has not read.
        for variable in self.tasks.narrowed_by.get(&form).cloned().unwrap_or_default() {
            self.holder_of(variable);
        }
        for &(variable, _) in path.global_marks.clone().iter() {
            self.holder_of(variable).and_then(|holder| self.recall_marks(&mut path, variable, holder));
        }
        let mut globals: Vec<_> = self.run.globals.iter().map(|(&variable, &value)| (variable, value)).collect();
        globals.sort_unstable();
        for (index, (variable, value)) in globals.into_iter().enumerate() {
            let Some(&defined) = self.outline.definitions.get(&variable) else { continue };
            let is_own = self.options.closed || self.outline.forms[defined].module == self.outline.forms[form].module;
            if !is_own || self.origin(value).node.abstraction.kinds().within(Kinds::CALLABLE) {
                continue;
            }
            let abstraction = self.generalize(&mut path, value, self.label().part(index));
            let is_narrower = abstraction != self.origin(value).node.abstraction;
            let cells = self.tasks.narrowed.entry(variable).or_default();
            let cell = match cells.binary_search_by_key(&form, |entry| entry.0) {
                Ok(at) => cells[at].1,
                Err(at) if is_narrower => {
                    cells.insert(at, (form, self.store.new_cell()));
                    self.tasks.narrowed_by.entry(form).or_default().push(variable);
                    cells[at].1
                }
                Err(_) => continue,
            };
            self.write(cell, &abstraction, false);
        }
    }

    /// The cell that says most of a module-level variable at all times when the running task may run.
    pub fn cell_of_global(&self, variable: VarId) -> Cell {
        let earlier = self
            .tasks
            .narrowed
            .get(&variable)
            .and_then(|cells| cells.iter().rev().find(|entry| entry.0 < self.earliest()));
        earlier.map_or(Store::variable(variable), |entry| entry.1)
    }

    /// Whether a task is a form that runs at most once.
    pub fn runs_once(&self, id: TaskId) -> bool {
        matches!(self.tasks[id].job, Job::Form(_)) && !self.tasks[id].effects.may_jump
    }

    pub fn may_run_before(&self, variable: VarId) -> bool {
        self.outline.definitions.get(&variable).is_none_or(|&form| self.earliest() <= form)
    }
}
