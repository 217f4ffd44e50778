//! A call of a procedure under a contract.

use scvc_core::{Arrow, Contract, Part, monitoring_order};

use super::blame::{Blame, Complaint, Position};
use super::{Combinator, Obligation};
use crate::expression::Step;
use crate::object::Object;
use crate::procedure::Procedure;
use crate::{Arguments, Demand, Machine, Result, Signature, Value};

pub struct Wrapper<'p> {
    pub(crate) inner: Value<'p>,
    pub(super) contract: Object<Combinator<'p>>,
    pub(super) blame: Blame<'p>,
}

/// An argument or result that has been monitored, as those that depend on it need it.
#[derive(Clone)]
struct Passed<'p> {
    original: Value<'p>,
    obligation: Obligation<'p>,
    blame: Blame<'p>,
}

/// A call under way.
struct Crossing<'a, 'p> {
    arrow: &'p Arrow,
    /// The contracts of those of the arrow's parts that are still to come.
    ahead: &'a [Obligation<'p>],
    /// Indexed as in [`Part::depends_on`]. An argument that was not given stays empty.
    passed: Vec<Option<Passed<'p>>>,
    /// The contracts of the results that are [computed early](Arrow::is_early).
    early: Vec<Obligation<'p>>,
}

impl<'a, 'p> Crossing<'a, 'p> {
    fn take(&mut self, count: usize) -> &'a [Obligation<'p>] {
        self.ahead.split_off(..count).expect("each part has a contract")
    }
}

impl<'p> Value<'p> {
    /// The outermost contract that a procedure is wrapped in.
    pub fn function_contract(&self) -> Option<&Combinator<'p>> {
        let Value::Procedure(procedure) = self else { return None };
        if let Procedure::Monitored(wrapper) = &**procedure { Some(&wrapper.contract) } else { None }
    }
}

impl<'p> Machine<'p> {
    /// The procedure inside must accept the arguments.
    pub(crate) fn enter_wrapper(&mut self, wrapper: &Wrapper<'p>, arguments: Arguments<'p>) -> Result<'p, Step<'p>> {
        let Wrapper { inner, contract, blame } = wrapper;
        if let Contract::Parametric { names, .. } = contract.form {
            let instance = self.computed("parametric->/c", &contract.parts[0], super::seal::fresh(names, blame))?;
            let monitored = self.monitor(&instance, inner.clone(), blame)?;
            return self.enter(None, &monitored, arguments);
        }
        let Some((arrow, ahead)) = contract.arrows().find(|(arrow, _)| Signature::from(*arrow).accepts(&arguments))
        else {
            let site = contract.arrows().next().map_or(blame.whole.slot, |(first, _)| first.site);
            return Err(self.blame(site, &blame.swapped(), Complaint::Arguments(arguments.positional.len())));
        };
        let mut crossing = Crossing { arrow, ahead, passed: Vec::new(), early: Vec::new() };
        let arguments = self.monitor_arguments(&mut crossing, arguments, &blame.swapped())?;
        self.test_conditions(&mut crossing, &arrow.pre, "#:pre", &blame.swapped())?;
        if arrow.results.is_none() && arrow.post.is_empty() {
            return self.enter(None, inner, arguments);
        }
        for (part, function) in
            arrow.results.iter().flatten().zip(crossing.ahead).filter(|(part, _)| arrow.is_early(part))
        {
            let obligation = self.dependent(&crossing, part, function, blame)?;
            crossing.early.push(obligation);
        }
        let mut results = self.call(inner, arguments)?;
        if let Some(parts) = &arrow.results {
            results = self.monitor_results(&mut crossing, parts, results.into_values(), blame)?;
        }
        self.test_conditions(&mut crossing, &arrow.post, "#:post", blame)?;
        Ok(Step::Done(results))
    }

    fn monitor_arguments(
        &mut self,
        crossing: &mut Crossing<'_, 'p>,
        mut arguments: Arguments<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p, Arguments<'p>> {
        let arrow = crossing.arrow;
        let fixed = arrow.required.len() + arrow.optional.len();
        let given = arguments.positional.len().min(fixed);
        let further = arguments.positional.split_off(given);
        let positional =
            |index| (arguments.positional.get(index).cloned().unwrap_or(Value::Absent), Position::Argument(index));
        let mut values: Vec<_> = (0..fixed).map(positional).collect();
        values.extend(
            arrow.keywords.iter().map(|part| (arguments.keyword(&part.keyword), Position::Keyword(&part.keyword))),
        );
        if arrow.rest.is_some() {
            values.push((self.decided_list(further)?, Position::Rest));
        }
        let monitored = self.monitor_parts(crossing, &arrow.arguments().collect::<Vec<_>>(), values, blame)?;
        let further = monitored.last().filter(|_| arrow.rest.is_some()).into_iter().flat_map(Value::elements);
        let keywords =
            arrow.keywords.iter().zip(&monitored[fixed..]).filter(|(_, value)| !matches!(value, Value::Absent));
        Ok(Arguments {
            positional: monitored[..given].iter().chain(further).cloned().collect(),
            keywords: keywords.map(|(part, value)| (part.keyword.as_str(), value.clone())).collect(),
        })
    }

