//! Inductive invariants over numbers and lengths.
//!
//! The first call of a task proposes candidates: bounds on the differences and small sums of its
//! *measures*. Every later call, the recursive ones too, weakens those that it does not meet. What
//! is left when nothing changes holds of every call, by induction. The same goes for each way of
//! returning, with the result among the measures.
//!
//! A grid that is kept in one vector has a further measure: its *rows*, the number that gives its
//! length when multiplied by another measure. The module-level variables that the first call has related to
//! anything are measures too, since they are the same in every task.

use scvc_core::VarId;

use crate::domain::{Bound, Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Path, Value};
use crate::engine::numbers::{Quantity, Sum};
use crate::level::Level;

const MOST_MEASURES: usize = 10;
/// With more measures than this, only differences are tried.
const MOST_FOR_SUMS: usize = 6;
const MOST_GRIDS: usize = 4;
const MOST_GLOBALS: usize = 3;
/// A larger bound comes from the limit on lengths, and says nothing of use.
const LARGEST_BOUND: f64 = 1e12;

#[derive(Clone, Copy, Debug)]
struct Measure {
    /// The index of a root; past the last one, the result.
    value: usize,
    field: Option<(Constructor, usize)>,
    quantity: Quantity,
}

/// Two measures by index, of which the first is a multiple of the second.
#[derive(Clone, Copy, Debug)]
struct Grid {
    size: usize,
    width: usize,
}

/// Measures by index, each with a factor, which may be zero.
type Template = [(usize, i128); 3];

#[derive(Clone, Debug, Default)]
pub struct Relations {
    measures: Vec<Measure>,
    /// These are numbered after the other measures, and the rows of the grids come last.
    globals: Vec<(VarId, Quantity)>,
    grids: Vec<Grid>,
    facts: Vec<(Template, Range)>,
}

impl Relations {
    pub fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }
}

fn templates(count: usize) -> Vec<Template> {
    let mut templates = Vec::new();
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        templates.push([(a, 1), (b, -1), (b, 0)]);
        if count <= MOST_FOR_SUMS {
            templates.push([(a, 1), (b, 1), (b, 0)]);
            templates.extend((0..count).filter(|&c| c != a && c != b).map(|c| [(a, 1), (b, 1), (c, -1)]));
        }
    }
    templates
}

fn instance(template: &Template, sums: &[Option<Sum>]) -> Option<Sum> {
    template.iter().try_fold(Sum::default(), |sum, &(index, factor)| sum.plus_times(factor, sums[index].as_ref()?))
}

/// A lower bound that is at most `bound`, from a short list, so that weakening soon ends.
fn weakened(bound: Bound) -> Bound {
    let choices = [Bound::closed(1.0), Bound::open(0.0), Bound::closed(0.0), Bound::closed(-1.0)];
    choices.into_iter().find(|&choice| Range::from(bound).within(Range::from(choice))).unwrap_or(Range::FINITE.low)
}

/// The part of a range that is worth keeping: a triple is tried only as a near equation or bound.
fn candidate(template: &Template, range: Range) -> Range {
    let largest = if template[2].1 == 0 { LARGEST_BOUND } else { 1.0 };
    let low = |bound: Bound| if bound.at.abs() <= largest { bound } else { Range::FINITE.low };
    Range::from(low(range.low)).meet(Range::from(low(range.negate().low)).negate())
}

