//! Grows a value that satisfies a predicate, by letting the predicate ask for it part by part.
//!
//! A part that is still open is a fresh mutable pair, which hardly any predicate takes. So one run shows all that it
//! would have taken in its place, and one of those is chosen, with open parts of its own. If a run fails without meeting
//! an open part, the last part that it looked at is the likely cause, and is mended or opened again. This needs no
//! knowledge of the predicate, which may recurse, carry bounds along, or compare a field with what it computes.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use scvc_core::table::Kind;
use scvc_core::{Exported, Operator, SiteId, StructId};
use scvc_eval::{Container, Demand, Result, Stop, Value};
use scvc_scalars::{Datum, Number};

use super::clue::Clue;
use super::invent::{Inventor, leader};
use super::realize::Author;
use super::script::{Head, Node, Term};
use super::sighting::{Question, Sighting, Watch};

/// How often the predicate is run for one value, and how many of those runs may end in mending.
const MOST_RUNS: usize = 120;
const MOST_MENDINGS: usize = 30;
const MOST_CONTAINERS: usize = 12;
const DEEPEST: usize = 6;
const LONGEST: i64 = 12;
/// Most numbers are below this, so that some are equal and yet there is room between them.
const KEYS: i64 = 10;

/// What a predicate asked an open part to be, and where it first did.
#[derive(Clone)]
struct Choices {
    site: Option<SiteId>,
    clues: Vec<Clue>,
}

/// What runs of one predicate have shown. With these, most parts are filled without a run.
#[derive(Default)]
pub(super) struct Lessons {
    fields: FxHashMap<(StructId, usize), Choices>,
    /// An `if` tests for false unseen, so that is tried wherever a part could otherwise have no end.
    takes_false: FxHashMap<Option<SiteId>, bool>,
}

struct Growth<'i, 'a, 'p> {
    inventor: &'i mut Inventor<'a, 'p>,
    root: Node,
    /// Each part's container and its depth, as of the last run.
    places: FxHashMap<Node, (Node, usize)>,
    containers: usize,
    /// At this depth a part gets no parts of its own, if it can do without.
    deepest: usize,
    /// The site of the predicate's code.
    predicate: Option<SiteId>,
    has_immutable_vectors: bool,
}

impl<'p> Inventor<'_, 'p> {
    /// Whether a clue asks for a value with parts that the author can write out.
    pub(super) fn can_grow(&self, clue: &Clue) -> bool {
        match *clue {
            Clue::Kind(kind) => {
                matches!(kind, Kind::Pair | Kind::List | Kind::Vector | Kind::MutableVector | Kind::Box)
            }
            Clue::Struct(kind) => kind != StructId::SET && self.can_construct(kind),
            Clue::Literal(_) | Clue::Pattern(_) => false,
        }
    }

    /// A term that passes the contract, made by filling in and mending this one.
    pub(super) fn grow(&mut self, contract: &Value<'p>, start: Term<'p>) -> Result<'p, Option<Term<'p>>> {
        let (root, deepest) = (self.trial.add(start), self.trial.draw(|random| random.usize(1..=DEEPEST)));
        let (places, predicate, fuel) =
            (FxHashMap::default(), leader(contract).lambda().map(|it| it.site), self.machine.fuel());
        let mut growth =
            Growth { inventor: self, root, places, containers: 0, deepest, predicate, has_immutable_vectors: false };
        let is_grown = growth.until_it_passes(contract)?;
        self.machine.refuel(fuel);
        Ok(is_grown.then(|| self.trial.term(root)))
    }
}

impl<'p> Growth<'_, '_, 'p> {
    fn until_it_passes(&mut self, contract: &Value<'p>) -> Result<'p, bool> {
        // The node that was just filled, where it was first asked about, and how far that run had come.
        let (mut filled, mut mendings) = (None::<(Node, Option<SiteId>, usize)>, 0);
        for _ in 0..MOST_RUNS {
            let Some((passes, watch)) = self.run(contract)? else { return Ok(false) };
            if let Some((node, site, operations)) = filled.take().filter(|&(node, ..)| self.is_false(node)) {
                // A false that is refused gets the run no further than the open part did.
                let is_refused =
                    !passes && watch.operations <= operations && watch.sightings.iter().all(|it| !self.is_open(it));
                self.lessons(|lessons| *lessons.takes_false.entry(site).or_default() |= !is_refused);
                if is_refused {
                    self.set(node, Term::Hole);
                    continue;
                }
            }
            if let Some(first) = watch.sightings.iter().find(|it| self.is_open(it)) {
                self.answer(first, &watch.sightings)?;
                filled = Some((first.node, first.site, watch.operations));
            } else if passes {
                return Ok(self.finish());
            } else if mendings == MOST_MENDINGS {
                break;
            } else {
                mendings += 1;
                self.mend(&watch.sightings)?;
            }
        }
        Ok(false)
    }

    fn term(&self, node: Node) -> Term<'p> {
        self.inventor.trial.term(node)
    }

