//! A check inside a shared definition of the prelude is the library's own, and no report lists it. So none may fail:
//! a function must test its arguments in its template, where the check belongs to the caller.
//!
//! Each function is called on the values of `tests/arguments/samples.rkt`. Calls that succeed are varied, so the search
//! gets past the first checks. `SEED` chooses the calls, and `TRIALS` says how many each function gets.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::rc::Rc;
use std::{env, fs, thread};

use scvc_core::{PartyId, Program, StructId, VarId};
use scvc_eval::{Arguments, Check, Container, Ending, Machine, Settings, Stop, Value};
use scvc_scalars::Exception;
use scvc_scalars::print::Style;
use scvc_syntax::expand::catalogue::{self, Entry, Sort};
use scvc_syntax::expand::{STACK_BYTES, load};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/arguments");

/// The indices of its optional keywords, and of the samples for all its keywords and then its other arguments.
#[derive(Clone)]
struct Call {
    keywords: Vec<usize>,
    samples: Vec<usize>,
}

struct Search<'p> {
    machine: Machine<'p>,
    tools: Vec<Value<'p>>,
    random: fastrand::Rng,
    /// The first line of each message from a check of the library's, with a call that gave it.
    faults: Vec<(String, String)>,
}

fn items<'p>(list: &Value<'p>) -> Vec<Value<'p>> {
    list.elements().cloned().collect()
}

fn setting(name: &str, usual: u64) -> u64 {
    env::var(name).map_or(usual, |text| text.parse().unwrap())
}

impl<'p> Search<'p> {
    fn new(program: &'p Program, name: &str) -> Self {
        let mut machine = Machine::new(program, &Settings { memory: 1 << 26, ..Settings::default() }, Rc::new(()));
        if let Err(stop) = program.modules.iter().try_for_each(|module| machine.instantiate(module)) {
            panic!("{:?}", machine.ending(stop));
        }
        let tools = items(&global(&machine, "tools"));
        let seed = name.bytes().fold(setting("SEED", 0), |seed, byte| seed.wrapping_mul(31).wrapping_add(byte.into()));
        Search { machine, tools, random: fastrand::Rng::with_seed(seed), faults: Vec::new() }
    }

    fn run(&mut self, function: &Value<'p>, arguments: impl Into<Arguments<'p>>) -> Result<Value<'p>, Stop<'p>> {
        self.machine.refuel(5000);
        self.machine.call(function, arguments)
    }

    fn samples(&mut self, indices: &[usize]) -> Option<Vec<Value<'p>>> {
        let makers = items(&self.tools[3]);
        indices.iter().map(|&index| self.run(&makers[index], Vec::new()).ok()).collect()
    }

    fn any_sample(&mut self) -> usize {
        self.random.usize(..self.tools[3].elements().count())
    }

    fn note(&mut self, stop: Stop<'p>, keywords: &[&str], call: &Call) {
        let Stop::Raise(raised) = &stop else { return };
        let is_unreported = match (self.machine.cause(raised), raised.as_cells().map(|cells| &cells.container)) {
            (Some(Check::Primitive(site, _)), _) => self.machine.program()[site].party == PartyId::LIBRARY,
            (None, Some(&Container::Struct(kind))) => {
                self.machine.program().inherits(kind, StructId::exception(Exception::Contract))
            }
            _ => false,
        };
        if is_unreported && let Ending::Raised { message, .. } = self.machine.ending(stop) {
            let heading = message.lines().next().unwrap_or_default().to_string();
            // No report counts a wrong number of values.
            if !heading.contains("result arity") && self.faults.iter().all(|(known, _)| *known != heading) {
                let values = Value::list(self.samples(&call.samples).unwrap_or_default());
                self.faults.push((heading, format!("{keywords:?} {}", self.machine.show(&values, Style::Write))));
            }
        }
    }

    /// Whether the call succeeds.
    fn attempt(&mut self, function: &Value<'p>, accepted: &[&'p str], call: &Call) -> Option<()> {
        let keywords: Vec<&str> = call.keywords.iter().map(|&index| accepted[index]).collect();
        let mut values = self.samples(&call.samples)?;
        self.run(&self.tools[1].clone(), values.clone()).ok()?;
        let positional = values.split_off(keywords.len());
        let arguments = Arguments { positional, keywords: keywords.iter().copied().zip(values).collect() };
        let results = self.run(function, arguments).map_err(|stop| self.note(stop, &keywords, call));
        for result in results.ok()?.into_values() {
            let argument = self.any_sample();
            let arguments = [vec![result], self.samples(&[argument])?].concat();
            if let Err(stop) = self.run(&self.tools[2].clone(), arguments) {
                self.note(stop, &keywords, call);
            }
        }
        Some(())
    }

    fn explore(&mut self, function: &Value<'p>) {
        let Ok(description) = self.run(&self.tools[0].clone(), vec![function.clone()]) else { return };
        let [required, accepted, counts] = [0, 1, 2].map(|index| items(&items(&description)[index]));
        let counts: Vec<usize> = counts.iter().map(|count| count.as_number().unwrap().to_f64() as usize).collect();
        let is_required = |&index: &usize| required.iter().any(|keyword| keyword.is_eqv(&accepted[index]));
        let keywords: Vec<usize> = (0..accepted.len()).filter(is_required).collect();
        let accepted: Vec<&str> = accepted.iter().map(|it| &self.machine.show(it, Style::Write).leak()[2..]).collect();
        let mut successes: Vec<Call> = Vec::new();
        for _ in 0..setting("TRIALS", 150) {
            let call = match self.random.choice(&successes).filter(|_| self.random.u8(..5) > 0) {
                Some(call) => self.varied(call.clone(), accepted.len(), &counts),
                None => {
                    let Some(count) = self.random.choice(&counts[..counts.len().min(3)]) else { return };
                    let samples = (0..keywords.len() + count).map(|_| self.any_sample()).collect();
                    Call { keywords: keywords.clone(), samples }
                }
            };
            if self.attempt(function, &accepted, &call).is_some() && !call.samples.is_empty() {
                successes.push(call);
            }
        }
    }

    /// Adds a keyword, adds an argument, or changes one.
    fn varied(&mut self, mut call: Call, accepted: usize, counts: &[usize]) -> Call {
        let (sample, keyword) = (self.any_sample(), self.random.choice(0..accepted));
        match (self.random.u8(..4), keyword.map(|keyword| (keyword, call.keywords.binary_search(&keyword)))) {
            (0, Some((keyword, Err(at)))) => {
                call.keywords.insert(at, keyword);
                call.samples.insert(at, sample);
            }
            (1, _) if counts.contains(&(call.samples.len() - call.keywords.len() + 1)) => call.samples.push(sample),
            _ => {
                let at = self.random.usize(..call.samples.len());
                call.samples[at] = sample;
            }
        }
        call
    }
}

