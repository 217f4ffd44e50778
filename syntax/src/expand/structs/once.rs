//! Finding the `struct` forms that stand in a function and yet run at most once, as in a `main`.
//!
//! Such a form needs no check that an instance comes from the same run. That is known only of the whole program, so a
//! program that has one is expanded a second time, with the form taken as static.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{Exported, Expr, Form, Lambda, Module, VarId};

use crate::expand::Expander;

#[derive(Default)]
struct Search<'p> {
    /// How often each variable is named. An export counts as any number of times.
    mentions: FxHashMap<VarId, usize>,
    functions: FxHashMap<VarId, &'p Lambda>,
    /// The variables that code which runs at most once binds.
    bound: FxHashSet<VarId>,
}

impl<'p> Search<'p> {
    fn note(&mut self, expr: &'p Expr) {
        match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) | Expr::Assign(variable, _) => {
                *self.mentions.entry(*variable).or_default() += 1;
            }
            Expr::Fix(functions, _) => self.functions.extend(functions.iter().map(|(name, lambda)| (*name, lambda))),
            _ => {}
        }
    }

    /// Goes through code that runs at most once, and into each function that only it calls, in one place.
    fn enter(&mut self, expr: &'p Expr) {
        let mut waiting = vec![expr];
        while let Some(expr) = waiting.pop() {
            match expr {
                Expr::Lambda(_) => {}
                Expr::Fix(_, body) => waiting.push(body),
                _ => expr.each_child(|child| waiting.push(child)),
            }
            match expr {
                Expr::Let(variable, ..) => _ = self.bound.insert(*variable),
                Expr::Call(call) if let Expr::Variable(callee) | Expr::EarlyVariable(_, callee) = call.callee => {
                    let function = self.functions.get(&callee).filter(|_| self.mentions[&callee] == 1);
                    waiting.extend(function.into_iter().flat_map(|it| &it.clauses).map(|clause| &clause.body));
                }
                _ => {}
            }
        }
    }
}

impl Expander<'_> {
    pub(in crate::expand) fn structs_that_run_once(&self, modules: &[Module]) -> FxHashSet<Span> {
        let generative = &self.prelude.types.generative;
        let (mut search, forms) = (Search::default(), modules.iter().flat_map(|module| &module.body));
        for form in forms.clone().filter(|_| !generative.is_empty()) {
            if let Form::Define(variable, Expr::Lambda(lambda)) = form {
                search.functions.insert(*variable, lambda);
            }
            form.expr().walk(&mut |expr| search.note(expr));
        }
        for export in modules.iter().flat_map(|module| &module.reachable) {
            if let Exported::Variable(variable) = export {
                search.mentions.insert(*variable, usize::MAX);
            }
        }
        forms.filter(|_| !generative.is_empty()).for_each(|form| search.enter(form.expr()));
        // A macro may write one form in several places.
        let repeated = generative.iter().filter(|(_, descriptor)| !search.bound.contains(descriptor));
        let repeated: FxHashSet<Span> = repeated.map(|(span, _)| *span).collect();
        generative.iter().map(|(span, _)| *span).filter(|span| !repeated.contains(span)).collect()
    }
}
