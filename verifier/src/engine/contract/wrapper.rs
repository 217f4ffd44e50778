//! Function contracts: wrapping a procedure, and calling the wrapper.

use scvc_core::{Arrow, Contract, Part, SiteId, monitoring_order};

use super::{Applied, Blame};
use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Flatness, Outcomes, Path, Value};
use crate::engine::run::{Arguments, Rows, Signature};

/// The most messages that a dependent contract is worked out for one by one.
const MOST_MESSAGES: usize = 24;

/// One call of a wrapper. Its rows hold, for each argument and result, the value as it came, the
/// contract that it met, and the value as monitored.
struct Crossing<'p> {
    applied: Applied<'p>,
    arrow: &'p Arrow,
    /// The arguments, then the results; each with the index of its slot in the contract.
    parts: Vec<(usize, &'p Part)>,
    arguments: usize,
    /// The index of the arrow's first slot.
    first_slot: usize,
}

const ORIGINAL: usize = 0;
const CONTRACT: usize = 1;
const MONITORED: usize = 2;

fn column(part: usize, role: usize) -> usize {
    3 * part + role
}

impl Crossing<'_> {
    /// The caller answers for the arguments, and the procedure for the results.
    fn blame(&self, part: usize) -> Blame {
        let blame = self.applied.duty.blame.nested();
        if part < self.arguments { blame.swapped() } else { blame }
    }
}

impl<'p> Engine<'p> {
    pub(super) fn check_function(
        &mut self,
        path: Path,
        applied: &Applied,
        arrows: &'p [Arrow],
        value: Value,
    ) -> Outcomes {
        let [mut passed, no] = self.test_kind(path, value, scvc_core::table::Kind::Procedure);
        let mut failed = Vec::from_iter(no);
        for arrow in arrows {
            let [yes, no] =
                passed.map_or([None, None], |path| self.test_covers(path, value, &Signature::of_arrow(arrow)));
            passed = yes;
            failed.extend(no);
        }
        let result = match &passed {
            Some(path) if !applied.duty.is_test => {
                // Wrapped, a flat contract is a plain predicate, with other checks and another name.
                if self.may_be_contract(path, value) {
                    self.findings.indelible.extend(applied.duty.check());
                }
                let own = applied.duty.blame;
                // A seal must know which way a value flows, and a group does not.
                let groups = self.run.level.groups_blame && !self.outline.has_seals;
                let blame = if groups { self.groups.join(self.program, applied.site, own) } else { own };
                self.construct(
                    path,
                    Constructor::Wrapper(blame, applied.site),
                    self.label(),
                    &[value, applied.contract],
                )
            }
            _ => value,
        };
        let mut outcomes = self.judge(applied.duty, value, [], failed);
        outcomes.extend(passed.map(|path| (path, result)));
        outcomes
    }

    /// Among the unknown procedures of a closed program are the contracts that the engine gave up on.
    fn may_be_contract(&self, path: &Path, procedure: Value) -> bool {
        self.store.constructors(self.abstraction(path, procedure), Kinds::CALLABLE).into_iter().any(|made| match made {
            Constructor::Unknown(_) => !self.world.is_open,
            _ => made.kind() == Kinds::CONTRACT,
        })
    }

    /// Blames the caller of a wrapper for a call that the procedure accepts, but no arrow.
    pub fn blame_for_count(&mut self, path: &Path, blame: Blame, contract: SiteId) {
        let first = match self.outline.contracts[&contract] {
            Contract::Function(arrows) => arrows.first(),
            _ => None,
        };
        let duty = blame.swapped().at(first.map_or(contract, |arrow| arrow.site));
        self.findings.lost.extend(duty.check().filter(|_| first.is_none()));
        self.blame(path, duty, |_, _| "it may be called with other arguments than the contract lists".into());
    }

