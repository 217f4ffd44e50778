//! What each row of the table claims, against what its implementation does.
//!
//! The verifier believes the table. So each row is applied to operands of many kinds, and whenever it
//! gives a result, the result, its length, what was stored and what was changed must be as claimed.

use std::rc::Rc;

use scvc_core::table::{self, Effect, Kind, Length, Primitive, Requirement, Yield};
use scvc_core::{Operator, Program, VarId};
use scvc_eval::{Container, Ending, Machine, Settings, Stop, Value};
use scvc_scalars::Number;
use scvc_scalars::print::Style;
use scvc_syntax::expand;

/// A function that makes fresh operands. Those of one kind come together, the most ordinary first.
const SAMPLES: &str = r#"#lang racket
(define (samples)
  (list 1 0 2 3 255 -1 -7 955 (- (expt 2 60) 1) (- (expt 2 60)) (expt 2 64) (- (expt 10 400)) 1/3 -5/2 (expt 10 -400)
        2.0 0.0 -0.0 0.5 -3.5 1e300 +inf.0 -inf.0 +nan.0 +i -1.5+2.0i 0.0+0.0i
        #t #f #\a #\ß #\nul 'error 'a '#:k (void) eof car (λ (a #:k k) a)
        "a b" "" (string #\ß #\a) "12" "~a" "~x" "(" #"ab" (bytes 255) #rx"a*" #px"(x)?(\\w)" #rx#"." (string->path "p")
        '() '(1 2 3) '(#\a #\b) '("a" "b") '("a" #f) '(1 . 2) (list (box 1) car)
        (vector 1 'a) (vector) #(#\a) (box 1) '#&a (mcons 1 'a)
        (make-hash '((1 . a) ("" . 2))) (hash 1 'a 'a 2) (hasheq) (make-hasheqv)
        (open-input-string "(1 \"a\") λ\n") (open-input-string "") (open-output-string) (make-pseudo-random-generator)))
"#;

/// How many choices of operands a row is tried with, at most.
const TRIALS: usize = 1500;

struct Bench<'p> {
    machine: Machine<'p>,
    samples: Value<'p>,
}

/// One use of a row, and what its operands held before it.
struct Use<'p> {
    operands: Vec<Value<'p>>,
    contents: Vec<Contents<'p>>,
}

#[derive(Clone, Default)]
struct Contents<'p> {
    keys: Vec<Value<'p>>,
    elements: Vec<Value<'p>>,
}

impl<'p> Bench<'p> {
    fn new(program: &'p Program) -> Self {
        let mut machine = Machine::new(program, &Settings { memory: 1 << 24, ..Settings::default() }, Rc::new(()));
        assert!(program.modules.iter().all(|module| machine.instantiate(module).is_ok()));
        let variable = program.variables.iter().position(|variable| variable.name == "samples").unwrap();
        let samples = machine.global(VarId(variable as u32)).unwrap();
        Bench { machine, samples }
    }

