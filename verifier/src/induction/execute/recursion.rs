//! Entering a function, and coming back into one.
//!
//! A function is first taken not to be recursive, and each argument not to change. When a call shows otherwise, the
//! function's profile says so from then on, and the outer call is run again. A recursive function's body is run once,
//! inside its caller's path, on symbols for the arguments that change. That stands for every call of the recursion, by
//! induction on the length of a run: each call establishes the relation of the arguments, which the body relies on,
//! and each return establishes that of the result, which the code after a call relies on.

use scvc_core::table::Kind;

use super::Executor;
use crate::induction::logic::{Made, Native, Op, Term};
use crate::induction::problem::Role;

/// A call is run as unknown code when so many are at work, or so many of one function's closures.
const DEEPEST: usize = 40;
const DEEPEST_OF_ONE: usize = 4;
/// So is one of code that leads to no target, when an entry has taken so many steps.
const MOST_IDLE_STEPS: usize = 8_000;

/// One step may copy a large formula, so the terms count too: there may be this share of a function's budget.
const TERMS_SHARE: u64 = 4;

const MOST_UNROLLED: usize = 8;

/// Which arguments change between the calls of a recursion. A function that is not known to be recursive has none.
pub type Profile = Vec<bool>;

pub struct Activation {
    callee: Term,
    code: (Made, usize),
    arguments: Vec<Term>,
    recursion: Option<Recursion>,
    /// Whether it must be run again.
    is_outdated: bool,
}

#[derive(Clone)]
struct Recursion {
    profile: Profile,
    /// The relation of the arguments. That of the result is the next.
    relation: usize,
}

fn changing(profile: &Profile, arguments: &[Term]) -> Vec<Term> {
    arguments.iter().zip(profile).filter(|it| *it.1).map(|it| *it.0).collect()
}

