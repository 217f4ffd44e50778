//! Attaching contracts to values at the boundary of a module.
//!
//! As in Racket, an export's contract is computed once, at the end of its module, and tested there.
//! Each module that uses the name monitors the value for itself, just before its first form that
//! mentions the name.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_core::{Expr, Form, Monitor, MonitorId, MonitorKind, Party, PartyId, Slot, VarId};

use crate::expand::body::Body;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};

/// A contract that is kept in a variable, with all of its monitors but the negative party.
#[derive(Clone)]
pub struct Guard {
    pub contract: VarId,
    /// Where the contract is written.
    pub span: Span,
    pub monitor: Monitor,
}

/// An export with a contract.
pub struct Contracted {
    guard: Guard,
    value: VarId,
    /// The value as monitored for the unknown client.
    pub for_client: VarId,
}

/// The contracted names that a module has used.
#[derive(Default)]
pub struct Imports {
    /// From [`Contracted::for_client`] to the value as monitored for this module.
    monitored: FxHashMap<VarId, VarId>,
    definitions: Vec<Form>,
}

impl Imports {
    pub fn take_definitions(&mut self) -> Vec<Form> {
        std::mem::take(&mut self.definitions)
    }
}

impl Expander<'_> {
    pub(super) fn monitor(&mut self, monitor: Monitor, slot: Slot, value: Expr, parties: Vec<Expr>) -> Expr {
        self.program.monitors.push(monitor);
        Expr::Monitor(MonitorId(self.program.monitors.len() as u32 - 1), Box::new(slot), Box::new(value), parties)
    }

    pub(super) fn monitor_between(&self, [positive, negative]: [PartyId; 2], name: &str, span: Span) -> Monitor {
        Monitor {
            name: name.into(),
            span: self.user_span(span),
            positive,
            negative,
            opaque: false,
            kind: MonitorKind::Boundary,
        }
    }

    pub(in crate::expand) fn guarded(&mut self, guard: &Guard, negative: PartyId, value: Expr) -> Expr {
        let contract = self.reference(guard.contract, guard.span);
        let slot = Slot { site: self.program.new_site(guard.span, guard.monitor.positive), contract, context: None };
        self.monitor(Monitor { negative, ..guard.monitor.clone() }, slot, value, Vec::new())
    }

    /// Adds the definition of a contract for `name` to the module.
    pub(in crate::expand) fn define_guard(
        &mut self,
        name: &str,
        at: Span,
        span: Span,
        body: &mut Body,
        contract: impl FnOnce(&mut Expander) -> Result<Expr> + 'static,
    ) -> Guard {
        let contract = self.define_hidden(&format!("{name}/contract"), span, body, contract);
        let monitor = self.monitor_between([self.here.party, PartyId::CLIENT], name, at);
        Guard { contract, span, monitor }
    }

    /// Adds what exporting `binding` under a contract takes to the module, and gives the export.
    pub(in crate::expand) fn define_export(&mut self, guard: Guard, binding: Binding, body: &mut Body) -> Binding {
        let (name, span) = (guard.monitor.name.clone(), guard.monitor.span);
        let (bare, contract) = (binding.clone(), guard.span);
        // Clients get the value that a variable has now, whatever it is changed to later.
        let value = self.define_hidden(&name, span, body, move |this| this.new_procedure_or_value(&binding, span));
        self.snapshots.insert(value);
        let for_client = self.define_hidden(&name, span, body, {
            let guard = guard.clone();
            move |this| {
                let value = this.reference(value, span);
                Ok(this.guarded(&guard, PartyId::CLIENT, value))
            }
        });
        let export = Binding::Contracted(Rc::new(Contracted { guard, value, for_client }));
        self.index_contract(&bare, &export, contract);
        export
    }

    pub(super) fn new_procedure_or_value(&mut self, binding: &Binding, span: Span) -> Result<Expr> {
        if self.is_known_procedure(binding)? {
            self.new_procedure(binding, span)
        } else {
            self.value_of(binding, "this name", span)
        }
    }

    pub(in crate::expand) fn monitored_import(&mut self, export: &Contracted, span: Span) -> Expr {
        if let Some(&variable) = self.here.imports.monitored.get(&export.for_client) {
            return Expr::Variable(variable);
        }
        let variable = self.program.new_variable(export.guard.monitor.name.clone(), true);
        let value = self.reference(export.value, span);
        let value = self.guarded(&export.guard, self.here.party, value);
        self.here.imports.monitored.insert(export.for_client, variable);
        self.here.imports.definitions.push(Form::Define(variable, value));
        Expr::Variable(variable)
    }

    pub(in crate::expand) fn new_party(&mut self, name: String) -> PartyId {
        self.program.parties.push(Party { name, unknown: self.is_in_installed_library() });
        PartyId(self.program.parties.len() as u32 - 1)
    }
}
