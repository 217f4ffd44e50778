//! Contracts and checks. Where the first draft saw the values at a place, they are cut to fit.

use super::Generator;
use super::describe::describe;
use super::literal::{one_of, small};
use super::types::Type;

/// A place whose values the first draft reports.
#[derive(Clone, Copy)]
pub(super) struct Watch(usize);

impl Generator<'_> {
    /// A new place to watch, and the statement that reports it, which only the first draft has.
    pub(super) fn watch(&mut self, expression: &str) -> (Watch, String) {
        self.watches += 1;
        let report = format!("(with-handlers ([exn:fail? void]) ({} {} {expression})) ", super::OBSERVER, self.watches);
        (Watch(self.watches), if self.seen.is_none() { report } else { String::new() })
    }

    /// The second draft must make the same choices as the first, so this has its own generator.
    fn fitted(&mut self, watch: Watch, failing: f32, deep: bool) -> Option<String> {
        let samples = self.seen?.get(&watch.0)?;
        let holds = self.fitting.f32() >= failing * self.harshness;
        Some(describe(samples, holds, deep, &mut self.fitting))
    }

    /// A statement that checks one of the newest variables, or a relation between two.
    pub(super) fn probe(&mut self) -> String {
        let newest = self.scope.last().filter(|variable| variable.kind.is_plain() && self.random.u32(..3) > 0).cloned();
        let Some(variable) = newest.or_else(|| self.variable(|variable| variable.kind.is_plain())) else {
            return "(void)".into();
        };
        let other = self.variable(|other| measure(&other.name, &other.kind).is_some() && other.name != variable.name);
        let difference = other.and_then(|other| {
            Some(format!("(- {} {})", measure(&variable.name, &variable.kind)?, measure(&other.name, &other.kind)?))
        });
        let subject = difference.filter(|_| self.random.u32(..4) == 0).unwrap_or(variable.name);
        let ((watch, report), name) = (self.watch(&subject), self.fresh("checked"));
        let style = self.fitting.u32(..4);
        let check = match self.fitted(watch, 1.0, style == 0) {
            None => return format!("(begin {report}(void))"),
            Some(contract) if style < 2 => format!("(let () (define/contract {name} {contract} {subject}) (void))"),
            Some(contract) => format!("(unless ((flat-contract {contract}) {subject}) (car 0))"),
        };
        if self.fitting.u32(..3) == 0 { format!("(with-handlers ([exn:fail? void]) {check})") } else { check }
    }

    /// The contract for an argument or a result.
    pub(super) fn boundary(&mut self, kind: &Type, watch: Watch, failing: f32) -> String {
        let general = self.general(kind);
        let fitted = self.fitted(watch, failing, true).filter(|_| kind.is_plain() && self.fitting.u32(..3) > 0);
        let contract = fitted.unwrap_or(general);
        match self.fitting.u32(..60) {
            0 => {
                self.portable = false;
                format!("(and/c (λ (v) (display \"!\") #t) {contract})")
            }
            1 if let Some(counter) =
                self.scope.iter().find(|variable| variable.assignable && variable.kind.name == "int") =>
            {
                self.portable = false;
                format!("(and/c {contract} (λ (v) (set! {0} (- {0} 1)) #t))", counter.name)
            }
            2 => format!("(or/c {contract} keyword?)"),
            3 => format!("(or/c void? {contract} (-> any/c any/c any/c any/c any))"),
            4 => format!("(recursive-contract {contract})"),
            5 => format!("(let ([make (λ (c) (and/c any/c c))]) (make {contract}))"),
            6 if kind.fits(&Type::parse("mixed")) => "(λ (v) (or (< v 5) #t))".into(),
            _ => contract,
        }
    }

    /// A predicate on a result `r` that relates it to a parameter.
    pub(super) fn relation(&mut self, difference: &str, watch: Watch) -> Option<String> {
        let contract = self.fitted(watch, 1.0, false)?;
        Some(format!("(λ (r) ((flat-contract {contract}) {difference}))"))
    }

    /// What the type alone suggests, now and then a little too much.
    pub(super) fn general(&mut self, kind: &Type) -> String {
        let parts: Vec<_> = kind.parts.iter().map(|part| self.general(part)).collect();
        let (inside, bound) = (parts.join(" "), small(&mut self.fitting));
        let (strict, variant) = (self.fitting.f32() < 0.4 * self.harshness, self.fitting.u32(..8));
        let random = &mut self.fitting;
        match &*kind.name {
            "int" | "integer" | "real" if strict && variant < 3 => {
                format!("({} {bound})", one_of(random, &[">=/c", ">/c", "<=/c"]))
            }
            "int" if strict => {
                one_of(random, &["natural?", "(and/c exact-integer? even?)", "(not/c 0)", "fixnum?"]).into()
            }
            "int" => one_of(random, &["exact-integer?", "exact-integer?", "integer?", "real?"]).into(),
            "integer" => (if strict { "exact-integer?" } else { "integer?" }).into(),
            "real" => (if strict { "rational?" } else { "real?" }).into(),
            "number" => (if strict { "real?" } else { "number?" }).into(),
            "float" => "flonum?".into(),
            "bool" => "boolean?".into(),
            "symbol" if strict => "(one-of/c 'a 'b 'c)".into(),
            "string" if strict => "(or/c \"\" \"a\" \"ab\")".into(),
            "symbol" | "string" | "char" => format!("{}?", kind.name),
            "mixed" if strict => "(or/c number? string? symbol? boolean?)".into(),
            "list" if strict => format!("(non-empty-listof {inside})"),
            "list" if variant == 0 => format!("(letrec ([c (or/c null? (cons/c {inside} (recursive-contract c)))]) c)"),
            "list" => format!("(listof {inside})"),
            "pair" => format!("(cons/c {inside})"),
            "maybe" => format!("(or/c #f {inside})"),
            "vector" if strict => format!("(vector/c {inside})"),
            "vector" => format!("(vectorof {inside})"),
            "box" => format!("(box/c {inside})"),
            "hash" | "table" if strict => format!("(hash/c (one-of/c 'a 'b 'c) {inside})"),
            "hash" | "table" => format!("(hash/c symbol? {inside})"),
            "set" => format!("(set/c {inside})"),
            "fn0" | "fn1" | "fn2" if variant == 0 => "procedure?".into(),
            "fn1" if variant == 1 => format!("(->i ([x {}]) [r (x) {}])", parts[0], parts[1]),
            "fn0" | "fn1" | "fn2" if variant == 2 => format!("(or/c (-> {inside}) (box/c any/c))"),
            "fn0" | "fn1" | "fn2" => format!("(-> {inside})"),
            name if let Some((_, fields)) = self.structs.iter().find(|(known, _)| known == name).cloned() => {
                let fields: Vec<_> = fields.iter().map(|field| self.general(field)).collect();
                // Racket refuses these on a field, and scvc does not.
                self.portable &=
                    !fields.iter().any(|field| field.contains("(->i") || field.contains("(recursive-contract"));
                if variant < 3 { format!("{name}?") } else { format!("(struct/c {name} {})", fields.join(" ")) }
            }
            _ => "any/c".into(),
        }
    }
}

/// A number that stands for a value in relations.
pub(super) fn measure(name: &str, kind: &Type) -> Option<String> {
    match &*kind.name {
        "int" | "integer" | "real" | "float" => Some(name.into()),
        "list" => Some(format!("(length {name})")),
        "vector" | "string" => Some(format!("({}-length {name})", kind.name)),
        _ => None,
    }
}
