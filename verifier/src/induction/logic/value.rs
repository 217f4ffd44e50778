//! Kinds of value, constants, and data with parts.

use num_traits::FromPrimitive;
use scvc_core::table::Kind;
use scvc_scalars::{Datum, Number};

use super::{Made, Op, Property, Term, Terms};
use crate::domain::integer_bounds;

/// The first and the last of some tags.
pub type Tags = (i32, i32);

/// Each value has one tag. They are in such an order that most kinds are ranges.
pub mod tag {
    /// Any number of values but one. For so many, the tag is less by as much.
    pub const VALUES: i32 = -1;
    pub const INTEGER: i32 = 0;
    pub const WHOLE_FLOAT: i32 = 1;
    pub const FRACTION: i32 = 2;
    pub const BROKEN_FLOAT: i32 = 3;
    pub const INFINITY: i32 = 4;
    pub const NAN: i32 = 5;
    pub const COMPLEX: i32 = 6;
    pub const CHAR: i32 = 7;
    pub const SYMBOL: i32 = 8;
    pub const KEYWORD: i32 = 9;
    pub const SINGLETON: i32 = 10;
    pub const PAIR: i32 = 11;
    pub const FIXED_VECTOR: i32 = 12;
    pub const MUTABLE_VECTOR: i32 = 13;
    pub const STRING: i32 = 14;
    pub const BYTES: i32 = 15;
    pub const PROCEDURE: i32 = 16;
    pub const OTHER: i32 = 17;
    /// The first of the struct types, each of which its subtypes follow. A client's subtype has its parent's tag.
    pub const STRUCT: i32 = 18;
}

/// A longer literal list is a constant of which only the length is known.
const MOST_LITERAL_PAIRS: usize = 24;

impl Terms {
    pub fn make(&self, made: Made, parts: &[Term]) -> Term {
        self.intern(Op::Make(made), parts)
    }

    pub fn list(&self, items: &[Term], tail: Term) -> Term {
        items.iter().rfold(tail, |tail, &item| self.make(Made::Pair, &[item, tail]))
    }

    pub fn field(&self, made: Made, index: usize, whole: Term) -> Term {
        self.build(Op::Field(made, index), &[whole])
    }

    pub fn has_tag(&self, tags: Tags, value: Term) -> Term {
        self.build(Op::HasTag(tags), &[value])
    }

    pub fn length(&self, value: Term) -> Term {
        self.build(Op::Length, &[value])
    }

    /// `#t` or `#f`, as the formula holds.
    pub fn boolean(&self, formula: Term) -> Term {
        self.choose(formula, Term::TRUE, Term::FALSE)
    }

    /// The formula that a value is the [`Self::boolean`] of.
    pub fn as_boolean(&self, value: Term) -> Option<Term> {
        match (value, self.as_choice(value)) {
            (Term::TRUE | Term::FALSE, _) => Some(self.truth(value == Term::TRUE)),
            (_, Some([formula, Term::TRUE, Term::FALSE])) => Some(formula),
            _ => None,
        }
    }

    pub fn is_true(&self, value: Term) -> Term {
        self.not(self.equal(value, Term::FALSE))
    }

    pub fn is_values(&self, count: usize, value: Term) -> Term {
        let tag = tag::VALUES - count as i32;
        self.has_tag(if count == 1 { (tag::INTEGER, i32::MAX) } else { (tag, tag) }, value)
    }

    /// Whether `eq?`, `eqv?` and `equal?` all compare the value as the logic does.
    pub fn is_immediate(&self, value: Term) -> Term {
        self.any([self.has_tag((tag::CHAR, tag::SINGLETON), value), self.is(Kind::Fixnum, value)])
    }

