//! The first pass over the pieces of a module, and the code that stands for those which are skipped.

use rustc_hash::FxHashSet;
use scvc_core::Expr;
use scvc_core::account::{ModuleAccount, ModuleName, Requirement, Role, SkippedPiece};
use scvc_core::source::Span;
use scvc_scalars::read::Text;

use super::Current;
use crate::expand::body::Body;
use crate::expand::faults::fault;
use crate::expand::fill::fill;
use crate::expand::make::{branch, sequence, void};
use crate::expand::module::{ModuleId, Source};
use crate::expand::order::Binds;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::{Change, Syntax};
use crate::read::read_form;

impl Expander<'_> {
    /// A skipped piece takes effect just before the first piece that could run it, or else at the end of the module.
    pub(in crate::expand::module) fn scan_pieces(&mut self, body: &mut Body) -> Result<()> {
        let Some(current) = self.current_account() else { return Ok(()) };
        self.note_declarations(&current);
        let (file, mut reached) = (current.file(), FxHashSet::default());
        let is_own = |piece: &usize| file.account.pieces[*piece].module == current.module;
        let is_skipped = |piece: &usize| is_own(piece) && file.skipped[*piece].is_some();
        for piece in (0..file.skipped.len()).filter(is_own) {
            if !file.account.pieces[piece].is_inert {
                let due = file.account.reach(piece, &mut reached).into_iter().rev().filter(is_skipped);
                due.for_each(|skipped| self.skip_piece(&current, skipped, body));
            }
            if !is_skipped(&piece) && file.account.pieces[piece].role != Role::Declaration {
                self.scan_piece(&current, piece, body)?;
            }
        }
        let others = (0..file.skipped.len()).filter(|piece| is_skipped(piece) && !reached.contains(piece));
        others.for_each(|skipped| self.skip_piece(&current, skipped, body));
        Ok(())
    }

    fn scan_piece(&mut self, current: &Current, piece: usize, body: &mut Body) -> Result<()> {
        let (id, mut own) = ((current.id, piece), body.part());
        self.faults.piece = Some(id);
        own.enqueue(&[self.read_piece(current, piece)?]);
        self.scan(&mut own)?;
        self.faults.piece = None;
        let defined = own.defined.iter().filter_map(|name| self.immediate_binding(name)).collect();
        self.modules.accounts.defined.insert(id, defined);
        body.absorb(own, move |this, expand| {
            this.faults.piece = Some(id);
            let expr = this.recovering(expand)?;
            this.faults.piece = None;
            Ok(expr)
        });
        Ok(())
    }

    fn read_piece(&mut self, current: &Current, piece: usize) -> Result<Syntax> {
        let (file, span) = (current.file(), current.file().span_of(current.id, piece));
        let form = self.read_in_module(current, span)?;
        self.budget.allow_for(form.as_ref());
        Ok(match file.account.pieces[piece].role {
            Role::Export => fill!(span, "(provide $0)", form),
            Role::Clause => fill!(span, "(provide (contract-out $0))", form),
            _ => form,
        })
    }

    fn read_in_module(&self, current: &Current, span: Span) -> Result<Syntax> {
        let mut input = Text { text: &current.file().text[..span.end as usize], offset: span.start as usize };
        let form = read_form(&mut input, current.id)?.ok_or_else(|| fault(span, "scvc cannot read this"))?;
        let scopes: Vec<_> = self.modules.current().found.scopes.iter().collect();
        Ok(scopes.into_iter().rfold(form, |form, scope| Change::adding(scope).on(&form)))
    }

    /// Records the provenance of the module's `require` and `provide` forms, which are never expanded whole.
    fn note_declarations(&mut self, current: &Current) {
        let (account, mut seen) = (&current.file().account, FxHashSet::default());
        let module = &account.modules[current.module];
        let own = account.pieces.iter().filter(|piece| piece.module == current.module);
        for piece in own.filter(|it| matches!(it.role, Role::Declaration | Role::Clause) && seen.insert(it.form.start))
        {
            if let Ok(form) = self.read_in_module(current, piece.form.within(current.id))
                && let Some(head @ ("require" | "provide" | "provide/contract")) = form.head()
            {
                self.note_form(&form, head);
            }
        }
        let mut shares_imports = module.passes_on;
        for Requirement { module: name, path } in &module.requires {
            let required = self.modules.accounts.module_named(name);
            required.inspect(|&id| self.note_import(path.within(current.id), id));
            shares_imports |= required.is_none_or(|id| self.account_of(id).passes_on);
        }
        let path = self.modules.path_of(self.modules.current);
        self.modules.provenance.sharing_imports.extend(shares_imports.then_some(path));
    }

    fn account_of(&self, id: ModuleId) -> &ModuleAccount {
        let Source { file, account, .. } = self.modules[id].source;
        &self.modules.accounts.files[file.0 as usize].account.modules[account.expect("it was found by its account")]
    }

    fn skip_piece(&mut self, current: &Current, piece: usize, body: &mut Body) {
        let (file, span) = (current.file(), current.file().span_of(current.id, piece));
        if let (false, Some(reason)) = (file.is_library, file.skipped[piece].clone()) {
            let (site, is_contract) = (self.site(span), file.account.pieces[piece].is_contract);
            self.program.unseen.pieces.push(SkippedPiece { site, is_contract, reason });
        }
        let current = current.clone();
        body.within = None;
        body.push(Binds::Nothing, span, move |this| this.stand_in(&current, piece, span));
    }

    /// A call of unknown code, with a function that reads each variable which the piece mentions, and one that writes
    /// each that it assigns. Unknown code may call those at any later time.
    fn stand_in(&mut self, current: &Current, piece: usize, span: Span) -> Result<Expr> {
        let own = &current.file().account.pieces[piece];
        let mut mentioned = self.defined_by(current, &own.mentions);
        mentioned.extend(self.imports_in_reach(current, piece)?);
        let mut handed = Vec::new();
        for binding in mentioned {
            if let Binding::Variable(_) | Binding::Contracted(_) | Binding::Free(_) = binding.as_value() {
                let value = self.delayed(|this| this.value_of(&binding, "", span))?;
                handed.push(self.plain_lambda(span, None, Vec::new(), value));
            }
            if let Binding::Struct(_) | Binding::StructType(_) | Binding::Operator(..) = binding {
                self.modules.current_mut().found.escaped.push(binding);
            }
        }
        for binding in self.defined_by(current, &own.assigns) {
            let Binding::Variable(variable) = binding else { continue };
            let value = self.local("value");
            let assignment = self.delayed(|this| this.assign_twins(variable, Expr::Variable(value), span));
            handed.push(self.plain_lambda(span, None, vec![value], assignment));
        }
        if handed.is_empty() && (own.is_inert || current.file().is_library) {
            return Ok(void());
        }
        let callee = self.unseen_code(span);
        let call = sequence(vec![self.plain_call(span, callee, handed), void()]);
        if self.may_change_state(current, piece) {
            return Ok(call);
        }
        // A run, such as that of a counterexample, can then go past it.
        Ok(branch(self.expression(&fill!(span, "(%client-choice)"))?, call, void()))
    }

    fn defined_by(&self, current: &Current, pieces: &[usize]) -> Vec<Binding> {
        let defined = pieces.iter().filter_map(|&piece| self.modules.accounts.defined.get(&(current.id, piece)));
        defined.flatten().cloned().collect()
    }

    /// All the exports of each module that a piece uses. Racket's expansion names them only by their hidden parts.
    fn imports_in_reach(&mut self, current: &Current, piece: usize) -> Result<Vec<Binding>> {
        let (file, mut all) = (current.file(), Vec::new());
        let requires = |name: &ModuleName| {
            file.account
                .lineage(current.module)
                .any(|module| file.account.modules[module].requires.iter().any(|it| it.module == *name))
        };
        let is_itself = |name| self.modules.accounts.module_named(name) == Some(self.modules.current);
        let used = file.account.pieces[piece].uses.iter();
        let used: Vec<_> =
            used.filter(|it| !is_itself(it) && (it.file != file.complete_path || requires(it))).collect();
        for name in used {
            let exports = self.accounted_exports(name)?.unwrap_or_default();
            all.extend(exports.iter().map(|(.., binding)| binding.clone()));
        }
        Ok(all)
    }

    /// Whether running a piece when its module starts may change what the code that was seen does.
    fn may_change_state(&self, current: &Current, piece: usize) -> bool {
        let file = current.file();
        let touches_state = |index: usize| {
            let other = &file.account.pieces[index];
            let is_data = |binding: &Binding| matches!(binding, Binding::Variable(_));
            (!other.is_inert && self.defined_by(current, &[index]).iter().any(is_data))
                || !self.defined_by(current, &other.assigns).is_empty()
                || other.uses.iter().any(|name| name.file != file.complete_path)
        };
        !file.account.pieces[piece].is_inert
            && file.account.reach(piece, &mut FxHashSet::default()).into_iter().any(touches_state)
    }
}
