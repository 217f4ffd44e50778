//! Calling a procedure: in the caller's own path if it is small, and otherwise through a summary.

use scvc_core::table::Kind;
use scvc_core::{Call, Expr, SiteId, VarId};

use super::{Arguments, Signature};
use crate::domain::{Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Value};
use crate::engine::tasks::Job;
use crate::{CheckId, Model};

/// With more kinds of procedure than this at one call, each goes through its summary.
const MOST_INLINED_CALLEES: usize = 4;

impl<'p> Engine<'p> {
    /// Without a `site`, something else has made sure that the callee accepts the call.
    pub fn apply(&mut self, path: Path, site: Option<SiteId>, callee: Value, arguments: &Arguments<'p>) -> Outcomes {
        let [yes, no] = self.test_kind(path, callee, Kind::Procedure);
        let path = match site {
            Some(site) => self.check(CheckId::Primitive(site, Call::IS_PROCEDURE), [yes, no], callee),
            None => yes,
        };
        let Some(path) = path else { return Vec::new() };
        let call = |engine: &mut Self, path| {
            let (mut outcomes, others) = engine.dispatch(path, callee, arguments);
            outcomes.extend(others.into_iter().flat_map(|path| engine.apply_each(path, site, callee, arguments)));
            outcomes
        };
        match self.may_be_interposed(&path, callee, Kinds::PROCEDURE) {
            true => self.call_interposed(path, arguments, call),
            false => call(self, path),
        }
    }

    /// Calls each kind of procedure that the callee may be, on a path of its own.
    pub(super) fn apply_each(
        &mut self,
        path: Path,
        site: Option<SiteId>,
        callee: Value,
        arguments: &Arguments<'p>,
    ) -> Outcomes {
        let callees = self.by_constructor(&path, callee, Kinds::CALLABLE | Kinds::STRUCT);
        let set_aside = if callees.len() > MOST_INLINED_CALLEES { std::mem::take(&mut self.run.fuel) } else { 0 };
        let outcomes = self.each(callees, |engine, (path, constructor)| {
            engine.apply_made_by(path, site, callee, constructor, arguments)
        });
        self.run.fuel += set_aside;
        outcomes
    }

    fn apply_made_by(
        &mut self,
        path: Path,
        site: Option<SiteId>,
        callee: Value,
        constructor: Constructor,
        arguments: &Arguments<'p>,
    ) -> Outcomes {
        // A client's instance is called like an unknown procedure, which is also given the instance.
        let (mut path, is_instance) = (path, constructor.kind() == Kinds::STRUCT);
        if is_instance {
            self.escape_value(&mut path, callee);
        }
        let constructor = if is_instance { Constructor::Unknown(Kinds::PROCEDURE) } else { constructor };
        let signatures = match constructor {
            Constructor::Forwarder(purpose, contract) => {
                return self.forward(path, (purpose, contract), callee, (site, arguments));
            }
            Constructor::Unknown(_) | Constructor::Deterministic(_) if arguments.is_any => {
                return self.apply_unknown(path, callee, None, arguments);
            }
            _ if arguments.is_any => return self.call_with_anything(path, callee, constructor, None),
            Constructor::Unknown(_) | Constructor::Deterministic(_) => {
                let [yes, no] = self.test_covers(path.clone(), callee, &Signature::of_arguments(arguments));
                no.inspect(|path| self.fail_arity(path, site));
                // That it took a list of arguments does not show which numbers of them it takes.
                let yes = if arguments.more.is_some() { Some(path) } else { yes };
                let name = if let Constructor::Deterministic(name) = constructor { Some(name) } else { None };
                return yes.map(|path| self.apply_unknown(path, callee, name, arguments)).unwrap_or_default();
            }
            Constructor::Contract(..) => vec![Signature::exactly(1)],
            _ => self.signatures(constructor),
        };
        let most = signatures.iter().map(Signature::fixed).max().unwrap_or(0);
        let cases = match arguments.keywords.is_empty() {
            true => self.spread(path, arguments, most),
            false => {
                let cases = self.settle_keywords(path, arguments, &signatures).into_iter();
                cases.flat_map(|(path, arguments)| self.spread(path, &arguments, most)).collect()
            }
        };
        self.each(cases, |engine, (path, arguments)| {
            let Some(index) = signatures.iter().position(|signature| signature.takes(&arguments)) else {
                engine.refuse(path, site, callee, constructor, &arguments);
                return Vec::new();
            };
            let parameters = engine.parameters(&path, &signatures[index], &arguments);
            engine.enter(path, callee, constructor, index, parameters)
        })
    }

