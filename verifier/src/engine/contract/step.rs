//! The interpreter of the monitor language.

use scvc_core::monitor::{Call, Part, Position, Register, Select, Step, Test};
use scvc_core::table::Op;
use scvc_core::{Meaning, Operator, SiteId};

use super::{Purpose, by_verdict};
use crate::domain::{Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Outcomes, Path, Value};
use crate::engine::numbers::Sum;
use crate::engine::run::{Arguments, Signature};

/// The paths on which a test holds, and those on which it does not.
pub type Branches = [Vec<Path>; 2];

/// A contract whose steps are running. Each register is bound before it is read on any path, and the paths are
/// followed one after another, so they can share the registers.
pub struct Applied<'p> {
    pub purpose: Purpose,
    pub site: SiteId,
    pub registers: Vec<Value>,
    /// In a wrapper, the call that it has been given.
    pub call: Option<Pending<'p>>,
    /// How many refined copies of the value have been made.
    pub copies: usize,
}

#[derive(Clone)]
pub enum Pending<'p> {
    /// Its parameters are in these registers.
    Listed(Signature<'p>, &'p [Register]),
    /// It is passed on as it is, from this site.
    Forwarded(Option<SiteId>, Arguments<'p>),
}

impl Applied<'_> {
    pub fn new(purpose: Purpose, (site, meaning): (SiteId, &Meaning), contract: Value, value: Value) -> Self {
        let mut registers = vec![Value::ABSENT; meaning.registers];
        (registers[Register::CONTRACT.0], registers[Register::VALUE.0]) = (contract, value);
        Applied { purpose, site, registers, call: None, copies: 0 }
    }

    pub fn value(&self) -> Value {
        self[Register::VALUE]
    }

    /// The purpose at a position, or the contract's own.
    pub fn at(&self, position: Option<&Position>) -> Purpose {
        match (position, &self.call) {
            (None, _) => self.purpose,
            (Some(position), None) => self.purpose.at(position),
            (Some(position), Some(_)) => self.purpose.nested().at(position),
        }
    }

    /// The purpose of what the contract makes, and of its reading the value.
    pub fn at_own_site(&self) -> Purpose {
        self.purpose.at(&Position::silent(self.site))
    }
}

impl std::ops::Index<Register> for Applied<'_> {
    type Output = Value;

    fn index(&self, register: Register) -> &Value {
        &self.registers[register.0]
    }
}

impl<'p> Engine<'p> {
    pub(super) fn run_step(&mut self, mut path: Path, applied: &mut Applied<'p>, step: &'p Step) -> Outcomes {
        self.run.site = applied.site;
        let value = match step {
            Step::Give(register) => Some(applied[*register]),
            Step::Values(registers) => {
                let parts: Vec<Value> = registers.iter().map(|&register| applied[register]).collect();
                Some(self.values(&path, &parts))
            }
            Step::Let(bindings, last) => return self.run_bindings(path, applied, bindings, last),
            Step::Operand(slot) => self.part(&mut path, applied[Register::CONTRACT], *slot),
            Step::Project(operator, whole) => self.project(&mut path, applied, *operator, applied[*whole]),
            Step::Decide(test) => {
                let [yes, no] = self.run_test(path, applied, test);
                let answers = yes.into_iter().map(|path| (path, Value::TRUE));
                return answers.chain(no.into_iter().map(|path| (path, Value::FALSE))).collect();
            }
            Step::Select(select) => return self.select(path, applied, select),
            Step::Require(test, _) => {
                let [yes, no] = self.run_test(path, applied, test);
                return self.judge(applied.purpose, applied.value(), yes, no);
            }
            Step::Condition { call, wanted, .. } => return self.condition(path, applied, call, *wanted),
            Step::Compute { call, requires, once } => {
                return self.compute_contract(path, applied, call, requires, *once);
            }
            Step::Monitor { contract, value, at } => {
                let Some(contract) = self.contract_in(&mut path, applied, *contract) else { return Vec::new() };
                return self.check_contract(path, applied.at(at.as_ref()), contract, applied[*value]);
            }
            Step::Each { of, accesses, keeps } => {
                return self.by_keeping(path, applied, keeps, |engine, path, applied, is_same| {
                    engine.visit_each(path, applied, (*of, accesses), is_same)
                });
            }
            Step::Rebuild { of, fields, keeps } => {
                return self.by_keeping(path, applied, keeps, |engine, path, applied, is_same| {
                    engine.rebuild(path, applied, (*of, fields), is_same)
                });
            }
            Step::Wrap(_) | Step::Guard(_) if applied.purpose.is_test => step.subject().map(|subject| applied[subject]),
            Step::Wrap(wrap) => Some(self.wrap(&path, applied, wrap)),
            Step::Invoke(invoke) => return self.invoke(path, applied, invoke),
            Step::Guard(guard) => return self.guard(path, applied, guard),
            Step::Seal => Some(self.seal(&path, applied)),
            Step::Unseal => {
                self.keep_making(applied);
                self.part(&mut path, applied.value(), 0)
            }
            Step::Adapt(call) => {
                self.keep_making(applied);
                let outcomes = self.call_slot(path, applied, call);
                return self.single(outcomes);
            }
            Step::Within(_, step) => return self.run_step(path, applied, step),
            Step::Describe => {
                self.keep_making(applied);
                let description = self.any_name();
                Some(self.fresh(description))
            }
        };
        value.map(|value| (path, value)).into_iter().collect()
    }

