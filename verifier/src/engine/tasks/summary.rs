//! Summaries: what a task is called with, and the ways in which it returns.
//!
//! The *roots* of a task are the values that it starts from. Each way of returning says what the
//! result is, and also what the roots must have been. A caller takes only the ways that fit its own
//! arguments, so one summary serves different callers well, and a predicate refines its argument.

use std::rc::Rc;

use scvc_core::SiteId;

use super::relations::Relations;
use super::{Job, TaskId};
use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Address, GlobalMarks, Growing, Outcomes, Path, Reader, Value};
use crate::engine::run::Class;

/// Work on so many roots counts as one step.
const ROOTS_PER_STEP: u64 = 4;

#[derive(Default)]
pub struct Summary {
    entry: Vec<Growing>,
    /// Those that every call has had, once there has been a call.
    global_marks: Option<GlobalMarks>,
    relations: Option<Relations>,
    exits: Vec<Rc<Exit>>,
    /// Those who took its results and effects.
    callers: Vec<Reader>,
    /// Those who also learnt something of their arguments.
    learners: Vec<Reader>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Way {
    class: Class,
    /// Keeps the base cases of a recursion apart from the rest.
    recursed: bool,
    /// The root that is the result, if one is.
    same: Option<usize>,
}

#[derive(Clone)]
struct Exit {
    way: Way,
    result: Growing,
    /// A root that the result is always a part of.
    whole: Option<usize>,
    roots: Vec<Growing>,
    /// For each root, whether it may be described by addresses that it did not come with.
    moved: Vec<bool>,
    global_marks: GlobalMarks,
    relations: Option<Relations>,
}

impl Summary {
    pub fn entry(&self) -> &[Growing] {
        &self.entry
    }

    pub fn take_callers(&mut self) -> Vec<Reader> {
        std::mem::take(&mut self.callers)
    }
}

/// Keeps the marks that are also among `others`, and tells whether any has gone.
fn weaken(marks: &mut GlobalMarks, others: &GlobalMarks) -> bool {
    let before = marks.len();
    *marks = marks.intersection(others);
    marks.len() < before
}

fn unmark<'a>(
    values: impl IntoIterator<Item = &'a mut Growing>,
    globals: impl IntoIterator<Item = &'a mut GlobalMarks>,
    is_dropped: impl Fn(Predicate) -> bool,
) -> (bool, Vec<Address>) {
    let (mut changed, mut addresses) = (false, Vec::new());
    for value in values {
        changed |= value.unmark(&is_dropped);
        addresses.extend(Address::all(value.abstraction(), Kinds::ADDRESSED));
    }
    globals.into_iter().for_each(|marks| changed |= weaken(marks, &marks.filter(|mark| !is_dropped(mark.1))));
    (changed, addresses)
}

/// Whether a way of returning is the answer of a test, which is worth copying refined objects for.
fn is_answer(job: Job, class: Class) -> bool {
    matches!(job, Job::Contract(..)) || class == Class::True
}

