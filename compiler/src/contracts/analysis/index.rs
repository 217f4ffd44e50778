//! One walk over the program, to find its parts by their numbers.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::Use;
use scvc_core::table::{Implementation, Op, Reflection};
use scvc_core::{Clause, Contract, Expr, Form, Lambda, Operator, Program, SiteId, VarId};

#[derive(Default)]
pub struct Index<'p> {
    pub lambdas: FxHashMap<SiteId, &'p Lambda>,
    pub contracts: FxHashMap<SiteId, &'p Contract>,
    /// The expression that gives each defined or `let`-bound variable its first value.
    pub values: FxHashMap<VarId, &'p Expr>,
    /// The variables of local functions.
    pub functions: FxHashSet<VarId>,
    /// Whether anything gives a number of results other than one.
    pub has_multiple_values: bool,
    /// Whether some contract may put a proxy on mutable data.
    pub has_guards: bool,
    /// The same, for immutable data.
    pub has_lazy_guards: bool,
    /// Whether the program asks values for the contracts on them.
    pub asks_for_attached_contracts: bool,
    /// Whether it asks for what they were made of, so that no wrappers may merge.
    pub looks_below_wrappers: bool,
    /// Whether it may tell a value from a copy.
    pub asks_for_identity: bool,
    /// Each set of keywords that some call passes.
    pub passed_keywords: BTreeSet<Vec<&'p str>>,
    /// Each keyword that a call passes or a contract names.
    pub keywords: BTreeSet<&'p str>,
}

impl<'p> Index<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let mut index = Index::default();
        for form in program.modules.iter().flat_map(|module| &module.body) {
            if let Form::Define(variable, value) = form {
                index.values.insert(*variable, value);
            }
            form.expr().walk(&mut |expr| index.note(expr));
        }
        index
    }

    fn note(&mut self, expr: &'p Expr) {
        match expr {
            Expr::Lambda(lambda) => _ = self.lambdas.insert(lambda.site, lambda),
            Expr::Fix(functions, _) => {
                for (variable, lambda) in functions {
                    self.functions.insert(*variable);
                    self.lambdas.insert(lambda.site, lambda);
                }
            }
            Expr::Let(variable, value, _) => _ = self.values.insert(*variable, value),
            Expr::Contract(site, contract) => {
                self.contracts.insert(*site, contract);
                let step = &contract.meaning.step;
                self.has_guards |= step.any_use(&mut |used| matches!(used, Use::Guard(_)));
                self.has_lazy_guards |= step.any_use(&mut |used| matches!(used, Use::Guard(guard) if guard.is_lazy));
                let keywords = step.cases().into_iter().flatten().flat_map(|case| &case.signature.keywords);
                self.keywords.extend(keywords.map(|(keyword, _)| keyword.as_str()));
            }
            Expr::Call(call) if !call.keywords.is_empty() => {
                let keywords = call.keywords.iter().map(|(keyword, _)| keyword.as_str());
                self.keywords.extend(keywords.clone());
                self.passed_keywords.insert(keywords.collect());
            }
            Expr::Values(_) => self.has_multiple_values = true,
            Expr::Operate(_, Operator::Primitive(row), operands) => {
                self.asks_for_identity |= super::purity::asks_for_identity(row, operands);
                self.has_multiple_values |= row.implementation == Implementation::Intrinsic(Op::ListToValues);
                self.looks_below_wrappers |= row.is(Op::Reflect(Reflection::Below));
                self.asks_for_attached_contracts |=
                    self.looks_below_wrappers || row.is(Op::Reflect(Reflection::Attached));
            }
            _ => {}
        }
    }
}

/// Visits the variables that `expr` itself binds.
pub fn each_binder(expr: &Expr, mut visit: impl FnMut(VarId)) {
    match expr {
        Expr::Lambda(lambda) => lambda.clauses.iter().flat_map(Clause::parameters).for_each(visit),
        Expr::Let(variable, ..) | Expr::Try(_, variable, _) => visit(*variable),
        Expr::Fix(functions, _) => {
            for (variable, lambda) in functions {
                visit(*variable);
                lambda.clauses.iter().flat_map(Clause::parameters).for_each(&mut visit);
            }
        }
        Expr::Receive(receive) => receive.variables.iter().chain(&receive.rest).copied().for_each(visit),
        _ => {}
    }
}

/// The local variables that `lambda` uses but does not bind, in order.
pub(super) fn free_variables(program: &Program, lambda: &Lambda) -> Vec<VarId> {
    let parameters = lambda.clauses.iter().flat_map(Clause::parameters).collect();
    free_in(program, lambda.clauses.iter().map(|clause| &clause.body), parameters)
}

/// The local variables that `exprs` use but do not bind, in order, but for those in `bound`.
pub fn free_in<'e>(
    program: &Program,
    exprs: impl IntoIterator<Item = &'e Expr>,
    mut bound: FxHashSet<VarId>,
) -> Vec<VarId> {
    let mut used = BTreeSet::new();
    for expr in exprs {
        expr.walk(&mut |expr| match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) | Expr::Assign(variable, _) => {
                used.insert(*variable);
            }
            _ => each_binder(expr, |variable| _ = bound.insert(variable)),
        });
    }
    used.into_iter().filter(|variable| !bound.contains(variable) && !program[*variable].module_level).collect()
}