    fn run_bindings(
        &mut self,
        path: Path,
        applied: &mut Applied<'p>,
        bindings: &'p [(Register, Step)],
        last: &'p Step,
    ) -> Outcomes {
        let Some(((register, step), later)) = bindings.split_first() else { return self.run_step(path, applied, last) };
        let outcomes = self.run_step(path, applied, step);
        self.while_passing(outcomes, |engine, path, value| {
            applied.registers[register.0] = value;
            engine.run_bindings(path, applied, later, last)
        })
    }

    /// Goes on knowing whether the step gives the very value that it was given, as every test does.
    fn by_keeping(
        &mut self,
        path: Path,
        applied: &mut Applied<'p>,
        keeps: &'p Test,
        mut next: impl FnMut(&mut Self, Path, &mut Applied<'p>, bool) -> Outcomes,
    ) -> Outcomes {
        let [same, new] =
            if applied.purpose.is_test { [vec![path], Vec::new()] } else { self.run_test(path, applied, keeps) };
        let mut outcomes = self.on_paths(same, |engine, path| next(engine, path, applied, true));
        outcomes.extend(self.on_paths(new, |engine, path| next(engine, path, applied, false)));
        outcomes
    }

    fn contract_in(&mut self, path: &mut Path, applied: &Applied, part: Part) -> Option<Value> {
        match part {
            Part::Slot(slot) => self.part(path, applied[Register::CONTRACT], slot),
            Part::Computed(_, register) => Some(applied[register]),
        }
    }

    fn project(&mut self, path: &mut Path, applied: &Applied, operator: Operator, whole: Value) -> Option<Value> {
        let Operator::GetField(kind, index) = operator else {
            self.restrict(path, whole, Kinds::PAIR)?;
            let is_cdr = matches!(operator, Operator::Primitive(row) if row.is(Op::Cdr));
            return self.part(path, whole, usize::from(is_cdr));
        };
        if self.pass_field_chaperone(path, whole, (kind, index)) {
            self.keep_making(applied);
        }
        let field = self.part(path, whole, index)?;
        if !self.outline.is_boxed(self.program, kind, index) {
            return Some(field);
        }
        self.on_behalf_of(applied.at_own_site(), |engine| engine.read_element(path, field, Sum::default()))
    }

    /// Calls the function in a slot.
    pub(super) fn call_slot(&mut self, mut path: Path, applied: &Applied, call: &Call) -> Outcomes {
        let Some(function) = self.part(&mut path, applied[Register::CONTRACT], call.slot) else { return Vec::new() };
        let arguments: Vec<Value> = call.arguments.iter().map(|&register| applied[register]).collect();
        self.run.site = self.outline.contracts[&applied.site].slots[call.slot].site;
        self.apply(path, None, function, &Arguments::of(&arguments))
    }

    fn condition(&mut self, path: Path, applied: &Applied, call: &Call, wanted: bool) -> Outcomes {
        let purpose = applied.at(call.at.as_ref());
        let (truthy, falsy) = self.on_behalf_of(purpose, |engine| {
            let outcomes = engine.call_slot(path, applied, call);
            engine.by_truth(outcomes)
        });
        let mut branches = [truthy.into_iter().map(|outcome| outcome.0).collect(), falsy];
        branches.rotate_left(usize::from(!wanted));
        let [passed, failed] = branches;
        self.judge_by(purpose, applied.value(), passed, failed, |_, _| "the condition may be false".into())
    }

    fn select(&mut self, path: Path, applied: &mut Applied<'p>, select: &'p Select) -> Outcomes {
        let (mut left, mut several, mut chosen) = (vec![path], Vec::new(), Vec::<(Vec<Path>, &Step)>::new());
        for (test, step) in &select.arms {
            if select.overlap.is_some() {
                several = self.test_on(several, applied, test).into_iter().flatten().collect();
                for (paths, _) in &mut chosen {
                    let [also, only] = self.test_on(std::mem::take(paths), applied, test);
                    several.extend(also);
                    *paths = only;
                }
                chosen.retain(|(paths, _)| !paths.is_empty());
            }
            let [yes, no] = self.test_on(left, applied, test);
            chosen.push((yes, step));
            left = no;
        }
        chosen.extend(select.overlap.iter().map(|step| (std::mem::take(&mut several), step)));
        chosen.push((left, &select.otherwise));
        let mut outcomes = Vec::new();
        for (paths, step) in chosen {
            if matches!(step, Step::Give(_)) {
                // Nothing more runs here, so keeping the paths apart costs nothing.
                outcomes.extend(paths.into_iter().flat_map(|path| self.run_step(path, applied, step)));
            } else {
                outcomes.extend(self.on_paths(paths, |engine, path| engine.run_step(path, applied, step)));
            }
        }
        outcomes
    }

    fn test_on(&mut self, mut paths: Vec<Path>, applied: &Applied, test: &'p Test) -> Branches {
        if paths.len() <= 1 {
            return paths.pop().map(|path| self.run_test(path, applied, test)).unwrap_or_default();
        }
        let paths = self.limit_paths(paths, self.run.allowance);
        let [yes, no]: [Vec<_>; 2] = {
            let branches = self.each(paths, |engine, path| vec![engine.run_test(path, applied, test)]);
            let (yes, no): (Vec<_>, Vec<_>) = branches.into_iter().map(|[yes, no]| (yes, no)).unzip();
            [yes, no]
        };
        [yes, no].map(|paths| paths.into_iter().flatten().collect())
    }

    pub(super) fn run_test(&mut self, mut path: Path, applied: &Applied, test: &'p Test) -> Branches {
        let value = applied.value();
        let by_answer = |path: Path, answer: Option<bool>| match answer {
            Some(true) => [Some(path), None],
            Some(false) => [None, Some(path)],
            None => [Some(path.clone()), Some(path)],
        };
        let paths = match test {
            Test::Is(operator, operand) => self.test_operator(path, *operator, applied[*operand]),
            Test::Holds(register) => self.split(path, applied[*register], !Kinds::FALSE),
            Test::ListLength(length) => {
                let [list, no] = self.test_list(path.clone(), value);
                let [yes, other] = list.map_or([None, None], |list| self.test_size(list, value, *length));
                [yes, if other.is_some() { Some(path) } else { no }]
            }
            Test::VectorLength(length) => self.test_size(path, value, *length),
            Test::Accepts(signature) => self.test_covers(path, value, &Signature::of(signature)),
            Test::Passes(part) => {
                let Some(contract) = self.contract_in(&mut path, applied, *part) else { return Branches::default() };
                self.findings.seen.extend(applied.purpose.check());
                let (passed, rejected) =
                    by_verdict(self.check_contract(path, applied.purpose.testing(), contract, value));
                self.run.site = applied.site;
                return [passed.into_iter().map(|outcome| outcome.0).collect(), rejected];
            }
            Test::Has(part, property) => match self.contract_in(&mut path, applied, *part) {
                Some(contract) => self.test_property(path, contract, *property),
                None => [None, None],
            },
            Test::Sealed { per_call } => self.test_sealed(path, applied, *per_call),
            Test::Swapped => by_answer(path, applied.purpose.blame.is_swapped()),
            Test::Testing => by_answer(path, Some(applied.purpose.is_test)),
            Test::Not(test) => {
                let [yes, no] = self.run_test(path, applied, test);
                return [no, yes];
            }
            Test::All(tests) => return self.test_in_turn(path, applied, tests, 0),
            Test::Any(tests) => return self.test_in_turn(path, applied, tests, 1),
            Test::ExactlyOne(tests) => return self.test_exactly_one(path, applied, tests),
        };
        paths.map(Vec::from_iter)
    }

    /// Makes each test on the paths that the ones before have left in the branch `undecided`.
    fn test_in_turn(&mut self, path: Path, applied: &Applied, tests: &'p [Test], undecided: usize) -> Branches {
        let mut all = Branches::default();
        all[undecided].push(path);
        for test in tests {
            let mut next = self.test_on(std::mem::take(&mut all[undecided]), applied, test);
            all.iter_mut().zip(&mut next).for_each(|(all, next)| all.append(next));
        }
        all
    }

    fn test_exactly_one(&mut self, path: Path, applied: &Applied, tests: &'p [Test]) -> Branches {
        let mut by_count = [vec![path], Vec::new(), Vec::new()];
        for test in tests {
            for (count, paths) in std::mem::take(&mut by_count).into_iter().enumerate() {
                let [yes, no] = self.test_on(paths, applied, test);
                by_count[(count + 1).min(2)].extend(yes);
                by_count[count].extend(no);
            }
        }
        let [none, one, several] = by_count;
        [one, none.into_iter().chain(several).collect()]
    }

    fn test_size(&mut self, mut path: Path, value: Value, size: usize) -> [Option<Path>; 2] {
        let size = Range::point(size as f64);
        if self.tighten(&mut path, value).is_none() {
            return [None, None];
        }
        let no = (self.abstraction(&path, value).size() != size).then(|| path.clone());
        [self.narrow(&mut path, value, |abstraction| abstraction.with_size(size)).map(|()| path), no]
    }
}
