//! Turning contracts into ordinary code, so that the back end need know nothing of them.
//!
//! [`analysis`] finds what is known of each contract at compile time, and what the verifier has left
//! of it. [`generate`] writes code for just that. What is better said in the language itself, such
//! as blame messages and the merging of wrappers, is in `support/`. What each contract means is said by the
//! [monitor language](scvc_core::monitor), which is all that this code knows of them.

pub(crate) mod analysis;
pub(crate) mod code;
mod generate;
mod proxy;

use scvc_core::table::{Implementation, Op};
use scvc_core::{Expr, Module, Monitor, MonitorKind, Operator, Program, StructStyle};
use scvc_syntax::expand;
use scvc_verifier::Residue;

use self::analysis::Analysis;
use self::code::Code;
use self::generate::Generator;
use crate::backend::Instrument;

const SUPPORT: &str = concat!(
    include_str!("support/text.sch"),
    include_str!("support/blame.sch"),
    include_str!("support/faults.sch"),
    include_str!("support/values.sch"),
    include_str!("support/procedures.sch"),
    include_str!("support/guards.sch"),
    include_str!("support/proxies.sch"),
    include_str!("support/printing.sch"),
);

/// Takes out the monitor of every contract, and the computing of that contract.
pub fn strip(program: &mut Program) {
    fn strip_from(expr: &mut Expr, monitors: &[Monitor]) {
        while let Expr::Monitor(monitor, _, value, _) = expr
            && monitors[monitor.index()].kind != MonitorKind::Impersonator
        {
            *expr = std::mem::replace(&mut **value, Expr::Absent);
        }
        expr.each_child_mut(|child| strip_from(child, monitors));
    }
    let forms = program.modules.iter_mut().flat_map(|module| &mut module.body);
    forms.for_each(|form| strip_from(form.expr_mut(), &program.monitors));
}

/// Leaves a program with no [`Expr::Contract`] and no [`Expr::Monitor`], which makes the checks that
/// `residue` keeps. Modules that never run are dropped.
pub fn lower(program: &mut Program, residue: &Residue, instrument: Instrument) {
    program.modules.retain(|module| module.runs);
    if !uses_contracts(program) {
        return;
    }
    let original = program.clone();
    let mut modules = std::mem::take(&mut program.modules);
    let support = expand::add_library(program, "contracts", SUPPORT)
        .unwrap_or_else(|rejected| panic!("the support code for contracts is wrong: {rejected}"));
    let code = Code::new(program, support);

    let generator = Generator::new(Analysis::new(&original), &code, residue, instrument);
    modules.iter_mut().flat_map(|module| &mut module.body).for_each(|form| generator.rewrite(form.expr_mut(), &[]));
    let (body, proxied) = generator.finish();
    modules.insert(0, Module::library(body));

    let rewriter = proxy::Rewriter { code: &code, program: &original, proxied: &proxied };
    modules.iter_mut().flat_map(|module| &mut module.body).for_each(|form| rewriter.rewrite_form(form));
    let proxy = code.support_struct("proxy");
    program.structs[proxy.index()].style = StructStyle::Proxy;
    program.modules.extend(modules);
}

fn uses_contracts(program: &Program) -> bool {
    let mut found = false;
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| {
            found |= match expr {
                Expr::Operate(_, Operator::Primitive(row), _) => {
                    matches!(row.implementation, Implementation::Intrinsic(Op::Reflect(_)))
                }
                _ => matches!(expr, Expr::Contract(..) | Expr::Monitor(..)),
            }
        });
    }
    found
}
