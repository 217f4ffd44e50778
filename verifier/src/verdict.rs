//! What the verifier found: checks for people to read, and what the compiler may rely on.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{ContractCheck, MonitorId, PartyId, SiteId, VarId};

#[derive(Clone, Debug, Default)]
pub struct Verdicts {
    /// In source order.
    pub checks: Vec<Check>,
    pub residue: Residue,
    pub facts: Facts,
    /// What the user should know besides, such as that the solver died.
    pub warnings: Vec<String>,
}

/// A check as a person counts it: all that one party can be blamed for at one place.
#[derive(Clone, Debug)]
pub struct Check {
    pub kind: CheckKind,
    pub party: PartyId,
    pub span: Span,
    /// The name under contract, or the operation.
    pub subject: String,
    pub expected: String,
    pub status: Status,
    /// Those of the program's checks behind this one that are not proved.
    pub open: Vec<CheckId>,
    /// Whether some run may come to it. One that none does is proved, but says nothing of the code.
    pub is_reached: bool,
    /// Whether it stays at run time. A proved one does if anyone could tell that it was left out.
    pub is_kept: bool,
    /// Whether it is unproved because it is in code that was not seen, or about a value from there.
    pub is_skipped: bool,
    /// Whether it asks that a function ends. Its `kind` is then `Primitive`.
    pub is_termination: bool,
}

/// A caller may match on this without a wildcard, so it never gains a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CheckKind {
    Contract,
    Primitive,
}

/// A check as the program makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CheckId {
    Contract(ContractCheck),
    /// The check of a site that has this index.
    Primitive(SiteId, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// Cannot fail, or cannot be reached.
    Proved,
    /// Running the counterexample made this check fail.
    Fails(Counterexample),
    /// Neither, for this reason.
    Unproved(String),
    /// The duty of a party whose code is unknown.
    Assumed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counterexample {
    /// Source text that shows the fault when appended to the file. Empty if the file shows it alone.
    pub client: String,
    /// What the program must read from standard input.
    pub input: Option<String>,
    /// What unknown code must be: an opaque name or the place of a `•`, and an expression.
    pub unknowns: Vec<(String, String)>,
    /// The error that running it gave.
    pub message: String,
}

/// The checks that must still be made at run time. The default keeps all of them, and so does any
/// residue for sites and monitors that were added after verification.
#[derive(Clone, Debug, Default)]
pub struct Residue {
    /// For each site, a bit for each of its checks that stays.
    pub(crate) sites: Vec<u8>,
    pub(crate) monitors: Vec<Remainder>,
}

/// What is left of a monitor.
#[derive(Clone, Debug, PartialEq)]
pub enum Remainder {
    /// The value needs neither test nor wrapper. The contract is still computed, for its effects.
    Nothing,
    /// Only these checks may fail, have an effect or never end. For a dependent part that includes computing
    /// its contract, and for a recursive contract unfolding it. An `or/c` that is not listed still
    /// selects its branch if a check inside is.
    Only(FxHashSet<ContractCheck>),
    Everything,
}

impl Residue {
    pub fn keeps(&self, site: SiteId, check: usize) -> bool {
        self.sites.get(site.index()).is_none_or(|kept| kept >> check & 1 == 1)
    }

    pub(crate) fn keeps_check(&self, check: CheckId) -> bool {
        match check {
            CheckId::Primitive(site, index) => self.keeps(site, index),
            CheckId::Contract(check) => match self.remainder(check.monitor) {
                Remainder::Nothing => false,
                Remainder::Only(kept) => kept.contains(&check),
                Remainder::Everything => true,
            },
        }
    }

    pub fn remainder(&self, monitor: MonitorId) -> &Remainder {
        self.monitors.get(monitor.index()).unwrap_or(&Remainder::Everything)
    }
}

/// What holds of a value on every run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fact {
    /// An exact integer, within the bounds that are given.
    Integer {
        low: Option<i64>,
        high: Option<i64>,
    },
    Float,
    /// Neither a number that lives in the heap nor anything that `equal?` looks into.
    ComparedByIdentity,
}

/// Facts for the optimiser. Code that has none may be unreachable, or may hold anything.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// Every value that a variable is bound to or assigned.
    pub variables: FxHashMap<VarId, Fact>,
    /// The operand with that index of an `Expr::Operate`, before its checks.
    pub operands: FxHashMap<(SiteId, usize), Fact>,
    /// The result of an `Expr::Operate` or of an `Expr::Call`.
    pub results: FxHashMap<SiteId, Fact>,
}
