//! Calling a procedure.

use scvc_core::table::Kind;
use scvc_core::{Clause, SiteId};

use super::Executor;
use crate::CheckId;
use crate::induction::logic::{Made, Native, Op, Term};

/// `apply` of a procedure with more parameters is run as unknown code.
const MOST_SPREAD: usize = 4;

impl<'p> Executor<'p> {
    /// `checks` are those that the callee is a procedure which accepts the call.
    pub(super) fn apply(
        &mut self,
        checks: &[CheckId],
        callee: Term,
        positional: &[Term],
        keywords: &[(&str, Term)],
    ) -> Option<Term> {
        self.each_leaf(callee, &mut |executor, callee| {
            let (terms, node) = (executor.terms, executor.terms.node(callee));
            if executor.run.monitoring > 0 && positional.len() == 1 {
                executor.learn_word(callee);
            }
            match (&node.op, positional, keywords) {
                (&Op::Make(Made::Closure(site)), ..)
                    if let Some(call) = executor.select(site, positional, keywords) =>
                {
                    return executor.enter(callee, call.0, &call.1);
                }
                (Op::Make(Made::Native(_)), ..) => return executor.enter(callee, 0, positional),
                (Op::Make(Made::Contract(_)), &[value], []) if executor.is_flat(callee) == Some(true) => {
                    return executor.test(callee, value).map(|passes| terms.boolean(passes));
                }
                (Op::Make(Made::Wrapper(_)), _, []) if let Some(case) = executor.select_case(callee, positional) => {
                    return executor.call_wrapper(callee, case, positional);
                }
                _ => {}
            }
            executor.oblige(checks, Term::NO, None);
            let operands = [callee].into_iter().chain(positional.iter().copied());
            Some(executor.unknown(&operands.chain(keywords.iter().map(|it| it.1)).collect::<Vec<_>>()))
        })
    }

    /// `apply`. Takes the last argument apart for as long as its length decides among the callee's clauses.
    pub(super) fn spread_call(&mut self, checks: &[CheckId; 3], callee: Term, arguments: &[Term]) -> Option<Term> {
        let (terms, (&list, fixed)) = (self.terms, arguments.split_last()?);
        let clauses = match terms.node(callee).op {
            Op::Make(Made::Closure(site)) => &self.survey.outline.functions[&site].lambda.clauses[..],
            _ => &[],
        };
        let counts = clauses.iter().map(|it| it.required.len() + it.optional.len() + usize::from(it.rest.is_none()));
        let most = counts.max().filter(|&most| most <= MOST_SPREAD && clauses.iter().all(|it| it.keywords.is_empty()));
        let with_rest = clauses.iter().position(|clause| clause.rest.is_some());
        match (most, with_rest) {
            (Some(most), _) if fixed.len() < most => {
                self.require(&checks[2..], terms.is(Kind::List, list), None)?;
                let parts = [0, 1].map(|index| terms.field(Made::Pair, index, list));
                self.fork(terms.is(Kind::Pair, list), |executor, is_pair| match is_pair {
                    true => executor.spread_call(checks, callee, &[fixed, &parts].concat()),
                    false => executor.apply(checks, callee, fixed, &[]),
                })
            }
            (Some(_), Some(index)) => {
                self.require(&checks[2..], terms.is(Kind::List, list), None)?;
                let (named, others) = fixed.split_at(clauses[index].required.len() + clauses[index].optional.len());
                self.enter(callee, index, &[named, &[terms.list(others, list)]].concat())
            }
            _ => {
                self.oblige(checks, Term::NO, None);
                Some(self.unknown(&[&[callee], arguments].concat()))
            }
        }
    }

    /// The clause that takes a call, and the values of its [parameters](Clause::parameters).
    fn select(&self, site: SiteId, positional: &[Term], keywords: &[(&str, Term)]) -> Option<(usize, Vec<Term>)> {
        let given = |name: &str| keywords.iter().find(|it| it.0 == name).map(|it| it.1);
        let takes = |clause: &Clause| {
            clause.accepts_count(positional.len())
                && clause.keywords.iter().all(|it| !it.required || given(&it.keyword).is_some())
                && keywords.iter().all(|(name, _)| clause.keywords.iter().any(|it| it.keyword == *name))
        };
        let clauses = &self.survey.outline.functions[&site].lambda.clauses;
        let index = clauses.iter().position(takes)?;
        let (clause, mut values) = (&clauses[index], positional.to_vec());
        let fixed = clause.required.len() + clause.optional.len();
        let rest = values.split_off(fixed.min(values.len()));
        values.resize(fixed, Term::ABSENT);
        values.extend(clause.rest.map(|_| self.terms.list(&rest, Term::NULL)));
        values.extend(clause.keywords.iter().map(|it| given(&it.keyword).unwrap_or(Term::ABSENT)));
        Some((index, values))
    }

    /// Runs the code of a closure or of a native procedure.
    pub(super) fn run_body(&mut self, callee: Term, clause: usize, arguments: &[Term]) -> Option<Term> {
        let node = self.terms.node(callee);
        match node.op {
            Op::Make(Made::Closure(site)) => {
                let function = &self.survey.outline.functions[&site];
                let captured = function.captured.iter().copied().zip(node.operands.iter().copied());
                let sibling = |&(variable, site)| (variable, self.terms.make(Made::Closure(site), &node.operands));
                let clause = &function.lambda.clauses[clause];
                self.with_locals(captured.chain(function.siblings.iter().map(sibling)).collect(), |executor| {
                    executor.bind(&clause.parameters().collect::<Vec<_>>(), arguments, &clause.body)
                })
            }
            Op::Make(Made::Native(Native::Test)) => {
                self.test_by_steps(node.operands[0], arguments[0]).map(|passes| self.terms.boolean(passes))
            }
            Op::Make(Made::Native(native)) => self.walk_list(callee, native, arguments),
            _ => unreachable!("only these have a body"),
        }
    }

    /// One step along the first argument, which is a list.
    fn walk_list(&mut self, own: Term, native: Native, arguments: &[Term]) -> Option<Term> {
        let terms = self.terms;
        let [first, rest] = [0, 1].map(|index| terms.field(Made::Pair, index, arguments[0]));
        self.fork(terms.is(Kind::Pair, arguments[0]), |executor, is_pair| match (native, is_pair) {
            (Native::Append | Native::ReverseOnto, false) => Some(arguments[1]),
            (Native::Append, true) => Some(terms.list(&[first], executor.enter(own, 0, &[rest, arguments[1]])?)),
            (Native::ReverseOnto, true) => executor.enter(own, 0, &[rest, terms.list(&[first], arguments[1])]),
            (_, false) => Some(terms.boolean(terms.is(Kind::Null, arguments[0]))),
            (_, true) => {
                let passes = executor.test(terms.node(own).operands[0], first)?;
                executor.fork(passes, |it, passes| if passes { it.enter(own, 0, &[rest]) } else { Some(Term::FALSE) })
            }
        })
    }

    pub(super) fn call_native(&mut self, native: Native, held: &[Term], arguments: &[Term]) -> Option<Term> {
        self.apply(&[], self.terms.make(Made::Native(native), held), arguments, &[])
    }
}
