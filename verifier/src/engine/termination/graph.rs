//! Size-change graphs, and the test that a set of calls cannot go on for ever (Lee, Jones and Ben-Amram, 2001).
//!
//! A graph relates the measures before a call, or a chain of calls, to those after it. Measures are numbers
//! that may be negative, so a graph also says which sums of two measures have a lower bound. That is how a
//! counter which rises towards a limit is seen to end: `limit + (-counter)` falls, and is at least zero.

use rustc_hash::{FxHashMap, FxHashSet};

/// A graph has at most this many measures, so that a set of them fits in a word.
pub const MOST_MEASURES: usize = u64::BITS as usize;

/// What is known of one measure as it was before the call. Each field is a set of measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Row {
    /// Those that are no greater than it after the call.
    weak: u64,
    /// Those of them that are less by at least one.
    strict: u64,
    /// Those whose sum with it, before the call, is above some constant.
    bounded: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph(Vec<Row>);

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

impl Graph {
    /// The graph of a call of which nothing is known.
    pub fn new(measures: usize) -> Graph {
        Graph(vec![Row::default(); measures])
    }

    /// Records that `after` is at most `before`, or if `strictly`, less by at least one.
    pub fn add_arc(&mut self, before: usize, after: usize, strictly: bool) {
        self.0[before].weak |= 1 << after;
        self.0[before].strict |= u64::from(strictly) << after;
    }

    /// Records that the sum of two measures has a lower bound. They may be one measure twice.
    pub fn add_bound(&mut self, first: usize, second: usize) {
        self.0[first].bounded |= 1 << second;
        self.0[second].bounded |= 1 << first;
    }

    /// The graph of this call followed by the next.
    fn then(&self, next: &Graph) -> Graph {
        let compose = |own: &Row| {
            let (mut row, mut bounded_later) = (Row { bounded: own.bounded, ..Row::default() }, 0);
            for middle in members(own.weak) {
                let later = next.0[middle];
                row.weak |= later.weak;
                row.strict |= if own.strict >> middle & 1 == 1 { later.weak } else { later.strict };
                bounded_later |= later.bounded;
            }
            // A sum that is at least one with a lower bound has that bound too.
            for (other, theirs) in self.0.iter().enumerate() {
                row.bounded |= u64::from(theirs.weak & bounded_later != 0) << other;
            }
            row
        };
        Graph(self.0.iter().map(compose).collect())
    }

    /// Whether some sum with a lower bound falls each time, so that this cannot repeat for ever.
    fn descends(&self) -> bool {
        self.descends_within(self.steady())
    }

    /// The measures that do not rise.
    fn steady(&self) -> u64 {
        self.0.iter().enumerate().fold(0, |steady, (measure, row)| steady | (row.weak & 1 << measure))
    }

    /// Whether a sum of two of these steady measures has a lower bound, and falls.
    fn descends_within(&self, steady: u64) -> bool {
        let mut rows = self.0.iter().enumerate();
        rows.any(|(measure, row)| (row.strict & steady) >> measure & 1 == 1 && row.bounded & steady != 0)
    }
}

/// A call from one node to another, or a chain of calls.
pub type Edge = (usize, usize, Graph);

/// Removes the calls that lower a bounded sum which no call raises, and tells whether there were any. An endless chain
/// makes such calls only finitely often, so it would go on among the others. This takes no compositions.
fn remove_descents(edges: &mut FxHashSet<Edge>) -> bool {
    let (count, steady) = (edges.len(), edges.iter().fold(u64::MAX, |steady, edge| steady & edge.2.steady()));
    edges.retain(|edge| !edge.2.descends_within(steady));
    edges.len() < count
}

/// Whether every chain of these calls ends. By Ramsey's theorem, an endless chain has an endless run of
/// stretches with one graph, which leads from a node to itself and equals its own square. So it is enough
/// that each such graph descends. Each composition takes a unit of `fuel`, and without fuel the answer is no.
pub fn always_ends(mut edges: FxHashSet<Edge>, fuel: &mut u64) -> bool {
    while remove_descents(&mut edges) {}
    let mut leaving: FxHashMap<usize, Vec<(usize, &Graph)>> = FxHashMap::default();
    for (from, to, graph) in &edges {
        leaving.entry(*from).or_default().push((*to, graph));
    }
    let (mut waiting, mut known): (Vec<Edge>, _) = (edges.iter().cloned().collect(), edges.clone());
    while let Some((from, to, graph)) = waiting.pop() {
        if from == to && !graph.descends() && graph.then(&graph) == graph {
            return false;
        }
        for &(further, next) in leaving.get(&to).into_iter().flatten() {
            let Some(left) = fuel.checked_sub(1) else { return false };
            *fuel = left;
            let chain = (from, further, graph.then(next));
            if known.insert(chain.clone()) {
                waiting.push(chain);
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A graph over two measures that each have a lower bound.
    fn natural(arcs: &[(usize, usize, bool)]) -> Graph {
        let mut graph = unbounded(arcs);
        (0..2).for_each(|measure| graph.add_bound(measure, measure));
        graph
    }

    fn unbounded(arcs: &[(usize, usize, bool)]) -> Graph {
        let mut graph = Graph::new(2);
        arcs.iter().for_each(|&(before, after, strictly)| graph.add_arc(before, after, strictly));
        graph
    }

    fn ends(loops: &[Graph]) -> bool {
        always_ends(loops.iter().map(|graph| (0, 0, graph.clone())).collect(), &mut 1000)
    }

    #[test]
    fn a_lexicographic_descent_ends() {
        assert!(ends(&[natural(&[(0, 0, true)]), natural(&[(0, 0, false), (1, 1, true)])]));
    }

    #[test]
    fn a_wide_cycle_with_one_descent_on_every_round_needs_no_fuel() {
        let (falls, stays) = (natural(&[(0, 0, true)]), natural(&[(0, 0, false)]));
        let star =
            |back: &Graph| (1..100).flat_map(|leaf| [(0, leaf, falls.clone()), (leaf, 0, back.clone())]).collect();
        assert!(always_ends(star(&stays), &mut 0));
        assert!(!always_ends(star(&natural(&[])), &mut 100_000));
    }

    #[test]
    fn two_descents_that_undo_each_other_do_not() {
        assert!(!ends(&[natural(&[(0, 0, true)]), natural(&[(1, 1, true)])]));
    }

    #[test]
    fn measures_may_change_places() {
        assert!(ends(&[natural(&[(0, 1, true), (1, 0, false)])]));
        assert!(!ends(&[natural(&[(0, 1, false), (1, 0, false)])]));
    }

    #[test]
    fn a_descent_needs_a_bound_that_does_not_move_away() {
        let towards_a_limit = |arcs| {
            let mut graph = unbounded(arcs);
            graph.add_bound(0, 1);
            graph
        };
        assert!(!ends(&[unbounded(&[(0, 0, true), (1, 1, false)])]));
        assert!(ends(&[towards_a_limit(&[(0, 0, true), (1, 1, false)])]));
        assert!(!ends(&[towards_a_limit(&[(0, 0, true)])]));
    }

    #[test]
    fn without_fuel_nothing_is_shown() {
        let swap = natural(&[(0, 1, true), (1, 0, false)]);
        assert!(!always_ends([(0, 0, swap)].into_iter().collect(), &mut 0));
    }
}
