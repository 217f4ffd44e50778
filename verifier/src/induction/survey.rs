//! The checks that induction tries to prove, and which code can lead to them.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::{Step, Test, Use};
use scvc_core::table::{Implementation, Op, Reflection, Runtime};
use scvc_core::{
    ContractCheck, Expr, Form, Lambda, Meaning, MonitorId, Operator, PartyId, Program, Property, SiteId, StructId,
    VarId,
};

use super::cue;
use super::logic::{Tags, tag};
use super::private::Private;
use crate::CheckId;
use crate::engine::Findings;
use crate::outline::Outline;

pub struct Survey<'p> {
    pub program: &'p Program,
    pub outline: &'p Outline<'p>,
    /// The open checks, of the kinds that the executor accounts for wherever it meets them.
    pub targets: FxHashSet<CheckId>,
    by_site: FxHashMap<SiteId, Vec<CheckId>>,
    by_monitor: FxHashMap<MonitorId, Vec<ContractCheck>>,
    /// The module-level variables whose definitions lead to a target.
    leading: FxHashSet<VarId>,
    /// The functions that contracts may run. Those that are recursive are measures.
    pub of_contracts: FxHashSet<SiteId>,
    /// Whether one of those is recursive, or some contract is.
    pub has_measures: bool,
    pub private: Private<'p>,
    /// The contract that has each slot.
    pub slot_owners: FxHashMap<SiteId, SiteId>,
    /// Whether the program can take a contract or a bare procedure out of a wrapper.
    pub unwraps: bool,
    /// Whether some flat contract monitors a value by other code than it tests one by, as with a projection of its own.
    pub has_separate_tests: bool,
    /// For each struct type, its own tag and that of its last descendant.
    tags: Vec<Tags>,
}

/// A walk over all the code that some code mentions, by way of module-level variables too.
#[derive(Default)]
pub struct Mentioned(FxHashSet<VarId>);

impl Mentioned {
    /// Skips the definitions that an earlier call has visited.
    pub fn walk<'p>(&mut self, outline: &Outline<'p>, start: &'p Expr, mut visit: impl FnMut(&'p Expr)) {
        let mut waiting = vec![start];
        while let Some(next) = waiting.pop() {
            next.walk(&mut |expr| {
                visit(expr);
                let definition = mentioned(expr).and_then(|it| outline.definitions.get_key_value(&it));
                let new = definition.filter(|(variable, _)| self.0.insert(**variable));
                waiting.extend(new.map(|(_, &index)| outline.forms[index].form.expr()));
            });
        }
    }
}

pub fn mentioned(expr: &Expr) -> Option<VarId> {
    if let Expr::Variable(variable) | Expr::EarlyVariable(_, variable) = *expr { Some(variable) } else { None }
}

/// Whether a module-level variable is plainly defined as a new vector.
fn holds_vector(outline: &Outline, variable: VarId) -> bool {
    let definition = outline.definitions.get(&variable).map(|&index| outline.forms[index].form.expr());
    let mut makes_one = false;
    if let Some(code) = definition.filter(|it| !matches!(it, Expr::Lambda(_))) {
        code.walk(&mut |expr| makes_one |= makes_vector(expr));
    }
    makes_one
}

fn has_separate_test(meaning: &Meaning) -> bool {
    meaning.rule(Property::Flat).holds(|_| Some(true)) != Some(false)
        && matches!(&meaning.step, Step::Select(select) if matches!(select.arms[..], [(Test::Testing, _), ..]))
}

fn makes_vector(expr: &Expr) -> bool {
    matches!(expr, Expr::Operate(_, Operator::Primitive(row), _) if row.implementation == Implementation::Runtime(Runtime::MakeVector))
}

/// Whether code only takes data apart and compares it, and calls nothing but the function of this name.
fn only_searches(expr: &Expr, name: &str, program: &Program) -> bool {
    let mut holds = match expr {
        Expr::Assert(assert) => return only_searches(&assert.test, name, program),
        Expr::Operate(_, Operator::Primitive(row), _) => {
            matches!(row.implementation, Implementation::Test(_))
                || [Op::Car, Op::Cdr, Op::Eq, Op::Eqv, Op::Equal].into_iter().any(|op| row.is(op))
        }
        Expr::Operate(_, operator, _) => matches!(operator, Operator::GetField(..) | Operator::IsInstance(_)),
        Expr::Call(call) => mentioned(&call.callee).is_some_and(|callee| program[callee].name == name),
        _ => matches!(expr, Expr::Constant(_) | Expr::Variable(_) | Expr::If(..) | Expr::Let(..) | Expr::Begin(_)),
    };
    expr.each_child(|child| holds &= only_searches(child, name, program));
    holds
}

