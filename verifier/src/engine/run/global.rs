//! Module-level variables. Each has one name in a run, so a path can learn about it as about an argument.

use rustc_hash::FxHashMap;
use scvc_core::VarId;

use crate::domain::{AbstractValue, Kinds, Predicate, Set};
use crate::engine::Engine;
use crate::engine::heap::{Cell, Outcomes, Path, Value};
use crate::engine::numbers::{Atom, Definition, Quantity, Sum};

/// A variable's number or length as a sum of those of earlier variables, as in `(define cells (make-vector size))`.
#[derive(Clone, PartialEq)]
struct Equation {
    quantity: Quantity,
    constant: i128,
    terms: Vec<(VarId, Quantity, i64)>,
}

/// For a variable, the equation that the first run of its definition found, and a cell that is not empty once a
/// later run has found otherwise. No variable in it ever changes, so it holds wherever this one is defined.
#[derive(Default)]
pub struct Equations(FxHashMap<VarId, Option<(Equation, Cell)>>);

impl Engine<'_> {
    /// What a module-level variable stands for, unless it is never defined.
    pub fn global(&mut self, variable: VarId) -> Option<Value> {
        if let Some(&value) = self.run.globals.get(&variable) {
            return Some(value);
        }
        let abstraction = self.read(self.cell_of_global(variable)).clone();
        let has_quantity = Quantity::of(abstraction.kinds()).is_some();
        let value = (!abstraction.is_empty()).then(|| self.fresh(abstraction))?;
        self.run.globals.insert(variable, value);
        if has_quantity && self.run.level.relations && !value.is_fixed() {
            self.run.values[value.0 as usize].definition = self.definition_of(variable).map(Into::into);
        }
        Some(value)
    }

    /// The module-level variable that a value is known by.
    pub fn global_named(&self, value: Value) -> Option<VarId> {
        self.run.globals.iter().filter(|entry| *entry.1 == value && !value.is_fixed()).map(|entry| *entry.0).min()
    }

    /// The number or the length of a module-level variable, if it surely has one by now.
    pub fn quantity_of_global(&mut self, variable: VarId, quantity: Quantity) -> Option<Sum> {
        let value = if self.may_run_before(variable) { None } else { self.global(variable) }?;
        let has_it = Quantity::of(self.origin(value).node.abstraction.kinds()) == Some(quantity);
        has_it.then(|| self.quantity(&Path::default(), value, quantity))
    }

    /// The module-level variables whose numbers or lengths the path has narrowed.
    pub fn narrowed_globals(&self, path: &Path) -> Vec<(VarId, Quantity)> {
        let narrowed = |(&variable, &value): (&VarId, &Value)| {
            let (first, now) = (&self.origin(value).node.abstraction, self.abstraction(path, value));
            Some((variable, Quantity::of(first.kinds()).filter(|_| first.has_moved_from(now))?))
        };
        let mut globals: Vec<_> = self.run.globals.iter().filter_map(narrowed).collect();
        globals.sort_unstable();
        globals
    }

    fn definition_of(&mut self, variable: VarId) -> Option<Definition> {
        let (equation, doubts) = self.equations.0.get(&variable)?.clone()?;
        (!self.may_run_before(variable) && self.read(doubts).is_empty()).then_some(())?;
        let sum =
            equation.terms.iter().try_fold(Sum::constant(equation.constant), |sum, &(term, quantity, factor)| {
                sum.plus_times(factor.into(), &self.quantity_of_global(term, quantity)?)
            })?;
        Some(if equation.quantity == Quantity::Size { Definition::Size(sum) } else { Definition::Number(sum) })
    }

    /// Takes note of the values that a run of a definition has given.
    pub fn note_definition(&mut self, variable: VarId, outcomes: &Outcomes) {
        if !self.level.relations || self.program[variable].assigned {
            return;
        }
        for (path, value) in outcomes {
            let found = self.equation(path, *value).filter(|it| it.terms.iter().all(|term| term.0 != variable));
            let first = || found.clone().map(|equation| (equation, self.store.new_cell()));
            if let Some((equation, doubts)) = self.equations.0.entry(variable).or_insert_with(first).clone()
                && found != Some(equation)
            {
                self.write(doubts, &AbstractValue::of(Kinds::TRUE), false);
            }
        }
    }

    fn equation(&self, path: &Path, value: Value) -> Option<Equation> {
        let quantity = Quantity::of(self.kinds(path, value))?;
        let Sum { constant, terms } = self.quantity(path, value, quantity);
        let term = |(atom, factor): (Atom, i64)| Some((self.global_named(atom.value())?, atom.quantity(), factor));
        let terms: Vec<_> = terms.into_iter().map(term).collect::<Option<_>>()?;
        (!terms.is_empty()).then_some(Equation { quantity, constant, terms })
    }

    /// Records that a predicate holds of a value, so that other tasks know it too if the value is a variable's.
    pub fn mark(&mut self, path: &mut Path, value: Value, predicate: Predicate) -> Option<()> {
        if let Some(variable) = self.global_named(value) {
            path.global_marks = path.global_marks.union(&Set::one((variable, predicate)));
        }
        self.narrow(path, value, |abstraction| abstraction.marked(predicate, true))
    }

    pub fn recall_marks(&mut self, path: &mut Path, variable: VarId, holder: Value) -> Option<()> {
        let marks = path.global_marks.clone();
        let first = marks.partition_point(|mark| mark.0 < variable);
        marks[first..].iter().take_while(|mark| mark.0 == variable).try_for_each(|&(_, predicate)| {
            self.narrow(path, holder, |abstraction| abstraction.marked(predicate, true))
        })
    }
}
