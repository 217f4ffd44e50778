//! Wrapping a procedure, and calling the wrapper.

use scvc_core::monitor::Spared;
use scvc_core::table::Kind;
use scvc_core::{Arrow, Combinator, Described, Function, Spelling};

use super::blame::{Blame, Complaint, Position};
use super::dependency::Crossing;
use super::{Applied, Compound, Obligation};
use crate::expression::Step;
use crate::object::Object;
use crate::procedure::Procedure;
use crate::{Arguments, Machine, Result, Signature, Value};

pub struct Wrapper<'p> {
    pub(crate) inner: Value<'p>,
    pub(super) contract: Object<Compound<'p>>,
    holder: Obligation<'p>,
    pub(super) blame: Blame<'p>,
    /// For each arrow, the mark of a call whose results are yet to be checked.
    marks: Vec<Value<'p>>,
}

impl<'p> Compound<'p> {
    /// The arrows of a function contract that say which calls they take.
    pub fn arrows(&self) -> &'p [Arrow] {
        match &self.form.combinator {
            Combinator::Function(function) if function.spelling != Spelling::AnyDomain => &function.arrows,
            _ => &[],
        }
    }
}

impl Wrapper<'_> {
    /// Whether it is a procedure of its own, which takes any call.
    pub(crate) fn takes_anything(&self) -> bool {
        matches!(self.contract.form.combinator, Combinator::Parametric)
    }
}

