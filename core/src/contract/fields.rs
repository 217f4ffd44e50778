//! Contracts on data with a fixed number of fields: `cons/c`, `cons/dc`, `list/c`, `struct/c` and `struct/dc`.

use super::builder::{Block, is, ordinal, primitive};
use super::dependency::Crossing;
use super::{Builder, Condition, Described, Meaning, Name, Property, Rule, in_dependency_order};
use crate::monitor::{Access, Aggregate, Cells, Collection, Complaint, Guard, Position, Register, Step, Test};
use crate::{Operator, Program, StructId};

#[derive(Clone, Debug)]
pub struct Fields {
    pub of: Aggregate,
    /// Dependencies count these. Each has the slot of its own number, and the invariants have the further ones.
    pub parts: Vec<FieldPart>,
    pub invariants: Vec<Condition>,
    /// Whether it is part of a contract on a class or an object. That is never flat or a chaperone, and yet its test
    /// looks at the fields.
    pub is_of_class: bool,
}

#[derive(Clone, Debug)]
pub struct FieldPart {
    pub field: usize,
    pub described: Described,
    /// What its contract must be.
    pub requires: Option<Property>,
    /// Whether it is monitored when the contract is applied.
    pub is_eager: bool,
    /// Whether it is monitored on each read and write.
    pub is_watched: bool,
}

impl Fields {
    /// A contract for each of so many fields. A mutable one is watched.
    pub fn plain(of: Aggregate, count: usize, program: &Program) -> Fields {
        let part = |field: usize| {
            let is_watched = matches!(of, Aggregate::Struct(kind) if program[kind].fields[field].mutable);
            FieldPart { field, described: Described::plain(field), requires: None, is_eager: !is_watched, is_watched }
        };
        Fields { of, parts: (0..count).map(part).collect(), invariants: Vec::new(), is_of_class: false }
    }

    /// The numbers of the parts, each after those that it depends on.
    pub fn order(&self) -> Vec<usize> {
        in_dependency_order(self.parts.len(), |number| self.parts[number].described.needs().to_vec())
    }

    /// For each part, whether some of these depend on it, however indirectly.
    pub fn needed_by(&self, needs: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let (mut is_needed, mut waiting) = (vec![false; self.parts.len()], Vec::from_iter(needs));
        while let Some(number) = waiting.pop() {
            if !std::mem::replace(&mut is_needed[number], true) {
                waiting.extend(self.parts[number].described.needs());
            }
        }
        is_needed
    }

    /// For each part, whether it is monitored when the contract is applied, for its own sake or for another's.
    pub fn looked_at(&self) -> Vec<bool> {
        let eager = (0..self.parts.len()).filter(|&number| self.parts[number].is_eager);
        self.needed_by(eager.chain(self.dependencies()))
    }

    fn dependencies(&self) -> impl Iterator<Item = usize> {
        let of_parts = self.parts.iter().flat_map(|part| part.described.needs());
        of_parts.chain(self.invariants.iter().flat_map(|invariant| &invariant.depends_on)).copied()
    }

    fn is_named(&self) -> bool {
        self.parts.iter().any(|part| part.described.name.is_some()) || !self.invariants.is_empty()
    }

    pub(super) fn meaning(&self, mut builder: Builder) -> Meaning {
        let (program, count, mut block) = (builder.program, self.parts.len(), Block::default());
        let (who, test, complaint) = match self.of {
            Aggregate::Pair => (["cons/c", "cons/dc"], is("pair?"), Complaint::Fails("pair?".into())),
            Aggregate::List => (["list/c"; 2], Test::ListLength(count), Complaint::ListLength(count)),
            Aggregate::Struct(kind) => {
                let complaint = Complaint::Fails(format!("{}?", program[kind].name));
                (["struct/c", "struct/dc"], Test::Is(Operator::IsInstance(kind), Register::VALUE), complaint)
            }
        };
        let mut outer = Block::default();
        builder.bind(&mut outer, Step::Require(test, complaint));
        let mut values = self.crossings(&builder);
        let looked_at = self.looked_at();
        let mut fields = self.look(&mut builder, &mut block, &mut values, &looked_at, None);
        // As in Racket, a dependent contract is computed now even if its field is monitored only later.
        for (number, part) in self.parts.iter().enumerate() {
            if !looked_at[number] && part.described.depends_on.is_some() {
                let compute =
                    builder.compute(&mut block, (&part.described, &values[number].at), &values, part.requires);
                builder.bind(&mut block, compute);
            }
        }
        for invariant in &self.invariants {
            builder.condition(&mut block, (invariant, "#:inv"), &values, false);
        }
        fields.retain(|&(number, _)| !self.parts[number].is_watched);
        fields.sort_by_key(|&(number, _)| number);
        let keeps = fields.iter().map(|&(number, _)| match &self.parts[number] {
            FieldPart { described: Described { depends_on: None, .. }, .. } => Builder::are_flat([number]),
            FieldPart { requires: Some(Property::Flat), .. } => Test::always(true),
            _ => Test::always(false),
        });
        let keeps = Test::All(keeps.collect());
        let fields = fields.into_iter().map(|(number, monitored)| (self.parts[number].field, monitored)).collect();
        let mut step = block.end(Step::Rebuild { of: self.of, fields, keeps });
        if let Aggregate::Struct(kind) = self.of
            && self.parts.iter().any(|part| part.is_watched)
        {
            let rebuilt = builder.register();
            step = Step::Let(vec![(rebuilt, step)], Box::new(self.guard(&mut builder, kind, rebuilt)));
        }
        // As in Racket, the test of a contract on a struct looks at the fields only if the contract is flat.
        if matches!(self.of, Aggregate::Struct(_)) && !self.is_of_class {
            let fixed = self.parts.iter().filter(|part| part.described.depends_on.is_none());
            let is_flat = match self.may_be_flat() {
                true => Builder::are_flat(fixed.map(|part| part.described.slot)),
                false => Test::always(false),
            };
            step = Step::choose(Test::All(vec![Test::Testing, !is_flat]), Step::VALUE, step);
        }
        self.describe(builder.finish(who[usize::from(self.is_named())], outer.end(step)), program)
    }

