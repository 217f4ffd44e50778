//! Turning suspensions into ordinary code, so that the optimiser and the collector need know nothing of them.
//!
//! Each call that may suspend, and is no tail call, is followed by a test of a flag. What comes after it becomes a local
//! function, which is called at once if the flag is clear, and is otherwise saved in a frame on the heap.
//! `support.sch` keeps the frames and goes on with them. A variable that a frame needs is captured like any other, so
//! code that runs twice sees the same assigned variables and the same objects.

mod frames;

use scvc_core::suspension::Suspending;
use scvc_core::table::Op;
use scvc_core::{Expr, Form, Operator, Program};
use scvc_syntax::expand;
use scvc_verifier::{Facts, Residue};

use self::frames::Splitter;
use crate::contracts::code::Code;

/// Leaves a program without [`Op::Delimit`], [`Op::Suspend`] and [`Op::Resume`]. It must have no contracts. A call that
/// suspends gives a value that means nothing, so its facts are dropped.
pub fn lower(program: &mut Program, residue: &Residue, facts: &mut Facts) {
    if !suspends(program) {
        return;
    }
    let forms = program.modules.iter().flat_map(|module| &module.body);
    let suspending = Suspending::of(program, forms, |_| false);
    let is_assigned = program.variables.iter().map(|variable| variable.assigned).collect();
    let mut modules = std::mem::take(&mut program.modules);
    let support = expand::add_library(program, "control", include_str!("support.sch"))
        .unwrap_or_else(|rejected| panic!("the support code for suspensions is wrong: {rejected}"));
    let flag = support["suspending?"];
    let code = Code::new(program, support);
    let mut splitter = Splitter { code: &code, suspending, is_assigned, flag, residue, facts };
    for module in &mut modules {
        for mut form in std::mem::take(&mut module.body) {
            let may_suspend = splitter.split(form.expr_mut());
            module.body.push(form);
            module.body.extend(may_suspend.then(|| Form::Run(code.support("end-form", Vec::new()))));
        }
    }
    program.modules.extend(modules);
}

fn suspends(program: &Program) -> bool {
    let mut found = false;
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| {
            found |= matches!(expr, Expr::Operate(_, Operator::Primitive(row), _) if support_for(row).is_some());
        });
    }
    found
}

/// The function of the support code that does a primitive's work.
fn support_for(row: &scvc_core::table::Primitive) -> Option<&'static str> {
    let names = [(Op::Delimit, "delimit"), (Op::Suspend, "suspend"), (Op::Resume, "resume")];
    names.into_iter().find(|&(op, _)| row.is(op)).map(|(_, name)| name)
}
