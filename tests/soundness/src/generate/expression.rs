//! Expressions of a type, from the grammar in `productions.txt` and the variables in scope.

use std::sync::LazyLock;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::contract::Class;
use super::types::{Bindings, IDENTITY, Type};
use super::{Generator, Variable, literal};

#[derive(Clone)]
pub(super) struct Production {
    weight: u32,
    result: Type,
    template: String,
}

impl Production {
    pub(super) fn parse(line: &str) -> Production {
        let mut fields = line.splitn(3, ' ');
        let mut field = || fields.next().expect("a weight, a type and a template");
        Production {
            weight: field().parse().expect("a weight"),
            result: Type::parse(field()),
            template: field().into(),
        }
    }
}

pub(super) static GRAMMAR: LazyLock<Vec<Production>> =
    LazyLock::new(|| lines_of(include_str!("productions.txt")).map(Production::parse).collect());

/// Continuations, generators, marks and threads.
pub(super) static CONTROL: LazyLock<Vec<Production>> =
    LazyLock::new(|| lines_of(include_str!("control.txt")).map(Production::parse).collect());

/// The lines of a grammar, without its comments.
pub(super) fn lines_of(grammar: &str) -> impl Iterator<Item = &str> {
    grammar.lines().filter(|line| !line.is_empty() && !line.starts_with(';'))
}

/// Picks by weight a production for a type: one that serves every type if `is_general`, and otherwise one that does
/// not. Gives its template with the alternatives chosen, and what its type variables stand for.
pub(super) fn pick<'p>(
    productions: impl Iterator<Item = &'p Production>,
    wanted: &Type,
    is_general: bool,
    random: &mut Rng,
) -> Option<(String, Bindings)> {
    let fits = |production: &&Production| {
        production.result.is_variable() == is_general && production.result.matches(wanted, &mut Bindings::default())
    };
    let fitting: Vec<_> = productions.filter(fits).collect();
    let mut ticket = random.choice(0..fitting.iter().map(|production| production.weight).sum())?;
    let chosen =
        fitting.iter().find(|production| ticket.checked_sub(production.weight).map(|rest| ticket = rest).is_none())?;
    let mut types = Bindings::default();
    chosen.result.matches(wanted, &mut types);
    Some((choose_alternatives(&chosen.template, random), types))
}

pub(super) fn choose_alternatives(template: &str, random: &mut Rng) -> String {
    let mut pieces = template.split('{');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let (alternatives, after) = piece.split_once('}').expect("a choice is closed");
        text + literal::one_of(random, &alternatives.split('|').collect::<Vec<_>>()) + after
    })
}

/// What every value of the type `object` has.
const CELL_MEMBERS: &str =
    "(init-field content) (super-new) (define/public (get) content) (define/public (put! x) (set! content x))";

/// What one use of a template has chosen so far.
#[derive(Default)]
struct Choices {
    types: Bindings,
    names: FxHashMap<String, String>,
}

