//! Tasks, and running them until nothing grows.

mod budget;
mod context;
mod focus;
mod meter;
mod relations;
mod summary;
mod top_level;

use std::collections::VecDeque;

pub(super) use budget::Prospects;
use context::Context;
use focus::Unit;
pub(super) use focus::{CallGraph, Focus};
pub(super) use meter::Meter;
pub use meter::{ProgramBudget, Stop};
pub(super) use relations::Relations;
use rustc_hash::FxHashMap;
use scvc_core::{SiteId, VarId};
use summary::Summary;

use crate::engine::Engine;
use crate::engine::contract::{Blame, Purpose};
use crate::engine::heap::{Address, Cell, Frame, Reader, Thresholds};
use crate::engine::run::{Effects, Run};

/// How deep tasks may run inside their callers. Further ones wait in the queue.
const DEEPEST_NESTING: usize = 120;
/// How many runs a task gets as soon as it is called. After those it waits for its turn, so that
/// one run covers what many callers have added.
const EAGER_RUNS: u32 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TaskId(u32);

impl TaskId {
    pub const NONE: TaskId = TaskId(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    /// The top-level form with this index.
    Form(usize),
    /// Hands an export to the client.
    Export(VarId),
    /// Does to the objects at an address all that unknown code can.
    Havoc(Address),
    /// Monitors all that passes through the guarded containers at an address.
    Guard(Address),
    /// Adds the parts of the objects at an address to those of their stand-in, which is the second.
    Merge(Address, Address),
    /// A clause of the function at a site.
    Clause(SiteId, usize),
    /// An arrow of the function contract from a site.
    Wrapper(Blame, SiteId, usize),
    /// Checks a value against the contract from a site, which may contain itself.
    Contract(Purpose, SiteId),
    /// Calls any of many procedures, of which the first is from this site, with so many arguments.
    Dispatch(SiteId, usize),
}

pub struct Task {
    job: Job,
    context: Context,
    /// The task that first called it.
    parent: TaskId,
    frame: Frame,
    /// The first top-level form during which it may run.
    earliest: usize,
    /// Whether it gets the precision of the level, once that is decided.
    is_focused: Option<bool>,
    is_dirty: bool,
    is_queued: bool,
    is_running: bool,
    latest_run: u32,
    runs: u32,
    thresholds: Thresholds,
    effects: Effects,
    summary: Summary,
}

#[derive(Default)]
pub struct Tasks {
    all: Vec<Task>,
    by_key: FxHashMap<(Job, Context), TaskId>,
    /// The tasks that have never run go first, so that one later run of another covers all that they add.
    new: VecDeque<TaskId>,
    woken: VecDeque<TaskId>,
    frames: FxHashMap<(Frame, SiteId), Frame>,
    frame_count: u32,
    run_count: u32,
    nesting: usize,
    /// What the summaries have allocated.
    summary_bytes: usize,
    accounts: FxHashMap<Job, budget::Account>,
    /// The first top-level form during which unknown code may run.
    first_unknown_call: Option<usize>,
    /// For a module-level variable, what is known of it once each of some forms has run.
    narrowed: FxHashMap<VarId, Vec<(usize, Cell)>>,
    /// For a form, the variables that have such a cell for it.
    narrowed_by: FxHashMap<usize, Vec<VarId>>,
}

impl std::ops::Index<TaskId> for Tasks {
    type Output = Task;

    fn index(&self, id: TaskId) -> &Task {
        &self.all[id.0 as usize]
    }
}

impl std::ops::IndexMut<TaskId> for Tasks {
    fn index_mut(&mut self, id: TaskId) -> &mut Task {
        &mut self.all[id.0 as usize]
    }
}

impl Tasks {
    fn bytes(&self) -> usize {
        self.all.len() * size_of::<Task>() + self.frames.len() * size_of::<[Frame; 3]>() + self.summary_bytes
    }

    fn new_frame(&mut self) -> Frame {
        self.frame_count += 1;
        Frame(self.frame_count)
    }

    /// The frame of a call at `site` that runs in its caller's path.
    pub fn frame(&mut self, caller: Frame, site: SiteId) -> Frame {
        if let Some(&frame) = self.frames.get(&(caller, site)) {
            return frame;
        }
        let frame = self.new_frame();
        self.frames.insert((caller, site), frame);
        frame
    }

    pub fn current_job(&self, reader: Reader) -> Option<Job> {
        self.all.get(reader.task.0 as usize).map(|task| task.job)
    }

    fn find_or_add(&mut self, job: Job, context: Context, parent: TaskId) -> TaskId {
        if let Some(&id) = self.by_key.get(&(job, context)) {
            return id;
        }
        let (id, frame) = (TaskId(self.all.len() as u32), self.new_frame());
        self.all.push(Task {
            job,
            context,
            parent,
            frame,
            earliest: usize::MAX,
            is_focused: None,
            is_dirty: false,
            is_queued: false,
            is_running: false,
            latest_run: 0,
            runs: 0,
            thresholds: Thresholds::default(),
            effects: Effects::default(),
            summary: Summary::default(),
        });
        self.by_key.insert((job, context), id);
        self.schedule(id);
        id
    }