    fn monitor_results(
        &mut self,
        crossing: &mut Crossing<'_, 'p>,
        parts: &'p [Part],
        results: Vec<Value<'p>>,
        blame: &Blame<'p>,
    ) -> Result<'p> {
        if results.len() != parts.len() {
            let complaint = Complaint::Results { expected: parts.len(), received: results.len() };
            return Err(self.blame(crossing.arrow.site, &blame.inside(Position::Range), complaint));
        }
        let values = results.into_iter().map(|result| (result, Position::Range)).collect();
        self.monitor_parts(crossing, &parts.iter().collect::<Vec<_>>(), values, blame).map(Value::values)
    }

    /// Monitors all the arguments, or all the results.
    fn monitor_parts(
        &mut self,
        crossing: &mut Crossing<'_, 'p>,
        parts: &[&'p Part],
        values: Vec<(Value<'p>, Position<'p>)>,
        blame: &Blame<'p>,
    ) -> Result<'p, Vec<Value<'p>>> {
        let (first, contracts) = (crossing.passed.len(), crossing.take(parts.len()));
        crossing.passed.resize(first + parts.len(), None);
        let mut monitored = vec![Value::Absent; parts.len()];
        for index in monitoring_order(parts, first) {
            let (part, (value, position)) = (parts[index], values[index].clone());
            if matches!(value, Value::Absent) {
                continue;
            }
            let blame = blame.inside(part.name.as_deref().map_or(position, |name| position.named(name)));
            let obligation = match crossing.early.iter().find(|early| early.slot == part.slot.site) {
                Some(early) => early.clone(),
                None if part.depends_on.is_none() => contracts[index].clone(),
                None => self.dependent(crossing, part, &contracts[index], &blame)?,
            };
            let original = self.decided(value, Demand::Contract(&obligation))?;
            monitored[index] = self.monitor(&obligation, original.clone(), &blame)?;
            crossing.passed[first + index] = Some(Passed { original, obligation, blame });
        }
        Ok(monitored)
    }

    /// The contract that the `function` of a dependent part gives.
    fn dependent(
        &mut self,
        crossing: &Crossing<'_, 'p>,
        part: &Part,
        function: &Obligation<'p>,
        blame: &Blame<'p>,
    ) -> Result<'p, Obligation<'p>> {
        let needed = self.dependencies(crossing, part.depends_on.as_deref().unwrap_or_default())?;
        self.within(blame.check(part.slot.site), |machine| machine.computed("->i", function, needed))
    }

    /// What a dependent contract or a condition is handed.
    fn dependencies(&mut self, crossing: &Crossing<'_, 'p>, needs: &[usize]) -> Result<'p, Vec<Value<'p>>> {
        let author = self.program[crossing.arrow.site].party;
        let handed = |&need: &usize| match &crossing.passed[need] {
            None => Ok(Value::Absent),
            Some(passed) if passed.obligation.contract.is_flat() => Ok(passed.original.clone()),
            Some(passed) => {
                self.monitor(&passed.obligation, passed.original.clone(), &passed.blame.used_by_author(author))
            }
        };
        needs.iter().map(handed).collect()
    }

    fn test_conditions(
        &mut self,
        crossing: &mut Crossing<'_, 'p>,
        conditions: &[Part],
        keyword: &'static str,
        blame: &Blame<'p>,
    ) -> Result<'p, ()> {
        for (condition, function) in conditions.iter().zip(crossing.take(conditions.len())) {
            let needed = self.dependencies(crossing, condition.depends_on.as_deref().unwrap_or_default())?;
            let check = blame.check(function.slot);
            if !self.within(check, |machine| machine.apply(&function.contract, needed, Demand::Truth))?.is_true() {
                return Err(self.blame(function.slot, blame, Complaint::Condition(keyword)));
            }
        }
        Ok(())
    }
}
