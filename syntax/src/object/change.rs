//! Changes to the scopes of a whole piece of syntax.
//!
//! A change reaches a part only when someone looks at that part, so it takes constant time however large the syntax
//! is. It remembers its last results, because neighbours mostly have the same scopes, and should share the new ones.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Scope, ScopeSet, Syntax};

/// How many results a change remembers.
const REMEMBERED: usize = 6;

#[derive(Clone, Debug)]
pub struct Change(Rc<Recipe>);

#[derive(Debug)]
struct Recipe {
    step: Option<Step>,
    results: RefCell<Vec<(ScopeSet, ScopeSet)>>,
}

#[derive(Debug)]
enum Step {
    Add(Scope),
    Remove(Scope),
    Flip(Scope),
    /// Removes the local scopes that are newer than this one.
    Prune(Scope),
    Both(Change, Change),
}

/// A chain of changes is as long as the run of macros that made it.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}

impl Change {
    fn new(step: Step) -> Change {
        Change(Rc::new(Recipe { step: Some(step), results: RefCell::default() }))
    }

    pub fn nothing() -> Change {
        Change(Rc::new(Recipe { step: None, results: RefCell::default() }))
    }

    pub fn adding(scope: Scope) -> Change {
        Change::new(Step::Add(scope))
    }

    pub fn removing(scope: Scope) -> Change {
        Change::new(Step::Remove(scope))
    }

    pub fn flipping(scope: Scope) -> Change {
        Change::new(Step::Flip(scope))
    }

    pub fn pruning_after(scope: Scope) -> Change {
        Change::new(Step::Prune(scope))
    }

    pub fn then(&self, later: &Change) -> Change {
        Change::new(Step::Both(self.clone(), later.clone()))
    }

    pub fn on(&self, syntax: &Syntax) -> Syntax {
        syntax.changed(self, &mut None)
    }

    pub fn on_all(&self, all: &[Syntax]) -> Vec<Syntax> {
        let mut last = None;
        all.iter().map(|syntax| syntax.changed(self, &mut last)).collect()
    }

    /// `earlier` and then this. `last` holds the pair for the neighbour before, which is mostly the same.
    pub(super) fn after(&self, earlier: &Change, last: &mut Option<(Change, Change)>) -> Change {
        last.take_if(|(other, _)| !Rc::ptr_eq(&other.0, &earlier.0));
        last.get_or_insert_with(|| (earlier.clone(), earlier.then(self))).1.clone()
    }

    pub fn apply(&self, set: &ScopeSet) -> ScopeSet {
        let Recipe { step: Some(step), results } = &*self.0 else { return set.clone() };
        if let Some((_, result)) = results.borrow().iter().find(|(known, _)| known.shares(set)) {
            return result.clone();
        }
        let result = match *step {
            Step::Flip(scope) if set.contains(scope) => set.without(scope),
            Step::Add(scope) | Step::Flip(scope) => set.with(scope),
            Step::Remove(scope) => set.without(scope),
            Step::Prune(start) => set.without_later(start, Scope::is_local),
            Step::Both(ref earlier, ref later) => with_stack(|| later.apply(&earlier.apply(set))),
        };
        let mut results = results.borrow_mut();
        results.truncate(REMEMBERED - 1);
        results.insert(0, (set.clone(), result.clone()));
        result
    }
}

impl Drop for Recipe {
    fn drop(&mut self) {
        if let Some(both @ Step::Both(..)) = self.step.take() {
            with_stack(|| drop(both));
        }
    }
}
