//! What a row of the table claims of its primitive's result.

use scvc_core::table::{Kind, Length, Primitive, Yield};

use super::kind::integers_of;
use super::{FIRST_GROUP, KEYS};
use crate::domain::{AbstractValue, Kinds, Range};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Label, Path, Value};
use crate::engine::numbers::{Definition, Sum};
use crate::solver::Relation;

impl Engine<'_> {
    pub fn result_by_row(&mut self, path: &mut Path, row: &Primitive, operands: &[Value]) -> Option<Value> {
        let label = self.label();
        if let Some(store) = row.stores {
            let container = self.abstraction(path, operands[0]).clone();
            for (indices, claim) in [(None, store.key), (Some(Range::ALL), store.element)] {
                let contents = self.claimed(path, claim, operands, label);
                let computed = operands.iter().any(|&operand| self.origin(operand).computed);
                path.forget(self.add_contents(&container, indices, &contents, computed));
            }
        }
        let mut abstraction = match row.gives {
            Yield::Operand(index) => return Some(operands[index]),
            Yield::LengthOf(index) => return self.length_of(path, operands[index]),
            _ if let Some(text) = self.result_for_text(path, row, operands) => text,
            claim => self.claimed(path, claim, operands, label),
        };
        let size = self.claimed_size(path, row.length, operands);
        if let Some(size) = &size {
            abstraction = abstraction.with_size(self.interval(path, size));
        }
        if abstraction.is_empty() {
            return None;
        }
        let result = match size {
            Some(size) => self.computed(abstraction, Some(Definition::Size(size))),
            None => self.fresh(abstraction),
        };
        if let Yield::Element(&Yield::Operand(index)) = row.gives
            && self.holds_for_good(path, operands[index])
        {
            self.mark_as_part(result, operands[index]);
        }
        let slack = match (row.gives, row.length) {
            (Yield::Below(index), _) if self.kinds(path, operands[index]).within(Kinds::ORDERED) => {
                let gap = self.sum_of(path, operands[index]).minus(&self.sum_of(path, result));
                return self.assume_all(path, [gap], Relation::AboveZero).map(|()| result);
            }
            (_, Length::AtMost(index)) => self.size_of(path, operands[index]).minus(&self.size_of(path, result)),
            _ => None,
        };
        self.assume_all(path, [slack], Relation::AtLeastZero).map(|()| result)
    }

    fn length_of(&mut self, path: &mut Path, value: Value) -> Option<Value> {
        self.tighten(path, value)?;
        let abstraction = AbstractValue::number(Kinds::EXACT_INTEGER, self.abstraction(path, value).size());
        Some(self.computed(abstraction, Some(Definition::Number(self.size_of(path, value)))))
    }

    fn claimed_size(&mut self, path: &Path, length: Length, operands: &[Value]) -> Option<Sum> {
        let number = |index: usize| {
            self.kinds(path, operands[index]).within(Kinds::EXACT).then(|| self.sum_of(path, operands[index]))
        };
        match length {
            Length::Unknown | Length::AtMost(_) => None,
            Length::Operand(index) => number(index),
            Length::Like(index) => Some(self.size_of(path, operands[index])),
            Length::Sum => self.size_of(path, operands[0]).plus_times(1, &self.size_of(path, operands[1])),
            Length::Difference(first, second) => number(first)?.minus(&number(second)?),
            Length::Count => Some(Sum::constant(operands.len() as i128)),
        }
    }

    fn claimed(&mut self, path: &mut Path, claim: Yield, operands: &[Value], label: Label) -> AbstractValue {
        let mut inner =
            |engine: &mut Self, claim: &Yield, part| engine.claimed(path, *claim, operands, label.part(part));
        let integers = |range| AbstractValue::number(Kinds::EXACT_INTEGER, range);
        match claim {
            Yield::Of(kind) => self.any_of_kind(kind, label),
            Yield::Carrier => self.carriers_in(path, operands),
            Yield::Data => self.world.data.clone(),
            Yield::Between(low, high) => integers(Range::integer(low.into()).join(Range::integer(high.into()))),
            Yield::Below(index) => integers(
                self.abstraction(path, operands[index]).range().join(Range::point(0.0)).meet(Range::at_least(0.0)),
            ),
            Yield::LengthOf(index) => integers(self.abstraction(path, operands[index]).size()),
            Yield::Operand(index) => self.generalize(path, operands[index], label),
            Yield::Operands => (0..operands.len())
                .fold(AbstractValue::default(), |all, index| all.join(&inner(self, &Yield::Operand(index), 0))),
            Yield::Element(whole) => {
                let whole = inner(self, whole, 0);
                self.spine(&whole).elements.join(&self.contents(&whole, Some(Range::ALL)))
            }
            Yield::Key(whole) => {
                let whole = inner(self, whole, 0);
                self.contents(&whole, None)
            }
            Yield::Tail(whole) => {
                let whole = inner(self, whole, 0);
                self.spine(&whole).pairs
            }
            Yield::List(element) => {
                let elements = inner(self, element, 0);
                self.list_of(label, &elements)
            }
            Yield::Appended => {
                let (elements, end) =
                    (inner(self, &Yield::Element(&Yield::Operand(0)), 0), inner(self, &Yield::Operand(1), 1));
                let pairs = self.chain(label, &elements, &end);
                if self.kinds(path, operands[0]).contains(Kinds::NULL) { pairs.join(&end) } else { pairs }
            }
            Yield::Pair(first, second) => {
                let parts = [inner(self, first, 0), inner(self, second, 1)];
                self.pairs_of(path, label, parts)
            }
            Yield::New(kind, key, element) => {
                let (keys, elements) = (inner(self, key, 0), inner(self, element, 1));
                let computed = operands.iter().any(|&operand| self.origin(operand).computed);
                Kinds::of(kind).iter().fold(AbstractValue::default(), |all, kind| {
                    let address = self.new_container(kind, 1, label);
                    self.write(self.store.cell(address, KEYS), &keys, computed);
                    self.write(self.store.cell(address, FIRST_GROUP), &elements, computed);
                    all.join(&self.store.abstraction(address))
                })
            }
            Yield::Either(first, second) => inner(self, first, 0).join(&inner(self, second, 1)),
            Yield::Nothing => AbstractValue::default(),
            // The engine has no rule for it, so it is as good as unknown code.
            Yield::ByRule => {
                let operands = inner(self, &Yield::Operands, 0);
                self.escape(&operands);
                self.call_unknown_code(path);
                self.world.any_results.clone()
            }
        }
    }

    pub(super) fn pairs_of(&mut self, path: &mut Path, label: Label, parts: [AbstractValue; 2]) -> AbstractValue {
        if parts.iter().any(AbstractValue::is_empty) {
            return AbstractValue::default();
        }
        let parts = parts.map(|part| self.fresh(part));
        let pair = self.construct(path, Constructor::Pair, label, &parts);
        self.generalize(path, pair, label)
    }

    fn any_of_kind(&mut self, kind: Kind, label: Label) -> AbstractValue {
        match kind {
            Kind::List => self.list_of(label, &self.world.data.clone()),
            Kind::ListOf(element) => {
                let elements = self.any_of_kind(*element, label.part(0));
                self.list_of(label, &elements)
            }
            Kind::Either(first, second) => {
                self.any_of_kind(*first, label.part(0)).join(&self.any_of_kind(*second, label.part(1)))
            }
            _ => AbstractValue::of(Kinds::of(kind))
                .in_range(integers_of(kind))
                .join(&self.world.data.only(Kinds::of(kind) & Kinds::ADDRESSED)),
        }
    }
}
