//! Contracts for a type, from the rules in `contracts.txt`.

use std::sync::LazyLock;

use super::Generator;
use super::expression::{Production, lines_of, pick};
use super::literal::small;
use super::types::{Bindings, Type};

/// Racket's kinds of contract. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Flat,
    Chaperone,
    Impersonator,
}

#[derive(Clone)]
pub(super) struct Rule {
    production: Production,
    /// That of the contract, if its parts are flat.
    class: Class,
    /// Whether it asks for more than the type suggests.
    is_strict: bool,
}

impl Rule {
    pub(super) fn parse(line: &str) -> Rule {
        let fields: Vec<_> = line.splitn(4, ' ').collect();
        let [weight, kind, class, template] = fields[..] else { panic!("no weight, type, class and template: {line}") };
        let class = match class {
            "flat" => Class::Flat,
            "chaperone" => Class::Chaperone,
            "impersonator" => Class::Impersonator,
            _ => panic!("no class: {line}"),
        };
        let production = Production::parse(&format!("{} {kind} {template}", weight.trim_end_matches('!')));
        Rule { production, class, is_strict: weight.ends_with('!') }
    }
}

pub(super) static RULES: LazyLock<Vec<Rule>> =
    LazyLock::new(|| lines_of(include_str!("contracts.txt")).map(Rule::parse).collect());

impl Generator<'_> {
    /// A contract of at most this class, which most values of the type satisfy.
    pub(super) fn contract(&mut self, kind: &Type, most: Class) -> String {
        let (is_general, is_strict) = (self.fitting.u32(..8) == 0, self.fitting.f32() < 0.4 * self.harshness);
        let mut choose = |is_strict| {
            let suits = |rule: &&Rule| rule.is_strict == is_strict && rule.class <= most;
            let productions = self.contracts.iter().filter(suits).map(|rule| &rule.production);
            pick(productions, kind, is_general, &mut self.fitting)
        };
        let Some((template, types)) = is_strict.then(|| choose(true)).flatten().or_else(|| choose(false)) else {
            return "any/c".into();
        };
        let is_delimiter = |char| " ()[]".contains(char);
        let piece = |piece: &str| {
            let word = piece.trim_end_matches(is_delimiter);
            self.contract_word(word, &types, most) + &piece[word.len()..]
        };
        template.split_inclusive(is_delimiter).map(piece).collect()
    }

    fn contract_word(&mut self, word: &str, types: &Bindings, most: Class) -> String {
        let (hole, pattern) = word.split_once(':').unwrap_or((word, ""));
        match Class::of_hole(hole) {
            Some(class) => {
                let kind = Type::parse(pattern).substituted(types);
                self.contract(&kind, class.min(most))
            }
            None if word == "%k" => small(&mut self.fitting).to_string(),
            None => word.into(),
        }
    }
}

impl Class {
    /// The most that a hole of a template, such as `%f`, allows.
    pub(super) fn of_hole(hole: &str) -> Option<Class> {
        match hole {
            "%f" => Some(Class::Flat),
            "%h" => Some(Class::Chaperone),
            "%c" => Some(Class::Impersonator),
            _ => None,
        }
    }
}
