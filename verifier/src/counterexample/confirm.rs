//! Turns a finding into a counterexample, if its text really makes the check fail.
//!
//! The client is appended to the source and the whole is expanded afresh. The expressions for unknown
//! code are appended too, so that they are expanded like any other, and then moved to their places.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_syntax::core::{Expr, Form, Program, SiteId};
use scvc_syntax::eval::{Ending, Machine, Settings};
use scvc_syntax::expand;

use super::explore::Finding;
use super::render::Writer;
use super::script::{Script, Term};
use super::survey::Survey;
use super::target::{Extent, Identity, extent};
use crate::Counterexample;

/// What expanding a program costs for each of its sites, in steps of the evaluator.
const STEPS_PER_SITE: u64 = 60;
const FUEL: u64 = 2_000_000;
const MEMORY: usize = 128 << 20;

/// Plain names read best, but may clash.
pub(super) fn confirm<'p>(survey: &Survey<'p>, finding: &Finding<'p>, spent: &mut u64) -> Option<Counterexample> {
    [false, true].into_iter().find_map(|prefixed| run_as_text(survey, finding, prefixed, spent))
}

fn run_as_text<'p>(
    survey: &Survey<'p>,
    finding: &Finding<'p>,
    prefixed: bool,
    spent: &mut u64,
) -> Option<Counterexample> {
    let script = &finding.script;
    let mut writer = Writer::new(survey, script, prefixed);
    let unknowns: Vec<_> = script.unknowns.iter().map(|(&site, &node)| (site, writer.expression(node))).collect();
    let (client, input) = (writer.client(), writer.input());

    let holders: String =
        unknowns.iter().map(|(site, code)| format!("(define ({}) {code})\n", holder(*site))).collect();
    *spent += STEPS_PER_SITE * survey.program.sites.len() as u64;
    let mut program = expand::reload(&survey.program.sources, &format!("{holders}{client}")).ok()?;
    graft(survey.program, &mut program, script)?;
    let fuel = FUEL + finding.fuel.startup;
    let settings = Settings { fuel, memory: MEMORY, input: input.clone().unwrap_or_default(), ..Settings::default() };
    let outcome = Machine::new(&program, &settings, Rc::new(())).run();
    *spent += outcome.steps;
    let Ending::Raised { message, check: Some(check) } = outcome.ending else { return None };

    let names = opaque_names(survey.program);
    let name = |site| names.get(&site).map_or_else(|| survey.program.place(site).to_string(), |name| name.to_string());
    let was_used = |site: &SiteId| match &script.terms[script.unknowns[site]] {
        Term::Function(function) => !function.cases.is_empty() || !names.contains_key(site),
        other => !matches!(other, Term::Hole),
    };
    let unknowns =
        unknowns.into_iter().filter(|(site, _)| was_used(site)).map(|(site, code)| (name(site), code)).collect();
    (Identity::of(&program, check) == finding.identity).then_some(Counterexample { client, input, unknowns, message })
}

/// The function whose body is the code for an unknown.
fn holder(site: SiteId) -> String {
    format!("unknown-code:{}", site.0)
}

/// Each unknown under a name that survives expanding again: its place, and its rank there.
fn unknown_sites(program: &Program) -> FxHashMap<SiteId, (Extent, usize)> {
    let (mut sites, mut counts) = (FxHashMap::default(), FxHashMap::default());
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| {
            if let Expr::Unknown(site) = expr {
                let count = counts.entry(program[*site].span).or_insert(0);
                sites.insert(*site, (extent(program, program[*site].span), *count));
                *count += 1;
            }
        });
    }
    sites
}

fn opaque_names(program: &Program) -> FxHashMap<SiteId, &str> {
    let named = |form: &Form| match form {
        Form::Define(_, Expr::Monitor(monitor, _, value)) if let Expr::Unknown(site) = **value => {
            Some((site, program[*monitor].name.as_str()))
        }
        Form::Define(variable, Expr::Unknown(site)) => Some((*site, program[*variable].name.as_str())),
        _ => None,
    };
    program.modules.iter().flat_map(|module| &module.body).filter_map(named).collect()
}

/// Puts the body of each holder in the place of its unknown.
fn graft(original: &Program, program: &mut Program, script: &Script) -> Option<()> {
    if script.unknowns.is_empty() {
        return Some(());
    }
    let (before, after) = (unknown_sites(original), unknown_sites(program));
    let mut code = FxHashMap::default();
    for site in script.unknowns.keys() {
        let name = holder(*site);
        let body = program.modules.iter().flat_map(|module| &module.body).find_map(|form| match form {
            Form::Define(variable, Expr::Lambda(lambda)) if program[*variable].name == name => {
                Some(&lambda.clauses[0].body)
            }
            _ => None,
        });
        code.insert(before.get(site)?, body?.clone());
    }
    let mut mentioned = Vec::new();
    for body in code.values() {
        body.walk(&mut |expr| {
            mentioned.extend(if let Expr::Variable(variable) | Expr::EarlyVariable(_, variable) = expr {
                Some(*variable)
            } else {
                None
            })
        });
    }
    for module in &mut program.modules {
        // An import is monitored just before the first form that mentions it, which is now earlier.
        module.body.sort_by_key(
            |form| !matches!(form, Form::Define(variable, Expr::Monitor(..)) if mentioned.contains(variable)),
        );
        for form in &mut module.body {
            replace_unknowns(form.expr_mut(), &|site| code.get(after.get(&site)?));
        }
    }
    Some(())
}

fn replace_unknowns<'c>(expr: &mut Expr, code: &impl Fn(SiteId) -> Option<&'c Expr>) {
    match expr {
        Expr::Unknown(site) if let Some(known) = code(*site) => *expr = known.clone(),
        _ => expr.each_child_mut(|child| replace_unknowns(child, code)),
    }
}
