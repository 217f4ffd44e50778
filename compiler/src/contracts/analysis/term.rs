//! Terms: what is known of a value, interned so that equal knowledge has one number.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_core::table::Primitive;
use scvc_core::{SiteId, VarId};
use scvc_scalars::Datum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(u32);

impl TermId {
    pub const UNKNOWN: TermId = TermId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Unknown,
    Constant(Literal),
    Absent,
    /// The value of a module-level variable that is never assigned.
    Global(VarId),
    /// The result of a pure primitive, which could be computed again from these operands.
    Computed(SiteId, &'static Primitive, Vec<TermId>),
    /// A closure of the lambda at that site, with its free local variables.
    Closure(SiteId, Vec<(VarId, TermId)>),
    /// A procedure under a function contract.
    Wrapped {
        contract: TermId,
        procedure: TermId,
    },
    /// A value made by the combinator at that site, with a term for each slot.
    Contract(SiteId, Vec<TermId>),
}

/// A constant, compared by identity.
#[derive(Clone, Debug)]
pub struct Literal(pub Arc<Datum>);

impl PartialEq for Literal {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Literal {}

impl Hash for Literal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

pub(super) struct Terms {
    /// Each term with its height.
    rows: Vec<(Term, u32)>,
    numbers: FxHashMap<Term, TermId>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Terms { rows: Vec::new(), numbers: FxHashMap::default() };
        terms.intern(Term::Unknown);
        terms
    }
}

impl Terms {
    pub fn get(&self, id: TermId) -> &Term {
        &self.rows[id.index()].0
    }

    pub fn height(&self, id: TermId) -> u32 {
        self.rows[id.index()].1
    }

    pub fn intern(&mut self, term: Term) -> TermId {
        if let Some(&id) = self.numbers.get(&term) {
            return id;
        }
        let below = match &term {
            Term::Unknown | Term::Constant(_) | Term::Absent | Term::Global(_) => None,
            Term::Computed(_, _, parts) | Term::Contract(_, parts) => parts.iter().map(|&part| self.height(part)).max(),
            Term::Closure(_, captured) => captured.iter().map(|&(_, value)| self.height(value)).max(),
            Term::Wrapped { contract, procedure } => Some(self.height(*contract).max(self.height(*procedure))),
        };
        let id = TermId(self.rows.len() as u32);
        self.rows.push((term.clone(), below.map_or(0, |height| height + 1)));
        self.numbers.insert(term, id);
        id
    }
}
