//! The parts of the core language that only the code for contracts uses: marks, wrappers and proxies.
//!
//! A test is library code, so it sees the names that start with `%`. In it, `(with-mark MARK CALL)` is a
//! marked call, and a struct type named `proxy` is a proxy. It runs compiled and on the evaluator.

#[path = "../common/mod.rs"]
#[expect(dead_code, reason = "these tests do not run the command")]
mod common;
mod marks;
mod proxies;

use std::process::Command;

use scvc::pipeline::{Judged, Mode};
use scvc_core::{Expr, Program, StructStyle, VarId};
use scvc_eval::Settings;
use scvc_syntax::expand;

fn program(source: &str) -> Program {
    let mut program = Program::default();
    let source = format!("(define (with-mark mark results) results)\n{source}");
    let variables = expand::add_library(&mut program, "test", &source).unwrap_or_else(|why| panic!("{why}"));
    for form in program.modules.iter_mut().flat_map(|module| &mut module.body) {
        mark_calls(form.expr_mut(), variables["with-mark"]);
    }
    program.structs.iter_mut().filter(|kind| kind.name == "proxy").for_each(|kind| kind.style = StructStyle::Proxy);
    program
}

fn mark_calls(expr: &mut Expr, with_mark: VarId) {
    expr.each_child_mut(|child| mark_calls(child, with_mark));
    if let Expr::Call(outer) = expr
        && matches!(outer.callee, Expr::Variable(callee) if callee == with_mark)
    {
        let Some(Expr::Call(mut call)) = outer.arguments.pop() else { panic!("only a call can have a mark") };
        call.mark = outer.arguments.pop();
        *expr = Expr::Call(call);
    }
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let builder = std::thread::Builder::new().stack_size(expand::STACK_BYTES);
    std::thread::scope(|scope| builder.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// What the compiled program prints, with these variables in its environment.
fn compiled_output(source: &str, environment: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let executable = folder.path().join("program");
    let object = on_large_stack(|| Judged::new(program(source), Mode::MONITORED).into_plain().object().unwrap());
    scvc::backend::link(&object, &executable).unwrap();
    let ran = common::run(Command::new(executable).envs(environment.iter().copied()), "");
    assert_eq!(ran.code, Some(0), "{ran}\n{source}");
    ran.output
}

/// What the evaluator prints, and the compiled program too, even if it collects at every chance.
fn output(source: &str) -> String {
    let (evaluated, errors) = on_large_stack(|| {
        let outcome = scvc_eval::run(&program(source), &Settings::default());
        (outcome.output, outcome.errors)
    });
    assert_eq!(errors, "", "{source}");
    assert_eq!(compiled_output(source, &[("SCVC_GC_STRESS", "1")]), evaluated, "{source}");
    evaluated
}

/// Each expression, after the definitions, is written as the text beside it.
fn assert_gives(definitions: &str, cases: &[(&str, &str)]) {
    let lines: String = cases.iter().map(|(expression, _)| format!("(writeln {expression})\n")).collect();
    let printed = output(&format!("{definitions}\n{lines}"));
    let given: Vec<_> = cases.iter().map(|(expression, _)| *expression).zip(printed.lines()).collect();
    assert_eq!(given, cases);
}
