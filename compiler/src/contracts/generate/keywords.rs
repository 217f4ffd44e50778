//! Passing keyword arguments on. A call's keywords are fixed where it is written, so the whole program
//! shows which of them can arrive, and in which company.

use scvc_core::{Clause, Expr, Keyword, VarId};

use super::Generator;
use crate::contracts::code::{IntoExpr, any, choose, exprs};

impl Generator<'_> {
    /// An optional parameter for each keyword that the program knows.
    pub(super) fn every_keyword(&self) -> Vec<Keyword<VarId>> {
        let optional =
            |name: &&str| Keyword { keyword: name.to_string(), required: false, item: self.code.variable(name) };
        self.analysis.index.keywords.iter().map(optional).collect()
    }

    /// A clause is chosen by the number of arguments alone. So this one is made to take any keywords,
    /// and to run `refuse` when one that it required is absent, or one that it lacked is given.
    pub(super) fn refuse_other_keywords(&self, clause: &mut Clause, refuse: impl FnOnce(&[Keyword<VarId>]) -> Expr) {
        let is_absent = |at: &Keyword<VarId>| self.code.primitive("%absent?", exprs![at.item]);
        let mut others = self.every_keyword();
        others.retain(|other| clause.keywords.iter().all(|own| own.keyword != other.keyword));
        let missing = clause.keywords.iter().filter(|own| own.required).map(is_absent);
        let is_wrong = any(missing.chain(others.iter().map(|other| choose(is_absent(other), false, true))));
        clause.keywords.extend(others);
        clause.keywords.iter_mut().for_each(|at| at.required = false);
        clause.keywords.sort_by(|one, other| one.keyword.cmp(&other.keyword));
        clause.body = choose(is_wrong, refuse(&clause.keywords), std::mem::replace(&mut clause.body, Expr::Absent));
    }

    /// Makes `call` with just those of `parameters` that were given: the largest of the program's
    /// sets of keywords that has none absent.
    pub(super) fn with_given_keywords(
        &self,
        parameters: &[Keyword<VarId>],
        call: impl Fn(Vec<(String, Expr)>) -> Expr,
    ) -> Expr {
        let passing =
            |set: &[&Keyword<VarId>]| call(set.iter().map(|at| (at.keyword.clone(), at.item.expr())).collect());
        let required: Vec<_> = parameters.iter().filter(|at| at.required).collect();
        let find = |name: &&str| parameters.iter().find(|at| at.keyword == *name);
        let sets = self.analysis.index.passed_keywords.iter();
        let mut sets: Vec<Vec<_>> = sets.filter_map(|set| set.iter().map(find).collect()).collect();
        sets.retain(|set| set.len() > required.len() && set.iter().filter(|at| at.required).count() == required.len());
        sets.sort_by_key(Vec::len);
        sets.iter().fold(passing(&required), |smaller, set| {
            choose(any(set.iter().map(|at| self.code.primitive("%absent?", exprs![at.item]))), smaller, passing(set))
        })
    }
}
