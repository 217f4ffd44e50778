//! What the client does to a required file *directly*, without going through the file that is being verified.
//!
//! The client uses the exports of every file, since what it makes or changes there can reach the verified one.
//! But a fault that it meets on the way is the required file's own business. So such calls have tasks of their
//! own, and what fails only in those is assumed rather than reported. A run stops being direct as soon as it
//! enters a function of the verified file.

use scvc_core::{Module, Program};

use crate::CheckId;
use crate::engine::Engine;
use crate::engine::tasks::Job;

/// Whether a check would be reported even if it failed only in direct calls: a contract that blames the
/// verified file. The blamed party is a module, or a `define/contract` inside one.
pub fn blames_named_file(program: &Program, check: CheckId) -> bool {
    let CheckId::Contract(check) = check else { return false };
    let (monitor, party) = (&program[check.monitor], program[check.monitor].party(check.blames));
    let is_in_its_file = |module: &&Module| module.path.as_ref().is_some_and(|path| path.file == monitor.span.file);
    let module = program.modules.iter().find(|module| module.party == party);
    module.or_else(|| program.modules.iter().find(is_in_its_file)).is_none_or(Module::is_named)
}

impl Engine<'_> {
    /// Lets unknown code stand in for objects of the program's own, which `escape` hands to it. The named file may
    /// use them through the stand-ins, so what fails in them is not the client's own doing.
    pub fn lose<T>(&mut self, escape: impl FnOnce(&mut Self) -> T) -> T {
        self.world.has_stand_ins = true;
        self.hand_to_unknown_object(escape)
    }

    /// Runs what gives values to an unknown procedure or container, which may be such a stand-in.
    pub fn hand_to_unknown_object<T>(&mut self, escape: impl FnOnce(&mut Self) -> T) -> T {
        let was_direct = self.run.is_direct;
        self.run.is_direct &= !self.world.has_stand_ins;
        let result = escape(self);
        self.run.is_direct = was_direct;
        result
    }

    /// Whether a job is direct when the present run starts it.
    pub fn is_direct(&self, job: Job) -> bool {
        self.run.is_direct && !matches!(job, Job::Clause(site, _) if self.outline.functions[&site].is_named)
    }
}
