//! One run of one task: evaluating expressions and calling functions on symbolic values.

mod arguments;
mod arity;
mod call;
mod dispatch;
mod expression;
mod flow;
mod global;
mod inline;
mod suspension;
mod variable;

pub(super) use arguments::{Arguments, Signature};
pub(super) use arity::covers;
pub(super) use flow::Rows;
pub(super) use global::Equations;
use rustc_hash::FxHashMap;
use scvc_core::{SiteId, VarId};
pub(super) use suspension::Requests;

use crate::domain::{AbstractValue, Kinds};
use crate::engine::heap::{Address, Frame, Origin, Reader, Thresholds, Value, Widening};
use crate::engine::tasks::TaskId;
use crate::engine::termination::Trace;
use crate::level::Level;

/// What running some code may do besides giving a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// Whether it may raise, by a check that fails or otherwise.
    pub may_raise: bool,
    /// Whether it may write, print or call unknown code.
    pub has_side_effect: bool,
    /// Whether some of that is by checks of results that tail calls may share.
    pub has_shared_effect: bool,
    /// Whether it may give another result for the same arguments.
    pub impure: bool,
    /// The [bits](Address::bit) of the containers that it may write.
    pub writes: u64,
    /// The [bits](Requests) of what it may suspend with.
    pub requests: u64,
    /// Whether it may return twice, or leave for another continuation.
    pub may_jump: bool,
    /// Whether it may ask if it was called in tail position of a continuation mark.
    pub reads_mark: bool,
    /// Whether it may mark a place as assigned.
    pub assigns: bool,
}

impl Effects {
    pub fn add_side_effect(&mut self) {
        (self.has_side_effect, self.impure) = (true, true);
    }

    /// Whether anyone could tell that the code ran, given that it ends.
    pub fn is_observable(self) -> bool {
        self.may_raise || self.has_side_effect
    }

    /// Adds the effects of other code, and tells whether any is new.
    pub fn add(&mut self, other: Effects) -> bool {
        let before = *self;
        self.may_raise |= other.may_raise;
        self.has_side_effect |= other.has_side_effect;
        self.has_shared_effect |= other.has_shared_effect;
        self.impure |= other.impure;
        self.writes |= other.writes;
        self.requests |= other.requests;
        self.may_jump |= other.may_jump;
        self.reads_mark |= other.reads_mark;
        self.assigns |= other.assigns;
        *self != before
    }
}

/// The coarse sort of a result. Callers are likely to branch on it, so results of different classes
/// are kept apart, each with what is known on its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    True,
    False,
    Null,
    Rejected,
    /// Anything but false.
    Truthy,
    Mixed,
}

impl Class {
    pub fn of(kinds: Kinds) -> Class {
        match kinds {
            Kinds::TRUE => Class::True,
            Kinds::FALSE => Class::False,
            Kinds::NULL => Class::Null,
            Kinds::REJECTED => Class::Rejected,
            _ if kinds.contains(Kinds::FALSE) => Class::Mixed,
            _ => Class::Truthy,
        }
    }
}

pub struct Run {
    pub reader: Reader,
    pub level: Level,
    pub values: Vec<Origin>,
    /// The module-level variables that it has read.
    pub globals: FxHashMap<VarId, Value>,
    pub frame: Frame,
    /// The latest site that it came to.
    pub site: SiteId,
    /// How many paths may come from the present one.
    pub allowance: usize,
    inlined: Vec<inline::Inlined>,
    /// The contracts that are being checked, outermost first.
    pub contracts: Vec<Address>,
    /// How many combinators it has applied.
    pub combinators: usize,
    /// How many monitors are at work.
    pub monitoring: usize,
    /// How many wrappers that take any call are at work.
    pub forwarding: usize,
    /// How many escaping functions are being tried, one inside the other.
    pub havocking: usize,
    pub fuel: usize,
    pub effects: Effects,
    pub thresholds: Thresholds,
    pub steps: u64,
    /// Whether the client has come here by calling a required file itself. See `unknown::direct`.
    pub is_direct: bool,
    pub trace: Trace,
}

impl Run {
    pub fn new(reader: Reader, level: Level, frame: Frame, thresholds: Thresholds) -> Run {
        let fixed = |kind| Origin::of(AbstractValue::of(kind));
        Run {
            reader,
            level,
            values: Value::FIXED.map(fixed).into(),
            globals: FxHashMap::default(),
            frame,
            site: SiteId(0),
            allowance: level.width,
            inlined: Vec::new(),
            contracts: Vec::new(),
            combinators: 0,
            monitoring: 0,
            forwarding: 0,
            havocking: 0,
            fuel: level.inline_fuel,
            effects: Effects::default(),
            thresholds,
            steps: 0,
            is_direct: false,
            trace: Trace::default(),
        }
    }

    /// The state between runs.
    pub fn idle(level: Level) -> Run {
        Run::new(Reader { task: TaskId::NONE, run: 0 }, level, Frame::default(), Thresholds::default())
    }

    pub fn add_threshold(&mut self, at: f64) {
        const MOST_THRESHOLDS: usize = 24;
        self.thresholds.add(at, MOST_THRESHOLDS);
    }

    pub fn widening<'a>(&'a self, all_thresholds: &'a Thresholds, computed: bool) -> Widening<'a> {
        let Level { delay, patience, .. } = self.level;
        Widening { run: self.reader.run, computed, delay, patience, own_thresholds: &self.thresholds, all_thresholds }
    }
}
