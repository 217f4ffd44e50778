//! Code for contracts, from the monitor language. It is written against a [`Held`] contract: the more its term says,
//! the more direct the code. The same generator makes the methods by which a contract that is built at run time
//! interprets itself.

mod apply;
mod compute;
mod copy;
mod data;
mod frame;
mod invoke;
mod keywords;
mod message;
mod rewrite;
mod value;
mod wrapper;

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::{Collection, Position};
use scvc_core::{Expr, Form, Lambda, SiteId, VarId};
use scvc_scalars::Datum;
use scvc_verifier::Residue;

use super::analysis::{Analysis, Duty, Known, Made, Term, TermId};
use super::code::{Code, IntoExpr, after, exprs, number};
use crate::backend::{Instrument, TIMING_MARKS};

pub(super) struct Generator<'p> {
    analysis: Analysis<'p>,
    code: &'p Code<'p>,
    residue: &'p Residue,
    instrument: Instrument,
    routines: RefCell<FxHashMap<Routine, VarId>>,
    definitions: RefCell<Vec<Form>>,
    /// The monitoring methods that contract values name, which are written only if some are called.
    promised: RefCell<Vec<(VarId, TermId)>>,
    interprets: Cell<bool>,
    /// The data that may be behind a proxy.
    proxied: RefCell<FxHashSet<Collection>>,
}

/// A module-level definition that is generated once and shared.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Routine {
    Test(TermId),
    Fault(TermId, Duty),
    Monitor(TermId, Duty),
    /// The code of a wrapper or of a proxy.
    Guard(TermId, Duty),
    Name(TermId),
    Copy(TermId),
    Unfold(TermId),
    Method(TermId),
}

/// A contract as generated code sees it.
#[derive(Clone)]
struct Held {
    term: TermId,
    /// Gives its value at run time, cheaply and without effect. A closed term needs none.
    value: Option<Expr>,
}

/// The variables that hold whom to blame for a value, and for its use.
#[derive(Clone, Copy)]
struct Parties {
    supplier: VarId,
    user: VarId,
}

impl<'p> Generator<'p> {
    pub fn new(analysis: Analysis<'p>, code: &'p Code<'p>, residue: &'p Residue, instrument: Instrument) -> Self {
        Generator {
            analysis,
            code,
            residue,
            instrument,
            routines: RefCell::default(),
            definitions: RefCell::default(),
            promised: RefCell::default(),
            interprets: Cell::new(false),
            proxied: RefCell::default(),
        }
    }

    /// The definitions that the rewritten program needs, and the data that they may put proxies on.
    pub fn finish(self) -> (Vec<Form>, FxHashSet<Collection>) {
        loop {
            let Some((method, term)) = self.promised.borrow_mut().pop() else { break };
            let value = if self.interprets.get() { self.monitoring_method(term).expr() } else { false.expr() };
            self.definitions.borrow_mut().push(Form::Define(method, value));
        }
        // Only definitions that are not functions read others as they run.
        let mut definitions = self.definitions.into_inner();
        definitions.sort_by_key(|form| !matches!(form.expr(), Expr::Lambda(_)));
        (definitions, self.proxied.into_inner())
    }

    fn define(&self, name: &str, value: Expr) -> VarId {
        let variable = self.code.global(name);
        self.definitions.borrow_mut().push(Form::Define(variable, value));
        variable
    }

    /// The variable exists before the function is written, so that recursive contracts tie the knot.
    fn routine(&self, routine: Routine, name: &str, write: impl FnOnce() -> Lambda) -> VarId {
        if let Some(&known) = self.routines.borrow().get(&routine) {
            return known;
        }
        let variable = self.code.global(name);
        self.routines.borrow_mut().insert(routine, variable);
        let function = write();
        self.definitions.borrow_mut().push(Form::Define(variable, function.expr()));
        variable
    }

    /// `fetch` gives the value, and is used only if the term does not say enough.
    fn hold(&self, term: TermId, fetch: impl FnOnce() -> Expr) -> Held {
        let seen = self.analysis.look(term);
        let value = match self.analysis.term(term) {
            _ if self.analysis.is_closed(seen) => None,
            Term::Global(variable) => Some(variable.expr()),
            _ => Some(fetch()),
        };
        Held { term: seen, value }
    }

    /// The same contract inside a routine, which is given its value in `parameter`.
    fn received(&self, held: &Held, parameter: VarId) -> Held {
        Held { term: held.term, value: held.value.as_ref().map(|_| parameter.expr()) }
    }

    /// A contract whose meaning is known.
    fn made(&self, held: &Held) -> Made<'p> {
        let Known::Made(made) = self.analysis.known(held.term) else { unreachable!("a combinator made it") };
        made
    }

    fn slot(&self, whole: &Held, index: usize) -> Held {
        let fetch = || self.code.support("contract-part", exprs![whole.value.clone(), index]);
        match self.made(whole).parts[index] {
            term if whole.value.is_none() && !self.analysis.is_closed(term) => Held { term, value: None },
            term => self.hold(term, fetch),
        }
    }

    /// The value of a predicate, of a contract that is unknown, or of the function in a slot.
    fn value(&self, held: &Held) -> Expr {
        held.value.clone().unwrap_or_else(|| self.recompute(held.term))
    }

    /// In a build that counts or times checks, makes `code` a run of the check in `slot`.
    fn counted(&self, slot: Option<SiteId>, code: Expr) -> Expr {
        let mark =
            |site, words| value::assertion(site, words, true.expr(), self.code.primitive("raise", exprs![false]));
        match (slot, self.instrument) {
            (Some(slot), Instrument::Count) => after(vec![mark(self.code.site_like(slot), "a contract")], code),
            (Some(slot), Instrument::Time) => {
                let site = self.code.site_like(slot);
                let [begin, end] = TIMING_MARKS.map(|words| mark(site, words));
                after(vec![begin], self.code.with("checked", code, |checked| after(vec![end], checked.expr())))
            }
            _ => code,
        }
    }
}

/// The way to a position, for the support code: a list of its check and its lines.
fn way(position: &Position) -> Expr {
    let lines = position.lines.iter().cloned().map(Datum::String);
    Datum::List([number(position.check.index())].into_iter().chain(lines).collect()).expr()
}