    /// The roots are the procedure, the contract, and the parameters of the arrow at `index`.
    pub fn run_wrapper(&mut self, path: Path, blame: Blame, site: SiteId, index: usize, roots: &[Value]) -> Outcomes {
        let form = self.outline.contracts[&site];
        let Contract::Function(arrows) = form else { unreachable!("only a function contract makes a wrapper") };
        let (arrow, first_slot) = (&arrows[index], arrows[..index].iter().map(|arrow| arrow.parts().count()).sum());
        let arguments = arrow.arguments().count();
        let results = (first_slot + arguments + arrow.pre.len()..).zip(arrow.results.iter().flatten());
        let parts = (first_slot..).zip(arrow.arguments()).chain(results).collect();
        let applied = Applied { duty: blame.at(site), site, form, contract: roots[1] };
        let crossing = Crossing { applied, arrow, parts, arguments, first_slot };

        let row = roots[2..].iter().flat_map(|&argument| [argument; 3]).collect();
        let rows = self.monitor_parts(vec![(path, row)], &crossing, 0..arguments);
        let rows = self.test_conditions(rows, &crossing, true);
        let mut rows = self.by_message(rows, &crossing);
        rows.iter_mut().for_each(|(_, row)| row.resize(column(crossing.parts.len(), ORIGINAL), Value::VOID));
        for index in (arguments..crossing.parts.len()).filter(|&index| arrow.is_early(crossing.parts[index].1)) {
            rows = self.find_contracts(rows, &crossing, index);
        }
        self.each(rows, |engine, (path, row)| {
            let monitored: Vec<Value> = (0..arguments).map(|part| row[column(part, MONITORED)]).collect();
            let calls = engine.calls_with(path, &Signature::of_arrow(arrow), &monitored);
            engine.run.site = site;
            let mut outcomes =
                engine.each(calls, |engine, (path, arguments)| engine.apply(path, None, roots[0], &arguments));
            for (path, result) in outcomes.iter_mut().filter(|_| arrow.results.is_none()) {
                engine.note_crossing(path, arrow.site, [*result; 2]);
            }
            if arrow.results.is_none() && arrow.post.is_empty() {
                return outcomes;
            }
            // Joining results would lose what each is made of, and checking one is cheap.
            let outcomes = engine.limit(outcomes, 4 * engine.run.allowance);
            engine.each(outcomes, |engine, (path, result)| engine.monitor_results(path, &crossing, &row, result))
        })
    }

    fn monitor_results(&mut self, path: Path, crossing: &Crossing<'p>, row: &[Value], result: Value) -> Outcomes {
        let (first, end) = (crossing.arguments, crossing.parts.len());
        let mut rows = vec![(path, Vec::new())];
        if crossing.arrow.results.is_some() {
            let misfits;
            (rows, misfits) = self.spread_values(rows.remove(0).0, result, end - first, false);
            for path in misfits {
                self.blame(&path, crossing.blame(first).at(crossing.arrow.site), |_, _| {
                    "another number of values may come".into()
                });
            }
        }
        let extend = |(path, results): (Path, Vec<Value>)| {
            let mut row = row.to_vec();
            (first..).zip(results).for_each(|(part, result)| row[column(part, ORIGINAL)] = result);
            (path, row)
        };
        let rows = self.monitor_parts(rows.into_iter().map(extend).collect(), crossing, first..end);
        let rows = self.test_conditions(rows, crossing, false);
        let finish = |(path, row): (Path, Vec<Value>)| {
            let monitored: Vec<Value> = (first..end).map(|part| row[column(part, MONITORED)]).collect();
            let result = if crossing.arrow.results.is_some() { self.values(&path, &monitored) } else { result };
            (path, result)
        };
        rows.into_iter().map(finish).collect()
    }

    fn monitor_parts(&mut self, mut rows: Rows, crossing: &Crossing<'p>, range: std::ops::Range<usize>) -> Rows {
        let parts: Vec<&Part> = crossing.parts[range.clone()].iter().map(|part| part.1).collect();
        for index in monitoring_order(&parts, range.start).into_iter().map(|index| range.start + index) {
            let part = crossing.parts[index].1;
            let duty = crossing.blame(index).at(part.slot.site);
            let may_be_missing = (crossing.arrow.required.len()..crossing.arguments).contains(&index);
            let mut missing = Vec::new();
            if may_be_missing {
                for (path, row) in std::mem::take(&mut rows) {
                    let [absent, given] = self.split(path, row[column(index, ORIGINAL)], Kinds::ABSENT);
                    missing.extend(absent.map(|path| (path, row.clone())));
                    rows.extend(given.map(|path| (path, row)));
                }
            }
            if !crossing.arrow.is_early(part) {
                rows = self.find_contracts(rows, crossing, index);
            }
            rows = self.fill(rows, column(index, MONITORED), |engine, path, row| {
                engine.check_contract(path, duty, row[column(index, CONTRACT)], row[column(index, ORIGINAL)])
            });
            for (path, row) in &mut rows {
                self.note_crossing(path, part.slot.site, [ORIGINAL, MONITORED].map(|role| row[column(index, role)]));
            }
            rows.extend(missing);
        }
        rows
    }

    /// Fills in the contract of a part.
    fn find_contracts(&mut self, rows: Rows, crossing: &Crossing<'p>, index: usize) -> Rows {
        let (slot, part) = crossing.parts[index];
        let duty = crossing.blame(index).at(part.slot.site);
        self.fill(rows, column(index, CONTRACT), |engine, mut path, row| match &part.depends_on {
            None => engine
                .part(&mut path, crossing.applied.contract, slot)
                .map(|contract| (path, contract))
                .into_iter()
                .collect(),
            Some(needs) => engine.with_dependencies(path, crossing, duty, needs, row, |engine, path, needed| {
                engine.compute_contract(path, duty, &crossing.applied, slot, part.slot.site, needed)
            }),
        })
    }

