//! Variables and closures. A variable that is assigned stands for a hidden box.

use scvc_core::{SiteId, VarId};

use crate::CheckId;
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Frame, Label, Outcomes, Path, Value};
use crate::engine::numbers::Sum;

impl Engine<'_> {
    pub fn with_locals<T>(
        &mut self,
        bindings: impl IntoIterator<Item = (VarId, Value)>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let swap = |(variable, value): (VarId, Value)| {
            (variable, std::mem::replace(&mut self.locals[variable.index()], value))
        };
        let saved: Vec<_> = bindings.into_iter().map(swap).collect();
        let result = body(self);
        saved.into_iter().rev().for_each(|(variable, value)| self.locals[variable.index()] = value);
        result
    }

    /// Runs `body` with new variables.
    pub fn bind(
        &mut self,
        mut path: Path,
        variables: &[VarId],
        values: &[Value],
        body: impl FnOnce(&mut Self, Path) -> Outcomes,
    ) -> Outcomes {
        let pairs = variables.iter().zip(values);
        let bindings: Vec<_> =
            pairs.map(|(&variable, &value)| (variable, self.holder(&mut path, variable, value))).collect();
        self.with_locals(bindings, |engine| body(engine, path))
    }

    /// What a new variable stands for: its value, or a box of it.
    pub fn holder(&mut self, path: &mut Path, variable: VarId, value: Value) -> Value {
        self.note_variable(path, variable, value);
        if !self.program[variable].assigned {
            return value;
        }
        let label = Label { site: variable.0, frame: self.run.frame, part: 0 };
        self.make_container(path, Kinds::VARIABLE, label, &[value])
    }

    pub fn holder_of(&mut self, variable: VarId) -> Option<Value> {
        if self.program[variable].module_level { self.global(variable) } else { Some(self.locals[variable.index()]) }
    }

    pub fn variable(&mut self, path: &mut Path, variable: VarId) -> Option<Value> {
        let holder = self.holder_of(variable)?;
        if !path.global_marks.is_empty() {
            self.recall_marks(path, variable, holder)?;
        }
        if self.program[variable].assigned { self.read_element(path, holder, Sum::default()) } else { Some(holder) }
    }

    /// The box of a hoisted variable once held no value, but the expander has shown that this read comes
    /// later. From then on it never changes, unless a continuation runs its definition again.
    pub fn defined_variable(&mut self, path: &mut Path, variable: VarId) -> Option<Value> {
        let was_impure = self.run.effects.impure;
        let value = self.variable(path, variable)?;
        if self.program[variable].hoisted {
            self.run.effects.impure = was_impure || !self.read(self.world.redefinitions).is_empty();
            self.restrict(path, value, !Kinds::ABSENT)?;
        }
        Some(value)
    }

    pub fn early_variable(&mut self, mut path: Path, site: SiteId, variable: VarId) -> Outcomes {
        let check = CheckId::Primitive(site, 0);
        let may_be_early = match self.program[variable].module_level {
            true => self.may_run_before(variable),
            false => self.is_foreign(&path, self.locals[variable.index()]),
        };
        if may_be_early && self.fail(&path, check, |_, _| "this may run before the definition does".into()) {
            self.run.effects.impure = true;
        }
        let Some(value) = self.variable(&mut path, variable) else { return Vec::new() };
        let [absent, defined] = self.split(path, value, Kinds::ABSENT);
        self.check(check, [defined, absent], value).map(|path| (path, value)).into_iter().collect()
    }

    pub fn assign_variable(&mut self, mut path: Path, variable: VarId, value: Value) -> Outcomes {
        self.note_variable(&path, variable, value);
        if self.program[variable].hoisted && self.run.effects.may_jump {
            self.write(self.world.redefinitions, &AbstractValue::of(Kinds::TRUE), false);
        }
        let Some(holder) = self.holder_of(variable) else { return Vec::new() };
        self.write_element(&mut path, holder, Sum::default(), value);
        vec![(path, Value::VOID)]
    }

    /// The function at `site`, closed over the variables now in scope.
    pub fn closure(&mut self, path: &Path, site: SiteId) -> Value {
        let captured = self.outline.functions[&site].captured.iter();
        let parts: Vec<Value> = captured.map(|variable| self.locals[variable.index()]).collect();
        let frame = if parts.is_empty() { Frame::default() } else { self.run.frame };
        self.construct(path, Constructor::Closure(site), Label { site: site.0, frame, part: 0 }, &parts)
    }
}