impl Engine<'_> {
    pub fn call_task(&mut self, mut path: Path, job: Job, roots: &[Value]) -> Outcomes {
        let label = self.label();
        for (index, &root) in roots.iter().enumerate() {
            // A task runs once it exists, so a path that turns out to be impossible must not make one.
            if self.generalize(&mut path, root, label.part(index)).is_empty() {
                return Vec::new();
            }
        }
        // Roots may be one value, or share parts, so no abstract value is final until all are in the store.
        let abstractions: Vec<AbstractValue> =
            roots.iter().map(|&root| self.abstraction(&path, root).clone()).collect();
        let (id, is_recursive) = self.task_for(&path, job, roots);
        self.pass_arguments(&mut path, id, roots, &abstractions);
        if is_recursive && !self.level.refines && matches!(job, Job::Clause(..)) {
            self.give_up(id);
        }
        path.recursed |= is_recursive;
        self.findings.calls.calls.extend(self.current_unit().zip(self.unit(job)));
        self.listings.calls.extend(self.level.follows_keys.then_some((self.run.reader.task, id)));
        self.trace_call(&path, id, roots);
        self.settle(id);
        self.run.reader.join(&mut self.tasks[id].summary.callers);
        let effects = self.tasks[id].effects;
        self.run.effects.add(effects);
        path.forget(effects.writes);
        let predicate = self.as_predicate(job, roots).filter(|_| !effects.impure && self.is_answering(id));
        let exits = self.tasks[id].summary.exits.clone();
        let mut outcomes: Outcomes =
            exits.iter().filter_map(|exit| self.take_exit(path.clone(), id, exit, roots)).collect();
        if let Some(predicate) = predicate {
            outcomes.retain_mut(|(path, result)| match Class::of(self.kinds(path, *result)) {
                Class::Mixed => true,
                class => self
                    .narrow(path, roots[0], |abstraction| abstraction.marked(predicate, class != Class::False))
                    .is_some(),
            });
        }
        outcomes
    }

    /// The name of a pure function of one object with parts. Its answer is all that an abstract value may be
    /// unable to say, as with `sorted?`, so that is kept as a mark.
    fn as_predicate(&self, job: Job, roots: &[Value]) -> Option<Predicate> {
        let (Job::Clause(site, _), [_]) = (job, roots) else { return None };
        self.outline.functions[&site]
            .lambda
            .clauses
            .iter()
            .all(|clause| clause.required.len() == 1)
            .then_some(Predicate::Function(site))
    }

    fn is_answering(&self, id: TaskId) -> bool {
        self.tasks[id].summary.exits.iter().any(|exit| exit.way.class == Class::False)
    }

    fn give_up(&mut self, id: TaskId) {
        let job = self.tasks[id].job;
        if !std::mem::replace(&mut self.tasks.accounts.entry(job).or_default().is_given_up, true) {
            self.tasks.schedule(id);
        }
    }

    fn pass_arguments(&mut self, path: &mut Path, id: TaskId, roots: &[Value], abstractions: &[AbstractValue]) {
        let mut changed = false;
        let mut entry = std::mem::take(&mut self.tasks[id].summary.entry);
        if entry.len() < roots.len() {
            entry.resize_with(roots.len(), Growing::default);
            self.tasks.summary_bytes += roots.len() * size_of::<Growing>();
        }
        for (index, abstraction) in abstractions.iter().enumerate() {
            changed |= self.grow(&mut entry[index], abstraction, self.origin(roots[index]).computed);
        }
        self.tasks[id].summary.entry = entry;
        let marks = self.tasks[id].summary.global_marks.get_or_insert_with(|| path.global_marks.clone());
        changed |= weaken(marks, &path.global_marks);
        let mut relations = self.tasks[id].summary.relations.take();
        let level = self.level_of(id);
        changed |= self.relate_values(path, &mut relations, roots, None, level);
        self.tasks[id].summary.relations = relations;
        if changed {
            self.tasks.schedule(id);
        }
        self.tasks.reach(id, self.earliest());
    }

    pub fn collapse_summaries(&mut self) {
        for id in (0..self.tasks.all.len() as u32).map(TaskId) {
            let mut summary = std::mem::take(&mut self.tasks[id].summary);
            for root in &mut summary.entry {
                if self.collapse(root) {
                    self.tasks.schedule(id);
                }
            }
            for exit in &mut summary.exits {
                if self.collapse(&mut Rc::make_mut(exit).result) {
                    self.tasks.wake(std::mem::take(&mut summary.callers));
                }
            }
            self.tasks[id].summary = summary;
        }
    }

    /// Takes some predicates off all that a task is called with. Gives whether any was there, and the addresses.
    pub fn unmark_entry(&mut self, id: TaskId, is_dropped: impl Fn(Predicate) -> bool) -> (bool, Vec<Address>) {
        let Summary { entry, global_marks, .. } = &mut self.tasks[id].summary;
        let (changed, addresses) = unmark(entry.iter_mut(), global_marks.iter_mut(), is_dropped);
        if changed {
            self.tasks.schedule(id);
        }
        (changed, addresses)
    }

    /// The same for all that it gives back, and tells of its arguments.
    pub fn unmark_exits(&mut self, id: TaskId, is_dropped: impl Fn(Predicate) -> bool) -> (bool, Vec<Address>) {
        let (job, summary) = (self.tasks[id].job, &mut self.tasks[id].summary);
        let (mut changed, mut addresses) = (false, Vec::new());
        for exit in summary.exits.iter_mut().map(Rc::make_mut) {
            let result = unmark([&mut exit.result], [&mut exit.global_marks], &is_dropped);
            let roots = unmark(&mut exit.roots, [], &is_dropped);
            changed |= result.0 | roots.0;
            addresses
                .extend(result.1.into_iter().chain(roots.1.into_iter().filter(|_| is_answer(job, exit.way.class))));
        }
        if changed {
            let readers = [summary.take_callers(), std::mem::take(&mut summary.learners)].concat();
            self.tasks.wake(readers);
        }
        (changed, addresses)
    }

    fn take_exit(&mut self, mut path: Path, id: TaskId, exit: &Exit, roots: &[Value]) -> Option<(Path, Value)> {
        self.run.steps += 1 + roots.len() as u64 / ROOTS_PER_STEP;
        self.learn_of_roots(&mut path, id, exit, roots)?;
        path.global_marks = path.global_marks.union(&exit.global_marks);
        let result = exit.way.same.map_or_else(|| self.fresh(exit.result.abstraction().clone()), |index| roots[index]);
        exit.whole.into_iter().for_each(|index| self.mark_as_part(result, roots[index]));
        if let Some(relations) = &exit.relations {
            let values: Vec<Value> = roots.iter().copied().chain([result]).collect();
            self.assume_relations(&mut path, relations, &values)?;
        }
        Some((path, result))
    }

    /// Narrows the arguments to what a way of returning says that they were.
    fn learn_of_roots(&mut self, path: &mut Path, id: TaskId, exit: &Exit, roots: &[Value]) -> Option<()> {
        let mut redescribed = Vec::new();
        for (index, &root) in roots.iter().enumerate() {
            let (before, after) = (self.abstraction(path, root), exit.roots[index].abstraction());
            if before == after {
                continue;
            }
            let is_covered = before.members(Kinds::ADDRESSED).all(|member| after.has(member));
            let mut abstraction = before.meet(after);
            if !is_covered && !exit.moved[index] {
                abstraction =
                    abstraction.retain(|member| !Kinds::ADDRESSED.contains(member.kind()) || after.has(member));
            } else if !is_covered && is_answer(self.tasks[id].job, exit.way.class) {
                redescribed.push((root, after));
            }
            if abstraction != *before {
                self.run.reader.join(&mut self.tasks[id].summary.learners);
                self.refine(path, root, abstraction)?;
            }
        }
        // The loop above compares the addresses that were passed, and one value may be several roots.
        // So new addresses come last.
        for (root, after) in redescribed {
            let data = Kinds::PAIR | Kinds::STRUCT;
            let abstraction = self.abstraction(path, root).with_members(data, after.members(data));
            self.run.reader.join(&mut self.tasks[id].summary.learners);
            self.readdress(path, root, abstraction)?;
        }
        Some(())
    }

    pub(super) fn run_summarised(&mut self, id: TaskId) {
        let (job, mut path) = (self.tasks[id].job, Path::default());
        path.global_marks = self.tasks[id].summary.global_marks.clone().unwrap_or_default();
        let abstractions: Vec<AbstractValue> =
            self.tasks[id].summary.entry.iter().map(|root| root.abstraction().clone()).collect();
        let floor = self.floored(job);
        let roots: Vec<Value> = match floor {
            Some(site) => self.roots_at_the_floor(&mut path, site, &abstractions),
            None => abstractions.into_iter().map(|abstraction| self.fresh(abstraction)).collect(),
        };
        for (&root, passed) in roots.iter().zip(&self.tasks[id].summary.entry) {
            // A stand-in is not among the addresses that a caller has passed.
            self.run.values[root.0 as usize].node.moved |= !passed.collapsed.is_empty();
        }
        if let Some(relations) = self.tasks[id].summary.relations.clone().filter(|_| floor.is_none())
            && self.assume_relations(&mut path, &relations, &roots).is_none()
        {
            return;
        }
        self.run.trace.roots.clone_from(&roots);
        let unrefined = (floor.is_some() && !self.level.refines).then(|| path.clone());
        let mut outcomes = self.run_body(path, job, &roots);
        if let Some(path) = unrefined.filter(|_| !outcomes.is_empty()) {
            // Without summaries, nothing is known of the result either.
            outcomes.iter_mut().for_each(|(path, result)| self.lose(|engine| engine.escape_value(path, *result)));
            outcomes = self.give(path, self.world.any_results.clone());
        }
        for (index, (path, result)) in self.limit(outcomes, 8 * self.run.level.width).into_iter().enumerate() {
            self.add_exit(path, id, index, &roots, result);
        }
    }

    fn roots_at_the_floor(&mut self, path: &mut Path, site: SiteId, abstractions: &[AbstractValue]) -> Vec<Value> {
        self.run.site = site;
        let anything = self.world.anything.join(&self.world.hidden);
        let forget = |abstraction: &AbstractValue| {
            self.lose(|engine| engine.escape(abstraction));
            // A closure's own variables hold boxes, and only those do.
            let kinds = if abstraction.kinds() == Kinds::VARIABLE {
                Kinds::VARIABLE
            } else {
                !(Kinds::VARIABLE | Kinds::ABSENT) | abstraction.kinds()
            };
            let root = self.fresh(anything.join(&abstraction.only(!Kinds::ADDRESSED)).only(kinds));
            self.node_mut(path, root).moved = true;
            root
        };
        abstractions.iter().map(forget).collect()
    }

    fn add_exit(&mut self, mut path: Path, id: TaskId, ordinal: usize, roots: &[Value], result: Value) -> Option<()> {
        const APART: usize = 8;
        let (job, label) = (self.tasks[id].job, self.label().part(ordinal % APART));
        let abstraction = self.generalize(&mut path, result, label);
        let class = (!abstraction.is_empty()).then(|| Class::of(abstraction.kinds()))?;
        let same = roots.iter().position(|&root| root == result).filter(|_| !result.is_fixed());
        let whole = self.wholes(result).find_map(|whole| roots.iter().position(|&root| root == whole));
        let way = Way { class, recursed: path.recursed && self.run.level.relations, same };
        let mut abstractions = Vec::with_capacity(roots.len());
        for (index, &root) in roots.iter().enumerate() {
            if is_answer(job, class) {
                self.generalize(&mut path, root, label.part(index));
            }
            self.tighten(&mut path, root)?;
            abstractions.push(self.abstraction(&path, root).clone());
        }
        let exits = &mut self.tasks[id].summary.exits;
        let (known, count) = (exits.iter().position(|exit| exit.way == way), exits.len());
        let mut exit = match known {
            Some(index) => Rc::unwrap_or_clone(exits.remove(index)),
            None => Exit {
                way,
                result: Growing::default(),
                whole,
                roots: vec![Growing::default(); roots.len()],
                moved: vec![false; roots.len()],
                global_marks: path.global_marks.clone(),
                relations: None,
            },
        };
        let computed = self.origin(result).computed;
        let mut gives_more = known.is_none() | (same.is_none() && self.grow(&mut exit.result, &abstraction, computed));
        gives_more |= exit.whole != whole && exit.whole.take().is_some();
        gives_more |= weaken(&mut exit.global_marks, &path.global_marks);
        let mut admits_more = false;
        for (index, abstraction) in abstractions.iter().enumerate() {
            admits_more |= exit.roots[index].grow(abstraction, &self.run.widening(&self.findings.thresholds, false));
            admits_more |= self.node(&path, roots[index]).moved && !std::mem::replace(&mut exit.moved[index], true);
        }
        let values: Vec<Value> = roots.iter().copied().chain([result]).collect();
        let tells_of_roots = matches!(class, Class::True | Class::False) || !self.is_recursive(job);
        gives_more |= self.relate_values(&mut path, &mut exit.relations, &values, Some(tells_of_roots), self.run.level);
        self.tasks.summary_bytes += known.map_or(size_of::<Exit>() + roots.len() * size_of::<Growing>(), |_| 0);
        let summary = &mut self.tasks[id].summary;
        summary.exits.insert(known.unwrap_or(count), Rc::new(exit));
        let mut woken = if gives_more { summary.take_callers() } else { Vec::new() };
        woken.extend(summary.learners.drain(..if admits_more { summary.learners.len() } else { 0 }));
        self.tasks.wake(woken);
        Some(())
    }

    fn is_recursive(&self, job: Job) -> bool {
        matches!(job, Job::Clause(site, _) if self.outline.functions[&site].recursive)
    }
}
