//! Joining paths, which keeps their number within the level's width.

use std::rc::Rc;

use super::{Label, Node, Outcomes, Path, Value};
use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::run::Class;

impl Engine<'_> {
    /// At most `most` outcomes that cover the given ones, and one more for those that are rejections.
    /// Outcomes whose values are of different classes are the last to be joined.
    pub fn limit(&mut self, mut outcomes: Outcomes, most: usize) -> Outcomes {
        if outcomes.len() <= most.max(1) {
            return outcomes;
        }
        let mut groups: Vec<(Class, Outcomes)> = Vec::new();
        let rejected: Outcomes = outcomes.extract_if(.., |outcome| outcome.1 == Value::REJECTED).collect();
        for (path, value) in outcomes {
            let class = Class::of(self.kinds(&path, value));
            match groups.iter_mut().find(|group| group.0 == class) {
                Some(group) => group.1.push((path, value)),
                None => groups.push((class, vec![(path, value)])),
            }
        }
        let mut groups: Vec<Outcomes> = groups.into_iter().map(|group| group.1).collect();
        if groups.len() > most.max(1) {
            groups = vec![groups.into_iter().flatten().collect()];
        }
        groups.push(rejected);
        groups.into_iter().filter_map(|group| self.join_outcomes(group)).collect()
    }

    pub fn limit_paths(&mut self, paths: Vec<Path>, most: usize) -> Vec<Path> {
        if paths.len() <= most.max(1) { paths } else { self.join_paths(paths).into_iter().collect() }
    }

    pub fn join_paths(&mut self, paths: Vec<Path>) -> Option<Path> {
        paths.into_iter().reduce(|first, second| self.join_two(first, second))
    }

    pub fn join_outcomes(&mut self, mut outcomes: Outcomes) -> Option<(Path, Value)> {
        let mut joined = outcomes.first()?.1;
        if outcomes.iter().any(|outcome| outcome.1 != joined) {
            let (label, mut abstraction) = (self.label(), AbstractValue::default());
            let computed = outcomes.iter().any(|outcome| self.origin(outcome.1).computed);
            for (path, value) in &mut outcomes {
                abstraction = abstraction.join(&self.generalize(path, *value, label));
            }
            if abstraction.is_empty() {
                return None;
            }
            let holds_all = |&whole: &Value| outcomes.iter().all(|it| self.wholes(it.1).any(|own| own == whole));
            let whole = self.wholes(joined).find(holds_all);
            joined = if computed { self.computed(abstraction, None) } else { self.fresh(abstraction) };
            whole.into_iter().for_each(|whole| self.mark_as_part(joined, whole));
        }
        Some((self.join_paths(outcomes.into_iter().map(|outcome| outcome.0).collect())?, joined))
    }

    /// Keeps what both paths know. A value that only one of them refined is as it was at first.
    fn join_two(&mut self, mut first: Path, mut second: Path) -> Path {
        self.run.steps += 1 + first.nodes.len() as u64 / 8;
        if !Rc::ptr_eq(&first.nodes, &second.nodes) {
            self.store_differing_parts(&mut first, &mut second);
            let shared = first.nodes.iter().filter_map(|(value, mine)| {
                let theirs = second.learnt(*value)?;
                Some((*value, if Rc::ptr_eq(mine, theirs) { mine.clone() } else { Rc::new(join_nodes(mine, theirs)) }))
            });
            first.nodes = Rc::new(shared.collect());
        }
        keep_shared(&mut first.constraints, &second.constraints);
        keep_shared(&mut first.answers, &second.answers);
        keep_shared(&mut first.recent, &second.recent);
        first.global_marks = first.global_marks.intersection(&second.global_marks);
        first.listings |= second.listings;
        first.recursed |= second.recursed;
        first
    }

    /// Where the paths have their own names for the parts of an object, what they learnt of those
    /// parts survives only in the store.
    fn store_differing_parts(&mut self, first: &mut Path, second: &mut Path) {
        let differs = |(value, mine): &&(Value, Rc<Node>)| {
            let Some(theirs) = second.learnt(*value).filter(|theirs| !Rc::ptr_eq(mine, theirs)) else { return false };
            let names =
                |node: &Node| node.parts.iter().map(|part| part.as_ref().map(|part| part.value)).collect::<Vec<_>>();
            let is_data = !self.run.level.is_coarse
                && (mine.abstraction.kinds() | theirs.abstraction.kinds()).intersects(Kinds::PAIR | Kinds::STRUCT);
            mine.unstored != theirs.unstored || (is_data && names(mine) != names(theirs))
        };
        let differing: Vec<Value> = first.nodes.iter().filter(differs).map(|entry| entry.0).collect();
        for (index, value) in differing.into_iter().enumerate() {
            let label = Label { part: 1, ..self.label() }.part(index);
            self.generalize(first, value, label);
            self.generalize(second, value, label);
        }
    }
}

fn join_nodes(first: &Node, second: &Node) -> Node {
    let parts = first.parts.iter().zip(&second.parts).map(|pair| match pair {
        (Some(mine), Some(theirs)) if mine.value == theirs.value => {
            Some(super::path::Part { value: mine.value, stored: mine.stored.join(&theirs.stored) })
        }
        _ => None,
    });
    // Storing an object fails only on an impossible path, which then adds nothing.
    if first.unstored != second.unstored {
        return if first.unstored { second.clone() } else { first.clone() };
    }
    let abstraction = first.abstraction.join(&second.abstraction);
    Node { abstraction, parts: parts.collect(), unstored: first.unstored, moved: first.moved || second.moved }
}

fn keep_shared<T: Clone + PartialEq>(mine: &mut Rc<Vec<T>>, theirs: &Rc<Vec<T>>) {
    if !Rc::ptr_eq(mine, theirs) {
        *mine = Rc::new(mine.iter().filter(|item| theirs.contains(item)).cloned().collect());
    }
}
