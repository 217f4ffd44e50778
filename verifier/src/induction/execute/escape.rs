//! What happens to a value that the executor loses sight of.
//!
//! A procedure is run on unknown arguments. One that is skipped instead keeps every target that its code mentions from
//! being proved. Of mutable data, nothing is known any more.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::table::Kind;

use super::{Executor, Run};
use crate::CheckId;
use crate::induction::logic::{Made, Op, Term};
use crate::induction::survey::mentioned;

/// How many of one function's closures are run for unknown code. That may be given ever new ones.
const MOST_OF_ONE: usize = 6;

#[derive(Default)]
pub struct Escapes {
    /// Each with the path on which it escaped.
    pub waiting: Vec<(Term, Vec<Term>)>,
    /// The same, of module-level variables. These stay when a call is run again.
    pub exposed: Vec<(Term, Term)>,
    /// The procedures that mean the same on every path, and so get entries of their own.
    pub ground: Vec<Term>,
    done: FxHashMap<Made, Vec<(Term, Vec<Term>)>>,
}

impl<'p> Executor<'p> {
    /// Plays unknown code on what has escaped, but for the procedures that get entries of their own.
    pub(super) fn run_escaped(&mut self) {
        loop {
            for (value, path) in std::mem::take(&mut self.escapes.exposed) {
                self.escape_on(value, self.terms.conjuncts(path));
            }
            let Some((value, path)) = self.escapes.waiting.pop() else { break };
            match self.terms.node(value).is_ground {
                true => self.escapes.ground.push(value),
                false => self.havoc(value, path),
            }
        }
        self.escapes.done.values_mut().for_each(|done| done.retain(|it| self.terms.node(it.0).is_ground));
    }

    pub(super) fn escape(&mut self, value: Term) {
        if self.run.reading.is_none() && self.terms.node(value).is_tracked {
            self.escape_on(value, self.run.path.clone());
        }
    }

    fn escape_on(&mut self, value: Term, path: Vec<Term>) {
        let (mut waiting, mut seen) = (vec![value], FxHashSet::default());
        while let Some(next) = waiting.pop() {
            let node = self.terms.node(next);
            match node.op {
                _ if !node.is_tracked || !seen.insert(next) => {}
                Op::Make(Made::Closure(_) | Made::Wrapper(_) | Made::Vector(_) | Made::Variable(..)) => {
                    self.escapes.waiting.push((next, path.clone()));
                }
                _ => waiting.extend(&node.operands),
            }
        }
    }

    /// Whether using a value can come to a target, or to mutable data that the executor keeps track of.
    pub(super) fn matters(&mut self, value: Term) -> bool {
        let (terms, survey) = (self.terms, self.survey);
        terms.find(&[value], |node| node.is_tracked).into_iter().any(|part| match terms.node(part).op {
            Op::Make(Made::Closure(site)) => {
                let leads = || survey.bodies(site).into_iter().any(|body| survey.leads_to_target(body));
                *self.leading.entry(site).or_insert_with(leads)
            }
            Op::Make(Made::Wrapper(blame)) => !survey.targets_of(blame.monitor).is_empty(),
            Op::Make(Made::Vector(_) | Made::Variable(..)) => true,
            _ => false,
        })
    }

    /// Does all that unknown code could with a value.
    pub(super) fn havoc(&mut self, value: Term, path: Vec<Term>) {
        let node = self.terms.node(value);
        self.run = Run { path, ..Run::default() };
        self.steps += 1;
        let Op::Make(made) = node.op else { unreachable!("only objects wait") };
        let done = self.escapes.done.entry(made).or_default();
        let covers = |(known, path): &(Term, Vec<Term>)| *known == value && self.run.path.starts_with(path);
        if done.iter().any(covers) {
            return;
        }
        done.push((value, self.run.path.clone()));
        let is_skipped = done.len() > MOST_OF_ONE || self.is_exhausted();
        match made {
            _ if !self.matters(value) => {}
            Made::Vector(relation) | Made::Variable(relation, _) => {
                self.problem.relations[relation].is_lost = true;
            }
            Made::Closure(_) | Made::Wrapper(_) if !is_skipped => self.call_with_anything(value, made),
            _ => {
                self.skip(made);
                node.operands.iter().for_each(|&part| self.escape(part));
            }
        }
    }

    fn call_with_anything(&mut self, procedure: Term, made: Made) {
        let Made::Closure(site) = made else { return self.call_wrapper_with_anything(procedure) };
        for (index, clause) in self.survey.outline.functions[&site].lambda.clauses.iter().enumerate() {
            self.aside(|executor| {
                let arguments: Vec<Term> = clause.parameters().map(|_| executor.fresh()).collect();
                if clause.rest.is_some() {
                    executor.assume(
                        executor.terms.is(Kind::List, arguments[clause.required.len() + clause.optional.len()]),
                    )?;
                }
                executor.activate(procedure, (made, index), &arguments, false)
            });
        }
    }

    /// Runs code for unknown code, which gets its result, and goes back to where it started.
    pub(super) fn aside(&mut self, code: impl FnOnce(&mut Self) -> Option<Term>) {
        let start = self.run.path.len();
        let result = code(self);
        self.unknown(result.as_slice());
        self.run.path.truncate(start);
    }

    fn skip(&mut self, made: Made) {
        let survey = self.survey;
        match made {
            Made::Closure(site) => {
                let mut code = Vec::new();
                survey
                    .bodies(site)
                    .into_iter()
                    .for_each(|body| self.skipped.walk(survey.outline, body, |it| code.push(it)));
                for expr in code {
                    self.doubted.extend(survey.targets_at(expr));
                    // The code of a constant is among that which is skipped.
                    if let Some(variable) =
                        mentioned(expr).filter(|&it| survey.program[it].module_level && self.constant(it).is_none())
                    {
                        self.expose(variable);
                    }
                    for place in survey.private.changed_by(expr) {
                        let relation = self.relation_of(place);
                        self.problem.relations[relation].is_lost = true;
                    }
                }
            }
            Made::Wrapper(blame) => {
                self.doubted.extend(survey.targets_of(blame.monitor).iter().copied().map(CheckId::Contract));
            }
            _ => {}
        }
    }
}