    /// Runs `body` on what a dependent part is handed: each value monitored once more, with the
    /// contract's author answering for its use.
    fn with_dependencies(
        &mut self,
        path: Path,
        crossing: &Crossing,
        duty: super::Duty,
        needs: &[usize],
        row: &[Value],
        mut body: impl FnMut(&mut Self, Path, &[Value]) -> Outcomes,
    ) -> Outcomes {
        let mut rows = vec![(path, Vec::new())];
        for (index, &need) in needs.iter().enumerate() {
            let (original, contract) = (row[column(need, ORIGINAL)], row[column(need, CONTRACT)]);
            let again = crossing.blame(need).used_by_author().at(crossing.parts[need].1.slot.site);
            rows = self.fill(rows, index, |engine, path, _| {
                let flatness = engine.flatness(&path, contract);
                if engine.kinds(&path, original) == Kinds::ABSENT || flatness == Flatness::Flat {
                    return vec![(path, original)];
                }
                // A contract that turns out to be flat does not run again.
                let untouched = (flatness == Flatness::Either).then(|| (path.clone(), original));
                let copies = engine.on_behalf_of(duty, |engine| engine.check_contract(path, again, contract, original));
                copies.into_iter().chain(untouched).collect()
            });
        }
        self.each(rows, |engine, (path, needed)| body(engine, path, &needed))
    }

    fn test_conditions(&mut self, mut rows: Rows, crossing: &Crossing<'p>, is_before: bool) -> Rows {
        let (conditions, first, blame) = match is_before {
            true => (&crossing.arrow.pre, crossing.arguments, crossing.applied.duty.blame.swapped()),
            false => {
                (&crossing.arrow.post, crossing.parts.len() + crossing.arrow.pre.len(), crossing.applied.duty.blame)
            }
        };
        for (slot, condition) in (crossing.first_slot + first..).zip(conditions) {
            let (duty, needs) = (blame.at(condition.slot.site), condition.depends_on.as_deref().unwrap_or_default());
            rows = self.each(rows, |engine, (path, row)| {
                let outcomes =
                    engine.with_dependencies(path, crossing, duty, needs, &row, |engine, mut path, needed| {
                        let Some(function) = engine.part(&mut path, crossing.applied.contract, slot) else {
                            return Vec::new();
                        };
                        engine.run.site = duty.slot;
                        let (truthy, falsy) = engine.on_behalf_of(duty, |engine| {
                            let outcomes = engine.apply(path, None, function, &Arguments::of(needed));
                            engine.by_truth(outcomes)
                        });
                        engine.findings.seen.extend(duty.check());
                        falsy
                            .iter()
                            .for_each(|path| engine.blame(path, duty, |_, _| "the condition may be false".into()));
                        truthy
                    });
                let paths =
                    engine.limit_paths(outcomes.into_iter().map(|outcome| outcome.0).collect(), engine.run.allowance);
                paths.into_iter().map(|path| (path, row.clone())).collect()
            });
        }
        rows
    }

    /// Where a result's contract depends on an argument that is one of a few constants, goes on with
    /// each constant apart, whatever the width. An object is only as good as its answer to each message.
    fn by_message(&mut self, rows: Rows, crossing: &Crossing) -> Rows {
        let mut needs = crossing.parts[crossing.arguments..].iter().flat_map(|part| part.1.depends_on.iter().flatten());
        let listed = Kinds::SYMBOL | Kinds::FIXED_STRING | Kinds::MUTABLE_STRING;
        let mut split = Vec::new();
        let is_message = |&&need: &&usize| {
            need < crossing.arguments
                && rows.iter().all(|(path, row)| self.kinds(path, row[column(need, ORIGINAL)]).within(listed))
        };
        let Some(&need) = needs.find(is_message) else { return rows };
        for (path, row) in rows {
            let (message, abstraction) =
                (row[column(need, ORIGINAL)], self.abstraction(&path, row[column(need, ORIGINAL)]).clone());
            let mut texts: Vec<u32> = abstraction.members(listed).map(|member| member.id).collect();
            texts.sort_unstable();
            texts.dedup();
            if !(2..=MOST_MESSAGES).contains(&texts.len()) {
                split.push((path, row));
                continue;
            }
            for text in texts {
                let mut path = path.clone();
                split.extend(
                    self.refine(&mut path, message, abstraction.retain(|member| member.id == text))
                        .map(|()| (path, row.clone())),
                );
            }
        }
        split
    }
}
