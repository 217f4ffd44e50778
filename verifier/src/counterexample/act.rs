//! Inventing what unknown code does with the values it holds: calling them, taking them apart to
//! find more to call, and writing into them.

use scvc_core::Operator;
use scvc_core::table::Kind;
use scvc_eval::{Container, Machine, Result, Signature, Value};
use scvc_scalars::Datum;

use super::realize::{Author, Scope};
use super::script::{Head, Node, Term, Variable};
use super::trial::Trial;

/// How far into data to look for something to use.
const REACH: usize = 4;

/// How many variables a scope may have for a callback to act further.
const CROWDED: usize = 24;

impl<'p> Trial<'p> {
    /// The client's next step, if it finds anything to do.
    pub(super) fn invent_step(&self, machine: &mut Machine<'p>, scope: &Scope<'p>) -> Result<'p, Option<Node>> {
        let is_idle =
            |&module: &usize| !self.survey.program.modules[module].runs && !self.instantiated.borrow()[module];
        let idle: Vec<_> = (0..self.survey.needs.len()).filter(is_idle).collect();
        if (!(0..self.survey.exports.len()).any(|index| self.survey.is_named(index)) || self.chance(0.05))
            && let Some(module) = self.draw(|random| random.choice(idle))
        {
            return Ok(Some(self.add(Term::Form(Head::Require(module), Vec::new()))));
        }
        if let Some(favourite) = self.chain().filter(|_| self.chance(0.65)) {
            return self.use_this_export(machine, favourite);
        }
        let held = if self.chance(0.6) { self.use_one_of(&scope.variables) } else { None };
        let step = if held.is_some() { held } else { self.use_export(machine)? };
        let times = if self.chance(0.03) { self.draw(|random| random.choice([4, 12, 12, 40, 300])) } else { None };
        Ok(step.map(|step| times.map_or(step, |times| self.add(Term::Form(Head::Repeat(times), vec![step])))))
    }

    /// What a function does next before it answers, if anything.
    pub(super) fn invent_reaction(
        &self,
        machine: &mut Machine<'p>,
        function: Node,
        scope: &Scope<'p>,
    ) -> Result<'p, Option<Node>> {
        let is_own =
            |(variable, _): &(Variable, _)| matches!(variable, Variable::Parameter(owner, _) if *owner == function);
        let given = &scope.variables[scope.variables.iter().position(is_own).unwrap_or(scope.variables.len())..];
        if scope.variables.len() > CROWDED {
            return Ok(None);
        }
        if self.chance(0.65)
            && let Some(step) = self.use_one_of(given)
        {
            return Ok(Some(step));
        }
        if scope.author != Author::Client || !self.survey.awkward || !self.chance(0.12) {
            return Ok(None);
        }
        if self.chance(0.3) { Ok(self.use_one_of(&scope.variables)) } else { self.use_export(machine) }
    }

    fn use_export(&self, machine: &mut Machine<'p>) -> Result<'p, Option<Node>> {
        let promising = self.imagination.as_ref().and_then(|imagination| {
            let imagination = &mut *imagination.borrow_mut();
            imagination.random.choice(&imagination.promising).copied().filter(|_| imagination.random.f32() < 0.7)
        });
        let Some(index) = promising.or_else(|| self.draw(|random| random.choice(0..self.survey.exports.len()))) else {
            return Ok(None);
        };
        self.use_this_export(machine, index)
    }

    fn use_this_export(&self, machine: &mut Machine<'p>, index: usize) -> Result<'p, Option<Node>> {
        let subject = self.add(Term::Export(index));
        // An export whose module fails is a step by itself.
        let Ok(value) = self.export(machine, index) else {
            self.instantiated.borrow_mut()[self.survey.exports[index].0] = false;
            return Ok(Some(subject));
        };
        Ok(self.use_value(subject, &value, REACH).or(Some(subject)))
    }

    /// Prefers the newest values.
    fn use_one_of(&self, variables: &[(Variable, Value<'p>)]) -> Option<Node> {
        let mut order: Vec<_> = variables
            .iter()
            .rev()
            .filter(|(_, value)| value.atom().is_none() || value.is(Kind::MutableString))
            .collect();
        if self.chance(0.5) {
            self.draw(|random| random.shuffle(&mut order));
        }
        order
            .into_iter()
            .find_map(|(variable, value)| self.use_value(self.add(Term::Variable(*variable)), value, REACH))
    }

    fn use_value(&self, subject: Node, value: &Value<'p>, reach: usize) -> Option<Node> {
        if value.is(Kind::Procedure) {
            return Some(self.call_of(subject, value));
        }
        if let Some(step) = self.use_members(subject, value) {
            return Some(step);
        }
        let mut inside = self.parts_of(value);
        self.draw(|random| random.shuffle(&mut inside));
        let mut deeper = inside.into_iter().take(3 * reach.min(1));
        let found =
            deeper.find_map(|(getter, part)| self.use_value(self.add(self.get(getter, subject)), &part, reach - 1));
        found.or_else(|| self.chance(0.5).then(|| self.write_into(subject, value))?.map(|write| self.add(write)))
    }

    fn call_of(&self, callee: Node, procedure: &Value<'p>) -> Node {
        let (keywords, arguments) = self.arguments_for(procedure);
        self.add(Term::Form(Head::Call(keywords), [vec![callee], arguments].concat()))
    }

    /// The keywords of a call that the procedure takes, and a hole for each argument.
    pub(super) fn arguments_for(&self, procedure: &Value<'p>) -> (Vec<&'p str>, Vec<Node>) {
        let signatures = match procedure
            .attached_contract()
            .map(|contract| contract.arrows().iter().map(Into::into).collect::<Vec<_>>())
        {
            Some(promised) if !promised.is_empty() => promised,
            _ => procedure.signatures(),
        };
        let signature: Signature = self.draw(|random| random.choice(signatures)).unwrap_or_default();
        let further = self.draw(|random| random.usize(..=signature.optional + 3 * usize::from(signature.rest)));
        let given = signature.keywords.iter().filter(|(_, required)| *required || self.chance(0.5));
        let keywords: Vec<_> = given.map(|(keyword, _)| *keyword).collect();
        let arguments = (0..signature.required + further + keywords.len()).map(|_| self.add(Term::Hole)).collect();
        (keywords, arguments)
    }

    /// The parts of a value that a client can get at.
    fn parts_of(&self, value: &Value<'p>) -> Vec<(Getter, Value<'p>)> {
        if let Value::Pair(pair) = value {
            return vec![(Getter::Named("car"), pair.car.clone()), (Getter::Named("cdr"), pair.cdr.clone())];
        }
        let Some(cells) = value.as_cells() else { return Vec::new() };
        let getter = |index| match cells.container {
            Container::Box => Some(Getter::Named("unbox")),
            Container::MutablePair => Some(Getter::Named(["mcar", "mcdr"][index])),
            Container::Vector => Some(Getter::Element(index)),
            Container::Struct(kind) => self.survey.operators.iter().find_map(|&(operator, export)| match operator {
                Operator::GetField(owner, at) if at == index && self.survey.program.inherits(kind, owner) => {
                    Some(Getter::Accessor(export))
                }
                _ => None,
            }),
        };
        let items = cells.items.borrow();
        items.iter().take(16).enumerate().filter_map(|(index, item)| Some((getter(index)?, item.clone()))).collect()
    }

    fn get(&self, getter: Getter, subject: Node) -> Term<'p> {
        match getter {
            Getter::Named(name) => Term::primitive(name, vec![subject]),
            Getter::Element(index) => {
                Term::primitive("vector-ref", vec![subject, self.add(Term::integer(index as i64))])
            }
            Getter::Accessor(export) => {
                Term::Form(Head::Call(Vec::new()), vec![self.add(Term::Export(export)), subject])
            }
        }
    }

    /// A write into a mutable value; or for one under a contract, perhaps a read, which may fail.
    fn write_into(&self, subject: Node, value: &Value<'p>) -> Option<Term<'p>> {
        if matches!(value, Value::Guarded(_))
            && self.chance(0.5)
            && let Some((getter, _)) = self.draw_part(value)
        {
            return Some(self.get(getter, subject));
        }
        let hole = || self.add(Term::Hole);
        let index =
            || self.draw(|random| random.choice(0..value.length())).map(|index| self.add(Term::integer(index as i64)));
        Some(match value.as_cells().map(|cells| cells.container) {
            _ if value.is(Kind::MutableBox) => Term::primitive("set-box!", vec![subject, hole()]),
            _ if value.is(Kind::MutableVector) => Term::primitive("vector-set!", vec![subject, index()?, hole()]),
            _ if value.is(Kind::MutableHash) => Term::primitive("hash-set!", vec![subject, hole(), hole()]),
            _ if value.is(Kind::MutableString) && self.survey.awkward => {
                Term::primitive("string-set!", vec![subject, index()?, self.add(Term::Literal(Datum::Char('?')))])
            }
            Some(Container::MutablePair) => {
                Term::primitive(if self.chance(0.5) { "set-mcar!" } else { "set-mcdr!" }, vec![subject, hole()])
            }
            Some(Container::Struct(kind)) => {
                let sets = |(operator, _): &&(Operator, usize)| matches!(operator, Operator::SetField(owner, _) if self.survey.program.inherits(kind, *owner));
                let setters: Vec<_> = self.survey.operators.iter().filter(sets).collect();
                let (_, export) = self.draw(|random| random.choice(setters))?;
                Term::Form(Head::Call(Vec::new()), vec![self.add(Term::Export(*export)), subject, hole()])
            }
            _ => return None,
        })
    }

    fn draw_part(&self, value: &Value<'p>) -> Option<(Getter, Value<'p>)> {
        let parts = self.parts_of(value);
        self.draw(|random| random.choice(parts))
    }
}

#[derive(Clone, Copy)]
enum Getter {
    Named(&'static str),
    Element(usize),
    /// An index into the survey's exports.
    Accessor(usize),
}
