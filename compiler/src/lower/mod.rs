//! From the core language to the intermediate form.
//!
//! Every clause of every `lambda` becomes a function that takes its free variables as further
//! parameters, and a call of a function that is known by name goes straight there. Only a `lambda`
//! that is used as a value gets a closure, whose entries unpack it. Assigned variables live in cells
//! and multiple values in records; the optimiser takes most of both apart again.

mod builder;
mod calls;
mod captures;
mod checks;
mod constants;
mod entries;
mod expressions;
mod functions;
mod primitives;
mod structs;

use rustc_hash::FxHashMap;
use scvc_core::{Expr, Form, Program, VarId};

use self::builder::Builder;
use self::captures::Captures;
use self::constants::Interned;
use self::functions::Known;
use crate::backend::Input;
use crate::ir::*;

/// The top level is cut into functions of about this many instructions, since the cost of compiling
/// a function grows faster than its size.
const TOP_LEVEL_PART: usize = 400;

struct Lowering<'a> {
    input: &'a Input<'a>,
    program: &'a Program,
    unit: Unit,
    captures: Captures<'a>,
    /// The number of each struct type of the program.
    struct_numbers: Vec<u16>,
    known: FxHashMap<VarId, Known<'a>>,
    globals: FxHashMap<VarId, GlobalId>,
    interned: Interned,
    /// The general entry of all procedures that need none of their own.
    spreader: FunctionId,
    /// The function that is being written.
    code: Builder,
}

pub fn lower(input: &Input) -> Unit {
    let program = input.program;
    let forms: Vec<&Form> =
        program.modules.iter().filter(|module| module.runs).flat_map(|module| &module.body).collect();
    let mut unit = Unit::default();
    unit.functions.push(Function::new("main".into(), Role::TopLevel, 0));
    let spreader = entries::add_shared(&mut unit);
    let mut lowering = Lowering {
        input,
        program,
        struct_numbers: structs::number(program, &mut unit.tables),
        unit,
        captures: Captures::of(program, &forms),
        known: FxHashMap::default(),
        globals: FxHashMap::default(),
        interned: Interned::default(),
        spreader,
        code: Builder::new("main".into(), Role::TopLevel, 0),
    };
    lowering.top_level(&forms);
    lowering.unit
}

impl<'a> Lowering<'a> {
    fn top_level(&mut self, forms: &[&'a Form]) {
        let functions = forms.iter().filter_map(|form| match form {
            Form::Define(variable, Expr::Lambda(lambda)) if !self.program[*variable].assigned => {
                Some((*variable, &**lambda))
            }
            _ => None,
        });
        self.bind_functions(&functions.collect::<Vec<_>>());
        let mut forms = forms.iter().peekable();
        while forms.peek().is_some() {
            let part = self.write(Builder::new("top level".into(), Role::TopLevel, 0), |this| {
                while let Some(form) = forms.next_if(|_| this.code.written() < TOP_LEVEL_PART) {
                    this.form(form);
                }
                this.code.end(Exit::Return([Atom::VOID][..].into()));
            });
            let part = self.unit.functions.push(part);
            self.code.compute(Operation::Call(Callee::Direct(part)), &[]);
        }
        self.code.end(Exit::Return([Atom::VOID][..].into()));
        self.unit.functions[Unit::MAIN] = self.code.function.clone();
    }

    fn form(&mut self, form: &'a Form) {
        match form {
            Form::Define(variable, expr) => {
                // The variable of a known function only says whether it is defined yet.
                let value = if self.known.contains_key(variable) { Atom::TRUE } else { self.value(expr) };
                let global = self.global(*variable);
                self.code.perform(Operation::SetGlobal(global), &[value]);
            }
            Form::Run(expr) => {
                self.results(expr);
            }
            Form::Print(expr) => {
                let results = self.results(expr);
                self.code.compute(Operation::Service(Service::PrintResults), &[results]);
            }
        }
    }

    fn global(&mut self, variable: VarId) -> GlobalId {
        let declared = &self.program[variable];
        let globals = &mut self.unit.tables.globals;
        let new = || globals.push(Global { name: declared.name.clone(), assigned: declared.assigned });
        *self.globals.entry(variable).or_insert_with(new)
    }

    /// Writes another function, and comes back to the present one.
    fn write(&mut self, code: Builder, body: impl FnOnce(&mut Self)) -> Function {
        let outer = std::mem::replace(&mut self.code, code);
        body(self);
        std::mem::replace(&mut self.code, outer).function
    }
}
