//! Makes a script as small and as ordinary as it can while the same check still fails.

use scvc_eval::Reading;
use scvc_scalars::{Datum, Number};

use super::explore::Finding;
use super::script::{Function, Head, Node, Script, Term, Variable};
use super::survey::Survey;
use super::trial;

/// The evaluator's steps for shrinking one script. One that cannot be run so many times in them gets some more.
const STEPS: u64 = 400_000;
const ATTEMPTS: u64 = 100;

/// Gives nothing if the script does not fail when it is replayed without inventing.
pub(super) fn shrink<'p>(survey: &'p Survey<'p>, finding: Finding<'p>, spent: &mut u64) -> Option<Finding<'p>> {
    let attempt = |script: Script<'p>, spent: &mut u64| {
        let report = trial::run(survey, script, 0, finding.fuel, None);
        *spent += report.cost;
        (report.failed.as_ref() == Some(&finding.identity)).then_some(report.script)
    };
    let before = *spent;
    let mut best = attempt(finding.script.clone(), spent)?;
    let steps = (ATTEMPTS * (*spent - before)).clamp(STEPS, 4 * STEPS);
    let (limit, mut position, mut fruitless) = (*spent + steps, 0, 0);
    let mut edits = edits_of(&best);
    while fruitless < edits.len() && *spent < limit {
        position %= edits.len();
        let mut candidate = best.clone();
        edits[position].apply(&mut candidate);
        match attempt(candidate, spent).filter(|smaller| size(smaller) < size(&best)) {
            Some(smaller) => (edits, best, fruitless) = (edits_of(&smaller), smaller, 0),
            None => (position, fruitless) = (position + 1, fruitless + 1),
        }
    }
    Some(Finding { script: best, ..finding })
}

impl Finding<'_> {
    pub(super) fn size(&self) -> usize {
        size(&self.script).0
    }
}

enum Edit<'p> {
    DropStep(usize),
    /// Drops a step, and writes the term at this node wherever its result was used.
    Bypass(usize, Node),
    DropInput(usize),
    Replace(Node, Term<'p>),
}

impl<'p> Edit<'p> {
    fn apply(&self, script: &mut Script<'p>) {
        match self {
            Edit::DropStep(index) => _ = script.steps.remove(*index),
            Edit::Bypass(index, node) => {
                let step = script.steps.remove(*index);
                let value = script.terms[*node].clone();
                let is_use = |term: &&mut Term| matches!(term, Term::Variable(it) if *it == Variable::Result(step));
                script.terms.iter_mut().filter(is_use).for_each(|term| *term = value.clone());
            }
            Edit::DropInput(index) => _ = script.input.remove(*index),
            Edit::Replace(node, term) => script.terms[*node] = term.clone(),
        }
    }
}

/// How much there is to read.
fn size(script: &Script) -> (usize, u128) {
    let nodes = script.nodes();
    let weight = |&node: &Node| match &script.terms[node] {
        Term::Hole => 1,
        Term::Literal(Datum::Number(Number::Small(small))) => 1 + usize::from(*small != 0) + usize::from(*small < 0),
        Term::Literal(Datum::Number(number)) => 4 + number.to_string().len() / 4,
        Term::Literal(Datum::String(text)) => 2 + text.len().min(2),
        Term::Literal(_) => 2,
        Term::Export(_) | Term::Variable(_) | Term::Form(..) => 8,
        Term::Function(function) => 8 + 4 * usize::from(function.counts_calls) + 4 * function.cases.len(),
    };
    let magnitude = |&node: &Node| match &script.terms[node] {
        Term::Literal(Datum::Number(Number::Small(small))) => u128::from(small.unsigned_abs()),
        Term::Literal(Datum::String(text) | Datum::Symbol(text)) => text.len() as u128,
        Term::Form(Head::Repeat(times), _) => *times as u128,
        _ => 0,
    };
    (nodes.iter().map(weight).sum(), nodes.iter().map(magnitude).sum())
}

