//! One call through a wrapper: the arguments, the conditions, the call itself and the results.

use scvc_core::{Clause, Expr, Keyword, Receive, Slot, VarId, monitoring_order};
use scvc_scalars::Datum;

use super::{Generator, Held, Parties, Step, step};
use crate::contracts::analysis::{Policy, Position, Signature, TermId, Turn, each_tail_mut};
use crate::contracts::code::{Block, IntoExpr, after, all, choose, exprs, symbol};

/// The state of writing one clause of a wrapper.
struct Crossing<'a, 'p> {
    generator: &'a Generator<'p>,
    whole: &'a Held,
    signature: &'a Signature<'a>,
    /// Whether dependent parts get copies that blame the contract's author. A pure part cannot use a
    /// value in a way that would show the difference.
    hands_copies: bool,
    /// The arguments and then the results.
    values: Vec<Crosser>,
    block: Block,
}

/// A value that crosses the boundary.
#[derive(Clone)]
struct Crosser {
    original: VarId,
    monitored: VarId,
    may_be_absent: bool,
    policy: Policy,
    parties: Parties,
    /// Known once it has been computed, unless neither the value nor a copy of it needs monitoring.
    contract: Option<Held>,
}

impl Generator<'_> {
    pub(super) fn checked_call(
        &self,
        whole: &Held,
        signature: &Signature,
        policy: &Policy,
        procedure: VarId,
        parties: Parties,
    ) -> Clause {
        let arrow = signature.arrow;
        let hands_copies = !self.analysis.is_pure(whole.term);
        let mut crossing =
            Crossing { generator: self, whole, signature, hands_copies, values: Vec::new(), block: Block::default() };
        let inward = policy.turned(Turn::SWAPPED);
        let mut parameter = |may_be_absent| crossing.admit(may_be_absent, &inward, parties.swapped());
        let required = arrow.required.iter().map(|_| parameter(false)).collect();
        let optional = arrow.optional.iter().map(|_| parameter(true)).collect();
        let keywords = arrow.keywords.iter();
        let keywords = keywords
            .map(|at| Keyword { keyword: at.keyword.clone(), required: at.required, item: parameter(!at.required) })
            .collect();
        let rest = arrow.rest.as_ref().map(|_| parameter(false));

        crossing.monitor_all(&signature.arguments, 0);
        crossing.require(&signature.pre, "#:pre", policy, parties.swapped());
        for position in &signature.results {
            let number = crossing.values.len();
            crossing.admit(false, policy, parties);
            if arrow.is_early(position.part)
                && let Some(handed) = crossing.hand_if_needed(position, number)
            {
                crossing.values[number].contract = Some(crossing.compute(position, number, handed));
            }
        }
        let call = crossing.call(procedure);
        let before = std::mem::take(&mut crossing.block);
        Clause { required, optional, rest, keywords, body: before.end(crossing.finish(call, policy, parties)) }
    }
}

impl Crossing<'_, '_> {
    fn admit(&mut self, may_be_absent: bool, policy: &Policy, parties: Parties) -> VarId {
        let original = self.generator.code.variable("value");
        let policy = policy.clone();
        self.values.push(Crosser { original, monitored: original, may_be_absent, policy, parties, contract: None });
        original
    }