    pub fn fail_arity(&mut self, path: &Path, site: Option<SiteId>) {
        if let Some(site) = site {
            self.fail(path, CheckId::Primitive(site, Call::ARITY), |_, _| {
                "the procedure may not accept these arguments".into()
            });
        }
    }

    /// A call that no clause or case takes.
    fn refuse(
        &mut self,
        path: Path,
        site: Option<SiteId>,
        callee: Value,
        constructor: Constructor,
        arguments: &Arguments,
    ) {
        let Constructor::Wrapper(blame, contract) = constructor else { return self.fail_arity(&path, site) };
        let [yes, no] = self.test_covers(path.clone(), callee, &Signature::of_arguments(arguments));
        if let Some(path) = no {
            self.fail_arity(&path, site);
            // Racket's message depends on whether there is a wrapper.
            self.note_escape(&self.abstraction(&path, callee).clone());
        }
        if yes.is_some() || arguments.more.is_some() {
            self.blame_for_count(&path, blame, contract);
        }
    }

    /// Runs the clause or case at `index` of a procedure that `constructor` made.
    pub fn enter(
        &mut self,
        mut path: Path,
        callee: Value,
        constructor: Constructor,
        index: usize,
        parameters: Vec<Value>,
    ) -> Outcomes {
        let (job, held) = match constructor {
            Constructor::Closure(site) => (Job::Clause(site, index), self.outline.functions[&site].captured.len()),
            Constructor::Wrapper(blame, site) => (Job::Wrapper(blame, site, index), 2),
            _ => return self.apply_contract(path, callee, parameters[0]),
        };
        let roots: Option<Vec<Value>> = (0..held).map(|index| self.part(&mut path, callee, index)).collect();
        let Some(mut roots) = roots else { return Vec::new() };
        roots.extend(&parameters);
        if let Job::Clause(site, _) = job
            && self.options.model == Model::Paper
            && matches!(self.outline.functions[&site].lambda.clauses[index].body, Expr::Unknown(_))
        {
            return self.answer_deterministically(path, callee, Some(Predicate::Function(site)), &parameters);
        }
        let Some(inlined) = self.try_inlining(&path, job, &parameters) else {
            return self.call_task(path, job, &roots);
        };
        let (frame, site, was_direct) = (self.run.frame, self.run.site, self.run.is_direct);
        self.run.is_direct = self.is_direct(job);
        self.run.frame = self.tasks.frame(frame, site);
        self.run.inlined.push(inlined);
        let outcomes = self.run_body(path, job, &roots);
        self.run.inlined.pop();
        (self.run.frame, self.run.site, self.run.is_direct) = (frame, site, was_direct);
        outcomes
    }

    /// Runs a job that takes arguments. Its roots are what the procedure holds, then its parameters.
    pub fn run_body(&mut self, path: Path, job: Job, roots: &[Value]) -> Outcomes {
        match job {
            Job::Clause(site, index) => self.watch_function(site, |it| it.run_clause(path, site, index, roots)),
            Job::Wrapper(blame, site, index) => self.run_wrapper(path, blame, site, index, roots),
            Job::Contract(purpose, site) => self.check_made_at(path, purpose, site, roots[0], roots[1]),
            Job::Dispatch(..) => self.run_dispatch(path, roots),
            Job::Form(_) | Job::Export(_) | Job::Havoc(_) | Job::Guard(_) | Job::Merge(..) => {
                unreachable!("{job:?} takes no arguments")
            }
        }
    }

    fn run_clause(&mut self, path: Path, site: SiteId, index: usize, roots: &[Value]) -> Outcomes {
        let function = &self.outline.functions[&site];
        let clause = &function.lambda.clauses[index];
        let (captured, parameters) = roots.split_at(function.captured.len());
        let keywords = clause.keywords.iter().map(|keyword| &keyword.item);
        let variables: Vec<VarId> =
            clause.required.iter().chain(&clause.optional).chain(keywords).chain(&clause.rest).copied().collect();
        self.run.site = site;
        self.with_locals(function.captured.iter().copied().zip(captured.iter().copied()), |engine| {
            let siblings: Vec<_> =
                function.siblings.iter().map(|&(variable, site)| (variable, engine.closure(&path, site))).collect();
            engine.with_locals(siblings, |engine| {
                engine.bind(path, &variables, parameters, |engine, path| engine.evaluate(path, &clause.body))
            })
        })
    }
}
