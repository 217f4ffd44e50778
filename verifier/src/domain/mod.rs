//! Abstract values: what is known of a value, as a set of values.
//!
//! An abstract value is flat. Of a value that holds others it knows only the possible *addresses*, whose
//! cells in the [store](crate::engine) hold further abstract values. A cell may lead back to its own
//! address, and that is the paper's recursive value.

pub mod arithmetic;
mod describe;
mod kinds;
mod range;
mod set;

pub use kinds::{Kinds, integer_bounds};
pub use range::{Bound, LAST_SAFE_INTEGER, Range};
use scvc_core::{SiteId, StructId, VarId};
use scvc_scalars::Number;
pub use set::Set;

/// An abstract value that would list more constants than this stands for their whole kind instead.
const MOST_CONSTANTS: usize = 40;

/// One possibility within a kind: an address, a character, or the text of a symbol or string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Member {
    /// The position of the kind's bit.
    kind: u8,
    pub id: u32,
}

impl Member {
    pub fn new(kind: Kinds, id: u32) -> Member {
        debug_assert!(kind.is_single());
        Member { kind: kind.bits().trailing_zeros() as u8, id }
    }

    pub fn kind(self) -> Kinds {
        Kinds::from_bits_retain(1 << self.kind)
    }
}

/// A question about a value whose answer, once known, never changes, though no abstract value can express it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Predicate {
    /// The function or the `•` at this site.
    Function(SiteId),
    /// The function that the client passed to this export in this position.
    Argument(VarId, u32),
    /// Whether the value is a procedure that accepts this many arguments.
    Accepts(u32),
    /// Whether a client's instance is a procedure.
    Procedure,
    /// Whether the value is an instance of this struct type.
    Instance(StructId),
    /// Whether a contract has the property at this index of `Property::ALL`.
    Has(u32),
    /// Whether the place at this index of a container is past its initial contents. It is never known to be false.
    Assigned(u32),
    /// Whether the value is a regular expression with the groups that have this number.
    Pattern(u32),
    /// Whether the value is among the keys of the listing with this number, and whether it is that listing's table.
    KeyOf(u32),
    Listed(u32),
}

/// The known answer of a predicate: the paper's refinement by an opaque contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    predicate: Predicate,
    answer: bool,
    /// The kinds of which the answer is not known, so that "empty, or sorted" survives a join.
    unless: Kinds,
}

/// The default abstract value is empty. Abstract values are kept in a normal form, in which the parts agree.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AbstractValue {
    kinds: Kinds,
    /// Where the value lies, if it is an ordered number.
    range: Range,
    /// Whether the value can be a number for which `zero?` holds.
    may_be_zero: bool,
    /// The length, if the value has one.
    length: Range,
    /// The kinds of which only `members` are possible. All addressed kinds are listed.
    listed: Kinds,
    members: Set<Member>,
    marks: Set<Mark>,
}

impl AbstractValue {
    /// Every value of some kinds that hold no other values. Numerals must be asked for by [`Self::numerals`].
    pub fn of(kinds: Kinds) -> AbstractValue {
        let (kinds, length) = (kinds - Kinds::NUMERAL, Range::LENGTHS);
        AbstractValue {
            kinds,
            range: Range::ALL,
            may_be_zero: true,
            length,
            listed: Kinds::ADDRESSED,
            ..AbstractValue::default()
        }
        .normalized()
    }

    pub fn numerals(kind: Kinds) -> AbstractValue {
        AbstractValue { kinds: kind, length: Range::LENGTHS, ..AbstractValue::default() }
    }

    pub fn number(kinds: Kinds, range: Range) -> AbstractValue {
        AbstractValue { kinds, range, may_be_zero: true, ..AbstractValue::default() }.normalized()
    }

