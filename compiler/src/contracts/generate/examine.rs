//! Looking at a value without changing it: *testing* it, which gives true or false, and finding the
//! first *fault* of a flat contract, which gives false or a record of what is wrong and where. The
//! path to a fault is built on the way out, so a check that passes allocates nothing.

use scvc_core::{Contract, Expr, Operator, StructId, VarId};
use scvc_scalars::{Datum, Number};

use super::{Generator, Held, Routine, Task};
use crate::contracts::analysis::{Duty, Flatness, Made, Policy, Shape, Signature};
use crate::contracts::code::{IntoExpr, all, any, choose, exprs, symbol};

/// A test that a constructor makes of the value itself, and the fault if that fails.
pub(super) struct Outline {
    pub test: Expr,
    pub fault: Expr,
}

impl Generator<'_> {
    pub(super) fn test(&self, held: &Held, value: VarId) -> Expr {
        match self.analysis.shape(held.term) {
            Shape::Vacuous => true.expr(),
            Shape::Literal(literal) => self.matches_literal(&literal, value),
            Shape::Predicate => self.code.call(self.value(held), exprs![value]),
            Shape::Unknown => self.code.support("passes?", exprs![self.value(held), value]),
            Shape::Made(_) => self.code.call(self.test_routine(held), exprs![value, held.value.clone()]),
        }
    }

    fn matches_literal(&self, literal: &Datum, value: VarId) -> Expr {
        let compare = |name| self.code.primitive(name, exprs![value, literal.clone()]);
        match literal {
            Datum::Number(Number::Float(float)) if float.is_nan() => compare("eqv?"),
            Datum::Number(_) => all([self.code.primitive("number?", exprs![value]), compare("=")]),
            Datum::Regexp { .. } => self.code.support("passes?", exprs![literal.clone(), value]),
            Datum::String(_) | Datum::Bytes(_) => compare("equal?"),
            Datum::Char(_) => compare("eqv?"),
            _ => compare("eq?"),
        }
    }

    pub(super) fn test_routine(&self, held: &Held) -> VarId {
        let body = |[value, contract]: [VarId; 2]| match self.analysis.shape(held.term) {
            Shape::Made(made) => {
                let held = self.received(held, contract);
                let outline = self.outline(&made, value).map(|outline| outline.test);
                all(outline.into_iter().chain([self.test_parts(&held, &made, value)]))
            }
            _ => self.test(held, value),
        };
        self.routine(Routine::Test(held.term), "test", || self.code.lambda(["value", "contract"], body))
    }

    fn test_parts(&self, held: &Held, made: &Made, value: VarId) -> Expr {
        let test = |index| self.test(&self.part(held, index), value);
        let indices = 0..made.slots().len();
        match made.contract {
            Contract::Nothing => false.expr(),
            Contract::Not(_) => choose(test(0), false, true),
            Contract::Named(..) => test(0),
            Contract::Or(_) => {
                let flat = indices.clone().map(|index| all([self.is_flat(&self.part(held, index)), test(index)]));
                let others = indices.filter(|&index| self.analysis.flatness(made.parts[index]) != Flatness::Flat);
                any(flat.chain(others.map(|index| choose(self.is_flat(&self.part(held, index)), false, test(index)))))
            }
            Contract::Recursive { .. } => self.unfold(held, made, |inner| self.test(&inner, value)),
            Contract::ListOf { .. } | Contract::SetOf(_) => {
                let step = |element, next| choose(self.test(&self.part(held, 0), element), next, false);
                self.code.over_list(self.members(made, value), true.expr(), step)
            }
            Contract::Box(_) | Contract::VectorOf(_) | Contract::Vector(_) | Contract::Hash(..) => {
                self.test_container(held, made, value)
            }
            _ => all(self.components(made, value).into_iter().map(|(index, component)| {
                self.code.with("component", component, |component| self.test(&self.part(held, index), component))
            })),
        }
    }

    /// Gives `passed`, or else what `failed` makes of the first fault. `asker` is the party that a
    /// [`Policy::Asked`] asks. The task's contract is atomic or checkable.
    pub(super) fn examine(
        &self,
        task: &Task,
        value: VarId,
        asker: VarId,
        passed: Expr,
        failed: impl FnOnce(Expr) -> Expr,
    ) -> Expr {
        let (code, held, step) = (self.code, &task.held, task.step.clone());
        let is_asked = task.duty.inside == Policy::Asked;
        if !self.analysis.is_atomic(held.term) {
            let arguments = exprs![value, held.value.clone(), is_asked.then_some(asker)];
            let found = self.counted(task.checked_slot(), code.call(self.fault_routine(task), arguments));
            let fail = |fault| failed(code.support("within", exprs![fault, step]));
            return code.with("fault", found, |fault| choose(fault, fail(fault), passed));
        }
        if !task.duty.own {
            return passed;
        }
        let mut test = self.counted(task.checked_slot(), self.test(held, value));
        if let Some(slot) = task.checked_slot().filter(|_| is_asked) {
            test = choose(code.support("keeps?", exprs![asker, slot.index()]), test, true);
        }
        choose(test, passed, failed(code.support("mismatch", exprs![self.name(held), value, step])))
    }

    fn fault_routine(&self, Task { held, duty, .. }: &Task) -> VarId {
        let body = |[value, contract, asker]: [VarId; 3]| {
            let (held, made) = (self.received(held, contract), self.made(held));
            let inside = self.fault_of_parts(&held, &made, duty, value, asker);
            match self.outline(&made, value).filter(|_| duty.own) {
                Some(outline) => choose(outline.test, inside, outline.fault),
                None => inside,
            }
        };
        let write = || self.code.lambda(["value", "contract", "asker"], body);
        self.routine(Routine::Fault(held.term, duty.clone()), "fault", write)
    }

    fn fault_of_parts(&self, held: &Held, made: &Made, duty: &Duty, value: VarId, asker: VarId) -> Expr {
        let first = |task: &Task, value, next| self.examine(task, value, asker, next, |fault| fault);
        match made.contract {
            Contract::Named(..) => {
                let rename = |fault| self.code.support("renamed", exprs![fault, self.name(held), value]);
                self.examine(&Task::delegated(self.part(held, 0), duty), value, asker, false.expr(), rename)
            }
            Contract::Recursive { .. } => {
                self.unfold(held, made, |inner| first(&Task::delegated(inner, duty), value, false.expr()))
            }
            Contract::ListOf { .. } | Contract::SetOf(_) => match self.task(held, 0, &duty.inside) {
                Some(task) => {
                    let step = |element, next| first(&task, element, next);
                    self.code.over_list(self.members(made, value), false.expr(), step)
                }
                None => false.expr(),
            },
            _ => self.components(made, value).into_iter().rfold(false.expr(), |next, (index, component)| {
                let Some(task) = self.task(held, index, &duty.inside) else { return next };
                self.code.with("component", component, |component| first(&task, component, next))
            }),
        }
    }

    /// The shape that a constructor asks for, if it asks for one.
    pub(super) fn outline(&self, made: &Made, value: VarId) -> Option<Outline> {
        let code = self.code;
        let is = |predicate| code.primitive(predicate, exprs![value]);
        let expected =
            |test, name: Datum| Outline { test, fault: code.support("mismatch", exprs![name, value, false]) };
        let described = |test, what: &str| Outline { test, fault: code.support("not-a", exprs![what, value]) };
        let sized = |test, fault, size: usize| Outline {
            test: code.support(test, exprs![value, size]),
            fault: code.support(fault, exprs![value, size]),
        };
        Some(match made.contract {
            Contract::Cons(..) => expected(is("pair?"), symbol("pair?")),
            Contract::List(slots) => sized("list-of-length?", "wrong-list", slots.len()),
            Contract::ListOf { non_empty: false, .. } => expected(is("list?"), symbol("list?")),
            Contract::ListOf { non_empty: true, .. } => {
                expected(all([is("pair?"), is("list?")]), Datum::List(["and/c", "list?", "pair?"].map(symbol).into()))
            }
            Contract::Struct(kind, _) => {
                let predicate = symbol(&format!("{}?", self.analysis.program[*kind].name));
                expected(code.operate(Operator::IsInstance(*kind), exprs![value]), predicate)
            }
            Contract::SetOf(_) => described(code.operate(Operator::IsInstance(StructId::SET), exprs![value]), "a set"),
            Contract::Box(_) => described(is("box?"), "a box"),
            Contract::VectorOf(_) => described(is("vector?"), "a vector"),
            Contract::Vector(slots) => sized("vector-of-length?", "wrong-vector", slots.len()),
            Contract::Hash(..) => described(is("hash?"), "a hash"),
            Contract::Function(arrows) => self.procedure_outline(&Signature::all(arrows, &made.parts), value),
            Contract::Parametric { .. } => self.procedure_outline(&[], value),
            _ => return None,
        })
    }

    /// The parts of a value that are monitored one by one and at once, each with its slot's index.
    pub(super) fn components(&self, made: &Made, value: VarId) -> Vec<(usize, Expr)> {
        let take = |name, from| self.code.primitive(name, vec![from]);
        let component = |index| match made.contract {
            Contract::And(_) => Some(value.expr()),
            Contract::Cons(..) => Some(take(["car", "cdr"][index], value.expr())),
            Contract::List(_) => Some(take("car", (0..index).fold(value.expr(), |list, _| take("cdr", list)))),
            Contract::Struct(kind, _) if !self.analysis.is_writable(made.contract, index) => {
                Some(self.code.operate(Operator::GetField(*kind, index), exprs![value]))
            }
            _ => None,
        };
        (0..made.slots().len()).filter_map(|index| Some((index, component(index)?))).collect()
    }

    /// The list of what a `listof` or a `set/c` checks.
    pub(super) fn members(&self, made: &Made, value: VarId) -> Expr {
        if !matches!(made.contract, Contract::SetOf(_)) {
            return value.expr();
        }
        self.code.primitive("hash-keys", vec![self.code.operate(Operator::GetField(StructId::SET, 0), exprs![value])])
    }
}
