//! The outline of a program: modules of structs, state and functions, and a top level that reads
//! input and calls them.

use super::contract::{Watch, measure};
use super::expression::Production;
use super::types::Type;
use super::{Generator, OBSERVER, Variable};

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

/// A function's definition, and what is needed to write its contract.
struct Function {
    variable: Variable,
    parameters: Vec<(Variable, Watch)>,
    result: Watch,
    /// A parameter's name, and the result's difference from it.
    relation: Option<(String, String, Watch)>,
    body: String,
}

impl Generator<'_> {
    /// The source, and the types of what it reads.
    pub(super) fn program(&mut self) -> (String, Vec<Type>) {
        let modules = self.random.usize(1..=2);
        let mut forms: Vec<_> = (0..modules).map(|index| self.module(index)).collect();
        forms.push(format!(
            "(require racket/flonum{})",
            (0..modules).map(|index| format!(" 'm{index}")).collect::<String>()
        ));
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
        used.extend((0..self.random.usize(1..=2)).filter_map(|_| self.random.choice(&exported).cloned()));
        self.random.shuffle(&mut used);
        forms.extend(used.iter().map(|function| self.use_of(function)));
        (forms.join("\n") + "\n", inputs)
    }

    fn observer(&self) -> Option<String> {
        self.seen.is_none().then(|| format!("(define ({OBSERVER} {OBSERVER}-place {OBSERVER}-value) (void))"))
    }

    fn define(&mut self, stem: &str, kind: Type, assignable: bool, value: impl FnOnce(&mut Self) -> String) -> String {
        let (value, name) = (value(self), self.fresh(stem));
        self.scope.push(Variable { name: name.clone(), kind, assignable });
        format!("(define {name} {value})")
    }

    fn state(&mut self) -> Vec<String> {
        let count = self.random.usize(..3);
        let variable = |_| {
            let kind = Type::random(&mut self.random, self.structs.len(), 2);
            self.define("state", kind.clone(), true, |generator| generator.expression(&kind, 0))
        };
        (0..count).map(variable).collect()
    }

    /// A top-level form that calls a function, and shows or keeps its result.
    fn use_of(&mut self, function: &Variable) -> String {
        let (result, _) = function.kind.as_function().expect("only functions are exported");
        let depth = self.random.usize(0..=2);
        let call = self.call(function, depth);
        if self.random.u32(..if result.is_plain() { 5 } else { 2 }) == 0 {
            return self.define("kept", result.clone(), false, |_| call);
        }
        let name = self.fresh("result");
        self.scope.push(Variable { name: name.clone(), kind: result.clone(), assignable: false });
        let effect = self.expression(&Type::parse("void"), 2);
        let shown = if result.is_printed_alike() { name.clone() } else { self.expression(&Type::parse("mixed"), 2) };
        self.scope.pop();
        let form = format!("(let ([{name} {call}]) {effect} (displayln {shown}))");
        if !self.handles_errors {
            return form;
        }
        format!("(with-handlers ([exn:fail:contract:blame? (λ (e) 'blame)] [exn:fail? (λ (e) 'error)])\n  {form})")
    }

    /// Leaves the functions that it exports in scope.
    fn module(&mut self, index: usize) -> String {
        let mut forms = vec!["(require racket/flonum)".to_owned()];
        forms.extend((0..index).map(|earlier| format!("(require (submod \"..\" m{earlier}))")));
        forms.extend(self.observer());
        if index == 0 {
            (0..self.random.usize(..3)).for_each(|_| forms.push(self.structure()));
        }
        let mut exported = self.scope.clone();
        forms.extend(self.state());
        let count = self.random.usize(1..=3);
        for position in 0..count {
            let function = self.function();
            let (name, contract) = (&function.variable.name, self.arrow(&function));
            let head: Vec<_> = std::iter::once(name)
                .chain(function.parameters.iter().map(|(parameter, _)| &parameter.name))
                .cloned()
                .collect();
            let style = self.random.u32(..10);
            let (keyword, own) = if style == 0 { ("define/contract", &*contract) } else { ("define", "") };
            forms.push(format!("({keyword} ({}) {own}\n    {})", head.join(" "), function.body));
            if style != 2 || position + 1 == count {
                forms.push(if style < 2 {
                    format!("(provide {name})")
                } else {
                    format!("(provide (contract-out [{name} {contract}]))")
                });
                exported.push(function.variable.clone());
            }
            self.scope.push(function.variable);
        }
        self.scope = exported;
        format!("(module m{index} racket\n  {})", forms.join("\n  "))
    }

    fn structure(&mut self) -> String {
        let name = format!("record{}", self.structs.len());
        let fields: Vec<_> =
            (0..self.random.usize(1..=2)).map(|_| Type::random(&mut self.random, self.structs.len(), 1)).collect();
        let (mutable, guarded) = (self.random.u32(..3) == 0, self.random.bool());
        let operands: String = fields.iter().map(|field| format!(" ?{field}")).collect();
        let mut lines = vec![format!("6 {name} ({name}{operands})")];
        let (mut declared, mut contracts) = (Vec::new(), Vec::new());
        for (index, field) in fields.iter().enumerate() {
            lines.push(format!("8 {field} ({name}-f{index} @r:{name})"));
            lines.push(format!("2 {field} ({name}-f{index} ?{name})"));
            lines.extend(mutable.then(|| format!("8 void (set-{name}-f{index}! @r:{name} ?{field})")));
            declared.push(format!("f{index}"));
            contracts.push(format!("[f{index} {}]", self.general(field)));
        }
        lines.push(format!("2 {name} ({name}-sub{operands} ?int)"));
        lines.push(format!("1 int (if ({{{name}-sub?|{name}-sub?|{name}?}} @r:{name}) ({name}-sub-extra @r) 0)"));
        lines.push(format!("1 T (match @r:{name} [({name} $x{}) ^x:{} ?T])", " _".repeat(fields.len() - 1), fields[0]));
        self.grammar.extend(lines.iter().map(|line| Production::parse(line)));
        self.structs.push((name.clone(), fields));
        let export = if guarded {
            format!("(contract-out (struct {name} ({})))", contracts.join(" "))
        } else {
            format!("(struct-out {name})")
        };
        format!(
            "(struct {name} ({}){})\n  (struct {name}-sub {name} (extra))\n  (provide {export} (struct-out {name}-sub))",
            declared.join(" "),
            if mutable { " #:mutable" } else { "" }
        )
    }

    fn function(&mut self) -> Function {
        let (outer, name, mut reports) = (self.scope.len(), self.fresh("f"), String::new());
        let mut parameters = Vec::new();
        for _ in 0..self.random.usize(..=3).max(self.random.usize(..2)) {
            let kind = Type::random(&mut self.random, self.structs.len(), 2);
            let parameter = Variable { name: self.fresh("p"), kind, assignable: false };
            let (watch, report) = self.watch(&parameter.name);
            reports += &report;
            self.scope.push(parameter.clone());
            parameters.push((parameter, watch));
        }
        let kind = match self.random.choice(&parameters).filter(|_| self.random.bool()) {
            Some((parameter, _)) => parameter.kind.clone(),
            None => Type::random(&mut self.random, self.structs.len(), 2),
        };
        let depth = self.random.usize(1..=3);
        let effect =
            if self.random.u32(..3) == 0 { self.expression(&Type::parse("void"), 2) + " " } else { String::new() };
        let recursion = if self.random.u32(..3) == 0 { self.recursion(&name, &parameters, &kind) } else { None };
        let mut body = recursion.unwrap_or_else(|| self.expression(&kind, depth));
        self.scope.truncate(outer);

        let (result, mut after) = self.watch("r");
        let differences = parameters.iter().filter_map(|(parameter, _)| {
            Some((
                parameter.name.clone(),
                format!("(- {} {})", measure("r", &kind)?, measure(&parameter.name, &parameter.kind)?),
            ))
        });
        let relation = self.random.choice(differences.collect::<Vec<_>>()).map(|(parameter, difference)| {
            let (watch, report) = self.watch(&difference);
            after += &report;
            (parameter, difference, watch)
        });
        if !after.is_empty() {
            body = format!("(let ([r {body}]) {after}r)");
        }
        let kind = Type::function(parameters.iter().map(|(parameter, _)| parameter.kind.clone()).collect(), kind);
        Function {
            variable: Variable { name, kind, assignable: false },
            parameters,
            result,
            relation,
            body: reports + &effect + &body,
        }
    }

    /// A body that calls its own function on a smaller integer or a shorter list.
    fn recursion(&mut self, name: &str, parameters: &[(Variable, Watch)], result: &Type) -> Option<String> {
        let (driver, _) = parameters.iter().find(|(parameter, _)| matches!(&*parameter.kind.name, "int" | "list"))?;
        let (stop, smaller) = match &*driver.kind.name {
            "int" => ("{(<= N 0)|(< N 0)|(not (< 0 N 20))}", "(- N {1|1|2})"),
            _ => ("(null? N)", "(cdr N)"),
        };
        let [stop, smaller] =
            [stop, smaller].map(|template| self.choose_alternatives(template).replace('N', &driver.name));
        let argument = |(parameter, _): &(Variable, Watch)| {
            if parameter.name == driver.name { smaller.clone() } else { self.expression(&parameter.kind, 1) }
        };
        let call = format!("({name} {})", parameters.iter().map(argument).collect::<Vec<_>>().join(" "));
        let (base, inner) = (self.expression(result, 1), self.fresh("inner"));
        if self.random.u32(..3) == 0 {
            return Some(format!("(if {stop} {base} {call})"));
        }
        self.scope.push(Variable { name: inner.clone(), kind: result.clone(), assignable: false });
        Some(format!("(if {stop} {base} (let ([{inner} {call}]) {}))", self.expression(result, 2)))
    }

    fn arrow(&mut self, function: &Function) -> String {
        let (result, _) = function.variable.kind.as_function().expect("a function has a function's type");
        let domains: Vec<_> =
            function.parameters.iter().map(|(parameter, watch)| self.boundary(&parameter.kind, *watch, 0.25)).collect();
        let range = self.boundary(result, function.result, 1.0);
        let named = function
            .parameters
            .iter()
            .zip(&domains)
            .map(|((parameter, _), domain)| format!("[{} {domain}]", parameter.name));
        let (named, domains) = (named.collect::<Vec<_>>().join(" "), domains.join(" "));
        let relation = function
            .relation
            .as_ref()
            .and_then(|(parameter, difference, watch)| Some((parameter, self.relation(difference, *watch)?)));
        match (self.fitting.u32(..16), relation) {
            (0..4, Some((parameter, holds))) => {
                format!("(->i ({named}) [result ({parameter}) (and/c {range} {holds})])")
            }
            (4, Some((parameter, holds))) => {
                format!("(->i ({named}) [result {range}] #:post ({parameter} result) ({holds} result))")
            }
            (5, _) if let Some((first, _)) = function.parameters.first() => {
                format!("(->i ({named}) #:pre ({0}) (not (eqv? {0} 3)) [result {range}])", first.name)
            }
            (6, _) => format!("(->* ({domains}) () {range})"),
            (7, _) => format!("(case-> (-> {domains} {range}))"),
            (8, _) => format!("(-> {domains} any)"),
            _ => format!("(-> {domains} {range})"),
        }
    }
}
