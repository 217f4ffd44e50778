//! What is known of each contract before the program runs.
//!
//! A small partial evaluator turns the expression in a slot into a [`Term`]. The other files answer
//! questions about terms: their shape, whether they are pure, and what work the verifier has left
//! in them. No answer but the last depends on the verifier, so `-O` cannot change a message.

mod duty;
mod index;
mod purity;
mod resolve;
mod shape;
mod signature;
mod term;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Program, VarId};

use self::duty::Reach;
pub use self::duty::{Duty, Policy, Turn};
pub use self::index::{Index, each_binder, free_in};
pub use self::resolve::{Environment, each_tail_mut};
pub use self::shape::{Flatness, Made, Shape};
pub use self::signature::{Position, Signature};
use self::term::Terms;
pub use self::term::{Term, TermId};

type Memo<Key, Value> = RefCell<FxHashMap<Key, Value>>;

pub struct Analysis<'p> {
    pub program: &'p Program,
    pub index: Index<'p>,
    terms: RefCell<Terms>,
    definitions: Memo<VarId, TermId>,
    branches: Memo<TermId, Vec<TermId>>,
    unfoldings: Memo<TermId, TermId>,
    flatness: Memo<TermId, Flatness>,
    closed: Memo<TermId, bool>,
    checkable: Memo<TermId, bool>,
    pure: Memo<TermId, bool>,
    containerless: Memo<TermId, bool>,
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
            unfoldings: Memo::default(),
            flatness: Memo::default(),
            closed: Memo::default(),
            checkable: Memo::default(),
            pure: Memo::default(),
            containerless: Memo::default(),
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

fn remembered<Value: Clone>(memo: &Memo<TermId, Value>, term: TermId, compute: impl FnOnce() -> Value) -> Value {
    if let Some(known) = memo.borrow().get(&term) {
        return known.clone();
    }
    let value = compute();
    memo.borrow_mut().insert(term, value.clone());
    value
}

/// Whether a property holds of `root` and of all that it rests on, cycles included. `rests_on` gives
/// `None` for a term that lacks the property by itself.
fn holds_throughout(memo: &Memo<TermId, bool>, root: TermId, rests_on: impl Fn(TermId) -> Option<Vec<TermId>>) -> bool {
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