fn edits_of<'p>(script: &Script<'p>) -> Vec<Edit<'p>> {
    let lines: Vec<_> =
        script.input.iter().filter(|(reading, _)| *reading == Reading::Text).map(|(_, node)| *node).collect();
    let nodes = script.nodes().into_iter().filter(|node| !lines.contains(node));
    let replacements =
        nodes.flat_map(|node| simpler(script, node).into_iter().map(move |term| Edit::Replace(node, term)));
    let drops = (0..script.steps.len()).map(Edit::DropStep).chain((0..script.input.len()).map(Edit::DropInput));
    let bypasses = script.steps.iter().enumerate().flat_map(|(index, &step)| {
        let parts = script.terms[step].children();
        let is_variable = |part: &Node| matches!(script.terms[*part], Term::Variable(_));
        let stand_ins = if parts.is_empty() { vec![step] } else { parts.into_iter().filter(is_variable).collect() };
        stand_ins.into_iter().map(move |node| Edit::Bypass(index, node))
    });
    bypasses.chain(drops).chain(replacements).collect()
}

fn simpler<'p>(script: &Script<'p>, node: Node) -> Vec<Term<'p>> {
    let mut terms = vec![Term::integer(0), Term::integer(1)];
    match &script.terms[node] {
        Term::Hole | Term::Export(_) | Term::Literal(Datum::Number(Number::Small(0)) | Datum::Eof) => {
            return Vec::new();
        }
        Term::Literal(Datum::Number(number)) => {
            terms.extend(smaller_numbers(number).into_iter().map(|number| Term::Literal(Datum::Number(number))))
        }
        Term::Literal(Datum::String(text)) => {
            let without = |(at, letter): (usize, char)| [&text[..at], &text[at + letter.len_utf8()..]].concat();
            let texts = ["".into(), "a".into()].into_iter().chain(text.char_indices().map(without));
            terms.extend(texts.map(|text| Term::Literal(Datum::String(text))))
        }
        Term::Literal(Datum::Symbol(_)) => terms.push(Term::Literal(Datum::Symbol("a".into()))),
        Term::Literal(_) => {}
        Term::Variable(_) => terms.extend([Datum::Boolean(false), Datum::List(Vec::new())].map(Term::Literal)),
        Term::Function(function) => terms.extend(simpler_functions(function).into_iter().map(Term::Function)),
        Term::Form(head, parts) => {
            terms.push(Term::Literal(Datum::List(Vec::new())));
            let can_stand_in = |inner: &Node| match &script.terms[*inner] {
                Term::Function(_) | Term::Hole => false,
                other => parts.contains(inner) || matches!(other, Term::Form(Head::Call(_), _)),
            };
            let inner = script.below(parts.clone()).into_iter().rev().filter(can_stand_in);
            terms.extend(inner.map(|inner| script.terms[inner].clone()));
            terms.extend(simpler_forms(head, parts));
        }
    }
    terms
}

fn smaller_numbers(number: &Number) -> Vec<Number> {
    let mut numbers = vec![Number::Small(-1), Number::Small(2)];
    if number.is_rational() {
        let whole = number.to_exact().truncate();
        let part = |divisor| whole.quotient(&Number::Small(divisor));
        numbers.extend([part(1 << 32), part(10), part(2), whole.abs(), whole.subtract(&part(8)), whole.clone()]);
        numbers.push(whole.add(&Number::Small(if whole.is_natural() { -1 } else { 1 })));
    }
    numbers
}

fn simpler_forms<'p>(head: &Head<'p>, parts: &[Node]) -> Vec<Term<'p>> {
    let without =
        |start: usize, count: usize| Term::Form(head.clone(), [&parts[..start], &parts[start + count..]].concat());
    match head {
        _ if head.takes_any_number() => (0..parts.len()).map(|start| without(start, 1)).collect(),
        Head::Hash { .. } => (0..parts.len()).step_by(2).map(|start| without(start, 2)).collect(),
        Head::Call(keywords) if keywords.is_empty() && parts.len() > 1 => vec![without(parts.len() - 1, 1)],
        Head::Repeat(times) => {
            [times / 2, times - times.div_ceil(8)].map(|times| Term::Form(Head::Repeat(times), parts.to_vec())).into()
        }
        _ => Vec::new(),
    }
}

fn simpler_functions<'p>(function: &Function<'p>) -> Vec<Function<'p>> {
    let edited = |edit: &dyn Fn(&mut Function<'p>)| {
        let mut function = function.clone();
        edit(&mut function);
        function
    };
    let mut functions = Vec::new();
    if function.counts_calls {
        functions.push(edited(&|function| function.counts_calls = false));
    }
    for (index, case) in function.cases.iter().enumerate().rev() {
        functions.push(edited(&|function| drop(function.cases.remove(index))));
        functions
            .extend((0..case.steps.len()).map(|step| edited(&|function| _ = function.cases[index].steps.remove(step))));
    }
    functions
}