    fn set(&self, node: Node, term: Term<'p>) {
        self.inventor.trial.script.borrow_mut().terms[node] = term;
    }

    fn is_open(&self, sighting: &Sighting) -> bool {
        matches!(self.term(sighting.node), Term::Hole)
    }

    fn tail_of(&self, pair: Node) -> Option<Node> {
        match self.term(pair) {
            Term::Form(Head::Primitive(row), parts) if row.name == "cons" => Some(parts[1]),
            _ => None,
        }
    }

    fn is_false(&self, node: Node) -> bool {
        matches!(self.term(node), Term::Literal(Datum::Boolean(false)))
    }

    fn chance(&self, probability: f32) -> bool {
        self.inventor.trial.chance(probability)
    }

    fn below(&self, count: usize) -> usize {
        self.inventor.trial.draw(|random| random.usize(..count))
    }

    fn holes(&self, count: usize) -> Vec<Node> {
        (0..count).map(|_| self.inventor.trial.add(Term::Hole)).collect()
    }

    /// Tests the value as it stands. Gives nothing if it cannot even be made.
    fn run(&mut self, contract: &Value<'p>) -> Result<'p, Option<(bool, Watch)>> {
        let (trial, mut watch) = (self.inventor.trial, Watch::default());
        self.inventor.machine.refuel(trial.fuel.per_step);
        self.places.clear();
        self.containers = 0;
        let value = match self.build(self.root, (self.root, 0), &mut watch) {
            Err(Stop::Raise(_)) => return Ok(None),
            other => other?,
        };
        let outer = (trial.probe.replace(Some(Vec::new())), trial.watch.replace(Some(watch)));
        let verdict = self.inventor.machine.test(contract, &value);
        trial.probe.replace(outer.0);
        let watch = trial.watch.replace(outer.1).unwrap_or_default();
        trial.note_walk(watch.sightings.len());
        Ok(Some((if let Err(Stop::Raise(_)) = verdict { false } else { verdict? }, watch)))
    }

    /// The operator that makes a container, and the container's parts.
    fn construction(&self, head: &Head, parts: &[Node]) -> Option<(Operator, usize)> {
        match (head, parts.first().map(|&first| self.term(first))) {
            (Head::Primitive(row), _) if ["cons", "vector", "box"].contains(&row.name) => {
                Some((Operator::Primitive(row), 0))
            }
            (Head::Construct(kind), _) => Some((Operator::Construct(*kind), 0)),
            (Head::Call(_), Some(Term::Export(export))) => {
                let mut operators = self.inventor.trial.survey.operators.iter();
                operators.find(|it| matches!(it.0, Operator::Construct(_)) && it.1 == export).map(|it| (it.0, 1))
            }
            _ => None,
        }
    }

    /// Makes the value of a node, without the contracts on constructors, since its parts may still be open.
    fn build(&mut self, node: Node, place: (Node, usize), watch: &mut Watch) -> Result<'p> {
        self.inventor.machine.spend(1)?;
        self.places.insert(node, place);
        // The pairs of one list count as one container.
        let tail = self.tail_of(node);
        let mut all = |growth: &mut Self, parts: &[Node]| {
            growth.containers += usize::from(growth.tail_of(place.0) != Some(node));
            let depth = |part| place.1 + usize::from(Some(part) != tail);
            parts.iter().map(|&part| growth.build(part, (node, depth(part)), watch)).collect::<Result<Vec<_>>>()
        };
        let mut value = match self.term(node) {
            Term::Hole => Value::cells(Container::MutablePair, true, vec![Value::Void; 2]),
            Term::Literal(datum) => Value::from_datum(&datum, false),
            Term::Form(Head::List, parts) => Value::list(all(self, &parts)?),
            Term::Form(Head::ImmutableVector, parts) => Value::cells(Container::Vector, false, all(self, &parts)?),
            Term::Form(head, parts) if let Some((operator, first)) = self.construction(&head, &parts) => {
                let operands = all(self, &parts[first..])?;
                self.inventor.machine.operate(None, operator, operands)?
            }
            _ => self.inventor.trial.realize(self.inventor.machine, node, self.inventor.scope, Demand::Anything)?,
        };
        watch.add(node, &mut value);
        Ok(value)
    }

