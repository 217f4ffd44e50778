//! What the library guarantees of strings: the groups of a known pattern, numerals, and words.
//!
//! A group of digits is a mutable string. It keeps its own [kind](Kinds::NUMERAL) wherever it goes, and is trusted to
//! be a numeral unless some string of that kind may be written, or gets to unknown code.

use rustc_hash::FxHashMap;
use scvc_core::table::{Implementation, Primitive, Shared};
use scvc_scalars::regexp::{self, Group, Numeral, Regexp};

use crate::domain::{AbstractValue, Kinds, Predicate, Range};
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};

/// The groups of the patterns that have been met, by number.
#[derive(Default)]
pub(super) struct Patterns {
    groups: Vec<Vec<Group>>,
    numbers: FxHashMap<Vec<Group>, u32>,
}

impl Patterns {
    pub fn describe(&mut self, kind: Kinds, source: &str, perl: bool) -> AbstractValue {
        let Some(groups) = regexp::groups(source, perl) else { return AbstractValue::of(kind) };
        let number = *self.numbers.entry(groups).or_insert_with_key(|groups| {
            self.groups.push(groups.clone());
            self.groups.len() as u32 - 1
        });
        AbstractValue::of(kind).marked(Predicate::Pattern(number), true)
    }
}

impl Engine<'_> {
    /// Records that a value of these kinds may be changed.
    pub fn may_alter(&mut self, kinds: Kinds) {
        if kinds.intersects(Kinds::NUMERAL) {
            self.write(self.world.altered_numerals, &AbstractValue::of(Kinds::TRUE), false);
        }
    }

    fn literal_text(&self, path: &Path, value: Value) -> Option<String> {
        let abstraction = self.abstraction(path, value);
        abstraction
            .constant()
            .filter(|_| abstraction.kinds() == Kinds::FIXED_STRING)
            .map(|id| self.constants.text(id).into())
    }

    /// What a row on strings gives, if its operands tell more than the row does.
    pub(super) fn result_for_text(
        &mut self,
        path: &Path,
        row: &Primitive,
        operands: &[Value],
    ) -> Option<AbstractValue> {
        let Implementation::Shared(function) = row.implementation else { return None };
        match (function, operands) {
            (Shared::RegexpFault, &[source, perl @ (Value::TRUE | Value::FALSE)]) => {
                Regexp::new(&self.literal_text(path, source)?, perl == Value::TRUE).ok()?;
                Some(AbstractValue::of(Kinds::FALSE))
            }
            (Shared::MakeRegexp, &[source, perl @ (Value::TRUE | Value::FALSE)]) => {
                let source = self.literal_text(path, source)?;
                Some(self.constants.patterns.describe(Kinds::REGEXP, &source, perl == Value::TRUE))
            }
            // A trimmed text that is split at runs of white space has no empty part.
            (Shared::StringSplit, &[_, Value::FALSE, _, Value::TRUE]) => {
                let words = AbstractValue::of(Kinds::MUTABLE_STRING).with_size(Range::at_least(1.0));
                Some(self.list_of(self.label(), &words))
            }
            (Shared::StringToNumber, &[text, radix]) => {
                let kinds = self.kinds(path, text);
                let is_numeral = kinds.within(Kinds::NUMERAL)
                    && self.abstraction(path, radix).range().within(Range::between(10.0, 16.0))
                    && self.read(self.world.altered_numerals).is_empty();
                let range = if kinds == Kinds::UNSIGNED_NUMERAL { Range::at_least(0.0) } else { Range::ALL };
                is_numeral.then(|| AbstractValue::number(Kinds::EXACT_INTEGER, range))
            }
            _ => None,
        }
    }

    fn groups_of(&mut self, path: &Path, pattern: Value) -> Option<Vec<Group>> {
        if let Some(source) = self.literal_text(path, pattern) {
            return regexp::groups(&source, false);
        }
        self.abstraction(path, pattern).predicates().find_map(|predicate| match predicate {
            Predicate::Pattern(number) => Some(self.constants.patterns.groups[number as usize].clone()),
            _ => None,
        })
    }

    /// See [`Op::AsGroups`](scvc_core::table::Op::AsGroups). The list gets a new name, and the library drops the old.
    pub(super) fn as_groups(&mut self, path: &mut Path, pattern: Value, list: Value, is_fresh: Value) -> Option<Value> {
        let Some(groups) = self.groups_of(path, pattern) else { return Some(list) };
        let any = self.elements_of_list(path, list);
        let are_as_matched = !self.world.strings_change || (is_fresh == Value::TRUE && !self.options.preemptive);
        let describe = |group: Group| {
            let mut texts = any.only(Kinds::STRING | Kinds::BYTES);
            if let Some(numeral) =
                group.numeral.filter(|_| are_as_matched && any.kinds().contains(Kinds::MUTABLE_STRING))
            {
                let kind = if numeral == Numeral::Unsigned { Kinds::UNSIGNED_NUMERAL } else { Kinds::SIGNED_NUMERAL };
                texts = texts.only(!Kinds::MUTABLE_STRING).join(&AbstractValue::numerals(kind));
            }
            let mut part =
                texts.with_size(Range::at_least(group.shortest.min(1 << 20) as f64)).join(&any.only(Kinds::PAIR));
            if !group.always_takes_part {
                part = part.join(&AbstractValue::of(Kinds::FALSE));
            }
            (!part.is_empty()).then(|| self.fresh(part))
        };
        let parts: Vec<Value> = groups.into_iter().map(describe).collect::<Option<_>>()?;
        Some(self.list(path, &parts, Value::NULL))
    }
}
