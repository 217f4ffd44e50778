//! Contracts, by the [monitor language](scvc_core::monitor): flat ones, and wrappers with a fixed number of arguments.
//!
//! At any other step the contract and the value go to unknown code, and no check that the contract may make is proved.

use scvc_core::monitor::{Call, Calls, Collection, Part, Position, Register, Select, Step, Test, Use};
use scvc_core::table::{Comparison, Kind};
use scvc_core::{ContractCheck, Meaning, MonitorId, Property, Side, SiteId};

use super::Executor;
use super::wrapper::Trust;
use crate::CheckId;
use crate::induction::logic::{self, Blame, Made, Native, Op, Term, tag};

/// The check that a contract is applied for. A test has none.
type Purpose = Option<(Blame, SiteId)>;

/// A contract whose steps are running.
pub struct Applied {
    purpose: Purpose,
    pub registers: Vec<Term>,
    /// In a wrapper, whether each parameter is one required argument.
    pub has_fixed_arguments: bool,
    pub trust: Trust,
}

impl Applied {
    pub fn new(purpose: Purpose, meaning: &Meaning, contract: Term, value: Term) -> Applied {
        let mut registers = vec![Term::ABSENT; meaning.registers];
        (registers[Register::CONTRACT.0], registers[Register::VALUE.0]) = (contract, value);
        Applied { purpose, registers, has_fixed_arguments: true, trust: Trust::Nothing }
    }

    pub fn get(&self, register: Register) -> Term {
        self.registers[register.0]
    }

    pub fn all(&self, registers: &[Register]) -> Vec<Term> {
        registers.iter().map(|&register| self.get(register)).collect()
    }

    pub fn at(&self, position: Option<&Position>) -> Purpose {
        let (Some((blame, _)), Some(position)) = (self.purpose, position) else { return self.purpose };
        let [giver, taker] = if position.swaps { [blame.taker, blame.giver] } else { [blame.giver, blame.taker] };
        Some((Blame { giver, taker: position.author.map_or(taker, |_| Side::Positive), ..blame }, position.check))
    }
}

pub fn check_of(purpose: Purpose) -> Option<CheckId> {
    purpose.map(|(blame, slot)| CheckId::Contract(ContractCheck { monitor: blame.monitor, slot, blames: blame.giver }))
}

/// Each step gives a *verdict*: a pair of whether the value has passed, and the step's result. A monitor's always passes.
impl<'p> Executor<'p> {
    pub(super) fn passed(&self, result: Term) -> Term {
        self.terms.list(&[Term::TRUE], result)
    }

    pub(super) fn open(&self, verdict: Term) -> (Term, Term) {
        let [passes, result] = [0, 1].map(|index| self.terms.field(Made::Pair, index, verdict));
        (self.terms.is_true(passes), result)
    }

    fn judge(&mut self, checks: &[CheckId], purpose: Purpose, passes: Term, value: Term) -> Option<Term> {
        match purpose {
            None => Some(self.terms.list(&[self.terms.boolean(passes)], value)),
            Some(_) => self.require(checks, passes, Some(value)).map(|()| self.passed(value)),
        }
    }

    pub(super) fn attach(&mut self, monitor: MonitorId, slot: SiteId, contract: Term, value: Term) -> Option<Term> {
        if self.survey.unwraps {
            [contract, value].into_iter().for_each(|exposed| self.escape(exposed));
        }
        let blame = Blame { monitor, giver: Side::Positive, taker: Side::Negative };
        self.check(Some((blame, slot)), contract, value).map(|verdict| self.open(verdict).1)
    }

    pub(super) fn test(&mut self, contract: Term, value: Term) -> Option<Term> {
        self.check(None, contract, value).map(|verdict| self.open(verdict).0)
    }

    pub(super) fn test_by_steps(&mut self, contract: Term, value: Term) -> Option<Term> {
        self.run_contract(None, contract, value).map(|verdict| self.open(verdict).0)
    }

    fn check(&mut self, purpose: Purpose, contract: Term, value: Term) -> Option<Term> {
        self.steps += 1;
        // Any check may raise, and the test of one may have to be made.
        self.publish();
        self.run.monitoring += 1;
        let verdict = self.each_leaf(contract, &mut |executor, contract| executor.check_one(purpose, contract, value));
        self.run.monitoring -= 1;
        verdict
    }

