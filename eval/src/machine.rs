//! The state of a run, its limits, and the running of modules.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Expr, Form, Module, PartyId, Program, SiteId, StructId, VarId};
use scvc_scalars::print::Style;
use scvc_scalars::{Datum, Exception, Failure};

use super::environment::Environment;
use super::object::{self, Clear, Object, Written};
use super::primitive::World;
use super::{Check, Container, Demand, Ending, Host, Outcome, Result, Stop, Value};

/// The stack that one level of evaluation may need, library code included.
const STACK_RESERVE: usize = 256 << 10;
const STACK_SEGMENT: usize = 4 << 20;

#[derive(Clone, Debug)]
pub struct Settings {
    /// Steps: one for each expression and contract, and more for work on large data.
    pub fuel: u64,
    /// Bytes of live data and of stack.
    pub memory: usize,
    pub input: String,
    pub arguments: Vec<String>,
    /// The path and the text of each file that exists at the start.
    pub files: Vec<(String, String)>,
    /// Whether to refuse the standard ports, files and the clock, rather than simulate them.
    pub is_isolated: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let (input, arguments, files) = Default::default();
        Settings { fuel: 100_000_000, memory: 1 << 30, input, arguments, files, is_isolated: false }
    }
}

pub struct Machine<'p> {
    /// Borrowed, unless the program is still growing.
    pub(super) program: Cow<'p, Program>,
    pub(super) host: Rc<dyn Host<'p> + 'p>,
    pub(super) globals: Vec<Option<Value<'p>>>,
    /// The variables whose definitions were left out, since they need code that was not seen.
    pub(super) left_out: FxHashSet<VarId>,
    /// By the address of their datum.
    pub(super) constants: FxHashMap<*const Datum, Value<'p>>,
    pub(super) interned: FxHashMap<Datum, Value<'p>>,
    pub(super) world: World,
    pub(super) prints_as_written: bool,
    /// The values with printers that the message of a new error shows: each as its text there and its pieces.
    pub(super) shown: std::cell::RefCell<Vec<Value<'p>>>,
    /// The immediate mark of the function that is running.
    pub(super) mark: Value<'p>,
    /// Serial numbers count from here, so that hash codes are the same on every run.
    pub(super) first_serial: u64,
    steps: u64,
    step_limit: u64,
    /// For the live bytes of the thread and the added stack together.
    memory_limit: usize,
    added_stack: usize,
    /// The lowest serial number among the objects written to during the current check. The world
    /// outside and module-level variables count as zero.
    oldest_write: u64,
    /// The checks whose work is under way, the outermost first.
    pub(super) checks: Vec<Check>,
    /// The check that raised each exception, by its serial number.
    causes: FxHashMap<u64, Check>,
    written: Written<'p>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, settings: &Settings, host: Rc<dyn Host<'p> + 'p>) -> Self {
        Machine::with_tables(Cow::Borrowed(program), settings, host)
    }

    /// A machine for a program that is still being made. Its maker keeps the code, and lends the tables through
    /// [`Machine::exchange_tables`] while any of it runs.
    pub fn for_growing_program(settings: &Settings, host: Rc<dyn Host<'p> + 'p>) -> Self {
        Machine::with_tables(Cow::Owned(Program::default()), settings, host)
    }

    fn with_tables(program: Cow<'p, Program>, settings: &Settings, host: Rc<dyn Host<'p> + 'p>) -> Self {
        Machine {
            globals: vec![None; program.variables.len()],
            left_out: FxHashSet::default(),
            program,
            host,
            first_serial: object::next_serial(),
            constants: FxHashMap::default(),
            interned: FxHashMap::default(),
            world: World::new(settings),
            prints_as_written: false,
            shown: Default::default(),
            mark: false.into(),
            steps: 0,
            step_limit: settings.fuel,
            memory_limit: object::live_bytes().saturating_add(settings.memory),
            added_stack: 0,
            oldest_write: u64::MAX,
            checks: Vec::new(),
            causes: FxHashMap::default(),
            written: Written::default(),
        }
    }

    pub fn exchange_tables(&mut self, tables: &mut Program) {
        std::mem::swap(self.program.to_mut(), tables);
    }

    /// Runs the modules that the main file runs.
    pub fn run(mut self) -> Outcome {
        let modules = if let Cow::Borrowed(program) = self.program { &program.modules[..] } else { &[] };
        let mut running = modules.iter().filter(|module| module.runs);
        let result = running.try_for_each(|module| self.instantiate(module));
        let ending = result.map_or_else(|stop| self.ending(stop), |()| Ending::Finished);
        let (output, mut errors) = self.world.captured();
        if let Ending::Raised { message, .. } = &ending {
            errors = format!("{errors}{message}\n");
        }
        Outcome { output, errors, ending, steps: self.steps }
    }

    pub fn instantiate(&mut self, module: &'p Module) -> Result<'p, ()> {
        self.run_forms(&module.body)
    }

    pub fn run_forms(&mut self, forms: &'p [Form]) -> Result<'p, ()> {
        forms.iter().try_for_each(|form| {
            let results = match (self.evaluate(form.expr(), &Environment::default()), form) {
                (Err(Stop::End(ending)), &Form::Define(variable, ref value))
                    if matches!(*ending, Ending::Refused(_)) && self.may_leave_out(variable, value) =>
                {
                    self.left_out.insert(variable);
                    return Ok(());
                }
                (results, _) => results?,
            };
            match form {
                Form::Define(variable, _) => {
                    let value = self.single(results)?;
                    self.host.bound(*variable, &value);
                    self.set_global(*variable, value);
                    Ok(())
                }
                Form::Run(_) => Ok(()),
                Form::Print(_) => results.into_values().into_iter().try_for_each(|result| self.print_result(result)),
            }
        })
    }

    /// A definition that only names a value, or makes or attaches a contract, matters only to the code that uses it.
    fn may_leave_out(&self, variable: VarId, value: &Expr) -> bool {
        let is_idle = matches!(value, Expr::Contract(..) | Expr::Monitor(..) | Expr::Variable(_) | Expr::Unknown(_));
        !self.program.unseen.files.is_empty() && (is_idle || self.program[variable].holds_contract())
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The value of a module-level variable, once it is defined.
    pub fn global(&self, variable: VarId) -> Option<Value<'p>> {
        self.globals.get(variable.index())?.clone()
    }

    pub fn set_global(&mut self, variable: VarId, value: Value<'p>) {
        if self.globals.len() <= variable.index() {
            self.globals.resize(variable.index() + 1, None);
        }
        self.globals[variable.index()] = Some(value);
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps that are left.
    pub fn fuel(&self) -> u64 {
        self.step_limit - self.steps
    }

    /// Allows so many steps from now on.
    pub fn refuel(&mut self, fuel: u64) {
        self.step_limit = self.steps.saturating_add(fuel);
    }

    /// How the run ends if nobody catches this.
    pub fn ending(&self, stop: Stop<'p>) -> Ending {
        match stop {
            Stop::End(ending) => *ending,
            Stop::Suspend(_) => Ending::Refused("a continuation or a thread outside every prompt".into()),
            Stop::Raise(raised) => Ending::Raised { message: self.uncaught(&raised), check: self.cause(&raised) },
        }
    }

    /// The check that raised this value.
    pub fn cause(&self, raised: &Value<'p>) -> Option<Check> {
        self.causes.get(&raised.serial()?).copied()
    }

    fn uncaught(&self, raised: &Value<'p>) -> String {
        let is_exception = self.is_instance(raised, StructId::exception(Exception::Any));
        let Some(exception) = raised.as_cells().filter(|_| is_exception) else {
            return format!("uncaught exception: {}", self.for_message(raised));
        };
        let message = self.show(&exception.get(0), Style::Display);
        match exception.get(1).atom() {
            Some(Datum::String(place)) => format!("{message}\n  at: {place}"),
            _ => message,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<'p, ()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > self.step_limit {
            self.steps = self.step_limit;
            return Err(Ending::OutOfFuel.into());
        }
        self.make_room(0)
    }

    /// Stops the run unless so many more bytes fit.
    pub(super) fn make_room(&self, bytes: usize) -> Result<'p, ()> {
        let needed = (object::live_bytes() + self.added_stack).saturating_add(bytes);
        if needed > self.memory_limit { Err(Ending::OutOfMemory.into()) } else { Ok(()) }
    }

    /// Runs one level of a recursion, with enough stack for it.
    pub fn deeper<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<'p, T>) -> Result<'p, T> {
        self.spend(1)?;
        if stacker::remaining_stack().is_some_and(|remaining| remaining >= STACK_RESERVE) {
            return level(self);
        }
        self.added_stack += STACK_SEGMENT;
        let result = stacker::grow(STACK_SEGMENT, || level(self));
        self.added_stack -= STACK_SEGMENT;
        result
    }

    /// Resolves a pending value, and gives any other as it is.
    pub fn decided(&mut self, value: Value<'p>, demand: Demand<'_, 'p>) -> Result<'p> {
        match value {
            Value::Pending(pending) => self.host.clone().decide(self, pending, demand),
            known => Ok(known),
        }
    }

    /// Notes a write to the object with this serial number.
    pub(super) fn note_write(&mut self, serial: u64) {
        self.oldest_write = self.oldest_write.min(serial);
    }

    /// Notes an effect that no check can keep to itself.
    pub(super) fn note_effect(&mut self) {
        self.note_write(0);
    }

    /// Notes that an object may now be part of a cycle.
    pub(super) fn note_store<T: Clear + 'p>(&mut self, object: &Object<T>) {
        self.written.add(object);
    }

    /// Does the work of a check, and tells the host if the rest of the run could notice it.
    pub(super) fn within<T>(&mut self, check: Check, work: impl FnOnce(&mut Self) -> Result<'p, T>) -> Result<'p, T> {
        let (first_own, outer) = (object::next_serial(), std::mem::replace(&mut self.oldest_write, u64::MAX));
        let steps_before = self.steps();
        self.checks.push(check);
        let result = work(self);
        self.checks.pop();
        if matches!(&result, Err(Stop::End(ending)) if matches!(**ending, Ending::OutOfFuel | Ending::OutOfMemory)) {
            self.host.cut_short(check, self.steps() - steps_before);
        }
        if self.oldest_write < first_own || matches!(result, Err(Stop::Raise(_))) {
            self.host.mattered(check);
        }
        self.note_write(outer);
        result
    }

    /// The place that messages give for a site. The shared prelude has none.
    pub(super) fn place(&self, site: Option<SiteId>) -> Value<'p> {
        let site = site.filter(|&site| self.program[site].party != PartyId::LIBRARY);
        site.map_or(false.into(), |site| Value::string(&self.program.place(site).to_string(), false))
    }

    pub(super) fn raise(&self, failure: Failure, site: Option<SiteId>) -> Stop<'p> {
        let fields = vec![Value::string(&failure.message, false), self.place(site)];
        Stop::Raise(Value::cells(Container::Struct(StructId::exception(failure.exception)), false, fields))
    }

    /// Records that a check failed, and what it raises.
    pub(super) fn failed(&mut self, check: Check, stop: Stop<'p>) -> Stop<'p> {
        self.host.failed(check);
        self.host.mattered(check);
        if let Stop::Raise(raised) = &stop {
            self.causes.extend(raised.serial().map(|serial| (serial, check)));
        }
        stop
    }

    /// Fails the check with that index. A call that a contract or the host makes has no site.
    pub(super) fn fail(&mut self, site: impl Into<Option<SiteId>>, index: usize, failure: Failure) -> Stop<'p> {
        let site = site.into();
        let stop = self.raise(failure, site);
        match site {
            Some(site) => self.failed(Check::Primitive(site, index), stop),
            None => stop,
        }
    }
}
