//! Getting values from unknown code, and calling it.

use scvc_core::SiteId;

use crate::Model;
use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Label, Outcomes, Path, Question, Value};
use crate::engine::run::{Arguments, Effects};

impl Engine<'_> {
    /// Anything; and if it is a procedure, the one with this name.
    pub(super) fn anything_named(&mut self, name: Predicate) -> AbstractValue {
        let address = self.store.address(Constructor::Deterministic(name), Label::UNKNOWN, 0);
        self.world.anything.with_members(Kinds::PROCEDURE, [self.store.member(address)].into_iter())
    }

    /// A `•` that is evaluated only once is one particular value.
    pub fn unknown_value(&mut self, site: SiteId) -> Value {
        self.run.effects.impure = true;
        let is_one = self.options.model == Model::Paper && self.outline.unknowns.get(&site) == Some(&true);
        let abstraction =
            if is_one { self.anything_named(Predicate::Function(site)) } else { self.world.anything.clone() };
        self.fresh(abstraction)
    }

    pub fn any_list(&mut self) -> Value {
        self.fresh(self.world.any_list.clone())
    }

    /// The bits of the containers that unknown code may write, itself or through what has escaped.
    ///
    /// A client may return twice. What the rest of the computation has written in between is among these too: it runs
    /// for a call by unknown code, or in a form that [accounts for it](Self::expose_continuation).
    pub fn unknown_writes(&mut self) -> u64 {
        self.note_unknown_call();
        self.run.effects.may_jump |= self.world.has_foreign_guards;
        self.run.effects.reads_mark |= self.outline.reads_marks;
        if self.outline.suspends {
            return self.may_suspend_with(&self.world.anything.clone());
        }
        self.world.havoc.read(self.run.reader).writes
    }

    /// Lets unknown code write what a module-level form does, as it can by running the rest of the form again.
    pub fn expose_continuation(&mut self, writes: u64) {
        let readers = self.world.havoc.add(Effects { writes, ..Effects::default() });
        self.tasks.wake(readers);
    }

    pub fn call_unknown_code(&mut self, path: &mut Path) {
        self.trace_unknown_call();
        let written = self.unknown_writes();
        self.run.effects.add_side_effect();
        self.run.effects.may_raise = true;
        self.run.effects.has_shared_effect |= !self.world.is_open;
        self.run.effects.writes |= written;
        path.forget(written);
    }

    pub fn apply_unknown(
        &mut self,
        mut path: Path,
        callee: Value,
        name: Option<Predicate>,
        arguments: &Arguments,
    ) -> Outcomes {
        self.hand_to_unknown_object(|engine| {
            arguments.all().for_each(|argument| engine.escape_value(&mut path, argument))
        });
        let was_impure = self.run.effects.impure;
        self.call_unknown_code(&mut path);
        if self.options.model == Model::Racket
            || !self.world.is_open
            || arguments.more.is_some()
            || !arguments.keywords.is_empty()
        {
            return self.give(path, self.world.any_results.clone());
        }
        self.run.effects.impure = was_impure;
        self.answer_deterministically(path, callee, name, &arguments.positional)
    }

    /// The paper's model: the same arguments get the same answer. A function of one argument that
    /// has a `name` also marks its argument with the answer, which so outlives the path.
    pub fn answer_deterministically(
        &mut self,
        mut path: Path,
        callee: Value,
        name: Option<Predicate>,
        arguments: &[Value],
    ) -> Outcomes {
        let call: Vec<Value> = [callee].iter().chain(arguments).copied().collect();
        let is_this_call = |asked: &[Value]| {
            asked.len() == call.len() && asked.iter().zip(&call).all(|(&a, &b)| self.surely_same(&path, a, b))
        };
        let earlier = path.answers().find(|(asked, _)| matches!(asked, Question::Call(asked) if is_this_call(asked)));
        if let Some(answer) = earlier.map(|(_, answer)| answer) {
            return vec![(path, answer)];
        }
        let answer = self.fresh(self.world.any_results.clone());
        if !arguments.is_empty() {
            path.remember(Question::Call(call), answer);
        }
        let (Some(name), &[argument]) = (name, arguments) else { return vec![(path, answer)] };
        let [no, yes] = self.split(path, answer, Kinds::FALSE);
        let mark = |(path, truth): (Option<Path>, bool)| {
            let mut path = path?;
            self.narrow(&mut path, argument, |abstraction| abstraction.marked(name, truth))?;
            Some((path, answer))
        };
        [(yes, true), (no, false)].into_iter().filter_map(mark).collect()
    }

    pub fn raise(&mut self, path: &mut Path, value: Value) {
        self.put(path, self.world.raised, value, self.label());
        if self.world.is_open {
            self.escape_value(path, value);
        }
    }
}