    pub fn is(&self, kind: Kind, value: Term) -> Term {
        let among = |first, last| self.has_tag((first, last), value);
        let is = |tag| among(tag, tag);
        let property = |tags: Term| self.all([tags, self.build(Op::Has(Property::Kind(kind)), &[value])]);
        match kind {
            Kind::Number => among(tag::INTEGER, tag::COMPLEX),
            Kind::Real => among(tag::INTEGER, tag::NAN),
            Kind::Rational => among(tag::INTEGER, tag::BROKEN_FLOAT),
            Kind::Integer => among(tag::INTEGER, tag::WHOLE_FLOAT),
            Kind::ExactInteger | Kind::Natural | Kind::PositiveInteger | Kind::Fixnum | Kind::Byte => {
                let ((low, high), floor) = (integer_bounds(kind).unwrap_or_default(), self.floor(value));
                let low = low.map(|low| self.at_most(self.number(low), floor));
                let high = high.map(|high| self.at_most(floor, self.number(high)));
                self.all([is(tag::INTEGER)].into_iter().chain(low).chain(high))
            }
            Kind::Float => self.any([is(tag::WHOLE_FLOAT), among(tag::BROKEN_FLOAT, tag::NAN)]),
            Kind::ExactRational => self.any([is(tag::INTEGER), is(tag::FRACTION)]),
            Kind::Boolean => self.any([Term::TRUE, Term::FALSE].map(|truth| self.equal(value, truth))),
            Kind::False => self.equal(value, Term::FALSE),
            Kind::Null => self.equal(value, Term::NULL),
            Kind::Void => self.equal(value, Term::VOID),
            Kind::Eof => self.equal(value, Term::EOF),
            Kind::Absent => self.equal(value, Term::ABSENT),
            Kind::Pair => is(tag::PAIR),
            Kind::List => self.build(Op::IsList, &[value]),
            Kind::ListOf(_) => property(self.is(Kind::List, value)),
            Kind::Symbol => is(tag::SYMBOL),
            Kind::Keyword => is(tag::KEYWORD),
            Kind::Char => is(tag::CHAR),
            Kind::String => is(tag::STRING),
            Kind::MutableString => property(is(tag::STRING)),
            Kind::ImmutableString => self.all([is(tag::STRING), self.not(self.is(Kind::MutableString, value))]),
            Kind::Bytes => is(tag::BYTES),
            Kind::MutableBytes => property(is(tag::BYTES)),
            Kind::Vector => among(tag::FIXED_VECTOR, tag::MUTABLE_VECTOR),
            Kind::MutableVector => is(tag::MUTABLE_VECTOR),
            Kind::Procedure => self.any([is(tag::PROCEDURE), property(among(tag::OTHER, i32::MAX))]),
            Kind::Either(first, second) => self.any([self.is(*first, value), self.is(*second, value)]),
            Kind::Box
            | Kind::MutableBox
            | Kind::MutablePair
            | Kind::Hash
            | Kind::MutableHash
            | Kind::ImmutableHash
            | Kind::InputPort
            | Kind::OutputPort
            | Kind::Regexp
            | Kind::ByteRegexp
            | Kind::Path
            | Kind::Generator
            | Kind::Image => property(among(tag::OTHER, i32::MAX)),
        }
    }

    /// Whether a formula is about the kind of a value, and follows from the tags that one of some others allows that value.
    pub fn follows_from_tag(&self, formula: Term, known: &[Term]) -> bool {
        let is_denial = self.node(formula).op == Op::Not;
        let test = self.node(if is_denial { self.not(formula) } else { formula });
        let (first, last) = match test.op {
            Op::HasTag(tags) => tags,
            Op::IsList if is_denial => (tag::SINGLETON, tag::PAIR),
            _ => return false,
        };
        known.iter().map(|&fact| self.node(fact)).any(|fact| match fact.op {
            Op::HasTag((low, high)) if fact.operands == test.operands => {
                if is_denial {
                    high < first || last < low
                } else {
                    first <= low && high <= last
                }
            }
            _ => false,
        })
    }

    /// The tag of a term that shows it.
    pub fn plain_tag(&self, op: &Op) -> Option<i32> {
        match *op {
            Op::Integer => Some(tag::INTEGER),
            Op::Atom(tag, _) | Op::Make(Made::Struct(tag)) => Some(tag),
            Op::Constant(tag, _) => tag,
            Op::Make(Made::Pair) => Some(tag::PAIR),
            Op::Make(Made::Values(count)) => Some(tag::VALUES - count as i32),
            Op::Make(Made::Closure(_) | Made::Native(_)) => Some(tag::PROCEDURE),
            _ => None,
        }
    }