    pub fn schedule(&mut self, id: TaskId) {
        self[id].is_dirty = true;
        if !std::mem::replace(&mut self[id].is_queued, true) {
            let queue = if self[id].runs == 0 { &mut self.new } else { &mut self.woken };
            queue.push_back(id);
        }
    }

    pub fn wake(&mut self, readers: Vec<Reader>) {
        for reader in readers.into_iter().filter(|reader| reader.task != TaskId::NONE) {
            if self[reader.task].latest_run == reader.run {
                self.schedule(reader.task);
            }
        }
    }

    /// Records that a task may run during this form.
    fn reach(&mut self, id: TaskId, form: usize) {
        if form < self[id].earliest {
            self[id].earliest = form;
            self.schedule(id);
        }
    }
}

impl Engine<'_> {
    pub fn earliest(&self) -> usize {
        self.tasks[self.run.reader.task].earliest
    }

    /// Makes sure that a job without arguments is done, from now on.
    pub fn start(&mut self, job: Job) {
        let id = self.tasks.find_or_add(job, Context::plain(self.run.is_direct), self.run.reader.task);
        self.tasks.reach(id, self.earliest());
    }

    /// The same, whenever the running task may run and whoever has called it.
    pub fn start_for_all_time(&mut self, job: Job) {
        let id = self.tasks.find_or_add(job, Context::plain(false), TaskId::NONE);
        self.tasks.reach(id, 0);
    }

    fn unit(&self, job: Job) -> Option<Unit> {
        match job {
            Job::Form(index) => Some(Unit::Form(index)),
            Job::Clause(site, _) | Job::Wrapper(_, site, _) | Job::Contract(_, site) => Some(Unit::At(site)),
            Job::Havoc(address) | Job::Guard(address) => self.store.constructor(address).site().map(Unit::At),
            Job::Export(_) | Job::Merge(..) | Job::Dispatch(..) => None,
        }
    }

    pub fn unit_of(&self, id: TaskId) -> Option<Unit> {
        self.unit(self.tasks[id].job)
    }

    pub fn current_unit(&self) -> Option<Unit> {
        self.unit(self.tasks.current_job(self.run.reader)?)
    }

    pub fn is_havocking(&self) -> bool {
        matches!(self.tasks.current_job(self.run.reader), Some(Job::Havoc(_) | Job::Export(_)))
    }

    fn run_to_fixed_point(&mut self) -> Result<(), Stop> {
        while !self.is_stopped()
            && let Some(id) = self.tasks.new.pop_front().or_else(|| self.tasks.woken.pop_front())
        {
            self.tasks[id].is_queued = false;
            if self.tasks[id].is_dirty && !self.retire(id) {
                self.run_task(id);
            }
        }
        self.meter.stop.map_or(Ok(()), Err)
    }

    /// Brings a task up to date now, if that is likely to save its caller a run.
    fn settle(&mut self, id: TaskId) {
        while self.tasks[id].is_dirty
            && !self.tasks[id].is_running
            && self.tasks[id].runs < EAGER_RUNS
            && self.tasks.nesting < DEEPEST_NESTING
        {
            self.run_task(id);
        }
    }

    fn run_task(&mut self, id: TaskId) {
        self.mind_level();
        self.tasks.run_count += 1;
        let (job, reader) = (self.tasks[id].job, Reader { task: id, run: self.tasks.run_count });
        let level = self.level_of(id);
        let task = &mut self.tasks[id];
        (task.is_dirty, task.is_running, task.latest_run, task.runs) = (false, true, reader.run, task.runs + 1);
        let mut run = Run::new(reader, level, task.frame, std::mem::take(&mut task.thresholds));
        run.is_direct = task.context.is_direct;
        run.trace = self.termination.new_trace(id, job);
        let outer = std::mem::replace(&mut self.run, run);
        self.tasks.nesting += 1;
        self.meter.waiting_steps += outer.steps;
        self.meter.waiting_values += outer.values.len();
        match job {
            Job::Form(index) => self.run_form(index),
            Job::Export(variable) => self.run_export(variable),
            Job::Havoc(address) => self.run_havoc(address),
            Job::Guard(address) => self.run_guard(address),
            Job::Merge(address, shared) => self.run_merge(address, shared),
            Job::Clause(..) | Job::Wrapper(..) | Job::Contract(..) | Job::Dispatch(..) => self.run_summarised(id),
        }
        self.tasks.nesting -= 1;
        self.meter.waiting_steps -= outer.steps;
        self.meter.waiting_values -= outer.values.len();
        let mut run = std::mem::replace(&mut self.run, outer);
        self.charge(job, 1 + run.steps);
        let task = &mut self.tasks[id];
        (task.is_running, task.thresholds) = (false, std::mem::take(&mut run.thresholds));
        if task.effects.add(run.effects) {
            let callers = task.summary.take_callers();
            self.tasks.wake(callers);
        }
        self.termination.keep(run);
    }
}