    /// The smallest abstract value that holds a number.
    pub fn of_number(number: &Number) -> AbstractValue {
        let near = if number.is_real() { number.to_f64() } else { 0.0 };
        let around = Range { low: Bound::open(near.next_down()), high: Bound::open(near.next_up()) };
        let parity = || if number.is_even() { Kinds::EVEN } else { Kinds::ODD };
        match number {
            Number::Small(integer) => AbstractValue::number(parity(), Range::integer((*integer).into())),
            Number::Big(_) => AbstractValue::number(parity(), around),
            Number::Fraction(_) => AbstractValue::number(Kinds::FRACTION, around),
            Number::Float(_) if near.is_nan() => AbstractValue::of(Kinds::NAN),
            Number::Float(_) => AbstractValue::number(Kinds::FINITE_FLOAT | Kinds::INFINITY, Range::point(near)),
            Number::Complex(_) => AbstractValue::of(Kinds::COMPLEX),
        }
    }

    pub fn member(member: Member) -> AbstractValue {
        let kinds = member.kind();
        let length = if kinds.intersects(Kinds::SIZED) { Range::LENGTHS } else { Range::EMPTY };
        AbstractValue { kinds, length, listed: kinds, members: Set::one(member), ..AbstractValue::default() }
            .normalized()
    }

    /// The values at any of some addresses of one kind.
    pub fn any_of(kind: Kinds, members: impl Iterator<Item = Member>) -> AbstractValue {
        let members = members.collect();
        AbstractValue { kinds: kind, length: Range::LENGTHS, listed: kind, members, ..AbstractValue::default() }
            .normalized()
    }

    pub fn kinds(&self) -> Kinds {
        self.kinds
    }

    pub fn range(&self) -> Range {
        self.range
    }

    /// The length of a value that has one, and zero for any other.
    pub fn size(&self) -> Range {
        if self.kinds.within(Kinds::SIZED) { self.length } else { self.length.join(Range::point(0.0)) }
    }

    pub fn may_be_zero(&self) -> bool {
        self.may_be_zero
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The members that are of these kinds.
    pub fn members(&self, kinds: Kinds) -> impl Iterator<Item = Member> + Clone + '_ {
        self.members.iter().copied().filter(move |member| kinds.contains(member.kind()))
    }

    /// Whether every value is of these kinds, and is among the members.
    pub fn lists_all(&self, kinds: Kinds) -> bool {
        self.kinds.within(kinds & self.listed)
    }

    /// How many steps it counts for to work on this abstract value.
    pub fn weight(&self) -> u64 {
        const MEMBERS_PER_STEP: usize = 32;
        1 + (self.members.len() / MEMBERS_PER_STEP) as u64
    }

    pub fn member_count(&self) -> usize {
        self.members.len()
    }

    pub fn has(&self, member: Member) -> bool {
        self.members.has(&member)
    }

    /// The id of the constant that every value of this abstract value is `equal?` to.
    pub fn constant(&self) -> Option<u32> {
        let first = self.members.first()?;
        let one_family =
            self.kinds.within(first.kind().equal_kinds() & self.listed) && !self.kinds.intersects(Kinds::ADDRESSED);
        (one_family && self.members.iter().all(|member| member.id == first.id)).then_some(first.id)
    }

    fn normalized(mut self) -> AbstractValue {
        if self.kinds.intersects(Kinds::NUMBER) {
            self.normalize_numbers();
        } else {
            (self.range, self.may_be_zero) = (Range::EMPTY, false);
        }
        if self.length.high.at < 1.0 {
            self.kinds -= Kinds::PAIR;
        }
        if self.kinds & Kinds::SIZED == Kinds::PAIR {
            self.length = self.length.meet(Range::at_least(1.0));
        }
        if self.length.is_empty() {
            self.kinds -= Kinds::SIZED;
        }
        if self.kinds.intersects(self.listed) || !self.members.is_empty() {
            let wanted = self.kinds & self.listed;
            self.members = self.members.filter(|member| wanted.contains(member.kind()));
            let present = self.members.iter().fold(Kinds::empty(), |kinds, member| kinds | member.kind());
            self.kinds -= self.listed - present;
        }
        self.listed &= self.kinds;
        if !self.kinds.intersects(Kinds::SIZED) {
            self.length = Range::EMPTY;
        }
        if !self.marks.is_empty() {
            let marks = self.marks.iter().filter(|mark| !self.kinds.within(mark.unless));
            self.marks = marks.map(|mark| Mark { unless: mark.unless & self.kinds, ..*mark }).collect();
        }
        self
    }

