//! Code for contracts. Each constructor's meaning is written once, against a [`Held`] contract:
//! the more its term says, the more direct the code. The same generator makes the methods by which
//! a contract that is built at run time interprets itself.

mod call;
mod container;
mod copy;
mod examine;
mod function;
mod keywords;
mod monitor;
mod name;
mod recursive;
mod rewrite;
mod step;
mod value;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Form, Lambda, SiteId, VarId};
use scvc_verifier::Residue;

use self::step::Step;
use super::analysis::{Analysis, Duty, Made, Policy, Shape, Term, TermId};
use super::code::{Code, IntoExpr, after, exprs};
use super::proxy::Proxied;
use crate::backend::Instrument;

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
    proxied: RefCell<Proxied>,
}

/// A module-level definition that is generated once and shared.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Routine {
    Test(TermId),
    Fault(TermId, Duty),
    Monitor(TermId, Duty),
    Checker(TermId, Policy),
    Access(TermId, Policy),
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

impl Parties {
    fn swapped(self) -> Parties {
        Parties { supplier: self.user, user: self.supplier }
    }
}

/// A contract in a slot, with what is to be done with it.
struct Task {
    held: Held,
    duty: Duty,
    /// How blame gets here from the contract around it, unless blame already points here.
    step: Option<Step>,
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
    pub fn finish(self) -> (Vec<Form>, Proxied) {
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

    /// The constructor of a contract that is known to have one.
    fn made(&self, held: &Held) -> Made<'p> {
        let Shape::Made(made) = self.analysis.shape(held.term) else { unreachable!("only constructors have parts") };
        made
    }

    fn part(&self, whole: &Held, index: usize) -> Held {
        let fetch = || self.code.support("contract-part", exprs![whole.value.clone(), index]);
        self.hold(self.made(whole).parts[index], fetch)
    }

    /// What `policy` asks for the part with that index, if anything.
    fn task(&self, whole: &Held, index: usize, policy: &Policy) -> Option<Task> {
        let step = step::into_part(&self.analysis, &self.made(whole), index);
        self.task_for(self.part(whole, index), step, policy)
    }

    fn task_for(&self, held: Held, step: Step, policy: &Policy) -> Option<Task> {
        let duty = self.analysis.duty(policy, step.slot, held.term)?;
        Some(Task { held, duty, step: Some(step) })
    }

    /// The value of a predicate, of a contract that is unknown, or of the function in a slot.
    fn value(&self, held: &Held) -> Expr {
        held.value.clone().unwrap_or_else(|| self.recompute(held.term))
    }

    /// In a counting build, makes `code` count as a run of the check in `slot`.
    fn counted(&self, slot: Option<SiteId>, code: Expr) -> Expr {
        let Some(slot) = slot.filter(|_| self.instrument == Instrument::Count) else { return code };
        let failure = self.code.primitive("raise", exprs![false]);
        after(vec![value::assertion(self.code.site_like(slot), "a contract", true.expr(), failure)], code)
    }
}

impl Task {
    /// The slot whose own check this task makes.
    fn checked_slot(&self) -> Option<SiteId> {
        self.step.as_ref().filter(|_| self.duty.own).map(|step| step.slot)
    }

    /// The same check, made by the contract that this one stands for.
    fn delegated(held: Held, duty: &Duty) -> Task {
        Task { held, duty: duty.clone(), step: None }
    }
}