    fn check_one(&mut self, purpose: Purpose, contract: Term, value: Term) -> Option<Term> {
        let terms = self.terms;
        let is_flat = self.is_flat(contract) == Some(true);
        let passes = match terms.node(contract).op {
            _ if self.is_exhausted() => return self.lose_track(purpose, contract, value),
            Op::Make(Made::Contract(_)) if is_flat || !self.is_recursive(contract) => {
                if is_flat && self.run.monitoring == 1 {
                    self.learn_word(contract);
                }
                return self.run_contract(purpose, contract, value);
            }
            Op::Make(Made::Closure(_) | Made::Wrapper(_)) if is_flat => {
                terms.is_true(self.apply(&[], contract, &[value], &[])?)
            }
            Op::Atom(..) => terms.equal(value, contract),
            Op::Integer => terms.compare(Comparison::Equal, value, contract),
            _ => return self.lose_track(purpose, contract, value),
        };
        self.judge(check_of(purpose).as_slice(), purpose, passes, value)
    }

    fn is_recursive(&self, contract: Term) -> bool {
        self.meaning(contract).is_some_and(|(site, _)| self.survey.outline.recursive_contracts.contains(&site))
    }

    /// Checks what a recursive contract stands for. The recursion is cut here, so that all the references to one contract
    /// share one measure.
    fn check_referent(&mut self, purpose: Purpose, referent: Term, value: Term) -> Option<Term> {
        self.each_leaf(referent, &mut |executor, leaf| match (executor.meaning(leaf), executor.is_flat(leaf)) {
            (Some(_), Some(true)) => executor.check_by(Native::Test, purpose, leaf, value),
            // It may have wrappers, which a test does not account for.
            (Some(_), _) => executor.lose_track(purpose, leaf, value),
            // A predicate or a literal refers to no further contract.
            (None, _) => executor.check(purpose, leaf, value),
        })
    }

    /// Checks a flat contract by a recursive test, which answers for all the checks inside. A test stands for a monitor
    /// only if both run the same code.
    fn check_by(&mut self, native: Native, purpose: Purpose, contract: Term, value: Term) -> Option<Term> {
        if purpose.is_some() && self.survey.has_separate_tests {
            return self.lose_track(purpose, contract, value);
        }
        let passes = self.terms.is_true(self.call_native(native, &[contract], &[value])?);
        let mut checks = self.checks_inside(purpose, contract);
        checks.retain(
            |it| matches!((it, purpose), (CheckId::Contract(it), Some((blame, _))) if it.blames == blame.giver),
        );
        self.judge(&checks, purpose, passes, value)
    }

    pub(super) fn meaning(&self, contract: Term) -> Option<(SiteId, &'p Meaning)> {
        let Op::Make(Made::Contract(site)) = self.terms.node(contract).op else { return None };
        Some((site, self.survey.outline.meaning(site)))
    }

    fn run_contract(&mut self, purpose: Purpose, contract: Term, value: Term) -> Option<Term> {
        let (_, meaning) = self.meaning(contract).expect("a combinator made it");
        self.run_step(&mut Applied::new(purpose, meaning, contract, value), &meaning.step)
    }

    pub(super) fn is_flat(&self, contract: Term) -> Option<bool> {
        self.has_property(contract, Property::Flat)
    }

    fn has_property(&self, contract: Term, property: Property) -> Option<bool> {
        let known = self.properties.borrow().get(&(contract, property)).copied();
        known.unwrap_or_else(|| {
            let has = self.find_property(contract, property);
            *self.properties.borrow_mut().entry((contract, property)).or_insert(has)
        })
    }

    fn find_property(&self, contract: Term, property: Property) -> Option<bool> {
        let node = self.terms.node(contract);
        match node.op {
            Op::Make(Made::Contract(site)) => self
                .survey
                .outline
                .meaning(site)
                .rule(property)
                .holds(|slot| self.has_property(node.operands[slot], property)),
            // An unknown procedure may be a contract of any kind, and so may its wrapper.
            Op::Make(Made::Wrapper(_)) => self.has_property(node.operands[0], property).filter(|&has| has),
            Op::Make(Made::Closure(_)) | Op::Atom(..) | Op::Integer | Op::Constant(Some(_), _) => {
                (property != Property::List).then_some(true)
            }
            _ => None,
        }
    }

