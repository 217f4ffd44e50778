//! Each form of a module runs in a prompt. Only those that may suspend are given one.
//!
//! As in Racket, printing the results and defining the variable happen inside the prompt, so a continuation that was
//! captured in a form does them again.

use rustc_hash::FxHashSet;
use scvc_core::suspension::{Suspending, runs_contracts};
use scvc_core::{Call, Combinator, Expr, Form, Module, PartyId, Receive, VarId};
use scvc_scalars::Datum;

use crate::expand::fill::built_in;
use crate::expand::make::{bind, branch, constant, sequence};
use crate::expand::prelude::NOWHERE;
use crate::expand::{Dialect, Expander, Here, Result};

/// The prelude's functions that the prompts call.
pub struct Helpers {
    finish: Expr,
    print: Expr,
    defined_again: Expr,
    skipped: Expr,
}

impl Expander<'_> {
    /// Reaches the helpers, if the program needs any prompts.
    pub(in crate::expand) fn prompt_helpers(&mut self) -> Result<Option<Helpers>> {
        if !self.has_feature("suspensions") {
            return Ok(None);
        }
        self.here = Here::new(PartyId::LIBRARY, Dialect::Racket, false);
        let mut helper = |name| self.expression(&built_in(name, NOWHERE));
        Ok(Some(Helpers {
            finish: helper("%finish-form")?,
            print: helper("%print-form-results")?,
            defined_again: helper("%defined-again")?,
            skipped: helper("%definition-skipped")?,
        }))
    }

    pub(in crate::expand) fn add_prompts(&mut self, modules: &mut [Module], helpers: &Helpers) {
        let forms = modules.iter().flat_map(|module| &module.body);
        let suspending = Suspending::of(&self.program, forms, runs_contracts);
        let mut wrappers = FxHashSet::default();
        for form in modules.iter_mut().filter(|it| it.party != PartyId::LIBRARY).flat_map(|module| &mut module.body) {
            if let Form::Define(variable, contract) = form
                && only_wraps(contract, &wrappers)
                && !self.program[*variable].assigned
            {
                wrappers.insert(*variable);
            }
            let may_suspend = match form.expr() {
                Expr::Monitor(_, slot, value, parties) if only_wraps(&slot.contract, &wrappers) => {
                    [&slot.contract, value].into_iter().chain(parties).any(|part| suspending.may_suspend(part))
                }
                other => suspending.may_suspend(other),
            };
            // Printing runs the guards of what it prints.
            if may_suspend || matches!(form, Form::Print(_)) {
                *form = self.with_prompt(std::mem::replace(form, Form::Run(Expr::Absent)), helpers);
            }
        }
    }

    fn with_prompt(&mut self, form: Form, helpers: &Helpers) -> Form {
        let span = Default::default();
        match form {
            Form::Run(expr) => Form::Run(self.prompt(expr, helpers)),
            Form::Print(producer) => {
                let (results, callee) = (self.local("results"), helpers.print.clone());
                let (site, arguments) = (self.site(span), vec![Expr::Variable(results)]);
                let body =
                    Expr::Call(Box::new(Call { site, callee, arguments, keywords: vec![], spread: true, mark: None }));
                let receive = Receive { site: self.site(span), variables: vec![], rest: Some(results), producer, body };
                Form::Run(self.prompt(Expr::Receive(Box::new(receive)), helpers))
            }
            Form::Define(variable, expr) => Form::Define(variable, self.definition_in_prompt(variable, expr, helpers)),
        }
    }

    /// The value waits in a variable until the prompt has ended.
    fn definition_in_prompt(&mut self, variable: VarId, expr: Expr, helpers: &Helpers) -> Expr {
        let span = Default::default();
        let [waiting, value, result] = ["waiting", "value", "result"].map(|name| self.local(name));
        self.program.variables[waiting.index()].assigned = true;
        let name = || vec![constant(Datum::Symbol(self.program[variable].name.clone()))];
        let (again, skipped) = (name(), name());
        let keep = || Expr::Assign(waiting, Box::new(Expr::Variable(value)));
        let again = match self.program[variable].assigned {
            true => sequence(vec![keep(), Expr::Assign(variable, Box::new(Expr::Variable(value)))]),
            false => self.plain_call(span, helpers.defined_again.clone(), again),
        };
        let is_first = self.primitive(span, "%absent?", vec![Expr::Variable(waiting)]);
        let run = self.prompt(bind(value, expr, branch(is_first, keep(), again)), helpers);
        let is_skipped = self.primitive(span, "%absent?", vec![Expr::Variable(result)]);
        let given = branch(is_skipped, self.plain_call(span, helpers.skipped.clone(), skipped), Expr::Variable(result));
        bind(waiting, Expr::Absent, sequence(vec![run, bind(result, Expr::Variable(waiting), given)]))
    }

    fn prompt(&mut self, body: Expr, helpers: &Helpers) -> Expr {
        let span = Default::default();
        let thunk = self.plain_lambda(span, None, Vec::new(), body);
        let outcome = self.primitive(span, "%delimit", vec![thunk]);
        self.plain_call(span, helpers.finish.clone(), vec![outcome])
    }
}

/// Whether it is a function contract, which runs none of the program's code when it is attached.
fn only_wraps(contract: &Expr, wrappers: &FxHashSet<VarId>) -> bool {
    match contract {
        Expr::Contract(_, contract) => matches!(contract.combinator, Combinator::Function(_)),
        Expr::Variable(variable) => wrappers.contains(variable),
        _ => false,
    }
}
