//! Procedures, and which calls they accept.

use std::rc::Rc;

use scvc_core::{Arrow, Clause, Keyword, Lambda};
use scvc_scalars::ArityMask;

use super::contract::Wrapper;
use super::environment::Environment;
use super::object::Object;
use super::{Arguments, Machine, Result, Value};

pub enum Procedure<'p> {
    Closure {
        lambda: &'p Lambda,
        environment: Environment<'p>,
        /// The serial number to answer with, if not the object's own.
        identity: Option<u64>,
    },
    /// Written in Rust by whoever drives the machine.
    Foreign(Signature<'p>, Foreign<'p>),
    /// A procedure under a contract.
    Monitored(Wrapper<'p>),
    /// What `Op::Wrap` makes.
    Replaced { original: Value<'p>, stand_in: Value<'p>, checks: Value<'p> },
}

type Foreign<'p> = Rc<dyn Fn(&mut Machine<'p>, Arguments<'p>) -> Result<'p> + 'p>;

/// One way to call a procedure.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature<'p> {
    pub required: usize,
    pub optional: usize,
    pub rest: bool,
    /// Each with whether it is required.
    pub keywords: Vec<(&'p str, bool)>,
    /// Whether it takes all other keywords too.
    pub any_keywords: bool,
}

fn keywords_of<T>(keywords: &[Keyword<T>]) -> Vec<(&str, bool)> {
    keywords.iter().map(|keyword| (keyword.keyword.as_str(), keyword.required)).collect()
}

impl<'p> From<&'p Clause> for Signature<'p> {
    fn from(clause: &'p Clause) -> Self {
        let (required, optional) = (clause.required.len(), clause.optional.len());
        Signature {
            required,
            optional,
            rest: clause.rest.is_some(),
            keywords: keywords_of(&clause.keywords),
            any_keywords: false,
        }
    }
}

impl<'p> From<&'p Arrow> for Signature<'p> {
    fn from(arrow: &'p Arrow) -> Self {
        let (required, optional) = (arrow.required.len(), arrow.optional.len());
        Signature {
            required,
            optional,
            rest: arrow.rest.is_some(),
            keywords: keywords_of(&arrow.keywords),
            any_keywords: false,
        }
    }
}

impl<'p> Signature<'p> {
    pub fn exactly(required: usize) -> Self {
        Signature { required, ..Signature::default() }
    }

    pub(super) fn accepts_count(&self, count: usize) -> bool {
        count >= self.required && (self.rest || count <= self.required + self.optional)
    }

    pub(super) fn accepts(&self, arguments: &Arguments) -> bool {
        self.accepts_count(arguments.positional.len())
            && self.unexpected_keyword(arguments).is_none()
            && self.missing_keyword(arguments).is_none()
    }

    pub(super) fn unexpected_keyword<'a>(&self, arguments: &Arguments<'a>) -> Option<&'a str> {
        let mut given = arguments.keywords.iter().map(|(keyword, _)| *keyword);
        given.find(|given| !self.any_keywords && self.keywords.iter().all(|(keyword, _)| keyword != given))
    }

    pub(super) fn missing_keyword(&self, arguments: &Arguments) -> Option<&'p str> {
        let is_given = |wanted: &str| arguments.keywords.iter().any(|(keyword, _)| *keyword == wanted);
        self.keywords.iter().find(|(keyword, required)| *required && !is_given(keyword)).map(|(keyword, _)| *keyword)
    }

    /// Whether it takes every combination of keywords that `other` does.
    fn covers_keywords(&self, other: &Signature) -> bool {
        other
            .keywords
            .iter()
            .all(|(theirs, _)| self.any_keywords || self.keywords.iter().any(|(ours, _)| ours == theirs))
            && self.keywords.iter().all(|&(ours, required)| !required || other.keywords.contains(&(ours, true)))
    }
}

impl<'p> From<Procedure<'p>> for Value<'p> {
    fn from(procedure: Procedure<'p>) -> Self {
        Value::Procedure(Object::new(procedure))
    }
}

impl Procedure<'_> {
    pub(super) fn identity(&self) -> Option<u64> {
        if let Procedure::Closure { identity, .. } = self { *identity } else { None }
    }
}

impl<'p> Value<'p> {
    pub fn foreign(
        signature: Signature<'p>,
        body: impl Fn(&mut Machine<'p>, Arguments<'p>) -> Result<'p> + 'p,
    ) -> Self {
        Procedure::Foreign(signature, Rc::new(body)).into()
    }

    /// The procedure or container behind all wrappers, or else the value itself.
    pub fn unwrapped(&self) -> &Value<'p> {
        let mut value = self.unguarded();
        while let Value::Procedure(procedure) = value {
            match &**procedure {
                Procedure::Monitored(wrapper) if wrapper.takes_anything() => break,
                Procedure::Monitored(Wrapper { inner, .. }) | Procedure::Replaced { original: inner, .. } => {
                    value = inner
                }
                Procedure::Closure { .. } | Procedure::Foreign(..) => break,
            }
        }
        value
    }

    /// The code of a closure, however it is wrapped.
    pub fn lambda(&self) -> Option<&'p Lambda> {
        let Value::Procedure(procedure) = self.unwrapped() else { return None };
        if let Procedure::Closure { lambda, .. } = **procedure { Some(lambda) } else { None }
    }

    pub(super) fn is_struct_predicate(&self) -> bool {
        let Value::Procedure(procedure) = self else { return false };
        matches!(**procedure, Procedure::Closure { lambda, .. } if lambda.is_struct_predicate)
    }

    pub(super) fn procedure_name(&self) -> Option<&'p str> {
        match self.unwrapped() {
            Value::Contract(compound) => compound.is_flat().then_some("flat-contract"),
            _ => self.lambda()?.name.as_deref(),
        }
    }

    /// The ways to call it. What is not a procedure has none.
    pub fn signatures(&self) -> Vec<Signature<'p>> {
        match self.unwrapped() {
            Value::Contract(compound) if compound.is_flat() => vec![Signature::exactly(1)],
            Value::Procedure(procedure) if let Procedure::Monitored(_) = &**procedure => {
                vec![Signature { rest: true, any_keywords: true, ..Signature::default() }]
            }
            Value::Procedure(procedure) if let Procedure::Foreign(signature, _) = &**procedure => {
                vec![signature.clone()]
            }
            _ => self.lambda().iter().flat_map(|lambda| &lambda.clauses).map(Signature::from).collect(),
        }
    }

    /// Whether it is a procedure that accepts every call that `wanted` describes.
    pub(super) fn covers(&self, wanted: &Signature) -> bool {
        let mut ways = self.signatures();
        ways.retain(|way| way.covers_keywords(wanted));
        let fixed = |way: &Signature| way.required + way.optional;
        let beyond_all = ways.iter().map(fixed).fold(fixed(wanted), usize::max) + 1;
        let most = if wanted.rest { beyond_all } else { fixed(wanted) };
        (wanted.required..=most).all(|count| ways.iter().any(|way| way.accepts_count(count)))
    }

    pub(super) fn arity_mask(&self) -> ArityMask {
        let counts = |way: &Signature| (way.required, (!way.rest).then_some(way.required + way.optional));
        ArityMask::of(self.signatures().iter().map(counts))
    }
}