    fn may_be_flat(&self) -> bool {
        let is_flat_if_computed =
            |part: &FieldPart| part.described.depends_on.is_none() || part.requires == Some(Property::Flat);
        self.parts.iter().all(|part| !part.is_watched && is_flat_if_computed(part))
    }

    fn describe(&self, meaning: Meaning, program: &Program) -> Meaning {
        let dependent = self.parts.iter().filter(|part| part.described.depends_on.is_some());
        let functions = dependent.clone().map(|part| part.described.slot);
        let mut meaning = meaning.with_other_operands(functions.chain(self.invariants.iter().map(|it| it.slot)));
        for (part, operand) in self.parts.iter().zip(&mut meaning.operands) {
            operand.iter_mut().for_each(|properties| properties.extend(part.requires));
        }
        if self.is_of_class || !self.may_be_flat() {
            meaning = meaning.higher_order(!self.is_of_class && dependent.clone().all(|part| part.requires.is_some()));
        }
        let parts = (0..self.parts.len()).map(Name::Of);
        match self.of {
            _ if self.is_named() => meaning.named(Name::AsWritten),
            Aggregate::Pair => meaning.with(Property::List, Rule::All(vec![1])),
            Aggregate::List => meaning.with(Property::List, Rule::always(true)),
            Aggregate::Struct(kind) => {
                meaning.named(Name::form("struct/c", [Name::word(&program[kind].name)].into_iter().chain(parts)))
            }
        }
    }

    fn crossings(&self, builder: &Builder) -> Vec<Crossing> {
        let crossing = |part: &FieldPart| {
            let name = part.described.name.clone();
            let line = match self.of {
                Aggregate::Pair => ["the car of", "the cdr of"][part.field].into(),
                Aggregate::List => format!("the {} element of", ordinal(part.field + 1)),
                Aggregate::Struct(kind) => {
                    let selector = || format!("(#:selector {})", builder.program.accessor_name(kind, part.field));
                    format!("the {} field of", name.clone().unwrap_or_else(selector))
                }
            };
            let at = builder.at(part.described.slot, [line]);
            let name = name.unwrap_or_default();
            Crossing { name, original: Register::VALUE, at, may_be_absent: false, contract: None }
        };
        self.parts.iter().map(crossing).collect()
    }

    /// Reads and monitors the parts that are `wanted`, and gives the register of each as monitored. The one that is
    /// being `written` is not read: it holds [`Register::ELEMENT`].
    fn look(
        &self,
        builder: &mut Builder,
        block: &mut Block,
        values: &mut [Crossing],
        wanted: &[bool],
        written: Option<usize>,
    ) -> Vec<(usize, Register)> {
        let is_needed = self.needed_by(self.dependencies());
        let (mut rest, mut monitored) = (Register::VALUE, Vec::new());
        for number in self.order().into_iter().filter(|&number| wanted[number]) {
            let part = &self.parts[number];
            let mut take = |operator, from| builder.bind(block, Step::Project(operator, from));
            values[number].original = match self.of {
                _ if written == Some(number) => Register::ELEMENT,
                Aggregate::Pair => take(primitive(["car", "cdr"][part.field]), Register::VALUE),
                Aggregate::List if number == 0 => take(primitive("car"), rest),
                Aggregate::List => {
                    rest = take(primitive("cdr"), rest);
                    take(primitive("car"), rest)
                }
                Aggregate::Struct(kind) => take(Operator::GetField(kind, part.field), Register::VALUE),
            };
            let step = builder.cross(block, (&part.described, number), values, part.requires, is_needed[number]);
            monitored.push((number, builder.bind(block, step)));
        }
        monitored
    }

    fn guard(&self, builder: &mut Builder, kind: StructId, value: Register) -> Step {
        let watched = (0..self.parts.len()).filter(|&number| self.parts[number].is_watched);
        let program = builder.program;
        let writable = watched.clone().filter(|&number| program[kind].fields[self.parts[number].field].mutable);
        let reads: Vec<_> = watched.map(|number| self.access(builder, number, false)).collect();
        let writes: Vec<_> = writable.map(|number| self.access(builder, number, true)).collect();
        let is_lazy = reads.len() > writes.len();
        Step::Guard(Box::new(Guard { of: Collection::Struct(kind), value, reads, writes, is_lazy }))
    }

    /// A read or write of a field looks again at the fields that it depends on. A write must keep the invariants.
    fn access(&self, builder: &mut Builder, number: usize, is_write: bool) -> Access {
        let (mut block, mut values) = (Block::default(), self.crossings(builder));
        values[number].at = Position { swaps: is_write, ..values[number].at.clone() };
        let at_stake = self.invariants.iter().filter(|invariant| is_write && invariant.depends_on.contains(&number));
        let wanted = self.needed_by(at_stake.clone().flat_map(|it| it.depends_on.clone()).chain([number]));
        let monitored = self.look(builder, &mut block, &mut values, &wanted, Some(number));
        at_stake.for_each(|invariant| builder.condition(&mut block, (invariant, "#:inv"), &values, true));
        let (_, element) = monitored.into_iter().find(|&(own, _)| own == number).expect("the field is wanted");
        Access { cells: Cells::At(self.parts[number].field), step: block.end(Step::Give(element)) }
    }
}