fn global<'p>(machine: &Machine<'p>, name: &str) -> Value<'p> {
    let variable = machine.program().variables.iter().rposition(|variable| variable.name == name).unwrap();
    machine.global(VarId(variable as u32)).unwrap()
}

/// What the search finds for these functions.
fn faults(functions: &[Entry]) -> String {
    let mut source = String::from("#lang racket (require \"samples.rkt\")");
    for (index, entry) in functions.iter().enumerate() {
        writeln!(source, "(require (only-in {} [|{}| f{index}]))", entry.library.unwrap(), entry.public_name())
            .unwrap();
    }
    write!(
        source,
        "(define functions (list {}))",
        (0..functions.len()).map(|it| format!(" f{it}")).collect::<String>()
    )
    .unwrap();
    let loader = |path: &str| match path.ends_with("calls.rkt") {
        true => Ok(source.clone().into_bytes()),
        false => fs::read(path).map_err(|error| error.to_string()),
    };
    let program = load(&format!("{FOLDER}/calls.rkt"), &loader).unwrap_or_else(|rejected| panic!("{rejected}"));
    let mut report = String::new();
    for (index, entry) in functions.iter().enumerate() {
        let mut search = Search::new(&program, entry.name);
        search.explore(&items(&global(&search.machine, "functions"))[index]);
        for (message, call) in search.faults {
            writeln!(report, "{} {call}: {message}", entry.public_name()).unwrap();
        }
    }
    report
}

#[test]
fn no_call_fails_a_check_that_is_never_reported() {
    let excused: BTreeSet<&str> = include_str!("../../tests/arguments/unreported.txt")
        .lines()
        .filter(|line| !line.starts_with(';'))
        .flat_map(str::split_whitespace)
        .collect();
    let is_tested = |entry: &Entry| {
        entry.sort == Sort::Prelude
            && entry.library.is_some_and(|library| !library.contains('+') && !excused.contains(library))
            && !excused.contains(entry.public_name())
    };
    let functions: Vec<Entry> = catalogue::entries().into_iter().filter(is_tested).collect();
    assert!(functions.len() > 1000);
    let search = move || functions.chunks(100).map(faults).collect::<String>();
    let report = thread::Builder::new().stack_size(STACK_BYTES).spawn(search).unwrap().join().unwrap();
    assert!(report.is_empty(), "these calls, with their keywords first, fail inside the library:\n{report}");
}

#[test]
fn no_shared_definition_checks_its_arguments() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/prelude")).unwrap().map(|it| it.unwrap().path());
    // The code of macros is never verified.
    let files = files.filter(|path| !path.file_name().unwrap().to_string_lossy().starts_with("syntax-"));
    let prelude: String = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    let words = |form: &str| -> Vec<String> {
        let code = form.lines().filter(|line| !line.trim_start().starts_with(';'));
        code.flat_map(|line| line.split([' ', '(', ')', '[', ']']))
            .filter(|it| !it.is_empty())
            .map(String::from)
            .collect()
    };
    let (shared, copied): (Vec<_>, Vec<_>) =
        prelude.split("\n(").map(words).filter(|form| form.len() > 2).partition(|form| form[0] == "define");
    let is_check = |name: &&str| name.starts_with("%expect") || name.starts_with("%require");
    let mut checks: BTreeSet<&str> = copied.iter().map(|form| &*form[1]).filter(is_check).chain(["%assert"]).collect();
    let rules = copied.iter().filter(|form| form[0] == "define-syntax-rule" && form[1].starts_with('%'));
    let checking_rules: Vec<_> = rules.filter(|form| form.iter().any(|word| checks.contains(&**word))).collect();
    checks.extend(checking_rules.iter().map(|form| &*form[1]));
    let faults =
        shared.iter().filter_map(|form| Some((&form[1], form.iter().find(|it| checks.contains(it.as_str()))?)));
    assert_eq!(faults.collect::<Vec<_>>(), []);
}
