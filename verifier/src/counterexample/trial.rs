//! One run of the program against a script, which it completes as it goes.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use fastrand::Rng;
use rustc_hash::FxHashMap;
use scvc_core::table::Comparison;
use scvc_core::{Operator, SiteId};
use scvc_eval::{Demand, Ending, Host, Machine, Reading, Result, Settings, Stop, Value};

use super::approach::Gaps;
use super::clue::Clue;
use super::grow::Lessons;
use super::path::Path;
use super::realize::{Author, Scope};
use super::script::{Node, Script, Term};
use super::sighting::Watch;
use super::survey::Survey;
use super::target::Identity;

const MEMORY: usize = 64 << 20;
const MOST_INPUTS: usize = 12;
const MOST_PATTERNS: usize = 32;
/// A predicate that asks so many questions in one run is walking over its argument.
const LONG_WALK: usize = 24;

/// What the trials of one search draw on when they invent.
#[derive(Default)]
pub(super) struct Imagination {
    pub(super) random: Rng,
    /// What each predicate was seen to test for, by the site of its code.
    pub(super) clues: FxHashMap<SiteId, Vec<Clue>>,
    /// The exports from which an open check can be reached.
    pub(super) promising: Vec<usize>,
    /// The regular expressions that the program was seen to use.
    pub(super) patterns: Vec<Clue>,
    /// By the site of a predicate's code.
    pub(super) lessons: FxHashMap<Option<SiteId>, Lessons>,
    /// Whether some predicate was seen to walk over a value with many parts.
    pub(super) has_invariants: bool,
    /// Set for a trial that is a *chain*: it calls this export most of the time, and feeds each result back in. That is
    /// the way to a large value of a type that only the module can make.
    pub(super) chain: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Fuel {
    /// For the program's own top level, and for each module that the client requires.
    pub(super) startup: u64,
    pub(super) per_step: u64,
}

pub(super) struct Report<'p> {
    /// As far as it ran.
    pub(super) script: Script<'p>,
    pub(super) failed: Option<Identity>,
    pub(super) out_of_fuel: bool,
    /// Whether the client's last step did not return.
    pub(super) stumbled: bool,
    pub(super) reached_client: bool,
    /// The steps of the program's own top level, if all of it ran.
    pub(super) startup: Option<u64>,
    pub(super) cost: u64,
    pub(super) path: Path,
    pub(super) coverage: Coverage,
    pub(super) gaps: Gaps,
}

/// How often each operation gave true, and how often false.
pub(super) type Coverage = FxHashMap<(SiteId, bool), u32>;

pub(super) struct Trial<'p> {
    pub(super) survey: &'p Survey<'p>,
    pub(super) script: RefCell<Script<'p>>,
    /// Without it the script is replayed as it stands.
    pub(super) imagination: Option<Rc<RefCell<Imagination>>>,
    pub(super) this: Weak<Trial<'p>>,
    pub(super) path: RefCell<Path>,
    /// While a candidate is tested against a contract, what the test gives away.
    pub(super) probe: RefCell<Option<Vec<Clue>>>,
    /// If that candidate is growing, what the test asks of its parts.
    pub(super) watch: RefCell<Option<Watch>>,
    pub(super) instantiated: RefCell<Vec<bool>>,
    pub(super) fuel: Fuel,
    /// Whether the client's innermost call is one of a required file.
    pub(super) is_direct: Cell<bool>,
    /// Each with its value once that is decided.
    pending: RefCell<Vec<(Node, Scope<'p>, Option<Value<'p>>)>>,
    inputs_read: Cell<usize>,
    covered: RefCell<Coverage>,
    gaps: RefCell<Gaps>,
}