    fn fresh(&mut self) -> Vec<Value<'p>> {
        self.machine.refuel(1_000_000);
        self.machine.call(&self.samples, Vec::new()).ok().unwrap().elements().cloned().collect()
    }

    fn apply(&mut self, row: &'static Primitive, operands: &[Value<'p>]) -> Result<Value<'p>, Stop<'p>> {
        self.machine.refuel(100_000);
        self.machine.operate(None, Operator::Primitive(row), operands.to_vec())
    }

    fn contents(&mut self, value: &Value<'p>) -> Contents<'p> {
        if value.is(Kind::Hash) {
            let entries = self.apply(table::find("hash->list").unwrap(), std::slice::from_ref(value)).ok().unwrap();
            let (keys, elements) = entries.elements().filter_map(halves).unzip();
            return Contents { keys, elements };
        }
        let cells = value.as_cells().map(|cells| cells.items.borrow().clone());
        Contents { keys: Vec::new(), elements: cells.unwrap_or_else(|| value.elements().cloned().collect()) }
    }

    fn shown(&self, values: &[Value<'p>]) -> Vec<String> {
        values.iter().map(|value| self.machine.show(value, Style::Write)).collect()
    }

    fn is_within(&mut self, value: &Value<'p>, bound: Yield, used: &Use<'p>) -> bool {
        let is_among = |candidates: &[Value<'p>]| candidates.iter().any(|candidate| candidate.is_eqv(value));
        let small = if let Value::Small(small, _) = value { Some(*small) } else { None };
        match bound {
            Yield::Of(kind) => value.is(kind) && is_own(value, used),
            Yield::Data => is_own(value, used) && value.to_datum(&mut 1000).is_some(),
            Yield::Between(low, high) => small.is_some_and(|small| (low..=high).contains(&small)),
            Yield::Below(at) => {
                let is_less =
                    |limit: &Number| small.and_then(|small| limit.compare(&small.into())).is_some_and(|it| it.is_gt());
                value.is(Kind::Natural) && used.operands[at].as_number().is_some_and(|limit| is_less(&limit))
            }
            Yield::LengthOf(at) => small == Some(used.operands[at].length() as i64),
            Yield::Operand(at) => is_among(&used.operands[at..=at]),
            Yield::Operands => is_among(&used.operands),
            Yield::Element(&Yield::Operand(at)) => is_among(&used.contents[at].elements),
            Yield::Key(&Yield::Operand(at)) => is_among(&used.contents[at].keys),
            Yield::List(element) => {
                value.is(Kind::List) && value.elements().all(|it| self.is_within(it, *element, used))
            }
            Yield::Appended => {
                let built = used.contents[0]
                    .elements
                    .iter()
                    .rfold(used.operands[1].clone(), |rest, it| Value::cons(it.clone(), rest));
                self.machine.equal(value, &built)
            }
            Yield::Pair(first, second) => halves(value)
                .is_some_and(|(car, cdr)| self.is_within(&car, *first, used) && self.is_within(&cdr, *second, used)),
            Yield::New(kind, key, element) => {
                let Contents { keys, elements } = self.contents(value);
                value.is(kind)
                    && is_own(value, used)
                    && keys.iter().all(|it| self.is_within(it, *key, used))
                    && elements.iter().all(|it| self.is_within(it, *element, used))
            }
            Yield::Either(first, second) => self.is_within(value, *first, used) || self.is_within(value, *second, used),
            // No sample carries a descriptor. The programs in `tests/structs` answer for those that do.
            Yield::Nothing | Yield::Carrier => false,
            // The verifier's own tests and the soundness net answer for its rules.
            Yield::ByRule => true,
            Yield::Element(_) | Yield::Key(_) | Yield::Tail(_) => panic!("this test cannot judge {bound:?} yet"),
        }
    }

    /// Whether all that is new in the first operand is what the row says it stores.
    fn stored_as_claimed(&mut self, row: &Primitive, used: &Use<'p>) -> bool {
        let Some(target) = used.operands.first() else { return true };
        let (key, element) = row.stores.map_or((Yield::Nothing, Yield::Nothing), |store| (store.key, store.element));
        let Contents { keys, elements } = self.contents(target);
        let mut is_old_or = |it: &Value<'p>, old, new| self.is_within(it, old, used) || self.is_within(it, new, used);
        keys.iter().all(|it| is_old_or(it, Yield::Key(&Yield::Operand(0)), key))
            && elements.iter().all(|it| is_old_or(it, Yield::Element(&Yield::Operand(0)), element))
    }

    /// Whether the row gave a result, or else which claim it broke.
    fn trial(&mut self, row: &'static Primitive, operands: Vec<Value<'p>>) -> Result<bool, String> {
        let used = Use { contents: operands.iter().map(|operand| self.contents(operand)).collect(), operands };
        let before = self.shown(&used.operands);
        let result = match self.apply(row, &used.operands) {
            Ok(result) => result,
            Err(stop) => {
                let may_fail =
                    row.effect == Effect::World || row.checks.iter().any(|it| !matches!(it, Requirement::Is(..)));
                return match self.machine.ending(stop) {
                    Ending::Raised { message, .. } if !may_fail => Err(format!("{before:?} raises {message}")),
                    _ => Ok(false),
                };
            }
        };
        let is_repeatable = |bench: &mut Self| {
            let again = bench.apply(row, &used.operands).ok().unwrap();
            !is_mutable(&result)
                | used.contents.iter().any(|it| it.elements.iter().any(|it| it.is_eqv(&result)))
                | matches!(row.gives, Yield::ByRule | Yield::Appended)
                && bench.shown(&[again]) == bench.shown(std::slice::from_ref(&result))
        };
        let claims = [
            ("result", self.is_within(&result, row.gives, &used)),
            ("length", has_length(&result, row.length, &used.operands)),
            ("store", self.stored_as_claimed(row, &used)),
            ("effect", row.effect >= Effect::Writes || self.shown(&used.operands) == before),
            ("purity", row.effect != Effect::Pure || is_repeatable(self)),
        ];
        match claims.into_iter().find(|(_, holds)| !holds) {
            Some((claim, _)) => Err(format!("{before:?} gives {:?}, against its {claim}", self.shown(&[result]))),
            None => Ok(true),
        }
    }

    /// How many of the trials gave a result.
    fn trials(&mut self, row: &'static Primitive) -> Result<usize, String> {
        let mut samples = self.fresh();
        let admitted = |operand: usize| -> Vec<usize> {
            let admits = |value: &Value| {
                row.checks
                    .iter()
                    .all(|it| !matches!(*it, Requirement::Is(at, kind) if at == operand && !value.is(kind)))
            };
            (0..samples.len()).filter(|&index| admits(&samples[index])).collect()
        };
        let choices: Vec<Vec<usize>> = (0..row.operands).map(admitted).collect();
        let all: usize = choices.iter().map(Vec::len).product();
        let mut results = 0;
        for trial in 0..all.min(TRIALS) {
            // A step that shares no factor with `all` visits each choice once, and in a mixed order.
            let mut rest = trial * 1_000_003 % all;
            let pick = |choice: &Vec<usize>| {
                let index = rest % choice.len();
                rest /= choice.len();
                samples[choice[index]].clone()
            };
            results += usize::from(self.trial(row, choices.iter().map(pick).collect())?);
            if row.effect >= Effect::Writes && trial % 16 == 0 {
                samples = self.fresh();
            }
        }
        Ok(results)
    }
}

fn halves<'p>(value: &Value<'p>) -> Option<(Value<'p>, Value<'p>)> {
    if let Value::Pair(pair) = value { Some((pair.car.clone(), pair.cdr.clone())) } else { None }
}

fn is_mutable(value: &Value) -> bool {
    let kinds = [
        Kind::MutableString,
        Kind::MutableBytes,
        Kind::MutableVector,
        Kind::MutableBox,
        Kind::MutablePair,
        Kind::MutableHash,
    ];
    kinds.into_iter().any(|kind| value.is(kind))
}

/// Whether it is no procedure, struct or mutable operand.
fn is_own<'p>(value: &Value<'p>, used: &Use<'p>) -> bool {
    let is_struct = value.as_cells().is_some_and(|cells| matches!(cells.container, Container::Struct(_)));
    !(is_struct || value.is(Kind::Procedure) || is_mutable(value) && used.operands.iter().any(|it| it.is_eqv(value)))
}