impl Executor<'_> {
    pub(super) fn is_exhausted(&self) -> bool {
        self.steps > self.most_steps || self.terms.count() as u64 > self.options.budget / TERMS_SHARE
    }

    /// Calls a clause of a closure or of a native procedure.
    pub(super) fn enter(&mut self, callee: Term, clause: usize, arguments: &[Term]) -> Option<Term> {
        let Op::Make(made) = self.terms.node(callee).op else { unreachable!("the callee is known") };
        let (code, arguments) = ((made, clause), arguments.iter().map(|&it| self.simplest(it)).collect::<Vec<_>>());
        // A function that is given another function than before, as `map` inside `map` is, starts a call of its own.
        let is_other_code = |(&old, &new): (&Term, &Term)| matches!([old, new].map(|it| self.terms.node(it).op.clone()), [Op::Make(Made::Closure(old)), Op::Make(Made::Closure(new))] if old != new);
        let is_same = |it: &Activation| {
            (it.callee, it.code) == (callee, code) && !it.arguments.iter().zip(&arguments).any(is_other_code)
        };
        let active = self.run.stack.iter().rposition(is_same);
        if let Some(plainer) = active.and_then(|_| self.without_unknowns(&arguments)) {
            return self.unless_past_unknown(|executor| executor.enter(callee, clause, &plainer));
        }
        let before = active.map(|index| &self.run.stack[index]);
        let is_unrolled =
            before.is_some_and(|it| it.recursion.is_none() && self.shortens_known_list(&it.arguments, &arguments));
        let is_unrolled = is_unrolled && self.run.stack.len() < DEEPEST;
        if let Some(index) = active.filter(|_| !is_unrolled) {
            let is_foreseen = self.compare_with_profile(index, &arguments);
            if self.run.reading.is_none() {
                self.run.stack[index].is_outdated |= !is_foreseen;
                let recursion = self.run.stack[index].recursion.clone().filter(|_| is_foreseen)?;
                // Such a call is about the body's own symbols, and so is no model for guesses.
                let calls = self.entry.calls.len();
                return self
                    .recur(&recursion, callee, clause, &arguments)
                    .inspect(|_| self.entry.calls.truncate(calls));
            }
        }
        if is_unrolled {
            return self.activate(callee, code, &arguments, false);
        }
        // A recursion that is given a known list is first tried as one that only goes along that.
        let has_known_list = arguments.iter().any(|&it| self.known_length(it).is_some_and(|length| length > 0));
        let is_recursive = self.profiles.contains_key(&code) && !has_known_list;
        if self.run.reading.is_some() && (is_recursive || active.is_some()) {
            return self.call_measure(callee, clause, &arguments);
        }
        let is_idle = self.steps > MOST_IDLE_STEPS && self.run.monitoring == 0 && !self.matters(callee);
        let of_one = self.run.stack.iter().filter(|it| it.code == code).count();
        if self.is_exhausted() || is_idle || self.run.stack.len() >= DEEPEST || of_one >= DEEPEST_OF_ONE {
            return Some(self.unknown(&[&[callee], &arguments[..]].concat()));
        }
        self.activate(callee, code, &arguments, is_recursive)
    }

    /// The length of a short list whose pairs are all known, such as the further arguments of a call.
    fn known_length(&self, list: Term) -> Option<usize> {
        let length = usize::try_from(self.terms.as_number(self.terms.length(list))?).ok()?;
        (length <= MOST_UNROLLED && self.terms.is(Kind::List, list) == Term::YES && !self.is_exhausted())
            .then_some(length)
    }

    fn shortens_known_list(&self, old: &[Term], new: &[Term]) -> bool {
        let lengths = |lists: &[Term]| lists.iter().map(|&it| self.known_length(it)).collect::<Vec<_>>();
        let first_known = lengths(old).into_iter().zip(lengths(new)).find(|(old, _)| old.is_some_and(|old| old > 0));
        matches!(first_known, Some((Some(old), Some(new))) if new < old)
    }

    /// Adds a recursive call to its function's profile, and tells whether the active call had allowed for it.
    fn compare_with_profile(&mut self, active: usize, arguments: &[Term]) -> bool {
        let active = &self.run.stack[active];
        let changes = || active.arguments.iter().zip(arguments).map(|(old, new)| old != new);
        let flags =
            changes().zip(&active.arguments).enumerate().filter(|(_, (changes, old))| *changes && **old == Term::TRUE);
        self.definitions.flags.extend(flags.filter(|_| self.run.reading.is_some()).map(|it| (active.code, it.0)));
        let profile = self.profiles.entry(active.code).or_insert_with(|| vec![false; arguments.len()]);
        profile.iter_mut().zip(changes()).for_each(|(known, changes)| *known |= changes);
        active.recursion.as_ref().is_some_and(|it| changes().zip(&it.profile).all(|(changes, may)| *may || !changes))
    }

    pub(super) fn activate(
        &mut self,
        callee: Term,
        code: (Made, usize),
        arguments: &[Term],
        mut is_recursive: bool,
    ) -> Option<Term> {
        self.run.state.is_growing = false;
        loop {
            let (path, state, sizes) = (self.run.path.len(), self.run.state.clone(), self.sizes());
            let profile = self.profiles.get(&code).filter(|_| is_recursive && self.run.reading.is_none()).cloned();
            let active =
                Activation { callee, code, arguments: arguments.to_vec(), recursion: None, is_outdated: false };
            self.run.stack.push(active);
            let result = match profile {
                Some(profile) => self.run_recursion(profile, callee, code.1, arguments),
                None => self.run_body(callee, code.1, arguments),
            };
            if !self.run.stack.pop().expect("it was pushed").is_outdated {
                return result;
            }
            is_recursive = true;
            self.run.path.truncate(path);
            self.run.state = state;
            self.problem.clauses.truncate(sizes[0]);
            self.entry.obligations.truncate(sizes[1]);
            self.entry.calls.truncate(sizes[2]);
            self.escapes.waiting.truncate(sizes[3]);
        }
    }

    fn sizes(&self) -> [usize; 4] {
        let (problem, entry) = (&self.problem, &self.entry);
        [problem.clauses.len(), entry.obligations.len(), entry.calls.len(), self.escapes.waiting.len()]
    }

    fn run_recursion(&mut self, profile: Profile, callee: Term, clause: usize, arguments: &[Term]) -> Option<Term> {
        self.forget();
        let general = arguments.iter().zip(&profile).map(|(&it, &changes)| if changes { self.fresh() } else { it });
        let general: Vec<Term> = general.collect();
        let formals = changing(&profile, &general);
        let scope = self.data_in(&[&[callee], arguments].concat());
        let relation = self.problem.relations.len();
        self.new_relation(Role::Arguments(relation + 1), formals.clone(), scope.clone());
        self.new_relation(Role::Result(Vec::new()), [&formals[..], &[self.fresh()]].concat(), scope);
        let (recursion, outside) = (Recursion { profile, relation }, self.run.path.len());
        let active = self.run.stack.last_mut().expect("the call is active");
        (active.arguments, active.recursion) = (general.clone(), Some(recursion.clone()));

        self.rely_on(relation, formals.clone());
        let result = self.run_body(callee, clause, &general);
        self.forget();
        if let Some(result) = result {
            self.escape(result);
            self.establish(relation + 1, [&formals[..], &[result]].concat());
        }
        self.run.path.truncate(outside);

        let result = self.recur(&recursion, callee, clause, arguments)?;
        let outermost = [changing(&recursion.profile, arguments), vec![result]].concat();
        self.problem.relations[relation + 1].role = Role::Result(outermost);
        Some(result)
    }

    fn recur(&mut self, recursion: &Recursion, callee: Term, clause: usize, arguments: &[Term]) -> Option<Term> {
        let values = changing(&recursion.profile, arguments);
        values.iter().for_each(|&value| self.escape(value));
        self.forget();
        self.establish(recursion.relation, values.clone());
        let is_measure = match self.terms.node(callee).op {
            Op::Make(Made::Closure(site)) => self.survey.is_measure(site),
            Op::Make(Made::Native(Native::Test | Native::TestEach)) => true,
            _ => self.run.monitoring > 0,
        };
        let result = if is_measure { self.call_measure(callee, clause, arguments)? } else { self.fresh() };
        // What a contract needs to know of a measure is in that measure's own lemmas.
        if !is_measure || self.run.monitoring == 0 {
            self.rely_on(recursion.relation + 1, [values, vec![result]].concat());
        }
        Some(result)
    }

    /// The values, with what each procedure or contract holds in its stead.
    pub(super) fn data_in(&self, values: &[Term]) -> Vec<Term> {
        let mut data = Vec::new();
        values.iter().for_each(|&value| _ = self.skeleton(value, &mut data));
        data
    }

    /// The arguments of the innermost call, and what its callee holds.
    pub(super) fn in_scope(&self) -> Vec<Term> {
        let values = self.run.stack.last().map(|it| [&[it.callee], &it.arguments[..]].concat());
        self.data_in(&values.unwrap_or_default())
    }
}
