//! A function of a module, and its contract.

use super::expression::choose_alternatives;
use super::fit::{Watch, measure};
use super::types::Type;
use super::{Generator, Variable};

/// A function's definition, and what is needed to write its contract.
pub(super) struct Function {
    pub(super) variable: Variable,
    parameters: Vec<(Variable, Watch)>,
    result: Watch,
    /// A parameter's name, and the result's difference from it.
    relation: Option<(String, String, Watch)>,
    pub(super) body: String,
}

impl Function {
    pub(super) fn parameter_names(&self) -> String {
        self.parameters.iter().map(|(parameter, _)| parameter.name.as_str()).collect::<Vec<_>>().join(" ")
    }
}

impl Generator<'_> {
    pub(super) fn function(&mut self) -> Function {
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
            [stop, smaller].map(|template| choose_alternatives(template, &mut self.random).replace('N', &driver.name));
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

    pub(super) fn arrow(&mut self, function: &Function) -> String {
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
        let first = function.parameters.first().map(|(first, _)| &first.name);
        let [post, pre, lax_post] = [
            "{#:post (NAMES)|#:post/desc (NAMES)|#:post/name (NAMES) \"related\"}",
            "{#:pre (NAMES)|#:pre/desc (NAMES)|#:pre/name (NAMES) \"not three\"}",
            "{#:post|#:post-cond}",
        ]
        .map(|template| choose_alternatives(template, &mut self.fitting));
        match (self.fitting.u32(..20), relation, first) {
            (0..4, Some((parameter, holds)), _) => {
                format!("(->i ({named}) [result ({parameter}) (and/c {range} {holds})])")
            }
            (4, Some((parameter, holds)), _) => {
                let post = post.replace("NAMES", &format!("{parameter} result"));
                format!("(->i ({named}) [result {range}] {post} ({holds} result))")
            }
            (5, Some((_, holds)), _) => format!("(->d ({named}) () [result {range}] {lax_post} ({holds} result))"),
            (6, _, Some(first)) => {
                format!("(->i ({named}) {} (not (eqv? {first} 3)) [result {range}])", pre.replace("NAMES", first))
            }
            (7, _, Some(first)) => format!("(->d ({named}) () #:pre (not (eqv? {first} 3)) [result {range}])"),
            (8, ..) => format!("(->* ({domains}) () {range})"),
            (9, ..) => format!("(case-> (-> {domains} {range}))"),
            (10, ..) => format!("(-> {domains} any)"),
            (11, ..) => format!("(unconstrained-domain-> {range})"),
            _ => format!("(-> {domains} {range})"),
        }
    }
}
