//! Turns a finding into a counterexample, if its text really makes the check fail.
//!
//! The client is appended to the source, and the whole is expanded afresh and run with no help.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Form, Program, SiteId};
use scvc_eval::{Ending, Machine, Settings};
use scvc_syntax::expand;

use super::explore::Finding;
use super::graft::{graft, holder};
use super::render::Writer;
use super::script::Term;
use super::survey::Survey;
use super::target::Identity;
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

    let holders: String = unknowns.iter().map(|(site, code)| holder(survey.program, script, *site, code)).collect();
    *spent += STEPS_PER_SITE * survey.program.sites.len() as u64;
    let mut program = expand::reload(survey.program, &format!("{holders}{client}")).ok()?;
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

fn opaque_names(program: &Program) -> FxHashMap<SiteId, &str> {
    let named = |form: &Form| match form {
        Form::Define(_, Expr::Monitor(monitor, _, value, _)) if let Expr::Unknown(site) = **value => {
            Some((site, program[*monitor].name.as_str()))
        }
        Form::Define(variable, Expr::Unknown(site)) => Some((*site, program[*variable].name.as_str())),
        _ => None,
    };
    program.modules.iter().flat_map(|module| &module.body).filter_map(named).collect()
}