    fn normalize_numbers(&mut self) {
        let mut range = self.range;
        if !self.may_be_zero || !self.kinds.intersects(Kinds::EVEN | Kinds::EVEN_FLOAT) {
            range.low.open |= range.low.at == 0.0;
            range.high.open |= range.high.at == 0.0;
        }
        if !range.contains(f64::INFINITY) && !range.contains(f64::NEG_INFINITY) {
            self.kinds -= Kinds::INFINITY;
        }
        if !self.kinds.contains(Kinds::INFINITY) {
            range = range.meet(Range::FINITE);
        }
        if (self.kinds & Kinds::ORDERED).within(Kinds::INTEGER) {
            range = range.integers();
        }
        match range.as_point() {
            Some(at) if at.is_infinite() => self.kinds -= Kinds::RATIONAL,
            Some(at) if at.fract() != 0.0 => self.kinds -= Kinds::INTEGER,
            Some(at) if at % 2.0 == 0.0 => self.kinds -= Kinds::RATIONAL - Kinds::EVEN - Kinds::EVEN_FLOAT,
            Some(_) => self.kinds -= Kinds::RATIONAL - Kinds::ODD - Kinds::ODD_FLOAT,
            None if range.is_empty() => self.kinds -= Kinds::ORDERED,
            None => {}
        }
        self.range = if self.kinds.intersects(Kinds::ORDERED) { range } else { Range::EMPTY };
        let real_zero = self.kinds.intersects(Kinds::EVEN | Kinds::EVEN_FLOAT) && self.range.contains(0.0);
        self.may_be_zero &= real_zero || self.kinds.contains(Kinds::COMPLEX);
    }

    /// The values of this abstract value that are of these kinds.
    pub fn only(&self, kinds: Kinds) -> AbstractValue {
        if self.kinds.within(kinds) {
            self.clone()
        } else {
            AbstractValue { kinds: self.kinds & kinds, ..self.clone() }.normalized()
        }
    }

    /// Without the ordered numbers outside `range`. Other values stay, NaN too.
    pub fn in_range(&self, range: Range) -> AbstractValue {
        AbstractValue { range: self.range.meet(range), ..self.clone() }.normalized()
    }

    pub fn with_size(&self, size: Range) -> AbstractValue {
        let kinds = if size.contains(0.0) { self.kinds } else { self.kinds & Kinds::SIZED };
        AbstractValue { kinds, length: self.length.meet(size).integers(), ..self.clone() }.normalized()
    }

    pub fn without_zero(&self) -> AbstractValue {
        AbstractValue { may_be_zero: false, ..self.clone() }.normalized()
    }

    /// With only those members that pass. Kinds that are not listed stay whole.
    pub fn retain(&self, keep: impl Fn(Member) -> bool) -> AbstractValue {
        AbstractValue { members: self.members.filter(|&member| keep(member)), ..self.clone() }.normalized()
    }

    /// The same values, with those of `kinds` described by other members.
    pub fn with_members(&self, kinds: Kinds, members: impl Iterator<Item = Member>) -> AbstractValue {
        let members = self.members(!kinds).chain(members).collect();
        AbstractValue { members, listed: self.listed | kinds, ..self.clone() }.normalized()
    }

    /// The same values, with nothing known of which ones of `kinds`.
    pub fn unlisted(&self, kinds: Kinds) -> AbstractValue {
        AbstractValue { listed: self.listed - kinds, ..self.clone() }.normalized()
    }

