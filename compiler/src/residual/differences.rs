//! Where a proof about scvc's meaning of a program may not hold under Racket 8.7.
//!
//! Most of the differences that the manual lists need no rule. The verifier runs every handler, whatever the body
//! raises, and takes every guard of a container to be read. It knows neither the text of a message nor the order of a
//! table, and does not rely on `eq?` of large numbers.

use scvc_core::monitor::{Aggregate, Use};
use scvc_core::{Combinator, Container, Elements, Expr, Fields, PartyId, Property, Spelling, StructRole};

use super::edits::quoted_line_ends;
use super::files::File;
use super::forms;
use super::remnant::{Remnant, may_call, parts_within};
use crate::contracts::analysis::{Analysis, Known, TermId};

const THREADS: &str = "makes threads, which Racket can switch at any time";
const CONTINUATIONS: &str = "may enter a continuation again, which Racket does otherwise";
const MARKS: &str = "sets continuation marks, which contracts can change under Racket";

/// The definitions of the prelude that can make a program take another course than under Racket.
const LIBRARY: [(&str, &str); 11] = [
    ("thread", THREADS),
    ("future", THREADS),
    ("%call-with-continuation", CONTINUATIONS),
    ("%composable", CONTINUATIONS),
    ("with-continuation-mark", MARKS),
    ("nack-guard-evt", "uses `nack-guard-evt`, which Racket declines at other times"),
    ("set/c", "uses `set/c`, which Racket checks at other times"),
    ("sequence/c", "uses `sequence/c`, which Racket checks at other times"),
    ("stream/c", "uses `stream/c`, which Racket checks at other times"),
    ("promise/c", "uses `promise/c`, which Racket checks at other times"),
    ("parameter/c", "uses `parameter/c`, which Racket checks at other times"),
];

/// These give functions that report any arity and take no keywords. Racket's are exact.
const VARIADIC: [&str; 9] =
    ["compose", "compose1", "negate", "conjoin", "disjoin", "curry", "curryr", "const", "const*"];

/// With these, code can get what no module has given it. The verifier takes it that unknown code does not.
const REFLECTION: [&str; 5] =
    ["module->namespace", "require/expose", "dynamic-require/expose", "struct-info", "struct-type-info"];

pub fn reflection_in(file: &File) -> Option<&'static str> {
    let (_, all) = forms::read(&file.text()?)?;
    REFLECTION.into_iter().find(|name| all.iter().any(|form| form.mentions(name)))
}

/// scvc reads every line end as a line feed.
pub fn in_text(file: &File) -> Option<String> {
    let differs = file.bytes.contains(&b'\r') && !quoted_line_ends(&file.text()?).is_empty();
    differs.then(|| format!("may have a string with a carriage return in {}, which Racket keeps", file.path))
}

/// What the program does that makes all its proofs doubtful. Any of them may rest on the course that it takes there.
pub fn in_program(analysis: &Analysis, remnants: &[Remnant]) -> Option<&'static str> {
    let program = analysis.program;
    let of_library = LIBRARY.iter().find(|(name, _)| program.provenance.library.contains(name));
    let mut sites: Vec<_> = analysis.index.contracts.keys().copied().collect();
    sites.sort_unstable();
    let of_contracts = || sites.iter().find_map(|&site| in_contract(analysis, analysis.generic(site)));
    let asks_for_arity = || program.sources.files().iter().any(|file| file.text.contains("procedure-arity"));
    if let Some(reason) = of_library.map(|&(_, reason)| reason).or_else(of_contracts) {
        Some(reason)
    } else if has_variadic_stand_ins(analysis) && (asks_for_arity() || !analysis.index.keywords.is_empty()) {
        Some("may ask what `compose` or its like gives for its arity or its keywords, where Racket's differs")
    } else if remnants.iter().any(|remnant| runs_code_for_keywords(analysis, remnant)) {
        Some("keeps a contract whose predicates for keywords Racket may run earlier")
    } else {
        None
    }
}

