//! Who answers for a value, and the message when it breaks its contract.

use std::fmt::Write;

use scvc_core::{Combinator, ContractCheck, MonitorId, MonitorKind, PartyId, Program, Side, SiteId, StructId, ordinal};
use scvc_scalars::print::Style;
use scvc_scalars::{Exception, Failure};

use super::{Compound, Halt, Obligation};
use crate::object::Object;
use crate::{Check, Machine, Value};

/// Empty in a test, which blames nobody.
#[derive(Clone)]
pub struct Blame<'p>(Option<Parties<'p>>);

#[derive(Clone)]
struct Parties<'p> {
    boundary: Object<Boundary<'p>>,
    /// Who supplies the value, and who uses it.
    sides: [Side; 2],
    /// The module that wrote a dependent contract, where that stands in for the supplier or the user.
    authors: [Option<PartyId>; 2],
    /// Whether the value flows against the monitored value as a whole.
    swapped: bool,
    path: Path<'p>,
}

struct Boundary<'p> {
    monitor: MonitorId,
    whole: Obligation<'p>,
    /// The names of the positive and the negative party, if they are computed.
    names: Vec<Value<'p>>,
}

/// Where in the whole contract the value is, from the inside out.
#[derive(Clone)]
struct Path<'p>(Option<Object<(Line<'p>, Path<'p>)>>);

enum Line<'p> {
    At(Position<'p>),
    Computed(String),
}

