//! Who answers for a value, and the message when it breaks its contract.

use std::fmt::Write;

use scvc_core::{ContractCheck, MonitorId, PartyId, Side, SiteId};
use scvc_scalars::print::Style;
use scvc_scalars::{Exception, Failure};

use super::Obligation;
use crate::object::Object;
use crate::{Check, Machine, Stop, Value};

#[derive(Clone)]
pub struct Blame<'p> {
    monitor: MonitorId,
    /// Who supplies the value.
    supplier: Side,
    /// Who uses it.
    user: Side,
    /// The module that wrote a dependent contract, where that stands in for the supplier or the user.
    authors: [Option<PartyId>; 2],
    /// Whether the value flows against the monitored value as a whole.
    pub(super) swapped: bool,
    pub(super) whole: Obligation<'p>,
    path: Path<'p>,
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
    Field(&'p str),
    Keys,
    Values,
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

    fn phrase(self) -> String {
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
            Position::Field(name) => format!("the {name} field of"),
            Position::Keys => "the keys of".into(),
            Position::Values => "the values of".into(),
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
    pub(super) fn new(monitor: MonitorId, whole: Obligation<'p>) -> Self {
        Blame {
            monitor,
            supplier: Side::Positive,
            user: Side::Negative,
            authors: [None; 2],
            swapped: false,
            whole,
            path: Path(None),
        }
    }

    pub(super) fn swapped(&self) -> Self {
        let authors = [self.authors[1], self.authors[0]];
        Blame { supplier: self.user, user: self.supplier, authors, swapped: !self.swapped, ..self.clone() }
    }

    pub(super) fn used_by_author(&self, author: PartyId) -> Self {
        Blame { user: Side::Positive, authors: [self.authors[0], Some(author)], ..self.clone() }
    }

    pub(super) fn inside(&self, position: Position<'p>) -> Self {
        Blame { path: Path(Some(Object::new((position, self.path.clone())))), ..self.clone() }
    }

    pub(super) fn check(&self, slot: SiteId) -> Check {
        Check::Contract(ContractCheck { monitor: self.monitor, slot, blames: self.supplier })
    }

    fn positions(&self) -> impl Iterator<Item = Position<'p>> {
        std::iter::successors(self.path.0.as_deref(), |(_, outer)| outer.0.as_deref()).map(|(position, _)| *position)
    }
}

impl<'p> Machine<'p> {
    /// Fails the check of a slot.
    pub(super) fn blame(&mut self, slot: SiteId, blame: &Blame<'p>, complaint: Complaint<'_, 'p>) -> Stop<'p> {
        let (program, monitor) = (self.program, &self.program[blame.monitor]);
        let own = !blame.swapped;
        let blamed = blame.authors[0].unwrap_or(monitor.party(blame.supplier));
        let mut message =
            format!("{}: {}", monitor.name, if own { "broke its own contract" } else { "contract violation" });
        message += &self.complaint(complaint, own);
        message += "\n  in: ";
        blame.positions().for_each(|position| message += &(position.phrase() + "\n      "));
        let _ = write!(
            message,
            "{}\n  contract from: {}\n  blaming: {}\n   (assuming the contract is correct)\n  at: {}",
            self.written_as(&blame.whole),
            program[if own { blamed } else { monitor.positive }].name,
            program[blamed].name,
            program.sources.place(monitor.span),
        );
        let stop = self.raise(Failure::new(Exception::Blame, message), None);
        self.failed(blame.check(slot), stop)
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
        if let Value::Contract(combinator) = &obligation.contract
            && let Some(name) = &combinator.name
        {
            return self.show(name, Style::Write);
        }
        let text = self.program.sources.text(self.program[obligation.slot].span);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
