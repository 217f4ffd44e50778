//! The measures of a task's roots, and what a path shows of how a call changes them.
//!
//! A measure gives a number for any roots whatever: zero, where what it speaks of does not exist. So equal
//! values always have equal measures, and one list of measures serves all the tasks of a cycle.

use scvc_core::VarId;

use super::Call;
use super::graph::{Graph, MOST_MEASURES};
use crate::domain::{Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};
use crate::engine::numbers::Sum;

/// How far inside a root the limit of a counter is looked for.
const DEEPEST_PART: usize = 3;
/// A larger bound comes from the limit on lengths. A loop that reaches that has run out of memory, not ended.
const LARGEST_BOUND: f64 = (1u64 << 32) as f64;

#[derive(Clone, Copy, PartialEq)]
enum Base {
    Root(usize),
    Global(VarId),
}

#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    /// How deep immutable data nests. A value that has no parts, or whose parts can change, has depth zero.
    /// All the objects on a cycle count as one.
    Depth,
    /// The value of a finite real number.
    Number,
    Length,
}

/// It stands in a graph twice: at an even position, and negated at the next.
#[derive(Clone, PartialEq)]
pub struct Measure {
    base: Base,
    /// The cells that lead from the base to what is measured.
    parts: Vec<usize>,
    aspect: Aspect,
}

/// A measure on one side of a call, as far as the path knows it.
struct Reading {
    base: Value,
    value: Option<Value>,
    sum: Option<Sum>,
}

pub fn unknown_change(measures: &[Measure]) -> Graph {
    Graph::new(2 * measures.len())
}