    /// The targets that applying a contract may come to, now or later. Those of a slot are left out only if that
    /// slot's combinator is plainly no part of the contract.
    fn checks_inside(&self, purpose: Purpose, contract: Term) -> Vec<CheckId> {
        let Some((blame, own)) = purpose else { return Vec::new() };
        let (mut sites, mut is_plain, mut waiting) = (Vec::new(), true, vec![contract]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(part) = waiting.pop() {
            let Some((site, meaning)) = self.meaning(part) else {
                is_plain &= self.is_flat(part).is_some();
                continue;
            };
            sites.push(site);
            is_plain &= !meaning.step.any_use(&mut |used| matches!(used, Use::Call(..) | Use::CallOnce(_)));
            waiting.extend(self.terms.node(part).operands.iter().filter(|&&slot| seen.insert(slot)));
        }
        let is_elsewhere = |slot| is_plain && self.survey.slot_owners.get(&slot).is_some_and(|it| !sites.contains(it));
        let targets = self.survey.targets_of(blame.monitor).iter().copied();
        targets.filter(|check| check.slot == own || !is_elsewhere(check.slot)).map(CheckId::Contract).collect()
    }

    fn lose_track(&mut self, purpose: Purpose, contract: Term, value: Term) -> Option<Term> {
        self.oblige(&self.checks_inside(purpose, contract), Term::NO, None);
        let result = self.unknown(&[contract, value]);
        Some(if purpose.is_some() { self.passed(result) } else { self.terms.list(&[self.fresh()], result) })
    }

    fn contract_in(&self, applied: &Applied, part: Part) -> Term {
        match part {
            Part::Slot(slot) => self.terms.node(applied.get(Register::CONTRACT)).operands[slot],
            Part::Computed(_, register) => applied.get(register),
        }
    }

    pub(super) fn run_step(&mut self, applied: &mut Applied, step: &'p Step) -> Option<Term> {
        let (terms, purpose) = (self.terms, applied.purpose);
        let [contract, value] = [Register::CONTRACT, Register::VALUE].map(|register| applied.get(register));
        let result = match step {
            Step::Give(register) => applied.get(*register),
            Step::Values(registers) => self.values(&applied.all(registers)),
            Step::Let(bindings, last) => return self.run_bindings(applied, bindings, last),
            Step::Operand(slot) => self.contract_in(applied, Part::Slot(*slot)),
            Step::Project(operator, whole) => self.perform(*operator, &[applied.get(*whole)])?,
            Step::Decide(test) => terms.boolean(self.run_test(applied, test)?),
            Step::Select(select) => return self.select_arm(applied, select, 0),
            Step::Require(test, _) => {
                let passes = self.run_test(applied, test)?;
                return self.judge(check_of(purpose).as_slice(), purpose, passes, value);
            }
            Step::Condition { call, wanted, .. } => {
                let (answer, purpose) = (terms.is_true(self.call_slot(applied, call)?), applied.at(call.at.as_ref()));
                let passes = if *wanted { answer } else { terms.not(answer) };
                return self.judge(check_of(purpose).as_slice(), purpose, passes, value);
            }
            // What it `requires` is a check of the slot, and the survey makes no target of those.
            // A contract that keeps its first answer may be asked again only if that has no effect and gives the same.
            Step::Compute { call, once, requires: _ } if !once || self.is_pure(|it| it.call_slot(applied, call)) => {
                self.call_slot(applied, call)?
            }
            Step::Monitor { contract: part, value, at } => {
                let check = if self.is_recursive(contract) { Self::check_referent } else { Self::check };
                return check(self, applied.at(at.as_ref()), self.contract_in(applied, *part), applied.get(*value));
            }
            Step::Each { of: Collection::List, accesses, .. }
                if let Step::Monitor { contract: part, at, .. } = &accesses[0].step
                    && self.is_flat(self.contract_in(applied, *part)) == Some(true) =>
            {
                return self.check_by(
                    Native::TestEach,
                    applied.at(at.as_ref()),
                    self.contract_in(applied, *part),
                    value,
                );
            }
            Step::Rebuild { keeps, .. } if purpose.is_none() || self.run_test(applied, keeps)? == Term::YES => value,
            Step::Wrap(_) if purpose.is_none() => value,
            Step::Wrap(wrap) if let (Calls::Listed(..), Some((blame, _))) = (&wrap.calls, purpose) => {
                terms.make(Made::Wrapper(blame), &[value, contract])
            }
            Step::Invoke(invoke) => return self.invoke(applied, invoke),
            Step::Each { of: Collection::Vector, .. } => return self.lose_track_of_vector(purpose, contract, value),
            Step::Guard(guard) if guard.of == Collection::Vector => {
                return self.lose_track_of_vector(purpose, contract, value);
            }
            // The other registers may hold wrappers of the value's parts.
            _ => {
                applied.registers.iter().for_each(|&held| self.escape(held));
                return self.lose_track(purpose, contract, value);
            }
        };
        Some(self.passed(result))
    }

    fn lose_track_of_vector(&mut self, purpose: Purpose, contract: Term, vector: Term) -> Option<Term> {
        let (terms, verdict) = (self.terms, self.lose_track(purpose, contract, vector)?);
        let result = self.open(verdict).1;
        let is_as_long = terms.equal(terms.length(result), terms.length(vector));
        self.assume(terms.all([terms.has_tag((tag::FIXED_VECTOR, tag::MUTABLE_VECTOR), result), is_as_long]))?;
        Some(verdict)
    }

    fn call_slot(&mut self, applied: &Applied, call: &Call) -> Option<Term> {
        self.entry.has_dependent_contract = true;
        self.run.monitoring += 1;
        let result =
            self.apply(&[], self.contract_in(applied, Part::Slot(call.slot)), &applied.all(&call.arguments), &[]);
        self.run.monitoring -= 1;
        self.publish();
        result
    }

    fn run_bindings(
        &mut self,
        applied: &mut Applied,
        bindings: &'p [(Register, Step)],
        last: &'p Step,
    ) -> Option<Term> {
        let Some(((register, step), later)) = bindings.split_first() else { return self.run_step(applied, last) };
        let verdict = self.run_step(applied, step)?;
        let (passes, result) = self.open(verdict);
        self.fork(passes, |executor, passes| {
            if !passes {
                return Some(executor.terms.list(&[Term::FALSE], result));
            }
            applied.registers[register.0] = executor.simplest(result);
            executor.run_bindings(applied, later, last)
        })
    }

    /// Chooses among the arms from `first` on.
    fn select_arm(&mut self, applied: &mut Applied, select: &'p Select, first: usize) -> Option<Term> {
        let Some((test, step)) = select.arms.get(first) else { return self.run_step(applied, &select.otherwise) };
        let holds = self.run_test(applied, test)?;
        self.fork(holds, |executor, holds| match (holds, &select.overlap) {
            (false, _) => executor.select_arm(applied, select, first + 1),
            (true, None) => executor.run_step(applied, step),
            (true, Some(overlap)) => {
                let others = select.arms[first + 1..].iter().map(|arm| executor.run_test(applied, &arm.0));
                let others = others.collect::<Option<Vec<Term>>>()?;
                let overlaps = executor.terms.any(others);
                executor.fork(overlaps, |it, overlaps| it.run_step(applied, if overlaps { overlap } else { step }))
            }
        })
    }

    /// Gives the condition under which a test holds.
    fn run_test(&mut self, applied: &Applied, test: &'p Test) -> Option<Term> {
        let (terms, value) = (self.terms, applied.get(Register::VALUE));
        let has_length = |length: usize| terms.equal(terms.length(value), terms.number(length));
        Some(match test {
            Test::Is(operator, operand) => terms.is_true(self.perform(*operator, &[applied.get(*operand)])?),
            Test::Holds(register) => terms.is_true(applied.get(*register)),
            Test::ListLength(length) => terms.all([terms.is(Kind::List, value), has_length(*length)]),
            Test::VectorLength(length) => has_length(*length),
            Test::Accepts(it) if it.keywords.is_empty() => {
                terms.build(Op::Has(logic::Property::Accepts(it.required, it.optional, it.rest)), &[value])
            }
            Test::Passes(part) => self.test(self.contract_in(applied, *part), value)?,
            Test::Has(part, property)
                if let Some(has) = self.has_property(self.contract_in(applied, *part), *property) =>
            {
                terms.truth(has)
            }
            Test::Testing => terms.truth(applied.purpose.is_none()),
            Test::Not(test) => terms.not(self.run_test(applied, test)?),
            Test::All(tests) => terms.is_true(self.test_in_turn(applied, tests, true)?),
            Test::Any(tests) => terms.is_true(self.test_in_turn(applied, tests, false)?),
            Test::ExactlyOne(tests) => tests.iter().try_fold([Term::YES, Term::NO], |[none, one], test| {
                let holds = self.run_test(applied, test)?;
                Some([terms.all([none, terms.not(holds)]), terms.choose(holds, none, one)])
            })?[1],
            Test::Accepts(_) | Test::Has(..) | Test::Sealed { .. } | Test::Swapped => terms.is_true(self.unknown(&[])),
        })
    }

    /// Makes tests for as long as each gives `undecided`, and gives a Boolean value.
    fn test_in_turn(&mut self, applied: &Applied, tests: &'p [Test], undecided: bool) -> Option<Term> {
        let boolean = |holds| if holds { Term::TRUE } else { Term::FALSE };
        let Some((test, later)) = tests.split_first() else { return Some(boolean(undecided)) };
        let holds = self.run_test(applied, test)?;
        self.fork(holds, |it, holds| {
            if holds == undecided { it.test_in_turn(applied, later, undecided) } else { Some(boolean(holds)) }
        })
    }
}