#[derive(Clone, Copy)]
pub(super) enum Position<'p> {
    Argument(usize),
    Keyword(&'p str),
    Rest,
    Range,
    NamedArgument(&'p str),
    NamedResult(&'p str),
    AndCase,
    OrPart,
    Car,
    Cdr,
    Nth(usize),
    Element,
    Content,
    Field(StructId, usize),
    Keys,
    Values,
    Given(&'p str),
    Silent,
}

pub(super) enum Complaint<'a, 'p> {
    Value(&'a Obligation<'p>, &'a Value<'p>),
    Arguments(usize),
    Results { expected: usize, received: usize },
    Condition(&'static str),
    Words(String),
}

impl<'p> Position<'p> {
    /// The same position in a contract that names it.
    pub(super) fn named(self, name: &'p str) -> Self {
        if matches!(self, Position::Range) { Position::NamedResult(name) } else { Position::NamedArgument(name) }
    }

    fn phrase(self, program: &Program) -> String {
        match self {
            Position::Argument(index) => format!("the {} argument of", ordinal(index + 1)),
            Position::Keyword(keyword) => format!("the #:{keyword} argument of"),
            Position::Rest => "the rest argument of".into(),
            Position::Range => "the range of".into(),
            Position::NamedArgument(name) => format!("the {name} argument of"),
            Position::NamedResult(name) => format!("the {name} result of"),
            Position::AndCase => "an and/c case of".into(),
            Position::OrPart => "a part of the or/c of".into(),
            Position::Car => "the car of".into(),
            Position::Cdr => "the cdr of".into(),
            Position::Nth(index) => format!("the {} element of", ordinal(index + 1)),
            Position::Element => "an element of".into(),
            Position::Content => "the content of".into(),
            Position::Field(kind, field) => format!("the {} field of", program[kind].fields[field].name),
            Position::Keys => "the keys of".into(),
            Position::Values => "the values of".into(),
            Position::Given(words) => words.into(),
            Position::Silent => String::new(),
        }
    }
}

impl<'p> Blame<'p> {
    pub(super) const NOBODY: Self = Blame(None);

    pub(super) fn new(monitor: MonitorId, whole: Obligation<'p>, names: Vec<Value<'p>>) -> Self {
        let (boundary, sides) = (Object::new(Boundary { monitor, whole, names }), [Side::Positive, Side::Negative]);
        Blame(Some(Parties { boundary, sides, authors: [None; 2], swapped: false, path: Path(None) }))
    }

    fn changed(&self, change: impl FnOnce(&mut Parties<'p>)) -> Self {
        let mut blame = self.clone();
        blame.0.as_mut().map(change);
        blame
    }

    pub(super) fn is_test(&self) -> bool {
        self.0.is_none()
    }

    pub(super) fn is_swapped(&self) -> bool {
        self.0.as_ref().is_some_and(|parties| parties.swapped)
    }

    pub(super) fn swapped_if(&self, swaps: bool) -> Self {
        self.changed(|parties| {
            parties.sides.rotate_left(swaps.into());
            parties.authors.rotate_left(swaps.into());
            parties.swapped ^= swaps;
        })
    }

    pub(super) fn used_by_author(&self, author: PartyId) -> Self {
        self.changed(|parties| (parties.sides[1], parties.authors[1]) = (Side::Positive, Some(author)))
    }

    pub(super) fn inside(&self, position: Position<'p>) -> Self {
        self.after(Line::At(position))
    }

    /// The innermost line comes first.
    pub(super) fn with_lines(self, lines: Vec<String>) -> Self {
        lines.into_iter().rfold(self, |blame, line| blame.after(Line::Computed(line)))
    }

    fn after(&self, line: Line<'p>) -> Self {
        self.changed(|parties| parties.path = Path(Some(Object::new((line, parties.path.clone())))))
    }

    /// The blame in a slot of a contract, which may have its own words for the way there.
    pub(super) fn toward(&self, compound: &Compound<'p>, slot: usize, position: Position<'p>) -> Self {
        self.inside(compound.form.slots[slot].context.as_deref().map_or(position, Position::Given))
    }

    pub(super) fn check(&self, slot: SiteId) -> Option<Check> {
        let parties = self.0.as_ref()?;
        Some(Check::Contract(ContractCheck { monitor: parties.boundary.monitor, slot, blames: parties.sides[0] }))
    }
}

impl<'p> Machine<'p> {
    /// Fails the check of a slot.
    pub(super) fn blame(&mut self, slot: SiteId, blame: &Blame<'p>, complaint: Complaint<'_, 'p>) -> Halt<'p> {
        let Some((parties, check)) = blame.0.as_ref().zip(blame.check(slot)) else { return Halt::Rejected };
        let (program, boundary) = (&*self.program, &parties.boundary);
        let (monitor, ([blamed, ..], _, lines)) = (&program[boundary.monitor], self.words_for(blame));
        let is_assertion = monitor.kind == MonitorKind::Assertion;
        let own = !parties.swapped && !is_assertion;
        let violation = if is_assertion { "assertion violation" } else { "contract violation" };
        let mut message = format!("{}: {}", monitor.name, if own { "broke its own contract" } else { violation });
        message += &self.complaint(complaint, own);
        message += "\n  in: ";
        lines.into_iter().for_each(|line| message += &(line + "\n      "));
        let parties = match is_assertion {
            true => "invariant-assertion".into(),
            false => {
                let from = if own { blamed.clone() } else { self.party_name(boundary, Side::Positive) };
                format!("{from}\n  blaming: {blamed}\n   (assuming the contract is correct)")
            }
        };
        let (whole, place) = (self.written_as(&boundary.whole), program.sources.place(monitor.span));
        let _ = write!(message, "{whole}\n  contract from: {parties}\n  at: {place}");
        let stop = self.raise(Failure::new(Exception::Blame, message), None);
        self.failed(check, stop).into()
    }

    /// The names of the supplier, the user and the monitored value; the whole contract; and the way into it.
    pub(super) fn words_for<'b>(&self, blame: &'b Blame<'p>) -> ([String; 3], &'b Value<'p>, Vec<String>) {
        let Parties { boundary, sides, authors, path, .. } = blame.0.as_ref().expect("a test has no parties");
        let program = &*self.program;
        let [supplier, user] = [0, 1].map(|it| match authors[it] {
            Some(author) => program[author].name.clone(),
            None => self.party_name(boundary, sides[it]),
        });
        let path = std::iter::successors(path.0.as_deref(), |(_, outer)| outer.0.as_deref());
        let lines = path.map(|(line, _)| match line {
            Line::At(position) => position.phrase(program),
            Line::Computed(text) => text.clone(),
        });
        let names = [supplier, user, program[boundary.monitor].name.clone()];
        (names, &boundary.whole.contract, lines.filter(|line| !line.is_empty()).collect())
    }

    fn party_name(&self, boundary: &Boundary<'p>, side: Side) -> String {
        match boundary.names.get(side as usize) {
            Some(name) => self.displayed(name),
            None => self.program[self.program[boundary.monitor].party(side)].name.clone(),
        }
    }

    fn complaint(&self, complaint: Complaint<'_, 'p>, own: bool) -> String {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        match complaint {
            Complaint::Value(holder, value) => {
                let (wanted, got) = if own { ("promised", "produced") } else { ("expected", "given") };
                format!("\n  {wanted}: {}\n  {got}: {}", self.written_as(holder), self.for_message(value))
            }
            Complaint::Arguments(count) => format!("\n  received: {count} argument{}", plural(count)),
            Complaint::Results { expected, received } => {
                format!(
                    ";\n expected {expected} value{}, returned {received} value{}",
                    plural(expected),
                    plural(received)
                )
            }
            Complaint::Condition(keyword) => format!("\n  {keyword} condition violation"),
            Complaint::Words(words) => words,
        }
    }

    fn written_as(&self, obligation: &Obligation<'p>) -> String {
        if let Value::Contract(compound) = &obligation.contract
            && matches!(compound.form.combinator, Combinator::Named | Combinator::Custom { .. })
        {
            return self.show(&compound.parts[0].contract, Style::Write);
        }
        if let Some(lambda) = obligation.contract.lambda().filter(|lambda| lambda.name.is_some()) {
            return self.displayed(&Value::from_datum(&self.program.predicate_name(lambda), false));
        }
        let text = self.program.sources.text(self.program[obligation.slot].span);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