impl<'p> Survey<'p> {
    /// Gives `None` if nothing suggests that induction could prove a target.
    pub fn new(program: &'p Program, outline: &'p Outline<'p>, findings: &Findings) -> Option<Self> {
        let mut survey = Survey {
            program,
            outline,
            targets: findings.open_checks(program).collect(),
            by_site: FxHashMap::default(),
            by_monitor: FxHashMap::default(),
            leading: FxHashSet::default(),
            of_contracts: FxHashSet::default(),
            has_measures: false,
            private: Private::new(program, outline),
            slot_owners: FxHashMap::default(),
            unwraps: false,
            has_separate_tests: outline.contracts.values().any(|contract| has_separate_test(&contract.meaning)),
            tags: vec![Tags::default(); program.structs.len()],
        };
        let (mut ignored, mut in_contracts) = (FxHashSet::default(), Mentioned::default());
        for form in &outline.forms {
            form.form.expr().walk(&mut |expr| survey.note(expr, &mut ignored, &mut in_contracts));
        }
        let lost = findings.lost_monitors();
        survey.targets.retain(|check| match check {
            CheckId::Contract(check) => !lost.contains(&check.monitor),
            CheckId::Primitive(site, _) => !ignored.contains(site),
        });
        survey.index_targets();
        if !cue::has_rich_contracts(program, outline, &survey.of_contracts) {
            let forms = outline.forms.iter().map(|form| form.form.expr());
            let mut promising = FxHashSet::default();
            for form in
                forms.filter(|form| cue::rests_on_state(program, form, |expr| survey.targets_at(expr).next().is_some()))
            {
                form.walk(&mut |expr| promising.extend(survey.targets_at(expr)));
            }
            let has_cue = !promising.is_empty();
            survey
                .targets
                .retain(|check| promising.contains(check) || (has_cue && matches!(check, CheckId::Contract(_))));
            survey.index_targets();
        }
        if survey.targets.is_empty() {
            return None;
        }
        survey.has_measures =
            survey.of_contracts.iter().any(|site| outline.functions.get(site).is_some_and(|it| it.recursive))
                || !outline.recursive_contracts.is_empty();
        survey.find_leading();
        survey.number_structs();
        Some(survey)
    }

    /// `ignored` gets the sites whose checks the executor does not make.
    fn note(&mut self, expr: &'p Expr, ignored: &mut FxHashSet<SiteId>, in_contracts: &mut Mentioned) {
        let slots = match expr {
            Expr::EarlyVariable(site, _) => {
                ignored.insert(*site);
                return;
            }
            Expr::Operate(_, Operator::Primitive(row), _) => {
                self.unwraps |= [Reflection::Attached, Reflection::Below].into_iter().any(|it| row.is(Op::Reflect(it)));
                return;
            }
            Expr::Monitor(_, slot, ..) => std::slice::from_ref(&**slot),
            Expr::Contract(site, contract) => {
                self.unwraps |= contract.meaning.step.any_use(&mut |used| matches!(used, Use::Describe));
                self.slot_owners.extend(contract.slots.iter().map(|slot| (slot.site, *site)));
                &contract.slots
            }
            _ => return,
        };
        for slot in slots {
            ignored.insert(slot.site);
            in_contracts.walk(self.outline, &slot.contract, |expr| match expr {
                Expr::Lambda(lambda) => _ = self.of_contracts.insert(lambda.site),
                Expr::Fix(functions, _) => self.of_contracts.extend(functions.iter().map(|(_, lambda)| lambda.site)),
                _ => {}
            });
        }
    }

    fn index_targets(&mut self) {
        (self.by_site, self.by_monitor) = Default::default();
        let mut targets = Vec::from_iter(self.targets.iter().copied());
        targets.sort_unstable();
        for check in targets {
            match check {
                CheckId::Contract(check) => self.by_monitor.entry(check.monitor).or_default().push(check),
                CheckId::Primitive(site, _) => self.by_site.entry(site).or_default().push(check),
            }
        }
    }

    /// Code that has a target may rest on the state that it reads, and then all the code that may change that counts too.
    fn find_leading(&mut self) {
        let outline = self.outline;
        let (mut users, mut waiting, mut read) =
            (FxHashMap::<VarId, Vec<VarId>>::default(), Vec::new(), Mentioned::default());
        for code in outline
            .forms
            .iter()
            .map(|form| form.form.expr())
            .filter(|code| self.leads_to_target(code))
            .collect::<Vec<_>>()
        {
            read.walk(outline, code, |expr| match expr {
                Expr::Lambda(_) => self.private.add_those_in(expr),
                _ => waiting.extend(mentioned(expr).filter(|&variable| holds_vector(outline, variable))),
            });
        }
        for (&variable, &index) in &outline.definitions {
            outline.forms[index].form.expr().walk(&mut |expr| {
                waiting.extend(self.is_of_interest(expr).then_some(variable));
                mentioned(expr).into_iter().for_each(|used| users.entry(used).or_default().push(variable));
            });
        }
        while let Some(variable) = waiting.pop() {
            if self.leading.insert(variable) {
                waiting.extend(users.get(&variable).into_iter().flatten());
            }
        }
    }

    fn is_of_interest(&self, expr: &Expr) -> bool {
        self.targets_at(expr).next().is_some() || !self.private.changed_by(expr).is_empty()
    }