impl<'p> Machine<'p> {
    pub(super) fn wrap(
        &mut self,
        holder: &Obligation<'p>,
        compound: &Object<Compound<'p>>,
        value: Value<'p>,
        blame: &Blame<'p>,
    ) -> Applied<'p> {
        let fits = value.is(Kind::Procedure) && compound.arrows().iter().all(|arrow| value.covers(&arrow.into()));
        let inner = self.require(holder, value, blame, |_, _| Ok(fits))?;
        let function =
            if let Combinator::Function(function) = &compound.form.combinator { Some(function) } else { None };
        let is_spared = match function.and_then(|function| function.spares) {
            Some(Spared::Arity(count)) => inner.signatures().iter().all(|own| *own == Signature::exactly(count)),
            Some(Spared::StructPredicate) => inner.is_struct_predicate(),
            None => false,
        };
        if blame.is_test() || is_spared {
            return Ok(inner);
        }
        if matches!(compound.form.combinator, Combinator::Parametric) {
            self.note_made(compound, blame);
        }
        let marks = function.iter().flat_map(|it| &it.arrows).map(|_| Value::cons(Value::Void, Value::Void)).collect();
        let wrapper =
            Wrapper { inner, contract: compound.clone(), holder: holder.clone(), blame: blame.clone(), marks };
        Ok(Procedure::Monitored(wrapper).into())
    }

    /// The wrapper must accept the arguments.
    pub(crate) fn enter_wrapper(
        &mut self,
        procedure: Object<Procedure<'p>>,
        arguments: Arguments<'p>,
    ) -> Result<'p, Step<'p>> {
        let wrapper = wrapper_of(&procedure);
        let Wrapper { inner, contract, holder, blame, marks } = wrapper;
        let function = match &contract.form.combinator {
            Combinator::Function(function) => function,
            Combinator::Delegate => return Ok(Step::Done(self.delegate(contract, blame, arguments.positional)?)),
            Combinator::Impersonator(_) => return self.call_impersonator(contract, blame, arguments),
            _ => {
                let compute = |machine: &mut Self| machine.computed(contract, 0, vec![blame.is_swapped().into()], &[]);
                let instance = self.checking(holder.slot, blame, compute)?;
                let monitored = self.monitor_as(holder, &instance.contract, inner.clone(), blame)?;
                return self.enter(None, &monitored, arguments);
            }
        };
        let takes_any = function.spelling == Spelling::AnyDomain;
        let takes = |arrow: &Arrow| takes_any || Signature::from(arrow).accepts(&arguments);
        let Some(case) = function.arrows.iter().position(takes) else {
            let complaint = Complaint::Arguments(arguments.positional.len());
            return Err(self.blame(function.site, &blame.swapped_if(true), complaint).into());
        };
        let (arrow, mut values) = (&function.arrows[case], Vec::new());
        let is_flat = arrow.results.iter().flatten().all(|result| contract.parts[result.slot].contract.is_flat());
        let is_pending = arrow.has_fixed_range() && is_flat && self.mark.is_eqv(&marks[case]);
        let arguments = match takes_any {
            true => arguments,
            false => self.monitor_arguments(wrapper, (function, arrow), &mut values, arguments)?,
        };
        let Some(parts) = arrow.results.as_ref().filter(|_| !is_pending) else {
            return self.enter(None, inner, arguments);
        };
        let first = values.len();
        values.extend(parts.iter().map(|part| crossing(wrapper, part, Position::Range, Value::Absent)));
        for (number, part) in (first..).zip(parts).filter(|(_, part)| arrow.is_early(part)) {
            values[number].contract = Some(self.contract_of(contract, (part, number), &values, function.requires())?);
        }
        let call = self.enter(None, inner, arguments)?;
        let results = self.finish_marked(call, marks[case].clone());
        self.then(results, move |machine, results| {
            let (wrapper, results) = (wrapper_of(&procedure), results.into_values());
            if results.len() != parts.len() {
                let complaint = Complaint::Results { expected: parts.len(), received: results.len() };
                return Err(machine.blame(arrow.site, &wrapper.blame.inside(Position::Range), complaint).into());
            }
            values[first..].iter_mut().zip(results).for_each(|(value, result)| value.original = result);
            Ok(Step::Done(Value::values(machine.cross_all(wrapper, (function, arrow), &mut values, true)?)))
        })
    }

    fn monitor_arguments(
        &mut self,
        wrapper: &Wrapper<'p>,
        (function, arrow): (&Function, &'p Arrow),
        values: &mut Vec<Crossing<'p>>,
        mut arguments: Arguments<'p>,
    ) -> Applied<'p, Arguments<'p>> {
        let fixed = arrow.required.len() + arrow.optional.len();
        let given = arguments.positional.len().min(fixed);
        let further = arguments.positional.split_off(given);
        let positional =
            |index| (arguments.positional.get(index).cloned().unwrap_or(Value::Absent), Position::Argument(index));
        let keywords =
            arrow.keywords.iter().map(|part| (arguments.keyword(&part.keyword), Position::Keyword(&part.keyword)));
        let rest = (self.decided_list(further)?, Position::Rest);
        let all = arrow.arguments().zip((0..fixed).map(positional).chain(keywords).chain([rest]));
        values.extend(all.map(|(part, (value, position))| crossing(wrapper, part, position, value)));

        let monitored = self.cross_all(wrapper, (function, arrow), values, false)?;
        let further = monitored.last().filter(|_| arrow.rest.is_some()).into_iter().flat_map(Value::elements);
        let keywords =
            arrow.keywords.iter().zip(&monitored[fixed..]).filter(|(_, value)| !matches!(value, Value::Absent));
        Ok(Arguments {
            positional: monitored[..given].iter().chain(further).cloned().collect(),
            keywords: keywords.map(|(part, value)| (part.keyword.as_str(), value.clone())).collect(),
        })
    }

    /// Makes the checks from before or from after the call, and gives the arguments or the results as monitored.
    fn cross_all(
        &mut self,
        wrapper: &Wrapper<'p>,
        (function, arrow): (&Function, &Arrow),
        values: &mut [Crossing<'p>],
        is_after: bool,
    ) -> Applied<'p, Vec<Value<'p>>> {
        let (conditions, keyword, parts): (_, _, Vec<_>) = match is_after {
            false => (&arrow.pre, "#:pre", arrow.arguments().collect()),
            true => (&arrow.post, "#:post", arrow.results.iter().flatten().collect()),
        };
        let (first, mut monitored) = (values.len() - parts.len(), vec![Value::Absent; parts.len()]);
        for next in function.order(conditions, &parts, first) {
            let Some(index) = next.checked_sub(conditions.len()) else {
                let blame = wrapper.blame.swapped_if(!is_after);
                self.test_condition(&wrapper.contract, (&conditions[next], keyword), values, &blame)?;
                continue;
            };
            monitored[index] =
                self.cross(&wrapper.contract, (parts[index], first + index), values, function.requires())?;
            if function.spelling == Spelling::Lax {
                values[first + index].contract = None;
            }
        }
        Ok(monitored)
    }
}

fn wrapper_of<'a, 'p>(procedure: &'a Procedure<'p>) -> &'a Wrapper<'p> {
    if let Procedure::Monitored(wrapper) = procedure { wrapper } else { unreachable!("it is a wrapper") }
}

fn crossing<'p>(wrapper: &Wrapper<'p>, part: &'p Described, position: Position<'p>, value: Value<'p>) -> Crossing<'p> {
    let is_argument = !matches!(position, Position::Range);
    let position = part.name.as_deref().map_or(position, |name| position.named(name));
    let blame = wrapper.blame.toward(&wrapper.contract, part.slot, position).swapped_if(is_argument);
    Crossing { original: value, blame, contract: None }
}
