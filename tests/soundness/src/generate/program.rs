//! The outline of a program: modules, which are either files or submodules, and a top level that reads input and
//! uses their exports.

use super::contract::Rule;
use super::module::Exports;
use super::types::Type;
use super::{Generator, OBSERVER, Variable};
use crate::subject::FILE_MARK;

/// The types that a program can read, each with its test and the value to use otherwise.
const INPUTS: &[(&str, &str, &str)] = &[
    ("int", "(exact-integer? v)", "0"),
    ("real", "(real? v)", "0"),
    ("int", "(exact-integer? v)", "1"),
    ("integer", "(integer? v)", "0"),
    ("list.int", "(and (list? v) (andmap exact-integer? v))", "'()"),
    ("float", "(flonum? v)", "1.0"),
    ("number", "(number? v)", "0"),
    ("mixed", "(not (eof-object? v))", "0"),
    ("bool", "(boolean? v)", "#f"),
    ("string", "(string? v)", "\"\""),
];

/// Only the top level of a file without `#lang` has these.
const PAPER_CONTRACTS: [&str; 3] = [
    "9 T flat (=>/c {keyword?|(not/c %f:T)} none)",
    "9! list.T flat (nelistof %c:T)",
    "9 list.T impersonator ({μ/c|mu/c} (c) (or/c null? (cons/c %c:T c)))",
];

impl Generator<'_> {
    /// The source, and the types of what it reads.
    pub(super) fn program(&mut self) -> (String, Vec<Type>) {
        let (mut exports, mut modules) = (Vec::new(), Vec::new());
        let has_struct_module = self.random.u32(..3) == 0;
        for index in 0..usize::from(has_struct_module) + self.random.usize(1..=2) {
            let (forms, exported) = self.module(&exports, index > 0 || !has_struct_module);
            exports.push(exported);
            modules.push(if self.has_files {
                format!("{FILE_MARK}m{index}.rkt\n#lang racket\n{}\n", forms.join("\n"))
            } else {
                format!("(module m{index} racket\n  {})\n", forms.join("\n  "))
            });
        }
        let ((top_level, inputs), modules) = (self.top_level(&exports), modules.concat());
        (if self.has_files { format!("#lang racket\n{top_level}{modules}") } else { modules + &top_level }, inputs)
    }

    fn top_level(&mut self, modules: &[Exports]) -> (String, Vec<Type>) {
        if !self.has_files && self.random.u32(..8) == 0 {
            self.contracts.extend(PAPER_CONTRACTS.map(Rule::parse));
            self.portable = false;
        }
        let mut forms = vec![self.require(modules, ".")];
        forms.extend(self.observer());
        let exported = self.scope.clone();
        let mut inputs = Vec::new();
        for index in 0..self.random.usize(2..=5) {
            let (kind, test, default) = INPUTS[if index < 2 { index } else { self.random.usize(..INPUTS.len()) }];
            inputs.push(Type::parse(kind));
            forms.push(
                self.define("in", Type::parse(kind), false, |_| format!("(let ([v (read)]) (if {test} v {default}))")),
            );
        }
        forms.extend(self.state());
        let mut used = exported.clone();
        used.extend(self.random.choice(&exported).cloned());
        self.random.shuffle(&mut used);
        forms.extend(used.iter().map(|export| self.use_of(export)));
        (forms.join("\n") + "\n", inputs)
    }

    pub(super) fn observer(&self) -> Option<String> {
        self.seen.is_none().then(|| format!("(define ({OBSERVER} {OBSERVER}-place {OBSERVER}-value) (void))"))
    }

    fn define(&mut self, stem: &str, kind: Type, assignable: bool, value: impl FnOnce(&mut Self) -> String) -> String {
        let (value, name) = (value(self), self.fresh(stem));
        self.scope.push(Variable { name: name.clone(), kind, assignable });
        format!("(define {name} {value})")
    }

    pub(super) fn state(&mut self) -> Vec<String> {
        let count = self.random.usize(..3);
        let variable = |_| {
            let kind = Type::random(&mut self.random, self.structs.len(), 2);
            self.define("state", kind.clone(), true, |generator| generator.expression(&kind, 0))
        };
        (0..count).map(variable).collect()
    }

    /// A top-level form that calls an export if it is a function, and shows or keeps the result.
    fn use_of(&mut self, export: &Variable) -> String {
        let depth = self.random.usize(0..=2);
        let (result, value) = match export.kind.as_function() {
            Some((_, parameters)) if parameters.iter().any(Type::has_identity) && self.random.u32(..3) == 0 => {
                let form = self.repeated_call(export, depth);
                return self.handled(form);
            }
            Some((result, _)) => (result, self.call(export, depth)),
            None => (&export.kind, export.name.clone()),
        };
        if self.random.u32(..if result.is_plain() { 5 } else { 2 }) == 0 {
            return self.define("kept", result.clone(), false, |_| value);
        }
        let name = self.fresh("result");
        self.scope.push(Variable { name: name.clone(), kind: result.clone(), assignable: false });
        let effect = self.expression(&Type::parse("void"), 2);
        let shown = if result.is_printed_alike() { name.clone() } else { self.expression(&Type::parse("mixed"), 2) };
        self.scope.pop();
        self.handled(format!("(let ([{name} {value}]) {effect} (displayln {shown}))"))
    }

    /// Passes the same objects twice, and shows whether the second result is the first, or one of those objects.
    fn repeated_call(&mut self, function: &Variable, depth: usize) -> String {
        let (result, parameters) = function.kind.as_function().expect("only a function is called");
        let (mut bindings, mut arguments) = (String::new(), String::new());
        for (index, parameter) in parameters.iter().enumerate() {
            bindings += &format!("[a{index} {}]", self.expression(parameter, depth));
            arguments += &format!(" a{index}");
        }
        let call = format!("({}{arguments})", function.name);
        let shown = match result {
            _ if self.may_compare(result) => format!("(index-of (list{arguments} {call}) {call} eq?)"),
            _ if result.is_printed_alike() => format!("(list {call} {call})"),
            _ => format!("(void {call} {call})"),
        };
        format!("(let ({bindings}) (displayln {shown}))")
    }

    fn handled(&self, form: String) -> String {
        if !self.handles_errors {
            return form;
        }
        format!("(with-handlers ([exn:fail:contract:blame? (λ (e) 'blame)] [exn:fail? (λ (e) 'error)])\n  {form})")
    }
}