/// Runs a script, and then so many new steps of the client.
pub(super) fn run<'p>(
    survey: &'p Survey<'p>,
    script: Script<'p>,
    new_steps: usize,
    fuel: Fuel,
    imagination: Option<Rc<RefCell<Imagination>>>,
) -> Report<'p> {
    let program = survey.program;
    let overhead = 100 + (program.variables.len() / 8 + script.terms.len()) as u64;
    let trial = Rc::new_cyclic(|this| Trial {
        survey,
        script: RefCell::new(script),
        imagination,
        this: this.clone(),
        path: RefCell::default(),
        probe: RefCell::default(),
        watch: RefCell::default(),
        instantiated: RefCell::new((0..program.modules.len()).map(|module| module < survey.before_client).collect()),
        fuel,
        is_direct: Cell::new(false),
        pending: RefCell::default(),
        inputs_read: Cell::new(0),
        covered: RefCell::default(),
        gaps: RefCell::default(),
    });
    let settings = Settings { fuel: fuel.startup, memory: MEMORY, ..Settings::default() };
    let mut machine = Machine::new(program, &settings, trial.clone());
    let planned = std::mem::take(&mut trial.script.borrow_mut().steps);
    let has_client = planned.len() + new_steps > 0;
    let mut early = program.modules[..survey.before_client].iter();
    let mut late = survey.late_modules();
    let started = early.try_for_each(|module| machine.instantiate(module));
    let (reached_client, mut startup) = (started.is_ok(), None);
    // A fault that a client shows comes before the late modules, so these run only without one.
    let ended = started.and_then(|()| {
        if !has_client {
            late.try_for_each(|module| machine.instantiate(module))?;
        }
        startup = late.next().is_none().then(|| machine.steps());
        trial.play_client(&mut machine, &planned, new_steps)
    });
    let stop = ended.err();
    let mut script = trial.script.take();
    script.input.truncate(trial.inputs_read.get() + 1);
    Report {
        script,
        failed: stop.as_ref().and_then(|stop| match stop {
            Stop::Raise(raised) => Some(Identity::of(program, machine.cause(raised)?))
                .filter(|failed| !trial.is_direct.get() || failed.is_in_named_file(program)),
            Stop::End(_) | Stop::Suspend(_) => None,
        }),
        out_of_fuel: matches!(&stop, Some(Stop::End(ending)) if **ending == Ending::OutOfFuel),
        stumbled: stop.is_some(),
        reached_client,
        startup,
        cost: machine.steps() + overhead,
        path: trial.path.take(),
        coverage: trial.covered.take(),
        gaps: trial.gaps.take(),
    }
}

impl<'p> Trial<'p> {
    fn play_client(&self, machine: &mut Machine<'p>, planned: &[Node], new_steps: usize) -> Result<'p, ()> {
        let mut scope = Scope::of(Author::Client);
        for index in 0..planned.len() + new_steps {
            machine.refuel(self.fuel.per_step);
            let step = match planned.get(index) {
                Some(&step) => step,
                None => match self.invent_step(machine, &scope)? {
                    Some(step) => step,
                    None => continue,
                },
            };
            self.script.borrow_mut().steps.push(step);
            self.take_step(machine, step, &mut scope)?;
        }
        Ok(())
    }

    pub(super) fn add(&self, term: Term<'p>) -> Node {
        self.script.borrow_mut().add(term)
    }

    pub(super) fn term(&self, node: Node) -> Term<'p> {
        self.script.borrow().terms[node].clone()
    }

    /// Draws from the search's generator. Only a trial that invents has one.
    pub(super) fn draw<T>(&self, draw: impl FnOnce(&mut Rng) -> T) -> T {
        draw(&mut self.imagination.as_ref().expect("a replay invents nothing").borrow_mut().random)
    }

    pub(super) fn chance(&self, probability: f32) -> bool {
        self.draw(Rng::f32) < probability
    }

    /// The favourite export, if this trial is a chain.
    pub(super) fn chain(&self) -> Option<usize> {
        self.imagination.as_ref()?.borrow().chain
    }

    /// Notes how many questions one run of a predicate has asked.
    pub(super) fn note_walk(&self, questions: usize) {
        self.imagination.iter().for_each(|it| it.borrow_mut().has_invariants |= questions >= LONG_WALK);
    }

    fn note_pattern(&self, operand: &Value) {
        if let (Some(pattern), Some(imagination)) = (Clue::pattern(operand), &self.imagination) {
            let patterns = &mut imagination.borrow_mut().patterns;
            patterns.extend((patterns.len() < MOST_PATTERNS && !patterns.contains(&pattern)).then_some(pattern));
        }
    }