    fn position(&self, number: usize) -> Position<'_> {
        *self.signature.values().nth(number).expect("the arrow has this value")
    }

    fn step(&self, position: &Position) -> Step {
        step::into_part(&self.generator.analysis, &self.generator.made(self.whole), position.index)
    }

    fn monitor_all(&mut self, positions: &[Position], first: usize) {
        let parts: Vec<_> = positions.iter().map(|position| position.part).collect();
        for index in monitoring_order(&parts, first) {
            let (generator, position, number) = (self.generator, &positions[index], first + index);
            let monitored = if self.signature.arrow.is_early(position.part) {
                self.values[number].contract.clone().and_then(|held| self.monitor_with(held, position, number))
            } else if position.is_dependent() {
                self.monitor_dependent(position, number)
            } else {
                self.monitor_with(generator.part(self.whole, position.index), position, number)
            };
            if let Some(monitored) = monitored {
                let monitored = self.if_present(number, monitored);
                self.values[number].monitored = self.block.bind(generator.code, "monitored", monitored);
            }
        }
    }

    fn monitor_with(&mut self, held: Held, position: &Position, number: usize) -> Option<Expr> {
        self.values[number].contract = Some(held.clone());
        let value = &self.values[number];
        let task = self.generator.task_for(held, self.step(position), &value.policy)?;
        Some(self.generator.monitor(&task, value.original, value.parties))
    }

    fn if_present(&self, number: usize, code: Expr) -> Expr {
        let Crosser { original, may_be_absent, .. } = self.values[number];
        if may_be_absent {
            choose(self.generator.code.primitive("%absent?", exprs![original]), original, code)
        } else {
            code
        }
    }

    fn is_copied(&self, number: usize) -> bool {
        self.hands_copies && self.signature.hands_on(number)
    }

    fn monitor_dependent(&mut self, position: &Position, number: usize) -> Option<Expr> {
        let handed = self.hand_if_needed(position, number)?;
        let function = self.generator.part(self.whole, position.index);
        if function.value.is_none() && !self.is_copied(number) {
            return Some(self.generator.code.call(self.branching(&function, position, number), handed));
        }
        let held = self.compute(position, number, handed);
        self.monitor_with(held, position, number)
    }

    /// What a dependent part is handed, if any work is left for its contract.
    fn hand_if_needed(&mut self, position: &Position, number: usize) -> Option<Vec<Expr>> {
        let handed = self.hand_all(position, number);
        let (policy, slot) = (&self.values[number].policy, position.part.slot.site);
        let has_work = |policy: &Policy| self.generator.analysis.dependent_has_work(policy, slot, position.term);
        (has_work(policy) || self.is_copied(number) && has_work(&policy.turned(Turn::HANDED))).then_some(handed)
    }

    /// Calls the function of a dependent part for its contract.
    fn compute(&mut self, position: &Position, number: usize, handed: Vec<Expr>) -> Held {
        let (generator, code, slot) = (self.generator, self.generator.code, position.part.slot.site);
        let function = generator.part(self.whole, position.index);
        let term = generator.analysis.apply(function.term, &vec![TermId::UNKNOWN; handed.len()]);
        let computed = generator.ensure_contract(slot, term, "->i", code.call(generator.value(&function), handed));
        let contract = self.block.bind(code, "contract", self.if_present(number, computed));
        generator.hold(term, || contract.expr())
    }

    /// A copy of a dependent part's function that monitors the value in each of its branches, so
    /// that a branch whose contract is known makes no contract.
    fn branching(&self, function: &Held, position: &Position, number: usize) -> Expr {
        let (generator, value, site) = (self.generator, &self.values[number], position.part.slot.site);
        let (lambda, captured) = generator.analysis.closure(function.term).expect("a dependent slot holds a lambda");
        let branch = |tail: Expr| {
            let contract = generator.code.variable("contract");
            let held = generator.hold(generator.analysis.resolve(&tail, &captured), || contract.expr());
            let needs_value = held.value.is_some();
            let task = generator.task_for(held, self.step(position), &value.policy);
            let monitored =
                task.map_or(value.original.expr(), |task| generator.monitor(&task, value.original, value.parties));
            let slot = Slot { site, contract: tail };
            match needs_value {
                true => Expr::Let(contract, generator.slot_value(slot, "->i", &captured).into(), monitored.into()),
                false => after(generator.effects_of_slot(slot, "->i", &captured), monitored),
            }
        };
        let change = |body: &mut Expr| {
            each_tail_mut(body, &mut |tail| *tail = branch(std::mem::replace(tail, Expr::Absent)));
            generator.rewrite(body, &captured);
        };
        generator.copy(lambda, &captured, change).expr()
    }

    /// What the dependent part for the value `number` is handed, unless that value is absent.
    fn hand_all(&mut self, position: &Position, number: usize) -> Vec<Expr> {
        let code = self.generator.code;
        let hand = |&needed: &usize| match self.copy_of(needed) {
            Some(copy) => self.block.bind(code, "handed", self.if_present(number, copy)).expr(),
            None => self.values[needed].original.expr(),
        };
        position.needs().iter().map(hand).collect()
    }

    /// The value `number` monitored once more, with the contract's author as its user.
    fn copy_of(&self, number: usize) -> Option<Expr> {
        let (generator, value) = (self.generator, &self.values[number]);
        let held = value.contract.clone().filter(|_| self.hands_copies)?;
        let is_flat = generator.is_flat(&held);
        let task = generator.task_for(held, self.step(&self.position(number)), &value.policy.turned(Turn::HANDED))?;
        let program = generator.analysis.program;
        let module = &*program[program[self.signature.arrow.site].party].name;
        let author = generator.code.support("author-of", exprs![value.parties.user, module]);
        let copy = generator
            .code
            .with("author", author, |user| generator.monitor(&task, value.original, Parties { user, ..value.parties }));
        Some(self.if_present(number, choose(is_flat, value.original, copy)))
    }

    fn require(&mut self, conditions: &[Position], keyword: &str, policy: &Policy, parties: Parties) {
        let (generator, code) = (self.generator, self.generator.code);
        for condition in conditions {
            let mut hand = |&needed: &usize| match self.copy_of(needed) {
                Some(copy) => self.block.bind(code, "handed", copy),
                None => self.values[needed].original,
            };
            let handed: Vec<_> = condition.needs().iter().map(&mut hand).collect();
            let slot = condition.part.slot.site;
            if !policy.runs(slot) {
                continue;
            }
            let handed = || handed.iter().map(|value| value.expr()).collect();
            let name = |&needed: &usize| symbol(self.position(needed).part.name.as_deref().unwrap_or("_"));
            let names = Datum::List(condition.needs().iter().map(name).collect());
            let fault = code.support(
                "broken-condition",
                exprs![
                    keyword,
                    condition.part.name.as_deref().map(IntoExpr::expr),
                    names,
                    code.list(handed()),
                    Step::silent(slot)
                ],
            );
            let test = code.call(generator.value(&generator.part(self.whole, condition.index)), handed());
            self.block.run(code, choose(generator.counted(Some(slot), test), true, generator.blame(parties, fault)));
        }
    }

    /// Calls the procedure with as many optional arguments as were given.
    fn call(&self, procedure: VarId) -> Expr {
        let (code, arrow) = (self.generator.code, self.signature.arrow);
        let (fewest, most) = (arrow.required.len(), arrow.required.len() + arrow.optional.len());
        let passed = |number: usize| self.values[number].monitored.expr();
        let keywords = arrow.keywords.iter().zip(&self.values[most..]);
        let keywords: Vec<_> = keywords
            .map(|(at, value)| Keyword { keyword: at.keyword.clone(), required: at.required, item: value.monitored })
            .collect();
        let call = |count: usize, rest: Option<Expr>| {
            let positional: Vec<_> = (0..count).map(passed).chain(rest.clone()).collect();
            let call = |given| code.apply(procedure, positional.clone(), given, rest.is_some());
            self.generator.with_given_keywords(&keywords, call)
        };
        let whole = call(most, arrow.rest.as_ref().map(|_| passed(most + arrow.keywords.len())));
        (fewest..most).rfold(whole, |longer, count| {
            choose(code.primitive("%absent?", vec![passed(count)]), call(count, None), longer)
        })
    }

    /// Checks the results of `call`. With nothing to check, it stays in tail position.
    fn finish(mut self, call: Expr, policy: &Policy, parties: Parties) -> Expr {
        let (generator, code, signature) = (self.generator, self.generator.code, self.signature);
        let first = signature.arguments.len();
        let results: Vec<_> = self.values[first..].iter().map(|value| value.original).collect();
        self.monitor_all(&signature.results, first);
        self.require(&signature.post, "#:post", policy, parties);
        let may_miscount = results.len() != 1 || generator.analysis.index.has_multiple_values;
        let counts = signature.arrow.results.is_some() && may_miscount && policy.keeps(signature.arrow.site);
        if !counts && self.block.is_empty() {
            return call;
        }
        let mut monitored: Vec<_> = self.values[first..].iter().map(|value| value.monitored.expr()).collect();
        let receive = |variables, rest, body| {
            Expr::Receive(Box::new(Receive { site: code.site(), variables, rest, producer: call, body }))
        };
        let given = code.variable("results");
        if signature.arrow.results.is_none() {
            return receive(Vec::new(), Some(given), self.block.end(code.primitive("%list->values", exprs![given])));
        }
        let body = self.block.end(if monitored.len() == 1 { monitored.remove(0) } else { Expr::Values(monitored) });
        if !counts {
            return receive(results, None, body);
        }
        let step = Step { slot: signature.arrow.site, lines: vec!["the range of".into()] };
        let miscounted =
            || generator.blame(parties, code.support("wrong-results", exprs![given, results.len(), step.clone()]));
        let after_first = |count| (0..count).fold(given.expr(), |list, _| code.primitive("cdr", vec![list]));
        let has_each = (0..results.len()).map(|count| code.primitive("pair?", vec![after_first(count)]));
        let fits = all(has_each.chain([code.primitive("null?", vec![after_first(results.len())])]));
        let body = results.iter().enumerate().rfold(body, |body, (count, &result)| {
            Expr::Let(result, code.primitive("car", vec![after_first(count)]).into(), body.into())
        });
        receive(Vec::new(), Some(given), choose(fits, body, miscounted()))
    }
}
