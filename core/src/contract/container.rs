//! Contracts on boxes, vectors and tables. The elements of an immutable one are monitored at once. A mutable one
//! gets a chaperone, which monitors each read, and each write with the parties swapped.

use scvc_scalars::Datum;

use super::builder::{Block, is, ordinal};
use super::{Builder, Meaning, Name, Property, Rule};
use crate::monitor::{Access, Call, Cells, Collection, Complaint, Guard, Part, Position, Register, Step, Test};

#[derive(Clone, Debug)]
pub struct Container {
    pub elements: Elements,
    /// Whether it must be immutable, or must not be.
    pub immutable: Option<bool>,
    /// Whether even a mutable one is only looked at, once. The parts must then be flat.
    pub is_flat: bool,
    /// Whether even an immutable one gets a chaperone.
    pub is_lazy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Elements {
    /// The first slot is for what is written, and the last for what is read.
    Box,
    VectorOf,
    /// A slot for each element.
    Vector,
    /// A slot for the keys and one for the values. Keys are monitored when they are listed, and as writes when
    /// they are added, looked up or removed.
    Hash,
    /// The second slot holds a function from a key to the contract on its value, which must have this property.
    DependentHash(Option<Property>),
}

impl Container {
    pub(super) fn meaning(&self, mut builder: Builder) -> Meaning {
        let (who, of, noun) = match self.elements {
            Elements::Box => ("box/c", Collection::Box, "box"),
            Elements::VectorOf => ("vectorof", Collection::Vector, "vector"),
            Elements::Vector => ("vector/c", Collection::Vector, "vector"),
            Elements::Hash => ("hash/c", Collection::Table, "hash"),
            Elements::DependentHash(_) => ("hash/dc", Collection::Table, "hash"),
        };
        let is_mutable = || is(&format!("%mutable-{noun}?"));
        let mut tests = vec![(is(&format!("{noun}?")), Complaint::IsNot(format!("a {noun}")))];
        tests.extend(self.immutable.map(|immutable| match immutable {
            true => (!is_mutable(), Complaint::IsNot(format!("an immutable {noun}"))),
            false => (is_mutable(), Complaint::IsNot(format!("a mutable {noun}"))),
        }));
        let count = builder.slots.len();
        if self.elements == Elements::Vector {
            tests.push((Test::VectorLength(count), Complaint::VectorLength(count)));
        } else if of == Collection::Table {
            // A wrapped key is found again only by `equal?`.
            let wanted = "equal?-based hash table due to higher-order domain contract";
            tests.push((Test::Any(vec![Builder::are_flat([0]), is("hash-equal?")]), Complaint::IsNot(wanted.into())));
        }
        let mut block = Block::default();
        tests.into_iter().for_each(|(test, complaint)| _ = builder.bind(&mut block, Step::Require(test, complaint)));

        let keeps = match self.elements {
            _ if self.is_flat => Test::always(true),
            Elements::DependentHash(_) => Test::always(false),
            _ => Builder::are_flat(builder.indices()),
        };
        let each = Step::Each { of, accesses: self.accesses(&mut builder, false), keeps };
        let step = if self.is_flat || (self.immutable == Some(true) && !self.is_lazy) {
            each
        } else {
            let [reads, writes] = [false, true].map(|is_write| self.accesses(&mut builder, is_write));
            let guard = Guard { of, value: Register::VALUE, reads, writes, is_lazy: self.is_lazy };
            let is_eager = [Test::Testing].into_iter().chain((!self.is_lazy).then(|| !is_mutable()));
            Step::choose(Test::Any(is_eager.collect()), each, Step::Guard(Box::new(guard)))
        };
        self.describe(builder.finish(who, block.end(step)), of)
    }

    fn describe(&self, mut meaning: Meaning, of: Collection) -> Meaning {
        let least = if self.is_flat { Some(Property::Flat) } else { None };
        for (slot, operand) in meaning.operands.iter_mut().flatten().enumerate() {
            operand.extend(least.or((of == Collection::Table && slot == 0).then_some(Property::Chaperone)));
        }
        if let Name::List(name) = &mut meaning.name {
            let options = [("immutable", self.immutable), ("flat?", self.is_flat.then_some(true))];
            let given = options.into_iter().filter_map(|(keyword, value)| Some((keyword, Datum::Boolean(value?))));
            name.extend(given.flat_map(|(keyword, value)| [Name::keyword(keyword), Name::Literal(value)]));
        }
        match self.elements {
            Elements::DependentHash(requires) => {
                let meaning = meaning.with_other_operands([1]).named(Name::AsWritten);
                if self.is_flat { meaning } else { meaning.higher_order(requires.is_some()) }
            }
            _ if self.is_flat || (self.immutable == Some(true) && !self.is_lazy) => meaning,
            _ => meaning.with(Property::Flat, Rule::always(false)),
        }
    }

    fn accesses(&self, builder: &mut Builder, is_write: bool) -> Vec<Access> {
        let (slots, computed) = (builder.indices(), builder.register());
        let at = |slot, line: &str| Some(Position { swaps: is_write, ..builder.at(slot, [line]) });
        let monitor = |contract: Part, line: &str| Step::Monitor {
            contract,
            value: Register::ELEMENT,
            at: at(contract.slot(), line),
        };
        let access = |cells, slot, line: &str| Access { cells, step: monitor(Part::Slot(slot), line) };
        match self.elements {
            Elements::Box => vec![access(Cells::Every, if is_write { 0 } else { slots.end - 1 }, "the content of")],
            Elements::VectorOf => vec![access(Cells::Every, 0, "an element of")],
            Elements::Vector => {
                slots.map(|slot| access(Cells::At(slot), slot, &format!("the {} element of", ordinal(slot)))).collect()
            }
            Elements::Hash => vec![access(Cells::Keys, 0, "the keys of"), access(Cells::Every, 1, "the values of")],
            Elements::DependentHash(requires) => {
                let call = Call { slot: 1, arguments: vec![Register::KEY], at: at(1, "the values of") };
                let compute = Step::Compute { call, requires: requires.into_iter().collect(), once: false };
                let value = monitor(Part::Computed(1, computed), "the values of");
                let step = Step::Let(vec![(computed, compute)], Box::new(value));
                vec![access(Cells::Keys, 0, "the keys of"), Access { cells: Cells::Every, step }]
            }
        }
    }
}
