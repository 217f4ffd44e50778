//! Generates programs whose checks barely hold or barely fail.
//!
//! Random contracts on random code are nearly always plainly true or plainly false, and test little.
//! So each program is written twice with the same choices. The first draft has loose contracts and
//! reports the values that pass each place. The second has contracts and checks cut to those values.

mod contract;
mod describe;
mod expression;
mod fit;
mod function;
mod invariants;
mod literal;
mod module;
mod program;
mod types;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use contract::{RULES, Rule};
use expression::{CONTROL, GRAMMAR, Production};
use fastrand::Rng;
pub use invariants::generate_invariant;
use rustc_hash::FxHashMap;
use scvc_core::{Program, VarId};
use scvc_eval::{Host, Machine, Value};
use scvc_scalars::Datum;
use types::Type;

use crate::Subject;

const INPUTS_PER_PROGRAM: usize = 10;
const FUEL: u64 = 50_000;
const SAMPLES_PER_PLACE: usize = 200;
/// One program in so many has continuations, generators, marks and threads.
const CONTROL_EVERY: u64 = 5;

/// The function to which a first draft reports a place and a value.
const OBSERVER: &str = "observe";

/// The values at each watched place.
type Seen = FxHashMap<usize, Vec<Datum>>;

#[derive(Clone)]
struct Variable {
    name: String,
    kind: Type,
    assignable: bool,
}

struct Generator<'s> {
    /// For the choices that both drafts share.
    random: Rng,
    /// For contracts and checks.
    fitting: Rng,
    /// Absent in the first draft.
    seen: Option<&'s Seen>,
    /// The share of checks that are cut to fail.
    harshness: f32,
    handles_errors: bool,
    /// Whether functions are asked about their identity. Then each `λ` captures a variable, since Racket leaves open
    /// whether one that captures nothing is the same object each time.
    compares_functions: bool,
    /// Whether data that may be immutable is asked about its identity. Racket leaves open whether a contract copies
    /// such data, so the program is then not portable.
    compares_data: bool,
    /// Whether each module is a file.
    has_files: bool,
    /// Whether Racket must agree. It may run a predicate more often, which shows if that has an effect.
    portable: bool,
    grammar: Vec<Production>,
    contracts: Vec<Rule>,
    structs: Vec<(String, Vec<Type>)>,
    scope: Vec<Variable>,
    names: usize,
    watches: usize,
}

impl<'s> Generator<'s> {
    fn new(seed: u64, seen: Option<&'s Seen>) -> Self {
        let mut random = Rng::with_seed(seed);
        let (fitting, harshness, handles_errors) = (random.fork(), 0.1 + 0.6 * random.f32(), random.u32(..3) > 0);
        let has_control = seed % CONTROL_EVERY == CONTROL_EVERY - 1;
        Generator {
            compares_functions: random.bool(),
            compares_data: random.bool(),
            has_files: random.bool(),
            random,
            fitting,
            seen,
            harshness: if seen.is_some() { harshness } else { 0.0 },
            handles_errors,
            portable: true,
            grammar: GRAMMAR.iter().chain(CONTROL.iter().filter(|_| has_control)).cloned().collect(),
            contracts: RULES.clone(),
            structs: Vec::new(),
            scope: Vec::new(),
            names: 0,
            watches: 0,
        }
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }
}

/// The same seed always gives the same program and inputs.
pub fn generate(seed: u64) -> Subject {
    let mut first = Generator::new(seed, None);
    let (source, kinds) = first.program();
    let mut input =
        || kinds.iter().filter_map(|kind| literal::datum(kind, &mut first.random)).collect::<Vec<_>>().join(" ");
    let inputs = (0..INPUTS_PER_PROGRAM).map(|_| input()).collect();
    let draft =
        Subject { name: format!("generated-{seed}.sch"), source, inputs, fuel: FUEL, seconds: 2, ..Subject::default() };
    let seen = draft.expand().map(|program| observe(&draft, &program)).unwrap_or_default();
    let mut second = Generator::new(seed, Some(&seen));
    let (source, _) = second.program();
    // Racket 8.7 lets the empty list through this contract.
    let portable = second.portable && !second.compares_data && !source.contains("(non-empty-listof any/c)");
    Subject { source, portable, ..draft }
}

struct Observer {
    /// For each variable, whether it is the observer's first parameter, or its second.
    roles: Vec<(bool, bool)>,
    place: Cell<usize>,
    seen: RefCell<Seen>,
}

impl<'p> Host<'p> for Observer {
    fn bound(&self, variable: VarId, value: &Value<'p>) {
        match (self.roles[variable.index()], value) {
            ((true, _), Value::Small(place, _)) => self.place.set(*place as usize),
            ((_, true), _) if let Some(sample) = value.to_datum(&mut 40).filter(is_short) => {
                let mut seen = self.seen.borrow_mut();
                let samples = seen.entry(self.place.get()).or_default();
                samples.extend((samples.len() < SAMPLES_PER_PLACE).then_some(sample));
            }
            _ => {}
        }
    }
}

fn is_short(sample: &Datum) -> bool {
    sample.to_string().len() < 200
}

fn observe(draft: &Subject, program: &Program) -> Seen {
    let (place, value) = (format!("{OBSERVER}-place"), format!("{OBSERVER}-value"));
    let roles = program.variables.iter().map(|variable| (variable.name == place, variable.name == value)).collect();
    let observer = Rc::new(Observer { roles, place: Cell::new(0), seen: RefCell::default() });
    for input in &draft.inputs {
        Machine::new(program, &draft.settings(input), observer.clone()).run();
    }
    observer.seen.take()
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;
    use scvc_syntax::expand::catalogue;

    use super::*;

    /// What the catalogue does not list: the options of contract forms, and the ways to observe identity.
    const OTHER_WORDS: &str = "#:exists #:forall #:unprotected-submodule rename #:pre #:post #:pre/desc #:post/desc \
        #:pre/name #:post/name #:post-cond #:rest #:result #:results #:freevar #:inv #:lazy #:depends-on-state \
        #:flat #:chaperone #:impersonator #:flat? #:immutable #:eager #:kind #:min-count nelistof object-contract ->m ->*m case->m ->dm \
        eq? eqv? remq remv memq memv assq assv hasheq hasheqv make-hasheq seteq eq-hash-code \"m2.rkt\"";

    #[test]
    fn every_contract_form_and_identity_test_is_generated() {
        let is_wanted = |entry: &catalogue::Entry| match entry.library {
            Some("racket/contract/combinator") => entry.name.starts_with("make-") && !entry.name.contains("exn:"),
            Some(library) if library.starts_with("racket/contract") => !entry.name.contains("exn:"),
            Some(library) => {
                entry.name.ends_with("/c") && !library.starts_with("data/") && !library.starts_with("syntax/")
            }
            None => false,
        };
        let names = catalogue::entries().into_iter().filter(is_wanted).map(|entry| entry.name);
        let mut missing: FxHashSet<_> = names.chain(OTHER_WORDS.split(' ')).collect();
        let seen: Seen = (0..100).map(|place| (place, vec![Datum::Number(scvc_scalars::Number::Small(0))])).collect();
        for seed in 0..3000 {
            let (source, _) = Generator::new(seed, Some(&seen)).program();
            source.split(|char| " \n()[]".contains(char)).for_each(|word| _ = missing.remove(word));
            if missing.is_empty() {
                break;
            }
        }
        assert!(missing.is_empty(), "never generated: {missing:?}");
    }
}
