//! Testing a value for a kind of the table of primitives.

use scvc_core::table::{Comparison, Kind};

use crate::domain::{AbstractValue, Kinds, Predicate, Range, integer_bounds};
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};

/// The integers that a kind admits, rounded outwards.
pub fn integers_of(kind: Kind) -> Range {
    let Some((low, high)) = integer_bounds(kind) else { return Range::ALL };
    let from = low.map_or(Range::ALL, |low| Range::from(Range::integer(low.into()).low));
    from.meet(high.map_or(Range::ALL, |high| Range::up_to(Range::integer(high.into()).high)))
}

impl Engine<'_> {
    /// The path on which a value is of the kind, and that on which it is not.
    pub fn test_kind(&mut self, path: Path, value: Value, kind: Kind) -> [Option<Path>; 2] {
        match kind {
            Kind::List => self.test_list(path, value),
            Kind::ListOf(element) => self.test_list_of(path, value, *element),
            Kind::Procedure => self.test_procedure(path, value),
            Kind::Either(first, second) => {
                let [yes, no] = self.test_kind(path, value, *first);
                let [also, no] = no.map_or([None, None], |path| self.test_kind(path, value, *second));
                [self.join_paths(yes.into_iter().chain(also).collect()), no]
            }
            _ => {
                let [yes, no] = self.split(path, value, Kinds::of(kind));
                match (yes, integer_bounds(kind)) {
                    (Some(path), Some((low, high))) => self.test_bounds(path, value, [low, high], no),
                    (yes, _) => [yes, no],
                }
            }
        }
    }

    fn test_bounds(
        &mut self,
        path: Path,
        value: Value,
        [low, high]: [Option<i64>; 2],
        no: Option<Path>,
    ) -> [Option<Path>; 2] {
        let (mut inside, mut outside) = (Some(path), Vec::from_iter(no));
        for (bound, comparison) in [(low, Comparison::AtLeast), (high, Comparison::AtMost)] {
            let Some((bound, path)) = bound.zip(inside.clone()) else { continue };
            let (range, limit) = (self.abstraction(&path, value).range(), Range::integer(bound.into()));
            let is_plain = if comparison == Comparison::AtLeast {
                range.low.at >= limit.high.at
            } else {
                range.high.at <= limit.low.at
            };
            if !is_plain {
                let bound = self.integer(bound.into());
                let [yes, no] = self.compare(path, comparison, value, bound);
                inside = yes;
                outside.extend(no);
            }
        }
        [inside, self.join_paths(outside)]
    }

    /// A contract is a procedure if it is flat, and a client's instance may be one.
    fn test_procedure(&mut self, path: Path, value: Value) -> [Option<Path>; 2] {
        let abstraction = self.abstraction(&path, value);
        let instances = self.client_instances(abstraction).marked(Predicate::Procedure, true);
        if !abstraction.kinds().contains(Kinds::CONTRACT) && instances.is_empty() {
            return self.split(path, value, Kinds::PROCEDURE);
        }
        // An unknown contract that is flat is among the unknown procedures.
        let unless = |abstraction: &AbstractValue, is_flat| {
            self.store.filter(abstraction, Kinds::CONTRACT, |made| made.is_flat() != Some(is_flat))
        };
        let yes = unless(&abstraction.only(Kinds::CALLABLE), false);
        let no = unless(&abstraction.only(!Kinds::PROCEDURE), true);
        let no = if instances.is_empty() { no } else { no.marked(Predicate::Procedure, false) };
        self.fork(path, value, yes.join(&instances), no)
    }

    fn test_list_of(&mut self, path: Path, value: Value, element: Kind) -> [Option<Path>; 2] {
        let [Some(mut list), no] = self.test_list(path.clone(), value) else { return [None, Some(path)] };
        let elements = self.elements_of_list(&mut list, value);
        let fits = elements.is_empty() || {
            let any = self.fresh(elements);
            self.test_kind(list.clone(), any, element)[1].is_none()
        };
        [Some(list), if fits { no } else { Some(path) }]
    }
}
