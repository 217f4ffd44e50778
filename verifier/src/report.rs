//! From the engine's findings to checks as a person counts them, and to what stays at run time.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::Use;
use scvc_core::source::Span;
use scvc_core::table::Requirement;
use scvc_core::{Call, ContractCheck, Expr, MonitorId, Operator, PartyId, Program, Side, SiteId};

use crate::engine::Findings;
use crate::outline::Outline;
use crate::{Check, CheckId, CheckKind, Remainder, Residue, Status};

fn party(program: &Program, check: CheckId) -> PartyId {
    match check {
        CheckId::Contract(check) => program[check.monitor].party(check.blames),
        CheckId::Primitive(site, _) => program[site].party,
    }
}

/// Whether a check is the duty of code that is not known.
pub fn is_assumed(program: &Program, check: CheckId) -> bool {
    let is_opaque =
        matches!(check, CheckId::Contract(check) if program[check.monitor].opaque && check.blames == Side::Positive);
    is_opaque || program[party(program, check)].unknown
}

/// Whether a check that may fail is one that a report would list as not proved.
pub fn is_open(program: &Program, check: CheckId) -> bool {
    !is_assumed(program, check) && party(program, check) != PartyId::LIBRARY
}

pub fn residue(program: &Program, findings: &Findings) -> Residue {
    if findings.is_unexplored {
        return Residue::default();
    }
    let mut sites = vec![0; program.sites.len()];
    let whole: FxHashSet<_> = findings.lost.iter().map(|check| check.monitor).collect();
    let mut kept: FxHashMap<_, FxHashSet<ContractCheck>> = FxHashMap::default();
    let must_run = findings.must_run.iter().copied().map(CheckId::Contract);
    let must_run = must_run.chain(findings.must_run_assertions.iter().map(|&site| CheckId::Primitive(site, 0)));
    for check in findings.failing.keys().copied().chain(must_run) {
        match check {
            CheckId::Primitive(site, index) => sites[site.index()] |= 1 << index,
            CheckId::Contract(check) => _ = kept.entry(check.monitor).or_default().insert(check),
        }
    }
    let monitors = (0..program.monitors.len() as u32).map(MonitorId).map(|monitor| match kept.remove(&monitor) {
        _ if whole.contains(&monitor) => Remainder::Everything,
        Some(checks) => Remainder::Only(checks),
        None => Remainder::Nothing,
    });
    Residue { sites, monitors: monitors.collect() }
}

/// All the checks of the program but the library's own, in source order.
pub fn checks(program: &Program, outline: &Outline, findings: &Findings, residue: &Residue) -> Vec<Check> {
    let reached = findings.reach.sites().map(|site| place(program[site].span)).collect();
    let mut list = List { program, findings, residue, reached, checks: BTreeMap::new() };
    for form in &outline.forms {
        form.form.expr().walk(&mut |expr| list.add_primitives(expr));
    }
    let mut listed: Vec<ContractCheck> = findings.seen.iter().chain(&findings.reach.ruled_out).copied().collect();
    listed.extend(unused_promises(program, outline, &listed));
    listed.sort_unstable();
    for check in listed {
        let span = program[check.slot].span;
        // A contract from the library is shown where the program attaches it.
        let span = if program[check.slot].party == PartyId::LIBRARY { program[check.monitor].span } else { span };
        let expected = || program.sources.text(span).split_whitespace().collect::<Vec<_>>().join(" ");
        list.add(CheckId::Contract(check), span, &program[check.monitor].name, expected);
    }
    list.checks.into_values().collect()
}

/// The checks that stand for contracts which were never put to the test: for a monitor that is not reached,
/// its own; for a function that never returns under its contract, those of its results.
fn unused_promises(program: &Program, outline: &Outline, seen: &[ContractCheck]) -> Vec<ContractCheck> {
    // An export has a monitor for each module that imports it.
    let export = |monitor: MonitorId| (program[monitor].span, &program[monitor].name);
    let mut slots_seen: FxHashMap<_, FxHashSet<Span>> = FxHashMap::default();
    for check in seen.iter().filter(|check| check.blames == Side::Positive) {
        slots_seen.entry(export(check.monitor)).or_default().insert(program[check.slot].span);
    }
    let mut unused = Vec::new();
    for &(monitor, slot) in &outline.monitors {
        let seen = slots_seen.get(&export(monitor));
        let slots = match (seen, outline.contract_behind(&slot.contract)) {
            (None, _) => vec![slot.site],
            (Some(seen), Some(contract)) if seen.iter().eq([&program[slot.site].span]) => {
                let mut results = Vec::new();
                for case in contract.meaning.step.cases().unwrap_or_default() {
                    case.step.each_use(|used| {
                        results.extend(match used {
                            Use::Monitor(_, Some(position)) if !position.swaps => Some(position.check),
                            _ => None,
                        })
                    });
                }
                results
            }
            _ => Vec::new(),
        };
        unused.extend(slots.into_iter().map(|slot| ContractCheck { monitor, slot, blames: Side::Positive }));
    }
    unused.retain(|&check| !is_assumed(program, CheckId::Contract(check)));
    unused
}

/// A file, a start and an end, which sort in source order.
type Place = (u32, u32, u32);

fn place(span: Span) -> Place {
    (span.file.0, span.start, span.end)
}

/// A place, a kind of check, a party, and whether the check is assumed.
type Key = (Place, CheckKind, PartyId, bool);

struct List<'a> {
    program: &'a Program,
    findings: &'a Findings,
    residue: &'a Residue,
    reached: BTreeSet<Place>,
    checks: BTreeMap<Key, Check>,
}

