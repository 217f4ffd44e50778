//! Which calls a procedure accepts.

use rustc_hash::FxHashMap;
use scvc_core::monitor::Calls;
use scvc_scalars::{ArityMask, Number};

use super::Signature;
use crate::domain::{AbstractValue, Kinds, Predicate, Range};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Path, Value};

/// Whether something may be so, and whether it may not.
type Possible = [bool; 2];

/// Whether every call that `wanted` takes is taken by one of `own`.
pub fn covers(own: &[Signature], wanted: &Signature) -> bool {
    let beyond_all = own.iter().map(Signature::fixed).max().unwrap_or(0).max(wanted.fixed()) + 1;
    let mut counts = wanted.required..=if wanted.has_rest { beyond_all } else { wanted.fixed() };
    counts.all(|count| own.iter().any(|own| own.takes_count(count) && own.takes_keywords_of(wanted)))
}

impl<'p> Engine<'p> {
    /// What a procedure surely accepts. A wrapper may accept more, as the procedure inside it does.
    pub fn signatures(&self, constructor: Constructor) -> Vec<Signature<'p>> {
        match constructor {
            Constructor::Closure(site) => {
                self.outline.functions[&site].lambda.clauses.iter().map(Signature::of_clause).collect()
            }
            Constructor::Wrapper(_, site) => match self.outline.calls(site) {
                Calls::Listed(cases, _) => cases.iter().map(|case| Signature::of(&case.signature)).collect(),
                Calls::Forwarded { .. } => Vec::new(),
            },
            made if made.is_flat() == Some(true) => vec![Signature::exactly(1)],
            _ => Vec::new(),
        }
    }

    fn address_accepts(&mut self, address: Address, wanted: &Signature, seen: &mut Vec<Address>) -> Possible {
        let constructor = self.store.constructor(address);
        if covers(&self.signatures(constructor), wanted) {
            return [true, false];
        }
        match constructor {
            Constructor::Closure(_) | Constructor::Unknown(Kinds::CONTRACT) => [false, true],
            Constructor::Contract(..) if constructor.is_flat().is_some() => [false, true],
            Constructor::Forwarder(_, site)
                if let Calls::Forwarded { any_arity: true, .. } = self.outline.calls(site) =>
            {
                [true, false]
            }
            Constructor::Wrapper(..) | Constructor::Forwarder(..) if seen.contains(&address) => [false, false],
            Constructor::Wrapper(..) | Constructor::Forwarder(..) => {
                seen.push(address);
                let inner = self.read_field(address, 0).clone();
                self.abstraction_accepts(&inner, wanted, seen)
            }
            _ => [true, true],
        }
    }

    fn abstraction_accepts(
        &mut self,
        abstraction: &AbstractValue,
        wanted: &Signature,
        seen: &mut Vec<Address>,
    ) -> Possible {
        if is_marked(abstraction, wanted) {
            return [true, false];
        }
        let each = Address::all(abstraction, Kinds::CALLABLE | Kinds::STRUCT)
            .map(|address| self.address_accepts(address, wanted, seen));
        each.fold([false, false], |all, one| [all[0] || one[0], all[1] || one[1]])
    }

    /// The path on which a value is a procedure that accepts all that `wanted` takes, and the other.
    pub fn test_covers(&mut self, mut path: Path, value: Value, wanted: &Signature) -> [Option<Path>; 2] {
        let is_wrapper = |made| {
            matches!(made, Constructor::Wrapper(..) | Constructor::Forwarder(..))
                && !covers(&self.signatures(made), wanted)
        };
        let looks_inside = Address::all(self.abstraction(&path, value), Kinds::PROCEDURE)
            .any(|address| is_wrapper(self.store.constructor(address)));
        let abstraction = if looks_inside {
            self.generalize(&mut path, value, self.label())
        } else {
            self.abstraction(&path, value).clone()
        };
        if is_marked(&abstraction, wanted) {
            return [Some(path), None];
        }
        let answers: FxHashMap<Address, Possible> = Address::all(&abstraction, Kinds::CALLABLE)
            .map(|address| (address, self.address_accepts(address, wanted, &mut Vec::new())))
            .collect();
        let possible = |abstraction: &AbstractValue, side: usize| {
            let is_ruled_out = |id| !answers[&Address(id)][side];
            abstraction.retain(|member| !Kinds::CALLABLE.contains(member.kind()) || !is_ruled_out(member.id))
        };
        let instances = self.client_instances(&abstraction).marked(Predicate::Procedure, true);
        let (mut yes, no) =
            (possible(&abstraction.only(Kinds::CALLABLE), 0).join(&instances), possible(&abstraction, 1));
        let is_open = !instances.is_empty() || answers.values().any(|&answer| answer == [true, true]);
        if is_open && wanted.keywords.is_empty() {
            yes = (wanted.required..=wanted.fixed())
                .fold(yes, |abstraction, count| abstraction.marked(Predicate::Accepts(count as u32), true));
        }
        self.fork(path, value, yes, no)
    }

    /// What `procedure-arity-mask` gives, if the value is one of some plain functions.
    pub fn arity_masks(&self, path: &Path, procedure: Value) -> Option<AbstractValue> {
        let constructors = self.store.constructors(self.abstraction(path, procedure), Kinds::CALLABLE | Kinds::STRUCT);
        constructors.into_iter().try_fold(AbstractValue::default(), |all, made| {
            let clauses = self.signatures(made);
            let is_plain = matches!(made, Constructor::Closure(_)) && clauses.iter().all(|own| own.keywords.is_empty());
            match ArityMask::of(clauses.iter().map(|own| (own.required, (!own.has_rest).then(|| own.fixed())))) {
                ArityMask(Number::Small(mask)) if is_plain => {
                    Some(all.join(&AbstractValue::number(Kinds::EXACT_INTEGER, Range::integer(mask.into()))))
                }
                _ => None,
            }
        })
    }

    pub fn test_accepts(&mut self, path: Path, value: Value, count: usize) -> [Option<Path>; 2] {
        self.test_covers(path, value, &Signature::exactly(count))
    }
}

/// Whether an earlier test has shown that the value accepts all that `wanted` takes.
fn is_marked(abstraction: &AbstractValue, wanted: &Signature) -> bool {
    let is_known = |count: usize| abstraction.answer(Predicate::Accepts(count as u32)) == Some(true);
    !wanted.has_rest && wanted.keywords.is_empty() && (wanted.required..=wanted.fixed()).all(is_known)
}
