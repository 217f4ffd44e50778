//! Calls: their checks, and the binding of arguments.

use scvc_core::table::Kind;
use scvc_core::{Call, Clause, SiteId};
use scvc_scalars::Failure;

use super::environment::Environment;
use super::expression::Step;
use super::procedure::Procedure;
use super::{Demand, Machine, Result, Signature, Stop, Value};

#[derive(Clone, Default)]
pub struct Arguments<'p> {
    pub positional: Vec<Value<'p>>,
    /// Sorted by keyword.
    pub keywords: Vec<(&'p str, Value<'p>)>,
}

impl<'p> From<Vec<Value<'p>>> for Arguments<'p> {
    fn from(positional: Vec<Value<'p>>) -> Self {
        Arguments { positional, keywords: Vec::new() }
    }
}

impl<'p> Arguments<'p> {
    /// The argument with that keyword, or the mark that there is none.
    pub(super) fn keyword(&self, wanted: &str) -> Value<'p> {
        self.keywords.iter().find(|(keyword, _)| *keyword == wanted).map_or(Value::Absent, |(_, value)| value.clone())
    }
}

impl<'p> Machine<'p> {
    /// Calls a procedure from outside the program's text, and gives all its values.
    pub fn call(&mut self, callee: &Value<'p>, arguments: impl Into<Arguments<'p>>) -> Result<'p> {
        let step = self.enter(None, callee, arguments.into())?;
        self.finish(step)
    }

    /// Calls a procedure for one value.
    pub(super) fn apply(
        &mut self,
        callee: &Value<'p>,
        arguments: Vec<Value<'p>>,
        demand: Demand<'_, 'p>,
    ) -> Result<'p> {
        let values = self.call(callee, arguments)?;
        let value = self.single(values)?;
        self.decided(value, demand)
    }

    pub(super) fn call_expression(&mut self, call: &'p Call, environment: Environment<'p>) -> Result<'p, Step<'p>> {
        let keywords = call.keywords.iter().map(|(_, argument)| argument);
        let parts = [&call.callee].into_iter().chain(&call.arguments).chain(keywords).chain(&call.mark);
        self.with_each(parts, environment, Vec::new(), |machine, values| machine.call_with(call, values))
    }

    /// Makes a call, given the values of all its parts.
    fn call_with(&mut self, call: &'p Call, mut values: Vec<Value<'p>>) -> Result<'p, Step<'p>> {
        let (callee, mark) = (values.remove(0), values.pop_if(|_| call.mark.is_some()));
        let keywords = call.keywords.iter().map(|(keyword, _)| keyword.as_str());
        let keywords = keywords.zip(values.drain(call.arguments.len()..)).collect();
        let mut arguments = Arguments { positional: values, keywords };
        if call.spread {
            self.spread(call.site, &mut arguments.positional)?;
        }
        let callee = self.decided(callee, Demand::Call(arguments.positional.len()))?;
        let step = self.enter(Some(call.site), &callee, arguments)?;
        if let Some(mark) = mark {
            let results = self.finish_marked(step, mark);
            return self.then(results, |_, results| Ok(Step::Done(results)));
        }
        if !self.host.awaits(call.site) {
            return Ok(step);
        }
        let result = self.finish(step);
        self.then(result, |machine, result| {
            machine.host.returned(call.site, &result);
            Ok(Step::Done(result))
        })
    }

    fn spread(&mut self, site: SiteId, arguments: &mut Vec<Value<'p>>) -> Result<'p, ()> {
        let list = self.decided(arguments.pop().expect("a spread call has a list"), Demand::Anything)?;
        let Some(length) = list.list_length() else {
            let failure = Failure::wrong_argument("apply", "list?", &self.for_message(&list));
            return Err(self.fail(site, Call::SPREADS_LIST, failure));
        };
        arguments.extend(list.elements().cloned());
        self.spend(length)
    }

    /// Starts a call, and leaves the body of the callee to be run in tail position.
    pub(super) fn enter(
        &mut self,
        site: Option<SiteId>,
        callee: &Value<'p>,
        arguments: Arguments<'p>,
    ) -> Result<'p, Step<'p>> {
        let Value::Procedure(procedure) = callee else {
            return self.call_contract(site, callee, arguments).map(Step::Done);
        };
        if let Procedure::Closure { lambda, environment, .. } = &**procedure
            && let Some(clause) = lambda.clauses.iter().find(|&clause| Signature::from(clause).accepts(&arguments))
        {
            return self.bind_arguments(clause, environment.clone(), arguments);
        }
        let accepted = callee.signatures().iter().any(|signature| signature.accepts(&arguments));
        self.deeper(|machine| match &**procedure {
            Procedure::Foreign(_, body) if accepted => body(machine, arguments).map(Step::Done),
            Procedure::Monitored(_) if accepted => Ok(Step::Wrapper(procedure.clone(), arguments)),
            Procedure::Replaced { stand_in, .. } if accepted => machine.enter(site, stand_in, arguments),
            _ => Err(machine.reject(site, callee, &arguments)),
        })
    }

    /// A flat contract is the only other thing that can be called. It tests its argument.
    fn call_contract(&mut self, site: Option<SiteId>, callee: &Value<'p>, arguments: Arguments<'p>) -> Result<'p> {
        if !callee.is(Kind::Procedure) {
            return Err(self.fail(site, Call::IS_PROCEDURE, Failure::not_a_procedure(&self.for_message(callee))));
        }
        if !Signature::exactly(1).accepts(&arguments) {
            return Err(self.reject(site, callee, &arguments));
        }
        let value = self.decided(arguments.positional[0].clone(), Demand::Anything)?;
        self.test(callee, &value).map(Value::from)
    }

    fn bind_arguments(
        &mut self,
        clause: &'p Clause,
        mut environment: Environment<'p>,
        arguments: Arguments<'p>,
    ) -> Result<'p, Step<'p>> {
        for keyword in &clause.keywords {
            environment = self.bind(environment, keyword.item, arguments.keyword(&keyword.keyword));
        }
        let mut positional = arguments.positional.into_iter();
        for &parameter in clause.required.iter().chain(&clause.optional) {
            environment = self.bind(environment, parameter, positional.next().unwrap_or(Value::Absent));
        }
        if let Some(rest) = clause.rest {
            let further = self.decided_list(positional.collect())?;
            environment = self.bind(environment, rest, further);
        }
        Ok(Step::Enter(&clause.body, environment))
    }

    fn reject(&mut self, site: Option<SiteId>, callee: &Value<'p>, arguments: &Arguments<'p>) -> Stop<'p> {
        let (name, count) = (callee.procedure_name(), arguments.positional.len());
        let signatures = callee.signatures();
        let nearest = signatures.iter().find(|signature| signature.accepts_count(count)).or(signatures.first());
        let failure = if let Some(keyword) = nearest.and_then(|signature| signature.unexpected_keyword(arguments)) {
            Failure::unexpected_keyword(name, keyword)
        } else if let Some(keyword) =
            nearest.filter(|it| it.accepts_count(count)).and_then(|it| it.missing_keyword(arguments))
        {
            Failure::missing_keyword(name, keyword)
        } else {
            Failure::wrong_count(name, &callee.arity_mask(), count)
        };
        self.fail(site, Call::ARITY, failure)
    }
}
