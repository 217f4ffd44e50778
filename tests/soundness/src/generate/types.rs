//! The types that steer generation. They are a guide and no promise: many programs go wrong.

use std::fmt;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::literal::one_of;

/// A constructor and its arguments, written `pair.int.list.bool`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Type {
    pub(super) name: String,
    pub(super) parts: Vec<Type>,
}

/// What the capital letters of a production stand for.
pub(super) type Bindings = FxHashMap<String, Type>;

/// The type variable that stands only for types whose values [have an identity](Type::has_identity).
pub(super) const IDENTITY: &str = "R";

impl Type {
    pub(super) fn parse(text: &str) -> Type {
        Type::read(&mut text.split('.'))
    }

    fn read<'t>(words: &mut impl Iterator<Item = &'t str>) -> Type {
        let name = words.next().expect("a type is complete");
        let count = match name {
            "list" | "vector" | "box" | "hash" | "table" | "set" | "maybe" => 1,
            "promise" | "stream" | "sequence" | "parameter" | "object" => 1,
            "pair" => 2,
            _ => name.strip_prefix("fn").map_or(0, |arity| arity.parse::<usize>().expect("an arity") + 1),
        };
        Type { name: name.into(), parts: (0..count).map(|_| Type::read(words)).collect() }
    }

    pub(super) fn function(parameters: Vec<Type>, result: Type) -> Type {
        Type { name: format!("fn{}", parameters.len()), parts: [parameters, vec![result]].concat() }
    }

    /// The result and the parameters.
    pub(super) fn as_function(&self) -> Option<(&Type, &[Type])> {
        self.parts.split_last().filter(|_| self.name.starts_with("fn"))
    }

    pub(super) fn is_variable(&self) -> bool {
        self.name.starts_with(char::is_uppercase)
    }

    pub(super) fn is_struct(&self) -> bool {
        self.name.starts_with("record")
    }

    /// Whether its values are data that can be written down.
    pub(super) fn is_plain(&self) -> bool {
        let is_plain = self.as_function().is_none()
            && !self.is_struct()
            && !matches!(&*self.name, "hash" | "table" | "set" | "void" | "sealed")
            && !matches!(&*self.name, "promise" | "stream" | "sequence" | "parameter" | "object");
        is_plain && self.parts.iter().all(Type::is_plain)
    }

    /// Whether its values are objects, so that `eq?` asks more of them than `equal?` does.
    pub(super) fn has_identity(&self) -> bool {
        self.is_struct() || (!self.parts.is_empty() && self.name != "maybe")
    }

    /// Racket checks the contracts of mutable data as it prints, and scvc does not.
    pub(super) fn is_printed_alike(&self) -> bool {
        self.is_plain() && !matches!(&*self.name, "vector" | "box") && self.parts.iter().all(Type::is_printed_alike)
    }

    pub(super) fn fits(&self, wanted: &Type) -> bool {
        let rank =
            |kind: &Type| ["int", "integer", "real", "number", "mixed"].iter().position(|name| *name == kind.name);
        match (&*self.name, &*wanted.name) {
            _ if self == wanted => true,
            ("float", _) => rank(wanted) >= Some(2),
            ("string" | "symbol" | "bool", "mixed") => true,
            ("list", "list") | ("pair", "pair") | ("maybe", "maybe") => {
                self.parts.iter().zip(&wanted.parts).all(|(own, wanted)| own.fits(wanted))
            }
            (_, "maybe") => self.fits(&wanted.parts[0]),
            _ => rank(self).is_some() && rank(self) <= rank(wanted),
        }
    }

    /// Whether this pattern can be exactly that type, with what that makes of its variables.
    pub(super) fn matches(&self, actual: &Type, bindings: &mut Bindings) -> bool {
        if self.is_variable() {
            return (self.name != IDENTITY || actual.has_identity())
                && bindings.entry(self.name.clone()).or_insert_with(|| actual.clone()) == actual;
        }
        self.name == actual.name
            && self.parts.iter().zip(&actual.parts).all(|(own, actual)| own.matches(actual, bindings))
    }

    pub(super) fn substituted(&self, bindings: &Bindings) -> Type {
        bindings.get(&self.name).cloned().unwrap_or_else(|| Type {
            name: self.name.clone(),
            parts: self.parts.iter().map(|part| part.substituted(bindings)).collect(),
        })
    }

    pub(super) fn random(random: &mut Rng, structs: usize, depth: usize) -> Type {
        let wrap = |name: &str, count, random: &mut Rng| Type {
            name: name.into(),
            parts: (0..count).map(|_| Type::random(random, structs, depth - 1)).collect(),
        };
        match random.u32(..if depth == 0 { 66 } else { 112 }) {
            0..30 => Type::parse("int"),
            30..41 => Type::parse("real"),
            41..45 => Type::parse("integer"),
            45..48 => Type::parse("float"),
            48..50 => Type::parse("number"),
            50..55 => Type::parse("mixed"),
            55..57 => Type::parse("bool"),
            57..59 => Type::parse("symbol"),
            59..62 => Type::parse("string"),
            62..66 if structs > 0 => Type::parse(&format!("record{}", random.usize(..structs))),
            62..66 => Type::parse("int"),
            66..78 => wrap("list", 1, random),
            78..81 => wrap("pair", 2, random),
            81..85 => wrap("vector", 1, random),
            85..89 => wrap("box", 1, random),
            89..90 => wrap("hash", 1, random),
            90..93 => wrap("maybe", 1, random),
            93..97 => wrap("fn0", 1, random),
            97..98 => wrap("hash", 1, random),
            98..100 => wrap("table", 1, random),
            100..101 => Type::parse("set.int"),
            101..105 => wrap(one_of(random, &["promise", "stream", "sequence", "parameter"]), 1, random),
            105..106 => wrap("object", 1, random),
            _ => wrap("fn1", 2, random),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.name)?;
        self.parts.iter().try_for_each(|part| write!(out, ".{part}"))
    }
}