impl List<'_> {
    fn add(&mut self, id: CheckId, span: Span, subject: &str, expected: impl FnOnce() -> String) {
        let party = party(self.program, id);
        if party == PartyId::LIBRARY {
            return;
        }
        let kind = if matches!(id, CheckId::Contract(_)) { CheckKind::Contract } else { CheckKind::Primitive };
        let key = (place(span), kind, party, is_assumed(self.program, id));
        let reason = self.findings.doubt(id);
        let is_assumed = self.findings.is_assumed(self.program, id);
        // The worst verdict at a place stands for all.
        let is_worse = |known: &Check| known.open.is_empty() || (known.status == Status::Assumed && !is_assumed);
        let is_first_to_fail = reason.is_some() && self.checks.get(&key).is_some_and(is_worse);
        let is_made = match id {
            CheckId::Contract(check) => self.findings.seen.contains(&check),
            CheckId::Primitive(..) => self.reached.contains(&place(span)),
        };
        let known = self.checks.get(&key);
        let is_reached = is_made || reason.is_some() || known.is_some_and(|check| check.is_reached);
        let is_kept = self.residue.keeps_check(id) || known.is_some_and(|check| check.is_kept);
        if is_first_to_fail || !self.checks.contains_key(&key) {
            let status = match reason {
                _ if is_assumed && (reason.is_some() || kind == CheckKind::Contract) => Status::Assumed,
                Some(reason) => Status::Unproved(reason.into()),
                None => Status::Proved,
            };
            let (subject, expected, open) = (subject.into(), expected(), Vec::new());
            let (is_skipped, is_termination) = (false, false);
            let check = Check {
                kind,
                party,
                span,
                subject,
                expected,
                status,
                open,
                is_reached,
                is_kept,
                is_skipped,
                is_termination,
            };
            self.checks.insert(key, check);
        }
        self.checks.entry(key).and_modify(|check| {
            (check.is_reached, check.is_kept) = (is_reached, is_kept);
            check.open.extend(reason.map(|_| id));
        });
    }

    fn add_at(&mut self, site: SiteId, index: usize, subject: &str, expected: impl FnOnce() -> String) {
        self.add(CheckId::Primitive(site, index), self.program[site].span, subject, expected);
    }

    /// Adds a check that the program's text does not show, if it may fail.
    fn add_hidden(&mut self, site: SiteId, subject: &str, expected: &str) {
        if self.findings.doubt(CheckId::Primitive(site, 0)).is_some() {
            self.add_at(site, 0, subject, || expected.into());
        }
    }

    fn add_primitives(&mut self, expr: &Expr) {
        let program = self.program;
        match expr {
            Expr::Operate(site, Operator::Primitive(row), _) => {
                for (index, requirement) in row.checks.iter().enumerate() {
                    self.add_at(*site, index, row.who, || expectation(*requirement));
                }
            }
            Expr::Operate(site, operator @ (Operator::GetField(kind, field) | Operator::SetField(kind, field)), _) => {
                let name = format!("{}-{}", program[*kind].name, program[*kind].fields[*field].name);
                let name = if matches!(operator, Operator::SetField(..)) { format!("set-{name}!") } else { name };
                self.add_at(*site, 0, &name, || format!("{}?", program[*kind].name));
            }
            Expr::Call(call) => {
                let name = match call.callee {
                    Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => program[variable].name.as_str(),
                    _ => "application",
                };
                self.add_at(call.site, Call::IS_PROCEDURE, name, || "procedure?".into());
                self.add_at(call.site, Call::ARITY, name, || "a procedure that accepts these arguments".into());
                if call.spread {
                    self.add_at(call.site, Call::SPREADS_LIST, "apply", || "list?".into());
                }
            }
            Expr::Assert(assert) if program[assert.site].party != PartyId::LIBRARY => {
                let (span, (file, start, end)) = (program[assert.site].span, place(program[assert.site].span));
                // The end of a `match` is proved by being dead code. It counts as reached if the `match` is.
                let is_form_reached = self.reached.range((file, start, 0)..(file, end, 0)).next().is_some();
                if matches!(assert.test, Expr::Constant(_)) && is_form_reached {
                    self.reached.insert(place(span));
                }
                let subject = head(program.sources.text(span));
                self.add_at(assert.site, 0, subject, || assert.expected.clone());
            }
            Expr::Receive(receive) => {
                self.add_at(receive.site, 0, "values", || format!("{} values", receive.variables.len()))
            }
            Expr::EarlyVariable(site, variable) => {
                self.add_hidden(*site, &program[*variable].name, "a variable that is defined")
            }
            Expr::Monitor(_, slot, ..) => self.add_hidden(slot.site, "contract", "contract?"),
            Expr::Contract(_, contract) => {
                contract.slots.iter().for_each(|slot| self.add_hidden(slot.site, "contract", "contract?"))
            }
            _ => {}
        }
    }
}

/// The first name in a piece of source text.
pub fn head(text: &str) -> &str {
    text.split(|letter: char| letter.is_whitespace() || "()[]{}".contains(letter))
        .find(|word| !word.is_empty())
        .unwrap_or("check")
}

fn expectation(requirement: Requirement) -> String {
    match requirement {
        Requirement::Is(_, kind) => kind.expected(),
        Requirement::Index(..) => "an index in range".into(),
        Requirement::Range(..) => "a start and an end in range".into(),
        Requirement::Divisor(_) | Requirement::IntegerDivisor(_) => "a divisor that is not zero".into(),
        Requirement::Own(words) => words.into(),
    }
}
