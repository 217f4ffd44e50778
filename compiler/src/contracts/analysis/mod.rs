//! What is known of each contract before the program runs.
//!
//! A small partial evaluator turns the expression in a slot into a [`Term`]. The other files answer
//! questions about terms: their steps, whether they are pure, and what work the verifier has left
//! in them. No answer but the last depends on the verifier, so `-O` cannot change a message.

mod index;
mod known;
mod policy;
mod purity;
mod resolve;
mod tail;
mod term;

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::Step;
use scvc_core::{Program, Property, VarId};

pub use self::index::{Index, each_binder, free_in};
pub use self::known::{Known, Made, Reading};
use self::policy::Reach;
pub use self::policy::{Duty, Policy};
use self::purity::Identity;
pub use self::resolve::{Environment, each_tail_mut};
use self::term::Terms;
pub use self::term::{Term, TermId};

type Memo<Key, Value> = RefCell<FxHashMap<Key, Value>>;

pub struct Analysis<'p> {
    pub program: &'p Program,
    pub index: Index<'p>,
    terms: RefCell<Terms>,
    definitions: Memo<VarId, TermId>,
    branches: Memo<TermId, Vec<TermId>>,
    computed: Memo<(TermId, usize), TermId>,
    properties: Memo<(TermId, Property), Option<bool>>,
    steps: Memo<(TermId, Reading), Rc<Step>>,
    closed: Memo<TermId, bool>,
    checkable: Memo<TermId, bool>,
    pure: Memo<(TermId, Reading, Identity), bool>,
    returns_itself: Memo<TermId, bool>,
    reach: Memo<TermId, Rc<Reach>>,
}

impl<'p> Analysis<'p> {
    pub fn new(program: &'p Program) -> Self {
        Analysis {
            program,
            index: Index::new(program),
            terms: RefCell::default(),
            definitions: Memo::default(),
            branches: Memo::default(),
            computed: Memo::default(),
            properties: Memo::default(),
            steps: Memo::default(),
            closed: Memo::default(),
            checkable: Memo::default(),
            pure: Memo::default(),
            returns_itself: Memo::default(),
            reach: Memo::default(),
        }
    }

    pub fn term(&self, id: TermId) -> Term {
        self.terms.borrow().get(id).clone()
    }

    fn intern(&self, term: Term) -> TermId {
        self.terms.borrow_mut().intern(term)
    }
}

fn remembered<Key: Copy + Eq + Hash, Value: Clone>(
    memo: &Memo<Key, Value>,
    term: Key,
    compute: impl FnOnce() -> Value,
) -> Value {
    if let Some(known) = memo.borrow().get(&term) {
        return known.clone();
    }
    let value = compute();
    memo.borrow_mut().insert(term, value.clone());
    value
}

/// Whether a property holds of `root` and of all that it rests on, cycles included. `rests_on` gives
/// `None` for a term that lacks the property by itself.
fn holds_throughout<Key: Copy + Eq + Hash>(
    memo: &Memo<Key, bool>,
    root: Key,
    rests_on: impl Fn(Key) -> Option<Vec<Key>>,
) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
    while let Some(term) = pending.pop() {
        let known = memo.borrow().get(&term).copied();
        if known == Some(true) || !seen.insert(term) {
            continue;
        }
        let Some(others) = known.is_none().then(|| rests_on(term)).flatten() else {
            memo.borrow_mut().extend([(term, false), (root, false)]);
            return false;
        };
        pending.extend(others);
    }
    memo.borrow_mut().extend(seen.into_iter().map(|term| (term, true)));
    true
}