fn has_length(value: &Value, claim: Length, operands: &[Value]) -> bool {
    let count = |at: usize| if let Value::Small(count, _) = operands[at] { count as usize } else { usize::MAX };
    match claim {
        Length::Unknown => true,
        Length::Operand(at) => value.length() == count(at),
        Length::Like(at) => value.length() == operands[at].length(),
        Length::AtMost(at) => value.length() <= operands[at].length(),
        // What is appended to something other than a list is no list, and so has no length.
        Length::Sum if operands[0].is(Kind::List) && !operands[1].is(Kind::List) => !value.is(Kind::List),
        Length::Sum => value.length() == operands[0].length() + operands[1].length(),
        Length::Difference(end, start) => value.length() == count(end) - count(start),
        Length::Count => value.length() == operands.len(),
    }
}

#[test]
fn every_row_keeps_its_claims() {
    let program = expand::load_text("samples.rkt", SAMPLES).map_err(|rejected| rejected.to_string()).unwrap();
    let rows = table::SECTIONS.iter().filter(|(heading, _)| *heading != "Drawing").flat_map(|(_, rows)| *rows);
    let judge = |row: &'static Primitive| match Bench::new(&program).trials(row) {
        Err(fault) => Some(format!("{}: {fault}", row.name)),
        // The evaluator's world starts without files.
        Ok(0) if row.effect != Effect::World => Some(format!("{}: no sample suits it", row.name)),
        Ok(_) => None,
    };
    let faults: Vec<String> = rows.filter_map(judge).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_false_claim_is_caught() {
    let program = expand::load_text("samples.rkt", SAMPLES).map_err(|rejected| rejected.to_string()).unwrap();
    let row = |name| table::find(name).unwrap();
    let lies = [
        Primitive { gives: Yield::Of(Kind::Real), ..*row("%power") },
        Primitive { length: Length::Like(0), ..*row("string-upcase") },
        Primitive { effect: Effect::Pure, ..*row("symbol->string") },
        Primitive { effect: Effect::Reads, ..*row("hash-remove!") },
        Primitive { stores: None, ..*row("vector-set!") },
        Primitive { checks: &[Requirement::Is(0, Kind::Natural)], ..*row("%integer->char") },
    ];
    for lie in lies.map(|lie| &*Box::leak(Box::new(lie))) {
        assert!(Bench::new(&program).trials(lie).is_err(), "{}", lie.name);
    }
}