    /// In order: the forms that lead to a target, and the definitions of the data that those may read.
    pub fn forms_to_run(&self) -> Vec<&'p Form> {
        let (forms, mut read) = (self.outline.forms.iter().map(|it| it.form), Mentioned::default());
        let leads: Vec<bool> = forms.clone().map(|form| self.leads_to_target(form.expr())).collect();
        forms.clone().zip(&leads).filter(|it| *it.1).for_each(|(form, _)| read.walk(self.outline, form.expr(), |_| {}));
        let is_wanted = |(form, leads): &(&Form, bool)| match form {
            Form::Define(variable, value) => !matches!(value, Expr::Lambda(_)) || self.program[*variable].assigned,
            _ => *leads,
        };
        let is_read =
            |(form, leads): &(&Form, bool)| *leads || matches!(form, Form::Define(it, _) if read.0.contains(it));
        forms.zip(leads).filter(is_wanted).filter(is_read).map(|it| it.0).collect()
    }

    /// Whether a recursive function is a term of the logic. Besides those of contracts, so are those that only search
    /// their argument, as for a member or the least key. What the code then does often rests on what they found.
    pub fn is_measure(&self, function: SiteId) -> bool {
        let Lambda { name, clauses, .. } = self.outline.functions[&function].lambda;
        let searches = |name: &String| clauses.iter().all(|clause| only_searches(&clause.body, name, self.program));
        self.of_contracts.contains(&function) || (self.has_measures && name.as_ref().is_some_and(searches))
    }

    fn number_structs(&mut self) {
        let ancestry = |kind| self.program.lineage(kind).collect::<Vec<_>>().into_iter().rev().collect::<Vec<_>>();
        let mut kinds: Vec<StructId> = (0..self.tags.len() as u32).map(StructId).collect();
        kinds.sort_by_cached_key(|&kind| ancestry(kind));
        for (tag, kind) in (tag::STRUCT..).zip(kinds) {
            self.tags[kind.index()].0 = tag;
            self.program.lineage(kind).for_each(|ancestor| self.tags[ancestor.index()].1 = tag);
        }
    }

    pub fn tags_of(&self, kind: StructId) -> Tags {
        self.tags[kind.index()]
    }

    pub fn targets_of(&self, monitor: MonitorId) -> &[ContractCheck] {
        self.by_monitor.get(&monitor).map_or(&[], Vec::as_slice)
    }

    /// The targets of an expression itself, without those of its parts.
    pub fn targets_at(&self, expr: &Expr) -> impl Iterator<Item = CheckId> {
        let (site, of_monitor) = match expr {
            Expr::Operate(site, ..) => (Some(*site), &[][..]),
            Expr::Call(call) => (Some(call.site), &[][..]),
            Expr::Receive(receive) => (Some(receive.site), &[][..]),
            Expr::Assert(assert) => (Some(assert.site), &[][..]),
            Expr::Monitor(monitor, ..) => (None, self.targets_of(*monitor)),
            _ => (None, &[][..]),
        };
        let of_site = site.and_then(|site| self.by_site.get(&site)).into_iter().flatten().copied();
        of_site.chain(of_monitor.iter().copied().map(CheckId::Contract))
    }

    pub fn is_leading(&self, variable: VarId) -> bool {
        self.leading.contains(&variable)
    }

    /// Whether code has a target, or mentions a module-level variable that leads to one.
    pub fn leads_to_target(&self, code: &Expr) -> bool {
        let mut leads = false;
        code.walk(&mut |expr| {
            leads |= self.is_of_interest(expr) || mentioned(expr).is_some_and(|it| self.is_leading(it));
        });
        leads
    }

    /// Whether a function of the program's own that recurs is among the code that a function mentions.
    pub fn may_recur(&self, function: SiteId) -> bool {
        let recurs = |site: SiteId| {
            self.outline.functions.get(&site).is_some_and(|it| it.recursive)
                && self.program[site].party != PartyId::LIBRARY
        };
        let (mut found, mut mentioned) = (recurs(function), Mentioned::default());
        for body in self.bodies(function) {
            mentioned.walk(self.outline, body, |expr| match expr {
                Expr::Lambda(lambda) => found |= recurs(lambda.site),
                Expr::Fix(functions, _) => found |= functions.iter().any(|it| recurs(it.1.site)),
                _ => {}
            });
        }
        found
    }

    /// The bodies of a function, and of the others of its `Fix` that it may call.
    pub fn bodies(&self, function: SiteId) -> Vec<&'p Expr> {
        let (mut group, mut bodies) = (vec![function], Vec::new());
        let mut seen = FxHashSet::from_iter([function]);
        while let Some(next) = group.pop() {
            let function = &self.outline.functions[&next];
            bodies.extend(function.lambda.clauses.iter().map(|clause| &clause.body));
            group.extend(function.siblings.iter().map(|sibling| sibling.1).filter(|&site| seen.insert(site)));
        }
        bodies
    }
}
