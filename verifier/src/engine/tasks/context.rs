//! Which calls share a summary. Any choice is sound, since a task covers all that it is called with.

use scvc_core::SiteId;

use super::{Job, TaskId};
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Frame, Growing, Path, Value};

/// How many summaries a function may have for different messages.
const MOST_MESSAGES: usize = 16;
/// How far up the chain of first callers a recursion is looked for.
const LONGEST_CYCLE: usize = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    caller: Caller,
    /// The first argument that is one known symbol, and where it stands. Objects dispatch on it.
    message: Option<(usize, u32)>,
    /// What a client passes to a required file must not blur what the verified file does.
    pub is_direct: bool,
}

impl Context {
    /// That of a job without arguments, and of the calls that get no summary of their own.
    pub fn plain(is_direct: bool) -> Context {
        Context { is_direct, ..Context::default() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Caller {
    #[default]
    Any,
    At(Frame, SiteId),
    /// The recursive calls of a task that has a caller of its own.
    Below(TaskId),
}

impl Engine<'_> {
    /// The task for a call, and whether the call is a recursive one.
    pub(super) fn task_for(&mut self, path: &Path, job: Job, roots: &[Value]) -> (TaskId, bool) {
        let current = self.run.reader.task;
        let message = roots.iter().enumerate().rev().find_map(|(index, &root)| {
            let abstraction = self.abstraction(path, root);
            Some((index, abstraction.constant().filter(|_| abstraction.kinds() == Kinds::SYMBOL)?))
        });
        let is_coarse = self.is_coarse(job);
        let message = message.filter(|_| !is_coarse).filter(|&message| self.may_dispatch(job, message));
        let callers =
            std::iter::successors(Some(current), |&id| Some(self.tasks[id].parent).filter(|&id| id != TaskId::NONE));
        let is_direct = self.is_direct(job);
        let is_same = |&id: &TaskId| self.tasks[id].job == job && self.tasks[id].context.is_direct == is_direct;
        let mut same_job = callers.take(LONGEST_CYCLE).filter(is_same).peekable();
        let is_recursive = same_job.peek().is_some();
        if self.findings.is_overrun {
            return (self.tasks.find_or_add(job, Context::plain(is_direct), current), is_recursive);
        }
        let caller = match same_job
            .find(|&id| self.tasks[id].context.message == message && self.continues(id, path, roots))
        {
            Some(id)
                if !self.run.level.peels || is_coarse || matches!(self.tasks[id].context.caller, Caller::Below(_)) =>
            {
                return (id, true);
            }
            Some(id) => Caller::Below(id),
            None => Caller::At(self.run.frame, self.run.site),
        };
        let mut context = Context { caller, message, is_direct };
        if matches!(caller, Caller::At(..)) && !self.tasks.by_key.contains_key(&(job, context)) {
            let contexts = &mut self.tasks.accounts.entry(job).or_default().contexts[usize::from(is_direct)];
            if is_coarse || *contexts >= self.run.level.contexts {
                context.caller = Caller::Any;
            } else {
                *contexts += 1;
            }
        }
        (self.tasks.find_or_add(job, context, current), is_recursive)
    }

    /// Whether a call goes on with the work of a task that it runs under. It starts other work if it comes from some
    /// other function and passes other procedures, as when the operation of a fold is itself a fold.
    fn continues(&self, id: TaskId, path: &Path, roots: &[Value]) -> bool {
        let passes_the_same = |(&root, passed): (&Value, &Growing)| {
            let known = self.store.constructors(passed.abstraction(), Kinds::PROCEDURE);
            self.store.constructors(self.abstraction(path, root), Kinds::PROCEDURE).iter().all(|it| known.contains(it))
        };
        !self.run.level.relations
            || self.run.frame == self.tasks[id].frame
            || self.tasks[id].context.caller == Caller::Any
            || roots.iter().zip(self.tasks[id].summary.entry()).all(passes_the_same)
    }

    /// If the level has overrun and the task has a context of its own, wakes its callers in its stead and gives true.
    /// No call goes to such a task any more, so the plain task will cover theirs.
    pub(super) fn retire(&mut self, id: TaskId) -> bool {
        let task = &mut self.tasks[id];
        let is_retired = self.findings.is_overrun && task.context != Context::plain(task.context.is_direct);
        if is_retired {
            let callers = task.summary.take_callers();
            self.tasks.wake(callers);
            self.termination.forget(id);
        }
        is_retired
    }

    /// Whether a message has, or can still get, a summary of its own.
    fn may_dispatch(&mut self, job: Job, message: (usize, u32)) -> bool {
        let messages = &mut self.tasks.accounts.entry(job).or_default().messages;
        if !messages.contains(&message) && messages.len() < MOST_MESSAGES {
            messages.push(message);
        }
        messages.contains(&message)
    }
}
