//! Closed terms as expressions. A closure becomes a copy of its lambda, with what it captured
//! written in. A copy keeps its sites, so what was proved of the original holds of it.

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Lambda, Operator, VarId};

use super::{Generator, Routine};
use crate::contracts::analysis::{Environment, Term, TermId, each_binder};
use crate::contracts::code::{Code, IntoExpr};

impl Generator<'_> {
    /// An expression for a closed term that is not made by a constructor.
    pub(super) fn recompute(&self, term: TermId) -> Expr {
        match self.analysis.term(term) {
            Term::Constant(literal) => Expr::Constant(literal.0),
            Term::Absent => Expr::Absent,
            Term::Global(variable) => variable.expr(),
            Term::Computed(site, row, operands) => {
                let operands = operands.into_iter().map(|operand| self.recompute(operand)).collect();
                Expr::Operate(site, Operator::Primitive(row), operands)
            }
            Term::Closure(site, captured) => {
                let copy =
                    || self.copy(self.analysis.index.lambdas[&site], &captured, |body| self.rewrite(body, &captured));
                self.routine(Routine::Copy(term), "predicate", copy).expr()
            }
            Term::Unknown | Term::Wrapped { .. } | Term::Contract(..) => unreachable!("its value is held"),
        }
    }

    /// A copy of `lambda` with variables of its own, after `change` has been at each body.
    pub(super) fn copy(&self, lambda: &Lambda, captured: &Environment, change: impl Fn(&mut Expr)) -> Lambda {
        let mut lambda = lambda.clone();
        lambda.clauses.iter_mut().for_each(|clause| change(&mut clause.body));
        let values = captured.iter().map(|&(variable, term)| (variable, self.recompute(term))).collect();
        let mut copy = lambda.expr();
        let mut renamed = FxHashMap::default();
        copy.walk(&mut |expr| each_binder(expr, |old| _ = renamed.insert(old, self.code.variable_like(old))));
        Renaming { code: self.code, renamed, values }.apply(&mut copy);
        let Expr::Lambda(lambda) = copy else { unreachable!("renaming keeps the form") };
        *lambda
    }
}

struct Renaming<'c, 'p> {
    code: &'c Code<'p>,
    renamed: FxHashMap<VarId, VarId>,
    values: FxHashMap<VarId, Expr>,
}

impl Renaming<'_, '_> {
    fn apply(&self, expr: &mut Expr) {
        match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) if self.values.contains_key(variable) => {
                *expr = self.values[variable].clone();
                return;
            }
            Expr::Variable(variable)
            | Expr::EarlyVariable(_, variable)
            | Expr::Assign(variable, _)
            | Expr::Let(variable, ..)
            | Expr::Try(_, variable, _) => self.variable(variable),
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Fix(functions, _) => {
                for (variable, lambda) in functions {
                    self.variable(variable);
                    self.lambda(lambda);
                }
            }
            Expr::Receive(receive) => {
                receive.variables.iter_mut().chain(&mut receive.rest).for_each(|variable| self.variable(variable));
            }
            _ => {}
        }
        expr.each_child_mut(|child| self.apply(child));
    }

    fn lambda(&self, lambda: &mut Lambda) {
        lambda.site = self.code.site_like(lambda.site);
        for clause in &mut lambda.clauses {
            let keywords = clause.keywords.iter_mut().map(|keyword| &mut keyword.item);
            let parameters = clause.required.iter_mut().chain(&mut clause.optional).chain(&mut clause.rest);
            parameters.chain(keywords).for_each(|variable| self.variable(variable));
        }
    }

    fn variable(&self, variable: &mut VarId) {
        *variable = *self.renamed.get(variable).unwrap_or(variable);
    }
}
