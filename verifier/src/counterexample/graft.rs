//! Puts code in the place of each unknown.
//!
//! The code is appended to the source as the body of a function, its *holder*, so that it is expanded
//! like any other. The holder's parameters stand for constructors that only the unknown's module has.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Form, Operator, Program, SiteId, StructId, VarId};

use super::render::symbol;
use super::script::Script;
use super::target::{Extent, extent};

/// The definition of the holder for an unknown.
pub(super) fn holder(program: &Program, script: &Script, site: SiteId, code: &str) -> String {
    let constructors = script.constructed(script.unknowns[&site]).into_iter();
    let parameters: Vec<_> = constructors.map(|kind| symbol(&program[kind].name)).collect();
    format!("(define ({} {}) {code})\n", holder_name(site), parameters.join(" "))
}

fn holder_name(site: SiteId) -> String {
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

/// Puts the body of each holder in the place of its unknown.
pub(super) fn graft(original: &Program, program: &mut Program, script: &Script) -> Option<()> {
    if script.unknowns.is_empty() {
        return Some(());
    }
    let (before, after) = (unknown_sites(original), unknown_sites(program));
    let mut code = FxHashMap::default();
    for (&site, &node) in &script.unknowns {
        code.insert(before.get(&site)?, held_code(original, program, site, &script.constructed(node))?);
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

/// The body of a holder, with the real constructors in place of its parameters.
fn held_code(original: &Program, program: &Program, site: SiteId, constructed: &BTreeSet<StructId>) -> Option<Expr> {
    let name = holder_name(site);
    let clause = program.modules.iter().flat_map(|module| &module.body).find_map(|form| match form {
        Form::Define(variable, Expr::Lambda(lambda)) if program[*variable].name == name => lambda.clauses.first(),
        _ => None,
    })?;
    let title =
        |program: &Program, kind: StructId| (program[kind].name.clone(), program[program[kind].party].name.clone());
    let mut body = clause.body.clone();
    for (&parameter, &kind) in clause.required.iter().zip(constructed) {
        let mut kinds = (0..program.structs.len() as u32).map(StructId);
        construct(&mut body, parameter, kinds.find(|&other| title(program, other) == title(original, kind))?);
    }
    Some(body)
}

fn construct(expr: &mut Expr, constructor: VarId, kind: StructId) {
    expr.each_child_mut(|child| construct(child, constructor, kind));
    if let Expr::Call(call) = expr
        && matches!(call.callee, Expr::Variable(callee) if callee == constructor)
    {
        *expr = Expr::Operate(call.site, Operator::Construct(kind), std::mem::take(&mut call.arguments));
    }
}

fn replace_unknowns<'c>(expr: &mut Expr, code: &impl Fn(SiteId) -> Option<&'c Expr>) {
    match expr {
        Expr::Unknown(site) if let Some(known) = code(*site) => *expr = known.clone(),
        _ => expr.each_child_mut(|child| replace_unknowns(child, code)),
    }
}