    pub fn answer(&self, predicate: Predicate) -> Option<bool> {
        self.marks.iter().find(|mark| mark.predicate == predicate && mark.unless.is_empty()).map(|mark| mark.answer)
    }

    /// The predicates that are known to hold.
    pub fn predicates(&self) -> impl Iterator<Item = Predicate> + '_ {
        self.marks.iter().filter(|mark| mark.answer && mark.unless.is_empty()).map(|mark| mark.predicate)
    }

    /// The same values, with nothing known of some predicates.
    pub fn unmarked(&self, is_dropped: impl Fn(Predicate) -> bool) -> AbstractValue {
        AbstractValue { marks: self.marks.filter(|mark| !is_dropped(mark.predicate)), ..self.clone() }
    }

    /// The values of this abstract value for which `predicate` gives `answer`.
    pub fn marked(&self, predicate: Predicate, answer: bool) -> AbstractValue {
        let (old, others): (Vec<Mark>, Vec<Mark>) = self.marks.iter().partition(|mark| mark.predicate == predicate);
        let contrary = old.iter().find(|mark| mark.answer != answer);
        let marks = others.into_iter().chain([Mark { predicate, answer, unless: Kinds::empty() }]).collect();
        AbstractValue { marks, kinds: contrary.map_or(self.kinds, |mark| mark.unless), ..self.clone() }.normalized()
    }

    pub fn join(&self, other: &AbstractValue) -> AbstractValue {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other.clone() } else { self.clone() };
        }
        let kinds = self.kinds | other.kinds;
        let mut listed = kinds - (self.kinds - self.listed) - (other.kinds - other.listed);
        let mut members = self.members.union(&other.members);
        if members.len() > MOST_CONSTANTS
            && members.iter().filter(|m| !Kinds::ADDRESSED.contains(m.kind())).count() > MOST_CONSTANTS
        {
            listed &= Kinds::ADDRESSED;
        }
        if !(self.listed | other.listed).within(listed) {
            members = members.filter(|member| listed.contains(member.kind()));
        }
        AbstractValue {
            kinds,
            range: self.range.join(other.range),
            may_be_zero: self.may_be_zero || other.may_be_zero,
            length: self.length.join(other.length),
            listed,
            members,
            marks: self.joined_marks(other),
        }
    }

    fn joined_marks(&self, other: &AbstractValue) -> Set<Mark> {
        if self.marks == other.marks {
            return self.marks.clone();
        }
        let doubts = |abstraction: &AbstractValue, wanted: &Mark| {
            let same = abstraction
                .marks
                .iter()
                .find(|mark| (mark.predicate, mark.answer) == (wanted.predicate, wanted.answer));
            same.map_or(abstraction.kinds, |mark| mark.unless)
        };
        let marks = self.marks.iter().chain(other.marks.iter());
        let marks = marks.map(|mark| Mark { unless: doubts(self, mark) | doubts(other, mark), ..*mark });
        marks.filter(|mark| !(self.kinds | other.kinds).within(mark.unless)).collect()
    }

    /// Whether some value may have both abstract values.
    pub fn overlaps(&self, other: &AbstractValue) -> bool {
        self.kinds.intersects(other.kinds) && !self.meet(other).is_empty()
    }

    /// Whether a bound of this abstract value, which is a join with `old`, has moved.
    pub fn has_moved_from(&self, old: &AbstractValue) -> bool {
        (self.range != old.range && !old.range.is_empty()) || (self.length != old.length && !old.length.is_empty())
    }

    /// The values that have both abstract values, or more. One value can be described by several addresses,
    /// so addresses cannot be intersected: those of `self` stay.
    pub fn meet(&self, other: &AbstractValue) -> AbstractValue {
        let theirs = other.listed - Kinds::ADDRESSED;
        let mut members = self.members.filter(|member| !theirs.contains(member.kind()) || other.members.has(member));
        if !theirs.within(self.listed) {
            members = members.union(&other.members(theirs - self.listed).collect());
        }
        let met = AbstractValue {
            kinds: self.kinds & other.kinds,
            range: self.range.meet(other.range),
            may_be_zero: self.may_be_zero && other.may_be_zero,
            length: self.length.meet(other.length),
            listed: self.listed | theirs,
            members,
            marks: self.marks.clone(),
        };
        let met = met.normalized();
        if other.marks.is_empty() {
            return met;
        }
        let certain = other.marks.iter().filter(|mark| !mark.unless.intersects(met.kinds));
        certain.fold(met.clone(), |abstraction, mark| abstraction.marked(mark.predicate, mark.answer))
    }

    /// An abstract value of all the values that are `equal?` to one of this abstract value, as far as `meet` looks.
    pub fn equals(&self) -> AbstractValue {
        let kinds = self.kinds.equal_kinds();
        let mut abstraction =
            AbstractValue { kinds, listed: self.listed - Kinds::ADDRESSED, marks: Set::default(), ..self.clone() };
        abstraction.members = self.members(abstraction.listed - Kinds::STRING).collect();
        abstraction.listed -= Kinds::STRING;
        if kinds.intersects(Kinds::STRING) && (self.kinds & Kinds::STRING).within(self.listed) {
            let both = |text: Member| Kinds::STRING.iter().map(move |kind| Member::new(kind, text.id));
            abstraction.members = abstraction.members.union(&self.members(Kinds::STRING).flat_map(both).collect());
            abstraction.listed |= Kinds::STRING;
        }
        abstraction
    }

    /// This abstract value, which is a join with `old`, with each bound that moved pushed on to the number
    /// that `beyond` gives for it. `beyond` is told whether the bound is an upper one.
    pub fn widened(self, old: &AbstractValue, beyond: impl Fn(f64, bool) -> f64) -> AbstractValue {
        let widen = |new: Range, old: Range| {
            let push =
                |new: Bound, old: Bound, upper| if new == old { new } else { Bound::closed(beyond(new.at, upper)) };
            if old.is_empty() {
                new
            } else {
                Range { low: push(new.low, old.low, false), high: push(new.high, old.high, true) }
            }
        };
        let length = widen(self.length, old.length).meet(Range::LENGTHS).integers();
        AbstractValue { range: widen(self.range, old.range), length, ..self }.normalized()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_odd_number_is_bounded_away_from_zero_at_once() {
        assert_eq!(AbstractValue::number(Kinds::ODD, Range::between(0.0, 7.0)).range(), Range::between(1.0, 7.0));
    }

    #[test]
    fn a_range_rules_out_kinds_and_kinds_tighten_a_range() {
        let three = AbstractValue::of(Kinds::EXACT_INTEGER).in_range(Range::between(2.5, 3.5));
        assert_eq!((three.kinds(), three.range()), (Kinds::ODD, Range::point(3.0)));
        assert_eq!(AbstractValue::of(Kinds::FLOAT).in_range(Range::EMPTY).kinds(), Kinds::NAN);
    }

    #[test]
    fn a_mark_survives_a_join_with_another_kind_only() {
        let sorted = Predicate::Function(SiteId(0));
        let marked = AbstractValue::of(Kinds::SYMBOL).marked(sorted, true);
        let either = marked.join(&AbstractValue::of(Kinds::NULL));
        assert_eq!(either.answer(sorted), None);
        assert_eq!(either.only(Kinds::SYMBOL).answer(sorted), Some(true));
        assert_eq!(marked.join(&AbstractValue::of(Kinds::SYMBOL)).answer(sorted), None);
    }

    #[test]
    fn constants_meet_by_intersection() {
        let symbol = |id| AbstractValue::member(Member::new(Kinds::SYMBOL, id));
        assert_eq!(symbol(1).join(&symbol(2)).meet(&symbol(2)), symbol(2));
        assert_eq!(AbstractValue::of(Kinds::SYMBOL).meet(&symbol(2)), symbol(2));
        assert!(symbol(1).meet(&symbol(2)).is_empty());
    }
}
