//! Who answers for a value, and the message when it breaks its contract.

use std::fmt::Write;

use scvc_core::{Combinator, ContractCheck, MonitorId, PartyId, Program, Side, SiteId, StructId};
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
struct Path<'p>(Option<Object<(Position<'p>, Path<'p>)>>);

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

fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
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
        self.changed(|parties| parties.path = Path(Some(Object::new((position, parties.path.clone())))))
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
        let monitor = &program[boundary.monitor];
        let name = |side: Side| match boundary.names.get(side as usize) {
            Some(name) => self.displayed(name),
            None => program[monitor.party(side)].name.clone(),
        };
        let own = !parties.swapped && !monitor.is_assertion;
        let blamed = parties.authors[0].map_or_else(|| name(parties.sides[0]), |author| program[author].name.clone());
        let violation = if monitor.is_assertion { "assertion violation" } else { "contract violation" };
        let mut message = format!("{}: {}", monitor.name, if own { "broke its own contract" } else { violation });
        message += &self.complaint(complaint, own);
        message += "\n  in: ";
        let path = std::iter::successors(parties.path.0.as_deref(), |(_, outer)| outer.0.as_deref());
        let lines = path.map(|(position, _)| position.phrase(program)).filter(|line| !line.is_empty());
        lines.for_each(|line| message += &(line + "\n      "));
        let parties = match monitor.is_assertion {
            true => "invariant-assertion".into(),
            false => {
                let from = if own { blamed.clone() } else { name(Side::Positive) };
                format!("{from}\n  blaming: {blamed}\n   (assuming the contract is correct)")
            }
        };
        let (whole, place) = (self.written_as(&boundary.whole), program.sources.place(monitor.span));
        let _ = write!(message, "{whole}\n  contract from: {parties}\n  at: {place}");
        let stop = self.raise(Failure::new(Exception::Blame, message), None);
        self.failed(check, stop).into()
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
        }
    }

    fn written_as(&self, obligation: &Obligation<'p>) -> String {
        if let Value::Contract(compound) = &obligation.contract
            && matches!(compound.form.combinator, Combinator::Named)
        {
            return self.show(&compound.parts[0].contract, Style::Write);
        }
        let text = self.program.sources.text(self.program[obligation.slot].span);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