    pub(super) fn simplify_value(&self, op: &Op, operands: &[Term]) -> Option<Term> {
        let node = self.node(*operands.first()?);
        let (tag, parts) = (self.plain_tag(&node.op), &node.operands);
        let is_observer = match op {
            Op::HasTag(_) | Op::Floor | Op::Fraction | Op::Length | Op::IsList | Op::Field(..) => true,
            Op::Equal => matches!(self.node(operands[1]).op, Op::Atom(..)),
            _ => false,
        };
        Some(match (op, &node.op) {
            (_, Op::If) if is_observer => {
                let [yes, no] = [1, 2].map(|at| self.build(op.clone(), &[&[parts[at]], &operands[1..]].concat()));
                self.choose(parts[0], yes, no)
            }
            (Op::HasTag((first, last)), Op::Make(Made::Vector(_))) if parts[1] == Term::VOID => {
                self.truth((*first..=*last).contains(&tag::MUTABLE_VECTOR))
            }
            // A wrapper of a struct that is a procedure is still an instance.
            (Op::HasTag(_), Op::Make(Made::Wrapper(_)))
            | (Op::HasTag(_) | Op::Length | Op::IsList, Op::Make(Made::Vector(_))) => {
                self.build(op.clone(), &parts[..1])
            }
            (Op::HasTag((first, last)), _) => self.truth((*first..=*last).contains(&tag?)),
            (Op::Floor, Op::Integer) => parts[0],
            (Op::Floor, Op::Atom(_, number)) => self.number(*number),
            (Op::Fraction, Op::Integer) => self.number(0),
            (Op::Length, _) if operands[0] == Term::NULL => self.number(0),
            (Op::Length, Op::Make(Made::Pair)) => self.plus(self.length(parts[1]), self.number(1)),
            (Op::IsList, Op::Make(Made::Pair)) => self.is(Kind::List, parts[1]),
            (Op::IsList, _) if tag? != tag::PAIR => self.truth(operands[0] == Term::NULL),
            (Op::Field(Made::Struct(..), index), Op::Make(Made::Struct(..))) => *parts.get(*index)?,
            (Op::Field(made, index), Op::Make(own)) if made == own => parts[*index],
            (Op::Equal, _) => {
                let other = self.node(operands[1]);
                match (&node.op, &other.op) {
                    (Op::Integer, Op::Integer) => self.equal(parts[0], other.operands[0]),
                    (Op::Atom(..), Op::If) => self.simplify_value(op, &[operands[1], operands[0]])?,
                    (Op::Atom(..), Op::Atom(..) | Op::Make(_)) | (Op::Make(_), Op::Atom(..)) => Term::NO,
                    _ if tag? != self.plain_tag(&other.op)? => Term::NO,
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    fn numbered(&self, text: String) -> u32 {
        let mut constants = self.constants.borrow_mut();
        let next = constants.len() as u32;
        *constants.entry(text).or_insert(next)
    }

    /// A value that is the same wherever this name is used.
    pub fn named(&self, name: String, tag: Option<i32>) -> Term {
        self.intern(Op::Constant(tag, self.numbered(name)), &[])
    }

    pub(super) fn infinity(&self, is_positive: bool) -> Term {
        self.named(format!("infinity {is_positive}"), Some(tag::INFINITY))
    }

    pub fn datum(&self, datum: &Datum) -> Term {
        let atom = |tag, text: &String| self.intern(Op::Atom(tag, self.numbered(format!("{tag} {text}"))), &[]);
        let constant = |tag, facts: &dyn Fn(Term) -> Term| {
            let constant = self.named(format!("{datum:?}"), tag);
            let facts = facts(constant);
            self.facts.borrow_mut().insert(constant, facts);
            constant
        };
        let has_length = |length: usize| move |value| self.equal(self.length(value), self.number(length));
        match datum {
            Datum::Void => Term::VOID,
            Datum::Eof => Term::EOF,
            Datum::Boolean(truth) => self.boolean(self.truth(*truth)),
            Datum::Char(letter) => self.intern(Op::Atom(tag::CHAR, u32::from(*letter)), &[]),
            Datum::Symbol(text) => atom(tag::SYMBOL, text),
            Datum::Keyword(text) => atom(tag::KEYWORD, text),
            Datum::Number(Number::Small(integer)) => self.integer(self.number(*integer)),
            Datum::Number(Number::Big(integer)) => self.integer(self.number(integer.clone())),
            Datum::Number(Number::Float(float)) if let Some(floor) = FromPrimitive::from_f64(float.floor()) => {
                let tag = if float.fract() == 0.0 { tag::WHOLE_FLOAT } else { tag::BROKEN_FLOAT };
                let floor = self.number::<num_bigint::BigInt>(floor);
                constant(Some(tag), &|value| self.equal(self.floor(value), floor))
            }
            Datum::Number(Number::Float(float)) if float.is_infinite() => self.infinity(*float > 0.0),
            Datum::Number(_) => constant(None, &|value| self.has_tag((tag::FRACTION, tag::COMPLEX), value)),
            Datum::String(text) => constant(Some(tag::STRING), &has_length(text.chars().count())),
            Datum::Bytes(bytes) => constant(Some(tag::BYTES), &has_length(bytes.len())),
            Datum::Vector(items) => constant(Some(tag::FIXED_VECTOR), &has_length(items.len())),
            Datum::List(items) if items.len() <= MOST_LITERAL_PAIRS => {
                self.list(&items.iter().map(|item| self.datum(item)).collect::<Vec<_>>(), Term::NULL)
            }
            Datum::List(items) => constant(Some(tag::PAIR), &|value| {
                self.all([self.is(Kind::List, value), has_length(items.len())(value)])
            }),
            Datum::Dotted(..) => constant(Some(tag::PAIR), &|_| Term::YES),
            Datum::Box(_) | Datum::Regexp { .. } | Datum::ByteRegexp { .. } | Datum::Path(_) => {
                constant(Some(tag::OTHER), &|_| Term::YES)
            }
        }
    }
}