    /// A value that stays open until the program shows what it wants of it.
    pub(super) fn defer(&self, node: Node, scope: &Scope<'p>) -> Value<'p> {
        let mut pending = self.pending.borrow_mut();
        pending.push((node, scope.clone(), None));
        Value::Pending(pending.len() as u32 - 1)
    }

    /// The value behind a deferred one, if it has been decided.
    pub(super) fn settled(&self, value: &Value<'p>) -> Option<Value<'p>> {
        match value {
            Value::Pending(pending) => self.pending.borrow()[*pending as usize].2.clone(),
            known => Some(known.clone()),
        }
    }
}

impl<'p> Host<'p> for Trial<'p> {
    fn operating(&self, site: SiteId, operator: Operator, operands: &[Value<'p>]) {
        if let Some(watch) = &mut *self.watch.borrow_mut() {
            return watch.operating(site, operator, operands);
        }
        operands.first().inspect(|first| self.note_pattern(first));
        match &mut *self.probe.borrow_mut() {
            Some(clues) if clues.len() < 64 => clues.extend(Clue::of_operation(operator, operands)),
            Some(_) => {}
            None => {
                self.gaps.borrow_mut().operating(site, operator, operands);
                self.path.borrow_mut().checking(site, operator, operands)
            }
        }
    }

    fn operated(&self, site: SiteId, operator: Operator, operands: &[Value<'p>], result: &mut Value<'p>) {
        if self.probe.borrow().is_some() {
            self.watch.borrow().iter().for_each(|watch| watch.operated(operator, operands, result));
            return;
        }
        self.path.borrow_mut().follow(site, operator, operands, result);
        *self.covered.borrow_mut().entry((site, result.is_true())).or_default() += 1;
    }

    fn matching(&self, literal: &Value<'p>, value: &Value<'p>) {
        if let Some(watch) = &mut *self.watch.borrow_mut() {
            return watch.comparing(None, value, literal, Comparison::Equal);
        }
        match &mut *self.probe.borrow_mut() {
            Some(clues) => clues.extend(Clue::pattern(literal).or_else(|| Clue::literal(&literal.atom()?))),
            None => {
                self.gaps.borrow_mut().matching(literal, value);
                self.path.borrow_mut().matching(literal, value)
            }
        }
    }

    fn unknown(&self, _: &mut Machine<'p>, site: SiteId) -> Result<'p> {
        // Such code does one particular thing, so no script may say what.
        if self.survey.program.unseen.sites.contains(&site) {
            return Err(Ending::Refused("this code was not seen".into()).into());
        }
        let known = self.script.borrow().unknowns.get(&site).copied();
        let node = known.unwrap_or_else(|| self.add(Term::Hole));
        self.script.borrow_mut().unknowns.insert(site, node);
        Ok(self.defer(node, &Scope::of(Author::Unknown(self.survey.program[site].party))))
    }

    fn decide(&self, machine: &mut Machine<'p>, pending: u32, demand: Demand<'_, 'p>) -> Result<'p> {
        let (node, scope, decided) = self.pending.borrow()[pending as usize].clone();
        if let Some(value) = decided {
            return Ok(value);
        }
        let value = self.realize(machine, node, &scope, demand)?;
        self.pending.borrow_mut()[pending as usize].2 = Some(value.clone());
        Ok(value)
    }

    fn input(&self, _: &mut Machine<'p>, reading: Reading) -> Result<'p> {
        let index = self.inputs_read.get();
        let goes_on = || self.imagination.is_some() && index < MOST_INPUTS && self.chance(0.85);
        if index == self.script.borrow().input.len() {
            let next = if goes_on() { self.invent_input(reading) } else { Term::Literal(scvc_scalars::Datum::Eof) };
            let node = self.add(next);
            self.script.borrow_mut().input.push((reading, node));
        }
        let node = self.script.borrow().input[index].1;
        if let Term::Literal(scvc_scalars::Datum::Eof) = self.term(node) {
            self.script.borrow_mut().input.truncate(index + 1);
            return Ok(Value::Eof);
        }
        self.inputs_read.set(index + 1);
        Ok(self.defer(node, &Scope::of(Author::Input)))
    }
}