impl Engine<'_> {
    /// Makes `relations` hold of `values` too, and tells whether that changed them. For a way of
    /// returning, the last value is the result, and `exit` says whether the roots are also to be
    /// related to each other.
    pub fn relate_values(
        &mut self,
        path: &mut Path,
        relations: &mut Option<Relations>,
        values: &[Value],
        exit: Option<bool>,
        level: Level,
    ) -> bool {
        let Some(Relations { measures, globals, grids, facts }) = relations else {
            *relations =
                Some(if level.relations { self.propose(path, values, exit, level) } else { Relations::default() });
            return false;
        };
        if facts.is_empty() {
            return false;
        }
        let mut sums = self.measure_all(path, values, measures);
        sums.extend(self.measure_globals(globals));
        for &grid in grids.iter() {
            sums.push(self.rows(path, &sums, grid));
        }
        let mut changed = false;
        facts.retain_mut(|(template, range)| {
            let sum = instance(template, &sums).filter(|_| level.relations);
            let now = match sum {
                Some(sum) if self.interval(path, &sum).within(*range) => return true,
                Some(sum) => self.bounds(path, &sum),
                None => Range::FINITE,
            };
            let low =
                |old: Range, now: Range| if now.within(Range::from(old.low)) { old.low } else { weakened(now.low) };
            let weaker = Range::from(low(*range, now)).meet(Range::from(low(range.negate(), now.negate())).negate());
            changed |= std::mem::replace(range, weaker) != weaker;
            weaker != Range::FINITE
        });
        changed
    }

    fn propose(&mut self, path: &mut Path, values: &[Value], exit: Option<bool>, level: Level) -> Relations {
        let mut measures = Vec::new();
        for (index, &value) in values.iter().enumerate().rev() {
            let is_result = exit.is_some() && index == values.len() - 1;
            let fields = self.fields_to_measure(path, value, is_result, level);
            for field in [None].into_iter().chain(fields.into_iter().map(Some)) {
                let Some(part) = field.map_or(Some(value), |(_, index)| self.part(path, value, index)) else {
                    continue;
                };
                measures.extend(Quantity::of(self.kinds(path, part)).map(|quantity| Measure {
                    value: index,
                    field,
                    quantity,
                }));
            }
        }
        measures.truncate(MOST_MEASURES);
        let mut sums = self.measure_all(path, values, &measures);
        let is_wanted = |index: usize| exit != Some(false) || measures[index].value == values.len() - 1;
        let mut wanted = templates(measures.len());
        wanted.retain(|template| template.iter().any(|term| is_wanted(term.0)));
        let globals = self.globals_related_to(path, &sums);
        for sum in self.measure_globals(&globals) {
            let others = (0..measures.len()).filter(|&other| is_wanted(other));
            wanted.extend(others.map(|other| [(sums.len(), 1), (other, -1), (other, 0)]));
            sums.push(sum);
        }
        let (sizes, numbers): (Vec<_>, Vec<_>) =
            (0..measures.len()).partition(|&index| measures[index].quantity == Quantity::Size);
        let sizes = sizes.into_iter().filter(|&size| is_wanted(size));
        let mut grids = Vec::new();
        for grid in sizes.flat_map(|size| numbers.iter().map(move |&width| Grid { size, width })) {
            if let Some(rows) = self.rows(path, &sums, grid).filter(|_| grids.len() < MOST_GRIDS) {
                wanted.extend(numbers.iter().map(|&other| [(sums.len(), 1), (other, -1), (other, 0)]));
                sums.push(Some(rows));
                grids.push(grid);
            }
        }
        let fact = |template: Template| {
            let range = self.bounds(path, &instance(&template, &sums)?);
            Some((template, candidate(&template, range))).filter(|fact| !range.is_empty() && fact.1 != Range::FINITE)
        };
        let facts = wanted.into_iter().filter_map(fact).collect();
        Relations { measures, globals, grids, facts }
    }

    /// The module-level variables in some sums, and then those that the path has compared with anything.
    fn globals_related_to(&self, path: &Path, sums: &[Option<Sum>]) -> Vec<(VarId, Quantity)> {
        let constraints = path.constraints.iter().rev().map(|constraint| &constraint.sum);
        let terms = sums.iter().flatten().chain(constraints).flat_map(|sum| &sum.terms);
        let related = terms.filter_map(|&(atom, _)| Some((self.global_named(atom.value())?, atom.quantity())));
        let mut globals = Vec::new();
        for global in related.chain(self.narrowed_globals(path)) {
            globals.extend((globals.len() < MOST_GLOBALS && !globals.contains(&global)).then_some(global));
        }
        globals
    }

    fn measure_globals(&mut self, globals: &[(VarId, Quantity)]) -> Vec<Option<Sum>> {
        globals.iter().map(|&(variable, quantity)| self.quantity_of_global(variable, quantity)).collect()
    }

    fn rows(&mut self, path: &Path, sums: &[Option<Sum>], grid: Grid) -> Option<Sum> {
        self.cofactor(path, sums[grid.size].as_ref()?, sums[grid.width].as_ref()?)
    }

    /// The parts of several results; and at the deepest level, the fields of a struct, the `car` of a pair
    /// and what a closure holds.
    fn fields_to_measure(&self, path: &Path, value: Value, is_result: bool, level: Level) -> Vec<(Constructor, usize)> {
        let abstraction = self.abstraction(path, value);
        let [constructor] = self.store.constructors(abstraction, Kinds::ADDRESSED)[..] else {
            return Vec::new();
        };
        let count = match constructor {
            _ if abstraction.kinds() != constructor.kind() => 0,
            Constructor::Values(count) if is_result => count,
            Constructor::Struct(kind) if level.measures_fields => self.program[kind].fields.len(),
            Constructor::Closure(site) if level.measures_fields => self.outline.functions[&site].captured.len(),
            Constructor::Pair if level.measures_fields => 1,
            _ => 0,
        };
        (0..count).map(|index| (constructor, index)).collect()
    }

    fn measure_all(&mut self, path: &mut Path, values: &[Value], measures: &[Measure]) -> Vec<Option<Sum>> {
        measures.iter().map(|&measure| self.measured(path, values, measure)).collect()
    }

    fn measured(&mut self, path: &mut Path, values: &[Value], measure: Measure) -> Option<Sum> {
        let mut value = values[measure.value];
        if let Some((constructor, index)) = measure.field {
            let abstraction = self.abstraction(path, value);
            (self.store.made_by(abstraction, constructor) == *abstraction).then_some(())?;
            value = self.part(path, value, index)?;
        }
        match measure.quantity {
            Quantity::Size => Some(self.size_of(path, value)),
            Quantity::Number => self.kinds(path, value).within(Kinds::ORDERED).then(|| self.sum_of(path, value)),
        }
    }

    pub fn assume_relations(&mut self, path: &mut Path, relations: &Relations, values: &[Value]) -> Option<()> {
        if relations.is_empty() {
            return Some(());
        }
        let mut sums = self.measure_all(path, values, &relations.measures);
        sums.extend(self.measure_globals(&relations.globals));
        for grid in &relations.grids {
            // A fact about the rows is left only if every call has had some.
            let has_rows = relations.facts.iter().any(|(template, _)| template[0].0 == sums.len());
            let rows = match (&sums[grid.size], &sums[grid.width]) {
                (Some(size), Some(width)) if has_rows => Some(self.assume_multiple(path, size, width)?),
                _ => None,
            };
            sums.push(rows);
        }
        let before = path.constraints.len();
        // Equations first, and differences before sums: what follows from those is then left out.
        let mut facts: Vec<_> = relations.facts.iter().collect();
        facts.sort_by_key(|(template, range)| (range.as_point().is_none(), template[2].1 != 0, template[1].1));
        for (template, range) in facts {
            let Some(sum) = instance(template, &sums) else { continue };
            let mut known = self.interval(path, &sum);
            if !known.within(*range) && path.constraints.len() > before {
                known = self.bounds(path, &sum);
            }
            let narrowed = known.meet(*range);
            (!narrowed.is_empty()).then_some(())?;
            self.assume_narrowed(path, &sum, known, narrowed)?;
        }
        (path.constraints.len() == before || !self.is_contradictory(path)).then_some(())
    }
}