impl Engine<'_> {
    /// Adds the measures that may matter at a call of the running task. Any choice is sound.
    pub(super) fn propose_measures(&self, call: &Call, measures: &mut Vec<Measure>) {
        let mut globals: Vec<_> = self.run.globals.iter().map(|(&variable, &value)| (variable, value)).collect();
        globals.sort_unstable();
        // Parameters come after captured variables, and are more likely to change.
        let roots = self.run.trace.roots.iter().enumerate().rev().map(|(index, &root)| (Base::Root(index), root));
        let bases = roots.chain(globals.into_iter().map(|(variable, value)| (Base::Global(variable), value)));
        let mut layer: Vec<_> = bases.map(|(base, value)| (base, Vec::new(), value)).collect();
        for _ in 0..=DEEPEST_PART {
            for (base, parts, value) in std::mem::take(&mut layer) {
                let is_root = matches!(base, Base::Root(_)) && parts.is_empty();
                for aspect in self.aspects_of(&call.path, value, is_root) {
                    let measure = Measure { base, parts: parts.clone(), aspect };
                    if measures.len() < MOST_MEASURES / 2 && !measures.contains(&measure) {
                        measures.push(measure);
                    }
                }
                for (index, part) in self.node(&call.path, value).parts.iter().enumerate() {
                    layer.extend(part.as_ref().map(|part| (base, [&parts[..], &[index]].concat(), part.value)));
                }
            }
        }
    }

    /// What is no root can only be a limit, and only if the path compares it with something.
    fn aspects_of(&self, path: &Path, value: Value, is_root: bool) -> impl Iterator<Item = Aspect> {
        let kinds = self.kinds(path, value);
        let is_compared = |sum: Sum| {
            sum.terms.iter().any(|term| path.constraints.iter().any(|constraint| constraint.sum.mentions(term.0)))
        };
        let aspects = [
            (Aspect::Depth, is_root && kinds.intersects(Kinds::ADDRESSED)),
            (Aspect::Number, kinds.within(Kinds::RATIONAL) && (is_root || is_compared(self.sum_of(path, value)))),
            (
                Aspect::Length,
                kinds.within(Kinds::SIZED | Kinds::NULL) && (is_root || is_compared(self.size_of(path, value))),
            ),
        ];
        aspects.into_iter().filter_map(|(aspect, applies)| applies.then_some(aspect))
    }

    fn reading(&self, path: &Path, measure: &Measure, roots: &[Value]) -> Option<Reading> {
        let base = match measure.base {
            Base::Root(index) => *roots.get(index)?,
            Base::Global(variable) => *self.run.globals.get(&variable)?,
        };
        let value = measure.parts.iter().try_fold(base, |whole, &index| self.known_part(path, whole, index));
        let sum = value.and_then(|value| match measure.aspect {
            Aspect::Depth => None,
            Aspect::Number => self.kinds(path, value).within(Kinds::RATIONAL).then(|| self.sum_of(path, value)),
            Aspect::Length => Some(self.size_of(path, value)),
        });
        Some(Reading { base, value, sum })
    }

    /// How a call of the running task changes the measures.
    pub(super) fn size_change(&mut self, call: &Call, measures: &[Measure]) -> Graph {
        let (path, mut graph) = (&call.path, unknown_change(measures));
        let [before, after] = [&self.run.trace.roots, &call.arguments].map(|roots| {
            let read = |(index, measure)| Some((2 * index, measure, self.reading(path, measure, roots)?));
            measures.iter().enumerate().filter_map(read).collect::<Vec<(usize, &Measure, Reading)>>()
        });
        for (index, (from, measure, old)) in before.iter().enumerate() {
            for (to, other, new) in &after {
                let fall = match (measure.aspect, other.aspect) {
                    _ if old.base == new.base && (measure.aspect, &measure.parts) == (other.aspect, &other.parts) => {
                        Range::point(0.0)
                    }
                    (Aspect::Depth, Aspect::Depth) => self.fall_in_depth(path, old.value, new.value),
                    (_, Aspect::Length) if new.value.is_some_and(|new| self.may_lack_length(path, new)) => Range::ALL,
                    _ => self.difference(path, old, new),
                };
                for (negated, fall) in [(0, fall), (1, fall.negate())].into_iter().filter(|it| it.1.low.at >= 0.0) {
                    graph.add_arc(from + negated, to + negated, fall.low.at >= 1.0);
                }
            }
            let own = match &old.sum {
                Some(sum) => self.bounds(path, sum),
                None if measure.aspect == Aspect::Depth => Range::at_least(0.0),
                None => Range::ALL,
            };
            add_bounds(&mut graph, own, [*from, *from]);
            for (other, _, theirs) in &before[..index] {
                add_bounds(&mut graph, self.difference(path, old, theirs), [*from, other + 1]);
            }
        }
        self.run.steps += (1 + before.len() * after.len() / 8) as u64;
        graph
    }

    fn difference(&mut self, path: &Path, first: &Reading, second: &Reading) -> Range {
        let difference = first.sum.as_ref().zip(second.sum.as_ref()).and_then(|(first, second)| first.minus(second));
        difference.map_or(Range::ALL, |difference| self.bounds(path, &difference))
    }

    fn fall_in_depth(&mut self, path: &Path, old: Option<Value>, new: Option<Value>) -> Range {
        let Some((old, new)) = old.zip(new) else { return Range::ALL };
        let has_no_parts = !self.kinds(path, new).intersects(Kinds::ADDRESSED);
        let has_depth = self.kinds(path, old).within(Kinds::PAIR | Kinds::STRUCT);
        let is_inside = self.wholes(new).any(|whole| whole == old);
        // No cycle of immutable data goes through a struct, unless `read` can make that struct.
        let mut way = self.wholes(new).take_while(|&whole| whole != old).chain([old]);
        let leaves_a_struct = way.any(|whole| self.is_never_read(self.abstraction(path, whole)));
        drop(way);
        let falls = is_inside && (leaves_a_struct || !self.may_be_cyclic(&self.abstraction(path, new).clone()));
        if falls || (has_no_parts && has_depth) {
            Range::at_least(1.0)
        } else if is_inside || has_no_parts {
            Range::at_least(0.0)
        } else {
            Range::ALL
        }
    }
}

/// Records the bounds of the sum of two measures. An upper bound is a lower one of the negated measures.
fn add_bounds(graph: &mut Graph, sum: Range, [first, second]: [usize; 2]) {
    for (negated, sum) in [(0, sum), (1, sum.negate())] {
        if sum.low.at > -LARGEST_BOUND {
            graph.add_bound(first ^ negated, second ^ negated);
        }
    }
}