impl Generator<'_> {
    pub(super) fn expression(&mut self, wanted: &Type, depth: usize) -> String {
        if self.random.u32(..150) == 0 && wanted.name != "void" {
            let slip = Type::random(&mut self.random, 0, 0);
            return self.leaf(&slip);
        }
        if depth == 0 || (wanted.name != "void" && self.random.u32(..5) == 0) {
            return self.leaf(wanted);
        }
        if self.random.u32(..4) == 0
            && let Some(call) = self.call_giving(wanted, depth)
        {
            return call;
        }
        (0..8).find_map(|_| self.produce(wanted, depth)).unwrap_or_else(|| self.leaf(wanted))
    }

    fn produce(&mut self, wanted: &Type, depth: usize) -> Option<String> {
        let general = self.random.f32() < if wanted.name == "void" { 0.05 } else { 0.4 };
        let narrower = Type::random(&mut self.random, 0, 0);
        let wanted = if narrower.fits(wanted) && self.random.bool() { &narrower } else { wanted };
        let (template, types) = pick(self.grammar.iter(), wanted, general, &mut self.random)?;
        let outer = self.scope.len();
        let mut choices = Choices { types, ..Choices::default() };
        let text = self.fill(&template, &mut choices, depth - 1);
        self.scope.truncate(outer);
        let is_allowed = choices.types.get(IDENTITY).is_none_or(|kind| self.may_compare(kind));
        text.filter(|_| is_allowed).map(|text| self.capturing(text))
    }

    /// Whether this program may ask about the identity of values of a type.
    pub(super) fn may_compare(&self, kind: &Type) -> bool {
        match &*kind.name {
            "box" | "hash" | "promise" | "parameter" => true,
            _ if kind.as_function().is_some() => self.compares_functions,
            _ => self.compares_data && kind.has_identity(),
        }
    }

    fn comparable_type(&mut self) -> Type {
        loop {
            let kind = Type::random(&mut self.random, self.structs.len(), 2);
            if self.may_compare(&kind) {
                return kind;
            }
        }
    }

    /// Makes a `λ` capture a variable, if the program compares functions.
    fn capturing(&self, expression: String) -> String {
        match expression.split_once(')') {
            Some((head, body)) if self.compares_functions && head.starts_with("(λ (") => {
                format!("(let ([own (box 0)]) {head}) (unbox own){body})")
            }
            _ => expression,
        }
    }

    /// Forms of a module, from a production of the type `exports`. They leave in scope just what they export.
    pub(super) fn exported_definitions(&mut self) -> Option<String> {
        let (template, mut types) = pick(self.grammar.iter(), &Type::parse("exports"), false, &mut self.random)?;
        types.insert("T".into(), Type::random(&mut self.random, self.structs.len(), 2));
        types.insert(IDENTITY.into(), self.comparable_type());
        self.fill(&template, &mut Choices { types, ..Choices::default() }, 1)
    }

    /// Fails if the template needs a variable that is not there.
    fn fill(&mut self, template: &str, choices: &mut Choices, depth: usize) -> Option<String> {
        let is_delimiter = |char| " ()[]".contains(char);
        let (mut text, mut outer_scopes) = (String::new(), Vec::new());
        for piece in template.split_inclusive(is_delimiter) {
            let word = piece.trim_end_matches(is_delimiter);
            text += &self.word(word, choices, depth)?;
            text += &piece[word.len()..];
            match piece.chars().last() {
                Some('(' | '[') => outer_scopes.push(self.scope.len()),
                Some(')' | ']') => self.scope.truncate(outer_scopes.pop().expect("brackets match")),
                _ => {}
            }
        }
        Some(text)
    }

    fn word(&mut self, word: &str, choices: &mut Choices, depth: usize) -> Option<String> {
        let rest = word.get(1..).unwrap_or_default();
        let (key, pattern) = rest.split_once(':').unwrap_or((rest, "T"));
        Some(match word.chars().next() {
            Some('?') => {
                let wanted = self.instantiate(&Type::parse(rest), &mut choices.types);
                self.expression(&wanted, depth)
            }
            Some('$') => choices.names.entry(key.into()).or_insert_with(|| self.fresh(key)).clone(),
            Some('^') => {
                let name = self.word(&format!("${}", key.trim_start_matches('!')), choices, depth)?;
                let kind = self.instantiate(&Type::parse(pattern), &mut choices.types);
                self.scope.push(Variable { name, kind, assignable: key.starts_with('!') });
                String::new()
            }
            Some('@' | '!') if let Some(name) = choices.names.get(key) => name.clone(),
            Some(sigil @ ('@' | '!')) => {
                let pattern = Type::parse(pattern);
                let suits = |kind: &Type| {
                    pattern.matches(kind, &mut choices.types.clone())
                        || (sigil == '@' && pattern.parts.is_empty() && kind.fits(&pattern))
                };
                let variable =
                    self.variable(|variable| (sigil == '@' || variable.assignable) && suits(&variable.kind))?;
                pattern.matches(&variable.kind, &mut choices.types);
                choices.names.entry(key.into()).or_insert(variable.name).clone()
            }
            _ if word == "%k" => literal::small(&mut self.random).to_string(),
            Some('%') if let Some(class) = Class::of_hole(&word[..=key.len()]) => {
                let kind = self.instantiate(&Type::parse(pattern), &mut choices.types);
                self.contract(&kind, class)
            }
            _ if word == "%probe" => self.probe(),
            _ if word == "%unportable" => {
                self.portable = false;
                String::new()
            }
            _ => word.into(),
        })
    }

    /// A type variable that is still free usually becomes a type that something in scope has.
    fn instantiate(&mut self, pattern: &Type, types: &mut Bindings) -> Type {
        if !pattern.is_variable() {
            return Type {
                name: pattern.name.clone(),
                parts: pattern.parts.iter().map(|part| self.instantiate(part, types)).collect(),
            };
        }
        if pattern.name == IDENTITY && !types.contains_key(IDENTITY) {
            let known = self.variable(|variable| variable.kind.has_identity()).filter(|_| self.random.bool());
            types.insert(IDENTITY.into(), known.map_or_else(|| self.comparable_type(), |variable| variable.kind));
        }
        let choose = || match self
            .variable(|variable| variable.kind.as_function().is_none())
            .filter(|_| self.random.u32(..3) > 0)
        {
            Some(variable) => {
                variable.kind.parts.first().filter(|_| self.random.bool()).unwrap_or(&variable.kind).clone()
            }
            None => Type::random(&mut self.random, self.structs.len(), 1),
        };
        types.entry(pattern.name.clone()).or_insert_with(choose).clone()
    }

    /// Prefers the newest.
    pub(super) fn variable(&mut self, suits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let suitable: Vec<_> = self.scope.iter().filter(|variable| suits(variable)).collect();
        let index = self.random.choice(0..suitable.len()).max(self.random.choice(0..suitable.len()))?;
        Some(suitable[index].clone())
    }

    fn call_giving(&mut self, wanted: &Type, depth: usize) -> Option<String> {
        let gives = |variable: &Variable| variable.kind.as_function().is_some_and(|(result, _)| result.fits(wanted));
        let function = self.variable(gives)?;
        Some(self.call(&function, depth - 1))
    }

    pub(super) fn call(&mut self, function: &Variable, depth: usize) -> String {
        let (_, parameters) = function.kind.as_function().expect("only a function is called");
        let arguments: String =
            parameters.iter().map(|parameter| format!(" {}", self.expression(parameter, depth))).collect();
        format!("({}{arguments})", function.name)
    }

    fn leaf(&mut self, wanted: &Type) -> String {
        if self.random.u32(..6) > 0
            && let Some(variable) = self.variable(|variable| variable.kind.fits(wanted))
        {
            return variable.name;
        }
        if wanted.name == "void" {
            let target = self.variable(|variable| variable.assignable);
            return target
                .map_or("(void)".into(), |target| format!("(set! {} {})", target.name, self.leaf(&target.kind)));
        }
        if wanted.name == "sealed" {
            let seals = |variable: &Variable| variable.name.starts_with("seal");
            return self.variable(seals).map_or("0".into(), |function| self.call(&function, 0));
        }
        if let Some(datum) = literal::datum(wanted, &mut self.random) {
            return if datum.starts_with(|first: char| first == '(' || first.is_alphabetic()) {
                format!("'{datum}")
            } else {
                datum
            };
        }
        if let Some((result, parameters)) = wanted.as_function() {
            let names: Vec<_> = parameters.iter().map(|_| self.fresh("x")).collect();
            let body = self.leaf(result);
            return self.capturing(format!("(λ ({}) {body})", names.join(" ")));
        }
        let fields = self.structs.iter().find(|(name, _)| *name == wanted.name).map(|(_, fields)| fields.clone());
        let parts: Vec<_> = fields.as_ref().unwrap_or(&wanted.parts).iter().map(|part| self.leaf(part)).collect();
        match &*wanted.name {
            "maybe" => parts.join(" "),
            "pair" => format!("(cons {})", parts.join(" ")),
            "hash" => format!("(make-hash (list (cons 'a {})))", parts[0]),
            "table" => format!("(hash 'a {})", parts[0]),
            "promise" => format!("(delay {})", parts[0]),
            "parameter" => format!("(make-parameter {})", parts[0]),
            "object" => format!("(new (class object% {CELL_MEMBERS}) [content {}])", parts[0]),
            "sequence" => format!("(vector {})", parts[0]),
            maker => format!("({maker} {})", parts.join(" ")),
        }
    }
}
