//! Inventing a value for a demand. A contract made by a constructor says how to build one. A
//! predicate is tried on candidates, and each try leaves clues for the next. If those point to a value with
//! parts, it is [grown](super::grow).

use scvc_core::monitor::Aggregate;
use scvc_core::table::Kind;
use scvc_core::{Arrow, Combinator, Elements, Fields, Spelling, StructId};
use scvc_eval::{Compound, Demand, Machine, Obligation, Reading, Result, Signature, Stop, Value};
use scvc_scalars::Datum;

use super::clue::Clue;
use super::literal;
use super::realize::{Author, Scope};
use super::script::{Function, Head, Node, Term};
use super::trial::Trial;

const TRIES: usize = 10;
const CHAIN_KEYS: i64 = 30;
/// From here on a choice prefers what has no parts, and at twice this depth there are none.
const DEEP: usize = 4;

const COMMON_KINDS: [Kind; 12] = [
    Kind::ExactInteger,
    Kind::ExactInteger,
    Kind::ExactInteger,
    Kind::Number,
    Kind::False,
    Kind::Boolean,
    Kind::Null,
    Kind::Pair,
    Kind::List,
    Kind::String,
    Kind::Symbol,
    Kind::Procedure,
];

/// The invention of one value.
pub(super) struct Inventor<'a, 'p> {
    pub(super) trial: &'a Trial<'p>,
    pub(super) machine: &'a mut Machine<'p>,
    pub(super) scope: &'a Scope<'p>,
    depth: usize,
}

impl<'p> Trial<'p> {
    pub(super) fn invent(
        &self,
        machine: &mut Machine<'p>,
        scope: &Scope<'p>,
        demand: Demand<'_, 'p>,
    ) -> Result<'p, Term<'p>> {
        let mut inventor = Inventor { trial: self, machine, scope, depth: 0 };
        match demand {
            Demand::Contract(obligation) => inventor.satisfying(&obligation.contract),
            Demand::Call(count) if self.chance(0.9) => Ok(inventor.function(Signature::exactly(count), 1)),
            Demand::Operand(operator, index)
                if self.chance(0.8)
                    && let Some(clue) = Clue::of_operand(operator, index) =>
            {
                inventor.following(&clue, None)
            }
            Demand::Truth => inventor.of_kind(Kind::Boolean, None),
            _ => inventor.anything(),
        }
    }

    pub(super) fn invent_input(&self, reading: Reading) -> Term<'p> {
        if reading == Reading::Datum {
            return Term::Hole;
        }
        let number =
            || self.draw(|random| literal::of_kind(Kind::Real, self.survey, random)).expect("a real has literals");
        let line = if self.chance(0.5) { self.invent_string() } else { number() };
        Term::Literal(Datum::String(line.to_string_in(scvc_scalars::print::Style::Display) + "\n"))
    }

    fn invent_string(&self) -> Datum {
        let imagination = &mut *self.imagination.as_ref().expect("a replay invents nothing").borrow_mut();
        let random = &mut imagination.random;
        match random.choice(&imagination.patterns) {
            Some(Clue::Pattern(pattern)) if random.f32() < 0.7 => literal::matching(pattern, random),
            _ => literal::of_kind(Kind::String, self.survey, random).expect("strings have literals"),
        }
    }
}