fn in_contract(analysis: &Analysis, term: TermId) -> Option<&'static str> {
    let Known::Made(made) = analysis.known(term) else { return None };
    let some_contract = |holds: &dyn Fn(&Combinator, &[TermId]) -> bool, term| {
        let is_it = |term| matches!(analysis.known(term), Known::Made(it) if holds(&it.contract.combinator, &it.parts));
        match analysis.known(term) {
            Known::Nothing => analysis.index.contracts.keys().any(|&site| is_it(analysis.generic(site))),
            _ => is_it(term),
        }
    };
    let may_be_named = |term, names: &[&str]| match analysis.closure(term) {
        Some((lambda, _)) => lambda.name.as_deref().is_some_and(|name| names.contains(&name)),
        None => matches!(analysis.known(term), Known::Nothing | Known::Predicate),
    };
    let denies_sign = |combinator: &Combinator, parts: &[TermId]| {
        matches!(combinator, Combinator::Not) && may_be_named(parts[0], &["negative?", "positive?"])
    };
    match (&made.contract.combinator, &made.parts[..]) {
        (Combinator::And, &[first, second])
            if may_be_named(first, &["real?"]) && some_contract(&denies_sign, second) =>
        {
            Some("may use `(and/c real? (not/c negative?))` or its twin, by which Racket 8.7 rejects NaN")
        }
        (Combinator::ListOf { non_empty: true }, &[element])
            if some_contract(&|it, _| matches!(it, Combinator::Anything), element) =>
        {
            Some("may use `(non-empty-listof any/c)`, by which Racket 8.7 admits the empty list")
        }
        (Combinator::Function(function), _) if function.spelling == Spelling::AnyDomain => {
            Some("uses `unconstrained-domain->`, for which Racket may make no wrapper")
        }
        (combinator, _) if analysis.index.asks_for_identity && is_copier_under_racket(combinator) => {
            Some("may ask for the identity of data that Racket's `cons/dc`, `vector/c` or `box/c` has copied")
        }
        (Combinator::Applicable, _) => Some("may put a struct under a function contract, which Racket does otherwise"),
        _ => None,
    }
}

/// Whether Racket copies immutable data that scvc passes on as it is.
fn is_copier_under_racket(combinator: &Combinator) -> bool {
    match combinator {
        Combinator::Fields(Fields { of: Aggregate::Pair, parts, .. }) => parts[0].requires == Some(Property::Flat),
        Combinator::Container(Container { elements, immutable: None, is_flat: false, .. }) => {
            matches!(elements, Elements::Box | Elements::Vector)
        }
        _ => false,
    }
}

/// Such a predicate may meet values under Racket that the verifier never gave it, because another argument had failed
/// by then. A client passes it everything in any case.
fn runs_code_for_keywords(analysis: &Analysis, remnant: &Remnant) -> bool {
    let runs_code = |keyword: TermId| {
        let is_code =
            |part| !matches!(analysis.known(part), Known::Made(_) | Known::Literal(_)) && may_call(analysis, part);
        !analysis.is_pure(keyword) || parts_within(analysis, keyword).into_iter().any(is_code)
    };
    let has_such_keyword = |part| match analysis.known(part) {
        Known::Made(made) if let Combinator::Function(function) = &made.contract.combinator => {
            function.arrows.iter().flat_map(|arrow| &arrow.keywords).any(|it| runs_code(made.parts[it.item.slot]))
        }
        _ => false,
    };
    remnant.has_work
        && analysis.program[remnant.monitor].negative != PartyId::CLIENT
        && parts_within(analysis, remnant.term).into_iter().any(has_such_keyword)
}

fn has_variadic_stand_ins(analysis: &Analysis) -> bool {
    VARIADIC.iter().any(|name| analysis.program.provenance.library.contains(name))
}

/// Whether a monitor's test of a function's arity may pass only in scvc.
pub fn may_misjudge_arity(analysis: &Analysis, remnant: &Remnant) -> bool {
    let tests_arity = |&part: &TermId| match analysis.known(part) {
        Known::Made(made) => made.contract.meaning.step.any_use(&mut |used| matches!(used, Use::Wrap(_))),
        known => matches!(known, Known::Nothing),
    };
    has_variadic_stand_ins(analysis) && {
        let supplied = analysis.closure(analysis.resolve(remnant.value, &[]));
        let is_exact = supplied.is_some_and(|(lambda, _)| lambda.clauses.iter().all(|clause| clause.rest.is_none()));
        parts_within(analysis, remnant.term).iter().skip(usize::from(is_exact)).any(tests_arity)
    }
}

/// Whether Racket may run code with effects at other times, or more often: the predicates of a contract that stays, a
/// struct's printer or comparison, or code that scvc has not seen.
pub fn may_reorder_effects(analysis: &Analysis, remnants: &[Remnant]) -> bool {
    let (program, mut has_unknown_code) = (analysis.program, false);
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| has_unknown_code |= matches!(expr, Expr::Unknown(_)));
    }
    has_unknown_code
        || program.structs.iter().any(|kind| kind.role == StructRole::Carrier)
        || remnants.iter().any(|remnant| remnant.has_work && !analysis.is_pure(remnant.term))
}
