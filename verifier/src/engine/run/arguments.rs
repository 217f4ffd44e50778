//! The arguments of a call, and matching them with parameters.

use scvc_core::Clause;

use crate::domain::Kinds;
use crate::engine::Engine;
use crate::engine::heap::{Path, Value};

#[derive(Clone, Debug, Default)]
pub struct Arguments<'p> {
    pub positional: Vec<Value>,
    /// One that a wrapper passes on may be absent, and is then not given.
    pub keywords: Vec<(&'p str, Value)>,
    /// A list of further arguments.
    pub more: Option<Value>,
    /// Whether unknown code makes the call, with any arguments that the callee takes.
    pub is_any: bool,
}

impl Arguments<'_> {
    pub fn of(positional: &[Value]) -> Self {
        Arguments { positional: positional.to_vec(), ..Arguments::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = Value> + '_ {
        self.positional.iter().copied().chain(self.keywords.iter().map(|keyword| keyword.1)).chain(self.more)
    }
}

/// The parameters of a clause or of a case of a wrapper: required, optional, keywords, and the rest.
#[derive(Clone, Debug)]
pub struct Signature<'p> {
    pub required: usize,
    pub optional: usize,
    /// Each with whether it is required.
    pub keywords: Vec<(&'p str, bool)>,
    pub has_rest: bool,
}

impl<'p> Signature<'p> {
    pub fn of_clause(clause: &'p Clause) -> Self {
        let (required, optional) = (clause.required.len(), clause.optional.len());
        let keywords = clause.keywords.iter().map(|keyword| (keyword.keyword.as_str(), keyword.required)).collect();
        Signature { required, optional, keywords, has_rest: clause.rest.is_some() }
    }

    pub fn of(signature: &'p scvc_core::Signature) -> Self {
        let keywords = signature.keywords.iter().map(|(keyword, required)| (keyword.as_str(), *required)).collect();
        Signature { required: signature.required, optional: signature.optional, keywords, has_rest: signature.rest }
    }

    pub fn exactly(required: usize) -> Self {
        Signature { required, optional: 0, keywords: Vec::new(), has_rest: false }
    }

    pub fn of_arguments(arguments: &Arguments<'p>) -> Self {
        let keywords = arguments.keywords.iter().map(|keyword| (keyword.0, true)).collect();
        Signature { required: arguments.positional.len(), optional: 0, keywords, has_rest: arguments.more.is_some() }
    }

    pub fn fixed(&self) -> usize {
        self.required + self.optional
    }

    pub fn takes_count(&self, count: usize) -> bool {
        count >= self.required && (self.has_rest || count <= self.fixed())
    }

    /// Whether it takes the keywords of every call that `other` takes.
    pub fn takes_keywords_of(&self, other: &Signature) -> bool {
        let is_given = |&(keyword, required): &(&str, bool)| !required || other.keywords.contains(&(keyword, true));
        self.keywords.iter().all(is_given)
            && other.keywords.iter().all(|given| self.keywords.iter().any(|own| own.0 == given.0))
    }

    /// If there are `more` arguments, there must be at least [`Self::fixed`] others.
    pub fn takes(&self, arguments: &Arguments) -> bool {
        let plain = self.keywords.is_empty() && arguments.keywords.is_empty();
        self.takes_count(arguments.positional.len())
            && (arguments.more.is_none() || self.has_rest)
            && (plain || self.takes_keywords_of(&Signature::of_arguments(arguments)))
    }
}

impl<'p> Engine<'p> {
    /// The cases for the length of `arguments.more`: in each, it is gone, or it is not empty and there
    /// are at least `wanted` other arguments.
    pub fn spread(&mut self, mut path: Path, arguments: &Arguments<'p>, wanted: usize) -> Vec<(Path, Arguments<'p>)> {
        let (mut cases, mut arguments) = (Vec::new(), arguments.clone());
        while let Some(list) = arguments.more.take() {
            let [empty, pair] = self.split(path, list, Kinds::NULL);
            cases.extend(empty.map(|path| (path, arguments.clone())));
            let Some(mut next) = pair else { return cases };
            if self.restrict(&mut next, list, Kinds::PAIR).is_none() {
                return cases;
            }
            path = next;
            if arguments.positional.len() >= wanted {
                arguments.more = Some(list);
                break;
            }
            let Some((first, rest)) = self.part(&mut path, list, 0).zip(self.part(&mut path, list, 1)) else {
                return cases;
            };
            arguments.positional.push(first);
            arguments.more = Some(rest);
        }
        cases.push((path, arguments));
        cases
    }

    /// The value of each parameter of a signature that takes the arguments.
    pub fn parameters(&mut self, path: &Path, signature: &Signature, arguments: &Arguments) -> Vec<Value> {
        let (given, further) = arguments.positional.split_at(arguments.positional.len().min(signature.fixed()));
        let mut values = given.to_vec();
        values.resize(signature.fixed(), Value::ABSENT);
        let keyword = |own: &(&str, bool)| {
            arguments.keywords.iter().find(|given| given.0 == own.0).map_or(Value::ABSENT, |given| given.1)
        };
        values.extend(signature.keywords.iter().map(keyword));
        if signature.has_rest {
            values.push(self.list(path, further, arguments.more.unwrap_or(Value::NULL)));
        }
        values
    }

    /// The way back: the calls that give the parameters these values.
    pub fn calls_with(
        &mut self,
        path: Path,
        signature: &Signature<'p>,
        values: &[Value],
    ) -> Vec<(Path, Arguments<'p>)> {
        let (positional, others) = values.split_at(signature.fixed());
        let keywords: Vec<_> = signature.keywords.iter().map(|own| own.0).zip(others.iter().copied()).collect();
        let call =
            |count: usize, more| Arguments { keywords: keywords.clone(), more, ..Arguments::of(&positional[..count]) };
        let (mut cases, mut path) = (Vec::new(), path);
        for (count, &value) in positional.iter().enumerate().skip(signature.required) {
            let [absent, given] = self.split(path, value, Kinds::ABSENT);
            cases.extend(absent.map(|path| (path, call(count, None))));
            let Some(given) = given else { return cases };
            path = given;
        }
        cases.push((path, call(positional.len(), others.last().copied().filter(|_| signature.has_rest))));
        cases
    }

    /// The cases for the keywords that may be absent. Each stays in doubt if the callee does not mind which it is,
    /// and otherwise one of its two cases is a call that the callee refuses. So there are few.
    pub fn settle_keywords(
        &mut self,
        mut path: Path,
        arguments: &Arguments<'p>,
        callee: &[Signature],
    ) -> Vec<(Path, Arguments<'p>)> {
        let (mut cases, mut arguments) = (Vec::new(), arguments.clone());
        arguments.keywords.retain(|given| self.kinds(&path, given.1) != Kinds::ABSENT);
        for given @ (keyword, value) in arguments.keywords.clone() {
            let all_have = |own| !callee.is_empty() && callee.iter().all(|signature| signature.keywords.contains(&own));
            if !self.kinds(&path, value).contains(Kinds::ABSENT) || all_have((keyword, false)) {
                continue;
            }
            let mut without = arguments.clone();
            without.keywords.retain(|own| *own != given);
            let [absent, present] = self.split(path, value, Kinds::ABSENT);
            let mut both = [absent.map(|path| (path, without)), present.map(|path| (path, arguments))];
            both.rotate_left(usize::from(all_have((keyword, true))));
            let [going_on, refused] = both;
            cases.extend(refused);
            let Some(going_on) = going_on else { return cases };
            (path, arguments) = going_on;
        }
        cases.push((path, arguments));
        cases
    }
}