impl<'p> Inventor<'_, 'p> {
    fn satisfying(&mut self, contract: &Value<'p>) -> Result<'p, Term<'p>> {
        self.machine.spend(4)?;
        if self.depth > 2 * DEEP {
            return Ok(Term::Literal(Datum::List(Vec::new())));
        }
        if self.trial.chain().is_some() && self.trial.chance(0.9) {
            // Keys need more room than other numbers, and a key from an earlier step is nothing new.
            let key = self.trial.draw(|random| random.i64(0..CHAIN_KEYS));
            if self.probe(contract, &Value::Small(key, None))?.0 {
                return Ok(Term::integer(key));
            }
        }
        if self.trial.chance(if self.trial.chain().is_some() { 0.97 } else { 0.4 })
            && let Some(held) = self.held(|inventor, value| Ok(inventor.probe(contract, value)?.0))?
        {
            return Ok(held);
        }
        match contract {
            Value::Contract(compound) => match compound.form.combinator {
                Combinator::And | Combinator::Not | Combinator::Named | Combinator::Nothing => self.by_trying(contract),
                Combinator::Recursive(_) => {
                    let unfolded = self.machine.unfold(compound)?;
                    self.inside(|inventor| inventor.satisfying(&unfolded))
                }
                _ => self.shaped(compound),
            },
            Value::Procedure(_) | Value::Literal(_) => self.by_trying(contract),
            other => match other.atom() {
                Some(literal @ Datum::String(_)) if self.trial.chance(0.1) => Ok(self.mutable_copy(literal)),
                Some(literal) => Ok(Term::Literal(literal)),
                None => self.anything(),
            },
        }
    }

    /// One of the values in scope that pass the test.
    fn held(&mut self, test: impl Fn(&mut Self, &Value<'p>) -> Result<'p, bool>) -> Result<'p, Option<Term<'p>>> {
        let mut order: Vec<_> = self.scope.variables.iter().rev().collect();
        if self.trial.chance(if self.trial.chain().is_some() { 0.05 } else { 0.4 }) {
            self.trial.draw(|random| random.shuffle(&mut order));
        }
        for (variable, value) in order.into_iter().take(6) {
            if test(self, value)? {
                return Ok(Some(Term::Variable(*variable)));
            }
        }
        Ok(None)
    }

    /// Tests a value in secret. One on which the test itself goes wrong is sometimes let through.
    fn probe(&mut self, contract: &Value<'p>, value: &Value<'p>) -> Result<'p, (bool, Vec<Clue>)> {
        let outer = self.trial.probe.replace(Some(Vec::new()));
        let verdict = self.machine.test(contract, value);
        let clues = self.trial.probe.replace(outer).unwrap_or_default();
        self.trial.note_walk(clues.len());
        match verdict {
            Err(Stop::Raise(_)) => Ok((self.trial.chance(0.2), clues)),
            other => Ok((other?, clues)),
        }
    }

    fn by_trying(&mut self, contract: &Value<'p>) -> Result<'p, Term<'p>> {
        let (leader, mut clues, mut candidate) = (leader(contract), Vec::new(), Term::Hole);
        let mut may_grow = self.depth < DEEP && self.trial.chance(0.75);
        if may_grow && self.remembered(&leader, &[]).iter().any(|clue| self.can_grow(clue)) {
            may_grow = false;
            if let Some(grown) = self.grow(contract, Term::Hole)? {
                return Ok(grown);
            }
        }
        for _ in 0..TRIES.saturating_sub(self.depth).max(2) {
            let remembered = self.remembered(&leader, &[]);
            let pool = if clues.is_empty() || self.trial.chance(0.3) { &remembered } else { &clues };
            candidate = match self.trial.draw(|random| random.choice(pool)) {
                _ if has_shape(&leader) => self.satisfying(&leader)?,
                Some(clue) if self.trial.chance(0.9) => self.following(clue, Some(contract))?,
                _ => self.anything()?,
            };
            let value =
                match self.trial.realize(self.machine, self.trial.add(candidate.clone()), self.scope, Demand::Anything)
                {
                    Err(Stop::Raise(_)) => continue,
                    other => other?,
                };
            let (passes, found) = self.probe(contract, &value)?;
            self.remembered(&leader, &found);
            if passes {
                break;
            }
            clues.extend(found);
            if matches!(candidate, Term::Form(..))
                && std::mem::take(&mut may_grow)
                && let Some(mended) = self.grow(contract, candidate.clone())?
            {
                return Ok(mended);
            }
        }
        Ok(candidate)
    }

    /// Adds to what is known of a predicate's code, and gives all of it. Numbers are left out, as
    /// one piece of code serves every `>/c`.
    fn remembered(&self, predicate: &Value<'p>, found: &[Clue]) -> Vec<Clue> {
        let (Some(lambda), Some(imagination)) = (predicate.lambda(), &self.trial.imagination) else {
            return Vec::new();
        };
        let mut imagination = imagination.borrow_mut();
        let known = imagination.clues.entry(lambda.site).or_default();
        for clue in found.iter().filter(|clue| !matches!(clue, Clue::Literal(Datum::Number(_)))) {
            if known.len() < 16 && !known.contains(clue) {
                known.push(clue.clone());
            }
        }
        known.clone()
    }

    fn shaped(&mut self, compound: &Compound<'p>) -> Result<'p, Term<'p>> {
        let (parts, is_code) = (&compound.parts[..], self.scope.author != Author::Input);
        Ok(match &compound.form.combinator {
            Combinator::Or { .. } => self.one_of(parts)?,
            Combinator::If => self.one_of(&parts[1..])?,
            Combinator::Fields(fields) => self.with_fields(compound, fields)?,
            Combinator::ListOf { non_empty } => Term::Form(Head::List, self.several(parts, usize::from(*non_empty))?),
            Combinator::Container(container) => match (container.elements, container.immutable == Some(true)) {
                (Elements::Box, false) => Term::primitive("box", self.each(&parts[parts.len() - 1..])?),
                (Elements::Box, true) => Term::primitive("box-immutable", self.each(&parts[parts.len() - 1..])?),
                (Elements::Vector, true) if is_code => Term::Form(Head::ImmutableVector, self.each(parts)?),
                (Elements::VectorOf, true) if is_code => Term::Form(Head::ImmutableVector, self.several(parts, 0)?),
                (Elements::Vector, _) => Term::primitive("vector", self.each(parts)?),
                (Elements::VectorOf, _) => Term::primitive("vector", self.several(parts, 0)?),
                _ if self.scope.author == Author::Input => self.anything()?,
                (Elements::Hash | Elements::DependentHash(_), _) => {
                    let mutable = container.immutable.map_or_else(|| self.trial.chance(0.5), |immutable| !immutable);
                    Term::Form(Head::Hash { mutable }, self.several(parts, 0)?)
                }
            },
            _ if self.scope.author == Author::Input => self.anything()?,
            Combinator::Function(function) if function.spelling != Spelling::AnyDomain => {
                self.function(signature_for(&function.arrows), results_of(&function.arrows))
            }
            Combinator::Function(_) | Combinator::Parametric => {
                self.function(Signature { rest: true, ..Signature::default() }, 1)
            }
            Combinator::Adapter { .. } | Combinator::Applicable => self.satisfying(&parts[0].contract)?,
            Combinator::Custom { .. } => self.satisfying(&parts[1].contract)?,
            _ => self.anything()?,
        })
    }

    fn one_of(&mut self, parts: &[Obligation<'p>]) -> Result<'p, Term<'p>> {
        let simple: Vec<_> = parts.iter().filter(|part| self.depth >= DEEP && !has_parts(&part.contract)).collect();
        let choices = if simple.is_empty() { parts.iter().collect() } else { simple };
        match self.trial.draw(|random| random.choice(choices)) {
            Some(choice) => self.satisfying(&choice.contract),
            None => self.anything(),
        }
    }

    /// A field whose contract depends on others is drawn as if it had none.
    fn with_fields(&mut self, compound: &Compound<'p>, fields: &Fields) -> Result<'p, Term<'p>> {
        let field = |inventor: &mut Self, index| match fields
            .parts
            .iter()
            .find(|part| part.field == index && part.described.depends_on.is_none())
        {
            Some(part) => inventor.satisfying(&compound.parts[part.described.slot].contract),
            None => Ok(Term::Hole),
        };
        Ok(match (fields.of, &compound.parts[..]) {
            (Aggregate::Pair, _) => Term::primitive("cons", self.parts(2, field)?),
            (Aggregate::List, parts) => Term::Form(Head::List, self.each(parts)?),
            (Aggregate::Struct(StructId::SET), [Obligation { contract: Value::Contract(table), .. }]) => {
                Term::Form(Head::Set, self.several(&table.parts[..1], 0)?)
            }
            (Aggregate::Struct(kind), _) => self.instance(kind, field)?,
        })
    }

    pub(super) fn inside<T>(&mut self, invent: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let invented = invent(self);
        self.depth -= 1;
        invented
    }

    fn parts(
        &mut self,
        count: usize,
        mut part: impl FnMut(&mut Self, usize) -> Result<'p, Term<'p>>,
    ) -> Result<'p, Vec<Node>> {
        self.inside(|inventor| (0..count).map(|index| Ok(inventor.trial.add(part(inventor, index)?))).collect())
    }

    fn each(&mut self, parts: &[Obligation<'p>]) -> Result<'p, Vec<Node>> {
        self.parts(parts.len(), |inventor, index| inventor.satisfying(&parts[index].contract))
    }

    /// Goes through the parts some number of times.
    fn several(&mut self, parts: &[Obligation<'p>], at_least: usize) -> Result<'p, Vec<Node>> {
        let count = self.length().max(at_least) * parts.len();
        self.parts(count, |inventor, index| inventor.satisfying(&parts[index % parts.len()].contract))
    }

    fn length(&self) -> usize {
        self.trial.draw(|random| literal::length(self.depth, self.trial.survey, random))
    }

    pub(super) fn can_construct(&self, kind: StructId) -> bool {
        match self.scope.author {
            Author::Input => false,
            Author::Unknown(party) if party == self.trial.survey.program[kind].party => true,
            _ => !self.trial.survey.constructors(kind).is_empty(),
        }
    }

    /// Made by a constructor that the author can name, or else taken from an earlier step.
    pub(super) fn instance(
        &mut self,
        wanted: StructId,
        field: impl FnMut(&mut Self, usize) -> Result<'p, Term<'p>>,
    ) -> Result<'p, Term<'p>> {
        let definition = &self.trial.survey.program[wanted];
        if self.scope.author == Author::Unknown(definition.party) && self.depth <= 2 * DEEP {
            return Ok(Term::Form(Head::Construct(wanted), self.parts(definition.fields.len(), field)?));
        }
        let constructors = self.trial.survey.constructors(wanted);
        match self.trial.draw(|random| random.choice(constructors)) {
            Some((kind, export)) if self.scope.author != Author::Input && self.depth <= 2 * DEEP => {
                let fields = self.parts(self.trial.survey.program[kind].fields.len(), field)?;
                Ok(Term::Form(Head::Call(Vec::new()), [vec![self.trial.add(Term::Export(export))], fields].concat()))
            }
            _ => {
                let held = self.held(|inventor, value| Ok(inventor.machine.is_instance(value, wanted)))?;
                Ok(held.unwrap_or(Term::Literal(Datum::Boolean(false))))
            }
        }
    }

    /// A value that a clue points to. Its parts may satisfy the contract `again`, as in a tree.
    pub(super) fn following(&mut self, clue: &Clue, again: Option<&Value<'p>>) -> Result<'p, Term<'p>> {
        match clue {
            Clue::Kind(kind) => self.of_kind(*kind, again),
            Clue::Struct(StructId::SET) if self.scope.author != Author::Input => {
                Ok(Term::Form(Head::Set, self.parts(self.length(), |inventor, _| inventor.anything())?))
            }
            Clue::Struct(kind) => {
                // A field that is left open is invented for the constructor's contract, if it has one.
                let recurs = self.depth < DEEP && self.trial.chance(0.25);
                let cutoff = self.depth >= DEEP;
                self.instance(*kind, |inventor, _| if recurs || cutoff { inventor.part(again) } else { Ok(Term::Hole) })
            }
            Clue::Literal(Datum::Number(number)) => Ok(Term::Literal(Datum::Number(
                self.trial.draw(|random| literal::near(number, self.trial.survey, random)),
            ))),
            Clue::Literal(datum) => Ok(Term::Literal(datum.clone())),
            Clue::Pattern(pattern) => Ok(Term::Literal(self.trial.draw(|random| literal::matching(pattern, random)))),
        }
    }

    fn part(&mut self, again: Option<&Value<'p>>) -> Result<'p, Term<'p>> {
        match again {
            Some(contract) if self.depth < DEEP && self.trial.chance(0.4) => self.satisfying(contract),
            _ => self.anything(),
        }
    }

    fn anything(&mut self) -> Result<'p, Term<'p>> {
        self.machine.spend(2)?;
        if self.trial.chance(0.15)
            && let Some(held) = self.held(|_, _| Ok(true))?
        {
            return Ok(held);
        }
        match self.trial.draw(|random| random.choice(&self.trial.survey.clues)) {
            _ if self.depth >= DEEP => self.of_kind(Kind::ExactInteger, None),
            Some(clue) if self.trial.chance(0.5) => self.following(clue, None),
            _ => self.of_kind(COMMON_KINDS[self.trial.draw(|random| random.usize(..COMMON_KINDS.len()))], None),
        }
    }

    fn of_kind(&mut self, kind: Kind, again: Option<&Value<'p>>) -> Result<'p, Term<'p>> {
        let (trial, length) = (self.trial, self.length());
        let is_data = self.scope.author == Author::Input;
        let mut parts = |count| self.parts(count, |inventor, _| inventor.part(again));
        Ok(match kind {
            Kind::Either(first, second) => self.of_kind(*if trial.chance(0.5) { first } else { second }, again)?,
            Kind::Pair if trial.chance(0.5) => Term::primitive("cons", parts(2)?),
            Kind::Pair => Term::Form(Head::List, parts(length.max(1))?),
            Kind::List if trial.chance(0.6) => Term::Form(Head::List, parts(length)?),
            Kind::List => self.of_kind(Kind::ListOf(&Kind::ExactInteger), None)?,
            Kind::ListOf(element) => {
                Term::Form(Head::List, self.parts(length, |inventor, _| inventor.of_kind(*element, None))?)
            }
            Kind::Vector | Kind::MutableVector => Term::primitive("vector", parts(length)?),
            Kind::Box | Kind::MutableBox => Term::primitive("box", parts(1)?),
            Kind::Void | Kind::Eof if is_data => Term::integer(0),
            Kind::MutablePair if !is_data => Term::primitive("mcons", parts(2)?),
            Kind::Hash | Kind::MutableHash | Kind::ImmutableHash if !is_data => {
                let mutable = kind == Kind::MutableHash || (kind == Kind::Hash && trial.chance(0.5));
                Term::Form(Head::Hash { mutable }, parts(2 * length)?)
            }
            Kind::Procedure => self.function(Signature::exactly(trial.draw(|random| random.usize(..4)).div_ceil(2)), 1),
            Kind::MutableString | Kind::String => {
                let text = trial.invent_string();
                if kind == Kind::MutableString || trial.chance(0.1) {
                    self.mutable_copy(text)
                } else {
                    Term::Literal(text)
                }
            }
            _ => trial
                .draw(|random| literal::of_kind(kind, trial.survey, random))
                .map_or(Term::integer(0), Term::Literal),
        })
    }

    fn mutable_copy(&self, text: Datum) -> Term<'p> {
        if !self.trial.survey.awkward || self.scope.author == Author::Input {
            return Term::Literal(text);
        }
        Term::Form(Head::StringCopy, vec![self.trial.add(Term::Literal(text))])
    }

    fn function(&self, signature: Signature<'p>, results: usize) -> Term<'p> {
        if self.scope.author == Author::Input {
            return Term::integer(0);
        }
        let counts_calls = self.trial.survey.awkward && self.trial.chance(0.35);
        let most_cases = if self.trial.chance(0.3) { 1 } else { 6 };
        Term::Function(Function { signature, results, counts_calls, most_cases, cases: Vec::new() })
    }
}

/// The part of a conjunction to draw candidates from: the first that has a shape, or else the first.
pub(super) fn leader<'p>(contract: &Value<'p>) -> Value<'p> {
    match contract {
        Value::Contract(compound) if matches!(compound.form.combinator, Combinator::And | Combinator::Named) => {
            let parts =
                compound.parts.iter().zip(&compound.form.meaning.operands).filter(|(_, operand)| operand.is_some());
            let leaders: Vec<_> = parts.map(|(part, _)| leader(&part.contract)).collect();
            leaders.iter().find(|leader| has_shape(leader)).or(leaders.first()).unwrap_or(contract).clone()
        }
        _ => contract.clone(),
    }
}

/// Whether a contract says by itself what to build.
fn has_shape(contract: &Value) -> bool {
    use Combinator::{And, Anything, Named, Not, Nothing};
    matches!(contract, Value::Contract(compound) if !matches!(compound.form.combinator, And | Named | Not | Nothing | Anything))
}

fn has_parts(contract: &Value) -> bool {
    matches!(contract, Value::Contract(compound) if has_shape(contract) && !compound.parts.is_empty())
}

fn signature_for(arrows: &[Arrow]) -> Signature<'_> {
    match arrows {
        [arrow] => arrow.into(),
        _ => Signature {
            required: arrows.iter().map(|arrow| arrow.required.len()).min().unwrap_or(0),
            rest: true,
            ..Signature::default()
        },
    }
}

fn results_of(arrows: &[Arrow]) -> usize {
    arrows.first().and_then(|arrow| arrow.results.as_ref()).map_or(1, Vec::len)
}