    fn lessons<T>(&self, use_them: impl FnOnce(&mut Lessons) -> T) -> T {
        let imagination = self.inventor.trial.imagination.as_ref().expect("a replay invents nothing");
        use_them(imagination.borrow_mut().lessons.entry(self.predicate).or_default())
    }

    /// The struct that a node is a field of, and which. The parts of a pair have too many roles to learn from.
    fn field_of(&self, node: Node) -> Option<(StructId, usize)> {
        let Term::Form(head, parts) = self.term(self.places.get(&node)?.0) else { return None };
        let (Operator::Construct(kind), first) = self.construction(&head, &parts)? else { return None };
        Some((kind, parts[first..].iter().position(|&part| part == node)?))
    }

    /// How many parts of what a clue asks for may have parts themselves, as far as is known.
    fn branching(&self, clue: &Clue) -> usize {
        let Clue::Struct(kind) = *clue else { return 1 };
        let may_branch = |&index: &usize| {
            let known = self.lessons(|lessons| lessons.fields.get(&(kind, index)).cloned());
            known.is_none_or(|choices| choices.clues.iter().any(|clue| self.inventor.can_grow(clue)))
        };
        (0..self.inventor.trial.survey.program[kind].fields.len()).filter(may_branch).count()
    }

    /// Notes what the predicate asked an open part to be, and fills it.
    fn answer(&mut self, first: &Sighting, sightings: &[Sighting]) -> Result<'p, ()> {
        let mut choices = Choices { site: first.site, clues: Vec::new() };
        for sighting in sightings.iter().filter(|it| it.node == first.node) {
            if let Question::Is(clue) = &sighting.question
                && !choices.clues.contains(clue)
            {
                choices.clues.push(clue.clone());
            }
        }
        if let Some(field) = self.field_of(first.node) {
            self.lessons(|lessons| lessons.fields.insert(field, choices.clone()));
        }
        self.fill(first.node, choices, true)
    }

    /// Fills an open part, and as many of its own parts as earlier runs have told about. Unless the next run is there to
    /// judge just this part, it is false only where false is known to pass.
    fn fill(&mut self, node: Node, Choices { site, clues }: Choices, is_judged: bool) -> Result<'p, ()> {
        let branches = |clue: &Clue| self.inventor.can_grow(clue) && self.branching(clue) > 0;
        let (containers, mut leaves): (Vec<_>, Vec<_>) = clues.into_iter().partition(branches);
        match self.lessons(|lessons| lessons.takes_false.get(&site).copied()) {
            _ if !leaves.is_empty() => {}
            None if !is_judged => return Ok(()),
            Some(false) => {}
            None | Some(true) => leaves.push(Clue::Kind(Kind::False)),
        }
        let depth = self.places.get(&node).map_or(0, |place| place.1);
        let has_room = depth < self.deepest && self.containers < MOST_CONTAINERS;
        let goes_deeper = leaves.is_empty() || (has_room && self.chance(if depth == 0 { 0.9 } else { 0.7 }));
        let clues = if goes_deeper && !containers.is_empty() { containers } else { leaves };
        let term = match self.inventor.trial.draw(|random| random.choice(clues)) {
            Some(clue) => self.following(&clue)?,
            None => Term::integer(0),
        };
        let parts = if has_room { term.children() } else { Vec::new() };
        self.containers += usize::from(!parts.is_empty());
        self.set(node, term);
        for part in parts {
            self.places.insert(part, (node, depth + 1));
            let known = self.field_of(part).and_then(|field| self.lessons(|it| it.fields.get(&field).cloned()));
            if let Some(choices) = known.filter(|_| matches!(self.term(part), Term::Hole) && self.chance(0.95)) {
                self.fill(part, choices, false)?;
            }
        }
        Ok(())
    }

    fn following(&mut self, clue: &Clue) -> Result<'p, Term<'p>> {
        let (key, length) = (Number::Small(self.below(KEYS as usize) as i64), self.below(4) + self.below(2));
        Ok(match *clue {
            Clue::Kind(Kind::Pair) => Term::primitive("cons", self.holes(2)),
            Clue::Kind(Kind::List) => Term::Form(Head::List, self.holes(length)),
            Clue::Kind(Kind::Vector) if self.has_immutable_vectors => {
                Term::Form(Head::ImmutableVector, self.holes(length))
            }
            Clue::Kind(Kind::Vector | Kind::MutableVector) => Term::primitive("vector", self.holes(length)),
            Clue::Kind(Kind::Symbol) if self.chance(0.7) => {
                Term::Literal(Datum::Symbol(["a", "b", "c"][self.below(3)].into()))
            }
            Clue::Kind(Kind::Box) => Term::primitive("box", self.holes(1)),
            Clue::Kind(kind) if Value::from(key.clone()).is(kind) && self.chance(0.9) => {
                Term::Literal(Datum::Number(key))
            }
            Clue::Struct(kind) if self.inventor.can_grow(clue) => {
                self.inventor.instance(kind, |_, _| Ok(Term::Hole))?
            }
            Clue::Literal(ref datum) => Term::Literal(datum.clone()),
            _ => self.inventor.inside(|inventor| inventor.following(clue, None))?,
        })
    }

    /// Changes what a failed run looked at last; or now and then something before it, or around it.
    fn mend(&mut self, sightings: &[Sighting]) -> Result<'p, ()> {
        let Some(mut last) = sightings.last() else {
            self.set(self.root, Term::Hole);
            return Ok(());
        };
        // Of two numbers that were compared, the newer is less likely to have passed other tests.
        if let [.., before, _] = sightings
            && before.site == last.site
            && (before.node > last.node) == self.chance(0.8)
        {
            last = before;
        }
        if self.chance(0.8)
            && let Some(term) = self.answering(last)?
        {
            self.set(last.node, term);
            return Ok(());
        }
        let mut node = sightings[sightings.len() - 1 - self.below(sightings.len().min(6))].node;
        while self.chance(0.4) {
            node = self.places.get(&node).map_or(self.root, |place| place.0);
        }
        // The root may have been made for a contract that asks its questions unseen.
        if node != self.root || self.chance(0.1) {
            self.set(node, Term::Hole);
        }
        Ok(())
    }

    /// A term for which a question has another answer.
    fn answering(&mut self, sighting: &Sighting) -> Result<'p, Option<Term<'p>>> {
        Ok(match (&sighting.question, self.term(sighting.node)) {
            (Question::Is(Clue::Kind(Kind::MutableVector)), Term::Form(Head::Primitive(row), parts))
                if row.name == "vector" && self.inventor.scope.author != Author::Input =>
            {
                self.has_immutable_vectors = true;
                Some(Term::Form(Head::ImmutableVector, parts))
            }
            (Question::Is(clue), Term::Literal(_)) => Some(self.following(clue)?),
            (Question::Is(_), _) => None,
            (Question::Compares { is_length, own, other, for_equality }, term) => {
                let step = Number::Small(self.below(4) as i64);
                let number = match own.compare(other) {
                    Some(Ordering::Equal) if self.chance(0.5) => other.add(&step).add(&Number::Small(1)),
                    Some(Ordering::Equal) => other.subtract(&step).subtract(&Number::Small(1)),
                    _ if *for_equality => other.clone(),
                    Some(Ordering::Less) => other.add(&step),
                    _ => other.subtract(&step),
                };
                match (is_length, number) {
                    (false, number) => Some(Term::Literal(Datum::Number(number))),
                    (true, Number::Small(length @ 0..=LONGEST)) => self.resized(term, length as usize),
                    (true, _) => None,
                }
            }
        })
    }

    fn resized(&self, term: Term<'p>, length: usize) -> Option<Term<'p>> {
        match term {
            Term::Literal(Datum::String(text)) => {
                Some(Term::Literal(Datum::String(text.chars().chain(std::iter::repeat('a')).take(length).collect())))
            }
            Term::Form(head, parts) if head.takes_any_number() => {
                Some(Term::Form(head, parts.into_iter().chain(self.holes(length)).take(length).collect()))
            }
            _ => None,
        }
    }

    /// Fills the parts that the predicate never looked at, and tells whether it looked at anything. A field whose
    /// constructor may have a contract is left for that.
    fn finish(&self) -> bool {
        let (script, survey) = (&self.inventor.trial.script, self.inventor.trial.survey);
        let is_under_contract = |container| match self.term(container) {
            Term::Form(Head::Call(_), parts) if let Term::Export(export) = self.term(parts[0]) => {
                matches!(survey.exports[export].1.value, Exported::Variable(_))
            }
            _ => false,
        };
        let (nodes, has_keys) = (script.borrow().below(vec![self.root]), self.chance(0.7));
        for node in nodes.into_iter().skip(1).filter(|&node| has_keys && matches!(self.term(node), Term::Hole)) {
            if self.places.get(&node).is_some_and(|place| !is_under_contract(place.0)) {
                self.set(node, Term::integer(self.below(KEYS as usize) as i64));
            }
        }
        !matches!(self.term(self.root), Term::Hole)
    }
}
